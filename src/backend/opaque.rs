//! Identity functions that the optimiser cannot see through. They steer code, and change no value.

/// Returns `word`, through a register.
#[inline(always)]
#[allow(unused_mut, reason = "some targets have no inline assembly")]
pub(crate) fn word(mut word: usize) -> usize {
    #[cfg(all(
        not(miri),
        any(
            target_arch = "x86",
            target_arch = "x86_64",
            target_arch = "arm",
            target_arch = "aarch64",
            target_arch = "riscv32",
            target_arch = "riscv64",
            target_arch = "loongarch64",
            target_arch = "s390x",
        )
    ))]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) word, options(nomem, nostack, preserves_flags));
    }
    word
}

/// Returns `value`, so that what was loaded from it before must be loaded again.
#[inline(always)]
pub(crate) fn reference<T>(value: &T) -> &T {
    // SAFETY: `word` returns its argument, so this is the same reference.
    unsafe { &*core::ptr::from_ref(value).map_addr(word) }
}

/// Reads `word` from memory, by itself.
#[inline(always)]
pub(crate) fn read(word: &u64) -> u64 {
    // SAFETY: a reference is valid to read.
    unsafe { core::ptr::read_volatile(word) }
}

/// Returns `sum`, from registers that x86's multiply leaves alone. A sum of products that is to be
/// returned would otherwise live in the multiply's own two, and move out and back at every term.
#[inline(always)]
#[allow(unused_mut, reason = "only x86-64 needs this")]
pub(crate) fn beside_multiplier(mut sum: [u64; 2]) -> [u64; 2] {
    #[cfg(all(not(miri), target_arch = "x86_64"))]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("", inout("r8") sum[0], inout("r9") sum[1], options(pure, nomem, nostack, preserves_flags));
    }
    sum
}
