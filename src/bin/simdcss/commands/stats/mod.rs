//! `simdcss stats`

mod csv;
mod html;
mod labels;
mod saved;
mod text;

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use simdcss::stats::{Sample, Stats};

use crate::job::{Failure, Job, Sheet, Tally, Tree};
use crate::json::{Extras, Json};
use crate::output::Output;
use crate::run::{Inputs, Outcome};

const EXAMPLES: &str = "\
Examples:
  simdcss stats node_modules
  simdcss stats --format html -o report.html crawl/*.warc.gz
  simdcss stats --format json -o part-1.json rows-1.jsonl.zst
  simdcss stats --merge part-*.json";

/// Count what the stylesheets use: properties, at-rules, functions, units, selectors and more
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Survey {
    /// How to show the counts [default: text]
    #[arg(long)]
    format: Option<Format>,

    /// Print one line of JSON for each stylesheet, in place of the sum
    #[arg(long)]
    per_sheet: bool,

    /// Take each PATH as the JSON of an earlier run, and add them up
    #[arg(long, conflicts_with_all = ["per_sheet", "files_from"])]
    merge: bool,

    /// Show this many rows of each table as text or HTML [default: 10 as text, 25 as HTML]
    #[arg(long, value_name = "ROWS")]
    top: Option<usize>,

    /// Cap each table at this many names, and only sum the others [default: 100000]
    #[arg(long, value_name = "ROWS")]
    max_rows: Option<usize>,

    #[command(flatten)]
    inputs: Inputs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A summary to read
    Text,
    /// Everything, in a form that --merge reads
    Json,
    /// Everything, one count a row
    Csv,
    /// One page with bar charts
    Html,
}

impl Survey {
    pub fn run(&self) -> ExitCode {
        let outcome = if self.merge {
            // Saved stats have their own caps.
            let mut sum = Stats::with_max_rows(self.max_rows.unwrap_or(usize::MAX));
            match saved::merge(&mut sum, &self.inputs.paths()) {
                Ok(are_sums) => {
                    let keeps_all = self.format == Some(Format::Json) && self.max_rows.is_none();
                    self.inputs.write(are_sums && keeps_all, |out| self.show(&sum, out))
                }
                Err(reason) => Outcome::refusal(reason),
            }
        } else if !self.per_sheet {
            let parts =
                (0..self.inputs.workers()).map(|_| Part(Mutex::new(self.empty()))).collect();
            self.inputs.run(&Sum { survey: self, parts })
        } else if self.format.is_none_or(|format| format == Format::Json) {
            self.inputs.run(&PerSheet(self))
        } else {
            Outcome::refusal("--per-sheet writes JSON, so it takes no other --format")
        };
        outcome.status(0)
    }

    fn empty(&self) -> Stats {
        self.max_rows.map_or_else(Stats::new, Stats::with_max_rows)
    }

    fn show(&self, stats: &Stats, out: &mut Output<'_>) -> io::Result<()> {
        match self.format.unwrap_or(Format::Text) {
            Format::Text => text::write(stats, self.top.unwrap_or(10), out),
            Format::Json => writeln!(out, "{}", stats.to_json()),
            Format::Csv => csv::write(stats, out),
            Format::Html => html::write(stats, &self.inputs.names(), self.top.unwrap_or(25), out),
        }
    }
}

fn sample<'a>(sheet: &Sheet<'a>) -> Result<Sample<'a>, Failure> {
    let sample = match sheet.parse()? {
        Tree::Stylesheet(parsed) => Sample::from(parsed),
        Tree::Attribute(parsed) => Sample::from(parsed),
    };
    Ok(sample.decoded_from(sheet.size, sheet.decoded.encoding()).truncated(sheet.is_truncated))
}

/// The counts of one worker, on cache lines of their own.
#[repr(align(128))]
struct Part(Mutex<Stats>);

struct Sum<'a> {
    survey: &'a Survey,
    parts: Vec<Part>,
}

impl Sum<'_> {
    fn part(&self, worker: usize) -> MutexGuard<'_, Stats> {
        self.parts[worker % self.parts.len()].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job for Sum<'_> {
    fn sheet(&self, sheet: &Sheet<'_>, _: &mut Output<'_>) -> Result<Tally, Failure> {
        let sample = sample(sheet)?;
        self.part(sheet.worker).add(sample);
        Ok(Tally::default())
    }

    fn skipped(&self, source: &str, reason: &str, _: &mut Output<'_>) -> io::Result<()> {
        self.part(0).skip(source, reason);
        Ok(())
    }

    fn finish(&self, out: &mut Output<'_>) -> io::Result<()> {
        let mut sum = self.part(0);
        (1..self.parts.len()).for_each(|worker| sum.merge(&std::mem::take(&mut self.part(worker))));
        self.survey.show(&sum, out)
    }
}

struct PerSheet<'a>(&'a Survey);

impl PerSheet<'_> {
    /// The line is the stats of one input with one key more, so that it can be merged too.
    fn line(&self, source: &str, out: &mut Output<'_>, count: impl FnOnce(&mut Stats)) {
        let (mut stats, mut json) = (self.0.empty(), Json { out, extras: Extras::default() });
        count(&mut stats);
        json.put("{\"source\":");
        json.string(source);
        [",", &stats.to_json()[1..], "\n"].into_iter().for_each(|piece| json.put(piece));
    }
}

impl Job for PerSheet<'_> {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        let sample = sample(sheet)?;
        self.line(sheet.source, out, |stats| stats.add(sample));
        Ok(Tally::default())
    }

    fn skipped(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        self.line(source, out, |stats| stats.skip(source, reason));
        Ok(())
    }
}
