//! Solves bisimulation games on the fly.
//!
//! The defender holds one answer to each challenge, and takes the next when that one is lost. Only
//! the positions that these answers lead to are explored, nearest first. So a finite relation is
//! found even among infinitely many positions, and so is any finite strategy.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arena::{Arena, Move};
use super::store::{Bounded, Process};
use crate::cert::passivation::Bound;
use crate::syntax::ids::{HashSet, Id, Interner, id_type};

id_type!(Position);

/// Who profits where a bound hides moves or answers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// Every loss is real.
    FavoursDefender,
    /// Every win is real.
    FavoursAttacker,
}

pub enum Outcome {
    Won,
    Lost,
    /// The defender lasts this many rounds, and then a bound is in the way.
    Stopped(u32, Bound),
}

/// A move, and the side that makes it. It is absent where the free names differ.
pub type Threat = Option<(usize, Move)>;

pub struct Defence {
    side: usize,
    challenge: Move,
    /// The best comes last. The last one is held.
    answers: Vec<(Move, u32)>,
    /// Where the held answer leads, identical pairs aside.
    pub successors: Vec<Position>,
}

pub enum State {
    Unexplored,
    Open { defences: Vec<Defence>, delay: u32, doubt: Option<Bound>, is_won: bool },
    Lost { threat: Threat, height: u32 },
}

pub struct Game {
    doubt: Doubt,
    pub pairs: Interner<Position, [Process; 2]>,
    pub states: Vec<State>,
    /// The defences that rely on each position.
    watchers: Vec<Vec<(Position, usize)>>,
    depths: Vec<u32>,
    queue: BinaryHeap<Reverse<(u32, Position)>>,
}

impl Game {
    pub fn new(doubt: Doubt) -> Self {
        let (pairs, states, watchers, depths, queue) = Default::default();
        Self { doubt, pairs, states, watchers, depths, queue }
    }

    /// The position of a pair, unless its sides are identical.
    pub fn position(&mut self, arena: &mut Arena, pair: [Process; 2]) -> Bounded<Option<Position>> {
        arena.store().spend(1)?;
        if pair[0] == pair[1] {
            return Ok(None);
        }
        let (_, [left, right]) = arena.store().compact(pair)?;
        let position = self.pairs.intern([left.min(right), left.max(right)]);
        if position.index() == self.states.len() {
            self.states.push(State::Unexplored);
            self.watchers.push(Vec::new());
            self.depths.push(u32::MAX);
        }
        Ok(Some(position))
    }

    pub fn height(&self, position: Position) -> Option<u32> {
        if let State::Lost { height, .. } = self.states[position] { Some(height) } else { None }
    }

    /// Plays from `root`, for at most `max_depth` rounds.
    pub fn solve(&mut self, arena: &mut Arena, root: Position, max_depth: u64) -> Outcome {
        let room = (self.pairs.len() as u64).saturating_add(arena.limits.positions);
        let (mut level, mut stopped) = (0, None);
        while self.height(root).is_none() {
            let live = self.survey(&[root], false);
            let is_unexplored = |position| matches!(self.states[position], State::Unexplored);
            let frontier: Vec<_> =
                live.iter().copied().filter(|&(p, _)| is_unexplored(p)).collect();
            let Some(&(_, nearest)) = frontier.first() else { return self.conclude(&live, None) };
            stopped = stopped.or((u64::from(nearest) >= max_depth).then_some(Bound::Depth));
            if stopped.is_some() {
                return self.conclude(&live, stopped);
            }
            level = level.max(nearest);
            live.iter().for_each(|&(position, depth)| self.depths[position] = depth);
            self.queue = frontier.into_iter().map(|(p, depth)| Reverse((depth, p))).collect();
            stopped =
                arena.store().spend(live.len()).and(self.explore(arena, root, level, room)).err();
        }
        Outcome::Lost
    }

    fn explore(&mut self, arena: &mut Arena, root: Position, level: u32, room: u64) -> Bounded<()> {
        while let Some(Reverse((depth, position))) = self.queue.pop()
            && depth <= level
            && self.height(root).is_none()
        {
            if self.pairs.len() as u64 > room {
                return Err(Bound::Positions);
            }
            if matches!(self.states[position], State::Unexplored) {
                self.expand(arena, position)?;
            }
        }
        Ok(())
    }

    fn conclude(&mut self, live: &[(Position, u32)], stopped: Option<Bound>) -> Outcome {
        for &(position, depth) in live {
            let obstacle = match self.states[position] {
                State::Open { doubt, .. } => doubt,
                _ => stopped.or(Some(Bound::Steps)),
            };
            if let Some(bound) = obstacle {
                return Outcome::Stopped(depth, bound);
            }
        }
        for &(position, _) in live {
            if let State::Open { is_won, .. } = &mut self.states[position] {
                *is_won = true;
            }
        }
        Outcome::Won
    }

    /// The positions that the held answers lead to, with their distances, nearest first.
    pub fn survey(&self, roots: &[Position], past_wins: bool) -> Vec<(Position, u32)> {
        let mut seen = HashSet::default();
        let mut live: Vec<_> =
            roots.iter().filter(|&&root| seen.insert(root)).map(|&r| (r, 0)).collect();
        let mut next = 0;
        while let Some(&(position, depth)) = live.get(next) {
            next += 1;
            if let State::Open { defences, is_won, .. } = &self.states[position]
                && (past_wins || !is_won)
            {
                let successors = defences.iter().flat_map(|defence| &defence.successors);
                live.extend(successors.filter(|&&p| seen.insert(p)).map(|&p| (p, depth + 1)));
            }
        }
        live
    }

    fn expand(&mut self, arena: &mut Arena, position: Position) -> Bounded<()> {
        self.states[position] = match self.open(arena, position) {
            Err(Bound::Steps) => return Err(Bound::Steps),
            Err(_) if self.doubt == Doubt::FavoursAttacker => {
                State::Lost { threat: None, height: 0 }
            }
            Err(bound) => {
                State::Open { defences: vec![], delay: 0, doubt: Some(bound), is_won: false }
            }
            Ok(state) => state,
        };
        let mut todo = match &self.states[position] {
            State::Open { defences, .. } => (0..defences.len()).map(|i| (position, i)).collect(),
            _ => std::mem::take(&mut self.watchers[position]),
        };
        // In order, so that a position is lost by the shortest strategy at hand.
        let mut next = 0;
        while let Some(&(watcher, index)) = todo.get(next) {
            next += 1;
            match self.defend(arena, watcher, index) {
                Ok(true) => {}
                Ok(false) => todo.append(&mut self.watchers[watcher]),
                Err(bound) => {
                    // These defences hold no answer now, so nothing is known past them.
                    for &(watcher, _) in &todo[next - 1..] {
                        if let State::Open { doubt, .. } = &mut self.states[watcher] {
                            *doubt = Some(bound);
                        }
                    }
                    return Err(bound);
                }
            }
        }
        Ok(())
    }

    /// Lists the challenges of a position, each with its answers.
    fn open(&self, arena: &mut Arena, position: Position) -> Bounded<State> {
        let pair = self.pairs[position];
        if !arena.agree(pair) {
            return Ok(State::Lost { threat: None, height: 0 });
        }
        let (mut defences, mut delay, mut doubt) = (Vec::new(), 0, None);
        for side in [0, 1] {
            let (moves, all) = (arena.moves(pair[side])?, arena.answers(pair[1 - side])?);
            for &challenge in moves.iter() {
                let answers = all.to(challenge);
                arena.store().spend(1 + answers.len())?;
                if let Some(&(_, needed)) = answers.iter().find(|(answer, _)| *answer == challenge)
                {
                    delay = delay.max(needed);
                    continue;
                }
                if self.doubt == Doubt::FavoursDefender
                    && let Some(bound) = arena.cut(pair[1 - side], challenge.label)?
                {
                    doubt = Some(bound);
                    continue;
                }
                if answers.is_empty() {
                    return Ok(State::Lost { threat: Some((side, challenge)), height: 1 });
                }
                let mut answers = answers.to_vec();
                answers.sort_by_cached_key(|&(answer, delay)| {
                    let distances = challenge.against(answer).map(|pair| arena.distance(pair));
                    Reverse((distances.sum::<u32>(), delay))
                });
                defences.push(Defence { side, challenge, answers, successors: Vec::new() });
            }
        }
        // The fewer answers a challenge has, the shorter a strategy that starts with it.
        defences.sort_by_key(|defence| defence.answers.len());
        Ok(State::Open { defences, delay, doubt, is_won: false })
    }

    /// Finds an answer that is not lost yet. Gives false if this loses the position.
    fn defend(&mut self, arena: &mut Arena, position: Position, index: usize) -> Bounded<bool> {
        loop {
            let State::Open { defences, .. } = &self.states[position] else { return Ok(true) };
            let Defence { side, challenge, answers, successors } = &defences[index];
            if !successors.is_empty() && successors.iter().all(|&p| self.height(p).is_none()) {
                return Ok(true);
            }
            let (side, challenge) = (*side, *challenge);
            let Some(&(answer, needed)) = answers.last() else {
                let refutations = self.refutations(arena, position, side, challenge)?;
                let height =
                    refutations.iter().filter_map(|&p| self.height(p)).max().unwrap_or(0) + 1;
                self.states[position] = State::Lost { threat: Some((side, challenge)), height };
                return Ok(false);
            };
            let next = self.successors(arena, challenge, answer)?;
            let is_lost = next.iter().any(|&p| self.height(p).is_some());
            let depth = self.depths[position].saturating_add(1);
            for &successor in next.iter().filter(|_| !is_lost) {
                self.watchers[successor].push((position, index));
                self.depths[successor] = self.depths[successor].min(depth);
                self.queue.push(Reverse((depth, successor)));
            }
            let State::Open { defences, delay, .. } = &mut self.states[position] else {
                return Ok(true);
            };
            if !is_lost {
                (defences[index].successors, *delay) = (next, needed.max(*delay));
                return Ok(true);
            }
            defences[index].answers.pop();
            defences[index].successors.clear();
        }
    }

    fn successors(
        &mut self,
        arena: &mut Arena,
        challenge: Move,
        answer: Move,
    ) -> Bounded<Vec<Position>> {
        challenge
            .against(answer)
            .filter_map(|pair| self.position(arena, pair).transpose())
            .collect()
    }

    /// For each answer to a winning challenge, the successor that is lost soonest.
    pub fn refutations(
        &mut self,
        arena: &mut Arena,
        position: Position,
        side: usize,
        challenge: Move,
    ) -> Bounded<Vec<Position>> {
        let mut refutations = Vec::new();
        for &(answer, _) in arena.answers(self.pairs[position][1 - side])?.to(challenge) {
            let successors = self.successors(arena, challenge, answer)?.into_iter();
            refutations
                .extend(successors.filter_map(|p| Some((self.height(p)?, p))).min().map(|it| it.1));
        }
        Ok(refutations)
    }
}
