//! `simdcss.sql`, which gives the script of `simdcss sql`.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// SQL for DuckDB that opens the tables in `folder`, and joins each page to its stylesheets.
///
/// `folder` is the output of `simdcss table all`, or a URI or a pattern of such folders. Without it
/// the script is the join alone, for tables that the database has already.
#[pyfunction]
#[pyo3(signature = (folder=None, /))]
pub fn sql(folder: Option<PathBuf>) -> PyResult<String> {
    let not_text = || PyValueError::new_err("SQL cannot name a folder whose path is not UTF-8");
    let folder = folder.as_ref().map(|path| path.to_str().ok_or_else(not_text)).transpose()?;
    Ok(simdcss::tables::sql::script(folder)?)
}
