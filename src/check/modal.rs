//! The claim `satisfies`: a winning strategy in the game of a formula on a graph.
//!
//! A play goes from a position to one that it asks for, and the evidence says that the verifier can
//! keep it among the listed ones. An endless play stays in one block in the end. That is a block of
//! greatest fixed points, since in any other it would go ever earlier in the list.

use super::{Check, Context, other_kind};
use crate::cert::claim::Verdict;
use crate::cert::modal::{Evidence, Position};
use crate::cert::statement::modal::Satisfies;
use crate::cert::{self, Evidence::Modal};
use crate::error::{Result, ensure};
use crate::limits::{Limits, MAX_IDS};
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{HashMap, Id};
use crate::syntax::label::LabelId;
use crate::syntax::mcf::{self, ActionId, Formula, Operands, SubformulaId};
use crate::syntax::term::Language;

/// A formula of up to so many nodes is within the limits on every graph that can be read.
const SMALL_FORMULA: usize = 32;

impl Check for Satisfies<'_> {
    fn check(self, cx: &Context, evidence: &cert::Evidence) -> Result<()> {
        let Self { verdict, termination } = self;
        let (shown, positions) = match evidence {
            Modal(Evidence::Satisfied(positions)) => (Verdict::Holds, positions),
            Modal(Evidence::Violated(positions)) => (Verdict::Fails, positions),
            _ => return other_kind(),
        };
        verdict.must_be(shown)?;
        let formula = mcf::parse(&cx.term(1, &[Language::Mcf])?.source, cx.limits)?;
        let graph = cx.graph(0)?;
        wins(
            &Game::new(&graph, &formula, termination),
            shown == Verdict::Holds,
            positions,
            cx.limits,
        )
    }
}

/// The formula has this `value` at the start. Negation swaps all with some, and least with greatest.
fn wins(game: &Game, value: bool, positions: &[Position], limits: &Limits) -> Result<()> {
    let ranks = game.ranks(positions, limits)?;
    let rank = |position: Position| game.rank(&ranks, value, position);
    ensure!(
        rank(game.start()).is_some(),
        "position-start",
        "the formula is not listed at the start"
    );
    let mut work = 0;
    for (own, &position @ (node, state)) in (1..).zip(positions) {
        let mcf::Node { is_universal, block, .. } = game.formula.nodes[node];
        // listed, and earlier within a least fixed point  ⊢  it may be used
        let is_known =
            |(_, next)| rank(next).is_some_and(|rank| rank < own || block.is_least != value);
        // f at s, g at s  ⊢  f && g at s        f at t for each s -a-> t  ⊢  [a]f at s
        // f at s  ⊢  f || g at s                f at t, s -a-> t  ⊢  <a>f at s
        let mut moves = game.moves(position);
        let follows = if is_universal == value { moves.all(is_known) } else { moves.any(is_known) };
        ensure!(
            follows,
            "position-follows",
            "subformula {node} at state {state} does not follow from the others"
        );
        work += game.cost(position);
        game.allow(work, limits)?;
    }
    Ok(())
}

/// A graph with one further state, into which acceptance is a step.
pub struct Game<'a> {
    pub graph: &'a Graph,
    pub formula: &'a Formula,
    /// The formula's name for each label of the graph, and then for that step.
    actions: Vec<Option<ActionId>>,
    /// The value of each node that is `true` or `false`.
    constants: Vec<Option<bool>>,
}

impl<'a> Game<'a> {
    pub fn new(graph: &'a Graph, formula: &'a Formula, termination: &str) -> Self {
        let labels = graph.labels.iter().map(String::as_str).chain([termination]);
        let actions = labels.map(|label| formula.actions.find(&mcf::key(label))).collect();
        let constant = |node: &mcf::Node| {
            matches!(&node.operands, Operands::Here(all) if all.is_empty())
                .then_some(node.is_universal)
        };
        Self { graph, formula, actions, constants: formula.nodes.iter().map(constant).collect() }
    }

    pub fn start(&self) -> Position {
        (self.formula.root, self.graph.start)
    }

    pub fn constant(&self, node: SubformulaId) -> Option<bool> {
        self.constants[node]
    }

    /// The graph's own steps from a state, and its step of acceptance.
    pub fn steps(&self, state: StateId) -> (&'a [Step], Option<Step>) {
        let (label, end) =
            (LabelId::new(self.graph.labels.len()), StateId::new(self.graph.state_count()));
        if state == end {
            return (&[], None);
        }
        (
            self.graph.steps(state),
            self.graph.accepting[state].then_some(Step { label, target: end }),
        )
    }

    /// The positions that this one asks for, each with the label that leads there.
    #[inline]
    pub fn moves(
        &self,
        (node, state): Position,
    ) -> impl Iterator<Item = (Option<LabelId>, Position)> {
        let (here, after) = match &self.formula.nodes[node].operands {
            Operands::Here(operands) => (&operands[..], None),
            Operands::After(actions, next) => (&[][..], Some((actions, *next))),
        };
        let (steps, last) = if after.is_some() { self.steps(state) } else { (&[][..], None) };
        let steps = steps.iter().copied().chain(last).filter_map(move |Step { label, target }| {
            let (actions, next) = after?;
            actions.contains(self.actions[label]).then_some((Some(label), (next, target)))
        });
        here.iter().map(move |&operand| (None, (operand, state))).chain(steps)
    }

    pub fn cost(&self, (node, state): Position) -> usize {
        match self.formula.nodes[node].operands {
            Operands::Here(_) => 2,
            Operands::After(..) => 2 + self.steps(state).0.len(),
        }
    }

    #[inline]
    pub fn allow(&self, work: usize, limits: &Limits) -> Result<()> {
        let size = 2 * (self.graph.state_count() + 1) + self.graph.transition_count();
        if work <= size.saturating_mul(SMALL_FORMULA).min(MAX_IDS) {
            return Ok(());
        }
        limits.step_budget().spend(work)
    }

    /// Each position's place in the list, from 1.
    pub fn ranks(&self, positions: &[Position], limits: &Limits) -> Result<Table> {
        self.allow(positions.len(), limits)?;
        let mut ranks = Table::new(self);
        for (rank, &position @ (node, state)) in (1..).zip(positions) {
            let exists = node.index() < self.formula.nodes.len()
                && state.index() <= self.graph.state_count();
            ensure!(exists, "position-shape", "there is no subformula {node}, or no state {state}");
            let old = std::mem::replace(ranks.entry(position), rank);
            ensure!(
                old == 0,
                "position-repeats",
                "subformula {node} at state {state} is listed twice"
            );
        }
        Ok(ranks)
    }

    /// A constant with the right value needs no listing, and comes before all.
    #[inline]
    pub fn rank(&self, ranks: &Table, value: bool, position: Position) -> Option<u32> {
        match self.constant(position.0) {
            Some(constant) => (constant == value).then_some(0),
            None => Some(ranks.get(position)).filter(|&rank| rank > 0),
        }
    }
}

/// A number for each position, which is 0 at first.
pub enum Table {
    /// For each node, a number for each state.
    Dense(usize, Vec<u32>),
    Sparse(HashMap<Position, u32>),
}

impl Table {
    pub fn new(game: &Game) -> Self {
        let (nodes, states) = (game.formula.nodes.len(), game.graph.state_count() + 1);
        match nodes {
            ..=SMALL_FORMULA => Self::Dense(states, vec![0; nodes * states]),
            _ => Self::Sparse(HashMap::default()),
        }
    }

    #[inline]
    pub fn get(&self, position @ (node, state): Position) -> u32 {
        match self {
            Self::Dense(states, numbers) => numbers[node.index() * states + state.index()],
            Self::Sparse(numbers) => numbers.get(&position).copied().unwrap_or(0),
        }
    }

    #[inline]
    pub fn entry(&mut self, position @ (node, state): Position) -> &mut u32 {
        match self {
            Self::Dense(states, numbers) => &mut numbers[node.index() * *states + state.index()],
            Self::Sparse(numbers) => numbers.entry(position).or_default(),
        }
    }
}
