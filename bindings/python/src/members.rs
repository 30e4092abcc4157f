//! The ways to go through a list or a tree, as one type that can be held beside its document.

use simdcss::{ComponentValue, Item, Items, Node, TokenIter, TokenKind, ValueIter, Walk};
use yoke::Yokeable;

use crate::tree::List;

/// An iterator over nodes.
#[derive(Yokeable)]
pub enum Members<'a> {
    Items(Items<'a>),
    Values(ValueIter<'a>),
    Tokens {
        tokens: TokenIter<'a>,
        comments: bool,
        whitespace: bool,
    },
    /// One walk and then another, as over a rule's prelude and its block.
    Walks(Option<Walk<'a>>, Option<Walk<'a>>),
    Declarations(Walk<'a>),
    Comments(TokenIter<'a>),
}

impl Members<'_> {
    /// What `list` holds as a sequence. Only tokens have comments among them.
    pub fn of(list: List<'_>) -> Members<'_> {
        Members::chosen(list, matches!(list, List::Tokens(_)), true)
    }

    /// What `list` holds, with or without its comments and its whitespace.
    pub fn chosen(list: List<'_>, comments: bool, whitespace: bool) -> Members<'_> {
        match (list, list.block()) {
            (_, Some(block)) if comments => Members::Items(block.items().with_comments()),
            (_, Some(block)) => Members::Items(block.items()),
            (List::Tokens(values), _) => {
                Members::Tokens { tokens: values.tokens().iter(), comments, whitespace }
            }
            _ => {
                let values = list.values().iter();
                let values = if comments { values.with_comments() } else { values };
                Members::Values(if whitespace { values } else { values.skip_whitespace() })
            }
        }
    }

    /// What `list` holds, and all that is inside that.
    pub fn walk(list: List<'_>) -> Members<'_> {
        match (list, list.block()) {
            (_, Some(block)) => Members::Walks(Some(block.walk()), None),
            (List::Tokens(_), _) => Members::of(list),
            _ => Members::Walks(Some(list.values().walk()), None),
        }
    }

    /// All that is inside `node`.
    pub fn inside(node: Node<'_>) -> Members<'_> {
        let (values, block) = children(node);
        Members::Walks(values.map(|it| it.walk()), block.map(|it| it.walk()))
    }
}

/// The prelude or the values of `node`, and its block.
pub fn children(node: Node<'_>) -> (Option<simdcss::Values<'_>>, Option<simdcss::Block<'_>>) {
    match node {
        Node::Rule(rule) => (Some(rule.prelude()), rule.block()),
        Node::Declaration(declaration) => (Some(declaration.values()), None),
        Node::Value(ComponentValue::Function(function)) => (Some(function.values()), None),
        Node::Value(ComponentValue::Block(block)) => (Some(block.values()), None),
        _ => (None, None),
    }
}

impl<'a> Iterator for Members<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let token = |token| Node::Value(ComponentValue::Token(token));
        match self {
            Members::Items(items) => items.find_map(|item| match item {
                Item::Rule(rule) => Some(Node::Rule(rule)),
                Item::Declaration(declaration) => Some(Node::Declaration(declaration)),
                Item::Comment(comment) => Some(token(comment)),
                _ => None,
            }),
            Members::Values(values) => values.next().map(Node::Value),
            Members::Tokens { tokens, comments, whitespace } => {
                let found = tokens.find(|it| match it.kind() {
                    TokenKind::Comment => *comments,
                    TokenKind::Whitespace => *whitespace,
                    _ => true,
                });
                found.map(token)
            }
            Members::Walks(first, second) => {
                first.as_mut().and_then(Walk::next).or_else(|| second.as_mut()?.next())
            }
            Members::Declarations(walk) => {
                let found = walk.find(|node| matches!(node, Node::Declaration(_)));
                walk.skip_children();
                found
            }
            Members::Comments(tokens) => {
                tokens.find(|it| it.kind() == TokenKind::Comment).map(token)
            }
        }
    }
}
