//! `simdcss completions` and `simdcss man`, which describe the command to a shell and to `man`.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::run::Outcome;

/// Print a script that completes this command in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  simdcss completions bash > ~/.local/share/bash-completion/completions/simdcss"
)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(&self, mut cli: clap::Command) -> ExitCode {
        // clap_complete panics if it cannot write, as to a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "simdcss", &mut script);
        print(|out| out.write_all(&script))
    }
}

/// Print a manual page, in roff
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  simdcss man > simdcss.1\n  simdcss man check | man -l -")]
pub struct Man {
    /// The command whose page to print [default: the page that lists them]
    command: Option<String>,
}

impl Man {
    pub fn run(&self, cli: clap::Command) -> ExitCode {
        let mut cli = cli.version(env!("CARGO_PKG_VERSION")).disable_help_subcommand(true);
        cli.build();
        let Some(subject) = self.command.as_ref().map_or(Some(&cli), |it| cli.find_subcommand(it))
        else {
            let names: Vec<_> = cli.get_subcommands().map(clap::Command::get_name).collect();
            let reason = format!("there is no such command; there are: {}", names.join(", "));
            return Outcome::refusal(reason).status(0);
        };
        let source = concat!("simdcss ", env!("CARGO_PKG_VERSION"));
        print(|out| clap_mangen::Man::new(subject.clone()).source(source).render(out))
    }
}

/// Writes a result that needs no input to standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> ExitCode {
    let mut out = io::stdout().lock();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Outcome::refusal(format_args!("cannot write the result: {error}")).status(0)
        }
        _ => ExitCode::SUCCESS,
    }
}
