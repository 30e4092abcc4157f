//! `simdcss parse` beside serde_json, which writes the same trees through their `Serialize`. Both
//! parse within the time, and the command's time also covers starting and reading.

mod support;

use std::process::{Command, Stdio};

use support::turns::{self, Work};

/// How often one run goes through the corpus, so that starting the command counts for little.
const REPEATS: usize = 3;

fn main() {
    let sheets = support::corpus::from_env();
    let folder = support::corpus::copy_to_folder(&sheets);
    let parse = |repeats: usize| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_simdcss"));
        command.args(["parse", "-j1"]).args(vec![folder.path(); repeats]);
        command
    };
    let json = parse(1).output().expect("the command runs").stdout;

    let (mut arena, mut buffer) = (simdcss::Arena::new(), Vec::new());
    let mut contenders: [Work<'_>; 2] = [
        Box::new(|_| {
            assert!(parse(REPEATS).stdout(Stdio::null()).status().expect("it runs").success());
            0
        }),
        Box::new(|_| {
            for sheet in std::iter::repeat_n(&sheets, REPEATS).flatten() {
                arena.reset();
                buffer.clear();
                let tree =
                    simdcss::parse_stylesheet(&arena, &sheet.text).expect("within the limits");
                serde_json::to_writer(&mut buffer, &tree).expect("a vector takes anything");
            }
            buffer.len()
        }),
    ];
    let seconds = turns::medians(&mut contenders, 1, 9);
    let [ours, peer] = [0, 1].map(|index| (REPEATS * json.len()) as f64 / seconds[index][0] / 1e6);
    println!("MB of JSON a second: simdcss parse {ours:.0}, serde_json with Serialize {peer:.0}");
    println!("ratio: {:.2}", ours / peer);
}
