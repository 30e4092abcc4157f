//! All that one parse found, and the numbers by which the host names its parts.
//!
//! Rules and declarations are numbered from 0 in source order. So are tokens, with one more number
//! for their end. The values of `unicode-range` are on a second tape, whose numbers follow those.

use core::ops::Range;

use simdcss::{Block, ComponentValue, Fragment, Node, Rule, Stylesheet, Token, Values, indexed};

use crate::message::Arguments;

#[derive(Clone, Copy)]
pub struct Root<'a> {
    /// It is there if the input was read as a stylesheet.
    pub sheet: Option<Stylesheet<'a>>,
    /// It is there if the input has rules or declarations as its members.
    pub block: Option<Block<'a>>,
    /// All of its tokens.
    pub values: Values<'a>,
}

/// A part of a tree. The host sends it as the number of its variant and two more numbers; see `Address`
/// in `src/document.ts`.
#[derive(Clone, Copy)]
pub enum Address {
    /// The stylesheet, or the block of a `style` attribute.
    Whole,
    /// A rule or a declaration.
    Item(u32),
    /// The block of that rule.
    Block(u32),
    /// The component values from one token up to another.
    Values(u32, u32),
    /// The component value that starts with that token.
    Value(u32),
    /// That token alone, even if it opens a block.
    Token(u32),
}

impl Address {
    pub fn take(arguments: &mut Arguments) -> Address {
        match (arguments.index(), arguments.index(), arguments.index()) {
            (0, ..) => Address::Whole,
            (1, index, _) => Address::Item(index),
            (2, index, _) => Address::Block(index),
            (3, start, end) => Address::Values(start, end),
            (4, index, _) => Address::Value(index),
            (_, index, _) => Address::Token(index),
        }
    }
}

/// What an [`Address`] leads to.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    Node(Node<'a>),
    Block(Block<'a>),
    Values(Values<'a>),
}

impl<'a> Found<'a> {
    pub fn span(self) -> Range<usize> {
        match self {
            Found::Node(node) => node.span(),
            Found::Block(block) => block.span(),
            Found::Values(values) => values.span(),
        }
    }

    pub fn block(self) -> Block<'a> {
        let Found::Block(block) = self else { panic!("the address is not that of a block") };
        block
    }

    pub fn values(self) -> Values<'a> {
        match self {
            Found::Values(values) => values,
            _ => self.block().values(),
        }
    }
}

impl<'a> Root<'a> {
    pub fn of_values(values: Values<'a>) -> Root<'a> {
        Root { sheet: None, block: None, values }
    }

    pub fn of_block(block: Block<'a>) -> Root<'a> {
        Root { sheet: None, block: Some(block), values: block.values() }
    }

    pub fn of_sheet(sheet: Stylesheet<'a>) -> Root<'a> {
        Root { sheet: Some(sheet), ..Root::of_block(sheet.contents()) }
    }

    /// Each rule and declaration at any depth, in the order of their numbers.
    pub fn items(self) -> impl ExactSizeIterator<Item = Node<'a>> {
        self.block.map_or(0..0, indexed::entries).map(move |index| self.item(index))
    }

    #[inline(always)]
    pub fn item(self, index: u32) -> Node<'a> {
        indexed::item(self.block.expect("only a block has items"), index)
    }

    pub fn rule(self, index: u32) -> Rule<'a> {
        let Node::Rule(rule) = self.item(index) else { panic!("the item is no rule") };
        rule
    }

    /// The tokens of each tape, with the number of the first.
    pub fn tapes(self) -> impl Iterator<Item = (u32, Values<'a>)> {
        let after_main = indexed::extent(self.values).len() as u32 + 1;
        let second = self.block.and_then(indexed::range_tape).map(|tape| (after_main, tape));
        [(0, self.values)].into_iter().chain(second)
    }

    /// The number of `token`, which is on the main tape.
    pub fn number(self, token: Token<'a>) -> u32 {
        indexed::index(token) - indexed::extent(self.values).start
    }

    /// The numbers of the first token of `values`, and of the one after their last.
    #[inline]
    pub fn numbers(self, values: Values<'a>) -> [u32; 2] {
        let own = self.tapes().find(|&(_, tape)| indexed::share_tape(tape, values));
        let (first, tape) = own.expect("the values are of this tree");
        let Range { start, end } = indexed::extent(values);
        [start, end].map(|index| first + index - indexed::extent(tape).start)
    }

    /// The tokens from the number `start` up to `end`, or else to the end of their tape.
    fn between(self, start: u32, end: Option<u32>) -> Values<'a> {
        let (first, tape) = self.tapes().filter(|it| it.0 <= start).last().expect("one is first");
        let all = indexed::extent(tape);
        let index = |number: u32| all.start + number - first;
        indexed::with_extent(tape, index(start)..end.map_or(all.end, index))
    }

    pub fn find(self, address: Address) -> Found<'a> {
        let value = |value| Found::Node(Node::Value(value));
        let found = match address {
            Address::Whole => self.block.map(Found::Block),
            Address::Item(index) => Some(Found::Node(self.item(index))),
            Address::Block(index) => self.rule(index).block().map(Found::Block),
            Address::Values(start, end) => Some(Found::Values(self.between(start, Some(end)))),
            Address::Value(at) => self.between(at, None).iter().with_comments().next().map(value),
            Address::Token(at) => {
                self.between(at, None).tokens().get(0).map(ComponentValue::Token).map(value)
            }
        };
        found.expect("the address is in this tree")
    }

    /// What the serializer takes for `address`.
    pub fn fragment(self, address: Address) -> Fragment<'a> {
        match (address, self.sheet, self.find(address)) {
            (Address::Whole, Some(sheet), _) => sheet.into(),
            (.., Found::Node(node)) => node.into(),
            (.., Found::Block(block)) => block.into(),
            (.., Found::Values(values)) => values.into(),
        }
    }
}
