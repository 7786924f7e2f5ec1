//! `polytol gauge`

use std::path::{Path, PathBuf};

use super::{Outcome, Status, tell};
use crate::check::{Design, load};
use crate::gauge::{Conformance, Inspection, boundaries, functional_gauges, inspect, read_points};
use crate::mechanism::{Mechanism, Resolver};
use crate::report::gauge::Sheet;
use crate::report::output;
use crate::report::table::{Paint, paragraph};
use crate::report::words::count;
use crate::study::{quoted, suggest};

const EXAMPLES: &str = "\
Examples:
  polytol gauge flange.tol.toml                       the virtual boundaries of every part
  polytol gauge flange.tol.toml --step gauge.step     the functional gauges, as solids
  polytol gauge flange.tol.toml --measured points.csv --part flange

points.csv has the columns feature, x, y and z, in any pose. The exit status is 1 unless the part conforms.";

/// A larger file is not a list of points.
const MOST_BYTES: u64 = 256 << 20;

/// List the virtual boundaries of features with M or L, or try a measured part against them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A study
    study: PathBuf,
    /// Only this part of the study; the part that was measured
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// Points on the part's features, as CSV
    #[arg(long, value_name = "FILE")]
    measured: Option<PathBuf>,
    /// Write the functional gauges as STEP solids
    #[arg(long, short = 'o', value_name = "FILE", conflicts_with = "measured")]
    step: Option<PathBuf>,
    /// Write the table as CSV ("-" is standard output)
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write it as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let design = load(&arguments.study)?;
    arguments.validate(&design)?;
    let mut parts = Resolver::new(&design.study, &design.assembly).parts();
    if let Some(name) = &arguments.part {
        let stated = design.study.parts.iter();
        let found = stated.clone().find(|part| [&part.key, &part.product].iter().any(|own| own.value == *name));
        let key = &found.ok_or_else(|| {
            format!("{} has no part {}; {}", design.name(), quoted(name), suggest(name, stated.map(|p| p.key.as_str())))
        })?;
        parts.retain(|part| part.instances[0].part == key.key.value);
    }
    match (&arguments.measured, &parts[..]) {
        (None, _) => arguments.list(&design, &parts),
        (Some(points), [part]) => arguments.measure(&design, part, points),
        _ => {
            let keys: Vec<&str> = parts.iter().map(|part| part.instances[0].part.as_str()).collect();
            Err(format!("say which part was measured: --part with one of {}", keys.join(", ")).into())
        }
    }
}

impl Arguments {
    fn outputs(&self) -> impl Iterator<Item = &Path> {
        [&self.step, &self.csv, &self.json].into_iter().flatten().map(PathBuf::as_path)
    }

    /// Refuses a call that would overwrite an input, or one result with another.
    fn validate(&self, design: &Design) -> Outcome<()> {
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let models = design.assembly.parts.iter().map(|part| &part.file.path);
        let models = models.chain(design.study.model.as_ref().map(|model| &model.value));
        let mut taken: Vec<PathBuf> = models.chain([&self.study]).chain(&self.measured).map(|p| identity(p)).collect();
        for path in self.outputs() {
            if taken.contains(&identity(path)) {
                return Err(format!("{} is already an input or a result; name another file", path.display()).into());
            }
            taken.push(identity(path));
        }
        Ok(())
    }

    fn list(&self, design: &Design, parts: &[Mechanism]) -> Outcome {
        let parts: Vec<_> = parts.iter().map(|part| (part, boundaries(part))).collect();
        let (units, total) = (design.study.units, parts.iter().map(|(_, own)| own.len()).sum());
        let sheet = Sheet::of_boundaries(&parts, units);
        let text = if total == 0 {
            "No feature or datum has M or L, so there is no virtual boundary.\n".to_owned()
        } else {
            let (table, total) = (sheet.terminal(Paint::for_standard_output()), count(total, "boundary", "boundaries"));
            format!("{table}\n{total}, in {} and each part's own coordinates.\n", units.symbol())
        };
        self.deliver(&sheet, None, &text)?;
        if let Some(path) = &self.step {
            let mut left_out = Vec::new();
            let gauges = functional_gauges(&parts, &mut left_out);
            left_out.iter().for_each(|reason| tell(&format!("warning: {reason}")));
            let none = || format!("{} is not written: no feature with M has a gauge that can be made", path.display());
            output::write(path, gauges.ok_or_else(none)?.to_step())?;
        }
        Ok(Status::Passed)
    }

    fn measure(&self, design: &Design, part: &Mechanism, path: &Path) -> Outcome {
        let (key, units) = (&part.instances[0].part, design.study.units);
        let stated = design.study.part(key).ok_or("the part is not in the study")?;
        let inspection = read(path)
            .and_then(|bytes| read_points(&bytes, units))
            .and_then(|groups| inspect(part, stated, &groups, units))
            .map_err(|problem| format!("{}: {problem}", path.display()))?;
        inspection.warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
        if inspection.findings.is_empty() {
            return Err(format!("{}: no size or zone of {key} can be judged from these points", path.display()).into());
        }
        let (sheet, paint) = (Sheet::of_findings(&inspection.findings, units), Paint::for_standard_output());
        let mut text = sheet.terminal(paint) + "\n";
        if !inspection.not_judged.is_empty() {
            text += "Not judged:\n";
            text.extend(inspection.not_judged.iter().map(|tolerance| paragraph("  - ", tolerance)));
        }
        let (verdict, status) = match inspection.conformance() {
            Conformance::Pass => ("conforms to the tolerances in the table", Status::Passed),
            Conformance::Undecided => ("cannot be passed on these points", Status::NotPassed),
            Conformance::Fail => ("does not conform", Status::NotPassed),
        };
        text += &format!("{}. Figures are in {}.\n", paint.bold(&format!("{key} {verdict}")), units.symbol());
        self.deliver(&sheet, Some(&inspection), &text)?;
        Ok(status)
    }

    fn deliver(&self, sheet: &Sheet, inspection: Option<&Inspection>, text: &str) -> Outcome<()> {
        if let Some(path) = &self.csv {
            output::write_with(path, |out| sheet.write_csv(out))?;
        }
        if let Some(path) = &self.json {
            output::write_with(path, |out| sheet.write_json(inspection, out))?;
        }
        if !self.outputs().any(output::is_standard_output) {
            output::print(text)?;
        }
        Ok(())
    }
}

fn read(path: &Path) -> Result<Vec<u8>, String> {
    use std::io::Read;
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    match read.map_err(|cause| format!("cannot read it: {cause}"))? as u64 {
        ..=MOST_BYTES => Ok(bytes),
        _ => Err(format!("it is over {} MiB, which is the limit; thin the points out", MOST_BYTES >> 20)),
    }
}
