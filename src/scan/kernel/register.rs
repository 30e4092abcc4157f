//! What the kernels share that make [`Masks`] of a vector register. Plain
//! arrays would be simpler, but whether the compiler vectorizes them changes with the slightest edit.

use core::ops::{BitAnd, BitOr, BitXor, Not};

use crate::scan::table;
use crate::scan::wide::Masks;

/// Defines `Wide`, a `$register` of `$blocks` masks, with its bitwise operators and the
/// methods that only move it to and from memory. Only a kernel may
/// call `Wide::load`, so that holding a `Wide` proves that the processor has the instructions.
macro_rules! wide {
    ($register:ty, $blocks:literal, and: $and:path, or: $or:path, xor: $xor:path) => {
        #[derive(Clone, Copy)]
        pub struct Wide($register);

        impl Wide {
            #[inline(always)]
            fn load(masks: &[u64]) -> Wide {
                let masks: [u64; $blocks] = *masks.first_chunk().expect("whole registers");
                // SAFETY: any integers of its size are a register.
                Wide(unsafe { core::mem::transmute::<[u64; $blocks], $register>(masks) })
            }

            #[inline(always)]
            fn write(self, masks: &mut [u64]) {
                // SAFETY: any register is integers of its size.
                let own = unsafe { core::mem::transmute::<$register, [u64; $blocks]>(self.0) };
                *masks.first_chunk_mut().expect("whole registers") = own;
            }
        }

        wide!(@operator BitAnd::bitand => $and);
        wide!(@operator BitOr::bitor => $or);
        wide!(@operator BitXor::bitxor => $xor);

        impl core::ops::Not for Wide {
            type Output = Wide;

            #[inline(always)]
            fn not(self) -> Wide {
                self ^ Wide::load(&[u64::MAX; $blocks])
            }
        }
    };
    (@operator $trait:ident::$method:ident => $instruction:path) => {
        impl core::ops::$trait for Wide {
            type Output = Wide;

            #[inline(always)]
            fn $method(self, other: Wide) -> Wide {
                // SAFETY: `self` proves the instructions.
                Wide(unsafe { $instruction(self.0, other.0) })
            }
        }
    };
}
pub(super) use wide;

/// The lanes that must add 1 to turn a sum taken lane by lane into the sum of two long integers.
/// The bit after the last lane is the carry out of the register.
///
/// A lane that `overflowed` carries into the next. If that one is `full` of ones, the carry goes on
/// through it. That is just how bits behave in a sum, so one small sum finds them all.
///
/// ```text
/// lane        01234567
/// overflowed  1....1..
/// full        .11....1
/// result      .111..1.
/// ```
#[inline(always)]
pub fn carried_lanes(overflowed: u32, full: u32, carry: bool) -> u32 {
    debug_assert_eq!(overflowed & full, 0, "a sum that overflows is not all ones");
    ((overflowed << 1) + u32::from(carry) + full) ^ full
}

/// Instructions on a register of two or four 64-bit lanes, from which its [`Masks`] follow. Holding a
/// value proves that the processor has them.
pub trait Register:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    const LANES: usize;

    /// Another register, from the first of `lanes`.
    fn another(self, lanes: &[u64]) -> Self;
    fn to_memory(self, lanes: &mut [u64]);
    /// The sum of each lane by itself.
    fn add_lanes(self, other: Self) -> Self;
    fn shift_up(self, by: u32) -> Self;
    fn shift_down(self, by: u32) -> Self;
    /// In each lane, the lane before it. The first gets the last of `previous`.
    fn earlier_lanes(self, previous: Self) -> Self;
    /// The highest bit of each lane.
    fn high_bits(self) -> u32;
    /// A bit for each lane that is the same in `other`.
    fn equal_lanes(self, other: Self) -> u32;
}

impl<R: Register> Masks for R {
    const BLOCKS: usize = R::LANES;

    #[inline(always)]
    fn store(self, masks: &mut [u64]) {
        self.to_memory(masks);
    }

    #[inline(always)]
    fn after(self, previous: R) -> R {
        self.add_lanes(self) | self.earlier_lanes(previous).shift_down(63)
    }

    #[inline(always)]
    fn before(self, next: R, by: u32) -> R {
        self.shift_down(by) | next.shift_up(64 - by)
    }

    #[inline(always)]
    fn add(self, other: R, carry: bool) -> (R, bool) {
        /// For each four bits, a lane of 1 for each bit that is set.
        const ONES: &[[u64; 4]; 16] =
            &table!([0; 4]; bits => table!(lane => (bits as u64 >> lane) & 1));
        let sum = self.add_lanes(other);
        // A lane overflowed if both high bits were set, or if one was and that of the sum is not.
        let overflowed = ((self & other) | ((self | other) & !sum)).high_bits();
        let full = sum.equal_lanes(self.another(&[u64::MAX; 4]));
        let carried = carried_lanes(overflowed, full, carry);
        (sum.add_lanes(self.another(&ONES[carried as usize % 16])), (carried >> R::LANES) != 0)
    }

    #[inline(always)]
    fn marked_blocks(self) -> u32 {
        self.equal_lanes(self.another(&[0; 4])) ^ ((1 << R::LANES) - 1)
    }
}
