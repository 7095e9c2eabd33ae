//! Reduces a goal of the search for a base to smaller ones.

use super::arena::Arena;
use super::base::{Entry, Goal, Search};
use super::store::{Bounded, Head, Process};
use crate::syntax::passivation::Operator;

/// At most so many components are matched with a single one.
const GROUP: usize = 4;

/// Past so many groups, only single components are tried.
const GROUPS: usize = 256;

/// The components that two terms share, and those that each has besides.
pub fn components(arena: &mut Arena, goal: Goal) -> (Vec<Process>, [Vec<Process>; 2]) {
    let [mut left, mut right] = goal.map(|term| arena.store().parts(Head::Par, &term).to_vec());
    let is_shared =
        |part: &mut Process| right.binary_search(part).map(|at| right.remove(at)).is_ok();
    let shared = left.extract_if(.., is_shared).collect();
    (shared, [left, right])
}

/// What is left of a term without these components, if it has them all.
pub fn without(arena: &mut Arena, term: Process, parts: Process) -> Bounded<Option<Process>> {
    let store = arena.store();
    let (all, wanted) = (store.parts(Head::Par, &term), store.parts(Head::Par, &parts));
    if wanted.iter().any(|part| all.binary_search(part).is_err()) {
        return Ok(None);
    }
    let (_, [rest, lacking]) = components(arena, [term, parts]);
    lacking.is_empty().then(|| arena.par(&rest)).transpose()
}

impl Search {
    pub(super) fn split(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        match goal.map(|term| arena.store().head(term)) {
            [Head::Bang, Head::Bang] => self.operands(arena, goal, depth),
            [Head::New(()), Head::New(())] => self.scopes(arena, goal, depth),
            [Head::Par, _] | [_, Head::Par] => {
                Ok(self.compositions(arena, goal, depth)? || self.widen(arena, goal, depth)?)
            }
            _ => Ok(false),
        }
    }

    /// Takes off the operator that both terms have.
    pub(super) fn operands(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        let (operator, lefts) = arena.take_apart(goal[0], &goal)?;
        let (_, rights) = arena.take_apart(goal[1], &goal)?;
        let goals: Vec<Goal> = lefts.into_iter().zip(rights).map(Into::into).collect();
        let is_proved = self.all(arena, &goals, depth)?;
        if is_proved {
            self.add(Entry::Operator(operator, goals));
        }
        Ok(is_proved)
    }

    /// Takes off the outermost restriction of the first term, and any of the second.
    fn scopes(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        if self.operands(arena, goal, depth)? {
            return Ok(true);
        }
        let mark = self.mark();
        for hoisted in self.hoistings(arena, goal[1])? {
            if hoisted == goal[0] || self.operands(arena, [goal[0], hoisted], depth)? {
                return Ok(true);
            }
        }
        self.undo(mark);
        Ok(false)
    }

    /// Takes off a restriction of each term, with the other components within its scope.
    fn widen(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        let (_, mut own) = components(arena, goal);
        own.iter_mut()
            .for_each(|parts| parts.retain(|&it| arena.store().head(it) == Head::New(())));
        for parts in
            own[0].iter().take(1).flat_map(|&left| own[1].iter().map(move |&right| [left, right]))
        {
            let (mut operator, mut scopes) = (Operator::Nil, goal);
            for side in [0, 1] {
                let mut scope;
                (operator, scope) = arena.take_apart(parts[side], &goal)?;
                scope.extend(without(arena, goal[side], parts[side])?);
                scopes[side] = arena.par(&scope)?;
            }
            if self.prove(arena, scopes, depth)? {
                self.add(Entry::Operator(operator, vec![scopes]));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The restriction once more for each one that is directly within it, with that one outermost.
    pub(super) fn hoistings(&mut self, arena: &mut Arena, term: Process) -> Bounded<Vec<Process>> {
        let (outer @ Operator::New(x), scope) = arena.take_apart(term, &[term])? else {
            return Ok(Vec::new());
        };
        let (scope, mut found) = (scope[0], Vec::new());
        for part in arena.store().parts(Head::Par, &scope).to_vec() {
            let others = without(arena, scope, part)?.unwrap_or(scope);
            for inner in [vec![part], self.hoistings(arena, part)?].concat() {
                let (Operator::New(y), body) = arena.take_apart(inner, &[scope])? else { continue };
                self.add(Entry::Operator(Operator::Par, vec![[others; 2], [part, inner]]));
                self.add(Entry::Operator(outer, vec![[scope, arena.par(&[others, inner])?]]));
                let whole = arena.par(&[others, body[0]])?;
                self.add(Entry::Commute(x, y, whole));
                let within = arena.apply(outer, &[whole])?;
                found.push(arena.apply(Operator::New(y), &[within])?);
            }
        }
        Ok(found)
    }

    fn compositions(&mut self, arena: &mut Arena, goal: Goal, depth: u32) -> Bounded<bool> {
        let (shared, own) = components(arena, goal);
        let (lasting, passing): (Vec<_>, Vec<_>) =
            shared.iter().partition(|&&part| arena.store().facts(part).replicates);
        let rests = [arena.par(&own[0])?, arena.par(&own[1])?];
        if !shared.is_empty() && self.beside(arena, &shared, rests, depth)? {
            return Ok(true);
        }
        for side in [0, 1] {
            for &part in &own[side] {
                if let Some(next) =
                    self.exchange(arena, [goal[side], goal[1 - side]], part, depth)?
                {
                    return self.prove(arena, [next, goal[1 - side]], depth);
                }
            }
        }
        if lasting.is_empty() || passing.is_empty() {
            return Ok(false);
        }
        let lasting = arena.par(&lasting)?;
        let smaller = [arena.par(&[rests[0], lasting])?, arena.par(&[rests[1], lasting])?];
        self.beside(arena, &passing, smaller, depth)
    }

    /// Proves a goal, and so also what it gives beside these components.
    fn beside(
        &mut self,
        arena: &mut Arena,
        parts: &[Process],
        goal: Goal,
        depth: u32,
    ) -> Bounded<bool> {
        let is_proved = self.prove(arena, goal, depth)?;
        if is_proved {
            self.add(Entry::Operator(Operator::Par, vec![[arena.par(parts)?; 2], goal]));
        }
        Ok(is_proved)
    }

    /// Brings a term closer to the other: one of its components is absorbed, or it gives way to some
    /// of the other's. Each goal on the way is smaller than these two terms.
    fn exchange(
        &mut self,
        arena: &mut Arena,
        goal: Goal,
        part: Process,
        depth: u32,
    ) -> Bounded<Option<Process>> {
        let (shared, [_, mut offered]) = components(arena, goal);
        offered.extend(shared.into_iter().filter(|&it| arena.store().head(it) == Head::Bang));
        // Related terms have the same free names.
        let names = arena.store().names(part);
        offered.retain(|&it| arena.store().names(it).iter().all(|name| names.contains(name)));
        let mut groups = vec![Vec::new()];
        for &other in &offered {
            arena.store().spend(groups.len())?;
            let most = if groups.len() < GROUPS { GROUP } else { 1 };
            let room = groups.iter().filter(|group| group.len() < most);
            groups.extend(room.map(|group| [group, &[other][..]].concat()).collect::<Vec<_>>());
        }
        groups.sort_by_key(Vec::len);
        let rest = without(arena, goal[0], part)?.unwrap_or(goal[0]);
        for group in groups {
            let smaller = [part, arena.par(&group)?];
            if smaller != goal && self.beside(arena, &[rest], smaller, depth)? {
                return arena.par(&[rest, smaller[1]]).map(Some);
            }
        }
        for absorption in absorptions(arena, part, rest)? {
            let others = without(arena, goal[0], absorption[0])?;
            if let Some(others) = others.filter(|_| absorption != goal)
                && self.beside(arena, &[others], absorption, depth)?
            {
                return Ok(Some(rest));
            }
        }
        Ok(None)
    }
}

/// Guesses `P | Q = Q`, for one replicating component Q of a term, and then for all of them.
pub fn absorptions(arena: &mut Arena, part: Process, term: Process) -> Bounded<Vec<Goal>> {
    let store = arena.store();
    let mut sinks = store.parts(Head::Par, &term).to_vec();
    sinks.retain(|&it| store.facts(it).replicates);
    if sinks.len() > 1 {
        sinks.push(arena.par(&sinks)?);
    }
    sinks.into_iter().map(|sink| Ok([arena.par(&[part, sink])?, sink])).collect()
}
