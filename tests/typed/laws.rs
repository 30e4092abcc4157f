//! What must hold for any input. The fuzz target `typed` checks these too.

use simdcss::grammar::{Property, Validator};
use simdcss::typed::{
    AbsoluteColor, Device, Splitter, ValueContext, ValueErrorKind, parse_color,
    parse_container_queries, parse_media_queries, parse_numeric, parse_supports, substitute,
};
use simdcss::{Arena, ErrorKind, Parser, TokenKind, Values};

/// There are no values if `css` passes the limit on depth.
fn parse<'a>(arena: &'a Arena, css: &'a str) -> Option<Values<'a>> {
    let parsed = Parser::new().parse_component_values(arena, css);
    parsed.inspect_err(|it| assert_eq!(it.kind(), ErrorKind::TooDeep)).ok().map(|it| it.value())
}

fn full_context() -> ValueContext {
    let mut context =
        ValueContext::new().dark(true).current_color(AbsoluteColor::from_rgba8([1, 2, 3, 4]));
    ValueContext::NAMES.iter().for_each(|name| context.set(name, 7.0).unwrap());
    context
}

/// A number that parses resolves in a full context, and is finite. So is a colour, unless it needs
/// a system colour or a profile, and its serialization can be read back.
pub fn of_values(css: &str) {
    let (arena, context) = (Arena::new(), full_context());
    let Some(values) = parse(&arena, css) else { return };
    if let Ok(numeric) = parse_numeric(values) {
        assert!(numeric.resolve(&context).unwrap().is_finite(), "{css}");
    }
    let Ok(color) = parse_color(values) else { return };
    let text = color.to_string();
    assert!(parse_color(parse(&arena, &text).unwrap()).is_ok(), "{css} gave {text}");
    match color.resolve(&context) {
        Ok(color) => assert!(color.to_srgb().iter().all(|it| it.is_finite()), "{css}"),
        Err(error) => assert_eq!(error.kind(), ValueErrorKind::Missing, "{css}"),
    }
}

/// A shorthand that is split gives exactly its longhands, each with a value that is valid for it.
/// Says whether it was split.
pub fn of_splitting(splitter: &mut Splitter, property: Property, css: &str) -> bool {
    let arena = Arena::new();
    let Some(Ok(longhands)) = parse(&arena, css).map(|it| splitter.split(property, it)) else {
        return false;
    };
    let names: Vec<_> = longhands.iter().map(|it| it.property()).collect();
    assert!(names == property.longhands() || !property.is_shorthand() && names.len() == 1);
    // The standards give these wider grammars than their longhands have.
    let is_wider = matches!(property.unaliased(), Property::Mask);
    for longhand in longhands.iter().filter(|_| !is_wider) {
        let values = parse(&arena, longhand.text()).unwrap();
        let kind = splitter.split(longhand.property(), values).err().map(|error| error.kind());
        assert!(
            matches!(kind, None | Some(ValueErrorKind::TooLarge)),
            "{property}: {css} gave {longhand}"
        );
    }
    true
}

/// A list of media queries matches if one of its queries does, and no condition panics.
pub fn of_conditions(validator: &mut Validator, css: &str) {
    let (arena, device) = (Arena::new(), Device::screen(800.0, 600.0));
    let Some(values) = parse(&arena, css) else { return };
    if let Ok(list) = parse_media_queries(values) {
        let any = list.queries().iter().any(|query| query.matches(&device) == Ok(true));
        assert_eq!(list.matches(&device) == Ok(true), any || list.queries().is_empty(), "{css}");
    }
    if let Ok(Err(error)) = parse_container_queries(values).map(|it| it.matches(&full_context())) {
        assert_eq!(error.kind(), ValueErrorKind::Unsupported, "{css}");
    }
    if let Ok(Err(error)) = parse_supports(values).map(|it| it.matches(validator)) {
        assert!(
            matches!(error.kind(), ValueErrorKind::TooDeep | ValueErrorKind::TooLarge),
            "{css}"
        );
    }
}

/// Substitution leaves no `var()`. The parts of `css` between `|` are the value, and then those of
/// `--a`, `--b` and so on.
pub fn of_substitution(css: &str) {
    let (arena, mut parts) = (Arena::new(), css.split('|'));
    let Some(values) = parts.next().and_then(|it| parse(&arena, it)) else { return };
    let lookup = |name: &str| parts.clone().nth(name.as_bytes()[2].wrapping_sub(b'a').into());
    if let Ok(result) = substitute(&arena, values, lookup) {
        let mut functions = result.tokens().iter().filter(|it| it.kind() == TokenKind::Function);
        assert!(!functions.any(|it| it.source().eq_ignore_ascii_case("var(")), "{css}");
    }
}
