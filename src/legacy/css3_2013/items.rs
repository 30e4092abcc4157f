//! Rules and declarations. They are not stored: each is found among the values when it is asked for.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::values::{ComponentValue, ValueIter, Values};
use crate::Text;
use crate::diagnostic::{Code, Diagnostic};
use crate::legacy::kind::Tag;
use crate::legacy::tape::Tape;
use crate::legacy::{Token, Tokens};
use crate::tree::located;

/// An at-rule or a qualified rule.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    first: ComponentValue<'a>,
    prelude: Values<'a>,
    /// The block or the `;`.
    last: Option<ComponentValue<'a>>,
}

located!(Rule, "Its bytes in the source, through its block or `;`.");

impl<'a> Rule<'a> {
    /// Reads the rule that starts with `first` and goes on in `rest`.
    pub(super) fn read(
        first: ComponentValue<'a>,
        rest: &mut ValueIter<'a>,
    ) -> Result<Rule<'a>, Diagnostic<'static>> {
        let is_at_rule = first.token().tag() == Tag::AtKeyword;
        let prelude = match is_at_rule {
            true => rest.rest.before(&[Tag::OpenCurly, Tag::Semicolon]),
            false => Values { start: first.index, ..rest.rest }.before(&[Tag::OpenCurly]),
        };
        rest.rest.start = prelude.end;
        match rest.next() {
            None if !is_at_rule => Err(Diagnostic::new(Code::MissingBlock, prelude.span())),
            last => Ok(Rule { first, prelude, last }),
        }
    }

    fn tape(self) -> &'a Tape<'a> {
        self.prelude.tape()
    }

    fn extent(self) -> Range<u32> {
        self.first.index..self.last.map_or(self.prelude.end, |last| last.extent().end)
    }

    /// The name of an at-rule. A qualified rule has none.
    pub fn name(self) -> Option<Text<'a>> {
        Some(self.first.token()).filter(|token| token.tag() == Tag::AtKeyword).map(Token::text)
    }

    /// What is before its block or `;`, without the name.
    pub fn prelude(self) -> Values<'a> {
        self.prelude
    }

    /// What is in its block. The draft leaves that to be parsed as a
    /// [list of rules](super::Parser::parse_rule_list) or
    /// [of declarations](super::Parser::parse_declaration_list).
    pub fn block(self) -> Option<Values<'a>> {
        self.last?.values()
    }
}

/// `name: value`, perhaps with `!important`.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    whole: Values<'a>,
    value: Values<'a>,
}

located!(Declaration, "Its bytes in the source, from its name up to the `;` that ends it.");

impl<'a> Declaration<'a> {
    /// Reads all of `whole`, which starts with a significant value.
    pub(super) fn read(whole: Values<'a>) -> Result<Declaration<'a>, Diagnostic<'static>> {
        let invalid = |why| Diagnostic::new(Code::InvalidDeclaration, whole.span()).saying(why);
        let mut tokens = whole.significant().map(ComponentValue::token);
        if tokens.next().is_none_or(|name| name.tag() != Tag::Ident) {
            return Err(invalid("a declaration must start with a name, so this one is dropped"));
        }
        let Some(colon) = tokens.next().filter(|colon| colon.tag() == Tag::Colon) else {
            return Err(invalid("a `:` must follow the name, so this declaration is dropped"));
        };
        let (bang, word) = tokens.fold((colon, colon), |(_, last), token| (last, token));
        let is_important = bang.source() == "!"
            && word.tag() == Tag::Ident
            && word.text().eq_ignore_ascii_case("important");
        let end = if is_important { bang.index } else { whole.end };
        Ok(Declaration { whole, value: Values::new(whole.linked, colon.index + 1..end) })
    }

    fn tape(self) -> &'a Tape<'a> {
        self.whole.tape()
    }

    fn extent(self) -> Range<u32> {
        self.whole.extent()
    }

    /// Its name.
    pub fn name(self) -> Text<'a> {
        Token { tape: self.tape(), index: self.whole.start }.text()
    }

    /// Its value, with the whitespace around it but without `!important`.
    pub fn values(self) -> Values<'a> {
        self.value
    }

    /// Whether it ends with `!important`.
    pub fn is_important(self) -> bool {
        self.value.end < self.whole.end
    }

    /// Its tokens as they were scanned. The comments that are not within its value are found here.
    pub fn tokens(self) -> Tokens<'a> {
        self.whole.tokens()
    }
}

/// One member of a list of rules or of declarations.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// A rule. Among declarations it is an at-rule.
    Rule(Rule<'a>),
    /// A declaration.
    Declaration(Declaration<'a>),
    /// A comment, if [`Items::with_comments`] asked for them.
    Comment(Token<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    Stylesheet,
    Rules,
    Declarations,
}

/// A list of rules or of declarations, in source order. What is invalid is left out.
#[derive(Clone)]
pub struct Items<'a> {
    values: ValueIter<'a>,
    list: List,
}

impl<'a> Items<'a> {
    pub(super) fn new(values: Values<'a>, list: List) -> Items<'a> {
        Items { values: values.iter(), list }
    }

    /// Gives the comments between them too.
    #[must_use]
    pub fn with_comments(self) -> Items<'a> {
        Items { values: self.values.with_comments(), ..self }
    }

    /// The next item, or why it is dropped.
    pub(super) fn read(&mut self) -> Option<Result<Item<'a>, Diagnostic<'static>>> {
        loop {
            let first = self.values.next()?;
            return Some(match (first.token().tag(), self.list) {
                (Tag::Whitespace, _)
                | (Tag::Cdo | Tag::Cdc, List::Stylesheet)
                | (Tag::Semicolon, List::Declarations) => continue,
                (tag, _) if tag.is_comment() => Ok(Item::Comment(first.token())),
                (Tag::AtKeyword, _) | (_, List::Stylesheet | List::Rules) => {
                    Rule::read(first, &mut self.values).map(Item::Rule)
                }
                (_, List::Declarations) => {
                    let rest = &mut self.values.rest;
                    let whole = Values { start: first.index, ..*rest }.before(&[Tag::Semicolon]);
                    rest.start = whole.end;
                    Declaration::read(whole).map(Item::Declaration)
                }
            });
        }
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    fn next(&mut self) -> Option<Item<'a>> {
        core::iter::from_fn(|| self.read()).find_map(Result::ok)
    }
}

impl FusedIterator for Items<'_> {}

impl fmt::Debug for Items<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
