//! Checks new text on its own, before it is near any other.

use core::fmt;
use core::ops::Range;

use super::refusal;
use crate::arena::Arena;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::error::Error;
use crate::parse::Parser;
use crate::scan::{Idents, Tag, machine};
use crate::serialize::verbatim::ends_in_escape;
use crate::tree::{Block, Item};

/// The text of an edit.
#[derive(Clone, Copy)]
pub struct NewText<'t> {
    pub css: &'t str,
    /// The byte of the source at which it goes.
    pub offset: usize,
    pub idents: Idents,
}

impl NewText<'_> {
    /// Whether it holds only whitespace and comments.
    pub fn is_trivia(self) -> bool {
        tokens(self.css, self.idents).all(|(tag, _)| tag.is_trivia())
    }

    fn refuse<T>(self, reason: impl fmt::Display) -> Result<T, Error> {
        Err(refusal(self.offset, reason))
    }

    fn check_style_end(self) -> Result<(), Error> {
        if holds_style_end(self.css.as_bytes()) {
            return self.refuse(r"`</style` would end a page's style element; write `<\/style`");
        }
        Ok(())
    }

    /// Refuses the text for the first of its `diagnostics` that matters. An error within one of the
    /// `blocks` does not: the parser recovers before the block ends, so a rule may keep its hacks.
    fn check_diagnostics(
        self,
        mut diagnostics: Diagnostics<'_>,
        blocks: impl Iterator<Item = Range<usize>>,
    ) -> Result<(), Error> {
        let mut blocks = blocks.peekable();
        let matters = |problem: &Diagnostic<'_>| {
            let start = problem.span().start;
            while blocks.next_if(|block| block.end <= start).is_some() {}
            let is_contained = blocks.peek().is_some_and(|block| block.start <= start);
            match problem.code() {
                // Browsers read such a delim as part of a name, and so may pair brackets otherwise.
                Code::UnclosedBlock | Code::NonAsciiDelim => true,
                Code::CustomPropertyRule => !is_contained,
                code => code.severity() == Severity::Error && !is_contained,
            }
        };
        diagnostics.find(matters).map_or(Ok(()), |problem| {
            let (start, message) = (problem.span().start, problem.message());
            self.refuse(format_args!("at byte {start} of the new text, {message}"))
        })
    }
}

/// A parser without limits, which are for the sheet to keep and not for each part of it.
pub fn parser(idents: Idents) -> Parser {
    const NO_LIMIT: usize = usize::MAX;
    Parser::new().idents(idents).max_size(NO_LIMIT).max_depth(NO_LIMIT).max_diagnostics(NO_LIMIT)
}

/// The tag and the bytes of each token of `css`. For a short text this is quicker than a tape.
pub fn tokens(css: &str, idents: Idents) -> impl Iterator<Item = (Tag, Range<usize>)> {
    let mut end = 0;
    core::iter::from_fn(move || {
        let rest = Some(&css.as_bytes()[end..]).filter(|rest| !rest.is_empty())?;
        let (len, tag) = machine::css3(idents).token(rest);
        end += len;
        Some((tag, end - len..end))
    })
}

/// Whether `text` holds what ends an HTML `style` element.
pub fn holds_style_end(text: &[u8]) -> bool {
    const END: &[u8] = b"</style";
    let is_end =
        |at: usize| text.get(at..at + END.len()).is_some_and(|it| it.eq_ignore_ascii_case(END));
    memchr::memchr_iter(b'<', text).any(is_end)
}

/// Checks that `text` is whole component values.
pub fn check_values(text: NewText<'_>) -> Result<(), Error> {
    text.check_style_end()?;
    // Most new values have no bracket, bad token or odd character, and so need no parse.
    let is_plain = text.css.is_ascii() && !text.css.contains('\\');
    if is_plain && tokens(text.css, text.idents).all(|(tag, _)| tag < Tag::NOTABLE) {
        return Ok(());
    }
    let arena = Arena::new();
    let parsed = parser(text.idents).parse_component_values(&arena, text.css)?;
    text.check_diagnostics(parsed.diagnostics(), core::iter::empty())
}

/// Checks that `text` is one whole token that has this `tag`.
pub fn check_name(text: NewText<'_>, tag: Tag) -> Result<(), Error> {
    let is_one = tokens(text.css, text.idents).next() == Some((tag, 0..text.css.len()));
    if is_one && !ends_in_escape(text.css) {
        return Ok(());
    }
    text.refuse(match tag {
        Tag::AtKeyword => "the name of an at-rule can only become another, such as `@media`",
        Tag::Function => {
            "the name of a function can only become another but `url(`, such as `rgb(`"
        }
        _ => "the name of a declaration can only become another, such as `color`",
    })
}

/// Checks that `text` is whole rules, or in a block also declarations. Gives the offset at which the
/// last one lacks its `;`, if it does.
pub fn check_items(text: NewText<'_>, is_top_level: bool) -> Result<Option<usize>, Error> {
    if text.css.is_empty() {
        return Ok(None);
    }
    text.check_style_end()?;
    let arena = Arena::new();
    let (block, diagnostics) = parse_items(&arena, text.css, text.idents, is_top_level)?;
    text.check_diagnostics(diagnostics, block.rules().filter_map(|it| Some(it.block()?.span())))?;

    let is_unfinished = |item: &Item<'_>| match item {
        Item::Declaration(it) => it.tree.entry(it.index).stop == block.extent().end,
        Item::Rule(it) => it.prelude().end == block.extent().end,
        Item::Comment(_) | Item::Dropped(_) => false,
    };
    Ok(block.items().last().filter(is_unfinished).map(|item| item.span().end))
}

/// Parses `css` as the top level of a stylesheet, or else as the contents of a block.
pub fn parse_items<'a>(
    arena: &'a Arena,
    css: &'a str,
    idents: Idents,
    is_top_level: bool,
) -> Result<(Block<'a>, Diagnostics<'a>), Error> {
    if is_top_level {
        parser(idents).parse_stylesheet(arena, css).map(|it| (it.contents(), it.diagnostics()))
    } else {
        parser(idents).parse_block_contents(arena, css).map(|it| (it.value(), it.diagnostics()))
    }
}
