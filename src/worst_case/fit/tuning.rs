//! Improves a linear pose, by a cone programme in which each deviation varies on its own.
//!
//! The programme only chooses the pose. The bound comes from searching the real graph with it, so neither the
//! simplification nor the solver's accuracy can make it unsafe.

use std::collections::{BTreeMap, BTreeSet};

use super::group::Group;
use super::programme::Programme;
use crate::lp::{Affine, Constraint};
use crate::worst_case::graph::Runaway;
use crate::worst_case::oracle::Oracle;

/// The programme is not built for more pairs of a constraint and a deviation than this.
const MOST_PAIRS: usize = 2500;
/// The solver's work for each such pair and each freedom of the pose.
const PAIR_WORK: usize = 20_000;
/// Its lengths are in units of this many millimetres.
const UNIT: f64 = 0.1;
/// A gain below this is the solver's rounding.
const NO_GAIN: f64 = 1e-7;

/// An offset in a disc, or one length between two limits.
struct Deviation {
    /// Over the variables; zero at its centre.
    axes: Vec<Affine>,
    /// By axis: how much each variable changes with it.
    levers: Vec<Affine>,
    /// Over the sizes.
    radius: Affine,
}

/// What some constraints depend on.
struct Spread {
    /// The discs, then the other lengths.
    deviations: Vec<Deviation>,
    /// The variables at the centre of them all.
    centre: Vec<f64>,
}

impl Deviation {
    /// How a form over the variables changes along an axis.
    fn rate(&self, axis: usize, form: &Affine) -> f64 {
        let factor = |variable| form.terms.iter().find(|term| term.0 == variable).map_or(0.0, |term| term.1);
        self.levers[axis].terms.iter().map(|&(variable, lever)| lever * factor(variable)).sum()
    }
}

/// The group's constraints in a better pose than that of `posed`, unless the group is too large.
pub fn improve(oracle: &mut Oracle, group: &Group, posed: &[Constraint]) -> Result<Option<Vec<Constraint>>, Runaway> {
    let Some(Spread { deviations, centre }) = deviations(oracle, posed)? else { return Ok(None) };
    oracle.work.spend(PAIR_WORK * posed.len() * deviations.len() * group.poses.min(10));
    let mut programme = Programme::default();
    let worst = programme.variable();
    let mut pose = || (0..group.poses).map(|_| programme.variable()).collect::<Vec<Affine>>();
    let rest = pose();
    let gains: Vec<Vec<Vec<Affine>>> = deviations.iter().map(|one| one.axes.iter().map(|_| pose()).collect()).collect();
    for (constraint, mobile) in posed.iter().zip(&group.constraints) {
        // The radius first, then what lies across it.
        let moved = |pose: &[Affine], given: &dyn Fn(&Affine) -> f64| -> Vec<Affine> {
            constraint.forms().zip(mobile.forms()).map(|(form, mobile)| moved_by(mobile, pose) + given(form)).collect()
        };
        let centred = moved(&rest, &|form| form.value(&centre) / UNIT);
        let mut parts = vec![(1.0, programme.length(&centred[1..])), (-1.0, centred[0].clone())];
        // By size: how the discs that grow with it add to the violation.
        let mut growth: BTreeMap<usize, Affine> = BTreeMap::new();
        for (deviation, gains) in deviations.iter().zip(&gains) {
            let rates: Vec<Vec<Affine>> =
                gains.iter().enumerate().map(|(axis, gain)| moved(gain, &|form| deviation.rate(axis, form))).collect();
            let lever = match &rates[..] {
                [first, second] => stretch(&mut programme, first, second),
                _ => {
                    let grown = growth.remove(&deviation.axes[0].terms[0].0).unwrap_or_default();
                    programme.length(&rates[0][1..]) + &programme.length(&[grown - &rates[0][0]])
                }
            };
            for &(size, factor) in &deviation.radius.terms {
                growth
                    .entry(size)
                    .and_modify(|sum| *sum = sum.clone().plus(factor, &lever))
                    .or_insert(lever.clone() * factor);
            }
            parts.push((deviation.radius.value(&centre) / UNIT, lever));
        }
        programme.not_negative(Affine::sum(parts.iter().map(|(weight, form)| (-weight, form)).chain([(1.0, &worst)])));
    }
    let Some(point) = programme.minimise(&worst) else { return Ok(None) };
    let chosen = |pose: usize| {
        let axes = deviations.iter().zip(&gains).flat_map(|(deviation, gains)| gains.iter().zip(&deviation.axes));
        let weighted = axes.map(|(gain, axis)| (gain[pose].value(&point), axis)).filter(|part| part.0.abs() > NO_GAIN);
        Affine::sum(weighted) + UNIT * rest[pose].value(&point)
    };
    let pose: Vec<Affine> = (0..group.poses).map(chosen).collect();
    let improved = |(constraint, mobile): (&Constraint, &Constraint)| {
        let forms = constraint.forms().zip(mobile.forms());
        constraint.with_forms(forms.map(|(form, mobile)| Affine::sum([(1.0, form), (1.0, &moved_by(mobile, &pose))])))
    };
    Ok(Some(posed.iter().zip(&group.constraints).map(improved).collect()))
}

/// What a pose adds to a form of the group.
fn moved_by(form: &Affine, pose: &[Affine]) -> Affine {
    Affine::sum(form.terms.iter().filter_map(|&(variable, factor)| Some((factor, pose.get(variable)?))))
}

/// At least how much a constraint is violated for a unit offset in a disc, given its rates along the disc's two axes.
fn stretch(programme: &mut Programme, first: &[Affine], second: &[Affine]) -> Affine {
    let radial = programme.length(&[first[0].clone(), second[0].clone()]);
    let ([_, a, c], [_, b, d]) = (first, second) else { return radial };
    let turning = programme.length(&[a.clone() + d, c.clone() - b]);
    let mirroring = programme.length(&[a.clone() - d, c.clone() + b]);
    radial.plus(0.5, &turning).plus(0.5, &mirroring)
}

fn deviations(oracle: &mut Oracle, posed: &[Constraint]) -> Result<Option<Spread>, Runaway> {
    let system = &oracle.graph.system;
    let used =
        posed.iter().flat_map(Constraint::forms).flat_map(Affine::variables).filter(|&at| !system.variables[at].held);
    let (mut discs, mut lengths) = (BTreeSet::new(), BTreeSet::new());
    for index in used {
        let variable = system.variables[index];
        match variable.discs {
            Some(on) => discs.extend((on.first..on.first + on.count).map(|limit| (variable.operand, limit, on.count))),
            None => _ = lengths.insert(index),
        }
    }
    let (mut deviations, mut centre) = (Vec::new(), vec![0.0; system.variables.len()]);
    for (operand, limit, count) in discs {
        let Constraint::Cone(disc) = &system.operands[operand].limits[limit].constraint else { continue };
        let levers: Vec<Affine> =
            disc.across.iter().map(|axis| Affine::linear(axis.terms.clone()) * (1.0 / count as f64)).collect();
        for (lever, axis) in levers.iter().zip(&disc.across) {
            lever.terms.iter().for_each(|&(variable, factor)| centre[variable] -= factor * axis.constant);
        }
        lengths.extend(disc.radius.variables());
        deviations.push(Deviation { axes: disc.across.to_vec(), levers, radius: disc.radius.clone() });
    }
    if posed.len() * (deviations.len() + lengths.len()) > MOST_PAIRS {
        return Ok(None);
    }
    for variable in lengths {
        let form = Affine::variable(variable);
        let [least, most] = [-oracle.support(&-form.clone())?.bound, oracle.support(&form)?.bound];
        if !(most - least).is_finite() {
            return Ok(None);
        }
        centre[variable] = least.midpoint(most);
        let radius = Affine::constant((most - least) / 2.0);
        deviations.push(Deviation { axes: vec![form.clone() + -centre[variable]], levers: vec![form], radius });
    }
    Ok(Some(Spread { deviations, centre }))
}
