//! Arithmetic on the mask of one block. Bit `i` stands for byte `i`, so `mask << 1` marks the bytes
//! after those of `mask`, and `mask >> 1` the bytes before. The pictures in comments show bit 0 on
//! the left, under the first byte of the text, so a carry runs to the right.

/// Moves each cursor past the run of `class` that it stands on, by the carry of an addition.
/// Cursors on one run become one. No cursor may stand where another arrives, since the two bits would
/// add up and carry on.
///
/// ```text
/// text     12px 345 a
/// cursors  1....1...1
/// class    11...111..
/// result   ..1.....11
/// ```
#[inline(always)]
pub fn skip_run(cursors: u64, class: u64) -> u64 {
    cursors.wrapping_add(class) & !class
}

/// The lowest bit of `mask` alone.
#[inline(always)]
pub fn lowest(mask: u64) -> u64 {
    mask & mask.wrapping_neg()
}

/// The bits below `position`, which must be less than 64.
#[inline(always)]
pub fn below(position: usize) -> u64 {
    (1 << position) - 1
}

/// The bits up to and with `position`, which must be less than 64.
#[inline(always)]
pub fn through(position: usize) -> u64 {
    u64::MAX >> (63 - position)
}

/// The positions of the bits of `mask`, lowest first.
#[inline(always)]
pub fn positions(mut mask: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}
