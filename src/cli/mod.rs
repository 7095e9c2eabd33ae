//! The command line.

/// The `main` of `bisimcert`.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
