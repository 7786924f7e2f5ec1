//! Reads the faces of a part's bodies. One that cannot be read is kept, as damaged.

use rustc_hash::FxHashSet;

use super::edges::{EdgeReader, reversed};
use super::surfaces::{Written, read_surface};
use super::{GAP, Styles};
use crate::geometry::{Bounds, Point, Vector};
use crate::step::freeform::Analytic;
use crate::step::limits::LONGEST_CHAIN;
use crate::step::space::Space;
use crate::step::structure::Body;
use crate::step::{Carrier, Colour, EdgePath, Entities, Entity, Face, Fault, Id};

const FACES: [&str; 3] = ["ADVANCED_FACE", "FACE_SURFACE", "FACE"];
const SHELLS: [&str; 3] = ["CLOSED_SHELL", "OPEN_SHELL", "CONNECTED_FACE_SET"];
/// These turn a shell or a face, which is their third attribute, by their fourth.
pub const ORIENTED: [&str; 3] = ["ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL", "ORIENTED_FACE"];
/// Points to a full turn at which arcs are checked against their face's surface.
const PROBES_PER_TURN: usize = 8;
/// Lines and arcs may leave their face's surface by this share of its size,
const EXACT_STRAY: f64 = 2e-4;
/// and splines, which only approximate where two surfaces meet, by this.
const SPLINE_STRAY: f64 = 1e-2;

pub fn read_faces(file: &Entities, styles: &Styles, bodies: &[Body]) -> Vec<Face> {
    let mut faces = Vec::new();
    for (number, body) in bodies.iter().enumerate() {
        let (space, seen) = (body.space, FxHashSet::default());
        let mut reader = BodyReader { styles, space, body: number, edges: EdgeReader::new(space), seen };
        let colour = body.holders.iter().find_map(|&holder| styles.colour(file, holder));
        for &shell in &body.shells {
            if let Err(fault) = file.get(shell).and_then(|shell| reader.add_shell(shell, colour, &mut faces)) {
                faces.push(reader.damaged(shell, None, &fault));
            }
        }
    }
    faces
}

struct BodyReader<'a> {
    styles: &'a Styles,
    space: Space,
    body: usize,
    edges: EdgeReader,
    /// The shells and faces that have been read.
    seen: FxHashSet<Id>,
}

impl BodyReader<'_> {
    fn add_shell(&mut self, written: Entity, colour: Option<Colour>, faces: &mut Vec<Face>) -> Result<(), Fault> {
        let (shell, outward) = unwrap(written.clone())?;
        let colour = [written.id, shell.id].iter().find_map(|&id| self.styles.colour(shell.file, id)).or(colour);
        let members =
            if shell.which(&FACES).is_some() { vec![shell.id] } else { shell.clone().expect(&SHELLS)?.ids(1)? };
        for id in members {
            if self.seen.insert(id) {
                let face = shell.follow(id).and_then(unwrap).and_then(|(face, same)| self.face(face, same == outward));
                let face = face.unwrap_or_else(|fault| self.damaged(id, shell.follow(id).ok(), &fault));
                faces.push(Face { colour: self.styles.colour(shell.file, face.id).or(colour), ..face });
            }
        }
        Ok(())
    }

    fn blank(&self, id: Id, entity: Option<&Entity>, carrier: Carrier) -> Face {
        let name = entity.map(|entity| entity.name(0)).unwrap_or_default();
        Face { id, body: self.body, name, colour: None, carrier, loops: Vec::new(), bounds: Bounds::EMPTY }
    }

    /// It keeps the box round those of its edges that can be read, so that a tag can still find it.
    fn damaged(&mut self, id: Id, entity: Option<Entity>, fault: &Fault) -> Face {
        let mut face = self.blank(id, entity.as_ref(), Carrier::Damaged(fault.to_string()));
        for bound in entity.iter().flat_map(|face| face.value(1).ids().into_iter().flat_map(|id| face.follow(id))) {
            face.bounds = face.bounds.union(self.edges.readable_bounds(&bound));
        }
        face
    }

    fn face(&mut self, entity: Entity, outward: bool) -> Result<Face, Fault> {
        let entity = entity.expect(&FACES)?;
        let mut loops = entity.entities(1)?.iter().map(|b| self.edges.read_loop(b)).collect::<Result<Vec<_>, _>>()?;
        if !outward {
            loops = loops.into_iter().map(reversed).collect();
        }
        let rim: Vec<Point> = loops.iter().flatten().flat_map(|edge| edge.path.points(PROBES_PER_TURN)).collect();
        let area: Vector = loops.iter().flatten().map(|edge| edge.path.swept_area(rim[0])).sum();
        let written = match entity.optional(2)? {
            Some(surface) => {
                let surface = read_surface(surface, &self.space, &rim, 0)?;
                if entity.flag(3)? == outward { surface } else { surface.reversed() }
            }
            None if entity.which(&FACES) == Some("FACE") => {
                Written::Analytic(Analytic::TwoSidedPlane { point: Point::ZERO, normal: area.normalize_or(Vector::Z) })
            }
            None => return Err(entity.fault("has no surface")),
        };
        let mut face = Face { loops, ..self.blank(entity.id, Some(&entity), carrier(written, &rim, area)) };
        face.bounds = face.find_bounds();
        check(&face, &rim).map_err(|problem| entity.fault(problem))?;
        Ok(face)
    }
}

/// The shell or face inside any that only turn it, and whether it keeps its side.
fn unwrap(mut entity: Entity) -> Result<(Entity, bool), Fault> {
    let mut same = true;
    for _ in 0..LONGEST_CHAIN {
        if entity.which(&ORIENTED).is_none() {
            return Ok((entity, same));
        }
        same ^= !entity.flag(3)?;
        entity = entity.entity(2)?;
    }
    Err(entity.fault("is defined by itself: the references form a cycle"))
}

/// `area` is that which the loops enclose, along the normal that they run about.
fn carrier(written: Written, rim: &[Point], area: Vector) -> Carrier {
    match written {
        Written::Curved(curved) => Carrier::Other(curved),
        Written::Analytic(Analytic::Plane { point, normal }) => Carrier::Plane { point, normal },
        Written::Analytic(Analytic::TwoSidedPlane { point, normal }) => {
            Carrier::Plane { point: rim.first().copied().unwrap_or(point), normal: normal * normal.dot(area).signum() }
        }
        Written::Analytic(Analytic::Cylinder { origin, axis, radius, inward }) => {
            Carrier::Cylinder { origin, axis, radius, hole: inward }
        }
    }
}

/// A plane or a cylinder is measured from both its surface and its edges, so the two have to agree.
fn check(face: &Face, rim: &[Point]) -> Result<(), String> {
    if matches!(face.carrier, Carrier::Other(_)) {
        return Ok(());
    }
    if rim.is_empty() {
        return Err("has no edges".into());
    }
    let off = rim.iter().filter_map(|&point| Some(face.carrier.project(point)?.0.distance(point))).fold(0.0, f64::max);
    let has_spline = face.loops.iter().flatten().any(|edge| matches!(edge.path, EdgePath::Polyline(_)));
    if off > GAP.max(face.bounds.diagonal() * if has_spline { SPLINE_STRAY } else { EXACT_STRAY }) {
        return Err(format!("has edges that lie {off:.3} mm off its surface"));
    }
    Ok(())
}
