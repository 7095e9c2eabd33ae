//! The stand-alone checker, built from the trusted code alone.

fn main() -> std::process::ExitCode {
    bisimcert::check_main()
}
