//! What a parse gives.

use std::borrow::Cow;
use std::sync::OnceLock;

use simdcss::{Block, Decoded, LineIndex, Parsed, Stylesheet, Tokens, Values};

use crate::iter::{Iter, Nodes};
use crate::opaque::Opaque;
use crate::selector::SelectorIndex;
use crate::status::{Failure, guard};
use crate::text::Text;
use crate::url::Url;

/// The result of a parse: text, nodes and diagnostics. Its arena owns it.
pub struct Sheet {
    /// It is there in any sheet that C has seen. It and the next three borrow `decoded`.
    pub(crate) tree: Option<Tree>,
    /// This and the next two are filled when they are first asked for.
    lines: OnceLock<LineIndex<'static>>,
    pub(crate) selectors: OnceLock<SelectorIndex>,
    pub(crate) urls: OnceLock<Vec<Url>>,
    /// A validated sheet borrows that of the sheet it was made from.
    pub(crate) decoded: Cow<'static, Decoded<'static>>,
}

pub struct Tree {
    /// The report of a check has none.
    pub contents: Option<Contents>,
    pub diagnostics: simdcss::Diagnostics<'static>,
}

impl From<Stylesheet<'static>> for Tree {
    fn from(sheet: Stylesheet<'static>) -> Tree {
        Tree { contents: Some(Contents::Stylesheet(sheet)), diagnostics: sheet.diagnostics() }
    }
}

impl From<Parsed<'static, Block<'static>>> for Tree {
    fn from(block: Parsed<'static, Block<'static>>) -> Tree {
        Tree { diagnostics: block.diagnostics(), contents: Some(Contents::Block(block)) }
    }
}

/// What each entry point gives.
pub enum Contents {
    Stylesheet(Stylesheet<'static>),
    Block(Parsed<'static, Block<'static>>),
    Values(Values<'static>),
    Tokens(Tokens<'static>),
}

impl Contents {
    /// The rules and declarations of the top level, unless these are values or tokens.
    pub fn block(&self) -> Option<Block<'static>> {
        match self {
            Contents::Stylesheet(sheet) => Some(sheet.contents()),
            Contents::Block(block) => Some(block.value()),
            Contents::Values(_) | Contents::Tokens(_) => None,
        }
    }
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
    pub fn new(decoded: Cow<'static, Decoded<'static>>) -> Sheet {
        let (lines, selectors, urls) = Default::default();
        Sheet { tree: None, lines, selectors, urls, decoded }
    }

    /// Its contents, for a call that fails without them.
    pub fn nodes(&self) -> Result<&Contents, Failure> {
        self.contents().ok_or(Failure::Argument("the report of a check has no nodes"))
    }

    pub fn contents(&self) -> Option<&Contents> {
        self.tree.as_ref()?.contents.as_ref()
    }
}

fn nodes(sheet: Option<&Sheet>, of: impl FnOnce(&Contents) -> Nodes) -> Iter {
    Iter::new(guard(|| Some(of(sheet?.contents()?))))
}

/// Its top level: rules and declarations, component values or tokens, as it was parsed.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_contents(sheet: Option<&Sheet>) -> Iter {
    nodes(sheet, |contents| match contents {
        Contents::Stylesheet(sheet) => Nodes::Items(sheet.contents().items()),
        Contents::Block(block) => Nodes::Items(block.value().items()),
        Contents::Values(values) => Nodes::Values(values.iter()),
        Contents::Tokens(tokens) => Nodes::Tokens(tokens.iter()),
    })
}

/// Every node at any depth, each before its children.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_walk(sheet: Option<&Sheet>) -> Iter {
    nodes(sheet, |contents| match contents {
        Contents::Stylesheet(sheet) => Nodes::Walk(sheet.walk()),
        Contents::Block(block) => Nodes::Walk(block.value().walk()),
        Contents::Values(values) => Nodes::Walk(values.walk()),
        Contents::Tokens(tokens) => Nodes::Tokens(tokens.iter()),
    })
}

/// Every token, with comments and brackets. Together they are the source.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_tokens(sheet: Option<&Sheet>) -> Iter {
    nodes(sheet, |contents| match contents {
        Contents::Stylesheet(sheet) => Nodes::Tokens(sheet.tokens().iter()),
        Contents::Block(block) => Nodes::Tokens(block.value().values().tokens().iter()),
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
