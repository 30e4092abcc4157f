//! `selector`, `simple_selector`, `class`, `attrib` and `pseudo`.

use super::{Reader, Step, Stop};
use crate::legacy::css2::layout::Role;
use crate::legacy::kind::Tag;

impl Reader<'_> {
    /// The selectors of a rule set, up to its `{`.
    pub(super) fn selectors(&mut self) -> Step {
        loop {
            let start = self.at;
            self.selector()?;
            if !self.take(Tag::Comma) {
                let expected = if self.at == start { "a selector" } else { "`,` or `{`" };
                return self.look_for(&[Tag::OpenCurly], expected);
            }
            self.spaces();
        }
    }

    fn selector(&mut self) -> Step {
        let (selector, mut combinator) = (self.open(Role::Selector, None)?, None);
        loop {
            self.simple_selector(combinator)?;
            // In CSS2 nothing at all is a combinator too: `a*` is `a *`.
            let is_apart = self.spaces() || self.is_css2;
            combinator = self.delim(b"+>");
            if combinator.is_some() {
                self.advance_spaced();
            } else if is_apart && (self.is_at_element() || self.is_at_qualifier()) {
                combinator = Some(b' ');
            } else {
                self.close(selector);
                return Ok(());
            }
        }
    }

    fn is_at_element(&self) -> bool {
        self.tag() == Tag::Ident || self.delim(b"*").is_some()
    }

    fn is_at_qualifier(&self) -> bool {
        matches!(self.tag(), Tag::Hash | Tag::OpenSquare | Tag::Colon) || self.delim(b".").is_some()
    }

    fn simple_selector(&mut self, combinator: Option<u8>) -> Step {
        let simple = self.open(Role::SimpleSelector, combinator)?;
        if self.is_at_element() {
            self.advance();
        } else if !self.is_at_qualifier() {
            if !self.is_css2 {
                return Err(Stop::Expected("a selector"));
            } else if combinator.is_some() {
                // It is empty. Keep it within its selector, which may end with the combinator.
                self.entries[simple].first = self.taken;
            }
        }
        while self.is_at_qualifier() {
            let (qualifier, tag) = (self.open(Role::Qualifier, None)?, self.tag());
            self.advance();
            match tag {
                Tag::Hash => {}
                Tag::OpenSquare => self.attribute()?,
                Tag::Colon => self.pseudo()?,
                _ => self.expect(&[Tag::Ident], "a class name after `.`")?,
            }
            self.close(qualifier);
        }
        self.close(simple);
        Ok(())
    }

    /// What follows `[`.
    fn attribute(&mut self) -> Step {
        self.spaces();
        self.expect(&[Tag::Ident], "the name of an attribute")?;
        self.spaces();
        if !matches!(self.token().source(), "=" | "~=" | "|=") {
            return self.expect(&[Tag::CloseSquare], "`=`, `~=`, `|=` or `]`");
        }
        self.advance_spaced();
        self.expect(&[Tag::Ident, Tag::String], "a name or a string")?;
        self.spaces();
        self.expect(&[Tag::CloseSquare], "`]`")
    }

    /// What follows `:`.
    fn pseudo(&mut self) -> Step {
        if !self.take(Tag::Function) {
            return self.expect(&[Tag::Ident], "a name after `:`");
        }
        self.spaces();
        if self.is_css2 {
            self.expect(&[Tag::Ident], "a name")?;
        } else if !self.take(Tag::Ident) {
            return self.expect(&[Tag::CloseParen], "a name or `)`");
        }
        self.spaces();
        self.expect(&[Tag::CloseParen], "`)`")
    }
}
