//! Writes the parts for a series of inputs, on one thread. It takes the inputs that a [`Catalog`]
//! has admitted, and gives finished parts to a function that puts them into the data set.
//!
//! The same inputs in the same order always give parts of the same names and the same bytes. So a
//! second attempt at a task of a cluster cannot double a row: it only writes those parts again.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use super::catalog::Catalog;
use super::file::ParquetFile;
use super::input::Input;
use super::part::{Contents, Draft};
use super::row_group::{ParquetEncoder, RowGroup};
use crate::Error;
use crate::corpus::{Item, Reader};
use crate::tables::{Keep, Keys, Table, Tabulator};

/// The bytes of cells at which a row group is full.
const GROUP: usize = 32 << 20;

/// Takes the name of a part, and the folder that has its files. What it leaves there is removed.
pub type Publish<'a> = &'a mut dyn FnMut(&str, &Path) -> io::Result<()>;

/// Turns inputs into parts.
pub struct PartWriter {
    reader: Reader,
    encoder: ParquetEncoder,
    keep: Keep,
    /// Where the open part is written.
    folder: PathBuf,
    part_size: usize,
    open: Option<OpenPart>,
}

struct OpenPart {
    files: Vec<(Table, ParquetFile<File>)>,
    draft: Draft,
    contents: Contents,
    /// The bytes of its sheets.
    size: usize,
}

/// Why a sheet has no rows.
enum Failure {
    Refused(Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Refused(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

impl PartWriter {
    /// `tabulator` must give all of [`Table::OF_INPUTS`]. Each part is written in `folder`, which
    /// must not exist, and ends after `part_size` bytes of CSS.
    pub fn new(reader: Reader, tabulator: Tabulator, folder: PathBuf, part_size: usize) -> Self {
        let (reader, keep) = (tabulator.reader(reader), tabulator.keep.clone());
        let encoder = ParquetEncoder::new(tabulator, GROUP);
        PartWriter { reader, encoder, keep, folder, part_size, open: None }
    }

    /// Adds the missing rows of `input`, whose bytes are in `file`.
    ///
    /// # Errors
    ///
    /// Those of the disk and of `publish`. The writer is of no use after one.
    pub fn add(
        &mut self,
        catalog: &Catalog,
        input: &Input,
        file: impl Read + Seek,
        publish: Publish<'_>,
    ) -> io::Result<()> {
        let reader = self.reader.clone();
        let (mut keys, mut places, mut outcome) = (Keys::starting_at(input.first_key()), 0, Ok(()));
        let mut add = |item: Item<'_>| {
            // A full part is ended only now, so that the end of an input stays with its last item.
            if self.open.as_ref().is_some_and(|part| part.size >= self.part_size) {
                self.end_part(catalog, publish)?;
            }
            let (keys, place) = (keys.take(&item), places);
            places += 1;
            self.add_item(input, place, keys, &item)
        };
        let _ = reader.split(&input.path().to_string_lossy(), file, |entry| {
            reader.unpack_items(&entry, |item| {
                outcome = add(item);
                if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })
        });
        outcome?;
        OpenPart::at(&mut self.open, &self.folder, &self.keep)?.contents.end_input(input, places);
        Ok(())
    }

    /// Publishes the open part, if it has anything. Call it after the last input.
    ///
    /// # Errors
    ///
    /// Those of the disk and of `publish`.
    pub fn end_part(&mut self, catalog: &Catalog, publish: Publish<'_>) -> io::Result<()> {
        let Some(mut part) = self.open.take().filter(|it| !it.contents.is_empty()) else {
            return Ok(());
        };
        self.encoder.flush(|group| part.append(group))?;
        part.files.into_iter().try_for_each(|(_, file)| file.finish().map(drop))?;
        let (name, _) = catalog.complete(&part.draft, &part.contents)?;
        publish(&name, &part.draft.folder)
    }

    fn add_item(
        &mut self,
        input: &Input,
        place: u64,
        keys: Keys,
        item: &Item<'_>,
    ) -> io::Result<()> {
        let part = OpenPart::at(&mut self.open, &self.folder, &self.keep)?;
        if !part.contents.add_item(input, place) {
            return Ok(());
        }
        part.size += item.css_size();
        match self.encoder.add_item(keys, item, |group| Ok(part.append(group)?)) {
            Ok(()) => Ok(()),
            Err(Failure::Output(error)) => Err(error),
            Err(Failure::Refused(error)) => {
                self.encoder.skip_item(keys, item, &error.to_string(), |group| part.append(group))
            }
        }
    }
}

impl OpenPart {
    /// The part in `open`, which is begun in `folder` if there is none.
    fn at<'a>(
        open: &'a mut Option<OpenPart>,
        folder: &Path,
        keep: &Keep,
    ) -> io::Result<&'a mut OpenPart> {
        if let Some(part) = open {
            return Ok(part);
        }
        fs::create_dir(folder)?;
        let draft = Draft { folder: folder.into() };
        let begin = |&table| Ok((table, ParquetFile::new(table, draft.create(table)?)?.keep(keep)));
        let files = Table::OF_INPUTS.iter().map(begin).collect::<io::Result<_>>()?;
        Ok(open.insert(OpenPart { files, draft, contents: Contents::new(), size: 0 }))
    }

    fn append(&mut self, group: RowGroup) -> io::Result<()> {
        let own = self.files.iter_mut().find(|(table, _)| *table == group.table());
        own.expect("a part has each table of an input").1.append(group)
    }
}

impl fmt::Debug for PartWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PartWriter").field("folder", &self.folder).finish_non_exhaustive()
    }
}
