//! Sorts tokens into classes, such that most terms match either all tokens of a class or none.

use core::hint::select_unpredictable;

use crate::grammar::names::{KEYWORDS, Keyword, Quantity, Unit};
use crate::grammar::value::math;
use crate::grammar::value::numeric::Numeric;
use crate::grammar::value::prose::TokenRule;
use crate::grammar::value::published::substitutes;
use crate::grammar::value::term::{NUMERIC_TAGS, Term};
use crate::scan::Tag;
use crate::token::{Token, TokenData};
use crate::tree::layout::Linked;

/// A number below [`TokenClass::COUNT`].
///
/// | From | Classes |
/// |---|---|
/// | 0 | One for each tag, for the tokens that have no finer class |
/// | 32 | The constants below |
/// | 64 | Numeric tokens: three signs for each [`Quantity`], for unknown units, numbers and integers |
/// | 128 | The ASCII delims |
/// | 256 | For each keyword, its ident and its function |
#[derive(Clone, Copy, PartialEq)]
pub struct TokenClass(pub u32);

const NUMERIC: u32 = 64;
const DELIMS: u32 = 128;
const WORDS: u32 = 256;
const _: () = assert!(WORDS + 2 * Keyword::ALL.len() as u32 <= TokenClass::COUNT);

/// The kinds of numeric token that come after the quantities.
const UNKNOWN_UNIT: u32 = Quantity::Percentage as u32 + 1;
const NUMBER: u32 = UNKNOWN_UNIT + 1;
const INTEGER: u32 = NUMBER + 1;
/// An integer of at most three characters, such as a `font-weight`.
const SHORT_INTEGER: u32 = INTEGER + 1;

const ZERO: u32 = 0;
const POSITIVE: u32 = 1;
const NEGATIVE: u32 = 2;

/// A byte times this is a word that holds it eight times.
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

impl TokenClass {
    pub const COUNT: u32 = 1 << 12;

    /// The end of the input.
    pub const END: TokenClass = TokenClass(Tag::End as u32);
    /// A bracket that closes a block. One that closes nothing has the class of its tag.
    pub const CLOSER: TokenClass = TokenClass(32);
    const HEX_COLOR: TokenClass = TokenClass(33);
    const DASHED_IDENT: TokenClass = TokenClass(34);
    /// The ident `--`.
    const DASHES: TokenClass = TokenClass(35);
    const CODE_POINT_RANGE: TokenClass = TokenClass(36);

    #[inline(always)]
    pub fn of(linked: &Linked<'_>, index: u32) -> TokenClass {
        let token = linked.token(index);
        let tag = token.tag();
        // One test for both tags is one branch less to mispredict.
        if tag.is_in(Tag::Ident.bit() | Tag::Function.bit()) {
            return match KEYWORDS.find_token(token) {
                Some(word) => {
                    TokenClass(WORDS + 2 * u32::from(word) + u32::from(tag == Tag::Function))
                }
                None => TokenClass::of_other_name(token),
            };
        }
        if tag.is_in(NUMERIC_TAGS) {
            return TokenClass::of_short_numeric(token)
                .unwrap_or_else(|| TokenClass::of_numeric(token));
        } else if tag == Tag::Hash && is_hex_color(token) {
            return TokenClass::HEX_COLOR;
        } else if tag.is_in(Tag::Delim.bit() | Tag::UnicodeRange.bit()) {
            return TokenClass::of_delim_or_range(token);
        }
        let is_closer = tag.is_closer() & !linked.is_stray(index);
        select_unpredictable(is_closer, TokenClass::CLOSER, TokenClass(tag as u32))
    }

    #[inline(never)]
    fn of_delim_or_range(token: Token<'_>) -> TokenClass {
        match token.tag() {
            Tag::Delim => TokenClass(DELIMS + u32::from(token.source().as_bytes()[0]) % 128),
            _ if TokenRule::CodePointRange.holds_for(token) => TokenClass::CODE_POINT_RANGE,
            tag => TokenClass(tag as u32),
        }
    }

    #[inline(never)]
    fn of_other_name(token: Token<'_>) -> TokenClass {
        match token.name(0, 0) {
            name if token.tag() == Tag::Function || !name.starts_with("--") => {
                TokenClass(token.tag() as u32)
            }
            name if name == "--" => TokenClass::DASHES,
            _ => TokenClass::DASHED_IDENT,
        }
    }

    #[inline(always)]
    fn numeric(kind: u32, is_zero: bool, is_negative: bool) -> TokenClass {
        let sign = u32::from(!is_zero) * (POSITIVE + u32::from(is_negative));
        TokenClass(NUMERIC + 3 * kind + sign)
    }

    /// The definition of the numeric classes.
    #[cold]
    #[inline(never)]
    pub(super) fn of_numeric(token: Token<'_>) -> TokenClass {
        let (kind, number) = match token.data() {
            TokenData::Number(number) if !number.is_integer() => (NUMBER, number),
            TokenData::Number(number) => (INTEGER + u32::from(number.source().len() <= 3), number),
            TokenData::Percentage(number) => (Quantity::Percentage as u32, number),
            TokenData::Dimension { number, .. } => {
                (token.unit().map_or(UNKNOWN_UNIT, |unit| unit.quantity() as u32), number)
            }
            _ => return TokenClass(token.tag() as u32),
        };
        TokenClass::numeric(kind, number.value() == 0.0, number.value() < 0.0)
    }

    /// The same for the usual token, which fits one word and has a known unit and no exponent. It
    /// tells the bytes apart by single bits, without a loop:
    ///
    /// ```text
    /// text       -0.50em
    /// letters    .....11   bit 6 or 7 is set; the unit starts at the first of these
    /// in_number  11111..   all that is below that bit
    /// digits     .1.11..   bit 4 is set; the number is zero if their low four bits all are
    /// others     1.1....   of these, a sign has bit 0 and the dot does not
    /// ```
    #[inline(always)]
    pub(super) fn of_short_numeric(token: Token<'_>) -> Option<TokenClass> {
        let (tag, span) = (token.tag(), token.span());
        let len = span.end - span.start - usize::from(tag == Tag::Percentage);
        let bytes = token.tape.source().as_bytes().get(span.start..)?.first_chunk()?;
        if len > 8 {
            return None;
        }
        let in_token = u64::MAX >> (64 - 8 * len);
        let word = u64::from_le_bytes(*bytes) & in_token;
        let letters = word & (0xC0 * EACH_BYTE);
        let first_letter = letters & letters.wrapping_neg();
        let in_number = (first_letter >> 6).wrapping_sub(1) & in_token;
        let digits = word >> 4 & EACH_BYTE & in_number;
        let others = !digits & EACH_BYTE & in_number;
        let (is_zero, is_negative) = (word & (digits * 0x0F) == 0, word as u8 == b'-');

        // A token without a unit is given `px`, since a branch on its tag would be mispredicted. A
        // backslash has bit 6, so an escape makes the unit unknown.
        let unit = (word | (0x20 * EACH_BYTE)) & in_token & !in_number;
        let unit = unit.wrapping_shr(letters.trailing_zeros() & !7);
        let unit = Unit::of_word(select_unpredictable(
            unit == 0,
            u64::from(u16::from_le_bytes(*b"px")),
            unit,
        ))?;
        // As in `1-a`, whose unit is `-a`.
        let has_inner_sign = word & others > 1;
        if has_inner_sign | token.tape.is_escaped(token.index) {
            return None;
        }
        let of_number = NUMBER + u32::from(!word & others == 0) * (1 + u32::from(len <= 3));
        let kind = select_unpredictable(tag == Tag::Number, of_number, Quantity::Percentage as u32);
        let kind = select_unpredictable(tag == Tag::Dimension, unit.quantity() as u32, kind);
        Some(TokenClass::numeric(kind, is_zero, is_negative))
    }

    /// Whether it is the class of the idents, or of the functions, that no standard has.
    #[inline(always)]
    pub fn is_unknown_name(self) -> bool {
        self.0 == Tag::Ident as u32 || self.0 == Tag::Function as u32
    }

    /// Whether a token of this class can be a substitution function.
    #[inline(always)]
    pub fn may_substitute(self) -> bool {
        match self.0.checked_sub(WORDS) {
            Some(word) => word % 2 == 1 && substitutes(Keyword::at(word as u16 / 2)),
            None => self.0 == Tag::Function as u32,
        }
    }

    /// Whether `term` gives one answer for all tokens of this class. `tag` is that of any of them.
    ///
    /// It counts on the build script, which makes every word of a standard grammar a keyword.
    pub fn settles(self, term: &Term, tag: Tag) -> bool {
        match term {
            Term::Keyword(_)
            | Term::Token(_)
            | Term::Comma
            | Term::ListComma
            | Term::IdentExcept(_)
            | Term::DashedIdent { .. }
            | Term::ValueExcept { .. }
            | Term::Block(_)
            | Term::TokenRule(TokenRule::HexColor | TokenRule::CodePointRange) => true,
            Term::Delim(_) => tag == Tag::Delim,
            Term::Semicolon => self != TokenClass::END,
            Term::SoundValue { .. } | Term::FinalValue => !tag.is_opener(),
            Term::Number(value, unit) => *value == 0.0 && unit.is_empty(),
            Term::Numeric(_) if tag == Tag::Function => {
                let word = self.0.checked_sub(WORDS).map(|it| Keyword::at(it as u16 / 2));
                word.and_then(math::signature).is_none()
            }
            Term::Numeric(numeric) => self.is_on_one_side_of_bounds(numeric),
            Term::AtKeyword(_)
            | Term::TokenRule(_)
            | Term::ValueRule(_)
            | Term::NoWhitespace
            | Term::AnPlusB { .. }
            | Term::Sum(_)
            | Term::Selectors(_) => false,
        }
    }

    /// Whether the range of `numeric` holds all the values of this numeric class, or none.
    fn is_on_one_side_of_bounds(self, numeric: &Numeric) -> bool {
        let (kind, sign) = ((self.0 - NUMERIC) / 3, (self.0 - NUMERIC) % 3);
        let (min, max) = match sign {
            ZERO => return true,
            NEGATIVE => (-numeric.max, -numeric.min),
            _ => (numeric.min, numeric.max),
        };
        let least = if kind >= INTEGER { 1.0 } else { 0.0 };
        let greatest = if kind == SHORT_INTEGER { 999.0 } else { f64::INFINITY };
        min <= least && greatest <= max || max < least
    }
}

/// Whether a hash is a color. Eight digits are tested at once, and those beyond it masked away.
#[inline(always)]
fn is_hex_color(hash: Token<'_>) -> bool {
    let span = hash.span();
    let len = span.end - span.start - 1;
    match hash.tape.source().as_bytes().get(span.start + 1..).and_then(<[u8]>::first_chunk::<8>) {
        Some(bytes) if len <= 8 && !hash.tape.is_escaped(hash.index) => {
            // In a name, adding 0x19 carries into bit 7 for the letters after `f`, and for `_`. Bit
            // 4 tells a digit from `-`, and bit 6 a letter.
            let word = u64::from_le_bytes(*bytes);
            let lower_ascii = (word | (0x20 * EACH_BYTE)) & (0x7F * EACH_BYTE);
            let too_high = (lower_ascii + 0x19 * EACH_BYTE) | word;
            let wrong = (too_high >> 7 | !(word >> 4 | word >> 6)) & EACH_BYTE;
            const LENGTHS: u32 = 1 << 3 | 1 << 4 | 1 << 6 | 1 << 8;
            (wrong.trailing_zeros() as usize >= 8 * len) & (LENGTHS >> len & 1 == 1)
        }
        _ => is_unusual_hex_color(hash),
    }
}

#[cold]
#[inline(never)]
fn is_unusual_hex_color(hash: Token<'_>) -> bool {
    TokenRule::HexColor.holds_for(hash)
}
