//! One attempt at a base. It only tries equations whose sides look alike.
//!
//! Pairs have their moves answered in the order in which they were added, so a false one fails in
//! the end. It is then barred, and all is taken back to where it was added.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::looks::{Look, Looks};
use super::norms::NEVER;
use super::terms::{ENTRY_STEPS, Sign};
use crate::error::Result;
use crate::prove::deeply;
use crate::syntax::ids::{HashMap, HashSet, ids};
use crate::syntax::values::{Node, TermId};

pub type Pair = [TermId; 2];

/// An equation by an operator, as the pairs of its left and of its right operands.
pub type Row = (Sign, Pair, Pair);

/// The most factors that are rewritten at once.
const WINDOW: usize = 3;

/// The most factors that a cut takes off one end, on either side.
const CUT: usize = 12;

/// The most terms that are tried for one guess.
const GUESSES: usize = 16;

/// How far the tables have grown.
#[derive(Clone, Copy)]
struct Mark {
    pairs: usize,
    rows: usize,
    equated: usize,
}

/// What is being worked on: 0 for the goal, and otherwise one more than the number of a pair.
type Task = usize;

pub struct Search<'a> {
    looks: &'a mut Looks,
    /// A pair of at most this size is tried before any rewriting.
    small: usize,
    /// No pair is larger.
    largest: usize,
    /// Each with the smaller side last, and the task that added it.
    pub pairs: IndexMap<Pair, Task, RandomState>,
    pub rows: IndexSet<Row, RandomState>,
    equated: IndexSet<Pair, RandomState>,
    task: Task,
    /// The other side of a pair, by its larger side. The pair may have been taken back.
    smaller: HashMap<TermId, TermId>,
    names: HashMap<Look, Vec<TermId>>,
    /// Not to be added as pairs.
    barred: HashSet<Pair>,
    /// Equations that are being tried, or were tried in vain.
    closed: HashSet<Pair>,
}

impl<'a> Search<'a> {
    pub fn run(
        looks: &'a mut Looks,
        goal: Pair,
        small: usize,
        largest: usize,
    ) -> Result<Option<Self>> {
        let mut names: HashMap<Look, Vec<TermId>> = HashMap::default();
        for name in ids(looks.terms.specification.bodies.len()) {
            let name = looks.terms.specification.nodes.intern(Node::Name(name));
            names.entry(looks.look(name)?).or_default().push(name);
        }
        let (pairs, rows, equated, smaller, barred, closed) = Default::default();
        let mut search = Self {
            looks,
            small,
            largest,
            pairs,
            rows,
            equated,
            task: 0,
            smaller,
            names,
            barred,
            closed,
        };
        if !search.equate(goal)? {
            return Ok(None);
        }
        // Where each task began.
        let mut marks = vec![Mark { pairs: 0, rows: 0, equated: 0 }];
        while let Some((&pair, &origin)) = search.pairs.get_index(marks.len() - 1) {
            search.task = marks.len();
            marks.push(search.mark());
            if search.answer(pair)? {
                continue;
            }
            search.barred.insert(pair);
            search.take_back(marks[origin]);
            marks.truncate(origin.max(1));
            search.task = 0;
            if origin == 0 && !search.equate(goal)? {
                return Ok(None);
            }
        }
        Ok(Some(search))
    }

    fn mark(&self) -> Mark {
        Mark { pairs: self.pairs.len(), rows: self.rows.len(), equated: self.equated.len() }
    }

    fn take_back(&mut self, mark: Mark) {
        self.pairs.truncate(mark.pairs);
        self.rows.truncate(mark.rows);
        self.equated.truncate(mark.equated);
    }

    fn size(&mut self, [x, y]: Pair) -> usize {
        self.looks.terms.size(x).saturating_add(self.looks.terms.size(y))
    }

    /// The larger side first. This order is kept by contexts, so rewriting ends.
    fn oriented(&mut self, [x, y]: Pair) -> Pair {
        let terms = &mut self.looks.terms;
        let mut differing = [x, y];
        while let [Some(left), Some(right)] = differing.map(|term| terms.parts(term))
            && (left.0, terms.size(differing[0])) == (right.0, terms.size(differing[1]))
            && differing[0] != differing[1]
        {
            differing = if left.1 == right.1 { [left.2, right.2] } else { [left.1, right.1] };
        }
        let [left, right] = differing.map(|term| {
            (terms.size(term), terms.parts(term).map(|parts| parts.0 == Sign::Dot), term)
        });
        if left > right { [x, y] } else { [y, x] }
    }

    /// Finds an answer to each move of either side.
    fn answer(&mut self, [x, y]: Pair) -> Result<bool> {
        let (left, right) = (self.looks.terms.behaviour(x)?, self.looks.terms.behaviour(y)?);
        let mut answered = HashSet::default();
        for (moves, answers) in [(&left.moves, &right.moves), (&right.moves, &left.moves)] {
            for &(action, target) in moves {
                if answered.contains(&(action, target, std::ptr::from_ref(moves))) {
                    continue;
                }
                let first = answers.partition_point(|answer| answer.0 < action);
                let mut alike = Vec::new();
                for &(_, answer) in answers[first..].iter().take_while(|answer| answer.0 == action)
                {
                    alike.extend(self.looks.are_alike([target, answer])?.then_some(answer));
                }
                let Some(answer) = self.equate_cheapest(target, &alike)? else { return Ok(false) };
                answered.insert((action, answer, std::ptr::from_ref(answers)));
            }
        }
        Ok(true)
    }

    /// Equates a term with the candidate that adds least to the base.
    fn equate_cheapest(&mut self, term: TermId, candidates: &[TermId]) -> Result<Option<TermId>> {
        let (mark, mut costs) = (self.mark(), Vec::new());
        for &candidate in candidates {
            if self.equate([term, candidate])? {
                let added = Vec::from_iter(self.pairs[mark.pairs..].keys().copied());
                if added.is_empty() || candidates.len() == 1 {
                    return Ok(Some(candidate));
                }
                let sizes = Vec::from_iter(added.into_iter().map(|pair| self.size(pair)));
                costs.push((sizes.iter().max().copied(), sizes.len(), candidate));
                self.take_back(mark);
            }
        }
        costs.sort_unstable();
        for (.., candidate) in costs {
            if self.equate([term, candidate])? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// Makes the tables equate two terms, or leaves them as they were.
    fn equate(&mut self, pair: Pair) -> Result<bool> {
        let pair = self.oriented(pair);
        if pair[0] == pair[1] || self.equated.contains(&pair) || self.pairs.contains_key(&pair) {
            return Ok(true);
        }
        if !self.looks.are_alike(pair)? || !self.closed.insert(pair) {
            return Ok(false);
        }
        self.looks.terms.budget.spend(2 * ENTRY_STEPS)?;
        let ways: [fn(&mut Self, Pair) -> Result<bool>; 6] = [
            Self::cut,
            |search, pair| Ok(search.size(pair) <= search.small && search.assume(pair)),
            |search, pair| search.rewrite(pair, false),
            |search, pair| search.rewrite(pair, true),
            Self::split_head,
            |search, pair| Ok(search.assume(pair)),
        ];
        let mark = self.mark();
        for way in ways {
            if deeply(|| way(self, pair))? {
                self.closed.remove(&pair);
                self.equated.insert(pair);
                return Ok(true);
            }
            self.take_back(mark);
        }
        Ok(false)
    }

    /// Adds a pair whose sides look alike.
    fn assume(&mut self, pair: Pair) -> bool {
        let pair = self.oriented(pair);
        let is_allowed = self.size(pair) <= self.largest && !self.barred.contains(&pair);
        if is_allowed {
            self.pairs.entry(pair).or_insert(self.task);
            if self.known_smaller(pair[0]).is_none() {
                self.smaller.insert(pair[0], pair[1]);
            }
        }
        is_allowed
    }

    fn known_smaller(&self, term: TermId) -> Option<TermId> {
        self.smaller.get(&term).copied().filter(|&other| self.pairs.contains_key(&[term, other]))
    }

    /// Cuts two stacks at matching places, and equates the tops and the rests.
    fn cut(&mut self, pair: Pair) -> Result<bool> {
        let [Some((sign, ..)), Some((other, ..))] = pair.map(|term| self.looks.terms.parts(term))
        else {
            return Ok(false);
        };
        if sign != other {
            return Ok(false);
        }
        let (one, mark) = (self.looks.terms.one, self.mark());
        let ([xs, ys], [x_rests, y_rests]) = (
            [self.looks.terms.factors(sign, pair[0])?, self.looks.terms.factors(sign, pair[1])?],
            pair.map(|term| self.rests(sign, term)),
        );
        let (m, n) = (xs.len(), ys.len());
        let near = |i: usize, j: usize| [(i, j), (m - i, n - j)];
        let mut places: Vec<(usize, usize)> = (1..m.min(CUT + 1))
            .flat_map(|i| (1..n.min(CUT + 1)).flat_map(move |j| near(i, j)))
            .collect();
        places.sort_unstable_by_key(|&(i, j)| (i + j, i));
        places.dedup();
        for (i, j) in places {
            let rests = [x_rests[i], y_rests[j]];
            if !self.looks.are_alike(rests)? {
                continue;
            }
            let terms = &mut self.looks.terms;
            let tops = [terms.stack(sign, &xs[..i], one)?, terms.stack(sign, &ys[..j], one)?];
            if self.equate(tops)? && self.equate(rests)? {
                self.rows.insert((sign, tops, rests));
                return Ok(true);
            }
            self.take_back(mark);
        }
        Ok(false)
    }

    /// What is left of a stack without its first 0, 1, … factors.
    fn rests(&self, sign: Sign, term: TermId) -> Vec<TermId> {
        let rest = |&term: &TermId| self.looks.terms.parts(term).filter(|parts| parts.0 == sign);
        std::iter::successors(Some(term), |term| rest(term).map(|parts| parts.2)).collect()
    }

    /// Rewrites both sides by the pairs, and perhaps by guessed absorptions, and goes on from there.
    fn rewrite(&mut self, pair: Pair, guesses: bool) -> Result<bool> {
        let reduced = [self.reduce(pair[0], guesses)?, self.reduce(pair[1], guesses)?];
        Ok(reduced != pair && self.equate(reduced)?)
    }

    /// Rewrites a stack from the bottom up. The tables equate it with the result.
    fn reduce(&mut self, term: TermId, guesses: bool) -> Result<TermId> {
        let Some((sign, top, rest)) = self.looks.terms.parts(term) else {
            let smaller = self.shrink(term, None, guesses)?;
            return smaller.map_or(Ok(term), |smaller| deeply(|| self.reduce(smaller, guesses)));
        };
        let tops = [top, deeply(|| self.reduce(top, guesses))?];
        let rests = [rest, deeply(|| self.reduce(rest, guesses))?];
        if [tops[1], rests[1]] != [top, rest] {
            self.rows.insert((sign, tops, rests));
        }
        let term = self.looks.terms.join(sign, tops[1], rests[1])?;
        let Some((sign, ..)) = self.looks.terms.parts(term) else { return Ok(term) };
        let (factors, rests) = (self.looks.terms.factors(sign, term)?, self.rests(sign, term));
        let one = self.looks.terms.one;
        for width in 2..=factors.len().min(WINDOW) {
            let window = self.looks.terms.stack(sign, &factors[..width], one)?;
            if let Some(smaller) = self.shrink(window, Some(sign), guesses)? {
                let rest = rests.get(width).copied().unwrap_or(one);
                if rest != one {
                    self.rows.insert((sign, [window, smaller], [rest; 2]));
                }
                let term = self.looks.terms.join(sign, smaller, rest)?;
                return deeply(|| self.reduce(term, guesses));
            }
        }
        Ok(term)
    }

    /// A smaller term that a pair equates with this one. A guess is `1`, a part of it, or a name.
    fn shrink(
        &mut self,
        term: TermId,
        sign: Option<Sign>,
        guesses: bool,
    ) -> Result<Option<TermId>> {
        let (known, one) = (self.known_smaller(term), self.looks.terms.one);
        if known.is_some() || !guesses || term == one {
            return Ok(known);
        }
        let mut candidates = vec![one];
        if let Some(sign) = sign {
            let factors = self.looks.terms.factors(sign, term)?;
            for width in 1..factors.len() {
                for part in [&factors[..width], &factors[factors.len() - width..]] {
                    candidates.push(self.looks.terms.stack(sign, part, one)?);
                }
            }
            let names = self.names.get(&self.looks.look(term)?);
            candidates.extend(names.into_iter().flatten().rev().take(GUESSES));
        }
        for candidate in candidates {
            if self.looks.are_alike([term, candidate])? && self.assume([term, candidate]) {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// For `x ∘ u = y ∘ v` where y ends sooner than x: guesses that `x = y ∘ z` for a z that x
    /// reaches in as many steps, and goes on with `z ∘ u = v`.
    fn split_head(&mut self, pair: Pair) -> Result<bool> {
        let [Some(left), Some(right)] = pair.map(|term| self.looks.terms.parts(term)) else {
            return Ok(false);
        };
        let (sign, mark) = (left.0, self.mark());
        let goal = usize::from(sign == Sign::Semicolon);
        for ((_, x, u), (_, y, v)) in [(left, right), (right, left)] {
            let steps = self.looks.norm(y)[goal];
            if sign != right.0 || steps == NEVER || steps > self.looks.norm(x)[goal] {
                continue;
            }
            for z in self.residues(x, y, goal)? {
                let tops = [x, self.looks.terms.join(sign, y, z)?];
                let rests = [self.looks.terms.join(sign, z, u)?, v];
                if self.size(rests) <= self.size(pair).max(self.largest)
                    && self.looks.are_alike(rests)?
                    && self.equate(tops)?
                    && self.equate(rests)?
                {
                    self.rows.extend([(sign, tops, [u; 2]), (sign, [y; 2], rests)]);
                    return Ok(true);
                }
                self.take_back(mark);
            }
        }
        Ok(false)
    }

    /// Where x can be after the actions of a shortest way on which y accepts, or ends.
    fn residues(&mut self, x: TermId, y: TermId, goal: usize) -> Result<Vec<TermId>> {
        let mut reached = vec![x];
        for action in super::shortest_way(self.looks, y, goal)?.unwrap_or_default() {
            for term in std::mem::take(&mut reached) {
                let behaviour = self.looks.terms.behaviour(term)?;
                self.looks.terms.budget.spend(1 + behaviour.moves.len())?;
                reached.extend(behaviour.moves.iter().filter(|m| m.0 == action).map(|m| m.1));
            }
            reached.sort_by_cached_key(|&term| (self.looks.norm(term)[goal], term));
            reached.dedup();
            reached.truncate(GUESSES);
        }
        Ok(reached)
    }
}
