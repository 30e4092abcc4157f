//! `simdcss print` beside `simdcss check`, which parses the same files and writes next to nothing.

mod support;

use std::process::{Command, Stdio};

use support::corpus;
use support::turns::{self, Work};

/// How often one run goes through the corpus, so that starting the command counts for little.
const REPEATS: usize = 10;

fn main() {
    let sheets = corpus::from_env();
    let folder = corpus::copy_to_folder(&sheets);
    let folder = folder.path();
    let run = |args: &'static [&str]| -> Work<'_> {
        Box::new(move |_| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_simdcss"));
            command.args(args).arg("-j1").args([folder; REPEATS]);
            let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
            // `check` exits with 1 if a sheet has an error.
            assert!(matches!(status.expect("the command runs").code(), Some(0 | 1)));
            0
        })
    };
    // The short format is the fastest, since it draws no excerpts.
    let mut contenders = [run(&["print"]), run(&["check", "--format", "short"])];
    let seconds = turns::medians(&mut contenders, 1, 15);
    let bytes = REPEATS * sheets.iter().map(|sheet| sheet.text.len()).sum::<usize>();
    let [print, check] = [0, 1].map(|index| bytes as f64 / seconds[index][0] / 1e6);
    println!("MB of CSS a second: print {print:.0}, check {check:.0}");
    println!("ratio: {:.2}", print / check);
}
