//! The shapes on which refinement by signatures is quadratic, and a hunt for more.

use anyhow::Result;

use crate::families::{Family, Transition, write_aut};
use crate::harness::{Harness, row, table};
use crate::{reduction, shapes};

const SIZES: [usize; 2] = [60_000, 600_000];
const SHAPES: [(&str, Family); 3] =
    [("broom", shapes::broom), ("comb", shapes::comb), ("double chain", shapes::double_chain)];
const TANGLES: u64 = 20;

pub fn run(harness: &Harness) -> Result<()> {
    reduction::run(harness, "branching", &[], SIZES, [&[], &SHAPES])?;
    let columns = ["input", "question", "60,000 transitions, s", "600,000, s", "growth"];
    table("Modulo dp-branching bisimilarity, with the check", &columns);
    let report = |name: &str, question: &str, [small, large]: [f64; 2]| {
        let seconds =
            [format!("{small:.3}"), format!("{large:.3}"), format!("{:.1}", large / small)];
        row(&[&[name.to_owned(), question.to_owned()], &seconds[..]].concat());
    };
    for (name, shape) in SHAPES {
        for (question, longer) in [("`equiv`, holds", 0), ("`equiv`, fails", 6)] {
            let seconds = SIZES.map(|size| {
                let graphs = [shape(size), shape(size + longer)];
                time(harness, "equiv", &graphs, i32::from(longer > 0))
            });
            let [small, large] = seconds;
            report(name, question, [small?, large?]);
        }
    }
    let mut tangles = Vec::new();
    for seed in 0..TANGLES {
        let [small, large] =
            SIZES.map(|size| time(harness, "reduce", &[shapes::tangle(seed, size)], 0));
        tangles.push([small?, large?]);
    }
    tangles.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    report(&format!("the median of {TANGLES} tangles"), "`reduce`", tangles[tangles.len() / 2]);
    report("the tangle that grows most", "`reduce`", tangles[tangles.len() - 1]);
    Ok(())
}

fn time(harness: &Harness, command: &str, graphs: &[Vec<Transition>], status: i32) -> Result<f64> {
    let mut arguments = vec![command, "-e", "dp-branching", "--tau", "tau", "--json"];
    for (name, graph) in ["left.aut", "right.aut"].into_iter().zip(graphs) {
        harness.generate(name, |out| write_aut(graph, out))?;
        arguments.push(name);
    }
    let measure = harness.once(harness.binary("bisimcert"), &arguments)?;
    anyhow::ensure!(measure.status == Some(status), "{arguments:?} gives {}", measure.json);
    Ok(measure.seconds)
}
