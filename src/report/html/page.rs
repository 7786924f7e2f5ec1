//! Whole pages.

use serde::Serialize;

use super::overview::{Row, table};
use super::{anchor, card};
use crate::check::pictures::{Scene, StudyPictures, View};
use crate::check::{RequirementResult, Run, StudyResult};
use crate::report::markup::Escaped;
use crate::report::words;

/// The page may load nothing, whatever a name in it says.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
const PROMISE: &str = "A bound holds for all parts within their tolerances, in every pose that their joints allow. \
    Parts are taken as rigid, and of perfect form.";

#[derive(Serialize)]
struct Models<'a> {
    scene: &'a Scene,
    views: Vec<&'a View>,
}

/// `link` gives the address of a study's page, if it has one.
pub fn overview(run: &Run, link: &dyn Fn(&str) -> Option<String>) -> String {
    let mut rows = Vec::new();
    for study in &run.studies {
        let page = link(&study.study).filter(|_| study.error.is_none());
        rows.extend(study.requirements.iter().enumerate().map(|(index, result)| Row {
            study: Some(&study.study),
            result,
            link: page.as_ref().map(|page| format!("{page}#{}", anchor(index))),
        }));
    }
    let studies = words::count(run.studies.len(), "study", "studies");
    let subtitle = words::change_tally(run).map(|changes| format!("{studies}. {changes}.")).unwrap_or(studies);
    let results = run.studies.iter().flat_map(|study| &study.requirements);
    let mut body = header("", "Tolerance check", &subtitle, results) + &table(rows) + &removed(run, |_| true);
    for (study, error) in run.studies.iter().filter_map(|study| Some((&study.study, study.error.as_ref()?))) {
        let error: Vec<String> = error.lines().map(|line| Escaped(line).to_string()).collect();
        body += &format!("<section><h2>{}</h2><pre>{}</pre></section>", Escaped(study), error.join("\n"));
    }
    document("Tolerance check", &body, "")
}

pub fn study(run: &Run, study: &StudyResult, pictures: &StudyPictures, has_overview: bool) -> String {
    let mut order: Vec<(usize, &RequirementResult)> = study.requirements.iter().enumerate().collect();
    order.sort_by_key(|(_, result)| words::urgency(result));
    let rows =
        order.iter().map(|&(index, result)| Row { study: None, result, link: Some(format!("#{}", anchor(index))) });
    let title = study.study.rsplit('/').next().unwrap_or_default().trim_end_matches(".tol.toml");
    let title = if title == "study" { pictures.model.split('.').next().unwrap_or(title) } else { title };
    let back = if has_overview { r#"<a href="../index.html">All studies</a> / "# } else { "" };
    let subtitle = format!("{} on {}", study.study, pictures.model);
    let mut body = header(back, title, &subtitle, study.requirements.iter()) + &table(rows.collect());
    body += &removed(run, |name| name == study.study);
    for (index, result) in order {
        if let Some(own) = pictures.requirements.get(index) {
            body += &card::render(index, result, own, pictures.scene.left_out);
        }
    }
    let remarks: String = words::remarks(study).iter().map(|(title, remarks)| list(title, remarks)).collect();
    body += &format!("<section><h2>What these verdicts rest on</h2>{remarks}</section>");
    // It holds numbers and our own words, and none of the user's.
    let models = Models { scene: &pictures.scene, views: pictures.requirements.iter().map(|own| &own.view).collect() };
    let scripts = format!(
        "<script type=\"application/json\" id=\"models\">{}</script>\n<script>\n{}\n{}</script>\n",
        serde_json::to_string(&models).unwrap_or_default(),
        include_str!("shapes.js"),
        include_str!("viewer.js"),
    );
    document(title, &body, &scripts)
}

fn header<'a>(
    back: &str,
    title: &str,
    subtitle: &str,
    results: impl Iterator<Item = &'a RequirementResult> + Clone,
) -> String {
    let counts = words::verdict_counts(results).into_iter();
    let tiles: String =
        counts.map(|(verdict, n)| format!(r#"<li class="{verdict}"><b>{n}</b>{verdict}</li>"#)).collect();
    format!(
        r#"<header><div><p class="kicker">{back}Worst-case tolerance analysis</p><h1>{}</h1><p class="dim">{}</p></div><ul class="tally">{tiles}</ul></header>"#,
        Escaped(title),
        Escaped(subtitle)
    )
}

fn removed(run: &Run, concerns: impl Fn(&str) -> bool) -> String {
    let gone = run.removed().iter().filter(|removed| concerns(&removed.study));
    let gone: Vec<String> =
        gone.map(|gone| format!("{}: {} (was {})", gone.study, gone.requirement, gone.verdict)).collect();
    if gone.is_empty() { String::new() } else { format!("<section>{}</section>", list("Removed", &gone)) }
}

fn list(title: &str, items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("<li>{}</li>", Escaped(item))).collect();
    if items.is_empty() { items } else { format!("<h3>{title}</h3><ul>{items}</ul>") }
}

fn document(title: &str, body: &str, scripts: &str) -> String {
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{} · polytol</title>
<style>
{}</style>
</head>
<body>
<main>
{body}
<footer>{PROMISE} Written by polytol {}.</footer>
</main>
{scripts}</body>
</html>
"#,
        Escaped(title),
        include_str!("style.css"),
        env!("CARGO_PKG_VERSION")
    )
}
