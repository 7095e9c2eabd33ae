//! Provers of the theory.

use super::Context;
use crate::cert::Certificate;
use crate::error::Result;

pub fn equiv(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}

pub fn share(_cx: &Context) -> Result<Certificate> {
    Err(crate::error::Error::input("this kind of claim is not built yet"))
}
