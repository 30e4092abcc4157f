//! Compares what values mean here and in Chromium. `page.html` gives Chromium's answers, and
//! `differences.txt` explains every difference.

mod cases;
mod conditions;
mod properties;
mod values;

use serde_json::{Value, json};

use crate::browser;

/// Has the page do `job` for each of `cases`.
fn ask(job: &str, cases: Value) -> Vec<Value> {
    serde_json::from_value(browser::ask_chromium(include_str!("page.html"), json!([job, cases])))
        .unwrap()
}

/// The outcome of one comparison.
struct Tally {
    /// The heading in `differences.txt`.
    topic: &'static str,
    compared: usize,
    differences: Vec<String>,
}

impl Tally {
    fn new(topic: &'static str) -> Tally {
        Tally { topic, compared: 0, differences: Vec::new() }
    }

    fn count(&mut self, agrees: bool, describe: impl FnOnce() -> String) {
        self.compared += 1;
        if !agrees {
            self.differences.push(describe().split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }

    /// Whether at least `least_cases` were compared, `least_share` of them agree, and every
    /// difference is explained. It prints the figures, and the differences that are not.
    #[must_use]
    fn passes(self, source: &str, least_cases: usize, least_share: f64) -> bool {
        let Tally { topic, compared, differences } = self;
        let agreed = compared - differences.len();
        let share = 100.0 * agreed as f64 / compared as f64;
        println!("{topic}, {source}: {agreed} of {compared} agree ({share:.2}%)");

        let lines = include_str!("differences.txt").lines().filter(|line| !line.starts_with('#'));
        let section = lines.skip_while(|line| *line != format!("[{topic}]")).skip(1);
        let marks: Vec<_> =
            section.take_while(|line| !line.starts_with('[')).filter(|it| !it.is_empty()).collect();
        let is_explained =
            |it: &str| marks.iter().any(|mark| mark.split(" … ").all(|part| it.contains(part)));
        let surprises: Vec<_> = differences.into_iter().filter(|it| !is_explained(it)).collect();
        surprises.iter().for_each(|it| println!("    {it}"));
        surprises.is_empty() && compared >= least_cases && share >= least_share
    }
}
