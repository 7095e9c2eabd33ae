//! The command line as a whole: its files, claims files, reports and manual.
#![cfg(feature = "prover")]

mod claims;
#[path = "../common/mod.rs"]
mod common;
mod manual;
mod outputs;
mod page;
mod warnings;
