//! Small files of each stored form, with what each must give. They are model-written.

use std::ops::ControlFlow;
use std::path::Path;

use serde_json::Value;
use simdcss::corpus::Reader;

use crate::support;

#[test]
fn every_stored_case_gives_its_sheets() {
    let cases = include_str!("data/stored.jsonl").lines();
    let cases: Vec<Value> = cases.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 37);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpora/data/stored");
    for case in &cases {
        let mut command = support::command();
        command.current_dir(&folder).args(["stats", "--format", "json"]).args(options(case));
        let counted = support::run(command.args(case["path"].as_str()), b"");
        let stats = counted.json();
        let number = |key: &str| case[key].as_u64().unwrap_or(0);
        assert_eq!(counted.status as u64, number("status"), "{case}\n{counted:?}");
        assert_eq!(stats["truncated"], number("truncated"), "{case}");
        let Some(sheets) = case["sheets"].as_array() else {
            assert!(stats["sheets"].as_u64().unwrap() >= number("at_least").max(1), "{case}");
            continue;
        };
        assert_eq!(stats["sheets"], sheets.len(), "{case}");
        assert_eq!(texts(&folder, case), *sheets, "{case}");
    }
}

fn options(case: &Value) -> Vec<&str> {
    case["args"].as_array().into_iter().flatten().flat_map(Value::as_str).collect()
}

/// The text of each sheet, which only the library gives as it is.
fn texts(folder: &Path, case: &Value) -> Vec<String> {
    let reader = options(case).chunks(2).fold(Reader::new(), |reader, option| match *option {
        ["--include", glob] => reader.include(glob).unwrap(),
        ["--exclude", glob] => reader.exclude(glob).unwrap(),
        ["--field", name] => reader.field(name),
        _ => panic!("{option:?}"),
    });
    let mut texts = Vec::new();
    let _ = reader.read(folder.join(case["path"].as_str().unwrap()), |found| {
        let decoded =
            found.map(|it| simdcss::Decoder::new().protocol(it.encoding()).decode(it.bytes()));
        texts.extend(decoded.map(|it| it.text().to_owned()));
        ControlFlow::Continue(())
    });
    texts
}

#[test]
fn a_member_has_the_name_that_its_archive_means() {
    let zip = crate::found("x", include_bytes!("data/stored/cp437.zip"));
    assert_eq!(zip, ["x!café.css = a{}", "x!cafè.css = b{}"]);
    let tar = crate::found("x", include_bytes!("data/stored/pax-sparse.tar"));
    assert_eq!(tar, ["x!s.css ! cannot read it: it is a sparse file in the pax format"]);
}
