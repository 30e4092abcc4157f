//! The masks of several windows side by side, so that one instruction works on all of them.

use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// One mask for each of some windows.
pub trait Masks:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const WINDOWS: usize;

    /// The first of `masks`.
    fn load(masks: &[u64]) -> Self;
    fn store(self, masks: &mut [u64]);
    /// The sum. What is carried out of a window is lost.
    fn carrying(self, other: Self) -> Self;
    fn is_empty(self) -> bool;
}

impl Masks for u64 {
    const WINDOWS: usize = 1;

    #[inline(always)]
    fn load(masks: &[u64]) -> u64 {
        masks[0]
    }

    #[inline(always)]
    fn store(self, masks: &mut [u64]) {
        masks[0] = self;
    }

    #[inline(always)]
    fn carrying(self, other: u64) -> u64 {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self == 0
    }
}

/// The compiler makes one vector instruction of each operation on these.
#[derive(Clone, Copy)]
pub struct Wide<const N: usize>([u64; N]);

macro_rules! in_each_lane {
    ($($trait:ident $(<$rhs:ty>)?::$method:ident($self:ident $(, $other:ident: $type:ty)?)
        [$i:ident] $lane:expr;)*) => {$(
        impl<const N: usize> $trait $(<$rhs>)? for Wide<N> {
            type Output = Self;

            #[inline(always)]
            fn $method($self $(, $other: $type)?) -> Self {
                Wide(super::table!($i => $lane))
            }
        }
    )*};
}

in_each_lane! {
    BitAnd::bitand(self, other: Self) [i] self.0[i] & other.0[i];
    BitOr::bitor(self, other: Self) [i] self.0[i] | other.0[i];
    BitXor::bitxor(self, other: Self) [i] self.0[i] ^ other.0[i];
    Not::not(self) [i] !self.0[i];
    Shl<u32>::shl(self, by: u32) [i] self.0[i] << by;
    Shr<u32>::shr(self, by: u32) [i] self.0[i] >> by;
}

impl<const N: usize> Masks for Wide<N> {
    const WINDOWS: usize = N;

    #[inline(always)]
    fn load(masks: &[u64]) -> Self {
        Wide(*masks.first_chunk().expect("whole lanes"))
    }

    #[inline(always)]
    fn store(self, masks: &mut [u64]) {
        *masks.first_chunk_mut().expect("whole lanes") = self.0;
    }

    #[inline(always)]
    fn carrying(self, other: Self) -> Self {
        Wide(super::table!(i => self.0[i].wrapping_add(other.0[i])))
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, mask| all | mask) == 0
    }
}
