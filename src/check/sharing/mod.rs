//! The claim `share`, and `equiv` between letrec terms.

pub mod graph;
mod scopes;

use self::graph::{TermGraph, Vertex};
use super::{Check, Context, bisimulation, other_kind};
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::sharing::{Direction, Equal, Evidence};
use crate::cert::statement::sharing::{Share, Unfoldings};
use crate::cert::{self, Evidence::Sharing};
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::StateId;
use crate::syntax::sharing::parse;
use crate::syntax::term::{Language, Term};

impl Check for Unfoldings {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict } = self;
        match evidence {
            // the graphs of L and M are bisimilar, with their scopes  ⊢  L and M unfold alike
            Sharing(Evidence::Equal(evidence)) => {
                verdict.must_be(Verdict::Holds)?;
                equal(&graphs(cx)?, evidence, cx.limits).map(drop)
            }
            // one path leads to different symbols in L and in M  ⊢  they unfold differently
            Sharing(Evidence::Different(path)) => {
                verdict.must_be(Verdict::Fails)?;
                let [left, right] = graphs(cx)?;
                let is_different = follow(&left, path)?.0 != follow(&right, path)?.0;
                ensure!(is_different, "path-differs", "both unfoldings have the same symbol there");
                Ok(())
            }
            _ => other_kind(),
        }
    }
}

/// L and M unfold alike, the scopes of M are eager, its graph is minimal  ⊢  M is maximally shared
///
/// Terms with the same unfolding have bisimilar graphs once their scopes are eager (Grabmayer and
/// Rochel). So none has fewer vertices than one whose graph is minimal.
impl Check for Share {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Sharing(Evidence::Shared { equal: evidence, minimal }) = evidence else {
            return other_kind();
        };
        let graphs = graphs(cx)?;
        let needs = equal(&graphs, evidence, cx.limits)?;
        let (result, scopes) = (&graphs[1], &evidence.scopes[1]);
        scopes::eager(result, scopes, &needs)?;
        let graph = result.with_scopes(scopes);
        let collapse = bisimulation::collapse(&graph, Equivalence::Strong, minimal, cx.limits)?;
        let is_maximal = collapse.state_count() == graph.state_count();
        ensure!(is_maximal, "share-maximal", "the result has vertices that could be shared");
        Ok(())
    }
}

/// The term graphs of the subject, and of the result or the second subject.
pub fn graphs(cx: &Context) -> Result<[TermGraph; 2]> {
    let graph = |term: &Term| parse(&term.source, cx.limits).map(TermGraph::new);
    let first = graph(cx.term(0, &[Language::Letrec])?)?;
    let second = match cx.inputs {
        [_] => graph(&cx.result(&[Language::Letrec])?)?,
        _ => graph(cx.term(1, &[Language::Letrec])?)?,
    };
    Ok([first, second])
}

/// Vertices of one block have the same head, and children and scopes in the same blocks. They then
/// have equally many open scopes, which pairs their variables one to one.
fn equal(graphs: &[TermGraph; 2], evidence: &Equal, limits: &Limits) -> Result<scopes::Needs> {
    let (Equal { scopes, blocks }, [left, right]) = (evidence, graphs);
    scopes::nest(left, &scopes[0], limits).map_err(|error| error.within("the first term"))?;
    let needs =
        scopes::nest(right, &scopes[1], limits).map_err(|error| error.within("the second term"))?;
    bisimulation::bisimilar(&left.with_scopes(&scopes[0]), &right.with_scopes(&scopes[1]), blocks)?;
    Ok(needs)
}

/// What stands at one place of an unfolding.
#[derive(PartialEq, Eq)]
pub enum Symbol<'a> {
    Abstraction,
    Application,
    /// By how many steps of the path lead to its abstraction.
    Variable(usize),
    Constant(&'a str),
    BlackHole,
}

/// The symbol at the end of a path, and its vertex.
pub fn follow<'a>(graph: &'a TermGraph, path: &[Direction]) -> Result<(Symbol<'a>, StateId)> {
    let (mut vertex, mut last_passed) = (StateId(0), vec![0; graph.vertices.len()]);
    for (index, &direction) in path.iter().enumerate() {
        last_passed[vertex] = index;
        match graph.vertices[vertex].children().find(|&(edge, _)| edge == direction) {
            Some((_, child)) => vertex = child,
            None => reject!("path-exists", "step {index} of the path leaves an unfolding"),
        }
    }
    let symbol = match graph.vertices[vertex] {
        Vertex::Abstraction(..) => Symbol::Abstraction,
        Vertex::Application(..) => Symbol::Application,
        Vertex::Variable(binder) => Symbol::Variable(last_passed[binder]),
        Vertex::Constant(word) => Symbol::Constant(&graph.words[word]),
        Vertex::BlackHole => Symbol::BlackHole,
    };
    Ok((symbol, vertex))
}
