//! Distinguishing formulas, read off the depths of a refinement.
//!
//! Two states that round k separates differ in an entry of their signatures. That entry gives the
//! modality, and earlier rounds give its operands; without silent steps, the depth is least.

use rayon::prelude::*;

use super::refine::Refined;
use super::split::Subject;
use crate::cert::Text;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::check::bisimulation::formula::holds;
use crate::check::bisimulation::minimal::Classes;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::prove::deeply;
use crate::syntax::graph::{StateId, Step, Union};
use crate::syntax::ids::{HashMap, HashSet, Id, Interner, ids};
use crate::syntax::label::LabelId;

/// Which operators to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    Strong,
    Branching,
    /// The graph is saturated.
    Weak,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Entry {
    Accepts,
    Diverges,
    Move(LabelId, StateId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    And(Vec<FormulaId>),
    Not(FormulaId),
    /// After silent steps, the formula holds, and the state accepts or diverges.
    Shows(FormulaId, Entry),
    /// After silent steps, the first formula holds, and the label leads to the second.
    Step(FormulaId, LabelId, FormulaId),
}

struct Distinguisher<'a> {
    subject: Subject<'a>,
    refined: &'a Refined,
    classes: Classes,
    last_round: u32,
    nodes: Interner<FormulaId, Node>,
    found: HashMap<[StateId; 2], FormulaId>,
    /// For a formula and 16 neighbouring states: where its value is known, and where it holds.
    values: HashMap<(FormulaId, u32), [u16; 2]>,
    /// All false between searches.
    seen: Vec<bool>,
    budget: Budget,
}

/// A formula that holds at the first state and not at the second. They must be in different blocks.
pub fn distinguish(
    subject: Subject,
    refined: &Refined,
    logic: Logic,
    [left, right]: [StateId; 2],
    limits: &Limits,
) -> Result<Vec<Formula>> {
    let mut distinguisher = Distinguisher {
        subject,
        refined,
        classes: Classes::new(&refined.depths),
        last_round: refined.depths.iter().copied().max().unwrap_or(0),
        nodes: Interner::default(),
        found: HashMap::default(),
        values: HashMap::default(),
        seen: vec![false; subject.graph.state_count()],
        budget: limits.step_budget(),
    };
    let root = distinguisher.between(left, right)?;
    Ok(distinguisher.rows(root, logic))
}

/// Whether the checker can evaluate a formula within the limits.
pub fn is_checkable(rows: &[Formula], union: &Union, limits: &Limits) -> bool {
    /// The most that the checker spends on one operand for each state and transition.
    const STEPS_PER_OPERAND: u64 = 8;
    let Union { graph, starts, .. } = union;
    let operands: usize = rows.iter().map(|row| 1 + row.operands().len()).sum();
    let size = (graph.state_count() + graph.transition_count()) as u64;
    let is_small = (operands as u64).saturating_mul(STEPS_PER_OPERAND * size) <= limits.steps;
    is_small || starts.par_iter().all(|&start| holds(rows, graph, start, limits).is_ok())
}

impl Distinguisher<'_> {
    fn class(&self, k: u32, state: StateId) -> StateId {
        self.classes.class(k, self.refined.blocks[state])
    }

    /// The round that separates two states.
    fn round(&self, s: StateId, t: StateId) -> u32 {
        let (mut together, mut apart) = (0, self.last_round);
        while together + 1 < apart {
            let k = together.midpoint(apart);
            *if self.class(k, s) == self.class(k, t) { &mut together } else { &mut apart } = k;
        }
        apart
    }

    /// A state of the same k-class that silent steps reach, and that has none inside the class.
    fn bottom(&self, k: u32, mut state: StateId) -> StateId {
        let class = self.class(k, state);
        while let Some(next) = self.subject.silent_steps(state).find(|&t| self.class(k, t) == class)
        {
            state = next;
        }
        state
    }

    fn entry(&self, k: u32, state: StateId, Step { label, target }: Step) -> Entry {
        match Some(label) == self.subject.silent {
            true if target == state => Entry::Diverges,
            true if self.class(k - 1, target) == self.class(k - 1, state) => {
                Entry::Move(label, self.class(k, target))
            }
            _ => Entry::Move(label, self.class(k - 1, target)),
        }
    }

    /// A state's signature in round k, with a target for each entry.
    fn entries(&self, k: u32, state: StateId) -> impl Iterator<Item = (Entry, StateId)> {
        let graph = self.subject.graph;
        let moves =
            graph.steps(state).iter().map(move |&step| (self.entry(k, state, step), step.target));
        graph.accepting[state].then_some((Entry::Accepts, state)).into_iter().chain(moves)
    }

    fn silent_closure(&mut self, state: StateId) -> Result<Vec<StateId>> {
        let (mut closure, seen, mut next) = (vec![state], &mut self.seen, 0);
        while let Some(&state) = closure.get(next) {
            let targets = self.subject.silent_steps(state);
            closure.extend(targets.filter(|&target| !std::mem::replace(&mut seen[target], true)));
            next += 1;
        }
        closure.iter().for_each(|&state| seen[state] = false);
        self.budget.spend(closure.len())?;
        Ok(closure)
    }

    fn between(&mut self, s: StateId, t: StateId) -> Result<FormulaId> {
        if let Some(&formula) = self.found.get(&[s, t]) {
            return Ok(formula);
        }
        let k = self.round(s, t);
        let (ours, theirs) = (self.choose(k, s, t)?, self.choose(k, t, s)?);
        let formula = deeply(|| match (ours, theirs) {
            (Some(ours), theirs) if theirs.is_none_or(|theirs| ours.0 <= theirs.0) => {
                self.modality(k, [s, t], ours.1, ours.2)
            }
            (_, Some(theirs)) => {
                let opposite = self.modality(k, [t, s], theirs.1, theirs.2)?;
                Ok(self.nodes.intern(Node::Not(opposite)))
            }
            _ => unreachable!("the signatures of separated states differ"),
        })?;
        self.found.insert([s, t], formula);
        Ok(formula)
    }

    /// The entry of `s` that `t` lacks and has the fewest ways to imitate: their number, the entry,
    /// and its target.
    fn choose(
        &mut self,
        k: u32,
        s: StateId,
        t: StateId,
    ) -> Result<Option<(usize, Entry, StateId)>> {
        // Silent steps go left. From the right, `t` might reach the very class of `s`.
        if self.subject.silent_steps(t).next().is_some() && self.class(k, s) < self.class(k, t) {
            return Ok(None);
        }
        let (graph, closure) = (self.subject.graph, self.silent_closure(t)?);
        let (ours, theirs) = (self.bottom(k, s), self.bottom(k, t));
        self.budget.spend(graph.steps(ours).len() + graph.steps(theirs).len())?;
        let mut known: HashSet<Entry> = self.entries(k, theirs).map(|(entry, _)| entry).collect();
        known.extend(self.subject.silent.map(|tau| Entry::Move(tau, self.class(k, t))));
        let mut ways: HashMap<LabelId, usize> = HashMap::default();
        closure
            .iter()
            .flat_map(|&u| graph.steps(u))
            .for_each(|step| *ways.entry(step.label).or_default() += 1);
        let cost = |entry: Entry| match entry {
            Entry::Move(label, _) => {
                let stays = if Some(label) == self.subject.silent { closure.len() } else { 0 };
                ways.get(&label).copied().unwrap_or(0) + stays
            }
            _ => closure.iter().filter(|&&u| self.shows(u, entry)).count(),
        };
        let missing = self.entries(k, ours).filter(|(entry, _)| !known.contains(entry));
        Ok(missing.map(|(entry, target)| (cost(entry), entry, target)).min())
    }

    fn shows(&self, state: StateId, entry: Entry) -> bool {
        let graph = self.subject.graph;
        match entry {
            Entry::Accepts => graph.accepting[state],
            _ => graph.steps_by(state, self.subject.silent).iter().any(|step| step.target == state),
        }
    }

    /// Says that `s` has the entry. Each way of `t` to imitate it goes wrong before or after.
    fn modality(
        &mut self,
        k: u32,
        [s, t]: [StateId; 2],
        entry: Entry,
        target: StateId,
    ) -> Result<FormulaId> {
        let (graph, source) = (self.subject.graph, self.bottom(k, s));
        let mut closure = self.silent_closure(t)?;
        let Entry::Move(label, _) = entry else {
            closure.retain(|&u| self.shows(u, entry));
            let before = self.excluding(source, closure)?;
            return Ok(self.nodes.intern(Node::Shows(before, entry)));
        };
        let is_silent = Some(label) == self.subject.silent;
        let targets = |u: StateId| {
            graph
                .steps_by(u, Some(label))
                .iter()
                .map(|step| step.target)
                .chain(is_silent.then_some(u))
        };
        let is_inside = is_silent && self.class(k - 1, target) == self.class(k - 1, s);
        let level = if is_inside { k } else { k - 1 };
        let goal = self.class(level, target);
        let (wrong_before, others): (Vec<StateId>, Vec<StateId>) =
            closure.into_iter().partition(|&u| targets(u).any(|v| self.class(level, v) == goal));
        let before = self.excluding(source, wrong_before)?;
        let mut wrong_after = Vec::new();
        for u in others {
            if targets(u).next().is_some() && self.holds(before, u)? {
                wrong_after.extend(targets(u));
            }
        }
        let after = self.excluding(target, wrong_after)?;
        Ok(self.nodes.intern(Node::Step(before, label, after)))
    }

    /// A short conjunction that holds at `state` and at none of the others.
    fn excluding(&mut self, state: StateId, others: Vec<StateId>) -> Result<FormulaId> {
        if let [other] = others[..] {
            return self.between(state, other);
        }
        // The formula against the most similar state tends to exclude the others too.
        let mut others: Vec<(u32, StateId)> =
            others.into_iter().map(|u| (self.round(state, u), u)).collect();
        others.sort_unstable_by(|a, b| b.cmp(a));
        others.dedup();
        let mut conjuncts: Vec<FormulaId> = Vec::new();
        for &(_, other) in &others {
            if self.all_hold(&conjuncts, other)? {
                conjuncts.push(self.between(state, other)?);
            }
        }
        // A later conjunct may have made an earlier one needless.
        for index in
            (0..if conjuncts.len() <= 16 { conjuncts.len().saturating_sub(1) } else { 0 }).rev()
        {
            let conjunct = conjuncts.remove(index);
            for &(_, other) in &others {
                if self.all_hold(&conjuncts, other)? {
                    conjuncts.insert(index, conjunct);
                    break;
                }
            }
        }
        Ok(if let [only] = conjuncts[..] { only } else { self.nodes.intern(Node::And(conjuncts)) })
    }

    fn all_hold(&mut self, formulas: &[FormulaId], state: StateId) -> Result<bool> {
        for &formula in formulas {
            if !self.holds(formula, state)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn holds(&mut self, formula: FormulaId, state: StateId) -> Result<bool> {
        self.budget.spend(1)?;
        let (key, bit) = ((formula, state.0 / u16::BITS), 1 << (state.0 % u16::BITS));
        if let Some([_, holding]) = self.values.get(&key).filter(|[known, _]| known & bit != 0) {
            return Ok(holding & bit != 0);
        }
        let subject = self.subject;
        let value = deeply(|| -> Result<bool> {
            let is_here = match self.nodes[formula].clone() {
                Node::And(conjuncts) => return self.all_hold(&conjuncts, state),
                Node::Not(operand) => return Ok(!self.holds(operand, state)?),
                Node::Shows(before, entry) => {
                    self.shows(state, entry) && self.holds(before, state)?
                }
                Node::Step(before, label, after) => {
                    let targets =
                        subject.graph.steps_by(state, Some(label)).iter().map(|step| step.target);
                    let stays = (Some(label) == subject.silent).then_some(state);
                    self.holds_somewhere(after, targets.chain(stays))?
                        && self.holds(before, state)?
                }
            };
            Ok(is_here || self.holds_somewhere(formula, subject.silent_steps(state))?)
        })?;
        let [known, holding] = self.values.entry(key).or_default();
        *known |= bit;
        *holding |= if value { bit } else { 0 };
        Ok(value)
    }

    fn holds_somewhere(
        &mut self,
        formula: FormulaId,
        states: impl Iterator<Item = StateId>,
    ) -> Result<bool> {
        for state in states {
            if self.holds(formula, state)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The rows that `root` uses, in the operators of a logic.
    fn rows(&self, root: FormulaId, logic: Logic) -> Vec<Formula> {
        let formula = |id: FormulaId, row: &dyn Fn(FormulaId) -> FormulaId| {
            let text = |label: LabelId| Text(self.subject.graph.labels[label].clone());
            match (&self.nodes[id], logic) {
                (Node::And(conjuncts), _) => {
                    Formula::And(conjuncts.iter().copied().map(row).collect())
                }
                (&Node::Not(operand), _) => Formula::Not(row(operand)),
                (&Node::Shows(before, Entry::Diverges), _) => Formula::Diverges(row(before)),
                (&Node::Shows(before, _), Logic::Branching) => Formula::UntilAccepts(row(before)),
                (Node::Shows(..), Logic::Strong) => Formula::Accepts,
                (Node::Shows(..), Logic::Weak) => Formula::WeakAccepts,
                (&Node::Step(_, label, after), Logic::Strong) => {
                    Formula::Diamond(text(label), row(after))
                }
                (&Node::Step(_, label, after), Logic::Weak) => {
                    Formula::WeakDiamond(text(label), row(after))
                }
                (&Node::Step(before, label, after), Logic::Branching) => {
                    Formula::Until { before: row(before), action: text(label), after: row(after) }
                }
            }
        };
        let mut is_used = vec![false; root.index() + 1];
        is_used[root] = true;
        for id in ids::<FormulaId>(is_used.len()).rev() {
            if is_used[id] {
                formula(id, &|operand| operand)
                    .operands()
                    .into_iter()
                    .for_each(|f| is_used[f] = true);
            }
        }
        let (mut rows, mut row_of) = (Vec::new(), Vec::new());
        for id in ids::<FormulaId>(is_used.len()) {
            row_of.push(FormulaId::new(rows.len()));
            rows.extend(is_used[id].then(|| formula(id, &|operand| row_of[operand])));
        }
        rows
    }
}
