//! An export.

use super::{File, View};
use crate::error::Result;

pub fn export(_view: &View) -> Result<Vec<File>> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}
