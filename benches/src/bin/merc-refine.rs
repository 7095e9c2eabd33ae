//! The peer on preorders: `merc-refine PREORDER IMPL.aut SPEC.aut` prints `true` or `false`.

use std::fs::File;

use anyhow::{Result, anyhow, bail};
use merc_lts::read_mcrl2_aut;
use merc_refinement::{ExplorationStrategy, RefinementType, refines};
use merc_utilities::Timing;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [preorder, implementation, specification] = &arguments[..] else {
        bail!("usage: merc-refine PREORDER IMPL.aut SPEC.aut");
    };
    let preorder = match preorder.as_str() {
        "trace" => RefinementType::Trace,
        "weak-trace" => RefinementType::Weaktrace,
        "weak-failures" => RefinementType::StableFailures,
        "failures-divergence" => RefinementType::FailuresDivergences,
        "impossible-futures" => RefinementType::ImpossibleFutures,
        other => bail!("merc has no preorder `{other}`"),
    };
    let read = |path: &str| read_mcrl2_aut(File::open(path)?).map_err(|error| anyhow!("{error}"));
    let (left, right, timing) = (read(implementation)?, read(specification)?, &mut Timing::new());
    let (holds, _) = refines(left, right, preorder, ExplorationStrategy::BFS, true, false, timing);
    println!("{holds}");
    Ok(())
}
