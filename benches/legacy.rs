//! The scanners of CSS 2.2 and CSS2 beside those that flex makes from the specifications' rules.
//!
//! It needs flex, gcc, and the specifications in `$SIMDCSS_SHARED/spec`. Both sides note the kind
//! and the start of every token, in memory that they reuse.

#[path = "../tests/legacy/flex/mod.rs"]
mod flex;
mod support;

use std::path::PathBuf;

use flex::{Level, Narrow, Scanner};
use simdcss::Arena;
use support::corpus::{self, Sheet};
use support::turns::{Work, geometric_mean, medians};

/// The fast forms of flex's tables. On each sheet, the best of them counts.
const TABLES: [&str; 4] = ["-Cf", "-Cfa", "-Cfe", "-CF"];
const ROUNDS: usize = 31;

fn main() {
    let Some(shared) = std::env::var_os("SIMDCSS_SHARED") else {
        eprintln!("Set SIMDCSS_SHARED to the folder that holds spec/; see docs/contributing.md.");
        std::process::exit(2)
    };
    let (specs, sheets) = (PathBuf::from(shared).join("spec"), corpus::from_env());
    for level in [flex::CSS22, flex::CSS2] {
        compare(
            &level,
            TABLES.map(|tables| Scanner::build(&specs, &level, tables, "-O3")),
            &sheets,
        );
    }
}

fn compare(level: &Level, scanners: [Scanner; TABLES.len()], sheets: &[Sheet]) {
    let mut arena = Arena::new();
    let mut contenders: Vec<Work<'_>> = vec![Box::new(|sheet| {
        arena.reset();
        level.parser.tokenize(&arena, &sheets[sheet].text).unwrap().len()
    })];
    for mut scanner in scanners {
        let mut texts: Vec<Narrow> = sheets.iter().map(|sheet| Narrow::new(&sheet.text)).collect();
        contenders.push(Box::new(move |sheet| scanner.scan(&mut texts[sheet])));
    }
    for (index, sheet) in sheets.iter().enumerate() {
        let counts: Vec<usize> = contenders.iter_mut().map(|work| work(index)).collect();
        assert!(counts.iter().all(|&count| count == counts[0]), "{}: {counts:?}", sheet.name);
    }

    let times = medians(&mut contenders, sheets.len(), ROUNDS);
    println!(
        "{:<20} {:>8} {:>8} {:>5} {:>6}",
        format!("{}, MB/s", level.name),
        "simdcss",
        "flex",
        "with",
        "ratio"
    );
    let rows = sheets.iter().enumerate().map(|(index, sheet)| {
        let speed = |times: &Vec<f64>| sheet.text.len() as f64 / times[index] / 1e6;
        let peers = times[1..].iter().map(speed).zip(TABLES);
        let (theirs, tables) = peers.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        print_row(&sheet.name, [speed(&times[0]), theirs], tables)
    });
    let rows: Vec<[f64; 2]> = rows.collect();
    let means = [0, 1].map(|side| geometric_mean(rows.iter().map(|row| row[side])));
    print_row("geometric mean", means, "");
    println!();
}

fn print_row(name: &str, [ours, theirs]: [f64; 2], tables: &str) -> [f64; 2] {
    println!("{name:<20} {ours:>8.0} {theirs:>8.0} {tables:>5} {:>6.2}", ours / theirs);
    [ours, theirs]
}
