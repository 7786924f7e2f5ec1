//! Units, placements and kinds of body.

use polytol::internals::step::SurfaceKind;
use polytol::internals::step::write::{Model, Placement, Solid, shift};

use super::draft::{Draft, assert_plates, list, placements, plate};

const MILLIMETRE: &str = "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))";
const BODIES: &str = "ADVANCED_BREP_SHAPE_REPRESENTATION";
const PLACING: &str = "(REPRESENTATION_RELATIONSHIP(";

/// Rewrites the lengths from entity `first` on in a unit of so many millimetres.
fn rescale(draft: &mut Draft, first: usize, unit: f64) {
    for id in draft.all("CARTESIAN_POINT").into_iter().filter(|&id| id >= first) {
        let scaled = draft.add_point(draft.triple(id) / unit);
        draft.set(id, draft.get(scaled).to_owned());
    }
    for id in [draft.all("CIRCLE"), draft.all("CYLINDRICAL_SURFACE")].concat() {
        draft.edit(id, ",3.)", &format!(",{:E})", 3.0 / unit));
    }
}

fn converted(draft: &mut Draft, name: &str, factor: &str, base: &str) -> String {
    let base = draft.add(base);
    let measure = draft.add(format!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({factor}),#{base})"));
    format!("(CONVERSION_BASED_UNIT('{name}',#{measure})LENGTH_UNIT()NAMED_UNIT(*))")
}

#[test]
fn every_unit_of_length_gives_millimetres() {
    let mut draft = Draft::stack();
    let inch = converted(&mut draft, "inch", "2.54", &MILLIMETRE.replace("MILLI", "CENTI"));
    let foot = converted(&mut draft, "FOOT", "12.", &inch);
    let (metre, micron) = (MILLIMETRE.replace(".MILLI.", "$"), MILLIMETRE.replace("MILLI", "MICRO"));
    for (unit, millimetres) in [(inch, 25.4), (foot, 304.8), (metre, 1000.0), (micron, 0.001)] {
        let mut draft = draft.clone();
        rescale(&mut draft, 1, millimetres);
        draft.set(draft.first(MILLIMETRE), unit);
        draft.assert_is_the_stack();
    }
}

#[test]
fn a_part_in_inches_goes_in_an_assembly_in_millimetres() {
    let mut draft = Draft::stack();
    let (part, context) = (draft.first("PRODUCT('plate'"), draft.first("(GEOMETRIC_REPRESENTATION_CONTEXT"));
    rescale(&mut draft, part, 25.4);
    let inch = converted(&mut draft, "INCH", "25.4", MILLIMETRE);
    let (inch, own) = (draft.add(inch), draft.copy(context));
    draft.edit(own, "UNIT_ASSIGNED_CONTEXT((#1,", &format!("UNIT_ASSIGNED_CONTEXT((#{inch},"));
    draft.edit(draft.first(BODIES), &format!(",#{context})"), &format!(",#{own})"));
    draft.assert_is_the_stack();
}

#[test]
fn a_placement_may_name_its_parent_or_its_frames_in_either_order() {
    for (swap_shapes, swap_frames) in [(false, false), (true, true), (true, false), (false, true)] {
        let mut draft = Draft::stack();
        for (start, swap) in [(PLACING, swap_shapes), ("ITEM_DEFINED_TRANSFORMATION", swap_frames)] {
            for id in draft.all(start).into_iter().filter(|_| swap) {
                let pair = draft.references(id);
                draft.edit(id, &list([pair[0], pair[1]]), &list([pair[1], pair[0]]));
            }
        }
        draft.assert_is_the_stack();
    }
}

/// The stack, with operators of this scale for its placements.
pub fn by_operators(scale: &str) -> Draft {
    let mut draft = Draft::stack();
    for id in draft.all("ITEM_DEFINED_TRANSFORMATION") {
        let [origin, z, x] = draft.references(draft.references(id)[1])[..] else { panic!() };
        draft.set(id, format!("CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#{x},$,#{origin},{scale},#{z})"));
    }
    draft
}

#[test]
fn a_placement_may_be_an_operator() {
    by_operators("1.").assert_is_the_stack();
}

pub fn by_mapped_items() -> Draft {
    let mut draft = Draft::stack();
    let (part, top) = (draft.first(BODIES), draft.first("SHAPE_REPRESENTATION("));
    let map = draft.add(format!("REPRESENTATION_MAP(#{},#{part})", draft.references(part)[0]));
    for id in draft.all("ITEM_DEFINED_TRANSFORMATION") {
        draft.set(id, format!("MAPPED_ITEM('',#{map},#{})", draft.references(id)[1]));
        draft.edit(top, "(#", &format!("(#{id},#"));
    }
    [draft.all(PLACING), draft.all("CONTEXT_DEPENDENT")].concat().into_iter().for_each(|id| draft.set(id, ""));
    draft
}

#[test]
fn mapped_items_place_parts_with_or_without_usages() {
    let mut draft = by_mapped_items();
    draft.assert_is_the_stack();
    for usage in draft.all("NEXT_ASSEMBLY") {
        draft.set(usage, "");
        draft.set(usage + 1, "");
    }
    draft.assert_is_the_stack();
}

#[test]
fn the_bodies_may_lie_in_a_related_representation() {
    for bodies_first in [false, true] {
        let mut draft = Draft::stack();
        let shape = draft.first(BODIES);
        let ([origin, _, context], bodies) = (draft.references(shape).try_into().unwrap(), draft.copy(shape));
        draft.set(shape, format!("SHAPE_REPRESENTATION('',(#{origin}),#{context})"));
        let pair = list(if bodies_first { [bodies, shape] } else { [shape, bodies] });
        draft.add(format!("SHAPE_REPRESENTATION_RELATIONSHIP('SRR','None',{pair})"));
        draft.assert_is_the_stack();
    }
}

#[test]
fn a_shape_may_be_tied_to_its_product_by_the_supertype() {
    let mut draft = Draft::stack();
    draft.all("SHAPE_DEFINITION_REP").into_iter().for_each(|id| draft.edit(id, "SHAPE_", "PROPERTY_"));
    draft.assert_is_the_stack();
}

#[test]
fn sheets_read_like_the_solid_sewn_or_not() {
    for sewn in [true, false] {
        let mut draft = Draft::stack();
        let faces = draft.all("ADVANCED_FACE");
        let groups = faces.chunks(if sewn { faces.len() } else { 1 });
        let shells: Vec<_> = groups.map(|own| draft.add(format!("OPEN_SHELL('',({}))", list(own.to_vec())))).collect();
        draft.set(draft.first("MANIFOLD_SOLID"), format!("SHELL_BASED_SURFACE_MODEL('',({}))", list(shells)));
        draft.edit(draft.first(BODIES), "ADVANCED_BREP", "MANIFOLD_SURFACE");
        draft.assert_is_the_stack();
    }
}

#[test]
fn the_faces_of_a_void_look_into_it() {
    let cavity = Solid::cylinder([5.0, 5.0, 2.0], [5.0, 5.0, 8.0], 4.0);
    let mut draft = Draft::lone("casting", vec![Solid::block([0.0; 3], [10.0; 3]), cavity]);
    let (solids, shells) = (draft.all("MANIFOLD_SOLID"), draft.all("CLOSED_SHELL"));
    draft.set(solids[1], format!("ORIENTED_CLOSED_SHELL('',*,#{},.F.)", shells[1]));
    draft.set(solids[0], format!("BREP_WITH_VOIDS('',#{},(#{}))", shells[0], solids[1]));
    draft.edit(draft.first(BODIES), &list(solids.clone()), &list([solids[0]]));
    let assembly = draft.open();
    let inner = &assembly.parts[0].surfaces()[6..];
    assert_eq!(inner.len(), 3);
    for surface in inner {
        match &surface.kind {
            SurfaceKind::Plane(plane) => assert!(plane.normal.z * (5.0 - plane.point.z) > 2.9),
            other => assert!(matches!(other, SurfaceKind::Cylinder { cylinder, .. } if cylinder.hole)),
        }
    }
}

#[test]
fn an_assembly_may_have_bodies_and_a_part_several() {
    let ([first, second], apart) = (placements(), shift(0.0, 0.0, 8.0));
    let mut model = Model::new("top");
    let (unit, pair) = (model.part("unit", plate()), model.product("pair", vec![plate(), plate().placed(apart)]));
    model.place(unit, first);
    model.place_in(unit, pair, second);
    let assembly = Draft::of(&model).open();
    assert_plates(&assembly, &[first, first * second, first * second * apart]);
    let paths: Vec<String> = assembly.instances.iter().map(|instance| assembly.path(instance).join("/")).collect();
    assert_eq!(paths, ["top/unit:1", "top/unit:1/pair:1"]);
}

#[test]
fn a_shape_without_a_product_is_named_after_its_file() {
    let mut draft = Draft::lone("plate", vec![plate()]);
    [draft.all("PRODUCT"), draft.all("SHAPE_DEFINITION")].concat().into_iter().for_each(|id| draft.set(id, ""));
    assert_plates(&draft.open(), &[Placement::IDENTITY]);
    assert_eq!(draft.open().parts[0].product, "model");
}

#[test]
fn a_faceted_solid_has_planes() {
    let mut draft = Draft::lone("cube", vec![Solid::block([0.0; 3], [10.0; 3])]);
    for id in draft.all("EDGE_LOOP") {
        let corner = |used: usize| {
            let vertices = draft.references(draft.references(used)[0]);
            draft.references(vertices[usize::from(draft.get(used).ends_with(".F.)"))])[0]
        };
        draft.set(id, format!("POLY_LOOP('',({}))", list(draft.references(id).into_iter().map(corner))));
    }
    for id in draft.all("ADVANCED_FACE") {
        draft.set(id, format!("FACE('',(#{}))", draft.references(id)[0]));
    }
    draft.edit(draft.first("MANIFOLD_SOLID"), "MANIFOLD_SOLID", "FACETED");
    let assembly = draft.open();
    assert_eq!(assembly.parts[0].surfaces().len(), 6);
    for surface in assembly.parts[0].surfaces() {
        assert!(matches!(&surface.kind, SurfaceKind::Plane(plane) if (plane.point - 5.0).dot(plane.normal) == 5.0));
    }
}

#[test]
fn what_is_left_out_or_assumed_is_told() {
    let mut draft = Draft::stack();
    let sweep = draft.add("EXTRUDED_AREA_SOLID('',$,$,1.)");
    draft.edit(draft.first(BODIES), "(#", &format!("(#{sweep},#"));
    draft.copy(draft.first("MANIFOLD_SOLID"));
    draft.set(draft.first("CONTEXT_DEPENDENT"), "");
    draft.set(draft.first(PLACING), "");
    draft.set(draft.first("(GEOMETRIC_REPRESENTATION_CONTEXT"), "GEOMETRIC_REPRESENTATION_CONTEXT('','',3)");
    let warnings = draft.open().warnings.join("\n");
    for told in ["EXTRUDED_AREA_SOLID", "belongs to no product", "has no placement", "names no unit"] {
        assert!(warnings.contains(told), "{warnings}");
    }
}
