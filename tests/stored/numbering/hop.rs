//! Higher-order processes whose visible moves are first-order.

use fastrand::Rng;

use self::Name::{Bound, Free, Fresh};
use super::{explore, is_numbered};
use crate::common::for_seeds;

#[derive(Clone, Copy, PartialEq)]
enum Name {
    Free(char),
    /// 0 is the variable of every input.
    Fresh(u32),
    Bound(u32),
}

/// A serial number.
type Process = usize;
/// An operator, the name or variable that it uses, and its operands. An input is `?`, an output
/// `<`, a prefix `.`, a co-prefix `'`, a locality `[`, a restriction `v` and a variable `X`.
type Shape = (char, Option<Name>, Vec<Process>);

#[derive(Clone)]
struct Move {
    operator: char,
    name: Option<Name>,
    message: Option<Process>,
    extruded: Vec<Name>,
    target: Process,
}

impl Move {
    fn new(operator: char, name: Option<Name>, message: Option<Process>, target: Process) -> Self {
        Self { operator, name, message, extruded: Vec::new(), target }
    }
}

#[derive(Default)]
struct Table {
    shapes: Vec<Shape>,
    fresh: u32,
}

/// The same name, seen from under one more binder.
fn under(operator: char, name: Name) -> Name {
    match name {
        Bound(index) if "?v".contains(operator) => Bound(index + 1),
        _ => name,
    }
}

impl Table {
    fn number(&mut self, shape: Shape) -> Process {
        self.shapes.iter().position(|known| *known == shape).unwrap_or_else(|| {
            self.shapes.push(shape);
            self.shapes.len() - 1
        })
    }

    fn parts(&self, joint: char, operands: &[Process]) -> Vec<Process> {
        let parts = |&p: &Process| match &self.shapes[p] {
            (operator, _, inner) if [joint, '0'].contains(operator) => inner.clone(),
            _ => vec![p],
        };
        operands.iter().flat_map(parts).collect()
    }

    fn build(&mut self, operator: char, name: Option<Name>, operands: &[Process]) -> Process {
        if !"+|!".contains(operator) {
            return self.number((operator, name, operands.to_vec()));
        }
        let joint = if operator == '+' { '+' } else { '|' };
        let mut parts = self.parts(joint, operands);
        for part in parts.iter_mut().filter(|_| operator == '!') {
            if self.shapes[*part].0 != '!' {
                *part = self.number(('!', None, vec![*part]));
            }
        }
        parts.sort();
        if joint == '|' {
            parts.dedup_by(|p, q| p == q && self.shapes[*p].0 == '!');
            let all = parts.clone();
            parts.retain(|&p| !all.iter().any(|&q| self.shapes[q] == ('!', None, vec![p])));
        }
        match parts[..] {
            [] => self.number(('0', None, parts)),
            [only] => only,
            _ => self.number((joint, None, parts)),
        }
    }

    fn has(&self, p: Process, x: Name) -> bool {
        let (operator, name, operands) = &self.shapes[p];
        *name == Some(x) || operands.iter().any(|&q| self.has(q, under(*operator, x)))
    }

    /// Puts a name, or else a process, for `old`.
    fn replace(&mut self, p: Process, old: Name, new: Result<Name, Process>) -> Process {
        if !self.has(p, old) {
            return p;
        }
        let (operator, mut name, mut operands) = self.shapes[p].clone();
        match new {
            Err(process) if name == Some(old) => return process,
            Ok(new) if name == Some(old) => name = Some(new),
            _ => {}
        }
        for q in &mut operands {
            *q = self.replace(*q, under(operator, old), new.map(|new| under(operator, new)));
        }
        self.build(operator, name, &operands)
    }

    fn restrict(&mut self, x: Name, p: Process) -> Process {
        let (inside, mut others): (Vec<_>, Vec<_>) =
            self.parts('|', &[p]).into_iter().partition(|&q| self.has(q, x));
        if !inside.is_empty() {
            let scope = self.build('|', None, &inside);
            let body = self.replace(scope, x, Ok(Bound(0)));
            others.push(self.build('v', None, &[body]));
        }
        self.build('|', None, &others)
    }

    fn beside(&mut self, mut moves: Vec<Move>, others: &[Process]) -> Vec<Move> {
        for step in &mut moves {
            step.target = self.build('|', None, &[others, &[step.target]].concat());
        }
        moves
    }

    fn communications(&mut self, first: &[Move], second: &[Move]) -> Vec<Move> {
        let mut found = Vec::new();
        for (p, q) in first.iter().flat_map(|p| second.iter().map(move |q| (p, q))) {
            if p.name == q.name && matches!((p.operator, q.operator), ('.', '\'') | ('?', '<')) {
                let own = q.message.map_or(p.target, |m| self.replace(p.target, Fresh(0), Err(m)));
                let both = self.build('|', None, &[own, q.target]);
                let target = q.extruded.iter().fold(both, |whole, &x| self.restrict(x, whole));
                found.push(Move::new('t', None, None, target));
            }
        }
        found
    }

    fn moves(&mut self, p: Process) -> Vec<Move> {
        let (operator, name, operands) = self.shapes[p].clone();
        let only = |message, target| vec![Move::new(operator, name, message, target)];
        match (operator, &operands[..]) {
            ('.' | '\'' | 't', &[q]) => only(None, q),
            ('?', &[q]) => only(None, self.replace(q, Bound(0), Ok(Fresh(0)))),
            ('<', &[message, q]) => only(Some(message), q),
            ('[', &[q]) => {
                let mut moves = self.moves(q);
                moves.iter_mut().for_each(|m| m.target = self.build('[', name, &[m.target]));
                [moves, vec![Move::new('<', name, Some(q), self.build('0', None, &[]))]].concat()
            }
            ('v', &[q]) => {
                self.fresh += 1;
                let x = Fresh(self.fresh);
                let opened = self.replace(q, Bound(0), Ok(x));
                let mut moves = self.moves(opened);
                moves.retain(|step| step.name != Some(x));
                for step in &mut moves {
                    match step.message {
                        Some(message) if self.has(message, x) => step.extruded.push(x),
                        _ => step.target = self.restrict(x, step.target),
                    }
                }
                moves
            }
            ('!', &[q]) => {
                let own = self.moves(q);
                let silent = self.communications(&own, &own);
                self.beside([own, silent].concat(), &[p])
            }
            ('|', parts) => {
                let own = Vec::from_iter(parts.iter().map(|&q| self.moves(q)));
                let places = || 0..parts.len();
                let rest = |i, j| {
                    Vec::from_iter(places().filter(|k| ![i, j].contains(k)).map(|k| parts[k]))
                };
                let mut moves = Vec::new();
                for i in places().filter(|&i| i == 0 || parts[i] != parts[i - 1]) {
                    moves.extend(self.beside(own[i].clone(), &rest(i, i)));
                    for j in places().filter(|&j| j != i) {
                        let silent = self.communications(&own[i], &own[j]);
                        moves.extend(self.beside(silent, &rest(i, j)));
                    }
                }
                moves
            }
            _ => operands.iter().flat_map(|&q| self.moves(q)).collect(),
        }
    }

    /// Builds a random process, and gives its text too. `operators` are those to choose from.
    fn random(
        &mut self,
        rng: &mut Rng,
        size: usize,
        operators: &str,
        x: bool,
    ) -> (Process, String) {
        if size == 0 {
            let leaf = if x && rng.bool() { 'X' } else { '0' };
            return (self.build(leaf, (leaf == 'X').then_some(Free('X')), &[]), leaf.into());
        }
        let operator = rng.choice(operators.chars().collect::<Vec<_>>()).unwrap();
        let m = if "?<[".contains(operator) { 'a' } else { rng.char('m'..='n') };
        let left = if "|+<".contains(operator) { rng.usize(..size) } else { size - 1 };
        let (p, first) = self.random(rng, left, operators, x || operator == '?');
        let (operands, text) = match operator {
            'v' => return (self.restrict(Free(m), p), format!("new {m}. ({first})")),
            '?' => (vec![self.replace(p, Free('X'), Ok(Bound(0)))], format!("a(X).({first})")),
            '.' => (vec![p], format!("{m}.({first})")),
            '\'' => (vec![p], format!("'{m}.({first})")),
            't' => (vec![p], format!("tau.({first})")),
            '[' => (vec![p], format!("a[{first}]")),
            '!' => (vec![p], format!("!({first})")),
            '<' => {
                let (q, second) = self.random(rng, size - 1 - left, operators, x);
                (vec![p, q], format!("'a<{first}>.({second})"))
            }
            _ => {
                let (q, second) = self.random(rng, size - 1 - left, operators, x);
                (vec![p, q], format!("({first}) {operator} ({second})"))
            }
        };
        (self.build(operator, ".'?<[".contains(operator).then_some(Free(m)), &operands), text)
    }
}

#[test]
fn higher_order_processes() {
    for_seeds(100, |rng| {
        let (calculus, operators) =
            rng.choice([("hop:", "..''t||++!"), ("hopi:new a. ", ".'||||!v??<[")]).unwrap();
        loop {
            let mut table = Table::default();
            let (mut start, text) = table.random(rng, 11, operators, false);
            if calculus != "hop:" {
                start = table.restrict(Free('a'), start);
            }
            let graph = explore(start, |&p| {
                table.fresh = 0;
                let labelled = |step: Move| match (step.operator, step.name) {
                    ('.', Some(Free(m))) => (m.to_string(), step.target),
                    ('\'', Some(Free(m))) => (format!("'{m}"), step.target),
                    _ => ("tau".to_owned(), step.target),
                };
                (table.shapes.len() < 300)
                    .then(|| (false, table.moves(p).into_iter().map(labelled).collect()))
            });
            if let Some(graph) = graph.filter(|graph| graph.len() > 3) {
                break is_numbered(&format!("{calculus}({text})"), &graph, |_| {});
            }
        }
    });
}
