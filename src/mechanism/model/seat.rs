//! Which freedoms a seated joint or a datum takes.

use super::{Body, JointId, SizeTerm};
use crate::geometry::{Point, Region, Wrench};

/// One step of seating: a joint, parallel supports that are seated together, or a datum.
#[derive(Clone, Debug, Default)]
pub struct Seat {
    /// None for a datum.
    pub joints: Vec<JointId>,
    /// Each takes one freedom.
    pub holds: Vec<Hold>,
    /// The freedoms that are taken by touching, after the holds.
    pub rest: Option<Rest>,
    pub extent: SeatExtent,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SeatExtent {
    /// It takes all of its own freedoms: the surfaces coincide.
    #[default]
    Whole,
    Partial,
    /// Earlier seats left it nothing to take, so the parts must absorb the mismatch.
    Idle,
    /// It cannot be seated without ruling parts out. A figure that depends on it is undecided.
    Impossible,
}

/// The work of the locks, plus the size terms, is zero. Most holds have one lock; a fitted datum has several.
#[derive(Clone, Debug)]
pub struct Hold {
    pub locks: Vec<Lock>,
    pub sizes: Vec<SizeTerm>,
}

/// Measures the displacement of `to` less that of `from`.
#[derive(Clone, Copy, Debug)]
pub struct Lock {
    pub from: Body,
    pub to: Body,
    pub wrench: Wrench,
}

/// No penetration on any support, and touching at as many independent points as there are freedoms.
#[derive(Clone, Debug)]
pub struct Rest {
    pub supports: Vec<Support>,
    pub freedoms: usize,
    /// Where it may touch when there are several freedoms. With one, it touches at the highest point of any support.
    pub corners: Vec<Corner>,
}

/// The gap is the displacement of `to` less that of `from` along `element.normal`, plus the size terms.
#[derive(Clone, Debug)]
pub struct Support {
    pub from: Body,
    pub to: Body,
    pub element: Region,
    pub sizes: Vec<SizeTerm>,
}

#[derive(Clone, Debug)]
pub struct Corner {
    pub support: usize,
    pub point: Point,
    /// How its gap changes with each of the freedoms. Corners take them all when their responses are independent.
    pub response: Vec<f64>,
}
