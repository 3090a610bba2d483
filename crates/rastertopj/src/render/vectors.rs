//! Runs a loop in the widest vectors that the processor has. The dots are the same in any width.

#[cfg(test)]
thread_local!(pub(super) static IS_NARROW: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

/// `work` is compiled twice, so it and all that it calls must be marked `#[inline(always)]`.
///
/// Each use is a function of its own, since the compiler gives up vectorising a large one.
#[inline(always)]
pub(super) fn widest<R>(work: impl FnOnce() -> R) -> R {
    #[inline(never)]
    #[multiversion::multiversion(targets("x86_64+avx2"))]
    fn dispatched<R, W: FnOnce() -> R>(work: W) -> R {
        work()
    }
    #[cfg(test)]
    if IS_NARROW.get() {
        return work();
    }
    dispatched(work)
}
