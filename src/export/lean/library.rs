//! The part of `lean/` that exports need, which is shipped inside the binary.

use crate::error::{Error, Result};
use crate::export::project::{File, Role};

pub const TOOLCHAIN: &str = include_str!("../../../lean/lean-toolchain");

macro_rules! sources {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../../../lean/Bisimcert/", $path, ".lean")))),*]
    };
}

/// Paths from `lean/Bisimcert/`, and texts.
const SOURCES: &[(&str, &str)] = sources![
    "Check/Mode",
    "Export/Check/Cover",
    "Export/Check/Expression",
    "Export/Check/Formula",
    "Export/Check/Graph",
    "Export/Check/Loops",
    "Export/Check/Milner",
    "Export/Check/Net",
    "Export/Check/Refinement",
    "Export/Check/Table",
    "Export/Definitions/Expression",
    "Export/Definitions/Formula",
    "Export/Definitions/Loops",
    "Export/Definitions/Milner",
    "Export/Definitions/Process",
    "Export/Laws/Expression",
    "Export/Laws/Loops",
    "Export/Laws/Milner",
    "Export/Laws/Process",
    "Proof/Alike",
    "Proof/Runs",
    "Proof/Star",
    "Proof/Weak",
    "Sanity/Order",
    "Spec/Bisimilarity",
    "Spec/Label",
    "Spec/Lts",
    "Spec/Preorder",
];

/// Adds a module, such as `Spec.Lts`, and all that it imports.
pub fn gather(module: &str, files: &mut Vec<File>) -> Result<()> {
    let path = module.replace('.', "/");
    let name = format!("Bisimcert/{path}.lean");
    if files.iter().any(|file| file.name == name) {
        return Ok(());
    }
    let Some((_, text)) = SOURCES.iter().find(|source| source.0 == path) else {
        return Err(Error::input(format!("the Lean library has no module {module}")));
    };
    let mut imports = text.lines().filter_map(|line| line.strip_prefix("import Bisimcert."));
    imports.try_for_each(|needed| gather(needed, files))?;
    files.push(File::new(name, *text).with_role(Role::Library));
    Ok(())
}

#[test]
fn all_that_is_imported_is_shipped() {
    SOURCES.iter().for_each(|source| gather(source.0, &mut Vec::new()).unwrap());
}
