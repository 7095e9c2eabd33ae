//! Writes mCRL2's binary `.lts`. Labels there are typed terms, which their text does not give back,
//! so they and the declarations are copied from the `.lts` file that the graph came from.

use std::io::{self, Read, Write};

use super::aut::refuse_unwritable;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::ids::{HashMap, Id, Interner, id_type, ids};
use crate::syntax::label::{TAU, multi_action, normalise};
use crate::syntax::lts::aterm::{Item, MAGIC, Table, TermId, VERSION};
use crate::syntax::lts::label::{self, CONS, NIL};
use crate::syntax::lts::open;

const MULTI_ACTION: &str = "TimedMultAct";

id_type!(SymbolId);

/// Something that the header yields.
enum Declaration {
    Count(u64),
    Term(String, Vec<TermId>),
}

/// What is copied from a file that the reader accepts.
pub struct Original {
    table: Table,
    header: Vec<Declaration>,
    /// By their text.
    actions: HashMap<String, TermId>,
    /// The term that says that there is no time.
    time: Option<TermId>,
}

impl Original {
    pub fn read(name: &str, raw: impl Read + Send, limits: &Limits) -> Result<Self> {
        let (mut terms, mut header, mut lists_left) = (open(name, raw, limits)?, Vec::new(), 2);
        let mut labels = Interner::<TermId, [TermId; 2]>::default();
        loop {
            match terms.next()? {
                Item::End => break,
                Item::Integer(count) if lists_left > 0 => header.push(Declaration::Count(count)),
                Item::Integer(_) => {}
                Item::Term(symbol) => match (terms.table.name(symbol), &terms.yielded[..]) {
                    // The header ends with its only two lists.
                    (name, arguments) if lists_left > 0 => {
                        lists_left -= usize::from([CONS, NIL].contains(&name));
                        header.push(Declaration::Term(name.to_owned(), arguments.to_vec()));
                    }
                    (MULTI_ACTION, &[actions, time]) => _ = labels.intern([actions, time]),
                    _ => {}
                },
            }
        }
        let (table, mut actions, mut room) = (terms.table, HashMap::default(), limits.text_bytes);
        for &[mut list, time] in labels.iter() {
            let text = label::print(&table, list, time, &mut room).map_err(Error::input)?;
            for part in multi_action(&text).unwrap_or_default() {
                let (CONS, &[action, rest]) = table.get(list) else { break };
                if *actions.entry(part.to_owned()).or_insert(action) != action {
                    return Err(Error::input(format!(
                        "{name} has `{part}` with two different sorts"
                    )));
                }
                list = rest;
            }
        }
        Ok(Self { table, header, actions, time: labels.iter().next().map(|label| label[1]) })
    }
}

/// A graph whose labels are made of the original's actions.
pub struct Lts<'a> {
    graph: &'a Graph,
    original: Original,
    /// The actions of each label, and then of the step from an accepting state to one further state.
    labels: Vec<Vec<TermId>>,
}

impl<'a> Lts<'a> {
    pub fn new(graph: &'a Graph, accept: Option<&str>, original: Original) -> Result<Self> {
        refuse_unwritable(graph, accept, ".lts", &[])?;
        let actions = |text: &str| {
            let parts = multi_action(text).unwrap_or_else(|| vec![text]).into_iter();
            let lacking = || Error::input(format!("the original does not declare `{text}`"));
            let action = |part| original.actions.get(part).copied().ok_or_else(lacking);
            let mut parts = Vec::from_iter(parts.filter(|&part| part != TAU));
            // mCRL2 keeps the actions of a multi-action in the order of their names.
            parts.sort_by_key(|part| part.split('(').next());
            parts.into_iter().map(action).collect()
        };
        let accept = accept.filter(|_| graph.accepting.contains(&true)).map(normalise);
        let labels = graph.labels.iter().chain(&accept).map(|text| actions(text));
        Ok(Self { graph, labels: labels.collect::<Result<_>>()?, original })
    }

    /// States get no labels.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { graph, original: Original { header, time, .. }, labels } = self;
        let mut writer = Writer::default();
        writer.bytes.extend(MAGIC);
        writer.bits(VERSION.into(), 16);
        let copies = self.copy_terms(&mut writer);
        for declaration in header {
            match declaration {
                Declaration::Count(count) => writer.yield_integer(*count),
                Declaration::Term(name, arguments) => {
                    writer.yield_term(name, &Vec::from_iter(arguments.iter().map(|&t| copies[t])));
                }
            }
        }
        let nil = writer.store(NIL, &[]);
        let mut list = |actions: &Vec<TermId>| {
            actions.iter().rfold(nil, |rest, &action| writer.store(CONS, &[copies[action], rest]))
        };
        let lists = Vec::from_iter(labels.iter().map(&mut list));
        // Without a time, the original has no transition, and so neither has this graph.
        let time = time.map_or(nil, |time| copies[time]);
        for state in graph.states() {
            let steps = graph.steps(state).iter().map(|s| (s.label.index(), s.target.index()));
            let acceptance =
                graph.accepting[state].then_some((graph.labels.len(), graph.state_count()));
            for (label, target) in steps.chain(acceptance) {
                writer.yield_term("transition", &[]);
                writer.yield_integer(state.0.into());
                writer.yield_term(MULTI_ACTION, &[lists[label], time]);
                writer.yield_integer(target as u64);
            }
            if writer.bytes.len() >= 1 << 16 {
                out.write_all(writer.bytes.drain(..writer.bytes.len() / 8 * 8).as_slice())?;
            }
        }
        writer.yield_term("initial_state", &[]);
        writer.yield_integer(1);
        writer.yield_integer(graph.start.0.into());
        out.write_all(&writer.end())
    }

    /// Stores the terms that the header and the labels need, and gives the new index of each.
    fn copy_terms<'w>(&'w self, writer: &mut Writer<'w>) -> Vec<usize> {
        let Original { table, header, time, .. } = &self.original;
        let declared = header.iter().flat_map(|declaration| match declaration {
            Declaration::Count(_) => &[][..],
            Declaration::Term(_, arguments) => arguments,
        });
        let roots = declared.chain(self.labels.iter().flatten()).chain(time);
        let mut is_needed = vec![false; roots.clone().max().map_or(0, |last| last.index() + 1)];
        roots.for_each(|&root| is_needed[root] = true);
        for term in ids::<TermId>(is_needed.len()).rev() {
            if is_needed[term] {
                table.get(term).1.iter().for_each(|&argument| is_needed[argument] = true);
            }
        }
        let mut copies = vec![0; is_needed.len()];
        for term in ids::<TermId>(is_needed.len()).filter(|&term| is_needed[term]) {
            let (name, arguments) = table.get(term);
            copies[term] =
                writer.store(name, &Vec::from_iter(arguments.iter().map(|&t| copies[t])));
            table.integer(term).into_iter().for_each(|value| writer.integer(value));
        }
        copies
    }
}

/// The packets of a stream of terms.
#[derive(Default)]
struct Writer<'a> {
    bytes: Vec<u8>,
    /// The bits that do not yet fill a byte are the lowest of these.
    pending: u64,
    pending_bits: u32,
    symbols: Interner<SymbolId, (&'a str, usize)>,
    stored: usize,
}

impl<'a> Writer<'a> {
    /// At most 32 of them.
    fn bits(&mut self, value: u64, width: u32) {
        (self.pending, self.pending_bits) =
            (self.pending << width | value, self.pending_bits + width);
        while self.pending_bits >= 8 {
            self.pending_bits -= 8;
            self.bytes.push((self.pending >> self.pending_bits) as u8);
        }
    }

    fn integer(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.bits(value & 0x7f | 0x80, 8);
            value >>= 7;
        }
        self.bits(value, 8);
    }

    fn index(&mut self, index: usize, length: usize) {
        self.bits(index as u64, usize::BITS - length.leading_zeros());
    }

    fn packet(&mut self, kind: u64, name: &'a str, arguments: &[usize]) {
        let known = self.symbols.len();
        let symbol = self.symbols.intern((name, arguments.len())).index();
        if symbol == known {
            self.bits(0b00, 2);
            self.integer(name.len() as u64);
            name.bytes().for_each(|byte| self.bits(byte.into(), 8));
            self.integer(arguments.len() as u64);
        }
        self.bits(kind, 2);
        self.index(symbol + 1, self.symbols.len() + 1);
        arguments.iter().for_each(|&argument| self.index(argument, self.stored));
    }

    fn store(&mut self, name: &'a str, arguments: &[usize]) -> usize {
        self.packet(0b01, name, arguments);
        self.stored += 1;
        self.stored - 1
    }

    fn yield_term(&mut self, name: &'a str, arguments: &[usize]) {
        self.packet(0b10, name, arguments);
    }

    fn yield_integer(&mut self, value: u64) {
        self.bits(0b11, 2);
        self.integer(value);
    }

    /// The bytes that are left, with the end packet and the padding to a multiple of eight.
    fn end(mut self) -> Vec<u8> {
        self.bits(0b01, 2);
        self.index(0, self.symbols.len() + 1);
        self.bits(0, self.pending_bits.wrapping_neg() % 8);
        self.bytes.resize(self.bytes.len().next_multiple_of(8), 0);
        self.bytes
    }
}
