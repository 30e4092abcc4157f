//! Finds the end of a long string, url or comment, such as a font in base64 or a licence.
//!
//! `string`, `url` and `comment` do what those of `single` do, for a token of any length.
//! They are kept out of the scanner's own code, where they would crowd its registers.

use super::class::{Class, NEWLINE, SLASH, STAR, STRING_STOP, URL_STOP, WHITESPACE};
use super::kernel::{Job, Simd, WIDTH};
use super::mask::lowest;
use super::tag::{ESCAPED, Single, Tag};

#[inline(never)]
pub fn string<S: Simd>(simd: S, text: &[u8]) -> Option<Single> {
    simd.run(LongString(text))
}

#[inline(never)]
pub fn url<S: Simd>(simd: S, text: &[u8]) -> Option<Single> {
    simd.run(LongUrl(text))
}

#[inline(never)]
pub fn comment<S: Simd>(simd: S, text: &[u8]) -> Option<Single> {
    simd.run(LongComment(text))
}

/// The bytes that a search passes with one branch.
const STRIDE: usize = 4 * WIDTH;

/// Moves `$from` on through `$text` by whole strides, for as long as `$found` is an empty mask for each
/// `$block` of the stride. That is a slice of 65 bytes, so a test may look one byte ahead.
macro_rules! pass_strides {
    ($text:ident, $from:ident, $block:ident => $found:expr) => {
        while let Some(stride) = $text.get($from..).and_then(<[u8]>::first_chunk::<{ STRIDE + 1 }>)
        {
            let mut found = 0;
            for number in 0..STRIDE / WIDTH {
                let $block = &stride[number * WIDTH..][..WIDTH + 1];
                found |= $found;
            }
            if found != 0 {
                break;
            }
            $from += STRIDE;
        }
    };
}

struct LongUrl<'t>(&'t [u8]);

impl Job for LongUrl<'_> {
    type Output = Option<Single>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Single> {
        let text = self.0;
        let after_space = |from: usize| {
            from + text[from..].iter().take_while(|&&byte| WHITESPACE.contains(byte)).count()
        };
        let mut from = after_space("url(".len());
        pass_strides!(text, from, block => simd.class(simd.load_padded(block), &URL_STOP));
        let closer = after_space(find(simd, text, from, &URL_STOP, true)?);
        (*text.get(closer)? == b')').then_some(Single { len: closer + 1, byte: Tag::Url.byte() })
    }
}

struct LongComment<'t>(&'t [u8]);

impl Job for LongComment<'_> {
    type Output = Option<Single>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Single> {
        let (text, mut from) = (self.0, "/*".len());
        pass_strides!(text, from, block => {
            simd.equal(simd.load_padded(block), b'*') & simd.equal(simd.load_padded(&block[1..]), b'/')
        });
        while from < text.len() {
            let closers = comment_closers(simd, &text[from..]);
            if closers != 0 {
                let len = from + closers.trailing_zeros() as usize + "*/".len();
                return Some(Single { len, byte: Tag::Comment.byte() });
            }
            from += WIDTH - 1;
        }
        None
    }
}

struct LongString<'t>(&'t [u8]);

impl Job for LongString<'_> {
    type Output = Option<Single>;

    /// ```text
    /// text      a\"b\\\RNc"     R is a carriage return, and N a line feed
    /// escapers  .1..1.1....     a backslash that is not escaped itself
    /// escaped   ..1..1.11..     an escaped R takes its N along
    /// ends      ..........1
    /// ```
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Single> {
        let (text, mut from, mut has_escape) = (self.0, 1, false);
        // Whether the block before ends with an escaper, and whether with an escaped R.
        let (mut after_escaper, mut after_return) = (0, 0);
        let mut plain_blocks = 0;
        while from < text.len() {
            let block = simd.load_padded(&text[from..]);
            let backslashes = simd.equal(block, b'\\');
            let mut escapers = backslashes & !after_escaper;
            // Of two in a row, the second is escaped. Each turn settles the first such pair.
            while (escapers & (escapers << 1)) != 0 {
                escapers ^= lowest(escapers & (escapers << 1));
            }
            let escaped = (escapers << 1) | after_escaper;
            let returns = escaped & simd.equal(block, b'\r');
            let escaped = escaped | (((returns << 1) | after_return) & simd.equal(block, b'\n'));
            (after_escaper, after_return) = (escapers >> 63, returns >> 63);

            let ends = (simd.equal(block, text[0]) | simd.class(block, &NEWLINE)) & !escaped;
            // With no end in the block, this is all of it.
            let inside = lowest(ends).wrapping_sub(1);
            has_escape |= ((backslashes | simd.equal(block, 0)) & inside) != 0;
            if ends != 0 {
                let end = from + ends.trailing_zeros() as usize;
                let byte = Tag::String.byte() | (ESCAPED * u8::from(has_escape));
                return (text[end] == text[0]).then_some(Single { len: end + 1, byte });
            }
            from += WIDTH;

            // After two blocks with no escape, this is likely base64, where one class finds the end.
            plain_blocks = if (backslashes | escaped) == 0 { plain_blocks + 1 } else { 0 };
            if plain_blocks == 2 {
                debug_assert_eq!((after_escaper, after_return), (0, 0));
                pass_strides!(text, from, block => simd.class(simd.load_padded(block), &STRING_STOP));
            }
        }
        None
    }
}

/// The star of each `*/` in the first block of `text`.
#[cfg_attr(optimized, inline(always))]
pub fn comment_closers<S: Simd>(simd: S, text: &[u8]) -> u64 {
    let block = simd.load_padded(text);
    simd.class(block, &STAR) & (simd.class(block, &SLASH) >> 1)
}

/// The first byte from `from` on that is a `member` of `class`, or that is not.
#[cfg_attr(optimized, inline(always))]
pub fn find<S: Simd>(
    simd: S,
    text: &[u8],
    mut from: usize,
    class: &Class,
    member: bool,
) -> Option<usize> {
    while from < text.len() {
        let members = simd.class(simd.load_padded(&text[from..]), class);
        let found = if member { members } else { !members };
        if found != 0 {
            return Some(from + found.trailing_zeros() as usize).filter(|&at| at < text.len());
        }
        from += WIDTH;
    }
    None
}
