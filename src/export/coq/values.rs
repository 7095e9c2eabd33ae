//! Claims about terms with signals and guards, where their graphs are finite.

use super::folder::{Fact, Folder, refuse};
use super::subject::Subject;
use super::tsp;
use crate::cert::values::Evidence;
use crate::check::Context;
use crate::error::Result;
use crate::syntax::term::Language;

pub fn export(folder: &mut Folder, cx: &Context, evidence: &Evidence) -> Result<Fact> {
    let Evidence::Bijection(image) = evidence else {
        return refuse("a claim about pushdown automata or infinite-state terms");
    };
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
