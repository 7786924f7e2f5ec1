//! Distances, clearances and walls: the least and the greatest value of some gaps.

use super::block::Pass;
use super::bracket::{Bracket, Goal};
use super::graph::{Graph, Runaway};
use super::off_centre::OffCentre;
use super::oracle::Oracle;
use super::search::Search;
use super::system::{Form, Sheet, gap_constraints};
use crate::geometry::Wrench;
use crate::lp::{Affine, Constraint};
use crate::mechanism::{Gap, GapShape, Mechanism};

/// A cylinder's spin moves a point off its axis by about this many times that point's distance, at most.
const SPIN_LEVER: f64 = 10.0;
/// A slide leaves a freedom of about 1, so a spin must stay under this to be told from one.
const SLIGHT_SPIN: f64 = 0.5;

/// One side of some gaps, as a greatest value: the least is negated.
#[derive(Default)]
pub struct GapSide {
    /// Their greatest violation is the figure, or else a bound on it.
    pub constraints: Vec<Constraint>,
    /// Where it is only a bound: the figure is less by the least violation of these.
    shortfalls: Vec<Vec<Constraint>>,
}

impl GapSide {
    /// The least side of the gaps, and the greatest.
    pub fn both(mechanism: &Mechanism, oracle: &mut Oracle, gaps: &[Gap]) -> Result<[Self; 2], Runaway> {
        let (graph, [mut least, mut greatest]) = (oracle.graph, <[Self; 2]>::default());
        for gap in gaps {
            let off_centre = OffCentre::of(mechanism, graph, gap);
            let add = |sides: [&mut Self; 2], gap: &Gap| {
                let base = graph.system.size_terms(&gap.sizes) + gap.nominal;
                let mut meter = Meter { graph, gap, off_centre: off_centre.as_ref(), runaway: None };
                Self::add_gap(sides, &gap.shape, base, |wrench| meter.read(wrench));
                meter.runaway.map_or(Ok(()), Err)
            };
            match off_centre.as_ref().map_or(Ok(Reading::AsDrawn), |axes| Reading::of(oracle, gap, axes))? {
                Reading::AsDrawn => add([&mut least, &mut greatest], gap)?,
                Reading::Both(other) => add([&mut least, &mut greatest], &other)?,
                Reading::Greatest(other) => {
                    add([&mut least, &mut Self::default()], gap)?;
                    add([&mut Self::default(), &mut greatest], &other)?;
                }
            }
        }
        Ok([least, greatest])
    }

    /// Adds a gap to both sides, in the coordinates that `read` gives.
    pub fn add_gap(
        [least, greatest]: [&mut Self; 2],
        shape: &GapShape,
        base: Affine,
        read: impl FnMut(Wrench) -> Affine,
    ) {
        if let GapShape::Normal { element } = shape {
            let sheet = Sheet::new(element, read).plus(&base);
            least.add(sheet.not_negative(), &[]);
            greatest.add(sheet.negated().not_negative(), &[]);
        } else {
            let offsets = gap_constraints(shape, &Affine::default(), read);
            let (near, far, room) = match shape {
                GapShape::Eccentric(_) => (greatest, least, -base),
                _ => (least, greatest, base),
            };
            near.add(offsets.iter().map(|offset| offset.clone().eased(&room)).collect(), &[]);
            far.add(vec![Constraint::Row(-room)], &offsets);
        }
    }

    fn add(&mut self, constraints: Vec<Constraint>, shortfall: &[Constraint]) {
        self.shortfalls.extend(constraints.iter().map(|_| shortfall.to_vec()));
        self.constraints.extend(constraints);
    }

    pub fn bracket(&self, oracle: &mut Oracle, goal: Goal) -> Result<Bracket, Runaway> {
        let graph = oracle.graph;
        let mut bracket = Search::new(oracle, &self.constraints, goal).run()?;
        if let Some(worst) = &mut bracket.worst {
            let offsets = self.shortfalls[worst.binding[0].0].iter();
            let offsets = offsets.map(|offset| offset.violation(|form| graph.value(form, &worst.sample)).abs());
            worst.value -= offsets.reduce(f64::min).unwrap_or(0.0);
        }
        Ok(bracket)
    }
}

/// Which sides of a gap between off-centre axes are read from another gap.
enum Reading {
    AsDrawn,
    Both(Gap),
    Greatest(Gap),
}

impl Reading {
    fn of(oracle: &mut Oracle, gap: &Gap, axes: &OffCentre) -> Result<Self, Runaway> {
        if matches!(gap.shape, GapShape::Radial(_)) {
            // A polygon for the circle about `from` would be out by a share of the whole offset.
            let needs_line = !axes.has_frame() || matches!(oracle.pass, Pass::Polygons(_));
            let on_line = if needs_line { axes.safely_along_centres(axes.travel(oracle)?) } else { None };
            return Ok(on_line.map_or(Self::AsDrawn, Self::Both));
        }
        Ok(match axes.wide_travel(oracle)? {
            None => Self::AsDrawn,
            Some(travel) if travel.along < travel.apart => Self::Greatest(axes.all_around()),
            Some(_) => Self::Both(axes.all_around()),
        })
    }
}

/// Reduces the coordinates of one gap, and remembers the first that a free motion changes.
struct Meter<'a> {
    graph: &'a Graph,
    gap: &'a Gap,
    off_centre: Option<&'a OffCentre<'a>>,
    runaway: Option<Runaway>,
}

impl Meter<'_> {
    fn read(&mut self, wrench: Wrench) -> Affine {
        let system = &self.graph.system;
        let [from, to] = system.gap_nodes(self.gap);
        let form = self.off_centre.map_or_else(|| Form::between(from, to, wrench), |axes| axes.form(wrench));
        let reduced = self.graph.reduce(&form);
        // Where no frame takes the spin out, a slight one is told from a slide by its short lever.
        let spin = match &self.gap.shape {
            GapShape::Radial(axes) if self.off_centre.is_some_and(|axes| !axes.has_frame()) => {
                SPIN_LEVER * wrench.force.cross(axes.offset).length() / system.scale.length
            }
            _ => 0.0,
        };
        if reduced.freedom() > system.scale.rank() + if spin < SLIGHT_SPIN { spin } else { 0.0 } {
            self.runaway.get_or_insert(Runaway::Free(form));
        }
        reduced.form
    }
}
