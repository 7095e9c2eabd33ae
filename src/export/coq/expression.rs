//! Regular expressions in Coq, and the evidence that a listed graph is that of an expression.

use super::abbreviations::Abbreviations;
use super::folder::{Fact, Folder};
use super::link::Link;
use super::script::Script;
use crate::error::Result;
use crate::limits::Limits;
use crate::print::rx as print;
use crate::prove::replay::{Facts, Machine};
use crate::syntax::ids::{HashSet, Id, ids};
use crate::syntax::rx::{Node, TermId, Terms, parse};
use crate::syntax::term::Term;

/// An expression with more nodes, counted as a tree, is listed as rows.
const WRITTEN_NODES: u32 = 5_000;
/// A subterm that takes more bytes gets a name.
const LINE_BYTES: usize = 600;

/// An expression among the subjects.
pub struct Expression {
    pub name: String,
    /// A proof of `Terms.finds _ name`, by which a checker finds it in its table.
    pub finds: String,
    terms: Terms,
    root: TermId,
}

impl Expression {
    pub fn define(folder: &mut Folder, name: &str, term: &Term, limits: &Limits) -> Result<Self> {
        folder.import("Expression");
        let (terms, root) = parse(&term.source, limits)?;
        let finds = if print::sizes(&terms)[root] <= WRITTEN_NODES {
            let text = write(&mut folder.subjects, name, &terms, root);
            folder.subjects.define(name, "expression", text);
            folder.apply("Terms.finds_plain", &[name])
        } else {
            let rows = rows(&mut folder.subjects, &format!("{name}_rows"), &terms);
            // Not a definition, which Coq might unfold all the way to compare it with its body.
            folder.subjects.line(format_args!("Notation {name} := (term {rows} {root})."));
            folder.apply("Terms.finds_shared", &[&rows, &root.to_string()])
        };
        Ok(Self { name: name.to_owned(), finds, terms, root })
    }

    /// Links one of the interpretations to its graph, which is listed under the checker's numbers.
    pub fn link(
        &self,
        folder: &mut Folder,
        compact: bool,
        listing: &str,
        limits: &Limits,
    ) -> Result<Link> {
        let (interpretation, theorem, name) = if compact {
            ("compact_interpretation", "ExpressionCheck.compact_graph", "compact")
        } else {
            ("interpretation", "ExpressionCheck.plain_graph", "plain")
        };
        let name = format!("{}_{name}", self.name);
        let (terms, stacks) = self.stacks(compact, limits)?;
        let rows = rows(&mut folder.evidence, &format!("{name}_rows"), &terms);
        let stacks = folder.evidence.table(&format!("{name}_stacks"), "N", stacks);
        let process = format!("({interpretation} {})", self.name);
        let proof = folder.checked(
            &format!("{name}_listed"),
            format!("isomorphic {process} {listing}"),
            theorem,
            &[&self.finds, listing, &rows, &stacks],
        );
        Ok(Link { process, proof, is_isomorphism: true })
    }

    pub fn is_under_star_one_free(&self, folder: &mut Folder) -> Fact {
        let rows = rows(&mut folder.evidence, &format!("{}_subterms", self.name), &self.terms);
        let statement = format!("under_star_one_free {}", self.name);
        folder.fact("in_class", statement, "ClassCheck.in_class", &[&self.finds, &rows])
    }

    /// A table with every stack that the machine of `Stacks.v` meets, and each state's stack.
    fn stacks(&self, compact: bool, limits: &Limits) -> Result<(Terms, Vec<TermId>)> {
        let mut machine = Machine::new(&self.terms, compact, limits);
        let (_, states) = machine.explore(&self.terms, self.root)?;
        let (mut terms, facts) = (self.terms.clone(), self.terms.table(Facts::of));
        let one = terms.add(Node::One);
        let mut cells: Vec<TermId> = Vec::new();
        for cell in machine.stacks() {
            cells
                .push(cell.map_or(one, |(top, below)| terms.add(Node::Product(top, cells[below]))));
        }
        let first = terms.add(Node::Product(self.root, one));
        let (mut head, mut spine, mut start) = (self.root, one, first);
        while let Node::Product(e, f) = terms[head] {
            (head, spine) = (e, terms.add(Node::Product(f, spine)));
            start = terms.add(Node::Product(head, spine));
        }
        let stacks: Vec<TermId> = (states.iter())
            .map(|stack| stack.map_or(start, |stack| terms.add(Node::Product(one, cells[stack]))))
            .collect();

        let (mut todo, mut seen) = ([&[first], &stacks[1..]].concat(), HashSet::default());
        let mut budget = limits.step_budget();
        while let Some(stack) = todo.pop() {
            let (Node::Product(top, below), true) = (terms[stack], seen.insert(stack)) else {
                continue;
            };
            budget.spend(1)?;
            let node = terms[top];
            let mut cell = |e: TermId, below: TermId| terms.add(Node::Product(e, below));
            let kept = |f: TermId| if compact && !facts[f].normed { one } else { below };
            match node {
                Node::Zero | Node::Action(_) => {}
                Node::One => todo.push(below),
                Node::Sum(e, f) => todo.extend([cell(e, below), cell(f, below)]),
                Node::Product(e, f) => {
                    let pushed = cell(f, kept(f));
                    todo.push(cell(e, pushed));
                    todo.extend(facts[e].accepts.then(|| cell(f, below)));
                }
                Node::Star(e) => todo.extend([cell(e, stack), below]),
            }
        }
        Ok((terms, stacks))
    }
}

/// Defines a table of terms as a `list row`.
pub fn rows(script: &mut Script, name: &str, terms: &Terms) -> String {
    let row = |&node: &Node| match node {
        Node::Zero => "RZero".to_owned(),
        Node::One => "ROne".to_owned(),
        Node::Action(a) => format!("RAct {}", script.label(&terms.actions[a])),
        Node::Sum(e, f) => format!("RSum {e} {f}"),
        Node::Product(e, f) => format!("RProduct {e} {f}"),
        Node::Star(e) => format!("RStar {e}"),
    };
    let rows: Vec<String> = terms.nodes.iter().map(row).collect();
    script.table(name, "row", rows)
}

/// A term in the notation of `Expression.v`.
fn write(script: &mut Script, name: &str, terms: &Terms, root: TermId) -> String {
    // How tightly a text binds.
    const SUM: u8 = 0;
    const PRODUCT: u8 = 1;
    const APPLIED: u8 = 2;
    const ATOM: u8 = 3;
    let mut is_used = vec![false; root.index() + 1];
    is_used[root] = true;
    for term in ids::<TermId>(is_used.len()).rev() {
        if is_used[term] {
            terms[term].operands().for_each(|operand| is_used[operand] = true);
        }
    }
    let mut parts = Abbreviations::new(script, name, "expression");
    let mut texts = vec![(String::new(), ATOM); is_used.len()];
    for term in ids::<TermId>(is_used.len()).filter(|&term| is_used[term]) {
        let at = |operand: TermId, needed: u8| match &texts[operand] {
            (text, binds) if *binds < needed => format!("({text})"),
            (text, _) => text.clone(),
        };
        let (text, binds) = match terms[term] {
            Node::Zero => ("Zero".to_owned(), ATOM),
            Node::One => ("One".to_owned(), ATOM),
            Node::Action(a) => (format!("Act {}", parts.script.label(&terms.actions[a])), APPLIED),
            Node::Sum(e, f) => (format!("{} + {}", at(e, SUM), at(f, PRODUCT)), SUM),
            Node::Product(e, f) => (format!("{} · {}", at(e, PRODUCT), at(f, APPLIED)), PRODUCT),
            Node::Star(e) => (format!("Star {}", at(e, ATOM)), APPLIED),
        };
        texts[term] =
            if text.len() > LINE_BYTES { (parts.term(text), ATOM) } else { (text, binds) };
    }
    texts.swap_remove(root.index()).0
}
