//! `simdcss table`
//!
//! The key of a sheet is its place among the inputs, which no worker knows when it reads that
//! sheet. So sheets are put in order before they are parsed, and not their rows afterwards:
//!
//! 1. A worker finds items, which are sheets, pages, links and responses. `reading` writes each as a
//!    `message`.
//! 2. The run puts those in input order. `whole`, or with `--append` `parts`, gives them their keys
//!    and cuts them into a `chunk` at a time. Only this step is taken by one thread at a time, and
//!    it reads just the head of each message.
//! 3. Any worker takes a chunk from the `backlog`. Its `encoder` parses the sheets and makes row
//!    groups or lines of `text`, which `files` writes in the order of the chunks.
//!
//! Where a chunk ends depends on the items alone, so the files are the same for any number of
//! threads.

mod admission;
mod append;
mod backlog;
mod chunk;
mod encoder;
mod files;
mod format;
mod keeping;
mod message;
mod parts;
mod plan;
mod reading;
mod text;
mod whole;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use append::Appending;
use backlog::Backlog;
use clap::builder::PossibleValuesParser;
use files::TableFiles;
use format::Format;
use keeping::Keeping;
use plan::Plan;
use reading::Reading;
use simdcss::tables::Table;
use simdcss::tables::store::DataSet;
use whole::WholeTables;

use crate::run::{Inputs, Outcome, make_folder};
use crate::validate::Validation;

/// The name that stands for every table.
const ALL: &str = "all";

/// Write rules, declarations, selectors, values, pages and more as flat tables, for SQL or a data frame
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
    #[arg(value_parser = PossibleValuesParser::new(every_table().map(Table::name).chain([ALL])))]
    name: String,

    /// The format of the output [default: as the extension of -o says, or else jsonl, or parquet for `all`]
    #[arg(long)]
    format: Option<Format>,

    // It reads the other arguments too, so it must come before they are taken.
    #[command(flatten)]
    appending: Appending,

    #[command(flatten)]
    keeping: Keeping,

    #[command(flatten)]
    validation: Validation,

    #[command(flatten)]
    inputs: Inputs,
}

/// The tables of the inputs, and then the one that needs no input.
fn every_table() -> impl Iterator<Item = Table> {
    Table::OF_INPUTS.iter().copied().chain([Table::Properties])
}

fn after_help() -> String {
    let columns = every_table().map(|table| {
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
  simdcss table all --validate=all -o tables crawl/*.warc.gz
  simdcss table sheets --keep site=page,url,rank export.jsonl
  simdcss table all --append -o parts crawl/*.warc.gz",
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
        let (tables, folder) = match (one, output) {
            (Some(table), _) => (vec![table], None),
            (None, Some(folder)) => (every_table().collect(), Some(folder)),
            (None, None) => {
                return Err("`table all` writes many files, so it needs -o FOLDER".into());
            }
        };

        if matches!(one, Some(Table::Pages | Table::Links)) && !self.inputs.reads_pages() {
            return Err(
                "--no-inline passes over all pages, so this table would have no rows".into()
            );
        }
        let keep =
            self.keeping.settle(&tables, &self.inputs, folder.filter(|_| self.appending.append))?;

        let plan =
            &Plan { tables, format, keep, inputs: &self.inputs, validation: &self.validation };
        let outcome = match (self.appending.append, folder) {
            (true, Some(folder)) if format == Format::Parquet => self.appending.run(folder, plan),
            (true, _) => Err("--append is for `table all`, as Parquet".into()),
            (false, Some(folder)) if DataSet::is_at(folder) => {
                Err(format!("{} is a data set; add to it with --append", folder.display()))
            }
            _ if one == Some(Table::Properties) => Ok(self.write_properties(plan)),
            _ => Ok(self.write_whole(plan, folder)),
        };
        outcome.map(|outcome| keeping::report(&plan.keep, self.appending.append, outcome))
    }

    /// Writes only the table `properties`.
    fn write_properties(&self, plan: &Plan<'_>) -> Outcome {
        if self.inputs.paths() != [Path::new("-")] {
            return Outcome::refusal(
                "the table `properties` is always the same, and takes no input",
            );
        }
        self.inputs.write(false, |out| {
            plan.format.check_reader(out.is_terminal)?;
            let files =
                TableFiles::new(&plan.tables, plan.format, &plan.keep, 1, |_| Ok(Vec::new()))?;
            plan.encoder().encode_properties(files.turn(0))?;
            out.write_all(&files.finish()?.concat())
        })
    }

    /// Writes the tables of `plan` into `folder`, or without one as `-o` says.
    fn write_whole(&self, plan: &Plan<'_>, folder: Option<&Path>) -> Outcome {
        let (Plan { tables, format, keep, .. }, backlog) = (plan, &Backlog::new(plan));
        let path = |table: Table| match folder {
            Some(folder) => Some(folder.join(table.name()).with_extension(format.extension())),
            None => self.inputs.output().map(Path::to_owned),
        };
        let open = || -> io::Result<_> {
            folder.map_or(Ok(()), make_folder)?;
            WholeTables::open(tables, path, *format, keep, backlog)
        };
        let paths = tables.iter().copied().filter_map(path);
        self.inputs.run_into(&Reading { plan, backlog, admissions: None }, paths, open)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
