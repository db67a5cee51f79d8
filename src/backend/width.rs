//! How wide an x86 CPU's vector units are, where that changes which code is fastest.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Width {
    Usual = 1,
    /// 128 bits: AMD's before Zen 2, and Hygon's.
    Half,
    /// Four units of 512 bits: Zen 5 in servers and desktops.
    Double,
}

const UNKNOWN: u8 = 0;
static WIDTH: AtomicU8 = AtomicU8::new(UNKNOWN);

/// Asks the CPU once: a hypervisor takes microseconds to answer.
#[inline]
pub(super) fn detect() {
    if WIDTH.load(Relaxed) == UNKNOWN {
        WIDTH.store(ask_cpu() as u8, Relaxed);
    }
}

/// False until [`detect`] has run. It makes no call, since one would cost a kernel its registers.
#[inline(always)]
pub(super) fn is(width: Width) -> bool {
    WIDTH.load(Relaxed) == width as u8
}

#[cold]
fn ask_cpu() -> Width {
    if cfg!(any(miri, target_env = "sgx")) {
        return Width::Usual;
    }
    #[allow(unused_unsafe, reason = "newer compilers call it safe")]
    // SAFETY: every CPU with AVX2 has CPUID and these leaves. Only an enclave forbids it.
    let [name, version] = [0, 1].map(|leaf| unsafe { super::x86::__cpuid(leaf) });
    width_of(name.ebx.to_le_bytes(), version.eax)
}

/// By the model, since hypervisors often hide the leaf that gives the width itself.
fn width_of(start_of_vendor: [u8; 4], signature: u32) -> Width {
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    let model = (signature >> 4 & 0xf) | (signature >> 12 & 0xf0);
    match (&start_of_vendor, family, model) {
        (b"Auth", ..0x17, _) | (b"Auth", 0x17, ..0x30) | (b"Hygo", 0x18, _) => Width::Half,
        (b"Auth", 0x1a, ..0x20 | 0x40..0x50) => Width::Double,
        _ => Width::Usual,
    }
}

#[cfg(test)]
mod tests {
    use super::{Width, width_of};

    #[test]
    fn each_model_has_its_width() {
        let amd = |cpu| width_of(*b"Auth", cpu);
        let (excavator, zen, zen_plus) = (0x0066_0f01, 0x0080_0f12, 0x0081_0f81);
        assert_eq!([excavator, zen, zen_plus].map(amd), [Width::Half; 3]);
        let (zen_2, zen_3, mobile_zen_5) = (0x0083_0f10, 0x00a0_0f11, 0x00b2_0f40);
        assert_eq!([zen_2, zen_3, mobile_zen_5].map(amd), [Width::Usual; 3]);
        let (server_zen_5, desktop_zen_5) = (0x00b0_0f21, 0x00b4_0f40);
        assert_eq!([server_zen_5, desktop_zen_5].map(amd), [Width::Double; 2]);
        assert_eq!(width_of(*b"Hygo", 0x0090_0f01), Width::Half);
        let haswell = 0x0003_06c3;
        assert_eq!(width_of(*b"Genu", haswell), Width::Usual);
    }
}
