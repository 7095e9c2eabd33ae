//! The claim `refines`, and `equiv` and `reduce` by the equivalences beyond bisimilarity.

pub mod automaton;
mod inclusion;
pub mod moves;
mod refutation;

use self::moves::{Moves, divergent};
use super::bisimulation::{self, formula, partition};
use super::{Check, Context, other_kind};
use crate::cert::bisimulation::Partition;
use crate::cert::claim::{Equivalence, Preorder, Verdict};
use crate::cert::refinement::{Comparison, Decision, Evidence, Refutation};
use crate::cert::statement::refinement::{Automaton, DpWeak, Preorders, Refines};
use crate::cert::{self, Evidence::Refinement};
use crate::error::{Result, ensure, reject};
use crate::syntax::graph::{Graph, Rows, StateId, Step, Union, sort_labels};
use crate::syntax::ids::Id;

impl Check for Refines {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, preorder, mutual } = self;
        let Refinement(Evidence::Compared(comparison)) = evidence else { return other_kind() };
        compare(cx, mutual, &[(preorder.equivalence(), verdict)], comparison)
    }
}

impl Check for DpWeak {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict } = self;
        let Refinement(Evidence::Compared(comparison)) = evidence else { return other_kind() };
        compare(cx, true, &[(Equivalence::DpWeak, verdict)], comparison)
    }
}

impl Check for Preorders<'_> {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, placement } = self;
        let Refinement(Evidence::Compared(comparison)) = evidence else { return other_kind() };
        let is_shown = match verdict {
            Verdict::Holds => {
                Preorder::EACH.iter().all(|p| placement.holding.contains(&p.equivalence()))
            }
            _ => !placement.failing.is_empty(),
        };
        ensure!(
            is_shown,
            "claim-verdict",
            "it holds just if all preorders do, and fails if one does"
        );
        compare(cx, false, &Vec::from_iter(placement.relations()), comparison)
    }
}

/// Q is a quotient of A that keeps its words, M is the minimal quotient of the subset automaton
/// of Q  ⊢  M is the smallest deterministic graph with the words of A
impl Check for Automaton {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Refinement(Evidence::Automaton { reduction, minimal }) = evidence else {
            return other_kind();
        };
        let automaton = subset_automaton(cx, self, reduction)?;
        let quotient = bisimulation::collapse(&automaton, Equivalence::Strong, minimal, cx.limits)?;
        bisimulation::is_claimed(cx, self.0, &quotient)
    }
}

pub fn subset_automaton(
    cx: &Context,
    statement: Automaton,
    reduction: &Partition,
) -> Result<Graph> {
    let Some(preorder) = statement.0.equivalence.preorder() else { return other_kind() };
    let reduced =
        partition::quotient(&*cx.graph(0)?, keeping(preorder.is_weak()), reduction, cx.limits)?;
    automaton::determinise(&reduced, preorder, cx.limits)
}

/// The bisimilarity that keeps the weak relations, or all (Laveaux, Groote and Willemse).
pub fn keeping(is_weak: bool) -> Equivalence {
    if is_weak { Equivalence::DpBranching } else { Equivalence::Strong }
}

/// Confirms each verdict: about an equivalence if this is `mutual`, and else about its preorder.
pub fn compare(
    cx: &Context,
    mutual: bool,
    claimed: &[(Equivalence, Verdict)],
    Comparison { strong, silent, decisions }: &Comparison,
) -> Result<()> {
    let (given, needed) = (decisions.len(), claimed.len());
    ensure!(given == needed, "comparison-shape", "{given} decisions are given for {needed}");
    let (sides, limits) = ([cx.graph(0)?, cx.graph(1)?], cx.limits);
    let union = Union::new(&sides[0], &sides[1]);
    let reduced = |is_weak: bool, evidence: &Option<Partition>| -> Result<_> {
        let Some(evidence) = evidence else { return Ok(None) };
        let quotient = partition::quotient(&union.graph, keeping(is_weak), evidence, limits)?;
        Ok(Some((quotient, union.starts.map(|start| evidence.blocks[start]))))
    };
    let (strong, silent) = (reduced(false, strong)?, reduced(true, silent)?);
    for (&(relation, verdict), decision) in claimed.iter().zip(decisions) {
        let is_weak = relation.is_weak();
        let (graph, [first, second]) = match if is_weak { &silent } else { &strong } {
            Some((quotient, starts)) => (quotient, *starts),
            None => (&union.graph, union.starts),
        };
        match (decision, relation.preorder()) {
            (Decision::Refines(inclusions), Some(preorder)) => {
                verdict.must_be(Verdict::Holds)?;
                let is_whole = inclusions.len() == if mutual { 2 } else { 1 };
                ensure!(is_whole, "comparison-shape", "each direction needs one table");
                for (starts, inclusion) in [[first, second], [second, first]].iter().zip(inclusions)
                {
                    inclusion::check(graph, preorder, *starts, inclusion, limits)?;
                }
            }
            (&Decision::Refuted { reversed, ref refutation }, Some(preorder)) => {
                verdict.must_be(Verdict::Fails)?;
                ensure!(mutual || !reversed, "comparison-direction", "this refutes the converse");
                let order = if reversed { [1, 0] } else { [0, 1] };
                match (refutation, preorder) {
                    (Refutation::Path { steps, futures }, _) if !preorder.is_simulation() => {
                        let mut moves = Moves::new(&union.graph, preorder, limits);
                        let starts = order.map(|side| union.starts[side]);
                        refutation::path(&mut moves, starts, steps, futures, limits)?;
                    }
                    (
                        Refutation::Formula(rows),
                        Preorder::Simulation | Preorder::ReadySimulation,
                    ) => {
                        refutation::preserved(rows, preorder)?;
                        let [left, right] = order.map(|side| &*sides[side]);
                        formula::distinguishes(rows, Equivalence::Strong, left, right, limits)?;
                    }
                    (Refutation::Strategy(attacks), Preorder::CoupledSimulation) => {
                        let goal = order.map(|side| [first, second][side]);
                        refutation::strategy(
                            &mut Moves::new(graph, preorder, limits),
                            goal,
                            attacks,
                        )?;
                    }
                    _ => reject!("claim-equivalence", "this does not refute `{preorder}`"),
                }
            }
            (Decision::MarkedEquivalent(evidence), _) if relation == Equivalence::DpWeak => {
                verdict.must_be(Verdict::Holds)?;
                let [left, right] = marked(graph, [first, second])?;
                bisimulation::equivalent(&left, &right, Equivalence::Weak, evidence, limits)?;
            }
            (Decision::MarkedDifferent(evidence), _) if relation == Equivalence::DpWeak => {
                verdict.must_be(Verdict::Fails)?;
                let [left, right] = marked(graph, [first, second])?;
                bisimulation::different(&left, &right, Equivalence::Weak, evidence, limits)?;
            }
            _ => reject!("claim-equivalence", "this evidence does not decide `{relation}`"),
        }
    }
    Ok(())
}

/// The visible label that stands for a silent loop: `livelock`, with primes until it is fresh.
pub fn livelock_label(graph: &Graph) -> String {
    let mut label = "livelock".to_owned();
    while graph.label_id(&label).is_some() {
        label.push('\'');
    }
    label
}

/// The graph with its silent loops made visible, from each of two starts.
pub fn marked(graph: &Graph, starts: [StateId; 2]) -> Result<[Graph; 2]> {
    let (labels, renamed) = sort_labels([&graph.labels[..], &[livelock_label(graph)]].concat());
    let (tau, livelock) = (graph.tau(), renamed[graph.labels.len()]);
    let rows = Rows::build(graph.state_count(), |state, row| {
        row.extend(graph.steps(state).iter().map(|&Step { label, target }| {
            let is_loop = Some(label) == tau && target == state;
            Step { label: if is_loop { livelock } else { renamed[label.index()] }, target }
        }));
    });
    let marked = Graph { labels, ..graph.with_rows(rows, graph.accepting.clone(), graph.start) };
    // A partition need not be the coarsest, so a silent cycle could lie across its blocks.
    let is_whole = !divergent(&marked).contains(&true);
    ensure!(is_whole, "marked-cycle", "a silent cycle is more than one loop, so has no mark");
    Ok(starts.map(|start| Graph { start, ..marked.clone() }))
}
