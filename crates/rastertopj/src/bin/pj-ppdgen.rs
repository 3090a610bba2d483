//! The PPD generator behind `make ppd`.

fn main() -> std::process::ExitCode {
    rastertopj::run_ppd_generator()
}
