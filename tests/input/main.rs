//! The readers of files, terms and certificates.
#![cfg(feature = "prover")]

#[allow(dead_code, reason = "each target uses its own part")]
#[path = "../common/binary_lts.rs"]
mod binary_lts;
mod certificates;
#[path = "../common/mod.rs"]
mod common;
mod dialects;
mod dot;
mod encodings;
mod expressions;
mod graphs;
mod graphviz;
mod limits;
mod lts;
