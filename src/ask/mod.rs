//! From a user's question to a claim with its subjects. Untrusted.

pub mod dialect;
pub mod file;
mod formula;
mod fragment;
pub mod kinds;
mod options;
mod question;
mod spelling;
mod stream;
pub mod subject;
pub mod tests;
pub mod warnings;

use rayon::prelude::*;

pub use self::question::{FragmentOptions, Question, ReadAs, TestOptions};
use self::subject::Origin;
use crate::cert::Certificate;
use crate::cert::claim::{Claim, Equivalence, Kind, Preorder};
use crate::check;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::prove::progress::Progress;
use crate::prove::{Context, Guide};
use crate::syntax::graph_file::Input;
use crate::syntax::term::Language;

/// Answers a question, and has the checker confirm the answer.
///
/// A false statement is no error: its certificate has the verdict
/// [`Verdict::Fails`](crate::Verdict::Fails).
pub fn prove(question: &Question) -> Result<Certificate> {
    let progress = Progress::default();
    Asked::load(question, &progress)?.answer(&question.limits, &progress)
}

/// A question whose subjects have been read.
pub struct Asked {
    /// The claim as far as the question fixes it. Its verdict is `holds`.
    pub claim: Claim,
    pub inputs: Vec<Input>,
    guide: Option<Guide>,
    /// On what was in doubt as the subjects were read.
    pub notes: Vec<String>,
}

impl Asked {
    pub fn load(question: &Question, progress: &Progress) -> Result<Self> {
        progress.stage("reading", 0);
        let (mut claim, script) = (options::claim(question)?, subject::script(question)?);
        let (origins, mut notes) = subject::locate(question, &claim, script.as_ref())?;
        let load = |origin: Origin| origin.load(&claim, question);
        let loaded: Vec<Result<_>> = origins.into_par_iter().map(load).collect();
        let (mut subjects, mut inputs) =
            loaded.into_iter().collect::<Result<(Vec<_>, Vec<_>)>>()?;
        let mut guide = script.map(Guide::Script);
        if is_guided_by_witness(question)
            && let Some((name, Input::Labelling(labelling))) = subjects.pop().zip(inputs.pop())
        {
            guide = Some(Guide::Witness(name.to_string(), labelling));
        }
        options::complete(question, &mut claim, subjects)?;
        match warnings::refuse_unclear_silence(&claim, &inputs) {
            // In mCRL2, `i` is visible.
            Err(doubt) if question.as_mcrl2.is_some() => notes.push(doubt.to_string()),
            outcome => outcome?,
        }
        refuse_unmeant(&claim, &inputs)?;
        notes.extend(warnings::about_labels(&claim, &inputs, question)?);
        notes.extend(warnings::about_hiding(&claim, &inputs));
        let hide = |input: Input| match input {
            Input::Graph(graph) => Input::Graph(claim.relabelling().apply(graph)),
            other => other,
        };
        Ok(Self { inputs: inputs.into_iter().map(hide).collect(), claim, guide, notes })
    }

    /// Proves, and has the checker confirm that.
    pub fn answer(&self, limits: &Limits, progress: &Progress) -> Result<Certificate> {
        let certificate = self.context(limits, progress).prove()?;
        check::Context::new(&certificate.claim, &self.inputs, limits)?
            .check(&certificate.evidence)?;
        Ok(certificate)
    }

    /// What may make an answer to this question another than the one that was meant.
    pub fn notes(&self, answer: &Claim) -> Vec<String> {
        [self.notes.clone(), warnings::about_answer(answer, &self.inputs)].concat()
    }

    pub fn context<'a>(&'a self, limits: &'a Limits, progress: &'a Progress) -> Context<'a> {
        let Self { claim, inputs, guide, .. } = self;
        Context { claim, inputs, guide: guide.as_ref(), limits, progress }
    }
}

/// For `lee` a witness is a subject. For `readback` it only guides the search.
pub fn is_guided_by_witness(question: &Question) -> bool {
    question.kind == Kind::Readback && question.witness.is_some()
}

/// Refuses a question whose answer, though true, would be taken to say something else.
fn refuse_unmeant(claim: &Claim, inputs: &[Input]) -> Result<()> {
    let never_accepts = |input: &Input| match input {
        Input::Graph(graph) => !graph.accepting.contains(&true),
        Input::Term(term) => matches!(term.language, Language::Hop | Language::Hopi),
        Input::Labelling(_) => false,
    };
    let is_vacuous = match claim.preorder {
        Some(preorder) => {
            preorder == Preorder::Language && inputs.first().is_some_and(never_accepts)
        }
        None => {
            claim.equivalence == Some(Equivalence::Language) && inputs.iter().all(never_accepts)
        }
    };
    if is_vacuous {
        return Err(Error::input(
            "no reachable state accepts, so a language would be empty whatever the steps are; \
             name the step that marks acceptance with --accept, or ask about `weak-trace`",
        ));
    }
    Ok(())
}
