//! From a specification to a pushdown automaton.
//!
//! If no move comes from deeper than k terms in the stack, a stack symbol holds k terms, counted
//! from the bottom, and the control state holds the value and the terms that are left over. A symbol
//! also records under which values all that lies below it accepts, since only the control state can
//! tell acceptance.

use std::collections::BTreeMap;

use super::schema::Search;
use super::stack::{BOTTOM, Look, Stacked, SummaryId, TermStack, term_of, value_of};
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::ids::{HashMap, Interner};
use crate::syntax::label::LabelId;
use crate::syntax::values::Node;
use crate::syntax::values::automaton::{Automaton, Configuration, ControlId, Head, SymbolId};

/// The automaton, as far as its rules have been asked for.
struct Chunked<'a, 'b> {
    terms: &'a mut TermStack<'b>,
    width: usize,
    /// The value with the terms left over, and whether the whole accepts.
    controls: Interner<ControlId, (Configuration, bool)>,
    symbols: Interner<SymbolId, (Vec<SymbolId>, SummaryId)>,
    rules: BTreeMap<Head, Vec<(LabelId, Configuration)>>,
}

pub fn translate(terms: &mut TermStack, limits: &Limits) -> Result<Automaton> {
    const ALONE: &str = "one process does not differ from itself";
    let search = Search::run([terms], Default::default(), 0, limits)?.expect(ALONE);
    let width = search.calls().map(|[top]| top.stack.len()).fold(1, usize::max);
    let mut chunked = Chunked {
        terms,
        width,
        controls: Interner::default(),
        symbols: Interner::default(),
        rules: BTreeMap::new(),
    };
    // This asks for the rules of just those heads that can be reached.
    Search::run([&mut chunked], Default::default(), 0, limits)?.expect(ALONE);
    chunked.finish()
}

impl Chunked<'_, '_> {
    /// A term's configuration as the automaton's, over a stack with this summary.
    fn pack(&mut self, mut top: Configuration, mut below: SummaryId) -> Result<Configuration> {
        let mut stack = Vec::new();
        for chunk in top.stack.split_off(top.stack.len() % self.width).rchunks(self.width) {
            stack.push(self.symbols.intern((chunk.to_vec(), below)));
            let summary = self.terms.cover(chunk, below)?;
            below = self.terms.acceptance_only(summary);
        }
        stack.reverse();
        let whole = self.terms.cover(&top.stack, below)?;
        let accepts = self.terms.accepts(top.control, whole);
        Ok(Configuration { control: self.controls.intern((top, accepts)), stack })
    }

    fn derive_rules(&mut self, (control, top): Head) -> Result<Vec<(LabelId, Configuration)>> {
        let (chunk, below) = top.map_or((Vec::new(), BOTTOM), |top| self.symbols[top].clone());
        let look = self.terms.look(&self.controls[control].0.over(&chunk), below)?;
        let mut rules = indexmap::IndexSet::new();
        for (action, target) in look.expect("what only accepts adds no move").moves {
            rules.insert((action, self.pack(target, below)?));
        }
        Ok(rules.into_iter().collect())
    }

    /// States are called after their values, and symbols after their names, where they have one.
    fn finish(mut self) -> Result<Automaton> {
        let (start, specification) = (self.start()?, self.terms.specification());
        let actions = specification.actions.clone();
        let mut automaton = Automaton { actions, start, rules: self.rules, ..Automaton::default() };
        let mut uses = HashMap::default();
        for (top, accepts) in self.controls.iter() {
            let name = value_of(top.control).map_or("q", |d| &specification.values[d]);
            let control = automaton.controls.intern(fresh(name, &mut uses));
            automaton.accepting.extend(accepts.then_some(control));
        }
        uses.clear();
        for (chunk, _) in self.symbols.iter() {
            let name = match specification.nodes[term_of(chunk[0])] {
                Node::Name(name) => &specification.names[name],
                _ => "K",
            };
            automaton.symbols.intern(fresh(name, &mut uses));
        }
        Ok(automaton)
    }
}

/// A name that has not been given yet: the wanted one, or that with a number before its arguments.
pub fn fresh(wanted: &str, uses: &mut HashMap<String, usize>) -> String {
    let (word, arguments) = wanted.split_at(wanted.find('(').unwrap_or(wanted.len()));
    let mut name = wanted.to_owned();
    while uses.contains_key(&name) {
        let count = uses.entry(wanted.to_owned()).or_default();
        *count += 1;
        name = format!("{word}_{count}{arguments}");
    }
    uses.insert(name.clone(), 1);
    name
}

impl Stacked for Chunked<'_, '_> {
    fn actions(&self) -> &Interner<LabelId, String> {
        self.terms.actions()
    }

    fn start(&mut self) -> Result<Configuration> {
        self.terms.start().and_then(|start| self.pack(start, BOTTOM))
    }

    fn look(&mut self, top: &Configuration, rest: SummaryId) -> Result<Option<Look>> {
        let head = (top.control, top.stack.first().copied());
        if head.1.is_none() && rest != BOTTOM {
            return Ok(None);
        }
        if !self.rules.contains_key(&head) {
            let rules = self.derive_rules(head)?;
            self.rules.insert(head, rules);
        }
        Ok(Look::by_rules(top, rest, self.controls[top.control].1, &self.rules[&head]))
    }
}
