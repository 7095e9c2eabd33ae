//! Language equivalence, by Hopcroft and Karp's comparison of subset automata.

use crate::cert::Text;
use crate::check::bisimulation::closure::SilentCloser;
use crate::error::Result;
use crate::limits::Limits;
use crate::syntax::graph::{Graph, StateId, Step};
use crate::syntax::ids::{Id, Interner, id_type};
use crate::syntax::label::LabelId;

id_type!(SetId);

/// The pairs of sets that show equivalence, or a shortest word that just one start accepts.
pub type Comparison = Result<Vec<[Vec<StateId>; 2]>, Vec<Text>>;

struct Pair {
    sets: [SetId; 2],
    /// The pair and the letter that led here.
    from: Option<(usize, LabelId)>,
}

/// Steps labelled `silent` are left out of words.
pub fn compare(
    graph: &Graph,
    silent: Option<LabelId>,
    starts: [StateId; 2],
    limits: &Limits,
) -> Result<Comparison> {
    let (mut closer, mut budget) = (SilentCloser::new(graph), limits.step_budget());
    closer.tau = silent;
    let mut sets: Interner<SetId, Vec<StateId>> = Interner::default();
    let mut leaders: Vec<SetId> = Vec::new();
    let mut pairs: Vec<Pair> = Vec::new();
    let mut met = vec![(starts.map(|start| vec![start]), None)];
    // Breadth first, so that the first word found is a shortest one.
    for next in 0.. {
        for (sides, from) in met.drain(..) {
            let sides = sides.map(|side| closer.close(side));
            budget.spend(sides[0].len() + sides[1].len())?;
            if sides[0] == sides[1] {
                continue;
            }
            let [left, right] =
                sides.each_ref().map(|side| side.iter().any(|&s| graph.accepting[s]));
            if left != right {
                let path =
                    std::iter::successors(from, |&(pair, _): &(usize, LabelId)| pairs[pair].from);
                limits.allow_text(path.clone().map(|(_, label)| graph.labels[label].len()))?;
                let mut word: Vec<Text> =
                    path.map(|(_, label)| Text(graph.labels[label].clone())).collect();
                word.reverse();
                return Ok(Err(word));
            }
            let ids = sides.map(|side| sets.intern(side));
            limits.allow_states(sets.len())?;
            leaders.extend((leaders.len()..sets.len()).map(SetId::new));
            let [left, right] = ids.map(|set| leader(&mut leaders, set));
            if left != right {
                leaders[right] = left;
                pairs.push(Pair { sets: ids, from });
            }
        }
        let Some(pair) = pairs.get(next) else { break };
        let steps = |side: usize| {
            sets[pair.sets[side]]
                .iter()
                .flat_map(|&s| graph.steps(s))
                .map(move |&step| (step, side))
        };
        let mut steps: Vec<(Step, usize)> =
            steps(0).chain(steps(1)).filter(|(step, _)| Some(step.label) != silent).collect();
        steps.sort_unstable();
        for steps in steps.chunk_by(|a, b| a.0.label == b.0.label) {
            let side = |side: usize| {
                steps.iter().filter(|step| step.1 == side).map(|step| step.0.target).collect()
            };
            met.push(([side(0), side(1)], Some((next, steps[0].0.label))));
        }
    }
    Ok(Ok(pairs.iter().map(|pair| pair.sets.map(|set| sets[set].clone())).collect()))
}

fn leader(leaders: &mut [SetId], mut set: SetId) -> SetId {
    while leaders[set] != set {
        leaders[set] = leaders[leaders[set]];
        set = leaders[set];
    }
    set
}
