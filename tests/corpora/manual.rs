//! Runs the commands that the README and the manual show, and follows their links.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Folder, make, support};

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.chain(["README.md", "CHANGELOG.md"].map(|name| root.join(name)));
    let pages = paths.filter(|path| path.extension().unwrap() == "md");
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The text of each code block of `page` that is marked as `language`.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// A folder with the files that the manual's commands name.
fn project() -> Folder {
    let css = "a { color: red }";
    let crawl = make::gzip(make::css_response("https://example.com/a.css", css));
    let folder =
        Folder::with(&["site.css", "src/site.css", "node_modules/a.css"].map(|it| (it, css)));
    for name in ["crawl/a.warc.gz", "crawl-1.warc.gz", "crawl-2.warc.gz"] {
        folder.write(name, &crawl);
    }
    folder.write("examples/sample.css", include_str!("../../examples/sample.css"));
    folder.write("book.epub", make::zip(&[("a.css", css)]));
    folder.write("rows.jsonl.zst", make::zstd(format!(r#"{{"css":"{css}"}}"#)));
    folder
}

fn shell(folder: &Folder, line: &str) -> support::Run {
    let programs = Path::new(env!("CARGO_BIN_EXE_simdcss")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    support::run(command.args(["-c", line]).env("PATH", path).current_dir(folder.path("")), b"")
}

#[test]
fn each_command_succeeds() {
    let mut count = 0;
    for (path, page) in pages() {
        let folder = project();
        for line in blocks(&page, "sh").flat_map(str::lines).filter(|it| it.starts_with("simdcss "))
        {
            let run = shell(&folder, line);
            assert_eq!(run.status, 0, "{}: {line}\n{}", path.display(), run.stderr);
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} commands were found");
}

#[test]
fn each_command_prints_what_is_shown() {
    let (folder, mut count) = (project(), 0);
    for (path, page) in pages() {
        for block in blocks(&page, "console") {
            for call in format!("\n{block}").split("\n$ ").skip(1) {
                let (line, shown) = call.split_once('\n').unwrap();
                let printed = shell(&folder, line).stdout;
                assert_eq!(printed.trim_end(), shown.trim_end(), "{}: {line}", path.display());
                count += 1;
            }
        }
    }
    assert!(count >= 5, "only {count} commands were found");
}

#[test]
fn each_link_leads_to_its_file_and_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|char: char| !char.is_alphanumeric() && !"-_".contains(char), "")
    };
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|it| !it.starts_with("https://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(file.exists(), "{}: {target}", path.display());
            if !heading.is_empty() {
                let text = fs::read_to_string(file).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|it| anchor(it) == heading), "{}: {target}", path.display());
            }
        }
    }
}
