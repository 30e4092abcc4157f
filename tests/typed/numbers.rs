//! Numbers, units and math functions.

use simdcss::Arena;
use simdcss::grammar::Unit;
use simdcss::typed::{NumericKind, ValueContext, ValueError, ValueErrorKind, parse_numeric};

use crate::values;

fn resolve(css: &str, context: &ValueContext) -> Result<(NumericKind, f64), ValueError> {
    let arena = Arena::new();
    let numeric = parse_numeric(values(&arena, css))?;
    Ok((numeric.kind(), numeric.resolve(context)?))
}

#[test]
fn values_resolve_to_their_canonical_unit() {
    use NumericKind::*;
    let context = ValueContext::new().em(10.0).rem(20.0).percent(1000.0).resolution(2.0);
    let context = context.viewport_width(800.0).viewport_height(600.0).small_viewport_height(500.0);
    for (css, kind, expected) in [
        (" 1.5 /**/", Number, 1.5),
        ("25%", Percentage, 250.0),
        ("1IN", Length, 96.0),
        (r"2\65 m", Length, 20.0),
        ("40Q", Length, 96.0 / 2.54),
        ("10vmin", Length, 60.0),
        ("calc(10svh + 10svw + 10dvb)", Length, 190.0),
        ("0.5turn", Angle, 180.0),
        ("250ms", Time, 0.25),
        ("2kHz", Frequency, 2000.0),
        ("192dpi", Resolution, 2.0),
        ("calc(1fr * 2)", Flex, 2.0),
        ("calc(50% - 2em)", Length, 480.0),
        ("-webkit-calc(1px + 2px * 3 - 8px / 2 / 2)", Length, 5.0),
        ("calc(10% + 1deg)", Angle, 101.0),
        ("calc(1rem * 1rem / 1em)", Length, 40.0),
        ("calc(10% / 1px)", Number, 100.0),
        ("calc((1 + 2) * (3", Number, 9.0),
        ("min(1em, 5%, 12px)", Length, 10.0),
        ("clamp(3px, 1px, 2px)", Length, 3.0),
        ("clamp(none, 5px, 2px)", Length, 2.0),
        ("round(-2.5)", Number, -2.0),
        ("round(up, 11px, -5px)", Length, 15.0),
        ("round(to-zero, -11px, 5px)", Length, -10.0),
        ("round(down, -1, infinity)", Number, f64::MIN),
        ("round(line-width, 1.7px)", Length, 1.5),
        ("round(line-width, 0.1px)", Length, 0.5),
        ("mod(-18px, 5px)", Length, 2.0),
        ("rem(-18px, 5px)", Length, -3.0),
        ("mod(-1, infinity)", Number, 0.0),
        ("sin(30deg)", Number, 0.5),
        ("sign(cos(90deg))", Number, 0.0),
        ("sign(sin(-.5turn))", Number, 0.0),
        ("tan(-90deg)", Number, f64::MIN),
        ("sign(1cm - 10mm)", Number, 0.0),
        ("sign(350ms - .35s)", Number, 0.0),
        ("cos(pi)", Number, -1.0),
        ("atan2(1em, -10px)", Angle, 135.0),
        ("acos(0)", Angle, 90.0),
        ("hypot(3px, -4px)", Length, 5.0),
        ("pow(2, sqrt(9))", Number, 8.0),
        ("calc(log(8, 2) + log(exp(2)))", Number, 5.0),
        ("calc(sign(1em - 11px) * abs(-2s))", Time, -2.0),
        ("progress(5px, 0px, 1rem)", Number, 0.25),
        ("calc(1px / 0)", Length, f64::MAX),
        ("calc(1 / min(0, -0))", Number, f64::MIN),
        ("max(1, NaN)", Number, 0.0),
        ("pow(1, NaN)", Number, 0.0),
    ] {
        let found = resolve(css, &context).unwrap_or_else(|error| panic!("{css}: {error}"));
        assert!(found.0 == kind && (found.1 - expected).abs() < 1e-9, "{css}: {found:?}");
    }
}

#[test]
fn what_breaks_the_grammar_or_the_types_is_invalid() {
    let cases = "|1px 2px|auto|pi|1foo|(1px)|calc()|calc(1px + 1)|calc(0 + 1px)|calc(1px+ 2px)|\
        calc(1px +(2px))|calc(1px 2px)|calc(1px,)|calc(1px * 1px)|calc(1 / 1px)|calc([1])|calc(-pi)|\
        calc(1% + 1px + 1deg)|calc((1% + 1px) / (1% + 1s) * 1s)|min(1px,)|min(1px, 1s)|clamp(1, 2)|\
        clamp(1, none, 2)|round(1px)|round(up)|round(1, up)|mod(1)|sin(1px)|sqrt(4px)|pow(2px, 2px)|f(1)";
    for css in cases.split('|') {
        let arena = Arena::new();
        let kind = parse_numeric(values(&arena, css)).map_err(|error| error.kind());
        assert_eq!(kind.err(), Some(ValueErrorKind::Invalid), "{css}");
    }
}

#[test]
fn an_error_names_what_is_missing() {
    use ValueErrorKind::{Missing, NeedsSubstitution, Unsupported};
    for (css, kind, name) in [
        ("1%", Missing, Some("percent")),
        ("calc(1px + 0 * 1rlh)", Missing, Some("rlh")),
        ("1svh", Missing, Some("viewport_height")),
        ("1cqi", Missing, Some("container_width")),
        ("sibling-index()", Missing, Some("sibling_index")),
        ("calc(1px + var(--a))", NeedsSubstitution, None),
        ("1px env(a)", NeedsSubstitution, None),
        ("random(1, 2)", Unsupported, Some("random")),
    ] {
        let error = resolve(css, &ValueContext::new()).unwrap_err();
        assert_eq!((error.kind(), error.name()), (kind, name), "{css}");
    }
}

/// So a caller can supply whatever an error names, and each font unit has a size of its own.
#[test]
fn every_unit_resolves_once_what_it_names_is_set() {
    for unit in Unit::ALL {
        let (css, mut context) = (format!("1{unit}"), ValueContext::new());
        while let Err(error) = resolve(&css, &context) {
            let name = error.name().unwrap();
            assert!(
                name == unit.name() || name.ends_with("width") || name.ends_with("height"),
                "{unit}"
            );
            context.set(name, 100.0).unwrap();
        }
        assert!(resolve(&css, &context).unwrap().1 > 0.0);
    }
    assert_eq!(ValueContext::new().set("px", 1.0).unwrap_err().name(), Some("px"));
}

#[test]
fn a_plain_value_keeps_its_number_and_unit() {
    let arena = Arena::new();
    let parts = values(&arena, "+1.50EM 5% min(1px, 2%)").iter().skip_whitespace().map(|value| {
        let it = parse_numeric(value).unwrap();
        (it.value(), it.unit(), it.has_percentage(), it.to_string())
    });
    let expected = [
        (Some(1.5), Some(Unit::Em), false, "1.5em".into()),
        (Some(5.0), None, true, "5%".into()),
        (None, None, true, "min(1px, 2%)".into()),
    ];
    assert_eq!(parts.collect::<Vec<_>>(), expected);
}
