//! `simdcss parse` beside serde_json, which writes the same data from a `Value` built beforehand.
//! The command's time also covers starting, reading and parsing.

mod support;

use std::process::{Command, Stdio};

use support::turns::{self, Work};

/// How often one run goes through the corpus, so that starting the command counts for little.
const REPEATS: usize = 3;

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    for (index, sheet) in support::corpus::from_env().iter().enumerate() {
        std::fs::write(folder.path().join(format!("{index}.css")), &sheet.text).expect("room");
    }
    let parse = |repeats: usize| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_simdcss"));
        command.args(["parse", "-j1"]).args(vec![folder.path(); repeats]);
        command
    };
    let json = parse(1).output().expect("the command runs").stdout;
    let values = serde_json::Deserializer::from_slice(&json).into_iter::<serde_json::Value>();
    let values: Vec<_> = values.collect::<Result<_, _>>().expect("the command writes JSON");

    let mut buffer = Vec::new();
    let mut contenders: [Work<'_>; 2] = [
        Box::new(|_| {
            assert!(parse(REPEATS).stdout(Stdio::null()).status().expect("it runs").success());
            0
        }),
        Box::new(|_| {
            for value in std::iter::repeat_n(&values, REPEATS).flatten() {
                buffer.clear();
                serde_json::to_writer(&mut buffer, value).expect("a vector takes anything");
            }
            buffer.len()
        }),
    ];
    let seconds = turns::medians(&mut contenders, 1, 9);
    let [ours, peer] = [0, 1].map(|index| (REPEATS * json.len()) as f64 / seconds[index][0] / 1e6);
    println!("MB of JSON a second: simdcss parse {ours:.0}, serde_json {peer:.0}");
    println!("ratio: {:.2}", ours / peer);
}
