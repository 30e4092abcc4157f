//! The values of numeric tokens (sections 4.3.13 and 4.3.14). The scanner has checked their shape.

use core::fmt;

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

    /// Splits a dimension into its number and its unit.
    #[inline]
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
    #[inline]
    pub fn value(self) -> f64 {
        let bytes = self.0.as_bytes();
        if let [digit] = bytes {
            return f64::from(digit - b'0');
        } else if bytes.len() > EXACT_DIGITS {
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
        low = low << 4 | digit.unwrap_or(0);
        high = high << 4 | digit.unwrap_or(0xF);
    }
    (start.unwrap_or(low), high)
}
