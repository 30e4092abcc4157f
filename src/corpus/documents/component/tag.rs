//! Reads a start tag of a component. In Svelte and Astro, its attributes can hold JavaScript.

use super::{Halt, Scanned, Scanner};
use crate::corpus::form::Framework;

/// The elements of HTML that have no end tag.
const VOID: [&str; 13] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track",
    "wbr",
];

/// What matters of a start tag.
#[derive(Default)]
pub struct StartTag<'a> {
    /// The letter case counts.
    pub name: &'a str,
    pub lang: Option<&'a str>,
    pub media: Option<&'a str>,
    media_type: Option<&'a str>,
    /// Whether it has Vue's attribute `module`.
    pub is_module: bool,
    /// Whether the braces in its element are plain text, as after Vue's `v-pre`.
    pub has_plain_braces: bool,
    /// Whether all of its element is plain text, as after Astro's `is:raw`.
    pub is_raw: bool,
    pub is_self_closing: bool,
}

impl StartTag<'_> {
    /// Whether it is all of its element in markup, as `<br>` and `<Icon/>` are.
    pub fn is_whole_element(&self) -> bool {
        self.is_self_closing || VOID.contains(&self.name)
    }

    /// The language of a `style` element, unless it is CSS. PostCSS takes CSS.
    pub fn other_language(&self) -> Option<&str> {
        let of_type = self.media_type.map(|it| it.strip_prefix("text/").unwrap_or(it));
        let is_css = |name: &str| {
            ["", "css", "pcss", "postcss"].iter().any(|it| name.eq_ignore_ascii_case(it))
        };
        self.lang.or(of_type).filter(|name| !is_css(name))
    }
}

impl<'a> Scanner<'a, '_> {
    pub(super) fn is_at_start_tag(&self) -> bool {
        match self.rest() {
            // `<>` is an element without a name.
            [b'<', b'>', ..] => self.framework == Framework::Astro,
            [b'<', next, ..] => next.is_ascii_alphabetic(),
            _ => false,
        }
    }

    /// Reads the start tag that is next, through its `>`.
    pub(super) fn start_tag(&mut self) -> Scanned<StartTag<'a>> {
        self.at += "<".len();
        let mut tag = StartTag { name: self.word(b"/>"), ..StartTag::default() };
        let has_scripts = self.framework != Framework::Vue;
        loop {
            self.skip_to(|byte| !byte.is_ascii_whitespace()).ok_or(Halt::EndsInside("a tag"))?;
            match self.rest() {
                [b'>', ..] | [b'/', b'>', ..] => break,
                [b'/', b'/' | b'*', ..] if self.framework == Framework::Svelte => self.comment()?,
                [b'/' | b'=', ..] => self.at += 1,
                // `{name}` or `{...all}`
                [b'{', ..] if has_scripts => self.expression()?,
                _ => match (self.word(b"/>="), self.attribute_value()?) {
                    ("lang", value) => tag.lang = Some(value),
                    ("media", value) => tag.media = Some(value),
                    ("type", value) => tag.media_type = Some(value),
                    ("module", _) => tag.is_module = true,
                    ("v-pre", _) => tag.has_plain_braces = self.framework == Framework::Vue,
                    ("is:raw", _) => tag.is_raw = self.framework == Framework::Astro,
                    _ => {}
                },
            }
        }
        tag.is_self_closing = self.rest().starts_with(b"/");
        // Formulas are full of braces.
        tag.has_plain_braces |= tag.name == "math" && self.framework == Framework::Astro;
        self.skip_past(">", "a tag").map(|()| tag)
    }

    /// Reads what follows the name of an attribute, and gives the value without its quotes.
    fn attribute_value(&mut self) -> Scanned<&'a str> {
        if self.skip_to(|byte| !byte.is_ascii_whitespace()) != Some(b'=') {
            return Ok("");
        }
        self.at += "=".len();
        let first = self.skip_to(|byte| !byte.is_ascii_whitespace());
        let quote = first.filter(|byte| matches!(byte, b'"' | b'\''));
        self.at += usize::from(quote.is_some());
        let start = self.at;
        loop {
            match (self.rest(), quote, self.framework) {
                ([], ..) => return Err(Halt::EndsInside("a tag")),
                ([b'{', ..], _, Framework::Svelte) | ([b'{', ..], None, Framework::Astro) => {
                    self.expression()?;
                }
                ([b'`', ..], None, Framework::Astro) => self.template_literal()?,
                ([byte, ..], Some(quote), _) if *byte == quote => break,
                ([b'>', ..] | [b'/', b'>', ..], None, _) => break,
                ([byte, ..], None, _) if byte.is_ascii_whitespace() => break,
                _ => self.at += 1,
            }
        }
        let value = &self.text[start..self.at];
        self.at += usize::from(quote.is_some());
        Ok(value)
    }
}
