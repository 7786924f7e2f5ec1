//! Writes one solid as a `MANIFOLD_SOLID_BREP`.

use super::entities::{Entities, Id, List, Real, Text};
use super::solid::{Curve, Edge, Face, Solid, Surface};
use super::sweep::square_to;
use crate::geometry::{Vector, vector_area};

/// The numbers of the body, and of its faces in their order.
pub(super) fn write_solid(out: &mut Entities, name: &str, solid: &Solid) -> (Id, Vec<Id>) {
    let points: Vec<Id> = solid.vertices.iter().map(|&point| out.point(point)).collect();
    let vertices: Vec<Id> = points.iter().map(|point| out.add(format_args!("VERTEX_POINT('',{point})"))).collect();
    let mut edges = Vec::new();
    for edge in &solid.edges {
        let curve = write_curve(out, solid, edge, points[edge.ends[0]]);
        let [from, to] = edge.ends.map(|end| vertices[end]);
        edges.push(out.add(format_args!("EDGE_CURVE('',{from},{to},{curve},.T.)")));
    }
    let faces: Vec<Id> = solid.faces.iter().map(|face| write_face(out, solid, face, &edges)).collect();
    let shell = out.add(format_args!("CLOSED_SHELL('',{})", List(&faces)));
    (out.add(format_args!("MANIFOLD_SOLID_BREP({},{shell})", Text(name))), faces)
}

fn write_curve(out: &mut Entities, solid: &Solid, edge: &Edge, start: Id) -> Id {
    let [from, to] = edge.ends.map(|end| solid.vertices[end]);
    match edge.curve {
        Curve::Line => write_line(out, start, to - from),
        Curve::Circle { centre, normal } => {
            let frame = out.frame(centre, normal, (from - centre).normalize());
            out.add(format_args!("CIRCLE('',{frame},{})", Real(from.distance(centre))))
        }
    }
}

pub(super) fn write_line(out: &mut Entities, start: Id, along: Vector) -> Id {
    let direction = out.direction(along.normalize_or(Vector::X));
    let vector = out.add(format_args!("VECTOR('',{direction},1.)"));
    out.add(format_args!("LINE('',{start},{vector})"))
}

fn write_face(out: &mut Entities, solid: &Solid, face: &Face, edges: &[Id]) -> Id {
    let mut bounds = Vec::new();
    for uses in &face.loops {
        let mut oriented = Vec::new();
        for used in uses {
            oriented.push(out.add(format_args!(
                "ORIENTED_EDGE('',*,*,{},{})",
                edges[used.edge],
                logical(used.forward)
            )));
        }
        let edge_loop = out.add(format_args!("EDGE_LOOP('',{})", List(&oriented)));
        let outer = face.loops.len() == 1
            || matches!(face.surface, Surface::Plane { normal, .. } if vector_area(&solid.trace(uses)).dot(normal) > 0.0);
        bounds.push(out.add(format_args!("FACE_{}BOUND('',{edge_loop},.T.)", if outer { "OUTER_" } else { "" })));
    }
    let surface = write_surface(out, face.surface);
    let outward = logical(!matches!(face.surface, Surface::Round { hole: true, .. }));
    out.add(format_args!("ADVANCED_FACE({},{},{surface},{outward})", Text(&face.name), List(&bounds)))
}

pub(super) fn write_surface(out: &mut Entities, surface: Surface) -> Id {
    match surface {
        Surface::Plane { point, normal } => {
            let frame = out.frame(point, normal, square_to(normal));
            out.add(format_args!("PLANE('',{frame})"))
        }
        Surface::Round { origin, axis, radius, taper: 0.0, .. } => {
            let frame = out.frame(origin, axis, square_to(axis));
            out.add(format_args!("CYLINDRICAL_SURFACE('',{frame},{})", Real(radius)))
        }
        Surface::Round { origin, axis, radius, taper, .. } => {
            let frame = out.frame(origin, axis * taper.signum(), square_to(axis));
            out.add(format_args!("CONICAL_SURFACE('',{frame},{},{})", Real(radius), Real(taper.abs().atan())))
        }
    }
}

pub(super) fn logical(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}
