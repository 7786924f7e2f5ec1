//! `polytol polytope`

mod contains;
mod outputs;
mod result;

use std::fs;
use std::path::{Path, PathBuf};

use self::outputs::{Outputs, Subject};
use super::Outcome;
use crate::polytope::{Error, Format, Polyhedron};
use crate::study::decode_text;

const EXAMPLES: &str = "\
Examples:
  polytol polytope result gearbox.tol.toml \"end play\" -o play.json -o play.svg
  polytol polytope convert guide.ine -o guide.ext              the vertices of these half-spaces
  polytol polytope intersect guide.ine stop.ine -o slide.json  two joints in parallel
  polytol polytope sum pivot.ine slide.json -o result.json     two links in series
  polytol polytope sum pivot.ine slide.json --caps -o result.ptop
  polytol polytope convert result.json --onto rx,ry -o tilt.svg
  polytol polytope contains allowed.ine result.json

A half-space `b a1 ... an` means b + a.x >= 0. Six coordinates are (rx, ry, rz, tx, ty, tz).";

/// Build, combine and draw explicit polytopes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    operation: Operation,
}

#[derive(clap::Subcommand)]
enum Operation {
    Result(result::Arguments),
    /// Write a polyhedron in another format, with minimal descriptions
    #[command(after_help = EXAMPLES)]
    Convert {
        /// An .ine, .ext, .ptop or .json file
        file: PathBuf,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// The Minkowski sum: what links in series allow
    #[command(after_help = EXAMPLES)]
    Sum(Operands),
    /// The intersection: what paths in parallel allow
    #[command(after_help = EXAMPLES)]
    Intersect(Operands),
    Contains(contains::Arguments),
}

#[derive(clap::Args)]
struct Operands {
    /// .ine, .ext, .ptop or .json files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

pub fn run(arguments: Arguments) -> Outcome {
    match arguments.operation {
        Operation::Result(arguments) => result::run(&arguments),
        Operation::Convert { file, outputs } => {
            Operands { files: vec![file], outputs }.combine("", |_, operands| Ok(operands[0].clone()))
        }
        Operation::Sum(operands) => operands.combine(" + ", Polyhedron::sum_of),
        Operation::Intersect(operands) => operands.combine(" ∩ ", Polyhedron::intersection_of),
        Operation::Contains(arguments) => contains::run(&arguments),
    }
}

impl Operands {
    fn combine(&self, sign: &str, operation: impl Fn(usize, &[Polyhedron]) -> Result<Polyhedron, Error>) -> Outcome {
        self.outputs.validate()?;
        let mut operands = read_all(&self.files)?;
        if self.outputs.replaces_caps() {
            operands = operands.iter().map(Polyhedron::uncapped).collect::<Result<_, _>>()?;
        }
        let title = self.files.iter().map(|path| stem(path)).collect::<Vec<_>>().join(sign);
        let shape = operation(operands[0].dimension(), &operands).map_err(|error| format!("{title}: {error}"))?;
        self.outputs.deliver(&Subject { title, shape, zone: None, unit: None })
    }
}

/// Polyhedra in one space. Facets without a source are named after their file.
fn read_all(paths: &[PathBuf]) -> Outcome<Vec<Polyhedron>> {
    let shapes = paths.iter().map(|path| read(path)).collect::<Outcome<Vec<_>>>()?;
    match shapes.iter().zip(paths).find(|(shape, _)| shape.dimension() != shapes[0].dimension()) {
        Some((shape, path)) => {
            let (first, expected, found) = (paths[0].display(), shapes[0].dimension(), shape.dimension());
            Err(format!("{first} has {expected} dimensions, but {} has {found}", path.display()).into())
        }
        None => Ok(shapes),
    }
}

fn read(path: &Path) -> Outcome<Polyhedron> {
    let place = path.display();
    let format = format_of(path)?;
    let bytes = fs::read(path).map_err(|error| format!("cannot read {place}: {error}"))?;
    let text = decode_text(&bytes);
    Ok(Polyhedron::read(&text, format).map_err(|error| format!("{place}: {error}"))?.named(&stem(path)))
}

fn format_of(path: &Path) -> Outcome<Format> {
    Ok(Format::of_path(path).ok_or_else(|| format!("{}: name an .ine, .ext, .ptop or .json file", path.display()))?)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
