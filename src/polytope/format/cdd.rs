//! The `.ine` and `.ext` files of cddlib and lrs.

use std::io::{self, Write};

use super::words::{Joined, Line, cap_marks, lines, with_caps};
use crate::polytope::Polyhedron;
use crate::polytope::error::{Error, Result};
use crate::polytope::polyhedron::homogeneous;
use crate::polytope::rows::{Rows, axis, scaled};

/// The file's own heading says which description it holds; `generators` is for a file without one.
pub fn read(text: &str, generators: bool) -> Result<Polyhedron> {
    let (comments, lines) = lines(text);
    let keyword = |line: &Line| line.text.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
    let missing = |word: &str| Error::Syntax {
        line: lines.last().map_or(1, |line| line.number),
        problem: format!("no `{word}`; the rows of a cddlib file stand between `begin` and `end`"),
    };
    let begin = lines.iter().position(|line| keyword(line) == "begin").ok_or_else(|| missing("begin"))?;
    let end = begin + lines[begin..].iter().position(|line| keyword(line) == "end").ok_or_else(|| missing("end"))?;
    let (width, rows) = matrix(lines[begin], &lines[begin + 1..end])?;

    let options = || lines[..begin].iter().chain(&lines[end..]);
    let says = |word: &str| options().any(|line| keyword(line) == word);
    let mut two_way = vec![false; rows.len()];
    for line in options().filter(|line| ["linearity", "equality", "partial_enum"].contains(&keyword(line).as_str())) {
        mark_linearity(line, &mut two_way)?;
    }
    let of_kind = |wanted: bool| rows.iter().zip(&two_way).filter(move |row| *row.1 == wanted).map(|row| row.0.clone());
    let (mut one_way, two_way): (Vec<Vec<f64>>, Vec<Vec<f64>>) = (of_kind(false).collect(), of_kind(true).collect());
    let shape = if says("v-representation") || says("hull") || (generators && !says("h-representation")) {
        if one_way.iter().any(|row| row[0] < 0.0) || two_way.iter().any(|row| row[0] != 0.0) {
            return Err(lines[begin].error("a row of generators starts with 1 for a vertex, and 0 for a ray or line"));
        }
        from_generators(width - 1, &one_way, &two_way)?
    } else {
        one_way.extend((1..width).filter(|_| says("nonnegative")).map(|index| axis(width, index)));
        Polyhedron::from_halfspaces(width - 1, &one_way, &two_way)?
    };
    with_caps(shape, &comments)
}

/// Rows may run over several lines.
fn matrix(begin: Line, body: &[Line]) -> Result<(usize, Vec<Vec<f64>>)> {
    let cure = "after `begin` come the numbers of rows and of columns, as in `16 7 real`";
    let (size, body) = body.split_first().ok_or_else(|| begin.error(cure))?;
    let words: Vec<&str> = size.text.split_whitespace().collect();
    let ([count, width] | [count, width, _]) = words[..] else { return Err(size.error(cure)) };
    let width = 1 + size.dimension(size.count(width)?.checked_sub(1).ok_or_else(|| size.error(cure))?)?;
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    for line in body {
        row.extend(line.numbers()?);
        if row.len() >= width && row.len() % width != 0 {
            return Err(line.error(format!("this line, or the one before it, does not hold a row of {width} numbers")));
        }
        if row.len() >= width {
            rows.extend(std::mem::take(&mut row).chunks(width).map(<[f64]>::to_vec));
        }
    }
    // lrs writes stars, since it does not know the count beforehand.
    let stated = if count.starts_with('*') { rows.len() } else { size.count(count)? };
    if rows.len() != stated || !row.is_empty() {
        let found = rows.len() * width + row.len();
        return Err(size.error(format!("{stated} rows of {width} numbers are announced, but {found} numbers follow")));
    }
    Ok((width, rows))
}

fn mark_linearity(line: &Line, two_way: &mut [bool]) -> Result<()> {
    let numbers = line.text.split_whitespace().skip(1).map(|word| line.count(word)).collect::<Result<Vec<usize>>>()?;
    let cure = format!("`linearity` takes a count, and then that many row numbers from 1 to {}", two_way.len());
    match numbers.split_first() {
        Some((&count, rows)) if count == rows.len() && rows.iter().all(|row| (1..=two_way.len()).contains(row)) => {
            rows.iter().for_each(|row| two_way[row - 1] = true);
            Ok(())
        }
        _ => Err(line.error(cure)),
    }
}

fn from_generators(dimension: usize, one_way: &[Vec<f64>], lines: &[Vec<f64>]) -> Result<Polyhedron> {
    let points = one_way.iter().filter(|row| row[0] > 0.0).map(|row| scaled(&row[1..], 1.0 / row[0]));
    let mut points: Vec<Vec<f64>> = points.collect();
    let directions = |rows: &[Vec<f64>]| rows.iter().filter(|row| row[0] == 0.0).map(|row| row[1..].to_vec()).collect();
    let (rays, lines): (Vec<_>, Vec<_>) = (directions(one_way), directions(lines));
    // cddlib leaves out the apex of a cone.
    if points.is_empty() && rays.len() + lines.len() > 0 {
        points.push(vec![0.0; dimension]);
    }
    Polyhedron::from_generators(dimension, &points, &rays, &lines)
}

pub fn write_halfspaces(shape: &Polyhedron, out: &mut dyn Write) -> io::Result<()> {
    write(shape, "H-representation", &shape.facets, &shape.equalities, out)
}

pub fn write_generators(shape: &Polyhedron, out: &mut dyn Write) -> io::Result<()> {
    let lines = homogeneous(&Rows::new(shape.dimension()), &shape.lines);
    write(shape, "V-representation", &shape.generators(), &lines, out)
}

fn write(shape: &Polyhedron, heading: &str, one_way: &Rows, two_way: &Rows, out: &mut dyn Write) -> io::Result<()> {
    cap_marks(shape).try_for_each(|mark| writeln!(out, "* {mark}"))?;
    writeln!(out, "{heading}")?;
    let count = one_way.len() + two_way.len();
    if !two_way.is_empty() {
        let numbers: Vec<String> = (one_way.len() + 1..=count).map(|row| row.to_string()).collect();
        writeln!(out, "linearity {} {}", two_way.len(), numbers.join(" "))?;
    }
    writeln!(out, "begin\n{count} {} real", one_way.width())?;
    one_way.iter().chain(two_way.iter()).try_for_each(|row| writeln!(out, "{}", Joined(row, " ")))?;
    writeln!(out, "end")
}
