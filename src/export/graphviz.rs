//! Runs Graphviz, for a bounded time. Its layout can take minutes on a few hundred edges.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::error::{Error, Result};

/// Beyond this, a picture tells nothing.
const MAX_EDGES: usize = 2_000;
/// Up to this, layers are worth a try.
const LAYERED_EDGES: usize = 400;
const PATIENCE: Duration = Duration::from_secs(4);
/// Springs and straight lines are plainer than layers, and far quicker on a tangle.
const QUICK: [&str; 5] =
    ["-Kneato", "-Goverlap=scale", "-Gsplines=line", "-Gmaxiter=100", "-Gsize=100,100"];

pub fn render(text: &str, edges: usize, format: &str) -> Result<Vec<u8>> {
    const WAY_OUT: &str = "write a .dot file, or reduce the graph first";
    if edges > MAX_EDGES {
        return Err(Error::input(format!(
            "a picture of more than {MAX_EDGES} transitions takes Graphviz too long; {WAY_OUT}"
        )));
    }
    // Little fuss about crossings and lengths lets a large graph that is no tangle keep its layers.
    let hurry = ["-Gnslimit=2", "-Gmclimit=0.2"];
    for options in [if edges > LAYERED_EDGES { &hurry[..] } else { &[] }, &QUICK] {
        if let Some(picture) = run(text, format, options)? {
            return Ok(picture);
        }
    }
    Err(Error::input(format!("Graphviz takes too long over this picture; {WAY_OUT}")))
}

/// Gives nothing if the time runs out.
fn run(text: &str, format: &str, options: &[&str]) -> Result<Option<Vec<u8>>> {
    let failed = |error: std::io::Error| {
        Error::input(format!("cannot run `dot`: {error}; install Graphviz, or write a .dot file"))
    };
    let mut command = Command::new("dot");
    command.arg(format!("-T{format}")).args(options).stdin(Stdio::piped());
    let mut child: Child =
        command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().map_err(failed)?;
    let (input, text) = (child.stdin.take(), text.to_owned());
    // If Graphviz stops reading, its exit status tells why.
    std::thread::spawn(move || input.map(|mut input| input.write_all(text.as_bytes())));
    let (picture, complaint) = (drain(child.stdout.take()), drain(child.stderr.take()));
    let Ok(picture) = picture.recv_timeout(PATIENCE) else {
        return child.kill().and_then(|()| child.wait()).map(|_| None).map_err(failed);
    };
    if !child.wait().map_err(failed)?.success() {
        let cause = complaint.recv().unwrap_or_default();
        return Err(Error::input(format!(
            "Graphviz failed: {}",
            String::from_utf8_lossy(&cause).trim()
        )));
    }
    Ok(Some(picture))
}

/// Reads a pipe to its end, on a thread of its own.
fn drain(pipe: Option<impl Read + Send + 'static>) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        sender.send(bytes)
    });
    receiver
}
