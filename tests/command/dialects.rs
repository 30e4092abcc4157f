//! `check --dialect`, the names that imply one, and components.

use crate::support::{Run, command, run, simdcss};

fn check(args: &str, css: &str) -> Run {
    let args = "check --validate=all --format short".split(' ').chain(args.split_whitespace());
    simdcss(&Vec::from_iter(args), css)
}

#[test]
fn a_message_names_the_flag_that_then_serves() {
    for (css, dialect, one_name) in [
        ("@theme { --*: initial; }", "tailwind", "--allow-at-rule theme"),
        (".a { composes: b }", "modules", "--allow-property composes"),
        (".a :global(.b) { top: 0 }", "modules", "--allow-pseudo :global()"),
        (".a { color: v-bind(tint) }", "vue", "--allow-function v-bind"),
        (":host ::ng-deep .b { top: 0 }", "angular", "--allow-pseudo ::ng-deep"),
    ] {
        let flag = format!("--dialect {dialect}");
        let found = check("", css);
        assert!(found.status == 1 && found.stdout.contains(&flag), "{found:?}");
        for args in [&flag, one_name, &format!("--dialect svelte {flag}")] {
            let found = check(args, css);
            assert_eq!((found.status, &*found.stdout), (0, ""), "{args}");
        }
    }
    assert_eq!(simdcss(&["check", "--dialect", "tailwind"], "@theme { --*: initial }").status, 0);
}

#[test]
fn a_name_implies_its_dialect() {
    for (name, text, status) in [
        ("a.module.css", "a { composes: b }", 0),
        ("a.css", "a { composes: b }", 1),
        ("a.component.css", "::ng-deep a {}", 0),
        ("c.vue", "<script setup>const a = { b: 1 }</script><style>a:deep(b) {}</style>", 0),
        ("c.vue", "<style module>a { composes: b }</style>", 0),
        ("c.vue", "<style>a { composes: b }</style>", 1),
        ("c.svelte", "<style>:global { a {} }</style>", 0),
        ("c.astro", "---\n---\n<style>a :global(b) {}</style>", 0),
    ] {
        assert_eq!(
            check(&format!("--stdin-filename {name}"), text).status,
            status,
            "{name}: {text}"
        );
    }
}

#[test]
fn a_folder_gives_its_components_once_their_dialect_is_on() {
    let folder = tempfile::tempdir().unwrap();
    let vue = "<template><p/></template>\n<style>\na { top 0 }\n</style>\n<style lang=scss>$a: 1;</style>";
    std::fs::write(folder.path().join("c.vue"), vue).unwrap();
    std::fs::write(folder.path().join("d.svelte"), "<style>a { top 0 }</style>").unwrap();
    let check =
        |args: &[&str]| run(command().current_dir(&folder).args(["check", "."]).args(args), b"");
    assert_eq!(check(&[]).status, 0);

    let found = check(&["--dialect", "vue", "--format", "short"]);
    assert_eq!((found.status, found.stdout.lines().count()), (1, 1), "{found:?}");
    assert!(
        found.stdout.starts_with("./c.vue:3:5: error") && found.stderr.contains("scss"),
        "{found:?}"
    );
    assert!(check(&["--dialect", "vue"]).stdout.contains("--> ./c.vue:3:5"));
    assert!(
        check(&["--dialect", "vue", "--format", "github"]).stdout.contains("::notice file=c.vue,")
    );
}
