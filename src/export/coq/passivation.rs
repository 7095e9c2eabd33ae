//! Claims about HOP and HOπP.

use super::folder::{Fact, Folder};
use super::library::{Source, sources};
use super::refuse;
use super::subject::{Link, Request};
use crate::cert::passivation::Evidence;
use crate::check::Context;
use crate::error::Result;

/// The theory's files in `definitions/` and `proofs/`.
pub const SOURCES: &[Source] = sources![];

pub fn export(_folder: &mut Folder, _cx: &Context, _evidence: &Evidence) -> Result<Fact> {
    refuse("a claim about higher-order processes")
}

/// Defines a term among the subjects, and links its process to its listed graph. `Listing.v` has
/// a checker for that.
pub fn subject(_folder: &mut Folder, _cx: &Context, _request: Request) -> Result<Link> {
    refuse("the graph of a higher-order process")
}
