//! A subject as a Coq process, with the finite graph that the checkers see in its place.

use std::borrow::Cow;

use super::expression::Expression;
use super::folder::{Folder, refuse};
use super::link::Link;
use super::tsp;
use crate::check::Context;
use crate::error::Result;
use crate::export::original::Original;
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
            let Some(original) = folder.originals.get_mut(index).and_then(Option::take) else {
                return refuse("a claim about this subject");
            };
            let mention = cx.claim.with_whole_digests(&mention);
            folder.subjects.comment(&format!("[{name}] is the reachable part of {mention}."));
            return Ok(Self::of_file(folder, name, &original, cx.graph(index)?));
        };
        folder.subjects.comment(&format!("[{name}] is {mention}."));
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

    /// The theorem has the file's own numbers and labels, and the checkers have `graph`.
    fn of_file(folder: &mut Folder, name: &str, file: &Original, graph: Cow<'a, Graph>) -> Self {
        if file.numbers.is_none() {
            let names = graph.states().map(|state| folder.subjects.label(&file.graph.name(state)));
            let names = Vec::from_iter(names);
            folder.subjects.table(&format!("{name}_names"), "string", names);
        }
        if file.is_dense() && file.renaming.is_empty() {
            return Self::listed(folder, name, graph);
        }
        let numbers = file.numbering();
        folder.subjects.numbered_graph(name, &file.graph, |state| numbers[state]);
        let listing = folder.evidence.graph(&format!("{name}_listing"), &graph);
        let numbers = folder.evidence.table(&format!("{name}_numbers"), "N", numbers);
        let (process, theorem, first) = match hiding(folder, name, &file.renaming) {
            Some(names) => (format!("(rename {names} {name})"), "Renumbering.renamed", Some(names)),
            None => (name.to_owned(), "Renumbering.listed", None),
        };
        let arguments =
            Vec::from_iter(first.as_deref().into_iter().chain([name, &listing, &numbers]));
        let statement = format!("isomorphic {process} {listing}");
        let proof = folder.checked(&format!("{name}_listed"), statement, theorem, &arguments);
        Self { link: Link { process, proof, is_isomorphism: true }, listing, graph }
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
        let seen = relabelling.function();
        let pairs = self.graph.labels.iter().map(|old| [old.clone(), seen(old)]);
        let pairs = Vec::from_iter(pairs.filter(|[old, new]| old != new));
        let Some(names) = hiding(folder, name, &pairs) else { return self };
        let Link { process, proof, is_isomorphism } = self.link;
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

/// Defines the table for `rename`, unless it is empty.
pub fn hiding(folder: &mut Folder, name: &str, pairs: &[[String; 2]]) -> Option<String> {
    let script = &mut folder.subjects;
    let pair = |[old, new]: &[String; 2]| format!("({}, {})", script.label(old), script.label(new));
    let pairs = Vec::from_iter(pairs.iter().map(pair));
    (!pairs.is_empty()).then(|| script.table(&format!("{name}_hiding"), "string * string", pairs))
}
