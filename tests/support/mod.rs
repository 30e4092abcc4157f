//! What several test files need: the command, the outside data, and seeded property tests.

#![allow(dead_code)]

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// What a run of the command gave.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Each line of standard output.
    pub fn lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The one line of standard output.
    #[track_caller]
    pub fn json(&self) -> Value {
        let mut lines = self.lines();
        assert_eq!(lines.len(), 1, "{self:?}");
        lines.remove(0)
    }
}

#[cfg(feature = "cli")]
pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_simdcss"))
}

/// Runs `simdcss` with `args`, and `stdin` as its input.
#[cfg(feature = "cli")]
pub fn simdcss(args: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    run(command().args(args), stdin.as_ref())
}

pub fn run(command: &mut Command, stdin: &[u8]) -> Run {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may rightly stop reading.
        scope.spawn(move || pipe.write_all(stdin));
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code().expect("no signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// A path in the folder of outside data. Tests that need it are `#[ignore]`d.
pub fn shared(path: &str) -> PathBuf {
    let root = std::env::var_os("SIMDCSS_SHARED").expect("SIMDCSS_SHARED names the outside data");
    PathBuf::from(root).join(path)
}

/// The path and text of each stylesheet in the benchmark corpus.
pub fn corpus() -> Vec<(PathBuf, String)> {
    let paths = std::fs::read_dir(shared("corpus")).unwrap().map(|entry| entry.unwrap().path());
    let read = |path| (PathBuf::clone(&path), std::fs::read_to_string(path).unwrap());
    let mut files: Vec<_> = paths.map(read).collect();
    files.sort();
    assert_eq!(files.len(), 13);
    files
}

/// The same for the stylesheets of real sites. What is not UTF-8 in them is replaced.
pub fn sites() -> Vec<(PathBuf, String)> {
    let paths = std::fs::read_dir(shared("sites")).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &PathBuf| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let sheets = paths.filter(|path| path.extension().is_some_and(|it| it == "css"));
    let mut files: Vec<_> = sheets.map(|path| (path.clone(), read(&path))).collect();
    files.sort();
    assert_eq!(files.len(), 24);
    files
}

/// Runs `cases` cases, times `SIMDCSS_TEST_SCALE`, and always the same ones.
pub fn seeded(cases: u32) -> Config {
    let scale = std::env::var("SIMDCSS_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let rng_seed = RngSeed::Fixed(0xC55);
    Config { cases: cases * scale, rng_seed, failure_persistence: None, ..Config::default() }
}
