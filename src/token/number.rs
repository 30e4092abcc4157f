//! The values of numeric tokens (sections 4.3.13 and 4.3.14). The scanner has checked their shape.

use core::fmt;

use crate::scan::swar::each;

/// A number as it is written. It is converted when its value is asked for.
///
/// Two numbers are equal if they have the same value and both or neither is an integer.
#[derive(Clone, Copy)]
pub struct Number<'a>(&'a str);

/// With no more digits than this, they and their power of ten are exact in an `f64`, so that one
/// division rounds correctly.
const EXACT_DIGITS: usize = 15;
const POWERS_OF_TEN: [f64; EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

impl<'a> Number<'a> {
    #[inline]
    pub(crate) fn new(source: &'a str) -> Number<'a> {
        Number(source)
    }

    /// The same as [`Number::split`]. `onward` is the text from the dimension's first byte on, and
    /// reading eight bytes of that at once saves a loop whose end cannot be predicted.
    #[inline(always)]
    pub(crate) fn split_within(source: &'a str, onward: &[u8]) -> (Number<'a>, &'a str) {
        if let Some(head) = onward.first_chunk::<8>() {
            // Adding `0x80 - first` to an ASCII byte sets its high bit if it is `first` or later.
            //
            // text        -1.5em;a
            // from_dot    .1111111
            // past_nine   ....1111
            // unit_bytes  ....1111    the first byte is left out: it may be a sign
            let word = u64::from_le_bytes(*head);
            let from = |first: u8| (word & each(0x7F)) + each(0x80 - first);
            let (from_dot, past_nine) = (from(b'.'), from(b'9' + 1));
            let unit_bytes = (!from_dot | past_nine | word) & (each(0x80) << 8);
            let len = unit_bytes.trailing_zeros() as usize / 8;
            // Only an `e` that no letter follows can be an exponent.
            let [unit, next, ..] = word.unbounded_shr(8 * len as u32).to_le_bytes();
            if (len < 7) & !(((unit | 0x20) == b'e') & (next < b'A')) {
                let (number, unit) = source.split_at(len);
                return (Number(number), unit);
            }
        }
        Number::split(source)
    }

    /// Splits a dimension into its number and its unit.
    pub(crate) fn split(source: &'a str) -> (Number<'a>, &'a str) {
        let bytes = source.as_bytes();
        // No unit starts with a digit or a dot, and the first byte may be a sign.
        let digits_from = |start: usize| {
            let digits =
                bytes[start..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.'));
            start + digits.count()
        };
        let mut len = digits_from(1);
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            bytes[len..]
        {
            len = digits_from(len + 2);
        }
        let (number, unit) = source.split_at(len);
        (Number(number), unit)
    }

    /// The number as it is written, such as `+.50e1`.
    #[inline]
    pub fn source(self) -> &'a str {
        self.0
    }

    /// The nearest finite `f64`.
    #[inline(always)]
    pub fn value(self) -> f64 {
        self.value_if_short().unwrap_or_else(|| self.value_by_digits())
    }

    /// The value of a number of up to four bytes with no exponent. That is nine in ten of them, and
    /// this has no branch on their length or form.
    ///
    /// ```text
    /// text      1.5    Bytes are in the order of the text, with the lowest on the left.
    /// word     _1.5    `_` is a zero byte.
    /// digits   0105
    /// closed   0015    The digits before the point have moved up into its place.
    /// ```
    #[inline(always)]
    fn value_if_short(self) -> Option<f64> {
        const LOW_BITS: u32 = 0x0101_0101;
        let bytes = self.0.as_bytes();
        let last = bytes.len().checked_sub(1).filter(|&last| last < 4)?;
        let word =
            u32::from_le_bytes([bytes[0], bytes[last.min(1)], bytes[last.min(2)], bytes[last]]);
        let word = word << (8 * (3 - last));
        // Bit 6 is set only in `e` and `E`. Of the others, bit 4 is set only in the digits, 0x30 to
        // 0x39. Of the rest, bit 0 is set in the signs, 0x2B and 0x2D, and not in the point, 0x2E.
        // Bit 5 is set in all of them, and not in a zero byte.
        if (word & (LOW_BITS << 6)) != 0 {
            return None;
        }
        let is_digit = (word >> 4) & LOW_BITS;
        let is_point = (word >> 5) & !is_digit & !word & LOW_BITS;
        let digits = word & (is_digit * 0x0F);
        let before_point = is_point.saturating_sub(1);
        let closed = (digits & !before_point) | ((digits & before_point) << 8);
        // Each step joins neighbours: digits into numbers below 100, and those into one.
        let pairs = (closed * 10 + (closed >> 8)) & 0x00FF_00FF;
        let all = (pairs * 100 + (pairs >> 16)) & 0xFFFF;

        // The bytes after the point. With no point this would be 4, which the remainder makes 0.
        let decimals = (is_point.leading_zeros() as usize / 8) % 4;
        let size = f64::from(all) / POWERS_OF_TEN[decimals];
        Some(f64::from_bits(size.to_bits() | (u64::from(bytes[0] == b'-') << 63)))
    }

    fn value_by_digits(self) -> f64 {
        let bytes = self.0.as_bytes();
        if bytes.len() > EXACT_DIGITS {
            return self.value_in_full();
        }
        let (mut digits, mut decimals) = (0, 0);
        for (index, &byte) in bytes.iter().enumerate() {
            match byte {
                b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
                b'.' => decimals = bytes.len() - index - 1,
                b'+' | b'-' => {}
                _ => return self.value_in_full(),
            }
        }
        let size = digits as f64 / POWERS_OF_TEN[decimals];
        if bytes.first() == Some(&b'-') { -size } else { size }
    }

    #[cold]
    fn value_in_full(self) -> f64 {
        self.0.parse::<f64>().unwrap_or_default().clamp(f64::MIN, f64::MAX)
    }

    /// Whether it is written with neither a point nor an exponent. `3.0` and `3e3` are not.
    #[inline]
    pub fn is_integer(self) -> bool {
        !self.0.bytes().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
    }

    /// The exact value, if it is written as an integer and fits.
    #[inline]
    pub fn to_i64(self) -> Option<i64> {
        self.0.parse().ok()
    }

    /// `+` or `-`, if it is written with one.
    #[inline]
    pub fn sign(self) -> Option<char> {
        self.0.chars().next().filter(|char| matches!(char, '+' | '-'))
    }
}

impl PartialEq for Number<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value() == other.value() && self.is_integer() == other.is_integer()
    }
}

impl fmt::Display for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

impl fmt::Debug for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

/// The first and last code point of a unicode-range token, such as `U+4??` or `U+20-7e`.
#[inline]
pub fn unicode_range(source: &str) -> (u32, u32) {
    let (mut start, mut low, mut high) = (None, 0, 0);
    for byte in source.bytes().skip(2) {
        if byte == b'-' {
            (start, high) = (Some(low), 0);
            continue;
        }
        let digit = char::from(byte).to_digit(16);
        low = (low << 4) | digit.unwrap_or(0);
        high = (high << 4) | digit.unwrap_or(0xF);
    }
    (start.unwrap_or(low), high)
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::Number;

    /// Every text of up to `most` of the `pieces`.
    fn texts(pieces: &'static [&str], most: u32) -> impl Iterator<Item = String> {
        let base = pieces.len();
        let of_len = move |len: u32| {
            let text =
                move |code: usize| (0..len).map(|at| pieces[code / base.pow(at) % base]).collect();
            (0..base.pow(len)).map(text)
        };
        (1..=most).flat_map(of_len)
    }

    #[test]
    fn every_short_number_has_the_value_that_the_standard_library_gives() {
        let pieces = &["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ".", "+", "-", "e", "E"];
        for text in texts(pieces, 4) {
            if let Ok(expected) = text.parse::<f64>() {
                assert_eq!(Number(&text).value().to_bits(), expected.to_bits(), "{text}");
            }
        }
    }

    #[test]
    fn a_dimension_splits_the_same_with_text_after_it() {
        let mut arena = crate::Arena::new();
        for text in texts(&["1", "234", ".", "-", "+", "e", "E", "m", "é", "\\/", "\0"], 5) {
            let onward = text + ";5e1.1e1";
            let token = crate::tokenize(&arena, &onward).unwrap().get(0).unwrap();
            if token.kind() == crate::TokenKind::Dimension {
                let (number, unit) = Number::split_within(token.source(), onward.as_bytes());
                let expected = Number::split(token.source());
                assert_eq!((number.0, unit), (expected.0.0, expected.1), "{onward:?}");
            }
            arena.reset();
        }
    }
}
