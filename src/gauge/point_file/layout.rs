//! Which columns of a point file hold the feature and the coordinates.

use super::Row;
use super::number::parse;
use crate::study::Units;

/// The titles of the feature's column, the likeliest first.
const NAMES: [&str; 9] = ["feature", "element", "merkmal", "surface", "face", "name", "label", "group", "id"];
/// How words for a measured coordinate start, and those for other things that are titled X, Y and Z.
const MEASURED: [&str; 4] = ["act", "meas", "ist", "mes"];
const NOT_MEASURED: [&str; 9] = ["nom", "theo", "soll", "dev", "abw", "vec", "dir", "norm", "tol"];
const OTHER_UNITS: [&str; 6] = ["m", "cm", "um", "µm", "μm", "mil"];
/// Titles are in the first so many rows.
const MOST_TITLE_ROWS: usize = 200;

pub struct Layout {
    /// Of the points, and of the names above them.
    pub first_row: usize,
    pub units: Option<Units>,
    header: Option<Header>,
}

struct Header {
    cells: Vec<String>,
    name: Option<usize>,
    axes: [usize; 3],
}

impl Layout {
    /// None if the rows hold neither a header nor a point.
    pub fn find(rows: &[Row]) -> Option<Result<Self, String>> {
        let start = &rows[..rows.len().min(MOST_TITLE_ROWS)];
        let is_header = |row: &Row| ["x", "y", "z"].iter().all(|axis| !columns(row, axis).is_empty());
        if let Some(at) = start.iter().position(is_header) {
            return Some(Self::headed(rows, at).map_err(|problem| format!("line {}: {problem}", rows[at].line)));
        }
        let is_point = |row: &Row| unheaded(row).1.iter().filter(|cell| parse(cell).is_some()).count() >= 3;
        let first = start.iter().position(is_point)?;
        let first_row = if unheaded(&rows[first]).0.is_some() { first } else { first.saturating_sub(1) };
        Some(Ok(Self { first_row, units: stated_units(&rows[..first_row]), header: None }))
    }

    fn headed(rows: &[Row], at: usize) -> Result<Self, String> {
        let row = &rows[at];
        let [x, y, z] = ["x", "y", "z"].map(|axis| match columns(row, axis)[..] {
            [only] => Ok(only),
            _ => Err(format!("several columns are titled {axis}; title the measured one `{axis} actual`")),
        });
        let axes = [x?, y?, z?];
        let below = |axis: usize| rows.get(at + 1).and_then(|row| row.cells.get(axis)).map_or("", String::as_str);
        let is_unit =
            |cell: &str| matches!(&words(cell)[..], [word] if unit(word).is_some() || OTHER_UNITS.contains(&&**word));
        let has_unit_row = axes.iter().all(|&axis| is_unit(below(axis)) && !below(axis).contains(char::is_numeric));
        let first_row = at + 1 + usize::from(has_unit_row);
        let titles =
            axes.map(|axis| words(&format!("{} {}", row.cells[axis], if has_unit_row { below(axis) } else { "" })));
        let units = titles.each_ref().map(|words| words.iter().find_map(|word| unit(word)));
        if titles.iter().flatten().any(|word| OTHER_UNITS.contains(&&**word)) || units != [units[0]; 3] {
            return Err("the coordinates must all be in mm, or all in inches".into());
        }
        let titled = |name: &&str| row.cells.iter().position(|cell| words(cell).iter().any(|word| word == name));
        let is_text = |column: &usize| {
            let cell = rows.get(first_row).and_then(|below| below.cells.get(*column));
            !axes.contains(column) && cell.is_some_and(|cell| !cell.is_empty() && parse(cell).is_none())
        };
        let name = NAMES.iter().filter_map(titled).find(|column| !axes.contains(column));
        let name = name.filter(is_text).or_else(|| (0..row.cells.len()).find(is_text)).or(name);
        let header = Some(Header { cells: row.cells.clone(), name, axes });
        Ok(Self { first_row, units: units[0].or(stated_units(&rows[..at])), header })
    }

    pub fn repeats_header(&self, row: &Row) -> bool {
        self.header.as_ref().is_some_and(|header| header.cells == row.cells)
    }

    /// A row without one goes on with the feature above it.
    pub fn name<'a>(&self, row: &'a Row) -> Option<&'a str> {
        match (&self.header, &row.cells[..]) {
            (Some(Header { name, .. }), [_, _, ..]) => {
                row.cells.get((*name)?).filter(|cell| !cell.is_empty()).map(|c| &**c)
            }
            _ => unheaded(row).0,
        }
    }

    /// None for a row of text alone, such as a heading.
    pub fn coordinates<'a>(&self, row: &'a Row) -> Result<Option<[&'a str; 3]>, String> {
        let Some(header) = &self.header else { return bare_coordinates(unheaded(row).1) };
        let cells = header.axes.map(|axis| row.cells.get(axis).map_or("", String::as_str));
        let named = self.name(row);
        if row.cells.iter().all(|cell| cell.is_empty() || Some(&**cell) == named) {
            Ok(None)
        } else if row.cells.len() > header.cells.len() {
            Err("it has more cells than the header; with decimal commas, put semicolons between the columns".into())
        } else if cells.contains(&"") {
            Err("a coordinate is missing".into())
        } else {
            Ok(Some(cells))
        }
    }
}

/// The name that a row starts with, if it does, and the other cells.
fn unheaded(row: &Row) -> (Option<&str>, &[String]) {
    match &row.cells[..] {
        [first, rest @ ..] if parse(first).is_none() => ((!first.is_empty()).then_some(first), rest),
        all => (None, all),
    }
}

/// Three numbers, and perhaps the probe's unit vector.
fn bare_coordinates(cells: &[String]) -> Result<Option<[&str; 3]>, String> {
    let is_unit = |vector: &[String]| {
        (vector.iter().map(|cell| parse(cell).map_or(f64::NAN, |(part, _)| part * part)).sum::<f64>() - 1.0).abs()
            < 0.05
    };
    match cells {
        [] => Ok(None),
        [x, y, z, rest @ ..] if rest.is_empty() || (rest.len() == 3 && is_unit(rest)) => Ok(Some([x, y, z])),
        _ => Err("without a header, a row is a feature and three numbers; add a header such as `feature;x;y;z`".into()),
    }
}

fn words(cell: &str) -> Vec<String> {
    cell.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// The columns that may hold the measured coordinate along `axis`.
fn columns(row: &Row, axis: &str) -> Vec<usize> {
    let says = |column: usize, starts: &[&str]| {
        words(&row.cells[column]).iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
    };
    let only_axis = |cell: &str| words(cell).iter().filter(|word| ["x", "y", "z"].contains(&&***word)).eq([axis]);
    let titled = (0..row.cells.len()).filter(|&column| only_axis(&row.cells[column]) && !says(column, &NOT_MEASURED));
    let (measured, plain): (Vec<usize>, Vec<usize>) = titled.partition(|&column| says(column, &MEASURED));
    if measured.is_empty() { plain } else { measured }
}

fn unit(word: &str) -> Option<Units> {
    match word {
        "in" | "inch" | "inches" => Some(Units::Inches),
        _ => (word == "mm" || word.starts_with("millimet")).then_some(Units::Millimetres),
    }
}

/// From a title such as `Units: inch`.
fn stated_units(titles: &[Row]) -> Option<Units> {
    let all = titles.iter().map(|row| words(&row.cells.join(" ")));
    all.filter_map(|words| words.iter().skip_while(|word| !word.starts_with("unit")).filter_map(|w| unit(w)).last())
        .next()
}
