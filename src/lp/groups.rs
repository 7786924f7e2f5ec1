//! Sets of variables that belong together.

/// Union-find. A group's leader is its lowest member.
pub struct Groups(Vec<usize>);

impl Groups {
    pub fn new(members: usize) -> Self {
        Self((0..members).collect())
    }

    pub fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, mut members: impl Iterator<Item = usize>) {
        let Some(first) = members.next() else { return };
        for member in members {
            let (a, b) = (self.leader(first), self.leader(member));
            self.0[a.max(b)] = a.min(b);
        }
    }
}
