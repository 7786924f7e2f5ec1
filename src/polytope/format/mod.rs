//! Polyhedra as text.

mod cdd;
mod json;
mod ptop;
mod words;

use std::io::{self, Write};
use std::path::Path;

use super::Polyhedron;
use super::error::Result;

/// A file format for polyhedra. All of them keep the mark on a cap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The half-spaces, as cddlib and lrs have them.
    Ine,
    /// The vertices, rays and lines, as cddlib and lrs have them.
    Ext,
    /// politopix's: the half-spaces, and for a solid polytope its vertices and their facets.
    Ptop,
    /// Both descriptions, their incidence and the origins of the facets.
    Json,
}

impl Format {
    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ine" => Some(Self::Ine),
            "ext" => Some(Self::Ext),
            "ptop" => Some(Self::Ptop),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

impl Polyhedron {
    /// Reads either description, which need not be minimal. Of two that disagree, the half-spaces count.
    pub fn read(text: &str, format: Format) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        match format {
            Format::Ine | Format::Ext => cdd::read(text, format == Format::Ext),
            Format::Ptop => ptop::read(text),
            Format::Json => json::read(text),
        }
    }

    /// Writes it with as many digits as it takes to read the same numbers back.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Ine => cdd::write_halfspaces(self, out),
            Format::Ext => cdd::write_generators(self, out),
            Format::Ptop => ptop::write(self, out),
            Format::Json => json::write(self, out),
        }
    }
}
