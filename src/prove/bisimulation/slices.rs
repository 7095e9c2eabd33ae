//! The parts of a round in progress, with the steps of each part grouped into *slices*: one for
//! each entry of a signature.
//!
//! A step is *inert* if it is silent and stays in its part, and a *bottom* state has no such step.
//! A part is *stable* if each of its bottom states has a step in each of its slices. To find out,
//! no pair of a state and a slice is looked at twice, unless one of them has moved.

use std::collections::BTreeMap;

use super::hubs::HUB_STEPS;
use super::lists::Lists;
use super::partition::OrderedPartition;
use super::predecessors::ByTarget;
use super::signatures::{ACCEPTS, DIVERGES, INSIDE, entry};
use super::subject::Subject;
use crate::syntax::graph::{StateId, Step};
use crate::syntax::ids::{HashMap, Id, id_type, ids};
use crate::syntax::label::LabelId;

id_type!(PartId);
id_type!(SliceId);
id_type!(EdgeId);

/// What stands for the slice of an inert step, and of a step from a part that cannot split.
const INERT: SliceId = SliceId(u32::MAX);
const NO_SLICE: SliceId = SliceId(u32::MAX - 1);
/// Acceptance and divergence count as steps with these labels.
const ACCEPTING: LabelId = LabelId(u32::MAX);
const DIVERGING: LabelId = LabelId(u32::MAX - 1);

#[derive(Clone, Copy)]
struct Edge {
    source: StateId,
    step: Step,
    slice: SliceId,
}

#[derive(Default)]
struct Part {
    size: u32,
    slices: BTreeMap<u64, SliceId>,
    /// Its slices: those that have changed, and then the others as they were last confirmed.
    queue: Option<SliceId>,
    /// Its bottom states as they became so, and how many ever did.
    bottoms: Option<StateId>,
    bottoms_ever: u32,
    is_waiting: bool,
}

struct Slice {
    part: PartId,
    entry: u64,
    edges: Option<EdgeId>,
    /// So many of the part's bottom states, counted as they became so, had a step in it.
    confirmed: u32,
    /// But those in this chain of `Slices::losers` have lost one since.
    last_loser: Option<u32>,
}

#[derive(Clone, Copy, Default)]
struct State {
    part: PartId,
    inert_steps: u32,
    /// For a bottom state: how many of its part were so before it.
    bottom_number: u32,
    first_edge: u32,
}

pub struct Slices {
    silent: Option<LabelId>,
    /// With one more, where the edges end.
    states: Vec<State>,
    edges: Vec<Edge>,
    incoming: ByTarget,
    parts: Vec<Part>,
    slices: Vec<Slice>,
    unused_slices: Vec<SliceId>,
    edge_lists: Lists<EdgeId>,
    queues: Lists<SliceId>,
    bottom_lists: Lists<StateId>,
    /// The steps of a hub in a slice. Any other state is just read through.
    hub_counts: HashMap<(StateId, SliceId), u32>,
    losers: Vec<(StateId, Option<u32>)>,
    /// Includes every part that is not stable.
    waiting: Vec<PartId>,
    /// The steps that have ceased to be inert in this round.
    inside: Vec<EdgeId>,
}

impl Slices {
    /// Each block is a part. Those of one state share the first, which never splits.
    pub fn new(subject: &Subject, partition: &OrderedPartition) -> Self {
        let count = subject.graph.state_count();
        let (mut states, mut edges) = (vec![State::default(); count + 1], Vec::new());
        for source in ids::<StateId>(count) {
            if partition.is_open(partition.ids[source]) {
                let marks =
                    [(ACCEPTING, subject.accepts(source)), (DIVERGING, subject.diverges(source))];
                let marks = marks.into_iter().filter(|mark| mark.1);
                let marks = marks.map(|(label, _)| Step { label, target: source });
                for step in subject.steps(source).iter().copied().chain(marks) {
                    let is_inert = Some(step.label) == subject.silent
                        && partition.ids[step.target] == partition.ids[source];
                    states[source].inert_steps += u32::from(is_inert);
                    edges.push(Edge {
                        source,
                        step,
                        slice: if is_inert { INERT } else { NO_SLICE },
                    });
                }
            }
            states[source.index() + 1].first_edge = EdgeId::new(edges.len()).0;
        }
        let mut slices = Self {
            silent: subject.silent,
            states,
            incoming: ByTarget::new(count, || edges.iter().map(|edge| edge.step.target).zip(0..)),
            edge_lists: Lists::new(edges.len()),
            edges,
            parts: vec![Part::default()],
            slices: Vec::new(),
            unused_slices: Vec::new(),
            queues: Lists::new(0),
            bottom_lists: Lists::new(count),
            hub_counts: HashMap::default(),
            losers: Vec::new(),
            waiting: Vec::new(),
            inside: Vec::new(),
        };
        for members in partition.open_blocks().map(|block| partition.members(block)) {
            slices.add_part(partition, members);
        }
        slices
    }

    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    pub fn part_of(&self, state: StateId) -> PartId {
        self.states[state].part
    }

    pub fn inert_steps(&self, state: StateId) -> u32 {
        self.states[state].inert_steps
    }

    fn outgoing(&self, state: StateId) -> std::ops::Range<usize> {
        self.states[state].first_edge as usize..self.states[state.index() + 1].first_edge as usize
    }

    /// What it costs to move a state to another part.
    pub fn weight(&self, state: StateId) -> usize {
        1 + self.outgoing(state).len() + self.incoming.range(state).len()
    }

    pub fn inert_predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let edges = self.incoming.of::<EdgeId>(state).map(|edge| &self.edges[edge]);
        edges.filter(|edge| edge.slice == INERT).map(|edge| edge.source)
    }

    pub fn has_step(&self, state: StateId, slice: SliceId) -> bool {
        match &self.edges[self.outgoing(state)] {
            edges if edges.len() > HUB_STEPS => self.hub_counts.contains_key(&(state, slice)),
            edges => edges.iter().any(|edge| edge.slice == slice),
        }
    }

    /// The states with a step in a slice, some perhaps twice.
    pub fn sources(&self, slice: SliceId) -> impl Iterator<Item = StateId> {
        self.edge_lists.backwards(self.slices[slice].edges).map(|edge| self.edges[edge].source)
    }

    /// The bottom states of its part without a step in a slice, some perhaps twice.
    pub fn bottoms_without(&self, slice: SliceId) -> impl Iterator<Item = StateId> {
        let Slice { part, confirmed, last_loser, .. } = self.slices[slice];
        let newer = (self.bottom_lists.backwards(self.parts[part].bottoms))
            .take_while(move |&state| self.states[state].bottom_number >= confirmed);
        let losers = std::iter::successors(last_loser, |&loser| self.losers[loser as usize].1)
            .map(|loser| self.losers[loser as usize].0)
            .filter(move |&state| self.part_of(state) == part);
        losers.chain(newer).filter(move |&state| !self.has_step(state, slice))
    }

    /// The only state of a part, or else the entries of its signature, largest first.
    pub fn entries(&self, part: PartId) -> Result<impl Iterator<Item = u64>, StateId> {
        match &self.parts[part] {
            &Part { size: 1, bottoms: Some(only), .. } => Err(only),
            Part { slices, .. } => Ok(slices.keys().rev().copied()),
        }
    }

    /// Follows the steps whose entries the last round has changed.
    pub fn begin_round(&mut self, partition: &OrderedPartition) {
        self.losers.clear();
        while let Some(edge) = self.inside.pop() {
            self.place(partition, edge);
        }
        for &state in partition.renamed.iter().flat_map(|renamed| partition.members(renamed.new)) {
            for arrival in self.incoming.range(state) {
                self.place(partition, EdgeId(self.incoming.numbers[arrival]));
            }
        }
    }

    /// A slice in which some bottom state may have no step, unless all parts are stable.
    pub fn unconfirmed(&mut self) -> Option<SliceId> {
        while let Some(&part) = self.waiting.last() {
            let part = &mut self.parts[part];
            if let Some(slice) = part.queue.filter(|_| part.size > 1) {
                let Slice { confirmed, last_loser, .. } = self.slices[slice];
                if confirmed < part.bottoms_ever || last_loser.is_some() {
                    return Some(slice);
                }
            }
            part.is_waiting = false;
            self.waiting.pop();
        }
        None
    }

    /// Notes that the bottom states have a step in a slice, but for those about to be split from it.
    pub fn confirm(&mut self, id: SliceId) {
        let slice = &mut self.slices[id];
        let part = &mut self.parts[slice.part];
        (slice.confirmed, slice.last_loser) = (part.bottoms_ever, None);
        self.queues.remove(&mut part.queue, id);
        self.queues.push_back(&mut part.queue, id);
    }

    /// Moves some states of one part to a new one.
    pub fn split_off(&mut self, partition: &OrderedPartition, states: &[StateId]) {
        let old = &mut self.parts[self.states[states[0]].part];
        old.size -= states.len() as u32;
        for &state in states.iter().filter(|&&state| self.states[state].inert_steps == 0) {
            self.bottom_lists.remove(&mut old.bottoms, state);
        }
        self.add_part(partition, states);
        for arrival in states {
            for arrival in self.incoming.range(*arrival) {
                let edge = EdgeId(self.incoming.numbers[arrival]);
                if Some(self.edges[edge].step.label) == self.silent {
                    self.place(partition, edge);
                }
            }
        }
    }

    fn add_part(&mut self, partition: &OrderedPartition, states: &[StateId]) {
        let part = PartId::new(self.parts.len());
        self.parts.push(Part { size: states.len() as u32, ..Part::default() });
        for &state in states {
            self.states[state].part = part;
            if self.states[state].inert_steps == 0 {
                self.add_bottom(state);
            }
        }
        for &state in states {
            self.outgoing(state).for_each(|edge| self.place(partition, EdgeId::new(edge)));
        }
    }

    fn add_bottom(&mut self, state: StateId) {
        let id = self.part_of(state);
        let part = &mut self.parts[id];
        self.bottom_lists.push_back(&mut part.bottoms, state);
        self.states[state].bottom_number = part.bottoms_ever;
        part.bottoms_ever += 1;
        self.wake(id);
    }

    fn wake(&mut self, part: PartId) {
        if !std::mem::replace(&mut self.parts[part].is_waiting, true) {
            self.waiting.push(part);
        }
    }

    /// Puts a step in the slice where it now belongs.
    fn place(&mut self, partition: &OrderedPartition, edge: EdgeId) {
        let Edge { source, step: Step { label, target }, slice: old } = self.edges[edge];
        let part = self.part_of(source);
        if old == INERT {
            if self.part_of(target) == part {
                return;
            }
            self.inside.push(edge);
            self.states[source].inert_steps -= 1;
            if self.states[source].inert_steps == 0 {
                self.add_bottom(source);
            }
        }
        let block = partition.ids[target];
        let entry = match label {
            ACCEPTING => ACCEPTS,
            DIVERGING => DIVERGES,
            _ if Some(label) == self.silent && block == partition.ids[source] => {
                INSIDE + u64::from(self.part_of(target).0)
            }
            _ => entry(label, block),
        };
        if let Some(slice) = self.slices.get(old.index()) {
            if (slice.part, slice.entry) == (part, entry) {
                return;
            }
            self.leave(edge, old);
        }
        self.edges[edge].slice =
            if self.parts[part].size > 1 { self.enter(edge, part, entry) } else { NO_SLICE };
    }

    fn enter(&mut self, edge: EdgeId, part: PartId, entry: u64) -> SliceId {
        let Part { slices, queue, .. } = &mut self.parts[part];
        let slice = *slices.entry(entry).or_insert_with(|| {
            let slice = Slice { part, entry, edges: None, confirmed: 0, last_loser: None };
            let id = self.unused_slices.pop().unwrap_or(SliceId::new(self.slices.len()));
            if let Some(unused) = self.slices.get_mut(id.index()) {
                *unused = slice;
            } else {
                self.slices.push(slice);
                self.queues.grow();
            }
            self.queues.push_front(queue, id);
            id
        });
        self.wake(part);
        self.edge_lists.push_back(&mut self.slices[slice].edges, edge);
        let source = self.edges[edge].source;
        if self.outgoing(source).len() > HUB_STEPS {
            *self.hub_counts.entry((source, slice)).or_default() += 1;
        }
        slice
    }

    fn leave(&mut self, edge: EdgeId, id: SliceId) {
        let source = self.edges[edge].source;
        if self.outgoing(source).len() > HUB_STEPS
            && let Some(count) = self.hub_counts.get_mut(&(source, id))
        {
            *count -= 1;
            if *count == 0 {
                self.hub_counts.remove(&(source, id));
            }
        }
        let (slice, state) = (&mut self.slices[id], self.states[source]);
        let part = &mut self.parts[slice.part];
        self.edge_lists.remove(&mut slice.edges, edge);
        if slice.edges.is_none() {
            part.slices.remove(&slice.entry);
            if part.slices.is_empty() {
                // An empty map would keep its memory.
                part.slices = BTreeMap::new();
            }
            self.queues.remove(&mut part.queue, id);
            self.unused_slices.push(id);
        } else if state.part == slice.part && state.inert_steps == 0 && part.size > 1 {
            self.losers.push((source, slice.last_loser));
            slice.last_loser = Some(EdgeId::new(self.losers.len() - 1).0);
            self.queues.remove(&mut part.queue, id);
            self.queues.push_front(&mut part.queue, id);
            self.wake(state.part);
        }
    }
}
