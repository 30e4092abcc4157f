//! Shorthands, and the facts about properties.

use serde_json::json;
use simdcss::Arena;
use simdcss::grammar::Property;
use simdcss::typed::{Splitter, ValueErrorKind};

use super::cases::{Cases, REAL, SUITE};
use super::{Tally, ask};
use crate::values;

/// Compares the shorthands that Chromium keeps. One that it keeps and we cannot split is a
/// difference, but for `var()` and system fonts. What it drops is a matter of validation.
fn compare_longhands(cases: &Cases) -> Tally {
    let (mut splitter, mut questions, mut errors) = (Splitter::new(), Vec::new(), Vec::new());
    for (property, value) in
        cases.declarations.iter().filter(|it| it.0.is_shorthand() && it.0 != Property::All)
    {
        let arena = Arena::new();
        let (longhands, error) = match splitter.split(*property, values(&arena, value)) {
            Ok(longhands) => (longhands, None),
            Err(error)
                if matches!(
                    error.kind(),
                    ValueErrorKind::NeedsSubstitution | ValueErrorKind::SystemFont
                ) =>
            {
                continue;
            }
            Err(error) => (Vec::new(), Some(error)),
        };
        let pairs: Vec<_> = longhands.iter().map(|it| (it.property().name(), it.text())).collect();
        questions.push(json!([property.name(), value, pairs]));
        errors.push((property, value, error));
    }
    let mut tally = Tally::new("longhands");
    for ((property, value, error), theirs) in
        errors.into_iter().zip(ask("longhands", json!(questions)))
    {
        if let Some(differences) = theirs.as_array() {
            let outcome = error.map_or(theirs.to_string(), |it| it.to_string());
            tally.count(differences.is_empty(), || format!("{property}: {value} => {outcome}"));
        }
    }
    tally
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn real_longhands_compute_as_their_shorthand_does() {
    assert!(compare_longhands(&REAL).passes("real", 10_000, 99.8));
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn the_longhands_of_the_suite_compute_as_their_shorthand_does() {
    assert!(compare_longhands(&SUITE).passes("suite", 1000, 0.0));
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn initial_values_and_inheritance_are_the_same() {
    let properties: Vec<_> =
        Property::ALL.iter().filter(|it| it.initial_value().is_some()).collect();
    let questions = properties.iter().map(|&&property| {
        let own =
            SUITE.declarations.range((property, String::new())..).take_while(|it| it.0 == property);
        let samples: Vec<_> =
            own.map(|it| it.1.as_str()).chain(["3px", "3", "red", "none"]).collect();
        json!([property.name(), property.initial_value(), samples])
    });
    let (mut initial, mut inherited) = (Tally::new("initial values"), Tally::new("inheritance"));
    for (property, theirs) in properties.iter().zip(ask("facts", questions.collect())) {
        if let Some(is_same) = theirs[0].as_bool() {
            initial.count(is_same, || format!("`{property}` {:?}", property.initial_value()));
        }
        if let Some(is_inherited) = theirs[1].as_bool() {
            inherited.count(is_inherited == property.is_inherited(), || {
                format!("`{property}` {is_inherited}")
            });
        }
    }
    assert!(inherited.passes("all", 350, 0.0) & initial.passes("all", 400, 0.0));
}
