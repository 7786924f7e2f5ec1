//! As many half-spaces as there are variables, the inverse of their matrix, and the point where they meet.

use super::Terms;

/// Entries of the inverse below this are dropped, to keep it sparse.
const NEGLIGIBLE: f64 = 1e-14;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Keeps a variable that nothing pulls on where it is. Its multiplier must be zero.
    Pin,
    /// Stands in, far away, for a constraint that is not yet found.
    Wall,
    Constraint(usize),
}

/// `terms · point ≤ limit`, met with `shrink` to spare.
#[derive(Clone, Debug)]
pub struct Member {
    pub role: Role,
    pub terms: Terms,
    pub limit: f64,
    /// A tangent is drawn inside its disc, so that the point is truly feasible; bounds still use `limit`.
    pub shrink: f64,
    /// The direction of a tangent.
    pub facing: [f64; 2],
}

#[derive(Clone, Debug)]
pub struct Basis {
    pub members: Vec<Member>,
    /// Row by variable, column by member.
    inverse: Vec<f64>,
    pub point: Vec<f64>,
    nonzero: Vec<usize>,
}

impl Basis {
    /// Every variable pinned at zero.
    pub fn new(dimension: usize) -> Self {
        let pin =
            |index| Member { role: Role::Pin, terms: vec![(index, 1.0)], limit: 0.0, shrink: 0.0, facing: [0.0; 2] };
        let mut inverse = vec![0.0; dimension * dimension];
        inverse.iter_mut().step_by(dimension + 1).for_each(|entry| *entry = 1.0);
        Self { members: (0..dimension).map(pin).collect(), inverse, point: vec![0.0; dimension], nonzero: Vec::new() }
    }

    /// Writes a linear form as a combination of the members.
    pub fn express(&self, terms: &[(usize, f64)], weights: &mut Vec<f64>) {
        let dimension = self.members.len();
        weights.clear();
        weights.resize(dimension, 0.0);
        for &(variable, factor) in terms {
            let row = &self.inverse[variable * dimension..][..dimension];
            weights.iter_mut().zip(row).for_each(|(weight, entry)| *weight += factor * entry);
        }
    }

    /// Swaps `member`, whose expression is `weights`, with the one at `position`. Returns the work done.
    pub fn exchange(&mut self, position: usize, member: &mut Member, weights: &[f64]) -> usize {
        let dimension = self.members.len();
        let reached: f64 = member.terms.iter().map(|&(variable, factor)| factor * self.point[variable]).sum();
        let step = member.limit - member.shrink - reached;
        self.nonzero.clear();
        self.nonzero.extend((0..dimension).filter(|&index| weights[index].abs() > NEGLIGIBLE));
        let sparse = self.nonzero.len() * 4 < dimension;
        let mut work = 4 * dimension;
        for (row, value) in self.inverse.chunks_exact_mut(dimension).zip(&mut self.point) {
            if row[position].abs() <= NEGLIGIBLE {
                row[position] = 0.0;
                continue;
            }
            let entry = row[position] / weights[position];
            if sparse {
                self.nonzero.iter().for_each(|&index| row[index] -= entry * weights[index]);
            } else {
                row.iter_mut().zip(weights).for_each(|(old, weight)| *old -= entry * weight);
            }
            row[position] = entry;
            *value += step * entry;
            work += if sparse { 2 * self.nonzero.len() } else { dimension / 2 };
        }
        std::mem::swap(&mut self.members[position], member);
        work
    }

    /// Makes the member at `position` face the other way.
    pub fn reverse(&mut self, position: usize) {
        let dimension = self.members.len();
        self.inverse[position..].iter_mut().step_by(dimension).for_each(|entry| *entry = -*entry);
        self.members[position].terms.iter_mut().for_each(|term| term.1 = -term.1);
    }

    /// The point at which each member reaches its entry of `levels`.
    pub fn solve(&self, levels: &[f64], point: &mut [f64]) {
        for (row, value) in self.inverse.chunks_exact(self.members.len().max(1)).zip(point) {
            let mut sums = [0.0; 4];
            let ((row_fours, row_rest), (level_fours, level_rest)) = (row.as_chunks::<4>(), levels.as_chunks::<4>());
            for (entries, levels) in row_fours.iter().zip(level_fours) {
                (0..4).for_each(|lane| sums[lane] += entries[lane] * levels[lane]);
            }
            *value = sums.iter().sum::<f64>() + super::dot(row_rest, level_rest);
        }
    }

    /// Inverts the members afresh, dropping any that has become dependent. Returns the work done.
    pub fn refactor(&mut self) -> usize {
        let mut fresh = Self::new(self.members.len());
        let (mut weights, mut work) = (Vec::new(), 0);
        self.members.sort_by_key(|member| member.terms.len());
        for member in self.members.iter_mut().filter(|member| matches!(member.role, Role::Constraint(_))) {
            fresh.express(&member.terms, &mut weights);
            let pins = (0..weights.len()).filter(|&position| fresh.members[position].role == Role::Pin);
            let best = pins.max_by(|&a, &b| weights[a].abs().total_cmp(&weights[b].abs()));
            if let Some(position) = best.filter(|&position| weights[position].abs() > 1e-9) {
                work += fresh.exchange(position, member, &weights);
            }
        }
        *self = fresh;
        work
    }
}
