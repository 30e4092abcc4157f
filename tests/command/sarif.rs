//! `check --format sarif` writes what GitHub's code scanning takes.

use serde_json::{Value, json};

use crate::support::simdcss;

fn sarif(args: &[&str], css: &str) -> (i32, Value) {
    let result = simdcss(&[&["check", "--format", "sarif"], args].concat(), css);
    let document: Value = serde_json::from_str(&result.stdout).unwrap();
    assert_eq!(document["version"], "2.1.0");
    (result.status, document["runs"][0].clone())
}

#[test]
fn sarif_gives_each_diagnostic_its_rule_and_region() {
    let (status, run) = sarif(&["--stdin-filename", "./a b/é:.css"], "top:0;");
    let rule = &run["tool"]["driver"]["rules"][0];
    assert_eq!((status, &rule["id"]), (1, &json!("missing-block")));
    for key in ["shortDescription", "fullDescription", "help"] {
        assert!(rule[key]["text"].as_str().unwrap().starts_with("The input ends"), "{rule}");
    }
    let expected = json!([{
        "ruleId": "missing-block",
        "level": "error",
        "message": {"text": "declarations must be inside a rule's `{{ … }}` block, so these are dropped"},
        "locations": [{"physicalLocation": {
            "artifactLocation": {"uri": "a%20b/%C3%A9%3A.css"},
            "region": {"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 7},
        }}],
        "partialFingerprints": run["results"][0]["partialFingerprints"],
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
    assert_eq!(run["invocations"][0]["toolExecutionNotifications"].as_array().unwrap().len(), 41);
    assert_eq!(run, sarif(&args("1"), "").1);
}

#[test]
fn a_run_fails_only_if_it_could_check_nothing() {
    let succeeds = |args| sarif(args, "a{}").1["invocations"][0]["executionSuccessful"] == true;
    assert!(succeeds(&["-", "missing.css"]) && !succeeds(&["missing.css"]));
}

#[test]
fn past_the_limit_the_errors_are_kept_and_the_rest_is_counted() {
    let css = "a{top:0 left:0}\n".repeat(25_001) + "b{top 0}";
    let (_, run) = sarif(&["--max-diagnostics", "30000"], &css);
    let results = run["results"].as_array().unwrap();
    assert_eq!((results.len(), &results[24_999]["level"]), (25_000, &json!("error")));
    let notice = &run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"];
    assert!(notice.as_str().unwrap().starts_with("2 more left out"), "{notice}");
}

#[test]
fn a_fingerprint_outlasts_edits_elsewhere_and_tells_results_apart() {
    let fingerprints = |css| {
        let (_, run) = sarif(&[], css);
        let results = run["results"].as_array().unwrap().iter();
        Vec::from_iter(
            results.map(|it| it["partialFingerprints"]["primaryLocationLineHash"].to_string()),
        )
    };
    let before = fingerprints("a{\ntop 0;\ntop 0;\nleft 0;\n}");
    assert_eq!(before, fingerprints("b{}\r\na {\r\n  top 0;\r\n\ttop 0;\r\n\r\n  left 0;\r\n}"));
    assert_eq!(std::collections::BTreeSet::from_iter(before).len(), 3);
}

#[test]
fn paths_become_uris() {
    for (path, uri) in [
        (".//src/a.css", "src/a.css"),
        ("src/.//a.css", "src/a.css"),
        ("../a.css", "../a.css"),
        ("/src//a b.css", "file:///src/a%20b.css"),
        (r"C:\src\a.css", "file:///C:/src/a.css"),
        (r"\\?\C:\src\a.css", "file:///C:/src/a.css"),
        (r"\\host\share\a.css", "file://host/share/a.css"),
        (r"\\?\UNC\host\share\a.css", "file://host/share/a.css"),
    ] {
        let (_, run) = sarif(&["--stdin-filename", path], "a{1}");
        let place = &run["results"][0]["locations"][0]["physicalLocation"];
        assert_eq!(place["artifactLocation"]["uri"], uri);
    }
}
