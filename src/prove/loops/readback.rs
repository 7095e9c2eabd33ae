//! Reads an expression off the forest of attachments.
//!
//! Each state has a piece, `L*.B`: its loops, and then the way to the first state that all its
//! other moves pass. A state's expression is the product of the pieces up to the top. Products are
//! bracketed to the left, so that each state becomes just one state of the compact interpretation.

use std::collections::{BTreeMap, BTreeSet};

use super::attach::{Attachments, exit_and_dead};
use crate::check::loops::reenters_start;
use crate::error::{ErrorKind, Result};
use crate::limits::{Budget, Limits};
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{HashMap, Id, ids};
use crate::syntax::rx::{Node, TermId, Terms};

/// What a term costs, with its text and its check.
const TERM_STEPS: u64 = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Left-bracketed, unless that takes much more room than the graph.
    Short,
    LeftBracketed,
    /// Left-bracketed, with a `1` in front if that makes the start a state like any other.
    Exact,
    /// Products are bracketed to the right. That shares the tails of long paths.
    SharedTails,
}

pub fn expression(
    graph: &Graph,
    attachments: &Attachments,
    style: Style,
    limits: &Limits,
) -> Result<(Terms, TermId)> {
    let size = (graph.state_count() + graph.transition_count()) as u64;
    if style != Style::Short {
        // Work beyond the size of the graph makes new terms, each of which takes much memory.
        let steps =
            limits.steps.min(20 * size + limits.steps.max(Limits::default().steps) / TERM_STEPS);
        return Reader::new(
            graph,
            attachments,
            style,
            Limits { steps, ..limits.clone() }.step_budget(),
        )
        .read();
    }
    let modest = Limits { steps: limits.steps.min(20 * size + 200_000), ..limits.clone() };
    match Reader::new(graph, attachments, style, modest.step_budget()).read() {
        Err(error) if error.kind() == ErrorKind::Limit => {
            expression(graph, attachments, Style::SharedTails, limits)
        }
        read => read,
    }
}

struct Reader<'a> {
    graph: &'a Graph,
    attachments: &'a Attachments,
    style: Style,
    budget: Budget,
    terms: Terms,
    actions: Vec<TermId>,
    /// The leftmost leaf of each term.
    leaves: Vec<TermId>,
    /// Where each state's piece ends, and how many pieces lie between it and the top.
    next: Vec<StateId>,
    depths: Vec<u32>,
    /// The ancestor of each state that is a child of `exit` or `dead`.
    tops: Vec<StateId>,
    pieces: Vec<[Option<TermId>; 2]>,
    tails: HashMap<[StateId; 2], Option<TermId>>,
}

impl<'a> Reader<'a> {
    fn new(graph: &'a Graph, attachments: &'a Attachments, style: Style, budget: Budget) -> Self {
        // Summands are ordered by the ids of their first leaves: `1`, and then the alphabet.
        let mut terms = Terms::default();
        let one = terms.add(Node::One);
        // The last is for the empty steps of a chart.
        let actions = graph.labels.iter().map(|label| terms.action(label)).chain([one]).collect();
        let count = attachments.parents.len();
        let (next, depths, pieces) =
            (attachments.parents.clone(), vec![0; count], vec![[None; 2]; count]);
        let (tops, leaves) = (ids(count).collect(), ids(terms.nodes.len()).collect());
        Self {
            graph,
            attachments,
            style,
            budget,
            terms,
            actions,
            leaves,
            next,
            depths,
            tops,
            pieces,
            tails: HashMap::default(),
        }
    }

    fn read(mut self) -> Result<(Terms, TermId)> {
        self.shorten_pieces()?;
        for &state in &self.attachments.order {
            self.pieces[state] = self.piece(state)?;
        }
        let (graph, one) = (self.graph, self.add(Node::One));
        let top = self.attachments.parents[self.tops[graph.start]];
        let mut term = (self.style == Style::Exact && reenters_start(graph)).then_some(one);
        let mut state = graph.start;
        while state != top {
            (term, state) = (self.times_piece(term, state), self.next[state]);
        }
        Ok((self.terms, term.unwrap_or(one)))
    }

    /// A state's entries, or its other steps.
    fn steps(&self, state: StateId, entries: bool) -> impl Iterator<Item = Step> + use<'a> {
        let levels = &self.attachments.levels[self.graph.rows.range(state)];
        let steps = self.graph.steps(state).iter().zip(levels);
        steps.filter(move |(_, level)| (**level > 0) == entries).map(|(&step, _)| step)
    }

    /// Whether a target of a state's step lay in the tree of `stop` when the state was attached, and not under `dead`.
    fn leads_to(&self, target: StateId, stop: StateId) -> bool {
        let is_top = stop.index() >= self.graph.state_count();
        self.tops[stop]
            == if is_top { self.attachments.parents[self.tops[target]] } else { self.tops[target] }
    }

    /// Ends each piece where its branches meet, so that what follows is written once.
    fn shorten_pieces(&mut self) -> Result<()> {
        let Attachments { order, parents, .. } = self.attachments;
        let mut children: Vec<Vec<StateId>> = vec![Vec::new(); parents.len()];
        order.iter().rev().for_each(|&state| children[parents[state]].push(state));
        // In preorder, dead ends first: the branches of a state lie in subtrees that are older.
        let mut todo = exit_and_dead(self.graph).map(|top| children[top].clone()).concat();
        while let Some(state) = todo.pop() {
            let parent = parents[state];
            self.tops[state] = if parent.index() < order.len() { self.tops[parent] } else { state };
            if !self.graph.accepting[state] && self.style != Style::SharedTails {
                let targets = self.steps(state, false).map(|step| step.target);
                let targets = targets.filter(|&target| self.leads_to(target, parent));
                let mut front: BTreeSet<(u32, StateId)> =
                    targets.map(|t| (self.depths[t], t)).collect();
                while let Some((depth, deepest)) = front.pop_last() {
                    self.budget.spend(1)?;
                    self.next[state] = deepest;
                    if !front.is_empty() {
                        front.insert((depth - 1, self.next[deepest]));
                    }
                }
            }
            self.depths[state] = self.depths[self.next[state]] + 1;
            todo.extend(&children[state]);
        }
        Ok(())
    }

    fn piece(&mut self, state: StateId) -> Result<[Option<TermId>; 2]> {
        let entries = self.summands(state, true)?;
        let loops =
            (!entries.is_empty()).then(|| self.sum(entries)).map(|sum| self.add(Node::Star(sum)));
        let mut ways = self.summands(state, false)?;
        if self.graph.accepting[state] {
            if ways.is_empty() {
                return Ok([loops, None]);
            }
            ways.push(self.add(Node::One));
        }
        Ok([loops, Some(self.sum(ways))])
    }

    /// The entries or the other steps, each followed by its path to their end, or to a dead end.
    fn summands(&mut self, state: StateId, entries: bool) -> Result<Vec<TermId>> {
        let (root, stop) = if entries {
            (state, state)
        } else {
            (self.attachments.parents[state], self.next[state])
        };
        let (live, dead): (Vec<Step>, Vec<Step>) =
            self.steps(state, entries).partition(|step| self.leads_to(step.target, root));
        Ok([self.climb(live, stop)?, self.climb(dead, exit_and_dead(self.graph)[1])?].concat())
    }

    /// Paths that meet go on as one: `(a.x + b.y).z`.
    fn climb(&mut self, steps: Vec<Step>, stop: StateId) -> Result<Vec<TermId>> {
        let mut front: BTreeMap<(u32, StateId), Vec<TermId>> = BTreeMap::new();
        for Step { label, target } in steps {
            front.entry((self.depths[target], target)).or_default().push(self.actions[label]);
        }
        while let Some(((_, state), summands)) = front.pop_last() {
            if state == stop {
                return Ok(summands);
            }
            self.budget.spend(1)?;
            let sum = Some(self.sum(summands));
            let (term, next) = if self.style == Style::SharedTails {
                let tail = self.tail(state, stop)?;
                (self.times(sum, tail), stop)
            } else {
                (self.times_piece(sum, state), self.next[state])
            };
            front.entry((self.depths[next], next)).or_default().extend(term);
        }
        Ok(Vec::new())
    }

    /// The pieces from a state up to `stop`, bracketed to the right.
    fn tail(&mut self, mut state: StateId, stop: StateId) -> Result<Option<TermId>> {
        let mut path = Vec::new();
        while state != stop && !self.tails.contains_key(&[state, stop]) {
            path.push(state);
            state = self.next[state];
        }
        self.budget.spend(path.len())?;
        let mut tail = self.tails.get(&[state, stop]).copied().flatten();
        for state in path.into_iter().rev() {
            tail = self.pieces[state]
                .into_iter()
                .rev()
                .fold(tail, |tail, factor| self.times(factor, tail));
            self.tails.insert([state, stop], tail);
        }
        Ok(tail)
    }

    fn times_piece(&mut self, term: Option<TermId>, state: StateId) -> Option<TermId> {
        self.pieces[state].into_iter().fold(term, |term, factor| self.times(term, factor))
    }

    /// A product in which an absent factor is left out, and the `1` of an empty step.
    fn times(&mut self, left: Option<TermId>, right: Option<TermId>) -> Option<TermId> {
        let is_empty = |factor: Option<TermId>| {
            self.style != Style::Exact && factor.is_some_and(|e| self.terms[e] == Node::One)
        };
        if is_empty(left) {
            return right.or(left);
        } else if is_empty(right) {
            return left.or(right);
        }
        left.zip(right).map(|(e, f)| self.add(Node::Product(e, f))).or(left).or(right)
    }

    fn add(&mut self, node: Node) -> TermId {
        let term = self.terms.add(node);
        if term.index() == self.leaves.len() {
            self.leaves.push(node.operands().next().map_or(term, |first| self.leaves[first]));
        }
        term
    }

    fn sum(&mut self, mut summands: Vec<TermId>) -> TermId {
        summands.sort_unstable_by_key(|&term| (self.leaves[term], term));
        summands.dedup();
        let sum = summands.into_iter().reduce(|e, f| self.add(Node::Sum(e, f)));
        sum.unwrap_or_else(|| self.add(Node::Zero))
    }
}
