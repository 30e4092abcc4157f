//! One parse, which all its nodes share: the input, the tree, and the indexes that say where a
//! node is.

use std::ffi::CStr;
use std::iter;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use self_cell::{MutBorrow, self_cell};
use simdcss::grammar::{Nesting, Verdict};
use simdcss::{
    Arena, Declaration, Decoded, Diagnostics, Encoding, Error, Input, LineIndex, Parser, Position,
    Rule,
};
use yoke::Yoke;

use crate::error::{LimitError, exception};
use crate::gil::detach_if_long;
use crate::input::{Css, Text};
use crate::options::Options;
use crate::surroundings::{self, Contexts, Surroundings};
use crate::tree::{Goal, List, Root};
use crate::validation::Level;

/// One of the library's handles, with the document that it borrows from. `T` is named with the
/// lifetime `'static`, and `get` gives it with the right one.
pub type Held<T> = Yoke<T, Arc<Document>>;

/// The bytes between the checkpoints of `Tree::code_points`.
const STRIDE: usize = 128;

/// How many documents may be made one from the other. Each keeps the one before it alive, so freeing
/// the last recurses this deep.
const LONGEST_CHAIN: usize = 256;

/// Only a decoder removes the mark. In text it is a letter, which spoils the first rule.
const MARK_WARNING: &CStr = c"this str starts with a byte-order mark, which is parsed as part of \
    its first name; pass the file's bytes, or open it with encoding='utf-8-sig'";

self_cell!(
    pub struct DecodedBytes {
        owner: PyBackedBytes,
        #[covariant]
        dependent: Decoded,
    }
);

/// What is parsed.
pub enum Source {
    Text(Text),
    Bytes(DecodedBytes),
    /// A part of another document, whose text and offsets this one shares.
    List(Held<List<'static>>),
}

impl Source {
    pub fn new(py: Python<'_>, css: Css, options: &Options) -> PyResult<Source> {
        Ok(match css {
            Css::Text(text) => {
                if text.starts_with('\u{FEFF}') {
                    PyErr::warn(py, &py.get_type::<PyUserWarning>(), MARK_WARNING, 1)?;
                }
                Source::Text(text)
            }
            Css::Bytes(bytes) => Source::Bytes(detach_if_long(py, bytes.len(), || {
                DecodedBytes::new(bytes, |bytes| options.decoder(None).decode(bytes))
            })),
        })
    }

    /// The document that it is a part of, the one that that is a part of, and so on.
    fn ancestors(&self) -> impl Iterator<Item = &Document> {
        iter::successors(self.parent(), |document| document.source().parent())
    }

    fn parent(&self) -> Option<&Document> {
        match self {
            Source::List(list) => Some(list.backing_cart()),
            Source::Text(_) | Source::Bytes(_) => None,
        }
    }

    fn input(&self) -> Input<'_> {
        match self {
            Source::Text(text) => (&**text).into(),
            Source::Bytes(bytes) => bytes.borrow_dependent().into(),
            Source::List(list) => list.get().values().into(),
        }
    }

    /// The text that spans count in.
    fn text(&self) -> &str {
        match self {
            Source::Text(text) => text,
            Source::Bytes(bytes) => bytes.borrow_dependent().text(),
            Source::List(list) => list.backing_cart().text(),
        }
    }
}

pub struct Storage {
    source: Source,
    goal: Goal,
    options: Options,
    /// Lent once, to the parser. Nothing can allocate in it after that, so threads may share it.
    arena: MutBorrow<Arena>,
}

/// Each index is built when it is first needed.
pub struct Tree<'a> {
    root: Root<'a>,
    diagnostics: Diagnostics<'a>,
    lines: OnceLock<LineIndex<'a>>,
    /// How many code points start before each multiple of [`STRIDE`].
    code_points: OnceLock<Vec<usize>>,
    nestings: OnceLock<Surroundings<Nesting>>,
    contexts: OnceLock<Contexts>,
}

self_cell!(
    pub struct Document {
        owner: Storage,
        #[not_covariant]
        dependent: Tree,
    }
);

impl Document {
    /// Parses `source`, and lets other threads run meanwhile.
    pub fn parse(
        py: Python<'_>,
        source: Source,
        goal: Goal,
        options: Options,
    ) -> PyResult<Arc<Document>> {
        if source.ancestors().count() >= LONGEST_CHAIN {
            return Err(LimitError::new_err(format!(
                "nodes can be parsed again only {LONGEST_CHAIN} times over; pass their source"
            )));
        }
        let len = source.text().len();
        let storage = Storage { source, goal, options, arena: MutBorrow::new(Arena::new()) };
        let parse = || {
            Document::try_new(storage, |Storage { source, goal, options, arena }| {
                let (root, diagnostics) =
                    goal.parse(options, arena.borrow_mut(), source.input())?;
                let (lines, code_points, nestings, contexts) = Default::default();
                Ok(Tree { root, diagnostics, lines, code_points, nestings, contexts })
            })
        };
        detach_if_long(py, len, || parse().map(Arc::new)).map_err(exception)
    }

    pub fn source(&self) -> &Source {
        &self.borrow_owner().source
    }

    pub fn parser(&self) -> Parser {
        self.borrow_owner().options.parser
    }

    /// Whether it was parsed with `validate`.
    pub fn is_validated(&self) -> bool {
        matches!(self.borrow_owner().goal, Goal::Stylesheet(Some(_)) | Goal::BlockContents(Some(_)))
    }

    /// The text that spans count in.
    pub fn text(&self) -> &str {
        self.source().text()
    }

    /// The encoding that bytes were read in.
    pub fn encoding(&self) -> Option<Encoding> {
        match self.origin().source() {
            Source::Bytes(bytes) => Some(bytes.borrow_dependent().encoding()),
            _ => None,
        }
    }

    pub fn root(&self) -> Root<'_> {
        self.with_dependent(|_, tree| tree.root)
    }

    pub fn diagnostics(&self) -> Diagnostics<'_> {
        self.with_dependent(|_, tree| tree.diagnostics.clone())
    }

    /// The document that has the text, and the indexes of it.
    fn origin(&self) -> &Document {
        self.source().ancestors().last().unwrap_or(self)
    }

    pub fn position(&self, offset: usize) -> Position {
        self.origin().with_dependent(|storage, tree| {
            tree.lines.get_or_init(|| LineIndex::new(storage.source.text())).position(offset)
        })
    }

    /// A range of bytes as indices of the text as a `str`.
    pub fn span(&self, bytes: Range<usize>) -> (usize, usize) {
        self.origin().with_dependent(|storage, tree| {
            let text = storage.source.text().as_bytes();
            let before = tree.code_points.get_or_init(|| checkpoints(text));
            let index =
                |end: usize| before[end / STRIDE] + code_points(&text[end - end % STRIDE..end]);
            (index(bytes.start), index(bytes.end))
        })
    }

    /// What `rule`, which is in this document, is nested in.
    pub fn nesting(&self, rule: Rule<'_>) -> Nesting {
        self.with_dependent(|_, tree| {
            tree.nestings.get_or_init(|| surroundings::nestings(tree.root)).at(rule.span().start)
        })
    }

    /// Judges `declaration`, which is in this document, where it stands.
    pub fn verdict(&self, declaration: Declaration<'_>) -> Result<Verdict, Error> {
        Level::All.with_validator(&self.borrow_owner().options, |validator| {
            let context = self.with_dependent(|_, tree| {
                let all = tree.contexts.get_or_init(|| Contexts::new(tree.root, validator));
                all.at(declaration.span().start)
            })?;
            context.map_or(Ok(Verdict::Invalid), |context| validator.verdict(context, declaration))
        })
    }
}

fn checkpoints(text: &[u8]) -> Vec<usize> {
    let totals = text.chunks_exact(STRIDE).scan(0, |total, chunk| {
        *total += code_points(chunk);
        Some(*total)
    });
    iter::once(0).chain(totals).collect()
}

/// How many code points start in `bytes`.
fn code_points(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
