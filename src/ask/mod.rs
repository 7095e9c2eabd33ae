//! From a user's question to a claim with its subjects. Untrusted.

pub mod doubts;
mod question;
pub mod subject;

use rayon::prelude::*;

pub use self::question::Question;
use self::subject::Origin;
use crate::cert::Certificate;
use crate::cert::claim::{Claim, Equivalence, Kind, System, Verdict};
use crate::check;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::prove::progress::Progress;
use crate::prove::{Context, passivation};
use crate::syntax::graph_file::Input;
use crate::syntax::label;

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
