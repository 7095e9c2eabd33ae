//! The benchmark of this theory.

use anyhow::{Result, bail};

use crate::harness::Harness;

pub fn run(_harness: &Harness) -> Result<()> {
    bail!("this suite is not built yet")
}
