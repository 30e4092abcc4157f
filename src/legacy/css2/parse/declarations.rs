//! `declaration`, `expr`, `term`, `function` and `hexcolor`.

use super::{Reader, Step, Stop};
use crate::Error;
use crate::legacy::css2::layout::Role;
use crate::legacy::kind::Tag;

/// What may follow a declaration, and the words for what is expected before it, after its value,
/// and after `!important`.
struct Ends(&'static [Tag], [&'static str; 3]);

/// The end of the input is an error of the block, not of the declaration.
const IN_BLOCK: Ends = Ends(
    &[Tag::Semicolon, Tag::CloseCurly, Tag::End],
    ["a property name, `;` or `}`", "a value, `!important`, `;` or `}`", "`;` or `}`"],
);
const ALONE: Ends = Ends(
    &[Tag::Semicolon, Tag::End],
    ["a property name or `;`", "a value, `!important` or `;`", "`;`"],
);

impl Reader<'_> {
    /// A block of declarations, from its `{` through its `}`.
    pub(super) fn block(&mut self) -> Result<(), Error> {
        self.advance();
        self.declarations(&IN_BLOCK)?;
        if self.take(Tag::CloseCurly) {
            return Ok(());
        }
        self.report(Role::Declaration, Stop::Expected("`}`"))
    }

    /// The same without the braces, as all of the input.
    pub(super) fn declaration_list(&mut self) -> Result<(), Error> {
        self.declarations(&ALONE)
    }

    fn declarations(&mut self, ends: &Ends) -> Result<(), Error> {
        loop {
            self.spaces();
            let (start, entry) = (self.at, self.entries.len());
            if !ends.0.contains(&self.tag())
                && let Err(stop) = self.declaration(ends)
            {
                let is_in_value = self.entries.len() > entry + 1;
                self.report(if is_in_value { Role::Term } else { Role::Declaration }, stop)?;
                self.entries.truncate(entry);
                self.recover(start, ends.0);
            }
            if !self.take(Tag::Semicolon) {
                return Ok(());
            }
        }
    }

    fn declaration(&mut self, &Ends(ends, [before, after_value, after_all]): &Ends) -> Step {
        let declaration = self.open(Role::Declaration, None)?;
        self.expect(&[Tag::Ident], before)?;
        self.spaces();
        self.expect(&[Tag::Colon], "`:` after the property name")?;
        self.spaces();
        self.expression()?;
        let is_important = self.take(Tag::ImportantSym);
        self.entries[declaration].mark = is_important.then_some(b'!');
        self.close(declaration);
        self.spaces();
        self.look_for(ends, if is_important { after_all } else { after_value })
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
