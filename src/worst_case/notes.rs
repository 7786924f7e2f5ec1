//! What a reader should know beside a figure: parts that can move, joints that jam, and seats that are forced.

use super::block::Pass;
use super::bracket::{Goal, Worst};
use super::fit::Fit;
use super::graph::Graph;
use super::mobility::joined;
use super::oracle::Oracle;
use super::search::Search;
use super::system::{Form, gap_constraints};
use super::words::listed;
use super::{Analysis, Chain, Share, Source};
use crate::lp::{Affine, Work};
use crate::mechanism::{JointId, Mechanism, SeatExtent};

/// The work for the mismatch of one joint.
const MISMATCH_WORK: u64 = 200_000_000;
/// So many forced joints are measured.
const MOST_MISMATCHES: usize = 8;

/// A bracket is said to be open when it is wider than this many millimetres, and than this share of its shares' sum.
const OPEN: [f64; 2] = [1e-4, 2e-3];

/// Says where the work ended before a bound and its witness met.
pub fn open_brackets(analysis: &Analysis) -> Option<String> {
    let gap = |extreme: &super::Extreme| {
        let (gap, spread) =
            ((extreme.bound - extreme.attained?).abs(), extreme.shares.iter().map(|share| share.amount.abs()));
        Some(gap).filter(|gap| gap.is_finite() && *gap > OPEN[0].max(OPEN[1] * spread.sum::<f64>()))
    };
    let widest = analysis.min.iter().chain(&analysis.max).filter_map(gap).reduce(f64::max)?;
    Some(format!("the bound is safe, and may be up to {widest:.4} mm too cautious"))
}

/// `is_mobile` says, by joint, whether its parts can move against each other.
pub fn free_parts(mechanism: &Mechanism, chain: &Chain, is_mobile: &[bool]) -> Option<String> {
    let first = mechanism[*chain.features.first()?].instance;
    let mut reached = vec![first];
    let mut free = Vec::new();
    for &joint in &chain.joints {
        let Some(part) = joined(mechanism, joint).into_iter().find(|part| !reached.contains(part)) else { continue };
        reached.push(part);
        if is_mobile[joint.0] {
            free.push(mechanism[part].name.as_str());
        }
    }
    free.sort_unstable();
    let verb = if free.len() == 1 { "is" } else { "are" };
    (!free.is_empty()).then(|| format!("{} {verb} free to leave the drawn position", listed(free)))
}

/// The joints that touch in the worst parts' best pose, those that press hardest first.
pub fn tightest_joints(fit: &Fit, joints: &[JointId], worst: &Worst) -> Vec<JointId> {
    let mut binding = worst.binding.clone();
    binding.sort_by(|a, b| b.1.total_cmp(&a.1));
    binding.iter().map(|&(constraint, _)| joints[fit.item_of(constraint)]).collect()
}

/// How far apart the surfaces of a seated joint can be, when earlier joints have left it nothing to take.
pub fn mismatch(mechanism: &Mechanism, graph: &Graph, chain: &Chain) -> Option<String> {
    let idle = chain.seated_joints(mechanism, SeatExtent::Idle);
    let measure = |&joint: &JointId| {
        let (gap, work) = (&mechanism[joint].gap, Work::new(MISMATCH_WORK));
        let ([from, to], mut is_located) = (graph.system.gap_nodes(gap), true);
        let constraints = gap_constraints(&gap.shape, &Affine::default(), |wrench| {
            graph.measure(Form::between(from, to, wrench)).inspect_err(|_| is_located = false).unwrap_or_default()
        });
        let mut oracle = Oracle::new(graph, Pass::Usual, &work);
        let bracket = Search::new(&mut oracle, &constraints, Goal { drawn: 0.0, limit: None }).run();
        bracket.ok().filter(|_| is_located).map_or(f64::INFINITY, |bracket| bracket.bound)
    };
    let worst = idle.iter().take(MOST_MISMATCHES).map(measure).reduce(f64::max)?;
    let names = listed(idle.iter().take(MOST_MISMATCHES).map(|&joint| mechanism[joint].name.as_str()));
    let amount = if worst.is_finite() { format!("of up to {worst:.4} mm") } else { "that nothing limits".to_owned() };
    let others = idle.len().saturating_sub(MOST_MISMATCHES);
    let others = if others > 0 { format!(" (and at {others} further joints, not measured)") } else { String::new() };
    Some(format!("the parts must absorb a mismatch {amount} at {names}{others}"))
}

/// The tolerances with the largest shares, to follow a statement of what jams.
pub fn causes(mechanism: &Mechanism, shares: &[Share]) -> String {
    let label = |share: &Share| match share.source {
        Source::Tolerance(tolerance) | Source::Bonus(tolerance) => Some(mechanism[tolerance].label.as_str()),
        _ => None,
    };
    let labels = listed(shares.iter().filter(|share| share.amount > 0.0).filter_map(label));
    if labels.is_empty() { labels } else { format!(", because of {labels}") }
}
