//! What a release has stored opens in every later one. Never change or remove a sample.
#![cfg(feature = "prover")]

#[path = "../common/mod.rs"]
mod common;
mod costs;
mod layout;
mod numbering;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bisimcert::{Checker, Encoding};
use serde_json::Value;

use self::common::folder::Folder;
use self::common::{kind_of_evidence, variant as name};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SAMPLES: &str = "tests/stored/format-1";

fn json_files(folder: &str) -> Vec<(PathBuf, Value)> {
    let paths =
        std::fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| {
        (path.clone(), serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap())
    };
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "json"))
        .map(read)
        .collect()
}

fn schema(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(format!("{ROOT}/schemas/{name}.schema.json")).unwrap())
        .unwrap()
}

#[test]
fn frozen_certificates_open_whole_in_both_encodings() {
    for (json, _) in json_files(SAMPLES) {
        let binary = json.with_extension("cert");
        for path in [&json, &binary] {
            let certificate = Checker::default()
                .check_file(path)
                .unwrap_or_else(|error| panic!("{path:?}: {error}"));
            assert!(
                certificate.to_bytes(Encoding::Json) == std::fs::read(&json).unwrap(),
                "{path:?}"
            );
            assert!(
                certificate.to_bytes(Encoding::Binary) == std::fs::read(&binary).unwrap(),
                "{path:?}"
            );
        }
    }
}

#[test]
fn the_frozen_claims_file_passes_its_audit() {
    let folder = Folder::new();
    folder
        .run(&["audit", &format!("{ROOT}/{SAMPLES}/claims.toml"), "--html", "audit.html"])
        .exits(0);
}

#[test]
fn every_kind_of_evidence_has_a_sample() {
    let sampled: BTreeSet<_> =
        json_files(SAMPLES).iter().map(|(_, stored)| kind_of_evidence(stored)).collect();
    let schema = schema("certificate");
    let variants = |of: &Value| of["oneOf"].as_array().unwrap().clone();
    for theory in variants(&schema["$defs"]["Evidence"]) {
        let theory_name = name(&theory["properties"]).unwrap();
        let follow = |link: &Value| schema.pointer(&link["$ref"].as_str().unwrap()[1..]).unwrap();
        let evidence = follow(&theory["properties"][&theory_name]);
        for variant in variants(evidence["properties"].get("argument").map_or(evidence, follow)) {
            let variant = [&variant["properties"], &variant["const"], &variant["enum"][0]]
                .into_iter()
                .find_map(name)
                .unwrap();
            assert!(
                sampled.contains(&[theory_name.clone(), variant.clone()]),
                "no sample of {theory_name}: {variant}"
            );
        }
    }
}

#[test]
fn the_schemas_are_those_of_the_types() {
    for name in ["certificate", "claims"] {
        let current = Folder::new().run(&["schema", name]).exits(0).json();
        assert!(
            current == schema(name),
            "run: bisimcert schema {name} > schemas/{name}.schema.json"
        );
    }
}

#[test]
fn the_schemas_admit_what_is_stored_and_nothing_unknown() {
    let claims = ["certs", SAMPLES].map(|folder| {
        let path = Path::new(ROOT).join(folder).join("claims.toml");
        (path.clone(), toml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap())
    });
    let certificates = [json_files(SAMPLES), json_files("certs/proofs")].concat();
    for (name, documents, inner) in
        [("claims", claims.to_vec(), "/claim/0"), ("certificate", certificates, "/claim")]
    {
        let validator = jsonschema::validator_for(&schema(name)).unwrap();
        for (path, mut document) in documents {
            validator.validate(&document).unwrap_or_else(|error| panic!("{path:?}: {error}"));
            document.pointer_mut(inner).unwrap()["unknown"] = true.into();
            assert!(!validator.is_valid(&document));
        }
    }
}

/// The sentence is what a person believes once the checker has accepted a certificate.
#[test]
fn each_sample_keeps_its_sentence() {
    let sentences = json_files(SAMPLES).into_iter().map(|(path, stored)| {
        let claim = Checker::default().check_file(&path).unwrap().claim().clone();
        let given =
            serde_json::json!([claim.kind(), claim.equivalence(), claim.system(), claim.result()]);
        assert_eq!(
            given,
            Value::from_iter(
                ["kind", "equivalence", "system", "result"].map(|key| stored["claim"][key].clone())
            )
        );
        format!("{}: {claim}\n", path.file_stem().unwrap().display())
    });
    insta::assert_snapshot!(String::from_iter(BTreeSet::from_iter(sentences)));
}

#[test]
fn samples_are_told_as_before() {
    let show = |name| {
        Folder::new().run(&["show", &format!("{ROOT}/{SAMPLES}/{name}.json")]).exits(0).stdout
    };
    insta::assert_snapshot!(
        [
            "pushdown",
            "pushdown-finite",
            "kleene",
            "share",
            "hop",
            "hopi-fails",
            "howe-fails",
            "language",
            "reduce"
        ]
        .map(show)
        .join("\n")
    );
}
