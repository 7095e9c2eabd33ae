//! Tells an attacker's strategy as a game.

use std::fmt::Write as _;

use super::words::{Triggers, rest};
use crate::cert::passivation::Attack;
use crate::cert::sentence::{count, mention};
use crate::error::Result;
use crate::export::dot::{Drawing, colour};
use crate::prove::passivation::arena::{Arena, Move, stop};
use crate::prove::passivation::store::{Bounded, Name, Process};
use crate::syntax::ids::{HashMap, Id, Interner, id_type};

id_type!(SceneId);

const SIDES: [&str; 2] = ["left", "right"];

/// One position, and how the attacker wins it.
struct Scene {
    processes: [String; 2],
    /// Its row in the strategy. Answers lead to earlier rows.
    row: usize,
    play: Play,
}

enum Play {
    /// A name is free on just this side.
    Name(usize, String),
    Move {
        side: usize,
        label: String,
        outcome: String,
        answers: Vec<Answer>,
    },
}

struct Answer {
    outcome: String,
    /// The attacker goes on with the messages, and not with the continuations.
    by_message: bool,
    next: SceneId,
}

/// The positions that a strategy reaches, from its start.
pub struct Story(Vec<Scene>);

/// The first row that wins each position, with the target of its move.
type Rows = HashMap<[Process; 2], (usize, Option<Process>)>;

fn lookup(
    arena: &mut Arena,
    rows: &Rows,
    pair: [Process; 2],
) -> Bounded<Option<(usize, Option<Process>)>> {
    let (_, [left, right]) = arena.store().compact(pair)?;
    Ok(rows.get(&[left.min(right), left.max(right)]).copied())
}

/// An answer, and the earliest position that it leaves to the attacker.
type Refutation = (Move, [Process; 2]);

/// A move that wins a position by earlier rows. A row may name its triggers otherwise than the
/// game does at that point, so the move is sought again, and the row's own is tried first.
fn winning_move(
    arena: &mut Arena,
    rows: &Rows,
    pair: [Process; 2],
    (row, target): (usize, Option<Process>),
) -> Bounded<Option<(usize, Move, Vec<Refutation>)>> {
    let mut moves = Vec::new();
    for side in [0, 1] {
        moves.extend(arena.moves(pair[side]).unwrap_or_default().iter().map(|&step| (side, step)));
    }
    moves.sort_by_key(|(_, step)| Some(step.target) != target);
    'moves: for (side, challenge) in moves {
        if arena.cut(pair[1 - side], challenge.label) != Ok(None) {
            continue;
        }
        let mut refutations = Vec::new();
        for &(answer, _) in arena.answers(pair[1 - side])?.to(challenge) {
            let mut earlier = Vec::new();
            for next in challenge.against(answer) {
                earlier.extend(
                    lookup(arena, rows, next)?
                        .filter(|found| found.0 < row)
                        .map(|found| (found.0, next)),
                );
            }
            let Some((_, mut next)) = earlier.into_iter().min() else { continue 'moves };
            next.rotate_left(side);
            refutations.push((answer, next));
        }
        return Ok(Some((side, challenge, refutations)));
    }
    Ok(None)
}

impl Story {
    pub fn replay(arena: &mut Arena, attacks: &[Attack], start: [Process; 2]) -> Result<Self> {
        Self::scenes(arena, attacks, start).map(Self).map_err(|bound| stop(bound, arena.limits))
    }

    fn scenes(arena: &mut Arena, attacks: &[Attack], start: [Process; 2]) -> Bounded<Vec<Scene>> {
        let mut rows = Rows::default();
        for (row, attack) in attacks.iter().enumerate() {
            let pair = [arena.process(attack.attacker)?, arena.process(attack.defender)?];
            let (_, [left, right]) = arena.store().compact(pair)?;
            let target =
                attack.challenge.as_ref().map(|it| arena.process(it.target)).transpose()?;
            rows.entry([left.min(right), left.max(right)]).or_insert((row, target));
        }
        let mut pairs: Interner<SceneId, [Process; 2]> = Interner::default();
        pairs.intern(start);
        let (mut scenes, mut triggers) = (Vec::new(), vec![Triggers::of(arena, start)]);
        while let Some(&pair) = pairs.get(SceneId::new(scenes.len())) {
            let before = triggers[scenes.len()].clone();
            let found = lookup(arena, &rows, pair)?.unwrap_or_default();
            let attack =
                if arena.agree(pair) { winning_move(arena, &rows, pair, found)? } else { None };
            let play = match attack {
                None => odd_name(arena, pair),
                Some((side, challenge, refutations)) => {
                    let after = before.after(arena, challenge.label);
                    let mut answers = Vec::new();
                    for (answer, next) in refutations {
                        let by_message =
                            next[side] != challenge.target || next[1 - side] != answer.target;
                        let (used, next) = arena.store().compact(next)?;
                        let next = pairs.intern(next);
                        triggers.resize(pairs.len(), after.compact(used));
                        answers.push(Answer {
                            outcome: after.outcome(arena, answer),
                            by_message,
                            next,
                        });
                    }
                    let (label, outcome) =
                        (after.label(arena, challenge), after.outcome(arena, challenge));
                    Play::Move { side, label, outcome, answers }
                }
            };
            let processes = pair.map(|process| before.print(arena, process));
            scenes.push(Scene { processes, row: found.0, play });
        }
        Ok(scenes)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// For each scene, the most rounds that the attacker needs from there.
    fn heights(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by_key(|&scene| self.0[scene].row);
        let mut heights = vec![0; self.len()];
        for scene in order {
            if let Play::Move { answers, .. } = &self.0[scene].play {
                heights[scene] = 1 + answers.iter().map(|it| heights[it.next]).max().unwrap_or(0);
            }
        }
        heights
    }

    /// The longest play, in a line.
    pub fn gist(&self) -> String {
        let (heights, mut scene, mut labels) = (self.heights(), &self.0[0], Vec::new());
        let ending = loop {
            let [left, right] = scene.processes.each_ref().map(|text| mention(text));
            let ordered = |side| if side == 0 { (&left, &right) } else { (&right, &left) };
            match &scene.play {
                Play::Name(side, name) => {
                    let (one, other) = ordered(*side);
                    break format!("{name} is free in {one}, but not in {other}");
                }
                Play::Move { side, label, answers, .. } => {
                    let Some(answer) = answers.iter().max_by_key(|it| heights[it.next]) else {
                        let (one, other) = ordered(*side);
                        break format!("{one} can do {label}, and {other} cannot");
                    };
                    labels.push(if answer.by_message {
                        format!("{label} (its message)")
                    } else {
                        label.clone()
                    });
                    scene = &self.0[answer.next];
                }
            }
        };
        if labels.is_empty() {
            return ending;
        }
        let rounds = count(heights[0], "round");
        format!(
            "the attacker wins in {rounds}; in the longest play, after {}: {ending}",
            labels.join(", ")
        )
    }

    pub fn tell(&self, shown: usize) -> String {
        let mut text =
            "The attacker moves on one side, and the defender must answer on the other.\n"
                .to_owned();
        for (number, Scene { processes: [left, right], play, .. }) in (1..).zip(&self.0).take(shown)
        {
            let _ = writeln!(text, "\nPosition {number}\n  left:  {left}\n  right: {right}");
            let (side, label, outcome, answers) = match play {
                Play::Move { side, label, outcome, answers } => {
                    (SIDES[*side], label, outcome, answers)
                }
                Play::Name(side, name) => {
                    let _ = writeln!(
                        text,
                        "  The defender loses: {name} is free only on the {}.",
                        SIDES[*side]
                    );
                    continue;
                }
            };
            let _ = writeln!(text, "  The attacker plays {label} on the {side}, to {outcome}");
            if answers.is_empty() {
                text += "  The defender has no answer, and loses.\n";
            }
            for Answer { outcome, by_message, next } in answers.iter().take(shown) {
                let how = if *by_message { "the messages are" } else { "this is" };
                let _ = writeln!(
                    text,
                    "  If the defender goes to {outcome}, {how} position {}.",
                    next.0 + 1
                );
            }
            text += &rest(answers.len(), shown);
        }
        text + &rest(self.len(), shown)
    }

    pub fn draw(&self) -> Drawing {
        let mut drawing = Drawing::new("TB");
        for (index, Scene { processes: [left, right], play, .. }) in self.0.iter().enumerate() {
            let (caption, answers) = match play {
                Play::Name(side, name) => {
                    (format!("{name} is free only on the {}", SIDES[*side]), &[][..])
                }
                Play::Move { side, label, answers, .. } => {
                    (format!("attack: {label} on the {}", SIDES[*side]), &answers[..])
                }
            };
            let (label, tint) = (
                format!("left: {left}\nright: {right}\n{caption}"),
                colour(if answers.is_empty() { 5 } else { 0 }),
            );
            drawing.node(
                &index.to_string(),
                &[("shape", "box"), ("margin", "0.1"), ("color", tint), ("label", &label)],
            );
            for Answer { by_message, next, .. } in answers {
                let label = if *by_message { " messages" } else { "" };
                drawing.edge(&index.to_string(), &next.to_string(), &[("label", label)]);
            }
        }
        drawing
    }
}

/// A name that is free in just one of two processes.
fn odd_name(arena: &mut Arena, pair: [Process; 2]) -> Play {
    let names = pair.map(|process| arena.store().names(process));
    let odd = [0, 1].into_iter().flat_map(|side| names[side].iter().map(move |&name| (side, name)));
    match odd.into_iter().find(|(side, name)| !names[1 - side].contains(name)) {
        Some((side, Name::Free(name))) => {
            Play::Name(side, arena.ledger.terms.symbols[name].clone())
        }
        _ => Play::Name(0, "some name".to_owned()),
    }
}
