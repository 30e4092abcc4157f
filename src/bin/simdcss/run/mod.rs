//! Runs a job on every stylesheet of the inputs, on all cores, with the output in input order.
//!
//! `sources` lists the files, `pool` shares them out, a `worker` does the job, and `order` passes
//! what it writes to the `destination`.

mod destination;
mod finding;
mod order;
mod pool;
mod progress;
mod replaced;
mod sources;
mod worker;

use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::thread;

pub use destination::{Destination, Target};
use finding::Finding;
use order::Order;
use pool::Pool;
use progress::Progress;
use replaced::Replaced;
use simdcss::Parser;
use simdcss::corpus::{PassedOver, Reader};
use worker::Worker;

use crate::job::{Job, Tally};
use crate::options::Reading;
use crate::output::Output;
use crate::terminal::note;

#[derive(clap::Args)]
pub struct Inputs {
    /// Stylesheets, folders, archives, crawls, data sets or pages; `-` or none is standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write the result to this file, which appears whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Use this many threads [default: one for each core]
    #[arg(short, long, value_name = "THREADS", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    #[command(flatten)]
    finding: Finding,

    #[command(flatten)]
    reading: Reading,
}

/// How a run went.
#[derive(Default)]
pub struct Outcome {
    pub sheets: usize,
    pub tally: Tally,
    /// Whether an input could not be read or passed a limit, or the output could not be written.
    pub failed: bool,
    /// Whether the reader of the output went away.
    pub is_cut_short: bool,
}

impl Outcome {
    /// The exit status, which is `otherwise` unless something failed.
    pub fn status(&self, otherwise: u8) -> ExitCode {
        ExitCode::from(if self.failed { crate::FAILED } else { otherwise })
    }

    /// Says why the call cannot be carried out.
    pub fn refusal(reason: impl std::fmt::Display) -> Outcome {
        note(reason);
        Outcome { failed: true, ..Outcome::default() }
    }

    fn add(&mut self, other: Outcome) {
        self.sheets += other.sheets;
        self.tally.errors += other.tally.errors;
        self.tally.warnings += other.tally.warnings;
        self.failed |= other.failed;
    }
}

impl Inputs {
    /// Runs `job`, whose output is the result.
    pub fn run(&self, job: &dyn Job) -> Outcome {
        self.run_into(job, self.output(), || Destination::open(self.output()))
    }

    /// Runs `job`, and passes its output to the target that `open` gives, which writes `files`.
    pub fn run_into<T: Target>(
        &self,
        job: &dyn Job,
        files: impl IntoIterator<Item: AsRef<Path>>,
        open: impl FnOnce() -> io::Result<T>,
    ) -> Outcome {
        let reader = match self.finding.reader(&self.reading) {
            Ok(reader) => reader,
            Err(error) => return Outcome::refusal(error),
        };
        let replaced = Vec::from_iter(files.into_iter().filter_map(|it| Replaced::at(it.as_ref())));
        let mut named = self.paths.iter().chain(&self.finding.files_from);
        if let Some(path) = named.find(|path| replaced.iter().any(|it| it.is_read_at(path))) {
            return Outcome::refusal(format_args!(
                "{}: it is an input, and -o would replace it",
                path.display()
            ));
        }
        let passed = PassedOver::new();
        let reader = reader.count_passed_over(&passed);
        let outcome = self.with_target(open, &replaced, |target, outcome| {
            self.work(job, &reader, &replaced, target, outcome)?;
            target.write_with(|out| job.finish(out))
        });
        if passed.total() > 0 && !outcome.is_cut_short {
            let them = if passed.total() == 1 { "it" } else { "them" };
            note(format_args!("passed over {passed}; --include '*' reads {them}"));
        }
        outcome
    }

    /// Writes a result that comes from no stylesheet. Unless it `holds_inputs`, as a sum of saved
    /// stats in JSON does, an input that it takes the place of is kept.
    pub fn write(
        &self,
        holds_inputs: bool,
        write: impl FnOnce(&mut Output<'_>) -> io::Result<()>,
    ) -> Outcome {
        let is_lost =
            |it: &Replaced| !holds_inputs && self.paths.iter().any(|path| it.is_read_at(path));
        let replaced = self.output().and_then(Replaced::at).filter(is_lost);
        let open = || Destination::open(self.output());
        self.with_target(open, replaced.as_slice(), |target, _| target.write_with(write))
    }

    /// The path of `-o`, unless the result goes to standard output.
    pub fn output(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// The parser with the options of the call.
    pub fn parser(&self) -> Parser {
        self.reading.parser()
    }

    /// How many workers there are.
    pub fn workers(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        self.jobs.map_or_else(cores, usize::from)
    }

    /// The paths in the call, in which `-` is standard input.
    pub fn paths(&self) -> Vec<&Path> {
        match &self.paths[..] {
            [] if self.finding.files_from.is_none() => vec![Path::new("-")],
            paths => paths.iter().map(PathBuf::as_path).collect(),
        }
    }

    /// What the call reads, in words for a report.
    pub fn names(&self) -> Vec<String> {
        let name = |path: &Path| match sources::is_stdin(path) {
            true => "standard input".into(),
            false => path.display().to_string(),
        };
        let list = self.finding.files_from.iter();
        let listed = list.map(|list| format!("the paths in {}", name(list)));
        self.paths().into_iter().map(name).chain(listed).collect()
    }

    fn with_target<T: Target>(
        &self,
        open: impl FnOnce() -> io::Result<T>,
        replaced: &[Replaced],
        write: impl FnOnce(&mut T, &mut Outcome) -> io::Result<()>,
    ) -> Outcome {
        let (path, mut outcome) = (self.output(), Outcome::default());
        let written = open().and_then(|mut target| {
            write(&mut target, &mut outcome)?;
            let mut destinations = target.finish()?;
            destinations.iter_mut().try_for_each(Write::flush)?;
            let would_replace = destinations.iter().any(Destination::would_replace);
            if outcome.failed && outcome.sheets == 0 && would_replace {
                note("no stylesheet could be read, so the file of -o is left as it was");
                return Ok(());
            }
            Destination::commit(destinations, replaced)
        });
        match written {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => outcome.is_cut_short = true,
            Err(error) => {
                let place = path.map(|it| format!(" to {}", it.display())).unwrap_or_default();
                outcome
                    .add(Outcome::refusal(format_args!("cannot write the result{place}: {error}")));
            }
        }
        outcome
    }

    fn work(
        &self,
        job: &dyn Job,
        reader: &Reader,
        replaced: &[Replaced],
        destination: &mut dyn Target,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        let (paths, list) = (&self.paths(), self.finding.files_from.as_deref());
        let alone = match paths[..] {
            [path] if list.is_none() && sources::is_stdin(path) => {
                Some(self.reading.stdin_name().into())
            }
            [path] if list.is_none() => Some(path.to_string_lossy()),
            _ => None,
        };
        let (workers, progress) = (self.workers(), &Progress::new(paths, list));
        let is_terminal = destination.is_terminal();
        let order = Order::new(destination, progress, workers);
        let pool = Pool::new(sources::all(reader, paths, list), &order, workers);
        let (reading, alone) = (&self.reading, alone.as_deref());
        let work = |number| {
            let (pool, order) = (&pool, &order);
            Worker {
                number,
                job,
                reader,
                reading,
                replaced,
                alone,
                is_terminal,
                pool,
                order,
                progress,
            }
            .run()
        };
        thread::scope(|scope| {
            let _shown = progress.show(scope, reader, paths, list);
            // If the system has fewer threads to give, those do all the work.
            let spawn = |number| thread::Builder::new().spawn_scoped(scope, move || work(number));
            let others: Vec<_> = (1..workers).map_while(|number| spawn(number).ok()).collect();
            outcome.add(work(0));
            for other in others {
                outcome.add(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        order.result()
    }
}
