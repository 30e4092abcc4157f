//! The limits of `Parser`, and inputs that would take quadratic time or a deep stack.

use simdcss::{Arena, Diagnostics, Error, ErrorKind, Parser, Severity};

use crate::support::simdcss;

/// The diagnostics of `css` under each older syntax.
fn parse<'a>(
    limits: Parser,
    arena: &'a Arena,
    css: &'a str,
) -> [Result<Diagnostics<'a>, Error>; 3] {
    [
        limits.css3_2013().parse_stylesheet(arena, css).map(|it| it.diagnostics()),
        limits.css22().parse_stylesheet(arena, css).map(|it| it.diagnostics()),
        limits.css2().parse_stylesheet(arena, css).map(|it| it.diagnostics()),
    ]
}

/// A sheet whose brackets nest `depth` deep.
fn nested(depth: usize) -> String {
    format!("a{{b:{}c{}}}", "f(".repeat(depth - 1), ")".repeat(depth - 1))
}

#[test]
fn input_at_a_limit_passes_and_beyond_it_is_refused() {
    let (css, large) = (nested(3), "a{}".repeat(10_000));
    let cases = [
        (Parser::new().max_size(css.len()), Arena::new(), &css, None),
        (Parser::new().max_size(css.len() - 1), Arena::new(), &css, Some(ErrorKind::TooLarge)),
        (Parser::new().max_depth(3), Arena::new(), &css, None),
        (Parser::new().max_depth(2), Arena::new(), &css, Some(ErrorKind::TooDeep)),
        (Parser::new(), Arena::with_limit(50_000), &large, Some(ErrorKind::OutOfMemory)),
    ];
    for (limits, arena, css, refusal) in cases {
        assert_eq!(parse(limits, &arena, css).map(|it| it.err().map(|it| it.kind())), [refusal; 3]);
    }
}

#[test]
fn diagnostics_past_the_limit_are_only_counted() {
    let (arena, css) = (Arena::new(), "a{b:)}".repeat(50));
    for found in parse(Parser::new().max_diagnostics(3), &arena, &css).map(Result::unwrap) {
        assert_eq!((found.total(Severity::Error), found.omitted()), (50, 47));
        let messages: Vec<_> = found.map(|it| it.message()).collect();
        assert_eq!(messages, [messages[0]; 3]);
    }
}

#[test]
fn the_deepest_nesting_needs_no_deep_stack() {
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(|| {
        let (arena, css) = (Arena::new(), nested(4096));
        assert_eq!(parse(Parser::new(), &arena, &css).map(|it| it.unwrap().len()), [0; 3]);
        let css = "@media a{".repeat(4096);
        assert!(parse(Parser::new(), &arena, &css).iter().all(Result::is_ok));
    });
    thread.unwrap().join().unwrap();

    for syntax in ["css3-2013", "css22", "css2"] {
        let run = simdcss(&["parse", "--syntax", syntax, "--max-depth", "50000"], nested(50_000));
        assert_eq!((run.status, run.stdout.matches("\"name\":\"f\"").count()), (0, 49_999));
    }
}

/// A scanner that looked for the end of each of these afresh would take some 10^10 steps.
#[test]
fn what_is_left_open_is_not_scanned_again_and_again() {
    const TIMES: usize = 60_000;
    let (css22, css2) = (Parser::new().css22(), Parser::new().css2());
    // The start, the piece that repeats, and the tokens of each.
    let cases = [
        (css2, ("", 0), ("/* ", 3)),
        (css2, ("", 0), ("/*url(", 3)),
        (css2, ("", 0), ("/*!  ", 4)),
        (css2, ("'", 1), (" /*\\\"", 4)),
        (css2, ("url(", 1), ("/*a\\(", 3)),
        (css22, ("", 0), ("!/**/ ", 3)),
        (css22, ("! /*", 3), ("!/* ", 0)),
    ];
    for (parser, (start, first), (piece, each)) in cases {
        let (arena, css) = (Arena::new(), start.to_owned() + &piece.repeat(TIMES));
        assert_eq!(parser.tokenize(&arena, &css).unwrap().len(), first + each * TIMES, "{piece}");
    }
}
