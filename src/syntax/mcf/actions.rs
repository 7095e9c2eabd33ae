//! What an action formula stands for: finitely many labels, or all but finitely many.

use crate::syntax::ids::{HashSet, id_type};
use crate::syntax::label::{multi_action, normalise};
use crate::syntax::scanner::is_word_character;

id_type!(ActionId);

/// What a formula and a graph compare of a label. In arguments, blanks count only between two words.
pub fn key(label: &str) -> String {
    if multi_action(label).is_none() {
        return label.to_owned();
    }
    let mut key = String::new();
    for piece in label.split_whitespace() {
        let is_between_words =
            key.ends_with(is_word_character) && piece.starts_with(is_word_character);
        key.extend(is_between_words.then_some(' '));
        key += piece;
    }
    normalise(&key)
}

pub struct Actions {
    /// Whether it has just those that are not listed.
    is_complement: bool,
    listed: HashSet<ActionId>,
}

impl Actions {
    pub fn only(action: Option<ActionId>) -> Self {
        Self { is_complement: false, listed: action.into_iter().collect() }
    }

    /// `None` is a label that the formula does not mention.
    #[inline]
    pub fn contains(&self, action: Option<ActionId>) -> bool {
        action.is_some_and(|action| self.listed.contains(&action)) != self.is_complement
    }

    pub fn not(self) -> Self {
        Self { is_complement: !self.is_complement, ..self }
    }

    /// Takes time in proportion to the shorter list.
    pub fn and(self, other: Self) -> Self {
        let is_shorter = self.listed.len() < other.listed.len();
        let (mut short, mut long) = if is_shorter { (self, other) } else { (other, self) };
        match (short.is_complement, long.is_complement) {
            (true, true) => long.listed.extend(short.listed),
            (true, false) => short.listed.iter().for_each(|action| _ = long.listed.remove(action)),
            (false, _) => {
                short.listed.retain(|&action| long.contains(Some(action)));
                return short;
            }
        }
        long
    }

    pub fn or(self, other: Self) -> Self {
        self.not().and(other.not()).not()
    }
}
