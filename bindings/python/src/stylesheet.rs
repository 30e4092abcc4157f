//! The class of stylesheets, and the functions that take and give them.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyString, PyType};
use simdcss::{Encoding, Fragment, Serializer, Severity};

use crate::document::{Document, Goal};
use crate::input::Css;
use crate::node::{Node, describe};
use crate::nodes::{NodeIterator, Nodes, Part};
use crate::options::Options;

/// A parsed stylesheet. It cannot be changed, and threads may share it.
#[pyclass(module = "simdcss", frozen)]
pub struct Stylesheet {
    document: Document,
    encoding: Option<Encoding>,
    /// Its top-level rules.
    #[pyo3(get)]
    rules: Py<Nodes>,
    /// Kept, so that slicing it by a span does not copy all of it each time.
    source: PyOnceLock<Py<PyString>>,
}

#[pymethods]
impl Stylesheet {
    /// The text that was parsed. For bytes it is the decoded text, without a byte-order mark.
    #[getter]
    fn source(&self, py: Python<'_>) -> &Py<PyString> {
        self.source.get_or_init(py, || PyString::new(py, self.document.sheet().source()).unbind())
    }

    /// The encoding that bytes were read in, or `None` for a `str`.
    #[getter]
    fn encoding(&self) -> Option<&'static str> {
        self.encoding.map(Encoding::name)
    }

    /// The first `max_diagnostics` of its parse errors and warnings, in source order.
    #[getter]
    fn diagnostics<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, &self.document)
    }

    /// How many parse errors it has, also past `max_diagnostics`.
    #[getter]
    fn error_count(&self) -> usize {
        self.document.sheet().diagnostics().total(Severity::Error)
    }

    /// How many warnings it has, also past `max_diagnostics`.
    #[getter]
    fn warning_count(&self) -> usize {
        self.document.sheet().diagnostics().total(Severity::Warning)
    }

    /// Every node in it, at any depth, each before its children.
    fn walk(&self) -> NodeIterator {
        NodeIterator::new(Part::Rules(self.document.clone()), Part::walk)
    }

    /// Every declaration in it, at any depth.
    fn declarations(&self) -> NodeIterator {
        NodeIterator::new(Part::Rules(self.document.clone()), Part::declarations)
    }

    fn __repr__(object: &Bound<'_, Stylesheet>) -> PyResult<String> {
        describe(object, object.get().document.sheet().source())
    }
}

fn diagnostics<'py>(py: Python<'py>, document: &Document) -> PyResult<Vec<Bound<'py, PyAny>>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let class = CLASS.import(py, "simdcss", "Diagnostic")?;
    let objects = document.sheet().diagnostics().map(|it| {
        let (start, span) = (document.position(it.span().start), document.span(it.span()));
        let (code, severity) = (it.code().name(), it.severity().to_string());
        class.call1((code, severity, it.message(), start.line, start.column, span))
    });
    objects.collect()
}

/// Parses a stylesheet. Bad CSS raises nothing: it gives the recovered tree and diagnostics.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse(
    py: Python<'_>,
    css: Css,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Stylesheet> {
    let (document, encoding) = Document::parse(py, &css, Goal::Stylesheet, Options::new(options)?)?;
    let rules = Py::new(py, Nodes::new(Part::Rules(document.clone())))?;
    Ok(Stylesheet { document, encoding, rules, source: PyOnceLock::new() })
}

/// Parses declarations and rules, as in a `style` attribute. A `}` that closes nothing ends them.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_block_contents<'py>(
    py: Python<'py>,
    css: Css,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (document, _) = Document::parse(py, &css, Goal::BlockContents, Options::new(options)?)?;
    let diagnostics = diagnostics(py, &document)?;
    let class = CLASS.import(py, "simdcss", "BlockContents")?;
    class.call1((Nodes::new(Part::Contents(document)), diagnostics))
}

/// Gives the parse errors and warnings of a stylesheet, in source order.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn check<'py>(
    py: Python<'py>,
    css: Css,
    options: Option<&Bound<'py, PyDict>>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    parse(py, css, options)?.diagnostics(py)
}

/// Splits a stylesheet into tokens. Comments are among them, so they cover it without gaps.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn tokenize(py: Python<'_>, css: Css, options: Option<&Bound<'_, PyDict>>) -> PyResult<Nodes> {
    // Only a tree can own its tokens. It is never shown, so its limits do not apply.
    let mut options = Options::new(options)?;
    options.parser = options.parser.max_depth(usize::MAX).max_diagnostics(0);
    Ok(Nodes::new(Part::Tokens(Document::parse(py, &css, Goal::Stylesheet, options)?.0)))
}

/// Writes a stylesheet, a node or a list of nodes as CSS.
///
/// By default that is its source. With `normalize` it is written from the tree, without comments
/// and whatever error recovery dropped. With `ascii_only` all else is escaped.
#[pyfunction]
#[pyo3(signature = (node, /, *, normalize = false, ascii_only = false))]
pub fn serialize(node: &Bound<'_, PyAny>, normalize: bool, ascii_only: bool) -> PyResult<String> {
    let fragment: Fragment<'_> = if let Ok(sheet) = node.cast::<Stylesheet>() {
        sheet.get().document.sheet().into()
    } else if let Ok(nodes) = node.cast::<Nodes>() {
        nodes.get().fragment()
    } else if let Ok(node) = node.cast::<Node>() {
        node.get().get().into()
    } else {
        let class = node.get_type().name()?;
        return Err(PyTypeError::new_err(format!(
            "expected a Stylesheet, a Node or Nodes, but got {class}"
        )));
    };
    let serializer = if normalize { Serializer::normalized() } else { Serializer::lossless() };
    Ok(node.py().detach(|| serializer.ascii_only(ascii_only).to_string(fragment)))
}
