//! Binary glTF 2.0: a node for each instance, under one that turns millimetres with Z up into metres with Y up.

use std::f64::consts::FRAC_1_SQRT_2;

use serde_json::{Value, json};

use super::Shell;
use crate::geometry::{Bounds, Vector};
use crate::step::{Colour, Mesh};

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;
const UNPAINTED: Colour = [190, 195, 200];

#[derive(Default)]
struct Document {
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    colours: Vec<Colour>,
}

pub(super) fn write(shells: &[Shell]) -> Vec<u8> {
    let (mut document, mut meshes, mut nodes) = (Document::default(), Vec::new(), Vec::new());
    for shell in shells.iter().filter(|shell| !shell.meshes.is_empty()) {
        let primitives: Vec<Value> = shell.meshes.iter().map(|(colour, mesh)| document.add(mesh, *colour)).collect();
        nodes.push(json!({ "name": shell.name, "mesh": meshes.len() }));
        meshes.push(json!({ "name": shell.name, "primitives": primitives }));
    }
    let (children, rotation): (Vec<usize>, _) = ((0..nodes.len()).collect(), [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2]);
    nodes.push(
        json!({ "name": "assembly", "children": children, "rotation": rotation, "scale": [0.001, 0.001, 0.001] }),
    );
    let mut text = json!({
        "asset": { "version": "2.0", "generator": "polytol" },
        "scene": 0,
        "scenes": [{ "nodes": [meshes.len()] }],
        "nodes": nodes,
        "meshes": meshes,
        "materials": document.colours.iter().map(material).collect::<Vec<_>>(),
        "accessors": document.accessors,
        "bufferViews": document.views,
        "buffers": [{ "byteLength": document.binary.len() }],
    })
    .to_string()
    .into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let (whole, binary) = (word(28 + text.len() + document.binary.len()), &document.binary);
    [&b"glTF"[..], &word(2), &whole, &word(text.len()), b"JSON", &text, &word(binary.len()), b"BIN\0", binary].concat()
}

fn material(colour: &Colour) -> Value {
    // glTF's colours are linear, and a CAD system's are as they look.
    let [red, green, blue] = colour.map(|level| ((f64::from(level) / 255.0).powf(2.2) * 1e4).round() / 1e4);
    json!({
        "pbrMetallicRoughness": { "baseColorFactor": [red, green, blue, 1], "metallicFactor": 0.1, "roughnessFactor": 0.6 }
    })
}

impl Document {
    /// Returns its primitive.
    fn add(&mut self, mesh: &Mesh, colour: Option<Colour>) -> Value {
        let colour = colour.unwrap_or(UNPAINTED);
        let material = self.colours.iter().position(|&known| known == colour).unwrap_or(self.colours.len());
        self.colours.extend((material == self.colours.len()).then_some(colour));
        let corners = mesh.triangles.iter().flatten().map(|corner| corner.to_le_bytes());
        let accessor = json!({ "componentType": UNSIGNED_INT, "type": "SCALAR", "count": 3 * mesh.triangles.len() });
        let indices = self.accessor(accessor, INDICES, corners);
        let attributes = json!({ "POSITION": self.vectors(&mesh.points), "NORMAL": self.vectors(&mesh.normals) });
        json!({ "attributes": attributes, "indices": indices, "material": material })
    }

    fn vectors(&mut self, vectors: &[Vector]) -> usize {
        let bounds = Bounds::of(vectors.iter().copied());
        let [min, max] = [bounds.min, bounds.max].map(|corner| corner.as_vec3().as_dvec3().to_array());
        let accessor =
            json!({ "componentType": FLOAT, "type": "VEC3", "count": vectors.len(), "min": min, "max": max });
        self.accessor(accessor, VERTICES, vectors.iter().flat_map(|at| at.as_vec3().to_array()).map(f32::to_le_bytes))
    }

    fn accessor(&mut self, mut accessor: Value, target: u32, words: impl Iterator<Item = [u8; 4]>) -> usize {
        let start = self.binary.len();
        self.binary.extend(words.flatten());
        accessor["bufferView"] = self.views.len().into();
        let length = self.binary.len() - start;
        self.views.push(json!({ "buffer": 0, "byteOffset": start, "byteLength": length, "target": target }));
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }
}
