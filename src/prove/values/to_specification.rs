//! From a pushdown automaton to a specification (Baeten, Carissimo and Luttik).
//!
//! Control states become values, and stack symbols names, composed by `;`. An accepting
//! configuration with no move would let `;` fall through to the name below. So a step into one
//! signals a halting value, under which every name just accepts; and to know when to, a name records
//! which states halt on the symbol below it.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use super::to_automaton::fresh;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::print::values as print;
use crate::syntax::ids::{HashMap, Id, Interner, id_type};
use crate::syntax::scanner::is_word_character;
use crate::syntax::values::NameId;
use crate::syntax::values::automaton::{Automaton, Configuration, ControlId, SymbolId};

id_type! {
    /// The states that a pop can lead to, and that halt on some symbol.
    HaltingId
}

/// Nothing lies below the bottom of the stack, so no state needs to halt there.
const NONE: HaltingId = HaltingId(0);

struct Translation<'a> {
    automaton: &'a Automaton,
    halt: String,
    is_halt_used: bool,
    halting: Interner<HaltingId, BTreeSet<ControlId>>,
    /// By symbol.
    halting_on: Vec<HaltingId>,
    /// A symbol, or the bottom of the stack, with the states that halt below it.
    names: Interner<NameId, (Option<SymbolId>, HaltingId)>,
    texts: Vec<String>,
    uses: HashMap<String, usize>,
    budget: Budget,
}

pub fn translate(automaton: &Automaton, limits: &Limits) -> Result<String> {
    let mut values = automaton.controls.iter().map(|name| (name.clone(), 1)).collect();
    let mut translation = Translation {
        automaton,
        halt: fresh("halt", &mut values),
        is_halt_used: false,
        halting: Interner::default(),
        halting_on: Vec::new(),
        names: Interner::default(),
        texts: Vec::new(),
        uses: HashMap::default(),
        budget: limits.step_budget(),
    };
    translation.find_halting()?;
    translation.write()
}

/// The reader refuses a constant that is spelt like an earlier variable, even as an argument.
fn unused_variable(automaton: &Automaton) -> String {
    let constants = automaton.controls.iter().chain(automaton.actions.iter());
    let words = constants.flat_map(|constant| constant.split(|c| !is_word_character(c)));
    fresh("state", &mut words.map(|word| (word.to_owned(), 1)).collect())
}

impl Translation<'_> {
    fn halts(&self, control: ControlId, top: SymbolId) -> bool {
        self.automaton.accepting.contains(&control)
            && self.automaton.rules((control, Some(top))).is_empty()
    }

    fn find_halting(&mut self) -> Result<()> {
        let pops = self.automaton.rules.iter().filter(|((_, top), _)| top.is_some());
        let targets = pops.flat_map(|(_, rules)| rules).filter(|(_, to)| to.stack.is_empty());
        let exits: BTreeSet<ControlId> = targets.map(|(_, to)| to.control).collect();
        self.halting.intern(BTreeSet::new());
        for symbol in (0..self.automaton.symbols.len()).map(SymbolId::new) {
            self.budget.spend(exits.len())?;
            let halting = exits.iter().copied().filter(|&exit| self.halts(exit, symbol)).collect();
            self.halting_on.push(self.halting.intern(halting));
        }
        Ok(())
    }

    fn name(&mut self, top: Option<SymbolId>, below: HaltingId) -> &str {
        let id = self.names.intern((top, below));
        if id.index() == self.texts.len() {
            let symbol = top.map_or("Empty", |top| &self.automaton.symbols[top]);
            let words = symbol.split(|c| !is_word_character(c)).filter(|word| !word.is_empty());
            let prefix = (!symbol.starts_with(|c: char| c.is_uppercase() && is_word_character(c)))
                .then_some("Top");
            let wanted: Vec<&str> = prefix.into_iter().chain(words).collect();
            self.texts.push(fresh(&wanted.join("_"), &mut self.uses));
        }
        &self.texts[id]
    }

    /// The term that takes the place of a name when a rule replaces its head by `target`.
    fn term(
        &mut self,
        target: &Configuration,
        (top, below): (Option<SymbolId>, HaltingId),
    ) -> String {
        let halts = match target.stack.first() {
            Some(&first) => self.halts(target.control, first),
            None => self.halting[below].contains(&target.control),
        };
        self.is_halt_used |= halts;
        let value =
            print::atom(if halts { &self.halt } else { &self.automaton.controls[target.control] });
        if target.stack.is_empty() && top.is_some() {
            return format!("{value} ^ 1");
        }
        let mut text = format!("({value} ^ 1)");
        for (index, &symbol) in target.stack.iter().enumerate() {
            let below = target.stack.get(index + 1).map_or(below, |&next| self.halting_on[next]);
            let _ = write!(text, " ; {}", self.name(Some(symbol), below));
        }
        if top.is_none() {
            let _ = write!(text, " ; {}", self.name(None, NONE));
        }
        text
    }

    fn write(mut self) -> Result<String> {
        let automaton = self.automaton;
        let mut readers: HashMap<Option<SymbolId>, Vec<ControlId>> = HashMap::default();
        automaton
            .rules
            .keys()
            .for_each(|&(control, top)| readers.entry(top).or_default().push(control));
        let variable = unused_variable(automaton);
        let acceptance = (automaton.accepting.first())
            .map(|_| format!("sum {variable} in Accepting. {variable} -> 1"));
        let init = self.term(&automaton.start, (None, NONE));
        let (mut equations, mut written) = (String::new(), 0);
        while let Some(&name @ (top, _)) = self.names.get(NameId::new(written)) {
            let mut summands = Vec::new();
            for &control in readers.get(&top).into_iter().flatten() {
                let guard = print::atom(&automaton.controls[control]);
                for (action, target) in automaton.rules((control, top)) {
                    let (action, term) =
                        (print::action(&automaton.actions[*action]), self.term(target, name));
                    self.budget.spend(guard.len() + action.len() + term.len())?;
                    summands.push(format!("{guard} -> {action}.({term})"));
                }
            }
            summands.extend(acceptance.clone());
            let _ = writeln!(equations, "{} = {}", self.texts[written], print::sum(&summands));
            written += 1;
        }
        let accepting = automaton.accepting.iter().map(|&control| &automaton.controls[control]);
        let values: Vec<String> = accepting
            .chain(self.is_halt_used.then_some(&self.halt))
            .map(|name| print::atom(name))
            .collect();
        let set = values.first().map(|_| format!("set Accepting = {{{}}}\n", values.join(", ")));
        Ok(format!("{}{equations}init {init}", set.unwrap_or_default()))
    }
}
