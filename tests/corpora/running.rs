//! The run itself: order, threads, failures, `-o` and the terminal.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::make::{css_response, gzip, tar};
use crate::{Folder, sources, support};

/// Files, and archives of many batches, with uneven sizes and some of every failure.
fn mixed() -> (Folder, Vec<String>) {
    let css = |index: usize| match index % 37 {
        0 => "(".repeat(5000),
        _ => {
            format!("/*{}*/ .a{index} {{ p{}: 1px; ? }}", " ".repeat(index % 9 * 3000), index % 50)
        }
    };
    let (folder, mut expected) = (Folder::with::<&str>(&[]), Vec::new());
    let names: Vec<_> = (0..100).map(|index| format!("{index:03}.css")).collect();
    let members: Vec<_> = names.iter().enumerate().map(|(at, name)| (&**name, css(at))).collect();
    members.iter().for_each(|(name, css)| folder.write(&format!("d/{name}"), css));
    folder.write("t", gzip(tar(&members)));
    folder.write("w", members.iter().flat_map(|it| css_response(it.0, &it.1)).collect::<Vec<_>>());
    for place in ["t!", "d/", "w!", "t!"] {
        let kept = names.iter().enumerate().filter(|(index, _)| index % 37 != 0);
        expected.extend(kept.map(|(_, name)| format!("{place}{name}")));
    }
    (folder, expected)
}

#[test]
fn the_output_is_in_input_order_and_the_same_for_any_number_of_threads() {
    let (folder, expected) = mixed();
    for call in ["parse", "check", "stats --per-sheet", "stats --format json --max-rows 7"] {
        let run = |threads| folder.run(&format!("{call} -j{threads} t d missing w t"));
        let one = run(1);
        assert_eq!((one.status, one.stderr.matches("--max-depth").count()), (2, 12), "{call}");
        if call == "parse" {
            assert_eq!(sources(&one), expected);
        }
        for many in [2, 7].map(run) {
            assert!(
                (many.status, &many.stdout, &many.stderr) == (2, &one.stdout, &one.stderr),
                "{call}"
            );
        }
    }
}

#[test]
fn results_larger_than_what_may_be_held_keep_their_order() {
    let css = "\x01".repeat(3 << 20);
    let folder = Folder::with(&[("a", format!("/*{css}*/")), ("b", "b".into())]);
    let run = folder.run("tokens --comments -j2 a a b a b");
    assert_eq!(sources(&run), ["a", "a", "b", "a", "b"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_though_the_input_is_endless() {
    let mut command = Folder::with::<&str>(&[]).command("tokens -j3 --input-format jsonl");
    command.current_dir(".").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::spawn(move || while stdin.write_all(b"{\"text\":\"a b c\"}\n").is_ok() {});
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn a_skipped_input_is_on_standard_error_and_in_the_result() {
    let folder = Folder::with(&[("a.css", "a{}"), ("b.css", "b{ top: 0 }")]);
    let run = folder.run("stats --format json --max-size 5 b.css a.css");
    let reason =
        "the stylesheet is larger than the limit of 5 bytes; the option `max-size` raises it";
    assert_eq!((run.status, &run.stderr), (2, &format!("simdcss: b.css: {reason}\n")));
    let skipped = serde_json::json!([{ "source": "b.css", "reason": reason }]);
    assert_eq!((&run.json()["sheets"], &run.json()["skipped"]), (&1.into(), &skipped));
    assert_eq!(folder.run("stats --per-sheet --max-size 5 b.css").json()["skipped"], skipped);
}

#[test]
fn an_output_file_appears_whole_or_not_at_all() {
    let folder = Folder::with(&[("a.css", "a{}"), ("out", "old")]);
    let mut command = folder.command("tokens -j1 -o out --input-format jsonl");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe and the batches hold, so results have been written when it returns.
    let lines = format!("{{\"text\":\"a\"{:999}}}\n", "").repeat(4000);
    child.stdin.as_mut().unwrap().write_all(lines.as_bytes()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(folder.read("out"), "old");

    let run = folder.run("parse -o out a.css");
    assert_eq!((run.status, &*run.stdout), (0, ""));
    assert_eq!(folder.read("out"), folder.run("parse a.css").stdout);
}

#[test]
fn an_output_that_cannot_or_should_not_be_written_is_refused() {
    let folder = Folder::with(&[("a.css", "a{}")]);
    for (output, words) in
        [("no/out", "cannot write the result to no/out"), ("./a.css", "an input")]
    {
        let run = folder.run(&format!("stats a.css -o {output}"));
        assert!(run.status == 2 && run.stderr.contains(words), "{run:?}");
    }
    assert_eq!(folder.read("a.css"), "a{}");
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 1);
}

#[test]
#[ignore = "needs script, from util-linux"]
fn a_terminal_gets_a_progress_bar_with_throughput_and_a_pipe_does_not() {
    let (folder, _) = mixed();
    let call = format!("'{}' stats --max-depth 9999 -o out t d w", env!("CARGO_BIN_EXE_simdcss"));
    let mut script = Command::new("script");
    script.args(["-qec", &call, "/dev/null"]).env("TERM", "xterm").current_dir(&folder.0);
    let run = support::run(&mut script, b"");
    assert!(
        run.status == 0 && run.stdout.contains(" sheets ") && run.stdout.contains("B/s"),
        "{run:?}"
    );
    assert_eq!(folder.run("stats --max-depth 9999 -o out t d w").stderr, "");
}
