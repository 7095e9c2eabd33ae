//! `bisimcert-verify`, the checker that is proved correct, beside the one in Rust.
#![cfg(feature = "prover")]

mod agreement;
#[path = "../bisimulation/naive.rs"]
#[allow(dead_code, reason = "only its oracle is used")]
mod bisimilarities;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod files;
#[path = "../refinement/naive.rs"]
#[allow(dead_code, reason = "only its oracle is used")]
mod preorders;
mod sources;

use common::folder::Folder;
use serde_json::Value;

fn folder() -> Folder {
    common::lake::build();
    Folder::new()
}

/// Its report on each certificate, from one run.
fn reports(folder: &Folder, certificates: &[Vec<u8>]) -> Vec<Value> {
    let names = Vec::from_iter((0..certificates.len()).map(|index| index.to_string()));
    names.iter().zip(certificates).for_each(|(name, bytes)| _ = folder.write(name, bytes));
    let arguments = Vec::from_iter(names.iter().map(String::as_str).chain(["--json"]));
    let run = folder.program("bisimcert-verify", &arguments);
    assert!(!run.stderr.contains("PANIC"), "{}", run.stderr);
    let reports = run.json()["certificates"].as_array().unwrap().clone();
    assert_eq!(reports.len(), certificates.len());
    reports
}
