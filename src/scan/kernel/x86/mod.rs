//! The kernels for x86-64, and the detection of which ones the processor can run.

mod avx2;
mod avx512;
mod ssse3;

use core::arch::x86_64::{__cpuid_count, _MM_HINT_T0, _mm_prefetch, _xgetbv, CpuidResult};
use core::sync::atomic::{AtomicU8, Ordering};

use super::vector::Vector;
use super::{Job, Simd};

/// A kernel that the processor can run: only [`Level::available`] makes one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Level(u8);

const SSSE3: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;

impl Level {
    /// Fastest first.
    pub fn available() -> impl Iterator<Item = Level> {
        const UNKNOWN: u8 = u8::MAX;
        static BEST: AtomicU8 = AtomicU8::new(UNKNOWN);
        let mut best = BEST.load(Ordering::Relaxed);
        if best == UNKNOWN {
            best = detect();
            BEST.store(best, Ordering::Relaxed);
        }
        (SSSE3..=best).rev().map(Level)
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            AVX512 => "avx512",
            AVX2 => "avx2",
            _ => "ssse3",
        }
    }

    #[inline]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        // SAFETY: `detect` found this level or a higher one, and each includes those below it.
        unsafe {
            match self.0 {
                AVX512 => avx512::Avx512::new().run(job),
                AVX2 => Vector(avx2::Avx2::new()).run(job),
                _ => Vector(ssse3::Ssse3::new()).run(job),
            }
        }
    }
}

#[inline(always)]
pub fn prefetch(address: *const u8) {
    // SAFETY: every x86-64 processor has the instruction, and it may be given any address.
    unsafe { _mm_prefetch(address.cast(), _MM_HINT_T0) }
}

/// The highest level that both the processor and the operating system support, or 0. This asks
/// CPUID directly, because `is_x86_feature_detected!` needs `std`.
#[cold]
fn detect() -> u8 {
    let has = |register: u32, bits: &[u32]| bits.iter().all(|bit| (register >> bit) & 1 == 1);
    let (basic, structured, extended) = (cpuid(1), cpuid(7), cpuid(0x8000_0001));

    let ssse3 = has(basic.ecx, &[0, 9]); // SSE3, SSSE3
    // SSE4.1, SSE4.2, POPCNT, XSAVE, OSXSAVE, AVX
    let avx = ssse3 && has(basic.ecx, &[19, 20, 23, 26, 27, 28]);
    // SAFETY: OSXSAVE says that XGETBV may be used.
    let saved = if avx { unsafe { _xgetbv(0) as u32 } } else { 0 };
    let avx2 = has(saved, &[1, 2]) // XMM and YMM state
        && has(structured.ebx, &[3, 5, 8]) // BMI1, AVX2, BMI2
        && has(extended.ecx, &[5]); // LZCNT
    let avx512 = avx2
        && has(saved, &[5, 6, 7]) // mask and ZMM state
        && has(basic.ecx, &[12, 29]) // FMA, F16C, which the compiler takes AVX-512 to imply
        && has(structured.ebx, &[16, 30]) // F, BW
        && has(structured.ecx, &[1, 6]); // VBMI, VBMI2
    u8::from(ssse3) + u8::from(avx2) + u8::from(avx512)
}

/// A leaf of CPUID, or zeros if the processor does not have it.
#[allow(unused_unsafe, reason = "CPUID is safe in newer compilers")]
fn cpuid(leaf: u32) -> CpuidResult {
    // SAFETY: every x86-64 processor has CPUID.
    let ask = |leaf: u32| unsafe { __cpuid_count(leaf, 0) };
    let highest = ask(leaf & 0x8000_0000).eax;
    if leaf <= highest { ask(leaf) } else { CpuidResult { eax: 0, ebx: 0, ecx: 0, edx: 0 } }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use std::is_x86_feature_detected as has;

    #[test]
    fn detection_agrees_with_the_standard_library() {
        let avx2 = has!("avx2") && has!("bmi2") && has!("lzcnt");
        let avx512 = avx2 && has!("avx512bw") && has!("avx512vbmi") && has!("avx512vbmi2");
        assert_eq!(super::detect(), u8::from(has!("ssse3")) + u8::from(avx2) + u8::from(avx512));
    }
}
