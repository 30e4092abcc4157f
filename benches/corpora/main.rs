//! The command on a large folder: `check` against `cat`, `stats` against cssparser, and memory.
//!
//! `cargo bench --bench corpora [-- MEGABYTES]` writes 50 files for each megabyte, 1,000 by default,
//! into a temporary folder, and removes them. It needs `cat`, `tar` and GNU `time`.

#[path = "../support/mod.rs"]
mod support;

mod files;
mod peer;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use simdcss::stats::{Stats, Total};
use support::turns::{Work, medians};

const SIMDCSS: &str = env!("CARGO_BIN_EXE_simdcss");
const ROUNDS: usize = 5;

fn main() {
    let size = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let megabytes: usize = size.map_or(1000, |it| it.parse().expect("a size in megabytes"));
    let root = tempfile::tempdir().expect("a temporary folder");
    let (root, sheets) = (root.path(), support::corpus::from_env());
    let files = files::write(root, &sheets, megabytes.max(2) * 50).expect("room for the files");

    let json = simdcss(root, "stats --format json .").output().expect("the command runs").stdout;
    let stats = Stats::from_json(&String::from_utf8_lossy(&json)).expect("the command's JSON");
    let (bytes, declarations) = (stats.total(Total::Bytes), stats.total(Total::Declarations));
    assert_eq!(stats.total(Total::Sheets), files.len() as u64);
    println!("{} files, {} MB; median of {ROUNDS} runs in turns", files.len(), bytes / 1_000_000);
    let theirs = peer::count(root, &files, 2);
    println!("{declarations} declarations; cssparser finds {theirs}\n");

    speed(root, &files, bytes);
    memory(root);
}

fn simdcss(root: &Path, arguments: &str) -> Command {
    let mut command = Command::new(SIMDCSS);
    command.current_dir(root).args(arguments.split(' '));
    command
}

/// Runs `command` for its time alone. A parse error is no failure.
fn quietly(command: &mut Command) -> usize {
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status().expect("it runs");
    assert!(matches!(status.code(), Some(0 | 1)), "{command:?}: {status}");
    1
}

fn speed(root: &Path, files: &[PathBuf], bytes: u64) {
    // The peers are handed the list of files, and simdcss has to find them.
    let cat = |paths: &[PathBuf]| quietly(Command::new("cat").current_dir(root).args(paths));
    let ours = |call: &'static str| -> (&str, Work<'_>) {
        (call.trim_end_matches(" ."), Box::new(move |_| quietly(&mut simdcss(root, call))))
    };
    let (names, mut contenders): (Vec<_>, Vec<Work<'_>>) = [
        ("cat", Box::new(|_| files.chunks(5000).map(cat).sum()) as Work<'_>),
        ours("check -j2 ."),
        ours("stats -j1 ."),
        ours("stats -j2 ."),
        ("cssparser, 2 threads", Box::new(|_| peer::count(root, files, 2) as usize)),
    ]
    .into_iter()
    .unzip();
    let seconds: Vec<f64> = medians(&mut contenders, 1, ROUNDS).iter().map(|it| it[0]).collect();
    for (name, seconds) in names.iter().zip(&seconds) {
        println!("{name:<22}{seconds:>7.3} s{:>8.0} MB/s", bytes as f64 / seconds / 1e6);
    }
    let [cat, check, one, two, peer] = seconds[..] else { unreachable!() };
    println!("\ncheck takes {:.2} times as long as cat (target: at most 2)", check / cat);
    println!("stats is {:.2} times as fast on two threads as on one (at least 1.7)", one / two);
    println!("stats is {:.2} times as fast as cssparser (at least 2)\n", peer / two);
}

fn memory(root: &Path) {
    println!("{:<34}{:>8}{:>12}", "Peak memory on 2 threads, MB", "some", "ten times");
    // The files are in the folders 00 to 99.
    for (name, script, sizes) in [
        ("stats, folders", "$TIMED stats -j2 $FOLDERS", ["0?", "??"]),
        ("stats, one tar archive", "tar cf - $FOLDERS | $TIMED stats -j2", ["0?", "??"]),
        ("parse, one tar archive", "tar cf - $FOLDERS | $TIMED parse -j2", ["00", "0?"]),
    ] {
        let [small, large] = sizes.map(|folders| {
            let mut shell = Command::new("sh");
            let script = script.replace("$TIMED", "env time -f %M \"$0\"");
            shell.args(["-c", &script, SIMDCSS]).env("FOLDERS", folders).current_dir(root);
            let report = shell.stdout(Stdio::null()).output().expect("a shell").stderr;
            let kilobytes = String::from_utf8_lossy(&report).trim().parse::<f64>();
            kilobytes.map_or("no `time`".into(), |it| format!("{:.1}", it * 1.024e-3))
        });
        println!("{name:<34}{small:>8}{large:>12}");
    }
}
