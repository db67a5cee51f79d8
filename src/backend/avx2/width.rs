//! Tells the CPUs whose vector units are only 128 bits wide: AMD's before Zen 2, and Hygon's.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[inline]
pub(super) fn is_half() -> bool {
    const UNKNOWN: u8 = 2;
    // A hypervisor takes microseconds to answer.
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);

    if ANSWER.load(Relaxed) == UNKNOWN {
        ANSWER.store(ask_cpu().into(), Relaxed);
    }
    ANSWER.load(Relaxed) == 1
}

#[cold]
fn ask_cpu() -> bool {
    if cfg!(any(miri, target_env = "sgx")) {
        return false;
    }
    #[allow(unused_unsafe, reason = "newer compilers call it safe")]
    // SAFETY: every CPU with AVX2 has CPUID and these leaves. Only an enclave forbids it.
    let [name, version] = [0, 1].map(|leaf| unsafe { crate::backend::x86::__cpuid(leaf) });
    is_half_on(name.ebx.to_le_bytes(), version.eax)
}

/// By the model, since hypervisors often hide the leaf that gives the width itself.
fn is_half_on(start_of_vendor: [u8; 4], signature: u32) -> bool {
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    let model = (signature >> 4 & 0xf) | (signature >> 12 & 0xf0);
    match &start_of_vendor {
        b"Auth" => (family, model) < (0x17, 0x30),
        b"Hygo" => family == 0x18,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_half_on;

    #[test]
    fn only_cpus_before_zen_2_are_half_width() {
        let (excavator, zen, zen_plus) = (0x0066_0f01, 0x0080_0f12, 0x0081_0f81);
        let (zen_2, zen_3, zen_5) = (0x0083_0f10, 0x00a0_0f11, 0x00b4_0f40);
        assert_eq!([excavator, zen, zen_plus].map(|cpu| is_half_on(*b"Auth", cpu)), [true; 3]);
        assert_eq!([zen_2, zen_3, zen_5].map(|cpu| is_half_on(*b"Auth", cpu)), [false; 3]);
        assert!(is_half_on(*b"Hygo", 0x0090_0f01));
        let haswell = 0x0003_06c3;
        assert!(!is_half_on(*b"Genu", haswell));
    }
}
