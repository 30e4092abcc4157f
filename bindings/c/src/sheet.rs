//! What a parse gives.

use std::sync::OnceLock;

use simdcss::{Block, Decoded, LineIndex, Tokens, Values};

use crate::iter::{Iter, Nodes};
use crate::opaque::Opaque;
use crate::status::guard;
use crate::text::Text;

/// The result of a parse: text, nodes and diagnostics. Its arena owns it.
pub struct Sheet {
    /// These two borrow `decoded`. The tree is there in any sheet that C has seen.
    pub(crate) tree: Option<Tree>,
    lines: OnceLock<LineIndex<'static>>,
    pub(crate) decoded: Decoded<'static>,
}

pub struct Tree {
    pub contents: Contents,
    pub diagnostics: simdcss::Diagnostics<'static>,
}

#[derive(Clone, Copy)]
pub enum Contents {
    Block(Block<'static>),
    Values(Values<'static>),
    Tokens(Tokens<'static>),
}

/// A place in the source. All three numbers count from 1.
#[repr(C)]
#[derive(Default)]
pub struct Position {
    pub line: usize,
    /// In code points.
    pub column: usize,
    pub utf16_column: usize,
}

impl Sheet {
    pub fn new(decoded: Decoded<'static>) -> Sheet {
        Sheet { tree: None, lines: OnceLock::new(), decoded }
    }
}

fn nodes(sheet: Option<&Sheet>, of: impl FnOnce(Contents) -> Nodes) -> Iter {
    Iter::new(guard(|| Some(of(sheet?.tree.as_ref()?.contents))))
}

/// Its top level: rules and declarations, component values or tokens, as it was parsed.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_contents(sheet: Option<&Sheet>) -> Iter {
    nodes(sheet, |contents| match contents {
        Contents::Block(block) => Nodes::Items(block.items()),
        Contents::Values(values) => Nodes::Values(values.iter()),
        Contents::Tokens(tokens) => Nodes::Tokens(tokens.iter()),
    })
}

/// Every node at any depth, each before its children.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_walk(sheet: Option<&Sheet>) -> Iter {
    nodes(sheet, |contents| match contents {
        Contents::Block(block) => Nodes::Walk(block.walk()),
        Contents::Values(values) => Nodes::Walk(values.walk()),
        Contents::Tokens(tokens) => Nodes::Tokens(tokens.iter()),
    })
}

/// Every token, with comments and brackets. Together they are the source.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_tokens(sheet: Option<&Sheet>) -> Iter {
    nodes(sheet, |contents| match contents {
        Contents::Block(block) => Nodes::Tokens(block.values().tokens().iter()),
        Contents::Values(values) => Nodes::Tokens(values.tokens().iter()),
        Contents::Tokens(tokens) => Nodes::Tokens(tokens.iter()),
    })
}

/// The decoded text, without a byte-order mark. For valid UTF-8 it is the caller's own bytes.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_source(sheet: Option<&Sheet>) -> Text {
    guard(|| Some(sheet?.decoded.text().into()))
}

/// The name of the encoding that was used, such as "UTF-8".
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_encoding(sheet: Option<&Sheet>) -> Text {
    guard(|| Some(sheet?.decoded.encoding().name().into()))
}

/// The line and column of the byte at `offset`. The first call reads the source once.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_position(sheet: Option<&'static Sheet>, offset: usize) -> Position {
    guard(|| {
        let Sheet { lines, decoded, .. } = sheet?;
        let simdcss::Position { line, column, utf16_column, .. } =
            lines.get_or_init(|| LineIndex::new(decoded.text())).position(offset);
        Some(Position { line, column, utf16_column })
    })
}
