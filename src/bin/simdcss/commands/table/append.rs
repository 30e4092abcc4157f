//! `--append`: its options, and the rounds of a run that adds to a data set.

use std::collections::BTreeMap;
use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{ArgMatches, Args, Command, FromArgMatches};
use simdcss::tables::store::DataSet;

use super::admission::Admissions;
use super::backlog::Backlog;
use super::parts::{Overtaken, Parts};
use super::plan::Plan;
use super::reading::Reading;
use super::{Tabulate, keeping, lock};
use crate::job::Counted;
use crate::options::size;
use crate::run::{Inputs, Outcome, at_interrupt, make_folder};
use crate::terminal::note;

#[derive(Args)]
pub struct Appending {
    /// With `all`, add the inputs that are not yet there to the data set FOLDER/*/NAME.parquet; runs may be killed, repeated or overlap
    #[arg(long)]
    pub append: bool,

    /// With --append, end a part after about this much CSS and URLs: bytes, or a number with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "128M", value_parser = size, requires = "append")]
    part_size: usize,

    #[command(flatten)]
    options: RowOptions,
}

impl Appending {
    /// Adds the inputs of `plan` to the data set in `folder`.
    pub fn run(&self, folder: &Path, plan: &Plan<'_>) -> Result<Outcome, String> {
        let inputs = plan.inputs;
        if inputs.paths().contains(&Path::new("-")) {
            return Err("--append needs files, since it must know an input again".into());
        }
        let (mut outcome, admissions, mut again) = self.round(folder, inputs, plan)?;
        match admissions.present() {
            0 if admissions.admitted() == 0 && !outcome.failed => {
                return Err("there was nothing to read, so nothing was added".into());
            }
            0 => {}
            count => note(format_args!("passed {} that the data set has", Counted(count, "input"))),
        }
        drop(admissions);
        // A round is overtaken only if another run has added some of its rows, so this ends.
        while !again.is_empty() {
            let (later, _, overtaken) = self.round(folder, &inputs.with_paths(again), plan)?;
            outcome.failed |= later.failed;
            again = overtaken;
        }
        Ok(outcome)
    }

    /// Reads `inputs` once. Also gives those that must be read again.
    fn round(
        &self,
        folder: &Path,
        inputs: &Inputs,
        plan: &Plan<'_>,
    ) -> Result<(Outcome, Admissions, Vec<PathBuf>), String> {
        let mut options = self.options.0.clone();
        // The order of these counts, and so do the types that the call leaves open.
        if let Some(fields) = options.get_mut(keeping::OPTION) {
            *fields = plan.keep.fields().collect::<Vec<_>>().join("\n");
        }
        let set = make_folder(folder)
            .and_then(|()| DataSet::open(folder, options))
            .map_err(|error| format!("cannot append to {}: {error}", folder.display()))?;
        let (admissions, overtaken) =
            (Admissions::new(Arc::new(set), folder), Overtaken::default());
        let set = Arc::downgrade(&admissions.set);
        at_interrupt(move || set.upgrade().iter().for_each(|set| set.abandon()));

        let backlog = &Backlog::new(plan);
        let job = Reading { plan, backlog, admissions: Some(&admissions) };
        let parts = || Ok(Parts::new(&admissions, backlog, &overtaken, &plan.keep, self.part_size));
        let outcome = inputs.run_into(&job, None::<&Path>, parts);
        let again = take(&mut *lock(&overtaken)).into_iter().collect();
        Ok((outcome, admissions, again))
    }
}

/// The options of the call that decide its rows, as a data set records them. It takes every option
/// that is not known to be harmless, so that a new one cannot be forgotten here.
struct RowOptions(BTreeMap<String, String>);

/// The arguments that change only which files are read, or how the work is done.
const HARMLESS: [&str; 9] = [
    "name",
    "paths",
    "files_from",
    "stdin_filename",
    "output",
    "format",
    "jobs",
    "append",
    "part_size",
];

impl FromArgMatches for RowOptions {
    fn from_arg_matches(call: &ArgMatches) -> Result<RowOptions, clap::Error> {
        let mut command = Tabulate::augment_args(Command::new("table"));
        command.build();
        let options = command.get_arguments().filter_map(|option| {
            let id = Some(option.get_id().as_str()).filter(|id| !HARMLESS.contains(id))?;
            let mut values: Vec<_> = call.try_get_raw(id).ok()??.collect();
            if values == option.get_default_values() {
                return None;
            }
            values.sort();
            values.dedup();
            let values: Vec<_> = values.iter().map(|value| value.to_string_lossy()).collect();
            Some((option.get_long()?.to_owned(), values.join("\n")))
        });
        Ok(RowOptions(options.collect()))
    }

    fn update_from_arg_matches(&mut self, call: &ArgMatches) -> Result<(), clap::Error> {
        RowOptions::from_arg_matches(call).map(|options| *self = options)
    }
}

/// It adds no argument of its own.
impl Args for RowOptions {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
