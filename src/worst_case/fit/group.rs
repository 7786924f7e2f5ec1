//! Items that share a pose, in terms of that pose and of the lengths that no pose changes.

use std::collections::BTreeMap;

use super::Fit;
use crate::lp::{Affine, Constraint, Echelon, Groups, Terms};
use crate::worst_case::graph::{Graph, Runaway};
use crate::worst_case::system::Form;

/// Coordinates that respond this strongly to the pose are taken as its variables first, which keeps levers short.
const STRONG_RESPONSES: [f64; 2] = [0.05, 1e-3];
/// A term this small, against the levers that made it, is rounding.
const ROUNDING: f64 = 1e-10;

pub struct Group {
    pub poses: usize,
    /// Over the graph's variables.
    pub residuals: Vec<Affine>,
    /// By residual: more of it never hurts.
    pub rooms: Vec<bool>,
    /// Over the poses, and then the residuals.
    pub constraints: Vec<Constraint>,
    /// By constraint: its number in the fit.
    pub numbers: Vec<usize>,
}

/// A coordinate, as a sum of those that stand for the pose, and a residual unless it is one of them.
struct Split {
    poses: Terms,
    residual: Option<Affine>,
}

impl Group {
    /// The independent groups that these items form.
    pub fn all(fit: &Fit, graph: &Graph, items: &[usize]) -> Result<Vec<Self>, Runaway> {
        let splits = split(fit, graph, items.iter().flat_map(|&item| fit.items[item].coordinates.clone()).collect())?;
        let numbers = || items.iter().flat_map(|&item| fit.items[item].constraints.clone());
        let used = |number: usize| fit.constraints[number].forms().flat_map(Affine::variables);
        let poses = |number: usize| used(number).flat_map(|coordinate| &splits[&coordinate].poses).map(|term| term.0);
        let mut sharing = Groups::new(fit.coordinates.len());
        numbers().for_each(|number| sharing.join(poses(number)));
        let mut members: BTreeMap<Option<usize>, Vec<usize>> = BTreeMap::new();
        for number in numbers() {
            members.entry(poses(number).next().map(|pose| sharing.leader(pose))).or_default().push(number);
        }
        Ok(members.into_values().map(|numbers| Self::new(fit, &splits, numbers)).collect())
    }

    fn new(fit: &Fit, splits: &BTreeMap<usize, Split>, numbers: Vec<usize>) -> Self {
        let sorted = |mut list: Vec<usize>| {
            list.sort_unstable();
            list.dedup();
            list
        };
        let used = sorted(
            numbers.iter().flat_map(|&number| fit.constraints[number].forms()).flat_map(Affine::variables).collect(),
        );
        let poses = sorted(used.iter().flat_map(|coordinate| &splits[coordinate].poses).map(|term| term.0).collect());
        let (mut residuals, mut rooms, mut forms) = (Vec::new(), Vec::new(), Vec::new());
        for &coordinate in &used {
            let split = &splits[&coordinate];
            let mut form =
                Affine::linear(split.poses.clone()).renumbered(|pose| poses.partition_point(|&other| other < pose));
            if let Some(residual) = &split.residual {
                form.terms.push((poses.len() + residuals.len(), 1.0));
                residuals.push(residual.clone());
                rooms.push(fit.coordinates[coordinate].is_room);
            }
            forms.push(form);
        }
        let local = |form: &Affine| {
            form.renumbered(|coordinate| used.partition_point(|&other| other < coordinate)).substituted(&forms)
        };
        let constraints = numbers.iter().map(|&number| fit.constraints[number].mapped(local)).collect();
        Self { poses: poses.len(), residuals, rooms, constraints, numbers }
    }

    /// Over the graph's variables, for a group that has no pose.
    pub fn without_pose(&self) -> Vec<Constraint> {
        self.constraints.iter().map(|constraint| constraint.mapped(|form| form.substituted(&self.residuals))).collect()
    }

    /// With each residual replaced by its entry of `forms`, whose variables come after the poses, and eased by `slack`.
    pub fn eased(&self, forms: impl Iterator<Item = Affine>, slack: usize) -> Vec<Constraint> {
        let forms: Vec<Affine> = (0..self.poses).map(Affine::variable).chain(forms).collect();
        let eased = |constraint: &Constraint| {
            constraint.mapped(|form| form.substituted(&forms)).eased(&Affine::variable(slack))
        };
        self.constraints.iter().map(eased).collect()
    }
}

fn split(fit: &Fit, graph: &Graph, mut waiting: Vec<usize>) -> Result<BTreeMap<usize, Split>, Runaway> {
    let responses = waiting.iter().flat_map(|&coordinate| &fit.coordinates[coordinate].response);
    let first_tag = responses.map(|term| term.0 + 1).max().unwrap_or(0);
    let (mut echelon, mut splits, rank) = (Echelon::default(), BTreeMap::new(), graph.system.scale.rank());
    for threshold in STRONG_RESPONSES.into_iter().chain([rank]) {
        waiting.retain(|&coordinate| {
            let terms = [&fit.coordinates[coordinate].response[..], &[(first_tag + coordinate, -1.0)]].concat();
            let is_pose = echelon.insert(&terms, threshold, |column| (column < first_tag).then_some(0));
            if is_pose {
                splits.insert(coordinate, Split { poses: vec![(coordinate, 1.0)], residual: None });
            }
            !is_pose
        });
    }
    for coordinate in waiting {
        let tags = echelon.reduce(&fit.coordinates[coordinate].response).into_iter();
        let poses: Terms = tags.filter_map(|(column, lever)| Some((column.checked_sub(first_tag)?, lever))).collect();
        let residual = residual(fit, graph, coordinate, &poses)?;
        splits.insert(coordinate, Split { poses, residual: Some(residual) });
    }
    Ok(splits)
}

/// What is left of a coordinate when those that stand for the pose are zero.
fn residual(fit: &Fit, graph: &Graph, coordinate: usize, poses: &[(usize, f64)]) -> Result<Affine, Runaway> {
    let parts: Vec<_> = poses.iter().map(|&(pose, lever)| (-lever, pose)).chain([(1.0, coordinate)]).collect();
    let levers: f64 = parts.iter().map(|part| part.0.abs()).sum();
    let frees: Vec<Affine> =
        parts.iter().map(|part| Affine::linear(fit.coordinates[part.1].reduced.free.clone())).collect();
    let free = Affine::sum(parts.iter().map(|part| part.0).zip(&frees));
    if free.terms.iter().any(|term| term.1.abs() > levers * graph.system.scale.rank()) {
        let (weights, forms): (Vec<f64>, Vec<Form>) =
            parts.iter().map(|&(weight, at)| (weight, fit.coordinates[at].form.clone())).unzip();
        return Err(Runaway::Free(Form::combined(&forms, &weights)));
    }
    let mut residual = Affine::sum(parts.iter().map(|&(weight, at)| (weight, &fit.coordinates[at].reduced.form)));
    residual.terms.retain(|term| term.1.abs() > levers * ROUNDING);
    Ok(residual)
}
