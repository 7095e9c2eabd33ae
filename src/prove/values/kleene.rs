//! The Kleene theorems: a term with one iteration, whose graph is a given one.

use crate::print::values as print;
use crate::syntax::graph::{Graph, StateId};

/// The term, and for each of its states the graph's own.
///
/// The term starts from `i ^ 1`. The paper's `Init` would lose the acceptance of the start state,
/// and make a second copy of it.
pub fn term(graph: &Graph, sequencing: bool) -> (String, Vec<StateId>) {
    // Breadth first, which is how the states of a term are numbered.
    let (mut order, mut numbers) = (vec![graph.start], vec![None; graph.state_count()]);
    numbers[graph.start] = Some(0);
    let actions: Vec<String> = graph.labels.iter().map(|label| print::action(label)).collect();
    let (mut steps, mut exits, mut source) = (Vec::new(), Vec::new(), 0);
    while let Some(&state) = order.get(source) {
        for step in graph.steps(state) {
            let target = *numbers[step.target].get_or_insert_with(|| {
                order.push(step.target);
                order.len() - 1
            });
            steps.push(format!("s{source} -> {}.(s{target} ^ 1)", actions[step.label]));
        }
        exits.extend(graph.accepting[state].then(|| format!("s{source} -> 1")));
        source += 1;
    }
    let (steps, exits) = (print::sum(&steps), print::sum(&exits));
    let text = if sequencing {
        format!("tsp:(s0 ^ 1) ; (({steps}) *; ({exits}))")
    } else {
        format!("tsp:(s0 ^ 1) . ({steps})* . ({exits})")
    };
    (text, order)
}
