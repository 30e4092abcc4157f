//! The job that the run does for each item: it only passes the item on, as a message.

use std::io::{self, Write};
use std::path::Path;

use simdcss::corpus::{Item, Reader};
use simdcss::tables::Table;

use super::admission::Admissions;
use super::backlog::Backlog;
use super::message;
use super::plan::Plan;
use crate::job::{Begin, Failure, Input, ItemJob, Job, Sheet, Tally};
use crate::output::Output;

/// A sheet of this size gets a piece of its own. A buffer that grew for the next would copy it again.
const LARGE: usize = 8 << 10;

pub struct Reading<'a> {
    pub plan: &'a Plan<'a>,
    pub backlog: &'a Backlog<'a>,
    /// With `--append`, what decides which inputs are read.
    pub admissions: Option<&'a Admissions>,
}

impl ItemJob for Reading<'_> {
    fn item(&self, item: &Item<'_>, out: &mut Output<'_>) -> io::Result<()> {
        let is_large = item.css_size() >= LARGE;
        if is_large {
            out.flush()?;
        }
        message::item(&mut out.buffer, item);
        if is_large { out.flush() } else { out.spill() }?;
        self.backlog.bound()
    }

    fn is_about_pages(&self) -> bool {
        [Table::Pages, Table::Links, Table::Responses]
            .iter()
            .any(|it| self.plan.tables.contains(it))
    }
}

impl Job for Reading<'_> {
    fn of_items(&self) -> Option<&dyn ItemJob> {
        Some(self)
    }

    fn sheet(&self, _: &Sheet<'_>, _: &mut Output<'_>) -> Result<Tally, Failure> {
        unreachable!("sheets come as items")
    }

    fn skipped(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        self.item(&Item::skipped(source, reason), out)
    }

    fn reader(&self, reader: Reader) -> Reader {
        let reader = self.plan.tabulator().reader(reader);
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
