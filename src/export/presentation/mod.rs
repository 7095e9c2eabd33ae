//! A derivation as a person would write it: lemmas, each a chain of equations or one use of a rule.

mod tidy;

use self::tidy::Tidy;
use crate::cert::milner::{Axiom, Derivation, Rule, Step, StepId};
use crate::print::rx::{Notation, Printer};
use crate::syntax::ids::{HashMap, Id, Interner, id_type, ids};
use crate::syntax::rx::{Node, TermId, Terms};

/// A longer chain becomes a lemma before it is put into a context, and before it is continued.
const LINKS_IN_CONTEXT: usize = 5;
const LINKS: usize = 40;
/// A shared subterm of this size gets a name.
const NAMED_SIZE: u32 = 12;

id_type!(LemmaId);

#[derive(Clone, PartialEq, Eq)]
pub enum Reason {
    Rearranging,
    Axiom(Axiom),
    Lemma(LemmaId),
    Rsp(LemmaId),
    Usp(Vec<LemmaId>),
}

/// A term, and the terms that it equals in turn.
#[derive(Clone, Default)]
pub struct Chain {
    pub first: TermId,
    pub links: Vec<(Reason, TermId)>,
}

impl Chain {
    pub fn last(&self) -> TermId {
        self.links.last().map_or(self.first, |link| link.1)
    }

    fn terms(&self) -> impl Iterator<Item = TermId> {
        [self.first].into_iter().chain(self.links.iter().map(|link| link.1))
    }

    /// A detour that comes back is cut out.
    fn push(&mut self, reason: Reason, to: TermId) {
        let earlier = self.terms().position(|term| term == to);
        match earlier {
            Some(place) => self.links.truncate(place),
            None => self.links.push((reason, to)),
        }
    }

    fn reversed(&self) -> Self {
        let links =
            self.links.iter().zip(self.terms()).map(|((reason, _), from)| (reason.clone(), from));
        Self { first: self.last(), links: links.collect::<Vec<_>>().into_iter().rev().collect() }
    }
}

pub struct Presentation {
    terms: Terms,
    /// Each cites only earlier ones. With one goal, that is the last.
    pub lemmas: Vec<Chain>,
    pub goals: Vec<LemmaId>,
}

impl Presentation {
    /// The derivation must be valid. Unless `full`, terms are equal up to routine rearrangement.
    pub fn new(derivation: &Derivation, goals: &[StepId], full: bool) -> Self {
        let mut tidy = Tidy { terms: Terms::default(), is_literal: full };
        tidy.add(Node::One);
        derivation
            .actions
            .iter()
            .for_each(|action| _ = tidy.terms.actions.intern(action.0.clone()));
        let mut term_of: Vec<TermId> = Vec::new();
        for &node in &derivation.terms {
            term_of.push(tidy.add(match node {
                Node::Sum(e, f) => Node::Sum(term_of[e], term_of[f]),
                Node::Product(e, f) => Node::Product(term_of[e], term_of[f]),
                Node::Star(e) => Node::Star(term_of[e]),
                leaf => leaf,
            }));
        }
        let mut uses = vec![0_u32; derivation.steps.len()];
        derivation
            .steps
            .iter()
            .flat_map(|step| step.rule.premises())
            .for_each(|premise| uses[premise] += 1);
        let mut writer =
            Writer { tidy, lemmas: Vec::new(), stated: Interner::default(), chains: Vec::new() };
        for (step, uses) in derivation.steps.iter().zip(uses) {
            let chain = writer.chain(step, term_of[step.left], term_of[step.right]);
            let chain = writer.shortened(chain, if uses > 1 { 2 } else { LINKS });
            writer.chains.push(chain);
        }
        let goals: Vec<LemmaId> =
            goals.iter().map(|&goal| writer.state(writer.chains[goal].clone())).collect();
        Self { terms: writer.tidy.terms, lemmas: writer.lemmas, goals }.trimmed()
    }

    /// Drops the lemmas that only detours cited.
    fn trimmed(mut self) -> Self {
        let mut is_used = vec![false; self.lemmas.len()];
        self.goals.iter().for_each(|&goal| is_used[goal] = true);
        for id in ids::<LemmaId>(self.lemmas.len()).rev() {
            if is_used[id] {
                cited(&mut self.lemmas[id]).for_each(|lemma| is_used[*lemma] = true);
            }
        }
        let used = ids(is_used.len()).filter(|&id: &LemmaId| is_used[id]);
        let renamed: HashMap<LemmaId, LemmaId> = used.zip(ids(is_used.len())).collect();
        let mut is_used = is_used.into_iter();
        self.lemmas.retain(|_| is_used.next() == Some(true));
        self.lemmas
            .iter_mut()
            .flat_map(cited)
            .chain(&mut self.goals)
            .for_each(|lemma| *lemma = renamed[lemma]);
        self
    }

    /// Prints the terms of the first lemmas, with one set of names.
    pub fn printer<'a>(&'a self, lemmas: usize, notation: &'a Notation) -> Printer<'a> {
        let roots: Vec<TermId> = self.lemmas.iter().take(lemmas).flat_map(Chain::terms).collect();
        Printer::new(&self.terms, &roots, NAMED_SIZE, notation)
    }
}

fn cited(chain: &mut Chain) -> impl Iterator<Item = &mut LemmaId> {
    chain.links.iter_mut().flat_map(|(reason, _)| match reason {
        Reason::Rearranging | Reason::Axiom(_) => &mut [],
        Reason::Lemma(lemma) | Reason::Rsp(lemma) => std::slice::from_mut(lemma),
        Reason::Usp(lemmas) => &mut lemmas[..],
    })
}

struct Writer {
    tidy: Tidy,
    lemmas: Vec<Chain>,
    /// The two sides of each lemma.
    stated: Interner<LemmaId, [TermId; 2]>,
    /// For each step so far.
    chains: Vec<Chain>,
}

impl Writer {
    fn state(&mut self, chain: Chain) -> LemmaId {
        let lemma = self.stated.intern([chain.first, chain.last()]);
        self.lemmas.extend((lemma.index() == self.lemmas.len()).then_some(chain));
        lemma
    }

    /// The chain, or the citation of a lemma if it has more links than `most`.
    fn shortened(&mut self, chain: Chain, most: usize) -> Chain {
        let (first, last) = (chain.first, chain.last());
        let known = self.stated.find(&[first, last]).or_else(|| self.stated.find(&[last, first]));
        match known {
            _ if chain.links.len() < 2 => chain,
            None if chain.links.len() <= most => chain,
            _ => Chain {
                first,
                links: vec![(Reason::Lemma(known.unwrap_or_else(|| self.state(chain))), last)],
            },
        }
    }

    fn chain(&mut self, step: &Step, left: TermId, right: TermId) -> Chain {
        let mut chain = Chain { first: left, links: Vec::new() };
        match step.rule {
            _ if left == right => {}
            Rule::Refl => {}
            Rule::Axiom(axiom) => chain.push(Reason::Axiom(axiom), right),
            Rule::Sym(p) => return self.chains[p].reversed(),
            Rule::Trans(p, q) => {
                chain = self.chains[p].clone();
                self.chains[q]
                    .links
                    .iter()
                    .for_each(|(reason, to)| chain.push(reason.clone(), *to));
            }
            Rule::Sum(p, q) | Rule::Product(p, q) => {
                let join = if let Rule::Sum(..) = step.rule { Node::Sum } else { Node::Product };
                let (done, waiting) = (self.chains[p].last(), self.chains[q].first);
                self.in_context(&mut chain, p, |e| join(e, waiting));
                self.in_context(&mut chain, q, |f| join(done, f));
            }
            Rule::Star(p) => self.in_context(&mut chain, p, Node::Star),
            Rule::Rsp(p) => {
                let premise = self.state(self.chains[p].clone());
                chain.push(Reason::Rsp(premise), right);
                return self.cite(chain);
            }
            Rule::Usp(ref pairs) => {
                let premises = pairs
                    .concat()
                    .into_iter()
                    .map(|p| self.state(self.chains[p].clone()))
                    .collect();
                chain.push(Reason::Usp(premises), right);
                return self.cite(chain);
            }
        }
        chain.push(Reason::Rearranging, right);
        self.merge_repeats(&mut chain);
        chain
    }

    fn cite(&mut self, chain: Chain) -> Chain {
        Chain {
            first: chain.first,
            links: vec![(Reason::Lemma(self.state(chain.clone())), chain.last())],
        }
    }

    fn in_context(&mut self, chain: &mut Chain, premise: StepId, context: impl Fn(TermId) -> Node) {
        for (reason, to) in self.shortened(self.chains[premise].clone(), LINKS_IN_CONTEXT).links {
            chain.push(reason, self.tidy.add(context(to)));
        }
    }

    /// Distributing twice in a row is one link.
    fn merge_repeats(&self, chain: &mut Chain) {
        chain.links.dedup_by(|later, earlier| {
            let is_dull = matches!(
                later.0,
                Reason::Rearranging | Reason::Axiom(Axiom::RightDist | Axiom::LeftDist)
            );
            let is_repeat = is_dull && later.0 == earlier.0 && !self.tidy.is_literal;
            earlier.1 = if is_repeat { later.1 } else { earlier.1 };
            is_repeat
        });
    }
}

/// The number under which a lemma is printed.
pub fn number(lemma: LemmaId) -> usize {
    lemma.index() + 1
}

impl Reason {
    /// `cite` writes a reference to a lemma.
    pub fn words(&self, cite: impl Fn(usize) -> String) -> String {
        match self {
            Self::Rearranging => "rearrange".to_owned(),
            Self::Axiom(axiom) => axiom.to_string(),
            Self::Lemma(lemma) => cite(number(*lemma)),
            Self::Rsp(lemma) => format!("rsp {}", cite(number(*lemma))),
            Self::Usp(lemmas) => format!(
                "usp {}",
                lemmas.iter().map(|&lemma| cite(number(lemma))).collect::<Vec<_>>().join(" ")
            ),
        }
    }
}
