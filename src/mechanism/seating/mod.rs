//! Decides, on the drawn geometry, which freedoms each seated joint and each datum takes.

use super::{Feature, Gauge, Mechanism};

/// Fills the gauge's `seats` and `freedoms` from its datums.
pub fn seat_gauge(_features: &[Feature], _gauge: &mut Gauge) {}

/// Fills `mechanism.seats` from its seated joints, and from what any joint's type holds.
pub fn seat_joints(_mechanism: &mut Mechanism) {}
