//! The rules that standards give in prose because no grammar can express them. Each is a type that
//! `tables/corrections.txt` uses, where the section that it comes from is named.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::scan::Tag;
use crate::token::{Token, TokenData};
use crate::tree::{ComponentValue, Values};

/// A rule about one token.
#[derive(Clone, Copy)]
pub enum TokenRule {
    HexColor,
    NonEmptyString,
    /// A string of from this many to four printable ASCII characters.
    FontTag(usize),
    PathData {
        may_be_empty: bool,
    },
    CodePointRange,
}

impl TokenRule {
    pub fn named(name: &str) -> Option<TokenRule> {
        Some(match name {
            "opentype-tag" => TokenRule::FontTag(4),
            "language-system-tag" => TokenRule::FontTag(1),
            "path-data" => TokenRule::PathData { may_be_empty: false },
            "path-data-or-empty" => TokenRule::PathData { may_be_empty: true },
            "code-point-range" => TokenRule::CodePointRange,
            _ => return None,
        })
    }

    /// The set of the tags that it can hold for.
    pub fn tags(self) -> u32 {
        match self {
            TokenRule::HexColor => Tag::Hash.bit(),
            TokenRule::CodePointRange => Tag::UnicodeRange.bit(),
            _ => Tag::String.bit() | Tag::UnclosedString.bit(),
        }
    }

    #[inline]
    pub fn holds_for(self, token: Token<'_>) -> bool {
        match (self, token.data()) {
            (TokenRule::HexColor, TokenData::Hash { value, .. }) => {
                value.chars().all(|it| it.is_ascii_hexdigit())
                    && matches!(value.chars().count(), 3 | 4 | 6 | 8)
            }
            (TokenRule::NonEmptyString, TokenData::String(text)) => !text.is_empty(),
            (TokenRule::FontTag(shortest), TokenData::String(text)) => {
                text.chars().all(|it| matches!(it, ' '..='~'))
                    && (shortest..=4).contains(&text.chars().count())
            }
            (TokenRule::PathData { may_be_empty }, TokenData::String(text)) => {
                let path = text.to_cow();
                may_be_empty && path.trim_ascii().is_empty() || is_path(path.as_bytes())
            }
            (TokenRule::CodePointRange, TokenData::UnicodeRange { start, end }) => {
                start <= end && end <= u32::from(char::MAX)
            }
            _ => false,
        }
    }
}

/// A rule about all the rest of a value. It matches nothing itself.
#[derive(Clone, Copy)]
pub enum ValueRule {
    RectangularAreas,
    DescendingWeights,
    AscendingBounds,
}

impl ValueRule {
    pub fn named(name: &str) -> Option<ValueRule> {
        Some(match name {
            "rectangular-areas" => ValueRule::RectangularAreas,
            "descending-weights" => ValueRule::DescendingWeights,
            "ascending-bounds" => ValueRule::AscendingBounds,
            _ => return None,
        })
    }

    pub fn holds_for(self, rest: Values<'_>) -> bool {
        match self {
            ValueRule::RectangularAreas => are_rectangles(rest),
            ValueRule::DescendingWeights => numbers(rest).is_sorted_by(|a, b| a > b),
            ValueRule::AscendingBounds => rest.split_commas().all(|it| numbers(it).is_sorted()),
        }
    }
}

fn top_level(values: Values<'_>) -> impl Iterator<Item = TokenData<'_>> {
    values.iter().filter_map(ComponentValue::as_token).map(Token::data)
}

fn numbers(values: Values<'_>) -> impl Iterator<Item = f64> {
    top_level(values).filter_map(|data| match data {
        TokenData::Number(number) => Some(number.value()),
        _ => None,
    })
}

/// Whether the strings among `values` are rows of equally many cells, in which each name fills a
/// rectangle.
fn are_rectangles(values: Values<'_>) -> bool {
    let rows = top_level(values).filter_map(|data| match data {
        TokenData::String(text) => Some(text.to_cow()),
        _ => None,
    });
    let rows: Vec<_> = rows.collect();
    // For each name: its first row and column, its last ones, and how many cells it has.
    let mut areas = BTreeMap::<&str, ([usize; 2], [usize; 2], usize)>::new();
    let mut width = None;
    for (row, text) in rows.iter().enumerate() {
        let Some(cells) = cells(text) else { return false };
        if cells.is_empty() || *width.get_or_insert(cells.len()) != cells.len() {
            return false;
        }
        for (column, name) in cells.into_iter().enumerate().filter(|it| !it.1.starts_with('.')) {
            let (first, last, count) =
                areas.entry(name).or_insert(([row, column], [row, column], 0));
            (first[1], *last, *count) =
                (first[1].min(column), [row, last[1].max(column)], *count + 1);
        }
    }
    let size =
        |first: [usize; 2], last: [usize; 2]| (last[0] - first[0] + 1) * (last[1] - first[1] + 1);
    areas.into_values().all(|(first, last, count)| size(first, last) == count)
}

/// The names and the runs of dots in one row of grid areas, unless it holds anything else.
fn cells(row: &str) -> Option<Vec<&str>> {
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || "-_".contains(it) || !it.is_ascii();
    let (mut cells, mut rest) = (Vec::new(), row.trim_ascii_start());
    while !rest.is_empty() {
        let after = match rest.starts_with('.') {
            true => rest.trim_start_matches('.'),
            false => rest.trim_start_matches(is_in_name),
        };
        cells.push(Some(&rest[..rest.len() - after.len()]).filter(|cell| !cell.is_empty())?);
        rest = after.trim_ascii_start();
    }
    Some(cells)
}

/// Whether `path` is the data of an SVG path that is not empty (SVG 2, "The grammar for path
/// data").
fn is_path(path: &[u8]) -> bool {
    let mut rest = path.trim_ascii_start();
    if !matches!(rest.first(), Some(b'M' | b'm')) {
        return false;
    }
    while let Some((command, after)) = rest.split_first() {
        // `n` stands for a number, and `f` for a flag, which is one digit.
        let arguments: &[u8] = match command.to_ascii_lowercase() {
            b'z' => b"",
            b'h' | b'v' => b"n",
            b'm' | b'l' | b't' => b"nn",
            b's' | b'q' => b"nnnn",
            b'c' => b"nnnnnn",
            b'a' => b"nnnffnn",
            _ => return false,
        };
        rest = after.trim_ascii_start();
        // The arguments come once, and again for as long as no other command follows.
        let mut is_first = true;
        while !arguments.is_empty()
            && (core::mem::take(&mut is_first)
                || rest.first().is_some_and(|it| !it.is_ascii_alphabetic()))
        {
            for &kind in arguments {
                let Some(after) = after_argument(rest, kind) else { return false };
                let after = after.trim_ascii_start();
                rest = after.strip_prefix(b",").unwrap_or(after).trim_ascii_start();
            }
        }
    }
    true
}

fn after_argument(text: &[u8], kind: u8) -> Option<&[u8]> {
    fn after_sign(text: &[u8]) -> &[u8] {
        text.strip_prefix(b"+").or(text.strip_prefix(b"-")).unwrap_or(text)
    }
    fn after_digits(text: &[u8]) -> Option<&[u8]> {
        let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then(|| &text[count..])
    }
    if kind == b'f' {
        return text.strip_prefix(b"0").or(text.strip_prefix(b"1"));
    }
    let whole = after_digits(after_sign(text));
    let mantissa = match whole.unwrap_or(after_sign(text)) {
        [b'.', fraction @ ..] => after_digits(fraction)?,
        _ => whole?,
    };
    match mantissa {
        [b'e' | b'E', exponent @ ..] => after_digits(after_sign(exponent)),
        _ => Some(mantissa),
    }
}
