//! Runs a loop in the widest vectors that the processor has. The dots are the same in any width.

#[cfg(test)]
thread_local!(pub(super) static IS_NARROW: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

/// `work` is compiled twice, so it and all that it calls must be marked `#[inline(always)]`.
///
/// Each use is a function of its own, since the compiler gives up vectorising a large one.
#[inline(always)]
pub(super) fn widest<R>(work: impl FnOnce() -> R) -> R {
    #[inline(never)]
    fn narrow<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    #[cfg(test)]
    if IS_NARROW.get() {
        return narrow(work);
    }
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code, reason = "Rust has no safe call into code for a processor's extension")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[inline(never)]
        #[target_feature(enable = "avx2")]
        unsafe fn avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has AVX2, which is all that the function needs.
        return unsafe { avx2(work) };
    }
    narrow(work)
}
