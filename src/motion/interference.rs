//! Asks for the clearance between all surfaces that come near each other and are in no joint, at rest or in a sweep.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

use super::Journey;
use crate::geometry::Placement;
use crate::geometry::thresholds::{PARALLEL, TOUCHING};
use crate::mechanism::resolving::{Neighbours, Tagged};
use crate::mechanism::{FeatureId, Mechanism, Remark, RemarkKind, Resolver};
use crate::step::{Assembly, Surface, SurfaceKind};
use crate::study::{self, Feature, FeatureFaces, Reference, RequirementKind, Selector, Spanned, Study, Units};

/// Surfaces are near within this many millimetres, or within so many times the study's widest tolerance.
const NEAR: (f64, f64) = (1.0, 5.0);
/// A cylinder that covers less of a turn is a fillet, and not the shaft that its axis and diameter describe.
const LEAST_SWEEP: f64 = PI - 1e-3;
const NAMES_LISTED: usize = 8;

/// Two features, by their names.
type Names = [String; 2];

/// Adds a `clearance` with `min = 0` for each such pair, and returns what the reader should know of the search.
pub fn add_interference_requirements(study: &mut Study, assembly: &Assembly, drawn: &Mechanism) -> Vec<Remark> {
    let wide = with_every_surface(study, assembly);
    let widest = drawn.tolerances.iter().map(|tolerance| tolerance.width).fold(0.0, f64::max);
    let reach = NEAR.0.max(NEAR.1 * widest);
    let mut search = Search {
        wide: &wide,
        resolver: Resolver::new(&wide, assembly),
        jointed: jointed(drawn),
        reach,
        found: Vec::new(),
        passed_over: BTreeSet::new(),
    };
    search.along_sweeps(assembly, drawn);
    search.at_rest(assembly);
    let Search { found, passed_over, .. } = search;
    for (features, requirement) in found {
        for tagged in features {
            let added = wide.part(&tagged.part).and_then(|part| part.feature(&tagged.feature));
            let part = study.parts.iter_mut().find(|part| *part.key == tagged.part);
            part.filter(|part| part.feature(&tagged.feature).is_none())
                .into_iter()
                .for_each(|part| part.features.extend(added.cloned()));
        }
        study.requirements.push(requirement);
    }
    let (near, unit) = (study.units.number(reach), study.units.symbol());
    let scope =
        format!("interference is sought between parallel planes and cylinders that are drawn within {near} {unit}");
    let warnings = passed_over.into_iter().chain(unstudied(&Resolver::new(study, assembly), assembly));
    let remarks = warnings.map(|text| (RemarkKind::Warning, text)).chain([(RemarkKind::Assumption, scope)]);
    remarks.map(|(kind, text)| Remark { kind, features: Vec::new(), text }).collect()
}

struct Search<'a> {
    /// The study, with a feature for each surface that it does not tag.
    wide: &'a Study,
    resolver: Resolver<'a>,
    jointed: BTreeSet<Names>,
    reach: f64,
    found: Vec<([Tagged; 2], study::Requirement)>,
    passed_over: BTreeSet<String>,
}

impl Search<'_> {
    fn along_sweeps(&mut self, assembly: &Assembly, drawn: &Mechanism) {
        let mut seen = Vec::new();
        for (stated, requirement) in self.wide.requirements.iter().zip(&drawn.requirements) {
            let Some(Ok(journey)) = Journey::new(drawn, requirement, assembly, self.wide.units) else { continue };
            let (sweep, steps) = (journey.sweep, journey.steps());
            if !seen.contains(&(sweep.joint, sweep.from, sweep.to)) {
                seen.push((sweep.joint, sweep.from, sweep.to));
                let way: Vec<_> = steps.into_iter().filter_map(|position| journey.placements(position).ok()).collect();
                let range = format!("{} to {}", journey.text(sweep.from), journey.text(sweep.to));
                self.along(&way, assembly, stated, &format!(" ({} {range})", journey.joint()));
            }
        }
    }

    fn along(&mut self, way: &[Vec<Placement>], assembly: &Assembly, stated: &study::Requirement, suffix: &str) {
        // Between two steps, a face may pass from well in front of another to well behind it.
        let reach =
            self.reach + 2.0 * way.windows(2).map(|pair| leap(&pair[0], &pair[1], assembly)).fold(0.0, f64::max);
        // Each pair at its nearest, and hidden only if it is so all the way.
        let mut nearest: BTreeMap<Names, Neighbours> = BTreeMap::new();
        for pair in way.iter().flat_map(|placements| self.resolver.neighbours(placements, reach)) {
            let known = nearest.entry(names(&pair.features)).or_insert(pair.clone());
            (known.gap, known.is_hidden) = (known.gap.min(pair.gap), known.is_hidden && pair.is_hidden);
        }
        let near = nearest.into_values().filter(|pair| !pair.is_hidden && pair.gap <= self.reach).collect::<Vec<_>>();
        for Neighbours { features, .. } in near {
            let [first, second] = &features;
            let between = |placements: &Vec<Placement>| {
                placements[first.model_instance].inverse() * placements[second.model_instance]
            };
            let moves = way.iter().any(|placements| !between(placements).abs_diff_eq(between(&way[0]), TOUCHING));
            let lean = |placements| between(placements).transform_vector3(second.direction);
            let stays_aligned = way.iter().map(lean).all(|direction| match (first.is_round, second.is_round) {
                (true, true) => true,
                (false, false) => direction.cross(first.direction).length() <= PARALLEL,
                _ => direction.dot(first.direction).abs() <= PARALLEL,
            });
            if moves && stays_aligned {
                self.ask(features, suffix, stated.sweep.clone(), stated.hold.clone());
            } else if moves && !self.jointed.contains(&names(&features)) {
                self.pass_over(&features, &format!("they turn out of parallel{suffix}"));
            }
        }
    }

    /// Any joint that a requirement holds or sweeps stays where it is drawn.
    fn at_rest(&mut self, assembly: &Assembly) {
        let named = |stated: &study::Requirement| {
            stated.hold.iter().chain(stated.sweep.iter().map(|sweep| &sweep.joint)).cloned().collect::<Vec<_>>()
        };
        let hold: Vec<_> = self.wide.requirements.iter().flat_map(named).collect();
        let placements: Vec<_> = assembly.instances.iter().map(|instance| instance.placement).collect();
        let mut asked: BTreeSet<Names> = self.found.iter().map(|(features, _)| names(features)).collect();
        for Neighbours { features, is_hidden, .. } in self.resolver.neighbours(&placements, self.reach) {
            if !is_hidden && asked.insert(names(&features)) {
                self.ask(features, "", None, hold.clone());
            }
        }
    }

    fn pass_over(&mut self, features: &[Tagged; 2], reason: &str) {
        let [first, second] = features.each_ref().map(|tagged| format!("{}.{}", tagged.part, tagged.feature));
        self.passed_over.insert(format!("{first} and {second} come near each other, and are not judged: {reason}"));
    }

    fn ask(
        &mut self,
        features: [Tagged; 2],
        suffix: &str,
        sweep: Option<Spanned<study::Sweep>>,
        hold: Vec<Spanned<String>>,
    ) {
        let pair = names(&features);
        if self.jointed.contains(&pair) {
            return;
        }
        let [first, second] = pair;
        if features.iter().any(|tagged| tagged.feature.starts_with(UNTAGGED) && !tagged.is_toleranced) {
            return self.pass_over(&features, "tag and tolerance both, or give their parts a general profile");
        }
        let span = self.wide.model.as_ref().map(|model| model.span.clone()).unwrap_or_default();
        let [from, to] = features.each_ref().map(|tagged| Reference {
            owner: tagged.owner.clone(),
            feature: tagged.feature.clone(),
            span: span.clone(),
        });
        let requirement = study::Requirement {
            name: Spanned::new(format!("interference: {first} / {second}{suffix}"), span.clone()),
            kind: Spanned::new(RequirementKind::Clearance, span.clone()),
            from: vec![vec![from]],
            to: Some(to),
            min: Some(Spanned::new(0.0, span.clone())),
            max: None,
            at: None,
            zones: None,
            free: Vec::new(),
            sweep,
            hold,
            joints: Vec::new(),
            span,
        };
        self.found.push((features, requirement));
    }
}

/// How the key of a feature begins that the study does not tag. The point that would tag it follows.
const UNTAGGED: &str = "at [";

fn with_every_surface(study: &Study, assembly: &Assembly) -> Study {
    let mut wide = study.clone();
    for (key, instance, tagged) in Resolver::new(study, assembly).tagged_faces() {
        let is_wanted = |surface: &&Surface| match surface.kind {
            _ if tagged.contains(&surface.faces[0].id) => false,
            SurfaceKind::Cylinder { sweep, .. } => sweep >= LEAST_SWEEP,
            _ => matches!(surface.kind, SurfaceKind::Plane(_)),
        };
        let Some(part) = wide.parts.iter_mut().find(|part| *part.key == key) else { continue };
        let surfaces = assembly.parts[assembly.instances[instance].part].surfaces().iter().filter(is_wanted);
        let features = surfaces.map(|surface| feature_at(surface, &part.key.span, study.units)).collect::<Vec<_>>();
        part.features.extend(features);
    }
    wide
}

fn feature_at(surface: &Surface, span: &study::Span, units: Units) -> Feature {
    let point = surface.inner_point();
    let place = point.to_array().map(|part| units.number((part * 100.0).round() / 100.0)).join(", ");
    let tag = Spanned::new(vec![Spanned::new(Selector::At(point), span.clone())], span.clone());
    let key = Spanned::new(format!("{UNTAGGED}{place}]"), span.clone());
    Feature { key, faces: Some(FeatureFaces::Tagged(tag)), ..Feature::default() }
}

fn names(features: &[Tagged; 2]) -> Names {
    features.each_ref().map(|tagged| format!("{}.{}", tagged.owner, tagged.feature))
}

/// Either way round.
fn jointed(mechanism: &Mechanism) -> BTreeSet<Names> {
    let name =
        |feature: FeatureId| format!("{}.{}", mechanism[mechanism[feature].instance].name, mechanism[feature].key);
    let ends =
        mechanism.joints.iter().flat_map(|joint| [[joint.gap.from, joint.gap.to], [joint.gap.to, joint.gap.from]]);
    ends.map(|ends| ends.map(name)).collect()
}

/// The farthest that the middle of any instance moves.
fn leap(before: &[Placement], after: &[Placement], assembly: &Assembly) -> f64 {
    let moved = before.iter().zip(after).zip(&assembly.instances).filter(|((before, after), _)| before != after);
    let distances = moved.map(|((before, after), instance)| {
        let middle = assembly.parts[instance.part].bounds().centre();
        before.transform_point3(middle).distance(after.transform_point3(middle))
    });
    distances.fold(0.0, f64::max)
}

fn unstudied(resolver: &Resolver, assembly: &Assembly) -> Option<String> {
    let product = |instance: usize| assembly.parts[assembly.instances[instance].part].product.as_str();
    let studied: BTreeSet<&str> = resolver.tagged_faces().iter().map(|&(_, instance, _)| product(instance)).collect();
    let others: BTreeSet<&str> =
        (0..assembly.instances.len()).map(product).filter(|name| !studied.contains(name)).collect();
    let listed = others.iter().take(NAMES_LISTED).copied().collect::<Vec<_>>().join(", ");
    let more = if others.len() > NAMES_LISTED { " and others" } else { "" };
    (!others.is_empty()).then(|| format!("interference is not sought with parts that the study lacks: {listed}{more}"))
}
