//! A multi-action as mCRL2 prints it in an `.aut` file.
//!
//! A label that is nearly right gives a wrong verdict. So a term is refused unless it has one of the
//! shapes below, which mCRL2 prints alike whatever their sorts.

use self::Piece::{Data, Sort, Text};
use super::aterm::{Table, TermId};
use crate::syntax::label::TAU;

pub const CONS: &str = "<list_constructor>";
pub const NIL: &str = "<empty_list>";

/// Terms are shared, so a small file can spell an enormous label. This bounds the work on one:
/// the bytes that are written, and the subterms that are visited.
const LABEL_WORK: u64 = 1 << 22;

/// How tightly a binder, and a term without an infix operator, hold together.
const BINDER: u8 = 1;
const TIGHT: u8 = u8::MAX;
const COMPARISON: u8 = 6;

/// The level of an infix operator, and whether it groups to the right.
fn infix(name: &str) -> Option<(u8, bool)> {
    Some(match name {
        "=>" => (2, true),
        "||" => (3, true),
        "&&" => (4, true),
        "==" | "!=" => (5, false),
        "<" | "<=" | ">" | ">=" => (COMPARISON, false),
        _ => return None,
    })
}

/// On refusal, the cause.
type Printed<T> = Result<T, String>;

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    /// A value, in brackets if its level is lower than this.
    Data(TermId, u8),
    Sort(TermId),
}

/// `room` is the work that the labels of the file may still take.
pub fn print(table: &Table, actions: TermId, time: TermId, room: &mut u64) -> Printed<String> {
    let mut printer = Printer { table, text: String::new(), pieces: Vec::new(), work: 0 };
    if !matches!(table.get(time), ("DataVarId", &[name, _]) if table.get(name).0 == "@undefined_real")
    {
        return Err("it has a time; timed systems are not supported".to_owned());
    }
    printer.multi_action(actions)?;
    let mut todo = Vec::new();
    loop {
        printer.spend(printer.pieces.len())?;
        todo.extend(printer.pieces.drain(..).rev());
        match todo.pop() {
            Some(Text(text)) => printer.write(text)?,
            Some(Data(term, least)) if printer.level(term) < least => {
                printer.pieces.extend([Text("("), Data(term, 0), Text(")")]);
            }
            Some(Data(term, _)) => printer.data(term)?,
            Some(Sort(sort)) => printer.sort(sort)?,
            None => break,
        }
    }
    let too_long = "the labels so far are too long; raise --max-text-bytes to read them";
    *room = room.checked_sub(printer.work).ok_or(too_long)?;
    Ok(printer.text)
}

fn unknown<T>(name: &str) -> Printed<T> {
    Err(format!(
        "its label has `{name:.60}`, which we cannot be sure to print as mCRL2 does; \
         have mCRL2's ltsconvert convert the file to .aut"
    ))
}

struct Printer<'a> {
    table: &'a Table,
    text: String,
    /// What the term in hand is printed as, from left to right.
    pieces: Vec<Piece<'a>>,
    work: u64,
}

impl<'a> Printer<'a> {
    fn spend(&mut self, work: usize) -> Printed<()> {
        self.work += work as u64;
        if self.work > LABEL_WORK {
            return Err("its label is too long to print".to_owned());
        }
        Ok(())
    }

    fn write(&mut self, text: &str) -> Printed<()> {
        self.spend(text.len())?;
        self.text.push_str(text);
        Ok(())
    }

    fn list(&mut self, mut list: TermId) -> Printed<Vec<TermId>> {
        let mut items = Vec::new();
        loop {
            self.spend(1)?;
            match self.table.get(list) {
                (CONS, &[head, tail]) => {
                    items.push(head);
                    list = tail;
                }
                (NIL, []) => return Ok(items),
                (other, _) => return unknown(other),
            }
        }
    }

    /// A name that a specification could declare.
    fn identifier(&mut self, name: &'a str) -> Printed<Piece<'a>> {
        self.spend(name.len())?;
        let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_'".contains(&byte));
        // These three are infix operators.
        if is_plain && !["div", "mod", "in"].contains(&name) {
            Ok(Text(name))
        } else {
            unknown(name)
        }
    }

    fn name(&mut self, name: TermId) -> Printed<()> {
        let name = match self.table.get(name) {
            (name, []) => self.identifier(name)?,
            (other, _) => return unknown(other),
        };
        self.pieces.push(name);
        Ok(())
    }

    /// A function's name and its arguments. A constant has none.
    fn applied(&self, term: TermId) -> Option<(&'a str, &'a [TermId])> {
        let (head, arguments) = match self.table.get(term) {
            ("DataAppl", [head, arguments @ ..]) if !arguments.is_empty() => (*head, arguments),
            _ => (term, &[][..]),
        };
        let ("OpIdNoIndex", &[name, _]) = self.table.get(head) else { return None };
        let (name, []) = self.table.get(name) else { return None };
        Some((name, arguments))
    }

    fn is_constant(&self, term: TermId, name: &str) -> bool {
        self.applied(term) == Some((name, &[]))
    }

    /// The kind of a binder, its variables and its body.
    fn binder(&self, term: TermId) -> Option<(&'a str, TermId, TermId)> {
        let ("Binder", &[kind, variables, body]) = self.table.get(term) else { return None };
        Some((self.table.get(kind).0, variables, body))
    }

    /// Fractions and updates have levels too, but none at which these shapes get brackets.
    fn level(&self, term: TermId) -> u8 {
        match (self.applied(term), self.binder(term)) {
            (Some((name, [_, _])), _) => infix(name).map_or(TIGHT, |(level, _)| level),
            (_, Some(_)) => BINDER,
            _ => TIGHT,
        }
    }

    fn separated(&mut self, [open, close]: [&'a str; 2], items: &[TermId], least: u8) {
        self.pieces.push(Text(open));
        for (index, &item) in items.iter().enumerate() {
            self.pieces.extend((index > 0).then_some(Text(", ")));
            self.pieces.push(Data(item, least));
        }
        self.pieces.push(Text(close));
    }

    /// `a(1, 2)|b`, or `tau`. The builder sorts the parts.
    fn multi_action(&mut self, actions: TermId) -> Printed<()> {
        let actions = self.list(actions)?;
        self.pieces.extend(actions.is_empty().then_some(Text(TAU)));
        for (index, action) in actions.into_iter().enumerate() {
            let (label, arguments) = match self.table.get(action) {
                ("Action", &[label, arguments]) => (label, self.list(arguments)?),
                (other, _) => return unknown(other),
            };
            self.pieces.extend((index > 0).then_some(Text("|")));
            match self.table.get(label) {
                ("ActId", &[name, _]) => self.name(name)?,
                (other, _) => return unknown(other),
            }
            if !arguments.is_empty() {
                self.separated(["(", ")"], &arguments, 0);
            }
        }
        Ok(())
    }

    fn data(&mut self, term: TermId) -> Printed<()> {
        if let Some((name, arguments)) = self.applied(term) {
            return self.function(term, name, arguments);
        }
        match (self.table.get(term), self.binder(term)) {
            (("DataVarId", &[name, _]), _) => self.name(name)?,
            // f[1 -> 2](3)
            (("DataAppl", [head, arguments @ ..]), _) if !arguments.is_empty() => {
                self.pieces.push(Data(*head, BINDER + 1));
                self.separated(["(", ")"], arguments, 0);
            }
            (_, Some((kind, variables, body))) => {
                self.pieces.push(Text(match kind {
                    "Lambda" => "lambda ",
                    "Forall" => "forall ",
                    "Exists" => "exists ",
                    other => return unknown(other),
                }));
                self.variables(variables)?;
                self.pieces.extend([Text(". "), Data(body, 0)]);
            }
            ((other, _), _) => return unknown(other),
        }
        Ok(())
    }

    fn function(&mut self, term: TermId, name: &'a str, arguments: &[TermId]) -> Printed<()> {
        match (name, arguments) {
            ("@c0" | "@c1" | "@cDub" | "@concat_digit", _)
            | ("@most_significant_digit" | "@most_significant_digitNat", _) => {
                let digits = self.numeral(term)?;
                self.write(&digits)?;
            }
            ("@cNat" | "@cInt" | "Pos2Nat" | "Pos2Int" | "Nat2Int", &[x])
            | ("Pos2Real" | "Nat2Real" | "Int2Real", &[x]) => self.pieces.push(Data(x, 0)),
            ("@cNeg", &[p]) => self.pieces.extend([Text("-"), Data(p, 0)]),
            ("@cReal", &[i, p]) if self.numeral(p)? == "1" => self.pieces.push(Data(i, 0)),
            ("@cReal", &[i, p]) => self.pieces.extend([Data(i, 0), Text(" / "), Data(p, 0)]),
            ("[]" | "|>", _) => self.elements(term, &["|>"], "[]", ["[", "]"])?,
            ("{}" | "@fset_cons" | "@fset_insert", _) => self.finite_set(term)?,
            ("{:}" | "@fbag_cons" | "@fbag_insert" | "@fbag_cinsert", _) => {
                self.finite_bag(term)?
            }
            ("@set", &[f, s]) if self.is_constant(f, "@false_") => self.finite_set(s)?,
            ("@set", &[f, s]) if self.is_constant(f, "@true_") => {
                self.pieces.push(Text("!"));
                self.finite_set(s)?;
            }
            ("@bag", &[f, b]) if self.is_constant(f, "@zero_") => self.finite_bag(b)?,
            ("@set", &[f, s]) if self.is_constant(s, "{}") => self.comprehension(name, f)?,
            ("@bag", &[f, b]) if self.is_constant(b, "{:}") => self.comprehension(name, f)?,
            ("@func_update" | "@func_update_stable", &[f, x, y]) => {
                let update = [Text("["), Data(x, 0), Text(" -> "), Data(y, 0), Text("]")];
                self.pieces.extend([Data(f, BINDER + 1)].into_iter().chain(update));
            }
            ("!", &[x]) => self.pieces.extend([Text("!"), Data(x, TIGHT)]),
            _ => match (infix(name), arguments) {
                (Some((level, to_right)), &[x, y]) => {
                    let (left, right) = (level + u8::from(to_right), level + u8::from(!to_right));
                    let operator = [Text(" "), Text(name), Text(" ")];
                    self.pieces.extend([Data(x, left)].into_iter().chain(operator));
                    self.pieces.push(Data(y, right));
                }
                _ => {
                    let name = self.identifier(name)?;
                    self.pieces.push(name);
                    if !arguments.is_empty() {
                        self.separated(["(", ")"], arguments, 0);
                    }
                }
            },
        }
        Ok(())
    }

    /// The arguments of a chain of `links` down to `end`. Each link has `width`, and then the rest.
    fn chain(
        &mut self,
        mut term: TermId,
        links: &[&str],
        width: usize,
        end: &str,
    ) -> Printed<Vec<TermId>> {
        let mut items = Vec::new();
        while !self.is_constant(term, end) {
            self.spend(1)?;
            match self.applied(term).unwrap_or((self.table.get(term).0, &[])) {
                (name, [front @ .., rest]) if links.contains(&name) && front.len() == width => {
                    items.extend(front);
                    term = *rest;
                }
                (other, _) => return unknown(other),
            }
        }
        Ok(items)
    }

    /// One of several elements gets brackets if it is looser than a comparison.
    fn elements(
        &mut self,
        term: TermId,
        links: &[&str],
        end: &str,
        brackets: [&'a str; 2],
    ) -> Printed<()> {
        let items = self.chain(term, links, 1, end)?;
        self.separated(brackets, &items, if items.len() > 1 { COMPARISON } else { 0 });
        Ok(())
    }

    fn finite_set(&mut self, term: TermId) -> Printed<()> {
        self.elements(term, &["@fset_cons", "@fset_insert"], "{}", ["{", "}"])
    }

    /// `{a: 2, b: 1}`, or `{:}`
    fn finite_bag(&mut self, term: TermId) -> Printed<()> {
        let items = self.chain(term, &["@fbag_cons", "@fbag_insert", "@fbag_cinsert"], 2, "{:}")?;
        for (index, pair) in items.chunks(2).enumerate() {
            let before = Text(if index == 0 { "{" } else { ", " });
            self.pieces.extend([before, Data(pair[0], 0), Text(": "), Data(pair[1], 0)]);
        }
        self.pieces.push(Text(if items.is_empty() { "{:}" } else { "}" }));
        Ok(())
    }

    /// `{ x: Nat | body }`. For a function that is no lambda, mCRL2 invents a variable.
    fn comprehension(&mut self, name: &str, function: TermId) -> Printed<()> {
        let Some(("Lambda", variables, body)) = self.binder(function) else { return unknown(name) };
        self.pieces.push(Text("{ "));
        self.variables(variables)?;
        self.pieces.extend([Text(" | "), Data(body, 0), Text(" }")]);
        Ok(())
    }

    /// `x,y: Nat, b: Bool`. A file stores each term once, so equal sorts have one id.
    fn variables(&mut self, variables: TermId) -> Printed<()> {
        let mut last = None;
        for variable in self.list(variables)? {
            let ("DataVarId", &[name, sort]) = self.table.get(variable) else {
                return unknown(self.table.get(variable).0);
            };
            match last.replace(sort) {
                Some(last) if last == sort => self.pieces.push(Text(",")),
                Some(last) => self.pieces.extend([Text(": "), Sort(last), Text(", ")]),
                None => {}
            }
            self.name(name)?;
        }
        let Some(last) = last else { return unknown("Binder") };
        self.pieces.extend([Text(": "), Sort(last)]);
        Ok(())
    }

    fn sort(&mut self, sort: TermId) -> Printed<()> {
        let (container, element) = match self.table.get(sort) {
            ("SortId", &[name]) => return self.name(name),
            ("SortCons", &[container, element]) => (self.table.get(container).0, element),
            (other, _) => return unknown(other),
        };
        let Some(name @ ("List" | "Set" | "Bag" | "FSet" | "FBag")) =
            container.strip_prefix("Sort")
        else {
            return unknown(container);
        };
        self.pieces.extend([Text(name), Text("("), Sort(element), Text(")")]);
        Ok(())
    }

    /// A number in decimal. It is stored in base 2^64, or by older builds of mCRL2 in base 2.
    fn numeral(&mut self, mut term: TermId) -> Printed<String> {
        const BASE: u128 = 10_u128.pow(18);
        // From the lowest digit up, each with its number of bits.
        let mut digits: Vec<(u64, u32)> = Vec::new();
        loop {
            self.spend(1 + digits.len() / 16)?;
            let (name, arguments) = self.applied(term).unwrap_or((self.table.get(term).0, &[]));
            let (digit, higher) = match (name, arguments) {
                ("@c0", []) => (Some((0, 1)), None),
                ("@c1", []) => (Some((1, 1)), None),
                ("@cDub", &[b, p]) if self.is_constant(b, "false") => (Some((0, 1)), Some(p)),
                ("@cDub", &[b, p]) if self.is_constant(b, "true") => (Some((1, 1)), Some(p)),
                ("@most_significant_digit" | "@most_significant_digitNat", &[word]) => {
                    (self.table.integer(word).zip(Some(64)), None)
                }
                ("@concat_digit", &[n, word]) => (self.table.integer(word).zip(Some(64)), Some(n)),
                _ => (None, None),
            };
            let Some(digit) = digit else { return unknown(name) };
            digits.push(digit);
            let Some(higher) = higher else { break };
            term = higher;
        }
        let mut groups = vec![0];
        for (digit, bits) in digits.into_iter().rev() {
            let mut carry = u128::from(digit);
            for group in &mut groups {
                carry += *group << bits;
                (*group, carry) = (carry % BASE, carry / BASE);
            }
            while carry > 0 {
                groups.push(carry % BASE);
                carry /= BASE;
            }
        }
        let highest = groups.pop().unwrap_or(0).to_string();
        Ok(groups.iter().rev().fold(highest, |text, group| text + &format!("{group:018}")))
    }
}
