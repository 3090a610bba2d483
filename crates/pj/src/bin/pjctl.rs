//! The command-line tool.

fn main() -> std::process::ExitCode {
    pj::run_pjctl()
}
