//! A table of distinct signatures. A signature is a list of numbers, compared lexicographically.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use rayon::prelude::*;

use crate::syntax::ids::{Id, id_type, ids};

id_type!(SignatureId);

/// Most blocks have so few signatures that a search beats hashing.
const SEARCHED: usize = 4;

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
        self.entries.extend_from_slice(signature);
        self.ends.push(self.entries.len());
        new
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
