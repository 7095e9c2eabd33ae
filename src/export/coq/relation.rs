//! The equivalences in Coq, and how a fact about listed graphs becomes one about the subjects.

use super::folder::{Fact, Folder};
use super::subject::Subject;
use crate::cert::claim::Equivalence;
use crate::error::Result;

const ONLY_THE_CHAIN: &str = "no statement about another equivalence exports";

/// The relation's name, with its definition imported.
pub fn name(folder: &mut Folder, equivalence: Equivalence) -> &'static str {
    let (module, name) = match equivalence {
        Equivalence::Isomorphism => ("Process", "isomorphic"),
        Equivalence::Strong => ("Process", "bisimilar"),
        Equivalence::DpBranching => ("Silent", "dp_branching_bisimilar"),
        Equivalence::Branching => ("Silent", "branching_bisimilar"),
        Equivalence::Weak => ("Silent", "weakly_bisimilar"),
        Equivalence::Language => ("Language", "language_equivalent"),
        _ => unreachable!("{ONLY_THE_CHAIN}"),
    };
    folder.import(module);
    name
}

/// A relation that does not tell a subject from its listing.
pub struct Respected {
    pub name: &'static str,
    /// The library's proof of that.
    pub theorem: &'static str,
    /// Whether it takes an isomorphism to be sure, and not just a bisimulation.
    pub needs_isomorphism: bool,
}

impl Respected {
    pub fn of(folder: &mut Folder, equivalence: Equivalence) -> Self {
        let (theorem, needs_isomorphism) = match equivalence {
            Equivalence::Isomorphism => ("ProcessFacts.isomorphic_respects", true),
            Equivalence::Strong => ("ProcessFacts.bisimilar_respects", false),
            Equivalence::DpBranching => ("BranchingFacts.dp_branching_respects", true),
            Equivalence::Branching => ("BranchingFacts.branching_respects", false),
            Equivalence::Weak => ("WeakCheck.weak_respects_strong", false),
            Equivalence::Language => ("LanguageCheck.language_respects", false),
            _ => unreachable!("{ONLY_THE_CHAIN}"),
        };
        Self { name: name(folder, equivalence), theorem, needs_isomorphism }
    }

    /// That the subjects are related, or are not, from a proof of the same about their listings.
    pub fn carry(
        &self,
        folder: &mut Folder,
        sides: [&Subject; 2],
        holds: bool,
        proof: &str,
    ) -> Result<Fact> {
        let (sign, carry) =
            if holds { ("", "ProcessFacts.carry") } else { ("~ ", "ProcessFacts.carry_not") };
        let [left, right] = sides.map(|side| &side.link.process);
        let statement = format!("{sign}{} {left} {right}", self.name);
        if sides.iter().all(|side| side.link.process == side.listing) {
            return Ok(Fact::new(statement, proof));
        }
        let [left, right] = sides.map(|side| match self.needs_isomorphism {
            true => side.isomorphic().map(str::to_owned),
            false => Ok(side.bisimilar()),
        });
        let respects = folder.apply(self.theorem, &[]);
        Ok(Fact::new(statement, folder.apply(carry, &[&respects, &left?, &right?, proof])))
    }
}
