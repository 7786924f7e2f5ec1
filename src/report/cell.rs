//! Keeps users' text as text in a CSV file that a spreadsheet will open.

use std::borrow::Cow;

/// A spreadsheet reads a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(FORMULA_STARTS)
}

/// The cell for a name or a note: an apostrophe goes before what would be a formula. Numbers do not come through
/// here, and quoting is the `csv` writer's job.
pub fn text_cell(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// The inverse of [`text_cell`].
pub fn cell_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_come_back_unchanged() {
        assert_eq!(text_cell("=1+1"), "'=1+1");
        assert_eq!(text_cell("end play"), "end play");
        for text in ["=1+1", "-x", "@a", " =1", "'=1", "'quoted'", "", "a=b"] {
            assert_eq!(cell_text(&text_cell(text)), text);
        }
    }
}
