//! Circular doubly linked lists of ids. An id is in at most one list, whose owner keeps the head.

use crate::syntax::ids::Id;

const PREVIOUS: usize = 0;
const NEXT: usize = 1;

pub struct Lists<I>(Vec<[I; 2]>);

impl<I: Id + PartialEq> Lists<I> {
    /// Has room for the ids below `count`.
    pub fn new(count: usize) -> Self {
        Self(vec![[I::new(0); 2]; count])
    }

    /// Makes room for one more id.
    pub fn grow(&mut self) {
        self.0.push([I::new(0); 2]);
    }

    pub fn push_back(&mut self, head: &mut Option<I>, id: I) {
        let first = *head.get_or_insert(id);
        let last = if first == id { id } else { self.0[first.index()][PREVIOUS] };
        self.0[id.index()] = [last, first];
        self.0[last.index()][NEXT] = id;
        self.0[first.index()][PREVIOUS] = id;
    }

    pub fn push_front(&mut self, head: &mut Option<I>, id: I) {
        self.push_back(head, id);
        *head = Some(id);
    }

    pub fn remove(&mut self, head: &mut Option<I>, id: I) {
        let [previous, next] = self.0[id.index()];
        self.0[previous.index()][NEXT] = next;
        self.0[next.index()][PREVIOUS] = previous;
        if *head == Some(id) {
            *head = (next != id).then_some(next);
        }
    }

    /// From the last to the first.
    pub fn backwards(&self, head: Option<I>) -> impl Iterator<Item = I> {
        let previous = |id: I| self.0[id.index()][PREVIOUS];
        std::iter::successors(head.map(previous), move |&id| {
            (Some(id) != head).then(|| previous(id))
        })
    }
}
