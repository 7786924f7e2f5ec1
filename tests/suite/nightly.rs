//! A repository at a time: folders, baselines, shards, and the CI files in the docs.

use polytol::internals::step::write::{Model, Pick, Solid};

use crate::support::{Row, Scratch, read_csv, repository};

const QUICK: [&str; 2] = ["--samples", "0"];

/// Passing, failing, unbounded and broken studies, three of them on one model.
fn designs() -> Scratch {
    let scratch = Scratch::new();
    for case in ["overhang", "spacer-stack", "plain-bearing"] {
        scratch.copy_case(case, &format!("designs/{case}"));
    }
    scratch.write("designs/broken/study.tol.toml", "format = 1\nmodel = \"lost.step\"\n");
    scratch
}

fn check(scratch: &Scratch, arguments: &[&str]) -> crate::support::Run {
    scratch.polytol(&[&["check"], arguments, &QUICK].concat())
}

fn find<'a>(rows: &'a [Row], study: &str, requirement: &str) -> &'a Row {
    rows.iter().find(|row| row.text("study").ends_with(study) && row.text("requirement") == requirement).unwrap()
}

#[test]
fn a_folder_is_checked_past_a_broken_study() {
    let scratch = designs();
    let run = check(&scratch, &["designs", "--csv", "-"]).expect_status(2);
    assert!(run.stderr.contains("lost.step") && !run.stderr.contains("checking"), "{}", run.stderr);
    let rows = run.rows();
    assert_eq!(find(&rows, "broken/study.tol.toml", "").text("verdict"), "error");
    for (study, verdict) in [("study", "fail"), ("refined", "pass"), ("untoleranced", "unbounded")] {
        assert_eq!(find(&rows, &format!("overhang/{study}.tol.toml"), "tip height").text("verdict"), verdict);
    }
    check(&scratch, &["designs/overhang"]).expect_status(1);
    check(&scratch, &["designs/overhang/refined.tol.toml", "-r", "tip height"]).expect_status(0);
    assert!(check(&scratch, &["designs/overhang", "-r", "tip hieght"]).expect_status(2).stderr.contains("tip height"));
}

#[test]
fn shards_merge_to_the_bytes_of_one_run() {
    let scratch = designs();
    check(&scratch, &["designs", "--csv", "baseline.csv"]);
    scratch.edit("designs/overhang/study.tol.toml", "tip parallel", "tip level");
    let outputs = |folder: &str| {
        ["csv", "json", "junit", "markdown", "html"]
            .map(|kind| [format!("--{kind}"), format!("{folder}/{kind}")])
            .concat()
    };
    let call = |first: &[&str], folder: &str| {
        let outputs = outputs(folder);
        scratch.polytol(&[first, &outputs.iter().map(String::as_str).collect::<Vec<_>>()].concat()).expect_status(2)
    };
    let whole = call(&["check", "designs", "--samples", "0", "--baseline", "baseline.csv", "--jobs", "1"], "whole");
    for shard in 1..=3 {
        let [part, json, csv] = ["/3", ".json", ".csv"].map(|ending| format!("{shard}{ending}"));
        let files = ["--json", &json, "--csv", &csv, "--html", "merged/html"];
        check(&scratch, &[&["designs", "--baseline", "baseline.csv", "--shard", &part], &files[..]].concat());
    }
    assert_eq!(call(&["merge", "3.json", "1.json", "2.json"], "merged").stdout, whole.stdout);
    let pages = std::fs::read_dir(scratch.path("whole/html/studies")).unwrap();
    let pages: Vec<String> =
        pages.map(|page| format!("html/studies/{}", page.unwrap().file_name().display())).collect();
    assert_eq!(pages.len(), 5);
    for file in
        ["csv", "json", "junit", "markdown", "html/index.html"].into_iter().chain(pages.iter().map(String::as_str))
    {
        assert!(scratch.read(&format!("merged/{file}")) == scratch.read(&format!("whole/{file}")), "{file} differs");
    }
    assert_eq!(scratch.polytol(&["merge", "1.csv", "2.csv", "3.csv", "--csv", "-"]).stdout, scratch.read("whole/csv"));
    assert!(scratch.polytol(&["merge", "1.json", "3.json"]).expect_status(2).stderr.contains("shard 2/3 is missing"));
}

#[test]
fn a_moved_face_in_a_new_export_is_a_regression() {
    let export = |height: f64| {
        let block = Solid::block([0.0; 3], [40.0, 20.0, height]);
        let mut model = Model::new("stand");
        model.add("block", block.name("SOLE", Pick::Z(0.0)).name("TOP", Pick::Z(height)));
        model.to_step()
    };
    let scratch = Scratch::new();
    scratch.write("stand.step", export(10.0));
    scratch.write(
        "stand.tol.toml",
        r#"format = 1
        model = "stand.step"
        requirements = [
            { name = "height", kind = "distance", from = "block.sole", to = "block.top", min = 9.9, max = 10.1 },
            { name = "known", kind = "distance", from = "block.sole", to = "block.top", max = 10 },
            { name = "tall", kind = "distance", from = "block.sole", to = "block.top", min = 9 },
        ]
        [parts.block.features]
        sole = { face = "SOLE", datum = "A" }
        top = { face = "TOP", tolerances = ["profile 0.1 | A"] }"#,
    );
    check(&scratch, &["--csv", "last.csv"]).expect_status(1);
    check(&scratch, &["--baseline", "last.csv"]).expect_status(0);
    scratch.write("stand.step", export(10.08));
    let run = check(&scratch, &["--baseline", "last.csv", "--csv", "-"]).expect_status(1);
    assert_eq!(
        ["height", "known", "tall"].map(|name| run.row(name).text("change").to_owned()),
        ["regressed", "worse", "better"]
    );
    assert_eq!([run.row("height").number("baseline_margin"), run.row("height").number("margin")], [0.05, -0.03]);
}

#[test]
fn a_baseline_that_excel_saved_is_the_same_baseline() {
    let scratch = Scratch::with_case("overhang");
    let rows = check(&scratch, &["--csv", "-"]).rows();
    let line = |row: &Row| {
        let margin = row.text("margin").trim_end_matches('0').replace('.', ",");
        format!("{};{};{};mm;{margin};;\r\n", row.text("study"), row.text("requirement"), row.text("verdict"))
    };
    let text = format!(
        "\u{feff}Tolerances, week 3;;\r\nStudy;Requirement;Verdict;Unit;Margin;;\r\n{}",
        rows.iter().map(line).collect::<String>()
    );
    scratch.write("utf8.csv", &text);
    scratch.write("utf16.csv", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    for baseline in ["utf8.csv", "utf16.csv"] {
        let compared = check(&scratch, &["--baseline", baseline, "--csv", "-"]).expect_status(0).rows();
        assert!(
            compared.len() == rows.len() && compared.iter().all(|row| row.text("change") == "same"),
            "{compared:?}"
        );
    }
}

#[test]
fn awkward_names_stay_text_and_negative_numbers_stay_numbers() {
    let scratch = Scratch::with_case("overhang");
    let study = "study.tol.toml";
    scratch.edit(study, "\"tip height\"", "'=1+1'");
    scratch.edit(study, "\"tip parallel\"", r#"'a,"b" | <script>'"#);
    scratch.edit(study, "base.top", "base.<script>");
    scratch.edit(study, "top = ", "'<script>' = ");
    let files = ["--csv", "out.csv", "--junit", "out.xml", "--markdown", "out.md", "--html", "out"];
    check(&scratch, &[&[study], &files[..]].concat()).expect_status(1);

    let rows = read_csv(&scratch.read("out.csv"));
    assert_eq!([rows[0].text("requirement"), rows[0].text("margin")], ["'=1+1", "-0.180000"]);
    assert_eq!(rows[1].text("requirement"), r#"a,"b" | <script>"#);
    for (file, scripts_of_ours) in [("out.xml", 0), ("out.md", 0), ("out/index.html", 1)] {
        let text = scratch.read(file);
        assert!(text.contains("base.&lt;script&gt;") && text.matches("<script>").count() == scripts_of_ours, "{file}");
    }
    assert!(scratch.read("out.xml").contains(r#"name="a,&quot;b&quot; | &lt;script&gt;""#));
    assert!(scratch.read("out.md").contains(r#"| a,"b" \| &lt;script&gt; |"#));
    let again = check(&scratch, &[study, "--baseline", "out.csv", "--csv", "-"]).expect_status(0);
    assert!(again.rows().iter().all(|row| row.text("change") == "same"));
}

#[cfg(unix)]
mod in_a_shell {
    use std::path::Path;
    use std::process::Command;

    use super::*;
    use crate::support::{Run, finish};

    fn shell(scratch: &Scratch, script: &str, shard: u32) -> Run {
        let tools = Path::new(env!("CARGO_BIN_EXE_polytol")).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(scratch.path(""));
        command.env("PATH", format!("{}:{}", tools.display(), std::env::var("PATH").unwrap()));
        command.envs(["SHARD", "CI_NODE_INDEX", "SLURM_ARRAY_TASK_ID"].map(|name| (name, shard.to_string())));
        finish(command.envs([("CI_NODE_TOTAL", "4"), ("GITHUB_STEP_SUMMARY", "results/summary.md")]))
    }

    /// A limit on the size of files stops a write half way: with a signal that kills, or else as a full disk does.
    #[test]
    fn a_killed_run_and_a_full_disk_leave_the_previous_outputs() {
        let scratch = Scratch::with_case("overhang");
        let files = ["out.json", "out/index.html"];
        for (prelude, status) in [("trap '' XFSZ", 2), ("ulimit -c 0", -1)] {
            files.iter().for_each(|file| scratch.write(file, "last night"));
            let call = "exec polytol check study.tol.toml --samples 0 --json out.json --html out";
            let run = shell(&scratch, &format!("{prelude}; ulimit -f 1; {call}"), 0).expect_status(status);
            assert!(status != 2 || run.stderr.contains("cannot write out.json"), "{}", run.stderr);
            assert_eq!(files.map(|file| scratch.read(file)), ["last night"; 2]);
        }
    }

    #[test]
    fn the_commands_of_the_ci_files_find_a_regression() {
        for file in ["github.yml", "gitlab.yml"] {
            let text = std::fs::read_to_string(repository("docs/ci").join(file)).unwrap();
            let command = |name: &str| text.lines().find_map(|line| Some(&line[line.find(name)?..])).unwrap();
            let scratch = Scratch::new();
            scratch.copy_case("overhang", "designs/overhang");
            check(&scratch, &["designs", "--csv", "baseline.csv"]);
            let night = || {
                (1..=4).for_each(|shard| drop(shell(&scratch, command("polytol check"), shard).expect_status(0)));
                shell(&scratch, command("polytol merge"), 0)
            };
            night().expect_status(0);
            scratch.edit("designs/overhang/refined.tol.toml", "parallelism 0.02", "parallelism 0.08");
            night().expect_status(1);
            assert!(scratch.read("results/summary.md").contains("regressed"));
            assert!(scratch.read("results/junit.xml").contains("<failure"));
            assert!(scratch.read("results/report/index.html").contains("href=\"studies/designs-overhang-refined-"));
        }
    }

    #[test]
    fn the_slurm_commands_give_one_run() {
        let text = std::fs::read_to_string(repository("docs/nightly.md")).unwrap();
        let wrapped: Vec<&str> = text.split("--wrap '").skip(1).filter_map(|rest| rest.split('\'').next()).collect();
        let scratch = Scratch::new();
        scratch.copy_case("overhang", "designs/overhang");
        (1..=16).for_each(|shard| drop(shell(&scratch, wrapped[0], shard)));
        shell(&scratch, wrapped[1], 0).expect_status(1);
        assert_eq!(scratch.read("results/verdicts.csv"), scratch.polytol(&["check", "designs", "--csv", "-"]).stdout);
    }
}
