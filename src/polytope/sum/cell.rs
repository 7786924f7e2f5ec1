//! The cells into which one operand's normal fan divides a normal cone of the other. Each is a vertex of the sum.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::polytope::Polyhedron;
use crate::polytope::cone::{Cone, Lists, essential, has};
use crate::polytope::error::{Error, Result};
use crate::polytope::frame::Frame;
use crate::polytope::rows::{Rows, add_scaled, difference, dot, generic, scramble, unit};

/// Directions tried in a normal cone, in case one falls on a wall between cells.
const PROBES: usize = 4;

/// An operand in the frame of the sum. Normals point inwards, so a vertex's cone is where it is the lowest.
pub struct Summand<'a> {
    pub shape: &'a Polyhedron,
    frame: &'a Frame,
    graph: Lists,
    normals: Rows,
    equalities: Rows,
    vertices: Rows,
    rays: Rows,
}

impl<'a> Summand<'a> {
    pub fn new(shape: &'a Polyhedron, frame: &'a Frame) -> Self {
        let width = frame.dimension();
        let normals = |rows: &Rows| Rows::of(width, rows.iter().map(|row| unit(frame.normal_in(&row[1..]))));
        Self {
            shape,
            frame,
            graph: shape.graph(),
            normals: normals(&shape.facets),
            equalities: normals(&shape.equalities),
            vertices: Rows::of(width, shape.vertices().map(|vertex| frame.vector_in(vertex))),
            rays: Rows::of(width, shape.rays().map(|ray| unit(frame.vector_in(ray)))),
        }
    }

    /// The unit vectors along the edges that leave a vertex: the walls of its normal cone.
    pub fn edges(&self, vertex: usize) -> Rows {
        let along = |&other: &u32| match (other as usize).checked_sub(self.vertices.len()) {
            Some(ray) => self.rays[ray].to_vec(),
            None => {
                let edge = difference(&self.shape.vertices[other as usize], &self.shape.vertices[vertex]);
                unit(self.frame.vector_in(&edge))
            }
        };
        Rows::of(self.normals.width(), self.graph[vertex].iter().map(along))
    }

    fn normal_cone(&self, vertex: usize, tolerance: f64) -> Cone {
        let (facets, others) = (&self.shape.incidence[vertex], &self.graph[vertex]);
        let normals = Rows::of(self.normals.width(), facets.iter().map(|&facet| &self.normals[facet as usize]));
        let edges_in = |&facet: &u32| {
            (0..others.len() as u32)
                .filter(move |&edge| has(&self.shape.incidence[others[edge as usize] as usize], facet))
        };
        Cone::described(
            self.equalities.clone(),
            normals,
            &facets.iter().map(edges_in).collect(),
            others.len(),
            tolerance,
        )
    }

    /// The facets that hold the face which these edges span at `vertex`. They name that face.
    fn face(&self, vertex: usize, edges: impl Iterator<Item = usize>, facets: &mut Vec<u32>) {
        facets.clear();
        facets.extend_from_slice(&self.shape.incidence[vertex]);
        for edge in edges {
            let along = &self.shape.incidence[self.graph[vertex][edge] as usize];
            facets.retain(|&facet| has(along, facet));
        }
    }

    /// Walks down the edges.
    fn lowest(&self, direction: &[f64]) -> usize {
        let height = |vertex: usize| (dot(&self.vertices[vertex], direction), vertex);
        let mut here = height(0);
        loop {
            let others =
                self.graph[here.1].iter().map(|&other| other as usize).filter(|&other| other < self.vertices.len());
            let next = others.map(height).fold(here, |best, next| if next.0 < best.0 { next } else { best });
            if next.1 == here.1 {
                return here.1;
            }
            here = next;
        }
    }
}

/// A facet of the sum: a face of one operand plus a face of the other.
pub struct Facet {
    pub normal: Vec<f64>,
    pub faces: [Vec<u32>; 2],
}

/// Some vertices of the sum. Facets go by a key made from their two faces, on which all cells agree.
#[derive(Default)]
pub struct Cells {
    /// The two vertices that each is the sum of.
    pub pairs: Vec<[usize; 2]>,
    /// Each one's places in `facets`.
    pub incidence: Lists,
    pub facets: Vec<(u64, Facet)>,
    /// A key for each wall with another cell behind it. In a complete fan, each comes twice.
    pub walls: Vec<u64>,
    /// The normals of the sum's equalities.
    pub equalities: Rows,
}

pub struct Refiner<'a> {
    pub a: &'a Summand<'a>,
    pub b: &'a Summand<'a>,
    /// By vertex of `b`.
    pub edges_of_b: &'a [Rows],
    /// The rays of the sum.
    pub rays: &'a Rows,
    pub tolerance: f64,
}

#[derive(Default)]
struct Workspace {
    cell: Cone,
    tight: Lists,
    keys: Vec<u64>,
    faces: [Vec<u32>; 2],
    places: FxHashMap<u64, u32>,
    found: Cells,
}

impl Refiner<'_> {
    /// The cells within the normal cones of these vertices of `a`.
    pub fn cells(&self, vertices: impl Iterator<Item = usize>) -> Result<Cells> {
        let mut work = Workspace::default();
        for vertex in vertices {
            let mut cone = self.a.normal_cone(vertex, self.tolerance);
            cone.restrict(&self.b.rays)?;
            if is_solid(&cone) {
                self.divide(vertex, &cone, &mut work)?;
            }
        }
        Ok(work.found)
    }

    /// Finds one cell of the cone, and the others by crossing walls.
    fn divide(&self, a: usize, cone: &Cone, work: &mut Workspace) -> Result<()> {
        let before = work.found.pairs.len();
        let mut seen = FxHashSet::default();
        for probe in 0..PROBES {
            let mut queue = vec![self.b.lowest(&inner_direction(cone, probe))];
            queue.retain(|&b| seen.insert(b));
            while let Some(b) = queue.pop() {
                work.cell.reset_to(cone);
                let edges = work.cell.restrict(&self.edges_of_b[b])?;
                if is_solid(&work.cell) {
                    self.record([a, b], work)?;
                    let walls = self.walls(work).into_iter().filter_map(|wall| wall.checked_sub(cone.constraints()));
                    let behind = walls.map(|wall| self.b.graph[b][edges[wall]] as usize);
                    queue.extend(behind.filter(|&next| next < self.b.vertices.len() && seen.insert(next)));
                }
            }
            if work.found.pairs.len() > before {
                return Ok(());
            }
        }
        Err(Error::Degenerate)
    }

    fn record(&self, [a, b]: [usize; 2], work: &mut Workspace) -> Result<()> {
        let Workspace { cell, keys, faces, places, found, .. } = work;
        keys.clear();
        for (normal, tight) in cell.rays() {
            let edges_of_a = tight.iter().map(|&wall| wall as usize).take_while(|&wall| wall < self.a.graph[a].len());
            self.a.face(a, edges_of_a, &mut faces[0]);
            let level = |&edge: &usize| dot(&self.edges_of_b[b][edge], normal) <= self.tolerance;
            self.b.face(b, (0..self.edges_of_b[b].len()).filter(level), &mut faces[1]);
            let name =
                |side: usize| faces[side].iter().fold(0, |sum, &at| sum ^ scramble(2 * u64::from(at) + side as u64));
            let key = scramble(name(0) ^ name(1));
            if keys.contains(&key) {
                return Err(Error::Degenerate);
            }
            keys.push(key);
            places.entry(key).or_insert_with(|| {
                found.facets.push((key, Facet { normal: normal.to_vec(), faces: faces.clone() }));
                found.facets.len() as u32 - 1
            });
        }
        if found.pairs.is_empty() {
            found.equalities = cell.lines().clone();
        }
        found.pairs.push([a, b]);
        found.incidence.push_sorted(keys.iter().map(|key| places[key]));
        Ok(())
    }

    /// The constraints that are walls of the cell. Notes the keys of those that are bounded edges of the sum.
    fn walls(&self, work: &mut Workspace) -> Vec<usize> {
        work.tight.clear();
        work.cell.rays().for_each(|(_, tight)| work.tight.push(tight.iter().copied()));
        let columns = work.tight.transposed(work.cell.constraints());
        let walls: Vec<usize> = essential(&work.tight, &columns).collect();
        for &wall in &walls {
            let normals = work.cell.rays().filter(|(_, tight)| has(tight, wall as u32));
            let along = |ray: &[f64]| normals.clone().all(|(normal, _)| dot(normal, ray) <= self.tolerance);
            if !self.rays.iter().any(along) {
                work.found.walls.push(columns[wall].iter().fold(0, |sum, &ray| sum ^ work.keys[ray as usize]));
            }
        }
        walls
    }
}

/// Whether the cone has an interior: no constraint holds all its rays.
fn is_solid(cone: &Cone) -> bool {
    match cone.rays().next() {
        Some((_, first)) => !first.iter().any(|&constraint| cone.rays().all(|(_, tight)| has(tight, constraint))),
        None => cone.constraints() == 0,
    }
}

fn inner_direction(cone: &Cone, probe: usize) -> Vec<f64> {
    let mut direction = vec![0.0; cone.lines().width()];
    for (index, ray) in cone.rays().map(|(ray, _)| ray).chain(cone.lines().iter()).enumerate() {
        add_scaled(&mut direction, generic(PROBES * index + probe).powi(4), ray);
    }
    direction
}
