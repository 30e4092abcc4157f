//! The class of references to URLs.

use std::borrow::Cow;

use pyo3::prelude::*;
use simdcss::{ComponentValue, Item, Urls};
use yoke::Yokeable;

use crate::document::Held;
use crate::node::{Handle, Node, describe};

/// The library's URLs of a sheet, a block or a declaration.
#[derive(Yokeable)]
pub struct Found<'a>(Vec<simdcss::Url<'a>>);

impl<'a> From<Urls<'a>> for Found<'a> {
    fn from(urls: Urls<'a>) -> Found<'a> {
        Found(urls.collect())
    }
}

#[derive(Clone, Copy, Yokeable)]
pub struct Reference<'a>(pub simdcss::Url<'a>);

/// One reference to a URL. It keeps its stylesheet alive.
#[pyclass(module = "simdcss", frozen)]
pub struct Url(pub Held<Reference<'static>>);

impl Url {
    /// An object for each of `found`.
    pub fn each(found: Held<Found<'static>>) -> Vec<Url> {
        let object = |nth: usize| Url(found.map_project_cloned(|all, _| Reference(all.0[nth])));
        (0..found.get().0.len()).map(object).collect()
    }

    fn get(&self) -> simdcss::Url<'_> {
        self.0.get().0
    }
}

#[pymethods]
impl Url {
    /// What makes it a reference: `url`, `src`, `import`, `image-set` or `image`.
    #[getter]
    fn kind(&self) -> &'static str {
        self.get().kind().name()
    }

    /// The URL, with its escapes decoded. It is not resolved, and may be empty or only a fragment.
    #[getter]
    fn value(&self) -> Cow<'_, str> {
        self.get().value().to_cow()
    }

    /// The start and end of its token as indices of `Stylesheet.source`.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.0.backing_cart().span(self.get().span())
    }

    /// The token that holds it: all of `url(a.png)`, or else the string.
    #[getter]
    fn token(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let held = self.0.map_project_cloned(|url, _| {
            Handle(simdcss::Node::Value(ComponentValue::Token(url.0.token())))
        });
        Node::new(held).into_object(py)
    }

    /// The declaration whose value holds it, or the at-rule whose prelude does.
    #[getter]
    fn item(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let held = self.0.map_project_cloned(|url, _| match url.0.item() {
            Item::Declaration(declaration) => Handle(simdcss::Node::Declaration(declaration)),
            Item::Rule(rule) => Handle(simdcss::Node::Rule(rule)),
            _ => unreachable!("a comment holds no URL"),
        });
        Node::new(held).into_object(py)
    }

    fn __repr__(object: &Bound<'_, Url>) -> PyResult<String> {
        describe(object, &object.get().value())
    }
}
