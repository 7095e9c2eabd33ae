//! The provers against the definitions, on random terms.

use bisimcert::Kind;
use fastrand::Rng;

use crate::common::forgery::forge;
use crate::common::{ask, for_seeds, stored};
use crate::naive::{self, Term};
use crate::{share, unfold_alike};

/// Few, so that they shadow each other; and those that `share` gives, so that a free one tempts it
/// to capture.
const WORDS: [&str; 4] = ["x", "y", "F", "G"];

pub fn random(rng: &mut Rng, size: usize) -> Term {
    let word = |rng: &mut Rng| rng.choice(WORDS).unwrap().to_owned();
    if size <= 1 {
        return Term::Word(word(rng));
    }
    let left = rng.usize(1..size);
    match rng.u8(..10) {
        0..=2 => Term::Abstraction(word(rng), random(rng, size - 1).into()),
        3..=6 => Term::Application(random(rng, left).into(), random(rng, size - left).into()),
        _ => {
            let mut names = WORDS;
            rng.shuffle(&mut names);
            let count = rng.usize(1..=2);
            let bindings =
                names[..count].iter().map(|name| (name.to_string(), random(rng, left / count)));
            Term::Let(bindings.collect(), random(rng, size - left).into())
        }
    }
}

/// What a word stands for while a term is rewritten: its new name, and perhaps its definition.
#[derive(Clone)]
struct Binder<'a> {
    word: &'a str,
    renamed: String,
    /// With the number of binders that it can see.
    definition: Option<(&'a Term, usize)>,
}

/// Renames every binder apart, and at random unrolls names and names subterms.
fn vary<'a>(rng: &mut Rng, term: &'a Term, binders: &[Binder<'a>], unrollings: &mut usize) -> Term {
    let fresh = |rng: &mut Rng| format!("v{}", rng.u32(..));
    let varied = match term {
        Term::Word(word) => match binders.iter().rfind(|binder| binder.word == word) {
            Some(Binder { definition: Some((definition, visible)), .. })
                if *unrollings > 0 && rng.bool() =>
            {
                *unrollings -= 1;
                vary(rng, definition, &binders[..*visible], unrollings)
            }
            binder => Term::Word(binder.map_or(word, |binder| &binder.renamed).clone()),
        },
        Term::Application(function, argument) => {
            let [function, argument] =
                [function, argument].map(|part| vary(rng, part, binders, unrollings).into());
            Term::Application(function, argument)
        }
        Term::Abstraction(word, body) => {
            let renamed = fresh(rng);
            let binder = Binder { word, renamed: renamed.clone(), definition: None };
            Term::Abstraction(
                renamed,
                vary(rng, body, &[binders, &[binder]].concat(), unrollings).into(),
            )
        }
        Term::Let(bindings, body) => {
            let (visible, mut inner) = (binders.len() + bindings.len(), binders.to_vec());
            for (word, definition) in bindings {
                inner.push(Binder {
                    word,
                    renamed: fresh(rng),
                    definition: Some((definition, visible)),
                });
            }
            let names = inner[binders.len()..].iter().map(|binder| binder.renamed.clone());
            let mut varied: Vec<(String, Term)> = names
                .zip(bindings)
                .map(|(name, (_, term))| (name, vary(rng, term, &inner, unrollings)))
                .collect();
            rng.shuffle(&mut varied);
            Term::Let(varied, vary(rng, body, &inner, unrollings).into())
        }
    };
    let name = fresh(rng);
    match rng.u8(..10) {
        0 => Term::Let(vec![(name.clone(), varied)], Term::Word(name).into()),
        _ => varied,
    }
}

/// The same with one word changed, which may or may not matter.
fn relative(rng: &mut Rng, term: &Term) -> Term {
    let mut changed = term.clone();
    let mut place = &mut changed;
    loop {
        place = match place {
            Term::Word(word) => break *word = rng.choice(WORDS).unwrap().to_owned(),
            Term::Abstraction(_, body) => body,
            Term::Application(left, right) => {
                if rng.bool() {
                    left
                } else {
                    right
                }
            }
            Term::Let(bindings, body) => {
                if rng.bool() {
                    &mut bindings[0].1
                } else {
                    body
                }
            }
        };
    }
    changed
}

#[test]
fn equiv_agrees_with_the_definition() {
    for_seeds(1500, |rng| {
        let size = rng.usize(1..20);
        let left = random(rng, size);
        let changed = relative(rng, &left);
        let right = vary(rng, &changed, &[], &mut 4);
        let found = unfold_alike(&left.subject(), &right.subject());
        assert_eq!(found, naive::unfold_alike(&left, &right), "{left} and {right}");
    });
}

#[test]
fn sharing_keeps_the_unfolding_captures_nothing_and_is_maximal() {
    for_seeds(800, |rng| {
        let size = rng.usize(1..30);
        let term = random(rng, size);
        let shared = Term::parse(&share(&term.subject()));
        assert!(naive::unfold_alike(&term, &shared), "{term} became {shared}");
        assert!(naive::is_maximally_shared(&shared), "{term} became {shared}");
    });
}

#[test]
fn sharing_is_idempotent_and_undoes_unrolling_and_duplication() {
    for_seeds(500, |rng| {
        let size = rng.usize(1..30);
        let term = random(rng, size);
        let shared = share(&term.subject());
        assert_eq!(share(&shared), shared);
        for original in [term, Term::parse(&shared)] {
            let varied = vary(rng, &original, &[], &mut 12);
            assert_eq!(share(&varied.subject()), shared, "{varied}");
        }
    });
}

#[test]
fn forgeries_that_pass_are_true() {
    let family = |rng: &mut Rng| {
        let size = rng.usize(3..12);
        let term = random(rng, size);
        let terms = [vary(rng, &term, &[], &mut 3), relative(rng, &term), relative(rng, &term)];
        let mut family = Vec::new();
        for other in terms.map(|other| other.subject()) {
            let equiv = stored(&ask(Kind::Equiv, &[term.subject(), other.clone()], |_| {}));
            family.extend([equiv, stored(&ask(Kind::Share, &[other], |_| {}))]);
        }
        family
    };
    forge(3000, family, naive::is_true);
}
