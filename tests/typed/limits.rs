//! Why values are refused, deep and huge ones among them, and allocation.

use simdcss::Arena;
use simdcss::grammar::{Property, Validator};
use simdcss::typed::ValueErrorKind::{self, TooDeep, TooLarge};
use simdcss::typed::{
    AbsoluteColor, Splitter, ValueContext, ValueError, parse_color, parse_container_queries,
    parse_media_queries, parse_numeric, parse_supports, substitute,
};

use crate::{heap, laws, values};

type Read = fn(&Arena, &str) -> Option<ValueError>;

const NUMERIC: Read = |arena, css| parse_numeric(values(arena, css)).err();
const COLOR: Read = |arena, css| parse_color(values(arena, css)).err();
const MEDIA: Read = |arena, css| parse_media_queries(values(arena, css)).err();
const CONTAINER: Read = |arena, css| parse_container_queries(values(arena, css)).err();
const SUPPORTS: Read = |arena, css| parse_supports(values(arena, css)).err();
const VARIABLES: Read = |arena, css| substitute(arena, values(arena, css), |_| None::<&str>).err();
const FONT: Read = |arena, css| Splitter::new().split(Property::Font, values(arena, css)).err();

fn refusal(read: Read, css: &str) -> Option<ValueErrorKind> {
    read(&Arena::new(), css).map(|error| error.kind())
}

#[test]
fn deep_values_are_refused_within_a_small_stack() {
    let test = || {
        for (read, open, middle, close) in [
            (NUMERIC, "calc(", "1", ")"),
            (NUMERIC, "round(1, ", "1", ")"),
            (COLOR, "color-mix(red, ", "red", ")"),
            (COLOR, "light-dark(red, ", "red", ")"),
            (COLOR, "rgb(from ", "red", " r g b)"),
            (MEDIA, "(", "color", ")"),
            (CONTAINER, "(", "width", ")"),
            (SUPPORTS, "(", "a: b", ")"),
            (VARIABLES, "var(--a, ", "1", ")"),
        ] {
            let nested = |depth| [&open.repeat(depth), middle, &close.repeat(depth)].concat();
            assert_eq!(refusal(read, &nested(63)), None, "{open}");
            assert_eq!(refusal(read, &nested(4000)), Some(TooDeep), "{open}");
        }
    };
    // Unoptimized code needs more than half of this.
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn long_values_are_read_and_huge_ones_refused() {
    for (read, start, item) in [
        (NUMERIC, "min(1", ",1"),
        (COLOR, "color-mix(red", ",red"),
        (MEDIA, "all", ",all"),
        (CONTAINER, "a", ",a"),
        (SUPPORTS, "(a)", "or (a)"),
        (VARIABLES, "a", " var(--a,)"),
        (FONT, "calc(1px) a", ",a"),
    ] {
        let long = |count| [start, &item.repeat(count)].concat();
        assert_eq!(refusal(read, &long(2000)), None, "{start}");
        assert_eq!(refusal(read, &long(50_001)), Some(TooLarge), "{start}");
    }
}

#[test]
fn variables_that_grow_or_chain_without_end_are_refused() {
    for (value, kind) in [("var(--NEXT) var(--NEXT)", TooLarge), ("var(--NEXT, a)", TooDeep)] {
        let last = if kind == TooLarge { 40 } else { 1000 };
        let texts: Vec<_> =
            (1..=last).map(|next| value.replace("NEXT", &next.to_string())).collect();
        let lookup =
            |name: &str| Some(texts.get(name[2..].parse::<usize>().ok()?).map_or("a", |it| it));
        let arena = Arena::new();
        let result = substitute(&arena, values(&arena, "var(--0, a)"), lookup);
        assert_eq!(result.unwrap_err().kind(), kind);
        assert!(arena.allocated_bytes() < 1 << 20);
    }
}

#[test]
fn a_long_name_that_fails_again_and_again_is_refused() {
    let (arena, css) = (Arena::new(), "var(--a,)".repeat(100));
    let broken = format!("var(--{})", "x".repeat(100_000));
    let result = substitute(&arena, values(&arena, &css), |it| (it == "--a").then_some(&broken));
    assert_eq!(result.unwrap_err().kind(), TooLarge);
}

#[test]
fn a_variable_matters_only_where_it_could_make_the_value_valid() {
    use ValueErrorKind::{Invalid, NeedsSubstitution};
    for (css, as_number, as_color) in [
        ("var(--a)", NeedsSubstitution, NeedsSubstitution),
        ("calc(1px * var(--a))", NeedsSubstitution, Invalid),
        ("rgb(var(--a))", Invalid, NeedsSubstitution),
        ("scale(var(--a))", Invalid, Invalid),
    ] {
        assert_eq!([NUMERIC, COLOR].map(|it| refusal(it, css)), [Some(as_number), Some(as_color)]);
    }
}

#[test]
fn colors_and_numbers_allocate_nothing() {
    let css = r"#abc r\65 d currentcolor oklch(60% .1 20) color-mix(in lch, red calc(10%), currentcolor)
        rgb(from light-dark(red, blue) calc(r / 2) g b) 1 2% 3\65 m clamp(1px, 2em + 3%, min(4px, 5px))";
    let context = ValueContext::new().em(1.0).percent(1.0).dark(false);
    let (arena, context) = (Arena::new(), context.current_color(AbsoluteColor::from_rgba8([0; 4])));
    let all = values(&arena, css).iter().skip_whitespace();
    let (read, usage) = heap::watch(usize::MAX, || {
        let colors = all
            .clone()
            .filter_map(|it| Some(parse_color(it).ok()?.resolve(&context).ok()?.to_rgba8()));
        let numbers = all.clone().filter_map(|it| parse_numeric(it).ok()?.resolve(&context).ok());
        (colors.count(), numbers.count())
    });
    assert_eq!((read, usage.allocations), ((6, 4), 0));
}

#[test]
fn extreme_and_cut_values_keep_the_laws() {
    let cases = [
        "color-mix(in hsl, lab(50 calc(infinity) 1e308), color(rec2020 -1e308 calc(NaN) 1e308 / 0))",
        "hwb(from oklch(1 calc(infinity) calc(-infinity)) h calc(w * 1e308) calc(-1 * w))",
        "hypot(1e308in, calc(1px / 0), round(up, 1px, 0px))",
        "not ((width < calc(1px * infinity)) or selector(:is(a)) or (top: var(--a)))",
        "var(--a)var(--b, var(--c|va|r(|\\",
    ];
    let mut validator = Validator::all();
    for css in cases.into_iter().flat_map(|css| (0..=css.len()).map(|end| &css[..end])) {
        laws::of_values(css);
        laws::of_conditions(&mut validator, css);
        laws::of_substitution(css);
    }
}
