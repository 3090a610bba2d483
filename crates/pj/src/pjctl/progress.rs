//! A progress bar for a long job, if standard error is a terminal.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;

use indicatif::{ProgressBar, ProgressStyle};

/// Fewer steps are better told with a line each.
const LONG_JOB: u64 = 10;

/// Messages need it, to step around it.
static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// Dropping it takes the bar off the screen.
pub(super) struct Progress(&'static ProgressBar);

impl Progress {
    /// `None` for a short job, and where nobody would see it.
    pub(super) fn start(steps: u64) -> Option<Self> {
        let style = ProgressStyle::with_template("[{bar:30}] {pos} of {len}, {msg}, {eta} left").ok()?;
        let bar = || ProgressBar::new(steps).with_style(style.progress_chars("=> "));
        (steps >= LONG_JOB && io::stderr().is_terminal()).then(|| Self(BAR.get_or_init(bar)))
    }

    pub(super) fn step(&self, place: String) {
        self.0.set_message(place);
        self.0.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

/// Runs `write` with the bar off the screen.
pub(super) fn aside(write: impl FnOnce()) {
    match BAR.get() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}
