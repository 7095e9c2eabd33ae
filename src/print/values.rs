//! Prints atoms and automata so that they parse back, and terms for a person.

use std::fmt::Write as _;

use crate::syntax::scanner::{is_word_character, quote};
use crate::syntax::values::automaton::{Automaton, Configuration, SymbolId};
use crate::syntax::values::{Node, Specification, TermId};

const OUTLINE_DEPTH: u8 = 7;

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_word_character)
}

/// A value, a state or a symbol: bare if the parser reads it back as it is.
pub fn atom(text: &str) -> String {
    let (word, arguments) = text.split_once('(').map_or((text, None), |(w, rest)| (w, Some(rest)));
    let are_words = |rest: &str| rest.strip_suffix(')').is_some_and(|r| r.split(", ").all(is_word));
    let is_keyword = ["init", "accept", "set", "sum", "for"].contains(&word);
    if is_word(word) && !is_keyword && arguments.is_none_or(are_words) {
        text.to_owned()
    } else {
        quote(text)
    }
}

/// An action in a term, where a capital would make it a name.
pub fn action(label: &str) -> String {
    if label.starts_with(char::is_lowercase) { atom(label) } else { quote(label) }
}

/// Summands with `+` between them, which is `0` if there are none.
pub fn sum(summands: &[String]) -> String {
    if summands.is_empty() { "0".to_owned() } else { summands.join(" + ") }
}

/// A term, with `…` for what lies deep inside it.
pub fn outline(specification: &Specification, term: TermId) -> String {
    write(specification, term, 0, OUTLINE_DEPTH)
}

/// The same, as an operand of `;`.
pub fn factor(specification: &Specification, term: TermId) -> String {
    write(specification, term, 3, OUTLINE_DEPTH)
}

/// `tightness` is how tightly the term's place binds: from 0 in a sum to 4 under a star.
fn write(specification: &Specification, term: TermId, tightness: u8, depth: u8) -> String {
    let Specification { nodes, actions, values, names, .. } = specification;
    let part = |term: TermId, tightness: u8| write(specification, term, tightness, depth - 1);
    let (text, own) = match nodes[term] {
        Node::Zero => ("0".to_owned(), 4),
        Node::One => ("1".to_owned(), 4),
        Node::Name(name) => (names[name].clone(), 4),
        _ if depth == 0 => ("…".to_owned(), 4),
        Node::Star(x) => (format!("{}*", part(x, 4)), 4),
        Node::Prefix(a, x) => (format!("{}.{}", action(&actions[a]), part(x, 3)), 3),
        Node::Product(x, y) => (format!("{} . {}", part(x, 2), part(y, 3)), 2),
        Node::Sequence(x, y) => (format!("{} ; {}", part(x, 2), part(y, 3)), 2),
        Node::BinaryStar(x, y) => (format!("{} *; {}", part(x, 2), part(y, 3)), 2),
        Node::Signal(d, x) => (format!("{} ^ {}", atom(&values[d]), part(x, 1)), 1),
        Node::Guard(d, x) => (format!("{} -> {}", atom(&values[d]), part(x, 1)), 1),
        Node::Sum(x, y) => (format!("{} + {}", part(x, 0), part(y, 1)), 0),
    };
    if own < tightness { format!("({text})") } else { text }
}

pub fn stack(automaton: &Automaton, stack: &[SymbolId]) -> String {
    let symbols: Vec<String> =
        stack.iter().map(|&symbol| atom(&automaton.symbols[symbol])).collect();
    symbols.join(" ")
}

pub fn configuration(automaton: &Automaton, at: &Configuration) -> String {
    format!("{} [{}]", atom(&automaton.controls[at.control]), stack(automaton, &at.stack))
}

/// One statement a line.
pub fn automaton(automaton: &Automaton) -> String {
    let mut text = format!("init {}", configuration(automaton, &automaton.start));
    for (index, &control) in automaton.accepting.iter().enumerate() {
        text += if index == 0 { "\naccept " } else { ", " };
        text += &atom(&automaton.controls[control]);
    }
    for (&(control, top), rules) in &automaton.rules {
        let head = configuration(automaton, &Configuration { control, stack: Vec::from_iter(top) });
        for (action, target) in rules {
            let action = atom(&automaton.actions[*action]);
            let _ = write!(text, "\n{head} -{action}-> {}", configuration(automaton, target));
        }
    }
    text
}
