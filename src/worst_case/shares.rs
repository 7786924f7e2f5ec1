//! Splits the worst figure among the tolerances and clearances, by the multipliers of the limits that bind.

use std::collections::BTreeMap;

use super::block::Block;
use super::bracket::Worst;
use super::oracle::{Oracle, by_block};
use super::system::{Label, Origin, System};
use super::{Share, Source};
use crate::lp::{Affine, Outcome, Simplex, Work};
use crate::mechanism::{Mechanism, ToleranceId};

/// A share or a rate below this is rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// The work for the multipliers of one block.
const ATTRIBUTION_WORK: u64 = 4_000_000_000;

pub struct Attribution<'a> {
    mechanism: &'a Mechanism,
    system: &'a System,
    amounts: BTreeMap<Source, f64>,
    rates: BTreeMap<ToleranceId, f64>,
}

impl<'a> Attribution<'a> {
    pub fn of(mechanism: &'a Mechanism, oracle: &mut Oracle<'a>, worst: &Worst) -> Self {
        let graph = oracle.graph;
        let mut attribution =
            Self { mechanism, system: &graph.system, amounts: BTreeMap::new(), rates: BTreeMap::new() };
        for (index, terms) in by_block(graph, &worst.objective) {
            let block = &graph.partition.blocks[index];
            if !block.choices.is_empty() {
                let point: Vec<f64> = block.variables.iter().map(|&at| graph.variable(&worst.sample, at)).collect();
                if let Some((mut simplex, added)) = block.decided_as(&point) {
                    attribution.add_block(block, &mut simplex, &added, &terms);
                }
            } else if let Some(relaxation) = oracle.relaxation(index) {
                attribution.add_block(block, &mut relaxation.simplex, &[], &terms);
            }
        }
        attribution
    }

    /// Largest first.
    pub fn shares(&self) -> Vec<Share> {
        let kept = self.amounts.iter().filter(|(_, amount)| amount.abs() > NEGLIGIBLE);
        let mut shares: Vec<Share> = kept.map(|(&source, &amount)| Share { source, amount }).collect();
        shares.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        shares
    }

    pub fn sensitivities(&self) -> Vec<(ToleranceId, f64)> {
        self.rates
            .iter()
            .map(|(&tolerance, &rate)| (tolerance, rate))
            .filter(|rate| rate.1.abs() > NEGLIGIBLE)
            .collect()
    }

    fn add_block(&mut self, block: &Block, simplex: &mut Simplex, added: &[Label], objective: &[(usize, f64)]) {
        if !matches!(
            simplex.maximise(objective, f64::NEG_INFINITY, &Work::new(ATTRIBUTION_WORK)),
            Outcome::Solved { .. }
        ) {
            return;
        }
        for (index, multiplier, row) in simplex.binding() {
            let label = block.labels.get(index).unwrap_or_else(|| &added[index - block.labels.len()]);
            self.add_limit(block, label, &(row * multiplier), multiplier, simplex.point());
        }
    }

    /// A limit answers for its room at the worst sizes; each size answers for what is then left of its own share.
    fn add_limit(&mut self, block: &Block, label: &Label, weighted: &Affine, multiplier: f64, point: &[f64]) {
        let Some(source) = label.source else { return };
        let mut room = weighted.constant;
        for &(local, factor) in &weighted.terms {
            let Origin::Size(feature) = self.system.origin(block.variables[local]) else { continue };
            let size = self.mechanism[feature].limits.map(|limits| Source::Tolerance(limits.tolerance));
            if let Some(size) = size.filter(|&size| size != source) {
                room += factor * point[local];
                self.add(size, -factor * point[local]);
            }
        }
        if let (Some(bonus), Source::Tolerance(tolerance)) = (&label.bonus, source) {
            room -= multiplier * bonus.value(point);
            self.add(Source::Bonus(tolerance), multiplier * bonus.value(point));
        }
        self.add(source, room);
        for &(tolerance, rate) in &label.rates {
            *self.rates.entry(tolerance).or_default() += multiplier * rate;
        }
    }

    fn add(&mut self, source: Source, amount: f64) {
        *self.amounts.entry(source).or_default() += amount;
    }
}
