//! Mistakes in a study, gathered so that one run reports them all.

use super::{Source, Span};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// More would scroll the first ones, which often cause the rest, out of sight.
const MOST_SHOWN: usize = 100;
const MOST_CHOICES_LISTED: usize = 16;
const LONGEST_QUOTE: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// None when it concerns the whole file.
    pub span: Option<Span>,
    /// What is wrong: lower case, no full stop.
    pub message: String,
    /// What to do about it. It may have several lines, or be empty.
    pub cure: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problems(Vec<Problem>);

impl Problem {
    pub fn at(span: &Span, message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { span: Some(span.clone()), message: message.into(), cure: cure.into() }
    }

    pub fn of_file(message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { span: None, message: message.into(), cure: cure.into() }
    }

    /// `study.tol.toml:12: message (cure)`.
    pub fn one_line(&self, source: &Source) -> String {
        let line = self.span.as_ref().map(|span| format!(":{}", source.line_of(span.start))).unwrap_or_default();
        let cure = self.cure.split_whitespace().collect::<Vec<_>>().join(" ");
        let cure = if cure.is_empty() { cure } else { format!(" ({cure})") };
        format!("{}{line}: {}{cure}", source.path.display(), self.message)
    }

    fn render(&self, source: &Source, renderer: &Renderer) -> String {
        let path = source.path.display().to_string();
        let place = self.span.clone().filter(|span| source.text.get(span.clone()).is_some());
        let title = if place.is_some() { self.message.clone() } else { format!("{path}: {}", self.message) };
        let mut group = annotate_snippets::Group::with_title(Level::ERROR.primary_title(title));
        if let Some(span) = place {
            // Only the first line of the span is shown, so that a long table does not fill the screen.
            let start = source.text[..span.start].rfind('\n').map_or(0, |end| end + 1);
            let line = source.text[start..].lines().next().unwrap_or_default();
            let marked = (span.start - start).min(line.len())..(span.end - start).min(line.len());
            let snippet = Snippet::source(line).line_start(source.line_of(span.start)).path(path.as_str());
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
        }
        if !self.cure.is_empty() {
            group = group.element(Level::HELP.message(self.cure.as_str()));
        }
        renderer.render(&[group])
    }
}

impl Problems {
    /// Adds a problem, unless the same one is there: each instance of a part would repeat it.
    pub fn push(&mut self, problem: Problem) {
        if !self.0.iter().take(MOST_SHOWN).any(|known| *known == problem) {
            self.0.push(problem);
        }
    }

    pub fn add(&mut self, span: &Span, message: impl Into<String>, cure: impl Into<String>) {
        self.push(Problem::at(span, message, cure));
    }

    /// The value, or none with its problem added.
    pub fn keep<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.push(problem)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// In the order of the file.
    pub fn sorted(&self) -> Vec<&Problem> {
        let mut sorted: Vec<_> = self.0.iter().collect();
        sorted.sort_by_key(|problem| problem.span.as_ref().map(|span| span.start));
        sorted
    }

    /// Each with its file, line, snippet and cure, for a terminal.
    pub fn render(&self, source: &Source, coloured: bool) -> String {
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        let mut shown: Vec<_> =
            self.sorted().iter().take(MOST_SHOWN).map(|problem| problem.render(source, &renderer)).collect();
        if self.len() > MOST_SHOWN {
            shown.push(format!("and {} more", self.len() - MOST_SHOWN));
        }
        shown.join("\n\n")
    }

    /// The first problem and the number of others, on one line, for a table's cell.
    pub fn summary(&self, source: &Source) -> String {
        let first = self.sorted().first().map(|problem| problem.one_line(source)).unwrap_or_default();
        if self.len() > 1 { format!("{first}; and {} more", self.len() - 1) } else { first }
    }
}

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

/// The choice that `word` is most likely a misspelling of.
pub fn nearest_word<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(LONGEST_QUOTE).collect();
    let allowed = word.chars().count().div_ceil(3);
    let distance = |choice: &str| {
        let choice: String = choice.to_lowercase().chars().take(LONGEST_QUOTE).collect();
        let shortened = word.len().min(choice.len()) >= 3 && (choice.starts_with(&word) || word.starts_with(&choice));
        let edits = strsim::osa_distance(&word, &choice);
        if shortened { edits.min(allowed) } else { edits }
    };
    let nearest = choices.into_iter().map(|choice| (distance(choice), choice)).min_by_key(|(edits, _)| *edits);
    nearest.filter(|(edits, _)| *edits <= allowed && (*edits == 0 || word.len() > 1)).map(|(_, choice)| choice)
}

/// The cure for an unknown word: "did you mean `top`?", or else "use one of `a`, `b`". Empty without choices.
pub fn suggest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let choices: Vec<_> = choices.into_iter().collect();
    if let Some(nearest) = nearest_word(word, choices.iter().copied()) {
        return format!("did you mean {}?", quoted(nearest));
    }
    let listed: Vec<_> = choices.iter().take(MOST_CHOICES_LISTED).map(|choice| quoted(choice)).collect();
    match choices.len() {
        0 => String::new(),
        1 => format!("use {}", listed[0]),
        2..=MOST_CHOICES_LISTED => format!("use one of {}", listed.join(", ")),
        count => format!("use one of {} and {} more", listed.join(", "), count - MOST_CHOICES_LISTED),
    }
}

/// The user's text in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(LONGEST_QUOTE).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LONGEST_QUOTE).is_some() { format!("`{shown}…`") } else { format!("`{shown}`") }
}
