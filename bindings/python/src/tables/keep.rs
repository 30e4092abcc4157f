//! The keyword `keep`. It takes fields as `--keep` has them, and gives their types and their notes.

use std::ops::ControlFlow;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use simdcss::tables::Keep;

use crate::files::{self, Selection};
use crate::options::Options;
use crate::place::Place;

pub fn parse(fields: &[String]) -> PyResult<Keep> {
    Keep::new(fields).map_err(|error| PyValueError::new_err(format!("keep: {error}")))
}

/// Warns of what was amiss with the values of `keep`, as the command does in its closing notes.
pub fn warn(py: Python<'_>, keep: &Keep) -> PyResult<()> {
    keep.notes().into_iter().try_for_each(|note| files::warn_of(py, &note))
}

/// `fields`, each with a type: its own, that which it has among the `earlier` ones of a data set, or
/// that of its first values at `places`. Also gives those that have no value there.
#[pyfunction]
#[pyo3(signature = (fields, earlier, places, selection, **options))]
pub fn settle_keep(
    py: Python<'_>,
    fields: Vec<String>,
    earlier: Vec<String>,
    places: Vec<Place>,
    selection: Selection,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<(Vec<String>, Vec<String>)> {
    let keep = parse(&fields)?.typed_as(&parse(&earlier)?);
    let reader = selection.apply(Options::new(options)?.reader())?;
    py.detach(|| {
        let mut outcome = Ok(ControlFlow::Continue(()));
        let (keep, absent) = keep.typed_by_sample(&reader, |reader, each| {
            for place in places.iter().filter(|place| !place.is_fleeting()) {
                outcome = place.read_items(reader, &mut *each);
                if !matches!(outcome, Ok(ControlFlow::Continue(()))) {
                    break;
                }
            }
        });
        outcome.map(|_| (keep.fields().collect(), absent))
    })
}
