//! The `simdcss` command. `commands` say what to do with one stylesheet, and `run` does it for all.

mod commands;
mod csv;
mod job;
mod json;
mod kind;
mod legacy;
mod options;
mod output;
mod run;
mod terminal;
mod validate;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Subcommand};
use simdcss::Kernel;

/// The exit status for a wrong call, and for an input that could not be read or passed a limit.
const FAILED: u8 = 2;

const AFTER_HELP: &str = "\
Examples:
  simdcss check site.css          Show parse errors and likely mistakes
  simdcss parse site.css          Print the tree as one line of JSON
  simdcss stats crawl.warc.gz     Count what the stylesheets use
  simdcss table all -o out css/   Write tables for SQL, as Parquet
  cat site.css | simdcss tokens   Print one token a line

Exit status:
  0  Done
  1  `check` found an error
  2  A wrong call, or an input could not be read or passed a limit; the others are still done

SIMDCSS_KERNEL=avx512|avx2|ssse3|neon|portable forces a kernel; --version names the one in use.";

/// Parses CSS exactly as CSS Syntax Level 3 says, and fast.
#[derive(clap::Parser)]
#[command(name = "simdcss", after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Parse(commands::parse::Parse),
    Tokens(commands::tokens::Tokens),
    Check(commands::check::Check),
    Print(commands::print::Print),
    Stats(commands::stats::Survey),
    Table(commands::table::Tabulate),
    Sql(commands::sql::Sql),
    Completions(commands::describe::Completions),
    Man(commands::describe::Man),
}

fn main() -> ExitCode {
    hide_caught_panics();
    let kernel = match Kernel::selected() {
        Ok(kernel) => kernel,
        Err(error) => {
            terminal::note(format_args!("SIMDCSS_KERNEL: {error}"));
            return ExitCode::from(FAILED);
        }
    };
    let version = format!("{} ({kernel} kernel)", env!("CARGO_PKG_VERSION"));
    let version: &str = version.leak();
    let cli = || Cli::command().version(version);
    let matches = cli().get_matches();
    if let Some(conflict) = legacy::conflict(&matches).or_else(|| validate::lacks_equals(&matches))
    {
        terminal::note(conflict);
        return ExitCode::from(FAILED);
    }
    match Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command {
        Command::Parse(command) => command.run(),
        Command::Tokens(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Print(command) => command.run(),
        Command::Stats(command) => command.run(),
        Command::Table(command) => command.run(),
        Command::Sql(command) => command.run(),
        Command::Completions(command) => command.run(cli()),
        Command::Man(command) => command.run(cli()),
    }
}

/// A damaged Parquet file can cause a panic that the reader catches and reports in plain words.
fn hide_caught_panics() {
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !simdcss::corpus::is_catching_panics() {
            print(panic);
        }
    }));
}
