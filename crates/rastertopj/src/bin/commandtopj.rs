//! The CUPS filter for command files.

fn main() -> std::process::ExitCode {
    rastertopj::run_command_filter()
}
