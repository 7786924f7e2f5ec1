//! The boxes around faces, and an index that finds those that meet.

use super::{Bounds, Cylinder, Edge, Outline, Placement, Vector};

/// A leaf of the index holds at most this many boxes.
const LEAF: usize = 6;

impl Bounds {
    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// The box around this one, once placed.
    pub fn placed(&self, placement: &Placement) -> Self {
        if self.is_empty() {
            return *self;
        }
        let centre = placement.transform_point3(self.centre());
        let reach = placement.matrix3.abs() * (self.max - self.min) / 2.0;
        Self { min: centre - reach, max: centre + reach }
    }
}

impl Edge {
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Line(ends) => Bounds::of(*ends),
            Self::Arc(arc) => Bounds::of(Vector::AXES.iter().flat_map(|&axis| [axis, -axis].map(|d| arc.farthest(d)))),
        }
    }
}

impl Outline {
    pub fn bounds(&self) -> Bounds {
        self.edges.iter().map(Edge::bounds).fold(Bounds::EMPTY, Bounds::union)
    }
}

impl Cylinder {
    pub fn bounds(&self) -> Bounds {
        let direction = self.direction();
        let reach = (1.0 - direction * direction).max(Vector::ZERO).map(f64::sqrt) * self.diameter / 2.0;
        Bounds::of(self.ends.iter().flat_map(|&end| [end - reach, end + reach]))
    }
}

/// A bounding-volume hierarchy over numbered boxes.
#[derive(Clone, Debug, Default)]
pub struct BoxIndex {
    items: Vec<(Bounds, usize)>,
    /// A binary heap: each node's run of items is halved between its children.
    nodes: Vec<Bounds>,
}

impl BoxIndex {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let mut items: Vec<_> = boxes.into_iter().zip(0..).filter(|(bounds, _)| !bounds.is_empty()).collect();
        let mut nodes = vec![Bounds::EMPTY; 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        split(&mut items, &mut nodes, 1);
        Self { items, nodes }
    }

    /// The box around them all.
    pub fn bounds(&self) -> Bounds {
        self.nodes.get(1).copied().unwrap_or(Bounds::EMPTY)
    }

    /// The numbers of the boxes that meet `bounds`, in rising order.
    pub fn meeting(&self, bounds: &Bounds) -> Vec<usize> {
        self.matching(|other| other.meets(bounds))
    }

    /// The numbers of the boxes that pass `test`, in rising order. Any box around one that passes must pass too.
    pub fn matching(&self, test: impl Fn(&Bounds) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        self.visit(&test, &mut |number| found.push(number));
        found.sort_unstable();
        found
    }

    pub fn visit(&self, test: &impl Fn(&Bounds) -> bool, found: &mut impl FnMut(usize)) {
        if !self.items.is_empty() {
            self.descend(&self.items, 1, test, found);
        }
    }

    fn descend(
        &self,
        items: &[(Bounds, usize)],
        node: usize,
        test: &impl Fn(&Bounds) -> bool,
        found: &mut impl FnMut(usize),
    ) {
        if !test(&self.nodes[node]) {
            return;
        }
        if items.len() <= LEAF {
            items.iter().filter(|(bounds, _)| test(bounds)).for_each(|&(_, number)| found(number));
        } else {
            let (first, second) = items.split_at(items.len() / 2);
            self.descend(first, 2 * node, test, found);
            self.descend(second, 2 * node + 1, test, found);
        }
    }
}

fn split(items: &mut [(Bounds, usize)], nodes: &mut [Bounds], node: usize) {
    nodes[node] = items.iter().map(|item| item.0).fold(Bounds::EMPTY, Bounds::union);
    if items.len() > LEAF {
        let centres = Bounds::of(items.iter().map(|item| item.0.centre()));
        let axis = (centres.max - centres.min).max_position();
        let half = items.len() / 2;
        items.select_nth_unstable_by(half, |a, b| a.0.centre()[axis].total_cmp(&b.0.centre()[axis]));
        let (first, second) = items.split_at_mut(half);
        split(first, nodes, 2 * node);
        split(second, nodes, 2 * node + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point;

    #[test]
    fn the_index_finds_what_a_full_search_finds() {
        for count in [0, 1, 6, 7, 13, 25, 200] {
            let corner = |step: f64| Point::new((step * 1.7).sin(), (step * 2.9).sin(), (step * 0.3).cos()) * 10.0;
            let boxes: Vec<_> = (0..count).map(|step| Bounds::of([corner(f64::from(step))]).grown(1.5)).collect();
            let index = BoxIndex::new(boxes.iter().copied());
            for query in &boxes {
                let expected: Vec<_> = (0..boxes.len()).filter(|&number| boxes[number].meets(query)).collect();
                assert_eq!(index.meeting(query), expected);
            }
        }
    }
}
