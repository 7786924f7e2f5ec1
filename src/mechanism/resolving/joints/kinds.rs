//! What a joint's `type` and `at` do: narrow the element, and hold directions that the faces alone do not.

use super::{Meeting, Stated};
use crate::geometry::thresholds::TOUCHING;
use crate::geometry::{Point, Region, Vector, Wrench};
use crate::mechanism::resolving::builder::Builder;
use crate::mechanism::resolving::form::{foot_on_axis, lengthwise, perpendicular};
use crate::mechanism::resolving::gaps::Measure;
use crate::mechanism::resolving::pairs::Pair;
use crate::mechanism::resolving::scene::{Scene, Site};
use crate::mechanism::{Contact, GapShape, Remark, RemarkKind};
use crate::study::{JointKind, Problem, Units, quoted};

/// A face tells the direction of a slide when it is at least this many times as long as it is broad.
const CLEARLY_LONGER: f64 = 1.05;

fn kind(stated: &Stated) -> Option<JointKind> {
    stated.joint.kind.as_deref().copied()
}

fn suits(kind: JointKind, meeting: Meeting) -> bool {
    match kind {
        JointKind::Planar => matches!(meeting, Meeting::Planes | Meeting::Slot),
        JointKind::Cylindrical | JointKind::BallAndCylinder => meeting == Meeting::Cylinders,
        JointKind::CylinderAndPlane | JointKind::BallAndPlane => meeting != Meeting::Cylinders,
        JointKind::Spherical | JointKind::Revolute => matches!(meeting, Meeting::Planes | Meeting::Cylinders),
        JointKind::Prismatic | JointKind::Fixed => meeting != Meeting::Line,
    }
}

pub(super) fn check_keys(stated: &Stated) -> Result<(), Problem> {
    let [from, to] = stated.sites.each_ref().map(|sites| sites[0].form.noun());
    if let Some(kind) = stated.joint.kind.as_ref().filter(|kind| !suits(kind.value, stated.meeting)) {
        let suited =
            JointKind::WORDS.iter().filter(|(_, kind)| suits(*kind, stated.meeting)).map(|(word, _)| quoted(word));
        let cure = format!("leave `type` out, or use one of {}", suited.collect::<Vec<_>>().join(", "));
        return Err(Problem::at(&kind.span, format!("a {from} and a {to} cannot make a {} joint", kind.word()), cure));
    }
    match &stated.joint.total_clearance {
        Some(clearance) if !stated.meeting.is_fit() => {
            let cure = "`contact = \"floating\"` keeps the gap as drawn";
            Err(Problem::at(
                &clearance.span,
                format!("`total_clearance` is the play of a fit, not of a {from} on a {to}"),
                cure,
            ))
        }
        Some(clearance) if stated.contact() == Some(Contact::Seated) => Err(Problem::at(
            &clearance.span,
            "a seated joint has no clearance",
            "remove `total_clearance` or `contact`",
        )),
        _ => Ok(()),
    }
}

/// The joint's `at`. It moves with the shaft, or else with the second of the two.
fn point(scene: &Scene, stated: &Stated, from: &Site, to: &Site) -> Option<Point> {
    Some(scene.carried(if from.form.noun() == "shaft" { from } else { to }, stated.joint.at.as_ref()?.value))
}

/// For a shaft that touches a plane at a stated point: the gap there, even where only its very end is over the face.
pub(super) fn ball_on_plane(scene: &Scene, stated: &Stated, from: &Site, to: &Site) -> Option<Vec<Measure>> {
    let at = point(scene, stated, from, to).filter(|_| kind(stated) == Some(JointKind::BallAndPlane))?;
    let (shaft, plane) = (from.form.cylinder().or(to.form.cylinder())?, from.form.flat().or(to.form.flat())?);
    let centre = foot_on_axis(shaft, at);
    let normal = if from.form.is_plane() { plane.normal() } else { -plane.normal() };
    let measure = Measure {
        nominal: plane.height(centre) - shaft.diameter / 2.0,
        factors: [from, to].map(|site| -site.form.growth()),
        shape: GapShape::Normal { element: Region::of_points(normal, &[centre]) },
    };
    let faces = perpendicular(normal, shaft.direction()) && plane.height(centre) > 0.0 && plane.patch().covers(centre);
    Some(if faces { vec![measure] } else { Vec::new() })
}

/// With `at`, the joint is only the pair that lies there.
pub(super) fn nearest_to_point<'a>(
    scene: &Scene,
    stated: &Stated,
    mut pairs: Vec<Pair<'a>>,
) -> Result<Vec<Pair<'a>>, Problem> {
    let Some(at) = stated.joint.at.as_ref().filter(|_| !pairs.is_empty()) else { return Ok(pairs) };
    let away = |pair: &Pair| {
        let point = point(scene, stated, pair.from, pair.to).unwrap_or_default();
        pair.from.bounds.distance(point).max(pair.to.bounds.distance(point))
    };
    let least = pairs.iter().map(away).fold(f64::INFINITY, f64::min);
    let reach = |pair: &Pair| pair.drawn().abs() + pair.from.bounds.diagonal().min(pair.to.bounds.diagonal()) / 2.0;
    pairs.retain(|pair| away(pair) <= (least + TOUCHING).min(reach(pair)));
    if pairs.is_empty() {
        let [from, to] = &stated.joint.between.value;
        let message = format!("this point is far from where `{from}` meets `{to}`");
        return Err(Problem::at(&at.span, message, "a joint's `at` is in the assembly's coordinates"));
    }
    Ok(pairs)
}

impl Builder<'_> {
    /// Narrows the measure's element, and returns what the type holds besides.
    pub(super) fn apply_kind(
        &mut self,
        stated: &Stated,
        sites: [&Site; 2],
        measure: &mut Measure,
    ) -> Result<Vec<Wrench>, Problem> {
        let Some(kind) = kind(stated) else { return Ok(Vec::new()) };
        let narrows = matches!(kind, JointKind::BallAndPlane | JointKind::BallAndCylinder | JointKind::Spherical);
        let at = point(self.scene, stated, sites[0], sites[1]);
        let (slides, turn, centre) = match &mut measure.shape {
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
                let on_axis = |at: Point| axes.ends[0] + (at - axes.ends[0]).project_onto_normalized(axes.direction);
                let centre = at.map_or(axes.ends[0].midpoint(axes.ends[1]), on_axis);
                axes.ends = if narrows { [centre; 2] } else { axes.ends };
                (vec![axes.direction], axes.direction, centre)
            }
            GapShape::Normal { element } | GapShape::Lateral { element, .. } => {
                let (normal, wanted) = (element.normal, at.unwrap_or_else(|| element.centre()));
                let in_plane = wanted - (wanted - element.corners[0]).project_onto_normalized(normal);
                let centre = sites
                    .iter()
                    .find_map(|site| site.form.cylinder())
                    .map_or(in_plane, |pin| foot_on_axis(pin, wanted));
                let length = if kind == JointKind::Prismatic {
                    self.slide(stated, sites, element)?
                } else {
                    normal.any_orthonormal_vector()
                };
                if narrows {
                    *element = Region::of_points(normal, &[centre]);
                } else if kind == JointKind::CylinderAndPlane && element.span().len() > 1 {
                    *element = self.line(sites, element, centre);
                }
                (vec![length, normal.cross(length)], normal, centre)
            }
        };
        let pushes = |directions: &[Vector]| {
            directions.iter().map(|&direction| Wrench::push(direction, centre)).collect::<Vec<_>>()
        };
        Ok(match kind {
            JointKind::Spherical | JointKind::Revolute => pushes(&slides),
            JointKind::Prismatic => [vec![Wrench::torque(turn)], pushes(&slides[1..])].concat(),
            JointKind::Fixed => [vec![Wrench::torque(turn)], pushes(&slides)].concat(),
            _ => Vec::new(),
        })
    }

    /// The direction in which a flat prismatic joint slides: along the longer of its faces.
    fn slide(&mut self, stated: &Stated, sites: [&Site; 2], element: &Region) -> Result<Vector, Problem> {
        let hulls = sites.iter().filter_map(|site| site.form.flat()).map(|flat| (&flat.hull, lengthwise(&flat.hull)));
        let long = hulls
            .filter(|(hull, length)| hull.width(*length) >= CLEARLY_LONGER * hull.width(length.cross(hull.normal)));
        let Some((_, length)) = long.max_by(|a, b| a.0.width(a.1).total_cmp(&b.0.width(b.1))) else {
            let message =
                "a prismatic joint slides along the length of its faces, but these are as broad as they are long";
            return Err(Problem::at(
                &stated.joint.between.span,
                message,
                "leave `type` out, and add a joint for the face that guides it",
            ));
        };
        let slide = self.scene.directions.snap(length.reject_from_normalized(element.normal).normalize());
        self.assume_direction(sites, "slide along the length of its faces", slide);
        Ok(slide)
    }

    /// Two flat faces that are said to touch on a line do so along the length of their overlap, through a point.
    fn line(&mut self, sites: [&Site; 2], element: &Region, through: Point) -> Region {
        let along = self.scene.directions.snap(lengthwise(element));
        let end = |way: Vector| through + (element.farthest(way) - through).project_onto_normalized(along);
        self.assume_direction(sites, "touch on a line along the length of its overlap", along);
        Region::of_points(element.normal, &[along, -along].map(end))
    }

    fn assume_direction(&mut self, sites: [&Site; 2], what: &str, direction: Vector) {
        let [from, to] = sites.map(|site| self.scene.name(site));
        let parts = direction.to_array().map(|part| Units::Millimetres.number(part));
        let text = format!("{from} / {to} is taken to {what}, [{}]", parts.join(", "));
        let features = sites.map(|site| self.feature(site)).to_vec();
        self.mechanism.remarks.push(Remark { kind: RemarkKind::Assumption, features, text });
    }
}
