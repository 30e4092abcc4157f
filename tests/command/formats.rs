//! How `check` fits into other tools: GitHub, editors, terminals and shells.

use crate::support::{command, run, simdcss};

#[test]
fn github_gets_one_command_for_each_diagnostic() {
    let args = ["check", "--format", "github", "--stdin-filename", "./a,b: 5%\n::stop.css"];
    let result = simdcss(&args, "a{*zoom:1;top:0 left:0;b\nc}");
    let heads = result.stdout.lines().map(|line| line[2..].split_once("::").unwrap().0);
    let file = "file=a%2Cb%3A 5%25\\u{a}%3A%3Astop.css";
    let expected = [
        format!("error {file},line=1,col=3,endColumn=9,title=invalid-declaration (ie-hack)"),
        format!("warning {file},line=1,col=15,endColumn=15,title=missing-semicolon"),
        format!("error {file},line=1,endLine=2,title=invalid-declaration (missing-colon)"),
    ];
    assert_eq!((result.status, Vec::from_iter(heads.map(String::from))), (1, expected.to_vec()));
}

#[test]
fn text_from_an_input_starts_no_github_command() {
    let args = ["check", "--validate=all", "--format", "github", "-", "##[group]x"];
    let result = simdcss(&args, r"a{b\a\:\:stop\%0A:1}");
    let lines = Vec::from_iter(result.stdout.lines());
    assert!(lines[0].starts_with("::error file=-,") && lines[0].contains("%250a"), "{lines:?}");
    assert!(lines[1].starts_with("::error file=##[group]x,title=not checked::"), "{lines:?}");
    assert!(lines.len() == 2 && !result.stderr.contains("##["), "{result:?}");
}

#[test]
fn standard_input_takes_a_name_and_its_format() {
    let line = simdcss(&["parse", "--stdin-filename", "a.html"], "<style>a{}</style>").json();
    assert_eq!(line["source"], "a.html#style-1");
    assert_eq!(
        simdcss(&["tokens", "--stdin-filename", "a.css"], "a").stdout,
        simdcss(&["tokens"], "a").stdout
    );
}

#[test]
fn color_is_as_asked() {
    for (when, is_colored) in [("always", true), ("never", false), ("auto", false)] {
        let shown = run(command().args(["check", "--color", when]).env("NO_COLOR", "1"), b"a{1}");
        assert_eq!(shown.stdout.contains('\x1B'), is_colored, "{when}");
    }
}

#[test]
fn the_command_describes_itself() {
    for shell in ["bash", "zsh", "fish"] {
        let script = simdcss(&["completions", shell], "").stdout;
        assert!(script.contains("stdin-filename") && script.contains("ie-hack"), "{shell}");
    }
    assert!(simdcss(&["man"], "").stdout.contains("simdcss\\-check(1)"));
    let page = simdcss(&["man", "check"], "").stdout;
    assert!(page.contains(".TH simdcss-check 1") && page.contains("\\-\\-allow"), "{page}");
    assert_eq!(simdcss(&["man", "nothing"], "").status, 2);
}

#[test]
fn only_css_ends_a_line_at_a_form_feed() {
    for (format, place) in [
        ("sarif", r#""startLine":3,"startColumn":3"#),
        ("github", "line=3,col=3"),
        ("editor", "-:3:3: "),
        ("short", "-:4:3: "),
    ] {
        let shown = simdcss(&["check", "--format", format], "a{}\x0C\nb{}\nc{top 0}").stdout;
        assert!(shown.contains(place), "{shown}");
    }
}

#[test]
fn no_format_for_a_log_starts_an_older_github_command() {
    // In the second, the mark of the excerpt starts between the signs.
    for css in ["a{ ##[error]boom }", "a{top:0}b ##[error]{}", r"a{\#\#\[error\]:0}"] {
        for format in ["human", "short", "editor", "sarif"] {
            let args = ["check", "--validate=all", "--format", format, "--stdin-filename", "##[a]"];
            let shown = simdcss(&args, css).stdout;
            assert!(shown.contains("error") && !shown.contains("##["), "{shown}");
        }
    }
}
