//! Exports claims, and runs Coq, Lean and Metamath on them.
#![cfg(feature = "prover")]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/coq.rs"]
mod coq;

mod batch;
mod derive;
mod equiv;
mod folder;
mod lean;
mod loops;
mod metamath;
mod project;
mod reduce;

use self::common::lts::Lts;

/// A graph as a subject, from text such as `0 a 1, 1 b 0` and its accepting states.
fn graph(transitions: &str, accepting: &[usize]) -> String {
    Lts::new(transitions, accepting).subject()
}

/// Two equal expressions that have 2^depth leaves as trees: `E + E`, and `E`.
fn doubling(depth: usize) -> [String; 2] {
    let bindings = (1..=depth).map(|n| format!("; X{n} = X{0} + X{0}", n - 1)).collect::<String>();
    [format!("X{depth} + X{depth}"), format!("X{depth}")]
        .map(|body| format!("rx:let X0 = a.b{bindings} in {body}"))
}

/// Labels that would end a string or a comment, or pass for one another, if they were not escaped.
const AWKWARD: [&str; 14] = [
    "\"",
    "\"\"",
    "(*",
    "*) Admitted. (*",
    "\". Require Import Missing. \"",
    "$. $( $[ file $]",
    "%24",
    "$",
    "line\nbreak",
    "line break",
    "\u{202e}abc",
    "données",
    "发送(消息)",
    "\\",
];

/// The sum of those, as an expression.
fn awkward_sum() -> String {
    let quoted =
        AWKWARD.map(|label| label.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"));
    quoted.map(|label| format!("\"{label}\"")).join(" + ")
}

/// The first block of a language in the manual.
fn documented(language: &str) -> &'static str {
    let page = include_str!("../../docs/export.md");
    let (_, rest) = page.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

/// Runs the manual's commands that export two laws into the folder `laws`.
fn two_laws(target: &str) -> common::folder::Folder {
    let folder = common::folder::Folder::new();
    let script = documented("sh").replace("--to coq", &format!("--to {target}"));
    folder.shell(&format!("set -e\n{script}")).exits(0);
    folder
}
