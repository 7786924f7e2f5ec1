//! One random stack through every route, each held against the others.

use polytol::internals::worst_case::{Analyser, Outcome, Settings};
use polytol::{CrossCheck, Method, Options, RequirementResult, Verdict};

use super::peer::Peer;
use super::stack::Written;

/// How many figures each route could be compared on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Compared {
    pub figures: usize,
    pub closed: usize,
    pub by_clarabel: usize,
    pub by_sampling: usize,
    pub by_polytope: usize,
}

fn check(written: &Written, samples: usize, method: Method) -> Vec<RequirementResult> {
    let mut options = Options::default();
    (options.samples, options.method) = (Some(samples), method);
    if method == Method::Explicit {
        (options.directions, options.requirements) = (Some(6), vec!["height".to_owned(), "tilt".to_owned()]);
    }
    polytol::check(&polytol::load(written.study()).unwrap(), &options).requirements
}

/// The first fault, in words, if there is one.
pub fn compare(written: &Written, samples: usize) -> Result<Compared, String> {
    let (mechanism, mut compared) = (written.mechanism(), Compared::default());
    let (analyser, peer) = (Analyser::new(&mechanism, Settings::default()), Peer::new(&mechanism));
    let (sampled, explicit) = (check(written, samples, Method::Support), check(written, 0, Method::Explicit));
    for (requirement, result) in mechanism.requirements.iter().zip(&sampled) {
        let (name, analysis) = (&requirement.name, analyser.analyse(requirement));
        let require = |holds: bool, fault: String| if holds { Ok(()) } else { Err(format!("{name}: {fault}")) };
        require(
            analysis.outcome == Outcome::Bracketed && analysis.doubts.is_empty(),
            format!("{:?}", analysis.outcome),
        )?;
        require(result.cross_check != Some(CrossCheck::Disagree), result.note.clone())?;
        let truths = peer.as_ref().and_then(|peer| peer.range(requirement));
        let polytope = explicit.iter().find(|other| other.requirement == *name && other.verdict == Verdict::Pass);
        for (side, outwards, extreme) in [(0, -1.0, &analysis.min), (1, 1.0, &analysis.max)] {
            let Some(extreme) = extreme else { continue };
            let (bound, attained) = (extreme.bound, extreme.attained.ok_or(format!("{name}: no witness"))?);
            let spread = (bound - requirement.nominal.unwrap_or(0.0)).abs();
            require(
                bound.is_finite() && outwards * (bound - attained) >= 0.0,
                format!("bound {bound} inside witness {attained}"),
            )?;
            compared.figures += 1;
            compared.closed += usize::from((bound - attained).abs() <= 1e-5 + 5e-4 * spread);
            compared.by_sampling += usize::from(result.cross_check == Some(CrossCheck::Agree));
            if let Some(truth) = truths.map(|truths| truths[side]) {
                require(
                    (bound - truth).abs() <= 1e-6 + 2e-5 * spread,
                    format!("bound {bound}, but clarabel gives {truth}"),
                )?;
                compared.by_clarabel += 1;
            }
            if let Some(coarse) = polytope.and_then(|result| [result.worst_min, result.worst_max][side]) {
                require(
                    outwards * (coarse - attained) >= -1e-6 - 1e-6 * spread,
                    format!("polytope {coarse} inside witness {attained}"),
                )?;
                compared.by_polytope += 1;
            }
        }
    }
    Ok(compared)
}

impl std::ops::Add for Compared {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            figures: self.figures + other.figures,
            closed: self.closed + other.closed,
            by_clarabel: self.by_clarabel + other.by_clarabel,
            by_sampling: self.by_sampling + other.by_sampling,
            by_polytope: self.by_polytope + other.by_polytope,
        }
    }
}
