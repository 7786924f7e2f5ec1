//! The products of a model's file and of all the files that it refers to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::contents::MESHES;
use super::external::ExternalFile;
use super::products::{Component, Product, read_products};
use crate::geometry::Placement;
use crate::step::limits::DEEPEST_NESTING;
use crate::step::part::StepFile;
use crate::step::source::Library;
use crate::step::{Entities, Fault, ImportError};

#[derive(Default)]
pub struct Model {
    pub products: Vec<Product>,
    /// The file of each product.
    pub files: Vec<Arc<StepFile>>,
    /// The products that no other uses.
    pub roots: Vec<usize>,
    pub warnings: Vec<String>,
    pub has_meshes: bool,
}

struct Loader {
    model: Model,
    library: Library,
    /// The top products of each file that has been read; none while it is still being read.
    loaded: FxHashMap<PathBuf, Option<Vec<usize>>>,
    /// The files that another refers to.
    referred: Vec<PathBuf>,
    depth: usize,
}

impl Model {
    pub fn load(path: &Path) -> Result<Self, ImportError> {
        let (model, loaded, referred) = Default::default();
        let mut loader = Loader { model, library: Library::around(path), loaded, referred, depth: 0 };
        let roots = loader.load(path)?;
        Ok(Self { roots, ..loader.model })
    }
}

impl Loader {
    /// The top products of a file, or of the file in an archive that no other refers to.
    fn load(&mut self, path: &Path) -> Result<Vec<usize>, ImportError> {
        if let Some(Some(roots)) = self.loaded.get(&identity(path)) {
            return Ok(roots.clone());
        }
        let mut tops = Vec::new();
        for member in self.library.contents(path)? {
            tops.push((self.load_file(&member)?, member));
        }
        if tops.len() > 1 {
            tops.retain(|(_, member)| !self.referred.contains(member));
        }
        if let [(roots, _)] = &tops[..] {
            self.loaded.insert(identity(path), Some(roots.clone()));
            return Ok(roots.clone());
        }
        let names = tops.iter().take(5).filter_map(|(_, member)| Some(member.file_name()?.to_string_lossy()));
        let names = names.collect::<Vec<_>>().join(", ");
        Err(ImportError::new(path, format!("the archive holds several models ({names}); unpack it and name one")))
    }

    fn load_file(&mut self, path: &Path) -> Result<Vec<usize>, ImportError> {
        if let Some(Some(roots)) = self.loaded.insert(identity(path), None) {
            self.loaded.insert(identity(path), Some(roots.clone()));
            return Ok(roots);
        }
        let first = self.model.products.len();
        let roots = self.add_products(path)?;
        for product in first..self.model.products.len() {
            if let Some(external) = self.model.products[product].external.take() {
                self.follow(product, &external, path)?;
            }
        }
        self.loaded.insert(identity(path), Some(roots.clone()));
        Ok(roots)
    }

    fn add_products(&mut self, path: &Path) -> Result<Vec<usize>, ImportError> {
        let entities = Entities::new(self.library.read(path)?).map_err(|fault| fault.in_file(path))?;
        let mut warnings = Vec::new();
        let mut products = read_products(&entities, path, &mut warnings).map_err(|fault| fault.in_file(path))?;
        let place = if self.depth == 0 { String::new() } else { format!("{}: ", path.display()) };
        self.model.warnings.extend(warnings.iter().map(|warning| format!("{place}{warning}")));
        self.model.has_meshes |= !entities.of_types(&MESHES).is_empty();

        let (first, mut used) = (self.model.products.len(), vec![false; products.len()]);
        for component in products.iter_mut().flat_map(|product| &mut product.components) {
            used[component.product] = true;
            component.product += first;
        }
        self.model.products.extend(products);
        self.model.files.resize(self.model.products.len(), Arc::new(StepFile::new(path, entities)));
        Ok((0..used.len()).filter(|&product| !used[product]).map(|product| first + product).collect())
    }

    /// Gives a product the shape that another file holds for it.
    fn follow(&mut self, product: usize, external: &ExternalFile, referrer: &Path) -> Result<(), ImportError> {
        let (name, wanted) = (self.model.products[product].name.clone(), &external.name);
        let fail = |problem: String| Fault::at(external.line, format!("`{name}` {problem}")).in_file(referrer);
        if !Library::is_step_name(wanted) {
            self.model.warnings.push(format!("`{name}` is left out: its shape is in `{wanted}`, which is not STEP"));
            return Ok(());
        }
        let path = self.library.locate(referrer, wanted).map_err(fail)?;
        if self.loaded.get(&identity(&path)) == Some(&None) {
            return Err(fail(format!("refers to `{wanted}`, which leads back here: the files form a cycle")));
        }
        if self.depth >= DEEPEST_NESTING {
            return Err(fail(format!("is in files nested over {DEEPEST_NESTING} deep, which is the limit")));
        }
        self.depth += 1;
        let roots = self.load(&path)?;
        self.depth -= 1;
        self.referred.push(path);
        self.stand_for(product, roots);
        Ok(())
    }

    /// Makes a product stand for the top products of its file, or for the one among them that has its name.
    fn stand_for(&mut self, product: usize, mut roots: Vec<usize>) {
        let products = &mut self.model.products;
        let names = [&[products[product].name.clone()], &products[product].aliases[..]].concat();
        roots.retain(|&root| !products[root].contents.bodies.is_empty() || !products[root].components.is_empty());
        if let [named] = roots.iter().copied().filter(|&r| names.contains(&products[r].name)).collect::<Vec<_>>()[..] {
            roots = vec![named];
        }
        if let [root] = roots[..] {
            let root = &mut products[root];
            let new: Vec<_> =
                names.into_iter().filter(|name| *name != root.name && !root.aliases.contains(name)).collect();
            root.aliases.extend(new);
        }
        let component = |product| Component { name: "".into(), product, placement: Placement::IDENTITY, line: None };
        products[product].is_stand_in = roots.len() == 1;
        products[product].components = roots.into_iter().map(component).collect();
    }
}

/// The same for every way of spelling a path.
fn identity(path: &Path) -> PathBuf {
    std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}
