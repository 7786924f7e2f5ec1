//! Makes real parts after a witness of small displacements, and mates them exactly.

use super::climber::Climber;
use crate::geometry::Twist;
use crate::lp::{Terms, Work};
use crate::mechanism::Witness;
use crate::sampling::frame::State;
use crate::sampling::sampler::WORK_PER_ASSEMBLY;
use crate::sampling::{Found, Sampler, Side, Unsampled};

impl Sampler<'_> {
    /// The real assembly that is nearest to the witness. Whatever it breaks of the drawing is put right first.
    pub fn rebuild(&self, requirement: usize, side: Side, witness: &Witness) -> Result<Found, Unsampled> {
        let (mut climber, work) = (Climber::new(self, requirement, side, true), Work::new(WORK_PER_ASSEMBLY));
        let mut state = self.following(witness);
        let mut is_fixture = vec![false; state.coordinates.len()];
        self.parts.iter().flat_map(|part| &part.fixtures).for_each(|&variable| is_fixture[variable] = true);
        // Gauges that the figure does not need can be anywhere. Where seating them is not enough, parts are reworked.
        let _ = climber.settling(&|variable| is_fixture[variable], &work).make_first_order(&mut state, &Terms::new());
        climber.is_movable.iter_mut().zip(&self.is_anchored).for_each(|(movable, &anchored)| *movable |= anchored);
        let summit = climber.make_first_order(state, &work).map_err(|_| Unsampled::Unsolved)?;
        let (state, margin) = climber.make_real(&summit, &work).map_err(|_| Unsampled::Unsolved)?;
        Ok(self.found(&climber, &state, margin, Some(summit.margin.value)))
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
