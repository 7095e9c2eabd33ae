//! Partition refinement in which each block is the value of a formula.
//!
//! The smallest block splits first, since Lean's time for a diamond goes by the states of its operand.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::formula::{Formulas, Row};
use super::net::SILENT;
use crate::cert::claim::Equivalence;
use crate::error::{Error, Result};

/// For each state, the row of its block, once a pair is apart, or else all states but 0 are.
pub fn separate(
    formulas: &mut Formulas,
    equivalence: Equivalence,
    pair: Option<[usize; 2]>,
) -> Result<Vec<usize>> {
    let states = formulas.back.rows.len();
    let (of, sizes) = (vec![0; states], BTreeMap::from([(0, states)]));
    let mut blocks = Blocks { formulas, equivalence, of, sizes, queue: BinaryHeap::new() };
    let mut tried = 0;
    loop {
        let Blocks { of, sizes, queue, .. } = &mut blocks;
        let is_done = match pair {
            Some([one, other]) => of[one] != of[other],
            None => sizes.len() + usize::from(sizes[&of[0]] == 2) == states,
        };
        if is_done {
            return Ok(blocks.of);
        }
        // With silent steps, the parts of a block may be unstable under an earlier splitter.
        if queue.is_empty() && std::mem::replace(&mut tried, sizes.len()) < sizes.len() {
            queue.extend(sizes.iter().map(|(&block, &size)| Reverse((size, block))));
        }
        let Some(Reverse((size, block))) = queue.pop() else {
            return Err(Error::input(
                "states that should differ are equivalent; this is a bug in bisimcert",
            ));
        };
        if sizes.contains_key(&block) {
            blocks.split_by(block, size)?;
        }
    }
}

/// A block goes by its row.
struct Blocks<'a, 'b> {
    formulas: &'a mut Formulas<'b>,
    equivalence: Equivalence,
    of: Vec<usize>,
    sizes: BTreeMap<usize, usize>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Blocks<'_, '_> {
    fn split_by(&mut self, splitter: usize, size: usize) -> Result<()> {
        let (back, value) = (self.formulas.back, self.formulas.values[splitter].clone());
        let is_weak = self.equivalence == Equivalence::Weak;
        let targets = if is_weak { back.close(value) } else { value };
        let mut sources: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for &[code, source] in targets.iter().flat_map(|target| &back.rows[target]) {
            sources.entry(code).or_default().insert(source);
        }
        if self.equivalence == Equivalence::DpBranching {
            self.split(Row::Diverges(splitter))?;
        }
        for (code, sources) in sources {
            match self.equivalence {
                Equivalence::Strong => self.split(Row::Diamond(code, splitter))?,
                Equivalence::Weak => self.split(Row::WeakDiamond(code, splitter))?,
                _ => {
                    for block in BTreeSet::from_iter(sources.iter().map(|&source| self.of[source]))
                    {
                        if self.sizes.get(&block).is_some_and(|&size| size > 1)
                            && (code, block) != (SILENT, splitter)
                        {
                            self.split(Row::JustBefore(block, code, splitter))?;
                        }
                    }
                }
            }
            // A far smaller block has come to be, and may make the other labels needless.
            if self.queue.peek().is_some_and(|Reverse((other, _))| 2 * other < size) {
                self.queue.push(Reverse((size, splitter)));
                break;
            }
        }
        Ok(())
    }

    /// Splits each block of which a formula holds for a part.
    fn split(&mut self, row: Row) -> Result<()> {
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        self.formulas
            .value(row)?
            .iter()
            .for_each(|state| *counts.entry(self.of[state]).or_default() += 1);
        counts.retain(|block, count| *count < self.sizes[block]);
        if counts.is_empty() {
            return Ok(());
        }
        let test = self.formulas.add(row)?;
        let tests = [test, self.formulas.add(Row::Not(test))?];
        for block in counts.into_keys() {
            self.sizes.remove(&block);
            for test in tests {
                let part =
                    if block == 0 { test } else { self.formulas.add(Row::And(block, test))? };
                self.formulas.values[part].iter().for_each(|state| self.of[state] = part);
                let size = self.formulas.values[part].iter().count();
                self.sizes.insert(part, size);
                self.queue.push(Reverse((size, part)));
            }
        }
        Ok(())
    }
}
