//! From vertices to half-spaces, and the sweep along lines. Both cut the dual cone, whose rays are the facets.

use super::cone::{Cone, Lists, Minimal, common};
use super::error::{Error, Result};
use super::frame::Frame;
use super::halfspaces::checked;
use super::polyhedron::homogeneous;
use super::rows::{Rows, axis, normalise};
use super::span::{holds, principal, reject, span};
use super::thresholds::{RANK, at_some_tolerance};
use super::{Origin, Polyhedron};

impl Polyhedron {
    /// The convex hull of `points`, plus any positive multiples of `rays` and any multiples of `lines`.
    pub fn from_generators(
        dimension: usize,
        points: &[Vec<f64>],
        rays: &[Vec<f64>],
        lines: &[Vec<f64>],
    ) -> Result<Self> {
        let [points, rays, lines] = [points, rays, lines].map(|rows| checked(dimension, 0, rows));
        Self::hull(&points?, &rays?, lines?)
    }

    pub(super) fn hull(points: &Rows, rays: &Rows, lines: Rows) -> Result<Self> {
        if points.is_empty() {
            return Ok(Self::empty(points.width()));
        }
        let lines = span(lines);
        let generators = homogeneous(points, &Rows::of(rays.width(), rays.iter().filter(|ray| !holds(&lines, ray))));
        let frame = Frame::around(points.iter(), &lines, 0.0);
        let rows = frame.generators_in(&generators);
        at_some_tolerance(|tolerance| {
            let mut dual = Cone::whole_space(rows.width(), tolerance);
            let order = dual.restrict(&rows)?;
            let minimal = dual.minimal(&Rows::of(rows.width(), order.iter().map(|&row| &rows[row])))?;
            let mut lines = lines.clone();
            lines.extend(minimal.equalities.iter().map(|line| frame.direction_out(line)));
            read_off(&minimal, &frame, &generators, &order, lines, |_| Origin::default())
        })
    }

    /// The polyhedron swept along `lines` both ways: what is left of it when those motions are free.
    pub fn with_lines(&self, lines: &[Vec<f64>]) -> Result<Self> {
        self.swept(checked(self.dimension(), 0, lines)?)
    }

    pub(super) fn swept(&self, mut lines: Rows) -> Result<Self> {
        lines.for_each_mut(|line| {
            normalise(line);
            reject(line, &self.lines);
        });
        let new = principal(lines, RANK).0;
        if new.is_empty() || self.is_empty() {
            return Ok(self.clone());
        }
        let frame = self.frame();
        let generators = self.generators();
        let (incidence, count) = self.cone_incidence();
        let columns = incidence.transposed(count);
        let mut facets = frame.rows_in(&self.facets);
        facets.extend((count > facets.len()).then(|| axis(facets.width(), 0)));
        let cuts = principal(frame.generators_in(&homogeneous(&Rows::new(new.width()), &new)), 0.0).0;
        at_some_tolerance(|tolerance| {
            let equalities = frame.rows_in(&self.equalities);
            let mut dual = Cone::described(equalities, facets.clone(), &columns, generators.len(), tolerance);
            let mut rows = frame.generators_in(&generators);
            for cut in cuts.iter() {
                let both = Rows::of(cut.len(), [cut]).both_ways();
                rows.extend(dual.restrict(&both)?.into_iter().map(|row| &both[row]));
            }
            self.shadow(&dual.minimal(&rows)?, &frame, &generators, &new)
        })
    }

    /// Reads the swept polyhedron off its dual cone.
    fn shadow(&self, minimal: &Minimal, frame: &Frame, generators: &Rows, new: &Rows) -> Result<Self> {
        let mut lines = self.lines.clone();
        lines.extend(new.iter());
        // Rays that the sweep turns into lines.
        let flat = minimal.flat.iter().filter(|&&generator| generator < generators.len());
        let mut closed = Rows::of(lines.width(), flat.map(|&generator| &generators[generator][1..]));
        closed.for_each_mut(|ray| reject(ray, &lines));
        let count = minimal.equalities.len().checked_sub(new.len()).ok_or(Error::Degenerate)?;
        lines.extend(principal(closed, 0.0).0.iter().take(count));

        let spent = (minimal.lines.len() < self.equalities.len()).then_some(&self.equality_origin);
        let origin = |tight: &[u32]| {
            let lists =
                tight.iter().filter(|&&at| (at as usize) < generators.len()).map(|&at| &self.incidence[at as usize]);
            let facets = lists.map(<[u32]>::to_vec).reduce(|a, b| common(&a, &b).collect()).unwrap_or_default();
            Origin::joint(facets.iter().map(|&facet| &self.origins[facet as usize]).chain(spent))
        };
        let order: Vec<usize> = (0..generators.len()).collect();
        let result = read_off(minimal, frame, generators, &order, lines, origin)?;
        Ok(Self { equality_origin: self.equality_origin.clone(), ..result })
    }
}

/// The polyhedron whose dual cone is `minimal`. The cone's constraints are `generators`, in the given `order`.
fn read_off(
    minimal: &Minimal,
    frame: &Frame,
    generators: &Rows,
    order: &[usize],
    lines: Rows,
    origin: impl Fn(&[u32]) -> Origin,
) -> Result<Polyhedron> {
    let extreme: Option<Vec<usize>> = minimal.facets.iter().map(|&constraint| order.get(constraint).copied()).collect();
    let extreme = extreme.ok_or(Error::Degenerate)?;
    let is_vertex = |place: usize| generators[extreme[place]][0] > 0.0;
    let mut result = Polyhedron { lines, ..Polyhedron::blank(generators.width() - 1) };
    result.equalities.extend(minimal.lines.iter().map(|row| frame.row_out(row)));
    let mut members = Lists::default();
    for (facet, on) in minimal.incidence.iter().enumerate() {
        // One that no vertex lies on is the horizon.
        if on.iter().any(|&place| is_vertex(place as usize)) {
            result.facets.push(&frame.row_out(&minimal.rays[facet]));
            result.origins.push(origin(&minimal.tight[facet]));
            members.push(on.iter().copied());
        }
    }
    let incidence = members.transposed(extreme.len());
    let mut places: Vec<usize> = (0..extreme.len()).collect();
    places.sort_by_key(|&place| extreme[place]);
    for place in places {
        let kind = if is_vertex(place) { &mut result.vertices } else { &mut result.rays };
        kind.push(&generators[extreme[place]][1..]);
        result.incidence.push(incidence[place].iter().copied());
    }
    if result.is_empty() { Err(Error::Degenerate) } else { Ok(result.tidied()) }
}
