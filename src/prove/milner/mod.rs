//! Provers.

use super::Context;
use crate::cert::Certificate;
use crate::error::Result;

pub fn derive(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}

pub fn solution(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}
