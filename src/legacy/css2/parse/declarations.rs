//! `declaration`, `expr`, `term`, `function` and `hexcolor`.

use super::{Reader, Step, Stop};
use crate::Error;
use crate::legacy::css2::layout::Role;
use crate::legacy::kind::Tag;

/// What may follow a declaration. The end of the input is an error of its block.
const ENDS: [Tag; 3] = [Tag::Semicolon, Tag::CloseCurly, Tag::End];

impl Reader<'_> {
    /// A block of declarations, from its `{` through its `}`.
    pub(super) fn declarations(&mut self) -> Result<(), Error> {
        loop {
            self.advance_spaced();
            let (start, entry) = (self.at, self.entries.len());
            if !ENDS.contains(&self.tag())
                && let Err(stop) = self.declaration()
            {
                let is_in_value = self.entries.len() > entry + 1;
                self.report(if is_in_value { Role::Term } else { Role::Declaration }, stop)?;
                self.entries.truncate(entry);
                self.recover(start, &ENDS);
            }
            if self.take(Tag::CloseCurly) {
                return Ok(());
            } else if self.tag() == Tag::End {
                return self.report(Role::Declaration, Stop::Expected("`}`"));
            }
        }
    }

    fn declaration(&mut self) -> Step {
        let declaration = self.open(Role::Declaration, None)?;
        self.expect(&[Tag::Ident], "a property name, `;` or `}`")?;
        self.spaces();
        self.expect(&[Tag::Colon], "`:` after the property name")?;
        self.spaces();
        self.expression()?;
        if self.take(Tag::ImportantSym) {
            self.entries[declaration].mark = Some(b'!');
            self.spaces();
            self.look_for(&ENDS, "`;` or `}`")?;
        }
        self.close(declaration);
        self.look_for(&ENDS, "a value, `!important`, `;` or `}`")
    }

    /// Terms and operators. A function that is still open has the one around it as its `next`, in
    /// place of a stack.
    fn expression(&mut self) -> Step {
        const NONE: usize = 0;
        let (mut function, mut operator) = (NONE, None);
        loop {
            let term = self.open(Role::Term, operator.take())?;
            if self.term()? == Tag::Function {
                self.entries[term].next = function as u32;
                function = term;
                continue;
            }
            self.close(term);
            while function != NONE && self.take(Tag::CloseParen) {
                let around = self.entries[function].next as usize;
                self.close(function);
                self.spaces();
                function = around;
            }
            operator = self.delim(b"/,");
            if operator.is_some() {
                self.advance_spaced();
            } else if !self.is_at_sign() && !is_term(self.tag()) {
                let is_open = function != NONE;
                return if is_open { Err(Stop::Expected("a value or `)`")) } else { Ok(()) };
            }
        }
    }

    /// Takes a term, or the opener of a function, and gives the tag of its token.
    fn term(&mut self) -> Result<Tag, Stop> {
        if self.is_at_sign() {
            self.advance();
            if !is_signable(self.tag()) {
                return Err(Stop::Expected("a number or a function after the sign"));
            }
        }
        let tag = self.tag();
        if !is_term(tag) {
            return Err(Stop::Expected("a value"));
        }
        if tag == Tag::Hash {
            let digits = self.token().text().chars();
            if !(digits.clone().all(|it| it.is_ascii_hexdigit()) && matches!(digits.count(), 3 | 6))
            {
                return Err(Stop::InvalidColor);
            }
        }
        self.advance_spaced();
        Ok(tag)
    }

    fn is_at_sign(&self) -> bool {
        self.is_css2 && self.delim(b"+-").is_some()
    }
}

/// Neither grammar has a term for a number with an unknown unit.
fn is_signable(tag: Tag) -> bool {
    tag == Tag::Function || tag.is_numeric() && tag != Tag::Dimension
}

fn is_term(tag: Tag) -> bool {
    matches!(tag, Tag::String | Tag::Ident | Tag::Url | Tag::UnicodeRange | Tag::Hash)
        || is_signable(tag)
}
