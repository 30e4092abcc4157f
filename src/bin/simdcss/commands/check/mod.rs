//! `simdcss check`

mod choosing;
mod excerpt;
mod github;
mod location;
mod sarif;

use std::cell::LazyCell;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use choosing::Choosing;
use clap::ColorChoice;
use location::Location;
use sarif::Sarif;
use simdcss::{Diagnostics, LineIndex, Policy};

use crate::job::{Counted, Failure, Job, Sheet, Tally};
use crate::json::{Extras, Json};
use crate::legacy;
use crate::output::Output;
use crate::run::{Inputs, Outcome};
use crate::terminal::{Inert, note};
use crate::validate::Validation;

const EXAMPLES: &str = "\
Examples:
  simdcss check site.css print.css
  simdcss check --format short site.css
  simdcss check --allow ie-hack --deny warnings --format github src
  simdcss check --validate=all --allow-at-rule tailwind,apply site.css
  simdcss check --encoding shift_jis old.css
  simdcss check --syntax css22 book.css";

/// Show parse errors and likely mistakes; exit with 1 if there is an error
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// How to show them
    #[arg(long, default_value = "human")]
    format: Format,

    /// When to color --format human; auto is on a terminal, unless NO_COLOR is set
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,

    /// With --format json, add "span": [start, end] to every object
    #[arg(long)]
    spans: bool,

    #[command(flatten)]
    choosing: Choosing,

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
    /// As short, but for a style in a page it starts with the place in that page
    Editor,
    /// One line of JSON for each stylesheet
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// One document of SARIF 2.1.0, for code scanning
    Sarif,
}

impl Check {
    pub fn run(&self) -> ExitCode {
        let policy = match self.choosing.policy() {
            Ok(policy) => policy,
            Err(reason) => return Outcome::refusal(reason).status(0),
        };
        let (sarif, has_input, has_error) = Default::default();
        let job = Checking { call: self, policy, sarif, has_input, has_error };
        let outcome = self.inputs.run(&job);
        let Tally { errors, warnings } = outcome.tally;
        if self.format == Format::Human && !outcome.is_cut_short && errors + warnings > 0 {
            let (errors, warnings) = (Counted(errors, "error"), Counted(warnings, "warning"));
            note(format_args!(
                "{errors} and {warnings} in {}",
                Counted(outcome.sheets, "stylesheet")
            ));
        }
        let lacks_input = self.choosing.denies_warnings() && !job.has_input.into_inner();
        if lacks_input && !outcome.failed {
            note("there was no stylesheet to check, which fails a run with --deny warnings");
        }
        outcome.verdict(job.has_error.into_inner() || lacks_input)
    }

    fn is_colored(&self, out: &Output<'_>) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                out.is_terminal && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
            }
        }
    }
}

/// One run of `check`.
struct Checking<'a> {
    call: &'a Check,
    policy: Policy,
    sarif: Sarif,
    /// Whether there has been a stylesheet. Empty standard input is none: that is what a call gets
    /// whose list of paths came out empty.
    has_input: AtomicBool,
    /// Whether an error was found. The tally lacks a sheet whose output met a closed pipe.
    has_error: AtomicBool,
}

impl Checking<'_> {
    fn show(
        &self,
        sheet: &Sheet<'_>,
        found: Diagnostics<'_>,
        out: &mut Output<'_>,
    ) -> io::Result<()> {
        let Check { format, spans, .. } = *self.call;
        if format == Format::Json {
            let mut json = Json { out, extras: Extras { spans, comments: false } };
            json.begin_sheet(sheet);
            return json.end_sheet(sheet, found);
        }
        let omitted = found.omitted();
        // Lines are counted only as far as they are needed.
        let needed = found.clone().map(|it| it.span().end).max().unwrap_or(0);
        let lines = LazyCell::new(|| LineIndex::new(&sheet.decoded.text()[..needed]));
        for diagnostic in found {
            let in_sheet = Location::in_sheet(sheet, &lines, diagnostic.span());
            let in_page = Location::in_page(sheet, diagnostic.span());
            match format {
                Format::Github => {
                    github::diagnostic(out, diagnostic, &in_page.unwrap_or(in_sheet))?
                }
                Format::Sarif => self.sarif.add(diagnostic, &in_page.unwrap_or(in_sheet)),
                Format::Short => {
                    let page = in_page.map(|it| format!(" (at {it})")).unwrap_or_default();
                    writeln!(out, "{in_sheet}: {}{page}", Inert(&diagnostic.to_string()))?;
                }
                Format::Editor => {
                    let words = diagnostic.to_string();
                    writeln!(out, "{}: {}", in_page.unwrap_or(in_sheet), Inert(&words))?;
                }
                Format::Human | Format::Json => {
                    let is_colored = self.call.is_colored(out);
                    let shown =
                        excerpt::render(sheet, diagnostic, in_sheet.start, in_page, is_colored);
                    writeln!(out, "{shown}\n")?;
                }
            }
        }
        if omitted > 0 {
            let more = Counted(omitted, "more diagnostic");
            let words = format!("{more} not shown; --max-diagnostics shows more");
            out.notes.push(format!("{}: {words}", sheet.source));
            if format == Format::Sarif {
                self.sarif.notice(sheet.source, &words, false);
            }
        }
        Ok(())
    }
}

impl Job for Checking<'_> {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        // Reading first spares the workers a write to shared memory for every sheet.
        if !self.has_input.load(Ordering::Relaxed) && (sheet.size > 0 || sheet.source != "-") {
            self.has_input.store(true, Ordering::Relaxed);
        }
        let sheet = &Sheet { parser: sheet.parser.policy(self.policy), ..*sheet };
        let found = match self.call.syntax.older(sheet) {
            Some(older) => older.check(sheet)?,
            None => self.call.validation.check(sheet)?,
        };
        let tally = Tally::of(&found);
        if tally.errors > 0 && !self.has_error.load(Ordering::Relaxed) {
            self.has_error.store(true, Ordering::Relaxed);
        }
        self.show(sheet, found, out)?;
        Ok(tally)
    }

    fn skipped(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        match self.call.format {
            Format::Github => github::skipped(out, source, reason)?,
            Format::Sarif => self.sarif.notice(source, reason, true),
            Format::Human | Format::Short | Format::Editor | Format::Json => {}
        }
        Ok(())
    }

    fn finish(&self, out: &mut Output<'_>) -> io::Result<()> {
        if self.call.format == Format::Sarif { self.sarif.write(out) } else { Ok(()) }
    }
}
