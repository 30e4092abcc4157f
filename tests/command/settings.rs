//! `simdcss.toml`.

use tempfile::TempDir;

use crate::support::{Run, command, run};

fn project(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    root
}

/// Runs `check` in a `folder` of `project`.
fn check(project: &TempDir, folder: &str, args: &str, stdin: &str) -> Run {
    let mut command = command();
    command.current_dir(project.path().join(folder)).args(["check", "--format", "short"]);
    run(command.args(args.split_whitespace()), stdin.as_bytes())
}

/// The file of each diagnostic.
fn files(run: &Run) -> Vec<&str> {
    run.stdout.lines().map(|line| line.split_once(':').unwrap().0).collect()
}

const HACK: &str = "a { *zoom: 1 }";

#[test]
fn the_nearest_file_governs_from_any_folder_and_flags_win() {
    let project = project(&[
        ("simdcss.toml", "allow = ['ie-hack']\nvalidate = 'all'\ndialect = 'tailwind'"),
        ("src/deep/a.css", "a { *zoom: 1; @apply b; colour: red }"),
        ("own/simdcss.toml", ""),
        ("own/b.css", HACK),
    ]);
    let count = |folder, args| check(&project, folder, args, "").stdout.lines().count();
    assert_eq!(files(&check(&project, "", ".", "")), ["./own/b.css", "./src/deep/a.css"]);
    assert_eq!(count("src/deep", "a.css"), 1);
    assert_eq!(count("own", "../src"), 1);
    assert_eq!(count("src", "../own/b.css"), 1);
    assert_eq!(count("", "src --deny ie-hack"), 2);
    assert_eq!(count("", "src --validate"), 0);
    assert_eq!(count("", "src --allow-property colour"), 0);
    assert!(check(&project, "", "src --no-config", "").stdout.contains("`*`"));

    assert_eq!(check(&project, "src", "", HACK).status, 0);
    assert_eq!(check(&project, "src", "--stdin-filename ../own/new.css", HACK).status, 1);
}

#[test]
fn overrides_apply_by_path_and_in_order() {
    let settings = "validate = 'all'\n\
        [[overrides]]\nfiles = ['old', '*.ie.css']\nallow = 'ie-hack'\n\
        [[overrides]]\nfiles = 'old/strict/**'\ndeny = 'ie-hack'\n\
        [[overrides]]\nfiles = './app'\ndialect = 'vue'\nallow-at-rule = '@mixin'\n\
        [[overrides]]\nfiles = 'loose.css'\nvalidate = false";
    let vue = "<style>@mixin a; a:deep(b) { colour: red }</style>";
    let project = project(&[
        ("simdcss.toml", settings),
        ("a.css", HACK),
        ("a.vue", vue),
        ("app/a.vue", vue),
        ("loose.css", "a { colour: red }"),
        ("new/a.ie.css", HACK),
        ("old/a.css", HACK),
        ("old/strict/a.css", HACK),
    ]);
    assert_eq!(
        files(&check(&project, "", ".", "")),
        ["./a.css", "./app/a.vue", "./old/strict/a.css"]
    );
    assert_eq!(files(&check(&project, "old", ".", "")), ["./strict/a.css"]);
}

#[test]
fn excludes_and_gitignore_count_only_with_a_settings_file() {
    let sheets =
        ["a.css", "a.min.css", "dist/a.css", "node_modules/a.css"].map(|name| (name, HACK));
    let project = project(&[&sheets[..], &[(".gitignore", "node_modules/")]].concat());
    assert_eq!(files(&check(&project, "", ".", "")).len(), 4);

    std::fs::write(project.path().join("simdcss.toml"), "exclude = ['/dist', '*.min.css']")
        .unwrap();
    assert_eq!(files(&check(&project, "", ".", "")), ["./a.css"]);
    assert_eq!(files(&check(&project, "", "a.min.css", "")), ["a.min.css"]);
    assert_eq!(files(&check(&project, "", "dist", "")), ["dist/a.css"]);
    assert_eq!(files(&check(&project, "", ". --no-config", "")).len(), 4);
}

#[test]
fn denying_warnings_there_fails_a_run_that_checks_nothing() {
    assert_eq!(check(&project(&[("simdcss.toml", "deny = ['warnings']")]), "", ".", "").status, 1);
}

#[test]
fn a_wrong_file_is_refused_with_its_place_and_the_near_name() {
    for (settings, words) in [
        ("\nalow = []", "simdcss.toml:2:1: unknown key `alow`; did you mean `allow`?"),
        ("dialects = []", "did you mean `dialect`?"),
        ("allow_at_rule = []", "did you mean `allow-at-rule`?"),
        ("include = []", "`include` is no key here; pass the flag --include"),
        ("zzz = 1", "it can be one of: allow, deny"),
        (
            "allow = ['ie-hacks']",
            ":1:10: unknown code or cause `ie-hacks`; did you mean `ie-hack`?",
        ),
        ("dialect = 'tailwindcss'", "did you mean `tailwind`?"),
        ("allow = [1]", "expected a string"),
        ("allow = 'ie-hack'\ndeny = 'ie-hack'", "both"),
        ("validate = 'yes'", "expected \"rules\""),
        ("max-steps = -1", "whole number"),
        ("allow-pseudo = 'a b'", "name of a pseudo"),
        ("exclude = '{a'", "simdcss.toml:1:11: "),
        ("[overrides]", "[[overrides]]"),
        ("[[overrides]]\nallow = []", "needs the key `files`"),
        ("[[overrides]]\nfile = 'a'", "did you mean `files`?"),
        ("allow = [", "simdcss.toml:1:"),
    ] {
        let found = check(&project(&[("simdcss.toml", settings), ("a.css", HACK)]), "", ".", "");
        assert!(
            found.status == 2 && found.stdout.is_empty() && found.stderr.contains(words),
            "{found:?}"
        );
    }
    // Further down, it fails only the stylesheets that it governs.
    let project = project(&[("a.css", HACK), ("b/simdcss.toml", "alow = []"), ("b/c.css", HACK)]);
    let found = check(&project, "", ".", "");
    assert_eq!((found.status, files(&found)), (2, vec!["./a.css"]));
}
