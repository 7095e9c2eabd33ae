//! HOP and HOπP as theories of the base rule.
//!
//! The ~k are those of late bisimilarity: an input gets every closed process, messages and
//! continuations are compared apart, and open terms are related if all their instances are. In HOπP,
//! ~0 is equality of free names, so that related messages extrude the same names.

use super::contextual::{Action, Derivation, RECEIVED, RESIDUE, Step};
use super::process::{Head, Image, Name, ProcessId};
use super::table::{Table, is_variable};
use crate::cert::congruence::Row;
use crate::cert::passivation::Reason;
use crate::check::congruence::{Move, Theory};
use crate::error::{Result, ensure, reject};
use crate::syntax::passivation::{Calculus, Node, NodeId, Operator, Symbol, Terms};

/// The first symbols `{stem}0`, `{stem}1`, ... that are not taken.
pub fn fresh(
    terms: &mut Terms,
    stem: char,
    count: usize,
    is_taken: impl Fn(Symbol) -> bool,
) -> Vec<Symbol> {
    let symbols = (0_u32..).map(|number| terms.symbol(&format!("{stem}{number}")));
    symbols.filter(|&symbol| !is_taken(symbol)).take(count).collect()
}

impl Theory for Table<'_> {
    type Written = NodeId;
    type Term = ProcessId;
    type Rule = Reason;
    /// What acts, the running variable that it meets, and how many names it extrudes.
    type Label = (Head, Option<Name>, usize);

    fn term(&mut self, written: NodeId) -> Result<ProcessId> {
        self.process(written)
    }

    fn premises(&mut self, row: &Row<NodeId, Reason>) -> Result<Vec<[ProcessId; 2]>> {
        let [left, right] = self.pair(row.terms)?;
        match row.rule {
            // op(P̃) = op(Q̃)  if  P̃ = Q̃
            Reason::Operator => {
                let [Node(first, lefts), Node(second, rights)] =
                    row.terms.map(|it| &self.terms.nodes[it]);
                let fits = first == second && lefts.len() == rights.len();
                ensure!(fits, "base-operator", "the terms do not apply one operator");
                lefts.iter().zip(rights).map(|(&p, &q)| self.pair([p, q])).collect()
            }
            // An exchange is injective: `m | 'n = m.'n + 'n.m` is false once m is n.
            Reason::Swap(x, y) => {
                let sort = |x| self.terms.symbols.get(x).map(|_| is_variable(&self.terms, x));
                let fits = sort(x).is_some() && sort(x) == sort(y);
                ensure!(fits, "base-swap", "these are not two names, or two variables");
                let mut swap = |process| self.processes.swap(process, [x, y].map(Name::Free));
                Ok(vec![[swap(left)?, swap(right)?]])
            }
            // new x. new y. P = new y. new x. P
            Reason::Commute => {
                let [first, second] = row.terms.map(|term| {
                    let (x, inner) = self.restriction(term)?;
                    self.restriction(inner).map(|(y, scope)| (x, y, scope))
                });
                let fits = first.is_some() && first == second.map(|(y, x, scope)| (x, y, scope));
                ensure!(fits, "base-commute", "the terms do not just exchange two restrictions");
                Ok(Vec::new())
            }
            // new x. x[P] = P  if x is not free in P. Nothing can receive on x, and x is in no
            // message that is sent, so both sides move alike, to a pair of the same form.
            Reason::Transparent => {
                let Some((x, scope)) = self.restriction(row.terms[0]) else {
                    reject!("base-transparent", "the first term is no restriction")
                };
                let (x, scope) = (Name::Free(x), self.process(scope)?);
                ensure!(
                    self.unwrap(x, scope)? == right && !self.processes.free(right).contains(&x),
                    "base-transparent",
                    "the terms differ in more than localities whose name has no other use"
                );
                Ok(Vec::new())
            }
        }
    }

    fn moves(&mut self, [left, right]: [ProcessId; 2]) -> Result<[Vec<Move<Self>>; 2]> {
        let free = [left, right].map(|process| self.processes.free(process));
        ensure!(
            self.calculus == Calculus::Hop || free[0] == free[1],
            "base-names",
            "the terms have different free names or variables"
        );
        let mut taken = free.concat();
        taken.sort_unstable();
        Ok([self.open_moves(left, &taken)?, self.open_moves(right, &taken)?])
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.processes.budget.spend(steps)
    }
}

impl Table<'_> {
    /// The name and the scope of a term that is written `new x. P`.
    fn restriction(&self, term: NodeId) -> Option<(Symbol, NodeId)> {
        let Node(operator, operands) = &self.terms.nodes[term];
        if let Operator::New(x) = *operator { Some((x, operands[0])) } else { None }
    }

    /// Takes away the localities `x[...]` that are under nothing but `|` and each other.
    fn unwrap(&mut self, x: Name, process: ProcessId) -> Result<ProcessId> {
        self.spend(1)?;
        let (head, operands) = self.processes.shape(process);
        if head != Head::Par && head != Head::Locality(x) {
            return Ok(process);
        }
        let parts = operands.into_iter().map(|part| self.unwrap(x, part));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        self.processes.make(Head::Par, &parts)
    }

    fn fresh(&mut self, stem: char, count: usize, taken: &[Name]) -> Result<Vec<Name>> {
        self.spend(count + taken.len())?;
        let is_taken = |symbol| taken.binary_search(&Name::Free(symbol)).is_ok();
        Ok(fresh(&mut self.terms, stem, count, is_taken).into_iter().map(Name::Free).collect())
    }

    /// The steps of a term, with fresh variables and names for those that a step leaves open.
    fn open_moves(&mut self, process: ProcessId, taken: &[Name]) -> Result<Vec<Move<Self>>> {
        let (variables, mut moves) = (self.fresh('X', 2, taken)?, Vec::new());
        for step in Derivation::new(&mut self.processes).steps(process)? {
            let Step { action, extruded, continuation, partner } = step;
            // Its value may receive a private name, or extrude its own, and no step here says so.
            let runs = self.calculus == Calculus::Hopi && matches!(action, Action::Run(_));
            ensure!(!runs, "base-running", "in HOπP, no variable may run in a pair");
            let message =
                if let Action::Output(_, message) = action { Some(message) } else { None };
            let names = self.fresh('x', extruded.len(), taken)?;
            for (index, order) in self.orders(&names)?.into_iter().enumerate() {
                let mut targets = Vec::from_iter(message.into_iter().chain([continuation]));
                let open = [RECEIVED, RESIDUE].into_iter().chain(extruded.iter().copied());
                for (old, &new) in open.zip(variables.iter().chain(&order)) {
                    for target in &mut targets {
                        *target = self.processes.replace(*target, old, Image::Name(new))?;
                    }
                }
                let label = (action.head(), partner, extruded.len());
                moves.push(Move { label, targets, is_variant: index > 0 });
            }
        }
        Ok(moves)
    }

    /// All orders of some names. The first is the reverse of theirs.
    fn orders(&mut self, names: &[Name]) -> Result<Vec<Vec<Name>>> {
        let mut orders = vec![Vec::new()];
        for (count, &name) in (1..).zip(names) {
            self.spend(orders.len().saturating_mul(count * count))?;
            for order in std::mem::take(&mut orders) {
                orders.extend((0..count).map(|at| [&order[..at], &[name], &order[at..]].concat()));
            }
        }
        Ok(orders)
    }
}
