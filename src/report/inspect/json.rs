//! A listing as JSON, in millimetres and the parts' coordinates.

use std::collections::BTreeSet;
use std::io::{self, Write};

use glam::DMat4;
use serde_json::{Value, json};

use super::describe::hex;
use super::listing::{ListedFeature, ListedPart, Listing};
use crate::geometry::Vector;
use crate::step::{Instance, SurfaceKind};

/// One line for each instance and each part, so that a large model is never held as JSON.
pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let place = |instance: &Instance| listing.parts.binary_search_by_key(&instance.part, |listed| listed.index).ok();
    let instances = listing.assembly.instances.iter().filter_map(|instance| {
        let rows = DMat4::from(instance.placement).transpose().to_cols_array().map(|number| number + 0.0);
        Some(json!({ "part": place(instance)?, "path": listing.assembly.path(instance), "placement": rows }))
    });
    write_list("{\"instances\"", instances, out)?;
    write_list(",\n\"parts\"", listing.parts.iter().map(part), out)?;
    write_list(",\n\"warnings\"", listing.warnings().into_iter().map(Value::from), out)?;
    writeln!(out, "}}")
}

fn write_list(opening: &str, items: impl Iterator<Item = Value>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{opening}: [")?;
    for (position, item) in items.enumerate() {
        write!(out, "{}\n  {item}", if position == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

fn part(listed: &ListedPart) -> Value {
    let bounds = listed.part.bounds();
    json!({
        "product": listed.part.product,
        "aliases": listed.part.aliases,
        "bounds": (!bounds.is_empty()).then(|| [bounds.min, bounds.max].map(triple)),
        "features": listed.features.iter().map(feature).collect::<Vec<_>>(),
        "pmi": super::pmi::json(listed.part),
    })
}

fn feature(listed: &ListedFeature) -> Value {
    let (surface, faces) = (listed.surface, listed.surface.ids());
    let mut feature = match &surface.kind {
        SurfaceKind::Plane(plane) => {
            json!({ "kind": "plane", "faces": faces, "normal": triple(plane.normal), "point": triple(plane.point) })
        }
        SurfaceKind::Cylinder { cylinder, sweep } => json!({
            "kind": "cylinder",
            "faces": faces,
            "ends": cylinder.ends.map(triple),
            "diameter": cylinder.diameter,
            "hole": cylinder.hole,
            "degrees": sweep.to_degrees(),
        }),
        SurfaceKind::Other(description) => json!({ "kind": "other", "faces": faces, "surface": description }),
        SurfaceKind::Damaged(reason) => json!({ "kind": "other", "faces": faces, "damaged": reason }),
    };
    feature["area"] = json!(surface.area);
    feature["at"] = json!(listed.landmark.is_unique.then(|| triple(listed.landmark.point)));
    feature["names"] = json!(surface.names().collect::<BTreeSet<_>>());
    feature["colors"] = json!(surface.colours().map(hex).collect::<BTreeSet<_>>());
    feature
}

/// Without -0.
fn triple(vector: Vector) -> [f64; 3] {
    (vector + 0.0).to_array()
}
