//! The fields of rows of JSON or Parquet that become further columns of `sheets`: which they are, their
//! types, and what was amiss with their values.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::path::Path;

use super::row::Cell;
use super::schema::{ColumnType, Table};
use crate::corpus::Reader;
use crate::corpus::items::{Details, KeptValues, ValueKind};

const TYPES: [(&str, ColumnType); 4] = [
    ("text", ColumnType::Text),
    ("integer", ColumnType::Integer),
    ("float", ColumnType::Float),
    ("boolean", ColumnType::Boolean),
];

/// How many rows are looked at for the types, unless fewer have this many bytes of CSS.
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_BYTES: usize = 16 << 20;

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

#[derive(Clone, Debug)]
struct KeptField {
    name: String,
    field: String,
    /// Without one, it is text.
    kind: Option<ColumnType>,
    tally: Arc<Tally>,
}

#[derive(Debug, Default)]
struct Tally {
    is_seen: AtomicBool,
    /// How many rows had no value, and how many one that is not of the column's type.
    missing: AtomicUsize,
    misfits: AtomicUsize,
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

    /// Gives each field that has no type the one of its values in the first rows that `reader` finds
    /// at `path`. If those are mixed or null, or if `path` can be read only once, it stays text.
    #[must_use]
    pub fn typed_by(mut self, reader: &Reader, path: &Path) -> Keep {
        let is_open = self.column_fields().any(|it| it.kind.is_none());
        if !is_open || !(path.is_file() || path.is_dir()) {
            return self;
        }
        let mut kinds = alloc::vec![None; self.fields.len()];
        let (mut rows, mut bytes) = (0, 0);
        let _ = self.reader(reader.clone(), Details::default()).read_items(path, |item| {
            for (so_far, value) in kinds.iter_mut().zip(item.facts.kept.iter()) {
                *so_far = value.map(|(kind, _)| common_type(*so_far, kind)).or(*so_far);
            }
            (rows, bytes) = (rows + 1, bytes + item.css_size());
            let is_enough = rows == SAMPLE_ROWS || bytes >= SAMPLE_BYTES;
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        for (field, kind) in self.fields.iter_mut().zip(kinds).filter(|(it, _)| !it.is_url()) {
            field.kind = field.kind.or(kind);
        }
        self
    }

    /// Gives each field that has no type the one that it has in `earlier`, if it is there.
    #[must_use]
    pub fn typed_as(mut self, earlier: &Keep) -> Keep {
        for field in &mut self.fields {
            let same = earlier.fields.iter().find(|it| it.name == field.name);
            field.kind = field.kind.or(same.and_then(|it| it.kind));
        }
        self
    }

    /// Each field as `NAME=FIELD:TYPE`, from which [`new`](Self::new) makes the same columns.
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
        let mut notes = Vec::new();
        for kept in self.fields.iter().filter(|_| self.is_used.load(Relaxed)) {
            let KeptField { name, field, tally, .. } = kept;
            let rows = |count| format!("{count} row{}", if count == 1 { "" } else { "s" });
            match tally.missing.load(Relaxed) {
                _ if !tally.is_seen.load(Relaxed) => {
                    notes.push(format!("no row has a value for the kept field `{field}`"));
                }
                0 => {}
                count => notes.push(format!(
                    "the kept field `{field}` is missing or null in {}",
                    rows(count)
                )),
            }
            if let count @ 1.. = tally.misfits.load(Relaxed) {
                let renamed = if name == field { String::new() } else { format!("{name}=") };
                notes.push(format!(
                    "the kept field `{field}` is no {} in {}, and is null there; `{renamed}{field}:text` \
                     keeps any value",
                    kept.type_name(),
                    rows(count)
                ));
            }
        }
        notes
    }

    /// Whether a value did not fit, or no row at all had one of the fields.
    pub fn has_failed(&self) -> bool {
        let has_failed = |it: &Tally| !it.is_seen.load(Relaxed) || it.misfits.load(Relaxed) > 0;
        self.is_used.load(Relaxed) && self.fields.iter().any(|it| has_failed(&it.tally))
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
        let cell = |field: &KeptField| field.cell(values.next().flatten()?.1);
        self.column_fields().map(cell).map(|cell| cell.unwrap_or(Cell::Null)).collect()
    }

    /// Counts what is amiss with the `values` of one sheet.
    #[inline]
    pub(super) fn count(&self, values: KeptValues<'_>) {
        if self.fields.is_empty() {
            return;
        }
        set(&self.is_used);
        for (field, value) in self.fields.iter().zip(values.iter()) {
            let Some((_, text)) = value else {
                field.tally.missing.fetch_add(1, Relaxed);
                continue;
            };
            set(&field.tally.is_seen);
            if field.cell(text).is_none() {
                field.tally.misfits.fetch_add(1, Relaxed);
            }
        }
    }

    fn column_fields(&self) -> impl Iterator<Item = &KeptField> {
        self.fields.iter().filter(|it| !it.is_url())
    }
}

/// Threads that only read a flag do not take its memory from one another.
fn set(flag: &AtomicBool) {
    if !flag.load(Relaxed) {
        flag.store(true, Relaxed);
    }
}

/// The type for a value of this `kind`, and for those before it, which had the type `so_far`.
fn common_type(so_far: Option<ColumnType>, kind: ValueKind) -> ColumnType {
    use ColumnType::*;
    match (so_far, kind) {
        (None | Some(Boolean), ValueKind::Boolean) => Boolean,
        (None | Some(Integer), ValueKind::Integer) => Integer,
        (None | Some(Integer | Float), ValueKind::Integer | ValueKind::Float) => Float,
        _ => Text,
    }
}

impl KeptField {
    fn parse(written: &str) -> Result<KeptField, String> {
        let (named, kind) = match written.rsplit_once(':') {
            None => (written, None),
            Some((named, kind)) => match TYPES.iter().find(|(name, _)| *name == kind) {
                Some(&(_, kind)) => (named, Some(kind)),
                None => {
                    return Err(format!(
                        "`{kind}` in `{written}` is no type; there are text, integer, float and boolean"
                    ));
                }
            },
        };
        let (name, field) = named.split_once('=').unwrap_or((named, named));
        if name.is_empty() || field.is_empty() || written.contains(char::is_control) {
            return Err(format!("{written:?} is not of the form [NAME=]FIELD[:TYPE]"));
        }
        let kept =
            KeptField { name: name.into(), field: field.into(), kind, tally: Arc::default() };
        if kept.is_url() && kept.column_type() != ColumnType::Text {
            return Err(format!("`{written}` fills the column `url`, which is text"));
        }
        Ok(kept)
    }

    fn is_url(&self) -> bool {
        self.name == "url"
    }

    fn column_type(&self) -> ColumnType {
        self.kind.unwrap_or(ColumnType::Text)
    }

    fn type_name(&self) -> &'static str {
        TYPES.iter().find(|(_, kind)| *kind == self.column_type()).map_or("text", |it| it.0)
    }

    /// The value that is written as `text`, if it fits. A string of digits does fit a number, since
    /// BigQuery exports its integers so.
    fn cell<'a>(&self, text: &'a str) -> Option<Cell<'a>> {
        match self.column_type() {
            ColumnType::Boolean => text.parse().ok().map(Cell::Boolean),
            // pandas writes a column of integers as floats if it has a null.
            ColumnType::Integer => {
                text.strip_suffix(".0").unwrap_or(text).parse().ok().map(Cell::Integer)
            }
            ColumnType::Float => {
                text.parse().ok().filter(|it: &f64| it.is_finite()).map(Cell::Float)
            }
            _ => Some(Cell::Text(text)),
        }
    }
}
