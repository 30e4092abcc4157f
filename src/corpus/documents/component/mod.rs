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
//! This file reads the markup, `tag` a start tag in it, and `script` passes over the JavaScript. A
//! `style` attribute is not given, since it is a template and not CSS.

mod script;
mod tag;

use alloc::format;
use alloc::string::String;

use encoding_rs::{Encoding, UTF_8};
use memchr::memmem;
use script::End;
use tag::StartTag;

use super::room::Room;
use super::verbatim::WrittenStyle;
use super::{Part, Style, Styles};
use crate::corpus::form::Framework;
use crate::corpus::settings::{Flow, Settings};

/// The most expressions and template literals around one another. Each takes room on the stack.
const DEEPEST: usize = 100;

/// Gives `each` the style elements of `file`, in source order. It is UTF-8, unless a byte-order mark
/// or the `protocol` says otherwise.
pub fn styles(
    file: &[u8],
    framework: Framework,
    protocol: Option<&'static Encoding>,
    settings: &Settings,
    each: Styles<'_>,
) -> Flow {
    let (text, ..) = protocol.unwrap_or(UTF_8).decode(file);
    let room = Room::new(settings);
    let mut scanner = Scanner { text: &text, at: 0, framework, depth: 0, room, each };
    let fault = match scanner.component() {
        Ok(()) => return Flow::Continue(()),
        Err(Halt::Asked) => return Flow::Break(()),
        Err(Halt::TooMany) => return each(Err(settings.too_many_pieces())),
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
    TooMany,
}

type Scanned<T = ()> = Result<T, Halt>;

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
    /// No style is held here, but a caller may keep a note of each that is not CSS.
    room: Room,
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
                // An element such as `<li>` needs no end tag, and ends with the expression around it.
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
            _ if tag.is_whole_element() => {}
            // Vue drops a `style` in a template.
            "style" => self.raw_element(&tag, self.framework != Framework::Vue)?,
            "script" | "textarea" => self.raw_element(&tag, false)?,
            "title" if self.framework == Framework::Vue => self.raw_element(&tag, false)?,
            "iframe" if self.framework == Framework::Astro => self.raw_element(&tag, false)?,
            _ if tag.is_raw => self.raw_element(&tag, false)?,
            _ => return Ok(Some(tag)),
        }
        Ok(None)
    }

    /// Reads the rest of an element in which only its own end tag is markup.
    fn raw_element(&mut self, tag: &StartTag<'_>, is_style: bool) -> Scanned {
        let rest = self.rest();
        let is_end_tag = |&offset: &usize| {
            let mut bytes = rest[offset + "</".len()..].iter();
            tag.name
                .bytes()
                .all(|byte| bytes.next().is_some_and(|it| it.eq_ignore_ascii_case(&byte)))
                && bytes.next().is_some_and(|it| *it == b'>' || it.is_ascii_whitespace())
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
        if !self.room.take_one() {
            return Err(Halt::TooMany);
        }
        let (before, css) = (&self.text.as_bytes()[..self.at], &self.text[self.at..][..len]);
        let written = WrittenStyle {
            before,
            bytes: css.as_bytes(),
            encoding: UTF_8,
            takes_references: false,
        };
        let style = Style {
            css,
            media: tag.media,
            spot: Default::default(),
            is_attribute: false,
            is_module: tag.is_module && self.framework == Framework::Vue,
            other_language: tag.other_language().map(String::from),
            written: Some(written),
        };
        if (self.each)(Ok(Part::Style(style))).is_break() { Err(Halt::Asked) } else { Ok(()) }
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
            (Framework::Svelte, [_, inside @ ..])
                if matches!(inside.trim_ascii_start(), [b'/', b'a'..=b'z', ..]) =>
            {
                self.skip_past("}", "an expression")
            }
            _ => self.expression(),
        }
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
