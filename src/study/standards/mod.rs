//! The ISO tables of limits and fits, and of general tolerances.

mod iso2768;
mod iso286;
mod iso286_tables;

pub use iso286::FitClass;
pub use iso2768::Iso2768;

/// A size that an export rounded to just over a band's end still belongs to that band.
const BAND_SLACK: f64 = 1e-4;

/// The row of the band "over the one before, up to and including this" that holds a size.
fn band<T>(table: &[(u16, T)], size: f64) -> Option<&T> {
    table.iter().find(|(end, _)| size <= f64::from(*end) + BAND_SLACK).map(|(_, row)| row)
}
