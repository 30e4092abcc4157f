//! The tags of many tokens as five masks, one for each bit of a tag: the *planes*.
//!
//! A kernel compares one chunk of 64 tags at a time, but a register holds the masks of up to eight
//! chunks. So it pays to take only these five masks from each chunk, and to work out all others from
//! them, a register at a time.

use super::Tag;
use super::kernel::{Simd, WIDTH};
use super::wide::Masks;

/// `M` is the mask of one chunk or of several, or an array of masks. The lowest bit comes first.
#[derive(Clone, Copy)]
pub struct Planes<M>([M; 5]);

impl<M: Masks> Planes<M> {
    /// The tokens whose tag is `first` or a later one. `first` must be a constant, and not the very
    /// first tag. This then compiles to at most four operations.
    ///
    /// Each step takes in one more bit, from the lowest up. Where `first` has that bit, a tag needs it
    /// too, and must have been large enough so far. Where `first` lacks it, either is enough.
    ///
    /// For `;`, which is 11100 in binary, that gives the planes 2, 3 and 4:
    ///
    /// ```text
    /// tokens   a  {  :  )  ;
    /// tags     1  29 12 26 28
    /// plane 2  .  1  1  .  1
    /// plane 3  .  1  1  1  1
    /// plane 4  .  1  .  1  1
    /// found    .  1  .  .  1
    /// ```
    #[inline(always)]
    pub fn from(&self, first: Tag) -> M {
        debug_assert!(first as u8 != 0);
        let lowest = (first as u8).trailing_zeros() as usize;
        let mut found = self.0[lowest];
        for bit in 1..5 {
            if bit > lowest {
                let is_needed = (first as u8 >> bit) & 1 == 1;
                found = if is_needed { found & self.0[bit] } else { found | self.0[bit] };
            }
        }
        found
    }

    /// The tokens whose tag is `first`, `last` or one between them. `last` is not [`Tag::End`].
    #[inline(always)]
    pub fn between(&self, first: Tag, last: Tag) -> M {
        debug_assert!(first <= last && last != Tag::End);
        self.from(first) & !self.from(Tag::of(last.byte() + 2))
    }

    /// The tokens that have `tag`.
    #[inline(always)]
    pub fn of(&self, tag: Tag) -> M {
        self.between(tag, tag)
    }
}

impl<const N: usize> Planes<[u64; N]> {
    pub const NONE: Self = Planes([[0; N]; 5]);

    /// Sets those of the chunk at `index`.
    #[cfg_attr(optimized, inline(always))]
    pub fn set<S: Simd>(&mut self, simd: S, index: usize, chunk: &[u8; WIDTH]) {
        for (bit, plane) in self.0.iter_mut().enumerate() {
            // The lowest bit of a byte of the tape is the escape flag.
            plane[index] = simd.bit_of_each(chunk, bit as u32 + 1);
        }
    }

    /// Has the `tokens` of the first chunk count as whitespace.
    #[inline(always)]
    pub fn blank_out(&mut self, tokens: u64) {
        for (bit, plane) in self.0.iter_mut().enumerate() {
            let is_set = (Tag::Whitespace as u8 >> bit) & 1 == 1;
            plane[0] = if is_set { plane[0] | tokens } else { plane[0] & !tokens };
        }
    }

    /// Those of one register of chunks, from `first` on.
    #[cfg_attr(optimized, inline(always))]
    pub fn load<S: Simd>(&self, simd: S, first: usize) -> Planes<S::Masks> {
        let [a, b, c, d, e] = &self.0;
        Planes([
            simd.load_masks(&a[first..]),
            simd.load_masks(&b[first..]),
            simd.load_masks(&c[first..]),
            simd.load_masks(&d[first..]),
            simd.load_masks(&e[first..]),
        ])
    }
}
