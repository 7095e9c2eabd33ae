//! Between terms with named binders, as claims and evidence have them, and the prover's processes.

use super::store::{Bounded, Head, Name, Process, Store};
use crate::cert::Text;
use crate::cert::passivation::{Argument, Evidence};
use crate::prove::deeply;
use crate::syntax::ids::HashMap;
use crate::syntax::passivation::{Node, NodeId, Operator, Symbol, Terms};

/// A table of terms, which becomes that of the evidence.
#[derive(Default)]
pub struct Ledger {
    pub terms: Terms,
    read: HashMap<NodeId, Process>,
    /// By a process and the symbols of the binders above it.
    written: HashMap<(Process, Vec<Symbol>), NodeId>,
}

impl Ledger {
    /// The table of evidence that has been checked.
    pub fn of(evidence: &Evidence) -> Self {
        let mut terms = Terms::default();
        for Text(text) in &evidence.symbols {
            terms.symbol(text);
        }
        for node in &evidence.terms {
            terms.nodes.intern(node.clone());
        }
        Self { terms, ..Self::default() }
    }

    pub fn evidence(self, argument: Argument) -> crate::cert::Evidence {
        let symbols = self.terms.symbols.iter().cloned().map(Text).collect();
        let terms = self.terms.nodes.iter().cloned().collect();
        crate::cert::Evidence::Passivation(Evidence { symbols, terms, argument })
    }

    pub fn read(&mut self, store: &mut Store, term: NodeId) -> Bounded<Process> {
        if let Some(&known) = self.read.get(&term) {
            return Ok(known);
        }
        let Node(operator, operands) = self.terms.nodes[term].clone();
        let operands = operands.into_iter().map(|operand| deeply(|| self.read(store, operand)));
        let operands = operands.collect::<Bounded<Vec<Process>>>()?;
        let process = store.apply(operator, operands)?;
        self.read.insert(term, process);
        Ok(process)
    }

    pub fn write(&mut self, store: &mut Store, process: Process) -> NodeId {
        self.write_under(store, process, &mut Vec::new())
    }

    fn write_under(
        &mut self,
        store: &mut Store,
        process: Process,
        scope: &mut Vec<Symbol>,
    ) -> NodeId {
        let key = (process, scope.clone());
        if let Some(&known) = self.written.get(&key) {
            return known;
        }
        let head = store.head(process);
        let binder = head.binder().map(|()| self.binder(store, process, scope));
        let operator = match head {
            Head::Prefix(Name::Trigger(number)) => Operator::Trigger(number),
            _ => {
                let symbol = |name| match name {
                    Name::Free(symbol) => symbol,
                    Name::Index(index) => scope[scope.len() - 1 - index as usize],
                    _ => unreachable!("other names stay within the derivation of one move"),
                };
                head.map(symbol, |()| binder.unwrap_or_default())
            }
        };
        scope.extend(binder);
        let operands = store.operands(process);
        let operands = operands.iter().map(|&p| deeply(|| self.write_under(store, p, scope)));
        let operands: Vec<NodeId> = operands.collect();
        scope.truncate(key.1.len());
        let term = self.terms.add(operator, operands);
        self.written.insert(key, term);
        term
    }

    /// A symbol for the binder at the head of `process`, that captures nothing.
    pub fn binder(&mut self, store: &mut Store, process: Process, scope: &[Symbol]) -> Symbol {
        let stems =
            if store.head(process) == Head::New(()) { ["x", "y", "z"] } else { ["X", "Y", "Z"] };
        let taken = store.names(process);
        let mut attempt = 0;
        loop {
            let suffix = if attempt < 3 { String::new() } else { (attempt / 3).to_string() };
            let symbol = self.terms.symbol(&format!("{}{suffix}", stems[attempt % 3]));
            if !scope.contains(&symbol) && !taken.contains(&Name::Free(symbol)) {
                return symbol;
            }
            attempt += 1;
        }
    }

    pub fn print(&mut self, store: &mut Store, process: Process) -> String {
        let term = self.write(store, process);
        self.terms.print(term)
    }

    /// Forgets every term, but not the symbols, so that evidence holds only what it uses.
    pub fn clear(&mut self) -> Terms {
        let symbols = self.terms.symbols.clone();
        std::mem::replace(
            self,
            Self { terms: Terms { symbols, ..Terms::default() }, ..Self::default() },
        )
        .terms
    }

    /// Copies a term from a table with the same symbols.
    pub fn copy(&mut self, from: &Terms, term: NodeId) -> NodeId {
        let Node(operator, operands) = &from.nodes[term];
        let operands: Vec<_> =
            operands.iter().map(|&term| deeply(|| self.copy(from, term))).collect();
        self.terms.add(*operator, operands)
    }
}
