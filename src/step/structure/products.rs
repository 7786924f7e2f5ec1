//! The products of one file.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::contents::{Collector, Contents, SHEET_MODELS, SOLIDS};
use super::external::{ExternalFile, external_files};
use super::representations::Representations;
use super::usages::{Usages, share_out};
use crate::geometry::Placement;
use crate::step::{Entities, Entity, Fault, Id};

const DEFINITIONS: [&str; 2] = ["PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"];
const BODY_REPRESENTATIONS: [&str; 4] = [
    "ADVANCED_BREP_SHAPE_REPRESENTATION",
    "FACETED_BREP_SHAPE_REPRESENTATION",
    "MANIFOLD_SURFACE_SHAPE_REPRESENTATION",
    "SHAPE_REPRESENTATION",
];

#[derive(Default)]
pub struct Product {
    /// Never blank.
    pub name: String,
    pub aliases: Vec<String>,
    pub definition: Option<Id>,
    pub contents: Contents,
    pub components: Vec<Component>,
    /// Only for a product that has no shape in this file.
    pub external: Option<ExternalFile>,
    /// Its only component is the same product, read from another file.
    pub is_stand_in: bool,
}

#[derive(Clone)]
pub struct Component {
    /// May be empty.
    pub name: Arc<str>,
    /// An index among the products.
    pub product: usize,
    pub placement: Placement,
    /// Of its usage, where it has one.
    pub line: Option<usize>,
}

/// Reads them by rising entity number, and adds to `warnings` what had to be assumed or left out.
pub fn read_products(file: &Entities, path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Product>, Fault> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let (definitions, usages) = (file.of_types(&DEFINITIONS), Usages::read(file)?);
    let mut all = Representations::new(file, &definitions, &usages.placing)?;
    let mut external = external_files(&all)?;
    let assembled = usages.list.iter().map(|usage| (usage.parent, usage.child)).collect();
    let mut collector = Collector::new(&mut all, &usages.placing, &assembled)?;
    let read = |&id: &Id| read_product(&file.get(id)?, &stem, &mut collector);
    let mut products: Vec<Product> = definitions.iter().map(read).collect::<Result<_, _>>()?;
    add_components(&mut products, &definitions, &usages, &mut collector, warnings)?;
    for (product, definition) in products.iter_mut().zip(&definitions) {
        if product.contents.bodies.is_empty() && product.components.is_empty() {
            product.external = external.remove(definition);
        }
    }
    if products.iter().all(|product| product.contents.bodies.is_empty() && product.external.is_none()) {
        products.extend(bare_shape(&stem, &mut collector)?);
    }
    warnings.extend(stray_bodies(file, &products));
    warnings.extend(all.assumed_units.map(|units| {
        format!("a shape names no unit of length; its numbers are read in units of {} mm", units.millimetres)
    }));
    Ok(products)
}

fn read_product(definition: &Entity, stem: &str, collector: &mut Collector) -> Result<Product, Fault> {
    let own = collector.all.of(definition.id).to_vec();
    let mut contents = collector.collect(Some(definition.id), &own)?;
    if contents.bodies.is_empty() {
        let of_aspects = collector.all.of_aspects(definition.id).to_vec();
        let unowned: Vec<Id> = of_aspects.into_iter().filter(|&id| collector.all.owner(id).is_none()).collect();
        contents.bodies = collector.collect(Some(definition.id), &unowned)?.bodies;
        // An aspect that only points at faces, as an annotation does, is no body.
        contents.bodies.retain(|body| body.shells != body.holders[..1]);
    }
    let product = definition.entity(2)?.entity(2)?.expect(&["PRODUCT"])?;
    let mut names = vec![product.name(1), product.name(0)];
    names.retain(|name| !name.is_empty());
    names.dedup();
    if names.is_empty() {
        let holders = contents.bodies.iter().take(1).flat_map(|body| body.holders);
        let of_shape = holders.filter_map(|id| Some(definition.follow(id).ok()?.name(0))).find(|name| !name.is_empty());
        names.push(of_shape.unwrap_or_else(|| stem.to_owned()));
    }
    Ok(Product {
        name: names.remove(0),
        aliases: names,
        definition: Some(definition.id),
        contents,
        ..Product::default()
    })
}

fn add_components(
    products: &mut [Product],
    definitions: &[Id],
    usages: &Usages,
    collector: &mut Collector,
    warnings: &mut Vec<String>,
) -> Result<(), Fault> {
    let mut placements = usages.list.iter().map(|usage| usage.placement(collector)).collect::<Result<Vec<_>, _>>()?;
    let mut mapped: BTreeMap<(Id, Id), (Vec<_>, Vec<_>)> = BTreeMap::new();
    for (product, &parent) in products.iter_mut().zip(definitions) {
        for (child, placement) in product.contents.placed.drain(..) {
            mapped.entry((parent, child)).or_default().1.push(placement);
        }
    }
    for (usage, placement) in usages.list.iter().zip(&mut placements) {
        if let Some((wanting, _)) = mapped.get_mut(&(usage.parent, usage.child)) {
            wanting.push(placement);
        }
    }
    let spare: Vec<_> = mapped.into_iter().map(|(pair, (mut own, items))| (pair, share_out(&mut own, items))).collect();
    let index = |(parent, child)| definitions.binary_search(&parent).ok().zip(definitions.binary_search(&child).ok());
    for (usage, placement) in usages.list.iter().zip(placements) {
        let (parent, product) = index((usage.parent, usage.child))
            .ok_or_else(|| usage.entity.fault("does not join two product definitions"))?;
        if placement.is_none() && !collector.all.of(usage.child).is_empty() {
            let (child, parent, line) = (&products[product].name, &products[parent].name, usage.entity.line);
            warnings.push(format!("`{child}` has no placement in `{parent}` (line {line}), and is put at its origin"));
        }
        let (name, placement) = (usage.name().into(), placement.unwrap_or(Placement::IDENTITY));
        products[parent].components.push(Component { name, product, placement, line: Some(usage.entity.line) });
    }
    for ((parent, product), placements) in spare.into_iter().filter_map(|(pair, items)| Some((index(pair)?, items))) {
        let component = |placement| Component { name: "".into(), product, placement, line: None };
        products[parent].components.extend(placements.into_iter().map(component));
    }
    Ok(())
}

/// The bodies of a file that ties none to a product, as one part named after the file.
fn bare_shape(stem: &str, collector: &mut Collector) -> Result<Option<Product>, Fault> {
    let file = collector.all.file;
    let shown: FxHashSet<Id> =
        file.read_all(&["REPRESENTATION_MAP"]).flatten().filter_map(|map| map.value(1).id()).collect();
    let mut outermost = file.of_types(&BODY_REPRESENTATIONS);
    outermost.retain(|id| !shown.contains(id) && collector.all.owner(*id).is_none());
    let contents = collector.collect(None, &outermost)?;
    Ok((!contents.bodies.is_empty()).then(|| Product { name: stem.to_owned(), contents, ..Product::default() }))
}

fn stray_bodies(file: &Entities, products: &[Product]) -> Option<String> {
    let bodies = products.iter().flat_map(|product| &product.contents.bodies);
    let used: FxHashSet<Id> = bodies.map(|body| body.holders[0]).collect();
    let mut stray = file.of_types(&[&SOLIDS[..], &SHEET_MODELS].concat());
    stray.retain(|id| !used.contains(id));
    let first = stray.first()?;
    Some(match stray.len() {
        1 => format!("the body #{first} belongs to no product, and is left out"),
        count => format!("{count} bodies, from #{first} on, belong to no product, and are left out"),
    })
}
