//! The kernel for AVX-512 with VBMI2: a block is one register, and masks are native.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};

use crate::scan::class::{Class, Form, ROWS, lone};
use crate::scan::kernel::{Job, PADDING, Simd, WIDTH};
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

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], indices: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions, and any 64 bytes are a vector.
        unsafe { _mm512_shuffle_epi8(transmute::<[[u8; 16]; 4], __m512i>([*table; 4]), indices) }
    }
}

const POSITIONS: [u8; WIDTH] = table!(position => position as u8);

// SAFETY: `compress` stores 64 tags, and positions in groups of 16 until all bits are covered.
unsafe impl Simd for Avx512 {
    type Block = __m512i;
    type Tags = __m512i;

    #[inline(always)]
    fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
        fn run<J: Job>(simd: Avx512, job: J) -> J::Output {
            job.run(simd)
        }
        // SAFETY: `self` proves the features.
        unsafe { run(self, job) }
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
            match &class.form {
                Form::Byte(byte) => _mm512_cmpeq_epi8_mask(block, self.splat(*byte)),
                // A non-ASCII byte looks up no column, so its row does not matter.
                Form::Columns(columns) => {
                    let nibbles = _mm512_and_si512(_mm512_srli_epi16(block, 4), self.splat(15));
                    _mm512_test_epi8_mask(self.lookup(columns, block), self.lookup(&ROWS, nibbles))
                }
            }
        }
    }

    #[inline(always)]
    fn non_ascii(self, block: __m512i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_movepi8_mask(block) }
    }

    #[inline(always)]
    fn lone_tags(self, block: __m512i) -> __m512i {
        let quarters = lone::BY_BYTE.as_chunks().0;
        let (low, high) = (self.load(&quarters[0]), self.load(&quarters[1]));
        const { assert!(Tag::Delim.byte() == 0) };
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_maskz_permutex2var_epi8(!self.non_ascii(block), low, block, high) }
    }

    #[inline(always)]
    fn set_tag(self, tags: __m512i, mask: u64, tag: Tag) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mask_mov_epi8(tags, mask, self.splat(tag.byte())) }
    }

    #[inline(always)]
    fn set_escaped(self, tags: __m512i, mask: u64) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mask_add_epi8(tags, mask, tags, self.splat(ESCAPED)) }
    }

    #[inline(always)]
    fn compress(
        self,
        tags: __m512i,
        mask: u64,
        base: u32,
        tags_out: &mut [MaybeUninit<u8>; WIDTH],
        positions_out: &mut [MaybeUninit<u32>; WIDTH],
    ) {
        // SAFETY: `self` proves the instructions, and each store fills exactly its array.
        unsafe {
            // Compressing to a register, then storing, is many times faster on Zen 4 than at once.
            let positions = _mm512_maskz_compress_epi8(mask, self.load(&POSITIONS));
            let tags = _mm512_permutexvar_epi8(positions, tags);
            _mm512_storeu_si512(tags_out.as_mut_ptr().cast(), tags);

            let base = _mm512_set1_epi32(base as i32);
            let quarters: [__m128i; 4] = transmute(positions);
            for (index, out) in positions_out.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                // Few windows have more than 32 tokens, so this branch is predictable.
                if index == 2 && mask.count_ones() <= 32 {
                    break;
                }
                let wide = _mm512_add_epi32(_mm512_cvtepu8_epi32(quarters[index]), base);
                _mm512_storeu_si512(out.as_mut_ptr().cast(), wide);
            }
        }
    }

    #[inline(always)]
    fn tags_from(self, bytes: &[u8; WIDTH], first: Tag) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_cmpge_epu8_mask(self.load(bytes), self.splat(first.byte())) }
    }
}
