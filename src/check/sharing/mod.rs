//! Rules of the theory.

use super::Context;
use crate::cert::sharing::Evidence;
use crate::error::Result;

pub fn check(_cx: &Context, evidence: &Evidence) -> Result<()> {
    match *evidence {}
}
