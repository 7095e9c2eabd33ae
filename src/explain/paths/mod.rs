//! Where two graphs part: a path in each, and what each offers at its end.
//!
//! Evidence is chosen to be quick to check, and a formula names no state. So the paths are found
//! anew, for explanation only: a shortest word that shows a difference if there is one, and
//! otherwise one play of the game that the evidence describes.

mod hints;
mod picture;
mod play;
mod story;

use std::borrow::Cow;

use self::play::Play;
pub use self::story::{Outlook, Story, Walk};
use crate::cert::Evidence;
use crate::cert::audit::Evidence as Audit;
use crate::cert::bisimulation::Different;
use crate::cert::claim::{Equivalence, Preorder};
use crate::cert::refinement::{Comparison, Decision, Evidence as Refinement, Refutation};
use crate::cert::statement::Statement;
use crate::error::Result;
use crate::export::View;
use crate::limits::Limits;
use crate::prove::Effort;
use crate::prove::progress::Progress;
use crate::prove::refinement::comparer::Comparer;
use crate::syntax::graph::{Graph, StateId, Union};
use crate::syntax::ids::Id;

/// The search for a word may take so many steps, and so many for each state and transition.
const SEARCH_STEPS: [u64; 2] = [2_000_000, 8];

/// The two subjects, and their union, in which paths are numbered.
struct Scene<'a> {
    sides: [Cow<'a, Graph>; 2],
    union: Union,
    /// Whether the relation passes over silent steps.
    is_weak: bool,
    /// What the sides are called.
    roles: [&'static str; 2],
}

impl Scene<'_> {
    /// A state's side, and its number there.
    fn place(&self, state: StateId) -> (usize, StateId) {
        match state.index().checked_sub(self.union.left_states) {
            Some(index) => (1, StateId::new(index)),
            None => (0, state),
        }
    }

    fn name(&self, state: StateId) -> String {
        let (side, state) = self.place(state);
        self.sides[side].name(state)
    }
}

/// What refutes a relation between two finite graphs.
#[derive(Clone, Copy)]
enum Refuter<'a> {
    Different(&'a Different),
    Decision(&'a Comparison, &'a Decision),
}

/// The relation that the evidence refutes, whether both directions count, and what refutes it. Of
/// several relations, it is the coarsest.
fn refuted<'a>(view: &View<'a>) -> Option<(Equivalence, bool, Refuter<'a>)> {
    let last = |comparison: &'a Comparison| {
        let decision = comparison.decisions.last()?;
        let fails = matches!(decision, Decision::Refuted { .. } | Decision::MarkedDifferent(_));
        fails.then_some(Refuter::Decision(comparison, decision))
    };
    let refuter = match view.evidence {
        Evidence::Bisimulation(chain)
        | Evidence::Refinement(Refinement::Spectrum { chain, .. }) => {
            Refuter::Different(super::bisimulation::difference(chain)?)
        }
        Evidence::Audit(Audit::Different(different)) => Refuter::Different(different),
        Evidence::Refinement(Refinement::Compared(comparison)) => last(comparison)?,
        _ => return None,
    };
    let (relation, mutual) = match view.cx.statement {
        Statement::Equiv(statement) => (statement.equivalence, true),
        Statement::Spectrum(statement) => (statement.coarsest_failing()?, true),
        Statement::Refines(statement) => (statement.preorder.equivalence(), statement.mutual),
        Statement::Claimed(statement) => (statement.equivalence, true),
        Statement::Maps(_) => (Equivalence::Strong, true),
        Statement::DpWeak(_) => (Equivalence::DpWeak, true),
        Statement::Preorders(statement) => (*statement.placement.failing.last()?, false),
        _ => return None,
    };
    Some((relation, mutual, refuter))
}

/// How the subjects differ, if the evidence is that two finite graphs do.
pub fn story<'a>(view: &View<'a>) -> Result<Option<Story<'a>>> {
    let Some((relation, mutual, refuter)) = refuted(view) else { return Ok(None) };
    let sides = [view.cx.graph(0)?, view.cx.graph(1)?];
    let scene = Scene {
        union: Union::new(&sides[0], &sides[1]),
        sides,
        is_weak: relation.is_weak(),
        roles: if mutual { ["first", "second"] } else { ["implementation", "specification"] },
    };
    // An explanation that costs too much is left out. It never costs the verdict.
    let play = play(&scene, relation, mutual, refuter, view.cx.limits).ok().flatten();
    Ok(Some(Story::new(view, scene, relation, play.unwrap_or_default())))
}

fn play(
    scene: &Scene,
    relation: Equivalence,
    mutual: bool,
    refuter: Refuter,
    limits: &Limits,
) -> Result<Option<Play>> {
    let linear = |preorder: Preorder, decision: &Decision| match decision {
        Decision::Refuted { reversed, refutation: Refutation::Path { steps, futures } } => {
            play::linear(scene, preorder, usize::from(*reversed), steps, futures, limits).map(Some)
        }
        _ => Ok(None),
    };
    match (refuter, relation.preorder()) {
        (Refuter::Different(Different::Word(word)), _) => return play::word(scene, word, limits),
        (Refuter::Decision(_, decision), Some(preorder)) if !preorder.is_simulation() => {
            return linear(preorder, decision);
        }
        _ => {}
    }
    let size = (scene.union.graph.state_count() + scene.union.graph.transition_count()) as u64;
    let steps = limits.steps.min(SEARCH_STEPS[0] + SEARCH_STEPS[1] * size);
    let effort =
        Effort { limits: &Limits { steps, ..limits.clone() }, progress: &Progress::default() };
    let mut comparer = Comparer::new(effort, &scene.union, mutual);
    // Each relation implies these, so their counterexamples are its own.
    let coarser: &[Preorder] = match relation {
        Equivalence::Simulation => &[Preorder::Trace],
        Equivalence::DpBranching | Equivalence::DpWeak => {
            &[Preorder::WeakFailures, Preorder::FailuresDivergence]
        }
        _ if relation.is_weak() => {
            comparer.ignores_divergence = true;
            &[Preorder::WeakFailures]
        }
        _ => &[Preorder::Failures],
    };
    for &preorder in coarser {
        if let Ok(decision @ Decision::Refuted { .. }) = comparer.decide_soon(preorder) {
            return linear(preorder, &decision);
        }
    }
    match refuter {
        Refuter::Different(Different::Formula(rows)) => {
            play::formula(scene, 0, rows, limits).map(Some)
        }
        Refuter::Decision(comparison, &Decision::Refuted { reversed, ref refutation }) => {
            let (side, blocks) = (usize::from(reversed), comparison.silent.as_ref());
            match refutation {
                Refutation::Formula(rows) => play::formula(scene, side, rows, limits).map(Some),
                Refutation::Strategy(attacks) => {
                    play::strategy(scene, side, attacks, blocks.map(|p| &p.blocks[..]), limits)
                        .map(Some)
                }
                Refutation::Path { .. } => Ok(None),
            }
        }
        _ => Ok(None),
    }
}
