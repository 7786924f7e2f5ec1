//! The measured points of each surface, near their drawn place.

use super::labels::Labelled;
use super::motions::{mean, moved};
use super::registration::Target;
use super::scan::Scan;
use crate::gauge::boundary::middle;
use crate::geometry::{Placement, Point};
use crate::mechanism::{FeatureId, Mechanism};

pub struct Survey<'a> {
    pub part: &'a Mechanism,
    /// By feature.
    points: Vec<Vec<Point>>,
    /// By feature: a member of a pattern has the name that its points came with.
    names: Vec<String>,
}

impl<'a> Survey<'a> {
    /// The error names a feature whose points do not show its shape.
    pub fn new(part: &'a Mechanism, labelled: &[Labelled], pose: Placement) -> Result<Self, String> {
        let prefix = format!("{}.", part.instances[0].name);
        let names = part.features.iter().map(|own| own.name.strip_prefix(&prefix).unwrap_or(&own.name).to_owned());
        let mut survey = Self { part, points: vec![Vec::new(); part.features.len()], names: names.collect() };
        let mut is_named = vec![false; part.features.len()];
        for Labelled { points, members, member_name } in labelled {
            let points = moved(&pose, points);
            if let Some(name) = *member_name {
                let off = |id: &FeatureId| middle(&part[*id].shape).0.distance(mean(&points));
                let member = members.iter().min_by(|a, b| off(a).total_cmp(&off(b))).unwrap_or(&members[0]).0;
                if std::mem::replace(&mut is_named[member], true) {
                    let first = &survey.names[member];
                    return Err(format!("`{first}` and `{name}` lie on the same feature; give each its own points"));
                }
                survey.names[member] = name.to_owned();
                survey.points[member].extend(points);
                continue;
            }
            let targets: Vec<Target> = members.iter().map(|&member| Target::new(&part[member].shape)).collect();
            for point in points {
                let distances = targets.iter().map(|target| target.distance(point)).zip(members);
                let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(members[0], |(_, &member)| member);
                survey.points[nearest.0].push(point);
            }
        }
        for id in (0..part.features.len()).map(FeatureId).filter(|&id| survey.has(id)) {
            survey.scan(id, &Placement::IDENTITY)?;
        }
        Ok(survey)
    }

    pub fn has(&self, feature: FeatureId) -> bool {
        !self.points[feature.0].is_empty()
    }

    pub fn name(&self, feature: FeatureId) -> &str {
        &self.names[feature.0]
    }

    /// The feature's surface, once the part has moved to `pose`.
    pub fn scan(&self, feature: FeatureId, pose: &Placement) -> Result<Scan, String> {
        let name = self.name(feature);
        if !self.has(feature) {
            return Err(format!("`{name}` has no points"));
        }
        let scan = Scan::new(&self.part[feature].shape, moved(pose, &self.points[feature.0]));
        scan.map_err(|wanted| format!("the points of `{name}` do not show its shape; measure {wanted}"))
    }
}
