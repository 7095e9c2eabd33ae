//! Terms with no signal and no guard, in the checker's normal form, and their moves.

use std::rc::Rc;

use crate::error::Result;
use crate::limits::Budget;
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, HashSet};
use crate::syntax::label::LabelId;
use crate::syntax::values::{Node, Specification, TermId};

/// What a new term or a remembered answer costs, so that `--max-steps` also bounds memory.
pub const ENTRY_STEPS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sign {
    Dot,
    Semicolon,
}

impl Sign {
    pub fn node(self, x: TermId, y: TermId) -> Node {
        if self == Self::Dot { Node::Product(x, y) } else { Node::Sequence(x, y) }
    }

    /// Whether what follows a term may move.
    pub fn passes(self, accepts: bool, is_stuck: bool) -> bool {
        accepts && (self == Self::Dot || is_stuck)
    }
}

pub struct Behaviour {
    pub accepts: bool,
    /// Sorted. The targets are in normal form.
    pub moves: Vec<(LabelId, TermId)>,
}

pub struct Terms {
    pub specification: Specification,
    pub one: TermId,
    pub budget: Budget,
    normal: HashMap<TermId, TermId>,
    sizes: HashMap<TermId, usize>,
    behaviours: HashMap<TermId, Rc<Behaviour>>,
}

impl Terms {
    pub fn new(mut specification: Specification, budget: Budget) -> Self {
        let one = specification.nodes.intern(Node::One);
        let (normal, sizes, behaviours) = Default::default();
        Self { specification, one, budget, normal, sizes, behaviours }
    }

    pub fn parts(&self, term: TermId) -> Option<(Sign, TermId, TermId)> {
        match self.specification.nodes[term] {
            Node::Product(x, y) => Some((Sign::Dot, x, y)),
            Node::Sequence(x, y) => Some((Sign::Semicolon, x, y)),
            _ => None,
        }
    }

    /// A normal form as `x1 ∘ x2 ∘ … ∘ xn`.
    pub fn factors(&mut self, sign: Sign, mut term: TermId) -> Result<Vec<TermId>> {
        let mut factors = Vec::new();
        while let Some((_, first, rest)) = self.parts(term).filter(|parts| parts.0 == sign) {
            factors.push(first);
            term = rest;
        }
        factors.extend((term != self.one).then_some(term));
        self.budget.spend(factors.len()).map(|()| factors)
    }

    /// The normal form of `x ∘ y`, from those of x and y.
    pub fn join(&mut self, sign: Sign, x: TermId, y: TermId) -> Result<TermId> {
        if y == self.one {
            return Ok(x);
        }
        let factors = self.factors(sign, x)?;
        self.stack(sign, &factors, y)
    }

    /// Puts factors on top of a normal form.
    pub fn stack(&mut self, sign: Sign, factors: &[TermId], rest: TermId) -> Result<TermId> {
        self.budget.spend(ENTRY_STEPS * factors.len())?;
        let (one, nodes) = (self.one, &mut self.specification.nodes);
        let push = |rest: TermId, &top: &TermId| {
            if rest == one { top } else { nodes.intern(sign.node(top, rest)) }
        };
        Ok(factors.iter().rfold(rest, push))
    }

    pub fn normal(&mut self, term: TermId) -> Result<TermId> {
        let Some((sign, ..)) = self.parts(term) else { return Ok(term) };
        if let Some(&known) = self.normal.get(&term) {
            return Ok(known);
        }
        // A chain is written leaning to the left, so this takes it in one pass.
        let (mut first, mut normal) = (term, self.one);
        while let Some((_, x, y)) = self.parts(first).filter(|parts| parts.0 == sign) {
            let y = deeply(|| self.normal(y))?;
            (first, normal) = (x, self.join(sign, y, normal)?);
        }
        let first = deeply(|| self.normal(first))?;
        normal = self.join(sign, first, normal)?;
        self.normal.insert(term, normal);
        Ok(normal)
    }

    /// How many operands `.` and `;` join in a normal form.
    pub fn size(&mut self, term: TermId) -> usize {
        let Some((_, x, y)) = self.parts(term) else { return usize::from(term != self.one) };
        if let Some(&known) = self.sizes.get(&term) {
            return known;
        }
        let size = deeply(|| self.size(x).saturating_add(self.size(y)));
        self.sizes.insert(term, size);
        size
    }

    pub fn behaviour(&mut self, term: TermId) -> Result<Rc<Behaviour>> {
        if let Some(known) = self.behaviours.get(&term) {
            return Ok(known.clone());
        }
        let mut moves = Vec::new();
        let accepts = deeply(|| self.derive(term, &mut moves))?;
        self.budget.spend(ENTRY_STEPS + moves.len())?;
        moves.sort_unstable();
        moves.dedup();
        let behaviour = Rc::new(Behaviour { accepts, moves });
        self.behaviours.insert(term, behaviour.clone());
        Ok(behaviour)
    }

    /// Appends the moves of a term, and says whether it accepts.
    fn derive(&mut self, term: TermId, moves: &mut Vec<(LabelId, TermId)>) -> Result<bool> {
        Ok(match self.specification.nodes[term] {
            Node::Zero => false,
            Node::One => true,
            Node::Prefix(action, x) => {
                moves.push((action, self.normal(x)?));
                false
            }
            Node::Name(name) => {
                self.followed(self.specification.bodies[name], None, moves)?.accepts
            }
            Node::Sum(..) => {
                let (mut accepts, mut todo, mut seen) = (false, vec![term], HashSet::default());
                while let Some(term) = todo.pop() {
                    match self.specification.nodes[term] {
                        _ if !seen.insert(term) => {}
                        Node::Sum(x, y) => todo.extend([x, y]),
                        _ => accepts |= self.followed(term, None, moves)?.accepts,
                    }
                }
                self.budget.spend(seen.len())?;
                accepts
            }
            Node::Star(x) => self.followed(x, Some((Sign::Dot, term)), moves).map(|_| true)?,
            Node::BinaryStar(x, y) => {
                self.followed(x, Some((Sign::Semicolon, term)), moves)?;
                self.followed(y, None, moves)?.accepts
            }
            Node::Product(..) | Node::Sequence(..) => {
                let (sign, x, y) = self.parts(term).expect("it is a composition");
                let rest = self.normal(y)?;
                let first = self.followed(x, Some((sign, rest)), moves)?;
                if sign.passes(first.accepts, first.moves.is_empty()) {
                    self.followed(y, None, moves)?.accepts
                } else {
                    first.accepts && self.behaviour(y)?.accepts
                }
            }
            Node::Signal(..) | Node::Guard(..) => unreachable!("a plain term has no value"),
        })
    }

    /// Appends the moves of x, with what is to follow their targets.
    fn followed(
        &mut self,
        x: TermId,
        rest: Option<(Sign, TermId)>,
        moves: &mut Vec<(LabelId, TermId)>,
    ) -> Result<Rc<Behaviour>> {
        let (own, (sign, rest)) = (self.behaviour(x)?, rest.unwrap_or((Sign::Dot, self.one)));
        for &(action, target) in &own.moves {
            moves.push((action, self.join(sign, target, rest)?));
        }
        Ok(own)
    }
}
