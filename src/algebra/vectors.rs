//! Runs a loop with the widest vector instructions that the processor has.

#![allow(unsafe_code)]

/// `kernel` is compiled once for each instruction set, so it must be marked `#[inline(always)]`.
#[inline(always)]
pub(crate) fn widest<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: the processor has the instructions.
        return unsafe { with_avx2(kernel) };
    }
    kernel()
}
