//! Distinguishing formulas, read off the depths of a refinement.
//!
//! Two states that round k separates differ in an entry of their signatures. That entry gives the
//! modality, and earlier rounds give its operands; without silent steps, the depth is least.

use std::borrow::Cow;

use rayon::prelude::*;

use super::refine::Refined;
use super::subject::Subject;
use super::weak::Closer;
use crate::cert::Text;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::check::bisimulation::formula::holds;
use crate::check::bisimulation::minimal::Classes;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::prove::deeply;
use crate::syntax::graph::{StateId, Step, Union, with_label};
use crate::syntax::ids::{HashMap, HashSet, Id, Interner, ids};
use crate::syntax::label::LabelId;

/// Which operators to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    Strong,
    Branching,
    /// Signatures are then made of weak steps, of which none is inert.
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
    subject: &'a Subject<'a>,
    /// The label of steps that can be inert.
    silent: Option<LabelId>,
    /// For the weak logic.
    weak: Option<Closer<'a>>,
    refined: &'a Refined,
    classes: Classes,
    /// A segment tree: the depths in its second half, and before them the least of each two.
    least_depths: Vec<u32>,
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
    subject: &Subject,
    refined: &Refined,
    logic: Logic,
    [left, right]: [StateId; 2],
    limits: &Limits,
) -> Result<Vec<Formula>> {
    let mut least_depths = refined.depths.repeat(2);
    for node in (1..refined.depths.len()).rev() {
        least_depths[node] = least_depths[2 * node].min(least_depths[2 * node + 1]);
    }
    let mut distinguisher = Distinguisher {
        subject,
        silent: subject.silent.filter(|_| logic != Logic::Weak),
        weak: (logic == Logic::Weak).then(|| Closer::new(subject.graph)),
        refined,
        classes: Classes::new(&refined.depths),
        least_depths,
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

impl<'a> Distinguisher<'a> {
    fn class(&self, k: u32, state: StateId) -> StateId {
        self.classes.class(k, self.refined.blocks[state])
    }

    /// The round that separates two states: the least depth between their blocks.
    fn round(&self, s: StateId, t: StateId) -> u32 {
        let [s, t] = [s, t].map(|u| self.refined.depths.len() + self.refined.blocks[u].index());
        let (mut from, mut to, mut least) = (s.min(t), s.max(t), u32::MAX);
        while from < to {
            least = least.min(self.least_depths[from]).min(self.least_depths[to - 1]);
            (from, to) = (from.div_ceil(2), to / 2);
        }
        least
    }

    /// The targets of the steps that can be inert.
    fn silent_steps(&self, state: StateId) -> impl Iterator<Item = StateId> + use<'a> {
        let steps = self.silent.map_or(&[][..], |tau| with_label(self.subject.steps(state), tau));
        steps.iter().rev().map(|step| step.target)
    }

    /// Whether a state accepts, and its steps, as signatures see them.
    fn steps(&mut self, state: StateId) -> Result<(bool, Cow<'a, [Step]>)> {
        let Some(closer) = &mut self.weak else {
            return Ok((self.subject.accepts(state), self.subject.steps(state).into()));
        };
        let (accepts, steps) = closer.weak_steps(state, &mut self.budget)?;
        Ok((accepts, steps.into()))
    }

    /// A state of the same k-class that silent steps reach, and that has none inside the class.
    fn bottom(&mut self, k: u32, mut state: StateId) -> Result<StateId> {
        let class = self.class(k, state);
        while let Some(next) = self.silent_steps(state).find(|&t| self.class(k, t) == class) {
            self.budget.spend(self.silent_steps(state).size_hint().0)?;
            state = next;
        }
        Ok(state)
    }

    /// The signature in round k of a state's class, with a target for each entry.
    fn entries(&mut self, k: u32, state: StateId) -> Result<Vec<(Entry, StateId)>> {
        let state = self.bottom(k, state)?;
        let (accepts, steps) = self.steps(state)?;
        self.budget.spend(steps.len())?;
        let entry = |&Step { label, target }: &Step| {
            let is_inside =
                Some(label) == self.silent && self.class(k - 1, target) == self.class(k - 1, state);
            (Entry::Move(label, self.class(if is_inside { k } else { k - 1 }, target)), target)
        };
        let mut entries: Vec<(Entry, StateId)> = steps.iter().map(entry).collect();
        entries.extend(accepts.then_some((Entry::Accepts, state)));
        entries.extend(self.subject.diverges(state).then_some((Entry::Diverges, state)));
        Ok(entries)
    }

    /// What silent steps reach, with the steps from there.
    fn silent_closure(&mut self, state: StateId) -> Result<Vec<(StateId, Cow<'a, [Step]>)>> {
        const READ_PER_STEP: usize = 16;
        let (mut closure, mut next) = (vec![state], 0);
        while let Some(&state) = closure.get(next) {
            let targets = self.silent_steps(state);
            closure.extend(targets.filter(|&t| !std::mem::replace(&mut self.seen[t], true)));
            next += 1;
        }
        closure.iter().for_each(|&state| self.seen[state] = false);
        let read = |state: StateId| {
            let (_, steps) = self.steps(state)?;
            self.budget.spend(1 + steps.len() / READ_PER_STEP)?;
            Ok((state, steps))
        };
        closure.into_iter().map(read).collect()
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
        if self.silent_steps(t).next().is_some() && self.class(k, s) < self.class(k, t) {
            return Ok(None);
        }
        let (closure, ours) = (self.silent_closure(t)?, self.entries(k, s)?);
        let mut known: HashSet<Entry> = self.entries(k, t)?.iter().map(|entry| entry.0).collect();
        known.extend(self.silent.map(|tau| Entry::Move(tau, self.class(k, t))));
        let mut ways: HashMap<LabelId, usize> = HashMap::default();
        for step in closure.iter().flat_map(|(_, steps)| steps.iter()) {
            *ways.entry(step.label).or_default() += 1;
        }
        let cost = |entry: Entry| match entry {
            Entry::Move(label, _) => {
                let stays = if Some(label) == self.silent { closure.len() } else { 0 };
                ways.get(&label).copied().unwrap_or(0) + stays
            }
            _ => closure.iter().filter(|(u, _)| self.shows(*u, entry)).count(),
        };
        let missing = ours.into_iter().filter(|(entry, _)| !known.contains(entry));
        Ok(missing.map(|(entry, target)| (cost(entry), entry, target)).min())
    }

    fn shows(&self, state: StateId, entry: Entry) -> bool {
        match entry {
            Entry::Accepts => self.subject.accepts(state),
            _ => self.subject.diverges(state),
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
        let (source, closure) = (self.bottom(k, s)?, self.silent_closure(t)?);
        let Entry::Move(label, _) = entry else {
            let showing = closure.iter().map(|way| way.0).filter(|&u| self.shows(u, entry));
            let before = self.excluding(source, showing.collect())?;
            return Ok(self.nodes.intern(Node::Shows(before, entry)));
        };
        let is_silent = Some(label) == self.silent;
        let is_inside = is_silent && self.class(k - 1, target) == self.class(k - 1, s);
        let level = if is_inside { k } else { k - 1 };
        let goal = self.class(level, target);
        let (mut wrong_before, mut others) = (Vec::new(), Vec::new());
        for (u, steps) in closure {
            let targets = with_label(&steps, label).iter().map(|step| step.target);
            let targets: Vec<StateId> = targets.chain(is_silent.then_some(u)).collect();
            if targets.iter().any(|&v| self.class(level, v) == goal) {
                wrong_before.push(u);
            } else if !targets.is_empty() {
                others.push((u, targets));
            }
        }
        let before = self.excluding(source, wrong_before)?;
        let mut wrong_after = Vec::new();
        for (u, targets) in others {
            if self.holds(before, u)? {
                wrong_after.extend(targets);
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
        // So does that against one from which silent steps lead to the others.
        let height = |u: StateId| self.silent.map(|_| self.subject.height(u));
        let mut others: Vec<((u32, Option<u32>), StateId)> =
            others.into_iter().map(|u| ((self.round(state, u), height(u)), u)).collect();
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
                Node::Step(before, label, mut after) => {
                    if let Some(tau) =
                        subject.silent.filter(|&tau| self.weak.is_some() && label != tau)
                    {
                        after = self.nodes.intern(Node::Step(before, tau, after));
                    }
                    let targets =
                        with_label(subject.steps(state), label).iter().map(|step| step.target);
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
