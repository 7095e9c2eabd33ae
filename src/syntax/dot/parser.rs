//! DOT's statements: nodes and edges with their attributes.
//!
//! Format 1 departs from Graphviz in rare forms, and its certificates keep their meaning. So these
//! follow Graphviz only if `is_exact`: reopened subgraphs, merged edges, and escapes in names.

use std::borrow::Cow;
use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::text;
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::syntax::graph::StateId;
use crate::syntax::ids::{HashMap, Id, Interner, id_type};
use crate::syntax::source::Source;

/// What a node or an edge costs beside its attributes, so that `--max-steps` also bounds memory.
const ITEM_STEPS: usize = 4;
/// So many attributes are a part of that cost.
const FREE_ATTRIBUTES: usize = 8;

id_type! {
    /// An attribute's name or value.
    ValueId
}

id_type! {
    /// A set of attributes. Defaults hand one set to many nodes and edges. The first is empty.
    Attributes
}

id_type! {
    /// A subgraph, with all its openings. The first is the graph itself.
    SubgraphId
}

#[derive(PartialEq, Eq, Hash)]
pub struct Value<'a> {
    pub raw: Cow<'a, str>,
    pub is_html: bool,
}

pub struct Node {
    pub offset: usize,
    pub attributes: Attributes,
}

pub struct Edge {
    pub offset: usize,
    pub from: StateId,
    pub to: StateId,
    pub attributes: Attributes,
}

/// Nodes are numbered in the order of first mention.
#[derive(Default)]
pub struct Document<'a> {
    pub strict: bool,
    pub name: String,
    /// The graph's own attributes, each with its offset.
    pub settings: Vec<(usize, Attributes)>,
    pub names: Interner<StateId, String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    values: Interner<ValueId, Value<'a>>,
    /// Each is sorted by its keys.
    sets: Interner<Attributes, Vec<(ValueId, ValueId)>>,
    /// Every mention of a node, in order.
    mentions: Vec<StateId>,
    subgraphs: Vec<Subgraph>,
    /// A subgraph's name counts within its parent.
    named: HashMap<(SubgraphId, String), SubgraphId>,
}

#[derive(Default)]
struct Subgraph {
    /// The defaults that it sets itself, for nodes and for edges.
    defaults: [Attributes; 2],
    /// The mentions between each pair of its braces.
    openings: Vec<Range<usize>>,
}

/// The inside of a pair of braces.
#[derive(Default)]
struct Scope {
    subgraph: SubgraphId,
    /// Those in force, for nodes and for edges.
    defaults: [Attributes; 2],
    first_mention: usize,
    /// The statement being read: the groups of nodes between its arrows.
    chain: Vec<Group>,
}

enum Group {
    Mentions(Range<usize>),
    Subgraph(SubgraphId),
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    document: Document<'a>,
    is_exact: bool,
    /// The edges that a later statement may mean again, by their ends and their `key`.
    keyed: HashMap<(StateId, StateId, Option<ValueId>), usize>,
    /// For nodes and edges.
    budget: Budget,
    /// For attributes and subgraphs. Format 1 did not count those, so they have their own.
    tables: Budget,
}

pub fn parse<'a>(source: &'a Source, is_exact: bool, limits: &Limits) -> Result<Document<'a>> {
    let (lexer, budget, tables) = (Lexer::new(source)?, limits.step_budget(), limits.step_budget());
    let mut document = Document { subgraphs: vec![Subgraph::default()], ..Document::default() };
    document.sets.intern(Vec::new());
    let mut parser =
        Parser { lexer, document, is_exact, keyed: HashMap::default(), budget, tables };
    parser.document.strict = parser.keyword("strict")?;
    if !parser.keyword("digraph")? {
        return Err(parser.error("expected `digraph`"));
    }
    parser.document.name = parser.open_brace()?.unwrap_or_default();
    parser.statements(limits)?;
    parser.symbol(";")?;
    if parser.lexer.token != Token::End {
        return Err(parser.error("nothing may follow the graph"));
    }
    Ok(parser.document)
}

impl<'a> Document<'a> {
    pub fn pairs(&self, attributes: Attributes) -> impl Iterator<Item = (&str, &Value<'a>)> {
        self.sets[attributes]
            .iter()
            .map(|&(key, value)| (&*self.values[key].raw, &self.values[value]))
    }

    pub fn value(&self, attributes: Attributes, key: &str) -> Option<&Value<'a>> {
        self.pairs(attributes).find(|pair| pair.0 == key).map(|pair| pair.1)
    }

    /// An attribute as it is written. It is empty if it is absent.
    pub fn raw(&self, attributes: Attributes, key: &str) -> &str {
        self.value(attributes, key).map_or("", |value| &value.raw)
    }

    /// The nodes in the subgraphs of this name.
    pub fn members(&self, name: &str) -> impl Iterator<Item = StateId> {
        let named = self.named.iter().filter(move |((_, found), _)| found == name);
        let mut openings: Vec<&Range<usize>> =
            named.flat_map(|(_, &subgraph)| &self.subgraphs[subgraph].openings).collect();
        // They may be nested, and each mention is visited once.
        openings.sort_unstable_by_key(|opening| opening.start);
        let mut done = 0;
        openings.into_iter().flat_map(move |opening| {
            let first = opening.start.max(done);
            done = opening.end.max(first);
            self.mentions[first..done].iter().copied()
        })
    }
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

    fn name(&self, value: &Value) -> String {
        if self.is_exact { text::unquote(value) } else { text::plain(&value.raw, false) }
    }

    /// Attributes that are written once are read for each node or edge that has them.
    fn spend(&mut self, items: usize, attributes: Attributes) -> Result<()> {
        let bytes: usize = self.document.pairs(attributes).map(|(_, value)| value.raw.len()).sum();
        let many = self.document.sets[attributes].len().saturating_sub(FREE_ATTRIBUTES);
        self.budget.spend(items.saturating_mul(ITEM_STEPS + many + bytes / Budget::BYTES_PER_STEP))
    }

    /// An optional name, and `{`.
    fn open_brace(&mut self) -> Result<Option<String>> {
        let is_named = !matches!(self.lexer.token, Token::Symbol(_));
        let name = is_named.then(|| self.value()).transpose()?.map(|name| self.name(&name));
        if self.symbol("{")? { Ok(name) } else { Err(self.error("expected `{`")) }
    }

    fn statements(&mut self, limits: &Limits) -> Result<()> {
        let (mut scope, mut outer) = (Scope::default(), Vec::new());
        loop {
            let (offset, first) = (self.lexer.offset, self.document.mentions.len());
            let group = if self.keyword("subgraph")? || self.lexer.token == Token::Symbol("{") {
                let inner = self.open_subgraph(&scope)?;
                outer.push(std::mem::replace(&mut scope, inner));
                limits.allow_nesting(outer.len()).map_err(|cause| self.error(&cause))?;
                continue;
            } else if scope.chain.is_empty() && self.symbol("}")? {
                let Some(enclosing) = outer.pop() else { return Ok(()) };
                let Scope { subgraph, first_mention, .. } =
                    std::mem::replace(&mut scope, enclosing);
                self.document.subgraphs[subgraph].openings.push(first_mention..first);
                Group::Subgraph(subgraph)
            } else if scope.chain.is_empty() && self.defaults(&mut scope)? {
                continue;
            } else {
                let name = self.value()?;
                if scope.chain.is_empty() && self.symbol("=")? {
                    let pair = self.pair(name)?;
                    let setting = self.set(vec![pair])?;
                    self.document.settings.extend(outer.is_empty().then_some((offset, setting)));
                    continue;
                }
                self.nodes(name, offset, scope.defaults[0])?;
                Group::Mentions(first..self.document.mentions.len())
            };
            scope.chain.push(group);
            if !self.symbol("->")? {
                self.end_statement(&mut scope, offset)?;
            }
        }
    }

    fn open_subgraph(&mut self, parent: &Scope) -> Result<Scope> {
        let mut subgraph = SubgraphId::new(self.document.subgraphs.len());
        if let Some(name) = self.open_brace()?.filter(|_| self.is_exact) {
            subgraph = *self.document.named.entry((parent.subgraph, name)).or_insert(subgraph);
        }
        if subgraph.index() == self.document.subgraphs.len() {
            self.tables.spend(2 * ITEM_STEPS)?;
            self.document.subgraphs.push(Subgraph::default());
        }
        let [nodes, edges] = self.document.subgraphs[subgraph].defaults;
        let defaults =
            [self.merge(parent.defaults[0], nodes)?, self.merge(parent.defaults[1], edges)?];
        Ok(Scope {
            subgraph,
            defaults,
            first_mention: self.document.mentions.len(),
            chain: Vec::new(),
        })
    }

    /// Reads `node [...]`, `edge [...]`, `graph [...]` or `;`, if one is next.
    fn defaults(&mut self, scope: &mut Scope) -> Result<bool> {
        let offset = self.lexer.offset;
        for (kind, keyword) in ["node", "edge"].into_iter().enumerate() {
            if self.keyword(keyword)? {
                let given = self.attributes()?;
                scope.defaults[kind] = self.merge(scope.defaults[kind], given)?;
                let own =
                    self.merge(self.document.subgraphs[scope.subgraph].defaults[kind], given)?;
                self.document.subgraphs[scope.subgraph].defaults[kind] = own;
                return Ok(true);
            }
        }
        if !self.keyword("graph")? {
            return self.symbol(";");
        }
        let given = self.attributes()?;
        self.document.settings.extend((scope.subgraph == SubgraphId(0)).then_some((offset, given)));
        Ok(true)
    }

    /// `a`, `a:port` or `a, b`. A node takes the defaults in force at its first mention.
    fn nodes(&mut self, mut name: Value<'a>, offset: usize, defaults: Attributes) -> Result<()> {
        loop {
            let node = self.document.names.intern(self.name(&name));
            if node.index() == self.document.nodes.len() {
                self.spend(1, defaults)?;
                self.document.nodes.push(Node { offset, attributes: defaults });
            }
            self.document.mentions.push(node);
            while self.symbol(":")? {
                self.value()?;
            }
            if !self.symbol(",")? {
                return Ok(());
            }
            name = self.value()?;
        }
    }

    fn group(&mut self, group: &Group) -> Result<Vec<StateId>> {
        let Document { mentions, subgraphs, .. } = &self.document;
        let ranges = match group {
            Group::Mentions(range) => std::slice::from_ref(range),
            Group::Subgraph(subgraph) => &subgraphs[*subgraph].openings,
        };
        self.tables.spend(ranges.iter().map(|range| range.len().max(1)).sum::<usize>() - 1)?;
        Ok(ranges.iter().flat_map(|range| &mentions[range.clone()]).copied().collect())
    }

    fn end_statement(&mut self, scope: &mut Scope, offset: usize) -> Result<()> {
        let (given, chain) = (self.attributes()?, std::mem::take(&mut scope.chain));
        // Graphviz ignores attributes after a lone subgraph.
        if let [nodes @ Group::Mentions(_)] = &chain[..] {
            for node in self.group(nodes)? {
                self.spend(1, given)?;
                let merged = self.merge(self.document.nodes[node].attributes, given)?;
                self.document.nodes[node].attributes = merged;
            }
        }
        for pair in chain.windows(2) {
            let attributes = self.merge(scope.defaults[1], given)?;
            let (sources, targets) = (self.group(&pair[0])?, self.group(&pair[1])?);
            self.spend(sources.len() * targets.len().max(1), attributes)?;
            for &from in &sources {
                for &to in &targets {
                    self.edge(Edge { offset, from, to, attributes }, given)?;
                }
            }
        }
        Ok(())
    }

    /// A statement means an earlier edge with the same `key`, or any in a strict graph. There a
    /// second label would replace the first, so that edge is kept, for the reader to decide.
    fn edge(&mut self, edge: Edge, given: Attributes) -> Result<()> {
        let Document { strict, sets, values, edges, .. } = &self.document;
        let key = sets[given].iter().find(|pair| values[pair.0].raw == "key").map(|pair| pair.1);
        if self.is_exact && (*strict || key.is_some()) {
            let identity = (edge.from, edge.to, key.filter(|_| !strict));
            let earlier = *self.keyed.entry(identity).or_insert(edges.len());
            if let Some(old) = edges.get(earlier).map(|earlier| earlier.attributes) {
                let label = |attributes| self.document.value(attributes, "label");
                if !strict || label(given).zip(label(old)).is_none_or(|(new, old)| new == old) {
                    self.document.edges[earlier].attributes = self.merge(old, given)?;
                    return Ok(());
                }
            }
        }
        self.document.edges.push(edge);
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes> {
        let mut pairs = Vec::new();
        while self.symbol("[")? {
            while !self.symbol("]")? {
                let key = self.value()?;
                if !self.symbol("=")? {
                    return Err(
                        self.error("expected `=`; a value with blanks or commas needs quotes")
                    );
                }
                pairs.push(self.pair(key)?);
                self.advance_if(matches!(self.lexer.token, Token::Symbol("," | ";")))?;
            }
        }
        self.set(pairs)
    }

    /// Reads the value of a key.
    fn pair(&mut self, key: Value<'a>) -> Result<(ValueId, ValueId)> {
        let (value, values) = (self.value()?, &mut self.document.values);
        let known = values.len();
        let pair = (values.intern(Value { is_html: false, ..key }), values.intern(value));
        self.tables.spend(values.len() - known).map(|()| pair)
    }

    /// Of two values for a key, the later one counts.
    fn set(&mut self, mut pairs: Vec<(ValueId, ValueId)>) -> Result<Attributes> {
        self.tables.spend(pairs.len().saturating_sub(FREE_ATTRIBUTES))?;
        pairs.reverse();
        pairs.sort_by_key(|pair| pair.0);
        pairs.dedup_by_key(|pair| pair.0);
        let known = self.document.sets.len();
        let set = self.document.sets.intern(pairs);
        self.tables.spend(self.document.sets.len() - known).map(|()| set)
    }

    fn merge(&mut self, old: Attributes, given: Attributes) -> Result<Attributes> {
        match (old, given) {
            (Attributes(0), only) | (only, Attributes(0)) => Ok(only),
            _ => self.set([&self.document.sets[old][..], &self.document.sets[given]].concat()),
        }
    }
}
