//! The SQL that joins pages to their sheets, which `docs/pages.md` describes. This takes a folder
//! of tables, and gives a script for DuckDB.
//!
//! The join itself is in the `.sql` files here, and Spark runs the same text. So it keeps to what
//! both understand, which rules out `QUALIFY`, `ASOF`, macros and any backslash. The Python package
//! takes it apart for Spark: a statement starts with `CREATE OR REPLACE TEMP` at the start of a
//! line, and ends with `;` at the end of one.

use std::path::Path;
use std::string::String;
use std::{format, io};

use super::Table;
use super::store::DataSet;

const JOIN: &str = concat!(
    include_str!("captures.sql"),
    "\n",
    include_str!("requests.sql"),
    "\n",
    include_str!("routes.sql"),
);

/// A view of each table in `folder` but `properties`, and then the join. Without a folder it is the
/// join alone, for tables that the database has already.
///
/// `folder` is the output of `table all`, with or without `--append`. It may also be a URI or a
/// pattern, which is left to DuckDB.
///
/// # Errors
///
/// If it is a local path that does not have the tables as Parquet.
pub fn script(folder: Option<&str>) -> io::Result<String> {
    let Some(folder) = folder else { return Ok(JOIN.into()) };
    let folders = pattern(folder)?.replace('\'', "''");
    // With Hive's partitioning, a folder named `date=2024` would replace the column `date`.
    let views = Table::OF_INPUTS.iter().map(|table| {
        let name = table.name();
        format!(
            "CREATE OR REPLACE TEMP VIEW \"{name}\" AS FROM read_parquet(\n  \
             '{folders}/{name}.parquet', union_by_name = true, hive_partitioning = false);\n"
        )
    });
    Ok(format!("{}\n{JOIN}", views.collect::<String>()))
}

/// DuckDB's pattern for the folders that have the files of the tables.
fn pattern(folder: &str) -> io::Result<String> {
    let path = Path::new(folder);
    if !path.is_dir() {
        if folder.contains("://") || folder.contains(WILDCARDS) {
            return Ok(folder.trim_end_matches('/').into());
        }
        return Err(io::Error::new(io::ErrorKind::NotFound, format!("{folder} is not a folder")));
    }
    if DataSet::is_at(path) {
        return Ok(literal(folder) + "/*");
    }
    let mut files = Table::OF_INPUTS.iter().map(|table| format!("{}.parquet", table.name()));
    match files.find(|file| !path.join(file).is_file()) {
        None => Ok(literal(folder)),
        Some(file) => Err(io::Error::new(
            io::ErrorKind::NotFound,
            format!("{folder} has no {file}; write the tables with `simdcss table all -o FOLDER`"),
        )),
    }
}

const WILDCARDS: [char; 3] = ['*', '?', '['];

/// A pattern that matches only `folder`.
fn literal(folder: &str) -> String {
    // DuckDB would take `~` for the home folder.
    let mut pattern = String::from(if folder.starts_with('~') { "./" } else { "" });
    for char in folder.trim_end_matches('/').chars() {
        if WILDCARDS.contains(&char) {
            pattern.extend(['[', char, ']']);
        } else {
            pattern.push(char);
        }
    }
    pattern
}
