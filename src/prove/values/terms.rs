//! The prover's semantics of terms with signals and guards: three memoised, recursive functions.

use std::cell::OnceCell;
use std::hash::Hash;
use std::rc::Rc;

use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::print::values as print;
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, HashSet};
use crate::syntax::label::LabelId;
use crate::syntax::source::Source;
use crate::syntax::values::{Node, Specification, TermId, ValueId, parse};

/// A value or a condition, which may be absent.
pub type Tag = Option<ValueId>;
pub type Move = (LabelId, TermId);

/// What remembering one answer costs, so that `--max-steps` also bounds memory.
const ANSWER_STEPS: usize = 3;
/// A shorter list is quicker to scan than to index.
const INDEXED_LENGTH: usize = 16;

fn join(left: Tag, right: Tag) -> Option<Tag> {
    (left.is_none() || right.is_none() || left == right).then(|| left.or(right))
}

/// Acceptances or moves with their conditions, in the order of their derivation.
struct Guarded<T> {
    all: Box<[(Tag, T)]>,
    places: OnceCell<Box<HashMap<Tag, Vec<usize>>>>,
}

impl<T: Copy + Eq + Hash> Guarded<T> {
    /// What a term of this value keeps of a list.
    fn settle(mut all: Vec<(Tag, T)>, value: Tag) -> Rc<Self> {
        all.retain(|&(condition, _)| join(condition, value).is_some());
        all.iter_mut().filter(|_| value.is_some()).for_each(|entry| entry.0 = None);
        if all.len() > 1 {
            let mut seen = HashSet::default();
            all.retain(|&entry| seen.insert(entry));
        }
        Rc::new(Self { all: all.into(), places: OnceCell::new() })
    }

    fn places(&self, condition: Tag) -> Vec<usize> {
        if self.all.len() < INDEXED_LENGTH {
            return (0..self.all.len()).filter(|&place| self.all[place].0 == condition).collect();
        }
        self.index().get(&condition).cloned().unwrap_or_default()
    }

    fn index(&self) -> &HashMap<Tag, Vec<usize>> {
        self.places.get_or_init(|| {
            let mut places: HashMap<Tag, Vec<usize>> = HashMap::default();
            for (place, &(condition, _)) in self.all.iter().enumerate() {
                places.entry(condition).or_default().push(place);
            }
            places.into()
        })
    }

    fn has(&self, condition: Tag) -> bool {
        if self.all.len() < INDEXED_LENGTH {
            return self.all.iter().any(|entry| entry.0 == condition);
        }
        self.index().contains_key(&condition)
    }

    /// The places of those whose condition joins with a value.
    fn joining(&self, value: Tag) -> Vec<usize> {
        if value.is_none() {
            return (0..self.all.len()).collect();
        }
        let mut places = [self.places(None), self.places(value)].concat();
        places.sort_unstable();
        places
    }

    fn select(&self, value: Tag) -> Vec<(Tag, T)> {
        self.joining(value).into_iter().map(|place| self.all[place]).collect()
    }
}

#[derive(Clone, Default)]
enum Memo<T> {
    #[default]
    Unasked,
    Open,
    Known(T),
}

#[derive(Clone, Default)]
struct Answers {
    /// Absent if the term is inconsistent.
    value: Memo<Option<Tag>>,
    acceptances: Memo<Rc<Guarded<()>>>,
    moves: Memo<Rc<Guarded<Move>>>,
}

/// After an error, a machine must not be asked again.
pub struct Machine<'a> {
    source: &'a Source,
    pub specification: Specification,
    answers: Vec<Answers>,
    pub budget: Budget,
}

impl<'a> Machine<'a> {
    /// Refuses an inconsistent term.
    pub fn new(source: &'a Source, limits: &Limits) -> Result<Self> {
        let (specification, budget) = (parse(source, limits)?, limits.step_budget());
        let mut machine = Self { source, specification, answers: Vec::new(), budget };
        match machine.value(machine.specification.init)? {
            Some(_) => Ok(machine),
            None => Err(machine.inconsistency()?),
        }
    }

    pub fn error(&self, term: TermId, cause: impl std::fmt::Display) -> Error {
        self.source.error(self.specification.offset(term), cause)
    }

    /// Points at the operator where two values meet.
    fn inconsistency(&mut self) -> Result<Error> {
        let mut term = self.specification.init;
        loop {
            let (own, operands) = match self.specification.nodes[term] {
                Node::Signal(d, x) | Node::Guard(d, x) => (Some(d), vec![x]),
                Node::Star(x) => (None, vec![x]),
                Node::Name(name) => (None, vec![self.specification.bodies[name]]),
                Node::Sum(x, y)
                | Node::Product(x, y)
                | Node::Sequence(x, y)
                | Node::BinaryStar(x, y) => (None, vec![x, y]),
                Node::Zero | Node::One | Node::Prefix(..) => unreachable!("these are consistent"),
            };
            let (mut values, before) = (Vec::from_iter(own), term);
            for operand in operands {
                let Some(value) = self.value(operand)? else {
                    term = operand;
                    break;
                };
                values.extend(value);
            }
            if term == before {
                let [d, e] =
                    [0, 1].map(|side| print::atom(&self.specification.values[values[side]]));
                let cause = format!("inconsistent: the values `{d}` and `{e}` meet in one state");
                return Ok(self.error(term, cause));
            }
        }
    }

    fn memoised<T: Clone>(
        &mut self,
        term: TermId,
        slot: fn(&mut Answers) -> &mut Memo<T>,
        derive: fn(&mut Self, TermId) -> Result<T>,
    ) -> Result<T> {
        self.answers.resize(self.specification.nodes.len(), Answers::default());
        match slot(&mut self.answers[term]) {
            Memo::Known(answer) => return Ok(answer.clone()),
            Memo::Open => {
                let term_text = print::outline(&self.specification, term);
                return Err(self.error(
                    term,
                    format!(
                        "ill-defined: the moves of `{term_text}` and a value under `;` depend on \
                         each other"
                    ),
                ));
            }
            unasked => *unasked = Memo::Open,
        }
        self.budget.spend(ANSWER_STEPS)?;
        let answer = deeply(|| derive(self, term))?;
        *slot(&mut self.answers[term]) = Memo::Known(answer.clone());
        Ok(answer)
    }

    /// Absent if the term is inconsistent.
    pub fn value(&mut self, term: TermId) -> Result<Option<Tag>> {
        self.memoised(term, |answers| &mut answers.value, Self::derive_value)
    }

    fn acceptances(&mut self, term: TermId) -> Result<Rc<Guarded<()>>> {
        self.memoised(term, |answers| &mut answers.acceptances, Self::derive_acceptances)
    }

    fn moves(&mut self, term: TermId) -> Result<Rc<Guarded<Move>>> {
        self.memoised(term, |answers| &mut answers.moves, Self::derive_moves)
    }

    /// Whether a term accepts where `value` is signalled.
    pub fn accepts(&mut self, term: TermId, value: Tag) -> Result<bool> {
        let acceptances = self.acceptances(term)?;
        Ok(acceptances.has(None) || acceptances.has(value))
    }

    /// The moves of a term where `value` is signalled.
    pub fn enabled(&mut self, term: TermId, value: Tag) -> Result<Vec<Move>> {
        let moves = self.moves(term)?;
        let places = if value.is_some() { moves.joining(value) } else { moves.places(None) };
        self.budget.spend(places.len())?;
        Ok(places.into_iter().map(|place| moves.all[place].1).collect())
    }

    /// Whether a term accepts, and has no move under any condition.
    pub fn is_skip(&mut self, term: TermId) -> Result<bool> {
        Ok(self.accepts(term, None)? && self.moves(term)?.all.is_empty())
    }

    fn joined(&mut self, value: Option<Tag>, other: TermId) -> Result<Option<Tag>> {
        Ok(value.zip(self.value(other)?).and_then(|(left, right)| join(left, right)))
    }

    fn product_value(&mut self, x: TermId, y: TermId) -> Result<Option<Tag>> {
        let own = self.value(x)?;
        if self.accepts(x, None)? { self.joined(own, y) } else { Ok(own) }
    }

    fn derive_value(&mut self, term: TermId) -> Result<Option<Tag>> {
        match self.specification.nodes[term] {
            Node::Zero | Node::One | Node::Prefix(..) => Ok(Some(None)),
            Node::Signal(d, x) => self.joined(Some(Some(d)), x),
            Node::Guard(d, x) => Ok(self.joined(Some(Some(d)), x)?.map(|_| None)),
            Node::Star(x) => self.value(x),
            Node::Name(name) => self.value(self.specification.bodies[name]),
            Node::Sum(x, y) | Node::BinaryStar(x, y) => {
                self.value(x).and_then(|x| self.joined(x, y))
            }
            Node::Product(x, y) => self.product_value(x, y),
            Node::Sequence(x, y) => {
                let (own, joined) = (self.value(x)?, self.product_value(x, y)?);
                let waits = own != joined && !self.accepts(y, None)? && self.moves(x)?.has(None);
                Ok(if waits { own } else { joined })
            }
        }
    }

    fn derive_acceptances(&mut self, term: TermId) -> Result<Rc<Guarded<()>>> {
        let value = self.value(term)?;
        let found = match (self.specification.nodes[term], value) {
            (_, None) => Vec::new(),
            (Node::One | Node::Star(_), _) => vec![(None, ())],
            (_, Some(value)) => self.inherited(term, value, Self::acceptances)?,
        };
        Ok(Guarded::settle(found, value.flatten()))
    }

    fn derive_moves(&mut self, term: TermId) -> Result<Rc<Guarded<Move>>> {
        let Some(value) = self.value(term)? else { return Ok(Guarded::settle(Vec::new(), None)) };
        let node = self.specification.nodes[term];
        let mut found = match node {
            Node::Prefix(action, x) => vec![(None, (action, x))],
            Node::Star(x) => self.followed(x, value, Node::Product, term)?,
            Node::Product(x, y) => self.followed(x, value, Node::Product, y)?,
            Node::Sequence(x, y) => self.followed(x, value, Node::Sequence, y)?,
            Node::BinaryStar(x, _) => self.followed(x, value, Node::Sequence, term)?,
            _ => Vec::new(),
        };
        let first = if let Node::Sequence(x, _) = node { Some(self.moves(x)?) } else { None };
        let is_blocked = |condition: Tag| first.as_ref().is_some_and(|first| first.has(condition));
        if !is_blocked(None) {
            let inherited = self.inherited(term, value, Self::moves)?;
            found.extend(inherited.into_iter().filter(|&(condition, _)| !is_blocked(condition)));
        }
        let mut kept = Vec::with_capacity(found.len());
        for entry @ (_, (_, target)) in found {
            kept.extend(self.value(target)?.map(|_| entry));
        }
        Ok(Guarded::settle(kept, value))
    }

    /// The moves of x, each to `operator(x', y)`.
    fn followed(
        &mut self,
        x: TermId,
        value: Tag,
        operator: fn(TermId, TermId) -> Node,
        y: TermId,
    ) -> Result<Vec<(Tag, Move)>> {
        let mut moves = self.moves(x)?.select(value);
        self.budget.spend(moves.len())?;
        for (_, (_, target)) in &mut moves {
            *target = self.specification.nodes.intern(operator(*target, y));
        }
        Ok(moves)
    }

    /// The acceptances or moves that a term takes over from its operands as they are.
    fn inherited<T: Copy + Eq + Hash>(
        &mut self,
        term: TermId,
        value: Tag,
        ask: fn(&mut Self, TermId) -> Result<Rc<Guarded<T>>>,
    ) -> Result<Vec<(Tag, T)>> {
        let mut found = Vec::new();
        let (mut todo, mut seen) = (vec![term], HashSet::default());
        while let Some(part) = todo.pop() {
            let (from, conditions) = match self.specification.nodes[part] {
                _ if part != term && !seen.insert(part) => continue,
                // Inner sums are never asked, which would be quadratic.
                Node::Sum(x, y) => {
                    todo.extend([y, x]);
                    continue;
                }
                _ if part != term => (part, vec![None]),
                Node::Zero | Node::One | Node::Prefix(..) | Node::Star(_) => continue,
                Node::Signal(_, x) | Node::BinaryStar(_, x) => (x, vec![None]),
                Node::Name(name) => (self.specification.bodies[name], vec![None]),
                Node::Guard(d, x) => (x, vec![Some(d)]),
                Node::Product(x, y) | Node::Sequence(x, y) => {
                    let mut conditions = Vec::new();
                    for (condition, ()) in self.acceptances(x)?.select(value) {
                        conditions.extend(self.joined(Some(condition), y)?.map(|_| condition));
                    }
                    (y, conditions)
                }
            };
            let mut taken = Vec::new();
            for condition in conditions {
                let list = ask(self, from)?;
                let places = list.joining(condition.or(value));
                self.budget.spend(1 + places.len())?;
                let entry = |place: usize| (condition.or(list.all[place].0), list.all[place].1);
                taken.extend(places.into_iter().map(|place| (place, entry(place))));
            }
            taken.sort_by_key(|&(place, _)| place);
            found.extend(taken.into_iter().map(|(_, entry)| entry));
        }
        Ok(found)
    }

    /// Whether the form of the equations shows that there are finitely many states: nothing ever
    /// waits for a name to end.
    pub fn is_tail_recursive(&self) -> bool {
        let mut has_name: Vec<bool> = Vec::new();
        for &node in self.specification.nodes.iter().take(self.specification.offsets.len()) {
            has_name.push(match node {
                Node::Zero | Node::One => false,
                Node::Name(_) => true,
                Node::Prefix(_, x) | Node::Signal(_, x) | Node::Guard(_, x) => has_name[x],
                Node::Sum(x, y) => has_name[x] || has_name[y],
                Node::Star(x)
                | Node::Product(x, _)
                | Node::Sequence(x, _)
                | Node::BinaryStar(x, _)
                    if has_name[x] =>
                {
                    return false;
                }
                Node::Star(_) => false,
                Node::Product(_, y) | Node::Sequence(_, y) | Node::BinaryStar(_, y) => has_name[y],
            });
        }
        true
    }
}
