//! Runs of `simdcss table all` that are killed, or that overlap in time.

use std::fs;
use std::io::Write;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::Folder;
use crate::append::{INPUTS, corpus, keys, rows};

fn start(folder: &Folder, call: &str) -> Child {
    let mut command = folder.command(call);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// What the runs keep in the hidden folder of `set`, beside the lock of the set.
fn leftovers(folder: &Folder, set: &str) -> usize {
    fs::read_dir(folder.path(set).join(".simdcss")).unwrap().count() - 1
}

fn wait_until(mut is_so: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_so() {
        assert!(started.elapsed() < Duration::from_secs(300), "it never came to that");
        std::thread::sleep(Duration::from_micros(200));
    }
}

#[test]
fn runs_that_are_killed_at_random_moments_add_up_to_one_whole_run() {
    let folder = corpus(150);
    let whole = folder.whole_rows(INPUTS);
    let (mut kills, mut random) = (0, 0x2545_F491_u32);
    loop {
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let (threads, size) = (1 + kills % 3, 200 + (random >> 24));
        let call = format!("table all --append -o set -j{threads} --part-size {size} {INPUTS}");
        let (before, mut run) = (folder.parts("set").len(), start(&folder, &call));
        // Timing from a new part puts the kill in the midst of the work, on a machine of any speed.
        wait_until(|| run.try_wait().unwrap().is_some() || folder.parts("set").len() > before);
        std::thread::sleep(Duration::from_micros((random >> 8).rem_euclid(4000).into()));
        if run.try_wait().unwrap().is_some() {
            break;
        }
        run.kill().unwrap();
        run.wait().unwrap();
        kills += 1;
        // Every part that a reader would find has all its files.
        assert!(folder.parts("set").iter().all(|part| part.read_dir().unwrap().count() == 12));
    }
    assert!(kills > 0);
    assert_eq!(rows(&folder.parts("set")), whole);
    assert_eq!(leftovers(&folder, "set"), 0);
}

#[test]
fn runs_that_overlap_double_no_row() {
    let folder = corpus(40);
    let calls =
        [(300, INPUTS), (700, "all.tar a.warc in"), (500, "in/same all.tar"), (200, "a.warc in")];
    let runs = calls.map(|(size, inputs)| {
        start(&folder, &format!("table all --append -o set -j2 --part-size {size} {inputs}"))
    });
    runs.into_iter().for_each(|mut run| drop(run.wait()));
    assert_eq!(rows(&folder.parts("set")), folder.whole_rows(INPUTS));
    assert_eq!(leftovers(&folder, "set"), 0);
}

/// Starts a run that has read `a.css` and `b.css`, has not published them, and waits for more paths.
fn stalled(folder: &Folder) -> Child {
    let mut run = start(folder, "table all --append -o set -j1 --files-from -");
    let mut notes = String::from("a.css\nb.css\n");
    // Paths are taken some at a time, and the pipe holds 64 kB, so this returns well after those two.
    notes.extend(std::iter::repeat_n(format!("{}\n", "missing/".repeat(25)), 1000));
    run.stdin.as_mut().unwrap().write_all(notes.as_bytes()).unwrap();
    run
}

#[test]
fn a_run_that_is_overtaken_adds_only_what_is_still_missing() {
    // The other run has the same path for the file, and then another one.
    for path in ["a.css", "d/../a.css"] {
        let folder = Folder::with(&[("a.css", "a {}"), ("b.css", "b {}"), ("d/c.css", "")]);
        let mut slow = stalled(&folder);
        assert_eq!(folder.run(&format!("table all --append -o set {path}")).status, 0);
        assert_eq!(keys(&folder.parts("set")).len(), 1);
        drop(slow.stdin.take());
        slow.wait().unwrap();
        assert_eq!(rows(&folder.parts("set")), folder.whole_rows(&format!("{path} b.css")));
    }
}

#[test]
fn a_run_with_other_options_that_began_first_adds_nothing() {
    let folder = Folder::with(&[("a.css", "a {}"), ("b.css", "b {}"), ("c.css", "c {}")]);
    let mut slow = stalled(&folder);
    assert_eq!(folder.run("table all --append -o set --validate c.css").status, 0);
    drop(slow.stdin.take());
    slow.wait().unwrap();
    assert_eq!(keys(&folder.parts("set")).into_values().collect::<Vec<_>>(), ["c.css"]);
}

#[test]
#[cfg(unix)]
fn a_signal_leaves_no_drafts() {
    let folder = Folder::with(&[("a.css", "a {}"), ("b.css", "b {}")]);
    let mut run = stalled(&folder);
    assert_eq!(leftovers(&folder, "set"), 2);
    let kill = format!("kill -TERM {}", run.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    wait_until(|| run.try_wait().unwrap().is_some());
    assert_eq!((leftovers(&folder, "set"), folder.parts("set").len()), (0, 0));
}

/// Ctrl-C also ends the program that lists the paths, so the run comes to its end at the same moment.
#[test]
#[cfg(unix)]
fn a_signal_that_ends_the_input_too_ends_the_run_by_that_signal() {
    use std::os::unix::process::ExitStatusExt;

    for _ in 0..5 {
        let folder = Folder::with(&[("a.css", "a {}"), ("b.css", "b {}")]);
        let mut run = stalled(&folder);
        // The shell holds the pipe, and so closes it just after it has sent the signal.
        let (kill, list) = (format!("kill -TERM {}", run.id()), run.stdin.take().unwrap());
        let shell = std::process::Command::new("sh").args(["-c", &kill]).stdout(list).spawn();
        assert!(shell.unwrap().wait().unwrap().success());
        assert_eq!(run.wait().unwrap().signal(), Some(15));
        assert_eq!(leftovers(&folder, "set"), 0);
    }
}
