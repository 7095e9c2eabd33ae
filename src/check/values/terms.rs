//! The operational semantics of terms with signals and guards (Baeten and Luttik, Tables 2 to 10).
//!
//! Three questions are asked of a term: its value, its acceptances and its moves. A rule that lacks
//! an answer stops, and is tried again once that is known; so nothing here recurses.

use std::rc::Rc;

use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::syntax::ids::{HashSet, Id};
use crate::syntax::label::LabelId;
use crate::syntax::source::Source;
use crate::syntax::values::{Node, Specification, TermId, ValueId, parse};

/// What one answer costs beside its entries, so that `--max-steps` also bounds memory.
const ANSWER_STEPS: usize = 1;
const ANSWERED: &str = "the question has just been answered";

/// The value of a term, or the condition of an acceptance or a move.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    None,
    Is(ValueId),
    Inconsistent,
}

impl Value {
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, value) | (value, Self::None) => value,
            _ if self == other => self,
            _ => Self::Inconsistent,
        }
    }
}

pub type Move = (LabelId, TermId);

/// An acceptance or a move. A term's are kept sorted, so that a value finds its own at once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ability {
    condition: Value,
    /// Its place in the order of derivation, from left to right. That order numbers the states.
    rank: usize,
    /// Absent for an acceptance.
    step: Option<Move>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    Acceptances,
    Moves,
    Value,
}

/// Why a rule gives no answer.
enum Stop {
    Missing(Vec<(Question, TermId)>),
    Limit(Error),
}

#[derive(Clone, Default)]
struct Answers {
    value: Option<Value>,
    /// By question.
    abilities: [Option<Rc<[Ability]>>; 2],
    /// Whether the question waits for other answers.
    is_open: [bool; 3],
}

pub struct Semantics<'a> {
    /// Absent where no term has a value, and so none can be at fault.
    source: Option<&'a Source>,
    pub specification: Specification,
    /// By term. It grows with the terms that moves build.
    answers: Vec<Answers>,
    budget: Budget,
    max_depth: u64,
}

impl<'a> Semantics<'a> {
    pub fn new(source: &'a Source, limits: &Limits) -> Result<Self> {
        let mut semantics =
            Self { source: Some(source), ..Self::of_plain(parse(source, limits)?, limits) };
        let init = semantics.specification.init;
        match semantics.value_of(init)? {
            Value::Inconsistent => Err(semantics.error(init, "the term is inconsistent")),
            _ => Ok(semantics),
        }
    }

    /// For a specification with no signal and no guard.
    pub fn of_plain(specification: Specification, limits: &Limits) -> Self {
        let max_depth = limits.nesting.max(Limits::default().nesting);
        Self {
            source: None,
            specification,
            answers: Vec::new(),
            budget: limits.step_budget(),
            max_depth,
        }
    }

    fn error(&self, term: TermId, cause: &str) -> Error {
        let placed = |source: &Source| source.error(self.specification.offset(term), cause);
        self.source.map_or_else(|| Error::input(cause), placed)
    }

    pub fn value_of(&mut self, term: TermId) -> Result<Value> {
        self.answer(Question::Value, term).map(|()| self.answers[term].value.expect(ANSWERED))
    }

    /// Whether a term accepts, and its moves, where `value` is signalled.
    pub fn behaviour(&mut self, term: TermId, value: Value) -> Result<(bool, Vec<Move>)> {
        let mut enabled = |question: Question| -> Result<Vec<Ability>> {
            self.answer(question, term)?;
            let enabled = enabled(self.known(question, term).ok().expect(ANSWERED), value);
            self.budget.spend(enabled.len()).map(|()| enabled)
        };
        let (acceptances, moves) = (enabled(Question::Acceptances)?, enabled(Question::Moves)?);
        Ok((!acceptances.is_empty(), moves.into_iter().filter_map(|found| found.step).collect()))
    }

    /// Whether a term accepts, and has no move under any condition.
    pub fn is_skip(&mut self, term: TermId) -> Result<bool> {
        let (accepts, _) = self.behaviour(term, Value::None)?;
        Ok(accepts && self.known(Question::Moves, term).is_ok_and(<[_]>::is_empty))
    }

    fn is_answered(&self, (question, term): (Question, TermId)) -> bool {
        self.answers.get(term.index()).is_some_and(|answers| match question {
            Question::Value => answers.value.is_some(),
            _ => answers.abilities[question as usize].is_some(),
        })
    }

    /// Answers a question, depth first. The paper gives no meaning to one that depends on itself.
    fn answer(&mut self, question: Question, term: TermId) -> Result<()> {
        let (mut todo, mut depth) = (vec![(question, term)], 0);
        while let Some(&asked @ (question, term)) = todo.last() {
            if self.is_answered(asked) {
                todo.pop();
                continue;
            }
            self.answers.resize(self.specification.nodes.len(), Answers::default());
            depth += usize::from(!std::mem::replace(
                &mut self.answers[term].is_open[question as usize],
                true,
            ));
            // Stars and products nest without brackets.
            Budget::new(self.max_depth, "operators inside each other", "max-nesting")
                .spend(depth)?;
            let outcome = match question {
                Question::Value => {
                    self.derive_value(term).map(|v| self.answers[term].value = Some(v))
                }
                _ => self
                    .derive(question, term)
                    .map(|all| self.answers[term].abilities[question as usize] = Some(all)),
            };
            match outcome {
                Ok(()) => {
                    depth -= 1;
                    self.budget.spend(ANSWER_STEPS)?;
                }
                Err(Stop::Limit(error)) => return Err(error),
                Err(Stop::Missing(missing)) => {
                    let is_open = |&&(question, term): &&(Question, TermId)| {
                        self.answers.get(term.index()).is_some_and(|a| a.is_open[question as usize])
                    };
                    if let Some(&(_, term)) = missing.iter().find(is_open) {
                        return Err(self.error(term, "ill-defined: its moves depend on themselves"));
                    }
                    self.budget.spend(missing.len())?;
                    todo.extend(missing);
                }
            }
        }
        Ok(())
    }

    /// Asks for many answers at once, so that a rule is not tried again for each.
    fn require(&self, question: Question, terms: impl Iterator<Item = TermId>) -> Result<(), Stop> {
        let asked = terms.map(|term| (question, term));
        let missing: Vec<_> = asked.filter(|&asked| !self.is_answered(asked)).collect();
        if missing.is_empty() { Ok(()) } else { Err(Stop::Missing(missing)) }
    }

    fn value(&self, term: TermId) -> Result<Value, Stop> {
        self.answers
            .get(term.index())
            .and_then(|answers| answers.value)
            .ok_or_else(|| Stop::Missing(vec![(Question::Value, term)]))
    }

    fn known(&self, question: Question, term: TermId) -> Result<&[Ability], Stop> {
        let known =
            self.answers.get(term.index()).and_then(|a| a.abilities[question as usize].as_deref());
        known.ok_or_else(|| Stop::Missing(vec![(question, term)]))
    }

    /// Whether a term has an acceptance, or a move, under just this condition.
    fn has(&self, question: Question, term: TermId, condition: Value) -> Result<bool, Stop> {
        Ok(!under(self.known(question, term)?, condition).is_empty())
    }

    /// A term's acceptances, or moves, whose conditions join with a value.
    fn of(&mut self, question: Question, term: TermId, value: Value) -> Result<Vec<Ability>, Stop> {
        let all = self.known(question, term)?;
        let mut found = if value == Value::None { all.to_vec() } else { enabled(all, value) };
        found.sort_by_key(|ability| ability.rank);
        self.budget.spend(found.len()).map_err(Stop::Limit)?;
        Ok(found)
    }

    fn derive_value(&self, term: TermId) -> Result<Value, Stop> {
        Ok(match self.specification.nodes[term] {
            Node::Zero | Node::One | Node::Prefix(..) => Value::None,
            // x C δ, δ ⪯ d  ⊢  d ^ x C d
            Node::Signal(d, x) => Value::Is(d).join(self.value(x)?),
            // x C δ, δ ⪯ d  ⊢  d -> x C none
            Node::Guard(d, x) => match Value::Is(d).join(self.value(x)?) {
                Value::Inconsistent => Value::Inconsistent,
                _ => Value::None,
            },
            // x C δ, y C ε  ⊢  x + y C δ ⊔ ε,  x *; y C δ ⊔ ε
            Node::Sum(x, y) | Node::BinaryStar(x, y) => self.value(x)?.join(self.value(y)?),
            // x C δ  ⊢  x* C δ
            Node::Star(x) => self.value(x)?,
            // X = x, x C δ  ⊢  X C δ
            Node::Name(name) => self.value(self.specification.bodies[name])?,
            Node::Product(x, y) => self.product_value(x, y)?,
            // x C δ, x moves, y does not accept  ⊢  x ; y C δ;  otherwise as for x . y
            Node::Sequence(x, y) => {
                let (own, joined) = (self.value(x)?, self.product_value(x, y)?);
                let keeps_own = own != joined
                    && !self.has(Question::Acceptances, y, Value::None)?
                    && self.has(Question::Moves, x, Value::None)?;
                if keeps_own { own } else { joined }
            }
        })
    }

    /// x C δ, x does not accept  ⊢  x . y C δ        x C δ, x accepts, y C ε  ⊢  x . y C δ ⊔ ε
    fn product_value(&self, x: TermId, y: TermId) -> Result<Value, Stop> {
        let accepts = self.has(Question::Acceptances, x, Value::None)?;
        Ok(if accepts { self.value(x)?.join(self.value(y)?) } else { self.value(x)? })
    }

    /// What holds for every operator: an inconsistent term does nothing, a move into one is
    /// dropped, and a term's value meets the conditions that equal it and drops the others.
    fn derive(&mut self, question: Question, term: TermId) -> Result<Rc<[Ability]>, Stop> {
        let value = self.value(term)?;
        if value == Value::Inconsistent {
            return Ok(Rc::default());
        }
        let mut found = self.by_operator(question, term, value)?;
        found.retain(|ability| ability.condition.join(value) != Value::Inconsistent);
        self.require(Question::Value, found.iter().filter_map(|ability| Some(ability.step?.1)))?;
        let (mut kept, mut seen) = (Vec::new(), HashSet::default());
        let is_alone = found.len() == 1;
        for (rank, Ability { condition, step, .. }) in found.into_iter().enumerate() {
            let condition = if condition == value { Value::None } else { condition };
            let is_dropped =
                step.is_some_and(|(_, to)| self.answers[to].value == Some(Value::Inconsistent));
            if !is_dropped && (is_alone || seen.insert((condition, step))) {
                kept.push(Ability { condition, rank, step });
            }
        }
        kept.sort_unstable();
        Ok(kept.into())
    }

    fn by_operator(
        &mut self,
        question: Question,
        term: TermId,
        value: Value,
    ) -> Result<Vec<Ability>, Stop> {
        let axiom = |step: Option<Move>| vec![Ability { condition: Value::None, rank: 0, step }];
        Ok(match (self.specification.nodes[term], question) {
            // 1 accepts, and so does x*
            (Node::One | Node::Star(_), Question::Acceptances) => axiom(None),
            // a.x -a-> x
            (Node::Prefix(a, x), Question::Moves) => axiom(Some((a, x))),
            (Node::Zero | Node::One | Node::Prefix(..), _) => Vec::new(),
            // d ^ x does what x does
            (Node::Signal(_, x), _) => self.of(question, x, value)?,
            // X does what its equation does
            (Node::Name(name), _) => self.of(question, self.specification.bodies[name], value)?,
            // d -> x does under d what x does under a condition that joins with d
            (Node::Guard(d, x), _) => guarded(Value::Is(d), self.of(question, x, Value::Is(d))?),
            // x + y does what x does, and what y does
            (Node::Sum(..), _) => {
                let summands = self.summands(term);
                self.budget.spend(summands.len()).map_err(Stop::Limit)?;
                self.require(question, summands.iter().copied())?;
                let each = summands.into_iter().map(|x| self.of(question, x, value));
                each.collect::<Result<Vec<_>, _>>()?.concat()
            }
            // x -a-> x'  ⊢  x* -a-> x' . x*
            (Node::Star(x), _) => self.within(question, x, value, |x| Node::Product(x, term))?,
            // x -a-> x'  ⊢  x *; y -a-> x' ; (x *; y);  and it does what y does
            (Node::BinaryStar(x, y), _) => {
                let looping = self.within(question, x, value, |x| Node::Sequence(x, term))?;
                [looping, self.of(question, y, value)?].concat()
            }
            // x -a-> x'  ⊢  x . y -a-> x' . y;  and where x accepts, it does what y does
            (Node::Product(x, y), _) | (Node::Sequence(x, y), Question::Acceptances) => {
                let first = self.within(question, x, value, |x| Node::Product(x, y))?;
                [first, self.after(question, x, y, value)?].concat()
            }
            // x -a-> x'  ⊢  x ; y -a-> x' ; y;  and y moves under c only if x has no move that is
            // unconditional or under c
            (Node::Sequence(x, y), _) => {
                let mut moves = self.within(question, x, value, |x| Node::Sequence(x, y))?;
                if !self.has(question, x, Value::None)? {
                    let (later, own) =
                        (self.after(question, x, y, value)?, self.known(question, x)?);
                    moves.extend(later.iter().filter(|step| under(own, step.condition).is_empty()));
                }
                moves
            }
        })
    }

    /// The moves of x, with their targets put into a context. No acceptance arises in this way.
    fn within(
        &mut self,
        question: Question,
        x: TermId,
        value: Value,
        context: impl Fn(TermId) -> Node,
    ) -> Result<Vec<Ability>, Stop> {
        let is_moves = question == Question::Moves;
        let mut moves = if is_moves { self.of(question, x, value)? } else { Vec::new() };
        for (_, target) in moves.iter_mut().filter_map(|ability| ability.step.as_mut()) {
            *target = self.specification.nodes.intern(context(*target));
        }
        Ok(moves)
    }

    /// For each acceptance of x under a c that joins with y's value: what y does, under c too.
    fn after(
        &mut self,
        question: Question,
        x: TermId,
        y: TermId,
        value: Value,
    ) -> Result<Vec<Ability>, Stop> {
        let mut found = Vec::new();
        for Ability { condition, .. } in self.of(Question::Acceptances, x, value)? {
            if condition.join(self.value(y)?) != Value::Inconsistent {
                found.extend(guarded(condition, self.of(question, y, condition.join(value))?));
            }
        }
        found.sort_by_key(|ability| ability.rank);
        Ok(found)
    }

    /// The operands of nested sums. Listing what each inner sum does would be quadratic.
    fn summands(&self, sum: TermId) -> Vec<TermId> {
        let (mut summands, mut todo, mut seen) = (Vec::new(), vec![sum], HashSet::default());
        while let Some(term) = todo.pop() {
            match self.specification.nodes[term] {
                _ if !seen.insert(term) => {}
                Node::Sum(x, y) => todo.extend([y, x]),
                _ => summands.push(term),
            }
        }
        summands
    }
}

/// Those of a sorted list that have just this condition.
fn under(all: &[Ability], condition: Value) -> &[Ability] {
    let rest = &all[all.partition_point(|ability| ability.condition < condition)..];
    &rest[..rest.partition_point(|ability| ability.condition == condition)]
}

/// Those of a sorted list that are unconditional or under this value.
fn enabled(all: &[Ability], value: Value) -> Vec<Ability> {
    let conditional = if value == Value::None { &[] } else { under(all, value) };
    [under(all, Value::None), conditional].concat()
}

fn guarded(condition: Value, mut abilities: Vec<Ability>) -> Vec<Ability> {
    abilities.iter_mut().for_each(|ability| ability.condition = ability.condition.join(condition));
    abilities
}
