//! `stats -j1` on a WARC file of real pages: plain, in gzip and in zstd.
//!
//! | Variable | Names |
//! |---|---|
//! | `SIMDCSS_SHARED` | The outside data, whose `pages/pages.tar.gz` has the pages |
//! | `SIMDCSS_BASELINE` | Another build of the command to compare with, if any |
//! | `SIMDCSS_PYTHON` | A Python that has `fastwarc` and `selectolax`, by default `python3` |

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use simdcss::stats::Total;

use crate::forms::{gzip, http, warc_record};
use crate::support::turns::{Work, medians};
use crate::{SIMDCSS, quietly, simdcss, stats_of};

/// How many times each page is in the file.
const COPIES: usize = 5;
const ROUNDS: usize = 11;
/// Crawlers compress each record alone, and `zstd FILE` makes one frame of all.
const FILES: [&str; 4] = ["x.warc", "x.warc.gz", "x.warc.zst", "whole.warc.zst"];

pub fn run(root: &Path) {
    let Some(shared) = env::var_os("SIMDCSS_SHARED") else {
        return println!("crawl: left out, since SIMDCSS_SHARED is not set");
    };
    let records = records(&Path::new(&shared).join("pages/pages.tar.gz"));
    let zstd = |bytes: &[u8]| zstd::encode_all(bytes, 3).expect("zstd");
    let each = |pack: &dyn Fn(&[u8]) -> Vec<u8>| {
        records.iter().flat_map(|it| pack(it)).collect::<Vec<_>>().repeat(COPIES)
    };
    let plain = each(&<[u8]>::to_vec);
    for (name, bytes) in FILES.iter().zip([&plain, &each(&gzip), &each(&zstd), &zstd(&plain)]) {
        fs::write(root.join(name), bytes).expect("room for the file");
    }
    let sheets = stats_of(&mut simdcss(root, "stats --format json x.warc")).total(Total::Sheets);
    let (pages, megabytes) = (records.len() * COPIES, plain.len() / 1_000_000);
    println!("{pages} pages, {megabytes} MB, {sheets} styles; median of {ROUNDS} runs in turns");

    let stats = |program: PathBuf| -> Work<'_> {
        Box::new(move |file| {
            quietly(Command::new(&program).args(["stats", "-j1"]).arg(root.join(FILES[file])))
        })
    };
    let mut contenders = vec![("stats -j1", stats(SIMDCSS.into()))];
    contenders
        .extend(env::var_os("SIMDCSS_BASELINE").map(|it| ("baseline stats -j1", stats(it.into()))));
    contenders.extend(fastwarc(root).map(|work| ("FastWARC and lexbor", work)));
    contenders.extend(zstd_test(root).map(|work| ("zstd -t", work)));
    let (names, mut contenders): (Vec<_>, Vec<_>) = contenders.into_iter().unzip();
    let seconds = medians(&mut contenders, FILES.len(), ROUNDS);

    println!(
        "\nSeconds, and the ratio to stats\n{:<20}{}",
        "",
        FILES.map(|it| format!("{it:>16}")).concat()
    );
    for (name, times) in names.iter().zip(&seconds) {
        let cell = |file: usize| match *name == "zstd -t" && !is_zstd(file) {
            true => format!("{:16}", ""),
            false => format!("{:>10.3}{:>6.2}", times[file], times[file] / seconds[0][file]),
        };
        println!("{name:<20}{}", (0..FILES.len()).map(cell).collect::<String>());
    }
}

fn records(pages: &Path) -> Vec<Vec<u8>> {
    let file = fs::File::open(pages).expect("the pages");
    let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(file));
    let members = archive.entries().expect("a tar archive").map(|it| it.expect("a member"));
    let record = |mut member: tar::Entry<'_, _>| {
        let mut page = Vec::new();
        member.read_to_end(&mut page).expect("a page");
        warc_record(&http("text/html", &page))
    };
    members.filter(|it| it.size() > 0).map(record).collect()
}

fn is_zstd(file: usize) -> bool {
    FILES[file].ends_with(".zst")
}

/// Decompressing and nothing else, which is the least that a run can cost.
fn zstd_test(root: &Path) -> Option<Work<'_>> {
    if Command::new("zstd").arg("--version").output().is_err() {
        println!("zstd -t: left out, since it is not installed");
        return None;
    }
    // Without the option it reads on a second thread.
    let test = |file: usize| {
        quietly(Command::new("zstd").args(["-t", "--no-asyncio"]).arg(root.join(FILES[file])))
    };
    Some(Box::new(move |file| if is_zstd(file) { test(file) } else { 0 }))
}

/// The peer finds the styles and does not parse them. It keeps running, so that starting Python is
/// not in its time.
fn fastwarc(root: &Path) -> Option<Work<'_>> {
    let mut python = Command::new(env::var_os("SIMDCSS_PYTHON").unwrap_or("python3".into()));
    python.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/corpora/lexbor.py"));
    let peer = python.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut pipes = peer.ok().and_then(|it| Some((it.stdin?, BufReader::new(it.stdout?).lines())));
    let mut count = move |file: usize| -> Option<usize> {
        let (paths, counts) = pipes.as_mut()?;
        writeln!(paths, "{}", root.join(FILES[file]).display()).ok()?;
        counts.next()?.ok()?.parse().ok()
    };
    let Some(styles) = count(0) else {
        println!("FastWARC: left out, since Python lacks fastwarc or selectolax");
        return None;
    };
    println!("FastWARC and lexbor find {styles}");
    Some(Box::new(move |file| count(file).filter(|&it| it == styles).expect("the same count")))
}
