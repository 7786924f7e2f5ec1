//! Puts the cylinders of a floating fit on one line, where they are drawn off centre.
//!
//! A cylinder spins freely about its own axis. Measured on another axis nearby, that spin would pass for a free slide
//! and undo the fit. So both axes move to one line, and the fit keeps its drawn offset as a constant.

use crate::geometry::thresholds::{PARALLEL, SAME_POINT};
use crate::geometry::{Cylinder, Placement, Region, Vector};
use crate::lp::Groups;
use crate::mechanism::{
    Contact, FeatureId, Figure, Gap, GapShape, GaugeId, Mechanism, Requirement, Shape, ZoneShape, seating,
};

/// How far each feature is moved.
pub struct Recentring {
    shifts: Vec<Vector>,
}

impl Recentring {
    /// None when every fit is drawn concentric.
    pub fn of(mechanism: &Mechanism) -> Option<Self> {
        let fits = mechanism.joints.iter().filter_map(|joint| match joint.gap.shape {
            GapShape::Radial(axes) => Some((joint, axes.offset)),
            _ => None,
        });
        fits.clone().find(|(joint, offset)| joint.contact == Contact::Floating && offset.length() > SAME_POINT)?;
        let mut groups = Groups::new(mechanism.features.len());
        fits.for_each(|(joint, _)| groups.join([joint.gap.from.0, joint.gap.to.0].into_iter()));
        let mut axes: Vec<Vec<(usize, &Cylinder)>> = vec![Vec::new(); mechanism.instances.len()];
        for (index, feature) in mechanism.features.iter().enumerate() {
            let Some(cylinder) = cylinder(mechanism, FeatureId(index)) else { continue };
            let is_coaxial = |(_, other): &&(usize, &Cylinder)| {
                other.direction().cross(cylinder.direction()).length() <= PARALLEL
                    && towards(cylinder, other).length() <= SAME_POINT
            };
            match axes[feature.instance.0].iter().find(is_coaxial) {
                Some(&(other, _)) => groups.join([other, index].into_iter()),
                None => axes[feature.instance.0].push((index, cylinder)),
            }
        }
        let shift = |index: usize| {
            let [own, leader] = [index, groups.leader(index)].map(|feature| cylinder(mechanism, FeatureId(feature)));
            own.zip(leader).map_or(Vector::ZERO, |(own, leader)| towards(own, leader))
        };
        Some(Self { shifts: (0..mechanism.features.len()).map(shift).collect() })
    }

    pub fn mechanism(&self, drawn: &Mechanism) -> Mechanism {
        let mut moved = drawn.clone();
        for (feature, &shift) in moved.features.iter_mut().zip(&self.shifts) {
            if let Shape::Cylinder(cylinder) = &mut feature.shape {
                cylinder.ends = cylinder.ends.map(|end| end + shift);
            }
        }
        moved.zones.iter_mut().for_each(|zone| self.move_zone(zone.feature, &mut zone.shape));
        moved.dimensions.iter_mut().for_each(|dimension| _ = self.move_gap(drawn, &mut dimension.gap));
        for joint in &mut moved.joints {
            let shift = self.move_gap(drawn, &mut joint.gap);
            joint.held.iter_mut().for_each(|wrench| wrench.origin += shift);
        }
        for (index, gauge) in moved.gauges.iter_mut().enumerate() {
            seating::seat_gauge(&moved.features, GaugeId(index), gauge);
        }
        seating::seat_joints(&mut moved);
        moved
    }

    pub fn requirement(&self, drawn: &Mechanism, requirement: &Requirement) -> Requirement {
        let mut moved = requirement.clone();
        match &mut moved.figure {
            Figure::Gaps { gaps, .. } => gaps.iter_mut().for_each(|gap| _ = self.move_gap(drawn, gap)),
            Figure::Zone(fit) => {
                fit.targets
                    .iter_mut()
                    .chain(&mut fit.reference)
                    .for_each(|zone| self.move_zone(zone.feature, &mut zone.shape));
            }
            Figure::Assembly { .. } => {}
        }
        moved
    }

    fn move_zone(&self, feature: FeatureId, shape: &mut ZoneShape) {
        let shift = self.shifts[feature.0];
        match shape {
            ZoneShape::Slab { element, .. } => *element = element.placed(&Placement::from_translation(shift)),
            ZoneShape::Round { ends } | ZoneShape::Shell { ends, .. } => *ends = ends.map(|end| end + shift),
        }
    }

    /// Keeps the lines along which the gap is measured crossing its axes. Returns how far it moved.
    fn move_gap(&self, drawn: &Mechanism, gap: &mut Gap) -> Vector {
        let [from, to] = [gap.from, gap.to].map(|feature| cylinder(drawn, feature));
        let mut shift = self.shifts[if to.is_some() { gap.to.0 } else { gap.from.0 }];
        match &mut gap.shape {
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
                axes.ends = axes.ends.map(|end| end + shift);
                let apart = from.zip(to).map(|(from, to)| shift - self.shifts[gap.from.0] - towards(to, from));
                if let Some(apart) = apart.filter(|apart| apart.length() > SAME_POINT && axes.offset != Vector::ZERO) {
                    axes.offset = apart.normalize() * axes.offset.length();
                }
            }
            GapShape::Normal { element } | GapShape::Lateral { element, .. } => {
                let mut normal = element.normal;
                if let Some((from, to)) = from.zip(to) {
                    let (lag, sideways) = (self.shifts[gap.from.0] - shift, from.direction().cross(normal));
                    if to.direction().dot(sideways).abs() > PARALLEL {
                        shift += to.direction() * lag.dot(sideways) / to.direction().dot(sideways);
                    } else if let Some(aimed) = (towards(to, from) + lag).try_normalize() {
                        normal = aimed * aimed.dot(normal).signum();
                    }
                }
                *element = Region { normal, ..element.placed(&Placement::from_translation(shift)) };
            }
        }
        shift
    }
}

fn cylinder(mechanism: &Mechanism, feature: FeatureId) -> Option<&Cylinder> {
    if let Shape::Cylinder(cylinder) = &mechanism[feature].shape { Some(cylinder) } else { None }
}

/// From one axis to a parallel one.
fn towards(from: &Cylinder, to: &Cylinder) -> Vector {
    (to.middle() - from.middle()).reject_from_normalized(to.direction())
}
