//! `polytol inspect`

use std::path::{Path, PathBuf};

use super::{Outcome, Status, tell};
use crate::geometry::Point;
use crate::report::inspect::{Filter, Kind, Listing, json, text};
use crate::report::output;
use crate::step::Assembly;
use crate::study::Units;

const EXAMPLES: &str = "\
Examples:
  polytol inspect gearbox.step                            the tree, and the largest faces of each part
  polytol inspect gearbox.step --part housing --all       every face and instance of one part
  polytol inspect gearbox.step --kind hole --size 6..8    the holes from ⌀6 to ⌀8
  polytol inspect gearbox.step --part cover --near 40,0,12

The listing is TOML: paste the lines that you need into a study, and rename them.";

/// Of each part, unless the call says otherwise.
const LISTED_FACES: usize = 20;

/// List a model's parts and faces, with tags to paste into a study
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A STEP file, plain or compressed
    model: PathBuf,
    /// Print JSON, in millimetres, with every face that passes the filters
    #[arg(long)]
    json: bool,
    /// Only the parts with this name, or with this in their name (repeatable)
    #[arg(long, value_name = "NAME")]
    part: Vec<String>,
    /// Only these faces; a round is less than half a cylinder (repeatable)
    #[arg(long, value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = ["plane", "cylinder", "hole", "shaft", "round", "other"])]
    kind: Vec<String>,
    /// Only this diameter, or longest side of a plane: 8, 6..8, 20.. or ..5
    #[arg(long, value_name = "RANGE", value_parser = read_range)]
    size: Option<[f64; 2]>,
    /// List first the faces nearest to this point, in the part's coordinates
    #[arg(long, value_name = "X,Y,Z", value_parser = read_point, allow_hyphen_values = true)]
    near: Option<Point>,
    /// List at most so many faces of each part [default: 20]
    #[arg(long, value_name = "N")]
    top: Option<usize>,
    /// List every face and every instance
    #[arg(long, conflicts_with = "top")]
    all: bool,
    /// The unit of the listing, its tags and the filters
    #[arg(long, value_parser = ["mm", "in"], default_value = "mm", conflicts_with = "json")]
    units: String,
}

pub fn run(arguments: Arguments) -> Outcome {
    let assembly = Assembly::open(&arguments.model)?;
    let units = if arguments.units == "in" { Units::Inches } else { Units::Millimetres };
    let listing = Listing::new(&assembly, &arguments.filter(units.millimetres()), units)?;
    output::write_with(Path::new("-"), |out| {
        if arguments.json {
            json::write(&listing, out)
        } else {
            text::write(&listing, &arguments.model.display().to_string(), arguments.all, out)
        }
    })?;
    listing.warnings().iter().for_each(|warning| tell(&format!("warning: {warning}")));
    Ok(Status::Passed)
}

impl Arguments {
    fn filter(&self, unit: f64) -> Filter {
        let asks_for = |word: &str| self.kind.iter().any(|kind| kind.eq_ignore_ascii_case(word));
        let wanted = |kind: &Kind| match kind {
            _ if self.kind.is_empty() => *kind != Kind::Other || self.json || self.near.is_some(),
            Kind::Hole | Kind::Shaft | Kind::Round if asks_for("cylinder") => true,
            _ => asks_for(kind.word()),
        };
        Filter {
            parts: self.part.clone(),
            kinds: Kind::ALL.into_iter().filter(wanted).collect(),
            sizes: self.size.unwrap_or([0.0, f64::INFINITY]).map(|size| size * unit),
            near: self.near.map(|point| point * unit),
            most: self.top.unwrap_or(if self.all || self.json { usize::MAX } else { LISTED_FACES }),
        }
    }
}

fn read_range(text: &str) -> Result<[f64; 2], String> {
    let (least, greatest) = text.split_once("..").unwrap_or((text, text));
    let end = |end: &str, open: f64| if end.is_empty() { Some(open) } else { read_number(&end.replace(',', ".")) };
    match (end(least, 0.0), end(greatest, f64::INFINITY)) {
        (Some(least), Some(greatest)) if least <= greatest => Ok([least, greatest]),
        _ => Err("write a size or a range, the smaller end first: 8, 6..8, 20.. or ..5".into()),
    }
}

fn read_point(text: &str) -> Result<Point, String> {
    let numbers: Option<Vec<f64>> = text.trim_matches(['[', ']', ' ']).split(',').map(read_number).collect();
    match numbers.as_deref() {
        Some(&[x, y, z]) => Ok(Point::new(x, y, z)),
        _ => Err("write three numbers with commas between them: 40,0,12.5".into()),
    }
}

fn read_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}
