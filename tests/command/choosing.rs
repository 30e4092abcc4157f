//! `check --allow`, `--deny` and `--allow-at-rule`, and the names that they take.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::simdcss;

/// The exit status, and each diagnostic as `severity code` or `severity code cause`.
fn check(args: &[&str], css: &str) -> (i32, Vec<String>) {
    let result = simdcss(&[&["check", "--format", "json"], args].concat(), css);
    let words = |it: &Value| {
        Vec::from_iter(["severity", "code", "cause"].iter().filter_map(|key| it[key].as_str()))
            .join(" ")
    };
    (result.status, result.json()["diagnostics"].as_array().unwrap().iter().map(words).collect())
}

#[test]
fn the_finest_name_decides() {
    const HACK: &str = "error invalid-declaration ie-hack";
    const COLON: &str = "error invalid-declaration missing-colon";
    let [warned, denied] = ["warning missing-semicolon", "error missing-semicolon"];
    for (args, status, found) in [
        ("", 1, &[HACK, COLON, warned][..]),
        ("--allow ie-hack", 1, &[COLON, warned]),
        ("--allow ie-hack,missing-colon", 0, &[warned]),
        ("--allow invalid-declaration --allow warnings", 0, &[]),
        ("--allow invalid-declaration --deny ie-hack", 1, &[HACK, warned]),
        ("--allow invalid-declaration --deny missing-semicolon", 1, &[denied]),
        ("--allow invalid-declaration --deny warnings", 1, &[denied]),
        ("--allow invalid-declaration,missing-semicolon --deny warnings", 0, &[]),
    ] {
        let result =
            check(&Vec::from_iter(args.split_whitespace()), "a{*zoom:1;top 0;top:0 left:0}");
        assert_eq!(
            (result.0, Vec::from_iter(result.1.iter().map(|it| &**it))),
            (status, found.to_vec()),
            "{args}"
        );
    }
    assert_eq!(check(&["--allow", "line-comment"], "a{// b\n}"), (0, vec![]));
    assert_eq!(check(&["--syntax", "css22", "--allow", "unexpected-token"], "a{1}"), (0, vec![]));
}

#[test]
fn allowed_hacks_neither_hide_nor_fake_an_error() {
    let hacks = format!("a{{{}}}", "*zoom:1;".repeat(10_001));
    assert_eq!(check(&["--allow", "ie-hack"], &hacks), (0, vec![]));
    let found = vec!["error invalid-declaration missing-colon".to_owned()];
    assert_eq!(check(&["--allow", "ie-hack"], &(hacks + "b{top 0}")), (1, found));

    let args = ["check", "--validate=all", "--allow", "ie-hack", "--max-diagnostics", "1"];
    let hacks = "_top:0;top:0\\9;top:0 !ie;top:expression(a);filter:alpha(opacity=1);";
    let shown = simdcss(&args, format!("a{{{hacks}colour:red}}")).stdout;
    assert!(shown.contains("did you mean `color`?"), "{shown}");

    // These swallow a real declaration.
    for css in ["a{*zoom:1\n color:red}", "a{_top:0\n color:red}"] {
        assert_eq!(check(&["--validate=all", "--allow", "ie-hack"], css).0, 1, "{css}");
    }
    let args = ["--deny", "empty-range", "--max-diagnostics", "0"];
    assert_eq!(check(&args, "@media (2px<width<1px){}"), (1, vec![]));
    assert_eq!(check(&args, "@media sreen{}"), (0, vec![]));
}

#[test]
fn denying_warnings_fails_a_run_that_checks_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap();
    for args in [&["check", path][..], &["check"]] {
        assert_eq!(simdcss(args, "").status, 0);
        let result = simdcss(&[args, &["--deny", "warnings"]].concat(), "");
        assert!(result.status == 1 && result.stderr.contains("no stylesheet"), "{result:?}");
    }
    std::fs::write(folder.path().join("empty.css"), "").unwrap();
    assert_eq!(simdcss(&["check", "--deny", "warnings", path], "").status, 0);
}

#[test]
fn a_wrong_name_is_refused() {
    for (args, words) in [
        (&["--allow", "ie-hacks"][..], "similar value exists: 'ie-hack'"),
        (&["--deny", "warning"], "similar value exists: 'warnings'"),
        (&["--allow", "ie-hack", "--deny", "ie-hack"], "both"),
        (&["--allow-at-rule", "tailwind"], "--validate"),
        (&["--validate", "--allow-at-rule", "@"], "name of an at-rule"),
    ] {
        let result = simdcss(&[&["check"], args].concat(), "");
        assert!(result.status == 2 && result.stderr.contains(words), "{result:?}");
    }
}

#[test]
fn an_allowed_at_rule_is_kept_anywhere() {
    let css = "@Tailwind base;@import 'a';a{@apply b}@keyframes c{to{@apply d}}@screen e{f..g{}}";
    let args = ["--validate=all", "--allow-at-rule", "tailwind,@APPLY"];
    assert_eq!(check(&args, css), (1, vec!["error unknown-at-rule".to_owned()]));
    assert_eq!(check(&[&args[..], &["--allow-at-rule", "screen"]].concat(), css), (0, vec![]));
}

#[test]
fn the_manual_has_every_name_with_a_true_example() {
    let manual = include_str!("../../docs/checking.md");
    let mut listed = BTreeSet::from(["warnings"]);
    let tables = manual.lines().skip_while(|&line| line != "## Codes and causes");
    for row in tables.filter(|line| line.starts_with("| `")) {
        let cells = Vec::from_iter(row.split('|').map(|it| it.trim_matches([' ', '`'])));
        let (name, example) = (cells[1], cells[3].replace('⏎', "\n").replace("⟨BOM⟩", "\u{FEFF}"));
        let found = check(&["--validate=all"], &example).1;
        assert!(found.iter().any(|it| it.split(' ').any(|it| it == name)), "{row}: {found:?}");
        listed.insert(name);
    }
    let others = include_str!("../../docs/conformance.md");
    let names = BTreeSet::from_iter(simdcss::Policy::names());
    let is_listed = |name: &&str| listed.contains(name) || others.contains(&format!("`{name}`"));
    assert_eq!(Vec::from_iter(names.into_iter().filter(|it| !is_listed(it))), [""; 0]);
}
