//! Claims about letrec terms.

use super::folder::{Fact, Folder};
use super::library::{Source, sources};
use super::refuse;
use crate::cert::sharing::Evidence;
use crate::check::Context;
use crate::error::Result;

/// The theory's files in `definitions/` and `proofs/`.
pub const SOURCES: &[Source] = sources![];

pub fn export(_folder: &mut Folder, _cx: &Context, _evidence: &Evidence) -> Result<Fact> {
    refuse("a claim about letrec terms")
}
