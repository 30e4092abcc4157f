//! Media queries, container queries and `@supports`.

use simdcss::Arena;
use simdcss::grammar::Validator;
use simdcss::typed::{
    Comparison, Condition, Device, FeatureValue, SupportsTest, ValueContext, ValueErrorKind,
    parse_container_queries, parse_media_queries, parse_supports,
};

use crate::values;

/// What matches a screen of 768 by 1024 pixels, a query a line.
const MATCHING: &str = r"
    all
    SCREEN
    only screen
    not print
    not nonsense
    print, screen
    &&, screen
    screen,
    \73 creen
    (width)
    (width: 768px)
    (WIDTH: 48em)
    (width: 20.32cm)
    (min-width: 0)
    (min-width: -1px)
    (max-width: 768px)
    (width >= 768px)
    (768px = width)
    (700px < width <= 768px)
    (800px > width > 700px)
    (width < calc(100vh - 1rem))
    (orientation: portrait)
    (aspect-ratio: 3/4)
    (aspect-ratio: 0.75)
    (max-aspect-ratio: 1 / 0)
    (min-resolution: 96dpi)
    (resolution: 1x)
    (-webkit-max-device-pixel-ratio: 1.5)
    (color)
    (min-color: 8)
    (color: calc(8.4))
    (max-aspect-ratio: 1 / calc(-1))
    (device-posture: continuous)
    (grid: 0)
    (color-gamut: srgb)
    (prefers-reduced-motion: no-preference)
    not (monochrome)
    not (prefers-reduced-motion)
    screen and (color) and (width > 1px)
    screen and not (grid)
    screen and ((grid) or (color))
    not screen and (grid)
    (color) or (nonsense)
    not ((grid) and (nonsense))
    not print and (nonsense)
    (((color)))
    (color)and (width)";

const NOT_MATCHING: &str = r"
    print
    tv
    not all
    not screen and (color)
    only
    only (color)
    not
    not not
    not layer
    screen and
    screen (color)
    screen and(color)
    screen and (color) or (grid)
    (color) and (width) or (grid)
    not (grid) and (color)
    (color) and not (grid)
    ,
    (nonsense)
    not (nonsense)
    not nonsense(1)
    not screen and (nonsense)
    not ((grid) or (nonsense))
    (width > 768px)
    (width < = 800px)
    (min-width: 769px)
    (min-width)
    not (min-width > 900px)
    not (width: 10)
    not (width: 10%)
    not (width: 1s)
    not (1px < width > 900px)
    not (900px = width = 900px)
    not (orientation: sideways)
    not (orientation = landscape)
    not (min-orientation: landscape)
    not (color: 1.5)
    not (grid: 2)
    not (aspect-ratio: -1/2)
    (min--webkit-device-pixel-ratio: 1)
    (min-width: 0\0)
    (color) or (a ])
    (prefers-color-scheme: dark)
    (color-gamut: p3)";

pub fn media_cases() -> impl Iterator<Item = (&'static str, bool)> {
    let lines =
        |text: &'static str, truth| text.trim().lines().map(move |line| (line.trim(), truth));
    lines(MATCHING, true).chain(lines(NOT_MATCHING, false)).chain([("", true)])
}

/// Whether `css` matches, or the name of what is missing.
fn media(css: &str, device: &Device) -> Result<bool, String> {
    let arena = Arena::new();
    let matches = parse_media_queries(values(&arena, css)).unwrap().matches(device);
    matches.map_err(|error| error.name().unwrap().into())
}

#[test]
fn media_queries_match_as_the_specification_says() {
    let device = Device::screen(768.0, 1024.0);
    for (css, expected) in media_cases() {
        assert_eq!(media(css, &device), Ok(expected), "{css}");
    }
}

#[test]
fn a_side_that_is_not_set_is_an_error_only_where_it_matters() {
    let mut device = Device::new();
    device.set("width", 800.0).unwrap();
    assert_eq!(media("(orientation: landscape)", &device), Err("height".into()));
    assert_eq!(media("(width > 10vh)", &device), Err("viewport_height".into()));
    assert_eq!(media("(height) or (width)", &device), Ok(true));
    assert_eq!(media("(height), (device-width: 800px)", &device), Ok(true));
    assert_eq!(media("(height) and (width < 1px)", &device), Ok(false));
    assert_eq!(media("print and (height)", &device), Ok(false));
}

#[test]
fn a_device_can_be_described() {
    let mut device = Device::screen(400.0, 800.0);
    for (name, value) in [("resolution", 3.0), ("em", 20.0), ("device_width", 500.0)] {
        device.set(name, value).unwrap();
    }
    let keywords = [("type", "print"), ("color_gamut", "p3"), ("any-pointer", "fine coarse")];
    for (name, value) in keywords {
        device.set_keyword(name, value).unwrap();
    }
    let css = "print and (-webkit-min-device-pixel-ratio: 3) and (width: 20rem) and (width: 40ch) \
               and (device-width: 500px) and (color-gamut: srgb) and (not (color-gamut: rec2020)) \
               and (any-pointer: fine) and (any-pointer: coarse)";
    assert_eq!(media(css, &device), Ok(true));

    assert_eq!(device.set("widht", 1.0).unwrap_err().name(), Some("widht"));
    assert_eq!(device.set_keyword("hover", "always").unwrap_err().name(), Some("always"));
    assert_eq!(device.set("hover", 1.0).unwrap_err().kind(), ValueErrorKind::Invalid);
}

#[test]
fn a_media_query_is_a_tree_that_can_be_read() {
    let arena = Arena::new();
    let list = parse_media_queries(values(&arena, "not print and (1px < width <= 2em) and (a), ?"))
        .unwrap();
    let [query, malformed] = list.queries() else { panic!() };
    assert!(query.is_negated() && query.media_type().unwrap() == "print" && !query.is_malformed());
    assert!(malformed.is_malformed() && malformed.values().source() == "?");

    let Some(Condition::And(operands)) = query.condition() else { panic!() };
    let [Condition::Test(feature), Condition::Unknown(term)] = &operands[..] else { panic!() };
    let comparisons = feature.comparisons().map(|(how, value)| match value {
        FeatureValue::Numeric(value) => (how, value.to_string()),
        _ => panic!(),
    });
    let expected = [(Comparison::Greater, "1px".into()), (Comparison::LessOrEqual, "2em".into())];
    assert_eq!(comparisons.collect::<Vec<_>>(), expected);
    assert_eq!((feature.name(), term.source()), ("width", "(a)"));
}

#[test]
fn container_queries_compare_the_size_of_a_box() {
    use ValueErrorKind::{Invalid, Missing, Unsupported};
    let container = ValueContext::new().container_width(300.0).container_height(200.0).em(10.0);
    let matches = |css: &str, container: &ValueContext| {
        let arena = Arena::new();
        parse_container_queries(values(&arena, css))
            .and_then(|it| it.matches(container))
            .map_err(|it| it.kind())
    };
    for (css, expected) in [
        ("(inline-size = 30em)", Ok(true)),
        ("card (max-block-size: 199px)", Ok(false)),
        ("card", Ok(true)),
        ("not (orientation: portrait)", Ok(true)),
        ("(width < 1px), (aspect-ratio: 3/2)", Ok(true)),
        ("(width) or (color)", Ok(false)),
        ("(width) or style(--a: 1)", Ok(true)),
        ("(width) and style(--a: 1)", Err(Unsupported)),
        ("(width > 1rem)", Err(Missing)),
        ("none (width)", Err(Invalid)),
        ("a b", Err(Invalid)),
        ("(width),", Err(Invalid)),
        ("", Err(Invalid)),
    ] {
        assert_eq!(matches(css, &container), expected, "{css}");
    }
    assert_eq!(matches("(inline-size: 200px)", &container.vertical(true)), Ok(true));
}

#[test]
fn what_a_validator_finds_valid_is_supported() {
    let mut validator = Validator::all();
    for (css, expected) in [
        ("(display: grid)", Some(true)),
        ("(display: grid !important)", Some(true)),
        ("(display: grid;)", Some(false)),
        ("(display: gird)", Some(false)),
        ("(display: -ms-grid)", Some(false)),
        ("(-moz-appearance: var(--a))", Some(false)),
        ("(top: var(--a)) and (--b: c)", Some(true)),
        ("not (nonsense)", Some(true)),
        ("(a: b) or (not (c: d))", Some(true)),
        ("selector(a > :is(b, c):has(d))", Some(true)),
        ("selector(a, b)", Some(false)),
        ("selector(:is(a, :nonsense))", Some(false)),
        ("selector(::-moz-range-thumb)", Some(false)),
        ("selector(a {} b)", Some(false)),
        ("selector()", Some(false)),
        ("font-tech(color-COLRv1) and font-format(woff2)", Some(true)),
        ("font-tech(a) or font-format(b)", Some(false)),
        ("at-rule(@layer) and at-rule(@starting-style)", Some(true)),
        ("at-rule(@nonsense) or at-rule(@-moz-document)", Some(false)),
        ("display: grid", None),
        ("(a: b) and (c: d) or (e: f)", None),
    ] {
        let arena = Arena::new();
        let condition = parse_supports(values(&arena, css)).ok();
        assert_eq!(condition.map(|it| it.matches(&mut validator).unwrap()), expected, "{css}");
    }
}

#[test]
fn an_engine_can_say_what_it_supports() {
    let arena = Arena::new();
    let condition = parse_supports(values(&arena, "( a: b ) and (not selector(c))")).unwrap();
    let knows = |test| Ok(matches!(test, SupportsTest::Declaration(it) if it.source() == "a: b"));
    assert_eq!(condition.matches_with(knows), Ok(true));
}
