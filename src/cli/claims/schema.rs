//! The JSON Schema of claims files, made from the flags of the commands.

use clap::{Arg, ArgAction};
use serde_json::{Value, json};

use super::file::{PINS, commands, keys};

pub fn schema() -> Value {
    let commands = commands();
    let claims: Vec<Value> = commands.get_subcommands().map(claim).collect();
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A bisimcert claims file, read from TOML",
        "type": "object",
        "properties": {
            "format": {"const": 1},
            "certificates": {"description": "The folder of the certificates", "type": "string", "default": "proofs"},
            "claim": {"type": "array", "minItems": 1, "items": {"oneOf": claims}},
        },
        "required": ["claim"],
        "additionalProperties": false,
        "$defs": {
            "word": {"type": ["string", "integer"]},
            "words": {"anyOf": [{"$ref": "#/$defs/word"}, {"type": "array", "items": {"$ref": "#/$defs/word"}}]},
        },
    })
}

fn claim(command: &clap::Command) -> Value {
    let mut properties = json!({
        "name": {"type": "string", "minLength": 1},
        "kind": {"const": command.get_name()},
        "subjects": {"$ref": "#/$defs/words"},
        "expect": {"enum": ["holds", "fails"], "default": "holds"},
        "about": {"type": "string"},
        "cert": {"type": "string"},
    });
    for (key, _, kind) in PINS {
        properties[key] = match kind {
            "array" => json!({"type": "array", "items": {"type": "string"}}),
            "table" => json!({"type": "object"}),
            _ => json!({"type": kind}),
        };
    }
    keys(command).for_each(|(key, flag)| properties[key] = value(flag));
    json!({
        "description": command.get_about().map(ToString::to_string),
        "type": "object",
        "properties": properties,
        "required": ["name", "kind"],
        "additionalProperties": false,
    })
}

fn value(flag: &Arg) -> Value {
    let choices: Vec<String> =
        flag.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    match flag.get_action() {
        ArgAction::SetTrue => json!({"type": "boolean"}),
        ArgAction::Append => json!({"$ref": "#/$defs/words"}),
        _ if choices.is_empty() => json!({"$ref": "#/$defs/word"}),
        _ => json!({"enum": choices}),
    }
}
