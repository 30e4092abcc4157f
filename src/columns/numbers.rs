//! Reads numbers of up to six bytes, several at once, and finds where their units start.
//!
//! Eight bytes from the start of a token are one *word*, with the first on the left in this picture.
//!
//! ```text
//! text     -12.5em;
//! digits   012.5em;    The sign counts as a leading zero.
//! others   ...1.111
//! closed   01250000    The digits after the point have moved up into its place.
//! ```
//!
//! Read as an integer, that is the value times 10⁵, since three of its digits are before the point.
//! Both are exact in an `f64`, so their quotient is correctly rounded.
//!
//! No step is a branch or a shift by a varying count. The compiler can therefore put a word in each
//! lane of a register, and the instruction ceiling of the columns shows that it does.

use crate::scan::swar::{HIGH_BITS, each};

/// How many words are read at once.
pub const GROUP: usize = 8;

/// A length that no token has, for a number that must be read in another way.
const UNREAD: u64 = 1 << 32;

/// The word at `offset` of `source`. If that is too near its end, one that is left unread.
#[inline(always)]
pub fn word(source: &[u8], offset: usize) -> u64 {
    let bytes = source.get(offset..offset + 8).and_then(<[u8]>::first_chunk);
    bytes.map_or(each(b'0'), |bytes| u64::from_le_bytes(*bytes))
}

/// The value of the number at the start of a numeric token's `word`, and its length.
///
/// The length is beyond the end of the token if the value is not to be used: when the number is too
/// long, may have an exponent, or has a point after it that is no part of it, as in `1.a`.
#[inline(always)]
pub fn read(word: u64) -> (f64, u64) {
    // Both signs are before the point in ASCII, and the digits after it.
    let first = word & 0xFF;
    let sign = if first < u64::from(b'.') { 0xFF } else { 0 };
    let digits = (word ^ each(b'0')) & !sign;
    // The sum sets the high bit of each byte that is over 9.
    let others = (((digits & !HIGH_BITS) + each(0x80 - 10)) | digits) & HIGH_BITS;

    // These have a 1 in the first byte after the whole part, and in the first after the number.
    let after_whole = (others & others.wrapping_neg()) >> 7;
    let has_point = byte_at(word ^ each(b'.'), after_whole) == 0;
    let later = if has_point { others & others.wrapping_sub(1) } else { others };
    let after_number = (later & later.wrapping_neg()) >> 7;

    let (whole, number) = (after_whole.wrapping_sub(1), after_number.wrapping_sub(1));
    let closed = (digits & whole) | (((digits & number) >> 8) & !whole);
    let size = to_f64(join(closed)) / scale(after_whole);
    let minus = if first == u64::from(b'-') { 1 << 63 } else { 0 };

    // Only an `e` that no letter follows can be an exponent. Letters have bit 6, and signs and digits
    // do not. The last byte of the word cannot be the first of the unit, since it has none after it.
    let is_e = byte_at((word | each(0x20)) ^ each(b'e'), after_number) == 0;
    let may_be_exponent = is_e & ((word & (after_number << 14)) == 0);
    let is_too_long = (number >> 48) != 0;
    // The exponent of a power of two is the position of its bit, plus 1,023. With one more, an eighth
    // of it is 128 plus the position of its byte.
    let len = ((to_f64(after_number).to_bits() + (1 << 52)) >> 55).wrapping_sub(128);
    (
        f64::from_bits(size.to_bits() | minus),
        if may_be_exponent | is_too_long { UNREAD } else { len },
    )
}

/// `word` with only that byte left in which `place` has a 1.
#[inline(always)]
fn byte_at(word: u64, place: u64) -> u64 {
    word & (place << 8).wrapping_sub(place)
}

/// The integer that has these eight `digits`. Each step joins neighbours: digits into two-digit numbers,
/// those into four-digit ones, and those into one.
///
/// ```text
/// digits  1  2  3  4  5  6  7  8
/// pairs   12 __ 34 __ 56 __ 78 __    ten times each byte, plus the next
/// even    12          56
/// odd     34          78
/// fours   1234        5678           a hundred times `even`, plus `odd`
/// ```
#[inline(always)]
fn join(digits: u64) -> u64 {
    debug_assert!(digits.to_le_bytes().iter().all(|&digit| digit <= 9));
    // The products by 10 and by 100 are shifts and sums, since lanes of 64 bits multiply slowly.
    let pairs = digits.wrapping_add(digits << 2).wrapping_shl(1).wrapping_add(digits >> 8);
    let (even, odd) = (pairs & 0xFF_0000_00FF, (pairs >> 16) & 0xFF_0000_00FF);
    let fours = (even << 6) + (even << 5) + (even << 2) + odd;
    // A product of two numbers of 32 bits is one instruction.
    (fours & 0xFFFF_FFFF) * 10_000 + (fours >> 32)
}

/// 10 to the power of how many bytes there are from the one in which `place` has a 1 to the end.
#[inline(always)]
fn scale(place: u64) -> f64 {
    let factor = |bytes: u64, factor: f64| if (place & bytes) != 0 { factor } else { 1.0 };
    // A byte's distance from the last is a sum of 1, 2 and 4.
    let (one, two) = (factor(0x0001_0001_0001_0001, 10.0), factor(0x0000_0101_0000_0101, 100.0));
    10.0 * one * two * factor(0x0101_0101, 10_000.0)
}

/// Converts an `integer` below 2⁵². Put into the low bits of that power, it is added to it. Before
/// AVX-512 there is no instruction that converts whole lanes.
#[inline(always)]
fn to_f64(integer: u64) -> f64 {
    const POWER: f64 = (1u64 << 52) as f64;
    f64::from_bits(POWER.to_bits() | integer) - POWER
}
