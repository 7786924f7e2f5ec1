//! The `.ptop` files of politopix.

use std::io::{self, Write};

use super::words::{Joined, Line, cap_marks, lines, with_caps};
use crate::polytope::cone::Lists;
use crate::polytope::error::{Error, Result};
use crate::polytope::rows::Rows;
use crate::polytope::{Origin, Polyhedron};

pub fn read(text: &str) -> Result<Polyhedron> {
    let (comments, lines) = lines(text);
    let cure = "a .ptop file starts with its dimension and its numbers of half-spaces and of vertices, as in `6 20 0`";
    let (size, body) = lines.split_first().ok_or(Error::Syntax { line: 1, problem: cure.into() })?;
    let counts: Vec<&str> = size.text.split_whitespace().collect();
    let [dimension, facets, vertices] = counts[..] else { return Err(size.error(cure)) };
    let (dimension, facets, vertices) =
        (size.dimension(size.count(dimension)?)?, size.count(facets)?, size.count(vertices)?);
    let rest = body.len().checked_sub(facets.saturating_add(vertices));
    if rest != Some(0) && (rest != Some(vertices) || facets == 0) {
        let found = body.len();
        return Err(
            size.error(format!("{facets} half-spaces and {vertices} vertices are announced, but {found} lines follow"))
        );
    }
    let rows = |lines: &[Line], width: usize| lines.iter().map(|line| line.row(width)).collect::<Result<Vec<_>>>();
    let (halfspaces, points) = (rows(&body[..facets], dimension + 1)?, rows(&body[facets..][..vertices], dimension)?);
    let list = |line: &Line| {
        line.text.split_whitespace().map(|word| Ok(line.count(word)?.try_into().unwrap_or(u32::MAX))).collect()
    };
    let incidence = body[facets + vertices..].iter().map(list).collect::<Result<Vec<Vec<u32>>>>()?;
    let stated = Polyhedron {
        facets: Rows::of(dimension + 1, &halfspaces),
        origins: vec![Origin::default(); facets],
        vertices: Rows::of(dimension, &points),
        incidence: Lists::from_iter(incidence),
        ..Polyhedron::blank(dimension)
    };
    let shape = match stated.adopted() {
        Some(shape) => shape,
        None if facets == 0 && vertices > 0 => Polyhedron::from_generators(dimension, &points, &[], &[])?,
        None => Polyhedron::from_halfspaces(dimension, &halfspaces, &[])?,
    };
    with_caps(shape, &comments)
}

/// The format has no rays, lines or equalities, so a polyhedron with any is written as half-spaces alone.
pub fn write(shape: &Polyhedron, out: &mut dyn Write) -> io::Result<()> {
    let mut halfspaces = shape.facets.clone();
    halfspaces.extend(shape.equalities.both_ways().iter());
    let vertices = if shape.is_bounded() && shape.equalities.is_empty() { shape.vertices.len() } else { 0 };
    writeln!(out, "# dimension, half-spaces, vertices\n{} {} {vertices}", shape.dimension(), halfspaces.len())?;
    // There is room for one line of comment only.
    write!(out, "# half-spaces: b + a1 x1 + ... + an xn >= 0")?;
    cap_marks(shape).try_for_each(|mark| write!(out, " {mark}"))?;
    writeln!(out)?;
    halfspaces.iter().try_for_each(|row| writeln!(out, "{}", Joined(row, " ")))?;
    if vertices > 0 {
        writeln!(out, "# vertices")?;
        shape.vertices().try_for_each(|vertex| writeln!(out, "{}", Joined(vertex, " ")))?;
        writeln!(out, "# the facets of each vertex, counted from 0")?;
        for facets in shape.incidence() {
            writeln!(out, "{}", facets.iter().map(u32::to_string).collect::<Vec<_>>().join(" "))?;
        }
    }
    Ok(())
}
