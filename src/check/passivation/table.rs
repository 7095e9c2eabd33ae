//! The terms of a certificate and of its claim, and the process that each of them is.

use super::contextual::Frame;
use super::process::{Head, Image, Name, ProcessId, Processes, too_large};
use crate::cert::Text;
use crate::error::{Result, ensure, reject};
use crate::limits::Limits;
use crate::syntax::ids::Id;
use crate::syntax::passivation::{
    self, Calculus, HOLE, Node, NodeId, Operator, Role, Symbol, Terms,
};
use crate::syntax::source::Source;

/// Every round adds two to a trigger's number, which so stays far from overflow.
const MAX_TRIGGER: u32 = 1 << 20;

pub struct Table<'a> {
    pub calculus: Calculus,
    pub terms: Terms,
    pub processes: Processes,
    /// Each term's normal form.
    normal: Vec<ProcessId>,
    pub limits: &'a Limits,
}

impl<'a> Table<'a> {
    pub fn new(
        calculus: Calculus,
        symbols: &[Text],
        rows: &[Node],
        limits: &'a Limits,
    ) -> Result<Self> {
        let mut terms = Terms::default();
        for (index, Text(text)) in symbols.iter().enumerate() {
            ensure!(terms.symbol(text).index() == index, "term-table", "symbol {index} repeats");
        }
        for (index, row @ Node(operator, operands)) in rows.iter().enumerate() {
            let is_wide = matches!(operator, Operator::Par | Operator::Sum) && operands.len() > 2;
            let mut used = operator.name().into_iter().chain(operator.binder());
            let fault = match *operator {
                _ if operands.len() != operator.arity() && !is_wide => "has the wrong arity",
                _ if operands.iter().any(|operand| operand.index() >= index) => "cites a later row",
                _ if used.any(|symbol| symbol.index() >= symbols.len()) => "has an unknown symbol",
                _ if !is_sorted(&terms, *operator) => "mixes up names and variables",
                Operator::New(_) if calculus == Calculus::Hop => "is not of HOP",
                Operator::Sum | Operator::Trigger(_) if calculus == Calculus::Hopi => {
                    "is not of HOπP"
                }
                Operator::Trigger(number) if number > MAX_TRIGGER => "has too high a trigger",
                _ if terms.nodes.intern(row.clone()).index() != index => "repeats",
                _ => continue,
            };
            reject!("term-table", "term {index} {fault}");
        }
        // Rows can double a term whose normal form stays small, and nobody could read that.
        if terms.sizes().into_iter().any(|size| u64::from(size) > limits.term_size) {
            return Err(too_large(limits.term_size));
        }
        let processes = Processes::new(limits);
        let mut table = Self { calculus, terms, processes, normal: Vec::new(), limits };
        table.normalise()?;
        Ok(table)
    }

    /// Gives the terms that are new their normal forms.
    fn normalise(&mut self) -> Result<()> {
        while let Some(Node(operator, operands)) = self.terms.nodes.get(Id::new(self.normal.len()))
        {
            let operands: Vec<ProcessId> = operands.iter().map(|&term| self.normal[term]).collect();
            self.normal.push(apply(&mut self.processes, *operator, &operands)?);
        }
        Ok(())
    }

    /// For each term without a sum, its normal form once every `tau.` is deleted.
    pub fn erasures(&mut self) -> Result<Vec<Option<ProcessId>>> {
        let mut erased: Vec<Option<ProcessId>> = Vec::new();
        for Node(operator, operands) in self.terms.nodes.iter() {
            let operands: Option<Vec<_>> = operands.iter().map(|&term| erased[term]).collect();
            erased.push(match (operator, operands) {
                (Operator::Sum, _) | (_, None) => None,
                (Operator::Tau, Some(operands)) => Some(operands[0]),
                (_, Some(operands)) => Some(apply(&mut self.processes, *operator, &operands)?),
            });
        }
        Ok(erased)
    }

    pub fn process(&self, term: NodeId) -> Result<ProcessId> {
        match self.normal.get(term.index()) {
            Some(&process) => Ok(process),
            None => reject!("term-table", "there is no term {term}"),
        }
    }

    pub fn pair(&self, [left, right]: [NodeId; 2]) -> Result<[ProcessId; 2]> {
        Ok([self.process(left)?, self.process(right)?])
    }

    /// Reads a text of the claim.
    pub fn read(&mut self, source: &Source, role: Role) -> Result<NodeId> {
        let term = passivation::parse(source, self.calculus, role, &mut self.terms, self.limits)?;
        self.normalise().map(|()| term)
    }

    pub fn read_process(&mut self, source: &Source) -> Result<ProcessId> {
        let term = self.read(source, Role::Process)?;
        self.process(term)
    }

    /// The frames of an evaluation context, from its hole outwards.
    pub fn read_context(&mut self, source: &Source) -> Result<Vec<Frame>> {
        let mut term = self.read(source, Role::Context)?;
        let hole = Name::Free(self.terms.symbol(HOLE));
        let mut frames = Vec::new();
        loop {
            let Node(operator, operands) = &self.terms.nodes[term];
            let frame;
            (frame, term) = match (*operator, &operands[..]) {
                (Operator::Locality(a), &[inner]) => (Frame::Locality(Name::Free(a)), inner),
                (Operator::New(x), &[inner]) => (Frame::New(Name::Free(x)), inner),
                (Operator::Par, &[left, right]) => {
                    let is_left = self.processes.free(self.normal[left]).contains(&hole);
                    let (inner, other) = if is_left { (left, right) } else { (right, left) };
                    (Frame::Beside(self.normal[other]), inner)
                }
                _ => return Ok(frames.into_iter().rev().collect()),
            };
            frames.push(frame);
        }
    }

    /// The variables that are free in any of these, sorted.
    pub fn variables(&self, processes: &[ProcessId]) -> Vec<Name> {
        let free = processes.iter().flat_map(|&process| self.processes.free(process)).copied();
        let is_variable =
            |name: &Name| matches!(*name, Name::Free(x) if is_variable(&self.terms, x));
        let mut variables: Vec<Name> = free.filter(is_variable).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub fn is_closed(&self, process: ProcessId) -> bool {
        self.variables(&[process]).is_empty()
    }

    /// A term with a trigger of its own for each of these variables.
    pub fn with_triggers(&mut self, term: ProcessId, variables: &[Name]) -> Result<ProcessId> {
        (0..).zip(variables).try_fold(term, |term, (number, &variable)| {
            let trigger = self.processes.trigger(2 * number)?;
            self.processes.replace(term, variable, Image::Process(trigger))
        })
    }
}

/// The normal form of an operator on operands in which its binder is still free.
fn apply(
    processes: &mut Processes,
    operator: Operator,
    operands: &[ProcessId],
) -> Result<ProcessId> {
    match (operator, operands) {
        (Operator::New(x), &[scope]) => processes.restrict(Name::Free(x), scope),
        (Operator::Input(a, x), &[scope]) => {
            let body = processes.close(scope, Name::Free(x))?;
            processes.make(Head::Input(Name::Free(a), ()), &[body])
        }
        (Operator::Trigger(number), _) => {
            processes.make(Head::Prefix(Name::Trigger(number)), operands)
        }
        _ => processes.make(operator.map(Name::Free, drop), operands),
    }
}

/// A symbol may be long, and its first character decides.
pub fn is_variable(terms: &Terms, symbol: Symbol) -> bool {
    terms.symbols[symbol].starts_with(char::is_uppercase) || terms.symbols[symbol] == HOLE
}

/// Whether an operator has a variable just where it takes one.
fn is_sorted(terms: &Terms, operator: Operator) -> bool {
    let fits =
        |symbol: Option<Symbol>, wanted| symbol.is_none_or(|x| is_variable(terms, x) == wanted);
    fits(operator.name(), matches!(operator, Operator::Variable(_)))
        && fits(operator.binder(), matches!(operator, Operator::Input(..)))
}
