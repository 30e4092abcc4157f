//! One kept field: how it is written, the cell for each of its values, and what was amiss with those.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::corpus::items::ValueKind;
use crate::tables::row::Cell;
use crate::tables::schema::ColumnType;

const TYPES: [(&str, ColumnType); 4] = [
    ("text", ColumnType::Text),
    ("integer", ColumnType::Integer),
    ("float", ColumnType::Float),
    ("boolean", ColumnType::Boolean),
];

/// What a value was in its row, and its text.
type Value<'a> = (ValueKind, &'a str);

#[derive(Clone, Debug)]
pub struct KeptField {
    pub name: String,
    pub field: String,
    /// Without one, it is text.
    pub kind: Option<ColumnType>,
    tally: Arc<Tally>,
}

#[derive(Debug, Default)]
struct Tally {
    is_seen: AtomicBool,
    /// How many rows had no value, and how many one that does not fit the column.
    missing: AtomicUsize,
    misfits: AtomicUsize,
    /// Whether any of the latter is a list or a struct, could not be read, or would not fit a float
    /// either.
    has_nested: AtomicBool,
    has_unreadable: AtomicBool,
    needs_text: AtomicBool,
}

impl KeptField {
    pub fn parse(written: &str) -> Result<KeptField, String> {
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

    pub fn is_url(&self) -> bool {
        self.name == "url"
    }

    pub fn column_type(&self) -> ColumnType {
        self.kind.unwrap_or(ColumnType::Text)
    }

    pub fn type_name(&self) -> &'static str {
        TYPES.iter().find(|(_, kind)| *kind == self.column_type()).map_or("text", |it| it.0)
    }

    /// The cell for `value`, if it fits. A string of digits does fit a number, since BigQuery exports
    /// its integers so.
    pub fn cell<'a>(&self, (kind, text): Value<'a>) -> Option<Cell<'a>> {
        match self.column_type() {
            _ if matches!(kind, ValueKind::Nested | ValueKind::Unreadable) => None,
            ColumnType::Boolean => text.parse().ok().map(Cell::Boolean),
            // pandas writes a column of integers as floats if it has a null.
            ColumnType::Integer => {
                text.strip_suffix(".0").unwrap_or(text).parse().ok().map(Cell::Integer)
            }
            ColumnType::Float => float((kind, text)).map(Cell::Float),
            _ => Some(Cell::Text(text)),
        }
    }

    /// Counts its `value` in one row. `has_url` says whether the sheet of that row has a URL.
    pub fn count(&self, value: Option<Value<'_>>, has_url: bool) {
        let Some(value) = value else {
            self.tally.missing.fetch_add(1, Relaxed);
            return;
        };
        set(&self.tally.is_seen);
        if self.cell(value).is_none() || self.is_url() && !has_url {
            self.tally.misfits.fetch_add(1, Relaxed);
            self.tally.has_nested.fetch_or(value.0 == ValueKind::Nested, Relaxed);
            self.tally.has_unreadable.fetch_or(value.0 == ValueKind::Unreadable, Relaxed);
            self.tally.needs_text.fetch_or(float(value).is_none(), Relaxed);
        }
    }

    pub fn has_failed(&self) -> bool {
        !self.tally.is_seen.load(Relaxed) || self.tally.misfits.load(Relaxed) > 0
    }

    /// What was amiss with its values, in words.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let KeptField { field, tally, .. } = self;
        let rows = |count| format!("{count} row{}", if count == 1 { "" } else { "s" });
        let missing = match tally.missing.load(Relaxed) {
            _ if !tally.is_seen.load(Relaxed) => {
                Some(format!("no row has a value for the kept field `{field}`"))
            }
            0 => None,
            count => {
                Some(format!("the kept field `{field}` is missing or null in {}", rows(count)))
            }
        };
        let misfits = Some(tally.misfits.load(Relaxed)).filter(|&count| count > 0).map(|count| {
            let (what, remedy) = match self.is_url() {
                _ if tally.has_nested.load(Relaxed) => {
                    ("a list or a struct".into(), format!("a field of a struct is `{field}.NAME`"))
                }
                _ if tally.has_unreadable.load(Relaxed) => {
                    ("damaged or out of range".into(), "its stylesheets were read".into())
                }
                true => ("no absolute URL".into(), format!("`address={field}` keeps it as it is")),
                false => {
                    let kind = if tally.needs_text.load(Relaxed) { "text" } else { "float" };
                    (
                        format!("no {}", self.type_name()),
                        format!("`{}` keeps it", self.written_as(kind)),
                    )
                }
            };
            format!(
                "the kept field `{field}` is {what} in {}, and is null there; {remedy}",
                rows(count)
            )
        });
        missing.into_iter().chain(misfits)
    }

    /// How a user would write it with the type `kind`.
    pub fn written_as(&self, kind: &str) -> String {
        let KeptField { name, field, .. } = self;
        if name == field { format!("{field}:{kind}") } else { format!("{name}={field}:{kind}") }
    }
}

/// `value` as a float, unless it is none or is an integer that would lose digits.
pub fn float((kind, text): Value<'_>) -> Option<f64> {
    let float = text.parse().ok().filter(|it: &f64| it.is_finite())?;
    let is_integer = kind != ValueKind::Float && !text.contains(['.', 'e', 'E']);
    (!is_integer || text.parse() == Ok(float as i128)).then_some(float)
}

/// Threads that only read a flag do not take its memory from one another.
pub fn set(flag: &AtomicBool) {
    if !flag.load(Relaxed) {
        flag.store(true, Relaxed);
    }
}
