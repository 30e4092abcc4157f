//! The fields of rows of JSON or Parquet that become further columns of `sheets`: which they are, their
//! types, and what was amiss with their values.

mod field;
mod sample;

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use field::{KeptField, set};

use super::row::Cell;
use super::schema::{ColumnType, Table};
use crate::corpus::Reader;
use crate::corpus::items::{Details, Facts, KeptValues};

/// The fields of rows of JSON or Parquet that are kept, each as a column of `sheets` after the usual
/// ones. Clones share what they count for the [`notes`](Self::notes).
///
/// ```
/// use simdcss::tables::{ColumnType, Keep};
///
/// let keep = Keep::new(["site=page", "rank:integer"])?;
/// assert!(keep.columns().eq([("site", ColumnType::Text), ("rank", ColumnType::Integer)]));
/// assert!(Keep::new(["page"]).is_err());
/// # Ok::<(), simdcss::tables::KeepError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Keep {
    /// One that is named `url` is the last.
    fields: Vec<KeptField>,
    /// Whether any sheet has asked for its values.
    is_used: Arc<AtomicBool>,
}

/// Why a list of fields cannot be kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeepError(String);

impl fmt::Display for KeepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for KeepError {}

impl Keep {
    /// Each of `fields` is `[NAME=]FIELD[:TYPE]`, where the type is `text`, `integer`, `float` or
    /// `boolean`. The name `url` adds no column, but fills the one that `sheets` has.
    ///
    /// # Errors
    ///
    /// If one is malformed, or its name is that of another column in any letter case.
    pub fn new(fields: impl IntoIterator<Item: AsRef<str>>) -> Result<Keep, KeepError> {
        let mut kept = Vec::<KeptField>::new();
        for written in fields {
            let next = KeptField::parse(written.as_ref()).map_err(KeepError)?;
            let own = Table::Sheets.columns().iter().map(|it| it.name()).filter(|_| !next.is_url());
            let mut names = own.chain(kept.iter().map(|it| &*it.name));
            if let Some(name) = names.find(|name| name.eq_ignore_ascii_case(&next.name)) {
                let (field, other) = (&next.field, if name == "page" { "site" } else { "name" });
                return Err(KeepError(format!(
                    "`sheets` has a column `{name}` already; keep the field under another name, as in \
                     `{other}={field}`"
                )));
            }
            drop(names);
            kept.push(next);
        }
        kept.sort_by_key(KeptField::is_url);
        Ok(Keep { fields: kept, is_used: Arc::default() })
    }

    /// Gives each field that has no type the one that it has in `earlier`, if it is there. This and
    /// [`fields`](Self::fields) serve data sets, and are not part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn typed_as(mut self, earlier: &Keep) -> Keep {
        for field in &mut self.fields {
            let same = earlier.fields.iter().find(|it| it.name == field.name);
            field.kind = field.kind.or(same.and_then(|it| it.kind));
        }
        self
    }

    /// Each field as `NAME=FIELD:TYPE`, from which [`new`](Self::new) makes the same columns.
    #[doc(hidden)]
    pub fn fields(&self) -> impl Iterator<Item = String> {
        self.fields.iter().map(|it| format!("{}={}:{}", it.name, it.field, it.type_name()))
    }

    /// The name and the type of each column that it adds. All of them can be null.
    pub fn columns(&self) -> impl Iterator<Item = (&str, ColumnType)> {
        self.column_fields().map(|it| (&*it.name, it.column_type()))
    }

    /// What was amiss with the values so far, in words: fields that rows lack, and values that do not
    /// fit their columns.
    pub fn notes(&self) -> Vec<String> {
        let fields = self.fields.iter().filter(|_| self.is_used.load(Relaxed));
        fields.flat_map(KeptField::notes).collect()
    }

    /// Whether a value did not fit, or no row at all had one of the fields.
    pub fn has_failed(&self) -> bool {
        self.is_used.load(Relaxed) && self.fields.iter().any(KeptField::has_failed)
    }

    /// Has `reader` find these fields, and `details`.
    pub(super) fn reader(&self, reader: Reader, details: Details) -> Reader {
        let fields = self.fields.iter().map(|it| it.field.clone()).collect();
        reader.with_details(details, fields, self.fields.last().is_some_and(KeptField::is_url))
    }

    /// A cell for each column.
    #[inline]
    pub(super) fn cells<'a>(&self, values: KeptValues<'a>) -> Vec<Cell<'a>> {
        let mut values = values.iter();
        let cell = |field: &KeptField| field.cell(values.next().flatten()?);
        self.column_fields().map(cell).map(|cell| cell.unwrap_or(Cell::Null)).collect()
    }

    /// Counts what is amiss with the kept values of the sheet that has `facts`.
    #[inline]
    pub(super) fn count(&self, facts: &Facts<'_>) {
        if !self.fields.is_empty() {
            set(&self.is_used);
            let fields = self.fields.iter().zip(facts.kept.iter());
            fields.for_each(|(field, value)| field.count(value, facts.url.is_some()));
        }
    }

    fn column_fields(&self) -> impl Iterator<Item = &KeptField> {
        self.fields.iter().filter(|it| !it.is_url())
    }
}
