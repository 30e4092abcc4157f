//! Stores tables as Parquet, as `simdcss table` does.
//!
//! ```
//! use simdcss::tables::store::{ParquetEncoder, ParquetFile};
//! use simdcss::tables::{Sheet, Table, Tabulator};
//!
//! let mut encoder = ParquetEncoder::new(Tabulator::new(&[Table::Rules]), 32 << 20);
//! let mut file = ParquetFile::new(Table::Rules, Vec::new())?;
//! let mut write = |group| file.append(group).map_err(Box::<dyn std::error::Error>::from);
//! encoder.add(0, Sheet::new("a.css", "a {} b {}"), &mut write)?;
//! encoder.flush(&mut write)?;
//! assert!(file.finish()?.ends_with(b"PAR1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each of these imports only from those before it.
//
// encodings   codes as the bytes of a page
// differences the same for integers
// column      the pages of one column
// row_group   sheets as row groups
// file        row groups and their footer
//
// input       what identifies an input of a data set
// record      the stored list of the inputs of a part
// ledger      all records, in memory
// workspace   the locks, and the folder of a run's drafts
// part        a draft and its contents
// catalog     admits inputs
// data_set    a catalog in a folder, which publishes parts
// writer      the parts for a series of inputs, on one thread
mod catalog;
mod column;
mod data_set;
mod differences;
mod encodings;
mod file;
mod input;
mod ledger;
mod part;
mod record;
mod row_group;
mod workspace;
mod writer;

pub use file::ParquetFile;
pub use row_group::{ParquetEncoder, RowGroup};

// Data sets serve the command's `--append`, and Spark. They are not part of the API, and may change.
#[doc(hidden)]
pub use {
    catalog::{Admission, Catalog},
    data_set::DataSet,
    input::{Input, Marks, first_key_of},
    part::{Contents, Draft},
    writer::PartWriter,
};
