//! `polytol polytope result`

use std::path::PathBuf;

use super::contains::tuple;
use super::outputs::{Outputs, Subject};
use crate::check::{describe_source, load};
use crate::cli::{Outcome, tell};
use crate::polytope::{Format, Inclusion};
use crate::report::output::write_with;
use crate::study::quoted;
use crate::worst_case::{Analyser, Settings, USUAL_SIDES};

const EXAMPLES: &str = "\
Examples:
  polytol polytope result gearbox.tol.toml \"end play\" -o play.json
  polytol polytope result gearbox.tol.toml \"end play\" --onto rx,tz -o play.svg    within its functional zone
  polytol polytope result gearbox.tol.toml runout --directions 12 -o runout.stl
  polytol polytope result gearbox.tol.toml runout -o runout.ine --functional allowed.ine

The coordinates are (rx, ry, rz, tx, ty, tz) in the assembly's axes: the rotation of `to` against `from` in radians,
and the translation of its middle. The motions that the requirement leaves free are lines.";

/// The resulting polytope of a requirement: all the displacements that tolerances and joints allow
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A .tol.toml file
    study: PathBuf,
    /// The name of one of its requirements
    requirement: String,
    /// Take circles as N-gons
    #[arg(long, value_name = "N", default_value_t = USUAL_SIDES as u16, value_parser = clap::value_parser!(u16).range(3..=3600))]
    directions: u16,
    /// Also write the functional polyhedron, to an .ine, .ext, .ptop or .json file
    #[arg(long, value_name = "FILE")]
    functional: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.outputs.validate()?;
    let functional = arguments.functional.as_ref().map(|path| super::format_of(path).map(|format| (path, format)));
    let functional: Option<(&PathBuf, Format)> = functional.transpose()?;
    let design = load(&arguments.study)?;
    let (requirement, units) = (design.requirement(&arguments.requirement)?, design.study.units);
    let name = |source| describe_source(&design.mechanism, source).1;
    let shapes = Analyser::new(&design.mechanism, Settings::default())
        .shapes(requirement, arguments.directions.into(), units.millimetres(), &name)
        .map_err(|refusal| {
            format!(
                "the explicit method has no polytope for {}: {refusal}; use `polytol check`",
                quoted(&requirement.name)
            )
        })?;

    if let Some((path, format)) = functional {
        write_with(path, |out| shapes.functional.write(format, out))?;
    }
    let standing = match shapes.functional.inclusion_of(&shapes.resulting)? {
        Inclusion::Inside { .. } => "it lies in the functional polyhedron".to_owned(),
        Inclusion::Outside { .. } => "it leaves the functional polyhedron".to_owned(),
        Inclusion::Unbounded { direction } => {
            format!("it is free along {}, which the requirement bounds", tuple(&direction))
        }
    };
    let title = requirement.name.clone();
    let subject = Subject { title, shape: shapes.resulting, zone: Some(shapes.functional), unit: Some(units.symbol()) };
    let status = arguments.outputs.deliver(&subject)?;
    tell(&format!(
        "({}) at the point {} {}",
        subject.names().join(", "),
        tuple(&shapes.origin.to_array()),
        units.symbol()
    ));
    if shapes.members > 1 {
        tell(&format!("of the requirement's {} members, this is the one with the least margin", shapes.members));
    }
    tell(&format!("with circles as {}-gons, {standing}", arguments.directions));
    Ok(status)
}
