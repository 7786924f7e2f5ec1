//! Writes a study in short form, checks it by both routes, and compares its bounds with closed forms.

use polytol::internals::step::write::Model;
use polytol::{CrossCheck, Options, RequirementResult, StudyResult, Verdict};

use crate::support::Scratch;

/// Enough for the cross-check to notice a route that gives a statement another meaning.
const SAMPLES: usize = 300;

/// A model, and a study of it that still lacks its requirement.
#[derive(Clone)]
pub struct Trial {
    step: String,
    /// Each line under its table's header, by a key that a later line can replace it with.
    lines: Vec<(String, String, String)>,
    joints: String,
}

pub struct Answer {
    pub result: RequirementResult,
    pub whole: StudyResult,
    study: String,
}

impl Trial {
    pub fn new(model: &Model) -> Self {
        Self { step: model.to_step(), lines: Vec::new(), joints: String::new() }
    }

    pub fn on(&self, model: &Model) -> Self {
        Self { step: model.to_step(), ..self.clone() }
    }

    /// Puts `key = value` in a table; the top level has no name.
    pub fn set(&self, table: &str, key: &str, value: &str) -> Self {
        let mut next = self.clone();
        next.lines.retain(|line| (line.0.as_str(), line.1.as_str()) != (table, key));
        next.lines.push((table.to_owned(), key.to_owned(), value.to_owned()));
        next
    }

    /// Tags the faces that are named after the feature. Between semicolons: `datum A`, `perfect`, a size, frames, and
    /// `sides` for a width, whose faces are `NAME 1` and `NAME 2`.
    pub fn feature(&self, reference: &str, statements: &str) -> Self {
        let (part, name) = reference.split_once('.').unwrap();
        let (mut keys, mut frames) = (vec![format!("face = '{name}'")], Vec::new());
        for statement in statements.split(';').map(str::trim).filter(|statement| !statement.is_empty()) {
            match statement {
                "sides" => keys[0] = format!("sides = [{{ face = '{name} 1' }}, {{ face = '{name} 2' }}]"),
                "perfect" => keys.push("perfect = true".to_owned()),
                _ if statement.starts_with("datum ") => keys.push(format!("datum = '{}'", &statement[6..])),
                _ if statement.starts_with(char::is_numeric) => keys.push(format!("size = '{statement}'")),
                _ => frames.push(format!("'{statement}'")),
            }
        }
        keys.push(format!("tolerances = [{}]", frames.join(", ")));
        self.set(&format!("parts.{part}.features"), name, &format!("{{ {} }}", keys.join(", ")))
    }

    pub fn features(&self, references: &[&str], statements: &str) -> Self {
        references.iter().fold(self.clone(), |trial, reference| trial.feature(reference, statements))
    }

    /// Further keys stand between semicolons, here and in a requirement.
    pub fn joint(&self, first: &str, second: &str, keys: &str) -> Self {
        let joint = format!("[[joints]]\nbetween = ['{first}', '{second}']\n{}\n", keys.replace("; ", "\n"));
        Self { joints: self.joints.clone() + &joint, ..self.clone() }
    }

    /// A folder with `model.step` and `study.tol.toml`, which ends in `ending`.
    pub fn folder(&self, ending: &str) -> Scratch {
        let mut lines = self.lines.clone();
        lines.sort_by(|a, b| a.0.cmp(&b.0));
        let mut text = "format = 1\nmodel = 'model.step'\n".to_owned();
        for table in lines.chunk_by(|a, b| a.0 == b.0) {
            if !table[0].0.is_empty() {
                text += &format!("[{}]\n", table[0].0);
            }
            text.extend(table.iter().map(|(_, key, value)| format!("{key} = {value}\n")));
        }
        let scratch = Scratch::new();
        scratch.write("model.step", &self.step);
        scratch.write("study.tol.toml", text + &self.joints + ending);
        scratch
    }

    /// `from` is a reference, or a list of them in TOML. Without a limit among the keys, it gets a generous one.
    #[track_caller]
    pub fn ask(&self, kind: &str, from: &str, to: &str, keys: &str) -> Answer {
        let from = if from.starts_with('[') { from.to_owned() } else { format!("'{from}'") };
        let limits = match kind {
            _ if ["min =", "max =", "zones ="].iter().any(|key| keys.contains(key)) => "",
            "distance" => "min = -1000; max = 1000",
            "clearance" | "wall" => "min = -1000",
            _ => "max = 1000",
        };
        self.answer(&format!("kind = '{kind}'; from = {from}; to = '{to}'; {limits}; {keys}"))
    }

    #[track_caller]
    pub fn distance(&self, from: &str, to: &str) -> Answer {
        self.ask("distance", from, to, "")
    }

    #[track_caller]
    pub fn position(&self, from: &str, to: &str) -> Answer {
        self.ask("position", from, to, "")
    }

    #[track_caller]
    pub fn wall(&self, from: &str, to: &str) -> Answer {
        self.ask("wall", from, to, "")
    }

    #[track_caller]
    pub fn answer(&self, keys: &str) -> Answer {
        let folder = self.folder(&format!("[[requirements]]\nname = 'it'\n{}\n", keys.replace("; ", "\n")));
        let design = polytol::load(folder.path("study.tol.toml")).unwrap_or_else(|error| panic!("{error}"));
        let mut options = Options::default();
        (options.samples, options.requirements) = (Some(SAMPLES), vec!["it".to_owned()]);
        let whole = polytol::check(&design, &options);
        Answer { result: whole.requirements[0].clone(), whole, study: folder.read("study.tol.toml") }
    }

    /// Why the study cannot be used.
    #[track_caller]
    pub fn error(&self, ending: &str) -> String {
        polytol::load(self.folder(ending).path("study.tol.toml")).unwrap_err().to_string()
    }
}

impl Answer {
    #[track_caller]
    fn require(&self, holds: bool, expected: &str) -> &Self {
        let RequirementResult { verdict, nominal, worst_min, worst_max, note, .. } = &self.result;
        let found = format!("{verdict}, {nominal:?} within {worst_min:?} and {worst_max:?} ({note})");
        assert!(holds, "expected {expected}, found {found} for\n{}", self.study);
        self
    }

    /// The bound is safe, and loose by no more than a bracket's width.
    #[track_caller]
    fn bound(&self, bound: Option<f64>, outwards: f64, truth: f64) -> &Self {
        let allowed = -2e-6..=2e-5 + 1e-3 * (truth - self.result.nominal.unwrap_or(0.0)).abs();
        let decided = matches!(self.result.verdict, Verdict::Pass | Verdict::Fail);
        self.require(bound.is_some_and(|bound| allowed.contains(&(outwards * (bound - truth)))), &truth.to_string());
        self.require(decided && self.result.cross_check == Some(CrossCheck::Agree), "the routes to agree")
    }

    #[track_caller]
    pub fn least(&self, truth: f64) -> &Self {
        self.bound(self.result.worst_min, -1.0, truth)
    }

    #[track_caller]
    pub fn most(&self, truth: f64) -> &Self {
        self.bound(self.result.worst_max, 1.0, truth)
    }

    #[track_caller]
    pub fn within(&self, middle: f64, either_way: f64) -> &Self {
        self.least(middle - either_way).most(middle + either_way)
    }

    #[track_caller]
    pub fn is(&self, verdict: Verdict) -> &Self {
        self.require(self.result.verdict == verdict, verdict.word())
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        self.require(self.result.note.contains(words), &format!("a note with `{words}`"))
    }

    #[track_caller]
    pub fn unbounded(&self) -> &Self {
        self.is(Verdict::Unbounded).require(!self.result.note.is_empty(), "a note")
    }
}
