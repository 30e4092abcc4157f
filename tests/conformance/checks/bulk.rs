//! The parser by masks gives what the plain passes give. Text goes the first way, and values that are
//! already parsed go the second. Unlike the transcription, both are quick enough for long inputs.

use simdcss::{Arena, Block, ComponentValue, Diagnostics, Error, Idents, Input, Node, Parser};

use super::parsers;
use crate::spec::Span;

/// The nodes of a tree, each with the number of items in its block, and its diagnostics.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    nodes: Vec<(Span, Option<usize>)>,
    diagnostics: Vec<(usize, usize, &'static str)>,
}

impl Outcome {
    fn add_nodes(&mut self, block: Block<'_>) {
        let with_children =
            block.walk().filter(|it| !matches!(it, Node::Value(ComponentValue::Token(_))));
        self.nodes.extend(with_children.map(|node| match node {
            Node::Rule(rule) => (rule.span(), rule.block().map(|block| block.items().count())),
            _ => (node.span(), None),
        }));
        self.nodes.push((block.span(), Some(block.walk().count())));
    }

    fn add_diagnostics(&mut self, diagnostics: Diagnostics<'_>) {
        let each = diagnostics.map(|it| (it.span().start, it.span().end, it.code().name()));
        self.diagnostics.extend(each);
        self.diagnostics.sort_unstable();
    }
}

/// Every kernel gives the tree, the diagnostics or the refusal of the plain passes, for a stylesheet and
/// for the contents of a block.
pub fn same_as_plain_passes(css: &str, idents: Idents, max_depth: usize) {
    for is_sheet in [true, false] {
        let reference = parsers(idents).last().unwrap().max_depth(max_depth);
        let expected = by_plain_passes(reference, css, is_sheet).map_err(|error| error.kind());
        for parser in parsers(idents).map(|parser| parser.max_depth(max_depth)) {
            let (arena, mut outcome) = (Arena::new(), Outcome::default());
            let found = parse(parser, &arena, css.into(), is_sheet, &mut outcome);
            let found = found.map(|()| outcome).map_err(|error| error.kind());
            assert!(found == expected, "{css:?} with {parser:?}, as a sheet: {is_sheet}");
        }
    }
}

fn by_plain_passes(parser: Parser, css: &str, is_sheet: bool) -> Result<Outcome, Error> {
    let (arena, mut outcome) = (Arena::new(), Outcome::default());
    let values = parser.parse_component_values(&arena, css)?;
    outcome.add_diagnostics(values.diagnostics());
    parse(parser, &arena, values.value().into(), is_sheet, &mut outcome)?;
    Ok(outcome)
}

fn parse<'a>(
    parser: Parser,
    arena: &'a Arena,
    input: Input<'a>,
    is_sheet: bool,
    outcome: &mut Outcome,
) -> Result<(), Error> {
    let (block, diagnostics) = if is_sheet {
        parser.parse_stylesheet(arena, input).map(|it| (it.contents(), it.diagnostics()))?
    } else {
        parser.parse_block_contents(arena, input).map(|it| (it.value(), it.diagnostics()))?
    };
    outcome.add_nodes(block);
    outcome.add_diagnostics(diagnostics);
    Ok(())
}
