//! A deterministic measure of effort, so that a hard case ends the same way on every machine.

use std::cell::Cell;

#[derive(Debug)]
pub struct Work {
    spent: Cell<u64>,
    leisure: u64,
    limit: u64,
}

impl Work {
    /// Allows about `limit` multiplications.
    pub fn new(limit: u64) -> Self {
        Self { spent: Cell::new(0), leisure: limit / 2, limit }
    }

    /// The same, but it tires after this much.
    pub fn with_leisure(self, leisure: u64) -> Self {
        Self { leisure: self.leisure.min(leisure), ..self }
    }

    pub fn spend(&self, amount: usize) {
        self.spent.set(self.spent.get().saturating_add(amount as u64));
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Time to stop refining, and to finish with the bounds at hand.
    pub fn tired(&self) -> bool {
        self.spent.get() > self.leisure
    }

    pub fn exhausted(&self) -> bool {
        self.spent.get() > self.limit
    }
}
