//! Exports claims, and runs Coq and Metamath on them.

#[path = "../common/coq.rs"]
mod coq;
mod equiv;
