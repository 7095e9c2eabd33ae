//! Enumerates a fragment, by size.

use std::ops::Range;

use rayon::prelude::*;

use crate::cert::passivation::{Construct, Grammar};
use crate::syntax::ids::Id;
use crate::syntax::passivation::{Calculus, Node, NodeId, Operator, Terms};

/// The terms of a grammar. They are the first rows of their table, the smaller ones first.
pub struct Enumeration {
    pub operators: Vec<Operator>,
    /// The rows of each size, from 0.
    levels: Vec<Range<usize>>,
}

impl Enumeration {
    pub fn new(calculus: Calculus, grammar: &Grammar, terms: &mut Terms) -> Self {
        let [channels, names, variables] = [&grammar.channels, &grammar.names, &grammar.variables]
            .map(|words| words.iter().map(|word| terms.symbol(word)).collect::<Vec<_>>());
        let mut operators = vec![Operator::Nil];
        operators.extend(variables.iter().copied().map(Operator::Variable));
        operators.push(Operator::Tau);
        operators.extend(names.iter().flat_map(|&m| [Operator::Prefix(m), Operator::Coprefix(m)]));
        for &a in &channels {
            operators.extend(variables.iter().map(|&x| Operator::Input(a, x)));
            operators.extend([Operator::Output(a), Operator::Locality(a)]);
        }
        operators.extend([Operator::Bang, Operator::Par]);
        if calculus == Calculus::Hop {
            operators.push(Operator::Sum);
        } else {
            let only_channels = channels.iter().filter(|a| !names.contains(a));
            operators.extend(names.iter().chain(only_channels).copied().map(Operator::New));
        }
        operators
            .retain(|&operator| construct(operator).is_none_or(|c| !grammar.without.contains(&c)));
        Self { operators, levels: vec![Range::default()] }
    }

    /// How many terms have at most `size` nodes, or some number above `limit` if more than that do.
    pub fn count(&self, size: u32, limit: u64) -> u64 {
        let of_arity =
            |arity| self.operators.iter().filter(|it| it.arity() == arity).count() as u64;
        let (unary, binary) = (of_arity(1), of_arity(2));
        let (mut counts, mut total) = (vec![0, of_arity(0)], of_arity(0));
        while counts.len() <= size as usize && total <= limit && unary + binary > 0 {
            let splits = counts.iter().zip(counts.iter().rev()).filter(|_| binary > 0);
            let pairs = splits.fold(0_u64, |sum, (l, r)| sum.saturating_add(l.saturating_mul(*r)));
            let count = unary.saturating_mul(counts[counts.len() - 1]);
            counts.push(count.saturating_add(binary.saturating_mul(pairs)));
            total = total.saturating_add(counts[counts.len() - 1]);
        }
        total
    }

    /// Adds the terms with one node more.
    pub fn grow(&mut self, terms: &mut Terms) {
        let (levels, size) = (&self.levels, self.levels.len());
        let rows = |size: usize| levels[size].clone().map(NodeId::new);
        let of_operator = |&operator: &Operator| -> Vec<Node> {
            let node = |operands| Node(operator, operands);
            match operator.arity() {
                0 => Vec::from_iter((size == 1).then(|| node(Vec::new()))),
                1 => rows(size - 1).map(|operand| node(vec![operand])).collect(),
                _ => (0..size)
                    .into_par_iter()
                    .flat_map_iter(|first| rows(first).map(move |left| (left, size - 1 - first)))
                    .flat_map_iter(|(left, rest)| {
                        rows(rest).map(move |right| node(vec![left, right]))
                    })
                    .collect(),
            }
        };
        let start = terms.nodes.len();
        for node in self.operators.par_iter().flat_map(of_operator).collect::<Vec<Node>>() {
            terms.nodes.intern(node);
        }
        self.levels.push(start..terms.nodes.len());
    }
}

fn construct(operator: Operator) -> Option<Construct> {
    Some(match operator {
        Operator::Nil | Operator::Variable(_) | Operator::Trigger(_) => return None,
        Operator::Tau => Construct::Tau,
        Operator::Prefix(_) | Operator::Coprefix(_) => Construct::Prefix,
        Operator::Input(..) => Construct::Input,
        Operator::Output(_) => Construct::Output,
        Operator::Locality(_) => Construct::Locality,
        Operator::Bang => Construct::Replication,
        Operator::Par => Construct::Parallel,
        Operator::Sum => Construct::Sum,
        Operator::New(_) => Construct::Restriction,
    })
}
