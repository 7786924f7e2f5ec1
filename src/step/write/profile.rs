//! Flat outlines of lines and arcs, to be extruded.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use glam::DVec2;

/// A closed outline, in either direction, and the holes inside it.
#[derive(Clone, Debug)]
pub struct Profile {
    /// The outline first.
    pub(super) loops: Vec<Vec<Corner>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub point: DVec2,
    /// The side to the next corner is an arc through this point.
    pub via: Option<DVec2>,
}

impl Profile {
    /// An outline to go on with `line` and `arc`. It closes with a line, unless it ends where it starts.
    pub fn start(point: [f64; 2]) -> Self {
        Self::polygon(&[point])
    }

    pub fn line(mut self, to: [f64; 2]) -> Self {
        if self.loops[0][0].point != DVec2::from(to) {
            self.loops[0].push(Corner { point: to.into(), via: None });
        }
        self
    }

    pub fn arc(mut self, via: [f64; 2], to: [f64; 2]) -> Self {
        if let Some(last) = self.loops[0].last_mut() {
            last.via = Some(via.into());
        }
        self.line(to)
    }

    pub fn polygon(corners: &[[f64; 2]]) -> Self {
        Self { loops: vec![corners.iter().map(|&point| Corner { point: point.into(), via: None }).collect()] }
    }

    pub fn rectangle([left, low]: [f64; 2], [right, high]: [f64; 2]) -> Self {
        Self::polygon(&[[left, low], [right, low], [right, high], [left, high]])
    }

    pub fn rounded_rectangle([left, low]: [f64; 2], [right, high]: [f64; 2], radius: f64) -> Self {
        let inset = radius * (1.0 - FRAC_1_SQRT_2);
        Self::start([left + radius, low])
            .line([right - radius, low])
            .arc([right - inset, low + inset], [right, low + radius])
            .line([right, high - radius])
            .arc([right - inset, high - inset], [right - radius, high])
            .line([left + radius, high])
            .arc([left + inset, high - inset], [left, high - radius])
            .line([left, low + radius])
            .arc([left + inset, low + inset], [left + radius, low])
    }

    pub fn circle([x, y]: [f64; 2], diameter: f64) -> Self {
        let radius = diameter / 2.0;
        Self::start([x + radius, y]).arc([x, y + radius], [x - radius, y]).arc([x, y - radius], [x + radius, y])
    }

    pub fn hexagon(centre: [f64; 2], across_flats: f64) -> Self {
        let radius = across_flats / 3f64.sqrt();
        let corner = |index: usize| DVec2::from(centre) + radius * DVec2::from_angle(index as f64 * PI / 3.0);
        Self::polygon(&std::array::from_fn::<_, 6, _>(|index| corner(index).to_array()))
    }

    /// Two circles, each a centre and a diameter, and their common tangents: a link, or a slot.
    pub fn link(first: ([f64; 2], f64), second: ([f64; 2], f64)) -> Self {
        let between = DVec2::from(second.0) - DVec2::from(first.0);
        let along = between.normalize();
        let lean = (first.1 - second.1) / 2.0 / between.length();
        let [left, right] = [1.0, -1.0].map(|side| along * lean + side * along.perp() * (1.0 - lean * lean).sqrt());
        let on = |(centre, diameter): ([f64; 2], f64), way: DVec2| (DVec2::from(centre) + way * diameter / 2.0).into();
        Self::start(on(first, left))
            .arc(on(first, -along), on(first, right))
            .line(on(second, right))
            .arc(on(second, along), on(second, left))
    }

    /// Cuts out the outline of `hole`.
    pub fn hole(mut self, mut hole: Self) -> Self {
        self.loops.push(hole.loops.swap_remove(0));
        self
    }

    /// Cuts out a circle at each centre.
    pub fn holes(self, centres: impl IntoIterator<Item = [f64; 2]>, diameter: f64) -> Self {
        centres.into_iter().fold(self, |profile, centre| profile.hole(Self::circle(centre, diameter)))
    }
}
