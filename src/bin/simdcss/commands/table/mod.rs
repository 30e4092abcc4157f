//! `simdcss table`
//!
//! The key of a sheet is its place among the inputs, which no worker knows when it reads that
//! sheet. So rows go through three steps, and only the second is taken by one thread at a time:
//!
//! 1. A worker writes the rows of its sheets without that key, in the form of `packed`.
//! 2. The run puts them in input order and passes them to `files`, which adds the keys and cuts
//!    each table into groups of rows.
//! 3. Any worker takes a group from `groups` and encodes it, as `text` or as `parquet`. Then
//!    `files` writes it.

mod files;
mod format;
mod groups;
mod packed;
mod parquet;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use clap::builder::PossibleValuesParser;
use files::TableFiles;
use format::Format;
use groups::Groups;
use simdcss::tables::{self, Row, Table, Tabulator};

use crate::job::{Failure, Job, Sheet, Tally};
use crate::output::Output;
use crate::run::{Inputs, Outcome};
use crate::validate::Validation;

/// The name that stands for every table.
const ALL: &str = "all";

/// Write rules, declarations, selectors, values and more as flat tables, for SQL or a data frame
#[derive(clap::Args)]
#[command(
    after_help = after_help(),
    mut_arg("validate", |it| it.help(
        "Fill the column `validity` of rules, and add diagnostics; with =all, of declarations too"
    )),
    mut_arg("output", |it| it.help(
        "Write to this file, or for `all` into this folder; a file appears whole or not at all"
    )),
)]
pub struct Tabulate {
    /// The table to write, or all of them
    #[arg(value_parser = PossibleValuesParser::new(Table::ALL.iter().map(|it| it.name()).chain([ALL])))]
    name: String,

    /// The format of the output [default: as the extension of -o says, or else jsonl, or parquet for `all`]
    #[arg(long)]
    format: Option<Format>,

    #[command(flatten)]
    validation: Validation,

    #[command(flatten)]
    inputs: Inputs,
}

fn after_help() -> String {
    let columns = Table::ALL.iter().map(|table| {
        let names: Vec<_> = table.columns().iter().map(|column| column.name()).collect();
        let lines: Vec<_> = names.chunks(6).map(|names| names.join(" ")).collect();
        format!("  {:<14}{}\n", table.name(), lines.join(&format!("\n{:16}", "")))
    });
    format!(
        "Columns:\n{}
Tables join on `sheet` and a key, as in: declarations JOIN rules USING (sheet, rule)

Examples:
  simdcss table declarations site.css
  simdcss table selectors -o selectors.csv node_modules
  simdcss table all --validate=all -o tables crawl/*.warc.gz",
        columns.collect::<String>()
    )
}

impl Tabulate {
    pub fn run(&self) -> ExitCode {
        self.write().unwrap_or_else(Outcome::refusal).status(0)
    }

    fn write(&self) -> Result<Outcome, String> {
        let (one, output) = (Table::named(&self.name), self.inputs.output());
        let usual = if one.is_some() { Format::Jsonl } else { Format::Parquet };
        let format = match self.format {
            Some(format) => format,
            None => output.map_or(Ok(None), Format::of_path)?.unwrap_or(usual),
        };
        let (tables, folder) = match (&one, output) {
            (Some(table), _) => (std::slice::from_ref(table), None),
            (None, Some(folder)) => (Table::ALL, Some(folder)),
            (None, None) => {
                return Err("`table all` writes many files, so it needs -o FOLDER".into());
            }
        };
        let path = |table: &Table| match folder {
            Some(folder) => Some(folder.join(table.name()).with_extension(format.extension())),
            None => output.map(Path::to_owned),
        };
        let paths: Vec<Option<PathBuf>> = tables.iter().map(path).collect();

        let groups = Groups::new(format);
        let tabulator = |_| {
            let tabulator = Tabulator::new(tables).parser(self.inputs.parser());
            Mutex::new(tabulator.validator(self.validation.validator()))
        };
        let tabulators = (0..self.inputs.workers()).map(tabulator).collect();
        let of_skipped = Mutex::new(Tabulator::new(tables));
        let job = Tabulation { tabulators, of_skipped, groups };
        Ok(self.inputs.run_into(&job, paths.iter().flatten(), || {
            folder.map_or(Ok(()), crate::run::make_folder)?;
            TableFiles::open(tables, &paths, &job.groups)
        }))
    }
}

struct Tabulation {
    /// One for each worker.
    tabulators: Vec<Mutex<Tabulator>>,
    /// One for the skipped inputs, which must not wait until a worker has done its sheet.
    of_skipped: Mutex<Tabulator>,
    groups: Groups,
}

impl Tabulation {
    #[inline]
    fn put(&self, row: Row<'_>, out: &mut Output<'_>) -> io::Result<()> {
        packed::push_row(&mut out.buffer, row);
        if out.is_full() { self.pass_on(out) } else { Ok(()) }
    }

    fn end_sheet(&self, out: &mut Output<'_>) -> io::Result<()> {
        packed::end_sheet(&mut out.buffer);
        self.groups.encode_backlog()
    }

    fn pass_on(&self, out: &mut Output<'_>) -> io::Result<()> {
        out.flush()?;
        self.groups.encode_backlog()
    }
}

impl Job for Tabulation {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        let input = tables::Sheet::new(sheet.source, sheet.decoded)
            .decoded_from(sheet.size, sheet.decoded.encoding())
            .attribute(sheet.is_attribute)
            .truncated(sheet.is_truncated);
        let put = |row: Row<'_>| self.put(row, out).map_err(Failure::Output);
        lock(&self.tabulators[sheet.worker]).rows(0, input, put)?;
        self.end_sheet(out)?;
        Ok(Tally::default())
    }

    fn skipped(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        // Nothing is passed on while the lock is held, since that can wait for another worker.
        lock(&self.of_skipped).skipped(0, source, reason, |row| {
            packed::push_row(&mut out.buffer, row);
            io::Result::Ok(())
        })?;
        self.end_sheet(out)
    }

    fn output_is_input(&self, file: &Path) -> io::Result<()> {
        let advice = "write elsewhere, or pass over it with --exclude";
        let words = format!("{} is an input, and -o would replace it", file.display());
        Err(io::Error::other(format!("{words}; {advice}")))
    }

    fn between_inputs(&self) -> io::Result<()> {
        self.groups.encode_waiting()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
