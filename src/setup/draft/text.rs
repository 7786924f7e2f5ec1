//! The text of a first study.

use std::ops::Range;

use super::Draft;
use super::features::{FeatureDraft, PartDraft};
use super::joints::JointDraft;
use crate::report::inspect::{length, quoted};
use crate::report::words::{count, one_line};
use crate::setup::ContactKind;
use crate::study::{Standard, Units};

const OPENING: &str = "\
# A first study, written by `polytol init`. Rename what you like, and delete the joints that do not matter.
# TODO marks a missing tolerance: a figure that depends on it is `unbounded`.
";
const JOINTS: &str = "
# Each joint stands for every pair of its features that meets in the model.
# They are seated in this order, the largest face first: reorder them as the parts are really put together.
# A shaft floats in its hole; for a thread or a press fit, add `contact = \"seated\"`.
";
const REQUIREMENTS: &str = r#"
[[requirements]]
name = "parts go together"
kind = "assembly"

# Add what the design must hold, such as:
# [[requirements]]
# name = "height"
# kind = "distance"
# from = "base.bottom"
# to = "cover.top"
# min = 39.8
# max = 40.2
"#;

/// What some bytes of the text state.
#[derive(Clone, Copy)]
pub enum Item {
    Feature { part: usize, feature: usize },
    Joint(usize),
}

#[derive(Default)]
pub struct Written {
    pub text: String,
    pub items: Vec<(Range<usize>, Item)>,
}

impl Written {
    /// With a refusal, it is written as a comment.
    fn add(&mut self, item: Item, text: &str, refusal: Option<&String>) {
        let start = self.text.len();
        match refusal {
            Some(reason) => {
                self.text += &format!("# Left out: {}\n", one_line(reason));
                text.lines().for_each(|line| self.text += &format!("# {line}\n"));
            }
            None => self.text += text,
        }
        self.items.push((start..self.text.len(), item));
    }
}

impl Draft<'_> {
    pub(super) fn write(&self) -> Written {
        let mut out = Written { text: OPENING.to_owned(), ..Written::default() };
        out.text += &format!("format = 1\nmodel = {}\n", quoted(&self.request.model));
        if self.request.units == Units::Inches {
            out.text += "units = \"in\"\n";
        }
        if self.standard == Standard::Asme {
            out.text += "standard = \"ASME\"  # as the model's PMI says\n";
        }
        for (&index, part) in &self.parts {
            out.text += &heading(&self.keys[index], part);
            for (feature, draft) in part.features.iter().enumerate() {
                out.add(Item::Feature { part: index, feature }, &feature_text(draft), draft.refusal.as_ref());
            }
        }
        out.text += if self.joints.is_empty() { "" } else { JOINTS };
        for (index, joint) in self.joints.iter().enumerate() {
            out.text += "\n";
            out.add(Item::Joint(index), &self.joint_text(joint), joint.refusal.as_ref());
        }
        out.text += REQUIREMENTS;
        out
    }

    pub(super) fn joint_row(&self, joint: &JointDraft) -> [String; 3] {
        let reference = |(part, feature): (usize, usize)| {
            format!("{}.{}", self.keys[part], self.parts[&part].features[feature].name)
        };
        let play = length(joint.play.abs(), self.request.units);
        let what = match joint.kind {
            ContactKind::Face => "face to face".to_owned(),
            ContactKind::Line => "shaft on a plane".to_owned(),
            ContactKind::Tight => format!("shaft in hole, drawn {play} too large: taken as a thread or a press fit"),
            ContactKind::Fit => format!("shaft in hole, play {play}"),
            ContactKind::Slot => format!("in a slot, play {play}"),
            ContactKind::Stop => format!("side of a slot, gap {play}"),
        };
        let times = if joint.count > 1 { format!("{} × ", joint.count) } else { String::new() };
        [reference(joint.ends[0]), reference(joint.ends[1]), times + &what]
    }

    fn joint_text(&self, joint: &JointDraft) -> String {
        let [from, to, what] = self.joint_row(joint);
        let contact = match joint.kind {
            ContactKind::Tight => "contact = \"seated\"\n",
            ContactKind::Stop => "contact = \"floating\"\n",
            _ => "",
        };
        format!("[[joints]]  # {what}\nbetween = [\"{from}\", \"{to}\"]\n{contact}")
    }
}

fn heading(key: &str, part: &PartDraft) -> String {
    let mut keys = String::new();
    if key != part.product {
        keys += &format!("product = {}\n", quoted(&part.product));
    }
    let general: Vec<String> = part.general.iter().map(|text| quoted(text)).collect();
    let is_guessed = part.features.iter().any(|feature| feature.guess.is_some());
    let guess = if is_guessed { "  # GUESS: the datums are chosen from the part's joints" } else { "" };
    match &general[..] {
        [] => {}
        [only] => keys += &format!("general = {only}{guess}\n"),
        _ => keys += &format!("general = [{}]{guess}\n", general.join(", ")),
    }
    let mut text = if keys.is_empty() { "\n".to_owned() } else { format!("\n[parts.{key}]\n{keys}") };
    let instances = if part.instances > 1 { format!("  # {} instances", part.instances) } else { String::new() };
    text += &format!("[parts.{key}.features]{instances}\n");
    if !part.sheet.entries.is_empty() {
        let unusable = part.sheet.entries.iter().filter(|entry| part.sheet.hindrance(entry).is_some()).count();
        let usable = count(part.usable_annotations(), "annotation", "annotations");
        let others = if unusable > 0 {
            format!("; `polytol inspect` says why {unusable} more cannot be used")
        } else {
            String::new()
        };
        text += &format!("# The model's PMI gives it {usable}, which `check` reads afresh each time{others}.\n");
    }
    text
}

fn feature_text(feature: &FeatureDraft) -> String {
    let mut keys = vec![feature.tag.clone()];
    if let Some((letter, frame)) = &feature.guess {
        keys.push(format!("datum = {}", quoted(letter)));
        keys.extend(frame.iter().map(|frame| format!("tolerances = [{}]", quoted(frame))));
    }
    let lacks = if feature.lacks.is_empty() { String::new() } else { format!("; TODO: {}", feature.lacks.join(", ")) };
    format!("{} = {{ {} }}  # {}{lacks}\n", feature.name, keys.join(", "), feature.description)
}
