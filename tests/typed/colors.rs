//! Colours.

use std::collections::BTreeMap;

use serde_json::Value;
use simdcss::Arena;
use simdcss::grammar::Keyword;
use simdcss::typed::{AbsoluteColor, ColorSpace, ValueContext, ValueErrorKind, parse_color};

use crate::{support, values};

fn serialized(css: &str) -> Option<String> {
    parse_color(values(&Arena::new(), css)).ok().map(|color| color.to_string())
}

fn absolute(css: &str) -> AbsoluteColor {
    parse_color(values(&Arena::new(), css)).unwrap().absolute().unwrap()
}

#[test]
fn each_notation_serializes_in_its_own_space() {
    for (css, expected) in [
        ("#0F08", "rgba(0, 255, 0, 0.533333)"),
        (r"#\66 00", "rgb(255, 0, 0)"),
        ("RebeccaPurple", "rgb(102, 51, 153)"),
        ("rgba(300, -1, 127.5)", "rgb(255, 0, 127.5)"),
        ("rgb(50% none calc(2 * 5) / 200%)", "rgb(127.5, 0, 10)"),
        ("hsla(0.5turn, 100%, 50%, .5)", "rgba(0, 255, 255, 0.5)"),
        ("hwb(0 60 60)", "rgb(127.5, 127.5, 127.5)"),
        ("lab(110% 100% none)", "lab(100 125 none)"),
        ("oklch(60% -1 -90deg / none)", "oklch(0.6 0 270 / none)"),
        ("color(xyz 50% 2 -1)", "color(xyz-d65 0.5 2 -1)"),
        ("color-mix(in srgb, red 20%, blue 20%)", "color(srgb 0.5 0 0.5 / 0.4)"),
        ("color-mix(in srgb, red, lime, 50% blue)", "color(srgb 0.25 0.25 0.5)"),
        ("color-mix(in srgb, red, transparent)", "color(srgb 1 0 0 / 0.5)"),
        ("color-mix(in hsl, white, blue)", "color(srgb 0.625 0.625 0.875)"),
        ("color-mix(in lch longer hue, lch(10 10 10), lch(30 none 30))", "lch(20 10 200)"),
        ("rgb(from #ff000080 b calc(r * 2) g / 1)", "color(srgb 0 2 0)"),
        ("lch(from lab(50 3 4 / 0.5) l c none)", "lch(50 5 none / 0.5)"),
        ("alpha(from lab(1 2 3) / calc(alpha / 4))", "lab(1 2 3 / 0.25)"),
        ("contrast-color(navy)", "rgb(255, 255, 255)"),
        ("device-cmyk(0, 2, 0.5, 0)", "device-cmyk(0 1 0.5 0)"),
        ("color(--press 10% none / 50%)", "color(--press 0.1 none / 0.5)"),
        ("color(--press -1e999%)", "color(--press -340282346638528860000000000000000000000)"),
        ("CurrentColor", "currentcolor"),
        ("light-dark(red,blue)", "light-dark(red,blue)"),
    ] {
        assert_eq!(serialized(css).as_deref(), Some(expected), "{css}");
    }
}

#[test]
fn what_breaks_the_grammar_is_invalid() {
    let cases = "|red red|#12|#12345|#123456789|#ggg|none|rgb(1 2)|rgb(1, 2 3)|rgb(1, 2%, 3)|rgb(1, 2, 3,)|\
        rgb(1, 2, none)|rgb(1, 2, 3 / 1)|rgb(1 2 3, 1)|rgb(1px 2 3)|rgb(r g b)|rgb(calc(1% + 1px) 2 3)|\
        hsl(1, 2, 3)|hsl(1% 2 3)|hwb(1, 2%, 3%)|color(srgb 1, 2, 3)|color(hsl 1 2 3)|rgb(from red r, g, b)|\
        rgb(from red h s l)|color-mix()|color-mix(in srgb)|color-mix(in srgb longer hue, red, blue)|\
        color-mix(red 101%, blue)|color-mix(red, blue,)|light-dark(red)|light-dark(red, 1)";
    for css in cases.split('|') {
        let kind = parse_color(values(&Arena::new(), css)).err().map(|error| error.kind());
        assert_eq!(kind, Some(ValueErrorKind::Invalid), "{css}");
    }
}

#[test]
fn srgb_is_not_clipped_but_its_8_bits_are() {
    let green = absolute("color(display-p3 0 1 0 / 0.5)");
    let expected = [-0.5116, 1.0183, -0.3107, 0.5];
    assert!(green.to_srgb().iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4));
    assert_eq!(green.to_rgba8(), [0, 255, 0, 128]);
}

#[test]
fn every_space_gives_back_the_color_that_went_in() {
    let spaces = "srgb srgb-linear display-p3 display-p3-linear a98-rgb prophoto-rgb rec2020 xyz-d50 \
                  xyz-d65 hsl hwb lab lch oklab oklch";
    for name in spaces.split(' ') {
        let space = ColorSpace::named(name).unwrap();
        assert_eq!(space.name(), name);
        for color in
            ["#123456", "white", "black", "#010203", "color(srgb 1.1 -0.2 0.5)"].map(absolute)
        {
            let mut pairs = color.to_space(space).to_srgb().into_iter().zip(color.to_srgb());
            assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-9), "{color} in {space}");
        }
    }
}

#[test]
fn a_symbolic_color_waits_for_what_it_depends_on() {
    let context = ValueContext::new().current_color(absolute("red")).dark(true).em(16.0);
    let context = context.system_color(Keyword::Canvas, absolute("blue"));
    for (css, notation, missing, expected) in [
        ("currentcolor", "currentcolor", "current_color", [255, 0, 0, 255]),
        ("Window", "system", "canvas", [0, 0, 255, 255]),
        ("light-dark(LinkText, lime)", "light-dark", "dark", [0, 255, 0, 255]),
        ("color-mix(in srgb, Canvas, currentcolor)", "color-mix", "canvas", [128, 0, 128, 255]),
        ("rgb(calc(1em / 1px) 0 0)", "rgb", "em", [16, 0, 0, 255]),
    ] {
        let arena = Arena::new();
        let color = parse_color(values(&arena, css)).unwrap();
        assert_eq!((color.notation(), color.absolute()), (notation, None));
        assert_eq!(color.to_srgb().unwrap_err().name(), Some(missing));
        assert_eq!(color.resolve(&context).unwrap().to_rgba8(), expected, "{css}");
    }
}

/// What the current specification has in place of the suite's `expected`, and the rule by which.
fn overruled(expected: &str) -> Option<(String, &'static str)> {
    if let Some(inks) = expected.strip_prefix("color(device-cmyk ") {
        return Some((format!("device-cmyk({inks}"), "device-cmyk() is serialized as itself"));
    }
    // These greys are 255 × 55 / 141.2 = 99.3271954… and 255 × 100 / 112 = 227.6785714…
    for (published, exact) in [("99.327196", "99.327195"), ("227.678572", "227.678571")] {
        if expected.contains(published) {
            return Some((expected.replace(published, exact), "the sixth decimal is rounded down"));
        }
    }
    let (name, inside) =
        expected.split_once('(').filter(|it| it.0.contains("lab") || it.0.contains("lch"))?;
    let mut words: Vec<_> = inside.split(' ').map(String::from).collect();
    let lightest = if name.starts_with("ok") { 1.0 } else { 100.0 };
    let least_second = if name.ends_with("lch") { 0.0 } else { f64::MIN };
    for (word, (least, greatest)) in
        words.iter_mut().zip([(0.0, lightest), (least_second, f64::MAX)])
    {
        if let Ok(number) = word.parse::<f64>() {
            *word = number.clamp(least, greatest).to_string();
        }
    }
    let clamped = format!("{name}({}", words.join(" "));
    (clamped != expected)
        .then_some((clamped, "lightness and chroma are clamped when they are parsed"))
}

#[test]
#[ignore = "needs the outside data"]
fn the_public_cases_pass_but_for_those_that_are_overruled() {
    let (mut counts, mut failures) = (BTreeMap::new(), Vec::new());
    for file in std::fs::read_dir(support::shared("conformance/colors")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for case in serde_json::from_str::<Vec<Value>>(&text).unwrap().chunks(2) {
            let css = case[0].as_str().unwrap();
            // For `light-dark()` there are two results. Each is compared as a colour of its own.
            if let Some(both) = case[1].as_array() {
                for (is_dark, expected) in [false, true].into_iter().zip(both) {
                    let context = ValueContext::new().dark(is_dark);
                    let meaning = |css: &str| {
                        let arena = Arena::new();
                        let color = parse_color(values(&arena, css)).ok()?;
                        Some(color.resolve(&context).map(AbsoluteColor::to_srgb))
                    };
                    let expected =
                        expected.as_str().map(|it| overruled(it).map_or(it.into(), |it| it.0));
                    assert_eq!(meaning(css), expected.and_then(|it| meaning(&it)), "{css}");
                }
                *counts.entry("as published").or_insert(0) += 1;
                continue;
            }
            let (expected, rule) = match case[1].as_str().and_then(overruled) {
                Some((text, rule)) => (Some(text), rule),
                None => (case[1].as_str().map(String::from), "as published"),
            };
            *counts.entry(rule).or_insert(0) += 1;
            if serialized(css) != expected {
                failures.push(format!("{css} => {:?} but {expected:?}", serialized(css)));
            }
        }
    }
    println!("{counts:#?}");
    assert!(
        failures.is_empty(),
        "{} fail:\n{}",
        failures.len(),
        failures[..failures.len().min(30)].join("\n")
    );
    assert!(counts.values().sum::<usize>() > 8000);
}
