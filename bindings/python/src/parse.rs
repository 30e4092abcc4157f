//! The functions that read CSS: one for each entry point of the specification.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyType};

use crate::an_plus_b::AnPlusB;
use crate::document::{Document, Source};
use crate::input::Css;
use crate::node::Node;
use crate::nodes::Nodes;
use crate::options::Options;
use crate::stylesheet::{Stylesheet, diagnostics};
use crate::tree::Goal;
use crate::validation::Level;

type Object<'py> = Bound<'py, PyAny>;
type Keywords<'py> = Bound<'py, PyDict>;

/// Parses text or bytes.
pub fn read_whole(
    py: Python<'_>,
    css: Css,
    goal: Goal,
    options: Option<&Keywords<'_>>,
) -> PyResult<Arc<Document>> {
    let options = Options::new(options)?;
    Document::parse(py, Source::new(py, css, &options)?, goal, options)
}

/// Parses text or bytes, or `Nodes` from an earlier parse.
fn read(css: &Object<'_>, goal: Goal, options: Option<&Keywords<'_>>) -> PyResult<Arc<Document>> {
    let Ok(nodes) = css.cast::<Nodes>() else {
        return read_whole(css.py(), css.extract()?, goal, options);
    };
    Document::parse(css.py(), Source::List(nodes.get().held.clone()), goal, Options::new(options)?)
}

/// A `simdcss.Parsed` with the diagnostics of `document`, and the `value` that is found in it.
fn parsed<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    document: Arc<Document>,
    value: impl FnOnce(Arc<Document>) -> PyResult<T>,
) -> PyResult<Object<'py>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let diagnostics = diagnostics(py, &document)?;
    CLASS.import(py, "simdcss", "Parsed")?.call1((value(document)?, diagnostics))
}

fn one<'py>(
    css: &Object<'py>,
    goal: Goal,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    let object = |it| Node::of(it).map(|node| node.into_object(css.py())).transpose();
    parsed(css.py(), read(css, goal, options)?, object)
}

fn list<'py>(
    css: &Object<'py>,
    goal: Goal,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    parsed(css.py(), read(css, goal, options)?, |it| Ok(Nodes::of(it)))
}

/// Parses a stylesheet. Bad CSS raises nothing: it gives the recovered tree and diagnostics.
///
/// `validate="rules"` also drops the rules that a browser drops, and `"all"` the declarations too.
#[pyfunction]
#[pyo3(signature = (css, /, *, validate = None, **options))]
pub fn parse(
    py: Python<'_>,
    css: Css,
    validate: Option<Level>,
    options: Option<&Keywords<'_>>,
) -> PyResult<Stylesheet> {
    Stylesheet::new(py, read_whole(py, css, Goal::Stylesheet(validate), options)?)
}

/// Gives the parse errors and warnings of a stylesheet, in source order. Unlike `parse`, it also warns
/// of mistakes that are no parse error, such as a missed semicolon, and with `validate="all"` of CSS
/// that never applies. It obeys the comments `simdcss-disable` and `simdcss-disable-next-line`.
///
/// It leaves out what `allow` names, and makes errors of what `deny` names. A name is a code, a cause,
/// or `warnings`.
#[pyfunction]
#[pyo3(
    signature = (css, /, *, validate = None, allow = Vec::new(), deny = Vec::new(), **options),
    text_signature = "(css, /, *, validate=None, allow=(), deny=(), **options)"
)]
pub fn check<'py>(
    py: Python<'py>,
    css: Css,
    validate: Option<Level>,
    allow: Vec<String>,
    deny: Vec<String>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Vec<Object<'py>>> {
    let options = Options::new(options)?.with_policy(&allow, &deny)?;
    let source = Source::new(py, css, &options)?;
    diagnostics(py, &*Document::parse(py, source, Goal::Check(validate), options)?)
}

/// Splits a stylesheet into tokens. Comments are among them, so they cover it without gaps.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn tokenize(py: Python<'_>, css: Css, options: Option<&Keywords<'_>>) -> PyResult<Nodes> {
    Ok(Nodes::of(read_whole(py, css, Goal::Tokens, options)?))
}

/// Parses declarations and rules, as in a `style` attribute. A `}` that closes nothing ends them.
#[pyfunction]
#[pyo3(signature = (css, /, *, validate = None, **options))]
pub fn parse_block_contents<'py>(
    css: &Object<'py>,
    validate: Option<Level>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let document = read(css, Goal::BlockContents(validate), options)?;
    let diagnostics = diagnostics(css.py(), &document)?;
    CLASS.import(css.py(), "simdcss", "BlockContents")?.call1((Nodes::of(document), diagnostics))
}

/// Parses a list of rules, as at the top level of a stylesheet.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_stylesheet_contents<'py>(
    css: &Object<'py>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    list(css, Goal::Stylesheet(None), options)
}

/// Parses exactly one rule. If there is none, or more, the value is `None`.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_rule<'py>(
    css: &Object<'py>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    one(css, Goal::Rule, options)
}

/// Parses one declaration, as in `@supports`. What follows the first `;` is not read.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_declaration<'py>(
    css: &Object<'py>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    one(css, Goal::Declaration, options)
}

/// Parses exactly one component value. If there is none, or more, the value is `None`.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_component_value<'py>(
    css: &Object<'py>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    one(css, Goal::ComponentValue, options)
}

/// Parses a list of component values.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_component_values<'py>(
    css: &Object<'py>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    list(css, Goal::ComponentValues, options)
}

/// Parses component values, and gives a list of the parts between their commas.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_comma_separated<'py>(
    css: &Object<'py>,
    options: Option<&Keywords<'py>>,
) -> PyResult<Object<'py>> {
    parsed(css.py(), read(css, Goal::ComponentValues, options)?, |it| Nodes::of(it).split_commas())
}

/// Parses An+B, such as `2n+1` or `odd`. Anything else gives `None`.
#[pyfunction]
#[pyo3(signature = (css, /, **options))]
pub fn parse_an_plus_b(
    css: &Object<'_>,
    options: Option<&Keywords<'_>>,
) -> PyResult<Option<AnPlusB>> {
    let values = Nodes::of(read(css, Goal::ComponentValues, options)?);
    Ok(simdcss::AnPlusB::parse(values.get().values()).map(AnPlusB))
}
