//! Prints regular expressions so that they parse back to the same term.

use crate::syntax::ids::{HashMap, Id, ids};
use crate::syntax::rx::{Node, TermId, Terms};
use crate::syntax::scanner::{is_word_character, quote};

/// Terms of up to this many nodes are written out, and larger ones name what they share.
const PLAIN_SIZE: u32 = 120;
/// A smaller term is easier to read than its name.
const NAMED_SIZE: u32 = 8;

/// How operators, actions and names are written.
pub struct Notation {
    pub product: &'static str,
    pub star: &'static str,
    pub action: fn(&str) -> String,
    pub name: fn(usize) -> String,
}

pub const TEXT: Notation =
    Notation { product: ".", star: "*", action, name: |number| format!("X{number}") };

/// A label as a term writes it: bare if it is a word that nothing else claims.
pub fn action(label: &str) -> String {
    let is_name = label.strip_prefix('X').is_some_and(|rest| rest.parse::<u64>().is_ok());
    let is_word = label.starts_with(char::is_alphabetic) && label.chars().all(is_word_character);
    if is_word && !is_name && !["let", "in", "by"].contains(&label) {
        label.to_owned()
    } else {
        quote(label)
    }
}

/// A term as text, with `let` if it is large.
pub fn print(terms: &Terms, term: TermId) -> String {
    let is_large = sizes(terms)[term] > PLAIN_SIZE;
    let printer = Printer::new(terms, &[term], if is_large { NAMED_SIZE } else { u32::MAX }, &TEXT);
    let bindings: Vec<String> =
        printer.definitions().map(|(name, body)| format!("{name} = {body}")).collect();
    let body = printer.term(term);
    if bindings.is_empty() { body } else { format!("let {} in {body}", bindings.join("; ")) }
}

/// The number of nodes that each term has as a tree, as far as a `u32` counts.
pub fn sizes(terms: &Terms) -> Vec<u32> {
    terms.table(|node, sizes: &[u32]| size(terms, node, sizes))
}

/// A long label counts as several nodes, so that it is named and written once.
fn size(terms: &Terms, node: Node, sizes: &[u32]) -> u32 {
    match node {
        Node::Action(label) => {
            u32::try_from(1 + terms.actions[label].len() / 32).unwrap_or(u32::MAX)
        }
        _ => node.operands().fold(1, |sum, e| sizes[e].saturating_add(sum)),
    }
}

/// Prints several terms with one set of names.
pub struct Printer<'a> {
    terms: &'a Terms,
    notation: &'a Notation,
    named: Vec<TermId>,
    numbers: HashMap<TermId, usize>,
}

impl<'a> Printer<'a> {
    /// Names each term that is used twice and would print with at least `named_size` nodes.
    pub fn new(
        terms: &'a Terms,
        roots: &[TermId],
        named_size: u32,
        notation: &'a Notation,
    ) -> Self {
        let count = roots.iter().max().map_or(0, |root| root.index() + 1);
        let mut uses = vec![0_u32; count];
        roots.iter().for_each(|&root| uses[root] = 1);
        for term in ids::<TermId>(count).rev() {
            if uses[term] > 0 {
                terms[term].operands().for_each(|operand| uses[operand] += 1);
            }
        }
        let (mut named, mut sizes) = (Vec::new(), Vec::<u32>::new());
        for term in ids::<TermId>(count) {
            let size = size(terms, terms[term], &sizes);
            let is_named = uses[term] > 1 && size >= named_size;
            sizes.push(if is_named { 1 } else { size });
            named.extend(is_named.then_some(term));
        }
        let numbers = named.iter().copied().zip(1..).collect();
        Self { terms, notation, named, numbers }
    }

    /// Each name and its body, which uses only earlier names.
    pub fn definitions(&self) -> impl Iterator<Item = (String, String)> {
        self.named.iter().map(|&term| (self.term(term), self.write(term, true)))
    }

    pub fn term(&self, term: TermId) -> String {
        self.write(term, false)
    }

    fn write(&self, root: TermId, unfold_root: bool) -> String {
        enum Piece {
            Text(&'static str),
            /// A term, and how tightly its place binds.
            Term(TermId, u8),
        }
        use Piece::{Term, Text};
        let (mut text, mut todo) = (String::new(), vec![Term(root, 0)]);
        while let Some(piece) = todo.pop() {
            let (term, tightness) = match piece {
                Text(piece) => {
                    text.push_str(piece);
                    continue;
                }
                Term(term, tightness) => (term, tightness),
            };
            match (self.terms[term], self.numbers.get(&term)) {
                (_, Some(&number)) if !(unfold_root && term == root) => {
                    text.push_str(&(self.notation.name)(number));
                }
                (Node::Zero, _) => text.push('0'),
                (Node::One, _) => text.push('1'),
                (Node::Action(a), _) => {
                    text.push_str(&(self.notation.action)(&self.terms.actions[a]))
                }
                (Node::Sum(e, f), _) if tightness == 0 => {
                    todo.extend([Term(f, 1), Text(" + "), Term(e, 0)]);
                }
                (Node::Product(e, f), _) if tightness <= 1 => {
                    todo.extend([Term(f, 2), Text(self.notation.product), Term(e, 1)]);
                }
                (Node::Star(e), _) => todo.extend([Text(self.notation.star), Term(e, 2)]),
                _ => todo.extend([Text(")"), Term(term, 0), Text("(")]),
            }
        }
        text
    }
}
