//! A run as JSON: all that the CSV holds, with the contributors and the remarks.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::check::Run;

/// Keys are only ever added while this stays the same.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Document<R> {
    format: u32,
    #[serde(flatten)]
    run: R,
}

pub fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &Document { format: FORMAT, run })?;
    writeln!(out)
}

pub fn read(text: &str) -> Result<Run, String> {
    match serde_json::from_str::<Document<Run>>(text) {
        Ok(Document { format: FORMAT, run }) => Ok(run),
        Ok(Document { format, .. }) => Err(format!("it has format {format}, and this polytol reads format {FORMAT}")),
        Err(error) => Err(format!("it is not what `polytol check --json` writes: {error}")),
    }
}
