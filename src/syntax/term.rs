//! A term's text and the language that it is written in.

use super::source::Source;
use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rx,
    Tsp,
    Pda,
    Hop,
    Hopi,
    Letrec,
    /// A modal formula.
    Mcf,
}

impl Language {
    pub const ALL: [Self; 7] =
        [Self::Rx, Self::Tsp, Self::Pda, Self::Hop, Self::Hopi, Self::Letrec, Self::Mcf];

    /// The prefix of inline text, and the extension of a file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rx => "rx",
            Self::Tsp => "tsp",
            Self::Pda => "pda",
            Self::Hop => "hop",
            Self::Hopi => "hopi",
            Self::Letrec => "letrec",
            Self::Mcf => "mcf",
        }
    }

    /// Splits `rx:a.b` into its language and its text.
    pub fn split_prefix(subject: &str) -> Option<(Self, &str)> {
        let (prefix, text) = subject.split_once(':')?;
        Some((Self::ALL.into_iter().find(|language| language.name() == prefix)?, text))
    }
}

#[derive(Clone, Debug)]
pub struct Term {
    pub language: Language,
    pub source: Source,
}

impl Term {
    /// Reads a term as it stands in a claim, behind its prefix.
    pub fn from_claim(name: &str, subject: &str) -> Result<Self> {
        let missing = || Error::input(format!("{name} does not start with a prefix such as `rx:`"));
        let (language, text) = Language::split_prefix(subject).ok_or_else(missing)?;
        Ok(Self { language, source: Source::new(name, text) })
    }
}
