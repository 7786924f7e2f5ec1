//! Planes, cylinders and edges in their disguises, and the surfaces that are neither.

use std::f64::consts::FRAC_1_SQRT_2;

use polytol::internals::step::write::{Point, Solid, Vector};
use polytol::internals::step::{Assembly, SurfaceKind};

use super::draft::{Draft, list};

/// The stack, with each surface of one type written anew from its origin, axis and X axis.
fn rewritten(kind: &str, write: impl Fn(&mut Draft, usize, [Vector; 3]) -> String) -> Draft {
    let mut draft = Draft::stack();
    for id in draft.all(kind) {
        let (frame, axes) = (draft.references(id)[0], draft.frame(draft.references(id)[0]));
        let record = write(&mut draft, frame, axes);
        draft.set(id, record);
    }
    draft
}

fn add_vector(draft: &mut Draft, along: Vector) -> usize {
    let direction = draft.add_triple("DIRECTION", along);
    draft.add(format!("VECTOR('',#{direction},1.)"))
}

fn add_line(draft: &mut Draft, from: Point, along: Vector) -> usize {
    let (from, along) = (draft.add_point(from), add_vector(draft, along));
    draft.add(format!("LINE('',#{from},#{along})"))
}

fn revolve(draft: &mut Draft, profile: usize, frame: usize) -> String {
    let axis = draft.add(format!("AXIS1_PLACEMENT('',{})", list(draft.references(frame).into_iter().take(2))));
    format!("SURFACE_OF_REVOLUTION('',#{profile},#{axis})")
}

fn add_rows(draft: &mut Draft, rows: impl IntoIterator<Item = [Point; 2]>) -> String {
    let rows = rows.into_iter().map(|row| format!("({})", list(row.map(|point| draft.add_point(point)))));
    rows.collect::<Vec<_>>().join(",")
}

/// A rational B-spline round the axis, which is this much wider along Y than a circle.
fn spline_tube(draft: &mut Draft, [origin, z, x]: [Vector; 3], stretch: f64) -> String {
    let square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let ring = square.map(|(a, b)| origin + 3.0 * (x * f64::from(a) + z.cross(x) * f64::from(b) * stretch));
    let rows = add_rows(draft, ring.map(|point| [point - 10.0 * z, point + 10.0 * z]));
    let weights = format!("(1.,1.),({FRAC_1_SQRT_2},{FRAC_1_SQRT_2}),").repeat(4);
    format!(
        "(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,({rows}),.UNSPECIFIED.,.T.,.F.,.F.)\
         B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),(2,2),(0.,1.,2.,3.,4.),(0.,1.),.UNSPECIFIED.)\
         GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(({weights}(1.,1.)))REPRESENTATION_ITEM('')SURFACE())"
    )
}

pub fn disguised_cylinders() -> Vec<Draft> {
    let cylinders = |write: fn(&mut Draft, usize, [Vector; 3]) -> String| rewritten("CYLINDRICAL_SURFACE", write);
    vec![
        cylinders(|draft, _, axes| spline_tube(draft, axes, 1.0)),
        cylinders(|_, frame, _| format!("CONICAL_SURFACE('',#{frame},3.,0.)")),
        cylinders(|draft, frame, [origin, z, x]| {
            let line = add_line(draft, origin + 3.0 * x, z);
            revolve(draft, line, frame)
        }),
        cylinders(|draft, frame, [_, z, _]| {
            let (circle, along) = (draft.add(format!("CIRCLE('',#{frame},3.)")), add_vector(draft, z));
            format!("SURFACE_OF_LINEAR_EXTRUSION('',#{circle},#{along})")
        }),
        cylinders(|draft, frame, _| {
            format!("OFFSET_SURFACE('',#{},-2.,.F.)", draft.add(format!("CYLINDRICAL_SURFACE('',#{frame},5.)")))
        }),
    ]
}

pub fn disguised_planes() -> Vec<Draft> {
    let planes = |write: fn(&mut Draft, usize, [Vector; 3]) -> String| rewritten("PLANE(", write);
    vec![
        planes(|draft, _, [origin, z, x]| {
            let rows = [-50.0, 50.0].map(|u| [-50.0, 50.0].map(|v| origin + u * x + v * z.cross(x)));
            let (rows, knots) = (add_rows(draft, rows), "(2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.");
            format!("B_SPLINE_SURFACE_WITH_KNOTS('',1,1,({rows}),.UNSPECIFIED.,.F.,.F.,.F.,{knots})")
        }),
        planes(|draft, _, [origin, z, x]| {
            let (line, along) = (add_line(draft, origin, x), add_vector(draft, z.cross(x)));
            format!("SURFACE_OF_LINEAR_EXTRUSION('',#{line},#{along})")
        }),
        planes(|draft, frame, [origin, _, x]| {
            let line = add_line(draft, origin, -x);
            revolve(draft, line, frame)
        }),
        planes(|draft, frame, [origin, z, _]| {
            let (below, axis) = (draft.add_point(origin - 2.0 * z), draft.references(frame)[1]);
            let frame = draft.add(format!("AXIS2_PLACEMENT_3D('',#{below},#{axis},$)"));
            format!("OFFSET_SURFACE('',#{},2.,.F.)", draft.add(format!("PLANE('',#{frame})")))
        }),
        planes(|draft, frame, _| {
            let plane = draft.add(format!("PLANE('',#{frame})"));
            format!("RECTANGULAR_TRIMMED_SURFACE('',#{plane},-50.,50.,-50.,50.,.T.,.T.)")
        }),
    ]
}

pub fn disguised_edges() -> Vec<Draft> {
    let mut drafts = vec![Draft::stack(); 4];
    for edge in drafts[0].all("EDGE_CURVE") {
        let [from, to, curve] = drafts[0].references(edge)[..] else { panic!() };
        let ends = [from, to].map(|vertex| drafts[0].references(vertex)[0]);
        let basis = drafts[0].copy(curve);
        drafts[0].set(curve, format!("SURFACE_CURVE('',#{basis},(),.CURVE_3D.)"));

        let basis = drafts[1].copy(curve);
        drafts[1].set(curve, format!("TRIMMED_CURVE('',#{basis},(#{}),(#{}),.F.,.CARTESIAN.)", ends[1], ends[0]));
        drafts[1].edit(edge, ".T.", ".F.");

        if drafts[2].get(curve).starts_with("LINE") {
            // It reaches past both vertices.
            let [a, b] = ends.map(|end| drafts[2].triple(end));
            let points = list([-0.5, 0.2, 0.6, 1.5].map(|share| drafts[2].add_point(a.lerp(b, share))));
            let knots = "(4,4),(0.,1.),.UNSPECIFIED.";
            drafts[2].set(curve, format!("B_SPLINE_CURVE_WITH_KNOTS('',3,({points}),.UNSPECIFIED.,.F.,.F.,{knots})"));
        } else {
            drafts[2].edit(curve, "CIRCLE", "ELLIPSE");
            drafts[2].edit(curve, ",3.)", ",3.,3.)");
        }
    }
    let draft = &mut drafts[3];
    draft.all("ORIENTED_EDGE").into_iter().step_by(3).for_each(|id| draft.edit(id, "ORIENTED", "SEAM"));
    let path = draft.first("EDGE_LOOP");
    let mut edges = draft.references(path);
    let used = draft.references(edges[0])[0];
    let corner = draft.references(used)[usize::from(draft.get(edges[0]).ends_with(".F.)"))];
    let point_edge = draft.add(format!("EDGE_CURVE('',#{corner},#{corner},$,.T.)"));
    edges.insert(0, draft.add(format!("ORIENTED_EDGE('',*,*,#{point_edge},.T.)")));
    draft.set(path, format!("EDGE_LOOP('',({}))", list(edges)));
    drafts
}

#[test]
fn cylinders_are_recognised() {
    disguised_cylinders().iter().for_each(Draft::assert_is_the_stack);
}

#[test]
fn planes_are_recognised() {
    disguised_planes().iter().for_each(Draft::assert_is_the_stack);
}

#[test]
fn edges_are_read_in_every_form() {
    disguised_edges().iter().for_each(Draft::assert_is_the_stack);
}

#[test]
fn directions_need_no_unit_length_and_frames_no_x_axis() {
    let mut draft = Draft::stack();
    for id in draft.all("DIRECTION") {
        let short = draft.add_triple("DIRECTION", draft.triple(id) / 25.4);
        draft.set(id, draft.get(short).to_owned());
    }
    for id in ["PLANE(", "CIRCLE", "CYLINDRICAL"].map(|kind| draft.all(kind)).concat() {
        let frame = draft.references(id)[0];
        draft.edit(frame, &format!("#{})", draft.references(frame)[2]), "$)");
    }
    draft.assert_is_the_stack();
}

#[test]
fn a_loop_may_list_its_edges_in_any_order() {
    let mut draft = Draft::stack();
    for id in draft.all("EDGE_LOOP") {
        let mut edges = draft.references(id);
        edges[1..].rotate_left(1);
        draft.set(id, format!("EDGE_LOOP('',({}))", list(edges)));
    }
    draft.assert_is_the_stack();
}

fn others(assembly: &Assembly) -> Vec<&str> {
    let described = assembly.parts[0].surfaces().iter().filter_map(|surface| match &surface.kind {
        SurfaceKind::Other(words) | SurfaceKind::Damaged(words) => Some(words.as_str()),
        _ => None,
    });
    described.collect()
}

#[test]
fn what_is_nearly_a_cylinder_is_not_taken_for_one() {
    let oval = rewritten("CYLINDRICAL_SURFACE", |draft, _, axes| spline_tube(draft, axes, 1.003));
    assert_eq!(others(&oval.open()), ["B-spline surface"; 3]);
    let taper = Solid::turn([0.0; 3], Vector::Z, &[[0.0, 0.0], [0.0, 10.0], [50.0, 10.01], [50.0, 0.0]]);
    assert_eq!(others(&Draft::lone("pin", vec![taper]).open()), ["cone"; 3]);
}

#[test]
fn a_spline_edge_may_stray_from_its_face_and_a_line_may_not() {
    let mut draft = Draft::stack();
    let edge = draft.first("EDGE_CURVE");
    let [from, to, curve] = draft.references(edge)[..] else { panic!() };
    let ends = [from, to].map(|vertex| draft.references(vertex)[0]);
    let mut bent = draft.clone();
    let middle = bent.add_point(draft.triple(ends[0]).midpoint(draft.triple(ends[1])) + 0.2);
    bent.set(curve, format!("BEZIER_CURVE('',2,({}),.UNSPECIFIED.,.F.,.F.)", list([ends[0], middle, ends[1]])));
    assert_eq!(others(&bent.open()), [""; 0]);

    let moved = draft.add_point(draft.triple(ends[0]) + 0.1);
    draft.set(from, format!("VERTEX_POINT('',#{moved})"));
    let assembly = draft.open();
    assert_eq!(others(&assembly).iter().filter(|why| why.contains("0.100 mm off its surface")).count(), 3);
}
