//! Whether a process with any number of states accepts a word.

use super::process::{Process, Stacks, State};
use crate::cert::Text;
use crate::error::{Result, ensure};
use crate::limits::Limits;
use crate::syntax::graph::StateId;
use crate::syntax::ids::{Id, Interner};
use crate::syntax::label::{LabelId, TAU};
use crate::syntax::relabelling::Relabelling;

/// Follows the word through sets of states, each closed under silent steps.
pub fn accepts(
    process: &mut Process,
    seen: Relabelling,
    word: &[Text],
    limits: &Limits,
) -> Result<bool> {
    ensure!(
        word.iter().all(|letter| letter.0 != TAU),
        "word-visible",
        "the word has a silent letter"
    );
    let (seen, mut visible) = (seen.function(), Interner::<LabelId, String>::default());
    let tau = visible.intern(TAU.to_owned());
    let labels =
        Vec::from_iter(process.actions().iter().map(|action| visible.intern(seen(action))));
    let (mut stacks, mut budget) = (Stacks::default(), limits.step_budget());
    let (mut next, mut is_accepted) = (vec![process.first_state(&mut stacks)], false);
    for letter in word.iter().map(Some).chain([None]) {
        let mut states: Interner<StateId, State> = Interner::default();
        next.drain(..).for_each(|state| _ = states.intern(state));
        let (wanted, mut done) = (letter.and_then(|letter| visible.find(&letter.0)), 0);
        while let Some(&state) = states.get(StateId::new(done)) {
            let (accepts, moves) = process.expand(state, &mut stacks, &mut budget)?;
            budget.spend(1 + moves.len())?;
            is_accepted |= accepts && letter.is_none();
            for (action, target) in moves {
                if labels[action] == tau {
                    states.intern(target);
                } else if Some(labels[action]) == wanted {
                    next.push(target);
                }
            }
            limits.allow_states(states.len())?;
            done += 1;
        }
    }
    Ok(is_accepted)
}
