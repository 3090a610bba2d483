//! The IPP server.

fn main() -> std::process::ExitCode {
    pj::run_server()
}
