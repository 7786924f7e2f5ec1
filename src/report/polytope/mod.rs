//! Pictures of polyhedra: SVG in two dimensions, and meshes in three.

pub mod mesh;
pub mod svg;

use glam::DVec2;

/// The order in which the corners of a convex polygon go around it, anticlockwise.
fn around(corners: &[DVec2]) -> Vec<usize> {
    let centre = corners.iter().sum::<DVec2>() / corners.len() as f64;
    let mut order: Vec<usize> = (0..corners.len()).collect();
    order.sort_by(|&a, &b| (corners[a] - centre).to_angle().total_cmp(&(corners[b] - centre).to_angle()));
    order
}
