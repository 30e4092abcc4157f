//! Leads from an offset in a style back to the offset in its page.
//!
//! The two differ by more than a constant: a reference such as `&quot;` becomes one character, and
//! comments and CDATA cut the text of an SVG `style` into pieces.

use alloc::vec::Vec;

use super::room::Room;

/// Where each stretch of a text came from, in order. It is empty unless a page is read in order to
/// trace it.
#[derive(Clone, Default)]
pub struct Trace(Vec<Stretch>);

#[derive(Clone, Copy)]
struct Stretch {
    /// Its start in the text.
    start: usize,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// It stands so in the page, from this offset on.
    Copied(usize),
    /// All of it replaces the reference at this offset.
    Replaced(usize),
    /// There was no room to note it.
    Unknown,
}

impl Stretch {
    /// Where the text at `offset` is from, if this stretch goes on that far.
    fn origin_at(&self, offset: usize) -> Origin {
        match self.origin {
            Origin::Copied(origin) => Origin::Copied(origin + offset - self.start),
            other => other,
        }
    }
}

impl Trace {
    /// Notes that the text from `start` on is a copy of the page from `origin` on.
    pub fn copied(&mut self, start: usize, origin: usize) {
        match self.0.last() {
            // Most styles are one stretch, and a page can have very many styles.
            None => self.0.reserve_exact(1),
            Some(last) if last.origin_at(start) == Origin::Copied(origin) => return,
            Some(_) => {}
        }
        self.0.push(Stretch { start, origin: Origin::Copied(origin) });
    }

    /// Notes that the text from `start` on replaces the reference at `origin`.
    pub fn replaced(&mut self, start: usize, origin: usize) {
        self.0.push(Stretch { start, origin: Origin::Replaced(origin) });
    }

    /// Notes that there is no room to trace the text from `start` on.
    pub fn unknown(&mut self, start: usize) {
        if self.0.last().is_none_or(|last| last.origin != Origin::Unknown) {
            self.0.push(Stretch { start, origin: Origin::Unknown });
        }
    }

    /// Notes that the text from `start` on is what `decode` makes of `written`, which is at `origin`.
    ///
    /// Only a reference or a control character can change. So `written` is cut before each of
    /// those, and each part is then one replacement and a tail that stays as it is.
    pub fn decoded<T: AsRef<str>>(
        &mut self,
        mut start: usize,
        origin: usize,
        written: &str,
        room: &Room,
        mut decode: impl FnMut(&str) -> T,
    ) {
        if decode(written).as_ref() == written {
            return self.copied(start, origin);
        }
        let cuts = written.match_indices(['&', '\0', '\t', '\n', '\r']).map(|(at, _)| at);
        // CRLF is one line break. A page in `srcdoc` can have it, written as `&#13;&#10;`.
        let cuts =
            cuts.filter(|&at| !(written[..at].ends_with('\r') && written[at..].starts_with('\n')));
        let mut from = 0;
        for to in cuts.chain([written.len()]) {
            let (part, decoded) = (&written[from..to], decode(&written[from..to]));
            let decoded = decoded.as_ref();
            // The first character is never of the tail, though `&semi;` ends as its `;` does.
            let same = decoded.bytes().skip(1).rev().zip(part.bytes().rev());
            let tail = same.take_while(|(a, b)| a == b).count();
            // One byte in place of another, as a space for a tab, moves nothing.
            if decoded.len() == part.len() && tail + 1 >= part.len() {
                self.copied(start, origin + from);
            } else if room.take_one() {
                self.replaced(start, origin + from);
                self.copied(start + decoded.len() - tail, origin + to - tail);
            } else {
                return self.unknown(start);
            }
            start += decoded.len();
            from = to;
        }
    }

    /// The offset in the page of `offset` in the text.
    pub fn origin(&self, offset: usize) -> Option<usize> {
        let stretch = self.0[..self.0.partition_point(|it| it.start <= offset)].last()?;
        match stretch.origin_at(offset) {
            Origin::Copied(origin) | Origin::Replaced(origin) => Some(origin),
            Origin::Unknown => None,
        }
    }
}

/// Where `part` starts in `whole`, if it is a slice of that.
pub fn offset_in(whole: &[u8], part: &[u8]) -> Option<usize> {
    let offset = part.as_ptr().addr().checked_sub(whole.as_ptr().addr())?;
    (offset + part.len() <= whole.len()).then_some(offset)
}
