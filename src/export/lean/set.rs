//! A set of states, as the number that has a bit for each.

/// It has no zero at its end, so that equal sets are equal.
#[derive(Clone, Default, PartialEq)]
pub struct Set(Vec<u64>);

impl Set {
    pub fn has(&self, state: usize) -> bool {
        self.0.get(state / 64).is_some_and(|word| word >> (state % 64) & 1 == 1)
    }

    /// Whether it was new.
    pub fn insert(&mut self, state: usize) -> bool {
        let is_new = !self.has(state);
        self.0.resize(self.0.len().max(state / 64 + 1), 0);
        self.0[state / 64] |= 1 << (state % 64);
        is_new
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.checked_sub(1)?));
            rests
                .filter(|&rest| rest != 0)
                .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }

    pub fn filter(&self, keeps: impl Fn(usize) -> bool) -> Self {
        self.iter().filter(|&state| keeps(state)).collect()
    }

    pub fn hex(&self) -> String {
        self.0.iter().rev().map(|word| format!("{word:016x}")).collect()
    }
}

impl FromIterator<usize> for Set {
    fn from_iter<I: IntoIterator<Item = usize>>(states: I) -> Self {
        let mut set = Self::default();
        for state in states {
            set.insert(state);
        }
        set
    }
}
