//! Edits of URLs, which are given as data and escaped here.

use alloc::format;
use alloc::string::{String, ToString};

use super::Editor;
use super::splice::{Content, Order, Splice};
use crate::arena::Arena;
use crate::error::Error;
use crate::parse::parse_stylesheet;
use crate::scan::Tag;
use crate::scan::class::URL_STOP;
use crate::serialize::Escaped;
use crate::token::Token;
use crate::urls::Url;

/// The stylesheet `css` with each URL replaced by what `rewrite` gives for it. `None` keeps one.
///
/// ```
/// let css = "@import 'a.css'; b { mask: url(c.svg), url(#d), url() }";
/// let moved = simdcss::rewrite_urls(css, |url| {
///     // An empty URL and a lone fragment refer to no file.
///     let url = url.value().to_cow();
///     (!url.is_empty() && !url.starts_with('#')).then(|| format!("/2024/{url}"))
/// })?;
/// assert_eq!(moved, "@import '/2024/a.css'; b { mask: url(/2024/c.svg), url(#d), url() }");
/// # Ok::<(), simdcss::Error>(())
/// ```
///
/// [`Editor::rewrite_urls`] does the same for bytes, a `style` attribute or other limits.
///
/// # Errors
///
/// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong.
pub fn rewrite_urls(
    css: &str,
    rewrite: impl FnMut(Url<'_>) -> Option<String>,
) -> Result<String, Error> {
    let arena = Arena::new();
    let mut editor = parse_stylesheet(&arena, css)?.editor();
    editor.rewrite_urls(rewrite);
    editor.to_text()
}

impl<'a> Editor<'a> {
    /// Replaces each URL that [`Stylesheet::urls`](crate::Stylesheet::urls) lists by what `rewrite`
    /// gives for it, as [`replace_url`](Self::replace_url) does. `None` keeps one.
    pub fn rewrite_urls(&mut self, mut rewrite: impl FnMut(Url<'a>) -> Option<String>) {
        for url in self.root.urls() {
            if let Some(new) = rewrite(url) {
                self.put_url(url, &new);
            }
        }
    }

    /// Makes `url` refer to `new`, which is a URL and not CSS, and may hold any character.
    ///
    /// It keeps its quotes, or its lack of them unless `new` holds a space, a quote, a parenthesis, a
    /// backslash or a control character. If `new` is what it was, its text stays as it is.
    ///
    /// # Errors
    ///
    /// Only if `url` is not in this tree.
    pub fn replace_url(&mut self, url: Url<'_>, new: &str) -> Result<(), Error> {
        self.check_entry(url.tree, url.entry)?;
        self.put_url(url, new);
        Ok(())
    }

    fn put_url(&mut self, url: Url<'_>, new: &str) {
        if url.value() == new {
            return;
        }
        let token = url.token();
        // What was escaped to keep the sheet ASCII stays so.
        let ascii_only = token.is_escaped()
            && token.source().is_ascii()
            && url.value().chars().any(|char| !char.is_ascii());
        self.splices.push(Splice {
            range: self.positions.range(token.index..token.index + 1),
            text: spelled_like(token, new, ascii_only).into(),
            order: Order::Replacement,
            content: Content::Url { entry: url.entry },
        });
    }
}

/// `url`, written as nearly as it can be like the string or url token `old`.
fn spelled_like(old: Token<'_>, url: &str, ascii_only: bool) -> String {
    let source = old.source();
    let quoted = |quote: char| Escaped::quoted(url, quote).ascii_only(ascii_only).to_string();
    if let Some(quote @ ('"' | '\'')) = source.chars().next() {
        return quoted(quote);
    }
    // `opening` and `closing` are `url(` and `)` as they were written, with any spaces inside them.
    let body = source.split_once('(').map_or("", |(_, body)| body.trim_ascii_start());
    let opening = &source[..source.len() - body.len()];
    // After an escape, a last space may be part of the URL.
    let is_padded = old.tag() == Tag::Url && !old.is_escaped();
    let closing =
        if is_padded { &body[body[..body.len() - 1].trim_ascii_end().len()..] } else { ")" };

    // To a browser, `×url(` starts a function, in which a bare `/*` or `[` would open something.
    let is_joined = old.tape.tag(old.index.saturating_sub(1)) == Tag::OddDelim;
    let needs_quotes =
        is_joined || url.bytes().any(|byte| byte.is_ascii() && URL_STOP.contains(byte));

    // What needs no quotes is escaped in a url token just as in a string.
    let string = quoted('"');
    let body = if needs_quotes { &string } else { &string[1..string.len() - 1] };
    format!("{opening}{body}{closing}")
}
