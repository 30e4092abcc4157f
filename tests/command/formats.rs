//! How `check` fits into other tools: GitHub, SARIF, editors, terminals and shells.

use serde_json::{Value, json};

use crate::support::{command, run, simdcss};

fn sarif(args: &[&str], css: &str) -> (i32, Value) {
    let result = simdcss(&[&["check", "--format", "sarif"], args].concat(), css);
    let document: Value = serde_json::from_str(&result.stdout).unwrap();
    assert_eq!(document["version"], "2.1.0");
    (result.status, document["runs"][0].clone())
}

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
fn sarif_gives_each_diagnostic_its_rule_and_region() {
    let (status, run) = sarif(&["--stdin-filename", "./a b/é:.css"], "top:0;");
    assert_eq!((status, &run["tool"]["driver"]["rules"]), (1, &json!([{"id": "missing-block"}])));
    let expected = json!([{
        "ruleId": "missing-block",
        "level": "error",
        "message": {"text": "declarations must be inside a rule's `{{ … }}` block, so these are dropped"},
        "locations": [{"physicalLocation": {
            "artifactLocation": {"uri": "a%20b/%C3%A9%3A.css"},
            "region": {"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 7},
        }}],
        "properties": {"cause": "outside-rule"},
    }]);
    assert_eq!(run["results"], expected);
}

#[test]
fn sarif_is_one_document_for_any_number_of_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    let (status, run) = sarif(&[path], "");
    assert_eq!((status, &run["results"]), (0, &json!([])));
    assert_eq!(run["invocations"][0]["executionSuccessful"], true);

    for number in 0..40 {
        std::fs::write(folder.path().join(format!("{number}.css")), "a{1;2}").unwrap();
    }
    let args = |jobs| [path, "missing.css", "--max-diagnostics", "1", "-j", jobs];
    let (status, run) = sarif(&args("4"), "");
    assert_eq!((status, run["results"].as_array().unwrap().len()), (2, 40));
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
    assert_eq!(run["invocations"][0]["toolExecutionNotifications"].as_array().unwrap().len(), 41);
    assert_eq!(run, sarif(&args("1"), "").1);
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
