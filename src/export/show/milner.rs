//! The theory's evidence, for a person.

use super::Summary;
use crate::cert::milner::Evidence;
use crate::error::Result;
use crate::export::View;
use crate::export::dot::Drawing;

pub fn summary(_view: &View, _evidence: &Evidence) -> Result<Summary> {
    Ok(Summary::default())
}

pub fn explain(_view: &View, _evidence: &Evidence) -> Result<String> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}

pub fn picture(_view: &View, _evidence: &Evidence) -> Result<Option<Drawing>> {
    Ok(None)
}

pub fn trusts(_view: &View, _evidence: &Evidence) -> Result<Vec<&'static str>> {
    Ok(Vec::new())
}

pub fn script(_evidence: &Evidence) -> Option<String> {
    None
}
