//! `simdcss check`

use std::io::{self, Write};
use std::process::ExitCode;

use simdcss::{Diagnostics, LineIndex};

use crate::excerpt;
use crate::job::{Counted, Failure, Job, Sheet, Tally};
use crate::json::{Extras, Json};
use crate::legacy;
use crate::output::Output;
use crate::run::Inputs;
use crate::terminal::{Inert, note};
use crate::validate::Validation;

const EXAMPLES: &str = "\
Examples:
  simdcss check site.css print.css
  simdcss check --format short site.css
  simdcss check --validate site.css
  simdcss check --validate=all site.css
  simdcss check --encoding shift_jis old.css
  simdcss check --syntax css22 book.css";

/// Show parse errors and warnings; exit with 1 if there is an error
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// How to show them
    #[arg(long, default_value = "human")]
    format: Format,

    /// With --format json, add "span": [start, end] to every object
    #[arg(long)]
    spans: bool,

    #[command(flatten)]
    syntax: legacy::Choice,

    #[command(flatten)]
    validation: Validation,

    #[command(flatten)]
    inputs: Inputs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Each with an excerpt of the source
    Human,
    /// One a line: file:line:column: severity[code]: message
    Short,
    /// One line of JSON for each stylesheet
    Json,
}

impl Check {
    pub fn run(&self) -> ExitCode {
        let outcome = self.inputs.run(self);
        let Tally { errors, warnings } = outcome.tally;
        if self.format == Format::Human && !outcome.is_cut_short && errors + warnings > 0 {
            let (errors, warnings) = (Counted(errors, "error"), Counted(warnings, "warning"));
            note(format_args!(
                "{errors} and {warnings} in {}",
                Counted(outcome.sheets, "stylesheet")
            ));
        }
        outcome.status(u8::from(errors > 0))
    }

    fn show(
        &self,
        sheet: &Sheet<'_>,
        found: Diagnostics<'_>,
        out: &mut Output<'_>,
    ) -> io::Result<()> {
        if self.format == Format::Json {
            let mut json = Json { out, extras: Extras { spans: self.spans, comments: false } };
            json.begin_sheet(sheet);
            return json.end_sheet(sheet, found);
        }
        let (source, omitted) = (Inert(sheet.source), found.omitted());
        let lines = std::cell::LazyCell::new(|| LineIndex::new(sheet.decoded.text()));
        for diagnostic in found {
            let position = lines.position(diagnostic.span().start);
            if self.format == Format::Short {
                let words = diagnostic.to_string();
                writeln!(out, "{source}:{}:{}: {}", position.line, position.column, Inert(&words))?;
            } else {
                let excerpt = excerpt::render(sheet, diagnostic, position, out.is_terminal);
                writeln!(out, "{excerpt}\n")?;
            }
        }
        if omitted > 0 {
            let more = Counted(omitted, "more diagnostic");
            out.notes.push(format!("{source}: {more} not shown; --max-diagnostics shows more"));
        }
        Ok(())
    }
}

impl Job for Check {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        let found = match self.syntax.older(sheet) {
            Some(older) => older.check(sheet)?,
            None => self.validation.parse(sheet)?.diagnostics(),
        };
        let tally = Tally::of(&found);
        self.show(sheet, found, out)?;
        Ok(tally)
    }
}
