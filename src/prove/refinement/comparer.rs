//! Compares the halves of a union in one relation after another, and shares their reductions.

use super::linear::{self, Ending, Trail};
use super::{game, walk};
use crate::cert::Text;
use crate::cert::bisimulation::Partition;
use crate::cert::claim::{Equivalence, Preorder};
use crate::cert::refinement::{Comparison, Decision, Inclusion, Refutation};
use crate::check::refinement::moves::Fault;
use crate::check::refinement::{keeping, marked};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::prove::{Effort, bisimulation};
use crate::syntax::graph::{Graph, StateId, Union};

pub struct Comparer<'a> {
    effort: Effort<'a>,
    union: &'a Union,
    /// Both directions are asked for.
    mutual: bool,
    /// Silent cycles are contracted. The decisions then explain a difference, and are no evidence.
    pub ignores_divergence: bool,
    /// By strong and by dp-branching bisimilarity, once they have been needed.
    reductions: [Option<(Partition, Graph)>; 2],
}

/// What a direction comes to: a table, or a refutation and the length of its word.
type Outcome = Result<Inclusion, (usize, Refutation)>;

impl<'a> Comparer<'a> {
    pub fn new(effort: Effort<'a>, union: &'a Union, mutual: bool) -> Self {
        Self { effort, union, mutual, ignores_divergence: false, reductions: [None, None] }
    }

    /// A difference near the starts is found in less time than a reduction takes.
    pub fn decide_soon(&mut self, preorder: Preorder) -> Result<Decision> {
        let size = (self.union.graph.state_count() + self.union.graph.transition_count()) as u64;
        let steps = self.effort.limits.steps.min(size / 4);
        let limits = Limits { steps, ..self.effort.limits.clone() };
        let hasty =
            Comparer::new(Effort { limits: &limits, ..self.effort }, self.union, self.mutual);
        if preorder != Preorder::ImpossibleFutures
            && !self.ignores_divergence
            && let Ok(decision) = hasty.directions(preorder, true)
        {
            return Ok(decision);
        }
        self.decide(preorder.equivalence())
    }

    pub fn decide(&mut self, relation: Equivalence) -> Result<Decision> {
        let is_weak = relation.is_weak();
        if self.reductions[usize::from(is_weak)].is_none() {
            let by =
                if self.ignores_divergence { Equivalence::Branching } else { keeping(is_weak) };
            let (evidence, quotient) = bisimulation::collapse(self.effort, &self.union.graph, by)?;
            self.reductions[usize::from(is_weak)] = Some((evidence.partition, quotient));
        }
        if let Some(preorder) = relation.preorder() {
            return self.directions(preorder, false);
        }
        let (graph, starts) = self.graph(true);
        let [left, right] = marked(graph, starts)?;
        Ok(
            match bisimulation::settle(self.effort, &Union::new(&left, &right), Equivalence::Weak)?
            {
                Ok(evidence) => Decision::MarkedEquivalent(evidence),
                Err(evidence) => Decision::MarkedDifferent(evidence),
            },
        )
    }

    fn graph(&self, is_weak: bool) -> (&Graph, [StateId; 2]) {
        match &self.reductions[usize::from(is_weak)] {
            Some((partition, graph)) => (graph, self.union.starts.map(|s| partition.blocks[s])),
            None => (&self.union.graph, self.union.starts),
        }
    }

    /// Of two refutations, the one with the shorter word. One is enough if the other direction
    /// reaches a limit, unless the caller has a better way left.
    fn directions(&self, preorder: Preorder, is_hasty: bool) -> Result<Decision> {
        let refuted = |reversed, refutation| Ok(Decision::Refuted { reversed, refutation });
        let forth = self.direction(preorder, false, usize::MAX);
        let most = match forth {
            Err(ref error) if is_hasty || error.kind() != ErrorKind::Limit => {
                return Err(error.clone());
            }
            Ok(Err((letters, refutation))) if letters == 0 || !self.mutual => {
                return refuted(false, refutation);
            }
            Ok(Ok(inclusion)) if !self.mutual => return Ok(Decision::Refines(vec![inclusion])),
            Err(error) if !self.mutual => return Err(error),
            Ok(Err((letters, _))) => letters - 1,
            _ => usize::MAX,
        };
        match (forth, self.direction(preorder, true, most)) {
            (_, Err(error)) if is_hasty => Err(error),
            (_, Ok(Err((_, refutation)))) => refuted(true, refutation),
            (Ok(Err((_, refutation))), _) => refuted(false, refutation),
            (Ok(Ok(forth)), Ok(Ok(back))) => Ok(Decision::Refines(vec![forth, back])),
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    }

    fn direction(&self, preorder: Preorder, reversed: bool, most: usize) -> Result<Outcome> {
        let (graph, [first, second]) = self.graph(preorder.is_weak());
        let starts = if reversed { [second, first] } else { [first, second] };
        if preorder.is_simulation() {
            return Ok(game::compare(self.effort, graph, preorder, starts)?.map_err(|why| (0, why)));
        }
        let outcome = linear::compare(self.effort, graph, preorder, starts, most)?;
        Ok(outcome.map_err(|trail| (trail.letters, self.path(preorder, reversed, trail))))
    }

    /// The trail as a path of the subject itself.
    fn path(&self, preorder: Preorder, reversed: bool, trail: Trail) -> Refutation {
        let (Trail { mut steps, ending, .. }, graph) = (trail, &self.union.graph);
        if let Some((partition, _)) = &self.reductions[usize::from(preorder.is_weak())] {
            let is_end = |state: StateId| match ending {
                _ if !preorder.is_weak() => true,
                Ending::Fault(Fault::Acceptance) => graph.accepting[state],
                Ending::Fault(Fault::Refusal) => graph.steps_by(state, graph.tau()).is_empty(),
                _ => true,
            };
            let start = self.union.starts[usize::from(reversed)];
            steps = walk::lift(graph, &partition.blocks, start, &steps, is_end);
        }
        let steps = steps.iter().map(|step| (Text(graph.labels[step.label].clone()), step.target));
        let futures = if let Ending::Futures(futures) = ending { futures } else { Vec::new() };
        Refutation::Path { steps: steps.collect(), futures }
    }

    /// The evidence, with just the reductions that its decisions speak of.
    pub fn finish(self, decided: Vec<(Equivalence, Decision)>) -> Comparison {
        let mut is_used = [false; 2];
        for (relation, decision) in &decided {
            use Refutation::{Formula, Path};
            is_used[usize::from(relation.is_weak())] |=
                !matches!(decision, Decision::Refuted { refutation: Path { .. } | Formula(_), .. });
        }
        let [strong, silent] = self.reductions.map(|found| found.map(|(partition, _)| partition));
        Comparison {
            strong: strong.filter(|_| is_used[0]),
            silent: silent.filter(|_| is_used[1]),
            decisions: decided.into_iter().map(|(_, decision)| decision).collect(),
        }
    }
}
