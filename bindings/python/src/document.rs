//! A parsed stylesheet that its nodes share, and the indexes that say where they are.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use self_cell::self_cell;
use simdcss::{
    Arena, Encoding, Input, LineIndex, OwnedNode, OwnedStylesheet, Position, Stylesheet,
};

use crate::error::exception;
use crate::input::Css;
use crate::options::Options;

/// The bytes between the checkpoints of `code_points`.
const STRIDE: usize = 128;

/// Each is built when it is first needed.
#[derive(Default)]
struct Indexes<'a> {
    lines: OnceLock<LineIndex<'a>>,
    /// How many code points start before each multiple of [`STRIDE`].
    code_points: OnceLock<Vec<usize>>,
}

self_cell!(
    struct Cell {
        owner: OwnedStylesheet,
        #[not_covariant]
        dependent: Indexes,
    }
);

/// What to read the input as.
#[derive(Clone, Copy)]
pub enum Goal {
    Stylesheet,
    BlockContents,
}

#[derive(Clone)]
pub struct Document(Arc<Cell>);

impl Document {
    /// Parses `css` without the GIL. Bytes also give the encoding that they were in.
    pub fn parse(
        py: Python<'_>,
        css: &Css,
        goal: Goal,
        options: Options,
    ) -> PyResult<(Document, Option<Encoding>)> {
        let parse = |input: Input<'_>| match goal {
            Goal::Stylesheet => options.parser.parse_owned(Arena::new(), input),
            Goal::BlockContents => options.parser.parse_owned_block_contents(Arena::new(), input),
        };
        let (sheet, encoding) = py.detach(|| match css {
            Css::Text(text) => (parse((&**text).into()), None),
            Css::Bytes(bytes) => {
                let decoded = options.decoder(None).decode(bytes);
                (parse((&decoded).into()), Some(decoded.encoding()))
            }
        });
        let cell = Cell::new(sheet.map_err(exception)?, |_| Indexes::default());
        Ok((Document(Arc::new(cell)), encoding))
    }

    pub fn sheet(&self) -> Stylesheet<'_> {
        self.0.borrow_owner().get()
    }

    pub fn hold(&self, node: simdcss::Node<'_>) -> OwnedNode {
        self.0.borrow_owner().hold(node).expect("the node is from this stylesheet")
    }

    /// A number that no other living document has.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn position(&self, offset: usize) -> Position {
        self.0.with_dependent(|sheet, indexes| {
            indexes.lines.get_or_init(|| LineIndex::new(sheet.get().source())).position(offset)
        })
    }

    /// A range of bytes as indices of the source as a `str`.
    pub fn span(&self, bytes: Range<usize>) -> (usize, usize) {
        let source = self.sheet().source().as_bytes();
        self.0.with_dependent(|_, indexes| {
            let before = indexes.code_points.get_or_init(|| checkpoints(source));
            let index =
                |end: usize| before[end / STRIDE] + code_points(&source[end - end % STRIDE..end]);
            (index(bytes.start), index(bytes.end))
        })
    }
}

fn checkpoints(source: &[u8]) -> Vec<usize> {
    let totals = source.chunks_exact(STRIDE).scan(0, |total, chunk| {
        *total += code_points(chunk);
        Some(*total)
    });
    std::iter::once(0).chain(totals).collect()
}

/// How many code points start in `bytes`.
fn code_points(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
