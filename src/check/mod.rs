//! The checker. Trusted: it has its own semantics, and confirms evidence rule by rule.

pub mod audit;
pub mod bisimulation;
pub mod command;
pub mod congruence;
pub mod forest;
pub mod loops;
pub mod milner;
pub mod modal;
pub mod passivation;
pub mod refinement;
pub mod rx;
pub mod sharing;
pub mod subject;
pub mod values;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::cert::claim::Claim;
use crate::cert::claim::{Equivalence, Kind, Preorder, Verdict};
use crate::cert::refinement::Evidence as Refinement;
use crate::cert::statement::bisimulation::{Equiv, Spectrum};
use crate::cert::statement::{Statement, with_statement};
use crate::cert::{Certificate, Evidence};
use crate::error::{Result, reject};
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::term::{Language, Term};

/// Checks certificates.
///
/// ```
/// use bisimcert::{Certificate, Checker, ErrorKind};
///
/// let forged = br#"{"format": 1,
///     "claim": {"kind": "lee", "verdict": "holds", "subjects": ["rx:1.a*"]},
///     "evidence": {"loops": {"witness": [0]}}}"#;
/// let error = Checker::default().check(&Certificate::from_bytes(forged)?, ".").unwrap_err();
/// assert_eq!((error.kind(), error.rule()), (ErrorKind::Rejected, Some("body-acyclic")));
/// # Ok::<(), bisimcert::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checker {
    /// Graph files that have moved. Each is recognised by its digest.
    pub subjects: Vec<PathBuf>,
    /// Bounds on input and work.
    pub limits: Limits,
}

impl Checker {
    /// Succeeds only if the claim is true, whichever its verdict. The paths of graph files in the
    /// claim are taken from `directory`.
    pub fn check(&self, certificate: &Certificate, directory: impl AsRef<Path>) -> Result<()> {
        self.checked_inputs(certificate, directory.as_ref()).map(drop)
    }

    /// Reads a certificate, and returns it if it is valid.
    pub fn check_file(&self, path: impl AsRef<Path>) -> Result<Certificate> {
        let certificate = Certificate::read(&path, &self.limits)?;
        self.check(&certificate, directory_of(path.as_ref()))?;
        Ok(certificate)
    }

    /// Checks, and returns the subjects as they were read.
    pub(crate) fn checked_inputs(
        &self,
        certificate: &Certificate,
        directory: &Path,
    ) -> Result<Vec<Input>> {
        let Certificate { claim, evidence } = certificate;
        let statement = Statement::parse(claim)?;
        let inputs = subject::load(claim, directory, &self.subjects, &self.limits)?;
        Context { claim, statement, inputs: &inputs, limits: &self.limits }.check(evidence)?;
        Ok(inputs)
    }
}

pub fn directory_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

/// The rules for one kind of statement: one for each kind of evidence that can show it.
trait Check {
    fn check(self, cx: &Context, evidence: &Evidence) -> Result<()>;
}

/// The last arm of every kind's rules.
fn other_kind<T>() -> Result<T> {
    reject!("claim-kind", "the evidence is for another kind of claim")
}

impl Check for Equiv {
    fn check(self, cx: &Context, evidence: &Evidence) -> Result<()> {
        match evidence {
            Evidence::Bisimulation(evidence) => bisimulation::equiv(cx, self, evidence),
            Evidence::Values(evidence) => values::equiv(cx, self, evidence),
            _ => other_kind(),
        }
    }
}

impl Check for Spectrum<'_> {
    fn check(self, cx: &Context, evidence: &Evidence) -> Result<()> {
        let placed = Vec::from_iter(self.placement.relations());
        match evidence {
            Evidence::Bisimulation(chain) if placed.is_empty() => {
                bisimulation::spectrum(cx, self, chain)
            }
            Evidence::Refinement(Refinement::Spectrum { chain, others }) => {
                bisimulation::spectrum(cx, self, chain)?;
                refinement::compare(cx, true, &placed, others)
            }
            _ => other_kind(),
        }
    }
}

/// A claim whose subjects have been read.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub claim: &'a Claim,
    pub statement: Statement<'a>,
    pub inputs: &'a [Input],
    pub limits: &'a Limits,
}

impl<'a> Context<'a> {
    pub fn new(claim: &'a Claim, inputs: &'a [Input], limits: &'a Limits) -> Result<Self> {
        Ok(Self { claim, statement: Statement::parse(claim)?, inputs, limits })
    }

    pub fn check(&self, evidence: &Evidence) -> Result<()> {
        with_statement!(self.statement, form => form.check(self, evidence))
    }

    /// The statement's sentence, and what only its subjects tell, such as that it holds for want
    /// of words.
    pub fn sentence(&self, evidence: &Evidence) -> Result<String> {
        let (claim, mut sentence) = (self.claim, self.statement.sentence(self.claim));
        if let Evidence::Passivation(evidence) = evidence {
            return Ok(sentence + &passivation::remarks(self, evidence)?);
        }
        let (language, holds) = (Some(Equivalence::Language), claim.verdict == Verdict::Holds);
        let (is_about_words, remark) = match evidence {
            // Such a subject may have infinitely many states.
            Evidence::Values(evidence) => return Ok(sentence + evidence.trusted()),
            _ if claim.kind == Kind::Equiv => (
                claim.finest == language || holds && claim.equivalence == language,
                "no state accepts, so both languages are empty",
            ),
            _ => (
                claim.holding.contains(&Equivalence::Language)
                    || holds && claim.preorder == Some(Preorder::Language)
                    || claim.equivalence == language,
                "no state of the first accepts, so its language is empty",
            ),
        };
        if is_about_words && !self.graph(0)?.accepting.contains(&true) {
            sentence += &format!("; {remark}");
        }
        if claim.kind == Kind::Maps && holds && self.graph(1)?.unreached().is_some() {
            sentence += "; of the second, only the part that its start reaches";
        }
        Ok(sentence)
    }

    /// A subject's finite graph, renamed and hidden as the claim says.
    pub fn graph(&self, index: usize) -> Result<Cow<'a, Graph>> {
        match self.inputs.get(index) {
            Some(Input::Graph(graph)) => Ok(Cow::Borrowed(graph)),
            Some(Input::Term(term)) => {
                Ok(Cow::Owned(self.claim.relabelling().apply(self.graph_of(term)?)))
            }
            _ => reject!("claim-subjects", "subject {} must be a process", index + 1),
        }
    }

    /// A term's finite graph, with nothing hidden.
    pub fn graph_of(&self, term: &Term) -> Result<Graph> {
        match term.language {
            Language::Rx => {
                let (terms, root) = crate::syntax::rx::parse(&term.source, self.limits)?;
                Ok(rx::interpret(&terms, root, self.claim.compact, self.limits)?)
            }
            Language::Tsp | Language::Pda => values::graph(term, self.limits),
            Language::Hop | Language::Hopi => passivation::graph(term, self.limits),
            Language::Mcf => reject!("claim-subjects", "a formula is not a process"),
            Language::Letrec => reject!("claim-subjects", "a letrec term is not a process"),
        }
    }

    /// A subject that must be a term of one of these languages.
    pub fn term(&self, index: usize, languages: &[Language]) -> Result<&'a Term> {
        match self.inputs.get(index) {
            Some(Input::Term(term)) if languages.contains(&term.language) => Ok(term),
            _ => {
                reject!("claim-subjects", "subject {} is not in the evidence's language", index + 1)
            }
        }
    }

    /// The claim's result, which must be a term of one of these languages.
    pub fn result(&self, languages: &[Language]) -> Result<Term> {
        match self.claim.result.as_deref().map(|text| Term::from_claim("the result", text)) {
            Some(Ok(term)) if languages.contains(&term.language) => Ok(term),
            _ => reject!("claim-result", "the claim has no result in the evidence's language"),
        }
    }
}
