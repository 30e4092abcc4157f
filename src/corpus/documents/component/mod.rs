//! The `style` elements of a component of Vue, Svelte or Astro.
//!
//! A component looks like HTML, but HTML's parser would misread it. Any tag may close itself,
//! `<Style>` is another component, and the markup holds JavaScript, in which `<style>` can be part of
//! a string and `>` ends no tag:
//!
//! ```text
//! Vue      <p>{{ a < b }}</p>                     Only the blocks at the top level are styles
//! Svelte   <p on:click={() => a}>{@html "<style>"}</p>
//! Astro    {isDark && <style>a { top: 0 }</style>}   An expression can hold markup again
//! ```
//!
//! This file reads the markup, and `script` passes over the JavaScript. A `style` attribute is not
//! given, since it is a template and not CSS.

mod script;

use alloc::format;
use alloc::string::String;

use encoding_rs::{Encoding, UTF_8};
use memchr::memmem;
use script::End;

use super::verbatim::WrittenStyle;
use super::{Style, Styles};
use crate::corpus::form::Framework;
use crate::corpus::settings::Flow;

/// The most expressions and template literals around one another. Each takes room on the stack.
const DEEPEST: usize = 100;

/// Gives `each` the style elements of `file`, in source order. It is UTF-8, unless a byte-order mark
/// or the `protocol` says otherwise.
pub fn styles(
    file: &[u8],
    framework: Framework,
    protocol: Option<&'static Encoding>,
    each: Styles<'_>,
) -> Flow {
    let (text, ..) = protocol.unwrap_or(UTF_8).decode(file);
    let mut scanner = Scanner { text: &text, at: 0, framework, depth: 0, each };
    let fault = match scanner.component() {
        Ok(()) => return Flow::Continue(()),
        Err(Halt::Asked) => return Flow::Break(()),
        Err(Halt::EndsInside(what)) => format!("it ends inside {what}"),
        Err(Halt::TooDeep) => format!("its expressions nest more than {DEEPEST} deep"),
    };
    each(Err(format!("{fault}, so styles may be missing")))
}

/// Why the scan stops before the end.
enum Halt {
    /// The caller wants no more styles.
    Asked,
    EndsInside(&'static str),
    TooDeep,
}

type Scanned<T = ()> = Result<T, Halt>;

/// What matters of a start tag.
#[derive(Default)]
struct StartTag<'a> {
    /// The letter case counts.
    name: &'a str,
    lang: Option<&'a str>,
    media_type: Option<&'a str>,
    /// Whether it has Vue's attribute `module`.
    is_module: bool,
    /// Whether it has `v-pre` or `is:raw`, which make the braces in its element plain text.
    has_plain_braces: bool,
    is_self_closing: bool,
}

impl StartTag<'_> {
    /// The language of a `style` element, unless it is CSS. PostCSS takes CSS.
    fn other_language(&self) -> Option<&str> {
        let of_type = self.media_type.map(|it| it.strip_prefix("text/").unwrap_or(it));
        let is_css = |name: &str| {
            ["", "css", "pcss", "postcss"].iter().any(|it| name.eq_ignore_ascii_case(it))
        };
        self.lang.or(of_type).filter(|name| !is_css(name))
    }
}

/// An element whose end is looked for. Only tags of its own name are counted, so it does not matter
/// which others are left open.
struct OpenElement<'a> {
    name: &'a str,
    /// How many of that name are open.
    count: usize,
}

impl<'a> OpenElement<'a> {
    fn new(name: &'a str) -> OpenElement<'a> {
        OpenElement { name, count: 1 }
    }

    fn start(&mut self, name: &str) {
        self.count += usize::from(name == self.name);
    }

    /// Takes an end tag, and says whether it is that of this element.
    fn is_ended_by(&mut self, name: &str) -> bool {
        self.count -= usize::from(name == self.name);
        self.count == 0
    }
}

struct Scanner<'a, 'e> {
    text: &'a str,
    /// The offset of the next byte. Text is only cut next to ASCII, and so between characters.
    at: usize,
    framework: Framework,
    /// How many expressions and template literals are open.
    depth: usize,
    each: Styles<'e>,
}

impl<'a> Scanner<'a, '_> {
    fn component(&mut self) -> Scanned {
        match self.framework {
            Framework::Vue => self.vue_blocks(),
            Framework::Svelte => self.markup(None),
            Framework::Astro => {
                self.front_matter()?;
                self.markup(None)
            }
        }
    }

    /// At the top of a Vue file, each element is a block. Only a `template` in HTML holds markup.
    fn vue_blocks(&mut self) -> Scanned {
        while self.skip_to(|byte| byte == b'<').is_some() {
            if !self.is_at_start_tag() {
                self.other_markup()?;
                continue;
            }
            let tag = self.start_tag()?;
            match (tag.name, tag.lang) {
                _ if tag.is_self_closing => {}
                ("template", None | Some("" | "html")) => {
                    self.markup(Some(OpenElement::new(tag.name)))?;
                }
                _ => self.raw_element(&tag, tag.name == "style")?,
            }
        }
        Ok(())
    }

    /// Passes over the script between two `---` that an Astro file may start with.
    fn front_matter(&mut self) -> Scanned {
        // Comments and text may come before it, but no element or expression.
        while self.skip_to(|byte| matches!(byte, b'-' | b'<' | b'{')).is_some() {
            match self.rest() {
                [b'-', b'-', b'-', ..] => {
                    self.at += "---".len();
                    return self.script(End::FrontMatter);
                }
                [b'<', b'!', b'-', b'-', ..] => self.other_markup()?,
                [b'-', ..] => self.at += 1,
                _ => break,
            }
        }
        Ok(())
    }

    /// Reads through the end tag of `around`, or without one to the end of the file.
    fn markup(&mut self, mut around: Option<OpenElement<'a>>) -> Scanned {
        let mut with_plain_braces: Option<OpenElement<'a>> = None;
        while self.skip_to(|byte| matches!(byte, b'<' | b'{' | b'}')).is_some() {
            match self.rest() {
                [b'{' | b'}', ..] if with_plain_braces.is_some() => self.at += 1,
                [b'{', ..] => self.interpolation()?,
                // An element such as `<br>` has no end tag, and ends with the expression around it.
                [b'}', ..] if self.depth > 0 => return Ok(()),
                [b'<', b'/', ..] => {
                    self.at += "</".len();
                    let name = self.word(b"/>");
                    self.skip_past(">", "a tag")?;
                    with_plain_braces.take_if(|it| it.is_ended_by(name));
                    if around.as_mut().is_some_and(|it| it.is_ended_by(name)) {
                        return Ok(());
                    }
                }
                _ if self.is_at_start_tag() => {
                    let Some(tag) = self.element()? else { continue };
                    around
                        .iter_mut()
                        .chain(&mut with_plain_braces)
                        .for_each(|it| it.start(tag.name));
                    if tag.has_plain_braces {
                        with_plain_braces.get_or_insert(OpenElement::new(tag.name));
                    }
                }
                _ => self.other_markup()?,
            }
        }
        if around.is_some() { Err(Halt::EndsInside("an element")) } else { Ok(()) }
    }

    /// Reads an element in one of Astro's expressions.
    fn element_in_script(&mut self) -> Scanned {
        match self.element()? {
            Some(tag) => self.markup(Some(OpenElement::new(tag.name))),
            None => Ok(()),
        }
    }

    /// Reads a start tag, and gives it if markup follows in its element. Any other is read whole.
    fn element(&mut self) -> Scanned<Option<StartTag<'a>>> {
        let tag = self.start_tag()?;
        match tag.name {
            _ if tag.is_self_closing => {}
            // Vue drops a `style` in a template.
            "style" => self.raw_element(&tag, self.framework != Framework::Vue)?,
            "script" | "textarea" => self.raw_element(&tag, false)?,
            _ => return Ok(Some(tag)),
        }
        Ok(None)
    }

    /// Reads the rest of an element in which only its own end tag is markup.
    fn raw_element(&mut self, tag: &StartTag<'_>, is_style: bool) -> Scanned {
        let rest = self.rest();
        let is_end_tag = |&offset: &usize| {
            let after = rest[offset + "</".len()..].strip_prefix(tag.name.as_bytes());
            after.and_then(<[u8]>::first).is_some_and(|it| *it == b'>' || it.is_ascii_whitespace())
        };
        let len = memmem::find_iter(rest, "</").find(is_end_tag).unwrap_or(rest.len());
        if is_style {
            self.give(tag, len)?;
        }
        self.at += len;
        self.skip_past(">", "an element")
    }

    /// Passes on the next `len` bytes, which are the text of the `style` element of `tag`.
    fn give(&mut self, tag: &StartTag<'_>, len: usize) -> Scanned {
        let (before, css) = (&self.text.as_bytes()[..self.at], &self.text[self.at..][..len]);
        let written = WrittenStyle {
            before,
            bytes: css.as_bytes(),
            encoding: UTF_8,
            takes_references: false,
        };
        let style = Style {
            css,
            is_attribute: false,
            is_module: tag.is_module && self.framework == Framework::Vue,
            other_language: tag.other_language().map(String::from),
            written: Some(written),
        };
        if (self.each)(Ok(style)).is_break() { Err(Halt::Asked) } else { Ok(()) }
    }

    /// Passes over a comment, or else over one byte that starts nothing.
    fn other_markup(&mut self) -> Scanned {
        if self.rest().starts_with(b"<!--") {
            // The dashes of `<!-->` count twice.
            self.at += "<!".len();
            return self.skip_past("-->", "a comment");
        }
        self.at += 1;
        Ok(())
    }

    /// Passes over what a `{` in text starts.
    fn interpolation(&mut self) -> Scanned {
        match (self.framework, self.rest()) {
            // Vue does not look into the script either.
            (Framework::Vue, [_, b'{', ..]) => self.skip_past("}}", "an expression"),
            (Framework::Vue, _) => self.other_markup(),
            // The slash of `{/if}` starts no regular expression.
            (Framework::Svelte, [_, b'/', b'a'..=b'z', ..]) => self.skip_past("}", "an expression"),
            _ => self.expression(),
        }
    }

    fn is_at_start_tag(&self) -> bool {
        match self.rest() {
            // `<>` is an element without a name.
            [b'<', b'>', ..] => self.framework == Framework::Astro,
            [b'<', next, ..] => next.is_ascii_alphabetic(),
            _ => false,
        }
    }

    fn start_tag(&mut self) -> Scanned<StartTag<'a>> {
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
                    ("type", value) => tag.media_type = Some(value),
                    ("module", _) => tag.is_module = true,
                    ("v-pre" | "is:raw", _) => tag.has_plain_braces = true,
                    _ => {}
                },
            }
        }
        tag.is_self_closing = self.rest().starts_with(b"/");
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

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Moves to the next byte that `is_wanted` and gives it, or else moves to the end.
    fn skip_to(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let rest = self.rest();
        self.at += rest.iter().position(|&byte| is_wanted(byte)).unwrap_or(rest.len());
        self.rest().first().copied()
    }

    /// Moves past the next `end`, which closes `what`.
    fn skip_past(&mut self, end: &str, what: &'static str) -> Scanned {
        let len = memmem::find(self.rest(), end.as_bytes()).ok_or(Halt::EndsInside(what))?;
        self.at += len + end.len();
        Ok(())
    }

    /// Takes all up to white space or one of `ends`.
    fn word(&mut self, ends: &[u8]) -> &'a str {
        let start = self.at;
        self.skip_to(|byte| byte.is_ascii_whitespace() || ends.contains(&byte));
        &self.text[start..self.at]
    }
}
