//! A simplicial hull that grows point by point.
//!
//! Its facets always form a closed surface around the centre, so a point below all of them is in the points' hull even
//! where rounding has left that surface slightly concave.

use rustc_hash::FxHashMap;

use crate::lp::{dot, orthonormal_span};

/// A point is beyond a facet by more than this, or else on it.
pub const BEYOND: f64 = 1e-10;

pub struct Facet {
    /// Sorted.
    corners: Vec<usize>,
    pub normal: Vec<f64>,
    pub offset: f64,
    pub is_alive: bool,
}

pub struct Hull {
    points: Vec<Vec<f64>>,
    centre: Vec<f64>,
    /// In the order of their making.
    pub facets: Vec<Facet>,
    /// The two facets that meet at each ridge.
    ridges: FxHashMap<Vec<usize>, Vec<usize>>,
}

fn ridges(corners: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    (0..corners.len()).map(|left_out| [&corners[..left_out], &corners[left_out + 1..]].concat())
}

pub fn difference(to: &[f64], from: &[f64]) -> Vec<f64> {
    to.iter().zip(from).map(|(to, from)| to - from).collect()
}

impl Hull {
    /// Of one more point than there are dimensions. None if they are flat.
    pub fn simplex(points: Vec<Vec<f64>>) -> Option<Self> {
        let count = points.len();
        let centre =
            (0..count - 1).map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / count as f64).collect();
        let mut hull = Self { points, centre, facets: Vec::new(), ridges: FxHashMap::default() };
        ridges(&Vec::from_iter(0..count))
            .filter(|corners| !corners.is_empty())
            .try_for_each(|corners| hull.add_facet(corners))?;
        Some(hull)
    }

    /// Takes in a point that is beyond this facet. None if rounding has ruined the hull.
    pub fn grow(&mut self, facet: usize, point: Vec<f64>) -> Option<()> {
        let (mut waiting, mut horizon) = (vec![facet], Vec::new());
        self.facets[facet].is_alive = false;
        while let Some(seen) = waiting.pop() {
            for ridge in ridges(&std::mem::take(&mut self.facets[seen].corners)) {
                let Some(pair) = self.ridges.remove(&ridge) else { continue };
                let &[first, second] = &pair[..] else { return None };
                let other = first + second - seen;
                let next = &mut self.facets[other];
                if next.is_alive && dot(&next.normal, &point) > next.offset + BEYOND {
                    next.is_alive = false;
                    waiting.push(other);
                } else if next.is_alive {
                    horizon.push((ridge, other));
                }
            }
        }
        self.points.push(point);
        horizon.into_iter().try_for_each(|(ridge, behind)| {
            self.ridges.insert(ridge.clone(), vec![behind]);
            self.add_facet([ridge, vec![self.points.len() - 1]].concat())
        })
    }

    fn add_facet(&mut self, corners: Vec<usize>) -> Option<()> {
        let first = &self.points[corners[0]];
        let edges = orthonormal_span(
            corners[1..].iter().map(|&corner| difference(&self.points[corner], first)).collect(),
            1e-13,
        );
        let mut normal = difference(first, &self.centre);
        for edge in edges.iter().chain(&edges) {
            let along = dot(&normal, edge);
            normal.iter_mut().zip(edge).for_each(|(entry, part)| *entry -= along * part);
        }
        let height = dot(&normal, &normal).sqrt();
        if edges.len() + 1 < corners.len() || height < BEYOND {
            return None;
        }
        normal.iter_mut().for_each(|entry| *entry /= height);
        let offset = corners.iter().map(|&corner| dot(&normal, &self.points[corner])).fold(f64::INFINITY, f64::min);
        ridges(&corners).for_each(|ridge| self.ridges.entry(ridge).or_default().push(self.facets.len()));
        self.facets.push(Facet { corners, normal, offset, is_alive: true });
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_corners_of_a_cube_give_twelve_triangles_on_its_faces() {
        let corner =
            |bits: usize| (0..3).map(|axis| if bits >> axis & 1 == 1 { 1.0 } else { -1.0 }).collect::<Vec<f64>>();
        let mut hull = Hull::simplex([0, 1, 2, 4].map(corner).into()).unwrap();
        for point in [7, 3, 5, 6].map(corner) {
            let sees = |facet: &Facet| facet.is_alive && dot(&facet.normal, &point) > facet.offset + BEYOND;
            let facet = hull.facets.iter().position(sees).unwrap();
            hull.grow(facet, point).unwrap();
        }
        let alive: Vec<&Facet> = hull.facets.iter().filter(|facet| facet.is_alive).collect();
        assert_eq!(alive.len(), 12);
        assert!(alive.iter().all(|facet| (facet.offset - 1.0).abs() < 1e-12));
    }
}
