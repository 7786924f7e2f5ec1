//! Lays a face's loops out flat, as closed polygons.

use glam::DVec2;

use super::chart::Chart;
use crate::geometry::Point;
use crate::step::Face;

/// A band is laid out this many times on each side of the copy that is kept, so that the kept triangles are the
/// same on both sides of the cut.
const SPARE_COPIES: i32 = 2;
/// Keeps the cut away from the middles of regularly spaced triangles.
const CUT_OFFSET: f64 = 0.012_345;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub flat: DVec2,
    pub point: Point,
}

pub(super) struct Layout {
    pub polygons: Vec<Vec<Node>>,
    /// For a face that closes on itself: where the copy to keep starts, and the step to the next copy.
    band: Option<(DVec2, DVec2)>,
}

/// A loop followed without jumps, and how far from its start it ends.
struct Track {
    nodes: Vec<Node>,
    winding: DVec2,
}

impl Layout {
    pub fn keeps(&self, flat: DVec2) -> bool {
        self.band.is_none_or(|(start, step)| (0.0..1.0).contains(&((flat - start).dot(step) / step.length_squared())))
    }
}

/// Each loop's points, without the first one again at the end.
pub(super) fn boundary(face: &Face, per_turn: usize) -> Vec<Vec<Point>> {
    let loops = face.loops.iter().map(|edges| {
        let open = edges.iter().map(|edge| edge.path.points(per_turn)).flat_map(|mut points| {
            points.pop();
            points
        });
        open.filter(|point| point.is_finite()).collect::<Vec<_>>()
    });
    loops.filter(|points| points.len() > 1).collect()
}

pub(super) fn flatten(chart: &Chart, boundary: &[Vec<Point>]) -> Layout {
    let periods = chart.periods();
    let tracks = boundary.iter().map(|points| Track::follow(chart, points));
    let (mut rims, mut closed): (Vec<_>, Vec<_>) = tracks.partition(|track| track.winding != DVec2::ZERO);
    if let [first, second] = &mut rims[..] {
        return band(first, second, closed, periods);
    }
    let extent = |track: &Track| track.corners().1 - track.corners().0;
    if let Some(outer) = closed.iter().max_by(|a, b| extent(a).length().total_cmp(&extent(b).length())) {
        let (low, high) = outer.corners();
        closed.iter_mut().for_each(|track| track.move_near(low.midpoint(high), periods));
    }
    Layout { polygons: closed.into_iter().map(|track| track.nodes).collect(), band: None }
}

/// The face between two loops that go round the surface.
fn band(first: &Track, second: &mut Track, holes: Vec<Track>, periods: DVec2) -> Layout {
    let (start, step) = (first.nodes[0].flat, first.winding);
    if second.winding.dot(step) < 0.0 {
        second.nodes.reverse();
    }
    // The face is on the left of `first`, which matters where the surface closes both ways.
    let middle = start + (step + step.perp().normalize() * periods) / 2.0;
    second.move_near(middle, periods);
    let repeated = |track: &Track| (-SPARE_COPIES..=SPARE_COPIES).flat_map(|copy| track.copy(step, copy)).collect();
    let [near, far]: [Vec<Node>; 2] = [repeated(first), repeated(second)];
    let mut polygons = vec![near.into_iter().chain(far.into_iter().rev()).collect()];
    for mut hole in holes {
        hole.move_near(middle, periods);
        polygons.extend((-1..=1).map(|copy| hole.copy(step, copy)));
    }
    Layout { polygons, band: Some((start + step * CUT_OFFSET, step)) }
}

/// The whole periods nearest to `distance`.
fn whole_periods(distance: DVec2, periods: DVec2) -> DVec2 {
    DVec2::select(periods.cmpgt(DVec2::ZERO), (distance / periods).round() * periods, DVec2::ZERO)
}

impl Track {
    fn follow(chart: &Chart, points: &[Point]) -> Self {
        let periods = chart.periods();
        let mut nodes: Vec<Node> = Vec::new();
        for &point in points {
            let flat = chart.flatten(point);
            let last = nodes.last().map_or(flat, |last| last.flat);
            nodes.push(Node { flat: flat + whole_periods(last - flat, periods), point });
        }
        Self { winding: whole_periods(nodes[nodes.len() - 1].flat - nodes[0].flat, periods), nodes }
    }

    fn corners(&self) -> (DVec2, DVec2) {
        self.nodes.iter().fold((DVec2::MAX, DVec2::MIN), |(low, high), node| (low.min(node.flat), high.max(node.flat)))
    }

    fn move_near(&mut self, target: DVec2, periods: DVec2) {
        let (low, high) = self.corners();
        self.nodes = self.copy(whole_periods(target - low.midpoint(high), periods), 1);
    }

    fn copy(&self, step: DVec2, steps: i32) -> Vec<Node> {
        self.nodes.iter().map(|node| Node { flat: node.flat + step * f64::from(steps), ..*node }).collect()
    }
}
