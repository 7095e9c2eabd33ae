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

pub fn howe(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}

/// The flags of `equiv` and `howe` that choose the tests of HOπP.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct TestOptions {}

/// The flags of `howe` that choose the fragment.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct FragmentOptions {}

/// Puts the question's tests and fragment into its claim, or refuses them where they do not apply.
pub fn complete(_question: &super::Question, _claim: &mut crate::cert::claim::Claim) -> Result<()> {
    Ok(())
}
