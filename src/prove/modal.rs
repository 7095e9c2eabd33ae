//! Solves the game of an alternation-free formula, in time linear in the positions and moves.
//!
//! Values spread backwards from the positions at which a play ends. What that leaves open in the
//! innermost block is decided by the kind of the block, and then values spread again.

use super::{Context, Prove};
use crate::cert::claim::Verdict;
use crate::cert::modal::{Evidence, Position};
use crate::cert::statement::modal::Satisfies;
use crate::cert::{self, Certificate};
use crate::check::modal::{Game, Table};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::syntax::graph::Graph;
use crate::syntax::ids::{HashSet, Id, id_type, ids};
use crate::syntax::mcf::{self, Formula, Node};
use crate::syntax::scanner::is_word_character;
use crate::syntax::term::Language;

id_type!(PositionId);

const START: PositionId = PositionId(0);

impl Prove for Satisfies<'_> {
    fn prove(self, cx: &Context) -> Result<Certificate> {
        let Self { termination, verdict: _ } = self;
        let formula = mcf::parse(&cx.term(1, &[Language::Mcf])?.source, cx.limits)?;
        cx.refuse_infinite("`satisfies`")?;
        let graph = cx.graph(0)?;
        refuse_expressions(&formula, &graph)?;
        let game = Game::new(&graph, &formula, termination);
        let (verdict, evidence) = match Solver::explore(&game, cx.limits)?.solve() {
            (true, positions) => (Verdict::Holds, Evidence::Satisfied(positions)),
            (false, positions) => (Verdict::Fails, Evidence::Violated(positions)),
        };
        Ok(cx.certificate(verdict, cert::Evidence::Modal(evidence)))
    }
}

/// Arguments are compared as text, so `a(1 + 1)` would silently miss `a(2)`.
fn refuse_expressions(formula: &Formula, graph: &Graph) -> Result<()> {
    let has_operator = |action: &&String| {
        let arguments = action.split_once('(').map_or("", |(_, arguments)| arguments);
        let mut differences = arguments.split('-').rev().skip(1);
        arguments.contains(['+', '*', '=', '<', '>', '&', '.'])
            || differences.any(|before| before.ends_with(|c| is_word_character(c) || c == ')'))
    };
    let mut suspects = formula.actions.iter().filter(has_operator).peekable();
    if suspects.peek().is_none() {
        return Ok(());
    }
    let labels = HashSet::from_iter(graph.labels.iter().map(|label| mcf::key(label)));
    suspects.find(|action| !labels.contains(*action)).map_or(Ok(()), |action| {
        Err(Error::input(format!(
            "`{action}`: data is not evaluated in formulas, and the graph has no such label; \
             write the value as its labels have it"
        )))
    })
}

/// A list of positions for each position.
struct Lists {
    offsets: Vec<u32>,
    items: Vec<PositionId>,
}

impl Lists {
    fn of(&self, position: PositionId) -> &[PositionId] {
        &self.items[self.offsets[position] as usize..self.offsets[position.index() + 1] as usize]
    }

    fn reversed(&self) -> Self {
        let count = self.offsets.len() - 1;
        let mut offsets = vec![0_u32; count + 1];
        self.items.iter().for_each(|&item| offsets[item] += 1);
        (1..=count).for_each(|index| offsets[index] += offsets[index - 1]);
        let mut items = vec![START; self.items.len()];
        for source in ids::<PositionId>(count).rev() {
            for &target in self.of(source) {
                offsets[target] -= 1;
                items[offsets[target] as usize] = source;
            }
        }
        Self { offsets, items }
    }
}

struct Solver<'a> {
    game: &'a Game<'a>,
    positions: Vec<Position>,
    /// Without those to `true` and `false`. A position that such a move decides has none.
    moves: Lists,
    values: Vec<Option<bool>>,
    /// The positions that have a value, in the order in which they got it.
    decided: Vec<PositionId>,
    /// For a position that one move decides, that move.
    choices: Vec<Option<PositionId>>,
}

impl<'a> Solver<'a> {
    fn explore(game: &'a Game<'a>, limits: &Limits) -> Result<Self> {
        let (mut positions, mut numbers) = (vec![game.start()], Table::new(game));
        *numbers.entry(game.start()) = 1;
        let mut moves = Lists { offsets: vec![0], items: Vec::new() };
        let (mut values, mut decided, mut work) = (Vec::new(), Vec::new(), 0);
        while let Some(&position) = positions.get(values.len()) {
            work += game.cost(position);
            game.allow(work, limits)?;
            let (is_universal, first) =
                (game.formula.nodes[position.0].is_universal, moves.items.len());
            let mut value = None;
            for (_, next) in game.moves(position) {
                match game.constant(next.0) {
                    Some(constant) if constant == is_universal => {}
                    Some(constant) => {
                        moves.items.truncate(first);
                        value = Some(constant);
                        break;
                    }
                    None => {
                        let number = numbers.entry(next);
                        if *number == 0 {
                            positions.push(next);
                            *number = PositionId::new(positions.len()).0;
                        }
                        moves.items.push(PositionId(*number - 1));
                    }
                }
            }
            let value = value.or((moves.items.len() == first).then_some(is_universal));
            decided.extend(value.map(|_| PositionId::new(values.len())));
            values.push(value);
            moves.offsets.push(PositionId::new(moves.items.len()).0);
        }
        Ok(Self { game, choices: vec![None; positions.len()], positions, moves, values, decided })
    }

    fn node(&self, position: PositionId) -> &'a Node {
        &self.game.formula.nodes[self.positions[position].0]
    }

    /// The value at the start, and the positions that its winner's strategy visits.
    fn solve(mut self) -> (bool, Vec<Position>) {
        let (sources, all) = (self.moves.reversed(), ids::<PositionId>(self.positions.len()));
        let mut waits = Vec::from_iter(all.clone().map(|p| self.moves.of(p).len() as u32));
        let mut spread = 0;
        self.spread(&sources, &mut waits, &mut spread);
        // Inner blocks open at earlier rows, but the formula comes before its equations.
        let mut open = Vec::from_iter(all.filter(|&p| self.values[p].is_none()));
        let last_row = self.game.formula.last_row;
        open.sort_by_key(|&p| (self.node(p).block.row <= last_row, self.node(p).block.row));
        let mut rest = &open[..];
        while self.values[START].is_none() {
            let (block, own) = (self.node(rest[0]).block, rest);
            rest = &own[own.partition_point(|&p| self.node(p).block == block)..];
            for &position in &own[..own.len() - rest.len()] {
                if self.values[position].is_none() {
                    self.values[position] = Some(!block.is_least);
                    self.decided.push(position);
                }
            }
            self.spread(&sources, &mut waits, &mut spread);
        }
        let value = self.values[START] == Some(true);
        (value, self.strategy(value))
    }

    /// Breadth first, so that a counterexample is short. `waits` counts moves without a value.
    fn spread(&mut self, sources: &Lists, waits: &mut [u32], spread: &mut usize) {
        while let Some(&target) = self.decided.get(*spread).filter(|_| self.values[START].is_none())
        {
            *spread += 1;
            let value = self.values[target];
            for &source in sources.of(target) {
                if self.values[source].is_some() {
                    continue;
                }
                waits[source] -= 1;
                let is_enough = value != Some(self.node(source).is_universal);
                if is_enough || waits[source] == 0 {
                    (self.values[source], self.choices[source]) =
                        (value, is_enough.then_some(target));
                    self.decided.push(source);
                }
            }
        }
    }

    fn strategy(&self, value: bool) -> Vec<Position> {
        let (mut is_visited, mut visited) = (vec![false; self.positions.len()], vec![START]);
        is_visited[START] = true;
        let mut next = 0;
        while let Some(&position) = visited.get(next) {
            next += 1;
            let (all, chosen) = (self.moves.of(position), self.choices[position]);
            let moves = match chosen {
                _ if self.node(position).is_universal == value => all,
                Some(_) => chosen.as_slice(),
                None => all.chunks(1).find(|one| self.values[one[0]] == Some(value)).unwrap_or(&[]),
            };
            visited
                .extend(moves.iter().filter(|&&to| !std::mem::replace(&mut is_visited[to], true)));
        }
        self.decided.iter().filter(|&&p| is_visited[p]).map(|&p| self.positions[p]).collect()
    }
}
