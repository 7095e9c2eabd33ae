//! Processes and moves in words, with readable names for triggers.

use crate::cert::passivation::{Label, Tests};
use crate::prove::passivation::arena::{Arena, Move};
use crate::prove::passivation::store::{Name, Process};
use crate::syntax::ids::Id;

/// What the trigger names 0, 1, ... are called. The game renumbers them, and a reader needs each to
/// keep its name.
#[derive(Clone, Default)]
pub struct Triggers {
    names: Vec<String>,
    received: usize,
}

impl Triggers {
    /// The names of the triggers that stand for the free variables of the subjects.
    pub fn of(arena: &Arena, start: [Process; 2]) -> Self {
        let [left, right] = start.map(|process| arena.semantics.store.facts(process).triggers);
        (0..(left | right).count_ones() / 2).fold(Self::default(), |names, _| names.received(arena))
    }

    /// The names once a move with this label is made.
    pub fn after(&self, arena: &Arena, label: Label) -> Self {
        if let Label::Input(_, None) = label { self.clone().received(arena) } else { self.clone() }
    }

    fn received(mut self, arena: &Arena) -> Self {
        self.received += 1;
        let fresh = ["t", "u"].map(|stem| {
            let mut name = format!("{stem}{}", self.received);
            while arena.ledger.terms.symbols.find(&name).is_some() {
                name.push('_');
            }
            name
        });
        self.names.splice(0..0, fresh);
        self
    }

    /// The names once those in `used` are counted from 0.
    pub fn compact(&self, used: u128) -> Self {
        let kept = (0..u128::BITS).zip(&self.names).filter(|(number, _)| used >> number & 1 == 1);
        Self { names: kept.map(|(_, name)| name.clone()).collect(), received: self.received }
    }

    pub fn name(&self, number: u32) -> String {
        self.names.get(number as usize).cloned().unwrap_or_else(|| format!("${number}"))
    }

    pub fn print(&self, arena: &mut Arena, process: Process) -> String {
        let term = arena.write(process);
        arena.ledger.terms.print_with(term, &|number| self.name(number))
    }

    /// A move's label. `self` must be the names after the move.
    pub fn label(&self, arena: &Arena, step: Move) -> String {
        let symbols = &arena.ledger.terms.symbols;
        let Tests { inputs, outputs } = &arena.tests;
        match step.label {
            Label::Tau => "tau".to_owned(),
            Label::Prefix(m) => symbols[m].clone(),
            Label::Coprefix(m) => format!("'{}", symbols[m]),
            Label::Trigger(number) => self.name(number),
            Label::Input(a, None) => format!("{}({}.{}.0)", symbols[a], self.name(0), self.name(1)),
            Label::Input(a, Some(test)) => format!("{}({})", symbols[a], inputs[test.index()]),
            Label::Output(a, None) => format!("'{}", symbols[a]),
            Label::Output(a, Some(test)) => {
                let free = step.extrudable.iter().flat_map(|&names| arena.names[names].iter());
                let text =
                    |name: &Name| if let Name::Free(x) = *name { Some(&*symbols[x]) } else { None };
                let free: Vec<&str> = free.filter_map(text).collect();
                let (receiver, context) = (&outputs[test].receiver, &outputs[test].context);
                format!("('{}, {receiver}, {context}, {{{}}})", symbols[a], free.join(", "))
            }
        }
    }

    /// Where a move leads: a process, after its message if it has one.
    pub fn outcome(&self, arena: &mut Arena, step: Move) -> String {
        let message = step.message.map(|message| format!("<{}> ", self.print(arena, message)));
        message.unwrap_or_default() + &self.print(arena, step.target)
    }
}

/// The line that ends a table of which only some rows are shown.
pub fn rest(rows: usize, shown: usize) -> String {
    match rows.saturating_sub(shown) {
        0 => String::new(),
        more => format!("  and {more} more; --full shows all\n"),
    }
}
