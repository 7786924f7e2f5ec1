//! Makes real parts after a witness of small displacements, and mates them exactly.

use super::climber::{Climber, Summit};
use super::resolution;
use crate::geometry::Twist;
use crate::lp::Terms;
use crate::mechanism::Witness;
use crate::sampling::frame::State;
use crate::sampling::{Found, Sampler, Side, Unsampled};

/// Two figures are the same within this, in millimetres, plus this share of their deviation.
const SAME: (f64, f64) = (2e-5, 1e-3);

impl Sampler<'_> {
    /// The witness as a real assembly. Whatever it breaks of the drawing is put right first.
    pub fn rebuild(&self, requirement: usize, side: Side, witness: &Witness) -> Result<Found, Unsampled> {
        let (mut climber, work) = (Climber::new(self, requirement, side, true), self.finishing_work());
        let mut state = self.following(witness);
        let mut is_fixture = vec![false; state.coordinates.len()];
        self.parts.iter().flat_map(|part| &part.fixtures).for_each(|&variable| is_fixture[variable] = true);
        // Gauges that the figure does not need can be anywhere. Where seating them is not enough, parts are reworked.
        let _ = climber.settling(&|variable| is_fixture[variable], &work).make_first_order(&mut state, &Terms::new());
        climber.is_movable.iter_mut().zip(&self.is_anchored).for_each(|(movable, &anchored)| *movable |= anchored);
        let summit = climber.make_first_order(state, &work).map_err(|_| Unsampled::Unsolved)?;
        let first_order = summit.margin.value;
        let deviation =
            (side.inwards() * first_order - self.mechanism.requirements[requirement].nominal.unwrap_or(0.0)).abs();
        let (precision, cost) = (SAME.0 + SAME.1 * deviation, |real: &(State, f64)| (real.1 - first_order).abs());
        let as_given = climber.make_real(&summit, &work).ok();
        let given_margin = as_given.as_ref().map(|real| real.1);
        let is_costly = as_given.as_ref().is_none_or(|real| cost(real) > precision);
        let levelled = is_costly.then(|| self.levelled(requirement, side, &summit, precision)).flatten();
        let nearest = as_given.into_iter().chain(levelled).min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let (state, margin) = nearest.ok_or(Unsampled::Unsolved)?;
        let tilted = given_margin.filter(|&given| given < margin - resolution(deviation));
        Ok(Found {
            tilted: tilted.map(|margin| side.inwards() * margin),
            ..self.found(&climber, &state, margin, Some(first_order))
        })
    }

    /// A real assembly with the witness's figure, worst point and contacts, in which nothing moves that need not.
    fn levelled(&self, requirement: usize, side: Side, witness: &Summit, precision: f64) -> Option<(State, f64)> {
        let (climber, work) = (Climber::new(self, requirement, side, true), self.finishing_work());
        let summit =
            climber.climb(&self.base(requirement).ok()?, &witness.state, witness.margin.slope.clone(), &work).ok()?;
        ((summit.margin.value - witness.margin.value).abs() <= precision)
            .then(|| climber.make_real(&summit, &work).ok())?
    }

    /// Each part moves with its anchor. Of a feature's motion in its part, only what changes the surface is kept.
    fn following(&self, witness: &Witness) -> State {
        let (skeleton, mut state) = (&self.skeleton, self.skeleton.drawn());
        let twists: Vec<Twist> = witness.features.iter().chain(&witness.gauges).copied().collect();
        let pose = |instance: usize| twists[self.parts[instance].anchor];
        for (node, twist) in skeleton.nodes.iter().zip(&twists) {
            node.link.set(&sum(twist, -1.0, &pose(node.instance)), &mut state.coordinates);
        }
        for branch in &skeleton.branches {
            let [from, to] = [branch.from, branch.to].map(|node| &skeleton.nodes[node]);
            let [from, to] =
                [from, to].map(|node| sum(&node.link.twist(&state.coordinates), 1.0, &pose(node.instance)));
            branch.link.set(&sum(&to, -1.0, &from), &mut state.coordinates);
        }
        for ((variable, size), feature) in skeleton.sizes.iter().zip(&witness.sizes).zip(&self.mechanism.features) {
            if let Some((variable, drawn)) = variable.zip(feature.shape.size()) {
                state.coordinates[variable] = size - drawn;
            }
        }
        skeleton.place_all(&mut state);
        state
    }
}

fn sum(first: &Twist, factor: f64, second: &Twist) -> Twist {
    let (rotation, translation) = (factor * second.rotation, factor * second.at(first.origin));
    Twist { rotation: first.rotation + rotation, translation: first.translation + translation, ..*first }
}
