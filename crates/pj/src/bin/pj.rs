//! The CUPS backend.

fn main() -> std::process::ExitCode {
    pj::run_backend()
}
