//! Writes the document of SARIF. Each result is made only as it is written.

use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};

use serde_core::ser::{Serialize, Serializer};
use simdcss::Position;

use super::object::{fields, object};
use super::uri::uri;
use super::{Finding, Notice, NoticeLevel, Rule};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// `results` are sorted by file. `remarks` are about the run as a whole.
pub fn write(
    out: &mut impl Write,
    results: &[Finding],
    notices: &[Notice],
    remarks: &[&str],
    is_successful: bool,
) -> io::Result<()> {
    let rules = BTreeSet::from_iter(results.iter().map(|it| it.rule));
    let remarks = remarks.iter().map(|words| notification(NoticeLevel::Warning, None, words));
    let notices = notices.iter().map(|it| notification(it.level, Some(&it.file), &it.words));
    let driver = object! {
        "name": "simdcss",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": Vec::from_iter(rules.into_iter().map(rule)),
    };
    let invocation = object! {
        "executionSuccessful": is_successful,
        "toolExecutionNotifications": Vec::from_iter(remarks.chain(notices)),
    };
    let run = object! {
        "tool": object! { "driver": driver },
        "columnKind": "unicodeCodePoints",
        "invocations": [invocation],
        "results": Results(results),
    };
    let document = object! { "$schema": SCHEMA, "version": "2.1.0", "runs": [run] };
    serde_json::to_writer(&mut *out, &document)?;
    writeln!(out)
}

struct Results<'r>(&'r [Finding]);

impl Serialize for Results<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Results of one file with the same fingerprint are told apart by a count.
        let mut seen = HashMap::<(&str, u64), usize>::new();
        serializer.collect_seq(self.0.iter().map(|finding| {
            let count = seen.entry((&finding.file, finding.fingerprint)).or_default();
            *count += 1;
            result(finding, *count)
        }))
    }
}

fn rule(Rule { name, description, level }: Rule) -> impl Serialize {
    let summary = description.split_once("; ").map_or(description, |(first, _)| first);
    let help = format!(
        "{}\n\nTo accept it in one place, write `/* simdcss-disable-next-line {name} */` above it. To \
         accept it everywhere, pass `--allow {name}`, or add it to `allow` in simdcss.toml.",
        sentence(description)
    );
    object! {
        "id": name,
        "name": name,
        "shortDescription": message(&sentence(summary)),
        "fullDescription": message(&sentence(description)),
        "help": message(&help),
        "defaultConfiguration": object! { "level": level },
    }
}

/// `words` with a capital and a full stop.
fn sentence(words: &str) -> String {
    let mut chars = words.chars();
    let capital = chars.next().map(|first| first.to_ascii_uppercase());
    capital.into_iter().chain(chars).chain(['.']).collect()
}

/// `count` says how many results of its file have had its fingerprint, with this one.
fn result(finding: &Finding, count: usize) -> impl Serialize {
    let Finding { start, end, fingerprint, .. } = finding;
    // This is the one key of a fingerprint that GitHub reads.
    let fingerprints = object! { "primaryLocationLineHash": format!("{fingerprint:016x}:{count}") };
    object! {
        "ruleId": finding.rule.name,
        "level": if finding.is_warning { "warning" } else { "error" },
        "message": message(&finding.message),
        "locations": locations(&finding.file, Some((*start, *end))),
        "partialFingerprints": fingerprints,
        "properties"?: finding.cause.map(|cause| object! { "cause": cause }),
    }
}

fn notification(level: NoticeLevel, file: Option<&str>, words: &str) -> impl Serialize + use<> {
    let level = match level {
        NoticeLevel::Error => "error",
        NoticeLevel::Warning => "warning",
        NoticeLevel::Note => "note",
    };
    let locations = file.map(|file| locations(file, None));
    object! { "level": level, "message": message(words), "locations"?: locations }
}

fn locations(file: &str, region: Option<(Position, Position)>) -> impl Serialize + use<> {
    let region = region.map(|(start, end)| {
        object! {
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        }
    });
    let place = object! { "artifactLocation": object! { "uri": uri(file) }, "region"?: region };
    [object! { "physicalLocation": place }]
}

/// A single brace would start a placeholder (3.11.5), and `](` could make a link of text from a
/// stylesheet (3.11.6). In the log of a workflow, `##[` would start a command.
fn message(words: &str) -> impl Serialize + use<> {
    let plain = words.replace('{', "{{").replace('}', "}}");
    object! { "text": plain.replace("](", "] (").replace("##[", "## [") }
}
