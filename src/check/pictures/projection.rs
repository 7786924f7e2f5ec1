//! The resulting polytope seen in two lengths, with the functional zone and sampled assemblies.

use glam::DVec2;

use super::coordinates::{Allowed, Coordinates};
use crate::check::design::length_unit;
use crate::check::{Design, Judged};
use crate::mechanism::{Body, Hold, Lock, Mechanism, SizeTerm};
use crate::sampling::Realised;
use crate::worst_case::Analyser;

/// In the study's unit of length.
pub struct Projection {
    pub titles: [String; 2],
    /// How to read it.
    pub remark: &'static str,
    pub outline: Vec<DVec2>,
    pub allowed: Allowed,
    pub samples: Vec<DVec2>,
}

impl Projection {
    /// `analyser` and `assemblies` are of the mechanism that the requirement was judged on.
    pub fn new(design: &Design, judged: &Judged, analyser: &Analyser, assemblies: &[Realised]) -> Option<Self> {
        let ((mechanism, requirement), unit) = (judged.subject(design), length_unit(&design.study).millimetres());
        let witness = judged.side.extreme(&judged.evidence.analysis)?.witness.as_ref()?;
        let Coordinates { titles, remark, drawn, forms, allowed } =
            Coordinates::choose(mechanism, requirement, judged.side, witness)?;
        let shown = |point: DVec2| (drawn + point) / unit;
        let sample =
            |real: &Realised| Some(DVec2::new(work(mechanism, &forms[0], real)?, work(mechanism, &forms[1], real)?));
        Some(Self {
            titles,
            remark,
            outline: analyser.outline(requirement, &forms)?.into_iter().map(shown).collect(),
            allowed: match allowed {
                Allowed::Between(limits) => Allowed::Between(limits.map(|limit| Some(limit? / unit))),
                Allowed::Polygon(corners) => {
                    Allowed::Polygon(corners.into_iter().map(|corner| corner / unit).collect())
                }
            },
            samples: assemblies
                .iter()
                .take_while(|real| !real.poses.is_empty())
                .filter_map(sample)
                .map(shown)
                .collect(),
        })
    }
}

/// A form's value on real parts. None if it involves a gauge.
fn work(mechanism: &Mechanism, form: &Hold, real: &Realised) -> Option<f64> {
    let motion = |body: Body| match body {
        Body::Feature(feature) => Some(real.poses[mechanism[feature].instance.0] * real.features[feature.0]),
        Body::Gauge(_) => None,
    };
    let push = |Lock { from, to, wrench }: &Lock| {
        let moved = (motion(*from)?.inverse() * motion(*to)?).transform_point3(wrench.origin);
        Some((moved - wrench.origin).dot(wrench.force))
    };
    let size =
        |term: &SizeTerm| Some(term.factor * (real.sizes[term.feature.0] - mechanism[term.feature].shape.size()?));
    form.locks.iter().map(push).chain(form.sizes.iter().map(size)).sum()
}
