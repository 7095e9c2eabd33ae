//! Writes mCRL2's binary `.lts`, from terms in text. Include it with `#[path]`.
//!
//! A term is an integer, a list `[x, y]`, or a symbol with its arguments, `f(x, y)`. A symbol with
//! punctuation stands in backquotes. `$f` and `$f(x)` are mCRL2's constant and application, and
//! `%7` is the natural number.

use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Integer(u64),
    Applied(String, Vec<Term>),
}

impl Term {
    pub fn argument(&self, index: usize) -> &Self {
        let Self::Applied(_, arguments) = self else { panic!("an integer has no argument") };
        &arguments[index]
    }
}

fn applied(name: &str, arguments: impl Into<Vec<Term>>) -> Term {
    Term::Applied(name.to_owned(), arguments.into())
}

fn data(name: &str, arguments: Vec<Term>) -> Term {
    let function = applied("OpIdNoIndex", [applied(name, []), parse("SortId(S)")]);
    if arguments.is_empty() {
        return function;
    }
    applied("DataAppl", [vec![function], arguments].concat())
}

pub fn parse(mut text: &str) -> Term {
    let term = term(&mut text);
    assert_eq!(text, "");
    term
}

fn eat(text: &mut &str, token: char) -> bool {
    text.trim_start().strip_prefix(token).map(|rest| *text = rest.trim_start()).is_some()
}

fn terms(text: &mut &str, close: char) -> Vec<Term> {
    let mut terms = Vec::new();
    while !eat(text, close) {
        terms.push(term(text));
        eat(text, ',');
    }
    terms
}

fn term(text: &mut &str) -> Term {
    if eat(text, '[') {
        let cons = |tail, head| applied("<list_constructor>", [head, tail]);
        return terms(text, ']').into_iter().rev().fold(applied("<empty_list>", []), cons);
    } else if eat(text, '%') {
        return data("@most_significant_digitNat", vec![term(text)]);
    }
    let (is_data, name) = (eat(text, '$'), text.trim_start());
    let (name, rest) = match name.strip_prefix('`') {
        Some(quoted) => quoted.split_once('`').unwrap(),
        None => name.split_at(name.find(['(', ')', ']', ',']).unwrap_or(name.len())),
    };
    *text = rest;
    let arguments = if eat(text, '(') { terms(text, ')') } else { Vec::new() };
    match name.parse() {
        _ if is_data => data(name, arguments),
        Ok(value) => Term::Integer(value),
        Err(_) => applied(name, arguments),
    }
}

/// An untimed multi-action, from each action's name and the text of its arguments.
pub fn multi_action(actions: &[(&str, &str)]) -> String {
    let action =
        |(name, arguments): &(&str, &str)| format!("Action(ActId({name}, []), [{arguments}])");
    let actions = Vec::from_iter(actions.iter().map(action)).join(", ");
    format!("TimedMultAct([{actions}], DataVarId(@undefined_real, SortId(Real)))")
}

#[derive(Clone, Default)]
pub struct Encoder {
    bits: Vec<bool>,
    symbols: Vec<(String, usize)>,
    known: HashMap<Term, usize>,
    /// How many terms the file has stored.
    pub stored: usize,
}

impl Encoder {
    /// The magic and the version.
    pub fn bare() -> Self {
        let mut encoder = Self::default();
        encoder.bits(0x00_8baf_8308, 40);
        encoder
    }

    /// Those, and a header with one sort and one action.
    pub fn new() -> Self {
        let mut encoder = Self::bare();
        encoder.put("labelled_transition_system, 1, SortId(S), 0, 0, 0, 0, [], [ActId(a, [])]");
        encoder
    }

    pub fn bits(&mut self, value: u64, width: u32) -> &mut Self {
        self.bits.extend((0..width).rev().map(|place| value >> place & 1 == 1));
        self
    }

    pub fn integer(&mut self, value: u64) -> &mut Self {
        match value {
            0..0x80 => self.bits(value, 8),
            _ => self.bits(value | 0x80, 8).integer(value >> 7),
        }
    }

    fn index(&mut self, index: usize, length: usize) -> &mut Self {
        self.bits(index as u64, usize::BITS - length.leading_zeros())
    }

    /// A packet of a kind, `0b01` to store or `0b10` to yield, with stored terms as its arguments.
    pub fn packet(&mut self, kind: u64, name: &str, arguments: &[usize]) -> usize {
        let symbol = (name.to_owned(), arguments.len());
        if !self.symbols.contains(&symbol) {
            self.bits(0b00, 2).integer(name.len() as u64);
            name.bytes().for_each(|byte| _ = self.bits(byte.into(), 8));
            self.integer(arguments.len() as u64).symbols.push(symbol.clone());
        }
        let place = self.symbols.iter().position(|known| *known == symbol).unwrap();
        let (symbols, terms) = (self.symbols.len() + 1, self.stored);
        self.bits(kind, 2).index(place + 1, symbols);
        arguments.iter().for_each(|&argument| _ = self.index(argument, terms));
        self.stored += usize::from(kind == 0b01);
        terms
    }

    /// Stores a term, unless the file has it, and gives its index.
    pub fn store(&mut self, term: &Term) -> usize {
        if let Some(&index) = self.known.get(term) {
            return index;
        }
        let index = self.write(0b01, term);
        *self.known.entry(term.clone()).or_insert(index)
    }

    fn write(&mut self, kind: u64, term: &Term) -> usize {
        match term {
            Term::Integer(value) if kind == 0b10 => self.bits(0b11, 2).integer(*value).stored,
            Term::Integer(value) => {
                let index = self.packet(kind, "<aterm_int>", &[]);
                self.integer(*value);
                index
            }
            Term::Applied(name, arguments) => {
                let arguments = Vec::from_iter(arguments.iter().map(|term| self.store(term)));
                self.packet(kind, name, &arguments)
            }
        }
    }

    /// Yields terms, which have commas between them.
    pub fn put(&mut self, text: &str) -> &mut Self {
        let terms = terms(&mut format!("{text})").as_str(), ')');
        terms.iter().fold(self, Self::put_term)
    }

    pub fn put_term(&mut self, term: &Term) -> &mut Self {
        self.write(0b10, term);
        self
    }

    /// A transition whose label is `tau`, or one action without arguments.
    pub fn step(&mut self, source: usize, label: &str, target: usize) -> &mut Self {
        let actions = multi_action(&Vec::from_iter((label != "tau").then_some((label, ""))));
        self.put(&format!("transition, {source}, {actions}, {target}"))
    }

    /// The file, with this initial state.
    pub fn from(&mut self, initial: usize) -> Vec<u8> {
        self.put(&format!("initial_state, 1, {initial}")).end()
    }

    /// The file, with its end packet and its padding.
    pub fn end(&mut self) -> Vec<u8> {
        let symbols = self.symbols.len() + 1;
        self.bits(0b01, 2).index(0, symbols);
        self.bits.resize(self.bits.len().next_multiple_of(64), false);
        let byte = |bits: &[bool]| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        self.bits.chunks(8).map(byte).collect()
    }
}

/// A file as a subject in text.
pub fn subject(bytes: &[u8]) -> String {
    bytes.iter().fold("lts:".to_owned(), |text, byte| text + &format!("{byte:02x}"))
}
