//! `var()`.

use simdcss::grammar::Property;
use simdcss::typed::{Splitter, ValueErrorKind, parse_color, substitute};
use simdcss::{Arena, Parser};

use crate::values;

const VARIABLES: [(&str, &str); 13] = [
    ("--off", "var(--empty) var(--none, INITIAL)"),
    ("--one", " 1 "),
    ("--two", "var(--one) VAR(--one)"),
    ("--empty", ""),
    ("--initial", "initial"),
    ("--broken", "var(--none)"),
    ("--self", "var(--self, 1)"),
    ("--ping", "var(--pong, 1)"),
    ("--pong", "var(--ping, 2)"),
    ("--beside", "var(--ping, 3)"),
    ("--open", "f('a"),
    ("--escape", r"a\62"),
    ("--closes", "1); color: red"),
];

#[test]
fn references_are_replaced_token_by_token() {
    use ValueErrorKind::{Cycle, Invalid, UndefinedVariable};
    for (css, expected) in [
        ("f(var( --two ), env(a))", Ok("f(1 1, env(a))")),
        ("var(--one)px -var(--one)", Ok("1/**/px -var(--one)")),
        ("var(--one)var(--empty)var(--one)", Ok("1/**/1")),
        ("var(--none, a, var(--one))", Ok("a, 1")),
        ("var(--none,)", Ok("")),
        ("var(--one, var(--none))", Ok("1")),
        ("var(--initial, a) var(--broken, b) var(--self, c)", Ok("a b c")),
        ("var(--off, a)", Ok("a")),
        ("var(--beside) var(--pong, 4)", Ok("3 4")),
        ("var(--open) b", Ok("f('a') b")),
        ("var(--escape) c", Ok(r"a\62/**/ c")),
        ("f(var(--closes, a))", Ok("f(a)")),
        ("var(--ONE)", Err((UndefinedVariable, Some("--ONE")))),
        ("var(--broken)", Err((UndefinedVariable, Some("--none")))),
        ("var(--ping)", Err((Cycle, Some("--ping")))),
        ("var(one)", Err((Invalid, None))),
        ("var(--one 1)", Err((Invalid, None))),
        ("var(--one) 'a\n", Err((Invalid, None))),
        ("var(--one, url(a b))", Err((Invalid, None))),
        ("a)", Err((Invalid, None))),
    ] {
        let (arena, mut asked) = (Arena::new(), Vec::new());
        let result = substitute(&arena, values(&arena, css), |name| {
            assert!(!asked.contains(&name.to_owned()), "{name} is asked for twice");
            asked.push(name.to_owned());
            VARIABLES.iter().find(|it| it.0 == name).map(|it| it.1)
        });
        assert_eq!(
            result.as_ref().map(|it| it.source()).map_err(|it| (it.kind(), it.name())),
            expected,
            "{css}"
        );
    }
}

#[test]
fn the_result_is_split_and_read_like_any_value() {
    let (arena, css) =
        (Arena::new(), "--rgb: 1 2 3; --line: solid rgb(var(--rgb)); outline: 0 var(--line)");
    let style = Parser::new().parse_block_contents(&arena, css).unwrap().value();
    let lookup =
        |name: &str| style.declarations().find(|it| it.name() == name).map(|it| it.values());
    let outline = substitute(&arena, lookup("outline").unwrap(), lookup).unwrap();
    let longhands = Splitter::new().split(Property::Outline, outline).unwrap();
    let color = parse_color(longhands[2].values(&arena).unwrap()).unwrap();
    assert_eq!(color.to_rgba8(), Ok([1, 2, 3, 255]));
}
