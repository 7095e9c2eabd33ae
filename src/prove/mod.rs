//! The prover. Untrusted: a fault here gives a rejected certificate, never a false claim.

mod audit;
pub mod bisimulation;
pub mod loops;
pub mod milner;
mod modal;
pub mod passivation;
pub mod progress;
pub mod refinement;
pub mod replay;
pub mod rx;
pub mod sharing;
pub mod values;

use std::borrow::Cow;

use self::milner::script::Script;
use self::progress::Progress;
use crate::cert::claim::{Claim, Verdict};
use crate::cert::statement::bisimulation::Equiv;
use crate::cert::statement::{Statement, with_statement};
use crate::cert::{Certificate, Evidence};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::dot::Labelling;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::term::{Language, Term};

/// The search for one kind of statement. Its fields are the options.
trait Prove {
    fn prove(self, cx: &Context) -> Result<Certificate>;
}

impl Prove for Equiv {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { equivalence, verdict: _, depth: _ } = self;
        if values::has_finite_graphs(cx)? {
            bisimulation::equiv(cx, equivalence)
        } else {
            values::equiv(cx, equivalence)
        }
    }
}

/// A user's file that a prover follows, and that leaves no trace in the claim.
pub enum Guide {
    /// For `readback`, with the words that name it.
    Witness(String, Labelling),
    /// For `derive`.
    Script(Script),
}

/// All that an algorithm on graphs needs besides them.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    pub limits: &'a Limits,
    pub progress: &'a Progress,
}

/// The claim that is asked for, with its subjects.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub claim: &'a Claim,
    pub inputs: &'a [Input],
    pub guide: Option<&'a Guide>,
    pub limits: &'a Limits,
    pub progress: &'a Progress,
}

impl<'a> Context<'a> {
    pub fn statement(&self) -> Result<Statement<'a>> {
        Statement::parse(self.claim).map_err(Error::into_input)
    }

    pub fn prove(&self) -> Result<Certificate> {
        self.progress.stage("proving", 0);
        with_statement!(self.statement()?, form => form.prove(self))
    }

    /// Gives up early, where exploring a subject to the limit on states would take long.
    pub fn refuse_infinite(&self, what: &str) -> Result<()> {
        if values::has_finite_graphs(self)? {
            return Ok(());
        }
        Err(Error::limit(format!("{}, and {what} compares only finite graphs", values::TOO_LARGE)))
    }

    pub fn effort(&self) -> Effort<'a> {
        Effort { limits: self.limits, progress: self.progress }
    }

    /// The asked claim with a verdict and its evidence. The caller may add to the claim.
    pub fn certificate(&self, verdict: Verdict, evidence: Evidence) -> Certificate {
        Certificate { claim: Claim { verdict, ..self.claim.clone() }, evidence }
    }

    /// A subject's finite graph, renamed and hidden as the claim says.
    pub fn graph(&self, index: usize) -> Result<Cow<'a, Graph>> {
        match &self.inputs[index] {
            Input::Graph(graph) => Ok(Cow::Borrowed(graph)),
            Input::Labelling(labelling) => Ok(Cow::Borrowed(&labelling.graph)),
            Input::Term(term) => {
                Ok(Cow::Owned(self.claim.relabelling().apply(self.graph_of(term)?)))
            }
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
            Language::Mcf => {
                let name = &term.source.name;
                Err(Error::input(format!("{name}: a formula is not a process; try `satisfies`")))
            }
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
