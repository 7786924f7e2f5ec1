//! Bends the mesh of a doubly curved face onto its surface, by splitting the inner sides that stand off it.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::Mesh;
use crate::geometry::Point;
use crate::step::Curved;

const ROUNDS: usize = 3;
/// The chords of a large face would otherwise be split without end.
const MOST_TRIANGLES: usize = 4000;

/// The face's outline stays as it is, so that it still fits its neighbours.
pub(super) fn refine(mesh: &mut Mesh, surface: &Curved, per_turn: usize) {
    for (point, normal) in mesh.points.iter().zip(&mut mesh.normals) {
        *normal = surface.project(*point).map_or(*normal, |(_, found)| found);
    }
    for _ in 0..ROUNDS {
        if mesh.triangles.len() > MOST_TRIANGLES {
            return;
        }
        let middles = split_sides(mesh, surface, (2.0 * TAU / per_turn as f64).cos());
        let triangles = std::mem::take(&mut mesh.triangles);
        triangles.into_iter().for_each(|triangle| divide(triangle, &middles, &mut mesh.triangles));
    }
}

/// Adds a point on each inner side whose ends' normals are further apart than `flat`, as a cosine.
fn split_sides(mesh: &mut Mesh, surface: &Curved, flat: f64) -> FxHashMap<[u32; 2], u32> {
    // By position, because the points along the cut of a closed band come twice.
    let place = |mesh: &Mesh, side: [u32; 2]| side.map(|end| mesh.points[end as usize].to_array().map(f64::to_bits));
    let sides: Vec<[u32; 2]> = mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    let by_place: FxHashMap<_, [u32; 2]> = sides.iter().map(|&side| (place(mesh, side), side)).collect();
    let mut middles = FxHashMap::default();
    for [from, to] in sides {
        let Some(&twin) = by_place.get(&place(mesh, [to, from])).filter(|twin| !middles.contains_key(*twin)) else {
            continue;
        };
        let [(a, a_normal), (b, b_normal)] =
            [from, to].map(|end| (mesh.points[end as usize], mesh.normals[end as usize]));
        let is_near = |(foot, _): &(Point, _)| foot.distance(a.midpoint(b)) < a.distance(b);
        if a_normal.dot(b_normal) < flat
            && let Some((point, normal)) = surface.project(a.midpoint(b)).filter(is_near)
        {
            middles.extend([[from, to], twin].map(|side| (side, mesh.points.len() as u32)));
            mesh.points.push(point);
            mesh.normals.push(normal);
        }
    }
    middles
}

fn divide([a, b, c]: [u32; 3], middles: &FxHashMap<[u32; 2], u32>, out: &mut Vec<[u32; 3]>) {
    let turns = [[a, b, c], [b, c, a], [c, a, b]];
    match turns.map(|[from, to, _]| middles.get(&[from, to]).copied()) {
        [None, None, None] => out.push([a, b, c]),
        [Some(ab), Some(bc), Some(ca)] => out.extend([[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]),
        found => {
            let split = turns.into_iter().zip(found).find_map(|(corners, middle)| Some((corners, middle?)));
            for half in split.into_iter().flat_map(|([a, b, c], middle)| [[a, middle, c], [middle, b, c]]) {
                divide(half, middles, out);
            }
        }
    }
}
