//! Turns each kind of refutation into a path on both sides.

use super::Scene;
use crate::cert::Text;
use crate::cert::bisimulation::{Formula, FormulaId};
use crate::cert::claim::Preorder;
use crate::cert::refinement::{Attack, Challenge, Future};
use crate::check::bisimulation::formula::values;
use crate::check::refinement::moves::{Fault, Moves, divergent};
use crate::error::Result;
use crate::limits::Limits;
use crate::prove::refinement::walk::{lift, walk};
use crate::syntax::graph::{StateId, Step};
use crate::syntax::ids::{HashMap, HashSet, Id};
use crate::syntax::label::LabelId;

#[derive(Default)]
pub struct Play {
    /// From each start, in the union.
    pub paths: [Vec<Step>; 2],
    /// The side that does, at last, what the other cannot.
    pub leader: usize,
    pub ending: Ending,
    pub choices: Vec<Choice>,
}

#[derive(Default)]
pub enum Ending {
    /// No path is known.
    #[default]
    Unknown,
    Fault(Fault),
    Futures(Vec<Future>),
    /// One play of a game.
    Game,
}

/// A move that could have led elsewhere, or that has several answers. None of those matches it.
pub struct Choice {
    /// Where the one side moved from, and where the other stood.
    pub states: [StateId; 2],
    pub label: Option<LabelId>,
    pub target: StateId,
    /// In how many states the move could have ended.
    pub ways: usize,
    pub answers: Vec<StateId>,
}

struct Player<'a> {
    scene: &'a Scene<'a>,
    moves: Moves<'a>,
    play: Play,
}

impl<'a> Player<'a> {
    fn new(scene: &'a Scene, preorder: Preorder, leader: usize, limits: &Limits) -> Self {
        let play = Play { leader, ending: Ending::Game, ..Play::default() };
        Self { scene, moves: Moves::new(&scene.union.graph, preorder, limits), play }
    }

    fn at(&self, side: usize) -> StateId {
        self.play.paths[side].last().map_or(self.scene.union.starts[side], |step| step.target)
    }

    /// Takes silent steps to a goal, if they lead to one.
    fn drift(&mut self, side: usize, is_goal: impl Fn(StateId) -> bool) -> bool {
        let is_silent = |step: Step| Some(step.label) == self.moves.silent;
        let path = walk(self.moves.graph, self.at(side), is_silent, is_goal);
        path.map(|path| self.play.paths[side].extend(path)).is_some()
    }

    /// Takes silent steps until a state comes round again.
    fn spin(&mut self, side: usize) {
        let (graph, mut seen) = (self.moves.graph, HashSet::default());
        let diverges = divergent(graph);
        while seen.insert(self.at(side)) {
            let steps = graph.steps_by(self.at(side), graph.tau());
            let next = steps.iter().filter(|step| diverges[step.target]);
            self.play.paths[side].extend(next.max_by_key(|step| seen.contains(&step.target)));
        }
    }

    /// A shortest path that spells as much of a word as can be spelt, and ends at a goal if it
    /// can. With it, how many letters that is and whether it does end so.
    fn spell(
        &mut self,
        from: StateId,
        word: &[LabelId],
        is_goal: &dyn Fn(StateId) -> bool,
    ) -> Result<(Vec<Step>, (usize, bool))> {
        let (graph, silent) = (self.moves.graph, self.moves.silent);
        let mut origins = HashMap::from_iter([((0, from), None)]);
        let (mut reached, mut next, mut best) = (vec![(0, from)], 0, ((0, false), from));
        while let Some(&(letters, state)) = reached.get(next) {
            next += 1;
            let score = (letters, letters == word.len() && is_goal(state));
            best = if score > best.0 { (score, state) } else { best };
            if score.1 {
                break;
            }
            for (label, after) in [(word.get(letters).copied(), letters + 1), (silent, letters)] {
                for step in graph.steps_by(state, label) {
                    self.moves.budget.spend(4)?;
                    origins.entry((after, step.target)).or_insert_with(|| {
                        reached.push((after, step.target));
                        Some(((letters, state), step.label))
                    });
                }
            }
        }
        let (mut path, mut place) = (Vec::new(), (best.0.0, best.1));
        while let Some((before, label)) = origins[&place] {
            path.push(Step { label, target: place.1 });
            place = before;
        }
        path.reverse();
        Ok((path, best.0))
    }

    /// Follows the other side's steps. Two files are often versions of one graph, so steps to
    /// states of the same name are taken where that loses nothing: the paths then part at the edit.
    fn follow(
        &mut self,
        side: usize,
        steps: &[Step],
        is_goal: &dyn Fn(StateId) -> bool,
    ) -> Result<bool> {
        let (scene, silent) = (self.scene, self.moves.silent);
        let word = |steps: &[Step]| -> Vec<LabelId> {
            steps.iter().map(|step| step.label).filter(|&label| Some(label) != silent).collect()
        };
        let (mut copied, mut state) = (Vec::new(), self.at(side));
        for step in steps {
            let (name, own) =
                (scene.name(step.target), scene.union.graph.steps_by(state, Some(step.label)));
            let Some(&twin) = own.iter().find(|own| scene.name(own.target) == name) else { break };
            copied.push(twin);
            state = twin.target;
        }
        let (shortest, best) = self.spell(self.at(side), &word(steps), is_goal)?;
        let (rest, (letters, ends_well)) =
            self.spell(state, &word(&steps[copied.len()..]), is_goal)?;
        let is_as_good = (word(&copied).len() + letters, ends_well) == best;
        self.play.paths[side].extend(if is_as_good { [copied, rest].concat() } else { shortest });
        Ok(best.0 == word(steps).len())
    }

    /// The leader makes a move, which is noted if the game branches there.
    fn lead(&mut self, steps: &[Step]) -> Result<()> {
        let (leader, silent) = (self.play.leader, self.moves.silent);
        let states = [leader, 1 - leader].map(|side| self.at(side));
        let label = steps.iter().map(|step| step.label).find(|&label| Some(label) != silent);
        let mut ends = |state: StateId| {
            let before = self.moves.close(vec![state])?;
            label.map_or(Ok(before.clone()), |label| self.moves.after(&before, label))
        };
        let (ways, answers) = (ends(states[0])?.len(), ends(states[1])?);
        self.play.paths[leader].extend(steps);
        let (branches, target) = (!answers.is_empty() && ways + answers.len() > 2, self.at(leader));
        self.play.choices.extend(branches.then_some(Choice {
            states,
            label,
            target,
            ways,
            answers,
        }));
        Ok(())
    }

    /// The leader makes a move, and the other side answers it if it can.
    fn exchange(&mut self, steps: Vec<Step>, is_best: &dyn Fn(StateId) -> bool) -> Result<bool> {
        self.lead(&steps)?;
        self.follow(1 - self.play.leader, &steps, is_best)
    }
}

pub fn linear(
    scene: &Scene,
    preorder: Preorder,
    leader: usize,
    steps: &[(Text, StateId)],
    futures: &[Future],
    limits: &Limits,
) -> Result<Play> {
    let (graph, mut player) = (&scene.union.graph, Player::new(scene, preorder, leader, limits));
    let step = |(label, target): &(Text, StateId)| {
        Some(Step { label: graph.label_id(&label.0)?, target: *target })
    };
    let steps: Vec<Step> = steps.iter().filter_map(step).collect();
    let mut set = player.moves.close(vec![scene.union.starts[1 - leader]])?;
    for step in &steps {
        set = player.moves.after(&set, step.label)?;
    }
    player.play.paths[leader].clone_from(&steps);
    // Where divergence is ignored, a silent cycle refuses as a stable state does.
    let fault = player.moves.fault(player.at(leader), &set)?.unwrap_or(Fault::Refusal);
    let silent = player.moves.silent;
    let is_settled = |state| fault != Fault::Refusal || graph.steps_by(state, silent).is_empty();
    player.follow(1 - leader, &steps, &is_settled)?;
    if fault == Fault::Divergence {
        player.spin(leader);
    }
    player.play.ending =
        if futures.is_empty() { Ending::Fault(fault) } else { Ending::Futures(futures.to_vec()) };
    Ok(player.play)
}

pub fn word(scene: &Scene, word: &[Text], limits: &Limits) -> Result<Option<Play>> {
    let (graph, mut player) =
        (&scene.union.graph, Player::new(scene, Preorder::Language, 0, limits));
    let word: Vec<LabelId> = word.iter().filter_map(|letter| graph.label_id(&letter.0)).collect();
    for side in [0, 1] {
        let (path, (_, accepts)) = player.spell(player.at(side), &word, &|s| graph.accepting[s])?;
        player.play.paths[side] = path;
        player.play.leader = if accepts { side } else { player.play.leader };
    }
    Ok(Some(Play { ending: Ending::Fault(Fault::Acceptance), ..player.play }))
}

/// At each turn, the row at hand holds on the leader's side and not on the other.
pub fn formula(scene: &Scene, leader: usize, rows: &[Formula], limits: &Limits) -> Result<Play> {
    let (graph, tau) = (&scene.union.graph, scene.union.graph.tau());
    let preorder = if scene.is_weak { Preorder::WeakTrace } else { Preorder::Trace };
    let [first, second] = scene.union.starts.map(|start| values(rows, graph, start, limits));
    let (truths, mut player) = ([first?, second?], Player::new(scene, preorder, leader, limits));
    let holds = |f: FormulaId, state: StateId| {
        truths[scene.place(state).0][f].binary_search(&state).is_ok()
    };
    // The answer that comes nearest to satisfying the formula shows the real difference.
    let is_close = |f: FormulaId, state: StateId| match &rows[f] {
        Formula::And(parts) => parts.iter().filter(|&&part| !holds(part, state)).count() < 2,
        _ => true,
    };
    let mut next = Some(FormulaId::new(rows.len() - 1));
    while let Some(row) = next {
        let (leader, other) = (player.play.leader, 1 - player.play.leader);
        next = match rows[row] {
            Formula::Not(f) => {
                player.play.leader = other;
                Some(f)
            }
            Formula::And(ref parts) => parts.iter().copied().find(|&f| !holds(f, player.at(other))),
            Formula::Accepts => None,
            Formula::Diamond(ref action, f) | Formula::WeakDiamond(ref action, f) => {
                let letter = graph.label_id(&action.0).filter(|&a| Some(a) != player.moves.silent);
                let (steps, _) =
                    player.spell(player.at(leader), letter.as_slice(), &|s| holds(f, s))?;
                player.exchange(steps, &|state| is_close(f, state))?.then_some(f)
            }
            Formula::Until { before, ref action, after } => {
                let label = graph.label_id(&action.0);
                let may_stay = action.0 == crate::syntax::label::TAU;
                let exit =
                    |s| graph.steps_by(s, label).iter().find(|step| holds(after, step.target));
                let stays = |state| may_stay && holds(after, state);
                player.drift(leader, |s| holds(before, s) && (stays(s) || exit(s).is_some()));
                let can = |state| may_stay || !graph.steps_by(state, label).is_empty();
                if !player.drift(other, |s| holds(before, s) && can(s)) && player.drift(other, can)
                {
                    Some(before)
                } else {
                    let state = player.at(leader);
                    let steps = Vec::from_iter(exit(state).filter(|_| !stays(state)).copied());
                    player.lead(&steps)?;
                    // The answer must be one step, since the formula says nothing of later states.
                    let silent = player.moves.silent.take();
                    let is_answered =
                        may_stay || player.follow(other, &steps, &|s| is_close(after, s))?;
                    player.moves.silent = silent;
                    is_answered.then_some(after)
                }
            }
            Formula::UntilAccepts(f) => {
                player.drift(leader, |state| graph.accepting[state] && holds(f, state));
                player.drift(other, |state| graph.accepting[state]).then_some(f)
            }
            Formula::WeakAccepts => {
                player.drift(leader, |state| graph.accepting[state]);
                None
            }
            Formula::Diverges(f) => {
                let spins = |s| graph.steps_by(s, tau).iter().any(|step| holds(f, step.target));
                player.drift(leader, |state| holds(f, state) && spins(state));
                player.spin(leader);
                None
            }
        };
    }
    Ok(player.play)
}

/// The attacks are on blocks, if there are any.
pub fn strategy(
    scene: &Scene,
    leader: usize,
    attacks: &[Attack],
    blocks: Option<&[StateId]>,
    limits: &Limits,
) -> Result<Play> {
    let graph = &scene.union.graph;
    let blocks = blocks.map_or_else(|| graph.states().collect(), <[StateId]>::to_vec);
    let mut player = Player::new(scene, Preorder::WeakTrace, leader, limits);
    // The first attack on a pair, so that the play ends.
    let challenges: HashMap<_, _> = attacks.iter().rev().map(|a| (a.pair, &a.challenge)).collect();
    loop {
        let (leader, other) = (player.play.leader, 1 - player.play.leader);
        let state = player.at(leader);
        let goes_on = match challenges.get(&[blocks[state], blocks[player.at(other)]]) {
            Some(Challenge::Step(label, target)) => {
                let step = graph.label_id(&label.0).map(|label| Step { label, target: *target });
                player
                    .exchange(lift(graph, &blocks, state, step.as_slice(), |_| true), &|_| true)?
            }
            Some(Challenge::Coupling) => {
                let goes_on =
                    player.exchange(Vec::new(), &|s| graph.steps_by(s, graph.tau()).is_empty())?;
                player.play.leader = other;
                goes_on
            }
            _ => {
                player.drift(leader, |state| graph.accepting[state]);
                false
            }
        };
        if !goes_on {
            return Ok(player.play);
        }
    }
}
