//! Makes [`Masks`](crate::scan::wide::Masks) of a vector register. Plain arrays would be simpler,
//! but whether the compiler vectorizes them changes with the slightest edit.

/// Defines `Wide`, a `$register` of `$windows` masks, from its instructions. Only a kernel may call
/// `Wide::load`, so that holding a `Wide` proves that the processor has them.
macro_rules! wide {
    (
        $register:ty, $windows:literal, and: $and:path, or: $or:path, xor: $xor:path, add: $add:path,
        shl: $shl:path, shr: $shr:path, by: $by:path, right_sign: $sign:literal,
        is_zero: |$value:ident| $is_zero:expr,
    ) => {
        #[derive(Clone, Copy)]
        pub struct Wide($register);

        impl Wide {
            #[inline(always)]
            fn load(masks: &[u64]) -> Wide {
                let masks: [u64; $windows] = *masks.first_chunk().expect("whole registers");
                // SAFETY: any integers of its size are a register.
                Wide(unsafe { core::mem::transmute::<[u64; $windows], $register>(masks) })
            }
        }

        wide!(@op BitAnd<Wide>::bitand(a, b) => $and(a, b.0));
        wide!(@op BitOr<Wide>::bitor(a, b) => $or(a, b.0));
        wide!(@op BitXor<Wide>::bitxor(a, b) => $xor(a, b.0));
        wide!(@op Shl<u32>::shl(a, by) => $shl(a, $by(by as _)));
        wide!(@op Shr<u32>::shr(a, by) => $shr(a, $by(($sign * by as i32) as _)));

        impl core::ops::Not for Wide {
            type Output = Wide;

            #[inline(always)]
            fn not(self) -> Wide {
                self ^ Wide::load(&[u64::MAX; $windows])
            }
        }

        impl $crate::scan::wide::Masks for Wide {
            const WINDOWS: usize = $windows;

            #[inline(always)]
            fn store(self, masks: &mut [u64]) {
                // SAFETY: any register is integers of its size.
                let own = unsafe { core::mem::transmute::<$register, [u64; $windows]>(self.0) };
                *masks.first_chunk_mut().expect("whole registers") = own;
            }

            #[inline(always)]
            fn carrying(self, other: Wide) -> Wide {
                // SAFETY: `self` proves the instructions.
                Wide(unsafe { $add(self.0, other.0) })
            }

            #[inline(always)]
            fn is_empty(self) -> bool {
                let $value = self.0;
                // SAFETY: `self` proves the instructions.
                unsafe { $is_zero }
            }
        }
    };
    (@op $trait:ident<$other:ty>::$method:ident($a:ident, $b:ident) => $result:expr) => {
        impl core::ops::$trait<$other> for Wide {
            type Output = Wide;

            #[inline(always)]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "the sign of a shift")]
            fn $method(self, $b: $other) -> Wide {
                let $a = self.0;
                // SAFETY: `self` proves the instructions.
                Wide(unsafe { $result })
            }
        }
    };
}
pub(super) use wide;
