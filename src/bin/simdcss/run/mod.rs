//! Runs a job on every stylesheet of the inputs, on all cores, with the output in input order.
//!
//! `sources` finds the files, the `agenda` keeps them in order, and `pool` shares them out. A `worker`
//! does the job, and `order` passes what it writes to the `destination`.
//!
//! No run may cost an input or an earlier result. `outputs` keeps what is written apart from what
//! is read, and a file is written as a `temporary` one that gets its name when it is whole.

mod agenda;
mod destination;
mod finding;
mod folder_lock;
mod gitignore;
mod growing;
mod identity;
mod links;
mod order;
mod outcome;
mod outputs;
mod pool;
mod progress;
mod signals;
mod sources;
mod temporary;
mod worker;

use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::thread;

use agenda::Agenda;
pub use destination::{Destination, Target};
use finding::Finding;
pub use gitignore::Gitignores;
pub use links::make_folder;
use order::Order;
pub use outcome::Outcome;
use outputs::{Clash, Outputs};
use pool::Pool;
use progress::Progress;
use simdcss::corpus::{GlobError, PassedOver, Reader};
use simdcss::{Decoder, Parser};
use sources::Finder;
pub use temporary::at_interrupt;
use worker::Worker;

use crate::job::Job;
use crate::options::Reading;
use crate::output::Output;
use crate::terminal::note;

#[derive(Clone, clap::Args)]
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
        let reader = match self.reader() {
            Ok(reader) => job.reader(reader),
            Err(error) => return Outcome::refusal(error),
        };
        let outputs = Outputs::new(files);
        let mut named = self.paths().into_iter().chain(self.finding.files_from.as_deref());
        if let Some(path) = named.find(|path| outputs.clash_at(path) == Some(Clash::Replaced)) {
            let name = sources::in_words(path);
            return Outcome::refusal(format_args!(
                "{name}: it is an input, and -o would replace it"
            ));
        }
        let passed = PassedOver::new();
        let reader = reader.count_passed_over(&passed);
        let outcome = self.with_target(open, &outputs, |mut target, outcome| {
            self.work(job, &reader, &outputs, &mut target, outcome)?;
            target.write_with(|out| job.finish(out))?;
            let destinations = target.finish()?;
            outcome.take_back(job.refused_late());
            Ok(destinations)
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
        let outputs = Outputs::new(self.output());
        if !holds_inputs {
            for path in self.paths() {
                // This marks it as an input.
                outputs.clash_at(path);
            }
        }
        let open = || Destination::open(self.output());
        self.with_target(open, &outputs, |mut target, outcome| {
            outcome.covered = self.paths().len();
            target.write_with(write)?;
            target.finish()
        })
    }

    /// The path of `-o`, unless the result goes to standard output.
    pub fn output(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// The reader with the options of the call.
    pub fn reader(&self) -> Result<Reader, GlobError> {
        self.finding.reader(&self.reading)
    }

    /// Whether the call reads HTML, XHTML and SVG.
    pub fn reads_pages(&self) -> bool {
        !self.finding.no_inline
    }

    /// The paths in the call and the first ones in its list, as far as they can be told beforehand.
    pub fn first_paths(&self) -> impl Iterator<Item = PathBuf> {
        let named = self.paths.iter().filter(|path| !identity::is_stdin(path)).cloned();
        named.chain(self.finding.first_listed().into_iter().flatten())
    }

    /// The parser with the options of the call.
    pub fn parser(&self) -> Parser {
        self.reading.parser()
    }

    /// The decoder with the options of the call.
    pub fn decoder(&self) -> Decoder {
        self.reading.decoder()
    }

    /// The same call, with only `paths` to read.
    pub fn with_paths(&self, paths: Vec<PathBuf>) -> Inputs {
        let mut inputs = Inputs { paths, ..self.clone() };
        inputs.finding.files_from = None;
        inputs
    }

    /// What standard input is called.
    pub fn stdin_name(&self) -> &str {
        self.reading.stdin_name()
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
        let list = self.finding.files_from.iter();
        let listed = list.map(|list| format!("the paths in {}", sources::in_words(list)));
        self.paths().into_iter().map(sources::in_words).chain(listed).collect()
    }

    /// Lets `write` fill and finish the target that `open` gives, and commits its files.
    fn with_target<T: Target>(
        &self,
        open: impl FnOnce() -> io::Result<T>,
        outputs: &Outputs,
        write: impl FnOnce(T, &mut Outcome) -> io::Result<Vec<Destination>>,
    ) -> Outcome {
        let (path, mut outcome) = (self.output(), Outcome::default());
        let written = open().and_then(|target| {
            let mut destinations = write(target, &mut outcome)?;
            destinations.iter_mut().try_for_each(Write::flush)?;
            let would_replace = destinations.iter().any(Destination::would_replace);
            if outcome.covered == 0 && would_replace {
                let words = "no stylesheet was read, so the earlier result of -o is left as it was";
                outcome.add(Outcome::refusal(words));
                return Ok(());
            }
            Destination::commit(destinations, outputs)
        });
        // After a signal the input may have ended early, or the clean-up may have taken the files
        // away. Neither is to be reported as the run's own success or failure.
        temporary::end_if_interrupted();
        let is_folder = path.is_some_and(Path::is_dir);
        match written {
            Ok(()) => {}
            // If one of several files is a pipe, the others are lost with it, and that is a failure.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && !is_folder => {
                outcome.is_cut_short = true;
            }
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
        outputs: &Outputs,
        destination: &mut dyn Target,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        let (paths, list) = (&self.paths(), self.finding.files_from.as_deref());
        let alone = match paths[..] {
            [path] if list.is_none() && identity::is_stdin(path) => {
                Some(self.reading.stdin_name().into())
            }
            [path] if list.is_none() => Some(path.to_string_lossy()),
            _ => None,
        };
        let (workers, progress) = (self.workers(), &Progress::new(paths, list));
        let is_terminal = destination.is_terminal();
        let order = Order::new(destination, job, progress, workers);
        let agenda = Agenda::new(Finder { reader, outputs }, sources::all(paths, list), workers);
        let pool = Pool::new(agenda, &order, workers);
        let (reading, alone) = (&self.reading, alone.as_deref());
        let work = |number| {
            let (pool, order) = (&pool, &order);
            Worker {
                number,
                job,
                reader,
                reading,
                outputs,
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
