//! `stylesheet`, `import`, `media`, `page`, `font_face` and `ruleset`.

use super::{Reader, Step, Stop};
use crate::Error;
use crate::legacy::css2::layout::Role;
use crate::legacy::kind::Tag;

/// Where a rule stands. Each place allows fewer kinds of rule than the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum RuleSlot {
    First,
    Imports,
    Rest,
    InMedia,
}

impl Reader<'_> {
    pub(super) fn stylesheet(&mut self) -> Result<(), Error> {
        let (first, mut place) = (self.at, RuleSlot::Imports);
        loop {
            let is_gap = |tag: Tag| tag.is_trivia() || matches!(tag, Tag::Cdo | Tag::Cdc);
            self.at = self.linked.tape.skip(self.at, is_gap);
            if self.tag() == Tag::End {
                return Ok(());
            }
            let kept = self.rule(if self.at == first { RuleSlot::First } else { place })?;
            if kept.is_some_and(|role| !matches!(role, Role::Charset | Role::Import)) {
                place = RuleSlot::Rest;
            }
        }
    }

    /// Reads one rule, and gives its role if it is kept. The block of a rule that is dropped is
    /// still read, for its errors.
    fn rule(&mut self, place: RuleSlot) -> Result<Option<Role>, Error> {
        let start = self.at;
        let role = match self.tag() {
            Tag::CharsetSym => Some(Role::Charset),
            Tag::ImportSym => Some(Role::Import),
            Tag::MediaSym => Some(Role::Media),
            Tag::PageSym => Some(Role::Page),
            Tag::FontFaceSym => Some(Role::FontFace),
            _ if self.token().source().starts_with('@') => None,
            _ => Some(Role::RuleSet),
        };
        let is_at_rule = role != Some(Role::RuleSet);
        let role = role.filter(|role| match role {
            Role::Charset => place == RuleSlot::First,
            Role::Import => place <= RuleSlot::Imports,
            Role::RuleSet => true,
            _ => place <= RuleSlot::Rest,
        });

        let entry = self.open(role.unwrap_or(Role::RuleSet), None)?;
        let prelude = self.prelude(role, place);
        let kept = role.filter(|_| prelude.is_ok());
        if let Err(stop) = prelude {
            self.report(role.unwrap_or(Role::Root), stop)?;
            let or_block = |is_stop: bool, tag: Tag| if is_stop { tag } else { Tag::OpenCurly };
            let semicolon = or_block(is_at_rule, Tag::Semicolon);
            let closer = or_block(place == RuleSlot::InMedia, Tag::CloseCurly);
            self.recover(start, &[Tag::OpenCurly, semicolon, closer]);
        }
        match (self.tag(), role) {
            (Tag::OpenCurly, Some(Role::Media)) => self.rule_sets()?,
            (Tag::OpenCurly, Some(Role::Page | Role::FontFace | Role::RuleSet)) => {
                self.block()?;
            }
            (Tag::OpenCurly | Tag::Semicolon, _) => {
                self.at = self.linked.after_value(self.at) - 1;
                self.advance();
            }
            _ => {}
        }
        match kept {
            Some(_) => self.close(entry),
            None => self.entries.truncate(entry),
        }
        Ok(kept)
    }

    /// All of a rule before its block or `;`.
    fn prelude(&mut self, role: Option<Role>, place: RuleSlot) -> Step {
        match role {
            Some(Role::Charset) => self.charset(),
            Some(Role::Import) => self.import(),
            Some(Role::Media) => {
                self.advance_spaced();
                self.media_list()?;
                self.look_for(&[Tag::OpenCurly], "`,` or `{`")
            }
            Some(Role::Page) => self.page(),
            Some(Role::FontFace) => {
                self.advance_spaced();
                self.look_for(&[Tag::OpenCurly], "`{`")
            }
            Some(_) => self.selectors(),
            None if place == RuleSlot::InMedia => Err(Stop::Expected("a selector or `}`")),
            None => Err(Stop::Expected("a rule")),
        }
    }

    fn charset(&mut self) -> Step {
        // CSS 2.2 allows only the one space that is part of its keyword.
        let advance = if self.is_css2 { Reader::advance_spaced } else { Reader::advance };
        advance(self);
        self.look_for(&[Tag::String], "a string")?;
        advance(self);
        self.look_for(&[Tag::Semicolon], "`;`")
    }

    fn import(&mut self) -> Step {
        self.advance_spaced();
        self.expect(&[Tag::String, Tag::Url], "a string or a url")?;
        self.spaces();
        if self.tag() != Tag::Ident {
            return self.look_for(&[Tag::Semicolon], "a medium or `;`");
        }
        self.media_list()?;
        self.look_for(&[Tag::Semicolon], "`,` or `;`")
    }

    fn media_list(&mut self) -> Step {
        loop {
            self.expect(&[Tag::Ident], "a medium, such as `print`")?;
            self.spaces();
            if !self.take(Tag::Comma) {
                return Ok(());
            }
            self.spaces();
        }
    }

    fn page(&mut self) -> Step {
        self.advance_spaced();
        if self.is_css2 {
            self.take(Tag::Ident);
        }
        let has_pseudo = self.take(Tag::Colon);
        if has_pseudo {
            self.expect(&[Tag::Ident], "a name after `:`")?;
        }
        let is_complete = self.spaces() | has_pseudo;
        self.look_for(&[Tag::OpenCurly], if is_complete { "`{`" } else { "`:` or `{`" })
    }

    /// The block of `@media`. No other block is read within it, so this recurses only once.
    fn rule_sets(&mut self) -> Result<(), Error> {
        self.advance_spaced();
        while !self.take(Tag::CloseCurly) {
            if self.tag() == Tag::End {
                return self.report(Role::Media, Stop::Expected("a selector or `}`"));
            }
            self.rule(RuleSlot::InMedia)?;
            self.spaces();
        }
        Ok(())
    }
}
