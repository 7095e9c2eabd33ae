//! Asks `bisimcert-verify`, the checker that is proved correct, about a certificate.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde::Deserialize;

use crate::cert::claim::Claim;
use crate::check::command::without_embedded_text;
use crate::error::{Error, Result};
use crate::explain::report::{Finding, Status};

pub struct Verifier(PathBuf);

/// What it prints under `--json`.
#[derive(Deserialize)]
struct Report {
    valid: bool,
    claim: Option<Claim>,
    #[serde(default)]
    error: String,
    covered: Option<bool>,
}

impl Verifier {
    /// Looks beside this program, and then on the path.
    pub fn find() -> Result<Self> {
        let name = format!("bisimcert-verify{}", env::consts::EXE_SUFFIX);
        let beside = env::current_exe().ok().map(|ours| ours.with_file_name(&name));
        let path = env::var_os("PATH").unwrap_or_default();
        let on_path = env::split_paths(&path).map(|folder| folder.join(&name));
        beside.into_iter().chain(on_path).find(|file| file.is_file()).map(Self).ok_or_else(|| {
            Error::input(format!(
                "--verified needs {name}, which is neither beside this program nor on the path; \
                 `lake build` in the folder `lean` of our source makes it"
            ))
        })
    }

    /// A claim that it covers stays valid only if it confirms just that claim.
    pub fn confirm(&self, certificate: &Path, claim: Claim, finding: Finding) -> Result<Finding> {
        let failed = |cause: String| Error::input(format!("{}: {cause}", self.0.display()));
        let mut command = Command::new(&self.0);
        command.args(["--json", "--"]).arg(Path::new(".").join(certificate)).stdin(Stdio::null());
        let output = command.output().map_err(|error| failed(error.to_string()))?;
        let report: Report = serde_json::from_slice(&output.stdout)
            .map_err(|_| failed(format!("it gave no report ({})", output.status)))?;
        let status = match output.status.code() {
            Some(0) if report.valid && report.claim == Some(without_embedded_text(claim)) => {
                return Ok(Finding { verified: Some(Ok(())), ..finding });
            }
            Some(0) => return Err(failed("it has confirmed another claim".to_owned())),
            Some(2) if report.covered == Some(false) => {
                return Ok(Finding { verified: Some(Err(report.error)), ..finding });
            }
            Some(1) => Status::Invalid,
            Some(3) => Status::Bounded,
            _ => Status::Error,
        };
        Ok(Finding::fault(
            status,
            format!("the proved checker does not confirm it: {}", report.error),
        ))
    }
}
