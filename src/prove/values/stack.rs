//! Processes as a control state over a stack, with the checker's numbering of both.

use super::process::Process;
use super::terms::{Machine, Tag};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::print::values as print;
use crate::syntax::ids::{HashMap, Interner, id_type, ids};
use crate::syntax::label::LabelId;
use crate::syntax::values::automaton::{Automaton, Configuration, ControlId, SymbolId};
use crate::syntax::values::{Node, Specification, TermId, ValueId};

id_type! {
    /// What the top of a stack can notice of the rest.
    SummaryId
}

/// The summary of the empty stack.
pub const BOTTOM: SummaryId = SummaryId(0);

/// What a configuration does, whatever the rest of its stack is.
pub struct Look {
    pub accepts: bool,
    pub moves: Vec<(LabelId, Configuration)>,
    /// How many symbols decide that, given the summary of the others.
    pub window: usize,
}

pub trait Stacked {
    fn actions(&self) -> &Interner<LabelId, String>;

    fn start(&mut self) -> Result<Configuration>;

    /// The summary of a word on top of a stack. Unless overridden: whether that is empty.
    fn cover(&mut self, word: &[SymbolId], rest: SummaryId) -> Result<SummaryId> {
        Ok(if word.is_empty() { rest } else { SummaryId(1) })
    }

    /// Absent if more of the stack must be seen.
    fn look(&mut self, top: &Configuration, rest: SummaryId) -> Result<Option<Look>>;
}

impl<'a> Process<'a> {
    pub fn stacked(self, limits: &Limits) -> Box<dyn Stacked + 'a> {
        match self {
            Self::Term(machine) => Box::new(TermStack::new(*machine, limits)),
            Self::Automaton(automaton) => automaton,
        }
    }
}

impl Look {
    /// The look of an automaton, from the rules for the top of its stack.
    pub fn by_rules(
        top: &Configuration,
        rest: SummaryId,
        accepts: bool,
        rules: &[(LabelId, Configuration)],
    ) -> Option<Self> {
        let window = top.stack.len().min(1);
        let moves = rules.iter().map(|(action, to)| (*action, to.over(&top.stack[window..])));
        (window == 1 || rest == BOTTOM).then(|| Self { accepts, moves: moves.collect(), window })
    }
}

impl Stacked for Automaton {
    fn actions(&self) -> &Interner<LabelId, String> {
        &self.actions
    }

    fn start(&mut self) -> Result<Configuration> {
        Ok(self.start.clone())
    }

    fn look(&mut self, top: &Configuration, rest: SummaryId) -> Result<Option<Look>> {
        let rules = self.rules((top.control, top.stack.first().copied()));
        Ok(Look::by_rules(top, rest, self.accepting.contains(&top.control), rules))
    }
}

/// What a stack does once control reaches it with one value.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Below {
    /// Some symbol does not accept under that value.
    refuses: bool,
    /// The same, under the value that the stack's own signals lead to.
    finally_refuses: bool,
    signals: bool,
    moves_first: bool,
    moves_too: bool,
}

/// A term, taken apart along the left of its compositions.
pub struct TermStack<'a> {
    machine: Machine<'a>,
    /// Each by control state.
    summaries: Interner<SummaryId, Vec<Below>>,
    covers: HashMap<(SymbolId, SummaryId), SummaryId>,
    /// How many symbols control may fall through.
    depth: u64,
}

pub fn term_of(symbol: SymbolId) -> TermId {
    TermId(symbol.0 / 2)
}

pub fn follows_dot(symbol: SymbolId) -> bool {
    symbol.0 % 2 == 1
}

pub fn value_of(control: ControlId) -> Tag {
    control.0.checked_sub(1).map(ValueId)
}

fn control_of(value: Tag) -> ControlId {
    ControlId(value.map_or(0, |d| d.0 + 1))
}

impl<'a> TermStack<'a> {
    pub fn new(mut machine: Machine<'a>, limits: &Limits) -> Self {
        machine.budget = limits.step_budget();
        let mut summaries = Interner::default();
        summaries.intern(vec![Below::default(); machine.specification.values.len() + 1]);
        Self { machine, summaries, covers: HashMap::default(), depth: limits.depth }
    }

    pub fn specification(&self) -> &Specification {
        &self.machine.specification
    }

    /// Whether a stack accepts in a control state.
    pub fn accepts(&self, control: ControlId, summary: SummaryId) -> bool {
        !self.summaries[summary][control].finally_refuses
    }

    /// The summary of a stack that accepts alike, and does nothing else.
    pub fn acceptance_only(&mut self, summary: SummaryId) -> SummaryId {
        let forget = |&Below { finally_refuses, .. }: &Below| Below {
            refuses: finally_refuses,
            finally_refuses,
            ..Below::default()
        };
        self.summaries.intern(self.summaries[summary].iter().map(forget).collect())
    }

    fn take_apart(&mut self, mut term: TermId) -> Result<Configuration> {
        let mut stack = Vec::new();
        loop {
            self.machine.budget.spend(1)?;
            let (x, y, is_dot) = match self.machine.specification.nodes[term] {
                Node::Product(x, y) => (x, y, true),
                Node::Sequence(x, y) => (x, y, false),
                _ => break,
            };
            let is_needless = self.machine.value(y)? == Some(None) && self.machine.is_skip(y)?;
            stack.extend((!is_needless).then(|| SymbolId(2 * y.0 + u32::from(is_dot))));
            term = x;
        }
        stack.extend((!self.machine.is_skip(term)?).then(|| SymbolId(2 * term.0)));
        stack.reverse();
        Ok(Configuration { control: control_of(self.machine.value(term)?.flatten()), stack })
    }

    fn cover_symbol(&mut self, symbol: SymbolId, rest: SummaryId) -> Result<SummaryId> {
        if let Some(&summary) = self.covers.get(&(symbol, rest)) {
            return Ok(summary);
        }
        let (term, lower) = (term_of(symbol), self.summaries[rest].clone());
        self.machine.budget.spend(lower.len())?;
        let (own, mut summary) = (self.machine.value(term)?, Vec::new());
        for (control, below) in ids::<ControlId>(lower.len()).zip(&lower) {
            let value = value_of(control);
            let accepts = self.machine.accepts(term, value)?;
            let moves = !self.machine.enabled(term, value)?.is_empty();
            let passed = control_of(value.or(own.flatten()));
            summary.push(Below {
                refuses: !accepts || below.refuses,
                finally_refuses: !accepts || lower[passed].finally_refuses,
                signals: own != Some(None) && own != Some(value) || accepts && below.signals,
                moves_first: moves || accepts && below.moves_first,
                moves_too: moves && follows_dot(symbol) || accepts && below.moves_too,
            });
        }
        let summary = self.summaries.intern(summary);
        self.covers.insert((symbol, rest), summary);
        Ok(summary)
    }

    fn mention(&self, symbol: SymbolId) -> String {
        print::outline(self.specification(), term_of(symbol))
    }

    /// The value after control has reached the last of these symbols.
    fn signalled(&mut self, value: Tag, passed: &[SymbolId], symbol: SymbolId) -> Result<Tag> {
        let own = self.machine.value(term_of(symbol))?;
        if own == Some(None) || own == Some(value) {
            return Ok(value);
        }
        let mut is_harmless = value.is_none() && own.is_some();
        for term in passed.iter().copied().map(term_of) {
            is_harmless &=
                self.machine.enabled(term, own.flatten())? == self.machine.enabled(term, None)?;
        }
        if !is_harmless {
            return Err(Error::limit(format!(
                "from below the top of the stack, the signal of `{}` clashes with another or \
                 enables a move above it; we translate no such specification",
                self.mention(symbol)
            )));
        }
        Ok(own.flatten())
    }

    /// Names the symbol that control falls through most often.
    fn falls_too_far(&self, value: Tag, passed: &[SymbolId]) -> Error {
        let times = |symbol: SymbolId| passed.iter().filter(|&&other| other == symbol).count();
        let symbol = passed.iter().copied().max_by_key(|&symbol| times(symbol));
        let values = &self.specification().values;
        let cause = value.map_or(String::new(), |d| format!(" under the value `{}`", values[d]));
        Error::limit(format!(
            "control falls through `{}`{cause}, and so through more than {} terms at once, but a \
             pushdown automaton pops one symbol a step; if that number has a bound, raise --max-depth",
            symbol.map_or(String::new(), |symbol| self.mention(symbol)),
            self.depth,
        ))
    }
}

impl Stacked for TermStack<'_> {
    fn actions(&self) -> &Interner<LabelId, String> {
        &self.specification().actions
    }

    fn start(&mut self) -> Result<Configuration> {
        self.take_apart(self.specification().init)
    }

    fn cover(&mut self, word: &[SymbolId], rest: SummaryId) -> Result<SummaryId> {
        word.iter().try_rfold(rest, |rest, &symbol| self.cover_symbol(symbol, rest))
    }

    fn look(&mut self, top: &Configuration, rest: SummaryId) -> Result<Option<Look>> {
        let (mut value, stack) = (value_of(top.control), &top.stack);
        let mut look = Look { accepts: true, moves: Vec::new(), window: 0 };
        for (index, &symbol) in stack.iter().enumerate() {
            let (before, moved) = (value, look.moves.len());
            value = self.signalled(value, &stack[..index], symbol)?;
            if moved == 0 || follows_dot(symbol) {
                for (action, target) in self.machine.enabled(term_of(symbol), value)? {
                    self.machine.budget.spend(stack.len())?;
                    look.moves.push((action, self.take_apart(target)?.over(&stack[index + 1..])));
                }
            }
            if value != before || look.moves.len() > moved {
                if index as u64 > self.depth {
                    return Err(self.falls_too_far(before, &stack[..index]));
                }
                look.window = index + 1;
            }
            if !self.machine.accepts(term_of(symbol), value)? {
                return Ok(Some(Look { accepts: false, ..look }));
            }
        }
        let below = self.summaries[rest][control_of(value)];
        let moves = if look.moves.is_empty() { below.moves_first } else { below.moves_too };
        match below.signals || moves {
            true if stack.len() as u64 > self.depth => Err(self.falls_too_far(value, stack)),
            true => Ok(None),
            false => Ok(Some(Look { accepts: !below.refuses, ..look })),
        }
    }
}
