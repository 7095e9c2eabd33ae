//! The moves of the bisimulation games: normal ones in HOP, and complementary ones in HOπP.

use std::rc::Rc;

use super::contextual::{Action, Derivation, Frame, RECEIVED, Step};
use super::process::{Image, Name, ProcessId};
use super::table::Table;
use crate::cert::passivation::{Label, TestId, Tests};
use crate::error::{Error, Result};
use crate::syntax::ids::{HashMap, HashSet, Interner, id_type, ids};
use crate::syntax::passivation::Calculus;
use crate::syntax::source::Source;

id_type!(NamesId);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    pub label: Label,
    /// For an output of HOπP: the names that its message could extrude, which are part of the label.
    pub extrudable: Option<NamesId>,
    /// For an output of HOP.
    pub message: Option<ProcessId>,
    pub target: ProcessId,
}

impl Move {
    fn plain(label: Label, target: ProcessId) -> Self {
        Self { label, extrudable: None, message: None, target }
    }

    /// Those of some sorted moves that have this one's label.
    pub fn among(self, moves: &[Self]) -> &[Self] {
        let key = |other: &Self| (other.label, other.extrudable);
        let rest = &moves[moves.partition_point(|other| key(other) < key(&self))..];
        &rest[..rest.partition_point(|other| key(other) == key(&self))]
    }

    /// The pairs that must be related if `answer` is to match this move.
    pub fn successors(self, answer: Self) -> impl Iterator<Item = [ProcessId; 2]> {
        let messages = self.message.zip(answer.message).map(<[ProcessId; 2]>::from);
        messages.into_iter().chain([[self.target, answer.target]])
    }
}

/// No bound on the silent steps of a weak move.
pub const ANY_DELAY: u32 = u32::MAX;

pub struct Game<'a> {
    pub table: Table<'a>,
    pub weak: bool,
    pub inputs: Vec<ProcessId>,
    /// For each output test, the steps of its receiver, and its context.
    outputs: Vec<(Vec<Step>, Vec<Frame>)>,
    names: Interner<NamesId, Vec<Name>>,
    moves: HashMap<ProcessId, Rc<[Move]>>,
    answers: HashMap<(ProcessId, u32), Rc<[Move]>>,
}

impl<'a> Game<'a> {
    pub fn new(mut table: Table<'a>, weak: bool, tests: &Tests) -> Result<Self> {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for input in &tests.inputs {
            inputs.push(table.read_process(&Source::new("an input test", input))?);
        }
        for test in &tests.outputs {
            let source = Source::new("a receiver", &test.receiver);
            let receiver = table.read_process(&source)?;
            let steps = Derivation::new(&mut table.processes).steps(receiver)?;
            // A weak answer could then let the receiver move first, which `answers` does not list.
            if weak && steps.iter().any(|step| step.action == Action::Tau) {
                return Err(silent_receiver(&source));
            }
            outputs.push((steps, table.read_context(&Source::new("a context", &test.context))?));
        }
        let (names, moves, answers) = Default::default();
        Ok(Self { table, weak, inputs, outputs, names, moves, answers })
    }

    pub fn spend(&mut self, amount: usize) -> Result<()> {
        self.table.processes.budget.spend(amount)
    }

    /// What related processes must have in common before any move: in HOπP, their free names.
    pub fn interface(&mut self, process: ProcessId) -> Option<NamesId> {
        let names = self.table.processes.free(process);
        (self.table.calculus == Calculus::Hopi).then(|| self.names.intern(names.to_vec()))
    }

    /// Whether a process of HOπP has moves that only tests can give.
    pub fn needs_tests(&mut self, process: ProcessId) -> Result<bool> {
        if self.table.calculus == Calculus::Hop {
            return Ok(false);
        }
        let steps = Derivation::new(&mut self.table.processes).steps(process)?;
        Ok(steps.iter().any(|step| matches!(step.action, Action::Input(_) | Action::Output(..))))
    }

    /// The moves of a process, sorted.
    pub fn moves(&mut self, process: ProcessId) -> Result<Rc<[Move]>> {
        if let Some(known) = self.moves.get(&process) {
            return Ok(known.clone());
        }
        let mut derivation = Derivation::new(&mut self.table.processes);
        let mut moves = Vec::new();
        for step in derivation.steps(process)? {
            let label = match step.action {
                Action::Tau => Label::Tau,
                Action::Prefix(Name::Free(m)) => Label::Prefix(m),
                Action::Prefix(Name::Trigger(number)) => Label::Trigger(number),
                Action::Coprefix(Name::Free(m)) => Label::Coprefix(m),
                _ => {
                    match self.table.calculus {
                        Calculus::Hop => moves.extend(self.normal(&step)?),
                        Calculus::Hopi => self.complementary(&step, &mut moves)?,
                    }
                    continue;
                }
            };
            moves.push(Move::plain(label, step.continuation));
        }
        Ok(self.moves.entry(process).or_insert(sorted(moves)).clone())
    }

    fn normal(&mut self, step: &Step) -> Result<Option<Move>> {
        let processes = &mut self.table.processes;
        Ok(match step.action {
            // P -a-> F  gives  F ∘ m.n.0.  Once all other trigger names have moved up, the first
            // two are fresh for every process.
            Action::Input(Name::Free(a)) => {
                let shifted = processes.renumber(step.continuation, |number| number + 2)?;
                let trigger = processes.trigger(0)?;
                let target = processes.replace(shifted, RECEIVED, Image::Process(trigger))?;
                Some(Move::plain(Label::Input(a, None), target))
            }
            // P -'a-> <R>S  gives R and S, to be compared apart.
            Action::Output(Name::Free(a), message) => Some(Move {
                message: Some(message),
                ..Move::plain(Label::Output(a, None), step.continuation)
            }),
            _ => None,
        })
    }

    fn complementary(&mut self, step: &Step, moves: &mut Vec<Move>) -> Result<()> {
        let processes = &mut self.table.processes;
        match step.action {
            // P -(a, R)-> F ∘ R  if  P -a-> F
            Action::Input(Name::Free(a)) => {
                processes.budget.spend(self.inputs.len())?;
                for (test, &input) in ids::<TestId>(self.inputs.len()).zip(&self.inputs) {
                    let target =
                        processes.replace(step.continuation, RECEIVED, Image::Process(input))?;
                    moves.push(Move::plain(Label::Input(a, Some(test)), target));
                }
            }
            // P -('a, Q, E, b̃)-> F • E{C}  if  P -'a-> C = new x̃. <R>S,  Q -a-> F,  b̃ = fn(R) \ x̃
            Action::Output(Name::Free(a), message) => {
                let mut free = processes.free(message).to_vec();
                free.retain(|name| !step.extruded.contains(name));
                let extrudable = Some(self.names.intern(free));
                processes.budget.spend(self.outputs.len())?;
                for (test, (inputs, context)) in ids(self.outputs.len()).zip(&self.outputs) {
                    for input in inputs.iter().filter(|i| i.action == Action::Input(Name::Free(a)))
                    {
                        let mut derivation = Derivation::after(processes, step);
                        let filled = derivation.fill(context, step.clone())?;
                        moves.extend(derivation.communicate(input, &filled)?.map(|target| Move {
                            extrudable,
                            ..Move::plain(Label::Output(a, Some(test)), target)
                        }));
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The moves with which a process may answer, sorted. In the weak game they are  ⇒  for tau and
    /// ⇒ -λ-> ⇒  otherwise, where each ⇒ is at most `delay` silent steps.
    pub fn answers(&mut self, process: ProcessId, delay: u32) -> Result<Rc<[Move]>> {
        if !self.weak {
            return self.moves(process);
        }
        if let Some(known) = self.answers.get(&(process, delay)) {
            return Ok(known.clone());
        }
        let (mut answers, mut visible) = (Vec::new(), Vec::new());
        for before in self.silently(process, delay)? {
            answers.push(Move::plain(Label::Tau, before));
            visible.extend(self.moves(before)?.iter().filter(|step| step.label != Label::Tau));
        }
        for &step in sorted(visible).iter() {
            let after = self.silently(step.target, delay)?;
            answers.extend(after.into_iter().map(|target| Move { target, ..step }));
        }
        Ok(self.answers.entry((process, delay)).or_insert(sorted(answers)).clone())
    }

    fn silently(&mut self, process: ProcessId, delay: u32) -> Result<Vec<ProcessId>> {
        let (mut reached, mut seen) = (vec![(process, 0)], HashSet::from_iter([process]));
        let mut next = 0;
        while let Some(&(from, distance)) = reached.get(next).filter(|found| found.1 < delay) {
            next += 1;
            let moves = self.moves(from)?;
            self.spend(1 + moves.len())?;
            for step in moves.iter().filter(|step| step.label == Label::Tau) {
                reached.extend(seen.insert(step.target).then_some((step.target, distance + 1)));
            }
        }
        Ok(reached.into_iter().map(|(process, _)| process).collect())
    }
}

fn sorted(mut moves: Vec<Move>) -> Rc<[Move]> {
    moves.sort_unstable();
    moves.dedup();
    moves.into()
}

pub fn silent_receiver(source: &Source) -> Error {
    source.error(0, "in a weak game, a receiver must have no silent step before it receives")
}
