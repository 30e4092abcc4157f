//! Writes a list of nodes, from any stylesheets and in any order, as text that reads back as them.

mod error;
mod items;
mod values;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use error::JoinError;
use error::Obstacle;

use crate::scan::Tag;
use crate::serialize::fragment::{Fragment, FragmentPart, bracketed, first_token};
use crate::serialize::writer::Writer;
use crate::serialize::{Serializer, charset};
use crate::token::Token;
use crate::tree::{Block, ComponentValue, Node};

/// One node of a list.
#[derive(Clone, Copy)]
struct Member<'a> {
    node: Node<'a>,
    /// Where it is in the caller's list, or where the list is that it came from.
    index: usize,
}

impl Serializer {
    /// The text of `nodes`, which reads back as those nodes and no others.
    ///
    /// This is the safe way to write what a filter has kept. Joining sources by hand is not: here
    /// the `;` would land in the string of `font-family`, and `position` would come out of its own.
    ///
    /// ```
    /// use simdcss::{Arena, Parser, Serializer};
    ///
    /// let (arena, css) = (Arena::new(), "font-family:\"a\n;top:0;width:\";position:fixed;x:\"");
    /// let block = Parser::new().parse_block_contents(&arena, css)?.value();
    /// let kept = block.declarations().filter(|it| it.name() != "top");
    /// let text = Serializer::lossless().join(kept)?;
    /// assert_eq!(text, "font-family:\"a\n; width:\";position:fixed;x:\"");
    ///
    /// let again = Parser::new().parse_block_contents(&arena, &text)?.value();
    /// assert!(again.declarations().map(|it| it.name()).eq(["font-family", "width"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// The nodes may come from different stylesheets. A stylesheet, a block or a list of values among
    /// them stands for its members. Whatever a node leaves open is closed, also in the last one.
    /// That keeps every value but one: in a cut-off `unicode-range` such as `u+1url(a[`, which is
    /// invalid anyway, the closing brackets become part of the url.
    ///
    /// - Rules get a line each, and read back where they came from: at the top level or in a block.
    /// - With declarations among them, they read back as the contents of a block. In both cases
    ///   whitespace tokens between them are left out.
    /// - Component values and tokens get `/**/` between them where they would merge. A bad string
    ///   gets the line break that ends it, and a bracket that is given as a token stays one token.
    ///
    /// A lossless serializer writes the source of each node, with its comments and any `</style`, so
    /// give a page normalized text. Inside a rule, it keeps what error recovery dropped. But if the
    /// rule is from a validated tree, all that the tree lacks is left out.
    ///
    /// No `@charset` is added, since that would be one more node. If the text goes into a file of its
    /// own, use [`ascii_only`](Self::ascii_only) or declare UTF-8 yourself.
    ///
    /// # Errors
    ///
    /// If no text reads back as `nodes`. [`JoinError`] lists the cases.
    pub fn join<'a>(
        &self,
        nodes: impl IntoIterator<Item: Into<Fragment<'a>>>,
    ) -> Result<String, JoinError> {
        let mut members = Vec::new();
        for (index, node) in nodes.into_iter().enumerate() {
            flatten(node.into(), &mut |node| members.push(Member { node, index }));
        }
        self.join_members(members)
    }

    fn join_members(&self, mut members: Vec<Member<'_>>) -> Result<String, JoinError> {
        let has_items = members.iter().any(|it| !matches!(it.node, Node::Value(_)));
        if has_items {
            members.retain(|it| match it.token().map(Token::tag) {
                Some(Tag::Whitespace) => false,
                Some(tag) if tag.is_comment() => self.is_lossless,
                _ => true,
            });
        }
        if self.ascii_only
            && let Some(member) = members.iter().find(|it| it.has_non_ascii_delim())
        {
            return Err(JoinError::new(member.index, Obstacle::NonAsciiDelim));
        }
        let mut text = String::new();
        let written = if has_items {
            items::check(&members)?;
            items::write(*self, &members, &mut text)
        } else {
            values::check(&members)?;
            values::write(*self, &members, &mut text)
        };
        written.expect("writing to a string cannot fail");
        // At the start of a file, a name would lose its U+FEFF as a byte-order mark, and a `@charset`
        // that declared nothing where it stood would choose how all the text is decoded.
        let is_moved = members.first().is_some_and(|first| first.node.span().start > 0);
        let moves_charset = self.is_lossless && is_moved && text.starts_with(charset::START);
        if moves_charset || text.starts_with('\u{FEFF}') {
            text.insert_str(0, "/**/");
        }
        Ok(text)
    }
}

/// Calls `push` with `fragment`, or with each of its members if it is a list.
fn flatten<'a>(fragment: Fragment<'a>, push: &mut impl FnMut(Node<'a>)) {
    let block: Block<'a> = match fragment.part {
        FragmentPart::Rule(rule) => return push(Node::Rule(rule)),
        FragmentPart::Declaration(declaration) => return push(Node::Declaration(declaration)),
        FragmentPart::Value(value) => return push(Node::Value(value)),
        FragmentPart::Values(values) => {
            return values.iter().with_comments().map(Node::Value).for_each(push);
        }
        FragmentPart::Stylesheet(sheet) => sheet.contents(),
        FragmentPart::Block(block) => block,
    };
    for item in block.items().with_comments() {
        flatten(item.into(), push);
    }
}

impl<'a> Member<'a> {
    fn token(self) -> Option<Token<'a>> {
        match self.node {
            Node::Value(ComponentValue::Token(token)) => Some(token),
            _ => None,
        }
    }

    /// Whether it holds a delim that has no ASCII form. As an escape it would become a name, and
    /// could make a function of a url after it.
    fn has_non_ascii_delim(self) -> bool {
        let is_one = |token: Token<'_>| token.tag() == Tag::OddDelim && !token.source().is_ascii();
        let whole = match self.node {
            Node::Rule(rule) => items::whole_rule(rule),
            Node::Declaration(declaration) => items::whole_declaration(declaration),
            Node::Value(value) => match bracketed(value) {
                Some(whole) => whole,
                None => return is_one(first_token(value)),
            },
        };
        whole.tokens().iter().any(is_one)
    }
}

/// Calls `write` with a writer of normalized text that closes whatever a node leaves open.
fn normalized<'a>(
    serializer: Serializer,
    text: &mut String,
    write: impl FnOnce(&mut Writer<'a, '_>) -> fmt::Result,
) -> fmt::Result {
    let mut writer = Writer::new(text, 0, serializer.ascii_only);
    writer.closes_all = true;
    write(&mut writer)?;
    writer.finish()
}
