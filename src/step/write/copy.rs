//! Copies a body from the file that it was read from, with its moved faces, edges and vertices written anew.

use rustc_hash::FxHashMap;

use super::body::{logical, write_line, write_surface};
use super::entities::{Entities, Id, List, Real, Text};
use super::solid::{Colour, Surface};
use crate::geometry::{Placement, Point};
use crate::step::brep::{ORIENTED, read_edge};
use crate::step::limits::DEEPEST_NESTING;
use crate::step::reshape::{Course, Reshaped};
use crate::step::space::Space;
use crate::step::{self, Carrier, Entity, Fault, Part};

/// A body that is already among the entities, in the units and coordinates of its own file.
#[derive(Clone, Debug)]
pub(super) struct Copied {
    pub item: Id,
    pub is_solid: bool,
    /// None where its file names no units.
    pub context: Option<Id>,
    pub painted: Vec<(Id, Colour)>,
    /// Where it lies in its part.
    pub placement: Placement,
}

pub(super) fn copy_body(out: &mut Entities, part: &Part, index: usize, shape: &Reshaped) -> Result<Copied, Fault> {
    let (body, file) = (&part.bodies()[index], &part.file.entities);
    let mut copier = Copier { out, file, shape, space: body.space, copies: FxHashMap::default(), depth: 0 };
    let item = copier.copy(body.holders[0], true)?;
    let context = file.get(body.holders[1])?.value(2).id().map(|context| copier.copy(context, true)).transpose()?;
    let faces = part.faces().filter(|face| face.body == index);
    let painted = faces.filter_map(|face| Some((*copier.copies.get(&face.id)?, face.colour?))).collect();
    Ok(Copied { item, is_solid: body.solid, context, painted, placement: body.space.placement })
}

struct Copier<'a> {
    out: &'a mut Entities,
    file: &'a step::Entities,
    shape: &'a Reshaped<'a>,
    space: Space,
    copies: FxHashMap<step::Id, Id>,
    depth: usize,
}

impl Copier<'_> {
    /// `outward` is false inside a shell that is turned, such as a void's.
    fn copy(&mut self, id: step::Id, outward: bool) -> Result<Id, Fault> {
        if let Some(&copy) = self.copies.get(&id) {
            return Ok(copy);
        }
        let entity = self.file.get(id)?;
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(entity.fault("is defined by itself: the references form a cycle"));
        }
        let copy = match self.rewrite(&entity, outward)? {
            Some(rewritten) => rewritten,
            None => self.repeat(&entity, outward ^ (entity.which(&ORIENTED).is_some() && !entity.flag(3)?))?,
        };
        self.depth -= 1;
        self.copies.insert(id, copy);
        Ok(copy)
    }

    fn repeat(&mut self, entity: &Entity, outward: bool) -> Result<Id, Fault> {
        let mut record = String::new();
        for (text, reference) in self.file.pieces(entity.id).ok_or_else(|| entity.fault("cannot be copied"))? {
            record += &String::from_utf8_lossy(text);
            if let Some(reference) = reference {
                record += &self.copy(reference, outward)?.to_string();
            }
        }
        Ok(self.out.add(record.trim()))
    }

    /// None for what has not moved.
    fn rewrite(&mut self, entity: &Entity, outward: bool) -> Result<Option<Id>, Fault> {
        if let Some(point) = self.shape.vertex(entity.id) {
            let point = self.out.point(self.local(point));
            let is_bare = entity.is("CARTESIAN_POINT");
            return Ok(Some(if is_bare { point } else { self.out.add(format_args!("VERTEX_POINT('',{point})")) }));
        }
        if let Some((change, carrier)) = self.shape.change(entity.id) {
            let bounds = entity.ids(1)?.into_iter().map(|bound| self.copy(bound, outward));
            let bounds: Vec<Id> = bounds.collect::<Result<_, _>>()?;
            let Some(surface) = self.surface(carrier) else { return Ok(None) };
            let sense = logical(outward != matches!(surface, Surface::Round { hole: true, .. }));
            let surface = write_surface(self.out, surface);
            let name = Some(entity.name(0)).filter(|name| !name.is_empty()).unwrap_or_else(|| change.feature.clone());
            let record = format!("ADVANCED_FACE({},{},{surface},{sense})", Text(&name), List(&bounds));
            return Ok(Some(self.out.add(record)));
        }
        let edge = entity.is("EDGE_CURVE").then(|| read_edge(entity.clone(), self.space).ok()).flatten();
        let Some(edge) = edge.filter(|edge| self.shape.moves(edge)) else { return Ok(None) };
        let course = self.shape.course(&edge).ok_or_else(|| entity.fault("cannot be found again"))?;
        let (from, to) = (self.copy(edge.vertices[0], outward)?, self.copy(edge.vertices[1], outward)?);
        let curve = self.curve(&course);
        Ok(Some(self.out.add(format_args!("EDGE_CURVE('',{from},{to},{curve},.T.)"))))
    }

    fn local(&self, point: Point) -> Point {
        self.space.placement.inverse().transform_point3(point) / self.space.units.millimetres
    }

    fn surface(&self, carrier: &Carrier) -> Option<Surface> {
        let turn = |direction| self.space.placement.inverse().transform_vector3(direction);
        match *carrier {
            Carrier::Plane { point, normal } => Some(Surface::Plane { point: self.local(point), normal: turn(normal) }),
            Carrier::Cylinder { origin, axis, radius, hole } => {
                let radius = radius / self.space.units.millimetres;
                Some(Surface::Round { origin: self.local(origin), axis: turn(axis), radius, taper: 0.0, hole })
            }
            Carrier::Other(_) | Carrier::Damaged(_) => None,
        }
    }

    fn curve(&mut self, course: &Course) -> Id {
        match course {
            Course::Line(ends) => {
                let [from, to] = ends.map(|end| self.local(end));
                let start = self.out.point(from);
                write_line(self.out, start, to - from)
            }
            Course::Ellipse { frame, radii } => {
                let turned = self.space.placement.inverse() * *frame;
                let frame = self.out.frame(self.local(frame.translation), turned.z_axis, turned.x_axis);
                let [long, short] = radii.map(|radius| Real(radius / self.space.units.millimetres));
                if radii[0] == radii[1] {
                    self.out.add(format_args!("CIRCLE('',{frame},{long})"))
                } else {
                    self.out.add(format_args!("ELLIPSE('',{frame},{long},{short})"))
                }
            }
            Course::Cubics(controls) => {
                let points: Vec<Id> = controls.iter().map(|&point| self.out.point(self.local(point))).collect();
                let spans = controls.len() / 3;
                let repeats: Vec<u8> = (0..=spans).map(|knot| if knot % spans == 0 { 4 } else { 3 }).collect();
                let knots: Vec<Real> = (0..=spans).map(|knot| Real(knot as f64)).collect();
                self.out.add(format_args!(
                    "B_SPLINE_CURVE_WITH_KNOTS('',3,{},.UNSPECIFIED.,.U.,.F.,{},{},.UNSPECIFIED.)",
                    List(&points),
                    List(&repeats),
                    List(&knots)
                ))
            }
        }
    }
}
