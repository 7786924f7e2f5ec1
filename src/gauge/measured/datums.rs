//! Seats a measured part on its datums: in their order, and each from outside the material.

use super::motions::{Motions, least_squares};
use super::scan::{Scan, range};
use super::settle::{Goal, settle};
use super::survey::Survey;
use super::wall::{Contact, Wall};
use crate::gauge::boundary::{middle, surrounds};
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::geometry::{Placement, Point, Vector, Wrench};
use crate::lp::orthonormal_span;
use crate::mechanism::{Datum, FeatureId, Gauge, Material, Shape};

/// A datum is fitted again from where the last fit left the part, until nothing moves.
const ROUNDS: usize = 6;
/// A tilt counts as measured when the points feel it by this share of what the whole feature would.
const FELT: f64 = 0.03;

/// The part on its gauge, with each floating datum centred.
pub struct Seating {
    pub pose: Placement,
    /// What the datums leave.
    pub freedoms: Motions,
    /// The same, with what the floating datums took.
    pub with_shift: Motions,
    /// The datum planes that a shift may not push the part through.
    pub stops: Vec<Contact>,
    /// By floating datum feature: the size of the perfect pin, ring or jaws that it fits, square to the earlier datums.
    pub sizes: Vec<f64>,
}

pub fn seat(survey: &Survey, gauge: &Gauge) -> Result<Seating, String> {
    let all = Motions::all(survey.part.scale());
    let (mut pose, mut freedoms, mut held, mut stops, mut sizes) =
        (Placement::IDENTITY, all.clone(), Vec::new(), Vec::new(), Vec::new());
    for datum in &gauge.datums {
        let tilts = tilts(survey, datum);
        let (tilting, sliding) = freedoms.split(&tilts);
        let mut fit = Fit::default();
        for _ in 0..ROUNDS {
            fit = Fit::new(survey, datum, &tilting, &mut pose)?;
            let rows: Vec<_> = fit.shifts.iter().map(|(shift, off)| (sliding.response(shift), -off)).collect();
            let felt = sliding.split(&fit.wrenches()).0.count() > 0;
            let step = if felt { least_squares(&rows, sliding.scale.rank()).0 } else { Vec::new() };
            pose = sliding.placement(&step) * pose;
            if fit.tilted.abs_diff_eq(Placement::IDENTITY, 1e-9) && step.iter().all(|amount| amount.abs() < 1e-8) {
                break;
            }
        }
        let shifts = sliding.reachable(&fit.wrenches());
        if datum.shift.is_some() {
            sizes.extend(&fit.sizes);
        } else {
            if !sizes.is_empty() && !shifts.is_empty() {
                stops.extend(datum.features.iter().filter(|&&id| survey.part[id].shape.size().is_none()));
            }
            held.extend(freedoms.reachable(&tilts).into_iter().chain(shifts));
        }
        freedoms = sliding.split(&fit.wrenches()).1;
    }
    let stop = |id: FeatureId| {
        let (point, normal) = middle(&survey.part[id].shape);
        Ok(Contact::new(vec![(Wall::Flat { point, normal: -normal }, survey.scan(id, &pose)?.sides.concat())]))
    };
    let stops = stops.into_iter().map(stop).collect::<Result<_, String>>()?;
    let with_shift = all.split(&held).1;
    let free = |motions: Motions| if gauge.orients_only { motions.sliding() } else { motions };
    Ok(Seating { pose, freedoms: free(freedoms), with_shift: free(with_shift), stops, sizes })
}

/// They measure how a datum's features tilt. A common axis goes through the middles, whatever their own tilts.
fn tilts(survey: &Survey, datum: &Datum) -> Vec<Wrench> {
    let (shapes, length) = (datum.features.iter().map(|&id| &survey.part[id].shape), survey.part.scale().length);
    let tilting = shapes.filter(|shape| !(datum.common && shape.region().is_none()));
    let axes = tilting.flat_map(|shape| <[Vector; 2]>::from(middle(shape).1.any_orthonormal_pair()));
    axes.map(|axis| Wrench::torque(axis * length)).collect()
}

/// The perfect counterparts of a datum's features, tilted together but each free to slide.
#[derive(Default)]
struct Fit {
    tilted: Placement,
    /// What measures each way in which a counterpart has slid, and how far.
    shifts: Vec<(Wrench, f64)>,
    sizes: Vec<f64>,
}

impl Fit {
    /// Tilts the part so that they fit best.
    fn new(survey: &Survey, datum: &Datum, tilting: &Motions, pose: &mut Placement) -> Result<Self, String> {
        let material = datum.shift.map_or(Material::Maximum, |shift| shift.material);
        let (mut contacts, mut members, mut felt) = (Vec::<Contact>::new(), Vec::new(), Vec::new());
        for &id in &datum.features {
            let (feature, scan) = (&survey.part[id], survey.scan(id, pose).map_err(|why| format!("datum {why}"))?);
            let (point, normal) = middle(&feature.shape);
            felt.push(tilts_felt(&feature.shape, &scan));
            let Some(size) = feature.shape.size() else {
                let slab = Contact::slab(point, normal, 0.0, &scan.sides[0]).sliding();
                // Planes that face the same way are one datum, and slide together.
                match contacts
                    .iter_mut()
                    .find(|other| other.slides.len() == 1 && other.slides[0].distance(normal) <= PARALLEL)
                {
                    Some(other) => other.walls.extend(slab.walls),
                    None => {
                        contacts.push(slab);
                        members.push((point, None));
                    }
                }
                continue;
            };
            let surrounds = surrounds(feature, material);
            let mut contact = Contact::of_size(&feature.shape, &scan, size, surrounds).sliding();
            contact.offset = contact.slides.iter().map(|&way| (scan.centre - point).project_onto(way)).sum();
            contacts.push(contact);
            members.push((point, Some((size, surrounds))));
        }
        if !shows(&felt, datum, survey, tilting) {
            let name = survey.name(datum.features[0]);
            return Err(format!("the points of datum `{name}` do not show its tilt; spread them over the feature"));
        }
        let mut fit = Self { tilted: settle(&mut contacts, &mut Vec::new(), tilting, Goal::All), ..Self::default() };
        *pose = fit.tilted * *pose;
        contacts.iter().zip(members).for_each(|(contact, (point, size))| fit.add(contact, point, size));
        Ok(fit)
    }

    fn add(&mut self, contact: &Contact, middle: Point, size: Option<(f64, bool)>) {
        if let Some((size, surrounds)) = size {
            self.sizes.push(size + contact.margin() * if surrounds { 1.0 } else { -1.0 });
            self.shifts.extend(contact.slides.iter().map(|&way| (Wrench::push(way, middle), contact.offset.dot(way))));
        } else {
            // The thinnest slab gave the direction; the datum lies on the highest point.
            let normal = contact.slides[0];
            let heights = contact.clearances().filter(|(.., way)| way.dot(normal) > 0.0);
            let (point, height, _) = heights.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
            self.shifts.push((Wrench::push(normal, point), height + contact.offset.dot(normal)));
        }
    }

    fn wrenches(&self) -> Vec<Wrench> {
        self.shifts.iter().map(|shift| shift.0).collect()
    }
}

/// The unit vectors about which the points would show a tilt of their feature.
fn tilts_felt(shape: &Shape, scan: &Scan) -> Vec<Vector> {
    let direction = middle(shape).1;
    if scan.shows_tilt {
        return <[Vector; 2]>::from(direction.any_orthonormal_pair()).to_vec();
    }
    let longest = |points: &Vec<Point>| {
        let chords = points.iter().map(|point| (point - points[0]).reject_from_normalized(direction));
        let along = chords.max_by(|a, b| a.length().total_cmp(&b.length()))?.try_normalize()?;
        let [low, high] = range(points.iter().map(|point| point.dot(along)));
        (high - low > TOUCHING + 4.0 * FELT * shape.region()?.width(along)).then(|| along.cross(direction))
    };
    scan.sides.iter().filter_map(longest).collect()
}

/// Whether the points feel every tilt that the datum has to take: each feature by itself, or parallel planes together.
fn shows(felt: &[Vec<Vector>], datum: &Datum, survey: &Survey, tilting: &Motions) -> bool {
    let (shapes, length) = (datum.features.iter().map(|&id| middle(&survey.part[id].shape)), tilting.scale.length);
    let planes: Vec<(Point, Vector)> =
        shapes.filter(|_| survey.part[datum.features[0]].shape.size().is_none()).collect();
    let between = planes.windows(2).filter(|pair| pair[0].1.distance(pair[1].1) <= PARALLEL);
    let between = between.filter_map(|pair| (pair[1].0 - pair[0].0).cross(pair[0].1).try_normalize());
    let axes = felt.iter().flatten().copied().chain(between);
    let responses = axes.map(|axis| tilting.response(&Wrench::torque(axis * length))).collect();
    orthonormal_span(responses, FELT).len() == tilting.count()
}
