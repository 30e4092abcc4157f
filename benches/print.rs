//! `simdcss print` beside `simdcss check`, which parses the same files, searches them for mistakes
//! and writes next to nothing. Then what that search costs `check`: `print` does not make it, so the
//! first ratio is higher than it would be against parsing alone.

mod support;

use std::path::Path;
use std::process::{Command, Stdio};

use simdcss::{Arena, Decoder, Parser};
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
    mistakes(folder);
}

/// Times what `check` does with each file of `folder`, without and with the search for mistakes.
/// The command has no flag to leave the search out, so this calls the library.
fn mistakes(folder: &Path) {
    let entries = std::fs::read_dir(folder).expect("the folder is there");
    let paths: Vec<_> = entries.map(|entry| entry.expect("it can be listed").path()).collect();
    let check = |searches: bool| -> Work<'_> {
        let (paths, parser, mut arena) = (&paths, Parser::new(), Arena::new());
        Box::new(move |index| {
            arena.reset();
            let bytes = std::fs::read(&paths[index]).expect("the file can be read");
            let decoded = Decoder::new().decode(&bytes);
            let sheet = parser.parse_stylesheet(&arena, &decoded).expect("no limit is passed");
            let sheet = if searches { parser.find_mistakes(&arena, sheet) } else { Ok(sheet) };
            sheet.expect("the arena has room").diagnostics().len()
        })
    };
    let seconds = turns::medians(&mut [check(false), check(true)], paths.len(), 101);
    let shares = || std::iter::zip(&seconds[0], &seconds[1]).map(|(without, with)| without / with);
    let [without, with] = [0, 1].map(|index| seconds[index].iter().sum::<f64>());
    println!(
        "share of its speed that check keeps with mistakes: {:.2} in all, {:.2} as a geometric \
         mean, {:.2} on the worst sheet",
        without / with,
        turns::geometric_mean(shares()),
        shares().fold(f64::INFINITY, f64::min)
    );
}
