//! The claims `kleene` and `pushdown`, and `equiv` where a subject may have infinitely many states.

mod base;
mod process;
mod schema;
mod stack;
mod terms;
mod word;

use self::process::Process;
use self::terms::Semantics;
use super::bisimulation::{self, isomorphism};
use super::{Check, Context, other_kind};
use crate::cert::bisimulation::{Different, Formula};
use crate::cert::claim::{Equivalence, Verdict};
use crate::cert::statement::bisimulation::Equiv;
use crate::cert::statement::values::{Kleene, Pushdown};
use crate::cert::values::Evidence;
use crate::cert::{self, Evidence::Values, Text};
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::ids::Id;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::term::{Language, Term};
use crate::syntax::values::automaton::Automaton;
use crate::syntax::values::plain::Plain;
use crate::syntax::values::{LANGUAGES, Node};

pub fn equiv(cx: &Context, statement: Equiv, evidence: &Evidence) -> Result<()> {
    let (Equiv { verdict, equivalence, depth }, limits) = (statement, cx.limits);
    ensure!(cx.claim.mentions(&LANGUAGES), "claim-subjects", "no subject is `tsp:` or `pda:`");
    match evidence {
        // p and q are strongly bisimilar  ⊢  they are equivalent in any sense but isomorphism
        Evidence::Schema(evidence) => {
            verdict.must_be(Verdict::Holds)?;
            let follows = equivalence != Equivalence::Isomorphism;
            ensure!(follows, "claim-equivalence", "a schema does not show `{equivalence}`");
            schema::check(sides(cx)?, relabellings(cx), evidence, limits)
        }
        // Likewise.
        Evidence::Base(evidence) => {
            verdict.must_be(Verdict::Holds)?;
            let follows = equivalence != Equivalence::Isomorphism;
            ensure!(follows, "claim-equivalence", "a base does not show `{equivalence}`");
            base::check(plain(cx, false)?, evidence, limits)
        }
        // With `tau.x` on top, a state does not accept and has one move. So:
        // p ~ q once each `a.tau.x` is `a.x`  ⊢  they are dp-branching bisimilar
        Evidence::WeakBase(evidence) => {
            verdict.must_be(Verdict::Holds)?;
            let follows = equivalence.is_weak();
            ensure!(follows, "claim-equivalence", "`{equivalence}` skips no silent step");
            base::check(plain(cx, true)?, evidence, limits)
        }
        // just one of p and q accepts the word  ⊢  they are not even language equivalent
        Evidence::Word(word) => {
            verdict.must_be(Verdict::Fails)?;
            let differ = accepts(cx, 0, word)? != accepts(cx, 1, word)?;
            ensure!(differ, "word-separates", "both subjects accept the word, or neither does");
            Ok(())
        }
        // q is p with other names  ⊢  they are equivalent in any sense
        Evidence::Renamed => {
            verdict.must_be(Verdict::Holds)?;
            let side =
                |index: usize| Semantics::new(&cx.term(index, &[Language::Tsp])?.source, limits);
            let is_same = side(0)?.specification.is_renaming_of(&side(1)?.specification);
            ensure!(is_same, "renamed", "the specifications differ in more than their names");
            Ok(())
        }
        // what looks n steps ahead tells the first n steps of p and q apart  ⊢  p ≁ q
        Evidence::Different(evidence) => {
            verdict.must_be(Verdict::Fails)?;
            let [left, right] = cut_off(cx, lookahead(evidence)?)?;
            let is_strong = matches!(equivalence, Equivalence::Isomorphism | Equivalence::Strong);
            ensure!(
                is_strong || left.tau().is_none() && right.tau().is_none(),
                "lookahead-silent",
                "with silent steps, evidence against `{equivalence}` looks arbitrarily far ahead"
            );
            bisimulation::different(&left, &right, equivalence, evidence, limits)
        }
        // the first n steps of p and q are equivalent  ⊢  just that
        Evidence::Bounded(evidence) => {
            verdict.must_be(Verdict::Unknown)?;
            let Some(depth) = depth else { reject!("claim-field", "the claim states no depth") };
            let [left, right] = cut_off(cx, depth)?;
            bisimulation::equivalent(&left, &right, equivalence, evidence, limits)
        }
        Evidence::Bijection(_) | Evidence::Blocks(_) => other_kind(),
    }
}

/// A term's finite graph.
pub fn graph(term: &Term, limits: &Limits) -> Result<Graph> {
    Process::new(term, limits)?.graph(None, limits)
}

/// The result has only the operators of its theorem, its graph ≅ G  ⊢  it is a Kleene term for G
impl Check for Kleene {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { sequencing } = self;
        let Values(Evidence::Bijection(image)) = evidence else { return other_kind() };
        let result = cx.result(&[Language::Tsp])?;
        let semantics = Semantics::new(&result.source, cx.limits)?;
        let is_allowed = |node: &Node| match node {
            Node::Name(_) => false,
            Node::Product(..) | Node::Star(_) => !sequencing,
            Node::Sequence(..) | Node::BinaryStar(..) => sequencing,
            _ => true,
        };
        let is_in_theory = semantics.specification.nodes.iter().all(is_allowed);
        ensure!(
            is_in_theory,
            "kleene-operators",
            "the result has a name, or the other composition"
        );
        let graph = Process::Term(semantics.into()).graph(None, cx.limits)?;
        isomorphism::bijection(&graph, &*cx.graph(0)?, image)
    }
}

/// Blocks, or a schema, are a bisimulation that relates the starts  ⊢  subject ~ result
impl Check for Pushdown {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let (subject, limits) = (cx.term(0, &LANGUAGES)?, cx.limits);
        let other = if subject.language == Language::Tsp { Language::Pda } else { Language::Tsp };
        let result = cx.result(&[other])?;
        let sides = || Result::Ok([Process::new(subject, limits)?, Process::new(&result, limits)?]);
        match evidence {
            Values(Evidence::Blocks(blocks)) => {
                bisimulation::bisimilar(&graph(subject, limits)?, &graph(&result, limits)?, blocks)
            }
            Values(Evidence::Schema(evidence)) => {
                schema::check(sides()?, Default::default(), evidence, limits)
            }
            Values(Evidence::Base(evidence)) => {
                base::check(base::plain(&sides()?, Default::default(), false)?, evidence, limits)
            }
            _ => other_kind(),
        }
    }
}

fn side<'a>(cx: &Context<'a>, index: usize) -> Result<Process<'a>> {
    match cx.inputs.get(index) {
        Some(Input::Term(term)) if LANGUAGES.contains(&term.language) => {
            Process::new(term, cx.limits)
        }
        _ => Ok(Process::Automaton(Automaton::of_graph(&*cx.graph(index)?).into())),
    }
}

fn sides<'a>(cx: &Context<'a>) -> Result<[Process<'a>; 2]> {
    Ok([side(cx, 0)?, side(cx, 1)?])
}

fn relabellings<'a>(cx: &Context<'a>) -> [Relabelling<'a>; 2] {
    [0, 1].map(|side| cx.claim.relabelling_of_machine(side))
}

/// Both subjects of `equiv` as one specification.
fn plain(cx: &Context, skips_tau: bool) -> Result<Plain> {
    base::plain(&sides(cx)?, relabellings(cx), skips_tau)
}

/// Whether a subject of `equiv` accepts a word.
pub fn accepts(cx: &Context, index: usize, word: &[Text]) -> Result<bool> {
    word::accepts(&mut side(cx, index)?, cx.claim.relabelling_of_machine(index), word, cx.limits)
}

/// The first steps of both subjects, with the claim's actions hidden.
pub fn cut_off(cx: &Context, depth: u32) -> Result<[Graph; 2]> {
    let [left, right] = sides(cx)?.map(|mut side| side.graph(Some(depth), cx.limits));
    Ok([(0, left?), (1, right?)]
        .map(|(side, graph)| cx.claim.relabelling_of_machine(side).apply(graph)))
}

/// How many steps a refutation looks ahead, if none is silent.
pub fn lookahead(evidence: &Different) -> Result<u32> {
    let rows = match evidence {
        Different::Formula(rows) => rows,
        Different::Word(word) => return Ok(u32::try_from(word.len()).unwrap_or(u32::MAX)),
        Different::Choices(_) | Different::Apart(_) => {
            reject!("lookahead-finite", "this evidence needs the whole graphs")
        }
    };
    let mut depths: Vec<u32> = Vec::new();
    for row in rows {
        // An operand that is not earlier is refused when the formula is evaluated.
        let inner = row.operands().iter().filter_map(|f| depths.get(f.index()).copied()).max();
        let is_step =
            matches!(row, Formula::Diamond(..) | Formula::WeakDiamond(..) | Formula::Until { .. });
        depths.push(inner.unwrap_or(0).saturating_add(is_step.into()));
    }
    Ok(depths.last().copied().unwrap_or(0))
}
