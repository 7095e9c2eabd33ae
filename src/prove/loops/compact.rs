//! The functional bisimulation from an expression's graph to its compact graph.

use super::certificate;
use crate::cert::Certificate;
use crate::cert::claim::Verdict;
use crate::cert::loops::Evidence;
use crate::cert::statement::loops::Compact;
use crate::check::loops::reenters_start;
use crate::error::Result;
use crate::prove::rx::{EMPTY, Machine, StackId};
use crate::prove::{Context, Prove};
use crate::syntax::graph::StateId;
use crate::syntax::ids::HashMap;
use crate::syntax::rx::parse;
use crate::syntax::term::Language;

impl Prove for Compact {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let (terms, root) = parse(&cx.term(0, &[Language::Rx])?.source, cx.limits)?;
        let [mut plain, mut compact] =
            [false, true].map(|compact| Machine::new(&terms, compact, cx.limits));
        let (plain_graph, plain_stacks) = plain.explore(&terms, root)?;
        let (compact_graph, compact_stacks) = compact.explore(&terms, root)?;
        // A start such as `1.a*.0.b` keeps its dead tail, and the step back to it drops that.
        if reenters_start(&plain_graph) && !reenters_start(&compact_graph) {
            return Ok(certificate(cx, Verdict::Fails, Evidence::StartNotReentered));
        }
        let mut shortened: Vec<StackId> = Vec::new();
        for stack in plain.stacks() {
            shortened.push(stack.map_or(EMPTY, |(top, below)| compact.push(top, shortened[below])));
        }
        let states: HashMap<Option<StackId>, StateId> =
            compact_stacks.into_iter().zip(compact_graph.states()).collect();
        let later = plain_stacks
            .into_iter()
            .skip(1)
            .map(|stack| states[&stack.map(|stack| shortened[stack])]);
        let image = [compact_graph.start].into_iter().chain(later).collect();
        Ok(certificate(cx, Verdict::Holds, Evidence::Compact(image)))
    }
}
