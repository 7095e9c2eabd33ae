//! The prover. Untrusted: a fault here gives a rejected certificate, never a false claim.

pub mod bisimulation;
pub mod loops;
pub mod milner;
pub mod passivation;
pub mod progress;
pub mod rx;
pub mod sharing;
pub mod values;

use std::borrow::Cow;

use self::progress::Progress;
use crate::ask::Question;
use crate::cert::claim::{Claim, Kind, Verdict};
use crate::cert::{Certificate, Evidence};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::term::{Language, Term};

/// All that a prover is given.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub question: &'a Question,
    pub claim: &'a Claim,
    pub inputs: &'a [Input],
    pub limits: &'a Limits,
    pub progress: &'a Progress,
}

impl<'a> Context<'a> {
    pub fn prove(&self) -> Result<Certificate> {
        let claim = self.claim;
        self.progress.stage("proving", 0);
        match claim.kind {
            Kind::Equiv if claim.is_higher_order() => passivation::equiv(self),
            Kind::Equiv if claim.mentions(&[Language::Letrec]) => sharing::equiv(self),
            Kind::Equiv if claim.mentions(&[Language::Tsp, Language::Pda]) => values::equiv(self),
            Kind::Equiv => bisimulation::equiv(self),
            Kind::Reduce => bisimulation::reduce(self).map(|(certificate, _)| certificate),
            Kind::Lee => loops::lee(self),
            Kind::Readback if self.question.derive => milner::solution(self),
            Kind::Readback => loops::readback(self),
            Kind::Compact => loops::compact(self),
            Kind::Derive => milner::derive(self),
            Kind::Kleene => values::kleene(self),
            Kind::Pushdown => values::pushdown(self),
            Kind::Share => sharing::share(self),
            Kind::Howe => passivation::howe(self),
        }
    }

    /// The asked claim with a verdict and its evidence. The caller may add to the claim.
    pub fn certificate(&self, verdict: Verdict, evidence: Evidence) -> Certificate {
        Certificate { claim: Claim { verdict, ..self.claim.clone() }, evidence }
    }

    /// A subject's finite graph, with the claim's actions hidden.
    pub fn graph(&self, index: usize) -> Result<Cow<'a, Graph>> {
        match &self.inputs[index] {
            Input::Graph(graph) => Ok(Cow::Borrowed(graph)),
            Input::Labelling(labelling) => Ok(Cow::Borrowed(&labelling.graph)),
            Input::Term(term) => Ok(Cow::Owned(self.graph_of(term)?.hide(&self.claim.tau))),
        }
    }

    /// A term's finite graph, with nothing hidden. The checker numbers its states alike.
    pub fn graph_of(&self, term: &Term) -> Result<Graph> {
        match term.language {
            Language::Rx => {
                let (terms, root) = crate::syntax::rx::parse(&term.source, self.limits)?;
                rx::interpret(&terms, root, self.claim.compact, self.limits)
            }
            Language::Tsp | Language::Pda => values::graph(term, self.limits),
            Language::Hop | Language::Hopi => passivation::graph(term, self.limits),
            Language::Letrec => {
                let name = &term.source.name;
                Err(Error::input(format!("{name}: a letrec term is not a process; try `share`")))
            }
        }
    }

    /// A subject that must be a term of one of these languages.
    pub fn term(&self, index: usize, languages: &[Language]) -> Result<&'a Term> {
        match &self.inputs[index] {
            Input::Term(term) if languages.contains(&term.language) => Ok(term),
            _ => {
                let prefixes: Vec<String> =
                    languages.iter().map(|l| format!("`{}:`", l.name())).collect();
                let (subject, prefixes) = (self.claim.subject(index), prefixes.join(" or "));
                Err(Error::input(format!("{subject}: a {prefixes} term is needed here")))
            }
        }
    }
}

/// Makes room on the stack. Every recursion on the depth of an input goes through this.
pub fn deeply<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 8 << 20, work)
}
