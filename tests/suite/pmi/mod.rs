//! Semantic PMI: how it is read, and how `check` uses it.

mod reading;
mod using;

use polytol::internals::step::write::{Annotator, Axis, Id, Model, Pick, ProductId, Profile, Solid, Written};
use serde_json::Value;

use crate::support::{Row, Scratch};

/// A plate of 60 × 20 × 10 with two holes 40 apart and a boss between them, to be annotated.
struct Plate {
    written: Written,
    part: ProductId,
}

impl Plate {
    fn new(annotate: impl FnOnce(&mut Annotator)) -> Self {
        let solid = Profile::rectangle([0.0, 0.0], [60.0, 20.0])
            .holes([[10.0, 10.0], [50.0, 10.0]], 6.0)
            .extrude(Axis::Z, 0.0, 10.0)
            .join(Solid::cylinder([30.0, 10.0, 10.0], [30.0, 10.0, 15.0], 8.0))
            .name("BOSS", Pick::Z(15.0))
            .name("BOTTOM", Pick::Z(0.0))
            .name("TOP", Pick::Z(10.0))
            .name("LEFT", Pick::X(0.0))
            .name("RIGHT", Pick::X(60.0))
            .name("SIDES", Pick::Y(0.0))
            .name("SIDES", Pick::Y(20.0))
            .name("HOLES", Pick::Diameter(6.0));
        let mut model = Model::new("plate");
        let part = model.part("plate", solid);
        let mut written = model.write();
        annotate(&mut written.annotate(part));
        Self { written, part }
    }

    /// Adds records by hand. `@1` is the first of them; `@S`, `@R` and `@MM` are the part's shape, its representation
    /// and the millimetre; `@TOP` is a face, and `@HOLES` a list of them.
    fn with(mut self, records: &[&str]) -> Self {
        let product = self.written.product(self.part);
        let mut names =
            vec![("S".to_owned(), product.shape.to_string()), ("R".into(), product.representation.to_string())];
        for name in ["BOTTOM", "TOP", "LEFT", "RIGHT", "HOLES"] {
            names.push((name.into(), product.faces(name).iter().map(Id::to_string).collect::<Vec<_>>().join(",")));
        }
        names.push(("MM".into(), self.written.length_unit.to_string()));
        let Id(before) = self.written.entities.add("DIRECTION('',(1.,0.,0.))");
        names.extend((1..=records.len() as u64).map(|number| (number.to_string(), Id(before + number).to_string())));
        names.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        for record in records {
            let fill = |text: String, (name, id): &(String, String)| text.replace(&format!("@{name}"), id);
            self.written.entities.add(names.iter().fold(record.to_string(), fill));
        }
        self
    }

    fn saved(self) -> Scratch {
        let scratch = Scratch::new();
        scratch.write("plate.step", self.written.finish());
        scratch
    }
}

fn inspected(scratch: &Scratch) -> Value {
    let listing = scratch.polytol(&["inspect", "plate.step", "--json"]).expect_status(0).stdout;
    serde_json::from_str::<Value>(&listing).unwrap()["parts"][0]["pmi"].take()
}

/// Writes a study of the plate with one distance, whose limits are wide.
fn write_study(scratch: &Scratch, part: &str, features: &str, [from, to]: [&str; 2]) {
    let requirement =
        format!("name = 'it'\nkind = 'distance'\nfrom = 'plate.{from}'\nto = 'plate.{to}'\nmin = 1\nmax = 99");
    let parts = format!("[parts.plate]\n{part}\n[parts.plate.features]\n{features}");
    scratch.write(
        "plate.tol.toml",
        format!("format = 1\nmodel = 'plate.step'\n{parts}\n[[requirements]]\n{requirement}\n"),
    );
}

fn judged(scratch: &Scratch, part: &str, features: &str, between: [&str; 2]) -> Row {
    write_study(scratch, part, features, between);
    scratch.polytol(&["check", "plate.tol.toml", "--samples", "0", "--csv", "-"]).row("it")
}

#[track_caller]
fn assert_passes_within(row: &Row, min: f64, max: f64) {
    assert_eq!(row.text("verdict"), "pass", "{row:?}");
    assert!((row.number("worst_min") - min).abs() < 1e-3 && (row.number("worst_max") - max).abs() < 1e-3, "{row:?}");
}
