//! Escaping (section 2.1). It takes a value and gives the token that has that value.

use core::char::REPLACEMENT_CHARACTER;
use core::fmt::{self, Write};

use super::spelling::{Spelling, Spellings};
use crate::scan::class::{ASCII_IDENT, URL_STOP, is_non_ascii_ident};

/// `name` as an identifier. No identifier is empty, so the empty name gives nothing.
///
/// ```
/// assert_eq!(simdcss::escape_identifier("2xl:w-1/2").to_string(), r"\32 xl\:w-1\/2");
/// ```
pub fn escape_identifier(name: &str) -> Escaped<'_> {
    Escaped::new(name, Setting::Identifier)
}

/// `text` as a string, with its quotes.
///
/// ```
/// assert_eq!(simdcss::escape_string("a \"b\"\n").to_string(), r#""a \"b\"\a ""#);
/// ```
pub fn escape_string(text: &str) -> Escaped<'_> {
    Escaped::new(text, Setting::String('"'))
}

/// `url` as a url token, with its `url(` and `)`.
///
/// ```
/// let url = simdcss::escape_url("é (1).png");
/// assert_eq!(url.to_string(), r"url(é\ \(1\).png)");
/// assert_eq!(url.ascii_only(true).to_string(), r"url(\e9 \ \(1\).png)");
/// ```
pub fn escape_url(url: &str) -> Escaped<'_> {
    Escaped::new(url, Setting::Url)
}

/// A value that is displayed as one token of CSS.
///
/// The token holds no control character and no `</style`, and does not end with the start of one.
/// CSS cannot express NUL, so that becomes U+FFFD.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a> {
    value: &'a str,
    setting: Setting,
    ascii_only: bool,
}

/// Where a value is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Setting {
    Identifier,
    /// An identifier that must not be read as an exponent.
    Unit,
    /// After the `#` of a hash that is no ID.
    Name,
    /// Between these quotes.
    String(char),
    Url,
}

/// How one code point is written.
enum CharForm {
    Plain,
    Backslash,
    Hex,
}

impl<'a> Escaped<'a> {
    pub(super) fn new(value: &'a str, setting: Setting) -> Escaped<'a> {
        Escaped { value, setting, ascii_only: false }
    }

    /// `text` as a string between these quotes.
    #[cfg(feature = "edit")]
    pub(crate) fn quoted(text: &'a str, quote: char) -> Escaped<'a> {
        Escaped::new(text, Setting::String(quote))
    }

    /// Writes every code point beyond ASCII as an escape.
    #[must_use]
    pub fn ascii_only(self, ascii_only: bool) -> Escaped<'a> {
        Escaped { ascii_only, ..self }
    }

    /// The form of `char`, which is at `offset` of the value.
    #[inline]
    fn form(&self, offset: usize, char: char) -> CharForm {
        let is_name = !matches!(self.setting, Setting::String(_) | Setting::Url);
        if char.is_control() {
            return CharForm::Hex;
        }
        if !char.is_ascii() {
            // At the start of a file, U+FEFF would be taken for a byte-order mark.
            let is_plain = char != '\u{FEFF}' && (!is_name || is_non_ascii_ident(char));
            return if is_plain && !self.ascii_only { CharForm::Plain } else { CharForm::Hex };
        }
        // Written as `\<`, this could spell `</style` together with the tokens after it.
        let ends_in_angle = char == '<' && is_name && offset + 1 == self.value.len();
        if ends_in_angle || (offset < 2 && self.spoils_start(offset)) {
            return CharForm::Hex;
        }
        let is_special = match self.setting {
            Setting::String(quote) => char == quote || char == '\\',
            Setting::Url => URL_STOP.contains(char as u8),
            Setting::Identifier | Setting::Unit if self.value == "-" => true,
            _ => !ASCII_IDENT.contains(char as u8),
        };
        let ends_element = char == '/'
            && self.value[..offset].ends_with('<')
            && starts_with_style(self.value[offset + 1..].chars());
        if is_special || ends_element { CharForm::Backslash } else { CharForm::Plain }
    }

    /// Whether the byte at `offset` would make the value the start or the rest of a number.
    fn spoils_start(&self, offset: usize) -> bool {
        match (self.setting, offset, self.value.as_bytes()) {
            (Setting::Identifier | Setting::Unit, 0, [b'0'..=b'9', ..])
            | (Setting::Identifier | Setting::Unit, 1, [b'-', b'0'..=b'9', ..]) => true,
            (Setting::Unit, 0, [b'e' | b'E', rest @ ..]) => {
                rest.strip_prefix(b"-").unwrap_or(rest).first().is_some_and(u8::is_ascii_digit)
            }
            _ => false,
        }
    }

    /// How many of the first bytes of `rest`, a part of the value after its first two bytes, are
    /// surely written as they are. This lets a long string or url be passed in bulk.
    fn plain_run(&self, rest: &[u8]) -> usize {
        let is_printable = |byte: u8| (byte.wrapping_sub(b' ') <= b'~' - b' ') & (byte != b'\\');
        // After `<`, a slash may need an escape.
        let is_inert =
            |byte: u8| is_printable(byte) & (byte != b'<') & (byte != b'"') & (byte != b'\'');
        match self.setting {
            Setting::String(_) => leading(rest, is_inert),
            Setting::Url => leading(rest, |byte| {
                is_inert(byte) & (byte != b' ') & (byte != b'(') & (byte != b')')
            }),
            _ => rest.iter().take_while(|&&byte| byte != 0 && ASCII_IDENT.contains(byte)).count(),
        }
    }

    /// Whether the code point at `offset` would be read as part of an escape of so many `digits`
    /// just before it.
    fn extends_escape(&self, offset: usize, digits: usize) -> bool {
        self.value[offset..].chars().next().is_some_and(|next| {
            (next == ' ' || (next.is_ascii_hexdigit() && digits < 6))
                && matches!(self.form(offset, next), CharForm::Plain)
        })
    }

    /// Writes the value, and tells whether that ends with the digits of an escape.
    fn write_value(&self, f: &mut impl Write, source: &str) -> Result<bool, fmt::Error> {
        let mut spellings = Spellings::new(source);
        let (mut written, mut offset, mut ends_in_digits) = (0, 0, false);
        while let Some(char) = self.value[offset..].chars().next() {
            let next = offset + char.len_utf8();
            let spelling = match char {
                ' '..='~' => Spelling::Itself,
                _ => spellings.of(offset..next),
            };
            match (spelling, self.form(offset, char)) {
                (Spelling::Itself, CharForm::Plain) => {}
                (Spelling::Itself, CharForm::Backslash) => {
                    f.write_str(&self.value[written..offset])?;
                    f.write_str("\\")?;
                    written = offset;
                }
                (Spelling::Itself, CharForm::Hex) | (Spelling::Indirect, _) => {
                    f.write_str(&self.value[written..offset])?;
                    write_hex(f, if char == '\0' { REPLACEMENT_CHARACTER } else { char })?;
                    written = next;
                }
                (Spelling::Hex { digits, has_space }, _) => {
                    let has_space = has_space || self.extends_escape(next, digits.len());
                    let space = if has_space { " " } else { "" };
                    for text in [&self.value[written..offset], "\\", digits, space] {
                        f.write_str(text)?;
                    }
                    ends_in_digits = !has_space && next == self.value.len();
                    written = next;
                }
            }
            offset = next;
            if offset >= 2 && char != '<' {
                offset += self.plain_run(&self.value.as_bytes()[offset..]);
            }
        }
        f.write_str(&self.value[written..]).map(|()| ends_in_digits)
    }

    /// Writes the whole token. If `source` is not empty, the value was read from its start, and the
    /// escapes that it has for anything but printable ASCII are kept.
    ///
    /// Tells whether the token ends with the digits of such an escape, which would take a space
    /// after them as their own.
    pub(super) fn write(&self, f: &mut impl Write, source: &str) -> Result<bool, fmt::Error> {
        let end = match self.setting {
            Setting::String(quote) => f.write_char(quote).map(|()| quote)?,
            Setting::Url => f.write_str("url(").map(|()| ')')?,
            _ => return self.write_value(f, source),
        };
        self.write_value(f, source)?;
        f.write_char(end).map(|()| false)
    }
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, "").map(drop)
    }
}

/// How many of the first `bytes` pass `test`. The compiler turns the test of a whole chunk into
/// vector instructions, if `test` has no branch.
#[inline(always)]
fn leading(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    const CHUNK: usize = 16;
    let passes = |chunk: &&[u8; CHUNK]| {
        chunk.iter().fold(0, |failed, &byte| failed | u8::from(!test(byte))) == 0
    };
    let whole = CHUNK * bytes.as_chunks().0.iter().take_while(passes).count();
    whole + bytes[whole..].iter().take_while(|&&byte| test(byte)).count()
}

/// Writes `char` as an escape that is whole, whatever follows it.
pub(super) fn write_hex(f: &mut impl Write, char: char) -> fmt::Result {
    write!(f, "\\{:x} ", u32::from(char))
}

/// Whether `text`, after `</`, would end an HTML `style` element.
pub(crate) fn starts_with_style(text: impl Iterator<Item = char>) -> bool {
    text.take(5).map(|char| char.to_ascii_lowercase()).eq("style".chars())
}
