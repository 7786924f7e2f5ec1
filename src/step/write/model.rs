//! Products and their instances, written as the CAx-IF recommended practices lay them out.

use std::collections::HashMap;

use super::body::write_solid;
use super::copy::{Copied, copy_body};
use super::entities::{Entities, Id, List, Real, Text};
use super::solid::{Colour, Solid};
use crate::geometry::{Placement, Point, Vector};
use crate::step::{Fault, Part, Reshaped};

/// The top assembly. It is left out of a file in which nothing is placed, so that a lone part stands by itself.
const ROOT: ProductId = ProductId(0);

/// An assembly to be written, in millimetres.
#[derive(Clone, Debug)]
pub struct Model {
    products: Vec<Product>,
    usages: Vec<Usage>,
    /// The bodies that come from other files.
    copies: Entities,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProductId(usize);

#[derive(Clone, Debug)]
struct Product {
    name: String,
    bodies: Vec<Solid>,
    copied: Option<Copied>,
}

#[derive(Clone, Debug)]
struct Usage {
    parent: ProductId,
    child: ProductId,
    placement: Placement,
}

/// A model's entities, to which annotations can still be added.
pub struct Written {
    pub entities: Entities,
    /// The millimetre.
    pub length_unit: Id,
    /// The geometric context of every representation.
    pub context: Id,
    name: String,
    products: HashMap<ProductId, WrittenProduct>,
}

pub struct WrittenProduct {
    /// Its `PRODUCT_DEFINITION`.
    pub definition: Id,
    /// Its `PRODUCT_DEFINITION_SHAPE`.
    pub shape: Id,
    /// The shape representation that holds its bodies.
    pub representation: Id,
    origin: Id,
    named_faces: Vec<(String, Id)>,
}

/// The entities that all products share, and what is gathered for the end of the file.
struct Shared {
    product_context: Id,
    definition_context: Id,
    context: Id,
    painted: Vec<(Id, Colour)>,
}

/// A placement without rotation.
pub fn shift(x: f64, y: f64, z: f64) -> Placement {
    Placement::from_translation(Vector::new(x, y, z))
}

impl Model {
    pub fn new(name: &str) -> Self {
        let mut model = Self { products: Vec::new(), usages: Vec::new(), copies: Entities::default() };
        model.assembly(name);
        model
    }

    /// Defines a part, still to be placed.
    pub fn part(&mut self, name: &str, solid: Solid) -> ProductId {
        self.product(name, vec![solid])
    }

    /// Defines a sub-assembly, still to be filled and placed.
    pub fn assembly(&mut self, name: &str) -> ProductId {
        self.product(name, Vec::new())
    }

    /// Defines a product with any number of bodies.
    pub fn product(&mut self, name: &str, bodies: Vec<Solid>) -> ProductId {
        self.products.push(Product { name: name.to_owned(), bodies, copied: None });
        ProductId(self.products.len() - 1)
    }

    /// Defines a copy of a part that was read, with one shape for each of its bodies.
    ///
    /// Each body keeps its own units and coordinates, so several make a sub-assembly.
    pub fn copy(&mut self, name: &str, part: &Part, shapes: &[Reshaped]) -> Result<ProductId, Fault> {
        let bodies = shapes.iter().enumerate().map(|(index, shape)| copy_body(&mut self.copies, part, index, shape));
        let bodies: Vec<Copied> = bodies.collect::<Result<_, _>>()?;
        let (whole, is_single) = (self.assembly(name), bodies.len() == 1);
        for (number, body) in (1..).zip(bodies) {
            let mut holder = whole;
            if !is_single || body.placement != Placement::IDENTITY {
                holder = self.assembly(&format!("{name} body {number}"));
                self.place_in(whole, holder, body.placement);
            }
            self.products[holder.0].copied = Some(body);
        }
        Ok(whole)
    }

    /// Defines a part and puts it in the top assembly where it is drawn.
    pub fn add(&mut self, name: &str, solid: Solid) -> ProductId {
        let part = self.part(name, solid);
        self.place(part, Placement::IDENTITY);
        part
    }

    /// Puts an instance in the top assembly. Instances are named `bolt:1`, `bolt:2` and so on, in each parent.
    pub fn place(&mut self, child: ProductId, placement: Placement) {
        self.place_in(ROOT, child, placement);
    }

    pub fn place_in(&mut self, parent: ProductId, child: ProductId, placement: Placement) {
        self.usages.push(Usage { parent, child, placement });
    }

    /// The text of the STEP file.
    pub fn to_step(&self) -> String {
        self.write().finish()
    }

    pub fn write(&self) -> Written {
        let mut out = self.copies.clone();
        let length_unit = out.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
        let mut shared = Shared::write(&mut out, length_unit);
        let frame = |to: &Placement| (to.translation, to.matrix3.z_axis, to.matrix3.x_axis);
        let frames: Vec<Id> =
            self.usages.iter().map(|usage| frame(&usage.placement)).map(|(at, z, x)| out.frame(at, z, x)).collect();
        let mut held = vec![Vec::new(); self.products.len()];
        self.usages.iter().zip(&frames).for_each(|(usage, &frame)| held[usage.parent.0].push(frame));
        let mut products = HashMap::new();
        for (index, (product, frames)) in self.products.iter().zip(held).enumerate() {
            if ProductId(index) != ROOT || !frames.is_empty() {
                products.insert(ProductId(index), product.write(&mut out, &mut shared, frames));
            }
        }
        let mut counts = HashMap::new();
        for (index, (usage, &frame)) in self.usages.iter().zip(&frames).enumerate() {
            let count = counts.entry((usage.parent, usage.child)).and_modify(|count| *count += 1).or_insert(1);
            let name = format!("{}:{count}", self.products[usage.child.0].name);
            write_usage(&mut out, index + 1, &name, &products[&usage.parent], &products[&usage.child], frame);
        }
        shared.write_colours(&mut out);
        Written { entities: out, length_unit, context: shared.context, name: self.products[0].name.clone(), products }
    }
}

impl Written {
    pub fn product(&self, product: ProductId) -> &WrittenProduct {
        &self.products[&product]
    }

    /// The text of the STEP file.
    pub fn finish(self) -> String {
        self.entities.into_file(&self.name)
    }
}

impl WrittenProduct {
    /// The `ADVANCED_FACE`s of that name. A whole cylinder is two or three.
    pub fn faces(&self, name: &str) -> Vec<Id> {
        self.named_faces.iter().filter(|(own, _)| own == name).map(|&(_, face)| face).collect()
    }
}

impl Product {
    fn write(&self, out: &mut Entities, shared: &mut Shared, mut items: Vec<Id>) -> WrittenProduct {
        let name = Text(&self.name);
        let product = out.add(format_args!("PRODUCT({name},{name},'',({}))", shared.product_context));
        out.add(format_args!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = out.add(format_args!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let definition =
            out.add(format_args!("PRODUCT_DEFINITION('design','',{formation},{})", shared.definition_context));
        let shape = out.add(format_args!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        let origin = out.frame(Point::ZERO, Vector::Z, Vector::X);
        items.insert(0, origin);
        let mut named_faces = Vec::new();
        for solid in &self.bodies {
            let (body, faces) = write_solid(out, &self.name, solid);
            items.push(body);
            shared.painted.extend(solid.colour.map(|colour| (body, colour)));
            for (face, id) in solid.faces.iter().zip(faces) {
                shared.painted.extend(face.colour.map(|colour| (id, colour)));
                named_faces.extend((!face.name.is_empty()).then(|| (face.name.clone(), id)));
            }
        }
        let copied = self.copied.as_ref();
        items.extend(copied.map(|body| body.item));
        shared.painted.extend(copied.iter().flat_map(|body| &body.painted));
        let has_solids = copied.map_or(!self.bodies.is_empty(), |body| body.is_solid);
        let kind = if has_solids { "ADVANCED_BREP_" } else { "" };
        let context = copied.and_then(|body| body.context).unwrap_or(shared.context);
        let representation = out.add(format_args!("{kind}SHAPE_REPRESENTATION({name},{},{context})", List(&items)));
        out.add(format_args!("SHAPE_DEFINITION_REPRESENTATION({shape},{representation})"));
        WrittenProduct { definition, shape, representation, origin, named_faces }
    }
}

fn write_usage(
    out: &mut Entities,
    number: usize,
    name: &str,
    parent: &WrittenProduct,
    child: &WrittenProduct,
    frame: Id,
) {
    let usage = out.add(format_args!(
        "NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{},'',{},{},$)",
        Text(name),
        parent.definition,
        child.definition
    ));
    let shape = out.add(format_args!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
    let transformation = out.add(format_args!("ITEM_DEFINED_TRANSFORMATION('','',{},{frame})", child.origin));
    let relationship = out.add(format_args!(
        "(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation})\
         SHAPE_REPRESENTATION_RELATIONSHIP())",
        child.representation, parent.representation
    ));
    out.add(format_args!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relationship},{shape})"));
}

impl Shared {
    fn write(out: &mut Entities, length_unit: Id) -> Self {
        let angle = out.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
        let solid_angle = out.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
        let uncertainty = out.add(format_args!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-06),{length_unit},'distance_accuracy_value','')"
        ));
        let context = out.add(format_args!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length_unit},{angle},{solid_angle}))REPRESENTATION_CONTEXT('','3D'))"
        ));
        let application = out.add("APPLICATION_CONTEXT('managed model based 3d engineering')");
        out.add(format_args!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','ap242_managed_model_based_3d_engineering',\
             2014,{application})"
        ));
        let product_context = out.add(format_args!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let definition_context =
            out.add(format_args!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        Self { product_context, definition_context, context, painted: Vec::new() }
    }

    fn write_colours(&self, out: &mut Entities) {
        let (mut styles, mut styled) = (HashMap::new(), Vec::new());
        for &(item, colour) in &self.painted {
            let style = *styles.entry(colour).or_insert_with(|| write_style(out, colour));
            styled.push(out.add(format_args!("STYLED_ITEM('color',({style}),{item})")));
        }
        if !styled.is_empty() {
            let (items, context) = (List(&styled), self.context);
            out.add(format_args!("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{items},{context})"));
        }
    }
}

fn write_style(out: &mut Entities, colour: Colour) -> Id {
    let [red, green, blue] = colour.map(|level| Real(f64::from(level) / 255.0));
    let colour = out.add(format_args!("COLOUR_RGB('',{red},{green},{blue})"));
    let fill_colour = out.add(format_args!("FILL_AREA_STYLE_COLOUR('',{colour})"));
    let fill = out.add(format_args!("FILL_AREA_STYLE('',({fill_colour}))"));
    let area = out.add(format_args!("SURFACE_STYLE_FILL_AREA({fill})"));
    let side = out.add(format_args!("SURFACE_SIDE_STYLE('',({area}))"));
    let usage = out.add(format_args!("SURFACE_STYLE_USAGE(.BOTH.,{side})"));
    out.add(format_args!("PRESENTATION_STYLE_ASSIGNMENT(({usage}))"))
}
