//! The other ways to read a tree agree with plain iteration, which `parsing` has checked.

use simdcss::{
    Arena, Block, ComponentValue, Item, LineIndex, Node, Parser, Token, TokenKind, Values, Walk,
};

use super::observe;
use crate::spec::{self, Kind, Span};

/// Walks, comments, spans and trimming. The bits of `skips` say in turn whether a walk skips the
/// children of a node.
pub fn handles(css: &str, skips: u64) {
    let (parser, arena) = (Parser::new(), Arena::new());
    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    let style = parser.parse_block_contents(&arena, css).unwrap().value();
    let values = parser.parse_component_values(&arena, css).unwrap().value();
    assert_eq!(sheet.source(), css);

    for skips in [0, skips] {
        walk(css, sheet.walk(), items(sheet.contents()), skips);
        walk(css, style.walk(), items(style), skips);
        walk(css, values.walk(), values.iter().map(Node::Value).collect(), skips);
    }

    let tokens = spec::tokenize(css, 0..css.len(), false, false).tokens.into_iter();
    let expected: Vec<Span> =
        tokens.filter(|it| matches!(it.kind, Kind::Comment(_))).map(|it| it.span).collect();
    for block in [sheet.contents(), style] {
        assert_eq!(comments(block), expected, "the comments of {css:?}");
        descent(block);
        block.rules().filter_map(|rule| rule.block()).take(1).for_each(descent);
    }
    list(values);

    for offset in (0..=css.len()).step_by(1 + css.len() / 20) {
        for block in [sheet.contents(), style] {
            let expected = block.walk().map(Node::span).filter(|span| span.contains(&offset));
            assert!(block.nodes_at(offset).map(Node::span).eq(expected), "{offset} of {css:?}");
        }
    }
}

/// A descent gives each item with its depth and its block's state. Here that is the start of the nearest
/// rule around it that starts at an even offset, and the number of items since that state was set.
fn descent(block: Block<'_>) {
    let mut descent = block.descend((None, 0));
    let mut open = vec![(block.items(), (None, 0))];
    while let Some(depth) = open.len().checked_sub(1) {
        let (items, state) = &mut open[depth];
        let Some(item) = items.next() else {
            open.pop();
            continue;
        };
        let (found, found_state) = descent.advance().unwrap();
        assert_eq!((found.span(), *found_state), (item.span(), *state));
        let mut inside = *state;
        state.1 += 1;
        found_state.1 += 1;
        assert_eq!(descent.depth(), depth);
        if item.span().start.is_multiple_of(2) {
            inside = (Some(item.span().start), 0);
            descent.set_inside(inside);
        }
        if let Item::Rule(rule) = item {
            open.extend(rule.block().map(|block| (block.items(), inside)));
        }
    }
    assert!(descent.advance().is_none());
}

fn items(block: Block<'_>) -> Vec<Node<'_>> {
    assert_eq!(block.is_empty(), block.items().next().is_none());
    assert_eq!(block.rules().count() + block.declarations().count(), block.items().count());
    let node = |item| match item {
        Item::Declaration(declaration) => Node::Declaration(declaration),
        Item::Rule(rule) => Node::Rule(rule),
        other => panic!("not asked for: {other:?}"),
    };
    block.items().map(node).collect()
}

fn children(node: Node<'_>) -> Vec<Node<'_>> {
    let (values, block) = match node {
        Node::Rule(rule) => (rule.prelude(), rule.block()),
        Node::Declaration(declaration) => (declaration.values(), None),
        Node::Value(ComponentValue::Function(function)) => (function.values(), None),
        Node::Value(ComponentValue::Block(block)) => (block.values(), None),
        _ => return Vec::new(),
    };
    values.iter().map(Node::Value).chain(block.into_iter().flat_map(items)).collect()
}

/// `walk` gives each of `roots` and then its children, and each node holds its children.
fn walk<'a>(css: &str, mut walk: Walk<'a>, mut roots: Vec<Node<'a>>, mut skips: u64) {
    let identity = |node: Node<'a>| (std::mem::discriminant(&node), node.span());
    roots.reverse();
    while let Some(node) = roots.pop() {
        assert_eq!(walk.next().map(identity), Some(identity(node)), "{css:?}");
        assert_eq!(node.source(), &css[node.span()]);
        skips = skips.rotate_right(1);
        if skips & 1 == 1 {
            walk.skip_children();
            continue;
        }
        let (children, outer) = (children(node), node.span());
        let inner = children.iter().flat_map(|child| [child.span().start, child.span().end]);
        assert!([outer.start].into_iter().chain(inner).chain([outer.end]).is_sorted(), "{css:?}");
        roots.extend(children.into_iter().rev());
    }
    walk.skip_children();
    assert!(walk.next().is_none(), "{css:?}");
}

/// Each comment that is found by asking the items of `block`.
fn comments(block: Block<'_>) -> Vec<Span> {
    let is_comment = |token: &Token<'_>| token.kind() == TokenKind::Comment;
    let mut found = Vec::new();
    for item in block.items().with_comments() {
        let (tokens, inner) = match item {
            Item::Declaration(declaration) => (declaration.tokens(), None),
            Item::Rule(rule) => (rule.prelude().tokens(), rule.block()),
            comment => {
                found.push(comment.span());
                continue;
            }
        };
        found.extend(tokens.iter().filter(is_comment).map(Token::span));
        found.extend(inner.into_iter().flat_map(comments));
    }
    found
}

/// With comments the values tile their list, and the other views leave out just what they say.
fn list(values: Values<'_>) {
    let all: Vec<_> = values.iter().with_comments().collect();
    assert_eq!(all.iter().map(|value| value.source()).collect::<String>(), values.source());

    let is_trivia = |value: &ComponentValue<'_>| {
        let kind = value.as_token().map(|token| observe::token(token).kind);
        matches!(kind, Some(Kind::Whitespace | Kind::Comment(_)))
    };
    let spans: Vec<_> = all.iter().filter(|it| !is_trivia(it)).map(|it| it.span()).collect();
    assert!(values.iter().skip_whitespace().map(|it| it.span()).eq(spans.clone()), "{values:?}");
    match spans.first().zip(spans.last()) {
        Some((first, last)) => {
            assert_eq!(values.trim().span(), first.start..last.end, "{values:?}")
        }
        None => assert_eq!(values.trim().source(), "", "{values:?}"),
    }

    for value in all {
        match value {
            ComponentValue::Function(it) => pair(value, it.opening(), it.values(), it.closing()),
            ComponentValue::Block(it) => pair(value, it.opening(), it.values(), it.closing()),
            ComponentValue::Token(_) => {}
        }
    }
}

/// A function or a block is its opening token, its values, and any closing token.
fn pair(whole: ComponentValue<'_>, opening: Token<'_>, inside: Values<'_>, end: Option<Token<'_>>) {
    let parts = [opening.source(), inside.source(), end.map_or("", Token::source)];
    assert_eq!(parts.concat(), whole.source());
    assert!(end.is_none_or(|token| [")", "]", "}"].contains(&token.source())));
    list(inside);
}

/// [`LineIndex`] agrees with counting one code point at a time, at every offset.
pub fn positions(css: &str) {
    let index = LineIndex::new(css);
    let position = |offset| {
        let position = index.position(offset);
        (position.line, position.column, position.utf16_column)
    };
    let (mut line, mut column, mut utf16_column) = (1, 1, 1);
    for (offset, char) in css.char_indices() {
        for inside in offset..offset + char.len_utf8() {
            assert_eq!(position(inside), (line, column, utf16_column), "{inside} of {css:?}");
        }
        (line, column, utf16_column) = match char {
            '\n' if css[..offset].ends_with('\r') => (line, 1, 1),
            '\n' | '\r' | '\x0C' => (line + 1, 1, 1),
            _ => (line, column + 1, utf16_column + char.len_utf16()),
        };
    }
    assert_eq!([position(css.len()), position(usize::MAX)], [(line, column, utf16_column); 2]);
}
