//! Processes without names for their binders, and in a normal form.
//!
//! The normal form applies these laws, each of which preserves every move:
//!
//! ```text
//! `|` and `+` are associative and commutative, with unit 0
//! P | !P = !P     !P | !P = !P     !!P = !P     !0 = 0     !(P | Q) = !P | !Q
//! new x. (P | Q) = P | new x. Q  and  new x. P = P,  if x is not free in P
//! ```

use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::syntax::ids::{Id, Interner, id_type};
use crate::syntax::passivation::{Operator, Symbol};

id_type!(ProcessId);

/// The checker recurses on processes, and on rounds, only this deep. No flag raises it.
pub const MAX_DEPTH: u32 = 500;
/// The step that a process costs pays for so many free names.
const FEW_NAMES: usize = 8;

/// A name or a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Name {
    Free(Symbol),
    Trigger(u32),
    /// Stands for a bound name while its scope is open.
    Fresh(u32),
    /// Bound by the binder that has this many others between it and here.
    Bound(u32),
}

pub type Head = Operator<Name, ()>;

/// What is put for a name or a variable.
#[derive(Clone, Copy)]
pub enum Image {
    Name(Name),
    /// It must have no free `Name::Bound`, so that no binder can capture anything in it.
    Process(ProcessId),
}

struct Facts {
    /// Sorted.
    free: Vec<Name>,
    size: u64,
    depth: u32,
}

pub struct Processes {
    shapes: Interner<ProcessId, (Head, Vec<ProcessId>)>,
    facts: Vec<Facts>,
    max_size: u64,
    pub budget: Budget,
}

impl Processes {
    pub fn new(limits: &Limits) -> Self {
        let (shapes, facts) = Default::default();
        Self { shapes, facts, max_size: limits.term_size, budget: limits.step_budget() }
    }

    pub fn shape(&self, process: ProcessId) -> (Head, Vec<ProcessId>) {
        self.shapes[process].clone()
    }

    pub fn free(&self, process: ProcessId) -> &[Name] {
        &self.facts[process].free
    }

    /// Applies an operator, and keeps the normal form.
    pub fn make(&mut self, head: Head, operands: &[ProcessId]) -> Result<ProcessId> {
        let mut parts = match head {
            Head::Par | Head::Bang => self.flatten(Head::Par, operands),
            Head::Sum => self.flatten(Head::Sum, operands),
            _ => return self.intern(head, operands.to_vec()),
        };
        self.budget.spend(parts.len())?;
        if head == Head::Bang {
            for part in &mut parts {
                if self.replicated(*part).is_none() {
                    *part = self.intern(Head::Bang, vec![*part])?;
                }
            }
        }
        parts.sort_unstable();
        if head != Head::Sum {
            parts.dedup_by(|next, kept| next == kept && self.replicated(*kept).is_some());
            let copies: Vec<_> = parts.iter().filter_map(|&part| self.replicated(part)).collect();
            parts.retain(|part| !copies.contains(part));
        }
        match parts[..] {
            [] => self.intern(Head::Nil, parts),
            [only] => Ok(only),
            _ => self.intern(if head == Head::Sum { head } else { Head::Par }, parts),
        }
    }

    fn replicated(&self, process: ProcessId) -> Option<ProcessId> {
        let (head, operands) = &self.shapes[process];
        operands.first().copied().filter(|_| *head == Head::Bang)
    }

    fn flatten(&self, joint: Head, operands: &[ProcessId]) -> Vec<ProcessId> {
        let mut parts = Vec::new();
        for &operand in operands {
            match &self.shapes[operand] {
                (head, inner) if *head == joint || *head == Head::Nil => parts.extend(inner),
                _ => parts.push(operand),
            }
        }
        parts
    }

    fn intern(&mut self, head: Head, operands: Vec<ProcessId>) -> Result<ProcessId> {
        self.budget.spend(1)?;
        let shape = (head, operands);
        if let Some(known) = self.shapes.find(&shape) {
            return Ok(known);
        }
        let size = shape.1.len().saturating_sub(1).max(1) as u64;
        let mut facts = Facts { free: Vec::from_iter(head.name()), size, depth: 1 };
        for &operand in &shape.1 {
            let Facts { free, size, depth } = &self.facts[operand];
            facts.size = facts.size.saturating_add(*size);
            facts.depth = facts.depth.max(depth + 1);
            facts.free.extend(free.iter().filter_map(|&name| match (name, head.binder()) {
                (Name::Bound(index), Some(())) => index.checked_sub(1).map(Name::Bound),
                _ => Some(name),
            }));
        }
        if facts.size > self.max_size {
            return Err(too_large(self.max_size));
        }
        if facts.depth > MAX_DEPTH {
            return Err(Error::limit(format!("a process is nested more than {MAX_DEPTH} deep")));
        }
        facts.free.sort_unstable();
        facts.free.dedup();
        facts.free.shrink_to_fit();
        self.budget.spend_bytes(size_of::<Name>() * facts.free.len().saturating_sub(FEW_NAMES))?;
        self.facts.push(facts);
        Ok(self.shapes.intern(shape))
    }

    /// Replaces free names. `image` is told how many binders it is under, starting from `binders`.
    fn rewrite(
        &mut self,
        process: ProcessId,
        binders: u32,
        image: &impl Fn(Name, u32) -> Option<Image>,
    ) -> Result<ProcessId> {
        if self.free(process).iter().all(|&name| image(name, binders).is_none()) {
            return Ok(process);
        }
        let (mut head, mut operands) = self.shape(process);
        match head.name().and_then(|name| image(name, binders)) {
            Some(Image::Process(value)) => return Ok(value),
            Some(Image::Name(name)) => head = head.map(|_| name, |()| ()),
            None => {}
        }
        for operand in &mut operands {
            let binders = binders + u32::from(head.binder().is_some());
            *operand = self.rewrite(*operand, binders, image)?;
        }
        self.make(head, &operands)
    }

    pub fn replace(&mut self, process: ProcessId, old: Name, new: Image) -> Result<ProcessId> {
        self.rewrite(process, 0, &|name, _| (name == old).then_some(new))
    }

    /// Exchanges two free names, or two free variables.
    pub fn swap(&mut self, process: ProcessId, [x, y]: [Name; 2]) -> Result<ProcessId> {
        let other = |name| (name == x).then_some(y).or((name == y).then_some(x));
        self.rewrite(process, 0, &|name, _| other(name).map(Image::Name))
    }

    /// Whether such an operator occurs anywhere, messages included.
    pub fn contains(&mut self, process: ProcessId, is: impl Fn(Head) -> bool) -> Result<bool> {
        let mut todo = vec![process];
        while let Some(process) = todo.pop() {
            self.budget.spend(1)?;
            let (head, operands) = &self.shapes[process];
            if is(*head) {
                return Ok(true);
            }
            todo.extend(operands);
        }
        Ok(false)
    }

    /// The body of a binder, with `name` for what it binds.
    pub fn open(&mut self, body: ProcessId, name: Name) -> Result<ProcessId> {
        let image = Image::Name(name);
        self.rewrite(body, 0, &|found, binders| (found == Name::Bound(binders)).then_some(image))
    }

    /// The converse of `open`.
    pub fn close(&mut self, process: ProcessId, name: Name) -> Result<ProcessId> {
        let bound = |binders| Image::Name(Name::Bound(binders));
        self.rewrite(process, 0, &|found, binders| (found == name).then(|| bound(binders)))
    }

    /// `new name. process`, round just the components that use the name.
    pub fn restrict(&mut self, name: Name, process: ProcessId) -> Result<ProcessId> {
        let (inside, mut outside): (Vec<_>, Vec<_>) = (self.flatten(Head::Par, &[process]))
            .into_iter()
            .partition(|&part| self.free(part).contains(&name));
        if !inside.is_empty() {
            let scope = self.make(Head::Par, &inside)?;
            let body = self.close(scope, name)?;
            outside.push(self.make(Head::New(()), &[body])?);
        }
        self.make(Head::Par, &outside)
    }

    /// Renames the names of triggers. `new` must be injective on them.
    pub fn renumber(&mut self, process: ProcessId, new: impl Fn(u32) -> u32) -> Result<ProcessId> {
        self.rewrite(process, 0, &|name, _| match name {
            Name::Trigger(old) if new(old) != old => Some(Image::Name(Name::Trigger(new(old)))),
            _ => None,
        })
    }

    /// `m.n.0`, on the trigger names `first` and `first + 1`.
    pub fn trigger(&mut self, first: u32) -> Result<ProcessId> {
        let nil = self.make(Head::Nil, &[])?;
        let second = self.make(Head::Prefix(Name::Trigger(first + 1)), &[nil])?;
        self.make(Head::Prefix(Name::Trigger(first)), &[second])
    }

    /// A pair as the game knows it: unordered, and with its trigger names counted from 0. Both
    /// sides are renamed by one injection.
    pub fn position(&mut self, [left, right]: [ProcessId; 2]) -> Result<[ProcessId; 2]> {
        self.budget.spend(1)?;
        let number = |name: &Name| if let Name::Trigger(n) = *name { Some(n) } else { None };
        let mut used: Vec<u32> =
            self.free(left).iter().chain(self.free(right)).filter_map(number).collect();
        used.sort_unstable();
        used.dedup();
        let rank = |old| ProcessId::new(used.partition_point(|&other| other < old)).0;
        let (left, right) = (self.renumber(left, rank)?, self.renumber(right, rank)?);
        Ok([left.min(right), left.max(right)])
    }
}

pub fn too_large(limit: u64) -> Error {
    Error::limit(format!("a process has more than {limit} nodes; raise --max-term-size to go on"))
}
