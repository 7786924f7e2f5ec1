//! The files that products leave their shapes in, after the CAx-IF practice for external references.

use rustc_hash::FxHashMap;

use super::representations::Representations;
use crate::step::source::Library;
use crate::step::{Entities, Entity, Fault, Id};

#[derive(Clone, Debug)]
pub struct ExternalFile {
    /// As written, with its folder.
    pub name: String,
    pub line: usize,
}

/// For each product definition that has one, its document: a STEP file in preference to any other.
pub fn external_files(all: &Representations) -> Result<FxHashMap<Id, ExternalFile>, Fault> {
    let file = all.file;
    if file.of_types(&["DOCUMENT_FILE", "DOCUMENT"]).is_empty() {
        return Ok(FxHashMap::default());
    }
    let (locations, managed) = (locations(file)?, managed_documents(file));
    let mut found: FxHashMap<Id, ExternalFile> = FxHashMap::default();
    for (definition, document) in attachments(all)? {
        for &id in managed.get(&document).map_or(&[document][..], Vec::as_slice) {
            let document = file.get(id)?;
            let mut names = locations.get(&id).cloned().into_iter().chain([document.text(0), document.text(1)]);
            let step_name = names.find(|name| Library::is_step_name(name));
            let name = step_name.or_else(|| document.is("DOCUMENT_FILE").then(|| document.text(0)));
            if let Some(name) = name
                && !found.get(&definition).is_some_and(|known| Library::is_step_name(&known.name))
            {
                found.insert(definition, ExternalFile { name, line: document.line });
            }
        }
    }
    Ok(found)
}

/// Pairs of a product definition and a document.
fn attachments(all: &Representations) -> Result<Vec<(Id, Id)>, Fault> {
    let mut pairs = Vec::new();
    for reference in all.file.read_all(&["APPLIED_DOCUMENT_REFERENCE", "CC_DESIGN_SPECIFICATION_REFERENCE"]) {
        let reference = reference?;
        let document = reference.reference(0)?;
        pairs.extend(reference.value(2).ids().into_iter().map(|definition| (definition, document)));
    }
    for definition in all.file.read_all(&["PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"]) {
        let definition = definition?;
        pairs.extend(definition.entities(4)?.iter().map(|document| (definition.id, document.id)));
    }
    for link in all.file.read_all(&["PROPERTY_DEFINITION_REPRESENTATION"]).flatten() {
        let Some(definition) = link.value(1).id().and_then(|representation| all.owner(representation)) else {
            continue;
        };
        let subject = link.entity(0).and_then(|property| property.entity(2));
        pairs.extend(subject.ok().filter(|subject| subject.is("DOCUMENT_FILE")).map(|file| (definition, file.id)));
    }
    Ok(pairs)
}

/// Where each document file is said to be.
fn locations(file: &Entities) -> Result<FxHashMap<Id, String>, Fault> {
    let mut locations = FxHashMap::default();
    for assignment in file.read_all(&["APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT"]) {
        let assignment = assignment?;
        let (name, source) =
            (assignment.text(0), assignment.entity(2).map(|source| source.text(0)).unwrap_or_default());
        let location = match (source.is_empty(), Library::is_step_name(&source)) {
            (true, _) => name,
            (_, true) => source,
            _ => format!("{source}/{name}"),
        };
        locations.extend(assignment.value(3).ids().into_iter().map(|document| (document, location.clone())));
    }
    Ok(locations)
}

/// The files of each document that is managed as a product of its own.
fn managed_documents(file: &Entities) -> FxHashMap<Id, Vec<Id>> {
    let mut files_of: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    for definition in file.read_all(&["PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"]).flatten() {
        for key in definition.value(2).id().into_iter().chain([definition.id]) {
            files_of.entry(key).or_default().extend(definition.value(4).ids());
        }
    }
    let files = |link: Entity| Some((link.value(2).id()?, files_of.get(&link.value(3).id()?)?.clone()));
    file.read_all(&["DOCUMENT_PRODUCT_EQUIVALENCE"]).flatten().filter_map(files).collect()
}
