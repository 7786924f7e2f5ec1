//! Where planar faces really overlap, on their true outlines.

use glam::DVec2;

use super::curve::{Chart, Curve};
use super::thresholds::{SAME_POINT, TOUCHING};
use super::{Bounds, BoxIndex, Edge, Outline, Plane, Point, Region, Vector};

/// An overlap thinner than this is two edges that coincide.
const SLIVER: f64 = 2.0 * TOUCHING;
/// An edge is cut wherever another comes this near, so that each piece lies wholly on one side of the other.
const NEAR: f64 = 2.0 * SLIVER;

/// A planar face, prepared for questions. Points and faces off its plane are projected onto it.
#[derive(Clone, Debug)]
pub struct Patch {
    chart: Chart,
    curves: Vec<Curve>,
    index: BoxIndex,
}

impl Patch {
    pub fn new(plane: &Plane) -> Self {
        Self::on(Chart::new(plane.point, plane.normal), &plane.outline)
    }

    fn on(chart: Chart, outline: &Outline) -> Self {
        let curves: Vec<_> = outline.edges.iter().map(|edge| chart.curve(edge)).collect();
        Self { chart, index: BoxIndex::new(curves.iter().map(Curve::bounds)), curves }
    }

    /// Whether the point lies over the face or its edge.
    pub fn covers(&self, point: Point) -> bool {
        let flat = self.chart.flatten(point);
        self.contains(flat) || self.borders(flat, TOUCHING)
    }

    /// The point of the face that is nearest to `point`; none if the face has no edges.
    pub fn nearest(&self, point: Point) -> Option<Point> {
        let flat = self.chart.flatten(point);
        if self.contains(flat) {
            return Some(self.chart.lift(flat));
        }
        let feet = self.curves.iter().map(|curve| curve.point(curve.nearest(flat)));
        feet.min_by(|a, b| a.distance_squared(flat).total_cmp(&b.distance_squared(flat)))
            .map(|foot| self.chart.lift(foot))
    }

    /// The convex hull of the area that it shares with a parallel face, in its own plane.
    pub fn overlap(&self, outline: &Outline) -> Option<Region> {
        let other = Self::on(self.chart, outline);
        let bounds_both = |curve: &Curve, t: f64| {
            let (point, step) = (curve.point(t), SLIVER * curve.across(t));
            [point + step, point - step].into_iter().any(|probe| other.surrounds(probe) && self.surrounds(probe))
        };
        let mut edges = Vec::new();
        for curve in self.curves_near(&other.index.bounds()) {
            let kept = other.stretches(curve, |t| bounds_both(curve, t));
            edges.extend(kept.into_iter().map(|stretch| self.chart.edge(curve, stretch)));
        }
        for curve in other.curves_near(&self.index.bounds()) {
            let kept = self.stretches(curve, |t| !self.borders(curve.point(t), SAME_POINT) && bounds_both(curve, t));
            edges.extend(kept.into_iter().map(|stretch| self.chart.edge(curve, stretch)));
        }
        let hull = (!edges.is_empty()).then(|| Outline { edges }.hull(self.chart.normal))?;
        (hull.span().len() == 2).then_some(hull)
    }

    /// The first and last points of the segment that lie over the face. They stay on the segment.
    pub fn clip(&self, ends: [Point; 2]) -> Option<[Point; 2]> {
        let line = self.chart.curve(&Edge::Line(ends));
        let kept = self.stretches(&line, |t| self.covers(ends[0].lerp(ends[1], t)));
        let (first, last) = (kept.first()?[0], kept.last()?[1]);
        ((last - first) * line.length() > NEAR).then(|| [first, last].map(|t| ends[0].lerp(ends[1], t)))
    }

    fn curves_near(&self, bounds: &Bounds) -> impl Iterator<Item = &Curve> {
        self.index.meeting(&bounds.grown(NEAR)).into_iter().map(|number| &self.curves[number])
    }

    fn contains(&self, point: DVec2) -> bool {
        let ray = Bounds { min: point.extend(0.0), max: Vector::new(f64::INFINITY, point.y, 0.0) };
        let mut inside = false;
        self.index.visit(&|bounds| bounds.meets(&ray), &mut |number| inside ^= self.curves[number].crosses_ray(point));
        inside
    }

    fn surrounds(&self, point: DVec2) -> bool {
        self.contains(point) && !self.borders(point, SLIVER / 4.0)
    }

    fn borders(&self, point: DVec2, within: f64) -> bool {
        self.curves_near(&Bounds::of([point.extend(0.0)])).any(|curve| curve.distance(point) <= within)
    }

    /// Cuts `curve` where it meets this outline, and joins up the pieces whose middle passes `keep`.
    fn stretches(&self, curve: &Curve, keep: impl Fn(f64) -> bool) -> Vec<[f64; 2]> {
        let mut cuts = vec![0.0, 1.0];
        for edge in self.curves_near(&curve.bounds()) {
            let nearest = curve.encounters(edge).into_iter().map(|point| curve.nearest(point));
            cuts.extend(nearest.filter(|&t| edge.distance(curve.point(t)) <= NEAR));
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| (*a - *b) * curve.length() <= SAME_POINT);
        let mut kept: Vec<[f64; 2]> = Vec::new();
        for piece in cuts.windows(2).filter(|piece| keep(piece[0].midpoint(piece[1]))) {
            match kept.last_mut() {
                Some(last) if last[1] == piece[0] => last[1] = piece[1],
                _ => kept.push([piece[0], piece[1]]),
            }
        }
        kept
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::super::Arc;
    use super::*;

    fn at(x: f64, y: f64) -> Point {
        Point::new(x, y, 0.0)
    }

    fn polygon(corners: &[(f64, f64)]) -> Outline {
        Outline::polygon(&corners.iter().map(|&(x, y)| at(x, y)).collect::<Vec<_>>())
    }

    fn rectangle(x: [f64; 2], y: [f64; 2]) -> Outline {
        polygon(&[(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])])
    }

    fn with_circle(mut outline: Outline, x: f64, y: f64, radius: f64) -> Outline {
        outline.edges.push(Edge::Arc(Arc::circle(at(x, y), Vector::NEG_Z, radius)));
        outline
    }

    fn disc(x: f64, y: f64, radius: f64) -> Outline {
        with_circle(Outline::default(), x, y, radius)
    }

    fn patch(outline: Outline) -> Patch {
        Patch::new(&Plane { point: Point::ZERO, normal: Vector::Z, outline })
    }

    fn assert_extent(region: &Region, x: f64, y: f64) {
        let found = (region.width(Vector::X), region.width(Vector::Y));
        assert!((found.0 - x).abs() < 1e-9 && (found.1 - y).abs() < 1e-9, "{found:?}");
    }

    #[test]
    fn coincident_edges_overlap_only_with_both_faces_on_one_side() {
        let square = patch(rectangle([0.0, 10.0], [0.0, 10.0]));
        let same = square.overlap(&rectangle([0.0, 10.0], [0.0, 10.0])).unwrap();
        assert_eq!(same.corners.len(), 4);
        assert_extent(&square.overlap(&rectangle([6.0, 20.0], [0.0, 10.0])).unwrap(), 4.0, 10.0);
        assert_eq!(square.overlap(&rectangle([10.0, 20.0], [0.0, 10.0])), None);
        assert_eq!(square.overlap(&rectangle([9.9995, 20.0], [2.0, 8.0])), None);
    }

    #[test]
    fn a_plug_that_fills_a_hole_does_not_overlap_the_plate() {
        let plate = patch(with_circle(rectangle([0.0, 20.0], [0.0, 20.0]), 10.0, 10.0, 5.0));
        assert_eq!(plate.overlap(&disc(10.0, 10.0, 5.0)), None);
        assert_eq!(plate.overlap(&disc(11.0, 10.0, 4.0)), None);
        let washer = plate.overlap(&with_circle(disc(10.0, 10.0, 8.0), 10.0, 10.0, 5.0)).unwrap();
        assert_extent(&washer, 16.0, 16.0);
        assert_eq!(washer.arcs.len(), 1);
        assert!(washer.corners.iter().all(|corner| (corner.distance(at(10.0, 10.0)) - 8.0).abs() < 1e-9));
    }

    #[test]
    fn two_discs_share_a_lens() {
        let lens = patch(disc(0.0, 0.0, 5.0)).overlap(&disc(6.0, 0.0, 5.0)).unwrap();
        assert_extent(&lens, 4.0, 8.0);
    }

    #[test]
    fn a_tangent_edge_is_not_taken_for_an_overlap() {
        let region = patch(rectangle([-20.0, 20.0], [-5.0005, 5.0005])).overlap(&disc(0.0, 0.0, 5.0)).unwrap();
        assert_extent(&region, 10.0, 10.0);
    }

    #[test]
    fn the_overlap_follows_the_outline_and_not_its_hull() {
        let ell = patch(polygon(&[(0.0, 0.0), (10.0, 0.0), (10.0, 2.0), (2.0, 2.0), (2.0, 10.0), (0.0, 10.0)]));
        assert_eq!(ell.overlap(&rectangle([3.0, 5.0], [3.0, 5.0])), None);
        assert_extent(&ell.overlap(&rectangle([4.0, 20.0], [-1.0, 20.0])).unwrap(), 6.0, 2.0);
        assert_eq!(ell.nearest(Point::new(5.0, 3.0, 1.0)).map(|foot| foot.distance(at(5.0, 2.0)) < 1e-9), Some(true));
        let [from, to] = ell.clip([at(-5.0, 5.0), at(20.0, 5.0)]).unwrap();
        assert!(from.distance(at(0.0, 5.0)) < 1e-9 && to.distance(at(2.0, 5.0)) < 1e-9);
    }

    #[test]
    fn half_circles_enclose_a_disc() {
        let half = |side: f64| {
            Edge::Arc(Arc {
                centre: Point::ZERO,
                radius: 3.0,
                start: side * Vector::X,
                quarter: side * Vector::Y,
                sweep: PI,
            })
        };
        let round = patch(Outline { edges: vec![half(1.0), half(-1.0)] });
        for step in -40..=40 {
            for y in [0.0, 1.0, -2.9] {
                let point = at(f64::from(step) * 0.101, y);
                assert_eq!(round.covers(point), point.length() < 3.0, "{point}");
            }
        }
    }
}
