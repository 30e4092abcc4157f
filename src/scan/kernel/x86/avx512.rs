//! The kernel for AVX-512 with VBMI2: a block is one register, and masks are native.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};

use crate::scan::class::{Class, Form, MEMBERS, lone};
use crate::scan::kernel::register::wide;
use crate::scan::kernel::{Job, PADDING, Scanned, Simd, WIDTH};
use crate::scan::mask::below;
use crate::scan::table;
use crate::scan::tag::{ESCAPED, Tag};

#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    /// # Safety
    ///
    /// The processor must have the features that `run` enables.
    pub unsafe fn new() -> Avx512 {
        Avx512(())
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    /// The entry of each byte in a table of ASCII. Any other byte gets that of the last, DEL.
    #[inline(always)]
    fn lookup(self, table: &[u8], block: __m512i) -> __m512i {
        let halves = table.as_chunks().0;
        let (low, high) = (self.load(&halves[0]), self.load(&halves[1]));
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_permutex2var_epi8(low, _mm512_min_epu8(block, self.splat(0x7F)), high) }
    }
}

wide! {
    __m512i, 8, and: _mm512_and_si512, or: _mm512_or_si512, xor: _mm512_xor_si512,
    add: _mm512_add_epi64, shl: _mm512_sll_epi64, shr: _mm512_srl_epi64,
    by: _mm_cvtsi32_si128, right_sign: 1,
    is_zero: |value| _mm512_test_epi64_mask(value, value) == 0,
}

/// `MEMBERS` with a bit for each class in place of a byte.
const BITS: [[u8; 128]; MEMBERS.len()] = table!([0; 128]; group => {
    table!(byte => (MEMBERS[group][byte].wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8)
});

const POSITIONS: [u8; WIDTH] = table!(position => position as u8);

// SAFETY: `emit` stores 64 tags, and ends in groups of 16 until all tokens are covered.
unsafe impl Simd for Avx512 {
    type Block = __m512i;
    type Tags = __m512i;
    type Masks = Wide;

    const LOOKS_AHEAD: bool = true;

    #[inline(always)]
    fn run<J: Job>(self, job: J) -> J::Output {
        #[inline(never)]
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
        fn run<J: Job>(simd: Avx512, job: J) -> J::Output {
            job.run(simd)
        }
        // SAFETY: `self` proves the features.
        unsafe { run(self, job) }
    }

    #[inline(always)]
    fn load_masks(self, masks: &[u64]) -> Wide {
        Wide::load(masks)
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> __m512i {
        // SAFETY: any 64 bytes are a vector.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> __m512i {
        let present = below(bytes.len().min(WIDTH - 1));
        // SAFETY: `self` proves the instructions, and a masked load touches only the bytes present.
        unsafe { _mm512_mask_loadu_epi8(self.splat(PADDING), present, bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn class(self, block: __m512i, class: &Class) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            if let Form::Byte(byte) = class.form {
                return _mm512_cmpeq_epi8_mask(block, self.splat(byte));
            }
            let bits = self.lookup(&BITS[class.index / 8], block);
            let members = _mm512_test_epi8_mask(bits, self.splat(1 << (class.index % 8)));
            if class.contains(0x7F) { members & !self.non_ascii(block) } else { members }
        }
    }

    #[inline(always)]
    fn non_ascii(self, block: __m512i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_movepi8_mask(block) }
    }

    #[inline(always)]
    fn lone_tags(self, block: __m512i) -> __m512i {
        self.lookup(&lone::BY_BYTE, block)
    }

    #[inline(always)]
    fn set_tag(self, tags: __m512i, mask: u64, tag: Tag) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mask_mov_epi8(tags, mask, self.splat(tag.byte())) }
    }

    #[inline(always)]
    fn store(self, tags: __m512i) -> [u8; WIDTH] {
        // SAFETY: any vector is 64 bytes.
        unsafe { transmute(tags) }
    }

    #[inline(always)]
    fn emit(
        self,
        window: &Scanned<'_>,
        tags_out: &mut [MaybeUninit<u8>; WIDTH],
        ends_out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize {
        let count = window.lasts.count_ones() as usize;
        // SAFETY: `self` proves the instructions, and each store fills exactly its array.
        unsafe {
            let mut tags = self.load(window.tags);
            for (bit, mask) in window.addends.into_iter().enumerate() {
                tags = _mm512_mask_add_epi8(tags, mask, tags, self.splat(1 << bit));
            }
            // Compressing to a register, then storing, is many times faster on Zen 4 than at once.
            let positions = _mm512_maskz_compress_epi8(window.lasts, self.load(&POSITIONS));
            let tags = _mm512_permutexvar_epi8(positions, tags);
            _mm512_storeu_si512(tags_out.as_mut_ptr().cast(), tags);

            let base = _mm512_set1_epi32(window.offset.wrapping_add(1) as i32);
            let quarters: [__m128i; 4] = transmute(positions);
            for (index, out) in ends_out.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                // Few windows have more than 32 tokens, so this branch is predictable.
                if index == 2 && count <= 32 {
                    break;
                }
                let wide = _mm512_add_epi32(_mm512_cvtepu8_epi32(quarters[index]), base);
                _mm512_storeu_si512(out.as_mut_ptr().cast(), wide);
            }
        }
        count
    }

    #[inline(always)]
    fn escaped(self, bytes: &[u8; WIDTH]) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_test_epi8_mask(self.load(bytes), self.splat(ESCAPED)) }
    }

    #[inline(always)]
    fn tags_from(self, bytes: &[u8; WIDTH], first: Tag) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_cmpge_epu8_mask(self.load(bytes), self.splat(first.byte())) }
    }
}
