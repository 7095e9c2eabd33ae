//! The command line of the prover.

fn main() -> std::process::ExitCode {
    bisimcert::main()
}
