//! Inputs of the kinds that other parsers got wrong, with the right tree. The cases are
//! model-written.

use crate::support::simdcss;
use serde_json::Value;

#[test]
fn every_case_gives_its_tree_and_its_verdict() {
    let cases: Vec<Value> = (include_str!("../data/recovery.jsonl").lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(cases.len(), 27);
    for case in cases {
        let (name, css) = (&case["name"], case["css"].as_str().unwrap());
        assert_eq!(simdcss(&["parse"], css).json()["rules"], case["rules"], "{name}");
        assert_eq!(
            simdcss(&["check"], css).status,
            i32::from(case["parse_error"] == true),
            "{name}"
        );
    }
}
