//! The CUPS filter.

fn main() -> std::process::ExitCode {
    rastertopj::run_filter()
}
