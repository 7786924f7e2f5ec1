//! Two published one-dimensional stacks, each link a part.

use polytol::internals::step::write::{Model, Pick, Solid};

use super::trial::Trial;

/// Each link is a direction and a size. Its faces all lie one above the other, so that no tilt has a lever.
fn stack(links: &[(f64, &str)], millimetres: f64) -> Trial {
    let (mut model, mut height) = (Model::new("stack"), 0.0);
    for (index, (direction, size)) in links.iter().enumerate() {
        let slab = |from: f64, to: f64| Solid::block([0.0, 0.0, from], [20.0, 20.0, to]);
        let start = slab(height, height + 0.1).name("start", Pick::Z(height));
        height += direction * millimetres * size.split(' ').next().unwrap().parse::<f64>().unwrap();
        let end = slab(height - 0.1, height).name("end", Pick::Z(height));
        let link = model.product(&format!("link{index}"), vec![start, end]);
        model.place(link, Default::default());
    }
    links.iter().enumerate().fold(Trial::new(&model), |trial, (index, (_, size))| {
        let [start, end] = ["start", "end"].map(|face| format!("link{index}.{face}"));
        let dimension = format!("[{{ from = 'start', to = 'end', size = '{size}' }}]");
        let trial = trial.features(&[&start, &end], "").set(&format!("parts.link{index}"), "dimensions", &dimension);
        if index == 0 { trial } else { trial.joint(&format!("link{}.end", index - 1), &start, "") }
    })
}

/// The RSS is the published one to its last digit, and three sampled deviations meet it within sampling error.
fn assert_statistics(stack: &Trial, end: &str, mean: f64, rss: f64) {
    const SAMPLES: f64 = 40_000.0;
    let asked =
        format!("[[requirements]]\nname = 'gap'\nkind = 'distance'\nfrom = 'link0.start'\nto = '{end}'\nmin = 0");
    let run = stack.folder(&asked).polytol(&["sample", "study.tol.toml", "-n", &SAMPLES.to_string(), "--json", "-"]);
    let statistics: serde_json::Value = serde_json::from_str(&run.expect_status(0).stdout).unwrap();
    let number = |path: &str| statistics.pointer(&format!("/requirements/0/{path}")).unwrap().as_f64().unwrap();
    assert!((number("rss") - rss).abs() < 2e-5 && (number("middle") - mean).abs() < 1e-6, "{statistics}");
    assert!((number("mean/value") - mean).abs() < rss / SAMPLES.sqrt(), "{statistics}");
    assert!((3.0 * number("deviation/value") - rss).abs() < 3.0 * rss / (2.0 * SAMPLES).sqrt(), "{statistics}");
}

/// Dimensioning and Tolerancing Handbook, chapter 9.
#[test]
fn the_motor_stack_has_its_published_limits() {
    let links = [
        (-1.0, "0.375 +0/-0.031"),
        (1.0, "0.032 ±0.002"),
        (1.0, "0.060 ±0.003"),
        (1.0, "0.438 +0/-0.015"),
        (1.0, "0.120 ±0.005"),
        (1.0, "1.500 +0.010/-0.004"),
        (1.0, "0.120 ±0.005"),
        (1.0, "0.438 +0/-0.015"),
        (1.0, "0.450 ±0.007"),
        (-1.0, "3.019 +0.012/-0"),
        (1.0, "0.300 ±0.030"),
    ];
    let motor = stack(&links, 25.4).set("", "units", "'in'");
    motor.distance("link0.start", "link10.end").least(-0.034).most(0.157);
    assert_statistics(&motor, "link10.end", 0.0615, 0.03808);
}

/// MITCalc's example.
#[test]
fn the_shaft_stack_has_its_published_limits() {
    let links = [
        (1.0, "208 ±0.036"),
        (-1.0, "1.75 +0/-0.06"),
        (-1.0, "23 +0/-0.12"),
        (1.0, "20 ±0.026"),
        (-1.0, "200 ±0.145"),
        (1.0, "20 ±0.026"),
        (-1.0, "23 +0/-0.12"),
    ];
    let shaft = stack(&links, 1.0);
    shaft.distance("link0.start", "link6.end").least(0.017).most(0.783);
    assert_statistics(&shaft, "link6.end", 0.4, 0.17825);
}
