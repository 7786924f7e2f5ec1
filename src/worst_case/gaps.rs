//! Distances, clearances and walls: the least and the greatest value of some gaps.

use std::borrow::Cow;

use super::bracket::{Bracket, Goal};
use super::graph::{Graph, Runaway};
use super::oracle::Oracle;
use super::search::Search;
use super::system::{Form, Sheet, gap_constraints};
use crate::geometry::thresholds::SAME_POINT;
use crate::geometry::{Region, Wrench};
use crate::lp::{Affine, Constraint};
use crate::mechanism::{Axes, Gap, GapShape};

/// Axes that are drawn this many times farther apart than they can move are measured along their line of centres.
const FAR_APART: f64 = 20.0;
/// A cylinder's spin moves a point off its axis by about this many times that point's distance, at most.
const SPIN_LEVER: f64 = 10.0;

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
    pub fn both(oracle: &mut Oracle, gaps: &[Gap]) -> Result<[Self; 2], Runaway> {
        let [mut least, mut greatest] = <[Self; 2]>::default();
        for gap in gaps {
            let gap = &*as_measured(oracle, gap)?;
            let base = oracle.graph.system.size_terms(&gap.sizes) + gap.nominal;
            let mut meter = Meter::new(oracle.graph, gap);
            Self::add_gap([&mut least, &mut greatest], &gap.shape, base, |wrench| meter.read(wrench));
            meter.runaway.map_or(Ok(()), Err)?;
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

/// Reduces the coordinates of one gap, and remembers the first that a free motion changes.
struct Meter<'a> {
    graph: &'a Graph,
    gap: &'a Gap,
    runaway: Option<Runaway>,
}

impl<'a> Meter<'a> {
    fn new(graph: &'a Graph, gap: &'a Gap) -> Self {
        Self { graph, gap, runaway: None }
    }

    fn read(&mut self, wrench: Wrench) -> Affine {
        let system = &self.graph.system;
        let [from, to] = system.gap_nodes(self.gap);
        let form = Form::between(from, to, wrench);
        let reduced = self.graph.reduce(&form);
        // A spin carries one axis around the other, and leaves their distance as it is.
        let spin = match &self.gap.shape {
            GapShape::Radial(axes) if wrench.force.cross(axes.offset).length() > SAME_POINT => {
                (SPIN_LEVER * axes.offset.length() / system.scale.length).min(0.5)
            }
            _ => 0.0,
        };
        if reduced.freedom() > system.scale.rank() + spin {
            self.runaway.get_or_insert(Runaway::Free(form));
        }
        reduced.form
    }
}

/// Cylinders that are drawn far off centre are measured along their line of centres.
pub fn as_measured<'a>(oracle: &mut Oracle, gap: &'a Gap) -> Result<Cow<'a, Gap>, Runaway> {
    Ok(match &gap.shape {
        GapShape::Radial(axes) if are_far_apart(oracle, gap, axes)? => {
            let element = Region::of_points(-axes.offset.normalize(), &axes.ends);
            Cow::Owned(Gap { shape: GapShape::Normal { element }, nominal: gap.drawn(), ..gap.clone() })
        }
        _ => Cow::Borrowed(gap),
    })
}

/// Whether the axes' offset is so large that a small displacement across it leaves their distance as it is.
fn are_far_apart(oracle: &mut Oracle, gap: &Gap, axes: &Axes) -> Result<bool, Runaway> {
    let (graph, apart) = (oracle.graph, axes.offset.length());
    if apart <= SAME_POINT {
        return Ok(false);
    }
    let [from, to] = graph.system.gap_nodes(gap);
    for end in axes.ends {
        let along = graph.measure(Form::between(from, to, Wrench::push(axes.offset / apart, end)))?;
        let across =
            graph.measure(Form::between(from, to, Wrench::push(axes.direction.cross(axes.offset) / apart, end)));
        for form in [Some(along), across.ok()].into_iter().flatten().flat_map(|form| [form.clone(), -form]) {
            if oracle.support(&form).is_ok_and(|support| FAR_APART * support.bound > apart) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
