//! The finite systems of `Check/Net.lean`. State 0 is the one that acceptance leads to.

use super::package::{ALPHABET, KERNEL, Package, refuse};
use super::set::Set;
use crate::error::Result;
use crate::syntax::graph::{Graph, StateId};
use crate::syntax::ids::Id;

pub const SILENT: usize = 0;
pub const ACCEPTS: [usize; 2] = [1, 0];

/// Tables of sets grow with the square of this.
const MAX_STATES_FOR_SETS: usize = 10_000;

/// The state of a net for that of a graph.
pub fn place(state: StateId) -> usize {
    state.index() + 1
}

#[derive(Clone)]
pub struct Net {
    pub name: String,
    /// An action and a target for each step.
    pub rows: Vec<Vec<[usize; 2]>>,
}

impl Net {
    pub fn new(package: &mut Package, rows: Vec<Vec<[usize; 2]>>) -> Self {
        let table = package.evidence.pairs("rows", &rows);
        Self {
            name: package.evidence.fresh("net", "Net", format!("⟨{}, {table}⟩", rows.len())),
            rows,
        }
    }

    /// `label` gives the action for each of the graph's labels.
    pub fn of(package: &mut Package, graph: &Graph, label: impl Fn(&str) -> String) -> Self {
        let mut codes = vec![None; graph.labels.len()];
        let mut rows = vec![Vec::new()];
        for state in graph.states() {
            let steps = graph.steps(state).iter().map(|step| {
                let code = || package.code(&label(&graph.labels[step.label]));
                [*codes[step.label].get_or_insert_with(code), place(step.target)]
            });
            rows.push(steps.chain(graph.accepting[state].then_some(ACCEPTS)).collect());
        }
        Self::new(package, rows)
    }

    pub fn process(&self, start: usize) -> String {
        format!("({}.process {ALPHABET} {start})", self.name)
    }

    pub fn refuse_large(&self) -> Result<()> {
        if self.rows.len() > MAX_STATES_FOR_SETS + 1 {
            return refuse(&format!("a quotient of more than {MAX_STATES_FOR_SETS} states"));
        }
        Ok(())
    }

    pub fn all(&self) -> Set {
        (0..self.rows.len()).collect()
    }

    pub fn next(&self, code: usize, state: usize) -> impl Iterator<Item = usize> {
        self.rows[state].iter().filter(move |step| step[0] == code).map(|step| step[1])
    }

    pub fn post(&self, code: usize, set: &Set) -> Set {
        set.iter().flat_map(|state| self.next(code, state)).collect()
    }

    /// Where any number of silent steps lead.
    pub fn close(&self, mut set: Set) -> Set {
        let mut todo = Vec::from_iter(set.iter());
        while let Some(state) = todo.pop() {
            todo.extend(self.next(SILENT, state).filter(|&target| set.insert(target)));
        }
        set
    }

    /// Where a weak step leads.
    pub fn weak_post(&self, code: usize, set: &Set) -> Set {
        let before = self.close(set.clone());
        if code == SILENT { before } else { self.close(self.post(code, &before)) }
    }

    /// The function that `Net.closes` confirms.
    pub fn reach(&self, package: &mut Package, is_silent: bool) -> String {
        if !is_silent {
            return "Check.bit".to_owned();
        }
        let sets = (0..self.rows.len()).map(|state| self.close(Set::from_iter([state])));
        package.evidence.sets("reach", &Vec::from_iter(sets))
    }

    /// The net with its steps turned round, and a proof of `Check.reverses` for it.
    pub fn reversed(&self, package: &mut Package, mode: &str) -> Result<(Self, String)> {
        self.refuse_large()?;
        package.import("Formula");
        let mut rows = vec![Vec::new(); self.rows.len()];
        for (source, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|&[code, target]| rows[target].push([code, source]));
        }
        let back = Self::new(package, rows);
        let above = back.reach(package, mode != ".strong");
        let statement = format!("Check.reverses {mode} {} {} {above}", self.name, back.name);
        Ok((back, package.lemma("reversed", statement, KERNEL)))
    }
}
