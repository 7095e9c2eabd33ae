//! Processes as plain trees with named binders, apart from all of the product's code.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    Nil,
    Var(String),
    /// `tau`, `m` or `'m`.
    Prefix(String),
    Input(String, String),
    Output(String),
    Locality(String),
    Bang,
    Par,
    Sum,
    New(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub Op, pub Vec<Term>);

pub const NIL: Term = Term(Op::Nil, Vec::new());

pub fn par(left: Term, right: Term) -> Term {
    Term(Op::Par, vec![left, right])
}

pub fn prefix(action: &str, rest: Term) -> Term {
    Term(Op::Prefix(action.to_owned()), vec![rest])
}

impl Term {
    pub fn size(&self) -> usize {
        1 + self.1.iter().map(Self::size).sum::<usize>()
    }

    /// Its free names and variables.
    pub fn free(&self) -> BTreeSet<String> {
        let mut free: BTreeSet<String> = self.1.iter().flat_map(Self::free).collect();
        if let Op::Input(_, bound) | Op::New(bound) = &self.0 {
            free.remove(bound);
        }
        if let Op::Var(x) | Op::Prefix(x) | Op::Input(x, _) | Op::Output(x) | Op::Locality(x) =
            &self.0
        {
            free.extend((x != "tau").then(|| x.trim_start_matches('\'').to_owned()));
        }
        free
    }

    pub fn is_closed(&self) -> bool {
        !self.free().iter().any(|word| word.starts_with(char::is_uppercase))
    }

    /// Puts a value for a variable. No binder may have the name of anything free in the value.
    pub fn put(&self, variable: &str, value: &Self) -> Self {
        match &self.0 {
            Op::Var(x) if x == variable => value.clone(),
            Op::Input(_, x) if x == variable => self.clone(),
            op => Self(op.clone(), self.1.iter().map(|term| term.put(variable, value)).collect()),
        }
    }

    /// Renames a free name to one that occurs nowhere.
    pub fn rename(&self, old: &str, new: &str) -> Self {
        let name = |x: &String| {
            if x.trim_start_matches('\'') == old { x.replace(old, new) } else { x.clone() }
        };
        let op = match &self.0 {
            Op::New(x) if x == old => return self.clone(),
            Op::Prefix(x) => Op::Prefix(name(x)),
            Op::Input(a, x) => Op::Input(name(a), x.clone()),
            Op::Output(a) => Op::Output(name(a)),
            Op::Locality(a) => Op::Locality(name(a)),
            op => op.clone(),
        };
        Self(op, self.1.iter().map(|term| term.rename(old, new)).collect())
    }

    pub fn subterms(&self) -> Vec<Self> {
        self.1.iter().flat_map(Self::subterms).chain([self.clone()]).collect()
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operands = &self.1;
        match &self.0 {
            Op::Nil => write!(f, "0"),
            Op::Var(x) => write!(f, "{x}"),
            Op::Prefix(action) => write!(f, "{action}.{}", operands[0]),
            Op::Input(a, x) => write!(f, "{a}({x}).{}", operands[0]),
            Op::Output(a) => write!(f, "'{a}<{}>.{}", operands[0], operands[1]),
            Op::Locality(a) => write!(f, "{a}[{}]", operands[0]),
            Op::Bang => write!(f, "!{}", operands[0]),
            Op::Par => write!(f, "({} | {})", operands[0], operands[1]),
            Op::Sum => write!(f, "({} + {})", operands[0], operands[1]),
            Op::New(x) => write!(f, "new {x}. {}", operands[0]),
        }
    }
}

/// Reads a well-formed term. `$0` is a name of a trigger, and `□` a variable.
pub fn read(text: &str) -> Term {
    let text = text.split_once(':').map_or(text, |(_, term)| term);
    let spaced: String = text
        .chars()
        .map(|c| if "()[]<>.|+!".contains(c) { format!(" {c} ") } else { c.into() })
        .collect();
    let mut tokens: Vec<&str> = spaced.split_whitespace().rev().collect();
    let term = infix(&mut tokens, "+");
    assert!(tokens.is_empty(), "{text}");
    term
}

fn eat(tokens: &mut Vec<&str>, token: &str) -> bool {
    tokens.pop_if(|next| *next == token).is_some()
}

fn infix(tokens: &mut Vec<&str>, sign: &str) -> Term {
    let operand =
        |tokens: &mut Vec<&str>| if sign == "+" { infix(tokens, "|") } else { unary(tokens) };
    let mut term = operand(tokens);
    while eat(tokens, sign) {
        term = Term(if sign == "+" { Op::Sum } else { Op::Par }, vec![term, operand(tokens)]);
    }
    term
}

fn unary(tokens: &mut Vec<&str>) -> Term {
    let rest = |tokens: &mut Vec<&str>| if eat(tokens, ".") { unary(tokens) } else { NIL };
    let enclosed = |tokens: &mut Vec<&str>| (infix(tokens, "+"), tokens.pop().unwrap().len()).0;
    match tokens.pop().unwrap() {
        "0" => NIL,
        "(" => enclosed(tokens),
        "!" => Term(Op::Bang, vec![unary(tokens)]),
        "new" => Term(Op::New(tokens.pop().unwrap().into()), vec![rest(tokens)]),
        word if word.starts_with(char::is_uppercase) || word == "□" => {
            Term(Op::Var(word.into()), vec![])
        }
        word if eat(tokens, "[") => Term(Op::Locality(word.into()), vec![enclosed(tokens)]),
        word if eat(tokens, "<") => {
            Term(Op::Output(word[1..].into()), vec![enclosed(tokens), rest(tokens)])
        }
        word if eat(tokens, "(") => {
            Term(Op::Input(word.into(), enclosed(tokens).to_string()), vec![rest(tokens)])
        }
        word => prefix(word, rest(tokens)),
    }
}

/// Which operators random terms have.
#[derive(Clone, Copy)]
pub struct Style {
    pub hopi: bool,
    pub replication: bool,
}

impl Style {
    pub fn subject(self, term: &Term) -> String {
        format!("{}:{term}", if self.hopi { "hopi" } else { "hop" })
    }

    pub fn term(self, rng: &mut Rng, size: usize, scope: &[&str]) -> Term {
        if size <= 1 {
            let variable = rng.choice(scope).filter(|_| rng.u8(..4) > 0);
            return variable.map_or(NIL, |&x| Term(Op::Var(x.into()), vec![]));
        }
        let split = rng.usize(1..size);
        let op = match rng.u8(..14) {
            0..=3 => Op::Prefix(rng.choice(["tau", "m", "'m", "m"]).unwrap().into()),
            4 | 5 => {
                let x = rng.choice(["X", "Y"]).unwrap();
                let body = self.term(rng, size - 1, &[scope, &[x]].concat());
                return Term(Op::Input("a".into(), x.into()), vec![body]);
            }
            6 => Op::Output("a".into()),
            7 => Op::Locality("a".into()),
            8 | 9 if self.replication => Op::Bang,
            10 | 11 if self.hopi => Op::New(rng.choice(["m", "m", "a"]).unwrap().into()),
            10 => Op::Sum,
            _ => Op::Par,
        };
        let sizes = if matches!(op, Op::Output(_) | Op::Par | Op::Sum) {
            vec![split, size - split]
        } else {
            vec![size - 1]
        };
        Term(op, sizes.into_iter().map(|size| self.term(rng, size, scope)).collect())
    }

    /// A term with one small change, which often keeps its behaviour.
    pub fn variant(self, rng: &mut Rng, term: &Term) -> Term {
        let mut changed = term.clone();
        if !term.1.is_empty() && rng.usize(..term.size()) > 0 {
            let index = rng.usize(..term.1.len());
            changed.1[index] = self.variant(rng, &term.1[index]);
            return changed;
        }
        match (rng.u8(..8), &term.0, &term.1[..]) {
            (..4, Op::Locality(a), [inner]) => {
                Term(Op::Output(a.clone()), vec![inner.clone(), NIL])
            }
            (..4, Op::New(_), [Term(op @ (Op::Locality(_) | Op::Prefix(_) | Op::Bang), inner)]) => {
                Term(op.clone(), vec![Term(term.0.clone(), inner.clone())])
            }
            (0, ..) => prefix("tau", changed),
            (1, ..) => par(changed, prefix("tau", NIL)),
            (2, ..) => par(changed.clone(), changed),
            (3, ..) => self.term(rng, 2, &[]),
            (4, ..) if self.hopi => Term(Op::New("m".into()), vec![changed]),
            _ if self.hopi => {
                par(changed, read(rng.choice(["new x. x", "new x. (x | 'x)"]).unwrap()))
            }
            _ => Term(Op::Sum, vec![changed.clone(), changed]),
        }
    }
}

/// The tables of a piece of evidence that a test writes itself.
#[derive(Default)]
pub struct Tables {
    symbols: Vec<Value>,
    terms: Vec<Value>,
}

fn index(table: &mut Vec<Value>, row: Value) -> usize {
    table.iter().position(|other| *other == row).unwrap_or_else(|| {
        table.push(row);
        table.len() - 1
    })
}

impl Tables {
    /// Goes on from those of a certificate.
    pub fn of(stored: &Value) -> Self {
        let rows = |key: &str| stored["evidence"]["passivation"][key].as_array().unwrap().clone();
        Self { symbols: rows("symbols"), terms: rows("terms") }
    }

    pub fn symbol(&mut self, text: &str) -> usize {
        index(&mut self.symbols, text.into())
    }

    pub fn term(&mut self, text: &str) -> usize {
        self.add(&read(text))
    }

    fn add(&mut self, Term(op, operands): &Term) -> usize {
        let operands: Vec<usize> = operands.iter().map(|operand| self.add(operand)).collect();
        let operator = match op {
            Op::Nil => json!("nil"),
            Op::Var(x) => json!({"variable": self.symbol(x)}),
            Op::Prefix(action) => match action.split_at(1) {
                ("t", "au") => json!("tau"),
                ("'", m) => json!({"coprefix": self.symbol(m)}),
                ("$", number) => json!({"trigger": number.parse::<u32>().unwrap()}),
                _ => json!({"prefix": self.symbol(action)}),
            },
            Op::Input(a, x) => json!({"input": [self.symbol(a), self.symbol(x)]}),
            Op::Output(a) => json!({"output": self.symbol(a)}),
            Op::Locality(a) => json!({"locality": self.symbol(a)}),
            Op::Bang => json!("bang"),
            Op::Par => json!("par"),
            Op::Sum => json!("sum"),
            Op::New(x) => json!({"new": self.symbol(x)}),
        };
        index(&mut self.terms, json!([operator, operands]))
    }

    pub fn pair(&mut self, left: &str, right: &str) -> Value {
        json!({"terms": [self.term(left), self.term(right)], "delay": 2, "rounds": null})
    }

    pub fn certificate(&self, claim: &Value, argument: Value) -> Value {
        let evidence = json!({"symbols": self.symbols, "terms": self.terms, "argument": argument});
        json!({"format": 1, "claim": claim, "evidence": {"passivation": evidence}})
    }
}
