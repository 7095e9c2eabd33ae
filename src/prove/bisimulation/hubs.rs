//! Counts the steps of states with very many, as Paige and Tarjan do. Such a state may be revisited
//! in every round, and must not be read through each time.

use super::partition::{OrderedPartition, Renamed};
use super::signatures::entry;
use super::subject::Subject;
use crate::syntax::graph::{StateId, Step};
use crate::syntax::ids::{HashMap, Id, id_type};
use crate::syntax::label::LabelId;

/// A state with more steps is a hub.
pub const HUB_STEPS: usize = 48;

id_type!(CounterId);

/// The steps of one hub, with one label, into one block. A block of one state stays as it is, and
/// so needs none.
#[derive(Clone, Copy, Default)]
struct Counter {
    count: u32,
    /// Where steps that leave it go, if that was made for the block that is being visited.
    successor: CounterId,
}

struct Hub {
    /// For the steps that have not moved since the hub was counted.
    counters: HashMap<u64, CounterId>,
    counted_in_round: u32,
}

#[derive(Default)]
pub struct Hubs {
    hubs: HashMap<StateId, Hub>,
    counters: Vec<Counter>,
    /// By arrival, once any has moved: the counter of a step that has, or else 0, which is nobody's.
    moved: Vec<u32>,
    /// The counters from here on were made for the block that is being visited.
    first_new: usize,
    arrivals: usize,
}

impl Hubs {
    pub fn new(arrivals: usize) -> Self {
        Self { counters: vec![Counter::default()], arrivals, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.hubs.is_empty()
    }

    /// The arrivals in one renamed block come together, after this call.
    pub fn visit_block(&mut self) {
        self.first_new = self.counters.len();
    }

    fn counter(counters: &mut Vec<Counter>) -> CounterId {
        counters.push(Counter::default());
        CounterId::new(counters.len() - 1)
    }

    /// Follows a step into a renamed block. Says whether it was the last with its label into the old.
    pub fn leaves_last(
        &mut self,
        (subject, partition, round): (&Subject, &OrderedPartition, u32),
        arrival: usize,
        (state, label): (StateId, LabelId),
        Renamed { old, new }: Renamed,
    ) -> bool {
        let mut from = CounterId(self.moved.get(arrival).copied().unwrap_or(0));
        if from.0 == 0 {
            let hub = self.hubs.entry(state).or_insert_with(|| {
                let mut counters: HashMap<u64, CounterId> = HashMap::default();
                let is_open = |step: &&Step| partition.is_open(partition.ids[step.target]);
                for &Step { label, target } in subject.steps(state).iter().filter(is_open) {
                    let counter = counters.entry(entry(label, partition.ids[target]));
                    let counter = *counter.or_insert_with(|| Self::counter(&mut self.counters));
                    self.counters[counter].count += 1;
                }
                Hub { counters, counted_in_round: round }
            });
            if hub.counted_in_round == round {
                return match *partition.members(old) {
                    [target] => {
                        subject.steps(state).binary_search(&Step { label, target }).is_err()
                    }
                    _ => !hub.counters.contains_key(&entry(label, old)),
                };
            }
            from = hub.counters[&entry(label, old)];
        }
        let Counter { count, mut successor } = self.counters[from];
        if !partition.is_open(new) {
            self.counters[from].count -= 1;
            return count == 1;
        }
        if successor.index() < self.first_new {
            // A counter of one step just goes along with that.
            successor = if count == 1 { from } else { Self::counter(&mut self.counters) };
        }
        self.counters[from] = Counter { count: count - 1, successor };
        self.counters[successor].count += 1;
        self.moved.resize(self.arrivals, 0);
        self.moved[arrival] = successor.0;
        count == 1
    }
}
