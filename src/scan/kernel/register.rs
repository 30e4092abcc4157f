//! What the kernels share that make [`Masks`](crate::scan::wide::Masks) of a vector register. Plain
//! arrays would be simpler, but whether the compiler vectorizes them changes with the slightest edit.

/// Defines `Wide`, a `$register` of `$blocks` masks, with its bitwise operators. Only a kernel may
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
