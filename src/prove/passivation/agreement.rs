//! Tests that the prover's complementary semantics and the checker's contextual one give the same
//! moves:  P -('a, Q, E)-> F • E{C}  just if  P -'a-> C  and  Q -a-> F,  and so on.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::arena::Arena;
use super::ledger::Ledger;
use crate::ask::{Asked, Question};
use crate::cert::Text;
use crate::cert::claim::Kind;
use crate::cert::statement::passivation::Bisimilarity;
use crate::check::passivation::game::Game;
use crate::check::passivation::table::Table;
use crate::syntax::passivation::Calculus;
use crate::syntax::source::Source;

fn process(rng: &mut Rng, calculus: Calculus, size: usize, variables: usize) -> String {
    let (a, m) = (rng.choice(["a", "b"]).unwrap(), rng.choice(["m", "n"]).unwrap());
    if size <= 1 {
        return match rng.usize(..=2 * variables) {
            0 => ["0", m][rng.usize(..2)].to_owned(),
            choice => format!("X{}", (choice - 1) / 2),
        };
    }
    let (choice, split, x) = (rng.u8(..14), rng.usize(1..size), rng.choice([a, m, m]).unwrap());
    let mut sub = |size, variables| process(rng, calculus, size, variables);
    match choice {
        0 => format!("{m}.{}", sub(size - 1, variables)),
        1 => format!("'{m}.{}", sub(size - 1, variables)),
        2 | 3 => format!("{a}(X{variables}).{}", sub(size - 1, variables + 1)),
        4 | 5 => format!("'{a}<{}>.{}", sub(split, variables), sub(size - split, variables)),
        6 => format!("{a}[{}]", sub(size - 1, variables)),
        7 => format!("!{}", sub(size - 1, variables)),
        8..=10 if calculus == Calculus::Hopi => format!("new {x}. {}", sub(size - 1, variables)),
        8 => format!("({} + {})", sub(split, variables), sub(size - split, variables)),
        _ => format!("({} | {})", sub(split, variables), sub(size - split, variables)),
    }
}

/// Compares the moves along a random run, and gives their number.
fn compare(rng: &mut Rng, calculus: Calculus) -> usize {
    let text = process(rng, calculus, 12, 0);
    let mut question = Question::new(Kind::Equiv, [0, 1].map(|_| format!("{calculus}:{text}")));
    if calculus == Calculus::Hopi {
        question.tests.receivers = vec![format!("a(X0).{}", process(rng, calculus, 4, 1))];
        question.tests.receivers.push("new m. b[m | a(X).(X | 'm)] | !b(X).n.X".to_owned());
        question.tests.contexts = vec!["a[new m. ('m | new b. new n. b[_ | n])]".to_owned()];
    }
    let (claim, limits) =
        (Asked::load(&question, &Default::default()).unwrap().claim, &question.limits);
    let mut arena = Arena::new(
        Bisimilarity { calculus, weak: false, tests: claim.tests.as_ref() },
        Ledger::default(),
        limits,
    )
    .unwrap();
    let (mut state, mut run) = (arena.read(&Source::new("test", &text)).unwrap(), Vec::new());
    for _ in 0..3 {
        let Ok(moves) = arena.moves(state) else { break };
        let written: Vec<_> = (moves.iter())
            .map(|step| {
                (step.label, step.message.map(|p| arena.write(p)), arena.write(step.target))
            })
            .collect();
        run.push((arena.write(state), written));
        state = rng.choice(moves.iter()).map_or(state, |step| step.target);
    }

    let terms = &arena.ledger.terms;
    let symbols: Vec<Text> = terms.symbols.iter().cloned().map(Text).collect();
    let rows: Vec<_> = terms.nodes.iter().cloned().collect();
    let table = Table::new(calculus, &symbols, &rows, limits).unwrap();
    let mut game = Game::new(table, false, &arena.tests).unwrap();
    for (state, moves) in &run {
        let read = |term| game.table.process(term).unwrap();
        let complementary: BTreeSet<_> = moves
            .iter()
            .map(|&(label, message, to)| (label, message.map(read), read(to)))
            .collect();
        let contextual = game.moves(read(*state)).unwrap();
        let contextual = contextual.iter().map(|step| (step.label, step.message, step.target));
        assert_eq!(complementary, contextual.collect(), "for {}", terms.print(*state));
    }
    run.iter().map(|(_, moves)| moves.len()).sum()
}

#[test]
fn both_semantics_give_the_same_moves() {
    for calculus in [Calculus::Hop, Calculus::Hopi] {
        let moves: usize = (0..400).map(|seed| compare(&mut Rng::with_seed(seed), calculus)).sum();
        assert!(moves > 2000, "only {moves} moves were compared");
    }
}
