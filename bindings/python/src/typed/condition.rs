//! The tree of a condition, copied into plain Python objects. It is at most 64 levels deep.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};
use simdcss::typed::{self, Comparison, Feature, FeatureValue, SupportsTest};

use super::numeric::parse_numeric;
use super::value::Value;
use crate::node::describe;

/// One node of the condition of `@media`, `@container` or `@supports`.
#[pyclass(module = "simdcss", frozen, get_all)]
pub struct Condition {
    /// `not`, `and` or `or`; `feature`; in `@supports` one of `declaration`, `selector`, `font-tech`,
    /// `font-format` and `at-rule`; or `unknown` for any other parentheses or function.
    r#type: &'static str,
    /// What `not`, `and` or `or` applies to.
    operands: Py<PyTuple>,
    /// The name of a feature in lower case, without `min-` or `max-`.
    name: Option<&'static str>,
    /// What a feature must all meet, with the feature on the left: `(min-width: 1px)` has one pair
    /// of `">="` and `1px`. A value is a `Numeric`, a pair of them for a ratio, or a keyword.
    comparisons: Py<PyTuple>,
    /// The text between the parentheses of a test of `@supports`, or all of an unknown term.
    text: Option<String>,
}

/// What the leaves of a condition can be.
pub trait Test {
    fn to_condition(&self, py: Python<'_>) -> PyResult<Condition>;
}

impl Condition {
    pub(super) fn new<T: Test>(py: Python<'_>, tree: &typed::Condition<'_, T>) -> PyResult<Self> {
        let joining = |r#type, operands: &[typed::Condition<'_, T>]| {
            let operands = operands.iter().map(|it| Condition::new(py, it));
            let operands = PyTuple::new(py, operands.collect::<PyResult<Vec<_>>>()?)?.unbind();
            Ok(Condition { operands, ..Condition::bare(py, r#type) })
        };
        match tree {
            typed::Condition::Not(operand) => joining("not", std::slice::from_ref(operand)),
            typed::Condition::And(operands) => joining("and", operands),
            typed::Condition::Or(operands) => joining("or", operands),
            typed::Condition::Test(test) => test.to_condition(py),
            typed::Condition::Unknown(term) => {
                Ok(Condition { text: Some(term.source().into()), ..Condition::bare(py, "unknown") })
            }
            _ => unreachable!("the library has no other condition"),
        }
    }

    fn bare(py: Python<'_>, r#type: &'static str) -> Condition {
        let empty = || PyTuple::empty(py).unbind();
        Condition { r#type, operands: empty(), name: None, comparisons: empty(), text: None }
    }
}

#[pymethods]
impl Condition {
    fn __repr__(object: &Bound<'_, Condition>) -> PyResult<String> {
        let Condition { r#type, name, text, .. } = object.get();
        let words = [Some(*r#type), name.or(text.as_deref())];
        describe(object, &words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}

impl Test for Feature<'_> {
    fn to_condition(&self, py: Python<'_>) -> PyResult<Condition> {
        let pairs = self.comparisons().map(|(how, value)| Ok((sign(how), object(py, value)?)));
        let comparisons = PyTuple::new(py, pairs.collect::<PyResult<Vec<_>>>()?)?.unbind();
        Ok(Condition { name: Some(self.name()), comparisons, ..Condition::bare(py, "feature") })
    }
}

impl Test for SupportsTest<'_> {
    fn to_condition(&self, py: Python<'_>) -> PyResult<Condition> {
        let (r#type, inside) = match self {
            SupportsTest::Declaration(inside) => ("declaration", inside),
            SupportsTest::Selector(inside) => ("selector", inside),
            SupportsTest::FontTech(inside) => ("font-tech", inside),
            SupportsTest::FontFormat(inside) => ("font-format", inside),
            SupportsTest::AtRule(inside) => ("at-rule", inside),
            _ => unreachable!("the library has no other test"),
        };
        Ok(Condition { text: Some(inside.source().into()), ..Condition::bare(py, r#type) })
    }
}

fn sign(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Equal => "=",
        Comparison::GreaterOrEqual => ">=",
        Comparison::Greater => ">",
    }
}

fn object(py: Python<'_>, value: FeatureValue<'_>) -> PyResult<Py<PyAny>> {
    // Read again from its text, a number borrows nothing from the query.
    let number = |it: typed::Numeric<'_>| {
        parse_numeric(Value::parse(&PyString::new(py, &it.to_string()))?, true)
    };
    match value {
        FeatureValue::Numeric(value) => number(value)?.into_py_any(py),
        FeatureValue::Ratio(width, height) => (number(width)?, number(height)?).into_py_any(py),
        FeatureValue::Keyword(word) => word.into_py_any(py),
        _ => unreachable!("the library has no other value"),
    }
}
