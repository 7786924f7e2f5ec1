//! One inequality: a length that is not negative, or a point that stays within a circle.

use std::f64::consts::TAU;

use crate::lp::{Affine, Cone, Terms};
use crate::sampling::frame::{Form, State, merged};

/// A limit's room, and the two parts of what takes that room up.
pub type Levels = [f64; 3];

#[derive(Clone, Default)]
pub struct Limit {
    pub room: Form,
    /// With these, `across · (cos a, sin a)` is taken from the room, at the worst angle `a` from 0 to `sweep`.
    pub across: Option<[Form; 2]>,
    pub sweep: f64,
    /// The play of a fit, which adds to the room where it is positive.
    pub play: Option<Affine>,
    /// The room that a unit of a requirement's margin takes.
    pub give: f64,
}

impl Limit {
    pub fn flat(room: Form) -> Self {
        Self { room, ..Self::default() }
    }

    pub fn round(room: Form, across: [Form; 2]) -> Self {
        Self { room, across: Some(across), sweep: TAU, ..Self::default() }
    }

    pub fn is_disc(&self) -> bool {
        self.sweep >= TAU
    }

    pub fn levels(&self, state: &State) -> Levels {
        let [u, v] = self.across.as_ref().map_or([0.0; 2], |[u, v]| [u.measure(state), v.measure(state)]);
        [self.room.measure(state) + self.play_in(state), u, v]
    }

    /// The same, if motions were too small for their squares to count.
    pub fn first_order_levels(&self, state: &State) -> Levels {
        let value = |form: &Form| form.tangent.value(&state.coordinates);
        let [u, v] = self.across.as_ref().map_or([0.0; 2], |across| across.each_ref().map(value));
        [value(&self.room) + self.play_in(state), u, v]
    }

    pub fn play_in(&self, state: &State) -> f64 {
        self.play.as_ref().map_or(0.0, |play| play.value(&state.coordinates).max(0.0))
    }

    /// How its levels change along a direction in the coordinates.
    pub fn rates(&self, direction: &[(usize, f64)]) -> Levels {
        let [u, v] = self.across.as_ref().map_or([0.0; 2], |[u, v]| [u.rate(direction), v.rate(direction)]);
        [self.room.rate(direction), u, v]
    }

    pub fn forms(&self) -> impl Iterator<Item = &Form> {
        std::iter::once(&self.room).chain(self.across.iter().flatten())
    }

    /// The weights of the levels at the worst angle. They give the slack, and its rate from the rates.
    pub fn weights(&self, [_, u, v]: Levels) -> Levels {
        if self.across.is_none() {
            return [1.0, 0.0, 0.0];
        }
        let length = (u * u + v * v).sqrt();
        if self.is_disc() && length > f64::MIN_POSITIVE {
            return [1.0, -u / length, -v / length];
        }
        let [cos, sin] =
            Cone { across: Default::default(), radius: Affine::default(), sweep: self.sweep }.facing([u, v]);
        [1.0, -cos, -sin]
    }

    pub fn slack(&self, levels: Levels) -> f64 {
        match self.across {
            None => levels[0],
            Some(_) if self.is_disc() => levels[0] - (levels[1] * levels[1] + levels[2] * levels[2]).sqrt(),
            Some(_) => crate::lp::dot(&self.weights(levels), &levels),
        }
    }

    /// How the slack changes with the coordinates, at the worst angle of these levels.
    pub fn slope(&self, levels: Levels) -> Terms {
        let weighted = self.forms().zip(self.weights(levels));
        merged(weighted.flat_map(|(form, weight)| (form.tangent.clone() * weight).terms).collect())
    }
}
