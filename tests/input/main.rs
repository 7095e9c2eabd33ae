//! The readers of files, terms and certificates.
#![cfg(feature = "prover")]

mod certificates;
#[path = "../common/mod.rs"]
mod common;
mod dot;
mod encodings;
mod expressions;
mod graphs;
mod limits;
