//! The native module of the Python package. Its doc comments are the docstrings, and its types are
//! in `python/simdcss/_native.pyi`.

#![allow(missing_debug_implementations, reason = "no Rust code can import a cdylib")]

// Each layer imports only from those before it.
mod error;
mod input;
mod options;

mod document;

mod node;
mod nodes;
mod stylesheet;
mod token;

mod count;
mod files;
mod stats;

mod batch;

#[pyo3::pymodule(name = "_native")]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        batch::Batch,
        error::LimitError,
        files::list_files,
        node::{AtRule, Declaration, Function, Node, QualifiedRule, SimpleBlock},
        nodes::Nodes,
        stats::Stats,
        stylesheet::{Stylesheet, check, parse, parse_block_contents, serialize, tokenize},
        token::Token,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
