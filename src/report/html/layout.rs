//! Places a graph's nodes so that their distances follow the number of edges between them.

use std::f64::consts::TAU;

use glam::DVec2;

const ROUNDS: usize = 120;

/// Each coordinate runs from -1 to 1, the first along the graph's length, with the first node on the left.
pub fn place(count: usize, edges: impl Iterator<Item = [usize; 2]>) -> Vec<DVec2> {
    let distances = distances(count, edges);
    let ring =
        |step: usize| (0..count).map(move |node| DVec2::from_angle((node * step) as f64 / (count as f64 + 0.3) * TAU));
    let tries = [1, 2, 3, 5].map(|step| relax(ring(step).collect(), &distances));
    let best = tries.into_iter().min_by(|a, b| a.1.total_cmp(&b.1));
    best.map(|(points, _)| level(points)).unwrap_or_default()
}

/// Nodes with no path between them are put a little beyond the longest one.
fn distances(count: usize, edges: impl Iterator<Item = [usize; 2]>) -> Vec<Vec<f64>> {
    let mut table = vec![vec![f64::INFINITY; count]; count];
    for [from, to] in edges {
        (table[from][to], table[to][from]) = (1.0, 1.0);
    }
    for via in 0..count {
        for (from, to) in (0..count * count).map(|pair| (pair / count, pair % count)) {
            table[from][to] = table[from][to].min(table[from][via] + table[via][to]);
        }
    }
    let longest = table.iter().flatten().copied().filter(|distance| distance.is_finite()).fold(1.0, f64::max);
    table.into_iter().map(|row| row.into_iter().map(|distance| distance.min(longest + 0.5)).collect()).collect()
}

/// Stress majorisation. Returns the points, and the stress that is left.
fn relax(mut points: Vec<DVec2>, distances: &[Vec<f64>]) -> (Vec<DVec2>, f64) {
    let mut stress = 0.0;
    for _ in 0..ROUNDS {
        stress = 0.0;
        for (node, wanted) in distances.iter().enumerate().filter(|_| distances.len() > 1) {
            let (mut sum, mut weights) = (DVec2::ZERO, 0.0);
            for (other, &distance) in wanted.iter().enumerate().filter(|(other, _)| *other != node) {
                let (away, weight) = (points[node] - points[other], distance.powi(-2));
                sum += weight * (points[other] + distance * away.normalize_or(DVec2::Y));
                weights += weight;
                stress += weight * (away.length() - distance).powi(2);
            }
            points[node] = sum / weights;
        }
    }
    (points, stress)
}

fn level(points: Vec<DVec2>) -> Vec<DVec2> {
    let centre = points.iter().sum::<DVec2>() / points.len() as f64;
    // Squaring each offset as a complex number doubles its angle, so that opposite ones add up.
    let doubled: DVec2 = points.iter().map(|&point| (point - centre).rotate(point - centre)).sum();
    let turn = DVec2::from_angle(-doubled.to_angle() / 2.0);
    let turned: Vec<DVec2> = points.iter().map(|&point| turn.rotate(point - centre)).collect();
    let (low, high) = turned.iter().fold((DVec2::MAX, DVec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
    let half = ((high - low) / 2.0).max(DVec2::splat(0.5));
    let flip = turned.first().map_or(DVec2::ONE, |first| -first.signum());
    turned.into_iter().map(|point| (point - low.midpoint(high)) / half * flip).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_runs_from_left_to_right() {
        let points = place(4, [[0, 1], [1, 2], [2, 3]].into_iter());
        assert!(points.windows(2).all(|pair| pair[1].x - pair[0].x > 0.5), "{points:?}");
        assert_eq!(place(1, std::iter::empty()), [DVec2::ZERO]);
    }
}
