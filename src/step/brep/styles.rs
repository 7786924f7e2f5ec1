//! The colours of faces and bodies.

use rustc_hash::FxHashMap;

use crate::step::{Colour, Entities, Entity, Id};

const NAMED: [(&str, Colour); 8] = [
    ("red", [255, 0, 0]),
    ("green", [0, 255, 0]),
    ("blue", [0, 0, 255]),
    ("yellow", [255, 255, 0]),
    ("magenta", [255, 0, 255]),
    ("cyan", [0, 255, 255]),
    ("black", [0, 0, 0]),
    ("white", [255, 255, 255]),
];

/// The way from a style to the colour of a surface: each type's rank on it, and the attribute that leads on. A fill
/// colour goes before a rendering colour.
const WAY: [(&str, usize); 10] = [
    ("OVER_RIDING_STYLED_ITEM", 1),
    ("STYLED_ITEM", 1),
    ("PRESENTATION_STYLE_ASSIGNMENT", 0),
    ("SURFACE_STYLE_USAGE", 1),
    ("SURFACE_SIDE_STYLE", 1),
    ("SURFACE_STYLE_FILL_AREA", 0),
    ("SURFACE_STYLE_RENDERING", 1),
    ("SURFACE_STYLE_RENDERING_WITH_PROPERTIES", 1),
    ("FILL_AREA_STYLE", 1),
    ("FILL_AREA_STYLE_COLOUR", 1),
];
/// No real style has more alternatives at one step.
const MOST_BRANCHES: usize = 4;

/// The styled items of each item, overriding ones first. Styles that hold for one instance only are not among them.
#[derive(Debug)]
pub struct Styles(FxHashMap<Id, Vec<Id>>);

impl Styles {
    pub fn new(file: &Entities) -> Self {
        let mut styles: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
        for styled in WAY[..2].iter().flat_map(|(name, _)| file.read_all(&[name])).flatten() {
            if let Some(item) = styled.value(2).id().filter(|_| !styled.is("CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM"))
            {
                styles.entry(item).or_default().push(styled.id);
            }
        }
        Self(styles)
    }

    /// A style that cannot be read gives no colour.
    pub fn colour(&self, file: &Entities, item: Id) -> Option<Colour> {
        self.0.get(&item)?.iter().find_map(|&styled| colour(&file.get(styled).ok()?, 0))
    }
}

fn rank(style: &Entity) -> usize {
    WAY.iter().position(|(name, _)| style.is(name)).unwrap_or(WAY.len())
}

/// Each step goes to a higher rank, so no cycle can hold it.
fn colour(style: &Entity, least_rank: usize) -> Option<Colour> {
    let own = rank(style);
    let Some(&(_, attribute)) = WAY.get(own) else { return plain_colour(style) };
    let ids = (own >= least_rank).then(|| style.value(attribute).ids())?;
    let mut next: Vec<Entity> = ids.into_iter().take(2 * MOST_BRANCHES).flat_map(|id| style.follow(id)).collect();
    next.sort_by_key(rank);
    next.iter().take(MOST_BRANCHES).find_map(|next| colour(next, own + 1))
}

fn plain_colour(colour: &Entity) -> Option<Colour> {
    if let Some([.., red, green, blue]) = colour.record("COLOUR_RGB") {
        return Some([red.number()?, green.number()?, blue.number()?].map(|share| (share * 255.0).round() as u8));
    }
    let name = colour.which(&["DRAUGHTING_PRE_DEFINED_COLOUR", "PRE_DEFINED_COLOUR"]).map(|_| colour.text(0))?;
    NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|(_, colour)| *colour)
}
