//! The table of verdicts, failures first.

use super::axis;
use crate::check::{Change, RequirementResult, Verdict};
use crate::report::markup::Escaped;
use crate::report::words;

pub struct Row<'a> {
    /// None on that study's own page.
    pub study: Option<&'a str>,
    pub result: &'a RequirementResult,
    pub link: Option<String>,
}

pub fn badge(verdict: Verdict) -> String {
    format!(r#"<span class="badge {verdict}">{verdict}</span>"#)
}

pub fn table(mut rows: Vec<Row>) -> String {
    rows.sort_by_key(|row| words::urgency(row.result));
    format!(
        r#"<section class="wide"><table class="verdicts"><thead><tr><th>Verdict</th><th>Requirement</th><th class="number">Limits</th><th class="number">Worst case</th><th></th><th class="number">Margin</th><th>Main cause</th></tr></thead><tbody>
{}</tbody></table></section>
"#,
        rows.iter().map(row).collect::<String>()
    )
}

fn row(Row { study, result, link }: &Row) -> String {
    let name = Escaped(words::name(result));
    let name = link.as_ref().map_or(name.to_string(), |link| format!(r#"<a href="{link}">{name}</a>"#));
    let small = |text: &str| if text.is_empty() { String::new() } else { format!("<small>{}</small>", Escaped(text)) };
    let change = if result.change() == Some(Change::Same) { String::new() } else { words::change(result) };
    let has_figures = matches!(result.verdict, Verdict::Pass | Verdict::Fail) && !result.top_contributor.is_empty();
    let why = if has_figures { &result.top_contributor } else { &result.note };
    format!(
        r#"<tr class="{}"><td>{}{}</td><td class="name">{name}{}</td><td class="number">{}</td><td class="number">{}</td><td>{}</td><td class="number margin">{}</td><td class="why">{}</td></tr>
"#,
        result.verdict,
        badge(result.verdict),
        small(&change),
        small(study.unwrap_or_default()),
        words::limits(result),
        words::worst_case(result),
        axis::miniature(result),
        words::with_unit(words::margin(result.margin, result.unit), result.unit),
        Escaped(why),
    )
}
