//! Random recursive specifications that are strongly bisimilar by construction. The benchmarks use
//! this file too.

use fastrand::Rng;

#[derive(Clone)]
enum Term {
    /// `0` or `1`.
    Constant(u8),
    Name(usize),
    Prefix(char, Box<Term>),
    Star(Box<Term>),
    /// `+`, `.` or `;`.
    Binary(Box<Term>, char, Box<Term>),
}

use Term::{Binary, Constant, Name, Prefix, Star};

fn binary(x: Term, sign: char, y: Term) -> Term {
    Binary(x.into(), sign, y.into())
}

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Constant(digit) => write!(f, "{digit}"),
            Name(name) => write!(f, "X{name}"),
            Prefix(action, x) => write!(f, "({action}.{x})"),
            Star(x) => write!(f, "({x}*)"),
            Binary(x, sign, y) => write!(f, "({x} {sign} {y})"),
        }
    }
}

fn action(rng: &mut Rng) -> char {
    rng.char('a'..='c')
}

/// What follows a prefix.
fn stack(rng: &mut Rng, size: usize, signs: &[char], names: usize) -> Term {
    if size > 1 {
        let left = rng.usize(1..size);
        let (x, y) = (stack(rng, left, signs, names), stack(rng, size - left, signs, names));
        return binary(x, signs[rng.usize(..signs.len())], y);
    }
    let letter = Prefix(action(rng), Constant(1).into());
    match rng.u8(..12) {
        0 => Star(letter.into()),
        1 => binary(Constant(1), '+', letter),
        2 | 3 => letter,
        _ => Name(rng.usize(..names)),
    }
}

/// The first name starts, and calls itself on top of another term.
fn equations(rng: &mut Rng) -> Vec<Term> {
    let signs: &[char] = [&['.'][..], &[';'], &['.', ';']][rng.usize(..3)];
    let names = rng.usize(1..=4);
    let body = |name: usize| {
        let mut below = stack(rng, 1, signs, names);
        if name == 0 {
            below = binary(Name(0), signs[0], below);
        }
        let mut body = Prefix(action(rng), below.into());
        for _ in 0..rng.usize(1..=3) {
            let summand = match rng.usize(..6) {
                0 => Constant(1),
                1 | 2 => Prefix(action(rng), Constant(1).into()),
                size => Prefix(action(rng), stack(rng, size - 2, signs, names).into()),
            };
            body = binary(body, '+', summand);
        }
        body
    };
    (0..names).map(body).collect()
}

/// Applies a law at the root. A new name gets its equation at the end.
fn by_a_law(rng: &mut Rng, term: Term, bodies: &mut Vec<Term>, is_guarded: bool) -> Term {
    let sign = if rng.bool() { '.' } else { ';' };
    match (rng.u8(..10), term) {
        (0, x) => binary(x.clone(), '+', if rng.bool() { x } else { Constant(0) }),
        (1, x) if rng.bool() => binary(x, sign, Constant(1)),
        (1, x) => binary(Constant(1), sign, x),
        (2..=6, Name(name)) => bodies[name].clone(),
        (_, Name(name)) => {
            bodies.push(bodies[name].clone());
            Name(bodies.len() - 1)
        }
        (2..=4, Binary(x, sign @ ('.' | ';'), y)) if is_guarded => {
            // The name on top is unfolded, or the equation would not be guarded.
            let unfolded = |x: Term| unfold(x, bodies);
            let body = binary(unfolded(*x), sign, unfolded(*y));
            bodies.push(body);
            Name(bodies.len() - 1)
        }
        (_, Binary(x, sign, z)) => match (*x, sign) {
            (Binary(x, inner, y), _) if inner == sign && rng.bool() => {
                Binary(x, sign, Binary(y, sign, z).into())
            }
            (x, '+') => Binary(z, '+', x.into()),
            (Binary(x, '+', y), '.') => binary(Binary(x, '.', z.clone()), '+', Binary(y, '.', z)),
            (Prefix(action, x), _) => Prefix(action, Binary(x, sign, z).into()),
            (x, _) => Binary(x.into(), sign, z),
        },
        (_, Star(x)) => binary(Constant(1), '+', Binary(x.clone(), '.', Star(x).into())),
        (_, term) => term,
    }
}

/// Puts their equations for the names that no prefix guards.
fn unfold(term: Term, bodies: &[Term]) -> Term {
    match term {
        Name(name) => bodies[name].clone(),
        Star(x) => Star(unfold(*x, bodies).into()),
        Binary(x, sign, y) => binary(unfold(*x, bodies), sign, unfold(*y, bodies)),
        term => term,
    }
}

/// Applies a law at a random place.
fn vary(rng: &mut Rng, term: Term, bodies: &mut Vec<Term>, is_guarded: bool) -> Term {
    match (rng.u8(..7), term) {
        (1.., Prefix(action, x)) => Prefix(action, vary(rng, *x, bodies, true).into()),
        (2..=4, Binary(x, sign, y)) => Binary(vary(rng, *x, bodies, is_guarded).into(), sign, y),
        (5.., Binary(x, sign, y)) => Binary(x, sign, vary(rng, *y, bodies, is_guarded).into()),
        (_, term) => by_a_law(rng, term, bodies, is_guarded),
    }
}

/// Two subjects, each from one specification by up to twelve laws.
pub fn pair(rng: &mut Rng) -> [String; 2] {
    let original = equations(rng);
    [0, 1].map(|_| {
        let mut bodies = original.clone();
        for _ in 0..rng.usize(1..=12) {
            let name = rng.usize(..bodies.len());
            bodies[name] = vary(rng, bodies[name].clone(), &mut bodies, false);
        }
        let equations = bodies.iter().enumerate().map(|(name, body)| format!("X{name} = {body}  "));
        format!("tsp:{}init X0", equations.collect::<String>())
    })
}
