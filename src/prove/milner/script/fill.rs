//! Fills in what a person leaves out: where in a term an equation is used, and the rearranging.

use crate::cert::milner::Axiom;
use crate::error::Result;
use crate::limits::Budget;
use crate::prove::deeply;
use crate::prove::milner::proof::{Equation, Proof, refl};
use crate::syntax::ids::{HashMap, HashSet};
use crate::syntax::rx::Node::{One, Product, Star, Sum, Zero};
use crate::syntax::rx::TermId;

/// Proves `left = right` from an equation whose sides are rearrangements of those.
pub fn bridge(
    proof: &mut Proof,
    [left, right]: [TermId; 2],
    equation: Equation,
) -> Result<Option<Equation>> {
    let Some(before) = proof.rearrange(left, equation.left)? else { return Ok(None) };
    Ok(proof.rearrange(equation.right, right)?.map(|after| proof.chain([before, equation, after])))
}

/// In nodes.
const LONG_SUM: u32 = 100;

type Found = Result<Option<Equation>>;

/// Proves an equation by instances of one axiom at its subterms.
pub fn by_axiom(proof: &mut Proof, axiom: Axiom, sides @ [left, right]: [TermId; 2]) -> Found {
    if let Some(exact) = proof.instance(axiom, left).filter(|instance| instance.right == right) {
        return Ok(Some(exact));
    }
    let mut todo = vec![left, right, proof.normalise(left)?.right, proof.normalise(right)?.right];
    let (mut seen, mut facts) = (HashSet::default(), Vec::new());
    while let Some(term) = todo.pop() {
        if seen.insert(term) {
            facts.extend(proof.instance(axiom, term));
            facts.extend(distributed(proof, axiom, term));
            todo.extend(proof.terms[term].operands());
        }
    }
    connect(proof, &facts, sides)
}

/// Distributes over all the summands of a sum, and with all the factors beside that.
fn distributed(proof: &mut Proof, axiom: Axiom, term: TermId) -> Vec<Equation> {
    let factors = if proof.size(term) < 10_000 { factors(proof, term) } else { Vec::new() };
    let mut facts = Vec::new();
    for (place, &sum) in factors.iter().enumerate() {
        let others = match axiom {
            Axiom::RightDist => &factors[place + 1..],
            Axiom::LeftDist => &factors[..place],
            _ => &[],
        };
        if matches!(proof.terms[sum], Sum(..)) && !others.is_empty() {
            let (x, is_right) = (product_of(proof, others), axiom == Axiom::RightDist);
            let summands = summands(proof, sum).into_iter();
            let parts: Vec<Equation> = summands
                .map(|e| refl(proof.term(if is_right { Product(e, x) } else { Product(x, e) })))
                .collect();
            facts.push(if is_right {
                proof.distribute_right(&parts, x)
            } else {
                proof.distribute_left(x, &parts)
            });
        }
    }
    facts
}

/// Proves an equation by replacing equals, in either direction, at places that do not overlap.
pub fn connect(proof: &mut Proof, facts: &[Equation], [left, right]: [TermId; 2]) -> Found {
    if facts.is_empty() {
        return proof.rearrange(left, right);
    }
    let facts = facts.iter().flat_map(|&fact| [fact, proof.sym(fact)]).collect();
    let budget = proof.limits.step_budget();
    Filler { proof, facts, tried: HashMap::default(), budget }.connect(left, right)
}

/// The operands of nested sums or products, from the left.
fn flatten(proof: &Proof, term: TermId, is_sum: bool) -> Vec<TermId> {
    let (mut parts, mut todo, mut seen) = (Vec::new(), vec![term], HashSet::default());
    while let Some(term) = todo.pop() {
        match (proof.terms[term], is_sum) {
            _ if is_sum && !seen.insert(term) => {}
            (Sum(e, f), true) | (Product(e, f), false) => todo.extend([f, e]),
            (Zero, true) | (One, false) => {}
            _ => parts.push(term),
        }
    }
    parts
}

fn summands(proof: &Proof, term: TermId) -> Vec<TermId> {
    flatten(proof, term, true)
}

fn factors(proof: &Proof, term: TermId) -> Vec<TermId> {
    flatten(proof, term, false)
}

fn product_of(proof: &mut Proof, factors: &[TermId]) -> TermId {
    factors.iter().copied().reduce(|e, f| proof.term(Product(e, f))).unwrap_or(proof.one)
}

fn without(terms: &[TermId], others: &[TermId]) -> Vec<TermId> {
    let others: HashSet<&TermId> = others.iter().collect();
    terms.iter().copied().filter(|term| !others.contains(term)).collect()
}

struct Filler<'p, 'a> {
    proof: &'p mut Proof<'a>,
    facts: Vec<Equation>,
    tried: HashMap<[TermId; 2], Option<Equation>>,
    budget: Budget,
}

impl Filler<'_, '_> {
    fn connect(&mut self, left: TermId, right: TermId) -> Found {
        let mut exact = self.facts.iter().copied().chain([refl(left)]);
        if let Some(fact) = exact.find(|fact| (fact.left, fact.right) == (left, right)) {
            return Ok(Some(fact));
        } else if let Some(&known) = self.tried.get(&[left, right]) {
            return Ok(known);
        }
        self.tried.insert([left, right], None);
        self.budget.spend(10 * (1 + self.facts.len()))?;
        self.proof.within_limits()?;
        // In long sums that are in different orders, following the brackets fails at every level.
        let is_long =
            |term| matches!(self.proof.terms[term], Sum(..)) && self.proof.size(term) > LONG_SUM;
        let mut ways: [fn(&mut Self, TermId, TermId) -> Found; 2] =
            [Self::as_written, Self::rearranged];
        if is_long(left) && is_long(right) {
            ways.reverse();
        }
        let found = deeply(|| match ways[0](self, left, right)? {
            None => ways[1](self, left, right),
            found => Ok(found),
        })?;
        self.tried.insert([left, right], found);
        Ok(found)
    }

    fn as_written(&mut self, left: TermId, right: TermId) -> Found {
        Ok(match (self.proof.terms[left], self.proof.terms[right]) {
            (Star(e), Star(f)) => self.connect(e, f)?.map(|inner| self.proof.star(inner)),
            (Sum(e, f), Sum(g, h)) => self.both([e, f], [g, h])?.map(|(p, q)| self.proof.sum(p, q)),
            (Product(e, f), Product(g, h)) => {
                self.both([e, f], [g, h])?.map(|(p, q)| self.proof.product(p, q))
            }
            _ => None,
        })
    }

    fn both(
        &mut self,
        left: [TermId; 2],
        right: [TermId; 2],
    ) -> Result<Option<(Equation, Equation)>> {
        let Some(first) = self.connect(left[0], right[0])? else { return Ok(None) };
        Ok(self.connect(left[1], right[1])?.map(|second| (first, second)))
    }

    /// Tries each way to see the two sides as one context with a smaller equation in it.
    fn rearranged(&mut self, left: TermId, right: TermId) -> Found {
        let normal = [self.proof.normalise(left)?.right, self.proof.normalise(right)?.right];
        let (sums, products) = (
            normal.map(|side| summands(self.proof, side)),
            normal.map(|side| factors(self.proof, side)),
        );
        let parts = sums[0].len() + sums[1].len() + products[0].len();
        self.budget.spend(parts.saturating_mul(4 * (1 + self.facts.len())))?;
        let mut guesses = vec![refl(left)];
        for fact in self.facts.clone() {
            let [from, to] =
                [self.proof.normalise(fact.left)?.right, self.proof.normalise(fact.right)?.right];
            let rest = [
                without(&sums[0], &summands(self.proof, from)),
                without(&sums[1], &summands(self.proof, to)),
            ];
            guesses.push(self.in_sum(fact, rest.concat()));
            let part = factors(self.proof, from);
            for place in
                (0..=products[0].len()).filter(|&place| products[0][place..].starts_with(&part))
            {
                guesses.push(self.in_product(
                    &products[0][..place],
                    fact,
                    &products[0][place + part.len()..],
                ));
            }
        }
        for guess in guesses {
            if let Some(found) = bridge(self.proof, [left, right], guess)? {
                return Ok(Some(found));
            }
        }
        let guess = match normal.map(|side| self.proof.terms[side]) {
            [Sum(..), _] | [_, Sum(..)] => self.among_summands(&sums)?,
            [Star(_), Star(_)] => self.as_written(normal[0], normal[1])?,
            _ => self.among_factors(&products)?,
        };
        guess.map_or(Ok(None), |guess| bridge(self.proof, [left, right], guess))
    }

    fn in_sum(&mut self, equation: Equation, rest: Vec<TermId>) -> Equation {
        let rest = self.proof.sum_of(rest);
        self.proof.sum(equation, refl(rest))
    }

    fn in_product(&mut self, before: &[TermId], equation: Equation, after: &[TermId]) -> Equation {
        let (before, after) = (product_of(self.proof, before), product_of(self.proof, after));
        let front = self.proof.product(refl(before), equation);
        self.proof.product(front, refl(after))
    }

    /// The summands that differ are equal together, or else each has a partner.
    fn among_summands(&mut self, [left, right]: &[Vec<TermId>; 2]) -> Found {
        let (ours, theirs) = (without(left, right), without(right, left));
        let common = without(left, &ours);
        let sums = [&ours, &theirs].map(|summands| self.proof.sum_of(summands.iter().copied()));
        if let Some(found) = self.connect(sums[0], sums[1])? {
            return Ok(Some(self.in_sum(found, common)));
        }
        let mut pairs = Vec::new();
        for (&e, &f) in left.iter().flat_map(|e| right.iter().map(move |f| (e, f))) {
            pairs.extend(self.connect(e, f)?);
        }
        Ok(Some(self.proof.sum_all(pairs)))
    }

    /// The factors between a common front and back are equal together, or else one by one.
    fn among_factors(&mut self, [left, right]: &[Vec<TermId>; 2]) -> Found {
        let front = left.iter().zip(right).take_while(|(e, f)| e == f).count();
        let back = left[front..]
            .iter()
            .rev()
            .zip(right[front..].iter().rev())
            .take_while(|(e, f)| e == f)
            .count();
        let middles = [left, right]
            .map(|factors| product_of(self.proof, &factors[front..factors.len() - back]));
        let found = match self.connect(middles[0], middles[1])? {
            None => self.as_written(middles[0], middles[1])?,
            found => found,
        };
        Ok(found.map(|found| self.in_product(&left[..front], found, &left[left.len() - back..])))
    }
}
