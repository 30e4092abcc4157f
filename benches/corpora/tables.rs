//! `simdcss table` beside `stats`: its time, the size of its files, and its memory.
//!
//! If `SIMDCSS_BASELINE` names another build of the command, its `table all` takes turns with ours.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::corpus;
use crate::support::turns::{Work, medians};
use crate::{ROUNDS, SIMDCSS, files, peak_memory, quietly};

/// Each call, and the file or folder that it writes. The baseline makes the first one too.
const CALLS: [(&str, &str); 9] = [
    ("table all -j1", "all"),
    ("stats -j1", "stats.txt"),
    ("table declarations -j1", "declarations.parquet"),
    ("stats -j2", "stats.txt"),
    ("table declarations -j2", "declarations.parquet"),
    ("table declarations -j2", "declarations.csv"),
    ("table declarations -j2", "declarations.jsonl"),
    ("table all -j2", "all"),
    ("table all --append -j2", PARTS),
];

const PARTS: &str = "parts";

pub fn run(root: &Path, megabytes: usize) {
    let sheets = corpus::from_env();
    let files = files::write(root, &sheets, megabytes.max(2) * 50).expect("room for the files");
    let bytes = size(root);
    println!("{} files, {} MB; median of {ROUNDS} runs in turns", files.len(), bytes / 1_000_000);

    let out = tempfile::tempdir().expect("a temporary folder");
    speed(root, out.path(), bytes);
    memory(root, out.path());
}

fn speed(root: &Path, out: &Path, bytes: u64) {
    let mut calls: Vec<_> = CALLS.map(|(call, file)| (OsString::from(SIMDCSS), call, file)).into();
    calls.extend(env::var_os("SIMDCSS_BASELINE").map(|it| (it, CALLS[0].0, "baseline")));
    let mut contenders: Vec<Work<'_>> = Vec::new();
    for (program, call, file) in &calls {
        contenders.push(Box::new(move |_| {
            // A data set that has the inputs would pass them.
            if *file == PARTS {
                let _ = fs::remove_dir_all(out.join(file));
            }
            let mut command = Command::new(program);
            quietly(
                command
                    .current_dir(root)
                    .args(call.split(' '))
                    .args([".", "-o"])
                    .arg(out.join(file)),
            )
        }));
    }
    let seconds: Vec<f64> = medians(&mut contenders, 1, ROUNDS).iter().map(|it| it[0]).collect();
    let written = |file| size(&out.join(file)) as f64 / 1e6;
    for (&(_, call, file), seconds) in calls.iter().zip(&seconds) {
        let (speed, written) = (bytes as f64 / seconds / 1e6, written(file));
        println!("{call:<24}{file:<22}{seconds:>7.3} s{speed:>6.0} MB/s{written:>8.1} MB written");
    }
    println!(
        "\ndeclarations as Parquet takes {:.2} times as long as stats on one thread, and {:.2} \
         times on two (target: at most 3)",
        seconds[2] / seconds[1],
        seconds[4] / seconds[3]
    );
    if let Some(baseline) = seconds.get(CALLS.len()) {
        println!(
            "table all -j1 is {:.2} times as fast as the baseline, with files {:.2} times as large",
            baseline / seconds[0],
            written("all") / written("baseline")
        );
    }
}

fn memory(root: &Path, out: &Path) {
    println!("\n{:<34}{:>8}{:>12}", "Peak memory, MB", "all", "ten times");
    for (name, file) in [
        ("declarations -j2", "declarations.parquet"),
        ("all -j1", "all"),
        ("all -j2", "all"),
        ("all -j8", "all"),
    ] {
        let call = format!("$TIMED table {name} -o '{}'", out.join(file).display());
        let [small, large] =
            [1, 10].map(|times| peak_memory(root, &(call.clone() + &" .".repeat(times))));
        println!("{:<34}{small:>8}{large:>12}", format!("table {name}, as Parquet"));
    }
}

/// The bytes in a file, or in the files of a folder.
fn size(path: &Path) -> u64 {
    match path.read_dir() {
        Ok(entries) => entries.flatten().map(|entry| size(&entry.path())).sum(),
        Err(_) => path.metadata().expect("the command wrote it").len(),
    }
}
