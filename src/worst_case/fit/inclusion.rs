//! Proves a bound by inclusion: all deviations that can occur lie among those that some pose can absorb.
//!
//! The second set is convex, so the hull of some of its points lies inside it. That hull grows towards each facet that
//! the deviations pass, until they pass none, or until parts turn up that no pose absorbs and the claim is raised.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::alternation::{Alternation, POSE_PRECISION};
use super::group::Group;
use super::hull::{BEYOND, Hull, difference};
use crate::lp::{Affine, Circles, Constraint, Echelon, Outcome, Problem, Simplex, complement, dot, orthonormal_span};
use crate::worst_case::bracket::{Bracket, Goal};
use crate::worst_case::graph::Runaway;
use crate::worst_case::oracle::{Oracle, by_block};

const MOST_DIMENSIONS: usize = 7;
/// The hull stays within this many times the deviations' own extent.
const BOX: f64 = 4.0;
/// A residual that varies by less than this, in millimetres, is constant.
const CONSTANT: f64 = 1e-10;
/// The claim starts this far above the worst found,
const FIRST_MARGIN: f64 = 2e-9;
/// moves to what closes the bracket after so many facets for each dimension,
const EXACT_FACETS: usize = 48;
/// and doubles again and again after so many in all: the second figure if the verdict depends on it.
const PATIENCE: [usize; 2] = [12_000, 60_000];
const FACETS_PER_DOUBLING: usize = 1000;
/// The work of making one facet, for each dimension.
const FACET_WORK: usize = 4000;

/// A residual that varies on its own. The hull's coordinate runs from −1 to 1 over its range.
struct Axis {
    form: Affine,
    middle: f64,
    half: f64,
}

/// The deviations that some pose absorbs, to within a claimed violation.
struct Absorbed {
    axes: Vec<Axis>,
    /// Over the poses, the axes, and the violation.
    simplex: Simplex,
    first_axis: usize,
    constraints: usize,
}

pub fn tighten(oracle: &mut Oracle, goal: Goal, group: &Group, bracket: &mut Bracket) -> Result<(), Runaway> {
    let Some(mut absorbed) = Absorbed::new(oracle, group)?.filter(|_| bracket.worst.is_some()) else { return Ok(()) };
    let (mut alternation, dimension) = (Alternation::new(group, goal), absorbed.axes.len());
    let patience = PATIENCE[usize::from(bracket.straddles(goal))];
    let mut margin = FIRST_MARGIN;
    let mut claim = bracket.attained() + margin;
    let mut hull = loop {
        if claim >= bracket.bound || oracle.work.tired() {
            return Ok(());
        }
        match absorbed.first_hull(oracle, claim) {
            Some(hull) => break hull,
            None => margin *= 8.0,
        }
        claim = bracket.attained() + margin;
    };
    let (mut facet, mut asked) = (0, 0);
    while facet < hull.facets.len() && dimension > 0 {
        if !hull.facets[facet].is_alive {
            facet += 1;
            continue;
        }
        asked += 1;
        oracle.work.spend(FACET_WORK * dimension);
        if asked > EXACT_FACETS * dimension {
            claim = claim.max(goal.closed(bracket.attained()));
        }
        if (asked > patience || oracle.work.tired()) && asked % FACETS_PER_DOUBLING == 0 {
            margin = 2.0 * margin.max(claim - bracket.attained());
        }
        claim = claim.max(bracket.attained() + margin);
        if claim >= bracket.bound || oracle.work.exhausted() {
            return Ok(());
        }
        let (normal, offset) = (hull.facets[facet].normal.clone(), hull.facets[facet].offset);
        let (objective, unit) = absorbed.objective(&normal);
        let support = oracle.support(&objective)?;
        let reach = support.bound / unit;
        if reach <= offset {
            facet += 1;
            continue;
        }
        match absorbed.farthest(oracle, &normal, claim).filter(|point| dot(&normal, point) > reach.max(offset + BEYOND))
        {
            Some(point) if hull.grow(facet, point.clone()).is_none() => return Ok(()),
            Some(_) => {}
            None => {
                let before = bracket.attained();
                support.sample.map_or(Ok(()), |sample| alternation.climb(oracle, sample, bracket))?;
                if bracket.attained() <= before + margin {
                    margin = 4.0 * margin.max(claim - bracket.attained());
                }
            }
        }
    }
    bracket.bound = bracket.bound.min(claim + 2.0 * absorbed.simplex.tolerance());
    Ok(())
}

impl Absorbed {
    /// None if too many lengths matter.
    fn new(oracle: &mut Oracle, group: &Group) -> Result<Option<Self>, Runaway> {
        let graph = oracle.graph;
        let blocks =
            |form: &Affine| by_block(graph, form).into_iter().map(|block| block.0).collect::<BTreeSet<usize>>();
        let moving = group.residuals.iter().zip(&group.rooms).filter(|residual| !residual.1);
        let shaping: BTreeSet<usize> = moving.flat_map(|residual| blocks(residual.0)).collect();
        // Plays that nothing else depends on are worst together, as each shrinks with its own hole and shaft.
        let is_apart = |index: usize| group.rooms[index] && blocks(&group.residuals[index]).is_disjoint(&shaping);
        let apart = (0..group.rooms.len()).filter(|&index| is_apart(index));
        let plays = Affine::sum(apart.map(|index| (-1.0, &group.residuals[index])));
        let together = oracle.support(&plays)?.sample;
        let first_tag = graph.system.variables.len();
        let (mut echelon, mut axes, mut forms) = (Echelon::default(), Vec::new(), Vec::<Affine>::new());
        for (index, residual) in group.residuals.iter().enumerate() {
            let mut terms = residual.terms.clone();
            terms.retain(|term| !graph.system.variables[term.0].held);
            let [least, most] = [-oracle.support(&-residual.clone())?.bound, oracle.support(residual)?.bound];
            let at_least = together.as_ref().is_some_and(|sample| graph.value(residual, sample) <= least + CONSTANT);
            let tagged = [&terms[..], &[(first_tag + index, -1.0)]].concat();
            forms.push(if most - least < CONSTANT || (is_apart(index) && at_least) {
                Affine::constant(least)
            } else if echelon.insert(&tagged, CONSTANT, |column| (column < first_tag).then_some(0)) {
                axes.push(Axis { form: residual.clone(), middle: least.midpoint(most), half: (most - least) / 2.0 });
                Affine::variable(group.poses + axes.len() - 1) + least.midpoint(most)
            } else {
                let tags = echelon
                    .reduce(&terms)
                    .into_iter()
                    .filter_map(|(tag, factor)| Some((tag.checked_sub(first_tag)?, factor)));
                let less_constant =
                    |(other, factor): (usize, f64)| (forms[other].clone() + -group.residuals[other].constant) * factor;
                tags.map(less_constant).fold(Affine::constant(residual.constant), |sum, part| sum + &part)
            });
            if axes.len() > MOST_DIMENSIONS || !(most - least).is_finite() {
                return Ok(None);
            }
        }
        let slack = group.poses + axes.len();
        let mut constraints = group.eased(forms.into_iter(), slack);
        for (variable, axis) in (group.poses..).zip(&axes) {
            constraints
                .extend([-1.0, 1.0].map(|side| Constraint::Row(Affine::variable(variable) * side + BOX * axis.half)));
        }
        let count = constraints.len();
        let simplex =
            Simplex::new(Arc::new(Problem::new(slack + 1, Vec::new(), constraints)), Circles::Refined(POSE_PRECISION));
        Ok(Some(Self { axes, simplex, first_axis: group.poses, constraints: count }))
    }

    /// The weight of each axis's length in this direction of the hull, and the factor by which they are scaled.
    fn weights(&self, direction: &[f64]) -> (Vec<f64>, f64) {
        let weights: Vec<f64> = direction.iter().zip(&self.axes).map(|(part, axis)| part / axis.half).collect();
        let unit = 1.0 / dot(&weights, &weights).sqrt().max(f64::MIN_POSITIVE);
        (weights.iter().map(|weight| weight * unit).collect(), unit)
    }

    /// The direction as a form over the graph's variables, times a factor.
    fn objective(&self, direction: &[f64]) -> (Affine, f64) {
        let (weights, unit) = self.weights(direction);
        let middle: f64 = weights.iter().zip(&self.axes).map(|(weight, axis)| weight * axis.middle).sum();
        (Affine::sum(weights.into_iter().zip(self.axes.iter().map(|axis| &axis.form))) + -middle, unit)
    }

    fn farthest(&mut self, oracle: &Oracle, direction: &[f64], claim: f64) -> Option<Vec<f64>> {
        let objective: Vec<(usize, f64)> = (self.first_axis..).zip(self.weights(direction).0).collect();
        self.simplex.truncate(self.constraints);
        self.simplex.push(-Affine::variable(self.first_axis + self.axes.len()) + claim);
        let Outcome::Solved { .. } = self.simplex.maximise(&objective, f64::NEG_INFINITY, oracle.work) else {
            return None;
        };
        Some(
            self.simplex.point()[self.first_axis..]
                .iter()
                .zip(&self.axes)
                .map(|(length, axis)| length / axis.half)
                .collect(),
        )
    }

    fn first_hull(&mut self, oracle: &Oracle, claim: f64) -> Option<Hull> {
        let dimension = self.axes.len();
        let mut points = vec![self.farthest(oracle, &vec![1.0; dimension], claim)?];
        while points.len() <= dimension {
            let edges =
                orthonormal_span(points[1..].iter().map(|point| difference(point, &points[0])).collect(), BEYOND);
            let across = complement(&edges, dimension).pop()?;
            let ahead = self.farthest(oracle, &across, claim)?;
            let behind = self.farthest(oracle, &across.iter().map(|part| -part).collect::<Vec<_>>(), claim)?;
            let height = |point: &[f64]| dot(&across, &difference(point, &points[0])).abs();
            points.push(if height(&ahead) >= height(&behind) { ahead } else { behind });
        }
        Hull::simplex(points)
    }
}
