//! Specifications with no signal and no guard, as a theory for the base rule.
//!
//! What `x . y` and `x ; y` do depends only on whether x and y accept, and on their moves. So both
//! operators preserve ~k. In the normal form, each is associative and has the unit `1`; a mix of
//! the two is never regrouped.

use super::process::Process;
use super::terms::{Semantics, Value};
use crate::cert::congruence::Row;
use crate::cert::values::{Congruence, Rule, WrittenId};
use crate::check::congruence::{Equations, Move, Theory};
use crate::error::{Result, ensure, reject};
use crate::limits::{Budget, Limits};
use crate::syntax::ids::Id;
use crate::syntax::label::LabelId;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::values::plain::Plain;
use crate::syntax::values::{Node, TermId};

/// Both subjects as one specification.
pub fn plain(sides: &[Process; 2], seen: [Relabelling; 2], skips_tau: bool) -> Result<Plain> {
    let add = |plain: Plain, (side, seen): (&Process, Relabelling)| match side {
        Process::Term(semantics) => plain.with_specification(&semantics.specification, seen),
        Process::Automaton(automaton) => plain.with_automaton(automaton, seen),
    };
    match sides.iter().zip(seen).try_fold(Plain::new(skips_tau), add) {
        Some(plain) => Ok(plain),
        None => reject!("base-subjects", "a subject has a signal, a guard or a stack symbol"),
    }
}

/// the base equates the starts  ⊢  they are strongly bisimilar
pub fn check(mut plain: Plain, evidence: &Congruence, limits: &Limits) -> Result<()> {
    let mut terms = Terms {
        written: evidence.read(&mut plain.specification)?,
        semantics: Semantics::of_plain(plain.specification, limits),
        normal: Vec::new(),
        budget: limits.step_budget(),
    };
    terms.spend(evidence.terms.len())?;
    let starts = [terms.normalise(plain.starts[0])?, terms.normalise(plain.starts[1])?];
    let is_related = Equations::check(&mut terms, &evidence.base)?.equates(starts);
    ensure!(is_related, "base-goal", "the subjects are not equated");
    Ok(())
}

struct Terms {
    semantics: Semantics<'static>,
    /// By row of the evidence's terms.
    written: Vec<TermId>,
    /// By term, as far as it has been needed.
    normal: Vec<TermId>,
    budget: Budget,
}

impl Terms {
    fn get(&self, written: WrittenId) -> Result<TermId> {
        written.among(&self.written)
    }

    fn node(&self, term: TermId) -> Node {
        self.semantics.specification.nodes[term]
    }

    /// Operands are earlier rows, so all terms up to this one are done in their order.
    fn normalise(&mut self, term: TermId) -> Result<TermId> {
        for next in (self.normal.len()..=term.index()).map(TermId::new) {
            let normal = match self.node(next) {
                Node::Product(x, y) => self.join(Node::Product, self.normal[x], self.normal[y])?,
                Node::Sequence(x, y) => {
                    self.join(Node::Sequence, self.normal[x], self.normal[y])?
                }
                _ => next,
            };
            self.normal.push(normal);
        }
        Ok(self.normal[term])
    }

    /// 1 ∘ y = y     x ∘ 1 = x     (x ∘ y) ∘ z = x ∘ (y ∘ z)
    fn join(&mut self, sign: fn(TermId, TermId) -> Node, x: TermId, y: TermId) -> Result<TermId> {
        match (self.node(x), self.node(y)) {
            (Node::One, _) => return Ok(y),
            (_, Node::One) => return Ok(x),
            _ => {}
        }
        let (mut factors, mut last) = (Vec::new(), x);
        while let node @ (Node::Product(first, rest) | Node::Sequence(first, rest)) =
            self.node(last)
            && node == sign(first, rest)
        {
            factors.push(first);
            last = rest;
        }
        factors.push(last);
        // A node takes about 96 bytes, with its place in the tables.
        self.budget.spend_bytes(96 * factors.len())?;
        let nodes = &mut self.semantics.specification.nodes;
        Ok(factors.into_iter().rfold(y, |rest, factor| nodes.intern(sign(factor, rest))))
    }
}

impl Theory for Terms {
    type Written = WrittenId;
    type Term = TermId;
    type Rule = Rule;
    type Label = LabelId;

    fn term(&mut self, written: WrittenId) -> Result<TermId> {
        self.normalise(self.get(written)?)
    }

    /// x = x', y = y'  ⊢  x . y = x' . y'  and  x ; y = x' ; y'
    fn premises(&mut self, row: &Row<WrittenId, Rule>) -> Result<Vec<[TermId; 2]>> {
        let Row { terms: [left, right], rule: Rule::Operator } = *row;
        let ((Node::Product(x, y), Node::Product(u, v))
        | (Node::Sequence(x, y), Node::Sequence(u, v))) =
            (self.node(self.get(left)?), self.node(self.get(right)?))
        else {
            reject!("base-operator", "the terms are not both made by `.`, or both by `;`")
        };
        Ok(vec![[self.normalise(x)?, self.normalise(u)?], [self.normalise(y)?, self.normalise(v)?]])
    }

    fn moves(&mut self, pair: [TermId; 2]) -> Result<[Vec<Move<Self>>; 2]> {
        let mut behaviour = |term: TermId| -> Result<(bool, Vec<Move<Self>>)> {
            let (accepts, moves) = self.semantics.behaviour(term, Value::None)?;
            let step = |(label, target): (LabelId, TermId)| {
                Ok(Move { label, targets: vec![self.normalise(target)?], is_variant: false })
            };
            Ok((accepts, moves.into_iter().map(step).collect::<Result<_>>()?))
        };
        let (left, right) = (behaviour(pair[0])?, behaviour(pair[1])?);
        ensure!(left.0 == right.0, "base-acceptance", "only one side accepts");
        Ok([left.1, right.1])
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.budget.spend(steps)
    }
}
