//! The parsers and provers never panic, and the checker never refuses what the prover made.
//!
//! The first byte chooses the question. The rest is one subject, or two with a NUL between them.
#![no_main]

mod common;

use bisimcert::{Equivalence, ErrorKind, Kind, Question, ReadAs, System, prove};

const PREFIXES: [&str; 10] =
    ["rx:", "tsp:", "pda:", "hop:", "hopi:", "letrec:", "aut:", "fsm:", "dot:", "mcf:"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let Ok(text) = str::from_utf8(rest) else { return };
    // Anything else could be the name of a file.
    let is_inline = |subject: &&str| PREFIXES.iter().any(|prefix| subject.starts_with(prefix));
    let subjects: Vec<&str> = text.split('\0').filter(is_inline).collect();
    let (kinds, choice) = match subjects.len() {
        1 => (
            &[
                Kind::Reduce,
                Kind::Lee,
                Kind::Readback,
                Kind::Compact,
                Kind::Derive,
                Kind::Kleene,
                Kind::Pushdown,
                Kind::Share,
            ][..],
            usize::from(choice),
        ),
        2 if subjects[1].starts_with("mcf:") => (&[Kind::Satisfies][..], 0),
        2 => (&[Kind::Equiv, Kind::Equiv, Kind::Derive, Kind::Lee][..], usize::from(choice)),
        _ => return,
    };
    let (mut question, option) =
        (Question::new(kinds[choice % kinds.len()], subjects), choice / 8 % 4);
    match question.kind {
        Kind::Equiv => {
            question.equivalence = [
                None,
                Some(Equivalence::Weak),
                Some(Equivalence::All),
                Some(Equivalence::Branching),
            ][option]
        }
        Kind::Reduce => {
            question.equivalence = [
                None,
                Some(Equivalence::Weak),
                Some(Equivalence::DpBranching),
                Some(Equivalence::Branching),
            ][option]
        }
        Kind::Derive => {
            question.system =
                [None, Some(System::Mil), Some(System::MilUsp), Some(System::Salomaa)][option]
        }
        Kind::Readback => (question.exact, question.derive) = (option == 1, option == 2),
        Kind::Kleene => question.sequencing = option > 1,
        Kind::Lee if question.subjects.len() == 2 => question.witness = question.subjects.pop(),
        _ => {}
    }
    // The high bits choose how files are read.
    match choice / 32 {
        1 => question.plain = true,
        2 => question.read_as = vec![ReadAs::Lists, ReadAs::Outputs, ReadAs::Sum],
        3 => question.read_as = vec![ReadAs::Mealy, ReadAs::Names, ReadAs::Decoration],
        4 => question.tau = vec!["a".to_owned()],
        5 => question.accept = Some("a".to_owned()),
        6 => question.letters = true,
        _ => {}
    }
    question.limits = common::limits();
    if let Err(error) = prove(&question) {
        assert_ne!(error.kind(), ErrorKind::Rejected, "{error}");
    }
});
