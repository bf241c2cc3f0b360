//! The processor's wider vector instructions, for the few loops that take most of a search's time.

/// Runs `kernel` with AVX2 where the processor has it, which gives the same numbers twice as fast. Only code that is
/// inlined gains, so the closure and what it calls must be `#[inline(always)]`.
#[inline(always)]
pub fn with_wide_vectors(kernel: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(kernel: impl FnOnce()) {
            kernel();
        }
        // SAFETY: the processor has these instructions.
        #[allow(unsafe_code)]
        return unsafe { with_avx2(kernel) };
    }
    kernel();
}
