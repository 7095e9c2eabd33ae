//! Higher-order processes with passivation: games, and Howe's closure.
#![cfg(feature = "prover")]

#[path = "../common/mod.rs"]
mod common;

#[path = "../common/coq.rs"]
mod coq;

mod base_export;
mod bases;
mod chain_rules;
mod commands;
mod equal;
mod export;
mod forgeries;
mod games;
mod howe;
mod howe_rules;
mod naive;
mod naive_howe;
mod rules;
mod term;

use bisimcert::{Certificate, Equivalence, Kind, Question};
use serde_json::Value;

use self::common::folder::Folder;

fn sense(weak: bool) -> Option<Equivalence> {
    Some(if weak { Equivalence::Weak } else { Equivalence::Strong })
}

/// The checked answer to `equiv`.
fn equiv(left: &str, right: &str, weak: bool, adjust: impl FnOnce(&mut Question)) -> Certificate {
    common::ask(Kind::Equiv, &[left, right], |question| {
        question.equivalence = sense(weak);
        adjust(question);
    })
}

/// The JSON report and the certificate of `howe FLAGS`, in a folder with these files.
fn howe(flags: &str, files: &[(&str, &str)]) -> (Value, Value) {
    let folder = Folder::new();
    for (name, text) in files {
        folder.write(name, text);
    }
    let run = folder.shell(&format!("bisimcert howe {flags} --json --cert proof.json"));
    assert!(folder.path("proof.json").exists(), "{flags}: {run:?}");
    (run.json(), folder.json("proof.json"))
}
