//! What specifications and automata share: atoms, finite sets, and variables that range over them.
//!
//! ```text
//! declaration = "set" word "=" set
//! set         = word | "{" atom { "," atom } "}"
//! range       = word ( "in" | ":" ) set
//! atom        = quoted | word [ "(" argument { "," argument } ")" ]
//! ```
//!
//! The text in the scope of a variable is read once for each of its values.

use std::rc::Rc;

use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::syntax::ids::{HashMap, HashSet};
use crate::syntax::scanner::Scanner;
use crate::syntax::source::Source;

/// What reading one atom costs beside its text, so that `--max-steps` also bounds memory.
const ATOM_STEPS: usize = 6;

pub struct Reader<'a> {
    pub scanner: Scanner<'a>,
    sets: HashMap<&'a str, Rc<[String]>>,
    /// The values of all sets so far.
    members: HashSet<String>,
    /// The values of each variable, innermost last; none once its scope has ended.
    variables: HashMap<&'a str, Vec<String>>,
    budget: Budget,
}

pub struct Atom {
    pub text: String,
    /// Whether it is a quoted text or a variable, and so never a keyword, a constant or a name.
    pub is_literal: bool,
    pub offset: usize,
}

#[derive(Clone)]
pub struct Range<'a> {
    pub variable: &'a str,
    /// Never empty.
    pub values: Rc<[String]>,
}

/// A stretch of text that is read once for each choice of values for some variables.
pub struct Repetition<'a> {
    ranges: Vec<Range<'a>>,
    choice: Vec<usize>,
    start: Scanner<'a>,
}

impl Repetition<'_> {
    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.ranges.iter().zip(&self.choice).map(|(range, &index)| range.values[index].as_str())
    }
}

/// A word with its arguments, spaced as mCRL2 writes them.
pub fn applied<'a>(word: &str, arguments: impl Iterator<Item = &'a str>) -> String {
    let arguments: Vec<&str> = arguments.collect();
    if arguments.is_empty() { word.to_owned() } else { format!("{word}({})", arguments.join(", ")) }
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source, limits: &Limits) -> Self {
        Self {
            scanner: Scanner::new(source),
            sets: HashMap::default(),
            members: HashSet::default(),
            variables: HashMap::default(),
            budget: limits.step_budget(),
        }
    }

    pub fn eat_any(&mut self, symbols: &[&str]) -> bool {
        symbols.iter().any(|symbol| self.scanner.eat(symbol))
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        let word = self.scanner.peek_word();
        if word.is_empty() {
            return Err(self.scanner.expected(what));
        }
        self.scanner.skip(word.len());
        Ok(word)
    }

    /// Reads a declaration, if one is next.
    pub fn declaration(&mut self) -> Result<bool> {
        if !self.eat_binder("set") {
            return Ok(false);
        }
        let before = self.scanner.clone();
        let name = self.word("the name of a set")?;
        self.scanner.expect("=")?;
        let values = self.set()?;
        match self.sets.insert(name, values) {
            None => Ok(true),
            Some(_) => Err(before.error(format!("the set `{name}` is declared twice"))),
        }
    }

    fn set(&mut self) -> Result<Rc<[String]>> {
        if self.scanner.eat("{") {
            let values = self.list(|reader| Ok(reader.atom("a value")?.text))?;
            self.members.extend(values.iter().cloned());
            return self.scanner.expect("}").map(|()| values.into());
        }
        let before = self.scanner.clone();
        let name = self.word("a set")?;
        let unknown = || before.error(format!("no `set {name} = {{...}}` comes before this"));
        self.sets.get(name).cloned().ok_or_else(unknown)
    }

    /// One item or more, with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.scanner.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Moves over a keyword, if what follows it fits. Elsewhere it is a word like any other.
    pub fn eat_keyword(&mut self, keyword: &str, fits: fn(&Scanner) -> bool) -> bool {
        let mut ahead = self.scanner.clone();
        let found = ahead.eat_word(keyword) && fits(&ahead);
        if found {
            self.scanner = ahead;
        }
        found
    }

    /// Moves over a keyword that the name of a variable or of a set follows.
    pub fn eat_binder(&mut self, keyword: &str) -> bool {
        self.eat_keyword(keyword, |ahead| !ahead.peek_word().is_empty())
    }

    pub fn range(&mut self) -> Result<Range<'a>> {
        let variable = self.word("a variable")?;
        if !self.scanner.eat_word("in") && !self.eat_any(&[":", "∈"]) {
            return Err(self.scanner.expected("`in` and a set of values"));
        }
        Ok(Range { variable, values: self.set()? })
    }

    /// Gives each variable its first value.
    pub fn repeat(&mut self, ranges: Vec<Range<'a>>) -> Result<Repetition<'a>> {
        let choice = vec![0; ranges.len()];
        let repetition = Repetition { ranges, choice, start: self.scanner.clone() };
        self.bind(&repetition).map(|()| repetition)
    }

    fn bind(&mut self, repetition: &Repetition<'a>) -> Result<()> {
        for (range, value) in repetition.ranges.iter().zip(repetition.values()) {
            self.budget.spend(1 + value.len())?;
            self.variables.entry(range.variable).or_default().push(value.to_owned());
        }
        Ok(())
    }

    /// Goes back to read the text with the next choice, or says that none is left.
    pub fn again(&mut self, repetition: &mut Repetition<'a>) -> Result<bool> {
        let Repetition { ranges, choice, start } = repetition;
        for range in ranges.iter() {
            self.variables.get_mut(range.variable).and_then(Vec::pop);
        }
        let has_next = |&place: &usize| choice[place] + 1 < ranges[place].values.len();
        let Some(place) = (0..ranges.len()).rfind(has_next) else { return Ok(false) };
        choice[place] += 1;
        choice[place + 1..].fill(0);
        self.budget.spend(self.scanner.offset() - start.offset())?;
        self.scanner = start.clone();
        self.bind(repetition).map(|()| true)
    }

    /// A quoted text, the value of a variable, or a word.
    fn argument(&mut self, what: &str) -> Result<Atom> {
        let offset = self.scanner.offset();
        let (text, is_literal) = match self.scanner.quoted()? {
            Some(text) => (text, true),
            None => {
                let word = self.word(what)?;
                match self.variables.get(word).map(|values| values.last()) {
                    Some(Some(value)) => (value.clone(), true),
                    Some(None) if !self.members.contains(word) => {
                        let cause = format!(
                            "the scope of the variable `{word}` has ended: `sum` ends at the next \
                             `+`, and `for` after one statement; a constant `{word}` needs quotes"
                        );
                        return Err(self.scanner.source.error(offset, cause));
                    }
                    _ => (word.to_owned(), false),
                }
            }
        };
        self.budget.spend(ATOM_STEPS + text.len() / 8)?;
        Ok(Atom { text, is_literal, offset })
    }

    pub fn atom(&mut self, what: &str) -> Result<Atom> {
        let end = self.scanner.offset() + self.scanner.peek_word().len();
        let mut atom = self.argument(what)?;
        // Only a bracket that touches the word opens its arguments.
        if self.scanner.offset() == end && self.scanner.eat("(") {
            let arguments = self.list(|reader| reader.argument("an argument"))?;
            if !self.scanner.eat(")") {
                return Err(self.scanner.expected("`,` or the `)` that ends the arguments"));
            }
            atom.text = applied(&atom.text, arguments.iter().map(|atom| atom.text.as_str()));
        }
        Ok(atom)
    }
}
