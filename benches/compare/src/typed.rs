//! The job of an engine: parse, validate, split every shorthand, and read every colour and length.
//! lightningcss only parses, which gives it typed values but leaves its shorthands whole.

use std::hint::black_box;

use simdcss::grammar::Validator;
use simdcss::typed::{Splitter, ValueContext, parse_color, parse_numeric};
use simdcss::{Arena, Block, ComponentValue, Item, Parser, TokenKind, Values};

use crate::jobs::{Contender, Role, heavy};

pub fn contenders<'i>() -> Vec<Contender<'i>> {
    let lightningcss = || Box::new(|css| heavy::lightningcss(&mut (), css)) as _;
    // It keeps its arena, its validator and its splitter from one input to the next.
    let ours = || {
        let (parser, mut arena, mut validator) = (Parser::new(), Arena::new(), Validator::all());
        let mut engine = Engine { splitter: Splitter::new(), context: ValueContext::new() };
        for name in ValueContext::NAMES {
            engine.context.set(name, 16.0).expect("it is one of the names");
        }
        Box::new(move |css| {
            arena.reset();
            let sheet = parser.parse_stylesheet(&arena, css).expect("within the limits");
            let valid = parser.validate(&arena, sheet, &mut validator).expect("within the limits");
            engine.read_block(&arena, valid.contents())
        }) as _
    };
    vec![
        Contender { name: "simdcss".into(), role: Role::Simdcss, start: Box::new(ours) },
        Contender {
            name: "lightningcss".into(),
            role: Role::Baseline,
            start: Box::new(lightningcss),
        },
    ]
}

struct Engine {
    splitter: Splitter,
    context: ValueContext,
}

/// Each method gives how many colours and numbers it has read.
impl Engine {
    fn read_block<'a>(&mut self, arena: &'a Arena, block: Block<'a>) -> usize {
        let mut count = 0;
        for item in block.items() {
            let declaration = match item {
                Item::Declaration(declaration) => declaration,
                Item::Rule(rule) => {
                    count += rule.block().map_or(0, |inside| self.read_block(arena, inside));
                    continue;
                }
                _ => continue,
            };
            let (property, values) = (declaration.property(), declaration.values());
            match property.filter(|it| it.is_shorthand()).map(|it| self.splitter.split(it, values))
            {
                // An engine has the initial values already, so it does not read a reset.
                Some(Ok(longhands)) => {
                    for longhand in longhands.iter().filter(|it| !it.is_reset()) {
                        count +=
                            self.read_values(longhand.values(arena).expect("within the limits"));
                    }
                }
                _ => count += self.read_values(values),
            }
        }
        count
    }

    /// Reads at any depth, so also the stops of a gradient and the fallback of a `var()`.
    fn read_values(&self, values: Values<'_>) -> usize {
        use TokenKind::{Dimension, Hash, Ident, Number, Percentage};
        let read = |value| match value {
            ComponentValue::Token(token) => match token.kind() {
                Hash | Ident => self.color(value).unwrap_or(0),
                Dimension | Number | Percentage => self.number(value).unwrap_or(0),
                _ => 0,
            },
            ComponentValue::Function(function) => {
                (self.color(value).or_else(|| self.number(value)))
                    .unwrap_or_else(|| self.read_values(function.values()))
            }
            ComponentValue::Block(block) => self.read_values(block.values()),
        };
        values.iter().skip_whitespace().map(read).sum()
    }

    fn color(&self, value: ComponentValue<'_>) -> Option<usize> {
        black_box(parse_color(value).ok()?.resolve(&self.context).ok()?.to_rgba8());
        Some(1)
    }

    fn number(&self, value: ComponentValue<'_>) -> Option<usize> {
        black_box(parse_numeric(value).ok()?.resolve(&self.context).ok()?);
        Some(1)
    }
}
