//! The parser of letrec terms. It keeps its own stack, so nesting costs no recursion.
//!
//! ```text
//! term    = { word | "(" term ")" } ( word | "(" term ")" | binder )
//! binder  = "\" word { word } "." term | "let" binding { ";" binding } [ ";" ] "in" term
//! binding = word { word } "=" term
//! ```
//!
//! The `;` may be left out before a binding that begins a line.

use super::lexer::{Kind, Token, tokens};
use super::{Meaning, Node, Program, TermId, WordId, alphanumeric_parts};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::ids::{HashMap, HashSet, Id};
use crate::syntax::source::Source;

/// A `let` whose `in` has not come yet.
struct Block {
    offset: usize,
    /// Where its first binding begins.
    column: usize,
    names: HashSet<WordId>,
    bindings: Vec<(WordId, TermId)>,
}

/// A construct that waits for a term.
enum Waiting {
    Bracket(usize),
    Abstraction(WordId),
    Binding(WordId),
    Body(Vec<(WordId, TermId)>),
}

struct Parser<'a> {
    source: &'a Source,
    limits: &'a Limits,
    /// The tokens that are left. `End` is never taken.
    rest: &'a [Token<'a>],
    program: Program,
    /// Where each word stands that mixes symbols with letters or digits.
    mixed: HashMap<TermId, usize>,
    /// The application so far.
    applied: Option<TermId>,
    /// Innermost last, each with the application that it interrupted.
    waiting: Vec<(Waiting, Option<TermId>)>,
    blocks: Vec<Block>,
    /// The offset at which `arguments` last stopped. Each construct that ends there asks again.
    binding_at: Option<usize>,
}

pub fn parse(source: &Source, limits: &Limits) -> Result<Program> {
    limits.allow_term(&source.text)?;
    let tokens = tokens(source)?;
    limits.step_budget().spend(2 * tokens.len())?;
    let mut parser = Parser {
        source,
        limits,
        rest: &tokens,
        program: Program::default(),
        mixed: HashMap::default(),
        applied: None,
        waiting: Vec::new(),
        blocks: Vec::new(),
        binding_at: None,
    };
    parser.program.root = parser.term()?;
    parser.resolve()?;
    Ok(parser.program)
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let Token { kind, text, offset, .. } = self.rest[0];
        let found =
            if kind == Kind::End { "but the text ends" } else { &format!("found `{text}`") };
        self.source.error(offset, format!("expected {what}, {found}"))
    }

    fn take(&mut self, count: usize) -> &'a [Token<'a>] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count);
        taken
    }

    fn eat(&mut self, kind: Kind) -> bool {
        self.take(usize::from(self.rest[0].kind == kind)).len() == 1
    }

    fn count_words(&self) -> usize {
        self.rest.iter().take_while(|token| token.kind == Kind::Word).count()
    }

    fn word(&mut self, token: &Token) -> WordId {
        let words = &mut self.program.words;
        words.find(token.text).unwrap_or_else(|| words.intern(token.text.to_owned()))
    }

    fn add(&mut self, node: Node) -> TermId {
        self.program.nodes.push(node);
        TermId::new(self.program.nodes.len() - 1)
    }

    fn apply(&mut self, argument: TermId) {
        let applied = self.applied.map(|function| self.add(Node::Application(function, argument)));
        self.applied = applied.or(Some(argument));
    }

    fn open(&mut self, waiting: Waiting) -> Result<()> {
        self.waiting.push((waiting, self.applied.take()));
        let placed = |cause: String| self.source.error(self.rest[0].offset, cause);
        self.limits.allow_nesting(self.waiting.len()).map_err(placed)
    }

    fn term(&mut self) -> Result<TermId> {
        loop {
            let Token { kind, offset, .. } = self.rest[0];
            if self.eat(Kind::Open) {
                self.open(Waiting::Bracket(offset))?;
            } else if self.eat(Kind::Lambda) {
                if self.count_words() == 0 {
                    return Err(self.expected("a variable"));
                }
                self.parameters(Kind::Dot, "`.` or `->`")?;
            } else if self.eat(Kind::Let) {
                let (column, names) = (self.rest[0].column, HashSet::default());
                self.blocks.push(Block { offset, column, names, bindings: Vec::new() });
                self.binding()?;
            } else if kind == Kind::Word && self.arguments()? {
                continue;
            } else if let Some(whole) = self.close()? {
                return Ok(whole);
            }
        }
    }

    fn parameters(&mut self, end: Kind, what: &str) -> Result<()> {
        for token in self.take(self.count_words()) {
            let variable = self.word(token);
            self.open(Waiting::Abstraction(variable))?;
        }
        if self.eat(end) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Reads a binding up to its `=`.
    fn binding(&mut self) -> Result<()> {
        let token = self.rest[0];
        if !self.eat(Kind::Word) {
            return Err(self.expected("a name to bind"));
        }
        let name = self.word(&token);
        if self.blocks.last_mut().is_some_and(|block| !block.names.insert(name)) {
            let cause = format!("`{}` is bound twice in one `let`", token.text);
            return Err(self.source.error(token.offset, cause));
        }
        self.open(Waiting::Binding(name))?;
        self.parameters(Kind::Equals, "`=`")
    }

    /// Applies the term so far to the next words. Says `false` if it stops at a new binding.
    ///
    /// A `=` after the words shows that one has begun, so the width of a tab matters only if the
    /// words run over several lines: it is then the line that is aligned with the first binding.
    fn arguments(&mut self) -> Result<bool> {
        if self.binding_at == Some(self.rest[0].offset) {
            return Ok(false);
        }
        let words = self.count_words();
        let mut count = words;
        if let (Kind::Equals, Some(block)) = (self.rest[words].kind, self.blocks.last()) {
            let lines: Vec<usize> =
                (0..words).filter(|&word| self.rest[word].begins_line).collect();
            let aligned = lines.iter().rfind(|&&word| self.rest[word].column == block.column);
            let Some(&first) = aligned.or(lines.first().filter(|_| lines.len() == 1)) else {
                let cause = "a binding begins after `;`, or on a line aligned with the first one";
                return Err(self.source.error(self.rest[words].offset, cause));
            };
            (count, self.binding_at) = (first, Some(self.rest[first].offset));
        }
        for token in self.take(count) {
            let word = self.word(token);
            let term = self.add(Node::Word(word, Meaning::Constant));
            if alphanumeric_parts(token.text).any(|part| part != token.text) {
                self.mixed.insert(term, token.offset);
            }
            self.apply(term);
        }
        Ok(count == words)
    }

    /// Ends the innermost construct, as no argument is next. Returns the whole term at its end.
    fn close(&mut self) -> Result<Option<TermId>> {
        let Some(term) = self.applied else { return Err(self.expected("a term")) };
        let is_end = self.rest[0].kind == Kind::End;
        let Some((waiting, interrupted)) = self.waiting.pop() else {
            return if is_end { Ok(Some(term)) } else { Err(self.expected("an argument")) };
        };
        self.applied = interrupted;
        let term = match waiting {
            Waiting::Abstraction(variable) => self.add(Node::Abstraction(variable, term)),
            Waiting::Body(bindings) => self.add(Node::Let(bindings, term)),
            Waiting::Bracket(offset) if is_end => {
                return Err(self.source.error(offset, "this bracket is not closed"));
            }
            Waiting::Bracket(_) if self.eat(Kind::Close) => term,
            Waiting::Bracket(_) => return Err(self.expected("`)`")),
            Waiting::Binding(name) => return self.end_binding(name, term).map(|()| None),
        };
        self.apply(term);
        Ok(None)
    }

    fn end_binding(&mut self, name: WordId, term: TermId) -> Result<()> {
        let mut block = self.blocks.pop().expect("a binding belongs to a block");
        block.bindings.push((name, term));
        while self.eat(Kind::Semicolon) {}
        match self.rest[0].kind {
            Kind::In => {
                self.take(1);
                self.open(Waiting::Body(block.bindings))
            }
            Kind::Word => {
                self.blocks.push(block);
                self.binding()
            }
            Kind::End => Err(self.source.error(block.offset, "this `let` has no `in`")),
            _ => Err(self.expected("a binding or `in`")),
        }
    }

    /// Gives each word the meaning of its innermost binder.
    fn resolve(&mut self) -> Result<()> {
        enum Task {
            Visit(TermId),
            Forget(WordId),
        }
        let Program { nodes, words, root } = &mut self.program;
        let mut binders: Vec<Vec<Meaning>> = vec![Vec::new(); words.len()];
        let mut todo = vec![Task::Visit(*root)];
        while let Some(task) = todo.pop() {
            let term = match task {
                Task::Visit(term) => term,
                Task::Forget(word) => {
                    binders[word].pop();
                    continue;
                }
            };
            match &mut nodes[term] {
                Node::Application(function, argument) => {
                    todo.extend([*argument, *function].map(Task::Visit));
                }
                Node::Abstraction(variable, body) => {
                    binders[*variable].push(Meaning::Variable(term));
                    todo.extend([Task::Forget(*variable), Task::Visit(*body)]);
                }
                Node::Let(bindings, body) => {
                    for &(name, definition) in bindings.iter() {
                        binders[name].push(Meaning::Defined(definition));
                        todo.push(Task::Forget(name));
                    }
                    todo.push(Task::Visit(*body));
                    todo.extend(bindings.iter().map(|&(_, definition)| Task::Visit(definition)));
                }
                Node::Word(word, meaning) => match (binders[*word].last(), self.mixed.get(&term)) {
                    (Some(&bound), _) => *meaning = bound,
                    // Whoever writes `\n. n+1` hardly means a constant.
                    (None, Some(&offset)) => {
                        let text = &words[*word];
                        let is_bound =
                            |part: &&str| words.find(*part).is_some_and(|w| !binders[w].is_empty());
                        if let Some(part) = alphanumeric_parts(text).find(is_bound) {
                            let cause = format!(
                                "`{text}` is one word; to use `{part}`, put spaces round it"
                            );
                            return Err(self.source.error(offset, cause));
                        }
                    }
                    (None, None) => {}
                },
            }
        }
        Ok(())
    }
}
