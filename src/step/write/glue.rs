//! Bosses and pockets: two solids made one where their flat faces lie on each other.

use super::solid::{EdgeUse, Face, Solid, Surface};
use crate::geometry::thresholds::{PARALLEL, SAME_POINT};
use crate::geometry::{Point, Vector, vector_area};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum GlueError {
    #[error("the solids share no flat face")]
    Apart,
    #[error("the outlines of two shared faces cross")]
    Crossing,
}

/// One loop of a flat face.
struct Ring<'a> {
    face: &'a Face,
    edges: &'a [EdgeUse],
    polygon: Vec<Point>,
    area: Vector,
}

impl Solid {
    /// Adds a boss. The solids must touch only on flat faces, whose outlines neither cross nor touch.
    pub fn try_join(mut self, other: Self) -> Result<Self, GlueError> {
        let (vertices, edges) = (self.vertices.len(), self.edges.len());
        self.vertices.extend(other.vertices);
        self.edges.extend(other.edges);
        self.edges[edges..].iter_mut().for_each(|edge| edge.ends = edge.ends.map(|end| end + vertices));
        let (mut faces, mut added, mut glued) = (std::mem::take(&mut self.faces), Vec::new(), false);
        for mut face in other.faces {
            face.loops.iter_mut().flatten().for_each(|used| used.edge += edges);
            let met: Vec<Face> = faces.extract_if(.., |own| self.overlap(own, &face)).collect();
            if met.is_empty() {
                added.push(face);
            } else {
                faces.extend(self.uncovered(&met, &face)?);
                glued = true;
            }
        }
        faces.extend(added);
        if glued { Ok(Self { faces, ..self }) } else { Err(GlueError::Apart) }
    }

    /// Cuts a hole or a pocket. The tool must lie inside the solid, flush with each flat face that it opens.
    pub fn try_cut(self, mut tool: Self) -> Result<Self, GlueError> {
        tool.faces.iter_mut().for_each(Face::reverse);
        self.try_join(tool)
    }

    /// As `try_join`, but panics.
    pub fn join(self, other: Self) -> Self {
        self.try_join(other).expect("a boss stands on a flat face")
    }

    /// As `try_cut`, but panics.
    pub fn cut(self, tool: Self) -> Self {
        self.try_cut(tool).expect("a cut starts on a flat face")
    }

    fn rings<'a>(&self, faces: &'a [Face]) -> Vec<Ring<'a>> {
        let loops = faces.iter().flat_map(|face| face.loops.iter().map(move |edges| (face, edges)));
        let ring = |(face, edges): (&'a Face, &'a Vec<EdgeUse>)| {
            let polygon = self.trace(edges);
            Ring { face, edges, area: vector_area(&polygon), polygon }
        };
        loops.map(ring).collect()
    }

    fn overlap(&self, first: &Face, second: &Face) -> bool {
        let (Surface::Plane { point, normal }, Surface::Plane { point: other, normal: facing }) =
            (first.surface, second.surface)
        else {
            return false;
        };
        if normal.distance(-facing) > PARALLEL || (other - point).dot(normal).abs() > SAME_POINT {
            return false;
        }
        let [first, second] = [first, second].map(|face| self.rings(std::slice::from_ref(face)));
        let enters = |rings: &[Ring], other: &[Ring]| rings.iter().any(|ring| ring.is_within(other) != Ok(false));
        enters(&second, &first) || enters(&first, &second)
    }

    /// The faces that remain where only one of the two sides is.
    fn uncovered(&self, own: &[Face], other: &Face) -> Result<Vec<Face>, GlueError> {
        let sides = [self.rings(own), self.rings(std::slice::from_ref(other))];
        let (mut outlines, mut holes) = (Vec::new(), Vec::new());
        for (rings, opposite) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            for ring in rings {
                let covered = ring.is_within(opposite)?;
                // A covered hole leaves an island of the opposite face.
                let source = if covered { opposite[0].face } else { ring.face };
                if ring.is_outline() != covered { outlines.push((ring, source)) } else { holes.push(ring) }
            }
        }
        outlines.sort_by(|a, b| a.0.area.length().total_cmp(&b.0.area.length()));
        let face = |&(ring, source): &(&Ring, &Face)| Face { loops: vec![ring.edges.to_vec()], ..source.clone() };
        let mut faces: Vec<Face> = outlines.iter().map(face).collect();
        for hole in holes {
            let around = outlines.iter().position(|(outline, _)| outline.surrounds(hole.polygon[0]));
            faces[around.ok_or(GlueError::Crossing)?].loops.push(hole.edges.to_vec());
        }
        Ok(faces)
    }
}

impl Ring<'_> {
    fn is_outline(&self) -> bool {
        matches!(self.face.surface, Surface::Plane { normal, .. } if normal.dot(self.area) > 0.0)
    }

    fn surrounds(&self, point: Point) -> bool {
        let (along, across) = self.area.normalize().any_orthonormal_pair();
        let sides = self.polygon.iter().zip(self.polygon.iter().cycle().skip(1));
        let crosses = |&(&from, &to): &(&Point, &Point)| {
            let (a, b) = ((from - point).dot(across), (to - point).dot(across));
            (a > 0.0) != (b > 0.0) && (from.lerp(to, a / (a - b)) - point).dot(along) > 0.0
        };
        sides.filter(crosses).count() % 2 == 1
    }

    /// Whether it lies on the faces that `rings` bound.
    fn is_within(&self, rings: &[Ring]) -> Result<bool, GlueError> {
        let inside = |&point: &Point| rings.iter().filter(|ring| ring.surrounds(point)).count() % 2 == 1;
        match self.polygon.iter().filter(|point| inside(point)).count() {
            0 => Ok(false),
            all if all == self.polygon.len() => Ok(true),
            _ => Err(GlueError::Crossing),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block() -> Solid {
        Solid::block([0.0; 3], [40.0, 40.0, 10.0])
    }

    /// Twice the number of holes through it, from the Euler-Poincaré formula.
    fn twice_genus(solid: &Solid) -> usize {
        let loops: usize = solid.faces.iter().map(|face| face.loops.len()).sum();
        2 + solid.edges.len() + loops - solid.vertices.len() - 2 * solid.faces.len()
    }

    #[test]
    fn a_bore_through_a_boss_and_a_cross_hole_make_two_handles() {
        let solid = block()
            .join(Solid::cylinder([20.0, 20.0, 10.0], [20.0, 20.0, 18.0], 16.0))
            .cut(Solid::cylinder([20.0, 20.0, 0.0], [20.0, 20.0, 18.0], 8.0))
            .cut(Solid::cylinder([0.0, 5.0, 5.0], [40.0, 5.0, 5.0], 4.0));
        assert_eq!((solid.faces.len(), twice_genus(&solid)), (16, 4));
    }

    #[test]
    fn a_collar_round_a_hole_leaves_an_island() {
        let solid = block().cut(Solid::cylinder([20.0, 20.0, 0.0], [20.0, 20.0, 10.0], 8.0));
        let solid = solid.join(Solid::tube([20.0, 20.0, 10.0], [20.0, 20.0, 14.0], 20.0, 12.0));
        assert_eq!((solid.faces.len(), twice_genus(&solid)), (17, 2));
    }

    #[test]
    fn a_boss_that_overhangs_or_floats_is_refused() {
        let boss = |x, z| block().try_join(Solid::cylinder([x, 20.0, z], [x, 20.0, 20.0], 8.0)).err();
        assert_eq!((boss(39.0, 10.0), boss(20.0, 11.0)), (Some(GlueError::Crossing), Some(GlueError::Apart)));
    }
}
