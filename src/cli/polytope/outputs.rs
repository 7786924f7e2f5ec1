//! Where a polyhedron goes, and in what form.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::cli::{Outcome, Status, tell};
use crate::polytope::{Format, Polyhedron};
use crate::report::output::{is_standard_output, write, write_with};
use crate::report::polytope::mesh::Mesh;
use crate::report::polytope::svg::Picture;
use crate::report::words::count;

/// The coordinates of a displacement, and the seventh that some requirements have.
const NAMES: [&str; 7] = ["rx", "ry", "rz", "tx", "ty", "tz", "size"];

#[derive(clap::Args)]
pub struct Outputs {
    /// An .ine, .ext, .ptop or .json file; or a projection, as .svg, .obj or .stl. May be repeated
    #[arg(long = "output", short = 'o', value_name = "FILE", default_value = "-")]
    paths: Vec<PathBuf>,
    /// The format of outputs whose names do not tell it [default: json on standard output]
    #[arg(long, value_enum)]
    format: Option<Kind>,
    /// Project onto these coordinates: rx, ry, rz, tx, ty, tz, or numbers from 1
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    onto: Vec<String>,
    /// Bound the free motions with the fewest caps, in place of any that the operands have
    #[arg(long)]
    caps: bool,
    /// How far beyond the vertices the caps stand [default: 100 times the largest coordinate]
    #[arg(long, value_name = "D", requires = "caps")]
    cap_distance: Option<f64>,
    /// Remove the caps that the operands have
    #[arg(long, conflicts_with = "caps")]
    no_caps: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    Ine,
    Ext,
    Ptop,
    Json,
    Svg,
    Obj,
    Stl,
}

pub struct Subject {
    pub title: String,
    pub shape: Polyhedron,
    /// The functional polyhedron, which a picture shows too.
    pub zone: Option<Polyhedron>,
    /// Of the translations.
    pub unit: Option<&'static str>,
}

impl Outputs {
    /// Finds a wrong name before the work is done.
    pub fn validate(&self) -> Outcome<()> {
        self.paths.iter().try_for_each(|path| self.kind(path).map(drop))
    }

    pub fn replaces_caps(&self) -> bool {
        self.caps || self.no_caps
    }

    fn kind(&self, path: &Path) -> Outcome<Kind> {
        let named = path.extension().and_then(|extension| Kind::from_str(&extension.to_string_lossy(), true).ok());
        let kind = named.or(self.format).or(is_standard_output(path).then_some(Kind::Json));
        let cure = "end its name in .ine, .ext, .ptop, .json, .svg, .obj or .stl, or give --format";
        Ok(kind.ok_or_else(|| format!("{} has no known format; {cure}", path.display()))?)
    }

    pub fn deliver(&self, subject: &Subject) -> Outcome {
        let onto = self.onto.iter().map(|name| subject.coordinate(name)).collect::<Outcome<Vec<usize>>>()?;
        let shown = if onto.is_empty() { subject.shape.clone() } else { subject.shape.projection(&onto)? };
        let shown = self.finished(shown)?;
        for path in &self.paths {
            let text = |format| write_with(path, |out| shown.write(format, out));
            match self.kind(path)? {
                Kind::Ine => text(Format::Ine)?,
                Kind::Ext => text(Format::Ext)?,
                Kind::Ptop => text(Format::Ptop)?,
                Kind::Json => text(Format::Json)?,
                Kind::Svg => self.draw(subject, &subject.view(&onto, 2)?, path)?,
                kind => self.mesh(subject, &subject.view(&onto, 3)?, kind, path)?,
            }
        }
        tell(&format!("{}: {}", subject.title, summary(&shown)));
        Ok(Status::Passed)
    }

    fn finished(&self, shape: Polyhedron) -> Outcome<Polyhedron> {
        Ok(if self.caps { shape.capped(self.cap_distance)? } else { shape })
    }

    fn draw(&self, subject: &Subject, view: &[usize], path: &Path) -> Outcome<()> {
        let shape = self.finished(subject.shape.projection(view)?)?;
        let zone = subject.zone.as_ref().map(|zone| zone.projection(view)).transpose()?;
        let axes = [&*subject.label(view[0]), &*subject.label(view[1])];
        let picture = Picture { title: &subject.title, axes, shape: &shape, zone: zone.as_ref(), points: &[] };
        Ok(write(path, picture.draw()?)?)
    }

    fn mesh(&self, subject: &Subject, view: &[usize], kind: Kind, path: &Path) -> Outcome<()> {
        let shape = subject.shape.projection(view)?;
        // A mesh must be closed, and is easiest to look at with its caps near.
        let size = shape.vertices().flatten().fold(0.0, |most: f64, value| most.max(value.abs()));
        let distance = self.cap_distance.or((size > 0.0).then_some(size));
        let mesh = Mesh::of(&if shape.is_bounded() { shape } else { shape.capped(distance)? });
        let axes = view.iter().map(|&coordinate| subject.label(coordinate)).collect::<Vec<_>>().join(", ");
        Ok(write_with(
            path,
            |out| if kind == Kind::Obj { mesh.write_obj(&axes, out) } else { mesh.write_stl(&axes, out) },
        )?)
    }
}

impl Subject {
    pub fn names(&self) -> &'static [&'static str] {
        let dimension = self.shape.dimension();
        if dimension == 6 || self.unit.is_some() { &NAMES[..dimension] } else { &[] }
    }

    fn coordinate(&self, name: &str) -> Outcome<usize> {
        let dimension = self.shape.dimension();
        let names = self.names();
        let numbered = name.trim_start_matches('x').parse().ok().filter(|number| (1..=dimension).contains(number));
        let found =
            names.iter().position(|known| known.eq_ignore_ascii_case(name)).or(numbered.map(|number| number - 1));
        let known: String = names.iter().map(|known| format!("{known}, ")).collect();
        Ok(found
            .ok_or_else(|| format!("--onto: no coordinate is named `{name}`; there are {known}1 to {dimension}"))?)
    }

    fn label(&self, coordinate: usize) -> String {
        match self.unit {
            _ if self.names().is_empty() => format!("x{}", coordinate + 1),
            Some(unit) => format!("{} ({})", NAMES[coordinate], if coordinate < 3 { "rad" } else { unit }),
            None => NAMES[coordinate].into(),
        }
    }

    /// So many coordinates: the first of those asked for, or else those that show the most.
    fn view(&self, asked: &[usize], count: usize) -> Outcome<Vec<usize>> {
        let mut view =
            if asked.is_empty() { self.shape.coordinates_by_interest(self.zone.as_ref()) } else { asked.to_vec() };
        if view.len() < count {
            return Err(format!("this picture takes {count} coordinates, and there are only {}", view.len()).into());
        }
        view.truncate(count);
        if asked.is_empty() {
            view.sort_unstable();
        }
        Ok(view)
    }
}

fn summary(shape: &Polyhedron) -> String {
    if shape.is_empty() {
        return "empty".into();
    }
    let caps = shape.origins().iter().filter(|origin| origin.is_cap()).count();
    let counts = [
        (shape.halfspaces().len() - caps, "facet", "facets"),
        (caps, "cap", "caps"),
        (shape.equalities().len(), "equality", "equalities"),
        (shape.vertices().len(), "vertex", "vertices"),
        (shape.rays().len(), "ray", "rays"),
        (shape.lines().len(), "line", "lines"),
    ];
    let words =
        counts.into_iter().filter(|entry| entry.0 > 0).map(|(number, one, several)| count(number, one, several));
    words.collect::<Vec<_>>().join(", ")
}
