//! Writes tokens and component values in normalized form.
//!
//! [`Writer::rewrite`] can write any token, from its value. But most lists of tokens are already in
//! that form and are copied whole, and in the others most tokens still are.

use core::fmt::{self, Write};
use core::ops::Range;

use super::buffer::Buffer;
use super::escape::{Escaped, Setting};
use super::fragment::{bracketed, first_token};
use super::plain::Judge;
use super::{ending, merge, spelling, verbatim};
use crate::scan::{Tag, Tape};
use crate::token::{Text, Token, TokenData};
use crate::tree::{ComponentValue, Values};

pub struct Writer<'a, 'o> {
    pub out: Buffer<'o>,
    ascii_only: bool,
    /// Whether a `@charset` has named an encoding other than UTF-8.
    is_mislabelled: bool,
    /// The last token but one, and the last. `None` stands for any that merges with nothing.
    recent: [Option<Token<'a>>; 2],
    /// How many of the next tokens could merge with a recent one, because a token before them was
    /// left out or changed.
    at_risk: u8,
    /// Whether the last thing written must stay at the end of the output.
    is_finished: bool,
    /// Whether to close even the values that are written as they are in the source.
    pub closes_all: bool,
    /// Whether the last token ends with the digits of an escape, as `red\9` does. Whitespace after
    /// them would be read as the end of the escape, so one more space must come first.
    owes_space: bool,
    judge: Judge,
    /// Copies no token, so that a test can hold the copies to the rewritten tokens.
    #[cfg(test)]
    pub rewrites_all: bool,
}

impl<'a, 'o> Writer<'a, 'o> {
    /// A writer for a part of a source that is `len` bytes long.
    pub fn new(out: &'o mut dyn Write, len: usize, ascii_only: bool) -> Self {
        Writer {
            out: Buffer::new(out),
            ascii_only,
            is_mislabelled: false,
            recent: [None; 2],
            at_risk: 0,
            is_finished: false,
            closes_all: false,
            owes_space: false,
            judge: Judge::new(len),
            #[cfg(test)]
            rewrites_all: false,
        }
    }

    /// Gets ready for a part that is `len` bytes long, and may be of another source than the last.
    #[cfg(feature = "edit")]
    pub fn turn_to(&mut self, len: usize) {
        (self.judge, self.at_risk) = (Judge::new(len), 2);
    }

    /// Ends the output and passes it on.
    pub fn finish(&mut self) -> fmt::Result {
        self.out.write_str(if self.owes_space { " " } else { "" })?;
        self.out.flush()
    }

    /// Writes `text`, which merges with nothing on either side.
    #[inline(always)]
    pub fn punctuation(&mut self, text: &str) -> fmt::Result {
        (self.recent, self.at_risk, self.owes_space) = ([None; 2], 0, false);
        if self.is_finished { Ok(()) } else { self.out.write_str(text) }
    }

    /// Writes `value`, which may follow any token.
    pub fn value(&mut self, value: ComponentValue<'a>) -> fmt::Result {
        self.token(first_token(value))?;
        let Some(whole) = bracketed(value) else { return Ok(()) };
        // Nothing merges with an opening or a closing bracket.
        self.punctuation("")?;
        self.each_token(Values { start: whole.start + 1, ..whole })?;
        self.close(whole)
    }

    /// Writes the tokens of `values` in one flat run, and then the closers that they lack. They must
    /// stand between two calls of [`Writer::punctuation`], or the ends of the output.
    #[inline(always)]
    pub fn values(&mut self, values: Values<'a>) -> fmt::Result {
        let (tape, span) = (values.tape(), values.span());
        if self.is_plain(tape, span.clone()) {
            self.out.copy(tape.source(), span)?;
        } else {
            self.each_token(values)?;
        }
        if tape.tag(values.end) == Tag::End { self.close(values) } else { Ok(()) }
    }

    #[inline(never)]
    fn each_token(&mut self, values: Values<'a>) -> fmt::Result {
        values.tokens().iter().try_for_each(|token| self.token(token))
    }

    #[inline(always)]
    pub fn is_plain(&mut self, tape: &Tape<'_>, span: Range<usize>) -> bool {
        #[cfg(test)]
        if self.rewrites_all {
            return false;
        }
        self.judge.is_plain(tape.source(), span)
    }

    /// Closes the blocks of `values` that the end of the input leaves open, innermost first.
    #[cold]
    fn close(&mut self, values: Values<'a>) -> fmt::Result {
        ending::closers(values).try_for_each(|closer| self.punctuation(closer))
    }

    /// Writes `values` as they are in the source. Closing them would change that text, so if the
    /// input ends inside them, the output does too, unless [`Writer::closes_all`] is set.
    pub fn values_as_written(&mut self, values: Values<'a>) -> fmt::Result {
        self.copy(values.source())?;
        if self.closes_all {
            return ending::write(&mut self.out, values);
        }
        let last = values.iter().last();
        self.is_finished = last.is_some_and(ending::is_cut);
        let last = last.and_then(ComponentValue::as_token);
        self.punctuation(if last.is_some_and(ending::needs_line_break) { "\n" } else { "" })
    }

    /// Writes `token`, which in the source comes next after the last one given, or after something
    /// for which [`Writer::punctuation`] was called.
    #[inline(always)]
    pub fn token(&mut self, token: Token<'a>) -> fmt::Result {
        let is_space = token.tag() == Tag::Whitespace;
        if !is_space && !self.is_plain(token.tape, token.span()) {
            self.at_risk = 2;
            return self.rewrite(token);
        } else if self.at_risk > 0 {
            self.at_risk -= 1;
            return self.rewrite(token);
        }
        self.recent = [self.recent[1], Some(token)];
        if is_space {
            self.out.write_str(" ")
        } else {
            self.out.copy(token.tape.source(), token.span())
        }
    }

    /// Writes `token` from its value, after a comment if it would merge with those before it.
    #[inline(never)]
    fn rewrite(&mut self, token: Token<'a>) -> fmt::Result {
        let (before, last, data) =
            (data_of(self.recent[0]), data_of(self.recent[1]), data_of(Some(token)));
        // The line break after these is the whitespace token that follows them in any source.
        let has_space = |data: TokenData<'_>| {
            matches!(data, TokenData::Whitespace | TokenData::BadString | TokenData::Delim('\\'))
        };
        if matches!(data, TokenData::Comment(_)) {
            return Ok(());
        } else if matches!(data, TokenData::Whitespace) && has_space(last) {
            // Nothing was written, so the next token is as near to the recent ones as this was.
            self.at_risk = 2;
            return Ok(());
        }
        if merge::would_merge(before, last, data) {
            self.out.write_str("/**/")?;
        } else if self.owes_space && matches!(data, TokenData::Whitespace) {
            self.out.write_str(" ")?;
        }
        self.owes_space = false;
        self.recent = [self.recent[1], Some(token)];
        let source = token.source();
        match data {
            TokenData::Ident(name) => self.escaped(token, "", name, Setting::Identifier),
            TokenData::Function(name) => {
                self.escaped(token, "", name, Setting::Identifier)?;
                self.owes_space = false;
                self.out.write_str("(")
            }
            TokenData::AtKeyword(name) => self.escaped(token, "@", name, Setting::Identifier),
            TokenData::Hash { value, id } => {
                let setting = if id { Setting::Identifier } else { Setting::Name };
                self.escaped(token, "#", value, setting)
            }
            TokenData::Dimension { number, unit } => {
                // After one exponent, no unit can be taken for another.
                let has_exponent = number.source().contains(['e', 'E']);
                let setting = if has_exponent { Setting::Identifier } else { Setting::Unit };
                self.escaped(token, number.source(), unit, setting)
            }
            TokenData::Url(url) => self.escaped(token, "", url, Setting::Url),
            TokenData::String(text) => {
                let is_foreign = starts_label(before, last) && !names_utf8(&text.to_cow());
                self.is_mislabelled |= is_foreign;
                self.escaped(token, "", text, Setting::String(if is_foreign { '\'' } else { '"' }))
            }
            TokenData::BadUrl => {
                self.copy(source)?;
                self.out.write_str(ending::of_token(token))
            }
            TokenData::BadString | TokenData::Delim('\\') => {
                // Decoding looks at bytes, not tokens, and trims a line break off a label. A second
                // space keeps `@charset "latin1`, with `";` on the next line, from declaring that.
                if matches!(data, TokenData::BadString) && starts_label(before, last) {
                    self.out.write_str(" ")?;
                }
                self.copy(source)?;
                self.out.write_str("\n")
            }
            TokenData::Whitespace => self.out.write_str(" "),
            _ => verbatim::write(&mut self.out, source, self.ascii_only),
        }
    }

    /// Writes `prefix` as it is, and then `value`, which is that of `token`.
    fn escaped(
        &mut self,
        token: Token<'_>,
        prefix: &str,
        value: Text<'_>,
        setting: Setting,
    ) -> fmt::Result {
        self.out.write_str(prefix)?;
        let ascii_only = self.ascii_only || self.is_mislabelled;
        let source = match setting {
            _ if !token.is_escaped() => "",
            Setting::String(_) => &token.source()[1..],
            Setting::Url => spelling::inside_url(token.source()),
            _ => &token.source()[prefix.len()..],
        };
        let value = value.to_cow();
        let escaped = Escaped::new(&value, setting).ascii_only(ascii_only);
        self.owes_space = escaped.write(&mut self.out, source)?;
        Ok(())
    }

    fn copy(&mut self, source: &str) -> fmt::Result {
        verbatim::write_normalized(&mut self.out, source, self.ascii_only)
    }
}

/// The value of `token`, or one that merges with nothing.
#[inline(never)]
pub fn data_of(token: Option<Token<'_>>) -> TokenData<'_> {
    match token {
        Some(token) => token.data(),
        None => TokenData::Semicolon,
    }
}

/// Whether a string after these tokens could declare an encoding (section 3.2).
fn starts_label(before: TokenData<'_>, last: TokenData<'_>) -> bool {
    matches!((before, last), (TokenData::AtKeyword(name), TokenData::Whitespace) if name == "charset")
}

pub fn names_utf8(label: &str) -> bool {
    label.eq_ignore_ascii_case("utf-8") || label.eq_ignore_ascii_case("utf8")
}
