//! The class of An+B.

use pyo3::prelude::*;

/// The positions `a * n + b` for every `n` from 0 on, as in `:nth-child(2n+1)`.
///
/// `position in it` tests one, which counts from 1, and `str(it)` is its CSS.
#[pyclass(module = "simdcss", frozen, eq, hash)]
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct AnPlusB(pub simdcss::AnPlusB);

#[pymethods]
impl AnPlusB {
    #[new]
    fn new(a: i32, b: i32) -> AnPlusB {
        AnPlusB(simdcss::AnPlusB::new(a, b))
    }

    /// The step.
    #[getter]
    fn a(&self) -> i32 {
        self.0.a()
    }

    /// The offset.
    #[getter]
    fn b(&self) -> i32 {
        self.0.b()
    }

    fn __contains__(&self, position: isize) -> bool {
        usize::try_from(position).is_ok_and(|position| self.0.contains(position))
    }

    fn __getnewargs__(&self) -> (i32, i32) {
        (self.a(), self.b())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("AnPlusB({}, {})", self.a(), self.b())
    }
}
