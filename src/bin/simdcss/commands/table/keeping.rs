//! `--keep`: the option, and the types of its columns, which must be settled before any row is made.

use std::path::Path;

use simdcss::tables::store::DataSet;
use simdcss::tables::{Keep, KeepError, Table};

use crate::run::{Inputs, Outcome};
use crate::terminal::note;

/// Its name in the record of a part.
pub const OPTION: &str = "keep";

#[derive(clap::Args)]
pub struct Keeping {
    /// Add these fields of JSON or Parquet rows to `sheets`, each as [NAME=]FIELD[:text|integer|float|boolean]
    #[arg(long, value_name = "FIELDS", value_delimiter = ',')]
    keep: Vec<String>,
}

impl Keeping {
    /// The fields to keep for `tables`. One without a type takes that in the `data_set`, or else that of its first
    /// values in `inputs`.
    pub fn settle(
        &self,
        tables: &[Table],
        inputs: &Inputs,
        data_set: Option<&Path>,
    ) -> Result<Keep, String> {
        let mut keep = Keep::new(&self.keep).map_err(refusal)?;
        if self.keep.is_empty() {
            return Ok(keep);
        }
        // The field `url` adds no column, but is what two other tables resolve their URLs against.
        let is_only_url = keep.columns().next().is_none();
        let is_changed = |table: &Table| match table {
            Table::Sheets => true,
            Table::Urls | Table::Comments => is_only_url,
            _ => false,
        };
        if !tables.iter().any(is_changed) {
            return Err("--keep adds columns to `sheets`, so it is for that table or `all`".into());
        }
        // What is wrong with a data set or a glob is reported when the run begins.
        let stored = data_set.and_then(|folder| DataSet::stored_option(folder, OPTION));
        if let Some(Ok(earlier)) = stored.map(|fields| Keep::new(fields.lines())) {
            keep = keep.typed_as(&earlier);
        }
        let Ok(reader) = inputs.reader() else { return Ok(keep) };
        keep.typed_by(&reader, inputs.first_paths()).map_err(refusal)
    }
}

fn refusal(error: KeepError) -> String {
    format!("--keep: {error}")
}

/// Says what was amiss with the values of `keep`, once the run with this `outcome` is over. It may have
/// added to a data set.
pub fn report(keep: &Keep, is_data_set: bool, mut outcome: Outcome) -> Outcome {
    if !outcome.is_cut_short {
        keep.notes().into_iter().for_each(note);
        outcome.failed |= keep.has_failed();
        if is_data_set && keep.has_failed() {
            note("the parts have these rows now; for other fields or types, begin a new data set");
        }
    }
    outcome
}
