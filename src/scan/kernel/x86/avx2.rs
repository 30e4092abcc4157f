//! The instructions of AVX2: a block is two registers.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};

use crate::scan::kernel::register::{Register, wide};
use crate::scan::kernel::vector::{Lanes, MASK_BIT, MASK_BYTE, Vector, each};
use crate::scan::kernel::{Job, PADDING, WIDTH, padded};
use crate::scan::table;

#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    /// # Safety
    ///
    /// The processor must have the features that `run` enables.
    pub unsafe fn new() -> Avx2 {
        Avx2(())
    }
}

wide!(__m256i, 4, and: _mm256_and_si256, or: _mm256_or_si256, xor: _mm256_xor_si256);

impl Register for Wide {
    const LANES: usize = 4;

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
        Wide(unsafe { _mm256_add_epi64(self.0, other.0) })
    }

    #[inline(always)]
    fn shift_up(self, by: u32) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm256_sll_epi64(self.0, _mm_cvtsi32_si128(by as i32)) })
    }

    #[inline(always)]
    fn shift_down(self, by: u32) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm256_srl_epi64(self.0, _mm_cvtsi32_si128(by as i32)) })
    }

    #[inline(always)]
    fn earlier_lanes(self, previous: Wide) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe {
            _mm256_alignr_epi8(self.0, _mm256_permute2x128_si256(previous.0, self.0, 0x21), 8)
        })
    }

    #[inline(always)]
    fn high_bits(self) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_movemask_pd(_mm256_castsi256_pd(self.0)) as u32 }
    }

    #[inline(always)]
    fn equal_lanes(self, other: Wide) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { Wide(_mm256_cmpeq_epi64(self.0, other.0)).high_bits() }
    }
}

type Bytes = [__m256i; 2];

/// The smallest page of memory.
const PAGE: usize = 4096;

// SAFETY: `gather` stores eight tags and eight positions.
unsafe impl Lanes for Avx2 {
    type Bytes = Bytes;
    type Masks = Wide;

    #[inline(always)]
    fn run<J: Job>(self, job: J) -> J::Output {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn run<J: Job>(lanes: Avx2, job: J) -> J::Output {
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

    /// Loads whole words of four bytes, and blends in the rest. Loading a padded copy would wait for
    /// the copy's stores to finish.
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Bytes {
        // AVX2 masks a load only by words of four bytes. The last few bytes come from a second load,
        // which ends where the text does. `_` is padding.
        //
        // text     a:b;c:d
        // whole    1111....
        // end      ;c:d____
        // partial  c:d_        `end` without the byte that a whole word holds
        const WORD: [u8; WIDTH] = table!(lane => lane as u8 / 4);

        // AMD does not promise that a lane which is masked off cannot fault. So all 64 bytes must be in
        // the page of the first, and else a padded copy is loaded after all.
        let is_in_one_page = bytes.as_ptr().addr() % PAGE <= PAGE - WIDTH;
        let Some(&[a, b, c, d]) = bytes.last_chunk().filter(|_| is_in_one_page) else {
            return self.load(&padded(bytes));
        };
        let end = u64::from_le_bytes([a, b, c, d, PADDING, PADDING, PADDING, PADDING]);
        let partial = (end >> (32 - 8 * (bytes.len() % 4))) as i32;
        let partial = each!(_i in [0, 1] => _mm256_set1_epi32(partial));

        let (word, words) = (self.load(&WORD), self.splat((bytes.len().min(WIDTH) / 4) as u8));
        let whole = each!(i in [0, 1] => _mm256_cmpgt_epi8(words[i], word[i]));
        let (low, high) = (bytes.as_ptr().cast(), bytes.as_ptr().wrapping_add(32).cast());
        // SAFETY: `self` proves the instructions, a masked load reads only the whole words, and
        // the other lanes are in the same page as those.
        let loaded = unsafe {
            [_mm256_maskload_epi32(low, whole[0]), _mm256_maskload_epi32(high, whole[1])]
        };
        self.select(
            whole,
            loaded,
            self.select(self.equal(word, words), partial, self.splat(PADDING)),
        )
    }

    #[inline(always)]
    fn store(self, bytes: Bytes) -> [u8; WIDTH] {
        // SAFETY: any vectors are 64 bytes.
        unsafe { transmute(bytes) }
    }

    #[inline(always)]
    fn and(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1] => _mm256_and_si256(a[i], b[i]))
    }

    #[inline(always)]
    fn add(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1] => _mm256_add_epi8(a[i], b[i]))
    }

    #[inline(always)]
    fn subtract(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1] => _mm256_sub_epi8(a[i], b[i]))
    }

    #[inline(always)]
    fn equal(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1] => _mm256_cmpeq_epi8(a[i], b[i]))
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: Bytes) -> Bytes {
        each!(i in [0, 1] => _mm256_and_si256(_mm256_srli_epi16(bytes[i], 4), _mm256_set1_epi8(15)))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], indices: Bytes) -> Bytes {
        let table = self.repeat(table);
        each!(i in [0, 1] => _mm256_shuffle_epi8(table[i], indices[i]))
    }

    #[inline(always)]
    fn select(self, condition: Bytes, chosen: Bytes, other: Bytes) -> Bytes {
        each!(i in [0, 1] => _mm256_blendv_epi8(other[i], chosen[i], condition[i]))
    }

    #[inline(always)]
    fn to_mask(self, bytes: Bytes) -> u64 {
        let [low, high] = each!(i in [0, 1] => _mm256_movemask_epi8(bytes[i]) as u32);
        u64::from(low) | (u64::from(high) << 32)
    }

    #[inline(always)]
    fn expand(self, mask: u64) -> Bytes {
        let (mask_byte, mask_bit) = (self.load(&MASK_BYTE), self.load(&MASK_BIT));
        let spread = each!(i in [0, 1] => _mm256_shuffle_epi8(_mm256_set1_epi64x(mask as i64), mask_byte[i]));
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
            let positions =
                _mm256_add_epi32(_mm256_cvtepu8_epi32(indices), _mm256_set1_epi32(base as i32));
            _mm256_storeu_si256(positions_out.as_mut_ptr().cast(), positions);
        }
    }
}
