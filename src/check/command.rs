//! The `check` command, for both binaries.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::{Value, json};

use super::subject::digest_of;
use super::{Checker, Context, directory_of};
use crate::cert::Certificate;
use crate::cert::claim::Claim;
use crate::cert::subject::Subject;
use crate::error::{Error, ErrorKind, Result, printable};
use crate::limits::Limits;
use crate::syntax::graph_file::Input;

const HELP: &str = "\
Checks bisimcert certificates, without the prover.

Usage: bisimcert-check [OPTIONS] CERT...

Exit status: 0 all are valid, whichever verdict they certify; 1 one is rejected;
2 one cannot be read; 3 a limit was reached.

Example:
  bisimcert-check proof.json --subject moved/model.aut

Options:
  --json               Print one JSON object
  --subject FILE       A graph file, wherever it lies now, that a claim must be about
  -h, --help           Print this help
  -V, --version        Print the version
";

/// The `main` of `bisimcert-check`. It reads its own arguments, to keep its dependencies few.
pub fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let options = || arguments.iter().take_while(|word| *word != "--");
    let has = |flags: &[&str]| options().any(|word| flags.iter().any(|flag| word == flag));
    let json = has(&["--json"]);
    if has(&["-h", "--help"]) {
        let limits = Limits::FLAGS.iter().map(|(flag, help, default)| {
            format!("  {:20}{help} [default: {default}]\n", format!("--{flag} N"))
        });
        return finish(&(HELP.to_owned() + &limits.collect::<String>()), 0);
    }
    if has(&["-V", "--version"]) {
        return finish(concat!("bisimcert-check ", env!("CARGO_PKG_VERSION"), "\n"), 0);
    }
    match parse(arguments) {
        Ok((checker, paths)) => run(&checker, &paths, json),
        Err(error) => fail(&error, json),
    }
}

fn parse(arguments: Vec<OsString>) -> Result<(Checker, Vec<PathBuf>)> {
    let usage = |cause: String| Error::input(format!("{cause}; see --help"));
    let (mut checker, mut paths) = (Checker::default(), Vec::new());
    let mut arguments = arguments.into_iter();
    while let Some(word) = arguments.next() {
        let Some(option) = word.to_str().and_then(|word| word.strip_prefix("--")) else {
            paths.push(PathBuf::from(word));
            continue;
        };
        let (flag, attached) = option.split_once('=').map_or((option, None), |(f, v)| (f, Some(v)));
        let mut value = || {
            let value = attached.map(OsString::from).or_else(|| arguments.next());
            value.ok_or_else(|| usage(format!("--{flag} needs a value")))
        };
        if flag == "subject" {
            checker.subjects.push(value()?.into());
        } else if let Some(limit) = checker.limits.by_flag(flag) {
            let number = value()?.to_str().and_then(|text| text.parse().ok());
            *limit = number.ok_or_else(|| usage(format!("--{flag} needs a whole number")))?;
        } else if option.is_empty() {
            paths.extend(arguments.by_ref().map(PathBuf::from));
        } else if option != "json" {
            return Err(usage(format!("unknown option --{option}")));
        }
    }
    if paths.is_empty() {
        return Err(usage("no certificate is given".to_owned()));
    }
    Ok((checker, paths))
}

/// Checks each certificate and reports on all. The status is that of the gravest fault.
pub fn run(checker: &Checker, paths: &[PathBuf], json: bool) -> ExitCode {
    let (mut text, mut reports, mut statuses) = (String::new(), Vec::new(), Vec::new());
    let mut claims = Vec::new();
    for path in paths {
        let name = path.display().to_string();
        let told = checked(checker, path).and_then(|(Certificate { claim, evidence }, inputs)| {
            Ok((Context::new(&claim, &inputs, &checker.limits)?.sentence(&evidence)?, claim))
        });
        let mut report = match told {
            Ok((sentence, claim)) => {
                text += &format!("{}: valid, {}: {sentence}\n", printable(&name), claim.verdict);
                claims.push(without_embedded_text(claim));
                json!({"valid": true, "claim": claims.last(), "statement": sentence})
            }
            Err(error) => {
                let (status, verdict) = status_of(&error);
                statuses.push(status);
                let word = if status == 1 { "rejected" } else { "not checked" };
                let (cause, rule, name) = (error.to_string(), error.rule(), printable(&name));
                let rest = cause.strip_prefix(&format!("{name}: ")).unwrap_or(&cause);
                warn(&format!("{name}: {word}: {rest}"));
                json!({"valid": false, "verdict": verdict, "error": cause, "rule": rule})
            }
        };
        report["file"] = name.into();
        reports.push(report);
    }
    if statuses.is_empty()
        && let Err(error) = refuse_unused(checker, &claims)
    {
        return fail(&error, json);
    }
    if json {
        let report: Value = match &mut reports[..] {
            [only] => only.take(),
            _ => json!({"valid": statuses.is_empty(), "certificates": reports}),
        };
        text = format!("{report}\n");
    }
    finish(&text, statuses.into_iter().min().unwrap_or(0))
}

/// Whoever names a file with `--subject` would take "valid" to be about that file.
pub fn refuse_unused(checker: &Checker, claims: &[Claim]) -> Result<()> {
    for path in &checker.subjects {
        let digest = digest_of(path, &checker.limits)?;
        let is_it = |subject: &Subject| matches!(subject, Subject::File(f) if f.sha256 == digest);
        if !claims.iter().flat_map(|claim| &claim.subjects).any(is_it) {
            let path = path.display();
            return Err(Error::input(format!(
                "{path}: no claim is about this file, by its SHA-256"
            )));
        }
    }
    Ok(())
}

/// A valid certificate, and its subjects as they were read. `-` is standard input.
pub fn checked(checker: &Checker, path: &Path) -> Result<(Certificate, Vec<Input>)> {
    let certificate = if path == Path::new("-") {
        Certificate::read_from("standard input", io::stdin(), &checker.limits)?
    } else {
        Certificate::read(path, &checker.limits)?
    };
    let inputs = checker.checked_inputs(&certificate, directory_of(path))?;
    Ok((certificate, inputs))
}

pub fn without_embedded_text(mut claim: Claim) -> Claim {
    for subject in &mut claim.subjects {
        if let Subject::File(file) = subject {
            file.text = None;
        }
    }
    claim
}

/// An error's exit status, and the verdict that goes with that.
fn status_of(error: &Error) -> (u8, &'static str) {
    match error.kind() {
        ErrorKind::Rejected => (1, "fails"),
        ErrorKind::Input => (2, "error"),
        ErrorKind::Limit => (3, "unknown"),
    }
}

/// Reports an error that ends the program.
pub fn fail(error: &Error, json: bool) -> ExitCode {
    let (status, verdict) = status_of(error);
    warn(&format!("{}: {error}", if status == 1 { "rejected" } else { verdict }));
    let key = if status == 3 { "reason" } else { "error" };
    let report = json!({"verdict": verdict, key: error.to_string()});
    finish(&if json { format!("{report}\n") } else { String::new() }, status)
}

pub fn warn(line: &str) {
    // There is nowhere left to report a failure of this.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints the last output. A reader that has left, as `head` does, changes no verdict.
pub fn finish(text: &str, status: u8) -> ExitCode {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            warn(&format!("error: standard output: {error}"));
            ExitCode::from(2)
        }
        _ => ExitCode::from(status),
    }
}
