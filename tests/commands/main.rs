//! The command line as a whole: its files, claims files, reports and manual.
#![cfg(feature = "prover")]

#[allow(dead_code, reason = "each target uses its own part")]
#[path = "../common/binary_lts.rs"]
mod binary_lts;
mod claims;
#[path = "../common/mod.rs"]
mod common;
mod manual;
mod mcrl2;
mod outputs;
mod page;
mod papers;
mod reports;
mod warnings;
