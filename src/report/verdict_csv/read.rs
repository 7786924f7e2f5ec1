//! Reads a verdict CSV back, also after a spreadsheet has opened and saved it.

use csv::StringRecord;

use crate::check::{Change, Comparison, CrossCheck, Removed, RequirementResult, Run, StudyResult, Unit, Verdict};
use crate::report::cell::cell_text;
use crate::study::quoted;

const DELIMITERS: [u8; 4] = *b",;\t|";
const NEEDED_COLUMNS: [&str; 3] = ["study", "requirement", "verdict"];
/// Title rows may stand above the header.
const HEADER_SEARCHED_IN_LINES: usize = 50;

pub fn read(text: &str) -> Result<Run, String> {
    let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
    let header = Header::find(&text).ok_or(
        "it is no verdict table: no line names the columns study, requirement and verdict. \
         Give a file that `polytol check --csv` or `--json` wrote",
    )?;
    let mut run = Run { removed: header.position("change").map(|_| Vec::new()), ..Run::default() };
    for record in reader(&text[header.end..], header.delimiter).records() {
        let record = record.map_err(|error| error.to_string())?;
        let line = header.line + record.position().map_or(0, |position| position.line());
        let row = Row { cells: unfold(record, header.delimiter), header: &header };
        if !row.is_blank() && row.text("verdict") != "verdict" {
            row.add_to(&mut run).map_err(|message| format!("line {line}: {message}"))?;
        }
    }
    Ok(run)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

fn split(line: &str, delimiter: u8) -> StringRecord {
    reader(line, delimiter).records().next().and_then(Result::ok).unwrap_or_default()
}

/// A spreadsheet that expects another delimiter takes a whole line for one cell, and saves it so.
fn unfold(record: StringRecord, delimiter: u8) -> StringRecord {
    if record.len() == 1 { split(&record[0], delimiter) } else { record }
}

struct Header {
    columns: Vec<String>,
    delimiter: u8,
    line: u64,
    /// The byte after it.
    end: usize,
}

impl Header {
    fn find(text: &str) -> Option<Self> {
        let mut end = 0;
        text.split_inclusive('\n').take(HEADER_SEARCHED_IN_LINES).zip(1..).find_map(|(text, line)| {
            end += text.len();
            let plain = |name: &str| name.trim().trim_matches('"').to_lowercase().replace(' ', "_");
            let headers = DELIMITERS.map(|delimiter| Self {
                columns: unfold(split(text, delimiter), delimiter).iter().map(plain).collect(),
                delimiter,
                line,
                end,
            });
            headers.into_iter().find(|header| NEEDED_COLUMNS.iter().all(|name| header.position(name).is_some()))
        })
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column == name)
    }
}

struct Row<'a> {
    cells: StringRecord,
    header: &'a Header,
}

impl Row<'_> {
    /// Also a footer or a comment: it names neither a requirement nor a verdict.
    fn is_blank(&self) -> bool {
        self.text("requirement").trim().is_empty() && self.text("verdict").trim().is_empty()
    }

    fn text(&self, column: &str) -> &str {
        cell_text(self.header.position(column).and_then(|position| self.cells.get(position)).unwrap_or_default())
    }

    fn word<T>(&self, column: &str, parse: fn(&str) -> Option<T>) -> Result<Option<T>, String> {
        let text = self.text(column).trim();
        if text.is_empty() {
            return Ok(None);
        }
        let unreadable = || format!("{} cannot be read as {column}; use the file as polytol wrote it", quoted(text));
        parse(text).map(Some).ok_or_else(unreadable)
    }

    fn number(&self, column: &str) -> Result<Option<f64>, String> {
        self.word(column, parse_number)
    }

    fn add_to(&self, run: &mut Run) -> Result<(), String> {
        let study = self.text("study").trim().to_owned();
        let (mut result, verdict) = (self.result()?, self.word("verdict", Verdict::from_word)?);
        if let Some(Comparison { change: Change::Removed, verdict, margin }) = result.baseline {
            let RequirementResult { requirement, kind, unit, .. } = result;
            let removed = Removed { study, requirement, kind, unit, verdict: verdict.unwrap_or_default(), margin };
            run.removed.get_or_insert_default().push(removed);
            return Ok(());
        }
        result.verdict = verdict.filter(|_| !study.is_empty()).ok_or("the row lacks its study or its verdict")?;
        match run.studies.iter_mut().rfind(|known| known.study == study) {
            Some(known) => known.requirements.push(result),
            None => run.studies.push(StudyResult { study, requirements: vec![result], ..StudyResult::default() }),
        }
        Ok(())
    }

    /// All but the verdict, which a removed requirement lacks.
    fn result(&self) -> Result<RequirementResult, String> {
        let (verdict, margin) = (self.word("baseline_verdict", Verdict::from_word)?, self.number("baseline_margin")?);
        Ok(RequirementResult {
            requirement: self.text("requirement").to_owned(),
            kind: self.text("kind").trim().to_owned(),
            unit: self.word("unit", Unit::from_word)?.unwrap_or_default(),
            nominal: self.number("nominal")?,
            min: self.number("min")?,
            max: self.number("max")?,
            worst_min: self.number("worst_min")?,
            worst_max: self.number("worst_max")?,
            margin: self.number("margin")?,
            sampled_min: self.number("sampled_min")?,
            sampled_max: self.number("sampled_max")?,
            witness_min: self.number("witness_min")?,
            witness_max: self.number("witness_max")?,
            cross_check: self.word("cross_check", CrossCheck::from_word)?,
            top_contributor: self.text("top_contributor").to_owned(),
            note: self.text("note").to_owned(),
            baseline: self.word("change", Change::from_word)?.map(|change| Comparison { change, verdict, margin }),
            ..RequirementResult::default()
        })
    }
}

/// The last of a point and a comma is the decimal mark; the other, and spaces, group thousands.
fn parse_number(text: &str) -> Option<f64> {
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let signed = bracketed.map_or_else(|| text.replace(['−', '–'], "-"), |text| format!("-{text}"));
    let grouping = if signed.rfind(',') > signed.rfind('.') { '.' } else { ',' };
    let digits =
        signed.replace(|letter: char| letter == grouping || letter.is_whitespace() || "'’".contains(letter), "");
    digits.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spreadsheets_forms_read_the_same() {
        let clean = read("study,requirement,verdict,margin\na.tol.toml,\"'=1,2\",fail,-0.003500\n").unwrap();
        let row = &clean.studies[0].requirements[0];
        assert_eq!((row.requirement.as_str(), row.verdict, row.margin), ("=1,2", Verdict::Fail, Some(-0.0035)));
        for saved in [
            "sep=;\r\nstudy;requirement;verdict;margin\r\na.tol.toml;'=1,2;fail;-0,0035\r\n;;;\r\n",
            "Last night\n\nVerdict\tStudy\tRequirement\tMargin\nFAIL\ta.tol.toml\t=1,2\t-3.50E-03\n",
            "study,requirement,verdict,margin\r\"a.tol.toml,\"\"'=1,2\"\",fail,(0.0035)\"\r",
        ] {
            assert_eq!(read(saved).as_ref(), Ok(&clean), "{saved}");
        }
    }

    #[test]
    fn a_mangled_number_is_refused_with_its_line() {
        let error = read("study;requirement;verdict;margin\na;b;pass;1\na;c;pass;1.578.735\n").unwrap_err();
        assert!(error.starts_with("line 3: `1.578.735`"), "{error}");
    }
}
