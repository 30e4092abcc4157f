//! The parsing cases of web-platform-tests, with `Validator::all`.

use serde_json::Value;
use simdcss::grammar::{Validator, Verdict};
use simdcss::{Arena, Parser};

use crate::data::Differences;
use crate::{support, verdict};

const DIFFERENCES: &str = include_str!("../data/wpt-differences.txt");

/// These generated pages hold a third of the values.
const GENERATED_PAGES: [&str; 3] =
    ["anchor-size-parse-valid.html", "anchor-parse-valid.html", "position-area-parsing.html"];

struct Outcome {
    page: String,
    css: String,
    is_valid: bool,
    is_kept: bool,
}

/// Runs the cases of `file`. `css` gives the text of a case, and `is_kept` our verdict on that.
fn run(
    file: &str,
    css: fn(&Value) -> String,
    is_kept: fn(&mut Validator, &str) -> bool,
) -> Vec<Outcome> {
    let lines = std::fs::read_to_string(support::shared("conformance/wpt-css").join(file)).unwrap();
    let mut validator = Validator::all();
    let outcomes = lines.lines().map(|line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let (css, is_valid) = (css(&case), case["valid"] == true);
        Outcome { page: text(&case, "file"), is_kept: is_kept(&mut validator, &css), css, is_valid }
    });
    outcomes.collect()
}

fn text(case: &Value, key: &str) -> String {
    case[key].as_str().unwrap().into()
}

fn keeps_one_rule(validator: &mut Validator, css: &str) -> bool {
    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    parser.validate(&arena, sheet, validator).unwrap().rules().count() == 1
}

/// At least 99% must get the suite's verdict, and the file of differences must explain the rest.
fn judge<'o>(what: &str, outcomes: impl Iterator<Item = &'o Outcome> + Clone) {
    let mut differences = Differences::new(DIFFERENCES);
    let wrong = outcomes.clone().filter(|it| it.is_kept != it.is_valid);
    wrong.clone().for_each(|it| differences.add(it.is_kept, &it.css));
    let (wrong, all) = (wrong.count(), outcomes.count());
    println!(
        "{what}: {} of {all} agree, {:.2}%",
        all - wrong,
        100.0 - 100.0 * wrong as f64 / all as f64
    );
    differences.assert_all_explained();
    assert!(all > 400 && wrong * 100 <= all);
}

#[test]
#[ignore = "needs the suite"]
fn values_get_the_verdict_of_the_suite() {
    let outcomes = run(
        "values.jsonl",
        |case| format!("{}: {}", text(case, "property"), text(case, "value")),
        |validator, css| verdict(validator, css) != Verdict::Invalid,
    );
    judge("values", outcomes.iter());
    let is_generated = |it: &&Outcome| GENERATED_PAGES.iter().any(|page| it.page.ends_with(page));
    judge("values without the generated pages", outcomes.iter().filter(|it| !is_generated(it)));
}

#[test]
#[ignore = "needs the suite"]
fn selectors_get_the_verdict_of_the_suite() {
    let outcomes = run("selectors.jsonl", |case| text(case, "selector") + "{}", keeps_one_rule);
    judge("selectors", outcomes.iter());
}

#[test]
#[ignore = "needs the suite"]
fn rules_get_the_verdict_of_the_suite() {
    judge("rules", run("rules.jsonl", |case| text(case, "rule"), keeps_one_rule).iter());
}
