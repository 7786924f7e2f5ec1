//! `polytol sample --export`

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::{Outcome, Status, tell};
use crate::check::{Design, Options, Rounding, Side, Specimen, judge_all};
use crate::report::export::Export;
use crate::report::output::{self, file_stem};
use crate::sampling::Plan;

const GREATEST_EXAGGERATION: f64 = 10_000.0;

#[derive(clap::Args)]
#[command(next_help_heading = "Export")]
pub struct Exporting {
    /// Write one assembly into this folder as STEP, glTF and STL, instead of statistics
    #[arg(long, value_name = "DIR", conflicts_with_all = ["csv", "json", "pushed", "requirements", "samples"])]
    pub export: Option<PathBuf>,
    /// The assembly of this number, as --csv lists them with the same strategy and seed [default: 0]
    #[arg(long, value_name = "N", requires = "export")]
    number: Option<u64>,
    /// The worst assembly of this requirement instead
    #[arg(long, value_name = "NAME", requires = "export", conflicts_with = "number", allow_hyphen_values = true)]
    worst: Option<String>,
    /// Which of its extremes [default: the one that is nearest its limit]
    #[arg(long, value_enum, requires = "worst")]
    side: Option<Extreme>,
    /// Multiply every deviation in the glTF and the STL; the STEP file is always true [default: 1]
    #[arg(long, value_name = "FACTOR", requires = "export", value_parser = factor)]
    exaggerate: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Extreme {
    Min,
    Max,
}

fn factor(text: &str) -> Result<f64, String> {
    let factor = text.parse().ok().filter(|factor| (0.0..=GREATEST_EXAGGERATION).contains(factor));
    factor.ok_or_else(|| format!("give a number from 0 to {GREATEST_EXAGGERATION}"))
}

impl Exporting {
    pub fn run(&self, folder: &Path, design: &Design, plan: Plan) -> Outcome {
        if folder.is_file() || output::is_standard_output(folder) {
            return Err(format!("--export needs a folder to write into, and {} is none", folder.display()).into());
        }
        let Some(name) = &self.worst else {
            let number = self.number.unwrap_or(0);
            return self.write(folder, &format!("sample-{number}"), design, &Specimen::sample(design, plan, number)?);
        };
        design.requirement(name)?;
        let options = Options { requirements: vec![name.clone()], samples: Some(0), ..Options::default() };
        let judged = &judge_all(design, &options)[0];
        let side = self.side.map_or(judged.side, |side| if side == Extreme::Min { Side::Min } else { Side::Max });
        let stem = file_stem(&format!("{name} {}", side.pick("min", "max")));
        self.write(folder, &stem, design, &Specimen::worst(design, judged, side, plan.seed)?)
    }

    fn write(&self, folder: &Path, stem: &str, design: &Design, specimen: &Specimen) -> Outcome {
        let export = Export { model: &design.assembly, mechanism: specimen.mechanism, realised: &specimen.realised };
        let ((step, remarks), [gltf, stl]) = (export.step(stem), export.meshes(self.exaggerate.unwrap_or(1.0)));
        let mut text = String::new();
        for (ending, content) in [("step", step.into_bytes()), ("glb", gltf), ("stl", stl)] {
            let path = folder.join(format!("{stem}.{ending}"));
            output::write(&path, content)?;
            text += &format!("wrote {}\n", path.display());
        }
        for (requirement, values) in &specimen.figures {
            let unit = design.unit(requirement);
            let values = values.iter().filter_map(|&value| unit.express(value, Rounding::Nearest));
            let values: Vec<String> = values.map(|value| value.to_string()).collect();
            text += format!("{}: {} {unit}", requirement.name.escape_debug(), values.join(" .. ")).trim_end();
            text.push('\n');
        }
        remarks.iter().for_each(|remark| tell(&format!("warning: in the STEP file, {remark}")));
        let others = design.assembly.instances.len() - specimen.mechanism.instances.len();
        if others > 0 {
            tell(&format!("note: instances that no joint or requirement uses are kept as drawn: {others}"));
        }
        output::print(text)?;
        Ok(Status::Passed)
    }
}
