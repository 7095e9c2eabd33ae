//! Provers of the theory.

use super::Context;
use crate::cert::Certificate;
use crate::error::Result;

/// A term's finite graph.
pub fn graph(
    _term: &crate::syntax::term::Term,
    _limits: &crate::limits::Limits,
) -> Result<crate::syntax::graph::Graph> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}

pub fn equiv(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}

pub fn kleene(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}

pub fn pushdown(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}
