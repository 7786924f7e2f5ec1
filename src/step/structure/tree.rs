//! Unfolds the products and their components into one node for each use.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::loader::Model;
use super::products::{Component, Product};
use crate::geometry::Placement;
use crate::step::limits::{DEEPEST_NESTING, MOST_INSTANCES, MOST_NODES};
use crate::step::{Assembly, Fault, ImportError, Instance, Node, Part};

/// What a product unfolds to.
#[derive(Clone, Copy, Default)]
struct Size {
    instances: usize,
    nodes: usize,
    levels: usize,
}

pub fn unfold(mut model: Model, path: &Path) -> Result<Assembly, ImportError> {
    let mut measurer = Measurer { model: &model, sizes: vec![None; model.products.len()], trail: Vec::new() };
    let sizes = (0..model.products.len()).map(|product| measurer.size(product)).collect::<Result<Vec<_>, _>>()?;
    let total = model.roots.iter().fold(Size::default(), |total, &root| total.with(sizes[root]));
    if total.instances > MOST_INSTANCES || total.nodes > MOST_NODES {
        let message = "the model has over 1,000,000 instances, which is the limit; export a subassembly";
        return Err(ImportError::new(path, message));
    }
    if total.instances == 0 {
        return Err(ImportError::new(path, why_no_faces(&model)));
    }
    model.warnings.extend(model.products.iter().filter_map(left_out));

    let root = |&product: &usize| Component { name: "".into(), product, placement: Placement::IDENTITY, line: None };
    let mut roots: Vec<Component> = model.roots.iter().map(root).collect();
    let names: Vec<Arc<str>> = model.products.iter().map(|product| product.name.as_str().into()).collect();
    for components in model.products.iter_mut().map(|product| &mut product.components).chain([&mut roots]) {
        components.retain(|component| sizes[component.product].instances > 0);
        name_siblings(components, &names);
    }
    if let [only] = &mut roots[..] {
        only.name = names[only.product].clone();
    }
    let assembly = Assembly { warnings: std::mem::take(&mut model.warnings), ..Assembly::default() };
    let mut builder = Builder { parts: vec![None; names.len()], model: &model, names, assembly };
    for root in &roots {
        builder.add(root, None, Placement::IDENTITY);
    }
    Ok(builder.assembly)
}

impl Size {
    fn with(self, other: Self) -> Self {
        Self {
            instances: self.instances.saturating_add(other.instances),
            nodes: self.nodes.saturating_add(other.nodes),
            levels: self.levels.max(other.levels),
        }
    }
}

struct Measurer<'a> {
    model: &'a Model,
    sizes: Vec<Option<Size>>,
    trail: Vec<usize>,
}

impl Measurer<'_> {
    fn size(&mut self, index: usize) -> Result<Size, ImportError> {
        if let Some(size) = self.sizes[index] {
            return Ok(size);
        }
        let (products, path) = (&self.model.products, &self.model.files[index].path);
        let too_deep = || format!("assemblies are nested over {DEEPEST_NESTING} deep, which is the limit");
        let product = &products[index];
        let mut size = Size { instances: usize::from(!product.contents.bodies.is_empty()), ..Size::default() };
        self.trail.push(index);
        for component in &product.components {
            let fail = |message: String| Fault { line: component.line, message }.in_file(path);
            if let Some(first) = self.trail.iter().position(|&above| above == component.product) {
                let cycle = self.trail[first..].iter().chain([&component.product]);
                let names: Vec<&str> = cycle.map(|&product| products[product].name.as_str()).collect();
                return Err(fail(format!("`{}` contains itself, in a cycle: {}", names[0], names.join(" > "))));
            }
            // A product that stands in for another file's adds a step here, and no level.
            if self.trail.len() > 2 * DEEPEST_NESTING + 1 {
                return Err(fail(too_deep()));
            }
            let inner = self.size(component.product)?;
            size = size.with(Size { levels: inner.levels + usize::from(!product.is_stand_in), ..inner });
            if size.levels > DEEPEST_NESTING {
                return Err(fail(too_deep()));
            }
        }
        self.trail.pop();
        size.nodes = size.nodes.saturating_add(usize::from(size.instances > 0));
        Ok(*self.sizes[index].insert(size))
    }
}

fn why_no_faces(model: &Model) -> String {
    let cure = "export it again with exact geometry (solids, B-rep)";
    if model.products.iter().any(|product| product.contents.has_loose_surfaces) {
        format!("the model has only trimmed surfaces, which are not faces; {cure}")
    } else if let Some(recipe) = model.products.iter().find_map(|product| product.contents.recipe.as_ref()) {
        format!("the model has a {recipe} and no faces; {cure}")
    } else if model.has_meshes {
        format!("the model has only meshes (tessellated geometry) and no faces; {cure}")
    } else if let Some(warning) = model.warnings.first() {
        format!("the model has no faces: {warning}")
    } else {
        format!("the model has no solids or faces; {cure}")
    }
}

fn left_out(product: &Product) -> Option<String> {
    let (name, contents) = (&product.name, &product.contents);
    if contents.has_loose_surfaces {
        Some(format!("`{name}` has trimmed surfaces that are not faces; they are left out"))
    } else if let Some(recipe) = &contents.recipe {
        Some(format!("`{name}` has a {recipe}, which has no faces; it is left out"))
    } else {
        (contents.has_meshes && contents.bodies.is_empty()).then(|| format!("`{name}` is only a mesh, and is left out"))
    }
}

/// Keeps the names that tell siblings apart, and numbers the rest: `bolt:1`, `bolt:2`.
fn name_siblings(siblings: &mut [Component], products: &[Arc<str>]) {
    let mut counts: FxHashMap<Arc<str>, usize> = FxHashMap::default();
    for sibling in siblings.iter() {
        *counts.entry(sibling.name.clone()).or_default() += 1;
    }
    let keeps = |one: &Component| !one.name.is_empty() && counts[&one.name] == 1 && one.name != products[one.product];
    let taken: FxHashSet<Arc<str>> = siblings.iter().filter(|one| keeps(one)).map(|one| one.name.clone()).collect();
    let mut numbers: FxHashMap<&str, usize> = FxHashMap::default();
    for sibling in siblings.iter_mut().filter(|one| !keeps(one)) {
        let product = &*products[sibling.product];
        let number = numbers.entry(product).or_default();
        sibling.name = loop {
            *number += 1;
            let name: Arc<str> = format!("{product}:{number}").into();
            if !taken.contains(&name) {
                break name;
            }
        };
    }
}

struct Builder<'a> {
    model: &'a Model,
    names: Vec<Arc<str>>,
    /// The part that each product has become.
    parts: Vec<Option<usize>>,
    assembly: Assembly,
}

impl Builder<'_> {
    fn add(&mut self, component: &Component, parent: Option<usize>, outer: Placement) {
        let products = &self.model.products;
        let mut index = component.product;
        while products[index].is_stand_in {
            index = products[index].components[0].product;
        }
        let (node, placement) = (self.assembly.nodes.len(), outer * component.placement);
        let instance = self.part(index).map(|part| {
            self.assembly.instances.push(Instance { part, node, placement });
            self.assembly.instances.len() - 1
        });
        let (name, product) = (component.name.clone(), self.names[index].clone());
        self.assembly.nodes.push(Node { name, product, parent, instance });
        for inner in &products[index].components {
            self.add(inner, Some(node), placement);
        }
    }

    fn part(&mut self, index: usize) -> Option<usize> {
        let product = &self.model.products[index];
        if self.parts[index].is_none() && !product.contents.bodies.is_empty() {
            let (file, bodies) = (self.model.files[index].clone(), product.contents.bodies.clone());
            let part = Part::new(product.name.clone(), product.aliases.clone(), product.definition, file, bodies);
            self.parts[index] = Some(self.assembly.parts.len());
            self.assembly.parts.push(part);
        }
        self.parts[index]
    }
}
