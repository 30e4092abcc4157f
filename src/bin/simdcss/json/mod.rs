//! Streams JSON straight from tokens and trees. `docs/command-line.md` lists the keys.

mod line;
mod token;
mod tree;

use std::io;
use std::ops::Range;

pub use line::Line;
use simdcss::{Diagnostics, LineIndex, Text};

use crate::job::Sheet;
use crate::output::Output;
use crate::terminal::is_active;

/// What to add to the JSON.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct Extras {
    /// Add "span": [start, end] to every object, in bytes of the decoded text
    #[arg(long)]
    pub spans: bool,

    /// Add comments
    #[arg(long)]
    pub comments: bool,
}

pub struct Json<'o, 's> {
    pub out: &'o mut Output<'s>,
    pub extras: Extras,
}

impl Json<'_, '_> {
    #[inline]
    pub fn put(&mut self, text: &str) {
        self.out.put(text);
    }

    /// A comma, unless an array has just begun.
    #[inline]
    pub fn separate(&mut self, is_first: &mut bool) {
        if !std::mem::take(is_first) {
            self.put(",");
        }
    }

    #[inline]
    pub fn integer(&mut self, value: impl itoa::Integer) {
        self.put(itoa::Buffer::new().format(value));
    }

    /// `value` must be finite.
    #[inline]
    pub fn float(&mut self, value: f64) {
        self.put(ryu::Buffer::new().format_finite(value));
    }

    #[inline]
    pub fn boolean(&mut self, value: bool) {
        self.put(if value { "true" } else { "false" });
    }

    #[inline]
    pub fn text(&mut self, value: Text<'_>) {
        self.string(&value.to_cow());
    }

    /// Also escapes what JSON allows but a terminal would act on.
    #[inline]
    pub fn string(&mut self, value: &str) {
        self.put("\"");
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\');
        if value.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            self.put(value);
        } else {
            value.chars().for_each(|char| self.escaped(char));
        }
        self.put("\"");
    }

    fn escaped(&mut self, char: char) {
        match char {
            '"' => self.put("\\\""),
            '\\' => self.put("\\\\"),
            '\n' => self.put("\\n"),
            '\t' => self.put("\\t"),
            _ if is_active(char) => self.put(&format!("\\u{:04x}", u32::from(char))),
            _ => self.put(char.encode_utf8(&mut [0; 4])),
        }
    }

    /// The key `span`, if it is wanted.
    #[inline]
    pub fn span(&mut self, span: impl FnOnce() -> Range<usize>) {
        if self.extras.spans {
            let Range { start, end } = span();
            self.put(",\"span\":[");
            self.integer(start);
            self.put(",");
            self.integer(end);
            self.put("]");
        }
    }

    /// Begins the line of `sheet`.
    pub fn begin_sheet(&mut self, sheet: &Sheet<'_>) {
        self.put("{\"source\":");
        self.string(sheet.source);
        self.put(",\"encoding\":");
        self.string(sheet.decoded.encoding().name());
        self.put(if sheet.is_attribute { ",\"attribute\":true" } else { "" });
        self.put(if sheet.is_truncated { ",\"truncated\":true" } else { "" });
        self.span(|| 0..sheet.decoded.text().len());
    }

    /// Ends the line of `sheet` with its diagnostics.
    pub fn end_sheet(&mut self, sheet: &Sheet<'_>, diagnostics: Diagnostics<'_>) -> io::Result<()> {
        let omitted = diagnostics.omitted();
        let lines = std::cell::LazyCell::new(|| LineIndex::new(sheet.decoded.text()));
        let mut is_first = true;
        self.put(",\"diagnostics\":[");
        for diagnostic in diagnostics {
            let position = lines.position(diagnostic.span().start);
            self.separate(&mut is_first);
            self.put("{\"code\":");
            self.string(diagnostic.code().name());
            self.put(",\"severity\":");
            self.string(diagnostic.severity().name());
            self.put(",\"message\":");
            self.string(diagnostic.message());
            self.put(",\"line\":");
            self.integer(position.line);
            self.put(",\"column\":");
            self.integer(position.column);
            self.span(|| diagnostic.span());
            self.put("}");
            self.out.spill()?;
        }
        self.put("]");
        if omitted > 0 {
            self.put(",\"diagnostics_omitted\":");
            self.integer(omitted);
        }
        self.put("}\n");
        Ok(())
    }
}
