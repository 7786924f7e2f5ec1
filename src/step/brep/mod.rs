//! The entities of a body, to faces with their surfaces, edges and colours.

mod curves;
mod edges;
mod faces;
mod splines;
mod styles;
mod surfaces;

pub use edges::read_edge;
pub use faces::{ORIENTED, read_faces};
pub use styles::Styles;

/// Edges may miss their vertices and surfaces by this many millimetres,
const GAP: f64 = 0.05;
/// or by this share of their size; further off, the face is damaged.
const GAP_SHARE: f64 = 2e-3;

fn widest_gap(size: f64) -> f64 {
    GAP.max(GAP_SHARE * size)
}
