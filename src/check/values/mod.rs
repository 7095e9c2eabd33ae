//! The claims `kleene` and `pushdown`, and `equiv` where a subject may have infinitely many states.

mod process;
mod schema;
mod stack;
mod terms;

use self::process::Process;
use self::terms::Semantics;
use super::Context;
use super::bisimulation::{self, isomorphism};
use crate::cert::bisimulation::{Different, Formula};
use crate::cert::claim::{Equivalence, Kind, READING, Verdict};
use crate::cert::values::Evidence;
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::graph_file::Input;
use crate::syntax::ids::Id;
use crate::syntax::term::{Language, Term};
use crate::syntax::values::automaton::Automaton;
use crate::syntax::values::{LANGUAGES, Node};

pub fn check(cx: &Context, evidence: &Evidence) -> Result<()> {
    let Context { claim, limits, .. } = cx;
    match evidence {
        Evidence::Bijection(image) => kleene(cx, image),
        Evidence::Blocks(blocks) => {
            let (subject, result) = pushdown(cx)?;
            bisimulation::bisimilar(&graph(subject, limits)?, &graph(&result, limits)?, blocks)
        }
        Evidence::Schema(evidence) if claim.kind == Kind::Pushdown => {
            let (subject, result) = pushdown(cx)?;
            let sides = [Process::new(subject, limits)?, Process::new(&result, limits)?];
            schema::check(sides, &[], evidence, limits)
        }
        // Strong bisimilarity implies every equivalence but isomorphism.
        Evidence::Schema(evidence) => {
            let equivalence = equiv(cx, Verdict::Holds, &[])?;
            let follows = !matches!(equivalence, Equivalence::Isomorphism | Equivalence::All);
            ensure!(follows, "claim-equivalence", "a schema does not show `{equivalence}`");
            schema::check(sides(cx)?, &claim.tau, evidence, limits)
        }
        Evidence::Renamed => {
            let follows = equiv(cx, Verdict::Holds, &[])? != Equivalence::All;
            ensure!(follows, "claim-equivalence", "the evidence is for one equivalence");
            let side =
                |index: usize| Semantics::new(&cx.term(index, &[Language::Tsp])?.source, limits);
            let is_same = side(0)?.specification.is_renaming_of(&side(1)?.specification);
            ensure!(is_same, "renamed", "the specifications differ in more than their names");
            Ok(())
        }
        // What looks n steps ahead is true of a process just if it is true of its first n steps.
        Evidence::Different(evidence) => {
            let equivalence = equiv(cx, Verdict::Fails, &[])?;
            let [left, right] = cut_off(cx, lookahead(evidence)?)?;
            let is_strong = matches!(equivalence, Equivalence::Isomorphism | Equivalence::Strong);
            ensure!(
                is_strong || left.tau().is_none() && right.tau().is_none(),
                "lookahead-silent",
                "with silent steps, evidence against `{equivalence}` looks arbitrarily far ahead"
            );
            bisimulation::different(&left, &right, equivalence, evidence, limits)
        }
        Evidence::Bounded(evidence) => {
            let equivalence = equiv(cx, Verdict::Unknown, &["depth"])?;
            let Some(depth) = claim.depth else {
                reject!("claim-field", "the claim states no depth");
            };
            let [left, right] = cut_off(cx, depth)?;
            bisimulation::equivalent(&left, &right, equivalence, evidence, limits)
        }
    }
}

/// A term's finite graph.
pub fn graph(term: &Term, limits: &Limits) -> Result<Graph> {
    Process::new(term, limits)?.graph(None, limits)
}

/// The result has only the operators of its theorem, and `image` is an isomorphism of its graph.
fn kleene(cx: &Context, image: &[StateId]) -> Result<()> {
    cx.claim.expect(Kind::Kleene, Verdict::Holds, 1, &[&READING, &["sequencing", "result"]])?;
    let result = cx.result(&[Language::Tsp])?;
    let semantics = Semantics::new(&result.source, cx.limits)?;
    let is_allowed = |node: &Node| match node {
        Node::Name(_) => false,
        Node::Product(..) | Node::Star(_) => !cx.claim.sequencing,
        Node::Sequence(..) | Node::BinaryStar(..) => cx.claim.sequencing,
        _ => true,
    };
    let is_in_theory = semantics.specification.nodes.iter().all(is_allowed);
    ensure!(is_in_theory, "kleene-operators", "the result has a name, or the other composition");
    let graph = Process::Term(semantics.into()).graph(None, cx.limits)?;
    isomorphism::bijection(&graph, &*cx.graph(0)?, image)
}

/// The subject and the result, of which one is a specification and the other an automaton.
fn pushdown<'a>(cx: &Context<'a>) -> Result<(&'a Term, Term)> {
    cx.claim.expect(Kind::Pushdown, Verdict::Holds, 1, &[&["result"]])?;
    let subject = cx.term(0, &LANGUAGES)?;
    let other = if subject.language == Language::Tsp { Language::Pda } else { Language::Tsp };
    Ok((subject, cx.result(&[other])?))
}

fn equiv(cx: &Context, verdict: Verdict, fields: &[&str]) -> Result<Equivalence> {
    cx.claim.expect(Kind::Equiv, verdict, 2, &[&READING, &["equivalence"], fields])?;
    ensure!(cx.claim.mentions(&LANGUAGES), "claim-subjects", "no subject is `tsp:` or `pda:`");
    let Some(equivalence) = cx.claim.equivalence else {
        reject!("claim-field", "the claim names no equivalence");
    };
    Ok(equivalence)
}

fn sides<'a>(cx: &Context<'a>) -> Result<[Process<'a>; 2]> {
    let side = |index: usize| match cx.inputs.get(index) {
        Some(Input::Term(term)) if LANGUAGES.contains(&term.language) => {
            Process::new(term, cx.limits)
        }
        _ => Ok(Process::Automaton(Automaton::of_graph(&*cx.graph(index)?).into())),
    };
    Ok([side(0)?, side(1)?])
}

/// The first steps of both subjects, with the claim's actions hidden.
pub fn cut_off(cx: &Context, depth: u32) -> Result<[Graph; 2]> {
    let [left, right] = sides(cx)?.map(|mut side| side.graph(Some(depth), cx.limits));
    Ok([left?, right?].map(|graph| graph.hide(&cx.claim.tau)))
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
