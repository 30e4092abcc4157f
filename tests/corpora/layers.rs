//! The modules of `src/corpus` import one another in one direction only.

use std::path::Path;

/// In the order in which data flows.
const LAYERS: [&str; 9] = [
    "settings",
    "bytes",
    "form",
    "refusal",
    "containers",
    "records",
    "documents",
    "sheets",
    "items",
];

#[test]
fn each_layer_imports_only_from_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/corpus");
    let mut imports = 0;
    for file in walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap) {
        let path = file.path().strip_prefix(&root).unwrap().with_extension("");
        if file.file_type().is_dir() || path == Path::new("mod") {
            continue;
        }
        let layer = |name: &str| LAYERS.iter().position(|&it| it == name);
        let own = layer(path.iter().next().unwrap().to_str().unwrap()).expect("a known layer");
        let source = std::fs::read_to_string(file.path()).unwrap();
        for line in source.lines() {
            let import =
                line.strip_prefix("use crate::corpus::").or(line.strip_prefix("use super::"));
            if let Some(other) = import.and_then(|it| layer(it.split("::").next()?)) {
                assert!(other <= own, "{}: {line}", path.display());
                imports += 1;
            }
        }
    }
    assert!(imports > 20, "{imports}");
}
