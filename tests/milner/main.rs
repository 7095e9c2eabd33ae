//! Derivations in Milner's system.
#![cfg(feature = "prover")]

#[path = "../common/mod.rs"]
mod common;
mod kernel;
#[path = "../loops/naive.rs"]
#[allow(dead_code, reason = "only LEE is decided here")]
mod loops;
mod peeling;
mod properties;
mod twins;
mod written;

use self::common::rx::{Rx, product, star, sum};
