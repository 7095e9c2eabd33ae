//! Finds the splitters that `ApartCheck.v` replays to tell states apart.
//!
//! The smallest block goes first. That is no bound, but it keeps the replay near linear on chains
//! and on real systems, where rounds of signatures would be quadratic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::folder::Folder;
use crate::cert::claim::Equivalence;
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::prove::replay::component_numbers;
use crate::syntax::graph::{Graph, StateId, Step, Union};
use crate::syntax::ids::{HashMap, HashSet, Id, id_type, ids};
use crate::syntax::label::LabelId;

id_type!(BlockId);

enum Splitter {
    Acceptance,
    Divergence,
    /// For each label, a step into the block of the state.
    Steps(StateId, Vec<LabelId>),
}

/// The arguments of a theorem of `ApartCheck.v`.
pub struct Refinement {
    pub sense: &'static str,
    pub heights: String,
    pub splitters: String,
}

/// Tells all states of a graph apart.
pub fn all(
    folder: &mut Folder,
    graph: &Graph,
    equivalence: Equivalence,
    limits: &Limits,
) -> Result<Refinement> {
    let mut blocks = Blocks::new(graph, equivalence, limits);
    blocks.refine(|blocks| blocks.sizes.len() == graph.state_count())?;
    Ok(blocks.write(folder, StateId::index))
}

/// Tells the starts of two graphs apart. Coq has their states on the even and the odd numbers.
pub fn starts(
    folder: &mut Folder,
    union: &Union,
    equivalence: Equivalence,
    limits: &Limits,
) -> Result<Refinement> {
    let mut blocks = Blocks::new(&union.graph, equivalence, limits);
    blocks.refine(|blocks| blocks.of[union.starts[0]] != blocks.of[union.starts[1]])?;
    Ok(blocks.write(folder, |state| match state.index().checked_sub(union.left_states) {
        None => 2 * state.index(),
        Some(index) => 2 * index + 1,
    }))
}

struct Blocks<'a> {
    graph: &'a Graph,
    equivalence: Equivalence,
    silent: Option<LabelId>,
    /// Each state's silent component, if divergence counts.
    heights: Vec<u32>,
    /// The steps into each state, each with its source as target. Silent ones come last.
    incoming: Vec<Vec<Step>>,
    of: Vec<BlockId>,
    /// These may still have states that have moved on.
    members: Vec<Vec<StateId>>,
    sizes: Vec<usize>,
    /// Blocks to split by, each with the size that it had then.
    waiting: BinaryHeap<Reverse<(usize, BlockId)>>,
    found: Vec<Splitter>,
    budget: Budget,
}

impl<'a> Blocks<'a> {
    fn new(graph: &'a Graph, equivalence: Equivalence, limits: &Limits) -> Self {
        let mut incoming = vec![Vec::new(); graph.state_count()];
        for state in graph.states() {
            for &step in graph.steps(state) {
                incoming[step.target].push(Step { target: state, ..step });
            }
        }
        incoming.iter_mut().for_each(|steps| steps.sort_unstable());
        let diverges = equivalence == Equivalence::DpBranching;
        Self {
            graph,
            equivalence,
            silent: graph.tau().filter(|_| equivalence != Equivalence::Strong),
            heights: if diverges { component_numbers(graph) } else { Vec::new() },
            incoming,
            of: vec![BlockId(0); graph.state_count()],
            members: vec![graph.states().collect()],
            sizes: vec![graph.state_count()],
            waiting: BinaryHeap::new(),
            found: Vec::new(),
            budget: limits.step_budget(),
        }
    }

    /// A split can make a step visible that was inert, so any splitter may come to split again.
    fn refine(&mut self, is_done: impl Fn(&Self) -> bool) -> Result<()> {
        let graph = self.graph;
        let accepting: Vec<StateId> = graph.states().filter(|&s| graph.accepting[s]).collect();
        let stays = |&s: &StateId| {
            graph.steps_by(s, self.silent).iter().any(|t| self.heights[t.target] == self.heights[s])
        };
        let cycling: Vec<StateId> = ids(self.heights.len()).filter(stays).collect();
        while !is_done(self) {
            let before = self.found.len();
            self.waiting =
                self.sizes.iter().copied().zip(ids(self.sizes.len())).map(Reverse).collect();
            for (splitter, seeds) in
                [(Splitter::Acceptance, &accepting), (Splitter::Divergence, &cycling)]
            {
                let moved = self.close(seeds.clone())?;
                if self.split(moved) {
                    self.found.push(splitter);
                }
            }
            while !is_done(self)
                && let Some(Reverse((size, block))) = self.waiting.pop()
            {
                if size == self.sizes[block] {
                    self.split_by(block)?;
                }
            }
            if self.found.len() == before {
                return Err(Error::input("the certificate tells apart states that are equivalent"));
            }
        }
        Ok(())
    }

    fn split_by(&mut self, block: BlockId) -> Result<()> {
        self.members[block].retain(|&state| self.of[state] == block);
        let (member, size) = (self.members[block][0], self.sizes[block]);
        let mut steps: Vec<Step> = (self.members[block].iter())
            .flat_map(|&state| &self.incoming[state])
            .filter(|step| Some(step.label) != self.silent || self.of[step.target] != block)
            .copied()
            .collect();
        self.budget.spend(size + steps.len())?;
        steps.sort_unstable();
        // All tests are about the blocks as they are now.
        let mut tests = Vec::new();
        for steps in steps.chunk_by(|a, b| a.label == b.label) {
            tests.push((
                steps[0].label,
                self.close(steps.iter().map(|step| step.target).collect())?,
            ));
        }
        let splits = |(label, moved)| self.split(moved).then_some(label);
        let labels: Vec<LabelId> = tests.into_iter().filter_map(splits).collect();
        if !labels.is_empty() {
            self.found.push(Splitter::Steps(member, labels));
        }
        Ok(())
    }

    /// The states from which inert steps lead to one of these.
    fn close(&mut self, mut todo: Vec<StateId>) -> Result<Vec<StateId>> {
        let (mut seen, mut closed) = (HashSet::default(), Vec::new());
        while let Some(state) = todo.pop() {
            self.budget.spend(1)?;
            if seen.insert(state) {
                closed.push(state);
                let steps = self.incoming[state].iter().rev();
                let sources = steps.take_while(|step| Some(step.label) == self.silent);
                todo.extend(sources.map(|s| s.target).filter(|&s| self.of[s] == self.of[state]));
            }
        }
        Ok(closed)
    }

    /// Parts these states from all others, and says whether that splits any block.
    fn split(&mut self, moved: Vec<StateId>) -> bool {
        let mut parts = HashMap::<_, Vec<_>>::default();
        moved.into_iter().for_each(|state| parts.entry(self.of[state]).or_default().push(state));
        let mut parts: Vec<(BlockId, Vec<StateId>)> = parts.into_iter().collect();
        parts.retain(|(block, part)| part.len() < self.sizes[*block]);
        parts.sort_unstable_by_key(|&(block, _)| block);
        let splits = !parts.is_empty();
        for (old, part) in parts {
            let new = BlockId::new(self.sizes.len());
            part.iter().for_each(|&state| self.of[state] = new);
            self.sizes[old] -= part.len();
            self.sizes.push(part.len());
            self.members.push(part);
            self.waiting.extend([old, new].map(|block| Reverse((self.sizes[block], block))));
        }
        splits
    }

    fn write(&self, folder: &mut Folder, number: impl Fn(StateId) -> usize) -> Refinement {
        let mut heights = Vec::new();
        for (state, &height) in ids::<StateId>(self.heights.len()).zip(&self.heights) {
            heights.resize(heights.len().max(number(state) + 1), 0);
            heights[number(state)] = height;
        }
        let splitter = |(index, splitter): (usize, &Splitter)| match *splitter {
            Splitter::Acceptance => "ByAcceptance".to_owned(),
            Splitter::Divergence => "ByDivergence".to_owned(),
            Splitter::Steps(state, ref labels) => {
                let script = &mut folder.evidence;
                let labels: Vec<String> =
                    labels.iter().map(|&a| script.label(&self.graph.labels[a])).collect();
                let labels = script.list(&format!("actions{index}"), "string", labels);
                format!("BySteps {} {labels}", number(state))
            }
        };
        let splitters: Vec<String> = self.found.iter().enumerate().map(splitter).collect();
        Refinement {
            sense: match self.equivalence {
                Equivalence::Branching => "ApartCheck.Branching",
                Equivalence::DpBranching => "ApartCheck.DpBranching",
                _ => "ApartCheck.Strong",
            },
            heights: folder.evidence.table("silent_heights", "N", heights),
            splitters: folder.evidence.table("splitters", "splitter", splitters),
        }
    }
}
