//! The class of editors, and the rewriting of URLs.

use std::sync::Arc;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use simdcss::{EditTarget, Error};
use yoke::Yokeable;

use crate::document::{Document, Held, Source};
use crate::error::{EditError, exception};
use crate::gil::detach_if_long;
use crate::input::{Css, Text};
use crate::node::Node;
use crate::nodes::Nodes;
use crate::parse::read_whole;
use crate::stylesheet::Stylesheet;
use crate::tree::{Goal, List, Root};
use crate::url::Url;

#[derive(Yokeable)]
struct Edits<'a>(simdcss::Editor<'a>);

/// What an edit is aimed at: a node, or a prelude or a value.
enum Target {
    Node(Node),
    Values(Held<List<'static>>),
}

impl FromPyObject<'_, '_> for Target {
    type Error = PyErr;

    fn extract(target: Borrowed<'_, '_, PyAny>) -> PyResult<Target> {
        if let Ok(node) = target.cast::<Node>() {
            return Ok(Target::Node(node.get().clone()));
        }
        match target.cast::<Nodes>().map(|nodes| nodes.get().held.clone()) {
            Ok(list) if matches!(list.get(), List::Values(_)) => Ok(Target::Values(list)),
            _ => Err(PyTypeError::new_err(format!(
                "expected a node, or the Nodes of a prelude or a value, but got {}",
                target.repr()?
            ))),
        }
    }
}

impl Target {
    fn get(&self) -> EditTarget<'_> {
        match self {
            Target::Node(node) => node.get().into(),
            Target::Values(list) => list.get().values().into(),
        }
    }
}

/// Refuses a `str` with a surrogate, which would be written as U+FFFD. A file that was opened with
/// `errors="surrogateescape"` has one for each invalid byte, and would lose those bytes.
fn refuse_surrogates(text: &Text, what: &str, advice: &str) -> PyResult<()> {
    match text {
        Text::Whole(_) => Ok(()),
        Text::Mended { first, .. } => Err(EditError::new_err(format!(
            "{what} has a surrogate at index {first}, which editing would lose; {advice}"
        ))),
    }
}

/// The CSS or the URL that an edit writes.
struct NewText(Text);

impl FromPyObject<'_, '_> for NewText {
    type Error = PyErr;

    fn extract(text: Borrowed<'_, '_, PyAny>) -> PyResult<NewText> {
        let text = text.extract()?;
        refuse_surrogates(&text, "the new text", "CSS cannot hold one")?;
        Ok(NewText(text))
    }
}

/// `Nodes` of rules and declarations.
struct BlockList(Held<List<'static>>);

impl FromPyObject<'_, '_> for BlockList {
    type Error = PyErr;

    fn extract(block: Borrowed<'_, '_, PyAny>) -> PyResult<BlockList> {
        match block.cast::<Nodes>().map(|nodes| nodes.get().held.clone()) {
            Ok(list) if list.get().block().is_some() => Ok(BlockList(list)),
            _ => Err(PyTypeError::new_err(format!(
                "expected a `block` or a stylesheet's `rules`, but got {}",
                block.repr()?
            ))),
        }
    }
}

impl BlockList {
    fn get(&self) -> simdcss::Block<'_> {
        self.0.get().block().expect("that was checked when it was made")
    }
}

/// Collects changes to a stylesheet or a `style` attribute, and writes it with all else untouched.
///
/// The tree itself does not change. An edit that is refused raises `EditError` and has no effect.
#[pyclass(module = "simdcss")]
pub struct Editor(Held<Edits<'static>>);

impl Editor {
    /// An editor of all of `document`, unless that is neither a stylesheet nor a `style` attribute.
    fn of(document: Arc<Document>) -> PyResult<Option<Editor>> {
        if let Source::Text(text) = document.source() {
            refuse_surrogates(text, "the str", "pass bytes, of which even invalid ones are kept")?;
        }
        let held = Held::try_attach_to_cart(document, |it| match (it.source(), it.root()) {
            (Source::List(_), _) => Err(()),
            (_, Root::List(List::Rules(sheet))) => Ok(Edits(sheet.editor())),
            (_, Root::List(List::Block(block))) => Ok(Edits(block.editor())),
            _ => Err(()),
        });
        Ok(held.ok().map(Editor))
    }

    /// The bytes of the text that it edits.
    fn len(&self) -> usize {
        self.0.backing_cart().text().len()
    }

    fn edit(
        &mut self,
        edit: impl FnOnce(&mut simdcss::Editor<'_>) -> Result<(), Error> + 'static,
    ) -> PyResult<()> {
        self.0.with_mut_return(|edits| edit(&mut edits.0)).map_err(exception)
    }
}

/// Whether `nodes` are all of their document, and not the block of a rule in it.
fn is_whole(nodes: &Nodes) -> bool {
    nodes.get().values().span().len() == nodes.document().text().len()
}

#[pymethods]
impl Editor {
    #[new]
    #[pyo3(signature = (parsed, /))]
    fn new(parsed: &Bound<'_, PyAny>) -> PyResult<Editor> {
        let whole = match parsed.cast::<Stylesheet>() {
            Ok(sheet) => Some(sheet.get().rules.get()),
            Err(_) => parsed.cast::<Nodes>().ok().map(Bound::get).filter(|it| is_whole(it)),
        };
        match whole.map_or(Ok(None), |nodes| Editor::of(nodes.document().clone()))? {
            Some(editor) => Ok(editor),
            None => Err(PyTypeError::new_err(format!(
                "expected a Stylesheet, or the `block` that parse_block_contents found in a str or \
                 bytes, but got {}",
                parsed.repr()?
            ))),
        }
    }

    /// Puts `css` in the place of `target`. It must be whole nodes of the kind that can stand there.
    #[pyo3(signature = (target, css, /))]
    fn replace(&mut self, target: Target, css: NewText) -> PyResult<()> {
        self.edit(move |editor| editor.replace(target.get(), &css.0))
    }

    /// Removes `target`.
    #[pyo3(signature = (target, /))]
    fn remove(&mut self, target: Target) -> PyResult<()> {
        self.edit(move |editor| editor.remove(target.get()))
    }

    /// Puts `css` before `target`.
    #[pyo3(signature = (target, css, /))]
    fn insert_before(&mut self, target: Target, css: NewText) -> PyResult<()> {
        self.edit(move |editor| editor.insert_before(target.get(), &css.0))
    }

    /// Puts `css` after `target`.
    #[pyo3(signature = (target, css, /))]
    fn insert_after(&mut self, target: Target, css: NewText) -> PyResult<()> {
        self.edit(move |editor| editor.insert_after(target.get(), &css.0))
    }

    /// Puts `css` first in a `block`, or in a stylesheet's `rules`.
    #[pyo3(signature = (block, css, /))]
    fn prepend(&mut self, block: BlockList, css: NewText) -> PyResult<()> {
        self.edit(move |editor| editor.prepend(block.get(), &css.0))
    }

    /// Puts `css` last in a `block`, or in a stylesheet's `rules`.
    #[pyo3(signature = (block, css, /))]
    fn append(&mut self, block: BlockList, css: NewText) -> PyResult<()> {
        self.edit(move |editor| editor.append(block.get(), &css.0))
    }

    /// Makes `url` refer to `value`, which is escaped. The quoting stays as it was where it can.
    #[pyo3(signature = (url, value, /))]
    fn replace_url(&mut self, url: &Url, value: NewText) -> PyResult<()> {
        let url = url.0.clone();
        self.edit(move |editor| editor.replace_url(url.get().0, &value.0))
    }

    /// Removes the text of all that error recovery or validation dropped.
    fn remove_dropped(&mut self) {
        self.0.with_mut(|edits| edits.0.remove_dropped());
    }

    /// The edited text.
    fn to_text(&self, py: Python<'_>) -> PyResult<String> {
        detach_if_long(py, self.len(), || self.0.get().0.to_text()).map_err(exception)
    }

    /// The edited bytes, if bytes were parsed. Their mark and encoding stay as they were.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let Source::Bytes(bytes) = self.0.backing_cart().source() else {
            return Err(PyValueError::new_err("a str was parsed, so call to_text()"));
        };
        let edited =
            detach_if_long(py, self.len(), || self.0.get().0.to_bytes(bytes.borrow_dependent()));
        Ok(PyBytes::new(py, &edited.map_err(exception)?))
    }
}

/// The function of `rewrite_urls`, which takes a URL, or a URL and its kind.
///
/// A second parameter with a default, as `dict.get` and `urllib.parse.quote` have, is not meant for
/// the kind. So the function gets the kind only once it has refused a URL alone.
struct Rewrite<'a, 'py> {
    function: &'a Bound<'py, PyAny>,
    needs_kind: bool,
}

impl<'py> Rewrite<'_, 'py> {
    fn call(&mut self, url: simdcss::Url<'_>) -> PyResult<Bound<'py, PyAny>> {
        let (py, value) = (self.function.py(), url.value().to_cow());
        if !self.needs_kind {
            match self.function.call1((&value,)) {
                Err(error) if error.is_instance_of::<PyTypeError>(py) && self.requires_two() => {
                    self.needs_kind = true;
                }
                outcome => return outcome,
            }
        }
        self.function.call1((value, url.kind().name()))
    }

    /// Whether its signature fits two arguments, and not one. Some built-in functions have none.
    fn requires_two(&self) -> bool {
        let inspect = self.function.py().import("inspect");
        inspect.and_then(|it| it.call_method1("signature", (self.function,))).is_ok_and(|it| {
            it.call_method1("bind", ("",)).is_err() && it.call_method1("bind", ("", "")).is_ok()
        })
    }
}

/// Calls `function` with each URL of `css`, and puts what it returns in that URL's place.
///
/// A function that requires two arguments also gets the `kind` of the reference, as a `Url` has it.
///
/// `None` leaves a URL as it is, and nothing else changes. It gives `bytes` for `bytes` and `str`
/// for `str`. With `attribute`, `css` is a `style` attribute and not a stylesheet.
#[pyfunction]
#[pyo3(signature = (css, function, /, *, attribute = false, **options))]
pub fn rewrite_urls<'py>(
    css: Css,
    function: &Bound<'py, PyAny>,
    attribute: bool,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, is_text) = (function.py(), matches!(css, Css::Text(_)));
    if !function.is_callable() {
        let class = function.get_type().name()?;
        return Err(PyTypeError::new_err(format!("expected a function, but got {class}")));
    }
    let goal = if attribute { Goal::BlockContents(None) } else { Goal::Stylesheet(None) };
    let whole = Nodes::of(read_whole(py, css, goal, options)?);
    let mut editor = Editor::of(whole.document().clone())?.expect("both goals can be edited");
    let mut rewrite = Rewrite { function, needs_kind: false };
    for url in whole.urls()? {
        let value = rewrite.call(url.0.get().0)?;
        if value.is_instance_of::<PyString>() {
            editor.replace_url(&url, value.extract()?)?;
        } else if !value.is_none() {
            let class = value.get_type().name()?;
            return Err(PyTypeError::new_err(format!(
                "the function must return a str or None, but returned {class}"
            )));
        }
    }
    Ok(match is_text {
        true => PyString::new(py, &editor.to_text(py)?).into_any(),
        false => editor.to_bytes(py)?.into_any(),
    })
}
