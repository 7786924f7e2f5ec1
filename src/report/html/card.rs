//! Everything about one requirement.

use super::overview::badge;
use super::{anchor, axis, graph, plots};
use crate::check::pictures::Pictures;
use crate::check::{Breakdown, Contributor, Explanation, Link, RequirementResult, Unit};
use crate::report::explanation::{DEVIATIONS, SENSITIVITY, cross_check, deviation_rows, heading, share_figures};
use crate::report::markup::Escaped;
use crate::report::words;

/// The smaller contributors are folded away.
const CONTRIBUTORS_SHOWN: usize = 8;

/// `undrawn` is the number of instances that the 3D view lacks.
pub fn render(index: usize, result: &RequirementResult, pictures: &Pictures, undrawn: usize) -> String {
    let explanation = &pictures.explanation;
    let note = if result.note.is_empty() {
        String::new()
    } else {
        format!("<p class=\"note\">{}</p>", sentence(&result.note))
    };
    let nearest = explanation.breakdowns.first().filter(|breakdown| !breakdown.contributors.is_empty());
    let panels = [
        axis::chart(result, &pictures.readings, &sentence(&cross_check(result))),
        pictures.sweep.as_ref().map(|sweep| plots::sweep(result, sweep)),
        Some(model(index, pictures, undrawn)),
        pictures.projection.as_ref().map(|projection| plots::projection(projection, explanation.length_unit)),
        nearest.map(|breakdown| figure("", "Contributors", &contributors(result, breakdown), SENSITIVITY)),
        (!pictures.graph.edges.is_empty()).then(|| graph::picture(&pictures.graph)),
    ];
    let panels: String = panels.into_iter().flatten().collect();
    format!(
        r#"<section id="{}" class="requirement {}"><div class="head"><div><h2>{} {}</h2><p class="dim">{}</p></div>{}</div>{note}<div class="panels">{panels}</div>{}</section>
"#,
        anchor(index),
        result.verdict,
        Escaped(&result.requirement),
        badge(result.verdict),
        Escaped(&explanation.subject),
        key_figures(result),
        details(result, explanation),
    )
}

/// A panel. `caption` is HTML.
pub fn figure(class: &str, title: &str, content: &str, caption: &str) -> String {
    format!(r#"<figure class="{class}"><h3>{title}</h3>{content}<figcaption>{caption}</figcaption></figure>"#)
}

/// Each entry is a class of swatch, and what it stands for.
pub fn legend(entries: &[(&str, &str)]) -> String {
    entries.iter().map(|(class, text)| format!(r#"<span class="key"><i class="{class}"></i>{text}</span> "#)).collect()
}

/// Escaped. A note may start with a name, whose case must stay.
fn sentence(text: &str) -> String {
    let text = text.strip_prefix("the ").map_or(text.to_owned(), |rest| format!("The {rest}"));
    if text.is_empty() { text } else { format!("{}.", Escaped(text.trim_end_matches('.'))) }
}

fn key_figures(result: &RequirementResult) -> String {
    let all = [
        ("", "Drawn", words::nominal(result)),
        ("", "Limits", words::limits(result)),
        ("", "Worst case", words::worst_case(result)),
        ("margin", "Margin", words::with_unit(words::margin(result.margin, result.unit), result.unit)),
    ];
    let known = all.into_iter().filter(|(_, _, figure)| !figure.is_empty());
    let item = |(class, name, figure)| format!(r#"<div><dt>{name}</dt><dd class="{class}">{figure}</dd></div>"#);
    format!("<dl>{}</dl>", known.map(item).collect::<String>())
}

fn contributors(result: &RequirementResult, breakdown: &Breakdown) -> String {
    let all = &breakdown.contributors;
    let (shown, folded) = all.split_at(if all.len() > CONTRIBUTORS_SHOWN + 1 { CONTRIBUTORS_SHOWN } else { all.len() });
    let mut html = format!("<p>{}</p>{}", heading(result, breakdown), share_table(breakdown, shown, result.unit));
    if !folded.is_empty() {
        let rest = words::fixed(folded.iter().map(|contributor| contributor.share).sum(), result.unit);
        let (count, table) = (folded.len(), share_table(breakdown, folded, result.unit));
        html += &format!("<details><summary>{count} more, together {rest}</summary>{table}</details>");
    }
    html
}

fn share_table(breakdown: &Breakdown, contributors: &[Contributor], unit: Unit) -> String {
    let largest = breakdown.contributors.iter().map(|other| other.share.abs()).fold(f64::MIN_POSITIVE, f64::max);
    let row = |contributor: &Contributor| {
        let [share, percent, sensitivity] = share_figures(breakdown, contributor, unit);
        let kind = if contributor.share < 0.0 { "narrows".to_owned() } else { contributor.kind.replace(' ', "-") };
        format!(
            r#"<tr><td>{}<i class="bar {kind}" style="width:{:.1}%"></i></td><td class="number">{share}</td><td class="number">{percent}</td><td class="number">{sensitivity}</td></tr>"#,
            Escaped(&contributor.name),
            100.0 * contributor.share.abs() / largest,
        )
    };
    format!(
        r#"<table class="shares"><tr><th>Source</th><th class="number">Share</th><th></th><th class="number">Sensitivity</th></tr>{}</table>"#,
        contributors.iter().map(row).collect::<String>()
    )
}

fn model(index: usize, pictures: &Pictures, undrawn: usize) -> String {
    let (title, slider) = if pictures.view.has_worst_case {
        (
            "Worst assembly",
            r#"<label>Exaggerate <input type="range" min="0" max="100" value="50"> <output></output></label>"#,
        )
    } else {
        ("Assembly", "")
    };
    let viewer = format!(
        r#"<div class="viewer" data-view="{index}"><canvas tabindex="0" aria-label="The assembly in three dimensions"></canvas><div class="controls">{slider}<label><input type="checkbox"> Solid</label></div></div>"#
    );
    let mut caption = if pictures.graph.has_ends {
        legend(&[("from", "measured from"), ("to", "measured to"), ("chain", "chain")])
    } else {
        legend(&[("to", "floating faces"), ("chain", "chain")])
    };
    caption += "<br>Drag to turn; click, then scroll to zoom.";
    if undrawn > 0 {
        caption += &format!(" Not drawn: {} outside the study.", words::count(undrawn, "instance", "instances"));
    }
    figure("", title, &viewer, &caption)
}

fn details(result: &RequirementResult, explanation: &Explanation) -> String {
    let links: String = explanation.chain.iter().map(link).collect();
    let mut panels = figure("", "Chain", &format!(r#"<ol class="links">{links}</ol>"#), "");
    if let [titles, rows @ ..] = &deviation_rows(explanation)[..]
        && !rows.is_empty()
    {
        let line = |tag: &str, row: &Vec<String>| {
            format!(
                "<tr>{}</tr>",
                row.iter().map(|cell| format!("<{tag}>{}</{tag}>", Escaped(cell))).collect::<String>()
            )
        };
        let table = line("th", titles) + &rows.iter().map(|row| line("td", row)).collect::<String>();
        panels += &figure("", "Surfaces of the worst assembly", &format!("<table>{table}</table>"), DEVIATIONS);
    }
    if let [nearest, other] = &explanation.breakdowns[..]
        && nearest.contributors != other.contributors
    {
        panels += &figure("", "Contributors on the other side", &contributors(result, other), "");
    }
    format!(
        r#"<details class="more"><summary>The chain, step by step</summary><div class="panels">{panels}</div></details>"#
    )
}

fn link(link: &Link) -> String {
    let lines = |class: &str, texts: &[String]| -> String {
        texts.iter().map(|text| format!(r#"<p class="{class}">{}</p>"#, Escaped(text))).collect()
    };
    format!(
        "<li>{}<div><b>{}</b> {}{}</div></li>",
        lines("joint", &link.joints),
        Escaped(&link.instance),
        Escaped(&link.features.join(", ")),
        lines("dim", &link.tolerances)
    )
}
