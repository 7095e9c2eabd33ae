//! Kleene terms, and those claims about infinitely many states that rest on a strong base.

use super::folder::{Fact, Folder, refuse};
use super::subject::Subject;
use super::{sequential_base, tsp};
use crate::cert::statement::Statement;
use crate::cert::values::Evidence;
use crate::check::Context;
use crate::error::Result;
use crate::syntax::graph::StateId;
use crate::syntax::term::Language;

pub fn export(folder: &mut Folder, cx: &Context, evidence: &Evidence) -> Result<Fact> {
    match (cx.statement, evidence) {
        (Statement::Pushdown(_), _) => refuse("a claim about a pushdown automaton"),
        (Statement::Equiv(equiv), Evidence::Base(base)) => {
            sequential_base::export(folder, cx, equiv.equivalence, base)
        }
        (_, Evidence::Bijection(image)) => kleene(folder, cx, image),
        (_, Evidence::Schema(_)) => refuse("a claim that rests on a schema of stacks"),
        (_, Evidence::Renamed) => refuse("a claim that rests on a renaming of names and values"),
        (_, Evidence::WeakBase(_)) => refuse("a base that reads `a.tau.x` as `a.x`"),
        (_, Evidence::Different(_) | Evidence::Word(_)) => {
            refuse("a refutation for infinitely many states")
        }
        (_, Evidence::Bounded(_)) => refuse("a bounded claim"),
        (_, Evidence::Base(_) | Evidence::Blocks(_)) => refuse("this evidence"),
    }
}

fn kleene(folder: &mut Folder, cx: &Context, image: &[StateId]) -> Result<Fact> {
    let given = Subject::new(folder, cx, 0, "g")?;
    let term = cx.result(&[Language::Tsp])?;
    let graph = cx.graph_of(&term)?;
    let listing = folder.evidence.graph("result_graph", &graph);
    folder.subjects.comment(&cx.claim.result_mention());
    let result = tsp::link(folder, "result", &term, &graph, &listing, cx.limits)?;
    let image = folder.evidence.table("image", "N", image);
    let bijection = folder.checked(
        "bijection",
        format!("isomorphic {listing} {}", given.listing),
        "StrongCheck.image_isomorphic",
        &[&listing, &given.listing, &image],
    );
    let arguments =
        ["ProcessFacts.isomorphic_respects", &result.proof, given.isomorphic()?, &bijection];
    Ok(Fact::new(
        format!("isomorphic {} {}", result.process, given.link.process),
        folder.apply("ProcessFacts.carry", &arguments),
    ))
}
