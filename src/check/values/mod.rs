//! Rules of the theory.

use super::Context;
use crate::cert::values::Evidence;
use crate::error::Result;

pub fn check(_cx: &Context, evidence: &Evidence) -> Result<()> {
    match *evidence {}
}

/// A term's finite graph.
pub fn graph(
    _term: &crate::syntax::term::Term,
    _limits: &crate::limits::Limits,
) -> Result<crate::syntax::graph::Graph> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}
