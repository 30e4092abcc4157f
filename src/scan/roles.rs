//! What each byte can be in a token. `tables/code-points.txt` gives every ASCII byte one of sixteen
//! roles, so four masks tell them all apart.

use super::class::{ROLE_1, ROLE_2, ROLE_4, ROLE_8};
use super::kernel::Simd;
use super::wide::Masks;

/// `M` is the mask of one block or of several, or an array of masks.
#[derive(Clone, Copy)]
pub struct Roles<M> {
    /// The four bits of each byte's role, lowest first.
    bits: [M; 4],
    /// The bytes beyond ASCII. Their role is 0.
    pub non_ascii: M,
}

#[inline(always)]
fn is<M: Masks>(set: bool, mask: M) -> M {
    if set { mask } else { !mask }
}

macro_rules! roles {
    ($($(#[$doc:meta])* $name:ident = $role:literal;)*) => {
        impl<M: Masks> Roles<M> {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(&self) -> M {
                let [ones, twos, fours, eights] = self.bits;
                let low = is(($role & 1) != 0, ones) & is(($role & 2) != 0, twos);
                low & (is(($role & 4) != 0, fours) & is(($role & 8) != 0, eights))
            }
        )*}
    };
}

roles! {
    dot = 2;
    percent = 3;
    number_sign = 4;
    at_sign = 5;
    open_paren = 6;
    space = 7;
    minus = 9;
    digit = 10;
    letter_e = 11;
    letter_u = 12;
    backslash = 13;
    /// `/`, `*` and `>`, which are delims except in `/*`, `//` and `-->`.
    pairing = 14;
    /// Quotes, `<` and NUL, which masks never settle.
    special = 15;
}

impl<M: Masks> Roles<M> {
    /// Roles 1 and 9.
    #[inline(always)]
    pub fn plus_or_minus(&self) -> M {
        let [ones, twos, fours, _] = self.bits;
        (ones & !twos) & !fours
    }

    /// The bytes that are taken for part of a name: roles 8 to 13, and all beyond ASCII. Where that
    /// is wrong for a backslash or a code point, `hidden` has set the whole word aside.
    #[inline(always)]
    pub fn name(&self) -> M {
        let [_, twos, fours, eights] = self.bits;
        (eights & !(twos & fours)) | self.non_ascii
    }
}

impl Roles<u64> {
    /// Those of a block of delims.
    pub const NONE: Self = Roles { bits: [0; 4], non_ascii: 0 };

    #[cfg_attr(optimized, inline(always))]
    pub fn of<S: Simd>(simd: S, block: S::Block) -> Self {
        let bits = [
            simd.class(block, &ROLE_1),
            simd.class(block, &ROLE_2),
            simd.class(block, &ROLE_4),
            simd.class(block, &ROLE_8),
        ];
        Roles { bits, non_ascii: simd.non_ascii(block) }
    }
}

impl<const N: usize> Roles<[u64; N]> {
    pub const NONE: Self = Roles { bits: [[0; N]; 4], non_ascii: [0; N] };

    /// Sets those of the block at `index`.
    #[inline(always)]
    pub fn set(&mut self, index: usize, block: Roles<u64>) {
        for (all, mask) in self.bits.iter_mut().zip(block.bits) {
            all[index] = mask;
        }
        self.non_ascii[index] = block.non_ascii;
    }

    /// Those of one register of blocks, from `first` on.
    #[cfg_attr(optimized, inline(always))]
    pub fn load<S: Simd>(&self, simd: S, first: usize) -> Roles<S::Masks> {
        let [ones, twos, fours, eights] = &self.bits;
        Roles {
            bits: [
                simd.load_masks(&ones[first..]),
                simd.load_masks(&twos[first..]),
                simd.load_masks(&fours[first..]),
                simd.load_masks(&eights[first..]),
            ],
            non_ascii: simd.load_masks(&self.non_ascii[first..]),
        }
    }
}
