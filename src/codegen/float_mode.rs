//! The floating-point mode. A new thread inherits its creator's, and the application may have set any.
#![allow(unsafe_code)]

/// Runs `body` rounding to nearest, with denormals kept and exceptions masked, then restores the caller's mode.
pub fn with_default<T>(body: impl FnOnce() -> T) -> T {
    struct Restore(Mode);

    impl Drop for Restore {
        fn drop(&mut self) {
            swap(self.0);
        }
    }

    /// Keeps the compiler from moving arithmetic across the change of mode.
    #[inline(never)]
    fn call<T>(body: impl FnOnce() -> T) -> T {
        std::hint::black_box(body)()
    }

    let _restore = Restore(swap(DEFAULT));
    std::hint::black_box(call(body))
}

type Mode = u32;

#[cfg(target_arch = "x86_64")]
const DEFAULT: Mode = 0x1f80;
#[cfg(not(target_arch = "x86_64"))]
const DEFAULT: Mode = 0;

#[cfg(target_arch = "x86_64")]
fn swap(mode: Mode) -> Mode {
    let mut old: Mode = 0;
    // SAFETY: both operands are live words, and `mode` is the default or came from this register.
    unsafe { std::arch::asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &mut old, in(reg) &mode, options(nostack)) };
    old
}

#[cfg(target_arch = "aarch64")]
fn swap(mode: Mode) -> Mode {
    let old: u64;
    // SAFETY: `mode` is the default or came from this register.
    unsafe { std::arch::asm!("mrs {}, fpcr", "msr fpcr, {}", out(reg) old, in(reg) u64::from(mode), options(nostack)) };
    old as Mode
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn swap(mode: Mode) -> Mode {
    mode
}
