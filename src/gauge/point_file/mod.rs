//! A coordinate measuring machine's points, from CSV as machines export it and spreadsheets save it.

mod layout;
mod number;

use layout::Layout;
use number::Numbers;
use rustc_hash::FxHashMap;

use crate::geometry::Point;
use crate::study::{Units, decode_text};

/// In the order of preference: a file with semicolons may have commas in its numbers.
const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];

/// The points that bear one name, in millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub name: String,
    pub points: Vec<Point>,
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

/// Lengths are in `units`, unless the file says otherwise. An error starts with the line, where there is one.
pub fn read_points(bytes: &[u8], units: Units) -> Result<Vec<Group>, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("this is a workbook or an archive; save the points as CSV".into());
    }
    let text = decode_text(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let text: String = text.chars().map(half_width).collect();
    let split = |delimiter| {
        let rows = rows(&text, delimiter);
        Layout::find(&rows).map(|layout| Ok((layout?, rows)))
    };
    let (layout, rows) = DELIMITERS.into_iter().find_map(split).unwrap_or_else(|| {
        Err("it holds no points; write the columns feature, x, y and z, with one point to a row".to_owned())
    })?;
    let (mut groups, mut name, mut numbers) = (Vec::<Group>::new(), None, Numbers::default());
    let mut places = FxHashMap::default();
    let unit = layout.units.unwrap_or(units).millimetres();
    for row in rows.iter().skip(layout.first_row).filter(|row| !layout.repeats_header(row)) {
        let at_line = |problem: String| format!("line {}: {problem}", row.line);
        name = layout.name(row).or(name);
        let Some(cells) = layout.coordinates(row).map_err(at_line)? else { continue };
        let [x, y, z] = cells.map(|cell| numbers.read(cell).map_err(at_line));
        let point = Point::new(x?, y?, z?) * unit;
        let name = name.ok_or_else(|| at_line("the point has no feature; add a column `feature`".into()))?;
        let place = *places.entry(name).or_insert_with(|| {
            groups.push(Group { name: name.to_owned(), points: Vec::new() });
            groups.len() - 1
        });
        groups[place].points.push(point);
    }
    if groups.is_empty() { Err("it holds no points below its header".into()) } else { Ok(groups) }
}

/// East Asian keyboards type ASCII in a wide form.
fn half_width(letter: char) -> char {
    match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(letter) - 0xfee0).unwrap_or(letter),
        _ => letter,
    }
}

/// Without empty rows, comments, and the empty cells at a row's end.
fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim_start().starts_with('#'));
    let row = |(text, line)| Row { line, cells: cells(text, delimiter.into()) };
    lines.map(row).filter(|row| !row.cells.is_empty()).collect()
}

/// Line by line, so that a stray quotation mark in a title cannot swallow the points.
fn cells(line: &str, delimiter: char) -> Vec<String> {
    let mut quoted = false;
    let pieces = line.split(|letter| {
        quoted ^= letter == '"';
        letter == delimiter && !quoted
    });
    let bare = |piece: &str| {
        let cell =
            piece.trim().trim_start_matches("=\"").trim_matches(['"', '\'', '\u{200b}', '\u{feff}', '\u{1a}', '\0']);
        cell.trim().to_owned()
    };
    let mut cells: Vec<String> = pieces.map(bare).filter(|cell| delimiter != ' ' || !cell.is_empty()).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<Group>, String> {
        read_points(text.as_bytes(), Units::Millimetres)
    }

    #[test]
    fn every_layout_gives_the_same_points() {
        let group = |name: &str, points: &[[f64; 3]]| Group {
            name: name.into(),
            points: points.iter().copied().map(Point::from).collect(),
        };
        let expected = [group("top", &[[1.5, -2.0, 1000.25], [0.0, 0.0, 3.0]]), group("bore", &[[4.0, 5.0, 6.0]])];
        let layouts = [
            "feature,x,y,z\ntop,1.5,-2,1000.25\nbore,4,5,6\ntop,0,0,3",
            "top,1.5,-2,1000.25\rtop,0,0,3\rbore,4,5,6\r",
            "\u{feff}sep=;\nPart \"7, 1, 2, 3;;\n;;;\nName;X [mm];Y [mm];Z [mm]\ntop;1,5;−2;1.000,25\n;0;0;3\nbore;4;5;6;",
            "No\tZ\tY\tX\tElement\tI\n1\t1 000,25\t-2\t1,5\ttop\t1\n2\t3\t0\t0\ttop\t1\n3\t6\t5\t4\tbore\t0",
            "\"feature\", \"x\", \"y\", \"z\"\ntop,\"1,5\",-2,\"1000,25\"\ntop,0,0,3\nfeature,x,y,z\nbore,4,5,6\nEnd",
            "top\n  1.5  -2 1.00025E+03\n0 0 3\n# a comment\nbore\n4 5 6 0 0 1",
            "Feature,X nom,Y nom,Z nom,X act,Y act,Z act\ntop,1,1,1,1.5,-2,1000.25\ntop,1,1,1,0,0,3\nbore,1,1,1,4,5,6",
        ];
        for layout in layouts {
            assert_eq!(read(layout).as_deref(), Ok(&expected[..]), "{layout}");
        }
    }

    #[test]
    fn the_file_may_state_its_unit() {
        for text in [
            "name,x (in),y (in),z (in)\ntop,1,0,0",
            "x,y,z,name\nin,in,in,-\n１,0,0,top",
            "Units: inch\nname,x,y,z\ntop,1,0,0",
        ] {
            assert_eq!(read(text).unwrap()[0].points, [Point::X * 25.4]);
        }
    }

    #[test]
    fn what_cannot_be_read_for_sure_is_refused_on_its_line() {
        let mistakes = [
            ("feature,x,y,z\ntop,1,5,2,0,3,0", "line 2: it has more cells"),
            ("top,1,50,2,00,3,25\ntop,1,75,2,00,3,25", "line 1: without a header"),
            ("feature;x;y;z\ntop;1.5;0;0\ntop;1,250;0;0", "line 3: `1,250`"),
            ("feature,x,y,z\ntop,1,,3", "line 2: a coordinate is missing"),
            ("feature,x,y,z\n\ntop,1,NaN,3", "line 3: `NaN` is not a number"),
            ("x,y,z\n1,2,3", "line 2: the point has no feature"),
            ("feature,x,y,z,x\ntop,1,2,3,4", "line 1: several columns"),
            ("feature,x (cm),y (cm),z (cm)\ntop,1,2,3", "line 1: the coordinates"),
            ("feature,x,y\ntop,1,2", "it holds no points"),
        ];
        for (text, start) in mistakes {
            assert!(read(text).is_err_and(|error| error.starts_with(start)), "{text}: {:?}", read(text));
        }
    }
}
