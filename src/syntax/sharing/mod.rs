//! Terms of the lambda calculus with letrec.

mod lexer;
mod parser;

pub use self::parser::parse;
use super::ids::{Interner, id_type};

id_type! {
    /// One occurrence of a subterm.
    TermId
}

id_type! {
    /// An identifier, a numeral or an operator symbol.
    WordId
}

/// One constructor. Its operands are earlier rows.
#[derive(Clone, Debug)]
pub enum Node {
    Word(WordId, Meaning),
    Abstraction(WordId, TermId),
    Application(TermId, TermId),
    /// Bindings, which are all in scope in each other, and a body.
    Let(Vec<(WordId, TermId)>, TermId),
}

/// What an occurrence of a word refers to.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Constant,
    /// The variable of this abstraction.
    Variable(TermId),
    /// A `let` binds it to this term.
    Defined(TermId),
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub nodes: Vec<Node>,
    pub words: Interner<WordId, String>,
    pub root: TermId,
}

/// The stretches of letters and digits in a word such as `n-1`.
pub fn alphanumeric_parts(word: &str) -> impl Iterator<Item = &str> {
    word.split(|c| !super::scanner::is_word_character(c)).filter(|part| !part.is_empty())
}
