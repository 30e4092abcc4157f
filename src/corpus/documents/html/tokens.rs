//! HTML's tokenizer (section 13.2.5), over bytes in any encoding that keeps ASCII as it is.
//!
//! It only finds where things start and end. Text, comments, scripts and quoted values, which are
//! most of a page, are passed in bulk, and nothing is copied or decoded.

use memchr::{memchr, memchr2, memmem};

use super::masks::{find, usual_attributes};

pub enum Token<'a> {
    /// With its character references as they are written.
    Text(&'a [u8]),
    /// The inside of a CDATA section.
    Cdata(&'a [u8]),
    Start(Tag<'a>),
    /// An end tag, of which only the name matters.
    End(&'a [u8]),
    /// What is between `<!doctype` and `>`.
    Doctype(&'a [u8]),
}

pub struct Tag<'a> {
    /// In any letter case.
    pub name: &'a [u8],
    /// All that is between the name and the `>`.
    pub attributes: &'a [u8],
    /// The value of `style`, which is noted on the way because every tag is asked for it.
    pub style: Option<&'a [u8]>,
    pub is_self_closing: bool,
}

impl<'a> Tag<'a> {
    /// The value of the first attribute called `name`, as it is written.
    pub fn attribute(&self, name: &str) -> Option<&'a [u8]> {
        attribute_in(self.attributes, name)
    }

    /// Whether the attribute `name` is there and has `value`, in any letter case.
    pub fn has(&self, name: &str, value: &str) -> bool {
        self.attribute(name).is_some_and(|it| it.eq_ignore_ascii_case(value.as_bytes()))
    }
}

/// The value of the first attribute called `name` among the `attributes` of a [`Tag`].
pub fn attribute_in<'a>(attributes: &'a [u8], name: &str) -> Option<&'a [u8]> {
    let mut rest = Tokens(attributes);
    let mut attributes = core::iter::from_fn(|| rest.attribute());
    attributes.find(|(it, _)| it.eq_ignore_ascii_case(name.as_bytes())).map(|(_, value)| value)
}

/// The classes of bytes that end the parts of a tag, as bits.
const SPACE: u8 = 1;
const SLASH: u8 = 2;
const CLOSE: u8 = 4;
const EQUALS: u8 = 8;
const ENDS_NAME: u8 = SPACE | SLASH | CLOSE;

static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    (classes[0x09], classes[0x0A], classes[0x0C], classes[0x0D]) = (SPACE, SPACE, SPACE, SPACE);
    (classes[b' ' as usize], classes[b'/' as usize]) = (SPACE, SLASH);
    (classes[b'>' as usize], classes[b'=' as usize]) = (CLOSE, EQUALS);
    classes
};

fn is_in(byte: u8, classes: u8) -> bool {
    CLASSES[usize::from(byte)] & classes != 0
}

/// The offset of the first of the next 8 bytes that is below `?`, as all those in a class are, and
/// as letters are not. Most names end there, and a loop over them would mispredict its end.
///
/// Subtracting 0x3F from each byte sets the top bit of those that are lower. A borrow can spoil the
/// bytes after such a one, but never the first.
#[inline(always)]
fn first_possible_end(bytes: &[u8]) -> Option<usize> {
    const EACH: u64 = u64::MAX / 0xFF;
    let word = u64::from_le_bytes(*bytes.first_chunk()?);
    let lower = word.wrapping_sub(EACH * 0x3F) & !word & (EACH * 0x80);
    (lower != 0).then(|| lower.trailing_zeros() as usize / 8)
}

/// Whether `bytes` start with `name`, in any letter case, and the name ends there.
fn starts_with_name(bytes: &[u8], name: &[u8]) -> bool {
    bytes.get(name.len()).is_some_and(|&next| is_in(next, ENDS_NAME))
        && bytes[..name.len()].eq_ignore_ascii_case(name)
}

/// The rest of a page.
pub struct Tokens<'a>(pub &'a [u8]);

impl<'a> Tokens<'a> {
    /// The next token. Comments give none. CDATA is a comment too, unless the page `is_in_foreign`
    /// content, which is SVG or MathML.
    #[inline(always)]
    pub fn next(&mut self, is_in_foreign: bool) -> Option<Token<'a>> {
        loop {
            match *self.0 {
                [] => return None,
                [b'<', b'a'..=b'z' | b'A'..=b'Z', ..] => return self.tag(1).map(Token::Start),
                [b'<', b'/', b'a'..=b'z' | b'A'..=b'Z', ..] => {
                    return self.tag(2).map(|tag| Token::End(tag.name));
                }
                [b'<', b'!', b'-', b'-', ..] => self.comment(),
                _ if is_in_foreign && self.0.starts_with(b"<![CDATA[") => {
                    self.take(9);
                    let text = self.take(memmem::find(self.0, b"]]>").unwrap_or(self.0.len()));
                    self.take(self.0.len().min(3));
                    return Some(Token::Cdata(text));
                }
                [b'<', b'!' | b'?', ..] | [b'<', b'/', _, ..] => {
                    let markup = self.through(b'>');
                    if markup.get(..9).is_some_and(|it| it.eq_ignore_ascii_case(b"<!doctype")) {
                        return Some(Token::Doctype(&markup[9..]));
                    }
                }
                // A `<` that starts nothing is text too.
                [_, ref rest @ ..] => {
                    let len = 1 + memchr(b'<', rest).unwrap_or(rest.len());
                    return Some(Token::Text(self.take(len)));
                }
            }
        }
    }

    /// Passes over text up to the next `<`.
    #[inline(always)]
    pub fn skip_text(&mut self) {
        if self.0.first() != Some(&b'<') {
            self.take(find(self.0, b'<'));
        }
    }

    /// Takes `</name>` if exactly that is next.
    #[inline(always)]
    pub fn takes_end_tag(&mut self, name: &[u8]) -> bool {
        let rest =
            self.0.strip_prefix(b"</").and_then(|it| it.strip_prefix(name)?.strip_prefix(b">"));
        rest.inspect(|rest| self.0 = rest).is_some()
    }

    /// The text of an element such as `style` or `title`, in which only its own end tag is markup.
    /// That tag is taken too.
    pub fn raw_text(&mut self, name: &[u8]) -> &'a [u8] {
        let is_end = |&at: &usize| matches!(&self.0[at + 1..], [b'/', it @ ..] if starts_with_name(it, name));
        let end = memchr::memchr_iter(b'<', self.0).find(is_end);
        self.text_and_end_tag(end)
    }

    /// Passes over the text of a script and its end tag. After `<!--` a script may write another:
    /// the `</script>` of that inner one does not end it.
    pub fn script(&mut self) {
        let (text, mut at) = (self.0, 0);
        let (mut is_in_comment, mut is_in_inner) = (false, false);
        let end = loop {
            let rest = &text[at..];
            let next = if is_in_comment { memchr2(b'<', b'>', rest) } else { memchr(b'<', rest) };
            let Some(next) = next else { break None };
            at += next + 1;
            match &rest[next..] {
                [b'>', ..] if text[..at].ends_with(b"-->") => {
                    (is_in_comment, is_in_inner) = (false, false)
                }
                [b'<', b'!', b'-', b'-', ..] => is_in_comment = true,
                [b'<', b'/', name @ ..] if starts_with_name(name, b"script") => {
                    if !is_in_inner {
                        break Some(at - 1);
                    }
                    is_in_inner = false;
                }
                [b'<', name @ ..] if is_in_comment && starts_with_name(name, b"script") => {
                    is_in_inner = true
                }
                _ => {}
            }
        };
        self.text_and_end_tag(end);
    }

    fn text_and_end_tag(&mut self, end: Option<usize>) -> &'a [u8] {
        let text = self.take(end.unwrap_or(self.0.len()));
        if end.is_some() {
            self.tag(2);
        }
        text
    }

    /// A comment ends at `-->` or `--!>`. The dashes of `<!--` count only for the first.
    fn comment(&mut self) {
        let text = self.0;
        let is_end = |&at: &usize| text[..at].ends_with(b"--") || text[4..at].ends_with(b"--!");
        self.take(memchr::memchr_iter(b'>', text).find(is_end).map_or(text.len(), |at| at + 1));
    }

    /// The tag whose name is `name_offset` bytes ahead. One that the page ends in is dropped.
    #[inline(always)]
    fn tag(&mut self, name_offset: usize) -> Option<Tag<'a>> {
        self.take(name_offset);
        let name = self.until(0, ENDS_NAME);
        let len = if self.0.starts_with(b">") { Some(0) } else { usual_attributes(self.0) };
        let Some(len) = len else { return self.unusual_tag(name) };
        let attributes = self.take(len);
        self.take(1);
        Some(Tag { name, attributes, style: None, is_self_closing: attributes.ends_with(b"/") })
    }

    /// Reads the attributes of any tag, whose name has been taken.
    #[inline(never)]
    fn unusual_tag(&mut self, name: &'a [u8]) -> Option<Tag<'a>> {
        let (start, mut style) = (self.0, None);
        // What is left after the last attribute, where a `/` is not part of a value.
        let mut tail = self.0;
        while let Some((name, value)) = self.attribute() {
            if style.is_none() && name.eq_ignore_ascii_case(b"style") {
                style = Some(value);
            }
            tail = self.0;
        }
        let attributes = &start[..start.len() - self.0.len()];
        let is_self_closing = tail[..tail.len() - self.0.len()].ends_with(b"/");
        self.0 = self.0.get(1..)?;
        Some(Tag { name, attributes, style, is_self_closing })
    }

    /// The name and the value of the next attribute, or `None` at the `>` or the end of the page.
    #[inline(always)]
    fn attribute(&mut self) -> Option<(&'a [u8], &'a [u8])> {
        self.skip(SPACE | SLASH);
        self.0.first().filter(|&&byte| byte != b'>')?;
        // A name may start with `=`.
        let name = self.until(1, ENDS_NAME | EQUALS);
        self.skip(SPACE);
        let [b'=', rest @ ..] = self.0 else { return Some((name, &[])) };
        self.0 = rest;
        self.skip(SPACE);
        let [quote @ (b'"' | b'\''), rest @ ..] = self.0 else {
            return Some((name, self.until(0, SPACE | CLOSE)));
        };
        self.0 = rest;
        Some((name, self.through(*quote)))
    }

    #[inline(always)]
    fn take(&mut self, len: usize) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(len);
        taken
    }

    /// Takes at least `least` bytes, and then all up to one of these classes.
    #[inline(always)]
    fn until(&mut self, least: usize, classes: u8) -> &'a [u8] {
        let rest = &self.0[least..];
        let more = match first_possible_end(rest) {
            Some(at) if is_in(rest[at], classes) => Some(at),
            _ => rest.iter().position(|&byte| is_in(byte, classes)),
        };
        self.take(more.map_or(self.0.len(), |more| least + more))
    }

    #[inline(always)]
    fn skip(&mut self, classes: u8) {
        while let [first, rest @ ..] = self.0
            && is_in(*first, classes)
        {
            self.0 = rest;
        }
    }

    /// Gives what is before the next `end`, and takes that byte too.
    #[inline(always)]
    fn through(&mut self, end: u8) -> &'a [u8] {
        let before = self.take(memchr(end, self.0).unwrap_or(self.0.len()));
        self.0 = self.0.get(1..).unwrap_or_default();
        before
    }
}
