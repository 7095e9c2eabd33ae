//! The moves and answers of the games: normal ones in HOP, and complementary ones in HOπP.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::complementary::{Frame, Semantics, Site};
use super::ledger::Ledger;
use super::store::{Bounded, Edit, Head, Name, Process, Store};
use crate::cert::passivation::{Bound, Label, TestId, Tests};
use crate::cert::statement::passivation::Bisimilarity;
use crate::check::passivation::game::silent_receiver;
use crate::check::passivation::process::{MAX_DEPTH, too_large};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::ids::{HashMap, Interner, id_type, ids};
use crate::syntax::passivation::{
    Calculus, HOLE, Node, NodeId, Operator, Role, is_variable, parse,
};
use crate::syntax::source::Source;

id_type!(NamesId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    pub label: Label,
    /// For an output of HOπP: the free names of its message, which are part of the label.
    pub extrudable: Option<NamesId>,
    /// For an output of HOP.
    pub message: Option<Process>,
    pub target: Process,
}

impl Move {
    pub fn new(label: Label, target: Process) -> Self {
        Self { label, extrudable: None, message: None, target }
    }

    /// The pairs that an answer leaves to compare: the messages, if any, and the targets.
    pub fn against(self, answer: Self) -> impl Iterator<Item = [Process; 2]> {
        let messages = self.message.into_iter().zip(answer.message);
        messages.chain([(self.target, answer.target)]).map(Into::into)
    }
}

/// Things that silent steps lead to, each with the longest run of them that it needs.
pub struct Reach<T> {
    pub found: Vec<(T, u32)>,
    /// Why there may be more.
    pub cut: Option<Bound>,
}

impl Reach<Move> {
    /// The answers that have the label of a challenge.
    pub fn to(&self, challenge: Move) -> &[(Move, u32)] {
        let key = |step: &Move| (step.label, step.extrudable);
        let start = self.found.partition_point(|(answer, _)| key(answer) < key(&challenge));
        let end = self.found.partition_point(|(answer, _)| key(answer) <= key(&challenge));
        &self.found[start..end]
    }
}

/// The silent closures and weak answers that have been worked out.
#[derive(Default)]
pub struct Saturation {
    pub closures: HashMap<Process, Rc<Reach<Process>>>,
    pub answers: HashMap<Process, Rc<Reach<Move>>>,
}

pub struct Arena<'a> {
    pub calculus: Calculus,
    pub weak: bool,
    role: Role,
    pub limits: &'a Limits,
    pub semantics: Semantics,
    pub ledger: Ledger,
    pub tests: Tests,
    pub inputs: Vec<Process>,
    outputs: Vec<(Process, Vec<Frame>)>,
    pub names: Interner<NamesId, Rc<[Name]>>,
    moves: HashMap<Process, Bounded<Rc<[Move]>>>,
    pub(super) saturation: Saturation,
}

impl<'a> Arena<'a> {
    pub fn new(bisimilarity: Bisimilarity, ledger: Ledger, limits: &'a Limits) -> Result<Self> {
        let Bisimilarity { calculus, weak, tests } = bisimilarity;
        let mut arena = Self {
            calculus,
            weak,
            role: bisimilarity.role(),
            limits,
            semantics: Semantics::new(Store::new(limits)),
            ledger,
            tests: tests.cloned().unwrap_or_default(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            names: Interner::default(),
            moves: HashMap::default(),
            saturation: Default::default(),
        };
        let Some(tests) = tests else { return Ok(arena) };
        for input in &tests.inputs {
            let input = arena.read(&Source::new("--input", input))?;
            arena.inputs.push(input);
        }
        for test in &tests.outputs {
            let source = Source::new("--receiver", &test.receiver);
            let receiver = arena.read(&source)?;
            let offers = arena.semantics.offers(receiver).map_err(|bound| stop(bound, limits))?;
            if arena.weak && !offers.silent.is_empty() {
                return Err(silent_receiver(&source));
            }
            let context = arena.parse(&Source::new("--context", &test.context), Role::Context)?;
            let frames = arena.frames(context).map_err(|bound| stop(bound, limits))?;
            arena.outputs.push((receiver, frames));
        }
        Ok(arena)
    }

    pub fn store(&mut self) -> &mut Store {
        &mut self.semantics.store
    }

    pub fn parse(&mut self, source: &Source, role: Role) -> Result<NodeId> {
        parse(source, self.calculus, role, &mut self.ledger.terms, self.limits)
    }

    pub fn read(&mut self, source: &Source) -> Result<Process> {
        let term = self.parse(source, Role::Process)?;
        self.process(term).map_err(|bound| stop(bound, self.limits).within(&source.name))
    }

    /// A subject of `equiv`.
    pub fn subject(&mut self, source: &Source) -> Result<Process> {
        let term = self.parse(source, self.role)?;
        self.process(term).map_err(|bound| stop(bound, self.limits).within(&source.name))
    }

    pub fn par(&mut self, parts: &[Process]) -> Bounded<Process> {
        self.store().make(Head::Par, parts)
    }

    pub fn size(&self, process: Process) -> u32 {
        self.semantics.store.facts(process).size
    }

    /// A guess at how unlike two processes are.
    pub fn distance(&self, [left, right]: [Process; 2]) -> u32 {
        let [one, other] = [left, right].map(|process| self.semantics.store.facts(process));
        let triggers = (one.triggers ^ other.triggers).count_ones();
        u32::from(left != right) + one.size.abs_diff(other.size) + 16 * triggers
    }

    /// The variables that are free in any of these, sorted.
    pub fn variables(&mut self, terms: &[Process]) -> Vec<Name> {
        let mut variables = BTreeSet::new();
        for &term in terms {
            let (names, symbols) = (self.store().names(term), &self.ledger.terms.symbols);
            let is_open = |name: &&Name| matches!(name, Name::Free(x) if is_variable(&symbols[*x]));
            variables.extend(names.iter().filter(is_open));
        }
        variables.into_iter().collect()
    }

    /// A term with a trigger of its own for each of these variables.
    pub fn with_triggers(&mut self, term: Process, variables: &[Name]) -> Bounded<Process> {
        let store = self.store();
        (0..).zip(variables).try_fold(term, |term, (index, &variable)| {
            let trigger = store.trigger(2 * index)?;
            store.edit(term, Edit::Substitute(variable, trigger))
        })
    }

    /// The closed processes on which the game between two subjects is played.
    pub fn start(&mut self, [left, right]: [Process; 2]) -> Bounded<[Process; 2]> {
        let variables = self.variables(&[left, right]);
        Ok([self.with_triggers(left, &variables)?, self.with_triggers(right, &variables)?])
    }

    pub fn process(&mut self, term: NodeId) -> Bounded<Process> {
        self.ledger.read(&mut self.semantics.store, term)
    }

    pub fn write(&mut self, process: Process) -> NodeId {
        self.ledger.write(&mut self.semantics.store, process)
    }

    pub fn print(&mut self, process: Process) -> String {
        self.ledger.print(&mut self.semantics.store, process)
    }

    fn frames(&mut self, mut context: NodeId) -> Bounded<Vec<Frame>> {
        let (hole, mut frames) = (Name::Free(self.ledger.terms.symbol(HOLE)), Vec::new());
        loop {
            let Node(operator, mut operands) = self.ledger.terms.nodes[context].clone();
            frames.push(match operator {
                Operator::Locality(b) => Frame::Locality(Name::Free(b)),
                Operator::New(x) => Frame::New(Name::Free(x)),
                Operator::Par => {
                    let second = self.process(operands[1])?;
                    operands.rotate_left(usize::from(self.store().mentions(second, hole)));
                    Frame::Beside(self.process(operands[1])?)
                }
                _ => break,
            });
            context = operands[0];
        }
        frames.reverse();
        Ok(frames)
    }

    /// Whether two processes may be related at all: in HOπP they need the same free names.
    pub fn agree(&mut self, [left, right]: [Process; 2]) -> bool {
        self.interface(left) == self.interface(right)
    }

    pub fn interface(&mut self, process: Process) -> Option<NamesId> {
        (self.calculus == Calculus::Hopi).then(|| self.free_names(process))
    }

    fn free_names(&mut self, process: Process) -> NamesId {
        let names = self.store().names(process);
        self.names
            .intern(names.iter().copied().filter(|name| matches!(name, Name::Free(_))).collect())
    }

    /// The actions that a process offers at once.
    pub fn barbs(&mut self, process: Process) -> Bounded<Vec<Head>> {
        Ok(self.semantics.offers(process)?.sites.iter().map(|site| site.head).collect())
    }

    /// Whether a process of HOπP has moves that only tests can give.
    pub fn needs_tests(&mut self, process: Process) -> Bounded<bool> {
        let is_higher_order = |barb: &Head| matches!(barb, Head::Input(..) | Head::Output(_));
        Ok(self.calculus == Calculus::Hopi && self.barbs(process)?.iter().any(is_higher_order))
    }

    /// The moves of a process, sorted.
    pub fn moves(&mut self, process: Process) -> Bounded<Rc<[Move]>> {
        if let Some(known) = self.moves.get(&process) {
            return known.clone();
        }
        let moves = self.derive(process);
        self.moves.insert(process, moves.clone());
        moves
    }

    fn derive(&mut self, process: Process) -> Bounded<Rc<[Move]>> {
        let offers = self.semantics.offers(process)?;
        let mut moves: Vec<Move> =
            offers.silent.iter().map(|&p| Move::new(Label::Tau, p)).collect();
        for site in &offers.sites {
            let label = match site.head {
                Head::Prefix(Name::Free(m)) => Label::Prefix(m),
                Head::Prefix(Name::Trigger(number)) => Label::Trigger(number),
                Head::Coprefix(Name::Free(m)) => Label::Coprefix(m),
                _ if self.calculus == Calculus::Hopi => {
                    self.test(site, &mut moves)?;
                    continue;
                }
                Head::Input(Name::Free(a), ()) => Label::Input(a, None),
                Head::Output(Name::Free(a)) => Label::Output(a, None),
                _ => continue,
            };
            let mut target = self.semantics.residue(site)?;
            if let Label::Input(..) = label {
                let store = self.store();
                let (shifted, trigger) = (store.edit(target, Edit::Shift)?, store.trigger(0)?);
                target = store.edit(shifted, Edit::Substitute(Name::Hole, trigger))?;
            }
            moves.push(Move { message: site.message, ..Move::new(label, target) });
        }
        moves.sort_unstable();
        moves.dedup();
        Ok(moves.into())
    }

    /// The moves of a higher-order site of HOπP, one for each test that fits it.
    fn test(&mut self, site: &Site, moves: &mut Vec<Move>) -> Bounded<()> {
        let Some(Name::Free(a)) = site.head.name() else { return Ok(()) };
        let Some(message) = site.message else {
            for (test, &input) in ids::<TestId>(self.inputs.len()).zip(&self.inputs) {
                let target = self.semantics.receive(site, input)?;
                moves.push(Move::new(Label::Input(a, Some(test)), target));
            }
            return Ok(());
        };
        let extrudable = Some(self.free_names(message));
        for (test, (receiver, context)) in ids(self.outputs.len()).zip(&self.outputs) {
            for target in self.semantics.send(site, *receiver, context)? {
                moves.push(Move { extrudable, ..Move::new(Label::Output(a, Some(test)), target) });
            }
        }
        Ok(())
    }
}

/// Which bound was reached, and the flag that raises it.
pub fn stop(bound: Bound, limits: &Limits) -> Error {
    let raise = |limit: u64, unit: &str, flag: &str| {
        Error::limit(format!("more than {limit} {unit}; raise --{flag} to go on"))
    };
    match bound {
        Bound::Depth => raise(limits.depth, "rounds of a game", "max-depth"),
        Bound::Positions => raise(limits.positions, "positions of a game", "max-positions"),
        Bound::Steps => raise(limits.steps, "steps", "max-steps"),
        Bound::TermSize => too_large(limits.term_size),
        Bound::Silence => Error::limit(
            "silent steps lead to endlessly many processes, so the weak answers cannot be listed \
             within any --max-positions",
        ),
        Bound::Shape => Error::limit(format!(
            "a process is nested more than {MAX_DEPTH} deep, or holds more than 64 triggers"
        )),
    }
}
