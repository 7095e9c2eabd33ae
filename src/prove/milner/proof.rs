//! A derivation under construction. Equal terms and equal equations are stored once.

use crate::cert::Text;
use crate::cert::milner::{Axiom, Derivation, Rule, Step, StepId};
use crate::error::Result;
use crate::limits::Limits;
use crate::prove::rx::Facts;
use crate::syntax::ids::{HashMap, Id, Interner, ids};
use crate::syntax::label::LabelId;
use crate::syntax::rx::Node::{Action, One, Product, Star, Sum, Zero};
use crate::syntax::rx::{Node, TermId, Terms};

/// A proved equation. One with equal sides needs no step until a rule cites it.
#[derive(Clone, Copy, Debug)]
pub struct Equation {
    pub left: TermId,
    pub right: TermId,
    step: Option<StepId>,
}

pub fn refl(term: TermId) -> Equation {
    Equation { left: term, right: term, step: None }
}

/// What is known of sums.
#[derive(Default)]
pub struct Sums {
    /// Of each sum that has been normalised, and of each two normal forms that have been merged.
    pub normal: HashMap<TermId, Equation>,
    /// Of each normal sum: one of its summands, and how many low bits its summands differ in.
    pub spans: HashMap<TermId, (u32, u32)>,
}

/// The lemmas that have been derived.
#[derive(Default)]
pub struct Lemmas {
    pub cores: HashMap<TermId, TermId>,
    pub splits: HashMap<TermId, Equation>,
    pub absorbed: HashMap<(TermId, TermId), Equation>,
}

pub struct Proof<'a> {
    pub terms: Terms,
    pub zero: TermId,
    pub one: TermId,
    pub limits: &'a Limits,
    pub(super) sums: Sums,
    pub(super) normal: HashMap<TermId, Equation>,
    pub(super) lemmas: Lemmas,
    facts: Vec<Facts>,
    /// As trees, as far as a `u32` counts.
    sizes: Vec<u32>,
    steps: Vec<Step>,
    known: HashMap<(TermId, TermId), StepId>,
}

impl<'a> Proof<'a> {
    pub fn new(mut terms: Terms, limits: &'a Limits) -> Self {
        let (zero, one) = (terms.add(Zero), terms.add(One));
        let (sums, normal, lemmas, facts, sizes, steps, known) = Default::default();
        let mut proof =
            Self { terms, zero, one, limits, sums, normal, lemmas, facts, sizes, steps, known };
        proof.catch_up();
        proof
    }

    /// Must follow any change that is made to `terms` directly.
    pub fn catch_up(&mut self) {
        for &node in self.terms.nodes.iter().skip(self.facts.len()) {
            self.facts.push(Facts::of(node, &self.facts));
            self.sizes.push(node.operands().fold(1, |sum, e| self.sizes[e].saturating_add(sum)));
        }
    }

    pub fn term(&mut self, node: Node) -> TermId {
        let term = self.terms.add(node);
        self.catch_up();
        term
    }

    pub fn action(&mut self, label: &str) -> TermId {
        let term = self.terms.action(label);
        self.catch_up();
        term
    }

    pub fn accepts(&self, term: TermId) -> bool {
        self.facts[term].accepts
    }

    pub fn is_normed(&self, term: TermId) -> bool {
        self.facts[term].normed
    }

    pub fn size(&self, term: TermId) -> u32 {
        self.sizes[term]
    }

    /// Every loop that may run long asks this. A step takes as much memory as five transitions.
    pub fn within_limits(&self) -> Result<()> {
        self.limits.step_budget().spend(5 * self.steps.len().max(self.facts.len()))
    }

    fn store(&mut self, left: TermId, right: TermId, rule: Rule) -> StepId {
        *self.known.entry((left, right)).or_insert_with(|| {
            self.steps.push(Step { left, right, rule });
            StepId::new(self.steps.len() - 1)
        })
    }

    fn conclude(
        &mut self,
        left: TermId,
        right: TermId,
        rule: impl FnOnce(&mut Self) -> Rule,
    ) -> Equation {
        if left == right {
            return refl(left);
        }
        let rule = rule(self);
        Equation { left, right, step: Some(self.store(left, right, rule)) }
    }

    fn cite(&mut self, equation: Equation) -> StepId {
        equation.step.unwrap_or_else(|| self.store(equation.left, equation.left, Rule::Refl))
    }

    pub fn sym(&mut self, p: Equation) -> Equation {
        self.conclude(p.right, p.left, |proof| Rule::Sym(proof.cite(p)))
    }

    pub fn trans(&mut self, p: Equation, q: Equation) -> Equation {
        debug_assert_eq!(p.right, q.left);
        match (p.step, q.step) {
            (Some(first), Some(second)) => {
                self.conclude(p.left, q.right, |_| Rule::Trans(first, second))
            }
            (None, _) => q,
            (_, None) => p,
        }
    }

    pub fn chain<const N: usize>(&mut self, links: [Equation; N]) -> Equation {
        links.into_iter().fold(refl(links[0].left), |p, q| self.trans(p, q))
    }

    /// From e = g and f = g, e = f.
    pub fn meet(&mut self, p: Equation, q: Equation) -> Equation {
        let back = self.sym(q);
        self.trans(p, back)
    }

    pub fn sum(&mut self, p: Equation, q: Equation) -> Equation {
        let (left, right) = (self.term(Sum(p.left, q.left)), self.term(Sum(p.right, q.right)));
        self.conclude(left, right, |proof| Rule::Sum(proof.cite(p), proof.cite(q)))
    }

    pub fn product(&mut self, p: Equation, q: Equation) -> Equation {
        let (left, right) =
            (self.term(Product(p.left, q.left)), self.term(Product(p.right, q.right)));
        self.conclude(left, right, |proof| Rule::Product(proof.cite(p), proof.cite(q)))
    }

    pub fn star(&mut self, p: Equation) -> Equation {
        let (left, right) = (self.term(Star(p.left)), self.term(Star(p.right)));
        self.conclude(left, right, |proof| Rule::Star(proof.cite(p)))
    }

    /// From `e = f.e + g`, `e = f*.g`.
    pub fn rsp(&mut self, p: Equation, f: TermId, g: TermId) -> Equation {
        let star = self.term(Star(f));
        let right = self.term(Product(star, g));
        self.conclude(p.left, right, |proof| Rule::Rsp(proof.cite(p)))
    }

    pub fn usp(&mut self, pairs: &[[Equation; 2]]) -> Equation {
        let [x, y] = pairs[0].map(|equation| equation.left);
        self.conclude(x, y, |proof| {
            Rule::Usp(pairs.iter().map(|pair| pair.map(|p| proof.cite(p))).collect())
        })
    }

    /// The instance of an axiom that has this left side, if there is one.
    pub fn instance(&mut self, axiom: Axiom, left: TermId) -> Option<Equation> {
        let (node, zero, one) = (self.terms[left], self.zero, self.one);
        let operands: Vec<Node> = node.operands().map(|operand| self.terms[operand]).collect();
        let mut term = |node: Node| self.term(node);
        let right = match (axiom, node, &operands[..]) {
            (Axiom::SumAssoc, Sum(e, _), &[_, Sum(f, g)]) => Sum(term(Sum(e, f)), g),
            (Axiom::SumComm, Sum(e, f), _) => Sum(f, e),
            (Axiom::SumIdem, Sum(e, f), _) if e == f => operands[0],
            (Axiom::SumZero, Sum(_, f), _) if f == zero => operands[0],
            (Axiom::ProductAssoc, Product(_, g), &[Product(e, f), _]) => {
                Product(e, term(Product(f, g)))
            }
            (Axiom::RightDist, Product(_, g), &[Sum(e, f), _]) => {
                Sum(term(Product(e, g)), term(Product(f, g)))
            }
            (Axiom::LeftOne, Product(..), &[One, e])
            | (Axiom::RightOne, Product(..), &[e, One]) => e,
            (Axiom::LeftZero, Product(..), &[Zero, _])
            | (Axiom::RightZero, Product(..), &[_, Zero]) => Zero,
            (Axiom::StarUnfold, Star(e), _) => Sum(one, term(Product(e, left))),
            (Axiom::StarOne, Star(e), _) => Star(term(Sum(one, e))),
            (Axiom::LeftDist, Product(e, _), &[_, Sum(f, g)]) => {
                Sum(term(Product(e, f)), term(Product(e, g)))
            }
            _ => return None,
        };
        let right = self.term(right);
        Some(self.conclude(left, right, |_| Rule::Axiom(axiom)))
    }

    /// An axiom that is known to apply to this left side.
    pub fn axiom(&mut self, axiom: Axiom, left: Node) -> Equation {
        let left = self.term(left);
        self.instance(axiom, left).expect("the caller built the axiom's left side")
    }

    /// Goes on from the right side of an equation, by an axiom that is known to apply.
    pub fn then(&mut self, p: Equation, axiom: Axiom) -> Equation {
        let q = self.axiom(axiom, self.terms[p.right]);
        self.trans(p, q)
    }

    /// The derivation of just these equations, and their steps in it.
    pub fn finish(mut self, goals: &[Equation]) -> (Derivation, Vec<StepId>) {
        let goals: Vec<StepId> = goals.iter().map(|&goal| self.cite(goal)).collect();
        let (mut is_step_used, mut is_term_used) =
            (vec![false; self.steps.len()], vec![false; self.facts.len()]);
        goals.iter().for_each(|&goal| is_step_used[goal] = true);
        for (id, step) in ids::<StepId>(self.steps.len()).zip(&self.steps).rev() {
            if is_step_used[id] {
                step.rule.premises().into_iter().for_each(|premise| is_step_used[premise] = true);
                (is_term_used[step.left], is_term_used[step.right]) = (true, true);
            }
        }
        for term in ids::<TermId>(self.facts.len()).rev() {
            if is_term_used[term] {
                self.terms[term].operands().for_each(|operand| is_term_used[operand] = true);
            }
        }
        let (term_of, step_of): (Vec<TermId>, Vec<StepId>) =
            (ranks(&is_term_used), ranks(&is_step_used));
        let mut actions: Interner<LabelId, Text> = Interner::default();
        let used = self
            .terms
            .nodes
            .iter()
            .zip(is_term_used)
            .filter_map(|(&node, is_used)| is_used.then_some(node));
        let terms = used.map(|node| match node {
            Zero | One => node,
            Action(a) => Action(actions.intern(Text(self.terms.actions[a].clone()))),
            Sum(e, f) => Sum(term_of[e], term_of[f]),
            Product(e, f) => Product(term_of[e], term_of[f]),
            Star(e) => Star(term_of[e]),
        });
        let terms = terms.collect();
        let used = self
            .steps
            .into_iter()
            .zip(is_step_used)
            .filter_map(|(step, is_used)| is_used.then_some(step));
        let steps = used.map(|Step { left, right, rule }| {
            let rule = match rule {
                Rule::Axiom(_) | Rule::Refl => rule,
                Rule::Sym(p) => Rule::Sym(step_of[p]),
                Rule::Trans(p, q) => Rule::Trans(step_of[p], step_of[q]),
                Rule::Sum(p, q) => Rule::Sum(step_of[p], step_of[q]),
                Rule::Product(p, q) => Rule::Product(step_of[p], step_of[q]),
                Rule::Star(p) => Rule::Star(step_of[p]),
                Rule::Rsp(p) => Rule::Rsp(step_of[p]),
                Rule::Usp(pairs) => {
                    Rule::Usp(pairs.into_iter().map(|pair| pair.map(|p| step_of[p])).collect())
                }
            };
            Step { left: term_of[left], right: term_of[right], rule }
        });
        let derivation = Derivation {
            actions: actions.iter().cloned().collect(),
            terms,
            steps: steps.collect(),
        };
        (derivation, goals.into_iter().map(|goal| step_of[goal]).collect())
    }
}

/// For each row, how many kept rows come before it.
fn ranks<I: Id>(is_kept: &[bool]) -> Vec<I> {
    let rank = |count: &mut usize, &is_kept: &bool| {
        Some(I::new(std::mem::replace(count, *count + usize::from(is_kept))))
    };
    is_kept.iter().scan(0, rank).collect()
}

impl Rule {
    pub fn premises(&self) -> Vec<StepId> {
        match *self {
            Self::Axiom(_) | Self::Refl => Vec::new(),
            Self::Sym(premise) | Self::Star(premise) | Self::Rsp(premise) => vec![premise],
            Self::Trans(p, q) | Self::Sum(p, q) | Self::Product(p, q) => vec![p, q],
            Self::Usp(ref pairs) => pairs.concat(),
        }
    }
}
