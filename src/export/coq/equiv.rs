//! Both verdicts of `equiv`, about finite graphs.

use super::folder::{Fact, Folder};
use super::refuse;
use super::subject::Subject;
use crate::cert::bisimulation::{Equivalent, Evidence};
use crate::cert::claim::Equivalence;
use crate::check::Context;
use crate::check::bisimulation::partition;
use crate::error::Result;
use crate::syntax::graph::Union;

pub fn export(folder: &mut Folder, cx: &Context, evidence: &Evidence) -> Result<Fact> {
    let (Evidence::Equivalent(Equivalent::Partition(found)), Some(Equivalence::Strong)) =
        (evidence, cx.claim.equivalence)
    else {
        return refuse("this claim");
    };
    let sides = [Subject::new(folder, cx, 0, "g")?, Subject::new(folder, cx, 1, "h")?];
    let union = Union::new(&sides[0].graph, &sides[1].graph);
    let quotient =
        folder.evidence.graph("common", &partition::strong(&union.graph, &found.blocks)?);
    let halves = found.blocks.split_at(union.left_states);
    let [left, right] = [(0, halves.0), (1, halves.1)].map(|(side, blocks)| {
        let blocks = folder.evidence.table(&format!("blocks{side}"), "N", blocks);
        let listing = &sides[side].listing;
        let lemma = folder.checked(
            &format!("onto{side}"),
            format!("bisimilar {listing} {quotient}"),
            "StrongCheck.image_bisimilar",
            &[listing, &quotient, &blocks],
        );
        folder.apply("ProcessFacts.bisimilar_trans", &[&sides[side].bisimilar(), &lemma])
    });
    let right = folder.apply("ProcessFacts.bisimilar_sym", &[&right]);
    Ok(Fact::new(
        format!("bisimilar {} {}", sides[0].link.process, sides[1].link.process),
        folder.apply("ProcessFacts.bisimilar_trans", &[&left, &right]),
    ))
}
