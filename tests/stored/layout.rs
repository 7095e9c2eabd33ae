//! The binary layout in `schemas/README.md` is made from the schema, and is the one that we write.

use std::fmt::{self, Display};
use std::path::Path;

use bisimcert::{Certificate, Encoding};
use serde_json::{Map, Value, json};

use crate::{ROOT, SAMPLES, json_files, schema};

#[derive(Clone)]
enum Type {
    Number,
    Boolean,
    Text,
    List(Box<Type>),
    Tuple(Vec<Type>),
    Record(Vec<(String, Type)>),
    Optional(Box<Type>),
    Variants(Vec<(String, Option<Type>)>),
    Named(String, Box<Type>),
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl Type {
    fn of_evidence() -> Self {
        Self::new(&json!({"$ref": "#/$defs/Evidence"}), &schema("certificate")["$defs"])
    }

    fn new(node: &Value, definitions: &Value) -> Self {
        let inner = |node: &Value| Self::new(node, definitions);
        if let Some(name) = node["$ref"].as_str().and_then(|link| link.strip_prefix("#/$defs/")) {
            return Self::Named(name.to_owned(), inner(&definitions[name]).into());
        } else if let [some, none] = list(&node["anyOf"]) {
            assert_eq!(none["type"], "null");
            return Self::Optional(inner(some).into());
        } else if let [some, _null] = list(&node["type"]) {
            let mut node = node.clone();
            node["type"] = some.clone();
            return Self::Optional(inner(&node).into());
        } else if ["oneOf", "enum", "const"].iter().any(|key| node.get(key).is_some()) {
            let variants = |choice: &Value| {
                let plain = list(&choice["enum"]).iter().chain(choice.get("const"));
                let plain = plain.map(|name| (name.as_str().unwrap().to_owned(), None));
                let filled = choice["properties"].as_object().into_iter().flatten();
                Vec::from_iter(plain.chain(filled.map(|(name, t)| (name.clone(), Some(inner(t))))))
            };
            let choices = node.get("oneOf").map_or(std::slice::from_ref(node), list);
            return Self::Variants(choices.iter().flat_map(variants).collect());
        }
        match (node["type"].as_str().unwrap(), node["maxItems"].as_u64()) {
            ("integer", _) if node["format"] == "uint32" => Self::Number,
            ("boolean", _) => Self::Boolean,
            ("string", _) => Self::Text,
            ("array", None) => Self::List(inner(&node["items"]).into()),
            ("array", Some(length)) => match node.get("items") {
                Some(item) => Self::Tuple(vec![inner(item); length as usize]),
                None => Self::Tuple(list(&node["prefixItems"]).iter().map(inner).collect()),
            },
            ("object", _) => {
                let fields = node["properties"].as_object().unwrap().iter();
                Self::Record(fields.map(|(name, field)| (name.clone(), inner(field))).collect())
            }
            _ => panic!("schemas/README.md does not specify the bytes of {node}"),
        }
    }

    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Number | Self::Boolean | Self::Text => Vec::new(),
            Self::List(part) | Self::Optional(part) | Self::Named(_, part) => vec![part],
            Self::Tuple(parts) => parts.iter().collect(),
            Self::Record(fields) => fields.iter().map(|(_, part)| part).collect(),
            Self::Variants(variants) => variants.iter().flat_map(|(_, part)| part).collect(),
        }
    }

    /// Adds the definition of each name, where it is first used.
    fn define(&self, definitions: &mut Vec<String>) {
        if let Self::Named(name, body) = self {
            let gap = if matches!(**body, Self::Variants(_)) { "" } else { " " };
            let definition = format!("{name} ={gap}{body}\n");
            if definitions.contains(&definition) {
                return;
            }
            definitions.push(definition);
        }
        self.parts().into_iter().for_each(|part| part.define(definitions));
    }

    /// Values that have every variant between them, and no number twice in one.
    fn samples(&self, count: &mut u64) -> Vec<Value> {
        *count += 1;
        let mut rows = |parts: Vec<&Self>| {
            let columns = Vec::from_iter(parts.iter().map(|part| part.samples(count)));
            let row = |index: usize| columns.iter().map(move |all| all[index % all.len()].clone());
            let height = columns.iter().map(Vec::len).max().unwrap_or(1);
            Vec::from_iter((0..height).map(|index| Vec::from_iter(row(index))))
        };
        match self {
            Self::Tuple(_) => rows(self.parts()).into_iter().map(Value::from).collect(),
            Self::Record(fields) => {
                let names = || fields.iter().map(|(name, _)| name.clone());
                let record = |row: Vec<Value>| Map::from_iter(names().zip(row)).into();
                rows(self.parts()).into_iter().map(record).collect()
            }
            Self::Number => vec![json!(*count << (*count % 3 * 8))],
            Self::Boolean => vec![json!(count.is_multiple_of(2))],
            Self::Text => vec![json!(format!("τ{count}"))],
            Self::List(item) => vec![item.samples(count).into()],
            Self::Optional(part) => [part.samples(count), vec![Value::Null]].concat(),
            Self::Named(_, body) => body.samples(count),
            Self::Variants(variants) => {
                let variant = |(name, content): &(String, Option<Self>)| match content {
                    None => vec![json!(name)],
                    Some(part) => part.samples(count).iter().map(|x| json!({name: x})).collect(),
                };
                variants.iter().flat_map(variant).collect()
            }
        }
    }

    /// By the table of the README.
    fn encode(&self, value: &Value) -> Vec<u8> {
        let number = |n: u64| match n {
            0..=250 => vec![n as u8],
            251..=0xffff => [&[251], &n.to_le_bytes()[..2]].concat(),
            _ => [&[252], &n.to_le_bytes()[..4]].concat(),
        };
        let counted = |count: usize, bytes: Vec<u8>| [number(count as u64), bytes].concat();
        match self {
            Self::Number => number(value.as_u64().unwrap()),
            Self::Boolean => vec![value.as_bool().unwrap().into()],
            Self::Text => value.as_str().map(|text| counted(text.len(), text.into())).unwrap(),
            Self::List(item) => counted(
                list(value).len(),
                list(value).iter().flat_map(|x| item.encode(x)).collect(),
            ),
            Self::Tuple(parts) => {
                parts.iter().zip(list(value)).flat_map(|(t, x)| t.encode(x)).collect()
            }
            Self::Record(fields) => {
                fields.iter().flat_map(|(name, t)| t.encode(&value[name])).collect()
            }
            Self::Optional(_) if value.is_null() => vec![0],
            Self::Optional(part) => counted(1, part.encode(value)),
            Self::Named(_, body) => body.encode(value),
            Self::Variants(variants) => {
                let name = crate::name(value).unwrap();
                let tag = variants.iter().position(|(known, _)| *known == name).unwrap();
                counted(tag, variants[tag].1.iter().flat_map(|t| t.encode(&value[&name])).collect())
            }
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number => write!(f, "number"),
            Self::Boolean => write!(f, "boolean"),
            Self::Text => write!(f, "string"),
            Self::List(item) => write!(f, "[{item}]"),
            Self::Tuple(parts) => {
                write!(f, "({})", Vec::from_iter(parts.iter().map(Self::to_string)).join(", "))
            }
            Self::Record(fields) => {
                let fields = fields.iter().map(|(name, part)| format!("{name}: {part}"));
                write!(f, "{{{}}}", Vec::from_iter(fields).join(", "))
            }
            Self::Optional(part) => write!(f, "{part}?"),
            Self::Named(name, _) => write!(f, "{name}"),
            Self::Variants(variants) => {
                variants.iter().enumerate().try_for_each(|(tag, (name, content))| {
                    write!(f, "\n  {tag:2} {name}")?;
                    content.iter().try_for_each(|content| write!(f, ": {content}"))
                })
            }
        }
    }
}

#[test]
fn the_readme_lists_every_tag() {
    let (path, mut definitions) = (Path::new(ROOT).join("schemas/README.md"), Vec::new());
    Type::of_evidence().define(&mut definitions);
    let page = std::fs::read_to_string(&path).unwrap();
    let (prose, _) = page.rsplit_once("```text\n").unwrap();
    let current = format!("{prose}```text\n{}```\n", definitions.concat());
    if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        std::fs::write(path, current).unwrap();
    } else {
        assert!(page == current, "run: INSTA_UPDATE=always cargo test --test stored layout");
    }
}

fn specified(claim: &Value, evidence: &Value, layout: &Type) -> Vec<u8> {
    let claim = Type::Text.encode(&format!("{claim:#}").into());
    [b"\x89BSC\r\n\x1a\n\x01".to_vec(), claim, layout.encode(evidence)].concat()
}

#[test]
fn frozen_samples_have_the_specified_bytes() {
    let layout = Type::of_evidence();
    for (path, stored) in json_files(SAMPLES) {
        let bytes = std::fs::read(path.with_extension("cert")).unwrap();
        assert!(bytes == specified(&stored["claim"], &stored["evidence"], &layout), "{path:?}");
    }
}

/// The schema moves a variant to the front if it has neither content nor a doc comment.
#[test]
fn every_variant_is_written_with_its_tag() {
    let (layout, claim) = (Type::of_evidence(), json_files(SAMPLES).remove(0).1["claim"].take());
    for evidence in layout.samples(&mut 0) {
        let stored = json!({"format": 1, "claim": claim, "evidence": evidence});
        let certificate = Certificate::from_bytes(stored.to_string().as_bytes()).unwrap();
        let bytes = certificate.to_bytes(Encoding::Binary);
        assert!(bytes == specified(&claim, &evidence, &layout), "{evidence}");
    }
}
