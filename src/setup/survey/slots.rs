//! Tabs and pins in slots: two pairs of faces that are near each other, on opposite sides.

use super::pair::{Facing, Found, Pair};
use super::{Contact, ContactKind};
use crate::geometry::thresholds::TOUCHING;
use crate::mechanism::forms::{Form, Medium, Opposed, nested};

/// A slot guides what is in it when the play is no more than this share of its width.
const LOOSEST: f64 = 0.25;
/// So many pairs of faces, the largest first, are searched for slots.
const MOST_SEARCHED: usize = 256;

impl Pair<'_> {
    /// Takes out of the facings those that make slots.
    pub fn add_slots(&self, found: &mut Found) {
        found.facings.sort_by(|a, b| b.area.total_cmp(&a.area));
        let mut first = 0;
        while first < found.facings.len().min(MOST_SEARCHED) {
            let near = found.facings[first];
            let later = first + 1..found.facings.len().min(MOST_SEARCHED);
            let opposite = later.filter_map(|at| Some((at, self.slot_width(&near, &found.facings[at])?)));
            let Some((second, _)) = opposite.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                first += 1;
                continue;
            };
            let far = found.facings.remove(second);
            found.facings.remove(first);
            add_slot([near, far], found);
        }
    }

    fn slot_width(&self, near: &Facing, far: &Facing) -> Option<f64> {
        let between = |side: usize| match (self.form(side, near.surfaces[side])?, self.form(side, far.surfaces[side])?)
        {
            (Form::Plane(near), Form::Plane(far)) => Some(Form::Width(Box::new(Opposed::new(near, far)?))),
            (Form::Cylinder(pin), _) if near.surfaces[side] == far.surfaces[side] => Some(Form::Cylinder(*pin)),
            _ => None,
        };
        let (a, b) = (between(0)?, between(1)?);
        let (play, width) = (2.0 * nested(&a, &b, Medium::Air)?.nominal, a.size()?.max(b.size()?));
        ((play - near.gap - far.gap).abs() <= 2.0 * TOUCHING && play <= LOOSEST * width).then_some(width)
    }
}

/// A tab that is drawn against one side of its slot rests there.
fn add_slot(sides: [Facing; 2], found: &mut Found) {
    let [near, far] = sides;
    if near.area > 0.0 && (near.gap <= TOUCHING) != (far.gap <= TOUCHING) {
        for Facing { surfaces, gap, area } in sides {
            found.contact(if gap <= TOUCHING { ContactKind::Face } else { ContactKind::Stop }, surfaces, area, gap);
        }
    } else {
        found.survey.contacts.push(Contact {
            kind: ContactKind::Slot,
            instances: [0; 2],
            surfaces: [0, 1].map(|side| [near.surfaces[side], far.surfaces[side]]),
            area: near.area + far.area,
            play: (near.gap + far.gap).max(0.0),
        });
    }
}
