//! The simulations, as games that are solved locally (Liu and Smolka): the defender keeps one
//! answer to each challenge, and tries the next only when that one is lost.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::cert::Text;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::cert::claim::Preorder;
use crate::cert::refinement::{Attack, Challenge, Inclusion, Refutation, Row, RowId, SetId, Table};
use crate::check::refinement::moves::{Moves, offers};
use crate::error::Result;
use crate::prove::Effort;
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{HashMap, Id, Interner, id_type};
use crate::syntax::label::LabelId;

id_type!(PositionId);
id_type!(DutyId);

const ROOT: PositionId = PositionId(0);

#[derive(Default)]
struct Position {
    /// Its duties, once it has been expanded.
    duties: Option<std::ops::Range<u32>>,
    /// When it was lost, and by which duty. By none, if the two states themselves differ.
    loss: Option<(u32, Option<DutyId>)>,
    /// The duties whose answer leads here.
    waiting: Vec<DutyId>,
}

/// A challenge that the defender must answer.
struct Duty {
    owner: PositionId,
    /// The attacker's step. Without one this is the coupling, and the sides change places.
    step: Option<Step>,
    answers: Rc<[StateId]>,
    /// These answers have been tried.
    tried: std::ops::Range<u32>,
    /// Where the present one leads. Nowhere, if it makes both states the same.
    link: Option<PositionId>,
}

struct Game<'a> {
    moves: Moves<'a>,
    pairs: Interner<PositionId, [StateId; 2]>,
    positions: Vec<Position>,
    duties: Vec<Duty>,
    answers: HashMap<(StateId, Option<LabelId>), Rc<[StateId]>>,
    unexpanded: VecDeque<PositionId>,
    unanswered: Vec<DutyId>,
    losses: u32,
}

pub fn compare(
    effort: Effort,
    graph: &Graph,
    preorder: Preorder,
    starts: [StateId; 2],
) -> Result<Result<Inclusion, Refutation>> {
    if starts[0] == starts[1] {
        return Ok(Ok(Inclusion::default()));
    }
    let (pairs, positions, duties, answers, unanswered, losses) = Default::default();
    let (moves, unexpanded) = (Moves::new(graph, preorder, effort.limits), [ROOT].into());
    let mut game =
        Game { moves, pairs, positions, duties, answers, unexpanded, unanswered, losses };
    effort.progress.stage("playing", effort.limits.steps as usize);
    game.position(starts)?;
    while game.positions[ROOT].loss.is_none() {
        if let Some(duty) = game.unanswered.pop() {
            game.answer(duty)?;
        } else if let Some(position) = game.unexpanded.pop_front() {
            game.expand(position)?;
            if position.index().is_multiple_of(1024) {
                effort.progress.reach(game.moves.budget.spent());
            }
        } else {
            return Ok(Ok(game.inclusion()));
        }
    }
    Ok(Err(match preorder {
        Preorder::CoupledSimulation => Refutation::Strategy(game.strategy()),
        _ => Refutation::Formula(game.formula()),
    }))
}

impl Game<'_> {
    /// Where a state gets by a label, or by silent steps alone.
    fn answers(&mut self, state: StateId, label: Option<LabelId>) -> Result<Rc<[StateId]>> {
        if let Some(known) = self.answers.get(&(state, label)) {
            return Ok(known.clone());
        }
        let answers = match label {
            None => self.moves.close(vec![state])?,
            Some(label) => {
                let before = self.answers(state, None)?;
                self.moves.after(&before, label)?
            }
        };
        Ok(self.answers.entry((state, label)).or_insert(answers.into()).clone())
    }

    fn position(&mut self, pair: [StateId; 2]) -> Result<PositionId> {
        let id = self.pairs.intern(pair);
        if id.index() == self.positions.len() {
            self.moves.budget.spend_bytes(2 * size_of::<Position>())?;
            self.positions.push(Position::default());
            let set = self.answers(pair[1], None)?;
            if self.moves.fault(pair[0], &set)?.is_some() {
                self.lose(id, None);
            }
        }
        Ok(id)
    }

    fn lose(&mut self, id: PositionId, duty: Option<DutyId>) {
        self.positions[id].loss = Some((self.losses, duty));
        self.losses += 1;
        self.unanswered.append(&mut self.positions[id].waiting);
    }

    fn is_lost(&self, id: PositionId) -> bool {
        self.positions[id].loss.is_some()
    }

    fn expand(&mut self, owner: PositionId) -> Result<()> {
        let Position { duties, loss, waiting } = &self.positions[owner];
        let is_wanted = || waiting.iter().rev().any(|&duty| !self.is_lost(self.duties[duty].owner));
        if duties.is_some() || loss.is_some() || owner != ROOT && !is_wanted() {
            return Ok(());
        }
        let ([state, other], first) = (self.pairs[owner], DutyId::new(self.duties.len()));
        let coupling = (self.moves.preorder == Preorder::CoupledSimulation).then_some(None);
        for step in self.moves.graph.steps(state).iter().copied().map(Some).chain(coupling) {
            self.moves.budget.spend_bytes(size_of::<Duty>())?;
            let answers = self.answers(other, step.map(|step| step.label))?;
            let goal = step.map_or(state, |step| step.target);
            let nearest = answers.partition_point(|&answer| answer < goal) as u32;
            self.duties.push(Duty { owner, step, answers, tried: nearest..nearest, link: None });
        }
        let duties = first.0..DutyId::new(self.duties.len()).0;
        self.positions[owner].duties = Some(duties.clone());
        // A challenge without any answer ends the matter, and gives the shortest reason.
        match duties.clone().map(DutyId).find(|&duty| self.duties[duty].answers.is_empty()) {
            Some(duty) => self.lose(owner, Some(duty)),
            None => self.unanswered.extend(duties.rev().map(DutyId)),
        }
        Ok(())
    }

    fn successor(&self, duty: &Duty, answer: StateId) -> [StateId; 2] {
        duty.step.map_or([answer, self.pairs[duty.owner][0]], |step| [step.target, answer])
    }

    /// Refinement numbers its blocks so that neighbours are alike for longest. So the answer with
    /// the nearest number is tried first.
    fn answer(&mut self, id: DutyId) -> Result<()> {
        while !self.is_lost(self.duties[id].owner) {
            self.moves.budget.spend(1)?;
            let duty = &mut self.duties[id];
            let goal = duty.step.map_or(self.pairs[duty.owner][0], |step| step.target);
            let sides = duty.tried.start.checked_sub(1).into_iter().chain([duty.tried.end]);
            let answers =
                sides.filter_map(|index| Some((index, *duty.answers.get(index as usize)?)));
            let Some((index, answer)) = answers.min_by_key(|(_, t)| t.0.abs_diff(goal.0)) else {
                let owner = duty.owner;
                self.lose(owner, Some(id));
                break;
            };
            duty.tried = duty.tried.start.min(index)..duty.tried.end.max(index + 1);
            if answer == goal {
                break;
            }
            let next = self.position(self.successor(&self.duties[id], answer))?;
            if !self.is_lost(next) {
                self.duties[id].link = Some(next);
                self.positions[next].waiting.push(id);
                self.unexpanded.extend(self.positions[next].duties.is_none().then_some(next));
                break;
            }
        }
        Ok(())
    }

    /// The pairs that the defender's answers lead to.
    fn inclusion(&self) -> Inclusion {
        let (mut visited, mut rows) = (Interner::<RowId, PositionId>::default(), Vec::new());
        let mut sets: Interner<SetId, StateId> = Interner::default();
        let start = Some(visited.intern(ROOT));
        while let Some(&position) = visited.get(RowId::new(rows.len())) {
            let [state, other] = self.pairs[position];
            let mut row = Row { state, set: sets.intern(other), next: Vec::new(), converse: None };
            for duty in self.positions[position].duties.clone().unwrap_or_default() {
                let Duty { step, link, .. } = self.duties[DutyId(duty)];
                let id = link.map(|next| visited.intern(next));
                match step {
                    Some(_) => row.next.push(id),
                    None => row.converse = Some((link.map_or(state, |p| self.pairs[p][0]), id)),
                }
            }
            rows.push(row);
        }
        let sets = sets.iter().map(|&state| vec![state]).collect();
        Inclusion { start, table: Table { sets, rows }, traces: Table::default() }
    }

    fn cause(&self, position: PositionId) -> Option<&Duty> {
        self.positions[position].loss.and_then(|(_, duty)| duty).map(|duty| &self.duties[duty])
    }

    fn refuted<'s>(&'s self, duty: &'s Duty) -> impl Iterator<Item = PositionId> + 's {
        duty.answers
            .iter()
            .filter_map(move |&answer| self.pairs.find(&self.successor(duty, answer)))
    }

    /// The lost positions that the attacker needs, each after those that it needs itself.
    fn needed(&self) -> Vec<PositionId> {
        let (mut needed, mut next) = (Interner::<RowId, PositionId>::default(), 0);
        needed.intern(ROOT);
        while let Some(&position) = needed.get(RowId(next)) {
            for earlier in self.cause(position).into_iter().flat_map(|duty| self.refuted(duty)) {
                needed.intern(earlier);
            }
            next += 1;
        }
        let mut needed: Vec<PositionId> = needed.iter().copied().collect();
        needed.sort_by_key(|&position| self.positions[position].loss.map(|(time, _)| time));
        needed
    }

    fn text(&self, label: LabelId) -> Text {
        Text(self.moves.graph.labels[label].clone())
    }

    fn strategy(&self) -> Vec<Attack> {
        let attack = |position: PositionId| {
            let challenge = match self.cause(position).map(|duty| duty.step) {
                None => Challenge::Acceptance,
                Some(None) => Challenge::Coupling,
                Some(Some(step)) => Challenge::Step(self.text(step.label), step.target),
            };
            Attack { pair: self.pairs[position], challenge }
        };
        self.needed().into_iter().map(attack).collect()
    }

    fn formula(&self) -> Vec<Formula> {
        let (graph, mut rows) = (self.moves.graph, Interner::<FormulaId, Formula>::default());
        let mut formulas: HashMap<PositionId, FormulaId> = HashMap::default();
        for position in self.needed() {
            let [state, other] = self.pairs[position];
            let row = match self.cause(position).and_then(|duty| Some((duty, duty.step?))) {
                Some((duty, step)) => {
                    let mut parts: Vec<_> =
                        self.refuted(duty).map(|next| formulas[&next]).collect();
                    parts.sort_unstable();
                    parts.dedup();
                    let after = if let [only] = parts[..] {
                        only
                    } else {
                        rows.intern(Formula::And(parts))
                    };
                    Formula::Diamond(self.text(step.label), after)
                }
                None if graph.accepting[state] && !graph.accepting[other] => Formula::Accepts,
                None => {
                    let mut offers = offers(graph, other);
                    let offer = match offers.find(|&a| graph.steps_by(state, Some(a)).is_empty()) {
                        Some(a) => {
                            Formula::Diamond(self.text(a), rows.intern(Formula::And(Vec::new())))
                        }
                        None => Formula::Accepts,
                    };
                    Formula::Not(rows.intern(offer))
                }
            };
            formulas.insert(position, rows.intern(row));
        }
        rows.iter().take(formulas[&ROOT].index() + 1).cloned().collect()
    }
}
