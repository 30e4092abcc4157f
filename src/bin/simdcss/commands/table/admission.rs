//! With `--append`: which inputs are read. Workers ask for each file that they open.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use simdcss::corpus::Reader;
use simdcss::tables::store::{self, Admission, DataSet};

use super::{lock, message};
use crate::job::{Begin, Failure, Input};
use crate::output::Output;

pub struct Admissions {
    pub set: Arc<DataSet>,
    /// The table `properties`, if it is kept beside the parts. The path has no links.
    properties: Option<PathBuf>,
    /// A message cannot hold an input, so that waits here until the message with its ticket comes.
    tickets: Mutex<HashMap<u64, store::Input>>,
    next_ticket: AtomicU64,
    present: AtomicUsize,
}

impl Admissions {
    pub fn new(set: Arc<DataSet>, folder: &Path) -> Admissions {
        let properties = folder.join("properties.parquet").canonicalize().ok();
        let (tickets, next_ticket, present) = Default::default();
        Admissions { set, properties, tickets, next_ticket, present }
    }

    /// Keeps `reader` out of the data set's own folders, where that lies in a folder of inputs.
    pub fn keep_out_of_parts(&self, reader: Reader) -> Reader {
        let set = Arc::clone(&self.set);
        reader.pass_over(move |path, is_folder| is_folder && set.owns(path))
    }

    pub fn decide(&self, input: &Input<'_>, out: &mut Output<'_>) -> Result<Begin, Failure> {
        let name = input.name;
        let Some((path, file)) = input.path.zip(input.file) else {
            return Err(Failure::Refused("--append reads only files, not standard input".into()));
        };
        // Only a file of this kind needs the look at its folder.
        let is_stored_kind = path.extension().is_some_and(|it| it == "parquet" || it == "jsonl");
        let is_own = || {
            path.parent().is_some_and(|folder| self.set.owns(folder))
                || self.properties.is_some() && path.canonicalize().ok() == self.properties
        };
        if is_stored_kind && is_own() {
            out.notes.push(format!("{name}: passed over, as it belongs to the data set"));
            return Ok(Begin::Pass);
        }
        let admission = self.set.admit(path, file);
        match admission.map_err(|error| Failure::Refused(format!("cannot read it: {error}")))? {
            Admission::Read(input) => {
                if input.has_namesake() {
                    let words = "the data set has a different file of this name; now it has both";
                    out.notes.push(format!("{name}: {words}"));
                }
                let ticket = self.next_ticket.fetch_add(1, Relaxed);
                lock(&self.tickets).insert(ticket, input);
                message::begin_input(&mut out.buffer, ticket);
                Ok(Begin::Read)
            }
            Admission::Present => {
                self.present.fetch_add(1, Relaxed);
                Ok(Begin::Pass)
            }
            Admission::Changed(parts) => Err(Failure::Refused(format!(
                "it has changed since its rows were added, so it is left out; to replace them, \
                 remove {parts} and append the inputs again"
            ))),
            _ => unreachable!("the library has no other answer"),
        }
    }

    /// The input that has `ticket`.
    pub fn redeem(&self, ticket: u64) -> store::Input {
        lock(&self.tickets).remove(&ticket).expect("each ticket comes once")
    }

    /// How many inputs were to be read.
    pub fn admitted(&self) -> u64 {
        self.next_ticket.load(Relaxed)
    }

    /// How many were passed because the data set has them.
    pub fn present(&self) -> usize {
        self.present.load(Relaxed)
    }
}
