//! Writes tokens and component values in normalized form.

use alloc::vec::Vec;
use core::fmt::{self, Display, Write};

use super::escape::{Escaped, Place};
use super::{merge, verbatim};
use crate::token::{Text, TokenData};
use crate::tree::{ComponentValue, Values};

pub struct Writer<'a, 'f, 'o> {
    out: &'f mut fmt::Formatter<'o>,
    ascii_only: bool,
    /// Whether a `@charset` has named an encoding other than UTF-8.
    is_mislabelled: bool,
    /// The last token but one, and the last.
    recent: [TokenData<'a>; 2],
    /// Whether the last thing written must stay at the end of the output.
    is_finished: bool,
}

/// Stands for any token that merges with nothing.
const INERT: TokenData<'static> = TokenData::Semicolon;

impl<'a, 'f, 'o> Writer<'a, 'f, 'o> {
    pub fn new(out: &'f mut fmt::Formatter<'o>, ascii_only: bool) -> Self {
        Writer { out, ascii_only, is_mislabelled: false, recent: [INERT; 2], is_finished: false }
    }

    /// Writes `text`, which merges with nothing on either side.
    pub fn punctuation(&mut self, text: &str) -> fmt::Result {
        self.recent = [INERT; 2];
        if self.is_finished || text.is_empty() { Ok(()) } else { self.out.write_str(text) }
    }

    pub fn value(&mut self, value: ComponentValue<'a>) -> fmt::Result {
        match value {
            ComponentValue::Token(token) => self.token(token.data(), token.source()),
            ComponentValue::Function(function) => {
                self.token(TokenData::Function(function.name()), "")?;
                self.values(function.values())?;
                self.out.write_char(')')
            }
            ComponentValue::Block(block) => {
                self.out.write_char(block.bracket().open())?;
                self.values(block.values())?;
                self.out.write_char(block.bracket().close())
            }
        }
    }

    /// Writes the tokens of `values` in one flat run, and then the closers that they lack.
    pub fn values(&mut self, values: Values<'a>) -> fmt::Result {
        let mut closers = Vec::new();
        for token in values.tokens() {
            let (data, source) = (token.data(), token.source());
            self.token(data, source)?;
            match data {
                TokenData::Function(_) | TokenData::OpenParen => closers.push(b')'),
                TokenData::OpenSquare => closers.push(b']'),
                TokenData::OpenCurly => closers.push(b'}'),
                _ => _ = closers.pop_if(|closer| source.as_bytes() == [*closer]),
            }
        }
        closers.into_iter().rev().try_for_each(|closer| self.out.write_char(closer.into()))
    }

    /// Writes `values` as they are in the source. Closing them would change that text, so if the
    /// input ends inside them, the output does too.
    pub fn values_as_written(&mut self, values: Values<'a>) -> fmt::Result {
        self.copy(values.source())?;
        let last = values.iter().last();
        self.is_finished = last.is_some_and(verbatim::is_cut);
        let last = last.and_then(ComponentValue::as_token);
        self.punctuation(if last.is_some_and(verbatim::needs_line_break) { "\n" } else { "" })
    }

    /// Writes one token. `source` is needed only if `data` does not hold all of it.
    pub fn token(&mut self, data: TokenData<'a>, source: &str) -> fmt::Result {
        let [before, last] = self.recent;
        if matches!(data, TokenData::Comment(_)) {
            return Ok(());
        }
        if merge::would_merge(before, last, data) {
            self.out.write_str("/**/")?;
        }
        self.recent = [last, data];
        match data {
            TokenData::Ident(name) => self.escaped("", name, Place::Identifier),
            TokenData::Function(name) => {
                self.escaped("", name, Place::Identifier)?;
                self.out.write_char('(')
            }
            TokenData::AtKeyword(name) => self.escaped("@", name, Place::Identifier),
            TokenData::Hash { value, id } => {
                self.escaped("#", value, if id { Place::Identifier } else { Place::Name })
            }
            TokenData::Dimension { number, unit } => {
                self.escaped(number.source(), unit, Place::Unit)
            }
            TokenData::Url(url) => self.escaped("", url, Place::Url),
            TokenData::String(text) => {
                let is_foreign = is_foreign_label(before, last, text);
                self.is_mislabelled |= is_foreign;
                self.escaped("", text, Place::String(if is_foreign { '\'' } else { '"' }))
            }
            TokenData::BadUrl => {
                self.copy(source)?;
                self.out.write_str(verbatim::end_of_bad_url(source))
            }
            // The line break is the whitespace token that follows these in any source.
            TokenData::BadString | TokenData::Delim('\\') => {
                self.copy(source)?;
                self.recent = [data, TokenData::Whitespace];
                self.out.write_char('\n')
            }
            TokenData::Whitespace if matches!(last, TokenData::Whitespace) => {
                self.recent = [before, last];
                Ok(())
            }
            TokenData::Whitespace => self.out.write_char(' '),
            _ => verbatim::write(self.out, source, self.ascii_only),
        }
    }

    fn escaped(&mut self, prefix: &str, value: Text<'_>, place: Place) -> fmt::Result {
        if !prefix.is_empty() {
            self.out.write_str(prefix)?;
        }
        let ascii_only = self.ascii_only || self.is_mislabelled;
        Escaped::new(&value.to_cow(), place).ascii_only(ascii_only).fmt(self.out)
    }

    /// Writes `source` with the replacements of section 3.3.
    fn copy(&mut self, source: &str) -> fmt::Result {
        verbatim::write(self.out, &Text::verbatim(source).to_cow(), self.ascii_only)
    }
}

/// Whether `string`, after these tokens, could declare an encoding other than UTF-8 (section 3.2).
fn is_foreign_label(before: TokenData<'_>, last: TokenData<'_>, string: Text<'_>) -> bool {
    matches!((before, last), (TokenData::AtKeyword(name), TokenData::Whitespace) if name == "charset")
        && !string.eq_ignore_ascii_case("utf-8")
        && !string.eq_ignore_ascii_case("utf8")
}
