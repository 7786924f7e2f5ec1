//! Extruded and turned solids. truck sweeps them; its splines are then read back as the planes, cylinders and
//! cones that they stand for. An outline that crosses itself, or has no area, is the caller's mistake and may panic.

use std::f64::consts::TAU;

use glam::DVec2;
use truck_modeling::{self as truck, BoundedCurve, ParametricCurve, builder};

use super::profile::{Corner, Profile};
use super::solid::{Curve, Edge, EdgeUse, Face, Solid, Surface};
use crate::geometry::thresholds::SAME_POINT;
use crate::geometry::{Point, Vector, vector_area};

/// The direction of an extrusion. A profile's two coordinates are the other axes, in alphabetical order.
#[derive(Clone, Copy, Debug)]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Axis {
    fn point(self, flat: DVec2, along: f64) -> Point {
        match self {
            Self::X => Point::new(along, flat.x, flat.y),
            Self::Y => Point::new(flat.x, along, flat.y),
            Self::Z => flat.extend(along),
        }
    }
}

impl Profile {
    /// The prism between two coordinates along `axis`.
    pub fn extrude(&self, axis: Axis, from: f64, to: f64) -> Solid {
        let travel = axis.point(DVec2::ZERO, to - from);
        let wire = |(index, corners): (usize, &Vec<Corner>)| {
            let lift = |flat: DVec2| axis.point(flat, from);
            let turns = corners.iter().flat_map(|corner| [Some(corner.point), corner.via]).flatten();
            let anticlockwise = vector_area(&turns.map(lift).collect::<Vec<_>>()).dot(travel) > 0.0;
            let wire = wire_through(corners, lift);
            if anticlockwise == (index == 0) { wire } else { wire.inverse() }
        };
        let base = flat_face(self.loops.iter().enumerate().map(wire).collect());
        read_back(&builder::tsweep(&base, travel.to_array().into()))
    }
}

impl Solid {
    /// A box between two opposite corners.
    pub fn block(low: [f64; 3], high: [f64; 3]) -> Self {
        Profile::rectangle([low[0], low[1]], [high[0], high[1]]).extrude(Axis::Z, low[2], high[2])
    }

    pub fn cylinder(from: [f64; 3], to: [f64; 3], diameter: f64) -> Self {
        Self::tube(from, to, diameter, 0.0)
    }

    pub fn tube(from: [f64; 3], to: [f64; 3], outer: f64, inner: f64) -> Self {
        let (axis, length) = (Point::from(to) - Point::from(from)).normalize_and_length();
        Self::turn(from, axis, &[[0.0, inner], [0.0, outer], [length, outer], [length, inner]])
    }

    /// A stepped shaft from `origin` along the unit vector `axis`. Each step is `[diameter, length]`.
    pub fn shaft(origin: [f64; 3], axis: Vector, steps: &[[f64; 2]]) -> Self {
        let (mut section, mut along) = (vec![[0.0, 0.0]], 0.0);
        for &[diameter, length] in steps {
            section.extend([[along, diameter], [along + length, diameter]]);
            along += length;
        }
        section.push([along, 0.0]);
        section.dedup();
        Self::turn(origin, axis, &section)
    }

    /// Turns a closed section about the unit vector `axis`. Its corners are `[distance from origin, diameter]`.
    /// A sloping side gives a cone; only a square one may reach the axis.
    pub fn turn(origin: [f64; 3], axis: Vector, section: &[[f64; 2]]) -> Self {
        let mut section = section.to_vec();
        let flat: Vec<Point> = section.iter().map(|&[along, diameter]| Point::new(along, diameter, 0.0)).collect();
        if vector_area(&flat).z > 0.0 {
            section.reverse();
        }
        let circle = |&[along, diameter]: &[f64; 2]| {
            let start = Point::from(origin) + along * axis + diameter / 2.0 * square_to(axis);
            let turn = truck::Rad(TAU);
            (diameter > 0.0).then(|| builder::rsweep(&vertex(start), origin.into(), axis.to_array().into(), turn))
        };
        let circles: Vec<Option<truck::Wire>> = section.iter().map(circle).collect();
        let mut shell = truck::Shell::new();
        for (this, next) in (0..section.len()).map(|this| (this, (this + 1) % section.len())) {
            match (&circles[this], &circles[next]) {
                (None, None) => {}
                (Some(from), Some(to)) if section[this][0] != section[next][0] => {
                    shell.extend(builder::try_wire_homotopy(from, to).expect("all circles are split alike"));
                }
                (from, to) => {
                    shell.push(flat_face(from.iter().cloned().chain(to.iter().map(|to| to.inverse())).collect()))
                }
            }
        }
        read_back(&truck::Solid::new(vec![shell]))
    }
}

/// A unit vector square to the unit vector `axis`: a coordinate axis where one will do.
pub(super) fn square_to(axis: Vector) -> Vector {
    if axis.x.abs() < 0.9 { Vector::X } else { Vector::Y }.reject_from_normalized(axis).normalize()
}

fn vertex(point: Point) -> truck::Vertex {
    builder::vertex(point.to_array().into())
}

fn wire_through(corners: &[Corner], lift: impl Fn(DVec2) -> Point) -> truck::Wire {
    let vertices: Vec<_> = corners.iter().map(|corner| vertex(lift(corner.point))).collect();
    let side = |(index, corner): (usize, &Corner)| {
        let (from, to) = (&vertices[index], &vertices[(index + 1) % vertices.len()]);
        match corner.via {
            Some(via) => builder::circle_arc(from, to, lift(via).to_array().into()),
            None => builder::line(from, to),
        }
    };
    corners.iter().enumerate().map(side).collect()
}

fn flat_face(wires: Vec<truck::Wire>) -> truck::Face {
    builder::try_attach_plane(&wires).expect("a profile is closed and flat")
}

fn read_back(swept: &truck::Solid) -> Solid {
    let shell = swept.boundaries()[0].compress();
    let point = |point: truck::Point3| Point::new(point.x, point.y, point.z);
    let mut solid = Solid { vertices: shell.vertices.into_iter().map(point).collect(), ..Solid::default() };
    for edge in shell.edges {
        let (first, last) = edge.curve.range_tuple();
        let along = [first, first.midpoint(last), last].map(|at| point(edge.curve.subs(at)));
        solid.edges.push(Edge { ends: edge.vertices.into(), curve: curve_through(along) });
    }
    for face in shell.faces {
        let mut loops: Vec<Vec<EdgeUse>> = Vec::new();
        for edges in &face.boundaries {
            loops.push(edges.iter().map(|used| EdgeUse { edge: used.index, forward: used.orientation }).collect());
        }
        let mut read = Face::new(round_under(&solid, &loops).unwrap_or_else(|| plane_under(&solid, &loops)), loops);
        if !face.orientation {
            read.reverse();
        }
        solid.faces.push(read);
    }
    solid
}

fn curve_through([first, middle, last]: [Point; 3]) -> Curve {
    let (a, b) = (middle - first, last - first);
    let normal = a.cross(b);
    if normal.length() <= SAME_POINT * b.length() {
        return Curve::Line;
    }
    let centre = (a.length_squared() * b - b.length_squared() * a).cross(normal) / (2.0 * normal.length_squared());
    Curve::Circle { centre: first + centre, normal: normal.normalize() }
}

fn plane_under(solid: &Solid, loops: &[Vec<EdgeUse>]) -> Surface {
    let area: Vector = loops.iter().map(|edges| vector_area(&solid.trace(edges))).sum();
    Surface::Plane { point: solid.vertices[solid.start(loops[0][0])], normal: area.normalize() }
}

/// The cylinder or cone between two arcs, unless the face is flat.
fn round_under(solid: &Solid, loops: &[Vec<EdgeUse>]) -> Option<Surface> {
    let mut arcs = loops[0].iter().filter_map(|used| Some((solid.arc(&solid.edges[used.edge])?, used.forward)));
    let ((first, forward), (second, _)) = (arcs.next()?, arcs.next()?);
    let normal = first.start.cross(first.quarter);
    let length = (second.centre - first.centre).dot(normal);
    let growth = second.radius - first.radius;
    (length.abs() > SAME_POINT).then(|| Surface::Round {
        origin: first.centre,
        axis: normal * length.signum(),
        radius: first.radius,
        taper: if growth.abs() < SAME_POINT { 0.0 } else { growth / length.abs() },
        hole: forward != (length > 0.0),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounds(solid: &Solid) -> Vec<(f64, bool)> {
        let round = |face: &Face| match face.surface {
            Surface::Round { radius, hole, .. } => Some(((2e6 * radius).round() / 1e6, hole)),
            Surface::Plane { .. } => None,
        };
        solid.faces.iter().filter_map(round).collect()
    }

    fn planes_face_away_from(solid: &Solid, inside: Point) -> bool {
        solid.faces.iter().all(|face| match face.surface {
            Surface::Plane { point, normal } => (point - inside).dot(normal) > 0.0,
            Surface::Round { .. } => true,
        })
    }

    #[test]
    fn an_extrusion_faces_outwards_along_every_axis_and_either_way() {
        let washer = Profile::circle([0.0, 0.0], 20.0).holes([[0.0, 0.0]], 8.0);
        for (axis, from) in [(Axis::X, -2.0), (Axis::Y, -2.0), (Axis::Z, -2.0), (Axis::Z, 2.0)] {
            let solid = washer.extrude(axis, from, -from);
            assert_eq!(rounds(&solid), [(20.0, false), (20.0, false), (8.0, true), (8.0, true)]);
            assert!(planes_face_away_from(&solid, Point::ZERO));
        }
    }

    #[test]
    fn a_tube_has_whole_end_faces_and_a_hole() {
        let solid = Solid::tube([1.0, 2.0, 3.0], [4.0, 6.0, 3.0], 20.0, 8.0);
        assert_eq!(solid.faces.len(), 8);
        assert_eq!(rounds(&solid), [[(20.0, false); 3], [(8.0, true); 3]].concat());
        assert!(planes_face_away_from(&solid, Point::new(2.5, 4.0, 3.0)));
    }
}
