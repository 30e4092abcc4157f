//! The kernel for AVX-512 with VBMI2: a block is one register, and masks are native.

use core::arch::x86_64::*;
use core::mem::{MaybeUninit, transmute};

use crate::scan::class::{Class, MEMBERS, VectorForm, lone};
use crate::scan::kernel::register::{carried_lanes, wide};
use crate::scan::kernel::{Job, PADDING, Scanned, Simd, WIDTH};
use crate::scan::mask::below;
use crate::scan::table;
use crate::scan::tag::Tag;
use crate::scan::wide::Masks;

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
    fn store(self, bytes: __m512i) -> [u8; WIDTH] {
        // SAFETY: any vector is 64 bytes.
        unsafe { transmute(bytes) }
    }

    /// Writes at least the first `count` of `bytes`, plus `base`: `USUAL` of them, or else all.
    #[inline(always)]
    fn widen<const USUAL: usize>(
        self,
        bytes: __m512i,
        base: u32,
        count: usize,
        out: &mut [MaybeUninit<u32>; WIDTH],
    ) {
        // SAFETY: `self` proves the instructions, and each store covers exactly its array.
        unsafe {
            let quarters: [__m128i; 4] = transmute(bytes);
            let base = _mm512_set1_epi32(base as i32);
            for (index, out) in out.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                if index == USUAL.div_ceil(16) && count <= 16 * index {
                    break;
                }
                let wide = _mm512_add_epi32(_mm512_cvtepu8_epi32(quarters[index]), base);
                _mm512_storeu_si512(out.as_mut_ptr().cast(), wide);
            }
        }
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

wide!(__m512i, 8, and: _mm512_and_si512, or: _mm512_or_si512, xor: _mm512_xor_si512);

impl Masks for Wide {
    const BLOCKS: usize = 8;

    #[inline(always)]
    fn store(self, masks: &mut [u64]) {
        self.write(masks);
    }

    #[inline(always)]
    fn after(self, previous: Wide) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm512_shldi_epi64(self.0, _mm512_alignr_epi64(self.0, previous.0, 7), 1) })
    }

    #[inline(always)]
    fn before(self, next: Wide, by: u32) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { _mm512_shrdv_epi64(self.0, next.0, _mm512_set1_epi64(by.into())) })
    }

    #[inline(always)]
    fn add(self, other: Wide, carry: bool) -> (Wide, bool) {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let (sum, minus_one) = (_mm512_add_epi64(self.0, other.0), _mm512_set1_epi64(-1));
            let overflowed = _mm512_cmplt_epu64_mask(sum, self.0);
            let full = _mm512_cmpeq_epi64_mask(sum, minus_one);
            let carried = carried_lanes(overflowed.into(), full.into(), carry);
            // Subtracting -1 adds 1 in each lane that a carry reaches. Bit 8 is the carry out.
            (Wide(_mm512_mask_sub_epi64(sum, carried as u8, sum, minus_one)), carried >= 256)
        }
    }

    #[inline(always)]
    fn marked_blocks(self) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_test_epi64_mask(self.0, self.0).into() }
    }
}

/// `MEMBERS` with a bit for each class in place of a byte. The product gathers the lowest bit of
/// each of the eight bytes in its top byte.
const BITS: [[u8; 128]; MEMBERS.len()] = table!([0; 128]; group => {
    table!(byte => (MEMBERS[group][byte].wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8)
});

const POSITIONS: [u8; WIDTH] = table!(position => position as u8);

// SAFETY: `emit` stores 32 tags and 32 ends, or 64 of each if there are more than 32 tokens.
// `widen` stores no fewer than it is told.
unsafe impl Simd for Avx512 {
    type Block = __m512i;
    type Masks = Wide;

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
        let columns = match class.form {
            VectorForm::Byte(byte) => return self.equal(block, byte),
            VectorForm::Columns(columns) => columns,
        };
        let bits = self.lookup(&BITS[class.index / 8], block);
        // SAFETY: `self` proves the instructions.
        let members = unsafe { _mm512_test_epi8_mask(bits, self.splat(1 << (class.index % 8))) };
        // `lookup` takes any byte beyond ASCII for DEL, which is in the last row and column.
        let has_del = (columns[15] & (1 << 7)) != 0;
        if has_del { members & !self.non_ascii(block) } else { members }
    }

    #[inline(always)]
    fn equal(self, block: __m512i, byte: u8) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_cmpeq_epi8_mask(block, self.splat(byte)) }
    }

    #[inline(always)]
    fn non_ascii(self, block: __m512i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_movepi8_mask(block) }
    }

    #[inline(always)]
    fn lone_tags(self, block: __m512i) -> [u8; WIDTH] {
        self.store(self.lookup(&lone::BY_BYTE, block))
    }

    #[inline(always)]
    fn set_tag(self, tags: [u8; WIDTH], mask: u64, tag: Tag) -> [u8; WIDTH] {
        // SAFETY: `self` proves the instructions.
        self.store(unsafe { _mm512_mask_mov_epi8(self.load(&tags), mask, self.splat(tag.byte())) })
    }

    #[inline(always)]
    fn emit(
        self,
        block: &Scanned<'_>,
        tags_out: &mut [MaybeUninit<u8>; WIDTH],
        ends_out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize {
        let count = block.lasts.count_ones() as usize;
        // SAFETY: `self` proves the instructions, and each store stays within its array.
        unsafe {
            let mut tags = self.load(block.tags);
            for (bit, mask) in block.addends.into_iter().enumerate() {
                tags = _mm512_mask_add_epi8(tags, mask, tags, self.splat(1 << bit));
            }
            // Compressing to a register, then storing, is many times faster on Zen 4 than at once.
            let positions = _mm512_maskz_compress_epi8(block.lasts, self.load(&POSITIONS));
            let tags = _mm512_permutexvar_epi8(positions, tags);

            // Few blocks have more than 32 tokens, so this branch is predictable.
            let has_many = count > WIDTH / 2;
            if has_many {
                _mm512_storeu_si512(tags_out.as_mut_ptr().cast(), tags);
            } else {
                _mm256_storeu_si256(tags_out.as_mut_ptr().cast(), _mm512_castsi512_si256(tags));
            }
            self.widen::<{ WIDTH / 2 }>(positions, block.offset.wrapping_add(1), count, ends_out);
        }
        count
    }

    #[inline(always)]
    fn positions<const USUAL: usize>(
        self,
        base: u32,
        mask: u64,
        out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize {
        let count = mask.count_ones() as usize;
        // SAFETY: `self` proves the instructions.
        let positions = unsafe { _mm512_maskz_compress_epi8(mask, self.load(&POSITIONS)) };
        self.widen::<USUAL>(positions, base, count, out);
        count
    }

    #[inline(always)]
    fn translate(self, bytes: &[u8; WIDTH], table: &[u8; WIDTH]) -> [u8; WIDTH] {
        // SAFETY: `self` proves the instructions.
        self.store(unsafe { _mm512_permutexvar_epi8(self.load(bytes), self.load(table)) })
    }

    #[inline(always)]
    fn bit_of_each(self, bytes: &[u8; WIDTH], number: u32) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_test_epi8_mask(self.load(bytes), self.splat(1 << number)) }
    }

    #[inline(always)]
    fn tags_from(self, bytes: &[u8; WIDTH], first: Tag) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_cmpge_epu8_mask(self.load(bytes), self.splat(first.byte())) }
    }
}
