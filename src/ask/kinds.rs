//! One row for each kind of claim: its subjects, its flags, and the fields that are its answer.

use std::ops::RangeInclusive;

use super::question::ReadAs::{Actions, Lists, Names, Outputs, RingAccepts, RingStart};
use super::question::{FragmentOptions, Question, TestOptions};
use crate::cert::claim::{Claim, Kind};
use crate::error::{Error, Result};

/// An option of a question that only some kinds have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    Equivalence,
    Preorder,
    Claimed,
    /// Those that say how a subject becomes a graph.
    Reading,
    Witness,
    Exact,
    Any,
    Derive,
    System,
    Proof,
    Sequencing,
    Tests,
    Fragment,
}

/// A field of a claim that the prover fills in.
#[derive(Clone, Copy)]
pub enum Answer {
    Result,
    Size,
    Finest,
    Layered,
    Depth,
    Lemmas,
    Placement,
    Flaw,
    Classes,
}

pub struct Signature {
    subjects: RangeInclusive<usize>,
    pub flags: &'static [Flag],
    answers: &'static [Answer],
}

pub fn signature(kind: Kind) -> Signature {
    use Answer::{Classes, Depth, Finest, Flaw, Layered, Lemmas, Placement, Result, Size};
    use Flag::*;
    let (subjects, flags, answers): (_, &[Flag], &[Answer]) = match kind {
        Kind::Equiv => (2..=2, &[Equivalence, Reading, Tests], &[Finest, Placement, Depth]),
        Kind::Reduce => (1..=1, &[Equivalence, Reading, Claimed], &[Size, Flaw]),
        Kind::Refines => (2..=2, &[Preorder, Reading], &[Placement]),
        Kind::Satisfies => (2..=2, &[Reading], &[]),
        Kind::Maps => (2..=2, &[Reading], &[]),
        Kind::Classify => (1..=1, &[], &[Classes]),
        Kind::Lee => (1..=1, &[Reading, Witness], &[Layered]),
        Kind::Readback => (1..=1, &[Reading, Witness, Exact, Any, Derive], &[Result]),
        Kind::Compact => (1..=1, &[], &[]),
        Kind::Derive => (1..=2, &[System, Proof], &[Result]),
        Kind::Kleene => (1..=1, &[Reading, Sequencing], &[Result]),
        Kind::Pushdown | Kind::Share => (1..=1, &[], &[Result]),
        Kind::Howe => (0..=0, &[Equivalence, Tests, Fragment], &[Lemmas]),
    };
    Signature { subjects, flags, answers }
}

impl Signature {
    /// Refuses a question with other subjects or flags than its kind has.
    pub fn admit(&self, question: &Question) -> Result<()> {
        let Question {
            kind,
            subjects,
            equivalence,
            tau,
            keep,
            rename,
            preorder,
            claimed,
            accept,
            compact,
            witness,
            exact,
            any,
            derive,
            system,
            proof,
            sequencing,
            tests,
            fragment,
            // These say where and how text is found, for whichever subjects there are.
            directory: _,
            certificate_directory: _,
            start: _,
            letters: _,
            embed: _,
            plain,
            read_as,
            limits: _,
            as_mcrl2: _,
        } = question;
        // The last line of a proof can stand for both sides.
        if !self.subjects.contains(&subjects.len()) && (proof.is_none() || !subjects.is_empty()) {
            return Err(Error::input(format!("`{kind}` takes no {} subjects", subjects.len())));
        }
        let given = [
            (Flag::Equivalence, "--equivalence", equivalence.is_some()),
            (Flag::Reading, "--tau", !tau.is_empty()),
            (Flag::Preorder, "--preorder", preorder.is_some()),
            (Flag::Claimed, "--claimed", claimed.is_some()),
            (Flag::Reading, "--keep", !keep.is_empty()),
            (Flag::Reading, "--rename", !rename.is_empty()),
            (Flag::Reading, "--accept", accept.is_some()),
            (Flag::Reading, "--compact", *compact),
            (Flag::Witness, "--witness", witness.is_some()),
            (Flag::Exact, "--exact", *exact),
            (Flag::Any, "--any", *any),
            (Flag::Derive, "--derive", *derive),
            (Flag::System, "--system", system.is_some()),
            (Flag::Proof, "--proof", proof.is_some()),
            (Flag::Sequencing, "--sequencing", *sequencing),
            (Flag::Tests, "a test", *tests != TestOptions::default()),
            (Flag::Fragment, "a fragment", *fragment != FragmentOptions::default()),
        ];
        let opposites = [[Names, Outputs], [Actions, Lists], [RingStart, RingAccepts]];
        if *plain && !read_as.is_empty() {
            return Err(Error::input("--plain leaves no doubt for --read-as to settle"));
        } else if opposites.iter().any(|pair| pair.iter().all(|hint| read_as.contains(hint))) {
            return Err(Error::input("two values of --read-as contradict each other"));
        }
        if *derive && (*exact || witness.is_some()) {
            return Err(Error::input("--derive goes with neither --exact nor --witness"));
        } else if *any && (*exact || witness.is_some()) {
            return Err(Error::input("--any goes with neither --exact nor --witness"));
        }
        match given.iter().find(|(flag, _, is_given)| *is_given && !self.flags.contains(flag)) {
            Some((_, name, _)) => Err(Error::input(format!("{name} does not apply to `{kind}`"))),
            None => Ok(()),
        }
    }

    /// The asked claim, with the answer of another. If they then differ, they do in the question.
    pub fn answered(&self, mut asked: Claim, other: &Claim) -> Claim {
        asked.verdict = other.verdict;
        for answer in self.answers {
            match answer {
                Answer::Result => asked.result.clone_from(&other.result),
                Answer::Size => asked.size = other.size,
                Answer::Finest => asked.finest = other.finest,
                Answer::Layered => asked.layered = other.layered,
                Answer::Depth => asked.depth = other.depth,
                Answer::Placement => {
                    (asked.holding, asked.failing) = (other.holding.clone(), other.failing.clone())
                }
                Answer::Flaw => asked.flaw = other.flaw,
                Answer::Classes => asked.classes = other.classes,
                Answer::Lemmas => asked.lemmas.clone_from(&other.lemmas),
            }
        }
        asked
    }
}
