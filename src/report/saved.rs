//! Reads the results of an earlier run.

use std::fs;
use std::path::Path;

use super::{json, verdict_csv};
use crate::check::Run;
use crate::study::decode_text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Csv,
    Json,
}

/// The first bytes of `.xlsx` and `.ods`, and of `.xls`.
const WORKBOOK_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// The format is told by the content, whatever the file is called.
pub fn read(path: &Path) -> Result<(Run, Format), String> {
    let bytes = fs::read(path).map_err(|cause| cause.to_string());
    bytes.and_then(|bytes| parse(&bytes)).map_err(|message| format!("cannot read {}: {message}", path.display()))
}

fn parse(bytes: &[u8]) -> Result<(Run, Format), String> {
    if WORKBOOK_SIGNATURES.iter().any(|signature| bytes.starts_with(signature)) {
        return Err("it is a workbook or an archive; save it as CSV".into());
    }
    let text = decode_text(bytes);
    if text.trim_start().starts_with('{') {
        Ok((json::read(&text)?, Format::Json))
    } else {
        Ok((verdict_csv::read(&text)?, Format::Csv))
    }
}
