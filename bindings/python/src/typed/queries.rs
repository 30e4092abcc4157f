//! The preludes of `@media`, `@container` and `@supports`.

use std::borrow::Cow;
use std::sync::Arc;

use pyo3::prelude::*;
use simdcss::typed::{self, SupportsTest};
use yoke::Yokeable;

use super::condition::{Condition, Test};
use super::context::{Keywords, container, device};
use super::failure::{or_none, raise};
use super::value::Value;
use crate::document::Held;
use crate::node::describe;
use crate::options::Options;
use crate::validation::Level;

// Each of these is what the library has read, and the text that it was read from.

#[derive(Yokeable)]
struct MediaList<'a>(typed::MediaQueries<'a>, &'a str);

#[derive(Yokeable)]
struct ContainerList<'a>(typed::ContainerQueries<'a>, &'a str);

#[derive(Yokeable)]
struct SupportsTree<'a>(typed::Condition<'a, SupportsTest<'a>>, &'a str);

/// Reads the prelude of `@media`, or a `media` attribute. As in a browser, a malformed query is kept
/// as one that never matches, so the result is never `None`.
#[pyfunction]
#[pyo3(signature = (value, /))]
pub fn parse_media_queries(value: Value) -> PyResult<MediaQueries> {
    let held = value.0.try_map_project(|list, _| {
        let values = list.values().trim();
        typed::parse_media_queries(values).map(|it| MediaList(it, values.source()))
    });
    held.map(Arc::new).map(MediaQueries).map_err(raise)
}

/// A list of media queries.
#[pyclass(module = "simdcss", frozen)]
pub struct MediaQueries(Arc<Held<MediaList<'static>>>);

#[pymethods]
impl MediaQueries {
    /// Each query between the commas.
    #[getter]
    fn queries(&self) -> Vec<MediaQuery> {
        let count = self.0.get().0.queries().len();
        (0..count).map(|index| MediaQuery { list: self.0.clone(), index }).collect()
    }

    /// Whether any of the queries matches a device, or the list is empty.
    ///
    /// The keywords are `type`, `em` and the media features, with `_` for `-`. Lengths are in pixels.
    /// What is not given is as on a desktop screen, but `width` and `height` have no default: if the
    /// answer depends on a missing one, it raises a `TypedValueError` with that `name`.
    #[pyo3(signature = (**features))]
    fn matches(&self, features: Option<&Keywords<'_>>) -> PyResult<bool> {
        self.0.get().0.matches(&device(features)?).map_err(raise)
    }

    fn __repr__(object: &Bound<'_, Self>) -> PyResult<String> {
        describe(object, object.get().0.get().1)
    }
}

/// One media query: a media type, a condition, or both.
#[pyclass(module = "simdcss", frozen)]
pub struct MediaQuery {
    list: Arc<Held<MediaList<'static>>>,
    index: usize,
}

impl MediaQuery {
    fn get(&self) -> &typed::MediaQuery<'_> {
        &self.list.get().0.queries()[self.index]
    }
}

#[pymethods]
impl MediaQuery {
    /// The query as it is written.
    #[getter]
    fn source(&self) -> &str {
        self.get().values().source()
    }

    /// Whether it breaks the grammar. It then counts as `not all`.
    #[getter]
    fn is_malformed(&self) -> bool {
        self.get().is_malformed()
    }

    /// Whether `not` comes before its media type, which negates all of it.
    #[getter]
    fn is_negated(&self) -> bool {
        self.get().is_negated()
    }

    /// Its media type in lower case. With none, it is for all types.
    #[getter]
    fn media_type(&self) -> Option<String> {
        Some(self.get().media_type()?.to_cow().to_ascii_lowercase())
    }

    /// Its tests of features.
    #[getter]
    fn condition(&self, py: Python<'_>) -> PyResult<Option<Condition>> {
        self.get().condition().map(|it| Condition::new(py, it)).transpose()
    }

    /// As `MediaQueries.matches`.
    #[pyo3(signature = (**features))]
    fn matches(&self, features: Option<&Keywords<'_>>) -> PyResult<bool> {
        self.get().matches(&device(features)?).map_err(raise)
    }

    fn __repr__(object: &Bound<'_, Self>) -> PyResult<String> {
        describe(object, object.get().source())
    }
}

/// Reads the prelude of `@container`, or gives `None` if it is malformed.
///
/// With `strict`, it raises a `TypedValueError` in place of giving `None`.
#[pyfunction]
#[pyo3(signature = (value, /, *, strict = false))]
pub fn parse_container_queries(value: Value, strict: bool) -> PyResult<Option<ContainerQueries>> {
    let held = value.0.try_map_project(|list, _| {
        let values = list.values().trim();
        typed::parse_container_queries(values).map(|it| ContainerList(it, values.source()))
    });
    or_none(held.map(Arc::new).map(ContainerQueries), strict)
}

/// A list of container queries. Its rule applies if any of them matches.
#[pyclass(module = "simdcss", frozen)]
pub struct ContainerQueries(Arc<Held<ContainerList<'static>>>);

#[pymethods]
impl ContainerQueries {
    /// Each query between the commas.
    #[getter]
    fn queries(&self) -> Vec<ContainerQuery> {
        let count = self.0.get().0.queries().len();
        (0..count).map(|index| ContainerQuery { list: self.0.clone(), index }).collect()
    }

    /// Whether any of the queries matches one container, whatever its name. The keywords are its
    /// `width` and `height`, and those of `ValueContext`.
    #[pyo3(signature = (**context))]
    fn matches(&self, context: Option<&Keywords<'_>>) -> PyResult<bool> {
        self.0.get().0.matches(&container(context)?).map_err(raise)
    }

    fn __repr__(object: &Bound<'_, Self>) -> PyResult<String> {
        describe(object, object.get().0.get().1)
    }
}

/// One container query: the name of a container, a condition, or both.
#[pyclass(module = "simdcss", frozen)]
pub struct ContainerQuery {
    list: Arc<Held<ContainerList<'static>>>,
    index: usize,
}

impl ContainerQuery {
    fn get(&self) -> &typed::ContainerQuery<'_> {
        &self.list.get().0.queries()[self.index]
    }
}

#[pymethods]
impl ContainerQuery {
    /// The name that the container must have. Finding that container is up to the caller.
    #[getter]
    fn name(&self) -> Option<Cow<'_, str>> {
        Some(self.get().name()?.to_cow())
    }

    /// Its tests. `style()` and the other functions have the type `unknown`.
    #[getter]
    fn condition(&self, py: Python<'_>) -> PyResult<Option<Condition>> {
        self.get().condition().map(|it| Condition::new(py, it)).transpose()
    }

    /// As `ContainerQueries.matches`.
    #[pyo3(signature = (**context))]
    fn matches(&self, context: Option<&Keywords<'_>>) -> PyResult<bool> {
        self.get().matches(&container(context)?).map_err(raise)
    }
}

/// Reads the prelude of `@supports`, or gives `None` if it is malformed.
///
/// With `strict`, it raises a `TypedValueError` in place of giving `None`.
#[pyfunction]
#[pyo3(signature = (value, /, *, strict = false))]
pub fn parse_supports(value: Value, strict: bool) -> PyResult<Option<Supports>> {
    let held = value.0.try_map_project(|list, _| {
        let values = list.values().trim();
        typed::parse_supports(values).map(|it| SupportsTree(it, values.source()))
    });
    or_none(held.map(Supports), strict)
}

/// The condition of `@supports`.
#[pyclass(module = "simdcss", frozen)]
pub struct Supports(Held<SupportsTree<'static>>);

#[pymethods]
impl Supports {
    /// Its tests.
    #[getter]
    fn condition(&self, py: Python<'_>) -> PyResult<Condition> {
        Condition::new(py, &self.0.get().0)
    }

    /// Whether it holds for a browser that supports what `validate="all"` finds valid.
    #[pyo3(signature = (**options))]
    fn matches(&self, options: Option<&Keywords<'_>>) -> PyResult<bool> {
        let matches = |validator: &mut _| self.0.get().0.matches(validator);
        Level::All.with_validator(&Options::new(options)?, matches).map_err(raise)
    }

    /// Whether it holds if `is_supported` answers each test, which it gets as a `Condition`.
    #[pyo3(signature = (is_supported, /))]
    fn matches_with(&self, is_supported: &Bound<'_, PyAny>) -> PyResult<bool> {
        let ask = |test: SupportsTest<'_>| {
            is_supported.call1((test.to_condition(is_supported.py())?,))?.is_truthy()
        };
        // The library cannot carry an exception. After one, the other tests are not asked.
        let mut answer = Ok(false);
        let truth = self.0.get().0.matches_with(|test| {
            if answer.is_ok() {
                answer = ask(test);
            }
            Ok(matches!(answer, Ok(true)))
        });
        answer.and(truth.map_err(raise))
    }

    fn __repr__(object: &Bound<'_, Self>) -> PyResult<String> {
        describe(object, object.get().0.get().1)
    }
}
