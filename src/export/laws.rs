//! The axioms of Milner's system as patterns. A proof assistant wants to be told their instances.

use self::Pattern::{One, Product, Star, Sum, Variable, Zero};
use crate::cert::milner::Axiom;
use crate::syntax::rx::{TermId, Terms};

#[derive(Clone, Copy)]
pub enum Pattern {
    /// By its place among e, f and g.
    Variable(usize),
    Zero,
    One,
    Sum(&'static Pattern, &'static Pattern),
    Product(&'static Pattern, &'static Pattern),
    Star(&'static Pattern),
}

pub const E: &Pattern = &Variable(0);
pub const F: &Pattern = &Variable(1);
pub const G: &Pattern = &Variable(2);

/// What RSP* takes e to be equal to, and what it concludes e is equal to.
pub const RSP: [Pattern; 2] = [Sum(&Product(F, E), G), Product(&Star(F), G)];

/// Each side. The left one has all the variables.
pub fn sides(axiom: Axiom) -> [Pattern; 2] {
    match axiom {
        Axiom::SumAssoc => [Sum(E, &Sum(F, G)), Sum(&Sum(E, F), G)],
        Axiom::SumComm => [Sum(E, F), Sum(F, E)],
        Axiom::SumIdem => [Sum(E, E), *E],
        Axiom::SumZero => [Sum(E, &Zero), *E],
        Axiom::ProductAssoc => [Product(&Product(E, F), G), Product(E, &Product(F, G))],
        Axiom::RightDist => [Product(&Sum(E, F), G), Sum(&Product(E, G), &Product(F, G))],
        Axiom::LeftOne => [Product(&One, E), *E],
        Axiom::RightOne => [Product(E, &One), *E],
        Axiom::LeftZero => [Product(&Zero, E), Zero],
        Axiom::StarUnfold => [Star(E), Sum(&One, &Product(E, &Star(E)))],
        Axiom::StarOne => [Star(E), Star(&Sum(&One, E))],
        Axiom::LeftDist => [Product(E, &Sum(F, G)), Sum(&Product(E, F), &Product(E, G))],
        Axiom::RightZero => [Product(E, &Zero), Zero],
    }
}

impl Pattern {
    pub fn operands(self) -> Vec<Self> {
        match self {
            Variable(_) | Zero | One => Vec::new(),
            Sum(left, right) | Product(left, right) => vec![*left, *right],
            Star(operand) => vec![*operand],
        }
    }

    /// The values of the variables, in their order, in a term that is an instance.
    pub fn bind(self, terms: &Terms, term: TermId) -> Vec<TermId> {
        let (mut values, mut todo) = ([None; 3], vec![(self, term)]);
        while let Some((pattern, term)) = todo.pop() {
            match pattern {
                Variable(place) => values[place] = Some(term),
                _ => todo.extend(pattern.operands().into_iter().zip(terms[term].operands())),
            }
        }
        values.into_iter().flatten().collect()
    }
}
