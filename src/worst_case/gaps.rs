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
        let (graph, mut sides) = (oracle.graph, <[Self; 2]>::default());
        for gap in gaps {
            let off_centre = OffCentre::of(mechanism, graph, gap);
            for (side, gap) in as_measured(oracle, gap, off_centre.as_ref())?.iter().enumerate() {
                let base = graph.system.size_terms(&gap.sizes) + gap.nominal;
                let mut meter = Meter { graph, gap, off_centre: off_centre.as_ref(), runaway: None };
                let mut both = <[Self; 2]>::default();
                Self::add_gap(both.each_mut(), &gap.shape, base, |wrench| meter.read(wrench));
                meter.runaway.map_or(Ok(()), Err)?;
                sides[side].constraints.append(&mut both[side].constraints);
                sides[side].shortfalls.append(&mut both[side].shortfalls);
            }
        }
        Ok(sides)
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

/// The gap as its least side reads it, and as its greatest does.
fn as_measured(oracle: &mut Oracle, gap: &Gap, off_centre: Option<&OffCentre>) -> Result<[Gap; 2], Runaway> {
    let twice = |gap: Gap| [gap.clone(), gap];
    let Some(off_centre) = off_centre else { return Ok(twice(gap.clone())) };
    if matches!(gap.shape, GapShape::Radial(_)) {
        // A polygon for the circle about `from` would be out by a share of the whole offset.
        let needs_line = !off_centre.has_frame() || matches!(oracle.pass, Pass::Polygons(_));
        let on_line = if needs_line { off_centre.safely_along_centres(off_centre.travel(oracle)?) } else { None };
        return Ok(twice(on_line.unwrap_or_else(|| gap.clone())));
    }
    let travel = off_centre.travel(oracle)?;
    Ok(if travel.is_slight() || !off_centre.has_frame() {
        twice(gap.clone())
    } else if travel.along < travel.apart {
        [gap.clone(), off_centre.all_around()]
    } else {
        twice(off_centre.all_around())
    })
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
