//! The native module of the Python package. Its doc comments are the docstrings, and its types are
//! in `python/simdcss/_native.pyi`.

#![allow(missing_debug_implementations, reason = "no Rust code can import a cdylib")]

// Each layer imports only from those before it.
mod error;
mod gil;
mod input;
mod options;
mod validation;

mod tree;

mod members;
mod names;
mod surroundings;

mod node_type;

mod document;

mod an_plus_b;

// These classes give each other's objects.
mod iterator;
mod node;
mod nodes;
mod selector;
mod token;
mod typed;
mod url;

mod stylesheet;

mod parse;
mod write;

mod editor;

mod count;
mod stream;

mod place;

mod files;
mod stats;

mod batch;
mod sql;
mod tables;

#[pyo3::pymodule(name = "_native")]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        an_plus_b::AnPlusB,
        batch::Batch,
        editor::{Editor, rewrite_urls},
        error::{EditError, LimitError},
        files::{choose_files, list_files},
        node::{AtRule, Declaration, Function, Node, QualifiedRule, SimpleBlock},
        nodes::Nodes,
        parse::{
            check, parse, parse_an_plus_b, parse_block_contents, parse_comma_separated,
            parse_component_value, parse_component_values, parse_declaration, parse_rule,
            parse_stylesheet_contents, tokenize,
        },
        selector::{Component, Selector},
        sql::sql,
        stats::{Stats, count_places},
        stylesheet::Stylesheet,
        tables::{
            Catalog, ColumnTabulator, Marks, PartWriter, PathBatches, first_key, kept_columns,
            property_batches, settle_keep, table_layouts, usual_tables,
        },
        token::Token,
        typed::{
            Color, Condition, ContainerQueries, ContainerQuery, MediaQueries, MediaQuery, Numeric,
            Property, Supports, TypedValueError, parse_color, parse_container_queries,
            parse_media_queries, parse_numeric, parse_supports, substitute,
        },
        url::Url,
        write::{escape_identifier, escape_string, escape_url, serialize},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // A damaged Parquet file can cause a panic that the reader catches and reports in plain
        // words. The hook is that of this module alone.
        let print = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !simdcss::corpus::is_catching_panics() {
                print(panic);
            }
        }));
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
