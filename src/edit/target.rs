//! What an edit can be aimed at, and the proof that it is in the editor's tree.

use core::ops::Range;
use core::ptr;

use super::{Editor, refusal};
use crate::error::{Error, ErrorKind};
use crate::scan::Tape;
use crate::token::Token;
use crate::tree::layout::{Linked, Tree};
use crate::tree::{
    AtRule, Block, ComponentValue, Declaration, Function, Item, Node, QualifiedRule, Rule,
    SimpleBlock, Values,
};

/// What an [`Editor`] replaces, removes or inserts beside. Each of these converts into one:
///
/// | Target | New text |
/// |---|---|
/// | A rule or a declaration | Any number of rules, and in a block declarations too |
/// | [`Values`], a component value or a [`Token`], in a declaration's value or a prelude | Component values |
/// | The token that is the name of a declaration, an at-rule or a function | One token of the same kind, such as `top`, `@media` or `rgb(` |
/// | A comment or whitespace between rules or declarations | As for one of those |
/// | A comment or whitespace anywhere else | Comments and whitespace |
///
/// Other punctuation cannot be edited, nor can what error recovery or validation dropped. To change
/// `!important`, replace the declaration.
#[derive(Clone, Copy)]
pub struct EditTarget<'a>(pub(super) TargetPart<'a>);

#[derive(Clone, Copy)]
pub(super) enum TargetPart<'a> {
    /// A rule or a declaration.
    Entry(&'a Tree<'a>, u32),
    Tokens(TargetTokens<'a>),
}

/// Whole component values, or else one token of any kind.
#[derive(Clone, Copy)]
pub(super) struct TargetTokens<'a> {
    tape: &'a Tape<'a>,
    start: u32,
    end: u32,
    is_token: bool,
}

/// [`TargetTokens`] on the main tape of the editor's tree.
pub(super) struct Located {
    pub tokens: Range<u32>,
    /// Whether it is one bracket of a pair, or the name of a function.
    pub is_bracket: bool,
}

impl core::fmt::Debug for EditTarget<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("EditTarget").finish_non_exhaustive()
    }
}

impl<'a> From<Values<'a>> for EditTarget<'a> {
    fn from(values: Values<'a>) -> EditTarget<'a> {
        let (tape, Values { start, end, .. }) = (values.tape(), values);
        EditTarget(TargetPart::Tokens(TargetTokens { tape, start, end, is_token: false }))
    }
}

impl<'a> From<Token<'a>> for EditTarget<'a> {
    fn from(Token { tape, index, .. }: Token<'a>) -> EditTarget<'a> {
        let (start, end) = (index, index + 1);
        EditTarget(TargetPart::Tokens(TargetTokens { tape, start, end, is_token: true }))
    }
}

macro_rules! targets {
    ($($handle:ident: $pattern:pat => $target:expr,)*) => {$(
        impl<'a> From<$handle<'a>> for EditTarget<'a> {
            fn from($pattern: $handle<'a>) -> EditTarget<'a> {
                $target
            }
        }
    )*};
}

targets! {
    QualifiedRule: it => EditTarget(TargetPart::Entry(it.tree, it.index)),
    AtRule: it => EditTarget(TargetPart::Entry(it.tree, it.index)),
    Declaration: it => EditTarget(TargetPart::Entry(it.tree, it.index)),
    Function: it => Values::new(it.linked, it.opener..it.linked.after_block(it.opener)).into(),
    SimpleBlock: it => Values::new(it.linked, it.opener..it.linked.after_block(it.opener)).into(),
    Rule: rule => match rule {
        Rule::Qualified(rule) => rule.into(),
        Rule::At(rule) => rule.into(),
    },
    ComponentValue: value => match value {
        ComponentValue::Token(token) => token.into(),
        ComponentValue::Function(function) => function.into(),
        ComponentValue::Block(block) => block.into(),
    },
    Item: item => match item {
        Item::Declaration(declaration) => declaration.into(),
        Item::Rule(rule) => rule.into(),
        Item::Comment(comment) => comment.into(),
        Item::Dropped(values) => values.into(),
    },
    Node: node => match node {
        Node::Rule(rule) => rule.into(),
        Node::Declaration(declaration) => declaration.into(),
        Node::Value(value) => value.into(),
    },
}

impl Editor<'_> {
    pub(super) fn check_entry(&self, tree: &Tree<'_>, index: u32) -> Result<(), Error> {
        check_is_own(self.is_own(tree) && self.root.entries().contains(&index))
    }

    pub(super) fn check_block(&self, block: Block<'_>) -> Result<(), Error> {
        check_is_own(self.is_own(block.tree) && covers(self.root.extent(), block.extent()))
    }

    fn is_own(&self, tree: &Tree<'_>) -> bool {
        ptr::addr_eq(tree, self.root.tree)
    }

    pub(super) fn locate(&self, target: TargetTokens<'_>) -> Result<Located, Error> {
        let (tree, TargetTokens { tape, start, end, is_token }) = (self.root.tree, target);
        let is_on_ranges = tree.ranges.is_some_and(|it| ptr::addr_eq(tape, &it.linked.tape));
        let tokens = if is_on_ranges {
            let span = tape.span(start..end);
            let reason = "this part of a `unicode-range` is too unusual; replace the declaration";
            whole_values_at(tree.linked, span.clone()).ok_or_else(|| refusal(span.start, reason))?
        } else {
            check_is_own(ptr::addr_eq(tape, self.root.tape()))?;
            start..end
        };
        check_is_own(covers(self.root.extent(), tokens.clone()))?;

        let is_paired = |index: u32| {
            let tag = self.root.tape().tag(index);
            tag.is_opener() || (tag.is_closer() && !tree.linked.is_stray(index))
        };
        let is_bracket = is_token && tokens.clone().any(is_paired);
        Ok(Located { tokens, is_bracket })
    }
}

/// The tokens of the main tape that are the bytes `span`, if they are whole component values.
///
/// The value of a `unicode-range` is on a second tape, where `U+26` is one token and not the two `U`
/// and `+26`. In odd cases such as `U+1url(`, the tapes do not even agree on brackets.
fn whole_values_at(main: &Linked<'_>, span: Range<usize>) -> Option<Range<u32>> {
    let (start, end) = (main.tape.find(span.start)?, main.tape.find(span.end)?);
    let mut next = start;
    while next < end && (!main.tape.tag(next).is_closer() || main.is_stray(next)) {
        next = main.after_value(next);
    }
    (next == end).then_some(start..end)
}

fn check_is_own(is_own: bool) -> Result<(), Error> {
    let message = "cannot edit a node that is not from the editor's own tree";
    if is_own { Ok(()) } else { Err(Error::of_edit(ErrorKind::InvalidEdit, message)) }
}

/// Whether `inner`, which may be empty, lies within `outer` or at its edge.
pub(super) fn covers<T: Ord>(outer: Range<T>, inner: Range<T>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
