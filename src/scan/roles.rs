//! What the masks of a window say about each of its bytes.

use super::kernel::Simd;
use super::wide::Masks;

/// `M` is one mask, the masks of several windows side by side, or an array of them.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Classes<M> {
    /// Name code points, and escapes.
    pub name: M,
    pub space: M,
    /// The three bits of each byte's role in `tables/code-points.txt`, lowest first.
    pub role: [M; 3],
    /// The backslashes that start or are part of an escape.
    pub backslash: M,
    /// Bytes known to continue a token that is no word, such as a string.
    pub joined: M,
    /// The bytes up to the cut.
    pub kept: M,
}

#[inline(always)]
fn is<M: Masks>(set: bool, mask: M) -> M {
    if set { mask } else { !mask }
}

macro_rules! roles {
    ($($class:ident = $is_name:literal, $role:literal;)*) => {
        impl<M: Masks> Classes<M> {$(
            #[inline(always)]
            pub fn $class(&self) -> M {
                let [ones, twos, fours] = self.role;
                let role = is($role & 1 != 0, ones) & is($role & 2 != 0, twos);
                role & is($role & 4 != 0, fours) & is($is_name, self.name)
            }
        )*}
    };
}

roles! {
    minus = true, 1;
    digit = true, 2;
    letter_e = true, 3;
    letter_u = true, 4;
    plus = false, 1;
    dot = false, 2;
    percent = false, 3;
    number_sign = false, 4;
    at_sign = false, 5;
    open_paren = false, 6;
    greater_than = false, 7;
}

impl<const N: usize> Classes<[u64; N]> {
    #[inline(always)]
    pub fn all(masks: [u64; N]) -> Self {
        let [name, space, backslash, joined, kept] = [masks; 5];
        Classes { name, space, role: [masks; 3], backslash, joined, kept }
    }

    /// Sets all but `kept` for the window at `index`.
    #[inline(always)]
    pub fn set(&mut self, index: usize, window: Classes<u64>) {
        (self.name[index], self.space[index]) = (window.name, window.space);
        (self.backslash[index], self.joined[index]) = (window.backslash, window.joined);
        for (all, mask) in self.role.iter_mut().zip(window.role) {
            all[index] = mask;
        }
    }

    /// Those of the windows from `first` on.
    #[cfg_attr(optimized, inline(always))]
    pub fn load<S: Simd>(&self, simd: S, first: usize) -> Classes<S::Masks> {
        let [ones, twos, fours] = &self.role;
        Classes {
            name: simd.load_masks(&self.name[first..]),
            space: simd.load_masks(&self.space[first..]),
            role: [
                simd.load_masks(&ones[first..]),
                simd.load_masks(&twos[first..]),
                simd.load_masks(&fours[first..]),
            ],
            backslash: simd.load_masks(&self.backslash[first..]),
            joined: simd.load_masks(&self.joined[first..]),
            kept: simd.load_masks(&self.kept[first..]),
        }
    }
}
