//! Corpora: every kind of input, the parallel run, and `stats`.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

mod append;
mod append_races;
mod bounds;
mod columns;
mod components;
mod containers;
mod counts;
mod crawl;
mod damage;
mod folders;
mod forms;
mod har_and_arc;
mod html;
mod http;
mod item_laws;
mod json_lines;
mod kept;
mod layers;
mod losing_nothing;
mod make;
mod manual;
mod merging;
mod page_links;
mod page_tables;
mod places;
mod recount;
mod reports;
mod running;
mod stored;
mod table_batches;
mod table_files;
mod table_laws;
mod table_references;
mod table_rows;
mod tree_builder;
mod warc;
mod xml;

use std::io::Cursor;
use std::ops::ControlFlow;

use simdcss::corpus::{Body, Reader};
use support::Run;

/// What `reader` finds in a file: `source = text` for a sheet, and `source ! reason` for a skip.
fn found_by(reader: &Reader, name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    let mut lines = Vec::new();
    let _ = reader.split(name, Cursor::new(bytes), |entry| {
        reader.unpack(&entry, |found| {
            lines.push(found.map_or_else(|it| format!("{} ! {}", it.source(), it.reason()), show));
            ControlFlow::Continue(())
        })
    });
    lines
}

fn found(name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    found_by(&Reader::new(), name, bytes)
}

fn show(body: Body<'_>) -> String {
    let decoded = simdcss::Decoder::new().protocol(body.encoding()).decode(body.bytes());
    let mark = if body.is_truncated() { " (truncated)" } else { "" };
    format!("{} = {}{mark}", body.source(), decoded.text())
}

/// Each sheet of a page, as `style-1 = text`.
fn styles(name: &str, page: impl AsRef<[u8]>) -> String {
    found(name, page).join(" | ").replace(&format!("{name}#"), "")
}

/// The lines must be equal, but an expected one that ends in `…` need only be the start.
#[track_caller]
fn assert_lines(lines: Vec<String>, expected: &[&str]) {
    let is_like = |(line, expected): (&String, &&str)| match expected.strip_suffix('…') {
        Some(start) => line.starts_with(start),
        None => line == expected,
    };
    let is_same = lines.len() == expected.len() && lines.iter().zip(expected).all(is_like);
    assert!(is_same, "found {lines:#?}\nexpected {expected:#?}");
}

/// A temporary folder in which the command runs.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with<B: AsRef<[u8]>>(files: &[(&str, B)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        folder
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, call: &str) -> std::process::Command {
        let mut command = support::command();
        command.current_dir(&self.0).args(call.split(' '));
        command
    }

    fn run(&self, call: &str) -> Run {
        self.pipe(call, "")
    }

    fn pipe(&self, call: &str, stdin: impl AsRef<[u8]>) -> Run {
        support::run(&mut self.command(call), stdin.as_ref())
    }
}

/// The source of each line of JSON.
fn sources(run: &Run) -> Vec<String> {
    run.lines().iter().map(|line| line["source"].as_str().unwrap().to_owned()).collect()
}
