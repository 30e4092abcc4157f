//! No call costs an input or an earlier result, however it is made and however it ends.

#![cfg(unix)]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{self, Run};
use crate::{Folder, sources};

const COMMANDS: [&str; 6] = ["parse", "tokens", "check", "print", "stats", "table rules"];

/// A shell in `folder`, in which `$S` is the command.
fn shell(folder: &Folder, script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).env("S", env!("CARGO_BIN_EXE_simdcss")).current_dir(&folder.0);
    shell
}

fn sh(folder: &Folder, script: &str) -> Run {
    support::run(&mut shell(folder, script), b"")
}

fn names(folder: &Folder, path: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path(path)).into_iter().flatten();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn wait_until(is_done: impl Fn() -> bool) {
    let is_in_time = (0..60_000).any(|_| {
        std::thread::sleep(Duration::from_millis(2));
        is_done()
    });
    assert!(is_in_time);
}

/// Starts `script`, which reads standard input, and waits until it has a draft in `path`.
fn start_drafting(folder: &Folder, script: &str, path: &str) -> Child {
    let child = shell(folder, script).stdin(Stdio::piped()).spawn().unwrap();
    wait_until(|| names(folder, path).iter().any(|it| it.ends_with(".tmp")));
    child
}

fn send(signal: &str, child: &Child) {
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

#[test]
fn an_output_that_is_an_input_under_any_name_is_refused() {
    let folder = Folder::with(&[("a.css", "a{ /* b */ }")]);
    fs::hard_link(folder.path("a.css"), folder.path("hard")).unwrap();
    symlink("a.css", folder.path("soft")).unwrap();
    let inputs = ["< a.css", "- < soft", "/dev/stdin < a.css", "hard", "--files-from - < a.css"];
    for (command, input) in COMMANDS.iter().flat_map(|it| inputs.map(|input| (it, input))) {
        let run = sh(&folder, &format!("$S {command} -o a.css {input}"));
        assert!(
            run.status == 2 && run.stderr.contains("is an input"),
            "{command} {input}: {run:?}"
        );
    }
    assert_eq!(folder.read("a.css"), "a{ /* b */ }");
    assert_eq!(names(&folder, ""), ["a.css", "hard", "soft"]);
    // A device may be both.
    assert_eq!(sh(&folder, "$S check -o /dev/null < /dev/null").status, 0);
}

#[test]
fn saved_stats_on_standard_input_are_kept_when_a_report_replaces_them() {
    let folder = Folder::with(&[("a.css", "a{}")]);
    folder.run("stats --format json -o sum a.css");
    let sum = folder.read("sum");
    assert_eq!(sh(&folder, "$S stats --merge -o sum < sum").status, 0);
    assert_eq!(folder.read("sum.~1~"), sum);
}

#[test]
fn saved_stats_are_kept_when_their_sum_holds_less_than_they_did() {
    for (save, merge) in [("--per-sheet", ""), ("--format json", " --max-rows 1")] {
        let folder = Folder::with(&[("a.css", "a{top:0}"), ("b.css", "b{left:0}")]);
        folder.run(&format!("stats {save} -o saved ."));
        let saved = folder.read("saved");
        folder.run(&format!("stats --merge --format json -o saved saved{merge}"));
        assert_ne!(folder.read("saved"), saved);
        assert_eq!(folder.read("saved.~1~"), saved);
    }
}

#[test]
fn a_run_does_not_chase_a_file_that_its_output_is_piped_into() {
    // Each of these rows is skipped, which adds a longer one.
    let folder = Folder::with(&[("x.jsonl", format!("{{}}{:999}\n", "").repeat(2000))]);
    let script = "ulimit -f 99999; $S stats --per-sheet x.jsonl 2> /dev/null | cat >> x.jsonl";
    assert_eq!(sh(&folder, script).status, 0);
    assert_eq!(folder.read("x.jsonl").lines().count(), 4000);
}

#[test]
fn a_run_does_not_read_what_it_writes() {
    for redirect in ["> x.jsonl", "-o /dev/stdout > x.jsonl", "-o /dev/fd/5 5> x.jsonl"] {
        let folder = Folder::with(&[("a.css", "a{}")]);
        // The limit on the size of a file ends a run that feeds itself.
        let run =
            sh(&folder, &format!("ulimit -f 99; $S stats --per-sheet --include '*' . {redirect}"));
        assert!(run.status == 0 && run.stderr.contains("x.jsonl: passed over"), "{run:?}");
        assert_eq!(folder.read("x.jsonl").lines().count(), 1);
    }
    let folder = Folder::with(&[("a.css", "a{}"), ("b.css", "b{}")]);
    assert_eq!(sources(&sh(&folder, "$S parse . 2> z.css")), ["./a.css", "./b.css"]);
    for input in ["a.css b.css", "a.css - < b.css"] {
        folder.write("b.css", "b{}");
        let run = sh(&folder, &format!("$S print {input} >> b.css"));
        assert!(run.status == 2 && run.stderr.contains("also the output"), "{run:?}");
        assert_eq!(folder.read("b.css"), "b{}a{}\n");
    }
}

#[test]
fn drafts_are_not_inputs() {
    let folder = Folder::with(&[("a.tmp", "a{}"), (".simdcss-killed.tmp", "b{}")]);
    assert_eq!(folder.run("print --include *.tmp -o out .").status, 0);
    assert_eq!(folder.read("out"), "a{}\n");
    assert_eq!(folder.pipe("print --files-from -", "a.tmp\n./.simdcss-killed.tmp").stdout, "a{}\n");
    assert_eq!(folder.run("print .simdcss-killed.tmp").stdout, "b{}\n");
}

#[test]
fn a_run_with_nothing_to_read_leaves_the_earlier_result_and_fails() {
    let folder = Folder::with(&[("out", "old"), ("d/a.txt", ""), ("a.html", "<p>"), ("e.css", "")]);
    let inputs = ["d", "--files-from /dev/null", "a.html", "-", "/dev/stdin"];
    for (command, input) in COMMANDS.iter().flat_map(|it| inputs.map(|input| (it, input))) {
        let run = folder.run(&format!("{command} -o out {input}"));
        assert!(run.status == 2 && run.stderr.contains("left as it was"), "{command}: {run:?}");
    }
    assert_eq!(folder.read("out"), "old");
    folder.write("other", "old");
    assert_eq!(sh(&folder, "$S print -o other < e.css").status, 0);
    // An empty stylesheet is something to read, and an empty file is nothing to lose.
    for call in ["print -o out e.css", "stats -o out d", "stats -o new d"] {
        assert_eq!(folder.run(call).status, 0, "{call}");
    }
    assert_eq!(folder.read("out"), folder.read("new"));
}

#[test]
fn a_file_that_the_shell_opened_is_written_through() {
    let folder = Folder::with(&[("a.css", "a{}")]);
    symlink("/dev/stdout", folder.path("link")).unwrap();
    for output in ["/dev/stdout >>", "link >>", "/dev/stderr 2>>", "/dev/fd/1 >>", "/dev/fd/7 7>>"]
    {
        folder.write("log", "old\n");
        assert_eq!(sh(&folder, &format!("$S print a.css -o {output} log")).status, 0);
        assert_eq!(folder.read("log"), "old\na{}\n", "{output}");
    }
    for fd in [1, 7] {
        let steps = format!("echo 1 >&{fd}; $S print a.css -o /dev/fd/{fd}; echo 2 >&{fd}");
        sh(&folder, &format!("{{ {steps}; }} {fd}> log"));
        assert_eq!(folder.read("log"), "1\na{}\n2\n", "{fd}");
    }
    // It is open only for reading.
    assert_eq!(sh(&folder, "$S print a.css -o /dev/fd/7 7< log").status, 2);
    assert_eq!(folder.read("log"), "1\na{}\n2\n");
}

#[test]
fn a_link_is_written_through_even_if_its_file_is_not_there_yet() {
    let folder = Folder::with(&[("a.css", "a{}"), ("d/other", "")]);
    for (link, to) in
        [("first", "d/second"), ("d/second", "new"), ("loop", "loop"), ("lost", "no/x")]
    {
        symlink(to, folder.path(link)).unwrap();
    }
    assert_eq!(folder.run("print a.css -o first").status, 0);
    assert_eq!(folder.read("d/new"), "a{}\n");
    symlink("d/tables/", folder.path("t")).unwrap();
    assert_eq!(folder.run("table all -o t/ a.css").status, 0);
    assert!(folder.path("d/tables/rules.parquet").is_file());
    for output in ["loop", "lost", "folder/"] {
        assert_eq!(folder.run(&format!("print a.css -o {output}")).status, 2, "{output}");
    }
    assert!(["first", "d/second", "loop", "lost"].iter().all(|it| folder.path(it).is_symlink()));
}

#[test]
fn a_check_that_did_not_finish_does_not_pass() {
    let warnings = "a{top:0\nleft:0}\n".repeat(9000);
    let folder = Folder::with(&[("warnings.css", &*warnings), ("error.css", "}")]);
    assert_eq!(folder.run("check --format short warnings.css").status, 0);
    let mut command = folder.command("check -j1 --format short warnings.css error.css");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("did not finish"));
}

#[test]
fn a_signal_leaves_no_temporary_file_and_the_earlier_result() {
    for call in ["table all -o t", "print -o t/rules.parquet"] {
        // Whoever runs the tests may have had SIGINT and SIGHUP ignored, which is inherited.
        for (signal, number) in [("TERM", 15), ("XCPU", libc::SIGXCPU), ("USR1", libc::SIGUSR1)] {
            let folder = Folder::with(&[("t/rules.parquet", "old")]);
            let mut child = start_drafting(&folder, &format!("ulimit -c 0; exec $S {call}"), "t");
            child.stdin.as_mut().unwrap().write_all(b"a{}").unwrap();
            send(signal, &child);
            // This ends the input too, as Ctrl-C does in a pipeline.
            assert_eq!(child.wait().unwrap().signal(), Some(number), "{call}");
            assert_eq!(names(&folder, "t"), ["rules.parquet"], "{call}");
            assert_eq!(folder.read("t/rules.parquet"), "old");
        }
    }
}

#[test]
fn a_result_that_does_not_fit_leaves_the_earlier_one() {
    let folder = Folder::with(&[("a.css", &*"a{b:c;;d e}".repeat(999)), ("t/rules.csv", "old")]);
    // With the signal ignored, a write past the limit fails as one to a full disk does.
    for (start, status) in [("", 128 + libc::SIGXFSZ), ("trap '' XFSZ;", 2)] {
        for call in ["table all --format csv -o t", "print -o t/rules.csv"] {
            let script = format!("{start} ulimit -c 0; ulimit -f 1; $S {call} a.css; exit $?");
            assert_eq!(sh(&folder, &script).status, status, "{script}");
            assert_eq!(names(&folder, "t"), ["rules.csv"]);
            assert_eq!(folder.read("t/rules.csv"), "old");
        }
    }
}

#[test]
fn a_signal_ends_a_run_that_waits_for_input_unless_it_is_ignored() {
    let folder = Folder::with::<&str>(&[]);
    let mut child = start_drafting(&folder, "exec $S print -o out", "");
    let _open = child.stdin.take();
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!(names(&folder, ""), [""; 0]);

    let mut child = start_drafting(&folder, "trap '' HUP; exec $S print -o out", "");
    send("HUP", &child);
    child.stdin.as_mut().unwrap().write_all(b"a{}").unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.read("out"), "a{}\n");
}

#[test]
fn a_set_of_files_is_renamed_by_one_run_at_a_time() {
    let folder = Folder::with(&[("t/.simdcss-lock.tmp", "")]);
    let lock = File::open(folder.path("t/.simdcss-lock.tmp")).unwrap();
    lock.lock().unwrap();
    folder.write("a.css", "a{}");
    let mut child = folder.command("table all --format csv -o t a.css").spawn().unwrap();
    wait_until(|| names(&folder, "t").len() > 1);
    std::thread::sleep(Duration::from_millis(300));
    assert!(names(&folder, "t").iter().all(|it| it.ends_with(".tmp")));
    drop(lock);
    assert!(child.wait().unwrap().success());
    assert!(names(&folder, "t").iter().all(|it| it.ends_with(".csv")));
}
