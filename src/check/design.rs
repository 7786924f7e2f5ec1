//! A study and its model, read and resolved.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::{Unit, study_name};
use crate::mechanism::{Figure, Mechanism, Requirement, resolve};
use crate::motion::add_interference_requirements;
use crate::step::{Assembly, ImportError};
use crate::study::{self, Problem, Problems, Study, Units};

/// A study with its model, ready to be checked.
pub struct Design {
    pub(crate) study: Study,
    pub(crate) assembly: Arc<Assembly>,
    pub(crate) mechanism: Mechanism,
}

/// Why a study cannot be used. It displays every mistake, with its line and its cure.
#[derive(Clone, Debug)]
pub struct LoadError {
    pub(super) study: Box<Study>,
    problems: Problems,
}

/// Reads a study and the STEP model that it names, and finds the study's faces and joints in the model.
///
/// # Errors
///
/// When either file cannot be read, or the study does not fit the model.
pub fn load(study: impl AsRef<Path>) -> Result<Design, LoadError> {
    let draft = Draft::read(study.as_ref());
    let model = draft.model().map(open_model);
    draft.resolve(model.as_ref())
}

pub(super) type Model = Result<Arc<Assembly>, ImportError>;

pub(super) fn open_model(path: &Path) -> Model {
    Assembly::open(path).map(Arc::new)
}

/// A study that has been read, and awaits its model.
pub(super) struct Draft {
    study: Study,
    problems: Problems,
}

impl Draft {
    pub fn read(path: &Path) -> Self {
        let (mut study, problems) = study::load(path);
        study.source.path = study_name(path).into();
        Self { study, problems }
    }

    pub fn path(&self) -> &Path {
        &self.study.source.path
    }

    pub fn model(&self) -> Option<&Path> {
        self.study.model.as_ref().map(|model| model.as_path())
    }

    /// A study with mistakes is resolved all the same, so that one run also reports the tags that find nothing.
    pub fn resolve(self, model: Option<&Model>) -> Result<Design, LoadError> {
        let Self { mut study, mut problems } = self;
        match model {
            Some(Ok(assembly)) => {
                let mut mechanism = resolve(&study, assembly, &mut problems);
                if study.interference && problems.is_empty() {
                    let remarks = add_interference_requirements(&mut study, assembly, &mechanism);
                    mechanism = resolve(&study, assembly, &mut problems);
                    mechanism.remarks.extend(remarks);
                }
                if problems.is_empty() {
                    return Ok(Design { study, assembly: Arc::clone(assembly), mechanism });
                }
            }
            Some(Err(error)) => {
                let span = study.model.as_ref().map(|model| model.span.clone());
                problems.push(Problem { span, message: error.to_string(), cure: String::new() });
            }
            None => {}
        }
        Err(LoadError { study: Box::new(study), problems })
    }
}

impl Design {
    /// The names of its requirements, in order.
    pub fn requirements(&self) -> impl Iterator<Item = &str> {
        self.mechanism.requirements.iter().map(|requirement| requirement.name.as_str())
    }

    /// The same design, with another text for its study.
    pub(crate) fn with_text(&self, text: &str) -> Result<Self, LoadError> {
        let (study, problems) = study::parse(&self.study.source.path, text);
        Draft { study, problems }.resolve(Some(&Ok(Arc::clone(&self.assembly))))
    }

    /// The requirement of that name, or a message that suggests one.
    pub(crate) fn requirement(&self, name: &str) -> Result<&Requirement, String> {
        self.mechanism.requirements.iter().find(|requirement| requirement.name == name).ok_or_else(|| {
            let cure = study::suggest(name, self.requirements());
            format!("{} has no requirement {}; {cure}", self.name(), study::quoted(name))
        })
    }

    pub(crate) fn name(&self) -> String {
        self.study.source.path.display().to_string()
    }

    pub(crate) fn length_unit(&self) -> Unit {
        length_unit(&self.study)
    }

    /// The unit of a requirement's figures.
    pub(crate) fn unit(&self, requirement: &Requirement) -> Unit {
        match &requirement.figure {
            Figure::Zone(fit) if fit.reference.is_some() => Unit::None,
            _ => length_unit(&self.study),
        }
    }
}

pub(super) fn length_unit(study: &Study) -> Unit {
    match study.units {
        Units::Millimetres => Unit::Millimetre,
        Units::Inches => Unit::Inch,
    }
}

impl fmt::Debug for Design {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Design").field("study", &self.name()).finish_non_exhaustive()
    }
}

impl LoadError {
    /// On one line, for a table's cell.
    pub(super) fn summary(&self) -> String {
        self.problems.summary(&self.study.source)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.problems.render(&self.study.source, false))
    }
}

impl std::error::Error for LoadError {}
