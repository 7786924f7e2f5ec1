//! The functional gauge as a solid: a plate on the primary datum, with a pin, ring, key or jaws for each boundary.

use super::boundary::{Boundary, middle};
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Bounds, Cylinder, Placement, Point, Region, Vector};
use crate::mechanism::{Feature, FeatureId, GaugeId, Material, Mechanism, Shape};
use crate::step::write::{Model, Pick, Solid, Surface, shift};

/// Plates, rings and jaws are this share of the part's size thick.
const THICKNESS: f64 = 0.08;
/// A feature that starts within this share of its length from the plate, as under a chamfer, is carried on to it.
const CHAMFER: f64 = 0.25;
/// Of a pin or a key, in millimetres.
const THINNEST: f64 = 0.05;

/// One product for each gauge that can be made, side by side; the first is in its part's coordinates.
///
/// None if there is no such gauge. `left_out` gets the reasons for those that cannot.
pub fn functional_gauges(parts: &[(&Mechanism, Vec<Boundary>)], left_out: &mut Vec<String>) -> Option<Model> {
    let (mut model, mut next) = (Model::new("gauges"), None);
    for (part, boundaries) in parts {
        for own in boundaries.chunk_by(|a, b| a.gauge == b.gauge) {
            let mut keys: Vec<&str> = own.iter().filter_map(|b| Some(&*part[b.zone(part)?.feature].key)).collect();
            keys.dedup();
            let name = format!("{} {} to {}", part.instances[0].part, keys.join(", "), part[own[0].gauge].name);
            match obstacle(part, own) {
                _ if keys.is_empty() => {}
                Some(reason) => left_out.push(format!("there is no solid for {name}: {reason}")),
                None => {
                    let bodies = bodies(part, own[0].gauge, own);
                    let bounds = Bounds::of(bodies.iter().flat_map(|body| body.vertices.iter().copied()));
                    let along = next.map_or(0.0, |start| start - bounds.min.x);
                    next = Some(along + bounds.max.x + bounds.diagonal() / 2.0);
                    let product = model.product(&name, bodies);
                    model.place(product, shift(along, 0.0, 0.0));
                }
            }
        }
    }
    next.map(|_| model)
}

fn obstacle(part: &Mechanism, boundaries: &[Boundary]) -> Option<&'static str> {
    boundaries.iter().find_map(|boundary| match boundary {
        Boundary { material: Material::Least, .. } => Some("a boundary at least material lies inside the part"),
        _ if !boundary.is_plain(part) => Some("a projected or one-way zone has no plain pin"),
        _ => (boundary.size < THINNEST).then_some("its zone leaves no room for a pin"),
    })
}

/// A piece of the gauge: the feature that it meets, and its diameter or width.
struct Element<'a> {
    feature: &'a Feature,
    size: f64,
    name: String,
}

fn bodies(part: &Mechanism, gauge: GaugeId, boundaries: &[Boundary]) -> Vec<Solid> {
    let element =
        |id: FeatureId, size, suffix| Element { feature: &part[id], size, name: part[id].name.clone() + suffix };
    let mut elements: Vec<Element> = Vec::new();
    for &id in part[gauge].datums.iter().filter(|datum| datum.shift.is_none()).flat_map(|datum| &datum.features) {
        let size = part[id].shape.size();
        elements.push(element(id, size.unwrap_or(0.0), if size.is_some() { " (adjustable)" } else { "" }));
    }
    elements.extend(boundaries.iter().map(|boundary| element(boundary.feature, boundary.size, "")));
    let thickness = THICKNESS * Bounds::of(elements.iter().flat_map(|one| one.outline(0.0))).diagonal();
    let Shape::Plane(primary) = &elements[0].feature.shape else {
        return elements.iter().flat_map(|element| element.solids(thickness)).collect();
    };
    let (mut plate, mut loose) = (plate(primary, &elements, thickness), Vec::new());
    for element in &elements[1..] {
        let joined = element.carried_to(primary).and_then(|cylinder| match cylinder {
            Cylinder { hole: false, ends, .. } if height(primary, ends[1]) > 0.0 => {
                let depth = plate.vertices.iter().map(|&corner| height(primary, corner)).fold(0.0, f64::max);
                let through = Solid::cylinder(ends[0].into(), (ends[0] + depth * primary.normal).into(), element.size);
                plate.clone().try_cut(element.named(through, Pick::Diameter(element.size))).ok()
            }
            _ if height(primary, cylinder.ends[1]) < 0.0 => {
                plate.clone().try_join(element.round(&cylinder, thickness)).ok()
            }
            _ => None,
        });
        match joined {
            Some(joined) => plate = joined,
            None => loose.extend(element.solids(thickness)),
        }
    }
    [vec![plate], loose].concat()
}

/// Out of the material.
fn height(plane: &Region, point: Point) -> f64 {
    (point - plane.corners[0]).dot(plane.normal)
}

/// It lies under all the elements, and is deep enough for the shafts that stand out from the datum.
fn plate(primary: &Region, elements: &[Element], thickness: f64) -> Solid {
    let outline: Vec<Point> = elements.iter().flat_map(|element| element.outline(2.0 * thickness)).collect();
    let shafts = elements.iter().filter_map(|element| element.carried_to(primary)).filter(|cylinder| !cylinder.hole);
    let depth = shafts.map(|shaft| height(primary, shaft.ends[1])).fold(thickness, f64::max);
    elements[0].named(slab(primary, &outline, [0.0, depth]), Pick::Plane(-primary.normal, primary.corners[0].into()))
}

/// The block over `outline`, between two heights above a region's plane.
fn slab(region: &Region, outline: &[Point], heights: [f64; 2]) -> Solid {
    let z = region.normal;
    let sides = region.corners.iter().zip(region.corners.iter().skip(1)).map(|(from, to)| to - from);
    let longest = sides.max_by(|a, b| a.length().total_cmp(&b.length())).filter(|_| region.arcs.is_empty());
    let x = longest.unwrap_or(if z.x.abs() < 0.9 { Vector::X } else { Vector::Y }).reject_from(z).normalize();
    let frame = Placement::from_cols(x, z.cross(x), z, region.corners[0]);
    let Bounds { min, max } = Bounds::of(outline.iter().map(|&point| frame.inverse().transform_point3(point)));
    Solid::block([min.x, min.y, heights[0]], [max.x, max.y, heights[1]]).placed(frame)
}

impl Element<'_> {
    /// Points whose box holds it, with a margin round a cylinder.
    fn outline(&self, margin: f64) -> Vec<Point> {
        let (reach, shape) = (self.size / 2.0 + margin, &self.feature.shape);
        let around = |point: Point| Vector::AXES.map(|axis| [point + reach * axis, point - reach * axis]);
        shape.points(64).into_iter().flat_map(around).flatten().collect()
    }

    /// Its cylinder from the plate to its far end, if it stands square on the plate.
    fn carried_to(&self, primary: &Region) -> Option<Cylinder> {
        let Shape::Cylinder(cylinder) = self.feature.shape else { return None };
        let mut ends = cylinder.ends;
        ends.sort_by(|a, b| height(primary, *a).abs().total_cmp(&height(primary, *b).abs()));
        let gap = height(primary, ends[0]);
        let stands = cylinder.direction().cross(primary.normal).length() <= PARALLEL;
        let ends = [ends[0] - gap * primary.normal, ends[1]];
        (stands && gap.abs() <= CHAMFER * cylinder.length()).then_some(Cylinder { ends, ..cylinder })
    }

    /// A pin for a hole, or a ring for a shaft.
    fn round(&self, cylinder: &Cylinder, thickness: f64) -> Solid {
        let [from, to] = cylinder.ends.map(Into::into);
        let (outer, inner) = if cylinder.hole { (self.size, 0.0) } else { (self.size + 2.0 * thickness, self.size) };
        self.named(Solid::tube(from, to, outer, inner), Pick::Diameter(self.size))
    }

    fn solids(&self, thickness: f64) -> Vec<Solid> {
        let (shape, half) = (&self.feature.shape, self.size / 2.0);
        let (region, spans) = match shape {
            Shape::Cylinder(cylinder) => return vec![self.round(cylinder, thickness)],
            Shape::Plane(region) => (region, vec![[0.0, thickness]]),
            Shape::Width(slot) if slot.slot => (&slot.median, vec![[-half, half]]),
            Shape::Width(tab) => (&tab.median, vec![[half, half + thickness], [-half - thickness, -half]]),
        };
        let (centre, normal) = middle(shape);
        let block = |heights| {
            let mut block = slab(region, &shape.points(64), heights);
            for face in &mut block.faces {
                let Surface::Plane { point, normal: own } = face.surface else { continue };
                if own.dot(normal).abs() > 0.5 && ((point - centre).dot(normal).abs() - half).abs() < TOUCHING {
                    face.name.clone_from(&self.name);
                }
            }
            block
        };
        spans.into_iter().map(block).collect()
    }

    fn named(&self, solid: Solid, pick: Pick) -> Solid {
        solid.name(&self.name, pick)
    }
}
