//! How a page declares its encoding (sections 13.2.3.2 and 13.2.3.4).

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED};

use super::tokens::{Tag, Token, Tokens};

/// How much of a page is searched for a `meta` before it is parsed.
const PRESCANNED: usize = 1024;

/// The encoding that a `meta` element declares.
pub fn of_meta(meta: &Tag<'_>) -> Option<&'static Encoding> {
    let named = meta.attribute("charset").and_then(Encoding::for_label);
    let is_type = || meta.has("http-equiv", "content-type");
    let typed = || in_content(meta.attribute("content").filter(|_| is_type())?);
    // The element was just read as ASCII, so it cannot be right about UTF-16.
    named.or_else(typed).map(|encoding| match encoding {
        _ if encoding == UTF_16LE || encoding == UTF_16BE => UTF_8,
        _ if encoding == X_USER_DEFINED => WINDOWS_1252,
        _ => encoding,
    })
}

/// "Extracting a character encoding from a meta element", as from `text/html; charset=koi8-r`.
fn in_content(content: &[u8]) -> Option<&'static Encoding> {
    let content = content.to_ascii_lowercase();
    let mut names = memchr::memmem::find_iter(&content, "charset");
    let value = names.find_map(|at| content[at + 7..].trim_ascii_start().strip_prefix(b"="))?;
    let label = match value.trim_ascii_start() {
        [quote @ (b'"' | b'\''), rest @ ..] => &rest[..memchr::memchr(*quote, rest)?],
        bare => bare.split(|&byte| byte == b';' || byte.is_ascii_whitespace()).next()?,
    };
    Encoding::for_label(label)
}

/// The prescan, which knows no raw text: it also finds a `meta` that a script would write.
pub fn prescan(page: &[u8]) -> Option<&'static Encoding> {
    let mut tokens = Tokens(&page[..page.len().min(PRESCANNED)]);
    core::iter::from_fn(|| tokens.next(false)).find_map(|token| match token {
        Token::Start(tag) if tag.name.eq_ignore_ascii_case(b"meta") => of_meta(&tag),
        _ => None,
    })
}
