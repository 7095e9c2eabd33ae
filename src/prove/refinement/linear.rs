//! The linear preorders, by antichains: pairs of a state and a set are explored breadth first, and
//! a pair is left out if one with the same state and a smaller set is known.

use std::collections::hash_map::Entry;

use crate::cert::Text;
use crate::cert::claim::Preorder;
use crate::cert::refinement::{Future, Inclusion, Link, Row, RowId, SetId, Table};
use crate::check::refinement::moves::{Fault, Moves};
use crate::error::Result;
use crate::prove::Effort;
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{HashMap, Id, Interner};
use crate::syntax::label::LabelId;

/// Steps of the implementation, and what goes wrong at their end.
pub struct Trail {
    pub steps: Vec<Step>,
    /// How many of the steps are letters of the word.
    pub letters: usize,
    pub ending: Ending,
}

pub enum Ending {
    Fault(Fault),
    Futures(Vec<Future>),
}

/// What ends a search early.
enum Stop {
    Found(Trail),
    Limit(crate::Error),
}

impl From<crate::Error> for Stop {
    fn from(error: crate::Error) -> Self {
        Self::Limit(error)
    }
}

/// A table, or a trail with a shortest word. Words of more than `most` letters are not tried, and
/// the table is then of no use. For impossible futures, silent cycles must be loops.
pub fn compare(
    effort: Effort,
    graph: &Graph,
    preorder: Preorder,
    starts: [StateId; 2],
    most: usize,
) -> Result<Result<Inclusion, Trail>> {
    let mut search = Search::new(effort, graph, preorder);
    if preorder == Preorder::ImpossibleFutures {
        search.traces = Some(Box::new(Search::new(effort, graph, Preorder::WeakTrace)));
    }
    effort.progress.stage("exploring", effort.limits.steps as usize);
    Ok(search.run(starts, most)?.map(|start| {
        let traces = search.traces.take().map(|traces| traces.table()).unwrap_or_default();
        Inclusion { start, table: search.table(), traces }
    }))
}

/// About what a row takes, with its place in the indexes.
const ROW_BYTES: usize = 160;
/// Stands for a member of the empty set.
const NO_STATE: StateId = StateId(u32::MAX);

struct Search<'a> {
    effort: Effort<'a>,
    moves: Moves<'a>,
    sets: Interner<SetId, Vec<StateId>>,
    /// How many sets have several states.
    proper_sets: usize,
    after: HashMap<(SetId, LabelId), SetId>,
    rows: Vec<Row>,
    /// For each row, the row and the label that led to it.
    origins: Vec<Option<(RowId, LabelId)>>,
    /// Each row is filed under its state and one member of its set, with a bit for each member.
    /// So the rows with smaller sets are found without looking at all that have the state.
    files: HashMap<(StateId, StateId), Vec<(u64, RowId)>>,
    /// The row that was found for a state and a large set.
    found: HashMap<(StateId, SetId), RowId>,
    /// For impossible futures: the search for weak traces, and its answers so far.
    traces: Option<Box<Self>>,
    converses: HashMap<[StateId; 2], Result<Link, Future>>,
}

impl<'a> Search<'a> {
    fn new(effort: Effort<'a>, graph: &'a Graph, preorder: Preorder) -> Self {
        let (sets, after, rows, origins, files, found, converses) = Default::default();
        let (moves, traces) = (Moves::new(graph, preorder, effort.limits), None);
        let proper_sets = 0;
        Self {
            effort,
            moves,
            sets,
            proper_sets,
            after,
            rows,
            origins,
            files,
            found,
            traces,
            converses,
        }
    }

    /// A failure leaves the rows as they were, so that another pair can be tried.
    fn run(&mut self, [state, other]: [StateId; 2], most: usize) -> Result<Result<Link, Trail>> {
        let kept = self.rows.len();
        match self.explore(state, other, most) {
            Ok(link) => Ok(Ok(link)),
            Err(Stop::Limit(error)) => Err(error),
            Err(Stop::Found(trail)) => {
                for row in self.rows.drain(kept..) {
                    for &member in self.sets[row.set].iter().chain([&NO_STATE]) {
                        if let Some(file) = self.files.get_mut(&(row.state, member)) {
                            file.truncate(file.partition_point(|(_, id)| id.index() < kept));
                        }
                    }
                }
                self.origins.truncate(kept);
                self.found = HashMap::default();
                Ok(Err(trail))
            }
        }
    }

    fn explore(&mut self, state: StateId, other: StateId, most: usize) -> Result<Link, Stop> {
        let (mut first, set) = (self.rows.len(), self.moves.close(vec![other])?);
        let set = self.set(set)?;
        let start = self.link(state, set, None)?;
        for letters in 0..=most {
            // Silent steps first: they lead to further rows with words of this length.
            let mut end = first;
            while end < self.rows.len() {
                self.expand(RowId::new(end), true)?;
                end += 1;
            }
            if first == end || letters == most {
                break;
            }
            (first..end).try_for_each(|row| self.expand(RowId::new(row), false))?;
            first = end;
        }
        Ok(start)
    }

    fn set(&mut self, states: Vec<StateId>) -> Result<SetId> {
        let (known, is_proper) = (self.sets.len(), states.len() > 1);
        let set = self.sets.intern(states);
        self.proper_sets += usize::from(is_proper && set.index() == known);
        self.effort.limits.allow_states(self.proper_sets).map(|()| set)
    }

    /// Links the silent steps of a row, or the others.
    fn expand(&mut self, id: RowId, silent: bool) -> Result<(), Stop> {
        let Row { state, set, ref next, .. } = self.rows[id];
        let steps = &self.moves.graph.steps(state)[..next.len()];
        if id.index().is_multiple_of(1024) {
            self.effort.progress.reach(self.moves.budget.spent());
        }
        for (index, &Step { label, target }) in steps.iter().enumerate() {
            if (Some(label) == self.moves.silent) != silent {
                continue;
            }
            let after = match self.after.get(&(set, label)) {
                _ if silent => set,
                Some(&known) => known,
                None => {
                    let states = self.moves.after(&self.sets[set], label)?;
                    let after = self.set(states)?;
                    *self.after.entry((set, label)).or_insert(after)
                }
            };
            self.rows[id].next[index] = self.link(target, after, Some((id, label)))?;
        }
        Ok(())
    }

    /// A row that covers the pair. It is added, unless a known one does.
    fn link(
        &mut self,
        state: StateId,
        set: SetId,
        origin: Option<(RowId, LabelId)>,
    ) -> Result<Link, Stop> {
        self.moves.budget.spend(1)?;
        let members = &self.sets[set];
        if members.binary_search(&state).is_ok() {
            return Ok(None);
        }
        let is_large = members.len() > 2;
        if is_large && let Some(&row) = self.found.get(&(state, set)) {
            return Ok(Some(row));
        }
        let bits = members.iter().fold(0, |bits, member| bits | 1 << (member.0 % 64));
        let (mut smaller, mut shortest) = (None, (usize::MAX, NO_STATE));
        let may_be_empty = self.moves.preorder == Preorder::Language;
        for &member in members.iter().chain(may_be_empty.then_some(&NO_STATE)) {
            let file = self.files.get(&(state, member)).map_or(&[][..], Vec::as_slice);
            let mut cost = 1 + file.len() / 16;
            smaller = file.iter().filter(|(own, _)| own & !bits == 0).find(|(_, row)| {
                let mut own = self.sets[self.rows[*row].set].iter().inspect(|_| cost += 1);
                own.all(|own| members.binary_search(own).is_ok())
            });
            self.moves.budget.spend(cost)?;
            if smaller.is_some() {
                break;
            } else if member != NO_STATE {
                shortest = shortest.min((file.len(), member));
            }
        }
        let row = match smaller {
            Some(&(_, row)) => row,
            None => {
                let row = RowId::new(self.rows.len());
                self.files.entry((state, shortest.1)).or_default().push((bits, row));
                self.add(state, set, origin)?;
                row
            }
        };
        self.found.extend(is_large.then_some(((state, set), row)));
        Ok(Some(row))
    }

    fn add(
        &mut self,
        state: StateId,
        set: SetId,
        origin: Option<(RowId, LabelId)>,
    ) -> Result<(), Stop> {
        self.moves.budget.spend_bytes(ROW_BYTES)?;
        let id = RowId::new(self.rows.len());
        self.rows.push(Row { state, set, next: Vec::new(), converse: None });
        self.origins.push(origin);
        if self.moves.allows_all(&self.sets[set]) {
            return Ok(());
        }
        if let Some(fault) = self.moves.fault(state, &self.sets[set])? {
            return Err(self.trail(id, Ending::Fault(fault)));
        }
        self.rows[id].next = vec![None; self.moves.graph.steps(state).len()];
        self.converse(id)
    }

    /// For impossible futures: finds a state of the row's set that has no more weak traces.
    fn converse(&mut self, id: RowId) -> Result<(), Stop> {
        let Some(traces) = &mut self.traces else { return Ok(()) };
        let (Row { state, set, .. }, graph) = (&self.rows[id], self.moves.graph);
        let mut futures: Interner<RowId, Future> = Interner::default();
        // A silent step only loses traces, so the states without one speak for the others.
        let is_last = |&&t: &&StateId| graph.steps_by(t, graph.tau()).iter().all(|s| s.target == t);
        let mut others: Vec<StateId> = self.sets[*set].iter().filter(is_last).copied().collect();
        others.sort_by_key(|other| other.0.abs_diff(state.0));
        for other in others {
            self.moves.budget.spend(4)?;
            let pair = [other, *state];
            let outcome = match self.converses.entry(pair) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => {
                    place.insert(traces.run(pair, usize::MAX)?.map_err(|trail| trail.future(graph)))
                }
            };
            match outcome {
                Ok(link) => {
                    self.rows[id].converse = Some((other, *link));
                    return Ok(());
                }
                Err(future) => _ = futures.intern(future.clone()),
            }
        }
        Err(self.trail(id, Ending::Futures(futures.iter().cloned().collect())))
    }

    fn trail(&self, mut id: RowId, ending: Ending) -> Stop {
        let mut steps = Vec::new();
        while let Some((from, label)) = self.origins[id] {
            steps.push(Step { label, target: self.rows[id].state });
            id = from;
        }
        steps.reverse();
        let letters = steps.iter().filter(|step| Some(step.label) != self.moves.silent).count();
        Stop::Found(Trail { steps, letters, ending })
    }

    /// Keeps just the sets that rows have.
    fn table(self) -> Table {
        let (mut rows, mut used) = (self.rows, Interner::<SetId, SetId>::default());
        rows.iter_mut().for_each(|row| row.set = used.intern(row.set));
        Table { sets: used.iter().map(|&set| self.sets[set].clone()).collect(), rows }
    }
}

impl Trail {
    fn future(self, graph: &Graph) -> Future {
        let visible = self.steps.iter().filter(|step| Some(step.label) != graph.tau());
        let word = visible.map(|step| Text(graph.labels[step.label].clone())).collect();
        Future { word, accepts: matches!(self.ending, Ending::Fault(Fault::Acceptance)) }
    }
}
