//! Groups of rows that wait to be encoded, and then to be written. Any worker encodes them, and
//! they come out in the order in which they went in.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::sync::{Arc, Mutex};

use bytes::Bytes;
use simdcss::tables::Table;

use super::format::Format;
use super::parquet::{Layout, RowGroup};
use super::{lock, text};

/// How the rows of one table are encoded.
pub enum Encoder {
    Jsonl(Table),
    Csv(Table),
    Parquet(Layout),
}

pub enum Encoded {
    Text(Vec<u8>),
    Parquet(RowGroup),
}

/// Packed rows of one table.
pub struct Group {
    /// The number of the file that they are for.
    pub file: usize,
    pub encoder: Arc<Encoder>,
    pub rows: Vec<u8>,
}

/// Groups are numbered as they come in.
#[derive(Default)]
struct Queues {
    waiting: VecDeque<Group>,
    /// The number of the first that is waiting.
    next_to_encode: u64,
    /// For each number, the group's file and its bytes.
    encoded: BTreeMap<u64, (usize, Encoded)>,
    next_to_write: u64,
    /// Empty buffers for rows. Freeing them instead leaves holes in the heap, so that a long run
    /// takes more memory than a short one.
    spare: Vec<Vec<u8>>,
}

pub struct Groups {
    pub format: Format,
    queues: Mutex<Queues>,
}

impl Groups {
    pub fn new(format: Format) -> Groups {
        Groups { format, queues: Mutex::default() }
    }

    /// An empty buffer for a group, with room for most rows that could come last in it.
    pub fn buffer(&self) -> Vec<u8> {
        lock(&self.queues).spare.pop().unwrap_or_else(|| Vec::with_capacity(self.buffer_size()))
    }

    fn buffer_size(&self) -> usize {
        self.format.group_size() / 16 * 17
    }

    pub fn add(&self, group: Group) {
        lock(&self.queues).waiting.push_back(group);
    }

    /// Encodes groups until none is waiting. Other threads may still be at work on theirs.
    pub fn encode_waiting(&self) -> io::Result<()> {
        self.encode_all_but(0)
    }

    /// Keeps groups from piling up, for a thread that is in the middle of its input. The rows of
    /// all later input are held in memory while such a thread encodes, so it leaves one group for
    /// the next thread that is between inputs.
    pub fn encode_backlog(&self) -> io::Result<()> {
        self.encode_all_but(1)
    }

    fn encode_all_but(&self, left: usize) -> io::Result<()> {
        while let Some((number, Group { file, encoder, rows })) = self.take_waiting(left) {
            let rows = Bytes::from(rows);
            let encoded = match &*encoder {
                Encoder::Jsonl(table) => Encoded::Text(text::json_lines(*table, &rows)),
                Encoder::Csv(table) => Encoded::Text(text::csv_lines(*table, &rows)),
                Encoder::Parquet(layout) => Encoded::Parquet(layout.encode(&rows)?),
            };
            // Nothing else holds the bytes now, so this gives their buffer back without a copy.
            let mut buffer = Vec::from(rows);
            buffer.clear();
            buffer.shrink_to(self.buffer_size());
            let mut queues = lock(&self.queues);
            queues.encoded.insert(number, (file, encoded));
            queues.spare.push(buffer);
        }
        Ok(())
    }

    /// The oldest waiting group and its number, if more than `left` are waiting.
    fn take_waiting(&self, left: usize) -> Option<(u64, Group)> {
        let mut queues = lock(&self.queues);
        if queues.waiting.len() <= left {
            return None;
        }
        let group = queues.waiting.pop_front()?;
        queues.next_to_encode += 1;
        Some((queues.next_to_encode - 1, group))
    }

    /// The group whose turn it is, and the number of its file, if it has been encoded.
    pub fn take_encoded(&self) -> Option<(usize, Encoded)> {
        let queues = &mut *lock(&self.queues);
        let next = queues.encoded.remove(&queues.next_to_write)?;
        queues.next_to_write += 1;
        Some(next)
    }
}
