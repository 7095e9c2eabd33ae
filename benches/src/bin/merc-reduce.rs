//! The peer, file to file: `merc-reduce strong|branching|weak IN.aut OUT.aut`.

use std::fs::File;
use std::io::{BufWriter, Write};

use anyhow::{Result, anyhow, bail};
use merc_lts::{LTS, read_mcrl2_aut, write_mcrl2_aut};
use merc_reduction::{Equivalence, reduce_lts};
use merc_utilities::Timing;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (equivalence, input, output) = match &arguments[..] {
        [name, input, output] if name == "strong" => (Equivalence::StrongBisim, input, output),
        [name, input, output] if name == "branching" => {
            (Equivalence::BranchingBisim, input, output)
        }
        [name, input, output] if name == "weak" => (Equivalence::WeakBisim, input, output),
        _ => bail!("usage: merc-reduce strong|branching|weak IN.aut OUT.aut"),
    };
    let lts = read_mcrl2_aut(File::open(input)?).map_err(|error| anyhow!("{error}"))?;
    let reduced = reduce_lts(lts, equivalence, true, &Timing::new());
    let mut writer = BufWriter::new(File::create(output)?);
    write_mcrl2_aut(&mut writer, &reduced).map_err(|error| anyhow!("{error}"))?;
    writer.flush()?;
    println!("{{\"states\": {}}}", reduced.num_of_states());
    Ok(())
}
