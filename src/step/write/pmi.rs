//! Semantic PMI on a written part's named faces, as the CAx-IF recommended practice lays it out.

use std::collections::HashMap;

use super::entities::{Id, List, Real, Text};
use super::model::{ProductId, Written};

/// Adds annotations to one part. Lengths are millimetres.
pub struct Annotator<'a> {
    written: &'a mut Written,
    part: ProductId,
    datums: HashMap<String, Id>,
}

/// A geometric tolerance.
#[derive(Clone, Copy, Debug, Default)]
pub struct Callout<'a> {
    /// As AP242 names it, without `_TOLERANCE`: `POSITION`, `SURFACE_PROFILE`.
    pub kind: &'a str,
    pub value: f64,
    /// Each a letter that is already a datum, perhaps with ` M` after it.
    pub datums: &'a [&'a str],
    /// As AP242 names them: `MAXIMUM_MATERIAL_REQUIREMENT`.
    pub modifiers: &'a [&'a str],
    pub round: bool,
    /// The faces that a projected zone stands out from, and its length.
    pub projected: Option<(&'a str, f64)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Allowed<'a> {
    /// The lower and the upper.
    Deviations(f64, f64),
    /// A letter and a grade of ISO 286.
    Fit(&'a str, u8),
}

impl<'a> Callout<'a> {
    pub fn new(kind: &'a str, value: f64, datums: &'a [&'a str]) -> Self {
        Self { kind, value, datums, ..Self::default() }
    }

    pub fn round(self) -> Self {
        Self { round: true, ..self }
    }

    pub fn at_maximum_material(self) -> Self {
        Self { modifiers: &["MAXIMUM_MATERIAL_REQUIREMENT"], ..self }
    }
}

impl Written {
    pub fn annotate(&mut self, part: ProductId) -> Annotator<'_> {
        Annotator { written: self, part, datums: HashMap::new() }
    }
}

impl Annotator<'_> {
    pub fn datum(&mut self, letter: &str, faces: &str) {
        let (shape, name) = (self.shape(), Text(letter));
        let feature = self.aspect(faces, true);
        let datum = self.add(format!("DATUM('',$,{shape},.F.,{name})"));
        self.add(format!("SHAPE_ASPECT_RELATIONSHIP('',$,{feature},{datum})"));
        self.datums.insert(letter.to_owned(), datum);
    }

    pub fn tolerance(&mut self, faces: &str, callout: Callout) -> Id {
        let (shape, aspect, value) = (self.shape(), self.aspect(faces, false), self.length(callout.value));
        let name = format!("{} {}", callout.kind.replace('_', " "), faces).to_lowercase();
        let attributes = format!("({},'',{value},{aspect})", Text(&name));
        let mut records = vec![format!("{}_TOLERANCE()", callout.kind), format!("GEOMETRIC_TOLERANCE{attributes}")];
        if !callout.datums.is_empty() {
            let compartments: Vec<Id> = callout.datums.iter().map(|datum| self.compartment(datum)).collect();
            let system = self.add(format!("DATUM_SYSTEM('',$,{shape},.F.,{})", List(&compartments)));
            records.push(format!("GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE(({system}))"));
        }
        if !callout.modifiers.is_empty() {
            records.push(format!("GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.{}.))", callout.modifiers.join(".,.")));
        }
        records.sort();
        let tolerance = self.add(match records.len() {
            2 => format!("{}_TOLERANCE{attributes}", callout.kind),
            _ => format!("({})", records.concat()),
        });
        if callout.round {
            let form = self.add("TOLERANCE_ZONE_FORM('cylindrical or circular')".to_owned());
            let zone = self.add(format!("TOLERANCE_ZONE('',$,{shape},.F.,({tolerance}),{form})"));
            if let Some((faces, length)) = callout.projected {
                let (end, length) = (self.aspect(faces, false), self.length(length));
                self.add(format!("PROJECTED_ZONE_DEFINITION({zone},(),{end},{length})"));
            }
        }
        tolerance
    }

    pub fn diameter(&mut self, faces: &str, nominal: f64, allowed: Allowed) {
        let aspect = self.aspect(faces, false);
        self.dimension(format!("DIMENSIONAL_SIZE({aspect},'diameter')"), nominal, allowed);
    }

    pub fn distance(&mut self, [from, to]: [&str; 2], nominal: f64, allowed: Allowed) {
        let (from, to) = (self.aspect(from, false), self.aspect(to, false));
        self.dimension(format!("DIMENSIONAL_LOCATION('linear distance',$,{from},{to})"), nominal, allowed);
    }

    fn dimension(&mut self, record: String, nominal: f64, allowed: Allowed) {
        let (dimension, unit, context) = (self.add(record), self.written.length_unit, self.written.context);
        let value = self.add(format!(
            "(LENGTH_MEASURE_WITH_UNIT()MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{unit})\
             REPRESENTATION_ITEM('nominal value'))",
            Real(nominal)
        ));
        let representation = self.add(format!("SHAPE_DIMENSION_REPRESENTATION('',({value}),{context})"));
        self.add(format!("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION({dimension},{representation})"));
        let range = match allowed {
            Allowed::Deviations(lower, upper) => {
                format!("TOLERANCE_VALUE({},{})", self.length(lower), self.length(upper))
            }
            Allowed::Fit(letter, grade) => {
                let side = if letter.starts_with(char::is_uppercase) { "hole" } else { "shaft" };
                format!("LIMITS_AND_FITS({},'{side}','{grade}','')", Text(letter))
            }
        };
        let range = self.add(range);
        self.add(format!("PLUS_MINUS_TOLERANCE({range},{dimension})"));
    }

    fn compartment(&mut self, reference: &str) -> Id {
        let (letter, modifiers) = match reference.strip_suffix(" M") {
            Some(letter) => (letter, "(SIMPLE_DATUM_REFERENCE_MODIFIER(.MAXIMUM_MATERIAL_REQUIREMENT.))"),
            None => (reference, "$"),
        };
        self.add(format!("DATUM_REFERENCE_COMPARTMENT('',$,{},.F.,{},{modifiers})", self.shape(), self.datums[letter]))
    }

    /// An aspect holds one face, so several faces get a composite one.
    fn aspect(&mut self, faces: &str, is_datum_feature: bool) -> Id {
        let (shape, faces) = (self.shape(), self.written.product(self.part).faces(faces));
        if let [face] = faces[..] {
            return self.face_aspect(if is_datum_feature { "DATUM_FEATURE" } else { "SHAPE_ASPECT" }, face);
        }
        let whole = self.add(if is_datum_feature {
            format!("(COMPOSITE_SHAPE_ASPECT()DATUM_FEATURE()SHAPE_ASPECT('','',{shape},.T.))")
        } else {
            format!("COMPOSITE_SHAPE_ASPECT('','',{shape},.T.)")
        });
        for face in faces {
            let member = self.face_aspect("SHAPE_ASPECT", face);
            self.add(format!("SHAPE_ASPECT_RELATIONSHIP('',$,{whole},{member})"));
        }
        whole
    }

    fn face_aspect(&mut self, kind: &str, face: Id) -> Id {
        let aspect = self.add(format!("{kind}('','',{},.T.)", self.shape()));
        let representation = self.written.product(self.part).representation;
        self.add(format!("GEOMETRIC_ITEM_SPECIFIC_USAGE('','',{aspect},{representation},{face})"));
        aspect
    }

    fn length(&mut self, length: f64) -> Id {
        self.add(format!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{})", Real(length), self.written.length_unit))
    }

    fn shape(&self) -> Id {
        self.written.product(self.part).shape
    }

    fn add(&mut self, record: String) -> Id {
        self.written.entities.add(record)
    }
}
