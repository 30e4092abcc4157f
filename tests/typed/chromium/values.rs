//! Colours, numbers and `var()`.

use serde_json::{Value, json};
use simdcss::Arena;
use simdcss::typed::{
    AbsoluteColor, NumericKind, ValueContext, ValueError, ValueErrorKind, parse_color,
    parse_numeric, substitute,
};

use super::cases::{Cases, REAL, SUITE};
use super::{Tally, ask};
use crate::values;

fn color(text: &str, context: &ValueContext) -> Result<AbsoluteColor, ValueError> {
    parse_color(values(&Arena::new(), text))?.resolve(context)
}

/// Whether `word` has `var()` or its like at any depth. Chromium then takes it for any type.
fn needs_substitution(word: &str) -> bool {
    let (arena, sum) = (Arena::new(), format!("calc({word})"));
    let error = parse_numeric(values(&arena, &sum)).err();
    error.is_some_and(|it| it.kind() == ValueErrorKind::NeedsSubstitution)
}

/// The fonts, boxes and colours of the page. What depends on the machine is measured there.
fn page_context() -> ValueContext {
    let mut context = ValueContext::new().percent(1000.0).em(10.0).rem(20.0).lh(14.0).rlh(30.0);
    context = context.container_width(300.0).container_height(200.0).resolution(1.0).dark(false);
    context = context.sibling_index(1.0).sibling_count(1.0);
    let sizes = ["ex", "rex", "ch", "rch", "cap", "rcap", "ic", "ric"]
        .map(|unit| (unit, format!("1{unit}")));
    let sides = [("viewport_width", "100vw".into()), ("viewport_height", "100vh".into())];
    let (names, lengths): (Vec<_>, Vec<String>) = sizes.into_iter().chain(sides).unzip();
    for (name, answer) in names.into_iter().zip(ask("numeric", json!(lengths))) {
        context.set(name, answer[1].as_str().unwrap().parse().unwrap()).unwrap();
    }

    let table = include_str!("../../../tables/colors.txt").lines();
    let names: Vec<_> =
        table.filter_map(|line| Some(line.strip_suffix(" system")?.trim())).collect();
    for (name, answer) in names.iter().zip(ask("color", json!(names))) {
        if let (Some(name), Some(text)) =
            (simdcss::grammar::Keyword::named(name), answer[0].as_str())
        {
            context = context.clone().system_color(name, color(text, &context).unwrap());
        }
    }
    context.current_color(AbsoluteColor::from_rgba8([10, 20, 30, 255]))
}

/// The numbers in a serialized colour, where `none` is 0.
fn numbers(text: &str) -> Vec<f64> {
    let words =
        text.split(['(', ')', ' ', ',']).map(|word| if word == "none" { "0" } else { word });
    words.filter_map(|word| word.parse().ok()).collect()
}

/// Whether `ours` is serialized in the same form as Chromium's colour, and is the same in sRGB.
fn is_same_color(ours: AbsoluteColor, theirs: &Value) -> bool {
    let [computed, in_srgb] = [0, 1].map(|index| theirs[index].as_str().unwrap());
    let form = |text: &str| {
        let words = text.split(['(', ' ']).filter(|word| word.starts_with(char::is_alphabetic));
        words.collect::<String>().replace("rgba", "rgb").replace(')', "")
    };
    // Chromium keeps 8 bits of a colour in an old notation, and else calculates with `f32`.
    let is_old = computed.starts_with("rgb");
    let is_near = |(ours, theirs): (f64, f64)| match is_old {
        true => (ours.clamp(0.0, 1.0) - theirs.clamp(0.0, 1.0)).abs() <= 0.51 / 255.0,
        false => (ours - theirs).abs() <= 0.002 * theirs.abs().max(1.0),
    };
    let theirs = numbers(in_srgb).into_iter().chain([1.0]);
    form(&ours.to_string()) == form(computed) && ours.to_srgb().into_iter().zip(theirs).all(is_near)
}

fn compare_colors(cases: &Cases, context: &ValueContext) -> Tally {
    let is_wide = |word: &str| {
        ["inherit", "initial", "unset", "revert"]
            .iter()
            .any(|it| word.to_lowercase().starts_with(it))
    };
    let words: Vec<_> = cases.words.iter().filter(|word| !is_wide(word)).collect();
    let mut tally = Tally::new("colours");
    for (word, theirs) in words.iter().zip(ask("color", json!(words))) {
        let ours = color(word, context);
        if !needs_substitution(word) && (ours.is_ok() || !theirs.is_null()) {
            let agrees =
                !theirs.is_null() && ours.clone().is_ok_and(|it| is_same_color(it, &theirs));
            let ours = ours
                .map(|it| format!("{it} {:.4?}", it.to_srgb()))
                .unwrap_or_else(|it| it.to_string());
            tally.count(agrees, || format!("{word} => {ours} but {theirs}"));
        }
    }
    tally
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn colors_are_the_same() {
    let context = page_context();
    assert!(
        compare_colors(&REAL, &context).passes("real", 5000, 99.8)
            & compare_colors(&SUITE, &context).passes("suite", 3000, 0.0)
    );
}

/// Compares the math functions if `wants_sums`, and else the plain numbers.
fn compare_numbers(cases: &Cases, context: &ValueContext, wants_sums: bool) -> Tally {
    let is_wanted = |word: &&String| match word.contains('(') {
        true => wants_sums && !word.starts_with("rgb") && !word.contains("gradient("),
        false => {
            !wants_sums && word.trim_start_matches(['+', '-', '.']).starts_with(char::is_numeric)
        }
    };
    let words: Vec<_> = cases.words.iter().filter(is_wanted).collect();
    let mut tally = Tally::new(if wants_sums { "sums" } else { "numbers" });
    for (word, theirs) in words.iter().zip(ask("numeric", json!(words))) {
        let arena = Arena::new();
        let ours = parse_numeric(values(&arena, word))
            .and_then(|it| Ok((it.kind(), it.resolve(context)?)));
        let kind = match ours {
            Ok((NumericKind::Percentage, _)) => "length",
            // Nothing in Chromium computes these by themselves.
            Ok((
                NumericKind::Flex
                | NumericKind::Frequency
                | NumericKind::Decibel
                | NumericKind::Semitones,
                _,
            )) => continue,
            Ok((kind, _)) => kind.name(),
            Err(_) if theirs.is_null() || needs_substitution(word) => continue,
            Err(_) => "invalid",
        };
        // Chromium writes six digits, and clamps to about 2^25.
        let is_near = |ours: f64| {
            let theirs: f64 = theirs[1].as_str().unwrap().parse().unwrap();
            let [ours, theirs] = [ours, theirs].map(|it| it.clamp(-3.3e7, 3.3e7));
            (ours - theirs).abs() <= 2e-5 * theirs.abs().max(1.0)
        };
        let agrees = theirs[0] == kind && ours.clone().is_ok_and(|(_, value)| is_near(value));
        tally.count(agrees, || format!("{word} => {ours:?} but {theirs}"));
    }
    tally
}

#[test]
#[ignore = "needs chromium and the outside data"]
fn numbers_and_sums_are_the_same() {
    let context = page_context();
    assert!(
        compare_numbers(&REAL, &context, false).passes("real", 5000, 99.8)
            & compare_numbers(&REAL, &context, true).passes("real", 300, 99.8)
            & compare_numbers(&SUITE, &context, false).passes("suite", 300, 0.0)
            & compare_numbers(&SUITE, &context, true).passes("suite", 300, 0.0)
    );
}

/// Three variables, each with one of these values: every shape of cycle, fallback and chain.
#[test]
#[ignore = "needs chromium"]
fn variables_are_substituted_the_same() {
    let choices = [
        "1",
        "initial",
        "var(--a)",
        "var(--b, 2)",
        "var(--c,)x",
        "var(--b) var(--c)",
        "var(--c, var(--a))",
        "f(var(--d, var(--b, 3)))",
    ];
    let sets = (0..choices.len().pow(3)).map(|number| {
        let choice = |place: u32| choices[number / choices.len().pow(place) % choices.len()];
        [("--a", choice(0)), ("--b", choice(1)), ("--c", choice(2))]
    });
    let (sets, mut tally): (Vec<_>, _) = (sets.collect(), Tally::new("variables"));
    for (set, theirs) in sets.iter().zip(ask("variables", json!(sets))) {
        let arena = Arena::new();
        let lookup = |name: &str| set.iter().find(|it| it.0 == name).map(|it| it.1);
        let ours = ["var(--a)", "var(--b)", "var(--c)"].map(|css| {
            substitute(&arena, values(&arena, css), lookup).map_or("", |it| it.source())
        });
        let tokens = |css: &str| {
            let tokens =
                simdcss::tokenize(&arena, css).unwrap().iter().map(|it| it.source().to_owned());
            tokens.filter(|it| it != "/**/").collect::<Vec<_>>()
        };
        let agrees =
            (0..3).all(|index| tokens(ours[index]) == tokens(theirs[index].as_str().unwrap()));
        tally.count(agrees, || format!("{set:?} => {ours:?} but {theirs}"));
    }
    assert!(tally.passes("generated", 512, 0.0));
}
