//! Rounds with silent steps that take O(m log n) steps in all, whatever the graph.
//!
//! A sparse round visits every state that reaches a change by inert steps, and those can be the
//! same many states in every round. Here a part is split in two, by one slice at a time. Both sides
//! are searched in lockstep, as by Groote, Jansen, Keiren and Wijs, and only the lighter one moves.
//! Once all parts are stable they are those of the inductive signatures, and are ordered alike.

use super::partition::{OrderedPartition, Part, Side, Splits};
use super::signatures::{INSIDE, Ranker, Signatures, signature};
use super::slices::{PartId, SliceId, Slices};
use super::subject::Subject;
use crate::syntax::graph::StateId;
use crate::syntax::ids::Id;

pub struct Lockstep {
    slices: Slices,
    search: Search,
    /// The states that have left their block's part in this round, each with that part.
    moved: Vec<(PartId, StateId)>,
    order: Order,
}

impl Lockstep {
    pub fn new(subject: &Subject, partition: &OrderedPartition) -> Self {
        let count = subject.graph.state_count();
        let search =
            Search { is_found: vec![false; count], counts: vec![0; count], ..Search::default() };
        let slices = Slices::new(subject, partition);
        Self { slices, search, moved: Vec::new(), order: Order::default() }
    }

    pub fn round(&mut self, subject: &Subject, partition: &OrderedPartition, splits: &mut Splits) {
        let Self { slices, search, moved, order } = self;
        let old_parts = slices.part_count();
        slices.begin_round(partition);
        while let Some(slice) = slices.unconfirmed() {
            let lighter = search.lighter_side(slices, slice);
            slices.confirm(slice);
            if let Some(part) = lighter.first().map(|&state| slices.part_of(state)) {
                if part.index() < old_parts {
                    moved.extend(lighter.iter().map(|&state| (part, state)));
                }
                slices.split_off(partition, lighter);
            }
        }
        moved.sort_unstable_by_key(|&(old, state)| (old, slices.part_of(state)));
        for moved in moved.chunk_by(|a, b| a.0 == b.0) {
            order.list_parts(subject, partition, slices, moved, splits);
        }
        moved.clear();
    }
}

/// The states of one side, as far as they have been found.
#[derive(Default)]
struct Found {
    states: Vec<StateId>,
    /// The predecessors of so many have been looked at.
    expanded: usize,
    weight: usize,
}

#[derive(Default)]
struct Search {
    /// The states from which inert steps do not lead to the slice, and those from which they do.
    sides: [Found; 2],
    /// By state. Both are clear between searches.
    is_found: Vec<bool>,
    /// A state's inert steps into the first side.
    counts: Vec<u32>,
    counted: Vec<StateId>,
}

impl Search {
    /// Always goes on with the side that is lighter so far, and so costs no more than the result
    /// weighs. That is empty if the slice splits nothing.
    fn lighter_side(&mut self, slices: &Slices, slice: SliceId) -> &[StateId] {
        let Self { sides, is_found, counts, counted } = self;
        for side in sides.iter_mut() {
            side.states.drain(..).for_each(|state| is_found[state] = false);
            (side.expanded, side.weight) = (0, 0);
        }
        counted.drain(..).for_each(|state| counts[state] = 0);
        let (mut without, mut with) = (slices.bottoms_without(slice), slices.sources(slice));
        loop {
            let reaches = sides[1].weight < sides[0].weight;
            let Found { states, expanded, weight } = &mut sides[usize::from(reaches)];
            let next = states.get(*expanded).copied();
            let mut add = |state: StateId| {
                if !std::mem::replace(&mut is_found[state], true) {
                    states.push(state);
                    *weight += slices.weight(state);
                }
            };
            if let Some(target) = next {
                *expanded += 1;
                for state in slices.inert_predecessors(target) {
                    if !reaches {
                        counted.push(state);
                        counts[state] += 1;
                    }
                    let all_avoid = counts[state] == slices.inert_steps(state);
                    if reaches || all_avoid && !slices.has_step(state, slice) {
                        add(state);
                    }
                }
            } else if let Some(state) = if reaches { with.next() } else { without.next() } {
                add(state);
            } else {
                return &sides[usize::from(reaches)].states;
            }
        }
    }
}

/// A part of the block that is being ordered.
struct Member {
    id: PartId,
    /// Where its states lie among those that have moved. The part that has stayed has none there.
    moved: std::ops::Range<usize>,
    /// Its lowest state, which shows its whole signature, if that is known.
    lowest: Option<StateId>,
    /// Falls along silent steps between parts.
    key: u64,
}

/// Space for ordering the parts of a block by their signatures.
#[derive(Default)]
struct Order {
    members: Vec<Member>,
    /// By part: its place among `members`.
    places: Vec<u32>,
    row: Vec<u64>,
    signatures: Signatures,
    ranker: Ranker,
    ranks: Vec<u32>,
}

impl Order {
    /// Takes time for the states that have moved, and none for those that have stayed.
    fn list_parts(
        &mut self,
        subject: &Subject,
        partition: &OrderedPartition,
        slices: &Slices,
        moved: &[(PartId, StateId)],
        splits: &mut Splits,
    ) {
        let Self { members, places, row, signatures, ranker, ranks } = self;
        let (stayed, block) = (moved[0].0, partition.ids[moved[0].1]);
        places.resize(slices.part_count(), 0);
        members.clear();
        let (mut start, mut longest) = (0, 0);
        for states in moved.chunk_by(|a, b| slices.part_of(a.1) == slices.part_of(b.1)) {
            let height = states.iter().map(|&(_, state)| subject.height(state)).min().unwrap_or(0);
            let (lowest, key) = (subject.at_height(height), 2 * u64::from(height) + 2);
            let (id, moved) = (slices.part_of(lowest), start..start + states.len());
            (start, places[id]) = (moved.end, members.len() as u32);
            longest = longest.max(subject.steps(lowest).len() + 2);
            members.push(Member { id, moved, lowest: Some(lowest), key });
        }
        let inside = |entry: u64| entry.checked_sub(INSIDE).map(|part| PartId(part as u32));
        let (lowest, key) = match slices.entries(stayed) {
            Err(only) => (Some(only), 2 * u64::from(subject.height(only)) + 2),
            Ok(entries) => {
                let below = entries.map_while(inside).map(|id| members[places[id] as usize].key);
                (None, below.max().unwrap_or(0) + 1)
            }
        };
        members.push(Member { id: stayed, moved: 0..0, lowest, key });
        members.sort_unstable_by_key(|member| member.key);
        members.iter().zip(0..).for_each(|(member, place)| places[member.id] = place);

        signatures.clear();
        for member in members.iter() {
            if let Some(lowest) = member.lowest {
                signature(subject, partition, lowest, row, |state| places[slices.part_of(state)]);
            } else {
                // A signature that is longer than all others compares as its beginning does.
                let entries = || slices.entries(stayed).into_iter().flatten();
                row.clear();
                row.extend(entries().map_while(inside).map(|id| INSIDE + u64::from(places[id])));
                row.extend(entries().skip(row.len()).take(longest + 1));
            }
            signatures.push(row);
        }
        ranks.clear();
        ranker.rank(signatures, ranks);
        members.sort_unstable_by_key(|member| ranks[places[member.id] as usize]);
        let mut side = Side::Left;
        for Member { moved: range, .. } in members.iter() {
            if range.is_empty() {
                side = Side::Right;
            } else {
                splits.parts.push(Part { block, side, length: range.len() as u32 });
                splits.states.extend(moved[range.clone()].iter().map(|&(_, state)| state));
            }
        }
    }
}
