//! Terms and automata with a parser and a semantics of their own, straight from the definitions.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use serde_json::Value;

use crate::common::lts::Lts;
use crate::game::{self, Part};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// `0`, `1` or a name.
    Leaf(String),
    Prefix(String, Term),
    Signal(String, Term),
    Guard(String, Term),
    Star(Term),
    /// `+`, `.`, `;` or `*;`.
    Binary(Term, &'static str, Term),
}

pub type Term = Rc<Node>;
type Tag = Option<String>;
type Moves = BTreeSet<(Tag, String, Term)>;

/// A question about the term depends on itself.
#[derive(Debug)]
pub struct IllDefined;
type Answer<T> = Result<T, IllDefined>;
/// An open question has no answer yet.
type Memo<T> = RefCell<HashMap<Term, Option<T>>>;

fn memoised<T: Clone>(
    memo: &Memo<T>,
    term: &Term,
    derive: impl FnOnce() -> Answer<T>,
) -> Answer<T> {
    if let Some(known) = memo.borrow().get(term) {
        return known.clone().ok_or(IllDefined);
    }
    memo.borrow_mut().insert(term.clone(), None);
    let answer = derive()?;
    memo.borrow_mut().insert(term.clone(), Some(answer.clone()));
    Ok(answer)
}

fn join(left: &Tag, right: &Tag) -> Option<Tag> {
    (left.is_none() || right.is_none() || left == right).then(|| left.clone().or(right.clone()))
}

fn join_values(left: Option<Tag>, right: Option<Tag>) -> Option<Tag> {
    join(&left?, &right?)
}

/// What becomes of a condition in a term of some value.
fn settle(condition: Tag, value: &Option<Tag>) -> Option<Tag> {
    join(&condition, value.as_ref()?).map(|_| condition.filter(|_| *value == Some(None)))
}

#[derive(Default)]
pub struct Specification {
    equations: BTreeMap<String, Term>,
    values: Memo<Option<Tag>>,
    acceptances: Memo<BTreeSet<Tag>>,
    moves: Memo<Moves>,
}

impl Specification {
    fn accepts(&self, term: &Term) -> Answer<bool> {
        Ok(self.acceptances(term)?.contains(&None))
    }

    fn product_value(&self, x: &Term, y: &Term) -> Answer<Option<Tag>> {
        Ok(if self.accepts(x)? {
            join_values(self.value(x)?, self.value(y)?)
        } else {
            self.value(x)?
        })
    }

    /// `None` if the term is inconsistent.
    fn value(&self, term: &Term) -> Answer<Option<Tag>> {
        memoised(&self.values, term, || {
            Ok(match &**term {
                Node::Leaf(name) if self.equations.contains_key(name) => {
                    self.value(&self.equations[name])?
                }
                Node::Leaf(_) | Node::Prefix(..) => Some(None),
                Node::Signal(d, x) => join_values(Some(Some(d.clone())), self.value(x)?),
                Node::Guard(d, x) => {
                    join_values(Some(Some(d.clone())), self.value(x)?).map(|_| None)
                }
                Node::Star(x) => self.value(x)?,
                Node::Binary(x, "+" | "*;", y) => join_values(self.value(x)?, self.value(y)?),
                Node::Binary(x, sign, y) => {
                    let (own, joined) = (self.value(x)?, self.product_value(x, y)?);
                    let waits = *sign == ";"
                        && own != joined
                        && !self.accepts(y)?
                        && self.moves(x)?.iter().any(|step| step.0.is_none());
                    if waits { own } else { joined }
                }
            })
        })
    }

    /// The conditions under which x lets y go on.
    fn openings(&self, x: &Term, y: &Term) -> Answer<Vec<Tag>> {
        let mut openings = Vec::new();
        for condition in self.acceptances(x)? {
            openings
                .extend(join_values(Some(condition.clone()), self.value(y)?).map(|_| condition));
        }
        Ok(openings)
    }

    fn acceptances(&self, term: &Term) -> Answer<BTreeSet<Tag>> {
        memoised(&self.acceptances, term, || {
            let under = |c: &Tag, x: &Term| -> Answer<BTreeSet<Tag>> {
                Ok(self.acceptances(x)?.iter().filter_map(|own| join(c, own)).collect())
            };
            let value = match &**term {
                Node::Binary(x, ";", y) => self.product_value(x, y)?,
                _ => self.value(term)?,
            };
            let found = match &**term {
                _ if value.is_none() => BTreeSet::new(),
                Node::Leaf(name) if self.equations.contains_key(name) => {
                    under(&None, &self.equations[name])?
                }
                Node::Leaf(name) => (name == "1").then_some(None).into_iter().collect(),
                Node::Prefix(..) => BTreeSet::new(),
                Node::Star(_) => [None].into(),
                Node::Signal(_, x) | Node::Binary(_, "*;", x) => under(&None, x)?,
                Node::Guard(d, x) => under(&Some(d.clone()), x)?,
                Node::Binary(x, "+", y) => &under(&None, x)? | &under(&None, y)?,
                Node::Binary(x, _, y) => {
                    let each = self.openings(x, y)?.into_iter().map(|c| under(&c, y));
                    each.collect::<Answer<Vec<_>>>()?.into_iter().flatten().collect()
                }
            };
            Ok(found.into_iter().filter_map(|condition| settle(condition, &value)).collect())
        })
    }

    fn moves(&self, term: &Term) -> Answer<Moves> {
        memoised(&self.moves, term, || {
            let under = |c: &Tag, x: &Term| -> Answer<Moves> {
                Ok(self
                    .moves(x)?
                    .into_iter()
                    .filter_map(|(own, a, x)| Some((join(c, &own)?, a, x)))
                    .collect())
            };
            let before = |x: &Term, sign: &'static str, y: &Term| -> Answer<Moves> {
                let longer = |x: Term| Rc::new(Node::Binary(x, sign, y.clone()));
                Ok(self.moves(x)?.into_iter().map(|(c, a, x)| (c, a, longer(x))).collect())
            };
            let value = self.value(term)?;
            let found = match &**term {
                _ if value.is_none() => Moves::new(),
                Node::Leaf(name) if self.equations.contains_key(name) => {
                    under(&None, &self.equations[name])?
                }
                Node::Leaf(_) => Moves::new(),
                Node::Prefix(a, x) => [(None, a.clone(), x.clone())].into(),
                Node::Signal(_, x) => under(&None, x)?,
                Node::Guard(d, x) => under(&Some(d.clone()), x)?,
                Node::Star(x) => before(x, ".", term)?,
                Node::Binary(x, "+", y) => &under(&None, x)? | &under(&None, y)?,
                Node::Binary(x, "*;", y) => &before(x, ";", term)? | &under(&None, y)?,
                Node::Binary(x, sign, y) => {
                    let mut found = before(x, sign, y)?;
                    let taken: Vec<Tag> = found.iter().map(|step| step.0.clone()).collect();
                    let is_free =
                        |c: &Tag| *sign == "." || !taken.contains(&None) && !taken.contains(c);
                    for condition in self.openings(x, y)?.iter().filter(|_| is_free(&None)) {
                        found.extend(
                            under(condition, y)?.into_iter().filter(|step| is_free(&step.0)),
                        );
                    }
                    found
                }
            };
            let mut kept = Moves::new();
            for (condition, action, target) in found {
                if let Some(condition) = settle(condition, &value)
                    && self.value(&target)?.is_some()
                {
                    kept.insert((condition, action, target));
                }
            }
            Ok(kept)
        })
    }
}

/// Recursive descent, over tokens that are kept last first.
struct Parser(Vec<String>);

impl Parser {
    fn new(text: &str) -> Self {
        let mut text = text.replace("*;", " ⊛ ").replace("->", " → ");
        for sign in ["(", ")", "+", ".", ";", "*", "^", "=", "{", "}", ",", "[", "]", "-"] {
            text = text.replace(sign, &format!(" {sign} "));
        }
        Self(text.split_whitespace().rev().map(str::to_owned).collect())
    }

    fn next(&mut self) -> String {
        self.0.pop().unwrap()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.0.pop_if(|next| next == token).is_some()
    }

    fn ahead(&self, count: usize) -> &str {
        self.0.iter().rev().nth(count).map_or("", String::as_str)
    }

    fn until(&mut self, end: &str) -> Vec<String> {
        std::iter::from_fn(|| Some(self.next()).filter(|token| token != end))
            .filter(|t| t != ",")
            .collect()
    }

    fn sum(&mut self) -> Term {
        let mut term = self.summand();
        while self.eat("+") {
            term = Rc::new(Node::Binary(term, "+", self.summand()));
        }
        term
    }

    fn summand(&mut self) -> Term {
        if let "^" | "→" = self.ahead(1) {
            let (value, sign) = (self.next(), self.next());
            return Rc::new(if sign == "^" { Node::Signal } else { Node::Guard }(
                value,
                self.summand(),
            ));
        }
        let mut term = self.factor();
        let signs = [(".", "."), (";", ";"), ("⊛", "*;")];
        while let Some((_, sign)) = signs.into_iter().find(|(token, _)| self.eat(token)) {
            term = Rc::new(Node::Binary(term, sign, self.factor()));
        }
        term
    }

    fn factor(&mut self) -> Term {
        let word = self.next();
        let mut term = match word.starts_with(char::is_lowercase) {
            true if self.eat(".") => return Rc::new(Node::Prefix(word, self.factor())),
            true => Rc::new(Node::Prefix(word, Rc::new(Node::Leaf("1".into())))),
            false if word == "(" => (self.sum(), self.next()).0,
            false => Rc::new(Node::Leaf(word)),
        };
        while self.eat("*") {
            term = Rc::new(Node::Star(term));
        }
        term
    }
}

/// A control state and a stack.
type Configuration = (String, Vec<String>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum State {
    Term(Term),
    Configuration(Configuration),
}

pub struct Process {
    start: State,
    specification: Specification,
    accepting: Vec<String>,
    rules: Vec<(Configuration, String, Configuration)>,
}

impl Process {
    pub fn parse(subject: &str) -> Self {
        let (language, text) = subject.split_once(':').unwrap();
        let mut process = Self {
            start: State::Configuration(Configuration::default()),
            specification: Specification::default(),
            accepting: Vec::new(),
            rules: Vec::new(),
        };
        if language == "pda" {
            process.read_automaton(text)
        } else {
            process.read_term(text)
        }
        process
    }

    pub fn term(text: &str) -> Term {
        Parser::new(text).sum()
    }

    fn read_term(&mut self, text: &str) {
        // The one `sum` that `pushdown` writes.
        let text =
            match text.strip_prefix("set Accepting = {").and_then(|rest| rest.split_once('}')) {
                Some((values, rest)) => {
                    let summands = values.replace(',', " -> 1 +");
                    let binder = |variable| format!("sum {variable} in Accepting. {variable}");
                    // The stored samples have `q`.
                    rest.replace(&binder("state"), &summands).replace(&binder("q"), &summands)
                }
                None => text.to_owned(),
            };
        let mut parser = Parser::new(&text);
        while parser.ahead(1) == "=" {
            let (name, _) = (parser.next(), parser.next());
            self.specification.equations.insert(name, parser.sum());
        }
        parser.eat("init");
        self.start = State::Term(parser.sum());
        assert!(parser.0.is_empty(), "{text}");
    }

    fn read_automaton(&mut self, text: &str) {
        let mut parser = Parser::new(text);
        let configuration = |parser: &mut Parser| {
            (parser.next(), if parser.eat("[") { parser.until("]") } else { Vec::new() })
        };
        while !parser.0.is_empty() {
            if parser.eat("init") {
                self.start = State::Configuration(configuration(&mut parser));
            } else if parser.eat("accept") || parser.eat(",") {
                self.accepting.push(parser.next());
            } else {
                let (head, action) = (configuration(&mut parser), parser.until("→").remove(1));
                self.rules.push((head, action, configuration(&mut parser)));
            }
        }
    }

    pub fn is_consistent(&self) -> Answer<bool> {
        let State::Term(init) = &self.start else { return Ok(true) };
        Ok(self.specification.value(init)?.is_some())
    }

    fn behaviour(&self, state: &State) -> Answer<(bool, Vec<(String, State)>)> {
        Ok(match state {
            State::Term(term) => {
                let moves =
                    self.specification.moves(term)?.into_iter().filter(|step| step.0.is_none());
                let moves = moves.map(|(_, action, target)| (action, State::Term(target)));
                (self.specification.accepts(term)?, moves.collect())
            }
            State::Configuration((control, stack)) => {
                let (top, below) = stack.split_at(stack.len().min(1));
                let rules =
                    self.rules.iter().filter(|(head, ..)| head.0 == *control && head.1 == top);
                let moves = rules.map(|(_, action, (control, word))| {
                    (
                        action.clone(),
                        State::Configuration((control.clone(), [word, below].concat())),
                    )
                });
                (self.accepting.contains(control), moves.collect())
            }
        })
    }

    /// The graph, or its first steps, unless that has more than `most` states.
    pub fn graph(&self, depth: Option<usize>, most: usize) -> Answer<Option<Lts>> {
        let (lts, is_whole) = self.explore(depth, most)?;
        Ok(is_whole.then_some(lts))
    }

    /// Stops once it has met more than `most` states, and says whether it got to the end.
    fn explore(&self, depth: Option<usize>, most: usize) -> Answer<(Lts, bool)> {
        let mut lts = Lts { accepting: Vec::new(), transitions: BTreeSet::new() };
        let mut states = vec![(self.start.clone(), depth)];
        while let Some((state, left)) = states.get(lts.len()).cloned() {
            let (accepts, moves) = self.behaviour(&state)?;
            for (action, target) in moves.into_iter().filter(|_| left != Some(0)) {
                let target = (target, left.map(|left| left - 1));
                let number =
                    states.iter().position(|known| *known == target).unwrap_or(states.len());
                states.extend((number == states.len()).then_some(target));
                lts.transitions.insert((lts.len(), action, number));
            }
            lts.accepting.push(accepts);
            if states.len() > most {
                return Ok((lts, false));
            }
        }
        Ok((lts, true))
    }
}

/// The graph of a claim's subject, or of its result, cut off at a depth.
fn graph_in(claim: &Value, index: usize, depth: Option<usize>, most: usize) -> Option<Lts> {
    let (lts, is_whole) = explore_in(claim, index, depth, most);
    is_whole.then_some(lts)
}

fn explore_in(claim: &Value, index: usize, depth: Option<usize>, most: usize) -> (Lts, bool) {
    let subject = claim["subjects"].get(index).unwrap_or(&claim["result"]);
    let Some(text) = subject.as_str() else { return (Lts::of_subject(claim, index), true) };
    let (mut lts, is_whole) = Process::parse(text).explore(depth, most).unwrap();
    let hide = |(s, a, t): (usize, String, usize)| {
        (
            s,
            if subject == &claim["result"] { a } else { crate::common::lts::relabelled(claim, &a) },
            t,
        )
    };
    lts.transitions = lts.transitions.into_iter().map(hide).collect();
    (lts, is_whole)
}

/// Decides a claim, or tests it on as many first steps as is quick.
pub fn is_true(claim: &Value) -> bool {
    let equivalence = claim["equivalence"].as_str().unwrap_or("strong");
    let are_alike = |depth: Option<usize>, most: usize, equivalence: &str| {
        let [left, right] = [0, 1].map(|index| graph_in(claim, index, depth, most));
        Some(left?.is_equivalent(&right?, equivalence))
    };
    if claim["kind"] == "kleene" {
        let other: &[&str] = if claim["sequencing"] == true { &[" . "] } else { &[";"] };
        let result = claim["result"].as_str().unwrap();
        return are_alike(None, 100, "isomorphism").unwrap()
            && !other.iter().any(|sign| result.contains(sign));
    }
    match (claim["verdict"].as_str().unwrap(), claim["depth"].as_u64()) {
        ("unknown", Some(depth)) => {
            are_alike(Some(depth as usize), usize::MAX, equivalence).unwrap()
        }
        (verdict, _) => {
            let differ = |most: usize| {
                let part = |(lts, _): (Lts, bool)| Part { known: lts.len(), lts };
                game::differ(
                    &[0, 1].map(|index| part(explore_in(claim, index, None, most))),
                    equivalence,
                )
            };
            // A difference must be found, so that search goes on for longer.
            let sizes: &[usize] = if verdict == "holds" { &[40] } else { &[40, 400, 2000] };
            let alike = are_alike(None, 12, equivalence)
                .unwrap_or_else(|| !sizes.iter().any(|&most| differ(most)));
            alike == (verdict == "holds")
        }
    }
}
