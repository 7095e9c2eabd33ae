//! The Coq library of `coq/`, which is shipped inside the binary.
//!
//! `definitions/` is all that the meaning of a theorem rests on. `proofs/` has checkers and their
//! soundness. An exported folder is flat, so no two files may have the same name.

use crate::error::{Error, Result};

/// The logical name of an exported folder.
pub const ROOT: &str = "Bisimcert";

/// One file of the library.
pub struct Source {
    pub path: &'static str,
    pub text: &'static str,
}

/// Lists library files by their paths from `coq/`.
macro_rules! sources {
    ($($path:literal),* $(,)?) => {
        &[$(Source {
            path: $path,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/coq/", $path)),
        }),*]
    };
}

/// The same files as in `coq/_CoqProject`.
const SOURCES: &[Source] = sources![
    "definitions/Expression.v",
    "definitions/Graph.v",
    "definitions/HennessyMilner.v",
    "definitions/Hop.v",
    "definitions/HopNotation.v",
    "definitions/Howe.v",
    "definitions/Language.v",
    "definitions/Letrec.v",
    "definitions/Loops.v",
    "definitions/Milner.v",
    "definitions/Process.v",
    "definitions/Silent.v",
    "definitions/ValuePassing.v",
    "proofs/ApartCheck.v",
    "proofs/BranchingCheck.v",
    "proofs/BranchingFacts.v",
    "proofs/ClassCheck.v",
    "proofs/DerivationCheck.v",
    "proofs/Equated.v",
    "proofs/Expressible.v",
    "proofs/ExpressionCheck.v",
    "proofs/ExpressionFacts.v",
    "proofs/FormulaCheck.v",
    "proofs/GraphFacts.v",
    "proofs/HopBase.v",
    "proofs/HopBaseCheck.v",
    "proofs/HopCheck.v",
    "proofs/HopCongruence.v",
    "proofs/HopGame.v",
    "proofs/HopLaws.v",
    "proofs/HopMoves.v",
    "proofs/HopOpen.v",
    "proofs/HopProfile.v",
    "proofs/HopRenaming.v",
    "proofs/HopScope.v",
    "proofs/HoweCheck.v",
    "proofs/LanguageCheck.v",
    "proofs/LanguageLaws.v",
    "proofs/LetrecCheck.v",
    "proofs/LetrecHeads.v",
    "proofs/LetrecLaws.v",
    "proofs/Listing.v",
    "proofs/LoopFacts.v",
    "proofs/MapCheck.v",
    "proofs/MilnerLaws.v",
    "proofs/MilnerSound.v",
    "proofs/PeelingCheck.v",
    "proofs/PlacesCheck.v",
    "proofs/PlainBase.v",
    "proofs/PlainSubjects.v",
    "proofs/ProcessFacts.v",
    "proofs/ProcessLaws.v",
    "proofs/Reachable.v",
    "proofs/Refinement.v",
    "proofs/Renumbering.v",
    "proofs/SalomaaSound.v",
    "proofs/Search.v",
    "proofs/ShapeCheck.v",
    "proofs/SilentLaws.v",
    "proofs/SolutionCheck.v",
    "proofs/Stacks.v",
    "proofs/StrongCheck.v",
    "proofs/StrongFinest.v",
    "proofs/StuckCheck.v",
    "proofs/Table.v",
    "proofs/Terms.v",
    "proofs/ValuePassingCheck.v",
    "proofs/WeakCheck.v",
    "proofs/WitnessCheck.v",
];

impl Source {
    pub fn module(&self) -> &'static str {
        let file = self.path.rsplit('/').next().unwrap_or_default();
        file.trim_end_matches(".v")
    }

    /// The modules on its lines `From Bisimcert Require ...`, each of which is a whole sentence.
    fn requires(&self) -> impl Iterator<Item = &'static str> {
        let sentences = self.text.lines().filter_map(|line| {
            line.strip_prefix("From ")?.strip_prefix(ROOT)?.strip_prefix(" Require ")
        });
        sentences
            .flat_map(|modules| modules.trim_end_matches('.').split(' '))
            .filter(|word| !["Import", "Export"].contains(word))
    }
}

pub fn modules<'a>() -> impl Iterator<Item = &'a str> {
    SOURCES.iter().map(|source| -> &'a str { source.module() })
}

/// The module with what a user needs to build on a theorem about these definitions, if there is one.
pub fn laws(definitions: &str) -> Option<&'static str> {
    modules().find(|module| module.strip_suffix("Laws") == Some(definitions))
}

/// Adds a module to `found`, after all that it needs.
pub fn gather(module: &str, found: &mut Vec<&'static Source>) -> Result<()> {
    if found.iter().any(|source| source.module() == module) {
        return Ok(());
    }
    let Some(source) = SOURCES.iter().find(|source| source.module() == module) else {
        return Err(Error::input(format!("the Coq library has no module {module}")));
    };
    source.requires().try_for_each(|needed| gather(needed, found))?;
    found.push(source);
    Ok(())
}

#[test]
fn the_project_lists_the_files_that_are_shipped() {
    let project = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/coq/_CoqProject"));
    let listed: Vec<_> = project.lines().filter(|line| line.ends_with(".v")).collect();
    assert_eq!(listed, SOURCES.iter().map(|source| source.path).collect::<Vec<_>>());
}
