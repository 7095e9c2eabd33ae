//! Bounds on input and work, so that hostile input gets a quick refusal.

use crate::error::{Error, Result};

/// Declares each limit once, for the library and for both command lines.
macro_rules! limits {
    ($(#[doc = $help:literal] $field:ident $flag:literal = $default:expr;)+) => {
        /// Bounds on input and work. Passing one is an error that names its flag.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Limits {
            $(#[doc = $help] pub $field: u64,)+
        }

        impl Default for Limits {
            fn default() -> Self {
                Self { $($field: $default,)+ }
            }
        }

        impl Limits {
            /// Each limit's flag, help and default.
            pub(crate) const FLAGS: &[(&str, &str, u64)] = &[$(($flag, $help, $default),)+];

            pub(crate) fn by_flag(&mut self, flag: &str) -> Option<&mut u64> {
                match flag {
                    $($flag => Some(&mut self.$field),)+
                    _ => None,
                }
            }
        }
    };
}

limits! {
    /// Bytes of an .aut or .lts file, once decompressed
    aut_bytes "max-aut-bytes" = 16 << 30;
    /// Bytes of any other input, and of one line of an .aut file
    text_bytes "max-text-bytes" = 256 << 20;
    /// Bytes of a certificate, as it is stored and in memory
    cert_bytes "max-cert-bytes" = 1 << 30;
    /// Nesting of brackets and binders in a term
    nesting "max-nesting" = 1_000_000;
    /// States explored from a term, or sets of states in a subset automaton
    states "max-states" = 2_000_000;
    /// Steps derived in one construction: transitions, proof steps or formula values
    steps "max-steps" = 50_000_000;
    /// Rounds of a game, or depth of a comparison, between infinite-state processes
    depth "max-depth" = 24;
    /// Syntax nodes of one higher-order process
    term_size "max-term-size" = 400;
    /// Positions of one game between higher-order processes
    positions "max-positions" = 50_000;
}

/// Ids have 32 bits, and two graphs may be joined, so no flag raises a count past this.
pub(crate) const MAX_IDS: usize = (1 << 31) - 8;

/// What a token of a term takes, once it is parsed.
const TOKEN_BYTES: usize = 40;

impl Limits {
    #[inline]
    pub(crate) fn allow_states(&self, count: usize) -> Result<()> {
        Budget::new(self.states, "states", "max-states").spend(count)
    }

    /// On refusal gives the cause, for the parser to place.
    pub(crate) fn allow_nesting(&self, depth: usize) -> Result<(), String> {
        if depth as u64 > self.nesting {
            return Err(format!("nested more than {} deep; raise --max-nesting", self.nesting));
        }
        Ok(())
    }

    /// Refuses, before it is parsed, a term with more tokens than can be worked through.
    pub(crate) fn allow_term(&self, text: &str) -> Result<()> {
        let (mut tokens, mut is_in_word) = (0, false);
        for byte in text.bytes() {
            let was_in_word =
                std::mem::replace(&mut is_in_word, byte.is_ascii_alphanumeric() || byte > 0x7f);
            // A star is an operator and its operand at once, and it doubles the moves.
            tokens += if byte == b'*' {
                4
            } else {
                usize::from(byte > b' ' && !(was_in_word && is_in_word))
            };
        }
        self.allow_bytes(tokens.saturating_mul(TOKEN_BYTES))
            .map_err(|error| error.within("the term is too long"))
    }

    /// Refuses labels that, spelt out for each of their uses, would be too long to tell or store.
    /// An answer holds several copies of its text.
    #[cfg(feature = "prover")]
    pub(crate) fn allow_text(&self, lengths: impl Iterator<Item = usize>) -> Result<()> {
        let bytes = lengths.fold(0, usize::saturating_add).saturating_mul(8);
        self.allow_bytes(bytes)
            .map_err(|error| error.within("the labels are too long for so many uses"))
    }

    /// Memory that is taken at once. A low `--max-steps` is meant for the work, so it does not count.
    fn allow_bytes(&self, bytes: usize) -> Result<()> {
        Self { steps: self.steps.max(Self::default().steps), ..self.clone() }
            .step_budget()
            .spend_bytes(bytes)
    }

    pub(crate) fn step_budget(&self) -> Budget {
        Budget::new(self.steps, "steps", "max-steps")
    }
}

/// Counts work against a limit.
pub(crate) struct Budget {
    spent: u64,
    limit: u64,
    unit: &'static str,
    flag: &'static str,
}

impl Budget {
    /// So much memory counts as a step.
    pub const BYTES_PER_STEP: usize = 16;

    pub fn new(limit: u64, unit: &'static str, flag: &'static str) -> Self {
        Self { spent: 0, limit: limit.min(MAX_IDS as u64), unit, flag }
    }

    /// Pays for an allocation of this size.
    pub fn spend_bytes(&mut self, bytes: usize) -> Result<()> {
        self.spend(bytes / Self::BYTES_PER_STEP)
    }

    #[cfg(feature = "prover")]
    pub fn spent(&self) -> usize {
        self.spent as usize
    }

    pub fn spend(&mut self, amount: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(amount as u64);
        if self.spent > self.limit {
            let Self { limit, unit, flag, .. } = self;
            return Err(Error::limit(format!("more than {limit} {unit}; raise --{flag} to go on")));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Budget;

    // No input of a test can be this large, so it is tried from the inside.
    #[test]
    fn no_flag_lets_two_joined_graphs_outgrow_their_ids() {
        let mut budget = Budget::new(u64::MAX, "states", "max-states");
        assert!(budget.spend(2_000_000_000).is_ok());
        assert!(budget.spend((1 << 31) - 2_000_000_000).is_err());
    }
}
