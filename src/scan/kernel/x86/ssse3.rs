//! The instructions of SSSE3: a block is four registers.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};

use crate::scan::kernel::register::{Register, wide};
use crate::scan::kernel::vector::{Lanes, MASK_BIT, MASK_BYTE, Vector, each};
use crate::scan::kernel::{Job, WIDTH};

#[derive(Clone, Copy)]
pub struct Ssse3(());

impl Ssse3 {
    /// # Safety
    ///
    /// The processor must have the features that `run` enables.
    pub unsafe fn new() -> Ssse3 {
        Ssse3(())
    }
}

wide!(__m128i, 2, and: _mm_and_si128, or: _mm_or_si128, xor: _mm_xor_si128);

impl Register for Wide {
    const LANES: usize = 2;

    #[inline(always)]
    fn another(self, lanes: &[u64]) -> Wide {
        Wide::load(lanes)
    }

    #[inline(always)]
    fn to_memory(self, lanes: &mut [u64]) {
        self.write(lanes);
    }

    #[inline(always)]
    fn add_lanes(self, other: Wide) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm_add_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn shift_up(self, by: u32) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm_sll_epi64(self.0, _mm_cvtsi32_si128(by as i32)) })
    }

    #[inline(always)]
    fn shift_down(self, by: u32) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm_srl_epi64(self.0, _mm_cvtsi32_si128(by as i32)) })
    }

    #[inline(always)]
    fn earlier_lanes(self, previous: Wide) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm_alignr_epi8(self.0, previous.0, 8) })
    }

    #[inline(always)]
    fn high_bits(self) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm_movemask_pd(_mm_castsi128_pd(self.0)) as u32 }
    }

    #[inline(always)]
    fn equal_lanes(self, other: Wide) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            // SSSE3 compares no more than half a lane, so each half is joined with the one below it.
            let halves = _mm_cmpeq_epi32(self.0, other.0);
            (Wide(halves) & Wide(halves).shift_up(32)).high_bits()
        }
    }
}

type Bytes = [__m128i; 4];

// SAFETY: `gather` stores eight tags and eight positions.
unsafe impl Lanes for Ssse3 {
    type Bytes = Bytes;
    type Masks = Wide;

    const COUNTS_BITS: bool = false;

    #[inline(always)]
    fn run<J: Job>(self, job: J) -> J::Output {
        #[inline(never)]
        #[target_feature(enable = "ssse3")]
        fn run<J: Job>(lanes: Ssse3, job: J) -> J::Output {
            job.run(Vector(lanes))
        }
        // SAFETY: `self` proves the features.
        unsafe { run(self, job) }
    }

    #[inline(always)]
    fn load_masks(self, masks: &[u64]) -> Wide {
        Wide::load(masks)
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> Bytes {
        // SAFETY: any 64 bytes are vectors.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    fn store(self, bytes: Bytes) -> [u8; WIDTH] {
        // SAFETY: any vectors are 64 bytes.
        unsafe { transmute(bytes) }
    }

    #[inline(always)]
    fn and(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => _mm_and_si128(a[i], b[i]))
    }

    #[inline(always)]
    fn add(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => _mm_add_epi8(a[i], b[i]))
    }

    #[inline(always)]
    fn subtract(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => _mm_sub_epi8(a[i], b[i]))
    }

    #[inline(always)]
    fn equal(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => _mm_cmpeq_epi8(a[i], b[i]))
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => _mm_and_si128(_mm_srli_epi16(bytes[i], 4), _mm_set1_epi8(15)))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], indices: Bytes) -> Bytes {
        let table = self.repeat(table);
        each!(i in [0, 1, 2, 3] => _mm_shuffle_epi8(table[i], indices[i]))
    }

    #[inline(always)]
    fn select(self, condition: Bytes, chosen: Bytes, other: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => _mm_or_si128(_mm_and_si128(condition[i], chosen[i]), _mm_andnot_si128(condition[i], other[i])))
    }

    #[inline(always)]
    fn to_mask(self, bytes: Bytes) -> u64 {
        let [a, b, c, d] = each!(i in [0, 1, 2, 3] => _mm_movemask_epi8(bytes[i]) as u64);
        a | (b << 16) | (c << 32) | (d << 48)
    }

    #[inline(always)]
    fn expand(self, mask: u64) -> Bytes {
        let (mask_byte, mask_bit) = (self.load(&MASK_BYTE), self.load(&MASK_BIT));
        let spread = each!(i in [0, 1, 2, 3] => _mm_shuffle_epi8(_mm_cvtsi64_si128(mask as i64), mask_byte[i]));
        self.equal(self.and(spread, mask_bit), mask_bit)
    }

    #[inline(always)]
    fn gather(
        self,
        tags: &[u8; 8],
        indices: &[u8; 8],
        (near, base): (u8, u32),
        tags_out: &mut [MaybeUninit<u8>; 8],
        positions_out: &mut [MaybeUninit<u32>; 8],
    ) {
        // SAFETY: `self` proves the instructions, and each load and store covers exactly its array.
        unsafe {
            let indices = _mm_loadl_epi64(indices.as_ptr().cast());
            let tags = _mm_shuffle_epi8(_mm_loadl_epi64(tags.as_ptr().cast()), indices);
            _mm_storel_epi64(tags_out.as_mut_ptr().cast(), tags);
            let indices = _mm_add_epi8(indices, _mm_set1_epi8(near as i8));
            let (zero, base) = (_mm_setzero_si128(), _mm_set1_epi32(base as i32));
            let words = _mm_unpacklo_epi8(indices, zero);
            let out = positions_out.as_mut_ptr().cast::<__m128i>();
            _mm_storeu_si128(out, _mm_add_epi32(_mm_unpacklo_epi16(words, zero), base));
            _mm_storeu_si128(out.add(1), _mm_add_epi32(_mm_unpackhi_epi16(words, zero), base));
        }
    }
}
