//! The 128-bit instructions of WebAssembly: a block is four registers.
//!
//! A module cannot ask its engine for them at run time: one that uses them is refused as a whole by
//! an engine without. So this kernel exists only in a build with `-C target-feature=+simd128`.

#![allow(unused_unsafe, reason = "`each!` is shared with kernels whose instructions are unsafe")]

use core::arch::wasm32::*;
use core::mem::{MaybeUninit, transmute};

use crate::scan::kernel::register::{Register, wide};
use crate::scan::kernel::vector::{Lanes, MASK_BIT, MASK_BYTE, Vector, each};
use crate::scan::kernel::{Job, WIDTH};

#[derive(Clone, Copy)]
pub struct Simd128(());

pub const KERNEL: Vector<Simd128> = Vector(Simd128(()));

wide!(v128, 2, and: v128_and, or: v128_or, xor: v128_xor);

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
        Wide(u64x2_add(self.0, other.0))
    }

    #[inline(always)]
    fn shift_up(self, by: u32) -> Wide {
        Wide(u64x2_shl(self.0, by))
    }

    #[inline(always)]
    fn shift_down(self, by: u32) -> Wide {
        Wide(u64x2_shr(self.0, by))
    }

    #[inline(always)]
    fn earlier_lanes(self, previous: Wide) -> Wide {
        Wide(u64x2_shuffle::<1, 2>(previous.0, self.0))
    }

    #[inline(always)]
    fn high_bits(self) -> u32 {
        u64x2_bitmask(self.0).into()
    }

    #[inline(always)]
    fn equal_lanes(self, other: Wide) -> u32 {
        Wide(u64x2_eq(self.0, other.0)).high_bits()
    }
}

type Bytes = [v128; 4];

// SAFETY: `gather` stores eight tags and eight positions.
unsafe impl Lanes for Simd128 {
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
        each!(i in [0, 1, 2, 3] => v128_and(a[i], b[i]))
    }

    #[inline(always)]
    fn add(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => u8x16_add(a[i], b[i]))
    }

    #[inline(always)]
    fn subtract(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => u8x16_sub(a[i], b[i]))
    }

    #[inline(always)]
    fn equal(self, a: Bytes, b: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => u8x16_eq(a[i], b[i]))
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => u8x16_shr(bytes[i], 4))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], indices: Bytes) -> Bytes {
        let table = self.repeat(table);
        // A swizzle gives zero for any index above 15.
        let indices = self.and(indices, self.splat(0x8F));
        each!(i in [0, 1, 2, 3] => u8x16_swizzle(table[i], indices[i]))
    }

    #[inline(always)]
    fn select(self, condition: Bytes, chosen: Bytes, other: Bytes) -> Bytes {
        each!(i in [0, 1, 2, 3] => v128_bitselect(chosen[i], other[i], condition[i]))
    }

    #[inline(always)]
    fn to_mask(self, bytes: Bytes) -> u64 {
        let [a, b, c, d] = each!(i in [0, 1, 2, 3] => u64::from(u8x16_bitmask(bytes[i])));
        a | (b << 16) | (c << 32) | (d << 48)
    }

    #[inline(always)]
    fn expand(self, mask: u64) -> Bytes {
        let (mask_byte, mask_bit) = (self.load(&MASK_BYTE), self.load(&MASK_BIT));
        let spread = each!(i in [0, 1, 2, 3] => u8x16_swizzle(u64x2_splat(mask), mask_byte[i]));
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
        // SAFETY: each load and store covers exactly its array, and none needs alignment.
        unsafe {
            let indices = v128_load64_zero(indices.as_ptr().cast());
            let tags = u8x16_swizzle(v128_load64_zero(tags.as_ptr().cast()), indices);
            v128_store64_lane::<0>(tags, tags_out.as_mut_ptr().cast());
            let words = u16x8_extend_low_u8x16(u8x16_add(indices, u8x16_splat(near)));
            let (base, out) = (u32x4_splat(base), positions_out.as_mut_ptr().cast::<v128>());
            v128_store(out, u32x4_add(base, u32x4_extend_low_u16x8(words)));
            v128_store(out.add(1), u32x4_add(base, u32x4_extend_high_u16x8(words)));
        }
    }
}
