//! A requirement's chain as an engineer draws it: part after part, with the joints between them.

use crate::check::judge::distinct;
use crate::check::verdict::measured_features;
use crate::mechanism::{Contact, FeatureId, Figure, InstanceId, Joint, Mechanism, Requirement, ToleranceId};
use crate::worst_case::Chain;

/// One part of a chain.
#[derive(Clone, Debug)]
pub struct Link {
    pub instance: String,
    /// Its joints to the parts before it, such as `seated: base.top / arm.pad`.
    pub joints: Vec<String>,
    pub features: Vec<String>,
    pub tolerances: Vec<String>,
}

/// Each once: what is measured from, what lies between, and what is measured.
pub fn chain_features(mechanism: &Mechanism, requirement: &Requirement, chain: &Chain) -> Vec<FeatureId> {
    let [from, to] = measured_features(mechanism, requirement);
    let joined = chain.joints.iter().flat_map(|&joint| [mechanism[joint].gap.from, mechanism[joint].gap.to]);
    if matches!(requirement.figure, Figure::Assembly { .. }) && !chain.features.is_empty() {
        return distinct(chain.features.iter().copied().chain(joined));
    }
    let between = chain.features.iter().copied().chain(joined).filter(|feature| !to.contains(feature));
    distinct(from.into_iter().chain(between).chain(to.iter().copied()))
}

pub fn links(mechanism: &Mechanism, requirement: &Requirement, chain: &Chain) -> Vec<Link> {
    let features = chain_features(mechanism, requirement, chain);
    let instances = distinct(features.iter().map(|&feature| mechanism[feature].instance));
    let place = |feature: FeatureId| instances.iter().position(|&instance| instance == mechanism[feature].instance);
    let link = |(index, &instance): (usize, &InstanceId)| {
        let own = || features.iter().copied().filter(move |&feature| mechanism[feature].instance == instance);
        let joints = chain.joints.iter().map(|&joint| &mechanism[joint]);
        let arriving = joints.filter(|joint| place(joint.gap.from).max(place(joint.gap.to)) == Some(index));
        let tolerances = own().flat_map(|feature| tolerances_on(mechanism, feature));
        let used = tolerances.filter(|tolerance| chain.tolerances.contains(tolerance));
        Link {
            instance: mechanism[instance].name.clone(),
            joints: distinct(arriving.map(|joint| describe(mechanism, joint))),
            features: distinct(own().map(|feature| mechanism[feature].key.clone())),
            tolerances: distinct(used.map(|tolerance| mechanism[tolerance].label.clone())),
        }
    };
    instances.iter().enumerate().map(link).collect()
}

fn tolerances_on(mechanism: &Mechanism, feature: FeatureId) -> impl Iterator<Item = ToleranceId> {
    let size = mechanism[feature].limits.map(|limits| limits.tolerance);
    let zones = mechanism.zones.iter().filter(move |zone| zone.feature == feature).map(|zone| zone.tolerance);
    let dimensions = mechanism.dimensions.iter().filter(move |dimension| dimension.gap.to == feature);
    size.into_iter().chain(zones).chain(dimensions.map(|dimension| dimension.tolerance))
}

fn describe(mechanism: &Mechanism, joint: &Joint) -> String {
    let contact = if joint.contact == Contact::Seated { "seated" } else { "floating" };
    let [from, to] = [joint.gap.from, joint.gap.to].map(|feature| &mechanism[feature].name);
    let is_named = !joint.name.contains(" / ");
    if is_named { format!("{contact}: {from} / {to} ({})", joint.name) } else { format!("{contact}: {}", joint.name) }
}

pub fn subject(mechanism: &Mechanism, requirement: &Requirement) -> String {
    let name =
        |&feature: &FeatureId| format!("{}.{}", mechanism[mechanism[feature].instance].name, mechanism[feature].key);
    let [from, to] = measured_features(mechanism, requirement).map(|end| distinct(end.iter().map(name)).join(", "));
    match &requirement.figure {
        Figure::Gaps { .. } => format!("{} from {from} to {to}", requirement.kind),
        Figure::Zone(_) => format!("{} of {to} to {from}", requirement.kind),
        Figure::Assembly { .. } => "least play at the floating joints, over all in-tolerance parts".to_owned(),
    }
}
