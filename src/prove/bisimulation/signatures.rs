//! Signatures: what a state can do, up to the blocks so far. A signature is a list of numbers with
//! the largest first, and signatures are compared lexicographically.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use rayon::prelude::*;

use super::partition::{BlockId, OrderedPartition};
use super::subject::Subject;
use crate::syntax::graph::{StateId, Step};
use crate::syntax::ids::{Id, id_type, ids};
use crate::syntax::label::LabelId;

id_type!(SignatureId);

pub const ACCEPTS: u64 = 1;
pub const DIVERGES: u64 = 2;
/// Above every move, and so marks a silent one into a part of the same block.
pub const INSIDE: u64 = 1 << 62;

/// A move, as an entry of a signature.
pub fn entry(label: LabelId, block: BlockId) -> u64 {
    (u64::from(label.0) << 31 | u64::from(block.0)) + DIVERGES + 1
}

/// Writes a state's signature to `row`. `inside` gives the part of a state of its block.
#[inline]
pub fn signature(
    subject: &Subject,
    partition: &OrderedPartition,
    state: StateId,
    row: &mut Vec<u64>,
    inside: impl Fn(StateId) -> u32,
) {
    row.clear();
    row.extend(subject.steps(state).iter().rev().map(|&Step { label, target }| {
        let block = partition.ids[target];
        if Some(label) == subject.silent && block == partition.ids[state] {
            INSIDE + u64::from(inside(target))
        } else {
            entry(label, block)
        }
    }));
    if !row.is_sorted_by(|a, b| a > b) {
        row.dedup();
        row.sort_unstable_by(|a, b| b.cmp(a));
        row.dedup();
    }
    if subject.diverges(state) {
        row.push(DIVERGES);
    }
    if subject.accepts(state) {
        row.push(ACCEPTS);
    }
}

/// Most blocks have so few signatures that a search beats hashing.
const SEARCHED: usize = 4;

/// A table of distinct signatures.
#[derive(Default)]
pub struct Signatures {
    entries: Vec<u64>,
    ends: Vec<usize>,
    /// With a part of each hash, so that growing the table reads no signature.
    table: HashTable<(u32, SignatureId)>,
    hasher: RandomState,
}

impl Signatures {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn clear(&mut self) {
        // Clearing costs as much as the table was ever large.
        if self.table.capacity() > 8 * self.table.len().max(16) {
            self.table = HashTable::new();
        }
        self.table.clear();
        self.entries.clear();
        self.ends.clear();
    }

    pub fn get(&self, id: SignatureId) -> &[u64] {
        let start = id.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.entries[start..self.ends[id]]
    }

    pub fn intern(&mut self, signature: &[u64]) -> SignatureId {
        let (mut searched, new) = (ids(self.len().min(SEARCHED)), SignatureId::new(self.len()));
        if let Some(id) = searched.find(|&id| self.is(id, signature)) {
            return id;
        }
        if self.len() >= SEARCHED {
            let short = self.hasher.hash_one(signature) as u32;
            let spread = |short: u32| u64::from(short) << 32 | u64::from(short);
            let is_same =
                |&(hash, id): &(u32, SignatureId)| hash == short && self.is(id, signature);
            if let Some(&(_, id)) = self.table.find(spread(short), is_same) {
                return id;
            }
            self.table.insert_unique(spread(short), (short, new), |&(hash, _)| spread(hash));
        }
        self.push(signature);
        new
    }

    /// Adds a signature that is known to be new, and that `intern` need never find.
    pub fn push(&mut self, signature: &[u64]) {
        self.entries.extend_from_slice(signature);
        self.ends.push(self.entries.len());
    }

    fn is(&self, id: SignatureId, signature: &[u64]) -> bool {
        let known = self.get(id);
        known.len() == signature.len() && known.iter().zip(signature).all(|(a, b)| a == b)
    }

    /// Lists the signatures in ascending order, each with its first entry.
    pub fn sort(&self, sorted: &mut Vec<(u64, SignatureId)>) {
        sorted.clear();
        sorted.extend(ids(self.len()).map(|id| (self.get(id).first().copied().unwrap_or(0), id)));
        let compare = |a: &(u64, SignatureId), b: &(u64, SignatureId)| {
            a.0.cmp(&b.0).then_with(|| self.get(a.1).cmp(self.get(b.1)))
        };
        if sorted.len() > 1 << 12 {
            sorted.par_sort_unstable_by(compare);
        } else {
            sorted.sort_unstable_by(compare);
        }
    }
}

/// Space for ordering the parts of a block whose signatures name other parts.
#[derive(Default)]
pub struct Ranker {
    layers: Vec<(u32, SignatureId)>,
    row: Vec<u64>,
    layer: Signatures,
    sorted: Vec<(u64, SignatureId)>,
}

impl Ranker {
    /// Adds to `ranks`, the places of the parts so far, those of the parts with these signatures.
    /// Each names only earlier parts. It is compared by their ranks, so this goes layer by layer.
    pub fn rank(&mut self, signatures: &Signatures, ranks: &mut Vec<u32>) {
        let Self { layers, row, layer, sorted } = self;
        let first = ranks.len();
        let inside = |entry: &u64| entry.checked_sub(INSIDE).map(|part| part as usize);
        layers.clear();
        for id in ids::<SignatureId>(signatures.len()) {
            let named = signatures.get(id).iter().map_while(inside);
            let below = named.filter_map(|part| part.checked_sub(first));
            layers.push((below.map(|part| layers[part].0 + 1).max().unwrap_or(0), id));
        }
        layers.sort_unstable();
        ranks.resize(first + layers.len(), 0);
        let mut rank = first as u32;
        for members in layers.chunk_by(|a, b| a.0 == b.0) {
            layer.clear();
            for &(_, id) in members {
                let ranked = |entry: &u64| {
                    inside(entry).map_or(*entry, |part| INSIDE + u64::from(ranks[part]))
                };
                row.clear();
                row.extend(signatures.get(id).iter().map(ranked));
                row.sort_unstable_by(|a, b| b.cmp(a));
                layer.push(row);
            }
            layer.sort(sorted);
            for &(_, index) in sorted.iter() {
                ranks[first + members[index].1.index()] = rank;
                rank += 1;
            }
        }
    }
}
