//! Metamath proofs as a table in which equal subproofs are one row, and their compressed form.

use crate::error::Result;
use crate::limits::Budget;
use crate::syntax::ids::{HashMap, Id, Interner, id_type};

id_type! {
    /// A proof, of a formula's syntax or of its truth.
    ProofId
}
id_type!(LabelId);

/// Each row applies a statement to proofs of its hypotheses, in their order in the database.
#[derive(Default)]
pub struct Proofs {
    labels: Interner<LabelId, String>,
    rows: Interner<ProofId, (LabelId, Vec<ProofId>)>,
}

impl Proofs {
    pub fn apply(&mut self, label: &str, hypotheses: &[ProofId]) -> ProofId {
        let label = self.labels.find(label).unwrap_or_else(|| self.labels.intern(label.to_owned()));
        self.rows.intern((label, hypotheses.to_vec()))
    }

    /// The labels that a proof uses, and its steps as letters. What it needs twice, it saves.
    pub fn compress(&self, root: ProofId, budget: &mut Budget) -> Result<(Vec<&str>, String)> {
        let (mut uses, mut todo) = (HashMap::<ProofId, u32>::default(), vec![root]);
        let mut labels: Interner<LabelId, LabelId> = Interner::default();
        while let Some(proof) = todo.pop() {
            budget.spend(1)?;
            let count = uses.entry(proof).or_default();
            *count += 1;
            if *count == 1 {
                labels.intern(self.rows[proof].0);
                todo.extend(&self.rows[proof].1);
            }
        }
        let (mut letters, mut saved) = (String::new(), HashMap::<ProofId, usize>::default());
        let mut todo = vec![(root, false)];
        while let Some((proof, is_ready)) = todo.pop() {
            let (label, hypotheses) = &self.rows[proof];
            if let Some(&number) = saved.get(&proof) {
                encode(number, &mut letters);
            } else if is_ready {
                encode(labels.intern(*label).index(), &mut letters);
                if uses[&proof] > 1 && !hypotheses.is_empty() {
                    letters.push('Z');
                    saved.insert(proof, labels.len() + saved.len());
                }
            } else {
                todo.push((proof, true));
                todo.extend(hypotheses.iter().rev().map(|&hypothesis| (hypothesis, false)));
            }
        }
        Ok((labels.iter().map(|&label| self.labels[label].as_str()).collect(), letters))
    }
}

/// A number from 0: its last digit is one of `A` to `T`, and the others are `U` to `Y`.
fn encode(number: usize, letters: &mut String) {
    let (mut digits, mut rest) = (vec![b'A' + (number % 20) as u8], number / 20);
    while rest > 0 {
        digits.push(b'U' + ((rest - 1) % 5) as u8);
        rest = (rest - 1) / 5;
    }
    letters.extend(digits.into_iter().rev().map(char::from));
}
