//! Writes data as Lean source, so that a user's text stays data and large tables load quickly.

use std::fmt::{Display, Write as _};

use super::set::Set;
use crate::error::{is_printable, printable};
use crate::export::wrap;

/// As in `Check/Table.lean`: the numbers in a chunk, and the items in a part.
const CHUNK: usize = 64;
const PART: usize = 16;

/// The body of one Lean file.
#[derive(Default)]
pub struct Script {
    pub text: String,
    /// The comments alone, which stay with the theorem if the data go to a file apart.
    pub comments: String,
    /// What comes before a name of this file in the theorem's.
    qualifier: &'static str,
    count: usize,
}

impl Script {
    pub fn qualified(qualifier: &'static str) -> Self {
        Self { qualifier, ..Self::default() }
    }

    pub fn line(&mut self, line: impl Display) {
        let _ = writeln!(self.text, "{line}");
    }

    /// Starts a paragraph with a comment. Any text is safe.
    pub fn comment(&mut self, text: &str) {
        let comment = format!("\n-- {}\n", wrap(printable(text).split(' '), "", "-- "));
        self.text += &comment;
        self.comments += &comment;
    }

    /// Adds a definition, and returns a name by which both this file and the theorem's know it.
    pub fn define(&mut self, name: &str, sort: &str, body: impl Display) -> String {
        let (head, body) = (format!("def {name} : {sort} :="), body.to_string());
        let gap = if head.len() + body.len() > 98 { "\n  " } else { " " };
        self.line(format_args!("{head}{gap}{body}"));
        format!("{}{name}", self.qualifier)
    }

    /// The same under a numbered name.
    pub fn fresh(&mut self, name: &str, sort: &str, body: impl Display) -> String {
        self.count += 1;
        self.define(&format!("{name}{}", self.count), sort, body)
    }

    /// A term of type `List sort`. Lean reads a long literal slowly, so that comes in parts.
    pub fn list(&mut self, name: &str, sort: &str, items: Vec<String>) -> String {
        if items.len() <= 2 * PART {
            return literal(&items);
        }
        let sort = format!("List ({sort})");
        let parts =
            items.chunks(2 * PART).map(|part| self.fresh(name, &sort, literal(part))).collect();
        format!("(List.flatten {})", self.list(name, &sort, parts))
    }

    /// Defines a function from 0, 1, 2 and so on to these terms.
    pub fn items(&mut self, name: &str, sort: &str, default: &str, items: &[String]) -> String {
        let parts =
            self.list(name, &format!("List ({sort})"), items.chunks(PART).map(literal).collect());
        self.fresh(name, &format!("Nat → {sort}"), format!("item {default} {parts}"))
    }

    pub fn numbers(&mut self, name: &str, numbers: impl IntoIterator<Item = usize>) -> String {
        self.table(name, "Nat", "numbers", numbers.into_iter().map(|number| format!("{number:x}")))
    }

    pub fn sets<'a>(&mut self, name: &str, sets: impl IntoIterator<Item = &'a Set>) -> String {
        self.table(name, "Nat", "numbers", sets.into_iter().map(Set::hex))
    }

    pub fn lists(&mut self, name: &str, lists: &[Vec<usize>]) -> String {
        self.packed(name, "List Nat", "lists", lists, 1)
    }

    pub fn pairs(&mut self, name: &str, lists: &[Vec<[usize; 2]>]) -> String {
        let lists = Vec::from_iter(lists.iter().map(|list| list.concat()));
        self.packed(name, "List (Nat × Nat)", "pairs", &lists, 2)
    }

    fn packed(
        &mut self,
        name: &str,
        sort: &str,
        reader: &str,
        lists: &[Vec<usize>],
        fields: usize,
    ) -> String {
        let largest = lists.iter().flat_map(|list| list.iter().copied().chain([list.len()])).max();
        let digits = format!("{:x}", largest.unwrap_or(0)).len();
        let pack = |list: &Vec<usize>| {
            list.iter()
                .chain(&[list.len() / fields])
                .map(|field| format!("{field:0digits$x}"))
                .collect()
        };
        self.table(
            name,
            sort,
            &format!("{reader} (nat_lit {})", 4 * digits),
            lists.iter().map(pack),
        )
    }

    /// The entries are numbers of any size, in hexadecimal.
    fn table(
        &mut self,
        name: &str,
        sort: &str,
        reader: &str,
        entries: impl Iterator<Item = String>,
    ) -> String {
        let entries = Vec::from_iter(entries.map(|entry| entry.trim_start_matches('0').to_owned()));
        let chunk = |entries: &[String]| {
            let digits = entries.iter().map(String::len).max().unwrap_or(0).max(1);
            let padded = entries.iter().rev().map(|entry| "0".repeat(digits - entry.len()) + entry);
            format!("⟨nat_lit {}, nat_lit 0x{}⟩", 4 * digits, String::from_iter(padded))
        };
        let chunks = self.list(name, "Chunk", entries.chunks(CHUNK).map(chunk).collect());
        self.fresh(name, &format!("Nat → {sort}"), format!("{reader} {chunks}"))
    }
}

pub fn literal(items: &[String]) -> String {
    format!("[{}]", wrap(items.iter().map(String::as_str), ",", "    "))
}

pub fn quote(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if is_printable(c) => c.to_string(),
        _ => format!("\\u{:04x}", u32::from(c)),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escape)))
}
