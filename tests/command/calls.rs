//! Exit statuses, limits, kernels and pipes.

use std::io::Read;
use std::process::Stdio;

use crate::support::{command, corpus, run, simdcss};

#[test]
fn a_file_that_cannot_be_read_costs_only_itself() {
    let result = simdcss(&["parse", "no-such.css", "examples/sample.css"], "");
    assert_eq!(result.status, 2);
    assert!(result.stderr.starts_with("simdcss: no-such.css: "), "{result:?}");
    let parsed: Vec<_> = result.lines().into_iter().filter(|it| it["rules"].is_array()).collect();
    assert_eq!(parsed.len(), 1);
    assert_eq!(parsed[0]["source"], "examples/sample.css");
}

#[test]
fn only_check_exits_with_1_and_only_for_an_error() {
    for (args, css, status) in [
        (&["check"][..], "a{top:0}", 0),
        (&["check"], "", 0),
        (&["check"], "a{top:0", 0),
        (&["check"], "a{top 0}", 1),
        (&["check", "-"], "}", 1),
        (&["check", "--max-diagnostics", "0"], "}", 1),
        (&["check", "-", "no-such.css"], "}", 2),
        (&["parse"], "}", 0),
        (&["tokens"], "'\n", 0),
    ] {
        assert_eq!(simdcss(args, css).status, status, "{args:?} on {css:?}");
    }
}

#[test]
fn a_wrong_call_exits_with_2_and_says_why() {
    for (args, words) in [
        (&["frobnicate"][..], "frobnicate"),
        (&["parse", "--encoding", "klingon"], "Encoding Standard"),
        (&["parse", "--max-size", "5G"], "the most is 4G"),
        (&["parse", "--max-size", "lots"], "such as 512M"),
        (&["parse", "--as", "poem"], "block-contents"),
    ] {
        let result = simdcss(args, "a{}");
        assert_eq!((result.status, &*result.stdout), (2, ""), "{args:?}");
        assert!(result.stderr.contains(words), "{result:?}");
    }
}

#[test]
fn a_limit_is_exact_and_its_refusal_names_the_option() {
    let kilobyte = " ".repeat(1024);
    for (option, limit, within, beyond) in [
        ("--max-size", "1K", &*kilobyte, &*format!("{kilobyte} ")),
        ("--max-depth", "2", "a{b:f(0)}", "a{b:f([])}"),
        ("--max-depth", "0", "@a;", "a{}"),
    ] {
        assert_eq!(simdcss(&["check", option, limit], within).status, 0);
        let refused = simdcss(&["check", option, limit], beyond);
        assert_eq!(refused.status, 2);
        assert!(refused.stderr.contains(option.trim_start_matches('-')), "{refused:?}");
    }
}

#[test]
fn the_limit_on_size_is_not_one_on_what_is_printed() {
    let args = ["print", "--lossless", "--validate", "--allow-at-rule", "t", "--max-size", "9"];
    assert_eq!(simdcss(&args, "@t{a:{}b}").stdout, "@t{a:{}!;}");
}

#[test]
fn the_variable_forces_a_kernel_and_version_names_it() {
    for kernel in simdcss::Kernel::available() {
        let result = run(command().env("SIMDCSS_KERNEL", kernel.name()).arg("--version"), b"");
        assert!(result.stdout.contains(&format!("({kernel} kernel)")), "{result:?}");
    }
    let result = run(command().env("SIMDCSS_KERNEL", "mmx").arg("parse"), b"a{}");
    assert_eq!(result.status, 2);
    assert!(result.stderr.contains("use one of") && result.stderr.contains("portable"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let file = tempfile::NamedTempFile::with_suffix(".css").unwrap();
    std::fs::write(&file, "a{top:0;*b:1}".repeat(20_000)).unwrap();
    for (name, status) in [("parse", 0), ("tokens", 0), ("print", 0), ("check", 1)] {
        let mut command = command();
        command.arg(name).arg(file.path()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{name}");
        assert!(!String::from_utf8_lossy(&output.stderr).contains("pipe"), "{name}");
    }
}

#[test]
fn every_command_has_examples_in_its_help() {
    for name in ["parse", "tokens", "check", "print", "stats"] {
        let help = simdcss(&[name, "--help"], "").stdout;
        assert!(help.split_once("Examples:").unwrap().1.contains(&format!("simdcss {name}")));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_parses_without_errors() {
    for (path, _) in corpus() {
        let result = simdcss(&["check", path.to_str().unwrap()], "");
        assert_eq!((result.status, &*result.stdout), (0, ""), "{path:?}");
    }
}

#[test]
fn an_input_that_the_result_replaces_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).ok();
    let call = |call: &str| {
        let result = run(command().current_dir(&folder).args(call.split(' ')), b"a.css");
        assert_eq!(result.status, 0, "{call}: {result:?}");
        result.stderr
    };
    std::fs::write(folder.path().join("a.css"), "a{ /* b */ }").unwrap();
    assert!(call("print -o a.css .").contains("a.css.~1~"));
    assert!(call("print -o a.css .").contains("a.css.~2~"));
    assert_eq!(read("a.css.~1~").unwrap(), "a{ /* b */ }");
    assert_eq!([read("a.css.~2~").unwrap(), read("a.css").unwrap()], ["a{}\n"; 2]);

    // An earlier result that is not read, or that is part of the new one, is only replaced.
    for _ in 0..2 {
        call("stats --format json -o sum.json .");
        call("stats --format json -o sum.json --merge sum.json");
    }
    assert_eq!(read("sum.json.~1~"), None);
    let sum = read("sum.json");
    call("stats -o sum.json --merge sum.json");
    assert_eq!(read("sum.json.~1~"), sum);

    call("check -o a.css --files-from -");
    assert_eq!(read("a.css.~3~").unwrap(), "a{}\n");
}

#[test]
fn a_mistyped_input_does_not_cost_the_earlier_result() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "earlier").unwrap();
    let result = simdcss(&["print", "-o", file.path().to_str().unwrap(), "no-such.css"], "");
    assert_eq!((result.status, &*std::fs::read_to_string(&file).unwrap()), (2, "earlier"));
    assert!(result.stderr.contains("left as it was"), "{result:?}");
}
