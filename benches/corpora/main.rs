//! The command on whole corpora, beside its peers, and its memory.
//!
//! `cargo bench --bench corpora [-- PART... MEGABYTES]` runs the parts named, or all four:
//!
//! | Part | Measures | Needs |
//! |---|---|---|
//! | `folder` | `check` beside `cat`, and `stats` beside cssparser, on 50 files for each megabyte (1,000 by default) | `cat`, `tar`, GNU `time` |
//! | `tables` | `table` beside `stats`, and its memory, on such files (100 MB by default) | GNU `time` |
//! | `crawl` | `stats` on a WARC file of real pages, beside FastWARC with lexbor, and `zstd -t` | See `crawl.rs` |
//! | `forms` | Peak memory for each stored form, at two sizes | GNU `time` |
//!
//! Each writes its input into a temporary folder, and removes it.

#[path = "../support/mod.rs"]
mod support;

mod crawl;
mod files;
mod forms;
mod peer;
mod tables;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use simdcss::stats::{Stats, Total};
use support::turns::{Work, medians};

const SIMDCSS: &str = env!("CARGO_BIN_EXE_simdcss");
const ROUNDS: usize = 5;

fn main() {
    let arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let (sizes, mut parts): (Vec<_>, Vec<_>) =
        arguments.partition(|it| it.parse::<usize>().is_ok());
    if parts.is_empty() {
        parts = ["folder", "tables", "crawl", "forms"].map(String::from).into();
    }
    let megabytes = sizes.iter().flat_map(|it| it.parse::<usize>()).next();
    for part in parts {
        let root = tempfile::tempdir().expect("a temporary folder");
        match &*part {
            "folder" => folder(root.path(), megabytes.unwrap_or(1000)),
            "tables" => tables::run(root.path(), megabytes.unwrap_or(100)),
            "crawl" => crawl::run(root.path()),
            "forms" => forms::run(root.path()),
            other => {
                panic!("{other} is neither a size in megabytes nor folder, tables, crawl or forms")
            }
        }
        println!();
    }
}

fn folder(root: &Path, megabytes: usize) {
    let sheets = support::corpus::from_env();
    let files = files::write(root, &sheets, megabytes.max(2) * 50).expect("room for the files");

    let stats = stats_of(&mut simdcss(root, "stats --format json ."));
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

/// What a call of `stats --format json` counts. It must skip nothing.
fn stats_of(command: &mut Command) -> Stats {
    let output = command.output().expect("the command runs");
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Stats::from_json(&String::from_utf8_lossy(&output.stdout)).expect("the command's JSON")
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
    let cats = |processes: usize| -> Work<'_> {
        Box::new(move |_| {
            std::thread::scope(|scope| {
                for share in files.chunks(files.len().div_ceil(processes)) {
                    scope.spawn(move || share.chunks(5000).map(cat).sum::<usize>());
                }
            });
            processes
        })
    };
    let ours = |call: &'static str| -> (&str, Work<'_>) {
        (call.trim_end_matches(" ."), Box::new(move |_| quietly(&mut simdcss(root, call))))
    };
    let (names, mut contenders): (Vec<_>, Vec<Work<'_>>) = [
        ("cat", cats(1)),
        ("cat, 2 at once", cats(2)),
        ours("check -j1 ."),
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
    let [cat, cats, check, checks, one, two, peer] = seconds[..] else { unreachable!() };
    println!(
        "\ncheck takes {:.2} times as long as cat on one thread (target: at most 2)",
        check / cat
    );
    println!("check takes {:.2} times as long as cat on two threads (at most 2)", checks / cats);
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
        let [small, large] =
            sizes.map(|folders| peak_memory(root, &script.replace("$FOLDERS", folders)));
        println!("{name:<34}{small:>8}{large:>12}");
    }
}

/// The peak memory in megabytes of the command, which the shell `script` calls as `$TIMED`.
fn peak_memory(root: &Path, script: &str) -> String {
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script.replace("$TIMED", "env time -f %M \"$0\""), SIMDCSS])
        .current_dir(root);
    let report = shell.stdout(Stdio::null()).output().expect("a shell").stderr;
    let kilobytes = String::from_utf8_lossy(&report).trim().parse::<f64>();
    kilobytes.map_or("no `time`".into(), |it| format!("{:.1}", it * 1.024e-3))
}
