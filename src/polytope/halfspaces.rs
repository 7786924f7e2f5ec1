//! From half-spaces to vertices, and intersection.

use super::cone::{Cone, has};
use super::error::{Error, Result};
use super::frame::Frame;
use super::rows::{Rows, axis, divide, drop_rounding, matches, norm, scaled};
use super::span::null_space;
use super::thresholds::{LARGEST, MAX_DIMENSION, SAME, SCOUTING, at_some_tolerance};
use super::{Origin, Polyhedron};

/// A frame guessed from the rows will do if no vertex is farther from its origin than this.
const ROUND_ENOUGH: f64 = 50.0;

impl Polyhedron {
    /// The points with `b + a·x ≥ 0` for each `[b, a]` of `halfspaces`, and `b + a·x = 0` for each of `equalities`.
    pub fn from_halfspaces(dimension: usize, halfspaces: &[Vec<f64>], equalities: &[Vec<f64>]) -> Result<Self> {
        let system = System {
            origins: vec![Origin::default(); halfspaces.len()],
            halfspaces: checked(dimension, 1, halfspaces)?,
            equalities: checked(dimension, 1, equalities)?,
            equality_origin: Origin::default(),
        };
        system.solve()
    }

    /// The points that are in both: what two paths in parallel allow.
    pub fn intersection(&self, other: &Self) -> Result<Self> {
        Self::common_to(self.dimension(), [self, other])
    }

    /// The points that are in all the operands. Of none, it is the whole space.
    pub fn intersection_of(dimension: usize, operands: &[Self]) -> Result<Self> {
        Self::common_to(dimension, operands)
    }

    fn common_to<'a>(dimension: usize, operands: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        let space = Self::blank(dimension);
        let mut system = space.system();
        for operand in operands {
            space.same_space(operand)?;
            system.halfspaces.extend(operand.halfspaces());
            system.origins.extend_from_slice(&operand.origins);
            system.equalities.extend(operand.equalities());
            system.equality_origin.add_sources(&operand.equality_origin.sources);
        }
        system.solve()
    }

    pub(super) fn system(&self) -> System {
        System {
            halfspaces: self.facets.clone(),
            origins: self.origins.clone(),
            equalities: self.equalities.clone(),
            equality_origin: self.equality_origin.clone(),
        }
    }
}

/// Rows of finite numbers, each with `extra` more than the dimension.
pub(super) fn checked(dimension: usize, extra: usize, rows: &[Vec<f64>]) -> Result<Rows> {
    if dimension > MAX_DIMENSION {
        return Err(Error::TooManyDimensions(dimension));
    }
    if let Some(row) = rows.iter().find(|row| row.len() != dimension + extra) {
        return Err(Error::Dimension { expected: dimension, found: row.len().saturating_sub(extra) });
    }
    let finite = rows.iter().flatten().all(|value| value.abs() <= LARGEST);
    if finite { Ok(Rows::of(dimension + extra, rows)) } else { Err(Error::NotFinite) }
}

/// Half-spaces and equalities, any of which may be redundant.
pub(super) struct System {
    pub halfspaces: Rows,
    pub origins: Vec<Origin>,
    pub equalities: Rows,
    pub equality_origin: Origin,
}

/// The cone over a system's polyhedron, in some frame.
struct Homogenised {
    cone: Cone,
    /// Its constraints in their order: first the horizon, which keeps the weights positive.
    rows: Rows,
    /// The half-space that each constraint is, if it is one.
    halfspaces: Vec<Option<usize>>,
}

impl System {
    pub fn solve(mut self) -> Result<Polyhedron> {
        let dimension = self.halfspaces.width() - 1;
        for rows in [&mut self.halfspaces, &mut self.equalities] {
            rows.for_each_mut(|row| {
                drop_rounding(&mut row[1..]);
                divide(row, norm(&row[1..]));
            });
        }
        let lines = null_space(Rows::of(dimension, self.normals()));
        if let Some(polytope) = self.around_origin(&lines)? {
            return Ok(polytope);
        }
        match self.scout(&lines)? {
            Some(frame) => at_some_tolerance(|tolerance| self.describe(&frame, &lines, tolerance)),
            None => Ok(Polyhedron::empty(dimension)),
        }
    }

    fn normals(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.halfspaces.iter().chain(self.equalities.iter()).map(|row| &row[1..])
    }

    /// The usual case, a polytope well around the origin, whose proportions the rows show.
    fn around_origin(&self, lines: &Rows) -> Result<Option<Polyhedron>> {
        if !self.equalities.is_empty() || self.halfspaces.iter().any(|row| row[0] * LARGEST <= 1.0) {
            return Ok(None);
        }
        let poles = Rows::of(lines.width(), self.halfspaces.iter().map(|row| scaled(&row[1..], 1.0 / row[0])));
        let frame = Frame::across(lines).bounding(poles.iter());
        at_some_tolerance(|tolerance| {
            let homogenised = self.homogenise(&frame, tolerance)?;
            let cone = &homogenised.cone;
            let round = cone.lines().is_empty() && cone.rays().all(|(ray, _)| ray[0] * ROUND_ENOUGH > 1.0);
            round.then(|| self.read_off(&homogenised, &frame, lines)).transpose()
        })
    }

    /// A first look, with a tolerance so fine that it misses nothing, to find a frame. None if there is no point.
    fn scout(&self, lines: &Rows) -> Result<Option<Frame>> {
        let offsets = self.halfspaces.iter().chain(self.equalities.iter()).map(|row| row[0].abs());
        let mut offsets: Vec<f64> = offsets.collect();
        offsets.sort_by(f64::total_cmp);
        let floor = SCOUTING * SCOUTING.sqrt() * offsets.last().unwrap_or(&0.0);
        offsets.retain(|&offset| offset > floor);
        let size = offsets.get(offsets.len() / 2).copied().unwrap_or(1.0);
        let frame = Frame::across(lines).spreading(self.normals(), size);
        let cone = self.homogenise(&frame, SCOUTING)?.cone;
        let points = cone.rays().filter(|(_, tight)| !has(tight, 0)).map(|(ray, _)| frame.point_out(ray));
        let points = Rows::of(lines.width(), points);
        Ok((!points.is_empty()).then(|| Frame::around(points.iter(), lines, size)))
    }

    fn describe(&self, frame: &Frame, lines: &Rows, tolerance: f64) -> Result<Polyhedron> {
        self.read_off(&self.homogenise(frame, tolerance)?, frame, lines)
    }

    fn homogenise(&self, frame: &Frame, tolerance: f64) -> Result<Homogenised> {
        let width = frame.dimension() + 1;
        let mut all =
            Homogenised { cone: Cone::whole_space(width, tolerance), rows: Rows::new(width), halfspaces: vec![] };
        let horizon = Rows::of(width, [axis(width, 0)]);
        let stages = [horizon, frame.rows_in(&self.equalities.both_ways()), frame.rows_in(&self.halfspaces)];
        for (rows, are_halfspaces) in stages.iter().zip([false, false, true]) {
            for row in all.cone.restrict(rows)? {
                all.rows.push(&rows[row]);
                all.halfspaces.push(are_halfspaces.then_some(row));
            }
        }
        Ok(all)
    }

    fn read_off(&self, all: &Homogenised, frame: &Frame, lines: &Rows) -> Result<Polyhedron> {
        let minimal = all.cone.minimal(&all.rows)?;
        let (rays, vertices): (Vec<usize>, Vec<usize>) =
            (0..minimal.rays.len()).partition(|&ray| has(&minimal.tight[ray], 0));
        if vertices.is_empty() {
            return Err(Error::Degenerate);
        }
        let mut result = Polyhedron::blank(lines.width());
        result.vertices.extend(vertices.iter().map(|&ray| frame.point_out(&minimal.rays[ray])));
        result.rays.extend(rays.iter().map(|&ray| frame.direction_out(&minimal.rays[ray])));
        result.lines.extend(lines.iter());
        result.lines.extend(minimal.lines.iter().map(|line| frame.direction_out(line)));
        result.equalities.extend(minimal.equalities.iter().map(|row| frame.row_out(row)));
        let flat = minimal.flat.iter().filter_map(|&constraint| all.halfspaces[constraint]);
        result.equality_origin = Origin::joint(flat.map(|row| &self.origins[row]).chain([&self.equality_origin]));

        // The facets keep the order of the rows. One that no vertex lies on is the horizon.
        let mut kept = vec![None; minimal.facets.len()];
        for &facet in vertices.iter().flat_map(|&vertex| &minimal.incidence[vertex]) {
            kept[facet as usize] = all.halfspaces[minimal.facets[facet as usize]];
        }
        let mut rows: Vec<usize> = kept.iter().flatten().copied().collect();
        rows.sort_unstable();
        let places: Vec<Option<u32>> = kept.iter().map(|row| Some(rows.binary_search(&(*row)?).ok()? as u32)).collect();
        let facets_of = |&ray: &usize| minimal.incidence[ray].iter().filter_map(|&facet| places[facet as usize]);
        result.incidence = vertices.iter().chain(&rays).map(facets_of).collect();
        result.facets.extend(rows.iter().map(|&row| &self.halfspaces[row]));
        result.origins = self.origins_of(&rows, frame);
        Ok(result.tidied())
    }

    /// A facet that several rows state has all their sources, and is real if one of them is.
    fn origins_of(&self, facets: &[usize], frame: &Frame) -> Vec<Origin> {
        let mut origins: Vec<Origin> = facets.iter().map(|&row| self.origins[row].clone()).collect();
        if facets.len() < self.origins.len() && self.origins.iter().any(|origin| *origin != self.origins[0]) {
            let rows = frame.rows_in(&self.halfspaces);
            let kept = Rows::of(rows.width(), facets.iter().map(|&row| &rows[row]));
            for (twin, origin) in matches(&rows, &kept, SAME).into_iter().zip(&self.origins) {
                if let Some(twin) = twin {
                    origins[twin].cap &= origin.cap;
                    origins[twin].add_sources(&origin.sources);
                }
            }
        }
        origins
    }
}
