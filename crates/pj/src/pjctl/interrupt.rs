//! Ctrl-C, put off until the printer is back in its usual mode.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

/// The signal that has come, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// A handler is used, and not a blocked signal, because finding and opening a printer start threads.
pub(super) fn watch() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        // It fails only for a signal that cannot be caught.
        let _ = signal_hook::flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize);
    }
}

pub(super) fn is_requested() -> bool {
    SIGNAL.load(Ordering::Relaxed) != 0
}

/// Whether a signal has come. Ctrl-C then counts as dealt with, while a request to end stays.
pub(super) fn take() -> bool {
    SIGNAL.compare_exchange(SIGINT as usize, 0, Ordering::Relaxed, Ordering::Relaxed).is_ok()
        || is_requested()
}

/// Dies of the signal that has come, so that a shell's loop over many printers stops too.
pub(super) fn pass_on() {
    if is_requested() {
        let _ = signal_hook::low_level::emulate_default_handler(SIGNAL.load(Ordering::Relaxed) as i32);
    }
}
