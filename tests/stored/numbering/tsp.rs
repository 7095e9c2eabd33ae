//! Closed terms with signals and guards.

use std::rc::Rc;

use fastrand::Rng;

use self::Node::{Binary, Leaf, Star, Unary};
use super::{explore, is_numbered};
use crate::common::for_seeds;

#[derive(PartialEq)]
enum Node {
    Leaf(bool),
    /// An action or a value, and `.`, `^` or `->`.
    Unary(char, &'static str, Term),
    Star(Term),
    Binary(Term, &'static str, Term),
}

type Term = Rc<Node>;
type Value = char;
const NONE: Value = '-';
const INCONSISTENT: Value = '!';
/// A condition, and unless it is an acceptance, an action and a target.
type Entry = (Value, Option<(char, Term)>);

fn join(c: Value, d: Value) -> Value {
    match (c, d) {
        (NONE, other) | (other, NONE) => other,
        _ if c == d => c,
        _ => INCONSISTENT,
    }
}

fn has(term: &Term, moves: bool, condition: Value) -> bool {
    entries(term, moves).iter().any(|entry| entry.0 == condition)
}

fn value(term: &Term) -> Value {
    match &**term {
        Leaf(_) | Unary(_, ".", _) => NONE,
        Star(x) => value(x),
        Unary(d, "^", x) => join(*d, value(x)),
        Unary(d, _, x) if join(*d, value(x)) == INCONSISTENT => INCONSISTENT,
        Unary(..) => NONE,
        Binary(x, ";", y) if has(x, true, NONE) && !has(y, false, NONE) => value(x),
        Binary(x, "." | ";", _) if !has(x, false, NONE) => value(x),
        Binary(x, _, y) => join(value(x), value(y)),
    }
}

fn entries(term: &Term, moves: bool) -> Vec<Entry> {
    let of = |x: &Term| entries(x, moves);
    let within = |x: &Term, sign, y: &Term| -> Vec<Entry> {
        let longer = |(a, x)| (a, Rc::new(Binary(x, sign, y.clone())));
        let own = if moves { of(x) } else { Vec::new() };
        own.into_iter().map(|(c, step)| (c, step.map(longer))).collect()
    };
    let after = |x: &Term, y: &Term| -> Vec<Entry> {
        let mut openings = entries(x, false);
        openings.retain(|&(c, _)| join(c, value(y)) != INCONSISTENT);
        let each =
            |(d, step): Entry| openings.iter().map(move |(c, _)| (join(*c, d), step.clone()));
        of(y).into_iter().flat_map(each).collect()
    };
    let found = match (&**term, moves) {
        (Leaf(true) | Star(_), false) => vec![(NONE, None)],
        (Unary(a, ".", x), true) => vec![(NONE, Some((*a, x.clone())))],
        (Leaf(_) | Unary(_, ".", _), _) => Vec::new(),
        (Unary(_, "^", x), _) => of(x),
        (Unary(d, _, x), _) => of(x).into_iter().map(|(c, step)| (join(c, *d), step)).collect(),
        (Binary(x, "+", y), _) => [of(x), of(y)].concat(),
        (Star(x), _) => within(x, ".", term),
        (Binary(x, "*;", y), _) => [within(x, ";", term), of(y)].concat(),
        (Binary(x, ";", y), true) => {
            let mut later = after(x, y);
            later.retain(|&(c, _)| !has(x, true, NONE) && !has(x, true, c));
            [within(x, ";", y), later].concat()
        }
        (Binary(x, _, y), _) => [within(x, ".", y), after(x, y)].concat(),
    };
    let (own, mut kept) = (value(term), Vec::new());
    for (c, step) in found {
        let is_dropped = join(c, own) == INCONSISTENT
            || step.as_ref().is_some_and(|(_, target)| value(target) == INCONSISTENT);
        let entry = (if c == own { NONE } else { c }, step);
        kept.extend((!is_dropped && !kept.contains(&entry)).then_some(entry));
    }
    kept
}

/// A term, and its text.
fn random(rng: &mut Rng, size: usize) -> (Term, String) {
    let (node, text) = match (size, rng.u8(..10)) {
        (0, choice) => (Leaf(choice > 0), u8::from(choice > 0).to_string()),
        (1, _) | (_, 0..4) => {
            let sign = if size == 1 { "." } else { rng.choice([".", "^", "->"]).unwrap() };
            let word = if sign == "." { rng.char('a'..='c') } else { rng.char('d'..='e') };
            let (x, text) = random(rng, size - 1);
            (Unary(word, sign, x), format!("{word} {sign} ({text})"))
        }
        (_, 4) => {
            let (x, text) = random(rng, size - 1);
            (Star(x), format!("({text})*"))
        }
        _ => {
            let (left, sign) = (rng.usize(..size), rng.choice(["+", "+", ".", ";", "*;"]).unwrap());
            let ((x, first), (y, second)) = (random(rng, left), random(rng, size - 1 - left));
            (Binary(x, sign, y), format!("({first}) {sign} ({second})"))
        }
    };
    (Rc::new(node), text)
}

#[test]
fn terms_with_values() {
    for_seeds(100, |rng| {
        loop {
            let (term, text) = random(rng, 12);
            let graph = explore(term, |term| {
                let moves = entries(term, true).into_iter().filter(|entry| entry.0 == NONE);
                let moves = moves.flat_map(|entry| entry.1).map(|(a, x)| (a.to_string(), x));
                (value(term) != INCONSISTENT).then(|| (has(term, false, NONE), moves.collect()))
            });
            if let Some(graph) = graph.filter(|graph| graph.len() > 2) {
                break is_numbered(&format!("tsp:{text}"), &graph, |_| {});
            }
        }
    });
}
