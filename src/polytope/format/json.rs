//! JSON with both descriptions, their incidence, and the origins of the facets.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::words::Joined;
use crate::polytope::cone::Lists;
use crate::polytope::error::{Error, Result};
use crate::polytope::halfspaces::{System, checked};
use crate::polytope::rows::Rows;
use crate::polytope::{Origin, Polyhedron};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with \"halfspaces\" or \"vertices\"")]
struct File {
    dimension: Option<usize>,
    halfspaces: Vec<Vec<f64>>,
    equalities: Vec<Vec<f64>>,
    vertices: Vec<Vec<f64>>,
    rays: Vec<Vec<f64>>,
    lines: Vec<Vec<f64>>,
    incidence: Vec<Vec<u32>>,
    origins: Vec<StoredOrigin>,
    equality_sources: Vec<String>,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
struct StoredOrigin {
    cap: bool,
    sources: Vec<String>,
}

pub fn read(text: &str) -> Result<Polyhedron> {
    let file: File = serde_json::from_str(text).map_err(|error| {
        let problem = error.to_string();
        Error::Syntax { line: error.line(), problem: problem.split(" at line ").next().unwrap_or_default().into() }
    })?;
    let unsuitable = |problem: &str| Error::Unsuitable(problem.into());
    let of_rows = file.halfspaces.iter().chain(&file.equalities).next().map(|row| row.len().saturating_sub(1));
    let of_generators = file.vertices.iter().chain(&file.rays).chain(&file.lines).next().map(Vec::len);
    let dimension = file.dimension.or(of_rows).or(of_generators);
    let dimension =
        dimension.ok_or_else(|| unsuitable("it holds no polyhedron; give \"halfspaces\" or \"vertices\""))?;
    let mut origins: Vec<Origin> = file.origins.iter().map(|origin| Origin::of(origin.cap, &origin.sources)).collect();
    if origins.is_empty() {
        origins.resize(file.halfspaces.len(), Origin::default());
    } else if origins.len() != file.halfspaces.len() {
        return Err(unsuitable("\"origins\" must have one entry for each of the \"halfspaces\""));
    }
    let system = System {
        halfspaces: checked(dimension, 1, &file.halfspaces)?,
        origins,
        equalities: checked(dimension, 1, &file.equalities)?,
        equality_origin: Origin::of(false, &file.equality_sources),
    };
    let [vertices, rays, lines] = [&file.vertices, &file.rays, &file.lines].map(|rows| checked(dimension, 0, rows));
    let (vertices, rays, lines) = (vertices?, rays?, lines?);
    if of_rows.is_none() {
        return match vertices.is_empty() {
            true => {
                Err(unsuitable("it has neither \"halfspaces\" nor \"vertices\"; a cone needs its apex as a vertex"))
            }
            false => Polyhedron::hull(&vertices, &rays, lines),
        };
    }
    let stated = Polyhedron {
        facets: system.halfspaces.clone(),
        origins: system.origins.clone(),
        equalities: system.equalities.clone(),
        equality_origin: system.equality_origin.clone(),
        vertices,
        rays,
        lines,
        incidence: Lists::from_iter(file.incidence),
    };
    stated.adopted().map_or_else(|| system.solve(), Ok)
}

pub fn write(shape: &Polyhedron, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\n \"dimension\": {}", shape.dimension())?;
    let tables: [(&str, &Rows); 5] = [
        ("halfspaces", &shape.facets),
        ("equalities", &shape.equalities),
        ("vertices", &shape.vertices),
        ("rays", &shape.rays),
        ("lines", &shape.lines),
    ];
    for (key, rows) in tables {
        write_list(out, key, rows.iter(), |out, row| write!(out, "[{}]", Joined(row, ", ")))?;
    }
    write_list(out, "incidence", shape.incidence(), write_value)?;
    if shape.origins.iter().any(|origin| *origin != Origin::default()) {
        let stored =
            |origin: &Origin| StoredOrigin { cap: origin.cap, sources: origin.sources().map(Into::into).collect() };
        write_list(out, "origins", shape.origins.iter().map(stored), write_value)?;
    }
    if !shape.equality_origin.sources.is_empty() {
        write_list(out, "equality_sources", shape.equality_origin.sources(), write_value)?;
    }
    writeln!(out, "\n}}")
}

fn write_value(out: &mut dyn Write, value: impl Serialize) -> io::Result<()> {
    out.write_all(&serde_json::to_vec(&value)?)
}

/// One entry to a line.
fn write_list<T>(
    out: &mut dyn Write,
    key: &str,
    entries: impl Iterator<Item = T>,
    write_entry: impl Fn(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, ",\n \"{key}\": [")?;
    for (index, entry) in entries.enumerate() {
        out.write_all(if index == 0 { b"\n  " } else { b",\n  " })?;
        write_entry(out, entry)?;
    }
    write!(out, "]")
}
