//! The library's entry points behind one call, and what they give.

use simdcss::{
    Arena, Block, Diagnostics, Error, Fragment, Input, Node, Parsed, Stylesheet, Values,
};
use yoke::Yokeable;

use crate::options::Options;
use crate::validation::{Level, with_checker};

/// What to read the input as.
#[derive(Clone, Copy)]
pub enum Goal {
    Stylesheet(Option<Level>),
    /// A stylesheet, for all that `simdcss check` would say of it. It gives no tree.
    Check(Option<Level>),
    BlockContents(Option<Level>),
    Rule,
    Declaration,
    ComponentValue,
    ComponentValues,
    Tokens,
}

/// Anything that Python sees as `Nodes`.
#[derive(Clone, Copy, Yokeable)]
pub enum List<'a> {
    /// The top-level rules.
    Rules(Stylesheet<'a>),
    /// The declarations and rules in braces, or in a `style` attribute.
    Block(Block<'a>),
    Values(Values<'a>),
    /// The tokens of these values, in which no bracket has children.
    Tokens(Values<'a>),
}

impl<'a> List<'a> {
    /// The list, if it is one of declarations and rules.
    pub fn block(self) -> Option<Block<'a>> {
        match self {
            List::Rules(sheet) => Some(sheet.contents()),
            List::Block(block) => Some(block),
            List::Values(_) | List::Tokens(_) => None,
        }
    }

    /// All of its text as component values.
    pub fn values(self) -> Values<'a> {
        match self {
            List::Rules(sheet) => sheet.contents().values(),
            List::Block(block) => block.values(),
            List::Values(values) | List::Tokens(values) => values,
        }
    }

    pub fn fragment(self) -> Fragment<'a> {
        match self {
            List::Rules(sheet) => sheet.into(),
            List::Block(block) => block.into(),
            List::Values(values) | List::Tokens(values) => values.into(),
        }
    }
}

/// What an entry point found.
#[derive(Clone, Copy)]
pub enum Root<'a> {
    List(List<'a>),
    Node(Node<'a>),
    /// The input was not the one node that was asked for.
    Nothing,
}

impl Goal {
    pub fn parse<'a>(
        self,
        options: &Options,
        arena: &'a Arena,
        input: Input<'a>,
    ) -> Result<(Root<'a>, Diagnostics<'a>), Error> {
        let parser = options.parser;
        Ok(match self {
            Goal::Check(level) => {
                (Root::Nothing, with_checker(level, options, |it| parser.check(arena, input, it))?)
            }
            Goal::Stylesheet(level) => {
                let mut sheet = parser.parse_stylesheet(arena, input)?;
                if let Some(level) = level {
                    sheet =
                        level.with_validator(options, |it| parser.validate(arena, sheet, it))?;
                }
                (Root::List(List::Rules(sheet)), sheet.diagnostics())
            }
            Goal::BlockContents(level) => {
                let mut parsed = parser.parse_block_contents(arena, input)?;
                if let Some(level) = level {
                    parsed = level.with_validator(options, |it| {
                        let context = it.style_attribute();
                        parser.validate_block(arena, parsed, it, context)
                    })?;
                }
                list(parsed, List::Block)
            }
            Goal::Rule => one(parser.parse_rule(arena, input)?, Node::Rule),
            Goal::Declaration => one(parser.parse_declaration(arena, input)?, Node::Declaration),
            Goal::ComponentValue => one(parser.parse_component_value(arena, input)?, Node::Value),
            Goal::ComponentValues => {
                list(parser.parse_component_values(arena, input)?, List::Values)
            }
            // Tokens are serialized as component values, so their brackets are matched too. Nobody
            // sees those, so the limits on them do not apply.
            Goal::Tokens => {
                let parser = parser.max_depth(usize::MAX).max_diagnostics(0);
                list(parser.parse_component_values(arena, input)?, List::Tokens)
            }
        })
    }
}

fn list<'a, T: Clone>(
    parsed: Parsed<'a, T>,
    wrap: fn(T) -> List<'a>,
) -> (Root<'a>, Diagnostics<'a>) {
    (Root::List(wrap(parsed.value())), parsed.diagnostics())
}

fn one<'a, T: Clone>(
    parsed: Parsed<'a, Option<T>>,
    wrap: fn(T) -> Node<'a>,
) -> (Root<'a>, Diagnostics<'a>) {
    (parsed.value().map(wrap).map_or(Root::Nothing, Root::Node), parsed.diagnostics())
}
