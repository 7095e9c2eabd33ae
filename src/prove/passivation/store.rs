//! The prover's processes: shared, nameless, and in the same normal form as the checker's.

use std::rc::Rc;

use indexmap::Equivalent;

use crate::cert::passivation::Bound;
use crate::check::passivation::process::MAX_DEPTH;
use crate::limits::{Limits, MAX_IDS};
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, HashSet, Interner, id_type};
use crate::syntax::passivation::{Operator, Symbol};

id_type!(Process);

/// The first process of every store.
pub const NIL: Process = Process(0);

/// The result of work that a bound may stop.
pub type Bounded<T> = Result<T, Bound>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Name {
    Free(Symbol),
    Trigger(u32),
    /// What this restriction binds, while its scope is open. No term contains its own.
    Local(Process),
    /// What the restriction at this depth of a test's context has captured.
    Captured(u32),
    /// The variable of an abstraction.
    Hole,
    /// A de Bruijn index.
    Index(u32),
}

pub type Head = Operator<Name, ()>;

#[derive(Clone, Copy, Default)]
pub struct Facts {
    pub size: u32,
    depth: u32,
    /// One more than the highest index that is free.
    loose: u32,
    /// The set of its trigger names.
    pub triggers: u128,
    /// A Bloom filter of its other free names.
    filter: u64,
    pub replicates: bool,
}

fn filter(name: Name) -> u64 {
    match name {
        Name::Free(symbol) => 1 << (symbol.0 % 32),
        Name::Local(Process(number)) | Name::Captured(number) => 1 << (32 + number % 31),
        Name::Hole => 1 << 63,
        Name::Trigger(_) | Name::Index(_) => 0,
    }
}

/// One traversal of a process.
#[derive(Clone, Copy)]
pub enum Edit {
    /// Puts a name for the outermost loose index.
    Open(Name),
    Close(Name),
    Rename(Name, Name),
    Substitute(Name, Process),
    /// Moves every trigger name up by two.
    Shift,
    /// Gives each trigger name its rank in this set.
    Compact(u128),
}

/// Most nodes are known already, so they are looked up without an allocation.
#[derive(Hash)]
struct Shape<'a>(Head, &'a [Process]);

impl Equivalent<(Head, Rc<[Process]>)> for Shape<'_> {
    fn equivalent(&self, (head, operands): &(Head, Rc<[Process]>)) -> bool {
        *self.1 == **operands && self.0 == *head
    }
}

pub struct Store {
    shapes: Interner<Process, (Head, Rc<[Process]>)>,
    facts: Vec<Facts>,
    names: HashMap<Process, Rc<[Name]>>,
    max_size: u64,
    steps_left: u64,
}

impl Store {
    pub fn new(limits: &Limits) -> Self {
        let mut shapes = Interner::default();
        shapes.intern((Head::Nil, Rc::default()));
        Self {
            shapes,
            facts: vec![Facts { size: 1, depth: 1, ..Facts::default() }],
            names: HashMap::default(),
            max_size: limits.term_size,
            steps_left: limits.steps.min(MAX_IDS as u64),
        }
    }

    pub fn spend(&mut self, amount: usize) -> Bounded<()> {
        let left = self.steps_left.checked_sub(amount as u64);
        self.steps_left = left.unwrap_or(0);
        left.map(drop).ok_or(Bound::Steps)
    }

    pub fn steps_left(&self) -> u64 {
        self.steps_left
    }

    /// The operators that occur in a process, messages included.
    pub fn heads(&self, process: Process) -> HashSet<Head> {
        let (mut heads, mut todo) = (HashSet::default(), vec![process]);
        while let Some(process) = todo.pop() {
            heads.insert(self.head(process));
            todo.extend(self.operands(process).iter());
        }
        heads
    }

    pub fn head(&self, process: Process) -> Head {
        self.shapes[process].0
    }

    pub fn operands(&self, process: Process) -> Rc<[Process]> {
        self.shapes[process].1.clone()
    }

    pub fn facts(&self, process: Process) -> &Facts {
        &self.facts[process]
    }

    /// The components of a process if `joint` is `|`, and its summands if it is `+`.
    pub fn parts<'a>(&'a self, joint: Head, process: &'a Process) -> &'a [Process] {
        match &self.shapes[*process] {
            (head, parts) if *head == joint || *head == Head::Nil => parts,
            _ => std::slice::from_ref(process),
        }
    }

    pub fn make(&mut self, head: Head, operands: &[Process]) -> Bounded<Process> {
        match head {
            Head::Par | Head::Sum => self.join(head, operands),
            Head::Bang => {
                let mut parts = self.parts(Head::Par, &operands[0]).to_vec();
                for part in &mut parts {
                    if self.head(*part) != Head::Bang {
                        *part = self.node(Head::Bang, &[*part])?;
                    }
                }
                self.join(Head::Par, &parts)
            }
            _ => self.node(head, operands),
        }
    }

    /// Applies an operator to operands in which its binder is still free.
    pub fn apply(&mut self, operator: Operator, mut operands: Vec<Process>) -> Bounded<Process> {
        match operator {
            Operator::New(x) => self.restrict(Name::Free(x), operands[0]),
            Operator::Trigger(n) => self.make(Head::Prefix(Name::Trigger(n)), &operands),
            _ => {
                if let Some(x) = operator.binder() {
                    operands[0] = self.edit(operands[0], Edit::Close(Name::Free(x)))?;
                }
                self.make(operator.map(Name::Free, drop), &operands)
            }
        }
    }

    fn join(&mut self, joint: Head, operands: &[Process]) -> Bounded<Process> {
        let mut parts: Vec<Process> =
            operands.iter().flat_map(|operand| self.parts(joint, operand)).copied().collect();
        self.spend(parts.len())?;
        parts.sort_unstable();
        if joint == Head::Par && parts.iter().any(|&part| self.facts[part].replicates) {
            let mut bangs: Vec<Process> =
                parts.extract_if(.., |part| self.head(*part) == Head::Bang).collect();
            bangs.dedup();
            parts.retain(|&part| bangs.iter().all(|&bang| self.shapes[bang].1[0] != part));
            parts.extend(bangs);
            parts.sort_unstable();
        }
        match parts[..] {
            [] => Ok(NIL),
            [only] => Ok(only),
            _ => self.node(joint, &parts),
        }
    }

    fn node(&mut self, head: Head, operands: &[Process]) -> Bounded<Process> {
        self.spend(1)?;
        if let Some(known) = self.shapes.find(&Shape(head, operands)) {
            return Ok(known);
        }
        let mut facts = Facts { size: operands.len().max(2) as u32 - 1, ..Facts::default() };
        for &operand in operands {
            let inner = &self.facts[operand];
            facts.size = facts.size.saturating_add(inner.size);
            facts.depth = facts.depth.max(inner.depth);
            facts.loose = facts.loose.max(inner.loose);
            facts.triggers |= inner.triggers;
            facts.filter |= inner.filter;
            facts.replicates |= inner.replicates;
        }
        facts.depth += 1;
        facts.replicates |= head == Head::Bang;
        facts.loose = facts.loose.saturating_sub(u32::from(head.binder().is_some()));
        match head.name() {
            Some(Name::Index(index)) => facts.loose = facts.loose.max(index + 1),
            Some(Name::Trigger(n)) => {
                facts.triggers |= 1_u128.checked_shl(n).ok_or(Bound::Shape)?
            }
            name => facts.filter |= name.map_or(0, filter),
        }
        if u64::from(facts.size) > self.max_size {
            return Err(Bound::TermSize);
        }
        if facts.depth > MAX_DEPTH {
            return Err(Bound::Shape);
        }
        self.facts.push(facts);
        Ok(self.shapes.intern((head, operands.into())))
    }

    pub fn edit(&mut self, process: Process, edit: Edit) -> Bounded<Process> {
        self.edit_under(process, edit, 0)
    }

    fn edit_under(&mut self, process: Process, edit: Edit, binders: u32) -> Bounded<Process> {
        let facts = &self.facts[process];
        let may_change = match edit {
            Edit::Open(_) => facts.loose > binders,
            Edit::Close(name) | Edit::Rename(name, _) | Edit::Substitute(name, _) => {
                facts.filter & filter(name) != 0
            }
            Edit::Shift => facts.triggers != 0,
            Edit::Compact(used) => {
                facts.triggers.checked_shr(used.trailing_ones()).unwrap_or(0) != 0
            }
        };
        if !may_change {
            return Ok(process);
        }
        let head = self.head(process);
        if let Edit::Substitute(variable, value) = edit
            && head == Head::Variable(variable)
        {
            return Ok(value);
        }
        let rename = |name| match (edit, name) {
            (Edit::Open(new), Name::Index(index)) if index == binders => new,
            (Edit::Close(old), _) if old == name => Name::Index(binders),
            (Edit::Rename(old, new), _) if old == name => new,
            (Edit::Shift, Name::Trigger(n)) => Name::Trigger(n + 2),
            (Edit::Compact(used), Name::Trigger(n)) => {
                Name::Trigger((used & ((1 << n) - 1)).count_ones())
            }
            _ => name,
        };
        let binders = binders + u32::from(head.binder().is_some());
        let mut operands = self.operands(process).to_vec();
        for operand in &mut operands {
            *operand = deeply(|| self.edit_under(*operand, edit, binders))?;
        }
        self.make(head.map(rename, drop), &operands)
    }

    /// The free names and variables, sorted. Triggers do not count.
    pub fn names(&mut self, process: Process) -> Rc<[Name]> {
        if let Some(known) = self.names.get(&process) {
            return known.clone();
        }
        let mut names = Vec::from_iter(self.head(process).name().filter(|&name| filter(name) != 0));
        for &operand in self.operands(process).iter() {
            names.extend(deeply(|| self.names(operand)).iter());
        }
        names.sort_unstable();
        names.dedup();
        self.names.entry(process).or_insert(names.into()).clone()
    }

    pub fn mentions(&mut self, process: Process, name: Name) -> bool {
        self.facts[process].filter & filter(name) != 0 && self.names(process).contains(&name)
    }

    /// `new name. process`, with the narrowest scope.
    pub fn restrict(&mut self, name: Name, process: Process) -> Bounded<Process> {
        let mut outside = self.parts(Head::Par, &process).to_vec();
        let inside: Vec<_> = outside.extract_if(.., |part| self.mentions(*part, name)).collect();
        if inside.is_empty() {
            return Ok(process);
        }
        let scope = self.join(Head::Par, &inside)?;
        let body = self.edit(scope, Edit::Close(name))?;
        outside.push(self.node(Head::New(()), &[body])?);
        self.join(Head::Par, &outside)
    }

    /// The trigger on the names `first` and `first + 1`.
    pub fn trigger(&mut self, first: u32) -> Bounded<Process> {
        let echo = self.node(Head::Prefix(Name::Trigger(first + 1)), &[NIL])?;
        self.node(Head::Prefix(Name::Trigger(first)), &[echo])
    }

    /// The trigger names of a pair, and the pair with those counted from 0.
    pub fn compact(&mut self, [left, right]: [Process; 2]) -> Bounded<(u128, [Process; 2])> {
        let used = self.facts[left].triggers | self.facts[right].triggers;
        Ok((used, [self.edit(left, Edit::Compact(used))?, self.edit(right, Edit::Compact(used))?]))
    }
}
