//! The class of stylesheets.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyString, PyType};
use simdcss::{Cause, Encoding, Severity};

use crate::document::Document;
use crate::iterator::NodeIterator;
use crate::members::Members;
use crate::node::describe;
use crate::node_type::TypeSet;
use crate::nodes::Nodes;
use crate::url::Url;

/// A parsed stylesheet. It cannot be changed, and threads may share it.
#[pyclass(module = "simdcss", frozen)]
pub struct Stylesheet {
    /// Its top-level rules.
    #[pyo3(get)]
    pub rules: Py<Nodes>,
    /// Kept, so that slicing it by a span does not copy all of it each time.
    source: PyOnceLock<Py<PyString>>,
}

impl Stylesheet {
    pub fn new(py: Python<'_>, document: Arc<Document>) -> PyResult<Stylesheet> {
        Ok(Stylesheet { rules: Py::new(py, Nodes::of(document))?, source: PyOnceLock::new() })
    }

    fn document(&self) -> &Document {
        self.rules.get().document()
    }
}

#[pymethods]
impl Stylesheet {
    /// The text that was parsed. For bytes it is the decoded text, without a byte-order mark.
    #[getter]
    fn source(&self, py: Python<'_>) -> &Py<PyString> {
        self.source.get_or_init(py, || PyString::new(py, self.document().text()).unbind())
    }

    /// The encoding that bytes were read in, or `None` for a `str`.
    #[getter]
    fn encoding(&self) -> Option<&'static str> {
        self.document().encoding().map(Encoding::name)
    }

    /// The first `max_diagnostics` of its parse errors and warnings, in source order.
    #[getter]
    fn diagnostics<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, self.document())
    }

    /// How many parse errors it has, also past `max_diagnostics`.
    #[getter]
    fn error_count(&self) -> usize {
        self.document().diagnostics().total(Severity::Error)
    }

    /// How many warnings it has, also past `max_diagnostics`.
    #[getter]
    fn warning_count(&self) -> usize {
        self.document().diagnostics().total(Severity::Warning)
    }

    /// Every node in it, at any depth, each before its children.
    fn walk(&self) -> NodeIterator {
        self.rules.get().walk()
    }

    /// The nodes of `walk()` whose type is in the set `only` and not in the set `skip`. It makes no
    /// object for the others.
    #[pyo3(signature = (*, only = None, skip = None))]
    fn find_all<'py>(
        &self,
        py: Python<'py>,
        only: Option<TypeSet>,
        skip: Option<TypeSet>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.walk().find_all(py, only, skip)
    }

    /// Every declaration in it, at any depth.
    fn declarations(&self) -> NodeIterator {
        self.rules.get().iterate(|rules| {
            Members::Declarations(rules.block().expect("rules are a block").walk())
        })
    }

    /// Every URL that it refers to, in source order.
    fn urls(&self) -> PyResult<Vec<Url>> {
        self.rules.get().urls()
    }

    /// Every comment in its text, wherever it stands.
    fn comments(&self) -> NodeIterator {
        self.rules.get().iterate(|rules| Members::Comments(rules.values().tokens().iter()))
    }

    fn __repr__(object: &Bound<'_, Stylesheet>) -> PyResult<String> {
        describe(object, object.get().document().text())
    }
}

/// A `simdcss.Diagnostic` for each one of `document`.
pub fn diagnostics<'py>(py: Python<'py>, document: &Document) -> PyResult<Vec<Bound<'py, PyAny>>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let class = CLASS.import(py, "simdcss", "Diagnostic")?;
    let objects = document.diagnostics().map(|it| {
        let (start, span) = (document.position(it.span().start), document.span(it.span()));
        let (code, severity) = (it.code().name(), it.severity().to_string());
        let cause = it.cause().map(Cause::name);
        class.call1((code, severity, it.message(), start.line, start.column, span, cause))
    });
    objects.collect()
}
