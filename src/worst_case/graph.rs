//! A system, reduced to a sum of independent blocks, and its points.

use std::rc::Rc;

use super::block::{Partition, Reach};
use super::reduction::{Reduced, Reduction};
use super::system::{Form, System};
use crate::lp::Affine;
use crate::mechanism::{Body, FeatureId, GaugeId, Mechanism, Witness};

#[derive(Debug)]
pub struct Graph {
    pub system: System,
    pub reduction: Reduction,
    pub partition: Partition,
}

/// One set of parts in one pose: the points of some blocks, in their order. The others are at rest.
#[derive(Clone, Debug, Default)]
pub struct Sample(pub Vec<(usize, Rc<[f64]>)>);

/// Why a figure has no bound.
#[derive(Clone, Debug)]
pub enum Runaway {
    /// A motion that no operand measures changes this form.
    Free(Form),
    /// The variables of this block can grow for ever in this direction.
    Ray(usize, Vec<f64>),
}

impl Graph {
    pub fn new(system: System) -> Self {
        let reduction = Reduction::new(&system);
        let partition = Partition::new(&system, &reduction.loops);
        Self { system, reduction, partition }
    }

    /// A block in which no in-tolerance parts go together.
    pub fn empty_block(&self) -> Option<usize> {
        self.partition.blocks.iter().position(|block| matches!(block.rest, Reach::Empty))
    }

    /// Whether every block has a point at rest, so that a sample stands for a real assembly.
    pub fn has_rest(&self) -> bool {
        self.partition.blocks.iter().all(|block| matches!(block.rest, Reach::Bounded { point: Some(_), .. }))
    }

    pub fn reduce(&self, form: &Form) -> Reduced {
        self.reduction.reduce(&self.system, form)
    }

    /// The form over the variables, unless a free motion changes it.
    pub fn measure(&self, form: Form) -> Result<Affine, Runaway> {
        let reduced = self.reduce(&form);
        if reduced.freedom() > self.system.scale.rank() { Err(Runaway::Free(form)) } else { Ok(reduced.form) }
    }

    pub fn variable(&self, sample: &Sample, variable: usize) -> f64 {
        let Some((block, local)) = self.partition.places[variable] else { return 0.0 };
        match (sample.0.binary_search_by_key(&block, |point| point.0), &self.partition.blocks[block].rest) {
            (Ok(position), _) => sample.0[position].1[local],
            (_, Reach::Bounded { point: Some(point), .. }) => point[local],
            _ => 0.0,
        }
    }

    pub fn value(&self, form: &Affine, sample: &Sample) -> f64 {
        form.terms.iter().fold(form.constant, |sum, &(variable, factor)| sum + factor * self.variable(sample, variable))
    }

    pub fn witness(&self, mechanism: &Mechanism, sample: &Sample) -> Witness {
        let system = &self.system;
        let variables: Vec<f64> = (0..system.variables.len()).map(|variable| self.variable(sample, variable)).collect();
        let columns = self.reduction.displace(system, &variables);
        let twist = |body| system.twist(system.node(body), &columns);
        let features = (0..mechanism.features.len()).map(FeatureId);
        let size = |feature: FeatureId| Some(mechanism[feature].shape.size()? + variables[system.size(feature)?]);
        Witness {
            features: features.clone().map(Body::Feature).map(twist).collect(),
            gauges: (0..mechanism.gauges.len()).map(GaugeId).map(Body::Gauge).map(twist).collect(),
            sizes: features.map(|feature| size(feature).unwrap_or(0.0)).collect(),
        }
    }
}
