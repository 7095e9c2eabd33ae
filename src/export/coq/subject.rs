//! A subject as a Coq process, with the finite graph that the checkers see in its place.

use std::borrow::Cow;

use super::expression::Expression;
use super::folder::{Folder, refuse};
use super::link::Link;
use super::tsp;
use crate::check::Context;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::term::Language;

pub struct Subject<'a> {
    pub link: Link,
    /// A Coq term of type `graph`.
    pub listing: String,
    /// The graph that the listing spells, in this order, with the claim's actions hidden.
    pub graph: Cow<'a, Graph>,
}

impl<'a> Subject<'a> {
    /// Defines one of the claim's subjects under a Coq name.
    pub fn new(folder: &mut Folder, cx: &Context<'a>, index: usize, name: &str) -> Result<Self> {
        folder.import("Graph");
        folder.require("ProcessFacts");
        let mention = cx.claim.subject(index);
        let Some(Input::Term(term)) = cx.inputs.get(index) else {
            let hidden = if cx.claim.relabelling().is_identity() { "" } else { ", relabelled" };
            folder.subjects.comment(&format!("The reachable part of {mention}{hidden}."));
            return Ok(Self::listed(folder, name, cx.graph(index)?));
        };
        folder.subjects.comment(&mention);
        let graph = cx.graph_of(term)?;
        if term.language == Language::Rx {
            let expression = Expression::define(folder, name, term, cx.limits)?;
            let subject =
                Self::interpreting(folder, &expression, cx.claim.compact, graph, cx.limits)?;
            return Ok(subject.hide(folder, name, cx.claim.relabelling()));
        }
        let listing = folder.evidence.graph(&format!("{name}_graph"), &graph);
        let link = match term.language {
            Language::Tsp => tsp::link(folder, name, term, &graph, &listing, cx.limits)?,
            Language::Pda => return refuse("a claim about a pushdown automaton"),
            Language::Hop | Language::Hopi => return refuse("the graph of a higher-order process"),
            Language::Rx | Language::Letrec | Language::Mcf => {
                return refuse("the graph of this term");
            }
        };
        Ok(Self { link, listing, graph: Cow::Owned(graph) }.hide(
            folder,
            name,
            cx.claim.relabelling(),
        ))
    }

    /// The same, under the usual name: `e` and `f` for expressions, and `g` and `h` for others.
    pub fn numbered(folder: &mut Folder, cx: &Context<'a>, index: usize) -> Result<Self> {
        let is_expression = cx.term(index, &[Language::Rx]).is_ok();
        Self::new(folder, cx, index, if is_expression { ["e", "f"] } else { ["g", "h"] }[index])
    }

    /// An expression under one of its interpretations, of which `graph` is the checker's graph.
    pub fn interpreting(
        folder: &mut Folder,
        expression: &Expression,
        compact: bool,
        graph: Graph,
        limits: &Limits,
    ) -> Result<Self> {
        folder.import("Graph");
        folder.require("ProcessFacts");
        let kind = if compact { "compact" } else { "plain" };
        let listing = folder.evidence.graph(&format!("{}_{kind}", expression.name), &graph);
        let link = expression.link(folder, compact, &listing, limits)?;
        Ok(Self { link, listing, graph: Cow::Owned(graph) })
    }

    /// A graph that the theorem speaks of as it is.
    pub fn listed(folder: &mut Folder, name: &str, graph: Cow<'a, Graph>) -> Self {
        let listing = folder.subjects.graph(name, &graph);
        let proof = folder.apply("ProcessFacts.isomorphic_refl", &[name]);
        Self {
            link: Link { process: listing.clone(), proof, is_isomorphism: true },
            listing,
            graph,
        }
    }

    fn hide(self, folder: &mut Folder, name: &str, relabelling: Relabelling) -> Self {
        let (seen, mut pairs) = (relabelling.function(), Vec::new());
        for old in &self.graph.labels {
            let new = seen(old);
            if new != *old {
                let [old, new] = [old, &new].map(|label| folder.subjects.label(label));
                pairs.push(format!("({old}, {new})"));
            }
        }
        if pairs.is_empty() {
            return self;
        }
        let Link { process, proof, is_isomorphism } = self.link;
        let names = folder.subjects.table(&format!("{name}_hiding"), "string * string", pairs);
        // Listed anew, since evidence may go by the order of the transitions.
        let graph = relabelling.apply(self.graph.into_owned());
        let listing = folder.evidence.graph(&format!("{name}_hidden"), &graph);
        let listed = folder.checked(
            &format!("{name}_renamed"),
            format!("isomorphic (rename {names} {}) {listing}", self.listing),
            "StrongCheck.renaming",
            &[&names, &self.listing, &listing],
        );
        let proof = if is_isomorphism {
            let renamed = folder.apply("ProcessFacts.isomorphic_rename", &[&names, &proof]);
            folder.apply("ProcessFacts.isomorphic_trans", &[&renamed, &listed])
        } else {
            let renamed = folder.apply("ProcessFacts.bisimilar_rename", &[&names, &proof]);
            let listed = folder.apply("ProcessFacts.isomorphic_bisimilar", &[&listed]);
            folder.apply("ProcessFacts.bisimilar_trans", &[&renamed, &listed])
        };
        let link = Link { process: format!("(rename {names} {process})"), proof, is_isomorphism };
        Self { link, listing, graph: Cow::Owned(graph) }
    }

    /// A proof that the process is bisimilar to its listing.
    pub fn bisimilar(&self) -> String {
        let Link { proof, is_isomorphism, .. } = &self.link;
        if *is_isomorphism {
            format!("(ProcessFacts.isomorphic_bisimilar {proof})")
        } else {
            proof.clone()
        }
    }

    /// A proof that the process is isomorphic to its listing.
    pub fn isomorphic(&self) -> Result<&str> {
        if !self.link.is_isomorphism {
            return refuse("a claim about the very graph of such a term");
        }
        Ok(&self.link.proof)
    }
}
