//! Formulas of the modal μ-calculus in mCRL2's syntax, without data, time or alternation.
//!
//! A formula is parsed into rows, an operand before its operator. Each row then becomes a node of a
//! graph in which negations have been pushed inwards and regular formulas unfolded:
//!
//! ```text
//! <R.S>f = <R><S>f    <R + S>f = <R>f || <S>f    <R*>f = mu X. f || <R>X    <R+>f = <R><R*>f
//! ```

mod actions;
mod parser;
mod paths;
mod rows;

use std::ops::Range;

pub use self::actions::{ActionId, Actions, key};
pub use self::rows::SubformulaId;
use self::rows::{Parsed, Row};
use super::ids::{Id, Interner, ids};
use super::source::Source;
use crate::error::Result;
use crate::limits::Limits;

/// What a node asks of a state: that all, or that some, of its operands hold.
pub enum Operands {
    /// At the state itself. All of none is `true`, and some of none is `false`.
    Here(Vec<SubformulaId>),
    /// After the steps with these actions.
    After(Actions, SubformulaId),
}

/// Nested fixed points of one kind. A cycle of nodes never leaves its block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Block {
    /// The row that opens it.
    pub row: SubformulaId,
    pub is_least: bool,
}

pub struct Node {
    pub is_universal: bool,
    pub operands: Operands,
    pub block: Block,
    /// A part of the text that holds just where this node does.
    pub text: Option<Range<usize>>,
}

pub struct Formula {
    /// One for each row. A negation, a variable, a modality and `R.S` have one that nothing leads to.
    pub nodes: Vec<Node>,
    pub root: SubformulaId,
    /// The row of the whole formula. Any later ones are those of its equations.
    #[cfg_attr(not(feature = "prover"), allow(dead_code))]
    pub last_row: SubformulaId,
    /// By their [`key`].
    pub actions: Interner<ActionId, String>,
}

/// What a row inherits from those around it.
#[derive(Clone, Copy)]
struct Around {
    is_negated: bool,
    block: Block,
    /// In a regular formula: whether its modality comes to a box, and what must hold after it.
    path: (bool, SubformulaId),
}

impl Around {
    fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    fn within(self, row: SubformulaId, is_least: bool) -> Self {
        let block =
            if is_least == self.block.is_least { self.block } else { Block { row, is_least } };
        Self { block, ..self }
    }

    fn before(self, next: SubformulaId) -> Self {
        Self { path: (self.path.0, next), ..self }
    }
}

pub fn parse(source: &Source, limits: &Limits) -> Result<Formula> {
    let Parsed { rows, spans, binders, equations, actions, root } = parser::parse(source, limits)?;
    // The node at which each row starts.
    let mut entry: Vec<SubformulaId> = Vec::new();
    for row in &rows {
        entry.push(match *row {
            Row::Variable(binder) => binders[binder],
            Row::Not(first) | Row::Modal { path: first, .. } => entry[first],
            Row::Sequence(first, _) | Row::Plus(first) => entry[first],
            _ => SubformulaId::new(entry.len()),
        });
    }
    // A row that is no operand keeps this: it is the whole formula, or one of its equations.
    let outermost = |row| Around {
        is_negated: false,
        block: Block { row, is_least: true },
        path: (false, row),
    };
    let mut around = Vec::from_iter(ids(rows.len()).map(outermost));
    let (mut nodes, mut texts) = (Vec::new(), vec![None; rows.len()]);
    for (id, row) in ids::<SubformulaId>(rows.len()).zip(rows).rev() {
        let (mut own, error) = (around[id], |cause: &str| source.error(spans[id].start, cause));
        let (is_box, next) = own.path;
        if !own.is_negated && row.is_whole_formula() {
            texts[entry[id]].get_or_insert(spans[id].clone());
        }
        let mut here = |operands: &[(SubformulaId, Around)]| {
            operands.iter().for_each(|&(operand, inner)| around[operand] = inner);
            Operands::Here(operands.iter().map(|&(operand, _)| entry[operand]).collect())
        };
        let (is_universal, operands) = match row {
            Row::Truth(value) => (value != own.is_negated, here(&[])),
            Row::Not(f) => (true, here(&[(f, own.negated())])),
            Row::And(f, g) => (!own.is_negated, here(&[(f, own), (g, own)])),
            Row::Or(f, g) => (own.is_negated, here(&[(f, own), (g, own)])),
            Row::Implies(f, g) => (own.is_negated, here(&[(f, own.negated()), (g, own)])),
            Row::Fixed { is_least, body } => {
                own = own.within(id, is_least != own.is_negated);
                (true, here(&[(body, own)]))
            }
            Row::Variable(binder) => {
                let bound = around[binders[binder]];
                if bound.is_negated != own.is_negated {
                    return Err(error(ODD));
                } else if bound.block != own.block {
                    return Err(error(ALTERNATION));
                }
                (true, Operands::Here(vec![entry[id]]))
            }
            Row::Call(_) if own.is_negated => return Err(error(ODD)),
            Row::Call(value) => (true, Operands::Here(vec![entry[equations[&value]]])),
            Row::Modal { is_box, path, is_repeated, body } => {
                let is_box = is_box != own.is_negated;
                let inner = if is_repeated { own.within(id, !is_box) } else { own };
                around[body] = inner;
                around[path] = Around { path: (is_box, entry[body]), ..inner };
                (true, Operands::Here(vec![entry[id]]))
            }
            Row::Step(actions) => (is_box, Operands::After(actions, next)),
            Row::Choice(r, s) => (is_box, here(&[(r, own), (s, own)])),
            Row::Sequence(r, s) => {
                (around[r], around[s]) = (own.before(entry[s]), own);
                (true, Operands::Here(vec![entry[id]]))
            }
            // The two differ only in their entry.
            Row::Star(r) | Row::Plus(r) => {
                around[r] = own.before(id);
                (is_box, Operands::Here(vec![next, entry[r]]))
            }
        };
        around[id] = own;
        nodes.push(Node { is_universal, operands, block: own.block, text: None });
    }
    nodes.reverse();
    nodes.iter_mut().zip(texts).for_each(|(node, text)| node.text = text);
    Ok(Formula { nodes, root: entry[root], last_row: root, actions })
}

const ODD: &str =
    "this variable is under an odd number of negations, so its fixed point has no meaning";
const ALTERNATION: &str = "alternating fixed points are not supported: this variable is used inside \
    a fixed point of the other kind (`<R*>` is a `mu`, and `[R*]` a `nu`)";
