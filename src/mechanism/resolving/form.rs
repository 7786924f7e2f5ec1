//! A feature's geometry with its true outlines, which the hulls of the finished mechanism no longer have.

use std::sync::OnceLock;

use glam::DQuat;

use crate::geometry::thresholds::PARALLEL;
use crate::geometry::{Bounds, Cylinder, Outline, Patch, Placement, Plane, Point, Region, Vector};
use crate::mechanism::{Shape, Width};

/// Arcs stand in as polygons of this many sides where only a hull is known.
const SIDES_PER_TURN: usize = 256;

#[derive(Clone, Debug)]
pub enum Form {
    Plane(Box<Flat>),
    Cylinder(Cylinder),
    Width(Box<Opposed>),
}

/// One or more coplanar faces.
#[derive(Clone, Debug)]
pub struct Flat {
    pub plane: Plane,
    pub hull: Region,
    patch: OnceLock<Patch>,
}

/// The two sides of a slot or a tab.
#[derive(Clone, Debug)]
pub struct Opposed {
    pub sides: [Flat; 2],
    /// Where the sides lie opposite each other, half way between them, with the first one's normal.
    pub median: Flat,
    pub width: f64,
    pub slot: bool,
}

pub fn parallel(a: Vector, b: Vector) -> bool {
    a.cross(b).length() <= PARALLEL
}

pub fn perpendicular(a: Vector, b: Vector) -> bool {
    a.dot(b).abs() <= PARALLEL
}

pub fn opposed(a: Vector, b: Vector) -> bool {
    a.dot(b) < 0.0 && parallel(a, b)
}

/// Whether two planes or two axes are parallel, or an axis runs along a plane.
pub fn aligned(a: &Form, b: &Form) -> bool {
    let test = if a.flat().is_some() == b.flat().is_some() { parallel } else { perpendicular };
    test(a.direction(), b.direction())
}

/// The point of the extended axis that is nearest to `point`.
pub fn foot_on_axis(cylinder: &Cylinder, point: Point) -> Point {
    cylinder.ends[0] + (point - cylinder.ends[0]).project_onto_normalized(cylinder.direction())
}

/// The same region, seen from the side that `normal` points to.
pub fn seen_along(region: &Region, normal: Vector) -> Region {
    let mut seen = Region { normal, ..region.clone() };
    if region.normal.dot(normal) < 0.0 {
        seen.corners.reverse();
    }
    seen
}

/// The direction of a region's length: at right angles to that in which it is narrowest.
pub fn lengthwise(region: &Region) -> Vector {
    let polygon = region.polygon(16);
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1)).filter_map(|(&a, &b)| (b - a).try_normalize());
    let breadths = sides.map(|side| (region.width(side.cross(region.normal)), side));
    breadths.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(region.normal.any_orthonormal_vector(), |(_, side)| side)
}

impl Flat {
    /// The plane must have edges.
    pub fn new(plane: Plane) -> Self {
        Self { hull: plane.outline.hull(plane.normal), plane, patch: OnceLock::new() }
    }

    pub fn of_region(hull: Region) -> Self {
        let outline = Outline::polygon(&hull.polygon(SIDES_PER_TURN));
        Self { plane: Plane { point: hull.corners[0], normal: hull.normal, outline }, hull, patch: OnceLock::new() }
    }

    pub fn normal(&self) -> Vector {
        self.plane.normal
    }

    pub fn patch(&self) -> &Patch {
        self.patch.get_or_init(|| Patch::new(&self.plane))
    }

    /// How far `point` lies out along the normal.
    pub fn height(&self, point: Point) -> f64 {
        (point - self.hull.corners[0]).dot(self.plane.normal)
    }

    /// How far a parallel face lies out along the normal.
    pub fn height_of(&self, other: &Self) -> f64 {
        self.height(other.hull.corners[0])
    }

    pub fn foot(&self, point: Point) -> Point {
        point - self.height(point) * self.plane.normal
    }

    /// The hull of what it shares with a parallel face, in its own plane.
    pub fn overlap(&self, other: &Self) -> Option<Region> {
        // The face with more edges is the one worth indexing.
        if self.plane.outline.edges.len() >= other.plane.outline.edges.len() {
            return self.patch().overlap(&other.plane.outline);
        }
        let shared = other.patch().overlap(&self.plane.outline)?;
        let back = Placement::from_translation(-self.height(shared.corners[0]) * self.normal());
        Some(seen_along(&shared.placed(&back), self.normal()))
    }

    fn bounds(&self) -> Bounds {
        Bounds::of(Vector::AXES.iter().flat_map(|&axis| [axis, -axis].map(|direction| self.hull.farthest(direction))))
    }

    /// Placed, and then turned by the little that gives it exactly this normal.
    fn placed(&self, placement: &Placement, normal: Vector) -> Self {
        let pivot = placement.transform_point3(self.hull.corners[0]);
        let turn = DQuat::from_rotation_arc(placement.transform_vector3(self.normal()).normalize(), normal);
        let placement = Placement::from_rotation_translation(turn, pivot - turn * pivot) * *placement;
        let (plane, hull) = (self.plane.placed(&placement), self.hull.placed(&placement));
        Self { plane: Plane { normal, ..plane }, hull: Region { normal, ..hull }, patch: OnceLock::new() }
    }
}

impl Opposed {
    /// None unless the sides look opposite ways, overlap and lie apart.
    pub fn new(first: &Flat, second: &Flat) -> Option<Self> {
        let apart = first.height_of(second);
        if !opposed(first.normal(), second.normal()) || apart.abs() <= crate::geometry::thresholds::TOUCHING {
            return None;
        }
        let median = first.overlap(second)?.placed(&Placement::from_translation(first.normal() * apart / 2.0));
        let sides = [first.clone(), second.clone()];
        Some(Self { sides, median: Flat::of_region(median), width: apart.abs(), slot: apart > 0.0 })
    }
}

impl Form {
    /// The normal, or the direction of the axis.
    pub fn direction(&self) -> Vector {
        match self {
            Self::Plane(flat) => flat.normal(),
            Self::Cylinder(cylinder) => cylinder.direction(),
            Self::Width(width) => width.median.normal(),
        }
    }

    /// The plane, or the median plane.
    pub fn flat(&self) -> Option<&Flat> {
        match self {
            Self::Plane(flat) => Some(flat),
            Self::Cylinder(_) => None,
            Self::Width(width) => Some(&width.median),
        }
    }

    pub fn cylinder(&self) -> Option<&Cylinder> {
        if let Self::Cylinder(cylinder) = self { Some(cylinder) } else { None }
    }

    pub fn is_plane(&self) -> bool {
        matches!(self, Self::Plane(_))
    }

    /// Its real planar surfaces.
    pub fn sides(&self) -> &[Flat] {
        match self {
            Self::Plane(flat) => std::slice::from_ref(flat),
            Self::Cylinder(_) => &[],
            Self::Width(width) => &width.sides,
        }
    }

    pub fn size(&self) -> Option<f64> {
        match self {
            Self::Plane(_) => None,
            Self::Cylinder(cylinder) => Some(cylinder.diameter),
            Self::Width(width) => Some(width.width),
        }
    }

    pub fn is_internal(&self) -> bool {
        self.growth() < 0.0
    }

    /// How far its surface moves out of the material for a unit of size.
    pub fn growth(&self) -> f64 {
        let of_size = |internal: bool| if internal { -0.5 } else { 0.5 };
        match self {
            Self::Plane(_) => 0.0,
            Self::Cylinder(cylinder) => of_size(cylinder.hole),
            Self::Width(width) => of_size(width.slot),
        }
    }

    /// What a designer calls it.
    pub fn noun(&self) -> &'static str {
        match (self, self.is_internal()) {
            (Self::Plane(_), _) => "plane",
            (Self::Cylinder(_), true) => "hole",
            (Self::Cylinder(_), false) => "shaft",
            (Self::Width(_), true) => "slot",
            (Self::Width(_), false) => "tab",
        }
    }

    pub fn bounds(&self) -> Bounds {
        let sides = self.sides().iter().map(Flat::bounds).fold(Bounds::EMPTY, Bounds::union);
        self.cylinder().map_or(sides, Cylinder::bounds)
    }

    /// Its extent along a unit vector; of a cylinder, that of its axis.
    pub fn extent(&self, direction: Vector) -> f64 {
        let of_axis = |cylinder: &Cylinder| (cylinder.ends[1] - cylinder.ends[0]).dot(direction).abs();
        self.flat().map(|flat| flat.hull.width(direction)).or(self.cylinder().map(of_axis)).unwrap_or_default()
    }

    /// Placed, with exactly this normal or axis direction.
    pub fn placed(&self, placement: &Placement, direction: Vector) -> Self {
        match self {
            Self::Plane(flat) => Self::Plane(Box::new(flat.placed(placement, direction))),
            Self::Cylinder(cylinder) => {
                let (middle, half) =
                    (placement.transform_point3(cylinder.middle()), direction * cylinder.length() / 2.0);
                Self::Cylinder(Cylinder { ends: [middle - half, middle + half], ..*cylinder })
            }
            Self::Width(width) => Self::Width(Box::new(Opposed {
                sides: [width.sides[0].placed(placement, direction), width.sides[1].placed(placement, -direction)],
                median: width.median.placed(placement, direction),
                ..**width
            })),
        }
    }

    pub fn shape(&self) -> Shape {
        match self {
            Self::Plane(flat) => Shape::Plane(flat.hull.clone()),
            Self::Cylinder(cylinder) => Shape::Cylinder(*cylinder),
            Self::Width(opposed) => {
                Shape::Width(Width { median: opposed.median.hull.clone(), width: opposed.width, slot: opposed.slot })
            }
        }
    }
}
