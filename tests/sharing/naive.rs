//! Letrec terms with a parser of their own, and their unfoldings straight from the definition.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use serde_json::Value;

#[derive(Clone, Debug)]
pub enum Term {
    Word(String),
    Abstraction(String, Box<Term>),
    Application(Box<Term>, Box<Term>),
    Let(Vec<(String, Term)>, Box<Term>),
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Abstraction(variable, body) => write!(f, "(\\{variable}. {body})"),
            Self::Application(function, argument) => write!(f, "({function} {argument})"),
            Self::Let(bindings, body) => {
                let bindings: Vec<String> =
                    bindings.iter().map(|(name, term)| format!("{name} = {term}")).collect();
                write!(f, "(let {} in {body})", bindings.join("; "))
            }
        }
    }
}

impl Term {
    pub fn subject(&self) -> String {
        format!("letrec:{self}")
    }

    pub fn parse(subject: &str) -> Self {
        let mut text = subject.strip_prefix("letrec:").unwrap().to_owned();
        for sign in ["(", ")", "\\", ".", ";"] {
            text = text.replace(sign, &format!(" {sign} "));
        }
        let mut tokens: Vec<&str> = text.split_whitespace().rev().collect();
        let term = Self::read(&mut tokens);
        assert!(tokens.is_empty(), "{subject}");
        term
    }

    fn read(tokens: &mut Vec<&str>) -> Self {
        let mut parts = Vec::new();
        while let Some(token) = tokens.pop_if(|token| ![")", ";", "in"].contains(token)) {
            parts.push(match token {
                "(" => (Self::read(tokens), tokens.pop()).0,
                "\\" => {
                    let variable = tokens.pop().unwrap().to_owned();
                    if tokens.pop_if(|token| *token == ".").is_none() {
                        tokens.push("\\");
                    }
                    Self::Abstraction(variable, Self::read(tokens).into())
                }
                "let" => {
                    let mut bindings = Vec::new();
                    while bindings.is_empty() || tokens.pop() == Some(";") {
                        let (name, _) = (tokens.pop().unwrap().to_owned(), tokens.pop());
                        bindings.push((name, Self::read(tokens)));
                    }
                    Self::Let(bindings, Self::read(tokens).into())
                }
                word => Self::Word(word.to_owned()),
            });
        }
        parts.into_iter().reduce(|f, a| Self::Application(f.into(), a.into())).unwrap()
    }
}

/// A subterm, by its address.
type Position = *const Term;
/// Which abstraction of one term stands for which of the other.
type Pairing = BTreeSet<(Position, Position)>;

/// A subterm, and the binders around it, innermost last.
#[derive(Clone)]
struct Closure<'a>(&'a Term, Vec<&'a Term>);

enum Head<'a> {
    Abstraction(Position, Closure<'a>),
    Application(Position, [Closure<'a>; 2]),
    Variable(Position),
    Constant(&'a str),
    BlackHole,
}

impl<'a> Closure<'a> {
    fn head(self) -> Head<'a> {
        let (Self(mut term, mut binders), mut seen) = (self, HashSet::<Position>::new());
        'steps: while seen.insert(term) {
            match term {
                Term::Application(f, a) => {
                    return Head::Application(term, [f, a].map(|t| Self(t, binders.clone())));
                }
                Term::Abstraction(_, body) => {
                    return Head::Abstraction(term, Self(body, [binders, vec![term]].concat()));
                }
                Term::Let(_, body) => binders.push(std::mem::replace(&mut term, body)),
                Term::Word(word) => {
                    while let Some(&binder) = binders.last() {
                        match binder {
                            Term::Abstraction(variable, _) if variable == word => {
                                return Head::Variable(binder);
                            }
                            Term::Let(bindings, _) => {
                                if let Some((_, definition)) =
                                    bindings.iter().find(|b| b.0 == *word)
                                {
                                    term = definition;
                                    continue 'steps;
                                }
                            }
                            _ => {}
                        }
                        binders.pop();
                    }
                    return Head::Constant(word);
                }
            }
        }
        Head::BlackHole
    }
}

/// Walks both unfoldings until nothing new turns up.
fn are_alike(left: Closure, right: Closure, pairing: Pairing) -> bool {
    let (mut todo, mut seen) = (vec![(left, right, pairing)], HashSet::new());
    while let Some((left, right, mut pairing)) = todo.pop() {
        if !seen.insert((left.0 as Position, right.0 as Position, pairing.clone())) {
            continue;
        }
        match (left.head(), right.head()) {
            (Head::Abstraction(x, left), Head::Abstraction(y, right)) => {
                pairing.retain(|pair| pair.0 != x && pair.1 != y);
                pairing.insert((x, y));
                todo.push((left, right, pairing));
            }
            (Head::Application(_, left), Head::Application(_, right)) => {
                todo.extend(left.into_iter().zip(right).map(|(l, r)| (l, r, pairing.clone())));
            }
            (Head::Variable(x), Head::Variable(y)) if pairing.contains(&(x, y)) => {}
            (Head::Constant(c), Head::Constant(d)) if c == d => {}
            (Head::BlackHole, Head::BlackHole) => {}
            _ => return false,
        }
    }
    true
}

pub fn unfold_alike(left: &Term, right: &Term) -> bool {
    are_alike(Closure(left, Vec::new()), Closure(right, Vec::new()), Pairing::new())
}

/// No two abstractions or applications in use unfold alike, with the same free variables.
pub fn is_maximally_shared(term: &Term) -> bool {
    let (mut todo, mut seen, mut found) =
        (vec![Closure(term, Vec::new())], HashSet::new(), Vec::new());
    while let Some(closure) = todo.pop() {
        match closure.clone().head() {
            Head::Abstraction(position, body) if seen.insert(position) => todo.push(body),
            Head::Application(position, parts) if seen.insert(position) => todo.extend(parts),
            _ => continue,
        }
        found.push(closure);
    }
    let identity =
        |closure: &Closure| closure.1.iter().map(|&x| (x as Position, x as Position)).collect();
    (0..found.len()).all(|one| {
        (0..one).all(|other| {
            !are_alike(found[one].clone(), found[other].clone(), identity(&found[one]))
        })
    })
}

pub fn is_true(claim: &Value) -> bool {
    let term = |text: &Value| Term::parse(text.as_str().unwrap());
    let subject = term(&claim["subjects"][0]);
    if claim["kind"] == "share" {
        let result = term(&claim["result"]);
        return claim["verdict"] == "holds"
            && unfold_alike(&subject, &result)
            && is_maximally_shared(&result);
    }
    claim["verdict"]
        == if unfold_alike(&subject, &term(&claim["subjects"][1])) { "holds" } else { "fails" }
}
