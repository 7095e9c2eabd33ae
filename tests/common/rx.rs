//! Regular expressions as trees, with Milner's rules as the paper gives them.

use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use fastrand::Rng;

use super::lts::Lts;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rx {
    Zero,
    One,
    Action(String),
    Sum(Rc<Rx>, Rc<Rx>),
    Product(Rc<Rx>, Rc<Rx>),
    Star(Rc<Rx>),
}

use Rx::{Action, One, Product, Star, Sum, Zero};

pub fn sum(e: Rx, f: Rx) -> Rx {
    Sum(e.into(), f.into())
}

pub fn product(e: Rx, f: Rx) -> Rx {
    Product(e.into(), f.into())
}

pub fn star(e: Rx) -> Rx {
    Star(e.into())
}

impl fmt::Display for Rx {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Zero => write!(f, "0"),
            One => write!(f, "1"),
            Action(a) => write!(f, "{a}"),
            Sum(g, h) => write!(f, "({g}+{h})"),
            Product(g, h) => write!(f, "({g}.{h})"),
            Star(g) => write!(f, "{g}*"),
        }
    }
}

impl Rx {
    pub fn subject(&self) -> String {
        format!("rx:{self}")
    }

    pub fn random(rng: &mut Rng, size: usize) -> Self {
        if size <= 1 {
            return Self::parse(rng.choice(["0", "1", "1", "a", "a", "a", "b", "b", "b"]).unwrap());
        } else if size == 2 || rng.u8(..4) == 0 {
            return star(Self::random(rng, size - 1));
        }
        let left = rng.usize(1..size - 1);
        rng.choice([sum, product]).unwrap()(
            Self::random(rng, left),
            Self::random(rng, size - 1 - left),
        )
    }

    /// By the paper's grammars: a 1-free expression, or an under-star-1-free one.
    pub fn random_in_class(rng: &mut Rng, size: usize, is_under_star: bool) -> Self {
        if size <= 2 {
            return Self::parse(
                rng.choice(["0", "a", "a", "b", "b", "c", if is_under_star { "a" } else { "1" }])
                    .unwrap(),
            );
        }
        let (left, choice) = (rng.usize(1..size - 1), rng.u8(..4));
        let e = Self::random_in_class(rng, left, is_under_star || choice >= 2);
        let f = Self::random_in_class(rng, size - 1 - left, is_under_star);
        match choice {
            0 => sum(e, f),
            1 => product(e, f),
            2 if !is_under_star => star(e),
            _ => product(star(e), f),
        }
    }

    /// A bisimilar expression: some laws are applied at random places.
    pub fn rewritten(&self, rng: &mut Rng) -> Self {
        let mut again = |e: &Rc<Self>| e.rewritten(rng);
        let e = match self {
            Sum(e, f) => sum(again(e), again(f)),
            Product(e, f) => product(again(e), again(f)),
            Star(e) => star(again(e)),
            leaf => leaf.clone(),
        };
        let copy = |e: &Rc<Self>| Self::clone(e);
        match (&e, rng.u8(..16)) {
            (Sum(f, g), 0..=5) => Sum(g.clone(), f.clone()),
            (Product(f, h), 0..=7) => match &**f {
                Sum(f, g) => sum(Product(f.clone(), h.clone()), Product(g.clone(), h.clone())),
                Product(f, g) => product(copy(f), Product(g.clone(), h.clone())),
                _ => e,
            },
            (Star(f), 0 | 1) => sum(One, product(copy(f), e.clone())),
            (Star(f), 2) => star(sum(copy(f), One)),
            (Star(_), 3) => star(e),
            (Star(_), 4) => product(e.clone(), e),
            (Action(_), 0) => sum(e.clone(), e),
            (_, 8) => product(One, e),
            _ => e,
        }
    }

    /// Reads what we and the product print: every dot is written, and `let` may come first.
    pub fn parse(text: &str) -> Self {
        let (text, mut names) = (text.trim_start_matches("rx:"), HashMap::new());
        let (bindings, body) = text
            .strip_prefix("let ")
            .and_then(|rest| rest.split_once(" in "))
            .unwrap_or(("", text));
        for (name, term) in bindings.split(';').filter_map(|binding| binding.split_once('=')) {
            names.insert(name.trim(), Self::split(term, &names));
        }
        Self::split(body, &names)
    }

    /// Splits at the last operator outside brackets that binds least.
    fn split(text: &str, names: &HashMap<&str, Self>) -> Self {
        let text = text.trim();
        for (sign, join) in [('+', sum as fn(Rx, Rx) -> Rx), ('.', product)] {
            let mut depth = 0;
            let is_outer = |c: char| {
                depth += i32::from(c == ')') - i32::from(c == '(');
                depth == 0 && c == sign
            };
            if let Some((left, right)) = text.rsplit_once(is_outer) {
                return join(Self::split(left, names), Self::split(right, names));
            }
        }
        match (text, text.strip_suffix('*'), text.strip_prefix('(')) {
            (_, Some(inner), _) => star(Self::split(inner, names)),
            (_, _, Some(inner)) => Self::split(inner.strip_suffix(')').unwrap(), names),
            ("0", ..) => Zero,
            ("1", ..) => One,
            _ => names.get(text).cloned().unwrap_or_else(|| Action(text.trim_matches('"').into())),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Sum(e, f) | Product(e, f) => 1 + e.size() + f.size(),
            Star(e) => 1 + e.size(),
            _ => 1,
        }
    }

    /// The sum of its moves, which is bisimilar to it.
    pub fn unfolded(&self) -> Self {
        let moves = self.steps(true).into_iter().map(|(a, next)| product(Action(a), next));
        moves.fold(if self.accepts() { One } else { Zero }, sum)
    }

    pub fn accepts(&self) -> bool {
        match self {
            Zero | Action(_) => false,
            One | Star(_) => true,
            Sum(e, f) => e.accepts() || f.accepts(),
            Product(e, f) => e.accepts() && f.accepts(),
        }
    }

    pub fn is_normed(&self) -> bool {
        match self {
            Sum(e, f) => e.is_normed() || f.is_normed(),
            Product(e, f) => e.is_normed() && f.is_normed(),
            _ => *self != Zero,
        }
    }

    fn factors(&self) -> Vec<&Self> {
        if let Product(e, f) = self { [e.factors(), f.factors()].concat() } else { vec![self] }
    }

    pub fn is_one_free(&self) -> bool {
        let is_fine = |factor: &&Self| match factor {
            Sum(e, f) => e.is_one_free() && f.is_one_free(),
            Star(e) => e.is_one_free(),
            _ => **factor != One,
        };
        self.factors().iter().all(is_fine) && !matches!(self.factors().last(), Some(Star(_)))
    }

    /// The operand of each star.
    pub fn starred(&self) -> Vec<&Self> {
        match self {
            Sum(e, f) | Product(e, f) => [e.starred(), f.starred()].concat(),
            Star(e) => [vec![&**e], e.starred()].concat(),
            _ => Vec::new(),
        }
    }

    fn steps(&self, compact: bool) -> Vec<(String, Self)> {
        let before = |e: &Self, f: &Self| -> Vec<(String, Self)> {
            let join = |e: Self| if compact && !e.is_normed() { e } else { product(e, f.clone()) };
            e.steps(compact).into_iter().map(|(a, e)| (a, join(e))).collect()
        };
        match self {
            Zero | One => Vec::new(),
            Action(a) => vec![(a.clone(), One)],
            Sum(e, f) => [e.steps(compact), f.steps(compact)].concat(),
            Product(e, f) if e.accepts() => [before(e, f), f.steps(compact)].concat(),
            Product(e, f) => before(e, f),
            Star(e) => before(e, self),
        }
    }

    pub fn graph(&self, compact: bool) -> Lts {
        let (mut states, mut lts) =
            (vec![self.clone()], Lts { accepting: Vec::new(), transitions: [].into() });
        while let Some(term) = states.get(lts.len()).cloned() {
            for (label, next) in term.steps(compact) {
                let target = states.iter().position(|known| *known == next).unwrap_or(states.len());
                states.extend((target == states.len()).then_some(next));
                lts.transitions.insert((lts.len(), label, target));
            }
            lts.accepting.push(term.accepts());
        }
        lts
    }
}
