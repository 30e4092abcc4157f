//! A part of a data set that is not yet published: its files, and the list of what is in them.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use super::input::{Input, hash};
use super::record::{Options, RECORD, Record, Stretch};
use super::workspace::sync_folder;
use crate::tables::schema::Table;

/// The folder in which a part is written. No reader of the data set sees it. It is removed unless
/// it is [published](super::DataSet::publish).
#[derive(Debug)]
pub struct Draft {
    pub(super) folder: PathBuf,
}

impl Draft {
    /// Creates the file of `table`, for a [`ParquetFile`](super::ParquetFile). Every table needs one.
    ///
    /// # Errors
    ///
    /// If it cannot be made, or was made before.
    pub fn create(&self, table: Table) -> io::Result<File> {
        File::create_new(table_file(&self.folder, table.name()))
    }

    /// Enters the tables in `record` and adds that, and waits until all of the part is on the disk.
    pub(super) fn complete(&self, record: &mut Record) -> io::Result<()> {
        for name in Table::OF_INPUTS.iter().map(|table| table.name()) {
            let file = File::options().write(true).open(table_file(&self.folder, name))?;
            file.sync_all()?;
            record.tables.insert(name.into(), file.metadata()?.len());
        }
        let mut file = BufWriter::new(File::create_new(self.folder.join(RECORD))?);
        record.write(&mut file)?;
        file.into_inner()?.sync_all()?;
        sync_folder(&self.folder)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// The file of the table `name` in the folder of a part.
pub fn table_file(part: &Path, name: &str) -> PathBuf {
    part.join(format!("{name}.parquet"))
}

/// The list of the items in a part. Those of several inputs may come mixed.
#[derive(Debug, Default)]
pub struct Contents {
    closed: Vec<Span>,
    /// One for each input that has not ended. The last was used last.
    growing: Vec<Span>,
}

/// What will be a [`Stretch`] of the record.
#[derive(Debug)]
struct Span {
    input: Input,
    first: u64,
    items: u64,
    is_last: bool,
}

impl Contents {
    /// An empty list.
    pub fn new() -> Contents {
        Contents::default()
    }

    /// Lists the item at `place` in `input`. It gives `false` if the rows of that are in the data set
    /// already, and must be left out.
    #[must_use]
    pub fn add_item(&mut self, input: &Input, place: u64) -> bool {
        self.span_up_to(input, place).map(|span| span.items += 1).is_some()
    }

    /// Lists that `input` was read to its end, and had so many `places`.
    pub fn end_input(&mut self, input: &Input, places: u64) {
        if let Some(span) = self.span_up_to(input, places) {
            span.is_last = true;
            self.closed.extend(self.growing.pop());
        }
    }

    /// Whether nothing is listed.
    pub fn is_empty(&self) -> bool {
        self.spans().next().is_none()
    }

    /// The inputs that are listed. One with a gap comes twice.
    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.spans().map(|span| &span.input)
    }

    fn spans(&self) -> impl Iterator<Item = &Span> {
        self.closed.iter().chain(&self.growing)
    }

    /// The span that `place` comes next in, unless that place is stored. It is the last of `growing`.
    fn span_up_to(&mut self, input: &Input, place: u64) -> Option<&mut Span> {
        if input.is_stored(place) {
            return None;
        }
        let own = self.growing.iter().rposition(|span| Arc::ptr_eq(&span.input.0, &input.0));
        let span = match own.map(|index| self.growing.swap_remove(index)) {
            Some(span) if span.first + span.items == place => span,
            before_a_gap => {
                self.closed.extend(before_a_gap);
                Span { input: input.clone(), first: place, items: 0, is_last: false }
            }
        };
        self.growing.push(span);
        self.growing.last_mut()
    }

    /// Its record, as yet without tables.
    pub(super) fn record(&self, options: &Options) -> Record {
        let stretch = |&Span { ref input, first, items, is_last }: &Span| Stretch {
            input: input.0.identity.clone(),
            first,
            items,
            is_last,
        };
        // The record does not depend on which thread came first.
        let mut stretches: Vec<_> = self.spans().map(stretch).collect();
        stretches.sort_unstable_by_key(|stretch| stretch.keys().start);
        Record { tables: Default::default(), options: options.clone(), stretches }
    }
}

/// The name of the part that has `record`. It follows from the keys, so parts from different
/// machines have the same name only if they have the same rows.
pub fn part_name(record: &Record) -> String {
    let keys = record.stretches.iter().map(Stretch::keys);
    let bounds: Vec<_> = keys.flat_map(|it| [it.start, it.end]).map(i64::to_be_bytes).collect();
    format!("part-{:016x}", hash(bounds.as_flattened()) as u64)
}
