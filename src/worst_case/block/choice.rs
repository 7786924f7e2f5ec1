//! The conditions that are not convex, and how to split them into options that are.

use std::f64::consts::FRAC_PI_2;

use crate::geometry::{Arc, Point};
use crate::lp::{Affine, orthonormal_span};
use crate::worst_case::system::{Label, Sheet};

/// Corners whose responses, against the largest, differ by less than this from dependent ones take no new freedom.
const INDEPENDENT: f64 = 1e-6;
/// An arc is not split below this angle.
const FINEST_ARC: f64 = 1e-5;

#[derive(Clone, Debug)]
pub enum Choice {
    /// One of these gaps is zero at its lowest point.
    Touch(Vec<Sheet>),
    /// So many gaps, with independent responses, are zero.
    Rest { corners: Vec<(Affine, Vec<f64>)>, freedoms: usize },
    /// One of the two is not negative.
    Either([Affine; 2], Label),
}

/// How far a choice has been narrowed.
#[derive(Clone, Debug, Default)]
pub enum State {
    #[default]
    Open,
    /// It touches on this piece of an arc of that gap.
    OnArc(usize, Arc),
    /// It rests on these corners, and on later ones.
    OnCorners(Vec<usize>),
    Made,
}

/// A narrower state, and the row that goes with it.
pub struct Branch {
    pub row: Affine,
    pub state: State,
}

/// The value of a form at a point, or its growth along a ray.
pub type Reader<'a> = &'a dyn Fn(&Affine) -> f64;

impl Choice {
    pub fn forms(&self) -> Vec<&Affine> {
        match self {
            Self::Touch(sheets) => sheets.iter().flat_map(Sheet::forms).collect(),
            Self::Rest { corners, .. } => corners.iter().map(|corner| &corner.0).collect(),
            Self::Either(rows, _) => rows.iter().collect(),
        }
    }

    pub fn mapped(&self, map: impl Fn(&Affine) -> Affine) -> Self {
        match self {
            Self::Touch(sheets) => Self::Touch(sheets.iter().map(|sheet| sheet.mapped(&map)).collect()),
            Self::Rest { corners, freedoms } => {
                let corners = corners.iter().map(|(gap, response)| (map(gap), response.clone())).collect();
                Self::Rest { corners, freedoms: *freedoms }
            }
            Self::Either(rows, label) => Self::Either(rows.each_ref().map(map), label.clone()),
        }
    }

    /// The mean gap. Only the choice keeps it from growing for ever, so a cap on it makes a bounded relaxation.
    pub fn opening(&self) -> Option<Affine> {
        let gaps: Vec<&Affine> = match self {
            Self::Touch(sheets) => sheets.iter().map(|sheet| &sheet.level).collect(),
            Self::Rest { corners, .. } => corners.iter().map(|corner| &corner.0).collect(),
            Self::Either(..) => return None,
        };
        Some(gaps.iter().fold(Affine::default(), |sum, gap| sum.plus(1.0 / gaps.len() as f64, gap)))
    }

    /// The variable that opens all of a single touching gap alike.
    pub fn lift(&self) -> Option<usize> {
        let Self::Touch(sheets) = self else { return None };
        sheets[0].level.terms.first().filter(|_| sheets.len() == 1).map(|term| term.0)
    }

    /// By how much it is missed.
    pub fn violation(&self, read: Reader) -> f64 {
        match self {
            Self::Touch(sheets) => lowest(sheets, read).2,
            Self::Rest { corners, freedoms } => lowest_corners(corners, *freedoms, &[], read)
                .iter()
                .map(|&corner| read(&corners[corner].0))
                .fold(0.0, f64::max),
            Self::Either([first, second], _) => -read(first).max(read(second)),
        }
    }

    /// The gaps that would close first.
    pub fn lowest_gaps(&self, state: &State, read: Reader) -> Vec<Affine> {
        let count = match self {
            Self::Touch(_) => 1,
            Self::Rest { freedoms, .. } => *freedoms,
            Self::Either(..) => 0,
        };
        self.nearest(state, read).into_iter().take(count).map(|row| -row).collect()
    }

    /// Rows that make it hold exactly, in the way nearest to the point.
    pub fn nearest(&self, state: &State, read: Reader) -> Vec<Affine> {
        match self {
            Self::Touch(sheets) => {
                let (sheet, point, _) = lowest(sheets, read);
                let mut rows = vec![-sheet.at(point)];
                // Where an arc touches, the gap is level along it.
                let on_arc = |arc: &&Arc| (arc.centre.distance(point) - arc.radius).abs() < 1e-9 * arc.radius;
                let at_corner = sheet.element.corners.contains(&point);
                if let Some(arc) = sheet.element.arcs.iter().find(on_arc).filter(|_| !at_corner) {
                    let along = sheet.rise((point - arc.centre).cross(sheet.element.normal));
                    rows.extend([along.clone(), -along]);
                }
                rows
            }
            Self::Rest { corners, freedoms } => {
                let chosen = if let State::OnCorners(chosen) = state { &chosen[..] } else { &[] };
                lowest_corners(corners, *freedoms, chosen, read)
                    .iter()
                    .map(|&corner| -corners[corner].0.clone())
                    .collect()
            }
            Self::Either([first, second], _) => vec![if read(first) >= read(second) { first } else { second }.clone()],
        }
    }

    /// Narrower states that cover this one, the nearest to the point first. None if it cannot be narrowed.
    pub fn branches(&self, state: &State, read: Reader) -> Option<Vec<Branch>> {
        let made = |row: Affine| Branch { row, state: State::Made };
        let mut branches: Vec<Branch> = match (self, state) {
            (Self::Touch(sheets), State::Open) => {
                let of_sheet = |(index, sheet): (usize, &Sheet)| {
                    let corners = sheet.element.corners.iter().map(|&corner| made(-sheet.at(corner)));
                    let quarters =
                        |arc: &Arc| pieces(index, sheet, arc, (arc.sweep / FRAC_PI_2 - 1e-9).ceil() as usize);
                    corners.chain(sheet.element.arcs.iter().flat_map(quarters)).collect::<Vec<_>>()
                };
                sheets.iter().enumerate().flat_map(of_sheet).collect()
            }
            (Self::Touch(sheets), State::OnArc(index, arc)) if arc.sweep > FINEST_ARC => {
                pieces(*index, &sheets[*index], arc, 2)
            }
            (Self::Rest { corners, freedoms }, State::Open) => next_corners(corners, *freedoms, &[]),
            (Self::Rest { corners, freedoms }, State::OnCorners(chosen)) => next_corners(corners, *freedoms, chosen),
            (Self::Either(rows, _), State::Open) => rows.iter().cloned().map(made).collect(),
            _ => return None,
        };
        branches.sort_by(|a, b| read(&b.row).total_cmp(&read(&a.row)));
        Some(branches)
    }
}

fn lowest<'a>(sheets: &'a [Sheet], read: Reader) -> (&'a Sheet, Point, f64) {
    let low = |sheet: &'a Sheet| {
        let point = sheet.element.farthest(-sheet.gradient(read));
        (sheet, point, read(&sheet.at(point)))
    };
    sheets[1..].iter().map(low).fold(low(&sheets[0]), |best, next| if next.2 < best.2 { next } else { best })
}

/// If the gap touches on a piece of an arc, it is not positive where that piece's end tangents meet.
fn pieces(index: usize, sheet: &Sheet, arc: &Arc, count: usize) -> Vec<Branch> {
    let sweep = arc.sweep / count.max(1) as f64;
    let piece = |step: usize| {
        let (sin, cos) = (sweep * step as f64).sin_cos();
        let piece = Arc {
            start: arc.start * cos + arc.quarter * sin,
            quarter: arc.quarter * cos - arc.start * sin,
            sweep,
            ..*arc
        };
        let apex = Arc { radius: arc.radius / (sweep / 2.0).cos(), ..piece }.point(sweep / 2.0);
        Branch { row: -sheet.at(apex), state: State::OnArc(index, piece) }
    };
    (0..count.max(1)).map(piece).collect()
}

fn independent(corners: &[(Affine, Vec<f64>)], chosen: &[usize]) -> bool {
    let responses: Vec<Vec<f64>> = chosen.iter().map(|&corner| corners[corner].1.clone()).collect();
    let largest = responses.iter().flatten().fold(0.0_f64, |largest, value| largest.max(value.abs()));
    orthonormal_span(responses, INDEPENDENT * largest).len() == chosen.len()
}

/// Completes `chosen` with the lowest corners that take the other freedoms.
fn lowest_corners(corners: &[(Affine, Vec<f64>)], freedoms: usize, chosen: &[usize], read: Reader) -> Vec<usize> {
    let mut order: Vec<(f64, usize)> = corners.iter().map(|corner| read(&corner.0)).zip(0..).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut chosen = chosen.to_vec();
    for (_, corner) in order {
        if chosen.len() == freedoms {
            break;
        }
        chosen.push(corner);
        if !independent(corners, &chosen) {
            chosen.pop();
        }
    }
    chosen
}

fn next_corners(corners: &[(Affine, Vec<f64>)], freedoms: usize, chosen: &[usize]) -> Vec<Branch> {
    let room = (corners.len() + chosen.len() + 1).saturating_sub(freedoms);
    let branch = |corner: usize| {
        let chosen = [chosen, &[corner]].concat();
        let row = -corners[corner].0.clone();
        independent(corners, &chosen).then_some(Branch {
            row,
            state: if chosen.len() == freedoms { State::Made } else { State::OnCorners(chosen) },
        })
    };
    (chosen.last().map_or(0, |last| last + 1)..room).filter_map(branch).collect()
}
