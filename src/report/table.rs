//! Text for a terminal: aligned columns, wrapped paragraphs and colour.

use std::io::IsTerminal;

use super::words::one_line;
use crate::check::Verdict;

/// Paragraphs are wrapped at this column.
const WIDTH: usize = 110;
const COLUMN_GAP: &str = "  ";

/// Colours text, or leaves it plain.
#[derive(Clone, Copy, Debug)]
pub struct Paint {
    coloured: bool,
}

impl Paint {
    /// Colour only on a terminal, and not when `NO_COLOR` is set.
    pub fn for_standard_output() -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Self { coloured: std::io::stdout().is_terminal() && !refused }
    }

    fn with(self, code: &str, text: &str) -> String {
        if self.coloured { format!("\x1b[{code}m{text}\x1b[0m") } else { text.to_owned() }
    }

    pub fn bold(self, text: &str) -> String {
        self.with("1", text)
    }

    pub fn dim(self, text: &str) -> String {
        self.with("2", text)
    }

    pub fn verdict(self, verdict: Verdict, text: &str) -> String {
        let code = match verdict {
            Verdict::Pass => "32",
            Verdict::Undecided | Verdict::Unbounded => "1;33",
            Verdict::Fail | Verdict::Error => "1;31",
        };
        self.with(code, text)
    }
}

/// The rows as lines with aligned columns. The first row is the titles, and a column with nothing else is left out.
pub fn align(rows: &[Vec<String>]) -> Vec<String> {
    let columns = rows.first().map_or(0, Vec::len);
    let used = (0..columns).filter(|&column| rows[1..].iter().any(|row| !row[column].is_empty()));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<(usize, usize)> = used.map(|column| (column, width(column))).collect();
    let line = |row: &Vec<String>| {
        let padded = widths
            .iter()
            .map(|&(column, width)| one_line(&row[column]) + &" ".repeat(width - row[column].chars().count()));
        padded.collect::<Vec<_>>().join(COLUMN_GAP).trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// `text` after `lead`, wrapped, with the later lines indented as far. It ends with a line break.
pub fn paragraph(lead: &str, text: &str) -> String {
    let indent = lead.chars().count();
    let (mut wrapped, mut column) = (lead.to_owned(), indent);
    for word in one_line(text).split(' ').filter(|word| !word.is_empty()) {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            wrapped += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > indent {
            wrapped.push(' ');
            column += 1;
        }
        wrapped += word;
        column += length;
    }
    wrapped + "\n"
}
