//! The prover. Untrusted: a fault here gives a rejected certificate, never a false claim.

pub mod bisimulation;
pub mod doubts;
pub mod loops;
pub mod milner;
pub mod passivation;
pub mod progress;
mod question;
pub mod rx;
pub mod sharing;
pub mod subject;
pub mod values;

use std::borrow::Cow;

use rayon::prelude::*;

use self::progress::Progress;
pub use self::question::Question;
use self::subject::Origin;
use crate::cert::claim::{Claim, Equivalence, Kind, System, Verdict};
use crate::cert::{Certificate, Evidence};
use crate::check;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::graph_file::Input;
use crate::syntax::label;
use crate::syntax::term::{Language, Term};

/// Answers a question, and has the checker confirm the answer.
///
/// A false statement is no error: its certificate has the verdict [`Verdict::Fails`].
pub fn prove(question: &Question) -> Result<Certificate> {
    prove_with_notes(question).map(|(certificate, _)| certificate)
}

pub fn prove_with_notes(question: &Question) -> Result<(Certificate, Vec<String>)> {
    let progress = Progress::default();
    let asked = Asked::load(question, &progress)?;
    let certificate = asked.context(question, &progress).prove()?;
    asked.checker(&certificate.claim, &question.limits).check(&certificate.evidence)?;
    let notes = asked.notes(&certificate.claim);
    Ok((certificate, notes))
}

/// A question whose subjects have been read.
pub struct Asked {
    /// The claim as far as the question fixes it. Its verdict is `holds`.
    pub claim: Claim,
    pub inputs: Vec<Input>,
    /// Notes on hidden names that are probably misspelt.
    misspelt: Vec<String>,
}

impl Asked {
    pub fn load(question: &Question, progress: &Progress) -> Result<Self> {
        progress.stage("reading", 0);
        let mut claim = options(question)?;
        let unhidden = Claim { tau: Vec::new(), ..claim.clone() };
        let load = |origin: Origin| origin.load(&unhidden, question);
        let loaded: Vec<Result<_>> = subject::locate(question)?.into_par_iter().map(load).collect();
        let inputs;
        (claim.subjects, inputs) = loaded.into_iter().collect::<Result<(Vec<_>, Vec<_>)>>()?;
        passivation::complete(question, &mut claim)?;
        doubts::refuse_unclear_silence(&claim, &inputs)?;
        let misspelt = doubts::about_hiding(&claim, &inputs);
        let hide = |input: Input| match input {
            Input::Graph(graph) => Input::Graph(graph.hide(&claim.tau)),
            other => other,
        };
        Ok(Self { inputs: inputs.into_iter().map(hide).collect(), claim, misspelt })
    }

    /// The claim that `load` would give, without parsing any graph.
    pub fn describe(question: &Question) -> Result<Claim> {
        let mut claim = options(question)?;
        let origins = subject::locate(question)?;
        claim.subjects =
            origins.iter().map(|origin| origin.describe(question)).collect::<Result<_>>()?;
        passivation::complete(question, &mut claim)?;
        Ok(claim)
    }

    /// The [`doubts`] about an answer to this question.
    pub fn notes(&self, answer: &Claim) -> Vec<String> {
        [self.misspelt.clone(), doubts::about_answer(answer, &self.inputs)].concat()
    }

    pub fn context<'a>(&'a self, question: &'a Question, progress: &'a Progress) -> Context<'a> {
        Context {
            question,
            claim: &self.claim,
            inputs: &self.inputs,
            limits: &question.limits,
            progress,
        }
    }

    pub fn checker<'a>(&'a self, claim: &'a Claim, limits: &'a Limits) -> check::Context<'a> {
        // A witness that only guided a readback is not among the claim's subjects.
        let count = self.inputs.len().min(claim.subjects.len());
        check::Context { claim, inputs: &self.inputs[..count], limits }
    }
}

/// The options of a question that go into its claim.
fn options(question: &Question) -> Result<Claim> {
    let kind = question.kind;
    let allowed = match kind {
        Kind::Equiv => 2..=2,
        Kind::Derive if question.proof.is_some() => 0..=2,
        Kind::Derive => 1..=2,
        Kind::Howe => 0..=0,
        _ => 1..=1,
    };
    if !allowed.contains(&question.subjects.len()) {
        return Err(Error::input(format!(
            "`{kind}` takes no {} subjects",
            question.subjects.len()
        )));
    }
    let reads_graphs =
        !matches!(kind, Kind::Derive | Kind::Compact | Kind::Share | Kind::Howe | Kind::Pushdown);
    let has_equivalence = matches!(kind, Kind::Equiv | Kind::Reduce | Kind::Howe);
    let flags = [
        ("--equivalence", question.equivalence.is_some(), has_equivalence),
        ("--tau", !question.tau.is_empty(), reads_graphs),
        ("--accept", question.accept.is_some(), reads_graphs),
        ("--compact", question.compact, reads_graphs),
        ("--witness", question.witness.is_some(), matches!(kind, Kind::Lee | Kind::Readback)),
        ("--exact", question.exact, kind == Kind::Readback),
        ("--derive", question.derive, kind == Kind::Readback),
        ("--system", question.system.is_some(), kind == Kind::Derive),
        ("--proof", question.proof.is_some(), kind == Kind::Derive),
        ("--sequencing", question.sequencing, kind == Kind::Kleene),
    ];
    if let Some((flag, ..)) = flags.iter().find(|&&(_, is_given, applies)| is_given && !applies) {
        return Err(Error::input(format!("{flag} does not apply to `{kind}`")));
    }
    let mut depth = 0_i64;
    // The comma in `send(1, 2)` separates no names.
    let mut is_separator = |c: char| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        c == ',' && depth == 0
    };
    let mut tau: Vec<String> = Vec::new();
    for names in &question.tau {
        tau.extend(names.split(&mut is_separator).map(|name| name.trim().to_owned()));
    }
    if tau.iter().any(String::is_empty) {
        return Err(Error::input("--tau has an empty name"));
    }
    if question.accept.as_deref().is_some_and(|accept| label::normalise(accept) == label::TAU) {
        return Err(Error::input("--accept cannot name the silent action"));
    }
    tau.sort_unstable();
    tau.dedup();
    Ok(Claim {
        kind,
        verdict: Verdict::Holds,
        subjects: Vec::new(),
        equivalence: has_equivalence.then(|| question.equivalence.unwrap_or(Equivalence::Strong)),
        tau,
        accept: question.accept.clone(),
        compact: question.compact,
        exact: question.exact,
        sequencing: question.sequencing,
        system: if question.derive { Some(System::MilMinus) } else { question.system },
        fragment: None,
        tests: None,
        result: None,
        size: None,
        finest: None,
        layered: None,
        depth: None,
        lemmas: Vec::new(),
    })
}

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
