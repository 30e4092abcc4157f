//! Looks at the alarms of a batch one after another, and takes the tokens that masks cannot settle:
//! strings, comments, urls, and the rare word with an odd escape or code point in it.
//!
//! Such a token is *hidden* from `words`, which is told only where it begins and ends. The alarms
//! inside it are passed over, so the `'` in `"it's"` opens nothing.

use super::class::{self, HEX_DIGIT, IN_WORD, QUOTE, WHITESPACE};
use super::kernel::{Job, Simd, WIDTH};
use super::machine::{self, Machine};
use super::single;
use super::tag::Single;
use super::wide::Masks;
use super::{Idents, Tag};

/// What is known of the bytes of a batch beside their roles, with a slot for each block.
#[repr(C, align(64))]
pub struct ByteMarks<const SLOTS: usize> {
    /// The tag that each byte has if it is a token by itself. A hidden token leaves its own at its
    /// last byte. The first slot is spare, so these are one slot later than the masks.
    pub tags: [[u8; WIDTH]; SLOTS],
    pub alarms: [u64; SLOTS],
    /// The first byte of each hidden token.
    pub begins: [u64; SLOTS],
    /// The byte after each. [`all_bytes`] later turns this into a mask of all their bytes.
    pub ends: [u64; SLOTS],
}

impl<const SLOTS: usize> ByteMarks<SLOTS> {
    /// Sets the tag of the byte at `position`, unless that is beyond the batch.
    #[inline(always)]
    fn set_tag(&mut self, position: usize, byte: u8) {
        if let Some(tag) = self.tags.as_flattened_mut().get_mut(WIDTH + position) {
            *tag = byte;
        }
    }

    /// For each byte of the block at `index`, the tag of the byte before it.
    #[inline(always)]
    pub fn tags_before(&self, index: usize) -> &[u8; WIDTH] {
        self.tags.as_flattened()[WIDTH * (index + 1) - 1..].first_chunk().expect("within the batch")
    }
}

/// Hides the tokens of one batch. Positions count from the start of the batch.
pub struct Hide<'h, const SLOTS: usize> {
    /// All the text from the start of the batch on.
    pub text: &'h str,
    pub idents: Idents,
    /// The bytes in the batch. An alarm beyond them means nothing.
    pub len: usize,
    /// A token that ends after this position ends the batch.
    pub limit: usize,
    /// A bit for each block that has an alarm.
    pub alarmed: u64,
    pub marks: &'h mut ByteMarks<SLOTS>,
}

/// A token that ends a batch, because it goes on beyond the limit.
pub struct Overhang {
    pub start: usize,
    pub token: Single,
}

impl<const SLOTS: usize> Job for Hide<'_, SLOTS> {
    type Output = Option<Overhang>;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Option<Overhang> {
        self.all(simd).err()
    }
}

/// All bytes of the hidden tokens, from their `begins` and `ends`. `is_inside` says whether one of
/// them goes on from the register before, and is left to say so for the next.
///
/// Subtracting a begin from its end borrows through every bit between them. A token with no end runs
/// on to the end of the batch. `Masks` has only a sum with a carry, and `!(!a + b)` is `a - b`.
///
/// ```text
/// text    a"b"/*c*/d'e
/// begins  .1..1.....1.
/// ends    ....1....1..
/// hidden  .11111111.11    ends - begins
/// ```
#[inline(always)]
pub fn all_bytes<M: Masks>(begins: M, ends: M, is_inside: &mut bool) -> M {
    let visible;
    (visible, *is_inside) = (!ends).add(begins, *is_inside);
    !visible
}

impl<const SLOTS: usize> Hide<'_, SLOTS> {
    /// The first alarm from `position` on, or a position beyond the batch. Where it is cannot be
    /// predicted, so this has no branch.
    #[inline(always)]
    fn alarm_from(&self, position: usize) -> usize {
        let (alarms, block) = (&self.marks.alarms, position / WIDTH);
        let in_this_block = alarms[block] >> (position % WIDTH);
        let after_this_block = !1 << block;
        // The last slot is beyond the batch, and stands in when no later block has an alarm.
        let later_blocks = (self.alarmed & after_this_block) | (1 << (SLOTS - 1));
        let later = later_blocks.trailing_zeros() as usize;
        let near = position + in_this_block.trailing_zeros() as usize;
        let far = later * WIDTH + alarms[later].trailing_zeros() as usize;
        core::hint::select_unpredictable(in_this_block != 0, near, far)
    }

    #[inline(always)]
    fn all<S: Simd>(&mut self, simd: S) -> Result<(), Overhang> {
        let bytes = self.text.as_bytes();
        // Where the last hidden token ends, and where to look for the next alarm.
        let (mut settled, mut from) = (0, 0);
        loop {
            let mut at = self.alarm_from(from);
            if at >= self.len {
                return Ok(());
            }
            debug_assert!(settled <= from && from <= at);
            let usual = match bytes[at..] {
                [b'"' | b'\'', ..] => single::string(simd, &bytes[at..]),
                [b'/', b'*', ..] => single::comment(simd, &bytes[at..]),
                [b'u' | b'U', b'r' | b'R', b'l' | b'L', b'(', first, ..] => {
                    if QUOTE.contains(first) {
                        // This is a function like any other, and its string is the next alarm.
                        at += "url(".len();
                        if at >= self.len {
                            return Ok(());
                        }
                        single::string(simd, &bytes[at..])
                    } else if continues_word(&bytes[settled..at]) {
                        None
                    } else {
                        single::url(simd, &bytes[at..])
                    }
                }
                _ => match self.dismiss(at) {
                    Some(len) => {
                        from = at + len;
                        continue;
                    }
                    None => None,
                },
            };
            settled = match usual {
                Some(token) => self.hide(at, token)?,
                None => self.by_machine(settled, at)?,
            };
            from = settled;
        }
    }

    /// If `words` can deal with what raised the alarm `at`, how many bytes that is.
    #[inline(always)]
    fn dismiss(&mut self, at: usize) -> Option<usize> {
        let bytes = &self.text.as_bytes()[at..];
        match *bytes {
            [b'\\', ..] if is_plain_escape(&bytes[1..]) => {
                // It may end a name, whose last byte must have the tag 0.
                self.marks.set_tag(at + 1, Tag::Delim.byte());
                Some(2)
            }
            // Any other escape; perhaps `<!--`; NUL, which is part of a name; a line comment.
            [b'\\' | b'<' | 0, ..] | [b'/', b'/', ..] => None,
            [b'-', b'>', ..] if self.text[..at].ends_with('-') => None,
            // The input ends here, so this is an empty url that is not closed.
            [b'u' | b'U', b'r' | b'R', b'l' | b'L', b'('] => None,
            [0x80..=0xFF, ..] => {
                let char = self.text[at..].chars().next()?;
                let is_name = self.idents == Idents::Any || class::is_non_ascii_ident(char);
                is_name.then(|| char.len_utf8())
            }
            // A false alarm, as in `a>*` or `round(`.
            _ => Some(1),
        }
    }

    /// Hides all tokens from the start of the word around the alarm `at` to the one that holds it,
    /// and gives where that ends. A token is known to start at `settled`.
    #[cold]
    fn by_machine(&mut self, settled: usize, at: usize) -> Result<usize, Overhang> {
        let bytes = self.text.as_bytes();
        let machine: &Machine<Tag> = machine::css3(self.idents);
        let mut start = at;
        while continues_word(&bytes[settled..start]) {
            start -= 1;
        }
        while start <= at {
            start = self.hide(start, single::by_machine(machine, &bytes[start..]))?;
        }
        Ok(start)
    }

    /// Hides the `token` at `start`, and gives its end.
    #[inline(always)]
    fn hide(&mut self, start: usize, token: Single) -> Result<usize, Overhang> {
        let end = start + token.len;
        self.marks.begins[start / WIDTH] |= 1 << (start % WIDTH);
        if end > self.limit {
            return Err(Overhang { start, token });
        }
        self.marks.ends[end / WIDTH] |= 1 << (end % WIDTH);
        self.marks.set_tag(end - 1, token.byte);
        Ok(end)
    }
}

/// Whether a backslash and the first byte of `rest` can pass for two bytes of a name. They cannot if
/// the escape takes in whitespace, or if it might spell a letter of `url`.
#[inline(always)]
fn is_plain_escape(rest: &[u8]) -> bool {
    match rest.first().map(u8::to_ascii_lowercase) {
        // An escaped backslash would be taken for the start of another escape. In hex, those letters
        // are 4c, 52 and 55, or 6c, 72 and 75, perhaps after zeros.
        None | Some(b'\\' | b'u' | b'r' | b'l' | b'0' | b'4'..=b'7') => false,
        Some(first) if HEX_DIGIT.contains(first) => {
            let after = rest.iter().take(7).find(|&&byte| !HEX_DIGIT.contains(byte));
            after.is_none_or(|&byte| !WHITESPACE.contains(byte))
        }
        Some(first) => first.is_ascii_graphic(),
    }
}

/// Whether the word that `before` ends with could go on after it, as `#` and `my-` do before `url(`.
/// `before` holds no hidden token, so any backslash in it starts a plain escape.
#[inline(always)]
fn continues_word(before: &[u8]) -> bool {
    match *before {
        [.., b'\\', _] => true,
        [.., last] => !last.is_ascii() || IN_WORD.contains(last),
        [] => false,
    }
}
