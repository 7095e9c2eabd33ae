//! Pushdown automata, which accept by their control state, and their parser.
//!
//! ```text
//! text      = { declaration | [ "for" range { "," range } ":" ] statement }
//! statement = "init" atom [ stack ] | "accept" atom { "," atom }
//!           | atom stack "-" atom "->" atom stack
//! stack     = "[" { atom } "]"
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::reader::Reader;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::ids::{Id, Interner, id_type};
use crate::syntax::label::{self, LabelId};
use crate::syntax::source::Source;

id_type! {
    /// A control state. Those of an automaton count from 0, in the order of its text.
    ControlId
}

id_type! {
    /// A stack symbol. Those of an automaton count from 0, in the order of its text.
    SymbolId
}

/// A control state and a stack, or the upper part of one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Configuration {
    pub control: ControlId,
    /// Top first.
    pub stack: Vec<SymbolId>,
}

impl Configuration {
    /// The same, with more symbols at the bottom.
    pub fn over(&self, below: &[SymbolId]) -> Self {
        Self { control: self.control, stack: [&self.stack, below].concat() }
    }
}

/// A control state and the top of the stack, if the stack is not empty.
pub type Head = (ControlId, Option<SymbolId>);

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub controls: Interner<ControlId, String>,
    pub symbols: Interner<SymbolId, String>,
    pub actions: Interner<LabelId, String>,
    pub start: Configuration,
    pub accepting: BTreeSet<ControlId>,
    /// For each head, its actions and what replaces it, in the order of the text.
    pub rules: BTreeMap<Head, Vec<(LabelId, Configuration)>>,
}

impl Automaton {
    pub fn rules(&self, head: Head) -> &[(LabelId, Configuration)] {
        self.rules.get(&head).map_or(&[], Vec::as_slice)
    }

    /// A finite graph, as an automaton whose stack stays empty.
    pub fn of_graph(graph: &Graph) -> Self {
        let at = |state: usize| Configuration { control: ControlId::new(state), stack: Vec::new() };
        let mut automaton = Self { start: at(graph.start.index()), ..Self::default() };
        graph.labels.iter().for_each(|label| _ = automaton.actions.intern(label.clone()));
        for state in graph.states() {
            let control = automaton.controls.intern(format!("q{state}"));
            automaton.accepting.extend(graph.accepting[state].then_some(control));
            let rules = graph.steps(state).iter().map(|step| (step.label, at(step.target.index())));
            automaton.rules.insert((control, None), rules.collect());
        }
        automaton
    }

    pub fn parse(source: &Source, limits: &Limits) -> Result<Self> {
        limits.allow_term(&source.text)?;
        let (mut automaton, mut reader, mut start) =
            (Self::default(), Reader::new(source, limits), None);
        // A misspelt state would be a new one, which never accepts or is never reached.
        let mut accepted = Vec::new();
        while reader.scanner.peek().is_some() {
            if reader.declaration()? {
                continue;
            }
            let mut ranges = Vec::new();
            if reader.eat_binder("for") {
                ranges = reader.list(Reader::range)?;
                reader.scanner.expect(":")?;
            }
            let mut repetition = reader.repeat(ranges)?;
            loop {
                let offset = reader.scanner.offset();
                if eat_keyword(&mut reader, "accept") {
                    accepted.extend(reader.list(|reader| reader.atom("a state"))?);
                } else if !eat_keyword(&mut reader, "init") {
                    automaton.rule(&mut reader)?;
                } else if start.replace(automaton.configuration(&mut reader, false)?).is_some() {
                    return Err(source.error(offset, "an automaton has only one `init`"));
                }
                if !reader.again(&mut repetition)? {
                    break;
                }
            }
        }
        automaton.start = start.ok_or_else(|| reader.scanner.expected("`init` and a state"))?;
        for state in accepted {
            let unknown = || source.error(state.offset, "neither `init` nor a rule has this state");
            automaton.accepting.insert(automaton.controls.find(&state.text).ok_or_else(unknown)?);
        }
        Ok(automaton)
    }

    fn rule(&mut self, reader: &mut Reader) -> Result<()> {
        let before = reader.scanner.clone();
        let Configuration { control, stack } = self.configuration(reader, true)?;
        if stack.len() > 1 {
            return Err(before.error("a rule reads one symbol, or `[]` for the empty stack"));
        }
        reader.scanner.expect("-")?;
        let action = self.actions.intern(label::normalise(&reader.atom("an action")?.text));
        if !reader.eat_any(&["->", "→"]) {
            return Err(reader.scanner.expected("`->`"));
        }
        let target = self.configuration(reader, true)?;
        self.rules.entry((control, stack.first().copied())).or_default().push((action, target));
        Ok(())
    }

    fn configuration(&mut self, reader: &mut Reader, needs_stack: bool) -> Result<Configuration> {
        let control = self.controls.intern(reader.atom("a state")?.text);
        let mut stack = Vec::new();
        if needs_stack || reader.scanner.peek() == Some('[') {
            reader.scanner.expect("[")?;
            while !reader.scanner.eat("]") {
                stack.push(self.symbols.intern(reader.atom("a stack symbol or `]`")?.text));
            }
        }
        Ok(Configuration { control, stack })
    }
}

/// Before a stack, the word is a state.
fn eat_keyword(reader: &mut Reader, keyword: &str) -> bool {
    reader.eat_keyword(keyword, |ahead| !matches!(ahead.peek(), Some('[' | '(')))
}
