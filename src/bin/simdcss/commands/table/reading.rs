//! The job that the run does for each sheet: it only passes the sheet on, as a message.

use std::io::{self, Write};
use std::path::Path;

use simdcss::corpus::Reader;

use super::admission::Admissions;
use super::backlog::Backlog;
use super::message::{self, Keyed, StoredSheet};
use crate::job::{Begin, Failure, Input, Job, Sheet, Tally};
use crate::output::Output;

/// A sheet of this size gets a piece of its own. A buffer that grew for the next would copy it again.
const LARGE: usize = 8 << 10;

pub struct Reading<'a> {
    pub backlog: &'a Backlog<'a>,
    /// With `--append`, what decides which inputs are read.
    pub admissions: Option<&'a Admissions>,
}

impl Job for Reading<'_> {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        let Sheet { source, is_attribute, is_truncated, body, .. } = *sheet;
        let (bytes, encoding) = (body.bytes(), body.encoding());
        let stored = StoredSheet { source, bytes, encoding, is_attribute, is_truncated };
        let is_large = bytes.len() >= LARGE;
        if is_large {
            out.flush()?;
        }
        Keyed::Sheet(stored).push_to(&mut out.buffer);
        if is_large { out.flush() } else { out.spill() }?;
        self.backlog.bound()?;
        Ok(Tally::default())
    }

    fn skipped(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        Keyed::Skipped { source, reason }.push_to(&mut out.buffer);
        self.backlog.bound()
    }

    fn reader(&self, reader: Reader) -> Reader {
        match self.admissions {
            Some(admissions) => admissions.keep_out_of_parts(reader),
            None => reader,
        }
    }

    fn begin_input(&self, input: &Input<'_>, out: &mut Output<'_>) -> Result<Begin, Failure> {
        self.admissions.map_or(Ok(Begin::Read), |admissions| admissions.decide(input, out))
    }

    fn end_input(&self, _input: &Input<'_>, out: &mut Output<'_>) -> io::Result<()> {
        if self.admissions.is_some() {
            message::end_input(&mut out.buffer);
        }
        Ok(())
    }

    fn output_is_input(&self, file: &Path) -> io::Result<()> {
        let advice = "write elsewhere, or pass over it with --exclude";
        let words = format!("{} is an input, and -o would replace it", file.display());
        Err(io::Error::other(format!("{words}; {advice}")))
    }

    fn has_spare_work(&self) -> bool {
        !self.backlog.is_empty()
    }

    fn do_spare_work(&self) -> io::Result<()> {
        self.backlog.do_oldest()
    }

    fn refused_late(&self) -> usize {
        self.backlog.refused()
    }
}
