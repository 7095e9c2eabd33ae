//! DOT's statements: nodes and edges, with the attributes that can carry meaning.

use std::borrow::Cow;

use super::lexer::{Lexer, Token, unescape};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, Interner, id_type};
use crate::syntax::source::Source;

/// What a node or an edge costs beside its attributes, so that `--max-steps` also bounds memory.
const ITEM_STEPS: usize = 4;
const BYTES_PER_STEP: usize = 16;

id_type! {
    /// An attribute's value. Defaults hand one value to many nodes and edges.
    ValueId
}

#[derive(PartialEq, Eq, Hash)]
pub struct Value<'a> {
    pub raw: Cow<'a, str>,
    pub is_html: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub label: Option<ValueId>,
    pub shape: Option<ValueId>,
    pub style: Option<ValueId>,
    pub peripheries: Option<ValueId>,
    pub level: Option<ValueId>,
    pub direction: Option<ValueId>,
}

pub struct Node {
    pub offset: usize,
    pub attributes: Attributes,
}

pub struct Edge {
    pub offset: usize,
    pub from: StateId,
    pub to: StateId,
    pub label: Option<ValueId>,
    pub level: Option<ValueId>,
}

/// Nodes are numbered in the order of first mention.
#[derive(Default)]
pub struct Document<'a> {
    pub strict: bool,
    pub names: Interner<StateId, String>,
    pub values: Interner<ValueId, Value<'a>>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

/// The inside of a pair of braces.
#[derive(Default)]
struct Scope {
    node_defaults: Attributes,
    edge_defaults: Attributes,
    /// Where its nodes start in `Parser::mentions`.
    first_mention: usize,
    /// The statement being read: the groups of nodes between its arrows.
    chain: Vec<std::ops::Range<usize>>,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    document: Document<'a>,
    mentions: Vec<StateId>,
    budget: Budget,
}

pub fn parse<'a>(source: &'a Source, limits: &Limits) -> Result<Document<'a>> {
    let (lexer, budget) = (Lexer::new(source)?, limits.step_budget());
    let mut parser = Parser { lexer, document: Document::default(), mentions: Vec::new(), budget };
    parser.document.strict = parser.keyword("strict")?;
    if !parser.keyword("digraph")? {
        return Err(parser.error("expected `digraph`"));
    }
    parser.open_brace()?;
    parser.statements(limits)?;
    parser.symbol(";")?;
    if parser.lexer.token != Token::End {
        return Err(parser.error("nothing may follow the graph"));
    }
    Ok(parser.document)
}

impl<'a> Parser<'a> {
    fn error(&self, message: &str) -> Error {
        self.lexer.source.error(self.lexer.offset, message)
    }

    fn advance_if(&mut self, found: bool) -> Result<bool> {
        if found {
            self.lexer.advance()?;
        }
        Ok(found)
    }

    fn symbol(&mut self, symbol: &str) -> Result<bool> {
        self.advance_if(self.lexer.token == Token::Symbol(symbol))
    }

    fn keyword(&mut self, keyword: &str) -> Result<bool> {
        self.advance_if(
            matches!(self.lexer.token, Token::Bare(w) if w.eq_ignore_ascii_case(keyword)),
        )
    }

    fn value(&mut self) -> Result<Value<'a>> {
        let offset = self.lexer.offset;
        match self.lexer.advance()? {
            Token::Bare(word) => Ok(Value { raw: word.into(), is_html: false }),
            Token::Quoted(raw) => Ok(Value { raw, is_html: false }),
            Token::Html(raw) => Ok(Value { raw: raw.into(), is_html: true }),
            Token::Symbol("--") => Err(self.lexer.source.error(offset, "an edge needs `->`")),
            Token::Symbol(_) => Err(self.lexer.source.error(offset, "expected a name")),
            Token::End => Err(self.error("the file ends before its closing `}`; is it cut off?")),
        }
    }

    /// Attributes that are written once are read for each node or edge that has them.
    fn spend(&mut self, items: usize, attributes: Attributes) -> Result<()> {
        let texts = [attributes.label, attributes.style, attributes.level].into_iter().flatten();
        let bytes: usize = texts.map(|value| self.document.values[value].raw.len()).sum();
        self.budget.spend(items.saturating_mul(ITEM_STEPS + bytes / BYTES_PER_STEP))
    }

    /// An optional name, and `{`.
    fn open_brace(&mut self) -> Result<()> {
        if !matches!(self.lexer.token, Token::Symbol(_)) {
            self.value()?;
        }
        if self.symbol("{")? { Ok(()) } else { Err(self.error("expected `{`")) }
    }

    fn statements(&mut self, limits: &Limits) -> Result<()> {
        let (mut scope, mut outer) = (Scope::default(), Vec::new());
        loop {
            let offset = self.lexer.offset;
            let mut first = self.mentions.len();
            let mut is_subgraph = false;
            if self.keyword("subgraph")? || self.lexer.token == Token::Symbol("{") {
                self.open_brace()?;
                let inner = Scope { first_mention: first, chain: Vec::new(), ..scope };
                outer.push(std::mem::replace(&mut scope, inner));
                limits.allow_nesting(outer.len()).map_err(|cause| self.error(&cause))?;
                continue;
            } else if scope.chain.is_empty() && self.symbol("}")? {
                let Some(enclosing) = outer.pop() else { return Ok(()) };
                (first, is_subgraph) =
                    (std::mem::replace(&mut scope, enclosing).first_mention, true);
            } else if scope.chain.is_empty() && self.defaults(&mut scope)? {
                continue;
            } else {
                let name = self.value()?;
                if scope.chain.is_empty() && self.symbol("=")? {
                    self.value()?;
                    continue;
                }
                self.nodes(name, offset, scope.node_defaults)?;
            }
            scope.chain.push(first..self.mentions.len());
            if !self.symbol("->")? {
                self.end_statement(&mut scope, offset, is_subgraph)?;
            }
        }
    }

    /// Reads `node [...]`, `edge [...]`, `graph [...]` or `;`, if one is next.
    fn defaults(&mut self, scope: &mut Scope) -> Result<bool> {
        if self.keyword("node")? {
            scope.node_defaults.set(self.attributes()?);
        } else if self.keyword("edge")? {
            scope.edge_defaults.set(self.attributes()?);
        } else if self.keyword("graph")? {
            self.attributes()?;
        } else {
            return self.symbol(";");
        }
        Ok(true)
    }

    /// `a`, `a:port` or `a, b`. A node takes the defaults in force at its first mention.
    fn nodes(&mut self, mut name: Value<'a>, offset: usize, defaults: Attributes) -> Result<()> {
        loop {
            let node = self.document.names.intern(unescape(&name.raw, false));
            if node.index() == self.document.nodes.len() {
                self.spend(1, defaults)?;
                self.document.nodes.push(Node { offset, attributes: defaults });
            }
            self.mentions.push(node);
            while self.symbol(":")? {
                self.value()?;
            }
            if !self.symbol(",")? {
                return Ok(());
            }
            name = self.value()?;
        }
    }

    fn end_statement(&mut self, scope: &mut Scope, offset: usize, is_subgraph: bool) -> Result<()> {
        let (given, chain) = (self.attributes()?, std::mem::take(&mut scope.chain));
        // Graphviz ignores attributes after a lone subgraph.
        if let ([nodes], false) = (&chain[..], is_subgraph) {
            self.spend(nodes.len(), given)?;
            for &node in &self.mentions[nodes.clone()] {
                self.document.nodes[node].attributes.set(given);
            }
        }
        let mut attributes = scope.edge_defaults;
        attributes.set(given);
        let Attributes { label, level, direction, .. } = attributes;
        for pair in chain.windows(2) {
            if direction.is_some_and(|value| self.document.values[value].raw != "forward") {
                let cause = "`dir` redraws this edge; write each transition as `from -> to`";
                return Err(self.lexer.source.error(offset, cause));
            }
            self.spend(pair[0].len() * pair[1].len().max(1), attributes)?;
            for &from in &self.mentions[pair[0].clone()] {
                for &to in &self.mentions[pair[1].clone()] {
                    self.document.edges.push(Edge { offset, from, to, label, level });
                }
            }
        }
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        while self.symbol("[")? {
            while !self.symbol("]")? {
                let key = self.value()?;
                if !self.symbol("=")? {
                    return Err(
                        self.error("expected `=`; a value with blanks or commas needs quotes")
                    );
                }
                let value = self.value()?;
                self.advance_if(matches!(self.lexer.token, Token::Symbol("," | ";")))?;
                let slot = match &*key.raw {
                    "label" => &mut attributes.label,
                    "shape" => &mut attributes.shape,
                    "style" => &mut attributes.style,
                    "peripheries" => &mut attributes.peripheries,
                    "level" => &mut attributes.level,
                    "dir" => &mut attributes.direction,
                    _ => continue,
                };
                *slot = Some(self.document.values.intern(value));
            }
        }
        Ok(attributes)
    }
}

impl Attributes {
    fn set(&mut self, given: Self) {
        *self = Self {
            label: given.label.or(self.label),
            shape: given.shape.or(self.shape),
            style: given.style.or(self.style),
            peripheries: given.peripheries.or(self.peripheries),
            level: given.level.or(self.level),
            direction: given.direction.or(self.direction),
        };
    }
}
