//! Asks Chromium. This is apart from `mod.rs`, which is also built for other targets, without `tempfile`.

use std::process::Command;

use serde_json::Value;

use crate::support::run;

/// Opens `page` in Chromium, with `questions` in place of the word `QUESTIONS`, and gives the JSON that
/// it leaves as its body.
pub fn ask_chromium(page: &str, questions: Value) -> Value {
    const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                         --disable-background-networking --disable-component-update --dump-dom";
    let questions = questions.to_string().replace('<', r"\u003c");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    std::fs::write(&path, page.replace("QUESTIONS", &questions)).unwrap();

    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let mut chromium = Command::new("chromium");
    chromium.args(FLAGS.split_whitespace()).args(is_root.then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    let run = run(chromium.arg(format!("file://{}", path.display())), b"");
    let body = run.stdout.split_once("<body>").and_then(|(_, rest)| rest.split_once("</body>"));
    body.and_then(|(json, _)| serde_json::from_str(json).ok())
        .unwrap_or_else(|| panic!("no answer from Chromium: {}", run.stderr))
}
