//! `@media`, `@container` and `@supports`.

use serde_json::{Value, json};
use simdcss::Arena;
use simdcss::grammar::Validator;
use simdcss::typed::{
    Device, ValueContext, ValueError, ValueErrorKind, parse_container_queries, parse_media_queries,
    parse_supports,
};

use super::cases::{REAL, SUITE};
use super::{Tally, ask};
use crate::values;

/// The frames of the page.
const SCREENS: [(u32, u32); 7] =
    [(320, 568), (600, 600), (768, 1024), (992, 700), (1024, 768), (1280, 720), (1920, 1080)];

/// Headless Chromium has no mouse, and a screen of its own around each frame.
fn device((width, height): (u32, u32)) -> Device {
    let mut device = Device::screen(width.into(), height.into());
    for (name, value) in [("device-width", 800.0), ("device-height", 600.0)] {
        device.set(name, value).unwrap();
    }
    for name in ["hover", "pointer"] {
        device.set_keyword(name, "none").unwrap();
    }
    device
}

fn compare_media(preludes: &[&str]) -> Tally {
    let (devices, mut tally) = (SCREENS.map(device), Tally::new("media queries"));
    for (prelude, theirs) in preludes.iter().zip(ask("media", json!(preludes))) {
        let arena = Arena::new();
        let queries = parse_media_queries(values(&arena, prelude)).unwrap();
        let ours: Value =
            devices.iter().map(|device| json!(queries.matches(device).ok())).collect();
        tally.count(ours == theirs, || format!("{prelude} => {ours} but {theirs}"));
    }
    tally
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn media_queries_match_the_same_screens() {
    let small: Vec<_> = crate::conditions::media_cases().map(|(prelude, _)| prelude).collect();
    assert!(
        compare_media(&small).passes("small cases", 50, 0.0)
            & compare_media(&REAL.preludes_of("media")).passes("real", 500, 99.8)
    );
}

/// Compares the preludes of `rule`. An invalid one is `null`.
fn compare(
    topic: &'static str,
    rule: &str,
    mut matches: impl FnMut(&str) -> Result<bool, ValueError>,
) {
    for (source, cases) in [("real", &REAL), ("suite", &SUITE)] {
        let (preludes, mut tally) = (cases.preludes_of(rule), Tally::new(topic));
        for (prelude, theirs) in preludes.iter().zip(ask(rule, json!(preludes))) {
            let ours = match matches(prelude) {
                Ok(truth) => json!(truth),
                Err(error) if error.kind() == ValueErrorKind::Invalid => Value::Null,
                // It asks about a style or a font, which the test does not supply.
                Err(error) if error.kind() == ValueErrorKind::Missing => continue,
                Err(error) => panic!("{prelude}: {error}"),
            };
            tally.count(ours == theirs, || format!("{prelude} => {ours} but {theirs}"));
        }
        if !preludes.is_empty() || source == "real" {
            assert!(tally.passes(source, preludes.len() / 2 + 1, 0.0));
        }
    }
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn container_queries_match_the_same_box() {
    let container =
        ValueContext::new().container_width(300.0).container_height(200.0).em(10.0).rem(20.0);
    compare("container queries", "container", |prelude| {
        let arena = Arena::new();
        let list = parse_container_queries(values(&arena, prelude))?;
        // The box of the page has no name.
        let mut nameless = list.queries().iter().filter(|query| query.name().is_none());
        nameless.try_fold(false, |any, query| Ok(any || query.matches(&container)?))
    });
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn the_same_things_are_supported() {
    let mut validator = Validator::all();
    compare("supports", "supports", |prelude| {
        parse_supports(values(&Arena::new(), prelude))?.matches(&mut validator)
    });
}
