//! `simdcss check`

mod excerpt;
mod github;
mod location;
mod sarif;
mod settings;
mod short;

use std::cell::LazyCell;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use clap::ColorChoice;
use location::{Location, as_in_editor};
use sarif::{NoticeLevel, Sarif};
use settings::{Flags, Project, Recipe, Settings};
use simdcss::corpus::Reader;
use simdcss::grammar::{Checker, Dialect};
use simdcss::{Diagnostics, Error, LineIndex};

use crate::job::{Counted, Failure, Job, Sheet, Tally};
use crate::json::{Extras, Json};
use crate::legacy;
use crate::output::Output;
use crate::run::{Inputs, Outcome};
use crate::terminal::note;

const EXAMPLES: &str = "\
Examples:
  simdcss check site.css print.css
  simdcss check --format short site.css
  simdcss check --allow ie-hack --deny warnings --format github src
  simdcss check --validate=all --dialect tailwind,vue src
  simdcss check --encoding shift_jis old.css
  simdcss check --syntax css22 book.css

Settings:
  The nearest simdcss.toml in or above a file's folder holds what the flags do, and flags win:
    validate = \"all\"
    dialect = [\"tailwind\"]
    exclude = [\"dist\"]
  Where that file exists, .gitignore is obeyed too.
  /* simdcss-disable-next-line */ silences one line, for all codes or for those that it names.";

/// How many checkers a worker keeps, for the different settings of a project.
const MOST_CHECKERS: usize = 8;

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
    syntax: legacy::Choice,

    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    flags: Flags,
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
        let paths = self.places();
        let project = match Project::new(&self.flags, &paths) {
            Ok(project) => project,
            Err(reason) => return Outcome::refusal(reason).status(0),
        };
        let job = Checking {
            call: self,
            project,
            checkers: (0..self.inputs.workers()).map(|_| Mutex::default()).collect(),
            sarif: Sarif::default(),
            has_input: AtomicBool::new(false),
            has_checked: AtomicBool::new(false),
            has_error: AtomicBool::new(false),
        };
        let outcome = self.inputs.run(&job);
        let Tally { errors, warnings } = outcome.tally;
        if self.format == Format::Human && !outcome.is_cut_short && errors + warnings > 0 {
            let (errors, warnings) = (Counted(errors, "error"), Counted(warnings, "warning"));
            note(format_args!(
                "{errors} and {warnings} in {}",
                Counted(outcome.sheets, "stylesheet")
            ));
        }
        let lacks_input = !job.has_input.into_inner() && job.project.denies_warnings(&paths);
        if lacks_input && !outcome.failed {
            note("there was no stylesheet to check, which fails a run with --deny warnings");
        }
        outcome.verdict(job.has_error.into_inner() || lacks_input)
    }

    /// The paths whose settings are those of the call. Standard input goes by its name, and a list of
    /// paths by the current folder.
    fn places(&self) -> Vec<&Path> {
        let named = self.inputs.paths();
        let named = if named.is_empty() { vec![Path::new(".")] } else { named };
        let stdin = Path::new(self.inputs.stdin_name());
        named.into_iter().map(|path| if path == Path::new("-") { stdin } else { path }).collect()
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
    project: Arc<Project>,
    /// Those of each worker. A checker keeps the grammars that it has compiled.
    checkers: Vec<Mutex<Vec<(Recipe, Checker)>>>,
    sarif: Sarif,
    /// Whether there has been a stylesheet. Empty standard input is none: that is what a call gets
    /// whose list of paths came out empty.
    has_input: AtomicBool,
    /// Whether any stylesheet was checked, and not refused.
    has_checked: AtomicBool,
    /// Whether an error was found. The tally lacks a sheet whose output met a closed pipe.
    has_error: AtomicBool,
}

impl Checking<'_> {
    fn check<'a>(&self, sheet: &Sheet<'a>, settings: &Settings) -> Result<Diagnostics<'a>, Error> {
        let mut checkers =
            self.checkers[sheet.worker].lock().unwrap_or_else(PoisonError::into_inner);
        let known = checkers.iter().position(|(recipe, _)| *recipe == settings.recipe);
        let index = known.unwrap_or_else(|| {
            if checkers.len() == MOST_CHECKERS {
                checkers.remove(0);
            }
            checkers.push((settings.recipe.clone(), settings.recipe.checker()));
            checkers.len() - 1
        });
        let checker = &mut checkers[index].1;

        let Sheet { parser, arena, decoded, body, .. } = *sheet;
        let implied = [
            body.component().map_or_else(|| Dialect::of_file(sheet.source), Dialect::named),
            body.is_module().then_some(Dialect::Modules),
        ];
        checker.set_dialects(settings.dialects.iter().chain(implied.iter().flatten()).copied());
        match sheet.is_attribute {
            true => parser.check_block_contents(arena, decoded, checker),
            false => parser.check(arena, decoded, checker),
        }
    }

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
        let text = sheet.decoded.text();
        let counted = match format {
            Format::Editor | Format::Github | Format::Sarif => as_in_editor(&text[..needed]),
            Format::Human | Format::Short | Format::Json => text[..needed].into(),
        };
        let lines = LazyCell::new(|| LineIndex::new(&counted));
        for diagnostic in found {
            let mut span = diagnostic.span();
            if matches!(format, Format::Short | Format::Editor) {
                // These show no end, so its line is not counted.
                span.end = span.start;
            }
            let in_sheet = Location::in_sheet(sheet, &lines, span.clone());
            let (in_sheet, in_page) = match Location::in_page(sheet, span) {
                // Nobody counts the lines of a component's style by themselves.
                Some(in_file) if sheet.body.component().is_some() => (in_file, None),
                in_page => (in_sheet, in_page),
            };
            match format {
                Format::Github => {
                    github::diagnostic(out, diagnostic, &in_page.unwrap_or(in_sheet))?
                }
                Format::Sarif => self.sarif.add(diagnostic, text, &in_page.unwrap_or(in_sheet)),
                Format::Short => short::line(out, diagnostic, in_sheet, in_page)?,
                Format::Editor => short::line(out, diagnostic, in_page.unwrap_or(in_sheet), None)?,
                Format::Human | Format::Json => {
                    let is_colored = self.call.is_colored(out);
                    let shown = excerpt::render(text, diagnostic, in_sheet, in_page, is_colored);
                    writeln!(out, "{shown}\n")?;
                }
            }
        }
        if omitted > 0 {
            let more = Counted(omitted, "more diagnostic");
            let words = format!("{more} not shown; --max-diagnostics shows more");
            out.notes.push(format!("{}: {words}", sheet.source));
            if format == Format::Sarif {
                self.sarif.notice(NoticeLevel::Warning, sheet.source, &words);
            }
        }
        Ok(())
    }
}

impl Job for Checking<'_> {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        raise(&self.has_input, sheet.size > 0 || sheet.source != "-");
        let path = sheet.file.unwrap_or(Path::new(self.call.inputs.stdin_name()));
        let settings = self.project.settings(path).map_err(Failure::Refused)?;
        let sheet = &Sheet { parser: sheet.parser.policy(settings.policy), ..*sheet };
        let found = match self.call.syntax.older(sheet) {
            Some(older) => older.check(sheet)?,
            None => self.check(sheet, &settings)?,
        };
        let tally = Tally::of(&found);
        raise(&self.has_checked, true);
        raise(&self.has_error, tally.errors > 0);
        self.show(sheet, found, out)?;
        Ok(tally)
    }

    fn skipped(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        match self.call.format {
            Format::Github => github::skipped(out, source, reason)?,
            Format::Sarif => self.sarif.notice(NoticeLevel::Error, source, reason),
            Format::Human | Format::Short | Format::Editor | Format::Json => {}
        }
        Ok(())
    }

    fn passed(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        let file = source.rsplit_once("#style").map_or(source, |(file, _)| file);
        match self.call.format {
            Format::Github => github::passed(out, file, reason)?,
            Format::Sarif => self.sarif.notice(NoticeLevel::Note, file, reason),
            Format::Human | Format::Short | Format::Editor | Format::Json => {}
        }
        Ok(())
    }

    fn reader(&self, reader: Reader) -> Reader {
        self.project.guide(reader)
    }

    fn finish(&self, out: &mut Output<'_>) -> io::Result<()> {
        if self.call.format == Format::Sarif
            && let Some(left_out) =
                self.sarif.write(self.has_checked.load(Ordering::Relaxed), out)?
        {
            note(left_out);
        }
        Ok(())
    }
}

/// Sets `flag` if `condition` holds. Reading it first spares the workers a write to shared memory for
/// every sheet.
fn raise(flag: &AtomicBool, condition: bool) {
    if condition && !flag.load(Ordering::Relaxed) {
        flag.store(true, Ordering::Relaxed);
    }
}
