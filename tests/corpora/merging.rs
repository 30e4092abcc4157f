//! Merging, caps and saved stats.

use proptest::prelude::*;
use serde_json::Value;
use simdcss::stats::{Stats, Table};

use crate::counts::stats_of;
use crate::{Folder, support};

/// Written by the first release. It must never be changed.
const VERSION_1: &str = include_str!("data/stats-version-1.json");

fn capped(cap: usize, sheets: &[String]) -> Stats {
    let (arena, mut stats) = (simdcss::Arena::new(), Stats::with_max_rows(cap));
    for css in sheets {
        stats.add(simdcss::parse_stylesheet(&arena, css).unwrap());
        stats.skip(css, "a reason");
    }
    stats
}

fn sum(mut first: Stats, second: &Stats) -> Stats {
    first.merge(second);
    first
}

proptest! {
    #![proptest_config(support::seeded(64))]

    #[test]
    fn any_order_and_any_grouping_give_the_same_counts_also_at_the_cap(
        parts in prop::array::uniform3(prop::collection::vec("a\\{([a-cA][a1é-]{0,2}:1[a-f];){0,9}\\}", 0..5)),
        caps in prop::array::uniform3(0..8_usize),
    ) {
        let [a, b, c] = [0, 1, 2].map(|index| capped(caps[index], &parts[index]));
        let whole = capped(caps.into_iter().min().unwrap(), &parts.concat());
        let saved = |stats: &Stats| Stats::from_json(&stats.to_json()).unwrap();
        let left = sum(sum(a.clone(), &b), &c);
        let right = sum(saved(&c), &saved(&sum(saved(&b), &a)));
        prop_assert_eq!(left.to_json(), whole.to_json());
        prop_assert_eq!(&right, &whole);

        let exact = capped(usize::MAX, &parts.concat());
        let (kept, all) = (whole.rows(Table::Properties), exact.rows(Table::Properties));
        let occurrences = |rows: &[simdcss::stats::Row<'_>]| rows.iter().map(|it| it.count()).sum::<u64>();
        prop_assert!(kept.iter().all(|row| all.contains(row)));
        prop_assert_eq!(kept.len(), all.len().min(whole.max_rows()));
        prop_assert_eq!(occurrences(&kept) + whole.unlisted(Table::Properties), occurrences(&all));
    }
}

#[test]
fn a_full_table_keeps_standard_names_before_generated_ones_and_says_so() {
    let generated: String = (0..50).map(|index| format!("p{index}: 0;")).collect();
    let css = format!("a {{ {generated} background-color: red; {}: 0 }}", "x".repeat(257));
    let run = |format| support::simdcss(&["stats", "--max-rows", "2", "--format", format], &css);
    let stats = run("json").json();
    let names: Vec<_> = stats["properties"].as_object().unwrap().keys().collect();
    assert_eq!(names, ["background-color", "p0"]);
    assert_eq!(stats["capped"], serde_json::json!({ "properties": 50 }));
    for (format, words) in
        [("text", "Capped at 2"), ("html", "Capped at 2"), ("csv", "capped,properties,50")]
    {
        assert!(run(format).stdout.contains(words), "{format}");
    }
}

#[test]
fn stats_of_version_1_open_whole() {
    let saved: Value = serde_json::from_str(VERSION_1).unwrap();
    let again: Value =
        serde_json::from_str(&Stats::from_json(VERSION_1).unwrap().to_json()).unwrap();
    for (key, value) in saved.as_object().unwrap().iter().filter(|it| it.0 != "format_version") {
        assert!(!["0", "{}", "[]"].contains(&&*value.to_string()), "{key} proves nothing");
        assert_eq!(&again[key], value, "{key}");
    }
}

#[test]
fn what_is_not_saved_stats_of_this_version_is_refused() {
    let good = stats_of(&["a { top: 0 }"]).to_json();
    for (from, to, words) in [
        (
            "\"format_version\":1",
            "\"format_version\":2",
            "format_version 2, and this release reads up to 1",
        ),
        ("\"rules\":1", "\"rules\":-1", "\"rules\" is missing or has a wrong value"),
        ("\"units\":{}", "\"units\":[]", "\"units\" is missing"),
        ("\"count\"", "\"n\"", "\"count\" is missing"),
        ("]}", "]", "not saved stats: EOF"),
    ] {
        let error = Stats::from_json(&good.replace(from, to)).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert!(Stats::from_json(&good.replace("{\"format", "{\"later\":1,\"format")).is_ok());
}

#[test]
fn the_command_merges_what_it_saved() {
    let folder = Folder::with(&[("a.css", "a { top: 0 }"), ("b.css", "b { top: 1em; left: 0 }")]);
    let whole = folder.run("stats --format json a.css b.css missing").stdout;
    folder.run("stats --per-sheet -o b.jsonl b.css missing");
    folder.write("a.json", format!("{:#}", folder.run("stats --format json a.css").json()));
    assert_eq!(folder.run("stats --format json --merge b.jsonl a.json -o a.json").status, 0);
    assert_eq!(folder.read("a.json"), whole);

    folder.write("new.json", r#"{"format_version":2}"#);
    let run = folder.run("stats --merge a.json new.json -o a.json");
    assert!(run.status == 2 && run.stderr.contains("new.json: these stats have format_version 2"));
    assert_eq!(folder.read("a.json"), whole);
}
