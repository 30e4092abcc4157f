//! Stylesheets as rows of flat tables, as `simdcss table` writes them. `docs/tables.md` describes
//! each column.
//!
//! ```
//! use simdcss::tables::{Cell, Sheet, Table, Tabulator};
//!
//! let sheet = Sheet::new("site.css", "a { COLOR: red } @media print { b { top: 0 } }");
//! let mut properties = Vec::new();
//! Tabulator::new(&[Table::Declarations]).rows(0, sheet, |row| {
//!     if let Some(Cell::Text(property)) = row.get("property") {
//!         properties.push(property.to_owned());
//!     }
//!     Ok::<(), simdcss::Error>(())
//! })?;
//! assert_eq!(properties, ["color", "top"]);
//! # Ok::<(), simdcss::Error>(())
//! ```
//!
//! A [`Batcher`] gives the same rows as columns, which is much faster for many of them. With the
//! feature `store`, the module `store` writes those as Parquet.

// Each of these imports only from those before it.
//
// schema      the tables and their columns
// row         rows and cells
// string_map  a map for the texts that a column repeats
// names       the one spelling of a name
// colors      the cells of a colour
// window      rows of `values` in bulk
// sink        what takes the rows
// properties  the rows that come from no sheet
// odometer    lines and columns
// sheet       the input
// verdicts    what validation makes of each rule and declaration
// selectors   the rows of a selector list
// values      the rows of a value or a prelude
// urls        the rows of the URLs of a declaration or an at-rule
// items       the pass over the rules and declarations of a sheet
// comments    the rows of comments
// sheet_rows  the row of the sheet itself
// keep        the fields of JSON or Parquet that become columns
// tabulator   all the rows of a sheet
// keys        the keys of what a reader finds
// item_rows   the rows of that: sheets, pages, links and responses
// cells       one column, as codes
// value_coder the fast way from a window to such columns
// batch       rows as columns
// batcher     the sink that fills batches
// arrow       a batch in Arrow's layout
// store       batches as Parquet files, and data sets of those
// sql         the join of pages to sheets, over those files
//
// A new table needs its columns in `schema`, and a call of `Rows::give` for each row. Batches,
// Arrow and Parquet follow from the schema.
mod arrow;
mod batch;
mod batcher;
mod cells;
mod colors;
mod comments;
#[cfg(feature = "corpus")]
mod item_rows;
mod items;
#[cfg(feature = "corpus")]
mod keep;
#[cfg(feature = "corpus")]
mod keys;
mod names;
mod odometer;
mod properties;
mod row;
mod schema;
mod selectors;
mod sheet;
mod sheet_rows;
mod sink;
#[cfg(feature = "store")]
#[doc(hidden)]
pub mod sql;
#[cfg(feature = "store")]
pub mod store;
mod string_map;
mod tabulator;
mod urls;
mod value_coder;
mod values;
mod verdicts;
mod window;

pub use batch::Batch;
pub use batcher::Batcher;
#[cfg(feature = "corpus")]
pub use keep::{Keep, KeepError};
#[cfg(feature = "corpus")]
pub use keys::Keys;
pub use row::{Cell, Row, TextList};
pub use schema::{Column, ColumnType, FORMAT_VERSION, Table};
pub use sheet::Sheet;
pub use tabulator::Tabulator;
