//! Typed 32-bit ids, and tables that hand them out.

use std::hash::Hash;
use std::marker::PhantomData;

use foldhash::fast::RandomState;
use indexmap::{Equivalent, IndexSet};

// Randomly seeded: never let the order of their iteration reach a certificate.
pub use foldhash::{HashMap, HashSet};

pub trait Id: Copy {
    /// Callers keep their tables below `MAX_IDS` rows.
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares an id type. It indexes any slice or vector, and is a number in certificates.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "prover", derive(schemars::JsonSchema))]
        #[serde(transparent)]
        pub struct $name(pub u32);

        impl $crate::syntax::ids::Id for $name {
            fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("the limits keep every table below 2^32 rows"))
            }
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }

        $crate::syntax::ids::id_type!(@index $name, [T]);
        $crate::syntax::ids::id_type!(@index $name, Vec<T>);
    };
    (@index $name:ident, $table:ty) => {
        impl<T> std::ops::Index<$name> for $table {
            type Output = T;
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $table {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    };
}

pub(crate) use id_type;

/// The ids `0..count`.
pub fn ids<I: Id>(count: usize) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
    (0..count).map(I::new)
}

/// Gives equal values equal ids, counting from 0 in the order of first sight.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    values: IndexSet<T, RandomState>,
    id: PhantomData<I>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IndexSet::default(), id: PhantomData }
    }
}

impl<I: Id, T: Hash + Eq> Interner<I, T> {
    pub fn intern(&mut self, value: T) -> I {
        I::new(self.values.insert_full(value).0)
    }

    pub fn find<Q: Hash + Equivalent<T> + ?Sized>(&self, value: &Q) -> Option<I> {
        self.values.get_index_of(value).map(I::new)
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.values.get_index(id.index())
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn iter(&self) -> indexmap::set::Iter<'_, T> {
        self.values.iter()
    }
}

impl<I: Id, T> std::ops::Index<I> for Interner<I, T> {
    type Output = T;
    fn index(&self, id: I) -> &T {
        &self.values[id.index()]
    }
}
