//! Streams JSON straight from tokens and trees. `docs/command-line.md` lists the keys.

mod line;
mod token;
mod tree;

use std::io;
use std::ops::Range;

pub use line::Line;
use simdcss::json::shape::{self, Fields, Key, Scalar};
use simdcss::{Diagnostics, LineIndex, Text};

use crate::job::Sheet;
use crate::output::Output;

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

    #[inline]
    pub fn string(&mut self, value: &str) {
        simdcss::json::push_string(&mut self.out.buffer, value);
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
            shape::diagnostic(&diagnostic, position, self);
            if let Some(in_page) = sheet.body.position_in_page(diagnostic.span().start) {
                self.put(",\"page_line\":");
                self.integer(in_page.line);
                self.put(",\"page_column\":");
                self.integer(in_page.column);
            }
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

/// The first field opens the object. The caller closes it.
impl<'a> Fields<'a> for Json<'_, '_> {
    #[inline(always)]
    fn first(&mut self, key: Key, word: &'static str) {
        self.put("{");
        self.put(&key.following()[1..]);
        self.put("\"");
        self.put(word);
        self.put("\"");
    }

    #[inline(always)]
    fn next(&mut self, key: Key, value: Scalar<'a>) {
        self.put(key.following());
        match value {
            Scalar::Plain(value) => {
                self.put("\"");
                self.put(value);
                self.put("\"");
            }
            Scalar::Str(value) => self.string(value),
            Scalar::Text(value) => self.text(value),
            Scalar::Char(value) => self.string(value.encode_utf8(&mut [0; 4])),
            Scalar::Bool(value) => self.boolean(value),
            Scalar::Float(value) => self.float(value),
            Scalar::CodePoint(value) => self.integer(value),
            Scalar::Count(value) => self.integer(value),
        }
    }
}
