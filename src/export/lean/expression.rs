//! Regular expressions in Lean, and their graphs as `Check/Expression.lean` derives them.

use std::rc::Rc;

use super::net::{ACCEPTS, Net, place};
use super::package::{KERNEL, Package, refuse};
use super::script::{Script, quote};
use super::subject::Subject;
use crate::error::Result;
use crate::limits::Budget;
use crate::prove::replay::deeply;
use crate::syntax::graph::{Graph, Names, Rows, StateId, Step, sort_labels};
use crate::syntax::ids::{HashMap, Id, Interner, ids};
use crate::syntax::label::LabelId;
use crate::syntax::relabelling::Relabelling;
use crate::syntax::rx::{Node, TermId, Terms, parse};
use crate::syntax::term::Term;

/// A subterm that takes more bytes gets a name: among the subjects, and in the evidence.
const READ_BYTES: usize = 600;
const CHECKED_BYTES: usize = 40;
/// Lean lists a step once for each of its derivations.
const MAX_DERIVATIONS: usize = 20_000;

pub struct Expression {
    pub name: &'static str,
    terms: Terms,
    root: TermId,
}

impl Expression {
    pub fn define(
        package: &mut Package,
        name: &'static str,
        term: &Term,
        mention: &str,
    ) -> Result<Self> {
        let (terms, root) = parse(&term.source, package.view.cx.limits)?;
        package.subjects.comment(&format!("`{name}` is {mention}."));
        let written = Written::new(
            &mut package.subjects,
            &format!("{name}_part"),
            READ_BYTES,
            &terms,
            &[root],
        );
        package.subjects.define(name, "Expr", &written.0[root].0);
        Ok(Self { name, terms, root })
    }

    pub fn subject(
        &self,
        package: &mut Package,
        compact: bool,
        reading: Option<String>,
        relabelling: Relabelling,
    ) -> Result<Subject> {
        package.import("Expression");
        let (limits, seen) = (package.view.cx.limits, relabelling.function());
        let (terms, budget) = (self.terms.clone(), limits.step_budget());
        let mut semantics =
            Semantics { terms, compact, budget, facts: Vec::new(), steps: HashMap::default() };
        let (labels, renamed) =
            sort_labels(self.terms.actions.iter().map(|label| seen(label)).collect());
        let mut states: Interner<StateId, TermId> = Interner::default();
        states.intern(self.root);
        let (mut listed, mut rows, mut accepting) = (vec![Vec::new()], Rows::default(), Vec::new());
        while let Some(&term) = states.get(StateId::new(rows.len())) {
            let step = |&(action, target): &(LabelId, TermId)| Step {
                label: renamed[action],
                target: states.intern(target),
            };
            let mut row = Vec::from_iter(semantics.steps(term)?.iter().map(step));
            limits.allow_states(states.len())?;
            let accepts = semantics.facts(term).0;
            let steps =
                row.iter().map(|step| [package.code(&labels[step.label]), place(step.target)]);
            listed.push(steps.chain(accepts.then_some(ACCEPTS)).collect());
            rows.push(&mut row);
            accepting.push(accepts);
        }
        let graph = Graph { labels, rows, accepting, start: StateId(0), names: Names::Ids };

        let states = Vec::from_iter(states.iter().copied());
        let written = Written::in_evidence(package, &semantics.terms, &states);
        let states = Vec::from_iter(states.iter().map(|&state| written.atom(state)));
        let states = package.evidence.items("states", "Expr", ".zero", &states);
        let net = Net::new(package, listed);
        let mut process = format!("{}.{}", self.name, if compact { "compact" } else { "process" });
        if let Some(reading) = reading {
            process = format!("({process} {reading})");
        }
        let statement = format!("SameShape {process} {}", net.process(1));
        let shape =
            package.lemma("listed", statement, format!("Check.expression {states} {KERNEL}"));
        Ok(Subject { process, shape, net, graph })
    }
}

type Steps = Rc<Vec<(LabelId, TermId)>>;

struct Semantics {
    terms: Terms,
    compact: bool,
    budget: Budget,
    facts: Vec<(bool, bool)>,
    steps: HashMap<TermId, Steps>,
}

impl Semantics {
    /// Whether a term terminates, and whether it is normed.
    fn facts(&mut self, term: TermId) -> (bool, bool) {
        while let Some(&node) = self.terms.nodes.get(TermId::new(self.facts.len())) {
            let facts = &self.facts;
            self.facts.push(match node {
                Node::Zero => (false, false),
                Node::Action(_) => (false, true),
                Node::One | Node::Star(_) => (true, true),
                Node::Sum(e, f) => (facts[e].0 || facts[f].0, facts[e].1 || facts[f].1),
                Node::Product(e, f) => (facts[e].0 && facts[f].0, facts[e].1 && facts[f].1),
            });
        }
        self.facts[term]
    }

    /// In the order of `Check.steps`.
    fn steps(&mut self, term: TermId) -> Result<Steps> {
        if let Some(known) = self.steps.get(&term) {
            return Ok(known.clone());
        }
        let node = self.terms[term];
        let steps = deeply(|| -> Result<Vec<_>> {
            Ok(match node {
                Node::Zero | Node::One => Vec::new(),
                Node::Action(action) => vec![(action, self.terms.add(Node::One))],
                Node::Sum(e, f) => [&self.steps(e)?[..], &self.steps(f)?].concat(),
                Node::Product(e, f) if self.facts(e).0 => {
                    [&self.before(e, f)?[..], &self.steps(f)?].concat()
                }
                Node::Product(e, f) => self.before(e, f)?,
                Node::Star(e) => self.before(e, term)?,
            })
        })?;
        if steps.len() > MAX_DERIVATIONS {
            return refuse(&format!(
                "an expression with more than {MAX_DERIVATIONS} ways to take a step"
            ));
        }
        self.budget.spend(1 + steps.len())?;
        Ok(self.steps.entry(term).or_insert(Rc::new(steps)).clone())
    }

    /// The steps of `e` while `f` waits.
    fn before(&mut self, e: TermId, f: TermId) -> Result<Vec<(LabelId, TermId)>> {
        let steps = self.steps(e)?;
        let mut join = |left: TermId| match self.compact && !self.facts(left).1 {
            true => left,
            false => self.terms.add(Node::Product(left, f)),
        };
        Ok(steps.iter().map(|&(action, left)| (action, join(left))).collect())
    }
}

/// How tightly a text binds.
const SUM: u8 = 0;
const PRODUCT: u8 = 1;
const APPLIED: u8 = 2;
const ATOM: u8 = 3;

/// The text of some terms and of their parts.
pub struct Written(Vec<(String, u8)>);

impl Written {
    pub fn in_evidence(package: &mut Package, terms: &Terms, roots: &[TermId]) -> Self {
        Self::new(&mut package.evidence, "t", CHECKED_BYTES, terms, roots)
    }

    fn new(script: &mut Script, name: &str, bytes: usize, terms: &Terms, roots: &[TermId]) -> Self {
        let mut is_used = vec![false; terms.nodes.len()];
        roots.iter().for_each(|&root| is_used[root] = true);
        for term in ids::<TermId>(is_used.len()).rev() {
            if is_used[term] {
                terms[term].operands().for_each(|operand| is_used[operand] = true);
            }
        }
        let mut all = Self(vec![(String::new(), ATOM); is_used.len()]);
        for term in ids::<TermId>(is_used.len()).filter(|&term| is_used[term]) {
            let (text, binds) = match terms[term] {
                Node::Zero => (".zero".to_owned(), ATOM),
                Node::One => (".one".to_owned(), ATOM),
                Node::Action(a) => (format!(".act {}", quote(&terms.actions[a])), APPLIED),
                Node::Sum(e, f) => (format!("{} ⊹ {}", all.at(e, SUM), all.at(f, PRODUCT)), SUM),
                Node::Product(e, f) => {
                    (format!("{} ⬝ {}", all.at(e, PRODUCT), all.at(f, APPLIED)), PRODUCT)
                }
                Node::Star(e) => (format!(".star {}", all.atom(e)), APPLIED),
            };
            all.0[term] = if text.len() > bytes {
                (script.fresh(name, "Expr", text), ATOM)
            } else {
                (text, binds)
            };
        }
        all
    }

    pub fn atom(&self, term: TermId) -> String {
        self.at(term, ATOM)
    }

    fn at(&self, term: TermId, needed: u8) -> String {
        let (text, binds) = &self.0[term];
        if *binds < needed { format!("({text})") } else { text.clone() }
    }
}
