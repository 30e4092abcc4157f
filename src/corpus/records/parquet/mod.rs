//! Parquet: a stylesheet in each row of a column of text or bytes. Only the footer and one page of
//! each such column are in memory at a time, however large a row group is.

mod column;
mod counts;
mod guard;
mod kept;
mod pages;

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::RangeInclusive;
use std::io::{self, SeekFrom};

use column::Column;
use guard::guarded;
pub use guard::is_catching_panics;
use kept::{KeptColumn, KeptPlace};
use parquet::basic::Type;
use parquet::data_type::ByteArrayType;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader, RowGroupMetaData};
use parquet::schema::types::SchemaDescriptor;

use super::entry::{Content, Entries, Origin};
use super::http::Response;
use super::json::no_text;
use crate::Encoding;
use crate::corpus::bytes::stream::{Peeked, Source};
use crate::corpus::form::Syntax;
use crate::corpus::settings::{Flow, unreadable};

/// The most bytes in a footer.
const LARGEST_FOOTER: usize = 256 << 20;

pub fn split(file: &str, from: Peeked<'_>, entries: &mut Entries<'_>) -> Flow {
    let settings = entries.settings;
    match from.seeking(settings.max_size, |from| table(file, from, entries)) {
        Ok(Some(flow)) => flow,
        Ok(None) => entries.skip(file, settings.too_large("Parquet file in a stream")),
        Err(error) => entries.fail(file, &error),
    }
}

fn table(file: &str, from: &mut dyn Source, entries: &mut Entries<'_>) -> Flow {
    let footer = match guarded(|| footer(from)) {
        Ok(footer) => footer,
        Err(error) => return entries.fail(file, &error),
    };
    let (schema, fields) = (footer.file_metadata().schema_descr(), entries.settings.fields());
    let chosen: Vec<_> =
        fields.iter().filter_map(|field| find_column(candidates(schema), field)).collect();
    if chosen.is_empty() {
        return entries.skip(file, no_column(schema, &fields));
    }
    let kept: Vec<_> = entries.settings.kept.iter().map(|it| kept_place(schema, it)).collect();
    let mut rows_before = 0_u64;
    for group in footer.row_groups() {
        // These columns have one value a row, so the footer states that number twice. If damage has
        // changed one of the two, the greater loses no row in silence.
        let rows =
            chosen.iter().map(|&it| group.column(it).num_values()).fold(group.num_rows(), i64::max);
        let last = rows_before.saturating_add(rows.try_into().unwrap_or(0));
        row_group(
            file,
            from,
            (group, &chosen, &kept),
            rows_before.saturating_add(1)..=last,
            entries,
        )?;
        rows_before = last;
    }
    Flow::Continue(())
}

/// Adds the rows with these `numbers`. Damage costs the rest of their group.
fn row_group(
    file: &str,
    from: &mut dyn Source,
    (group, chosen, kept): (&RowGroupMetaData, &[usize], &[KeptPlace]),
    numbers: RangeInclusive<u64>,
    entries: &mut Entries<'_>,
) -> Flow {
    let (settings, last) = (entries.settings, *numbers.end());
    let mut columns: Vec<_> =
        chosen.iter().map(|&it| Column::<ByteArrayType>::new(group.column(it))).collect();
    let mut kept: Vec<_> = kept.iter().map(|it| KeptColumn::new(group, *it)).collect();
    // Bytes may be compressed, so the exact limit is applied to them later.
    let largest = |is_text| if is_text { settings.max_size } else { settings.max_record() };
    for number in numbers {
        let source = format!("{file}#{number}");
        // Every column moves on by a row, also those after the one that has the value.
        let value = guarded(|| {
            columns.iter_mut().try_fold(None, |first, column| {
                let value = column.next(from)?.map(|value| (value, column.is_text()));
                Ok(first.or(value))
            })
        });
        let (content, bytes) = match value {
            Ok(Some((value, is_text))) if value.len() > largest(is_text) => {
                (Content::Skipped(settings.too_large("stylesheet")), Vec::new())
            }
            Ok(Some((value, true))) => {
                copy(Content::Plain(Syntax::Css, Some(Encoding::UTF_8)), value.data())
            }
            Ok(Some((value, false))) => copy(Content::Response(Response::of_css()), value.data()),
            Ok(None) => (Content::Skipped(no_text(&settings.fields())), Vec::new()),
            Err(error) => {
                let reason = format!("{}; the rows up to {last} are lost", unreadable(&error));
                return entries.skip(&source, reason);
            }
        };
        let origin = Origin::Row(kept.iter_mut().map(|column| column.next(from)).collect());
        entries.add_from(origin, source, content, bytes)?;
    }
    Flow::Continue(())
}

/// A copy of `value`. Its page is still held, and may have taken the last of the memory.
fn copy(content: Content, value: &[u8]) -> (Content, Vec<u8>) {
    match pages::find_memory(value.len()) {
        Ok(()) => (content, value.into()),
        Err(error) => (Content::Skipped(unreadable(&error)), Vec::new()),
    }
}

/// A file ends with its footer, the length of that, and `PAR1`.
fn footer(from: &mut dyn Source) -> io::Result<ParquetMetaData> {
    let no_footer =
        || io::Error::other("the Parquet file is truncated or corrupt: it has no footer");
    let mut tail = [0; 8];
    let end = from.seek(SeekFrom::End(-8)).map_err(|_| no_footer())?;
    from.read_exact(&mut tail)?;
    let len = match tail {
        [a, b, c, d, b'P', b'A', b'R', b'1'] => u32::from_le_bytes([a, b, c, d]),
        [.., b'P', b'A', b'R', b'E'] => return Err(io::Error::other("it is encrypted")),
        _ => return Err(no_footer()),
    };
    let start = end.checked_sub(len.into()).ok_or_else(no_footer)?;
    if len as usize > LARGEST_FOOTER {
        return Err(io::Error::other("its Parquet footer is larger than 256 MiB"));
    }
    let mut footer = vec![0; len as usize];
    from.seek(SeekFrom::Start(start))?;
    from.read_exact(&mut footer)?;
    ParquetMetaDataReader::decode_metadata(&footer).map_err(pages::corrupt)
}

/// The columns that have one value a row, with their indices.
fn flat_columns(schema: &SchemaDescriptor) -> impl Iterator<Item = (usize, &[String])> {
    let columns = schema.columns().iter().enumerate();
    columns.filter(|(_, it)| it.max_rep_level() == 0).map(|(index, it)| (index, it.path().parts()))
}

/// Those whose values are texts or strings of bytes.
fn candidates(schema: &SchemaDescriptor) -> impl Iterator<Item = (usize, &[String])> {
    flat_columns(schema)
        .filter(|&(index, _)| schema.column(index).physical_type() == Type::BYTE_ARRAY)
}

/// `a.b` is the column `a.b` if there is one, and else the field `b` of the struct `a`.
fn find_column<'a>(
    among: impl Iterator<Item = (usize, &'a [String])>,
    field: &str,
) -> Option<usize> {
    let named = among.filter(|(_, path)| path.join(".") == field);
    named.min_by_key(|(_, path)| path.len()).map(|(index, _)| index)
}

fn kept_place(schema: &SchemaDescriptor, field: &str) -> KeptPlace {
    let is_in_field = |path: String| {
        path.strip_prefix(field).is_some_and(|it| it.is_empty() || it.starts_with('.'))
    };
    match find_column(flat_columns(schema), field) {
        Some(index) => KeptPlace::Column(index),
        None if schema.columns().iter().any(|it| is_in_field(it.path().string())) => {
            KeptPlace::Nested
        }
        None => KeptPlace::Missing,
    }
}

fn no_column(schema: &SchemaDescriptor, fields: &[&str]) -> String {
    let names: Vec<_> = candidates(schema).map(|(_, path)| path.join(".")).collect();
    let start = format!("it has no column of text or bytes called \"{}\"", fields.join("\" or \""));
    match names[..] {
        [] => format!("{start}, nor any other"),
        _ => format!("{start}; the option `field` names one of: {:.200}", names.join(", ")),
    }
}
