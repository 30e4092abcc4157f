//! Shorthands, and the facts about properties.

use simdcss::grammar::Property;
use simdcss::typed::{Splitter, ValueError, ValueErrorKind};
use simdcss::{Arena, Parser};

use crate::{laws, support, values};

/// The longhands that `css` does not just reset. Each name is without the shorthand's own.
fn split(splitter: &mut Splitter, css: &str) -> Result<String, ValueError> {
    let arena = Arena::new();
    let declaration = Parser::new().parse_declaration(&arena, css).unwrap().value().unwrap();
    let longhands = splitter.longhands(declaration)?;
    let (property, value) = (declaration.property().unwrap(), declaration.values().source());
    assert!(laws::of_splitting(splitter, property, value), "{css}");
    let prefix = format!("{}-", declaration.name());
    let given = longhands
        .iter()
        .filter(|it| !it.is_reset())
        .map(|it| it.to_string().replacen(&prefix, "", 1));
    Ok(given.collect::<Vec<_>>().join("; "))
}

#[test]
fn each_part_goes_to_its_longhand() {
    let cases = r#"
        margin: 1px/**/2px 3px !important => top: 1px; right: 2px; bottom: 3px; left: 2px
        overflow: INHERIT => x: INHERIT; y: INHERIT
        border-top: calc(1px + 1em) red => width: calc(1px + 1em); color: red
        border-inline: dotted => start-style: dotted; end-style: dotted
        border-top-radius: 1px 2px / 3px => border-top-left-radius: 1px 3px; border-top-right-radius: 2px 3px
        border-image: 1 fill / / 2 url(a) => source: url(a); slice: 1 fill; outset: 2
        background: top / auto 1px content-box => position-x: center; position-y: top; size: auto 1px; origin: content-box; clip: content-box
        background-position: bottom 1px left, 2px => x: left, 2px; y: bottom 1px, center
        flex: 2 => grow: 2; basis: 0%
        flex: 1px 0 0 => grow: 0; shrink: 0; basis: 1px
        flex: none => grow: 0; shrink: 0; basis: auto
        font: normal italic 700 1em/2 a b, "c" => style: italic; variant-ligatures: normal; weight: 700; size: 1em; line-height: 2; family: a b, "c"
        font-variant: ordinal small-caps slashed-zero => caps: small-caps; numeric: ordinal slashed-zero
        font-synthesis: style => weight: none; style: auto; small-caps: none; position: none
        list-style: none => type: none
        list-style: none square => type: square; image: none
        white-space: pre => collapse: preserve; text-wrap-mode: nowrap
        place-content: last baseline => align-content: last baseline; justify-content: start
        grid-area: a / 2 => grid-row-start: a; grid-column-start: 2; grid-row-end: a
        grid: dense auto-flow 1fr / 2px => template-columns: 2px; auto-rows: 1fr; auto-flow: row dense
        grid-template: [a] "x" 1fr [b] [c] "y" / 2px => rows: [a] 1fr [b c] auto; columns: 2px; areas: "x" "y"
        transition: 1s ease-in top 2s, ease ease => property: top, ease; duration: 1s, 0s; timing-function: ease-in, ease; delay: 2s, 0s; behavior: normal, normal
        animation: -1s reverse reverse 2 => name: reverse; delay: -1s; iteration-count: 2; direction: reverse
        animation: a -2s 1s => name: a; duration: 1s; delay: -2s
        animation-range: entry 10% => start: entry 10%; end: entry
        column-rule: red, repeat(2, 1px, solid) => width: medium, repeat(2, 1px, medium); style: none, repeat(2, none, solid); color: red, repeat(2, currentcolor, currentcolor)
        outline: -webkit-focus-ring-color -webkit-calc(2px) => width: -webkit-calc(2px); color: -webkit-focus-ring-color
        mask-image: -webkit-gradient(a), image(/*0*/red) => mask-image: -webkit-gradient(a), image( /*0*/red)
        page-break-after: always => break-after: page
        -webkit-flex-flow: wrap => flex-wrap: wrap
        word-wrap: var(--a) => overflow-wrap: var(--a)
        cursor: -moz-grab => cursor: -moz-grab
        -webkit-perspective: 1 => -webkit-perspective: 1"#;
    let mut splitter = Splitter::new();
    for (css, expected) in cases.trim().lines().map(|line| line.trim().split_once(" => ").unwrap())
    {
        assert_eq!(split(&mut splitter, css).as_deref(), Ok(expected), "{css}");
    }
}

#[test]
fn what_is_left_out_is_reset_in_every_layer() {
    let (arena, mut splitter) = (Arena::new(), Splitter::new());
    let longhands =
        splitter.split(Property::Background, values(&arena, "url(a) 1px, red")).unwrap();
    let texts: Vec<_> = longhands.iter().map(|it| it.values(&arena).unwrap().source()).collect();
    let expected = "url(a), none|1px, 0%|center, 0%|auto, auto|repeat, repeat|scroll, scroll|\
                    padding-box, padding-box|border-box, border-box|red|normal";
    assert_eq!(texts.join("|"), expected);

    let longhands = splitter.split(Property::Border, values(&arena, "0")).unwrap();
    assert!(
        longhands.iter().any(|it| it.is_reset() && it.to_string() == "border-image-slice: 100%")
    );
}

#[test]
fn what_cannot_be_split_says_why() {
    use ValueErrorKind::*;
    for (css, kind) in [
        ("margin: 0 var(--a)", NeedsSubstitution),
        ("font: menu", SystemFont),
        ("margin: red", Invalid),
        ("margin:", Invalid),
        ("color: 1px", Invalid),
        ("color: var(a)", Invalid),
        ("color: var(--a) !a", Invalid),
        ("color: -moz-a)", Invalid),
        ("background-position: block-start", Unsupported),
        ("background: -moz-linear-gradient(red, blue)", Unsupported),
        ("--a: 1", Unsupported),
    ] {
        assert_eq!(
            split(&mut Splitter::new(), css).map_err(|error| error.kind()),
            Err(kind),
            "{css}"
        );
    }
}

#[test]
fn every_property_has_its_facts() {
    let (arena, mut splitter) = (Arena::new(), Splitter::new());
    for &property in Property::ALL {
        assert!(laws::of_splitting(&mut splitter, property, "unset"), "{property}");
        assert!(property.longhands().iter().all(|it| !it.is_shorthand() && it.unaliased() == *it));
        match property.initial_value() {
            Some(initial) => {
                assert!(splitter.split(property, values(&arena, initial)).is_ok(), "{property}")
            }
            None => {
                assert!(property.is_shorthand() || property == Property::FontFamily, "{property}")
            }
        }
    }
    assert!(Property::Font.is_inherited() && Property::WordWrap.is_inherited());
    assert!(
        !Property::Border.is_inherited()
            && !Property::All.longhands().contains(&Property::Direction)
    );
}

/// This covers the shorthands that Chromium lacks too.
#[test]
#[ignore = "needs the outside data"]
fn the_valid_values_of_the_suite_split_into_valid_longhands() {
    let lines =
        std::fs::read_to_string(support::shared("conformance/wpt-css/values.jsonl")).unwrap();
    let (mut splitter, mut count) = (Splitter::new(), 0);
    for case in lines.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let property =
            case["property"].as_str().and_then(Property::named).filter(|it| it.is_shorthand());
        if let Some((property, css)) = property.zip(case["value"].as_str()) {
            count += usize::from(laws::of_splitting(&mut splitter, property, css));
        }
    }
    println!("{count} values split");
    assert!(count > 2000);
}
