//! A data set opens or is refused, whatever the record of a part holds. Seed it with
//! `tests/corpora/data/parts-version-1/*/inputs.jsonl`, with 0 for the size of each table.

#![no_main]

use std::fs::{self, File};

use simdcss::tables::Table;
use simdcss::tables::store::DataSet;

libfuzzer_sys::fuzz_target!(|record: &[u8]| {
    let root = std::env::temp_dir().join(format!("simdcss-fuzz-{}", std::process::id()));
    let (part, input) = (root.join("part"), root.join("a.css"));
    fs::create_dir_all(&part).unwrap();
    for table in Table::OF_INPUTS {
        fs::write(part.join(table.name()).with_extension("parquet"), "").unwrap();
    }
    fs::write(part.join("inputs.jsonl"), record).unwrap();
    fs::write(&input, include_bytes!("../../tests/corpora/data/parts-version-1/a.css")).unwrap();
    if let Ok(set) = DataSet::open(&root, [("validate".into(), "rules".into())]) {
        set.admit(&input, &File::open(&input).unwrap()).unwrap();
    }
    fs::remove_dir_all(root).unwrap();
});
