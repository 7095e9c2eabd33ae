//! The states in a list, of which each block is an interval.
//!
//! A block's id is one of its positions, so ids are ordered as the blocks are. A new block takes
//! its middle, and the part that holds the id keeps it. Every other part is at most half of what
//! the block was when it took the id, so a state changes its id only logarithmically often.

use std::ops::Range;

use super::subject::Subject;
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, id_type};

id_type!(BlockId);

/// Which end of its block a part moves to. The states that no part lists stay in between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy)]
pub struct Part {
    pub block: BlockId,
    pub side: Side,
    pub length: u32,
}

/// How some blocks split: their parts from left to right, and the states of those.
#[derive(Default)]
pub struct Splits {
    pub parts: Vec<Part>,
    pub states: Vec<StateId>,
}

/// A block that is new in the last round, and the id that its states had before.
#[derive(Clone, Copy)]
pub struct Renamed {
    pub old: BlockId,
    pub new: BlockId,
}

pub struct OrderedPartition {
    order: Vec<StateId>,
    positions: Vec<u32>,
    pub ids: Vec<BlockId>,
    /// By block.
    spans: Vec<[u32; 2]>,
    /// By position: the round that cut the list just before it, or 0.
    depths: Vec<u32>,
    pub renamed: Vec<Renamed>,
    /// Includes every block of several states.
    open: Vec<BlockId>,
    /// The states in blocks of several, and their transitions.
    pub open_size: usize,
}

impl OrderedPartition {
    pub fn new(subject: &Subject) -> Self {
        let (graph, count) = (subject.graph, subject.graph.state_count());
        let block = BlockId::new(count / 2);
        let mut spans = vec![[0; 2]; count];
        spans[block] = [0, count as u32];
        Self {
            order: subject.by_height().collect(),
            positions: graph.states().map(|state| subject.height(state)).collect(),
            ids: vec![block; count],
            spans,
            depths: vec![0; count],
            renamed: Vec::new(),
            open: vec![block],
            open_size: graph.states().map(|state| 1 + subject.steps(state).len()).sum(),
        }
    }

    fn span(&self, block: BlockId) -> Range<usize> {
        self.spans[block][0] as usize..self.spans[block][1] as usize
    }

    pub fn members(&self, block: BlockId) -> &[StateId] {
        &self.order[self.span(block)]
    }

    pub fn is_open(&self, block: BlockId) -> bool {
        self.spans[block][1] - self.spans[block][0] > 1
    }

    /// The blocks that may still split.
    pub fn open_blocks(&self) -> impl Iterator<Item = BlockId> {
        self.open.iter().copied().filter(|&block| self.is_open(block))
    }

    /// The same, and so that it is quick to ask again.
    pub fn list_open_blocks(&mut self) -> Vec<BlockId> {
        self.open = self.open_blocks().collect();
        self.open.clone()
    }

    pub fn apply(&mut self, subject: &Subject, splits: &Splits, round: u32) {
        let mut states = &splits.states[..];
        for parts in splits.parts.chunk_by(|a, b| a.block == b.block) {
            let block = parts[0].block;
            let span = self.span(block);
            let listed: usize = parts.iter().map(|part| part.length as usize).sum();
            let staying = span.len() - listed;
            let lefts = parts.iter().take_while(|part| part.side == Side::Left).count();
            let mut start = span.start;
            for (index, part) in parts.iter().enumerate() {
                start += if index == lefts { staying } else { 0 };
                let moving;
                (moving, states) = states.split_at(part.length as usize);
                for &state in moving {
                    if staying > 0 {
                        let (other, position) = (self.order[start], self.positions[state]);
                        self.order[position as usize] = other;
                        self.positions[other] = position;
                    }
                    self.order[start] = state;
                    self.positions[state] = start as u32;
                    start += 1;
                }
            }
            let (left, right) = parts.split_at(lefts);
            let length = |part: &Part| part.length as usize;
            let mut start = span.start;
            for length in left.iter().map(length).chain([staying]).chain(right.iter().map(length)) {
                if length > 0 {
                    if start > span.start {
                        self.depths[start] = round;
                    }
                    self.make_block(subject, block, start..start + length);
                    start += length;
                }
            }
        }
    }

    fn make_block(&mut self, subject: &Subject, old: BlockId, span: Range<usize>) {
        let keeps_id = span.contains(&old.index());
        let new = if keeps_id { old } else { BlockId::new(span.start.midpoint(span.end)) };
        self.spans[new] = [span.start as u32, span.end as u32];
        if span.len() == 1 {
            self.open_size -= 1 + subject.steps(self.order[span.start]).len();
        } else if !keeps_id {
            self.open.push(new);
        }
        if !keeps_id {
            self.order[span].iter().for_each(|&state| self.ids[state] = new);
            self.renamed.push(Renamed { old, new });
        }
    }

    /// Each state's block, counted from the left, and the depth of each boundary.
    pub fn finish(mut self) -> (Vec<StateId>, Vec<u32>) {
        // The positions are needed no more, and so give their memory.
        let (mut blocks, mut block) = (self.positions, 0);
        for (&state, &depth) in self.order.iter().zip(&self.depths) {
            block += u32::from(depth > 0);
            blocks[state] = block;
        }
        self.depths.retain(|&depth| depth > 0);
        self.depths.shrink_to_fit();
        (blocks.into_iter().map(StateId).collect(), self.depths)
    }
}
