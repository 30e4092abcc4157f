//! Reads each input, and runs a job on it.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use simdcss::Arena;

use crate::job::{Failure, Job, Sheet, Tally};
use crate::options::Reading;
use crate::output::Output;
use crate::terminal::note;

#[derive(clap::Args)]
pub struct Inputs {
    /// Stylesheets; `-` or none is standard input
    #[arg(value_name = "PATH", default_value = "-", hide_default_value = true)]
    paths: Vec<PathBuf>,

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
}

impl Inputs {
    pub fn run(&self, job: &dyn Job) -> Outcome {
        let (mut stdout, mut arena) = (io::stdout().lock(), Arena::new());
        let is_terminal = stdout.is_terminal();
        let mut out = Output::new(&mut stdout, is_terminal);
        let mut outcome = Outcome::default();
        for path in &self.paths {
            let source = path.to_string_lossy();
            let result = self.read(path).and_then(|bytes| {
                let decoded = &self.reading.decoder().decode(&bytes);
                let (parser, is_alone) = (self.reading.parser(), self.paths.len() == 1);
                let sheet = Sheet { source: &source, is_alone, decoded, parser, arena: &arena };
                let tally = job.sheet(&sheet, &mut out)?;
                outcome.sheets += 1;
                outcome.tally.errors += tally.errors;
                outcome.tally.warnings += tally.warnings;
                Ok(out.flush()?)
            });
            arena.reset();
            out.notes.drain(..).for_each(note);
            match result {
                Ok(()) => {}
                Err(Failure::Refused(reason)) => {
                    note(format_args!("{source}: {reason}"));
                    outcome.failed = true;
                }
                Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                    return Outcome { is_cut_short: true, ..outcome };
                }
                Err(Failure::Output(error)) => {
                    note(format_args!("cannot write the result: {error}"));
                    return Outcome { failed: true, ..outcome };
                }
            }
        }
        outcome
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Failure> {
        let limit = self.reading.max_size;
        let mut bytes = Vec::new();
        let mut read = |from: &mut dyn Read| from.take(limit as u64 + 1).read_to_end(&mut bytes);
        let result = if path == Path::new("-") {
            read(&mut io::stdin())
        } else {
            File::open(path).and_then(|mut file| read(&mut file))
        };
        match result {
            Ok(len) if len <= limit => Ok(bytes),
            Ok(_) => Err(Failure::Refused(format!(
                "the stylesheet is larger than the limit of {limit} bytes; --max-size raises it"
            ))),
            Err(error) => Err(Failure::Refused(format!("cannot read it: {error}"))),
        }
    }
}
