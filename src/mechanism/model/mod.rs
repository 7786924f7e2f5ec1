//! The description of a mechanism that every route to an answer reads.

mod feature;
mod joint;
mod requirement;
mod seat;
mod zone;

pub use feature::*;
pub use joint::*;
pub use requirement::*;
pub use seat::*;
pub use zone::*;

use crate::geometry::thresholds::{NO_LEVER, RANK};
use crate::geometry::{Point, Twist, Wrench};

#[derive(Clone, Debug, Default)]
pub struct Mechanism {
    pub instances: Vec<Instance>,
    pub features: Vec<Feature>,
    pub tolerances: Vec<Tolerance>,
    pub gauges: Vec<Gauge>,
    pub zones: Vec<Zone>,
    pub dimensions: Vec<Dimension>,
    /// In the order written, which is the order of seating.
    pub joints: Vec<Joint>,
    /// How the seated joints take their freedoms, in order; filled by `seating::seat_joints`.
    pub seats: Vec<Seat>,
    pub requirements: Vec<Requirement>,
    /// What was assumed, ignored or overridden, in words.
    pub remarks: Vec<Remark>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Remark {
    pub kind: RemarkKind,
    /// The features that it concerns; none when it concerns the whole study.
    pub features: Vec<FeatureId>,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RemarkKind {
    Assumption,
    Ignored,
    Warning,
    /// The study departs from the model's PMI. Each requirement whose chain runs through these features says so.
    Override,
    /// A requirement whose chain runs through these features cannot pass.
    Doubt,
}

/// One assembly of real parts, as small displacements from the drawing.
///
/// Motions that leave a surface unchanged, and bodies that play no part in the figure, have arbitrary values.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    /// By feature, in the assembly.
    pub features: Vec<Twist>,
    /// By gauge, in the assembly.
    pub gauges: Vec<Twist>,
    /// By feature: its real diameter or width, or 0 for a plane.
    pub sizes: Vec<f64>,
}

/// A ball around every feature: the point to solve about, and the length that scales rotations.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub centre: Point,
    pub length: f64,
}

impl Scale {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let bounds = points.into_iter().map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = bounds.unwrap_or_default();
        let length = low.distance(high) / 2.0;
        Self { centre: low.midpoint(high), length: if length > 1e-3 { length } else { 1.0 } }
    }

    /// Below this, what is left of a unit wrench or twist is zero.
    pub fn rank(&self) -> f64 {
        (NO_LEVER / self.length).clamp(RANK, NO_LEVER)
    }

    /// A wrench's coefficients on a displacement at `origin`: rotations times `length`, then translations.
    pub fn coefficients(&self, wrench: &Wrench, origin: Point) -> [f64; 6] {
        let (moment, force) = (wrench.moment_about(origin) / self.length, wrench.force);
        [moment.x, moment.y, moment.z, force.x, force.y, force.z]
    }
}

impl Mechanism {
    pub fn scale(&self) -> Scale {
        Scale::around(self.features.iter().flat_map(|feature| feature.shape.points(4)))
    }

    pub fn instance_of(&self, body: Body) -> InstanceId {
        match body {
            Body::Feature(feature) => self[feature].instance,
            Body::Gauge(gauge) => self[gauge].instance,
        }
    }
}

macro_rules! identifiers {
    ($($id:ident => $field:ident: $item:ty),* $(,)?) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl std::ops::Index<$id> for Mechanism {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }
    )*};
}

identifiers! {
    InstanceId => instances: Instance,
    FeatureId => features: Feature,
    ToleranceId => tolerances: Tolerance,
    GaugeId => gauges: Gauge,
    JointId => joints: Joint,
}

/// Something rigid that is displaced as a whole: a real surface, or a perfect gauge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Body {
    Feature(FeatureId),
    Gauge(GaugeId),
}
