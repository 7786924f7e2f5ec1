//! Fills flat polygons with constrained Delaunay triangles.

use std::collections::{BTreeSet, VecDeque};

use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::Mesh;
use super::chart::Chart;
use super::flatten::{Layout, Node};

/// A slight shear, so that the corners of a rectangle are not on one circle and all copies of it split alike.
const SHEAR: f64 = 1.618e-4;

type Triangles = ConstrainedDelaunayTriangulation<Node>;

impl HasPosition for Node {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.flat.x + SHEAR * self.flat.y, self.flat.y))
    }
}

pub(super) fn triangulate(chart: &Chart, layout: &Layout) -> Mesh {
    let mut triangles = Triangles::new();
    let mut sides = BTreeSet::new();
    for polygon in &layout.polygons {
        let corners: Vec<FixedVertexHandle> = polygon.iter().filter_map(|&node| triangles.insert(node).ok()).collect();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, to)| from != to) {
            // A seam runs there and back, and bounds nothing.
            if !sides.remove(&(to, from)) {
                sides.insert((from, to));
            }
        }
    }
    for (from, to) in sides {
        // A side that crosses another, as in a damaged face, is left out.
        triangles.try_add_constraint(from, to);
    }
    let inside = inside(&triangles);
    let (mut mesh, mut numbers) = (Mesh::default(), vec![None; triangles.num_vertices()]);
    for face in triangles.inner_faces().filter(|face| inside[face.index()]) {
        let [a, b, c] = face.vertices().map(|vertex| *vertex.data());
        let collapsed = a.point == b.point || b.point == c.point || c.point == a.point;
        if !collapsed && layout.keeps([a.flat, b.flat, c.flat].iter().sum::<DVec2>() / 3.0) {
            let corners = face.vertices().map(|vertex| {
                *numbers[vertex.index()].get_or_insert_with(|| {
                    mesh.points.push(vertex.data().point);
                    mesh.normals.push(chart.normal(vertex.data().flat));
                    mesh.points.len() as u32 - 1
                })
            });
            mesh.triangles.push(corners);
        }
    }
    mesh
}

/// By face: whether an odd number of the polygons' sides lie between it and the outside.
fn inside(triangles: &Triangles) -> Vec<bool> {
    let mut found = vec![None; triangles.num_all_faces()];
    found[triangles.outer_face().index()] = Some(false);
    let mut queue: VecDeque<_> = triangles.convex_hull().map(|edge| (edge.rev(), false)).collect();
    while let Some((edge, behind)) = queue.pop_front() {
        if found[edge.face().index()].is_none() {
            let here = behind != edge.is_constraint_edge();
            found[edge.face().index()] = Some(here);
            queue.extend([(edge.next().rev(), here), (edge.prev().rev(), here)]);
        }
    }
    found.into_iter().map(|here| here == Some(true)).collect()
}
