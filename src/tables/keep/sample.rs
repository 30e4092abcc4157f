//! Finds the types of kept fields from the first rows. Parquet needs them before any row is made.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::ControlFlow;
use std::path::Path;

use super::field::float;
use super::{Keep, KeepError};
use crate::corpus::items::{Details, ValueKind};
use crate::corpus::{Item, Reader};
use crate::tables::schema::ColumnType;

/// How many rows are looked at for the types, unless fewer have this many bytes of CSS.
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_BYTES: usize = 16 << 20;

impl Keep {
    /// Gives each field that has no type the one of its values in the first rows that `reader` finds at
    /// `paths`. It is text if those are mixed. A path that can be read only once is passed over.
    ///
    /// # Errors
    ///
    /// If there are rows, and none of those has a value for such a field. It is most likely misspelled,
    /// and a long run should not end with that news.
    pub fn typed_by(
        self,
        reader: &Reader,
        paths: impl IntoIterator<Item: AsRef<Path>>,
    ) -> Result<Keep, KeepError> {
        if self.fields.iter().all(|it| it.kind.is_some()) {
            return Ok(self);
        }
        let mut has_rows = false;
        let (keep, _) = self.typed_by_sample(reader, |reader, each| {
            let mut paths =
                paths.into_iter().filter(|it| it.as_ref().is_file() || it.as_ref().is_dir());
            let _ = paths.try_for_each(|path| {
                reader.read_items(path, |item| {
                    has_rows |= item.facts.kept.iter().next().is_some();
                    each(item)
                })
            });
        });
        match keep.fields.iter().find(|it| it.kind.is_none() && has_rows) {
            Some(absent) => Err(KeepError(format!(
                "none of the first rows has a value for `{}`; if later ones do, give it a type, as in `{}`",
                absent.field,
                absent.written_as("text")
            ))),
            None => Ok(keep),
        }
    }

    /// The same for the items that `read` gives, with the reader that it gets. Also gives the fields
    /// that have no value in the first of those. It serves Python, and is not part of the API.
    #[doc(hidden)]
    pub fn typed_by_sample(
        mut self,
        reader: &Reader,
        read: impl FnOnce(&Reader, &mut dyn FnMut(Item<'_>) -> ControlFlow<()>),
    ) -> (Keep, Vec<String>) {
        let (mut seen, mut rows, mut bytes) = (vec![None::<Fits>; self.fields.len()], 0, 0);
        read(&self.reader(reader.clone(), Details::default()), &mut |item| {
            for (fits, value) in seen.iter_mut().zip(item.facts.kept.iter()) {
                let value = value.filter(|(kind, _)| *kind != ValueKind::Unreadable);
                *fits = value.map(|value| fits.unwrap_or(Fits::ALL).and(value)).or(*fits);
            }
            (rows, bytes) = (rows + 1, bytes + item.css_size());
            let is_enough = rows >= SAMPLE_ROWS || bytes >= SAMPLE_BYTES;
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let mut absent = Vec::new();
        for (field, fits) in self.fields.iter_mut().zip(seen) {
            let found =
                fits.map(|fits| if field.is_url() { ColumnType::Text } else { fits.narrowest() });
            field.kind = field.kind.or(found);
            absent.extend(found.is_none().then(|| field.field.clone()));
        }
        (self, absent)
    }
}

/// The types that all values of a field so far have. Text needs no flag, since it takes any.
#[derive(Clone, Copy)]
struct Fits {
    boolean: bool,
    integer: bool,
    float: bool,
}

impl Fits {
    const ALL: Fits = Fits { boolean: true, integer: true, float: true };

    fn and(self, (kind, text): (ValueKind, &str)) -> Fits {
        let is_number =
            kind == ValueKind::Float || kind == ValueKind::Integer && float((kind, text)).is_some();
        Fits {
            boolean: self.boolean && kind == ValueKind::Boolean,
            integer: self.integer && kind == ValueKind::Integer,
            float: self.float && is_number,
        }
    }

    fn narrowest(self) -> ColumnType {
        match self {
            Fits { boolean: true, .. } => ColumnType::Boolean,
            Fits { integer: true, .. } => ColumnType::Integer,
            Fits { float: true, .. } => ColumnType::Float,
            _ => ColumnType::Text,
        }
    }
}
