//! The instructions of NEON: a block is four registers.

use core::arch::aarch64::*;
use core::mem::{MaybeUninit, transmute};

use crate::scan::kernel::register::{Register, wide};
use crate::scan::kernel::vector::{Lanes, MASK_BIT, MASK_BYTE, Vector, each};
use crate::scan::kernel::{Job, WIDTH};

#[derive(Clone, Copy)]
pub struct Neon(());

/// This module is compiled only for targets that always have NEON.
pub const KERNEL: Vector<Neon> = Vector(Neon(()));

wide!(uint64x2_t, 2, and: vandq_u64, or: vorrq_u64, xor: veorq_u64);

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
        Wide(unsafe { vaddq_u64(self.0, other.0) })
    }

    #[inline(always)]
    fn shift_up(self, by: u32) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { vshlq_u64(self.0, vdupq_n_s64(by.into())) })
    }

    #[inline(always)]
    fn shift_down(self, by: u32) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { vshlq_u64(self.0, vdupq_n_s64(-i64::from(by))) })
    }

    #[inline(always)]
    fn earlier_lanes(self, previous: Wide) -> Wide {
        // SAFETY: `self` proves the instructions.
        Wide(unsafe { vextq_u64(previous.0, self.0, 1) })
    }

    #[inline(always)]
    fn high_bits(self) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let bits = vshrq_n_u64(self.0, 63);
            (vgetq_lane_u64(bits, 0) | (vgetq_lane_u64(bits, 1) << 1)) as u32
        }
    }

    #[inline(always)]
    fn equal_lanes(self, other: Wide) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { Wide(vceqq_u64(self.0, other.0)).high_bits() }
    }
}

type Bytes = [uint8x16_t; 4];

// SAFETY: `gather` stores eight tags and eight positions.
unsafe impl Lanes for Neon {
    type Bytes = Bytes;
    type Masks = Wide;

    #[inline(never)]
    fn run<J: Job>(self, job: J) -> J::Output {
        job.run(Vector(self))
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
        each!(i in [0, 1, 2, 3] => vandq_u8(a[i], b[i]))
    }

    #[inline(always)]
    fn add(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => vaddq_u8(a[i], b[i]))
    }

    #[inline(always)]
    fn subtract(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => vsubq_u8(a[i], b[i]))
    }

    #[inline(always)]
    fn equal(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => vceqq_u8(a[i], b[i]))
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => vshrq_n_u8(bytes[i], 4))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], indices: Bytes) -> Bytes {
        let table = self.repeat(table);
        // TBL gives zero for any index above 15.
        let indices = self.and(indices, self.splat(0x8F));
        each!(i in [0, 1, 2, 3] => vqtbl1q_u8(table[i], indices[i]))
    }

    #[inline(always)]
    fn select(self, condition: Bytes, chosen: Bytes, other: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => vbslq_u8(condition[i], chosen[i], other[i]))
    }

    #[inline(always)]
    fn to_mask(self, bytes: Bytes) -> u64 {
        let set = each!(i in [0, 1, 2, 3] => vcltzq_s8(vreinterpretq_s8_u8(bytes[i])));
        let [a, b, c, d] = self.and(set, self.load(&MASK_BIT));
        // SAFETY: `self` proves the instructions.
        unsafe {
            // Three rounds of pairwise sums fold each eight lanes into a byte.
            let pairs = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(pairs, pairs)), 0)
        }
    }

    #[inline(always)]
    fn expand(self, mask: u64) -> Bytes {
        let (mask_byte, mask_bit) = (self.load(&MASK_BYTE), self.load(&MASK_BIT));
        each!(i in [0, 1, 2, 3] => vtstq_u8(vqtbl1q_u8(vreinterpretq_u8_u64(vdupq_n_u64(mask)), mask_byte[i]), mask_bit[i]))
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
            let indices = vld1_u8(indices.as_ptr());
            vst1_u8(tags_out.as_mut_ptr().cast(), vtbl1_u8(vld1_u8(tags.as_ptr()), indices));
            let indices = vadd_u8(indices, vdup_n_u8(near));
            let (words, base) = (vmovl_u8(indices), vdupq_n_u32(base));
            let out = positions_out.as_mut_ptr().cast::<u32>();
            vst1q_u32(out, vaddw_u16(base, vget_low_u16(words)));
            vst1q_u32(out.add(4), vaddw_high_u16(base, words));
        }
    }
}
