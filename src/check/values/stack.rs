//! A process as a control state over a stack, of which only the top is known.
//!
//! The term `(x ; y) . z` is the stack x, y, z, and the value of x is the control state: 0 for none,
//! and d + 1 for d. Symbol 2t is the term t after `;` or on top, and 2t + 1 is t after `.`.
//!
//! Control passes down through the symbols that accept. We admit a stack only if no signal on that
//! way clashes with an earlier one, or enables a move above it. If all that a term reaches is
//! admitted, no move is lost to inconsistency, and each symbol behaves as it does alone.

use super::process::Process;
use super::terms::{Move, Semantics, Value};
use crate::error::{Result, ensure};
use crate::limits::Budget;
use crate::syntax::ids::{Id, ids};
use crate::syntax::label::LabelId;
use crate::syntax::values::automaton::{Configuration, ControlId, SymbolId};
use crate::syntax::values::{Node, TermId, ValueId};

const NO_VALUE: ControlId = ControlId(0);

/// All that the top of a stack can notice of what lies below.
#[derive(Clone, PartialEq, Eq)]
pub enum Summary {
    Automaton {
        is_empty: bool,
    },
    /// By control state.
    Term(Vec<Below>),
}

/// What a stack does once control reaches it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Below {
    refuses: bool,
    /// It signals another value.
    signals: bool,
    /// It moves, if nothing above it does.
    moves_first: bool,
    /// It moves, even if something above it does.
    moves_too: bool,
}

/// Whether a configuration accepts, and its moves, which leave the stack below alone.
pub type Behaviour = (bool, Vec<(LabelId, Configuration)>);

impl Process<'_> {
    pub fn start(&mut self, budget: &mut Budget) -> Result<Configuration> {
        match self {
            Self::Automaton(automaton) => Ok(automaton.start.clone()),
            Self::Term(semantics) => take_apart(semantics, semantics.specification.init, budget),
        }
    }

    pub fn empty_stack(&self) -> Summary {
        match self {
            Self::Automaton(_) => Summary::Automaton { is_empty: true },
            Self::Term(semantics) => {
                Summary::Term(vec![Below::default(); semantics.specification.values.len() + 1])
            }
        }
    }

    /// The summary of a word on top of a stack.
    pub fn cover(
        &mut self,
        word: &[SymbolId],
        suffix: &Summary,
        budget: &mut Budget,
    ) -> Result<Summary> {
        let (Self::Term(semantics), Summary::Term(suffix)) = (self, suffix) else {
            let is_empty = word.is_empty() && *suffix == Summary::Automaton { is_empty: true };
            return Ok(Summary::Automaton { is_empty });
        };
        budget.spend(suffix.len().saturating_mul(1 + word.len()))?;
        let mut summary = suffix.clone();
        for (control, below) in ids::<ControlId>(suffix.len()).zip(&mut summary) {
            for &symbol in word.iter().rev() {
                let signals = signal(semantics, control, symbol)?.is_some();
                let (accepts, moves) = alone(semantics, control, symbol)?;
                let has_moves = !moves.is_empty();
                *below = Below {
                    refuses: !accepts || below.refuses,
                    signals: signals || accepts && below.signals,
                    moves_first: has_moves || accepts && below.moves_first,
                    moves_too: has_moves && follows_dot(symbol) || accepts && below.moves_too,
                };
            }
        }
        Ok(Summary::Term(summary))
    }

    /// What a configuration does on top of any stack with this summary, if that decides it.
    pub fn behaviour(
        &mut self,
        top: &Configuration,
        suffix: &Summary,
        budget: &mut Budget,
    ) -> Result<Option<Behaviour>> {
        match (self, suffix) {
            (Self::Term(semantics), Summary::Term(suffix)) => {
                pass_down(semantics, top, suffix, budget)
            }
            (Self::Automaton(automaton), &Summary::Automaton { is_empty })
                if is_empty || !top.stack.is_empty() =>
            {
                let mut moves = Vec::new();
                for (action, target) in automaton.rules((top.control, top.stack.first().copied())) {
                    budget.spend(1 + target.stack.len() + top.stack.len())?;
                    moves.push((*action, target.over(top.stack.get(1..).unwrap_or_default())));
                }
                Ok(Some((automaton.accepting.contains(&top.control), moves)))
            }
            _ => Ok(None),
        }
    }
}

/// A symbol moves if all above it accept; after `;`, only if none of them moves.
fn pass_down(
    semantics: &mut Semantics,
    top: &Configuration,
    suffix: &[Below],
    budget: &mut Budget,
) -> Result<Option<Behaviour>> {
    let (mut control, stack, mut moves) = (top.control, &top.stack, Vec::new());
    ensure!(control.index() < suffix.len(), "schema-shape", "there is no control state {control}");
    for (index, &symbol) in stack.iter().enumerate() {
        if let Some(value) = signal(semantics, control, symbol)? {
            let mut is_admitted = control == NO_VALUE && value != Value::Inconsistent;
            control = control_of(value);
            for &above in &stack[..index] {
                is_admitted &=
                    alone(semantics, control, above)? == alone(semantics, NO_VALUE, above)?;
            }
            ensure!(is_admitted, "schema-signal", "symbol {symbol} signals to those above it");
        }
        let (accepts, own) = alone(semantics, control, symbol)?;
        if moves.is_empty() || follows_dot(symbol) {
            for (action, target) in own {
                budget.spend(stack.len())?;
                moves.push((
                    action,
                    take_apart(semantics, target, budget)?.over(&stack[index + 1..]),
                ));
            }
        }
        if !accepts {
            return Ok(Some((false, moves)));
        }
    }
    let Below { refuses, signals, moves_first, moves_too } = suffix[control];
    let rest_acts = signals || if moves.is_empty() { moves_first } else { moves_too };
    Ok((!rest_acts).then_some((!refuses, moves)))
}

fn follows_dot(symbol: SymbolId) -> bool {
    symbol.0 % 2 == 1
}

fn control_of(value: Value) -> ControlId {
    if let Value::Is(d) = value { ControlId(d.0 + 1) } else { NO_VALUE }
}

fn value_of(control: ControlId) -> Value {
    control.0.checked_sub(1).map_or(Value::None, |d| Value::Is(ValueId(d)))
}

fn term_of(semantics: &Semantics, symbol: SymbolId) -> Result<TermId> {
    let is_parsed = symbol.index() / 2 < semantics.specification.offsets.len();
    ensure!(is_parsed, "schema-shape", "there is no symbol {symbol}");
    Ok(TermId(symbol.0 / 2))
}

/// A symbol's value, if it has one and that is not the control state's.
fn signal(
    semantics: &mut Semantics,
    control: ControlId,
    symbol: SymbolId,
) -> Result<Option<Value>> {
    let value = semantics.value_of(term_of(semantics, symbol)?)?;
    Ok(Some(value).filter(|&value| value != Value::None && value != value_of(control)))
}

/// What one symbol does in a control state.
fn alone(
    semantics: &mut Semantics,
    control: ControlId,
    symbol: SymbolId,
) -> Result<(bool, Vec<Move>)> {
    semantics.behaviour(term_of(semantics, symbol)?, value_of(control))
}

/// A consistent term as a configuration, without the symbols that only pass control on.
fn take_apart(
    semantics: &mut Semantics,
    mut term: TermId,
    budget: &mut Budget,
) -> Result<Configuration> {
    let mut stack = Vec::new();
    while let node @ (Node::Product(x, y) | Node::Sequence(x, y)) =
        semantics.specification.nodes[term]
    {
        budget.spend(1)?;
        if semantics.value_of(y)? != Value::None || !semantics.is_skip(y)? {
            stack.push(SymbolId(2 * y.0 + u32::from(matches!(node, Node::Product(..)))));
        }
        term = x;
    }
    stack.extend((!semantics.is_skip(term)?).then_some(SymbolId(2 * term.0)));
    stack.reverse();
    Ok(Configuration { control: control_of(semantics.value_of(term)?), stack })
}
