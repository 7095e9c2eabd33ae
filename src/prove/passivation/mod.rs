//! Provers for HOP and HOπP: bisimulation games, bases up to congruence, and Howe's closure on a fragment.

#[cfg(test)]
mod agreement;
pub mod arena;
mod base;
mod chain;
mod classes;
pub mod closure;
mod complementary;
pub mod equiv;
pub mod fragment;
mod game;
pub mod given;
pub mod howe;
pub mod ledger;
mod open;
mod rewrite;
mod split;
pub mod store;
mod up_to;
mod weak;
mod witness;

// Evidence about a graph names its states, and their order follows from the checker's own table.
pub use crate::check::passivation::graph;
