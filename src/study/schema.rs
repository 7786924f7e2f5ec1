//! The JSON Schema of a study, for completion and checking in editors.

use super::keys::{Form, Keys, STUDY};
use serde_json::{Map, Value, json};

pub fn json_schema() -> String {
    let mut schema = json!({ "$schema": "http://json-schema.org/draft-07/schema#", "title": "polytol study" });
    let mut definitions = Map::new();
    let study = table_schema(&STUDY, &mut definitions);
    for (name, value) in study.as_object().into_iter().flatten() {
        schema[name] = value.clone();
    }
    schema["definitions"] = definitions.into();
    format!("{schema:#}\n")
}

fn table_schema(table: &Keys, definitions: &mut Map<String, Value>) -> Value {
    let mut properties = Map::new();
    for key in table.keys {
        let mut property = form_schema(&key.form, definitions);
        property["description"] = key.help.into();
        properties.insert(key.name.to_owned(), property);
    }
    let required: Vec<_> = table.keys.iter().filter(|key| key.required).map(|key| key.name).collect();
    json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false })
}

fn form_schema(form: &Form, definitions: &mut Map<String, Value>) -> Value {
    let mut of = |form| form_schema(form, definitions);
    match form {
        Form::Flag => json!({ "type": "boolean" }),
        Form::Number => json!({ "type": "number" }),
        Form::Text => json!({ "type": "string" }),
        Form::Word(words) => json!({ "enum": words() }),
        Form::Exactly(count, item) => {
            json!({ "type": "array", "items": of(item), "minItems": count, "maxItems": count })
        }
        Form::List(item) => json!({ "type": "array", "items": of(item) }),
        Form::Several(item) => json!({ "anyOf": [of(item), { "type": "array", "items": of(item) }] }),
        Form::Either(first, second) => json!({ "anyOf": [of(first), of(second)] }),
        Form::Table(table) => reference(table, definitions),
        Form::Named(table) => json!({ "type": "object", "additionalProperties": reference(table, definitions) }),
    }
}

fn reference(table: &Keys, definitions: &mut Map<String, Value>) -> Value {
    let name = table.table.rsplit(' ').next().unwrap_or_default();
    let definition = table_schema(table, definitions);
    definitions.insert(name.to_owned(), definition);
    json!({ "$ref": format!("#/definitions/{name}") })
}
