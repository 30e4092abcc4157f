//! With `--append`: cuts the items into the parts of a data set. A part can end in the middle of an
//! input, so that even a run over one huge archive saves its work as it goes.
//!
//! A key depends only on its own input. So the inputs need not wait for one another, and a part takes
//! their items as they come.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Write};
use std::mem::take;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use simdcss::corpus::ItemKind;
use simdcss::tables::store::{Contents, DataSet, Draft, Input};
use simdcss::tables::{Keep, Keys, Table};

use super::admission::Admissions;
use super::backlog::Backlog;
use super::chunk::{Chunk, Piece};
use super::files::{TableFiles, copy};
use super::format::Format;
use super::lock;
use super::message::Header;
use crate::run::{Destination, Target};

/// A part also ends when its inputs have this many times its size. A crawl has little CSS for its
/// size, and a killed run should not lose hours of reading.
const INPUT_SIZES: u64 = 8;

/// The inputs of the parts that another run overtook. They must be read again.
pub type Overtaken = Arc<Mutex<BTreeSet<PathBuf>>>;

/// A part whose chunks are being encoded. The thread that ends the last of them publishes it.
#[derive(Default)]
struct Part {
    /// They are made with the first chunk that is encoded, so a part that waits holds no open files.
    files: OnceLock<io::Result<(TableFiles<File>, Draft)>>,
    /// It is set before the last chunk is given out.
    contents: OnceLock<Contents>,
}

impl Part {
    fn files(&self, set: &DataSet, keep: &Keep, threads: usize) -> io::Result<&TableFiles<File>> {
        let made = self.files.get_or_init(|| {
            let draft = set.draft()?;
            let create = |table| draft.create(table);
            Ok((TableFiles::new(Table::OF_INPUTS, Format::Parquet, keep, threads, create)?, draft))
        });
        made.as_ref().map(|(files, _)| files).map_err(copy)
    }

    fn publish(self, set: &DataSet, overtaken: &Overtaken) -> io::Result<()> {
        let contents = self.contents.into_inner().expect("the last chunk was given out");
        let (files, draft) = self.files.into_inner().expect("a chunk was encoded")?;
        files.finish()?;
        if !set.publish(draft, &contents)? {
            lock(overtaken).extend(contents.inputs().map(|input| input.path().to_owned()));
        }
        Ok(())
    }
}

/// The part that is not yet full.
#[derive(Default)]
struct OpenPart {
    part: Arc<Part>,
    contents: Contents,
    /// The chunk that is not yet full, and its turn.
    chunk: Chunk,
    turn: u64,
    /// The bytes of its items, and those of the files that end in it.
    size: usize,
    input_size: u64,
}

pub struct Parts<'a> {
    admissions: &'a Admissions,
    backlog: &'a Backlog<'a>,
    overtaken: &'a Overtaken,
    keep: &'a Keep,
    part_size: usize,
    open: OpenPart,
    /// For each group of files that is being read, the input that its messages are from.
    reading: BTreeMap<u64, Cursor>,
}

/// An input, and the place in it and the keys of the next item.
struct Cursor {
    input: Input,
    place: u64,
    keys: Keys,
}

impl<'a> Parts<'a> {
    pub fn new(
        admissions: &'a Admissions,
        backlog: &'a Backlog<'a>,
        overtaken: &'a Overtaken,
        keep: &'a Keep,
        part_size: usize,
    ) -> Parts<'a> {
        let (open, reading) = Default::default();
        Parts { admissions, backlog, overtaken, keep, part_size, open, reading }
    }

    #[inline]
    fn add(&mut self, at: &mut Cursor, piece: &Piece, bytes: Range<usize>, kind: ItemKind) {
        // A full part is ended only now, so that the end of an input stays with its last item.
        self.end_what_is_full();
        if self.open.contents.add_item(&at.input, at.place) {
            self.open.size += bytes.len();
            self.open.chunk.add(piece, bytes, kind, &mut at.keys);
        } else {
            at.keys.take_for(kind);
        }
        at.place += 1;
    }

    fn end_input(&mut self, Cursor { input, place, .. }: Cursor) {
        self.open.contents.end_input(&input, place);
        self.open.input_size += input.size();
        self.end_what_is_full();
    }

    #[inline]
    fn end_what_is_full(&mut self) {
        let OpenPart { size, input_size, ref chunk, .. } = self.open;
        if size >= self.part_size || input_size / INPUT_SIZES >= self.part_size as u64 {
            self.end_part();
        } else if chunk.size() >= Format::Parquet.chunk_size() {
            let chunk = take(&mut self.open.chunk);
            self.give_out(Arc::clone(&self.open.part), chunk, self.open.turn);
            self.open.turn += 1;
        }
    }

    fn end_part(&mut self) {
        let OpenPart { part, contents, chunk, turn, .. } = take(&mut self.open);
        if !contents.is_empty() {
            part.contents.get_or_init(|| contents);
            // From now on only tasks hold the part, so the last of them gets to own it.
            self.give_out(part, chunk, turn);
        }
    }

    fn give_out(&self, part: Arc<Part>, chunk: Chunk, turn: u64) {
        let (set, overtaken) = (Arc::clone(&self.admissions.set), Arc::clone(self.overtaken));
        let (keep, threads) = (self.keep.clone(), self.backlog.threads);
        self.backlog.add(move |encoder| {
            encoder.encode(chunk, part.files(&set, &keep, threads)?.turn(turn))?;
            Arc::into_inner(part).map_or(Ok(()), |part| part.publish(&set, &overtaken))
        });
    }
}

impl Target for Parts<'_> {
    fn is_terminal(&self) -> bool {
        false
    }

    fn takes_groups_in_any_order(&self) -> bool {
        true
    }

    fn put_of_group(&mut self, group: u64, piece: &mut Vec<u8>) -> io::Result<()> {
        let (piece, mut cursor) = (Piece::take(piece), self.reading.remove(&group));
        for (header, bytes) in piece.messages() {
            match (header, &mut cursor) {
                (Header::BeginInput(ticket), _) => {
                    let input = self.admissions.redeem(ticket);
                    let keys = Keys::starting_at(input.first_key());
                    cursor = Some(Cursor { input, place: 0, keys });
                }
                (Header::Item(kind), Some(cursor)) => self.add(cursor, &piece, bytes, kind),
                // A file that was not admitted, or could not be opened, gets no row: the next run
                // tries it again.
                (Header::Item(_), None) => {}
                (Header::EndInput, _) => {
                    self.end_input(cursor.take().expect("only an input that has begun ends"));
                }
            }
        }
        self.reading.extend(cursor.map(|cursor| (group, cursor)));
        Ok(())
    }

    fn finish(mut self) -> io::Result<Vec<Destination>> {
        self.end_part();
        self.backlog.clear().map(|()| Vec::new())
    }
}

impl Write for Parts<'_> {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        unreachable!("this job writes only messages, each for a group of files")
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
