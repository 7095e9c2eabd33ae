//! `ltscompare` and `ltsconvert`, with the command lines, output and exit status of mCRL2's tools.

pub mod compare;
pub mod convert;
mod flags;

use std::ffi::OsString;
use std::path::Path;

const TOOLS: [&str; 2] = ["ltscompare", "ltsconvert"];

/// The program's arguments. Through a link that is named as a tool, they are that command's.
pub fn arguments() -> Vec<OsString> {
    let mut words = Vec::from_iter(std::env::args_os());
    let name = words.first().and_then(|program| Path::new(program).file_stem());
    if let Some(tool) = TOOLS.into_iter().find(|&tool| name.is_some_and(|name| name == tool)) {
        words.splice(..1, ["bisimcert".into(), tool.into()]);
    }
    words
}

/// Whether the arguments ask for one of the tools, even if they are wrong in other ways.
pub fn is_asked(command: clap::Command, words: &[OsString]) -> bool {
    let matches = command.ignore_errors(true).try_get_matches_from(words);
    matches.is_ok_and(|matches| matches.subcommand_name().is_some_and(|name| TOOLS.contains(&name)))
}
