//! The operands of seated and floating contacts.

use super::{Form, Label, Node, Origin, Sheet, System, across, axis_ends};
use crate::geometry::Wrench;
use crate::lp::{Affine, Cone, Constraint};
use crate::mechanism::{
    Axes, Body, Contact, FeatureId, Gap, GapShape, JointId, Mechanism, Seat, Support, Zone, ZoneShape,
};
use crate::worst_case::block::Choice;

impl System {
    pub(super) fn add_seat(&mut self, seat: &Seat, node: impl Fn(&Self, Body) -> Node) {
        seat.holds.iter().for_each(|hold| self.add_hold(hold, &node));
        let Some(rest) = &seat.rest else { return };
        let gap = |support: &Support| {
            let (from, to, sizes) = (node(self, support.from), node(self, support.to), self.size_terms(&support.sizes));
            let sheet = self.sheet(from, to, &support.element).plus(&sizes);
            self.limit(sheet.not_negative(), &Label::default());
            sheet
        };
        let sheets: Vec<Sheet> = rest.supports.iter().map(gap).collect();
        let choice = if rest.freedoms == 1 {
            Choice::Touch(sheets)
        } else {
            let corners =
                rest.corners.iter().map(|corner| (sheets[corner.support].at(corner.point), corner.response.clone()));
            Choice::Rest { corners: corners.collect(), freedoms: rest.freedoms }
        };
        self.current().choices.push(choice);
    }

    /// Adds the joint if it floats.
    pub fn add_floating(&mut self, mechanism: &Mechanism, id: JointId) {
        let (gap, label) = (&mechanism[id].gap, Label::of_joint(id));
        if mechanism[id].contact != Contact::Floating {
            return;
        }
        self.begin(Origin::Floating(id));
        let base = self.size_terms(&gap.sizes) + gap.nominal;
        if let GapShape::Normal { element } = &gap.shape {
            let [from, to] = self.gap_nodes(gap);
            let sheet = self.sheet(from, to, element).plus(&base);
            self.limit(sheet.not_negative(), &label);
            return;
        }
        let play = match play_range(mechanism, gap) {
            Some([_, most]) if most <= 0.0 => Affine::default(),
            Some([least, most]) if least < -1e-12 => {
                // A transition fit: the play is the greater of `base` and zero, which lies under their chord.
                let play = Affine::variable(self.auxiliary());
                let chord = (base.clone() + -least) * (most / (most - least));
                self.limit([Constraint::Row(chord - &play)], &label);
                self.current().choices.push(Choice::Either([base - &play, -play.clone()], label.clone()));
                play
            }
            _ => base,
        };
        self.keep_within(gap, &play, &label);
    }

    pub fn gap_nodes(&self, gap: &Gap) -> [Node; 2] {
        [gap.from, gap.to].map(|feature| self.node(Body::Feature(feature)))
    }

    /// Keeps the two axes, or middles, within `room` of each other.
    pub(super) fn keep_within(&mut self, gap: &Gap, room: &Affine, label: &Label) {
        let [from, to] = self.gap_nodes(gap);
        match &gap.shape {
            GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
                let ends = eccentricities(axes, |wrench| self.coordinate(Form::between(from, to, wrench)));
                self.discs(&ends, room, label);
            }
            GapShape::Lateral { element, offset } => {
                let sheet = self.sheet(from, to, element).plus(&Affine::constant(*offset));
                self.limit(sheet.within(room), label);
            }
            GapShape::Normal { .. } => {}
        }
    }

    /// The play of a fit, as a form that is least where the parts are hardest to assemble.
    pub fn least_play(&mut self, mechanism: &Mechanism, id: JointId) -> Affine {
        let gap = &mechanism[id].gap;
        let base = self.size_terms(&gap.sizes) + gap.nominal;
        match play_range(mechanism, gap).filter(|_| !matches!(gap.shape, GapShape::Normal { .. })) {
            Some([_, most]) if most <= 0.0 => Affine::default(),
            Some([least, most]) if least < -1e-12 => {
                self.begin(Origin::Floating(id));
                let play = Affine::variable(self.auxiliary());
                let rows = [play.clone(), play.clone() - &base, -play.clone() + most];
                self.limit(rows.map(Constraint::Row), &Label::of_joint(id));
                play
            }
            _ => base,
        }
    }
}

/// The offset between two axes at each distinct end, in coordinates made by `coordinate`.
fn eccentricities(axes: &Axes, coordinate: impl FnMut(Wrench) -> Affine) -> Vec<[Affine; 2]> {
    let across = across(axes.direction);
    let drawn = |[u, v]: [Affine; 2]| [u + across[0].dot(axes.offset), v + across[1].dot(axes.offset)];
    axis_ends(across, axes.ends, coordinate).into_iter().map(drawn).collect()
}

/// Constraints whose greatest violation is the gap's least value, negated. An `Eccentric` gap is read as `Radial`.
pub fn gap_constraints(shape: &GapShape, base: &Affine, coordinate: impl FnMut(Wrench) -> Affine) -> Vec<Constraint> {
    match shape {
        GapShape::Normal { element } => Sheet::new(element, coordinate).plus(base).not_negative(),
        GapShape::Lateral { element, offset } => {
            Sheet::new(element, coordinate).plus(&Affine::constant(*offset)).within(base)
        }
        GapShape::Radial(axes) | GapShape::Eccentric(axes) => {
            let disc = |end| Constraint::Cone(Cone::disc(end, base.clone()));
            eccentricities(axes, coordinate).into_iter().map(disc).collect()
        }
    }
}

/// The least and greatest of a gap's nominal value plus its size terms, if all its sizes are bounded.
fn play_range(mechanism: &Mechanism, gap: &Gap) -> Option<[f64; 2]> {
    gap.sizes.iter().try_fold([gap.nominal; 2], |[least, most], term| {
        let [low, high] = size_range(mechanism, term.feature)?.map(|departure| term.factor * departure);
        Some([least + low.min(high), most + low.max(high)])
    })
}

/// How far a size can be from the drawn one, by its limits or else by a profile zone.
fn size_range(mechanism: &Mechanism, id: FeatureId) -> Option<[f64; 2]> {
    let (feature, drawn) = (&mechanism[id], mechanism[id].shape.size()?);
    let by_profile = |zone: &Zone| match zone.shape {
        ZoneShape::Shell { offset, .. } if zone.feature == id => {
            Some([-zone.width, zone.width].map(|side| 2.0 * offset + side))
        }
        _ => None,
    };
    feature
        .limits
        .map(|limits| [limits.min - drawn, limits.max - drawn])
        .or_else(|| mechanism.zones.iter().find_map(by_profile))
}
