//! Terms in Metamath, and equations between them.
//!
//! A verifier spells out every formula. So if a derivation's terms are large as trees, some get
//! names, and a rule that looks inside a name unfolds it first.

use super::database::{self, Database};
use super::proof::{ProofId, Proofs};
use crate::check::rx::accepting;
use crate::export::laws::Pattern;
use crate::syntax::ids::{Id, ids};
use crate::syntax::rx::{Node, TermId, Terms};

/// Where terms get names, none has more nodes, counting a name as one.
const NAMED_NODES: u32 = 24;

/// Both sides as proofs of their syntax. An equation between equal sides may have no proof yet.
#[derive(Clone, Copy)]
pub struct Equation {
    pub left: ProofId,
    pub right: ProofId,
    proof: Option<ProofId>,
}

pub fn refl(term: ProofId) -> Equation {
    Equation { left: term, right: term, proof: None }
}

pub struct Writer<'a> {
    pub terms: &'a Terms,
    pub proofs: Proofs,
    is_named: Vec<bool>,
    /// How each term is written: by its name, if it has one.
    pub syntax: Vec<ProofId>,
    /// For each term that does not accept, the proof of that.
    pub guarded: Vec<Option<ProofId>>,
}

impl<'a> Writer<'a> {
    /// Declares the actions, and the names if terms are to have any.
    pub fn new(terms: &'a Terms, abbreviates: bool, database: &mut Database) -> Self {
        let sizes = terms.table(|node, sizes: &[u32]| {
            node.operands().map(|e| if sizes[e] > NAMED_NODES { 1 } else { sizes[e] }).sum::<u32>()
                + 1
        });
        let is_named = sizes.iter().map(|&size| abbreviates && size > NAMED_NODES).collect();
        let (proofs, syntax, guarded) = Default::default();
        let mut writer = Self { terms, proofs, is_named, syntax, guarded };
        database
            .comment("The actions. Bytes other than letters and digits are written as in a URL.");
        for (index, label) in terms.actions.iter().enumerate() {
            let token = database::action(label);
            database.statement(&format!("$c {token} $. action{index} $a action {token} $."));
        }
        if abbreviates {
            database.0 += database::ABBREVIATIONS;
        }
        let accepts = accepting(terms);
        for term in ids::<TermId>(terms.nodes.len()) {
            let operands: Vec<ProofId> = terms[term].operands().map(|e| writer.syntax[e]).collect();
            let mut syntax = writer.build(terms[term], &operands);
            let mut guarded = (!accepts[term]).then(|| writer.guard(terms[term], &operands));
            if writer.is_named[term] {
                let body = writer.spell(term, |inner| inner != term && writer.is_named[inner]);
                database.statement(&format!("$c T{term} $. name{term} $a term T{term} $."));
                database.statement(&format!("def{term} $a |- T{term} := {body} $."));
                let (body, proofs) = (syntax, &mut writer.proofs);
                syntax = proofs.apply(&format!("name{term}"), &[]);
                let definition = proofs.apply(&format!("def{term}"), &[]);
                guarded = guarded
                    .map(|proof| proofs.apply("guarded-name", &[syntax, body, definition, proof]));
            }
            writer.syntax.push(syntax);
            writer.guarded.push(guarded);
        }
        writer
    }

    fn build(&mut self, node: Node, operands: &[ProofId]) -> ProofId {
        let label = match node {
            Node::Zero => "zero",
            Node::One => "one",
            Node::Action(a) => return self.on_action("act", a.index()),
            Node::Sum(..) => "sum",
            Node::Product(..) => "product",
            Node::Star(_) => "star",
        };
        self.proofs.apply(label, operands)
    }

    fn on_action(&mut self, label: &str, index: usize) -> ProofId {
        let action = self.proofs.apply(&format!("action{index}"), &[]);
        self.proofs.apply(label, &[action])
    }

    /// The node must not accept.
    fn guard(&mut self, node: Node, operands: &[ProofId]) -> ProofId {
        let mut premises: Vec<ProofId> = node.operands().filter_map(|e| self.guarded[e]).collect();
        let label = match node {
            Node::Action(a) => return self.on_action("guarded-act", a.index()),
            Node::Sum(..) => "guarded-sum",
            Node::Product(e, _) => {
                premises.truncate(1);
                if self.guarded[e].is_some() { "guarded-first" } else { "guarded-second" }
            }
            Node::Zero | Node::One | Node::Star(_) => "guarded-zero",
        };
        self.proofs.apply(label, &[operands, &premises].concat())
    }

    pub fn is_named(&self, term: TermId) -> bool {
        self.is_named[term]
    }

    /// A term's symbols, with the name of each subterm that `is_folded`.
    pub fn spell(&self, root: TermId, is_folded: impl Fn(TermId) -> bool) -> String {
        let (mut tokens, mut todo) = (Vec::new(), vec![Ok(root)]);
        while let Some(piece) = todo.pop() {
            tokens.push(match piece.map(|term| (term, self.terms[term])) {
                Err(symbol) => str::to_owned(symbol),
                Ok((term, _)) if is_folded(term) => format!("T{term}"),
                Ok((_, Node::Zero)) => "0".to_owned(),
                Ok((_, Node::One)) => "1".to_owned(),
                Ok((_, Node::Action(a))) => database::action(&self.terms.actions[a]),
                Ok((_, node @ (Node::Sum(e, f) | Node::Product(e, f)))) => {
                    let symbol = if let Node::Sum(..) = node { "+" } else { "." };
                    todo.extend([Err(")"), Ok(f), Err(symbol), Ok(e)]);
                    "(".to_owned()
                }
                Ok((_, Node::Star(e))) => {
                    todo.extend([Err("* )"), Ok(e)]);
                    "(".to_owned()
                }
            });
        }
        tokens.join(" ")
    }

    pub fn proof(&mut self, equation: Equation) -> ProofId {
        equation.proof.unwrap_or_else(|| self.proofs.apply("refl", &[equation.left]))
    }

    /// The equation that a statement gives.
    pub fn infer(&mut self, label: &str, hypotheses: &[ProofId], sides: [ProofId; 2]) -> Equation {
        Equation {
            left: sides[0],
            right: sides[1],
            proof: Some(self.proofs.apply(label, hypotheses)),
        }
    }

    pub fn sym(&mut self, p: Equation) -> Equation {
        p.proof.map_or(p, |proof| self.infer("sym", &[p.left, p.right, proof], [p.right, p.left]))
    }

    pub fn trans(&mut self, p: Equation, q: Equation) -> Equation {
        match (p.proof, q.proof) {
            (None, _) => q,
            (_, None) => p,
            (Some(first), Some(second)) => {
                self.infer("trans", &[p.left, p.right, q.right, first, second], [p.left, q.right])
            }
        }
    }

    /// That a term equals its operator applied to the right sides of these equations, whose left
    /// sides are its operands.
    pub fn open(&mut self, term: TermId, operands: &[Equation]) -> Equation {
        let node = self.terms[term];
        let lefts: Vec<ProofId> = operands.iter().map(|p| p.left).collect();
        let rights: Vec<ProofId> = operands.iter().map(|p| p.right).collect();
        let sides = [self.build(node, &lefts), self.build(node, &rights)];
        let mut inside = refl(sides[0]);
        if operands.iter().any(|p| p.proof.is_some()) {
            let premises: Vec<ProofId> = operands.iter().map(|&p| self.proof(p)).collect();
            let label = match node {
                Node::Sum(..) => "in-sum",
                Node::Product(..) => "in-product",
                _ => "in-star",
            };
            inside = self.infer(label, &[lefts, rights, premises].concat(), sides);
        }
        if !self.is_named[term] {
            return inside;
        }
        let (name, definition) = (self.syntax[term], self.proofs.apply(&format!("def{term}"), &[]));
        let unfolded = self.infer("unfold", &[name, sides[0], definition], [name, sides[0]]);
        self.trans(unfolded, inside)
    }

    /// That a term equals itself written as an instance of the pattern.
    pub fn fit(&mut self, pattern: Pattern, term: TermId) -> Equation {
        if let Pattern::Variable(_) = pattern {
            return refl(self.syntax[term]);
        }
        let pairs = pattern.operands().into_iter().zip(self.terms[term].operands());
        let operands: Vec<Equation> =
            pairs.map(|(pattern, term)| self.fit(pattern, term)).collect();
        self.open(term, &operands)
    }

    /// From `left = a`, `a = b` and `right = b`, that `left = right`.
    pub fn between(&mut self, left: Equation, middle: Equation, right: Equation) -> Equation {
        let (first, last) = (self.trans(left, middle), self.sym(right));
        self.trans(first, last)
    }
}
