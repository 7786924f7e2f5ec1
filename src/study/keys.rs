//! Every key of a study. The reader knows no others, and the JSON Schema is made from these.

use super::{Contact, JointKind, Motion, RequirementKind, Standard, Units};

pub struct Keys {
    /// `a joint`.
    pub table: &'static str,
    pub keys: &'static [Key],
}

pub struct Key {
    pub name: &'static str,
    pub form: Form,
    pub required: bool,
    pub help: &'static str,
}

/// What a value looks like.
pub enum Form {
    Flag,
    Number,
    Text,
    Word(fn() -> Vec<&'static str>),
    /// So many of one form.
    Exactly(usize, &'static Form),
    List(&'static Form),
    /// One, or a list of them.
    Several(&'static Form),
    Either(&'static Form, &'static Form),
    Table(&'static Keys),
    /// Tables under names that the user chooses.
    Named(&'static Keys),
}

use Form::{Either, Exactly, Flag, List, Named, Number, Several, Table, Text, Word};

pub const UNITS: [(&str, Units); 3] = [("mm", Units::Millimetres), ("in", Units::Inches), ("inch", Units::Inches)];
pub const STANDARDS: [(&str, Standard); 2] = [("ISO", Standard::Iso), ("ASME", Standard::Asme)];
pub const CONTACTS: [(&str, Contact); 2] = [("floating", Contact::Floating), ("seated", Contact::Seated)];
pub const MOTIONS: [(&str, Motion); 2] = [("turn", Motion::Turn), ("slide", Motion::Slide)];

const POINT: Form = Exactly(3, &Number);
const ANNOTATIONS: Form = Several(&Either(&Text, &Number));
const TOLERANCE_FORM: Form = Either(&Text, &Table(&TOLERANCE));

pub fn words<T>(choices: &[(&'static str, T)]) -> Vec<&'static str> {
    choices.iter().map(|(word, _)| *word).collect()
}

const fn optional(name: &'static str, form: Form, help: &'static str) -> Key {
    Key { name, form, required: false, help }
}

const fn required(name: &'static str, form: Form, help: &'static str) -> Key {
    Key { name, form, required: true, help }
}

const CAPABILITY: Key = optional("capability", Number, "The process capability Cp that normal sampling assumes.");
const WEIGHT: Key = optional("weight", Number, "Its share when tolerances are allocated. Default: 1.");
const FROZEN: Key = optional("frozen", Flag, "Allocation leaves it as it is.");
const LEAST_WIDTH: Key = optional("min", Number, "The least width that allocation may give it.");
const GREATEST_WIDTH: Key = optional("max", Number, "The greatest width that allocation may give it.");

const AT: Key = optional("at", Several(&POINT), "The face under a point, in the part's coordinates; or several.");
const COLOR: Key = optional("color", Several(&Text), "The faces of this colour: \"#ff0000\".");
const FACE: Key = optional("face", Several(&Text), "The faces of this name.");
const PMI: Key = optional("pmi", ANNOTATIONS, "The faces of a datum letter or an annotation in the model's PMI.");

pub const STUDY: Keys = Keys {
    table: "a study",
    keys: &[
        required("format", Number, "The version of the file format: `format = 1`."),
        required("model", Text, "The STEP file, relative to the study: `model = \"gearbox.step\"`."),
        optional("units", Word(|| words(&UNITS)), "The unit of every length here and in the results. Default: mm."),
        optional("standard", Word(|| words(&STANDARDS)), "The rules that the frames follow. Default: ISO."),
        optional("assembly", Flag, "False leaves out the `assembly` row that a study with floating joints gets."),
        optional("interference", Flag, "Look for surfaces that are in no joint and can collide. Default: false."),
        CAPABILITY,
        optional("parts", Named(&PART), "The parts, each under the name that references use."),
        optional("instances", Named(&INSTANCE), "Names for single instances of a repeated part."),
        optional("joints", List(&Table(&JOINT)), "The contacts, in the order in which they are seated."),
        optional("requirements", List(&Table(&REQUIREMENT)), "What the assembly must meet."),
    ],
};

pub const PART: Keys = Keys {
    table: "a part",
    keys: &[
        optional("product", Text, "The name of the STEP product. Default: the part's key."),
        optional(
            "general",
            Several(&TOLERANCE_FORM),
            "\"ISO 2768-mK\", \"profile 0.4 | A | B | C\", or a list of both.",
        ),
        optional("frame", Text, "The datums that `nominal` stands on. Default: \"A | B | C\", as far as it has them."),
        CAPABILITY,
        optional("features", Named(&FEATURE), "The faces that matter, each under its name."),
        optional("dimensions", List(&Table(&DIMENSION)), "Distances between two of its features, with limits."),
        optional("ignore_pmi", Either(&Flag, &ANNOTATIONS), "Annotations of the model to leave out; true for all."),
    ],
};

pub const FEATURE: Keys = Keys {
    table: "a feature",
    keys: &[
        AT,
        COLOR,
        FACE,
        PMI,
        optional("sides", Exactly(2, &Table(&SIDE)), "The two opposed planes of a slot or a tab."),
        optional("datum", Text, "The datum letter that it carries."),
        optional("size", Either(&Text, &Table(&SIZE)), "Its diameter or width: \"20 ±0.1\", \"20 H7\"."),
        optional("tolerances", Several(&TOLERANCE_FORM), "Its frames: \"position ⌀0.05 M | A | B M | C\"."),
        optional("perfect", Flag, "It is exactly as drawn, in the part's own frame."),
        optional("annotations", ANNOTATIONS, "Annotations of the model's PMI that apply to these faces."),
    ],
};

pub const SIDE: Keys = Keys { table: "a side", keys: &[AT, COLOR, FACE, PMI] };

pub const TOLERANCE: Keys = Keys {
    table: "a tolerance",
    keys: &[
        required("frame", Text, "The frame: `frame = \"position ⌀0.05 | A\"`."),
        CAPABILITY,
        WEIGHT,
        FROZEN,
        LEAST_WIDTH,
        GREATEST_WIDTH,
    ],
};

pub const SIZE: Keys = Keys {
    table: "a size",
    keys: &[
        required("size", Text, "The size and its limits: `size = \"20 ±0.1\"`."),
        CAPABILITY,
        WEIGHT,
        FROZEN,
        LEAST_WIDTH,
        GREATEST_WIDTH,
    ],
};

pub const DIMENSION: Keys = Keys {
    table: "a dimension",
    keys: &[
        required("from", Text, "The feature that it is measured from: `from = \"base\"`."),
        required("to", Text, "The feature that it is measured to: `to = \"top\"`."),
        optional("size", Text, "The distance and its limits: \"40 ±0.1\". Default: the general tolerance."),
        CAPABILITY,
        WEIGHT,
        FROZEN,
        LEAST_WIDTH,
        GREATEST_WIDTH,
    ],
};

pub const INSTANCE: Keys = Keys {
    table: "an instance",
    keys: &[
        required("part", Text, "The key of its part: `part = \"bracket\"`."),
        optional("near", POINT, "Picks the instance whose middle is nearest, in the assembly's coordinates."),
        optional("path", Text, "Picks it by its place in the assembly tree: \"frame/bracket:1\"."),
    ],
};

pub const JOINT: Keys = Keys {
    table: "a joint",
    keys: &[
        required("between", Exactly(2, &Text), "Its two features: `between = [\"housing.bore\", \"shaft.journal\"]`."),
        optional("name", Text, "What results and requirements call it."),
        optional("contact", Word(|| words(&CONTACTS)), "Default: planes are seated, and fits with play float."),
        optional("total_clearance", Number, "The play across the diameter, in place of what the sizes give."),
        optional("distance", Number, "The gap at which two seated faces are held."),
        optional("type", Word(|| words(&JointKind::WORDS)), "Narrows the contact, or holds further directions."),
        optional("at", POINT, "The point of contact, in the assembly's coordinates."),
    ],
};

pub const REQUIREMENT: Keys = Keys {
    table: "a requirement",
    keys: &[
        required("name", Text, "What the results call it: `name = \"end play\"`."),
        required("kind", Word(|| words(&RequirementKind::WORDS)), "What is measured: `kind = \"distance\"`."),
        optional("from", Several(&Several(&Text)), "The reference feature. A list is a datum system."),
        optional("to", Text, "The feature that is measured."),
        optional("min", Number, "The lower limit."),
        optional("max", Number, "The upper limit."),
        optional("at", POINT, "Measure at this point only, in the assembly's coordinates."),
        optional("zones", Exactly(2, &Number), "The widths of a zone for `from` and a zone for `to`."),
        optional("free", List(&Table(&FREEDOM)), "Motions that the requirement tolerates."),
        optional("sweep", Table(&SWEEP), "Judge it at each step of a joint's motion."),
        optional("hold", Several(&Text), "Joints that stay at their drawn position, by name."),
        optional("joints", Several(&Text), "The joints that an `assembly` covers, by name. Default: all."),
    ],
};

pub const FREEDOM: Keys = Keys {
    table: "a free motion",
    keys: &[
        optional("translate", POINT, "The direction of a slide."),
        optional("rotate", POINT, "The direction of an axis of rotation."),
        optional("about", POINT, "A point on that axis."),
    ],
};

pub const SWEEP: Keys = Keys {
    table: "a sweep",
    keys: &[
        required("joint", Text, "The name of the joint that moves: `joint = \"crank\"`."),
        required("from", Number, "The first position, in degrees or as a length from the drawn one: `from = 0`."),
        required("to", Number, "The last position: `to = 360`."),
        required("step", Number, "The distance between positions: `step = 10`."),
        optional("motion", Word(|| words(&MOTIONS)), "For a joint that can both turn and slide."),
    ],
};

pub const ALL_TABLES: [&Keys; 12] =
    [&STUDY, &PART, &FEATURE, &SIDE, &TOLERANCE, &SIZE, &DIMENSION, &INSTANCE, &JOINT, &REQUIREMENT, &FREEDOM, &SWEEP];

impl Keys {
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.keys.iter().map(|key| key.name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.names().any(|known| known == name)
    }
}
