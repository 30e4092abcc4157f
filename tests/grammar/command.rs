//! `--validate` on the commands.

use crate::support::simdcss;

const CSS: &str = "@charset \"utf-8\";\na { top: 0 }\nb..c { left: 0 }\n@unknown;\n";

#[test]
fn parse_leaves_out_invalid_rules_and_says_why() {
    assert_eq!(simdcss(&["parse"], CSS).json()["rules"].as_array().unwrap().len(), 4);
    let sheet = simdcss(&["parse", "--validate"], CSS).json();
    assert_eq!(sheet["rules"], simdcss(&["parse"], "a { top: 0 }").json()["rules"]);
    let codes = sheet["diagnostics"].as_array().unwrap().iter().map(|it| &it["code"]);
    assert!(codes.eq(["invalid-selector", "unknown-at-rule"]));

    let style = simdcss(&["parse", "--validate", "--as", "block-contents"], "top: 0; a {}").json();
    assert_eq!(style["block"].as_array().unwrap().len(), 1);
}

#[test]
fn check_fails_only_when_asked_to_validate() {
    assert_eq!(simdcss(&["check"], CSS).status, 0);
    assert_eq!(simdcss(&["check", "--validate"], "@charset \"utf-8\"; a {}").status, 0);
    let run = simdcss(&["check", "--validate", "--format", "short"], CSS);
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains(":3:2: error[invalid-selector]: a class name must"), "{run:?}");
    assert!(simdcss(&["check", "--validate"], "a, {}").stdout.contains("a selector is missing"));
}

#[test]
fn print_never_shows_what_was_dropped() {
    assert_eq!(
        simdcss(&["print", "--validate"], CSS).stdout,
        simdcss(&["print"], "a { top: 0 }").stdout
    );
    for (css, expected) in [
        (CSS, "\na { top: 0 }\n"),
        ("/* a */ b , c{d : e ;/* f */}\n", "/* a */ b , c{d : e ;/* f */}\n"),
        (
            "a {\n  b: c;\n  ! /* d */ { e: f }\n  *g: h;\n  /* i */\n}",
            "a {\n  b: c;\n  /* i */\n}",
        ),
        ("a{};b{}c{}<!-- @media x{d:e;f{}} g", "a{}c{} @media x{f{}}"),
        ("a..b{}\u{FEFF}a{}", "/**/\u{FEFF}a{}"),
        ("@charset \"utf8\";\u{FEFF}a{}", "@charset \"utf8\";\u{FEFF}a{}"),
        ("a{b:'c\n;@d;e:f(", "a{b:'c\n;e:f("),
    ] {
        assert_eq!(simdcss(&["print", "--validate", "--lossless"], css).stdout, expected);
    }
    // A `@charset` goes like any other rule, unless it is allowed.
    let allowing = ["print", "--validate", "--lossless", "--allow-at-rule=charset"];
    assert_eq!(simdcss(&allowing[..3], "@charset \"l1\";a{}").stdout, "a{}");
    for css in ["@charset \"l1\";a{}", "@charset \"l1\" ;a{b:\"c\";}"] {
        assert_eq!(simdcss(&allowing, css).stdout, css);
    }
}

#[test]
fn a_wrong_call_or_a_passed_budget_is_refused() {
    for (args, words) in [
        (&["parse", "--validate", "--as", "rule"][..], "--validate"),
        (&["check", "--validate", "--syntax", "css2"], "--validate"),
        (&["check", "--validate", "all", "-"], "write --validate=all"),
        (&["table", "all", "--validate", "rules"], "write --validate=rules"),
        (&["check", "--max-steps", "5"], "--validate"),
        (&["check", "--validate", "--max-steps", "5"], "--max-steps raises it"),
    ] {
        let run = simdcss(args, "@layer a;");
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(words), "{run:?}");
    }
}

#[test]
fn only_validate_all_checks_declarations() {
    let css = "a { colour: red; color: 12px; top: 0 }";
    assert_eq!(simdcss(&["check", "--validate"], css).status, 0);
    let run = simdcss(&["check", "--validate=all", "--format", "short"], css);
    assert_eq!((run.status, run.stdout.matches("error[rejected-declaration]").count()), (1, 2));
    assert_eq!(simdcss(&["print", "--validate=all", "--lossless"], css).stdout, "a { top: 0 }");
    let style =
        simdcss(&["parse", "--validate=all", "--as", "block-contents"], "top: a; top: 0").json();
    assert_eq!(style["block"].as_array().unwrap().len(), 1);
    assert_eq!(simdcss(&["check", "--validate=some"], css).status, 2);
}

#[test]
fn a_word_after_bare_validate_is_a_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all"), "a { color: 12px } b..c {}").unwrap();
    let args = ["check", "--format", "short", "--validate", "all"];
    let run = crate::support::run(crate::support::command().current_dir(&folder).args(args), b"");
    assert!(run.stdout.starts_with("all:1:20: error[invalid-selector]"), "{run:?}");
}
