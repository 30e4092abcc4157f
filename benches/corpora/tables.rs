//! `simdcss table` beside `stats`: its time, the size of its files, and its memory.

use std::path::Path;

use crate::support::corpus;
use crate::support::turns::{Work, medians};
use crate::{ROUNDS, files, peak_memory, quietly, simdcss};

/// Each call, and the file or folder that it writes.
const CALLS: [(&str, &str); 7] = [
    ("stats -j1", "stats.txt"),
    ("table declarations -j1", "declarations.parquet"),
    ("stats -j2", "stats.txt"),
    ("table declarations -j2", "declarations.parquet"),
    ("table declarations -j2", "declarations.csv"),
    ("table declarations -j2", "declarations.jsonl"),
    ("table all -j2", "all"),
];

pub fn run(root: &Path, megabytes: usize) {
    let sheets = corpus::from_env();
    let files = files::write(root, &sheets, megabytes.max(2) * 50).expect("room for the files");
    let bytes = size(root);
    println!("{} files, {} MB; median of {ROUNDS} runs in turns", files.len(), bytes / 1_000_000);

    let out = tempfile::tempdir().expect("a temporary folder");
    let out = out.path();
    let work = |(call, file)| -> Work<'_> {
        Box::new(move |_| quietly(simdcss(root, call).args([".", "-o"]).arg(out.join(file))))
    };
    let seconds: Vec<f64> =
        medians(&mut CALLS.map(work), 1, ROUNDS).iter().map(|it| it[0]).collect();
    for ((call, file), seconds) in CALLS.iter().zip(&seconds) {
        let (speed, written) = (bytes as f64 / seconds / 1e6, size(&out.join(file)) as f64 / 1e6);
        println!("{call:<24}{file:<22}{seconds:>7.3} s{speed:>6.0} MB/s{written:>8.1} MB written");
    }
    println!(
        "\ndeclarations as Parquet takes {:.2} times as long as stats on one thread, and {:.2} \
         times on two (target: at most 3)\n",
        seconds[1] / seconds[0],
        seconds[3] / seconds[2]
    );

    println!("{:<34}{:>8}{:>12}", "Peak memory on 2 threads, MB", "all", "ten times");
    for (name, file) in [("declarations", "declarations.parquet"), ("all", "all")] {
        let call = format!("$TIMED table {name} -j2 -o '{}'", out.join(file).display());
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
