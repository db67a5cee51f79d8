//! Chooses the fastest back end, once.

use super::list::Token;
use super::portable::Portable;

#[inline]
fn fastest() -> Token {
    Token::available().last().unwrap_or(Token::Portable(Portable))
}

cfg_if::cfg_if! {
    if #[cfg(all(feature = "std", backend_avx2))] {
        use core::mem::transmute;
        use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

        const UNKNOWN: u8 = u8::MAX;
        static CHOICE: AtomicU8 = AtomicU8::new(UNKNOWN);

        /// The choice, if it has been made.
        #[inline(always)]
        pub(super) fn known() -> Option<Token> {
            match CHOICE.load(Relaxed) {
                UNKNOWN => None,
                // SAFETY: `make` stored this byte, and took it from a detected token.
                byte => Some(unsafe { transmute::<u8, Token>(byte) }),
            }
        }

        #[cold]
        pub(super) fn make() -> Token {
            let backend = fastest();
            #[cfg(backend_avx512)]
            if let Token::Avx512(_) = backend {
                super::width::detect();
            }
            // SAFETY: `Token` is `repr(u8)`, and its fields have no size.
            CHOICE.store(unsafe { transmute::<Token, u8>(backend) }, Relaxed);
            backend
        }
    } else {
        // Detection is constant here, so there is nothing to cache and no need for atomics.

        #[inline(always)]
        pub(super) fn known() -> Option<Token> {
            Some(fastest())
        }

        pub(super) fn make() -> Token {
            fastest()
        }
    }
}
