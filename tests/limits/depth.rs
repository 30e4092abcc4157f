//! Nesting beyond the limit is refused, and nesting at the limit needs no more stack than none.

use simdcss::{Arena, ErrorKind, Parser, Serializer};

const LIMIT: usize = 4096;

/// An opener, its closer, and the text around them that makes a stylesheet of it.
const NESTS: [(&str, &str, [&str; 2]); 8] = [
    ("(", ")", ["", "{}"]),
    ("f(", ")", ["@a ", ";"]),
    ("a{", "}", ["", ""]),
    ("@media print{", "}", ["", ""]),
    ("a:{", "}x", ["", "{}"]),
    ("[", "]", ["a{b:", "}"]),
    ("{", "}", ["a{--b:", "}"]),
    ("f(", ")", ["a{unicode-range:", "}"]),
];

/// Each of the [`NESTS`] at `depth`, closed and left open.
fn sheets(depth: usize) -> impl Iterator<Item = String> {
    NESTS.into_iter().flat_map(move |(open, close, [before, after])| {
        let levels = depth - before.matches('{').count();
        let unclosed = [before, &open.repeat(levels)].concat();
        [[&unclosed, &close.repeat(levels), after].concat(), unclosed]
    })
}

#[test]
fn a_million_openers_are_refused_with_the_limit_named() {
    for (open, ..) in &NESTS[..4] {
        let error = simdcss::parse_stylesheet(&Arena::new(), &open.repeat(1_000_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
        assert!(error.to_string().contains("limit of 4096 (max_depth)"), "{error}");
    }
}

#[test]
fn every_entry_point_refuses_one_level_more_than_the_limit() {
    for limit in [1, 2, 30, 31, 32, 200, LIMIT] {
        let (parser, arena) = (Parser::new().max_depth(limit), Arena::new());
        assert!(sheets(limit).all(|css| parser.parse_stylesheet(&arena, &css).is_ok()), "{limit}");
        for css in sheets(limit + 1) {
            let errors = [
                parser.parse_stylesheet(&arena, &css).err(),
                parser.parse_stylesheet_contents(&arena, &css).err(),
                parser.parse_block_contents(&arena, &css).err(),
                parser.parse_rule(&arena, &css).err(),
                parser.parse_declaration(&arena, &css).err(),
                parser.parse_component_value(&arena, &css).err(),
                parser.parse_component_values(&arena, &css).err(),
                parser.parse_comma_separated(&arena, &css).err(),
            ];
            assert_eq!(errors.map(|it| it.map(|it| it.kind())), [Some(ErrorKind::TooDeep); 8]);
        }
    }
}

#[test]
fn the_library_works_at_the_limit_on_a_small_stack() {
    let work = || {
        for css in sheets(LIMIT) {
            let arena = Arena::new();
            let sheet = simdcss::parse_stylesheet(&arena, &css).unwrap();
            let values = sheet.contents().values();
            // Only `(((…` without a block is no rule.
            assert!(sheet.walk().count() >= LIMIT || sheet.diagnostics().has_errors());
            assert!(values.walk().count() >= LIMIT);
            assert_eq!(Serializer::lossless().to_string(sheet), css);

            let printed = Serializer::normalized().to_string(sheet);
            let again = simdcss::parse_stylesheet(&arena, &printed).unwrap();
            assert_eq!(again.walk().count(), sheet.walk().count());
            assert!(Serializer::normalized().to_string(values).starts_with(&css));

            let (rules, first) = (sheet.rules(), sheet.walk().next());
            assert!(format!("{sheet:#?} {rules:#?} {first:?} {:?}", values.iter()).contains(&css));
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[cfg(all(feature = "cli", unix))]
mod command {
    use super::{LIMIT, NESTS, sheets};
    use crate::support::{self, Run};

    /// `RUST_MIN_STACK` is for any threads that the command starts.
    fn on_a_small_stack(args: &[&str], css: &str) -> Run {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", r#"ulimit -s 256 && exec "$@""#, "sh", env!("CARGO_BIN_EXE_simdcss")]);
        support::run(shell.args(args).env("RUST_MIN_STACK", "262144"), css.as_bytes())
    }

    #[test]
    fn a_million_openers_are_refused_with_the_option_named() {
        for ((open, ..), command) in NESTS.iter().zip(["parse", "check", "print", "parse"]) {
            let run = on_a_small_stack(&[command], &open.repeat(1_000_000));
            assert_eq!((run.status, &*run.stdout), (2, ""));
            assert!(run.stderr.contains("4096") && run.stderr.contains("--max-depth"), "{run:?}");
        }
    }

    #[test]
    fn every_command_works_at_the_limit_on_a_small_stack() {
        for css in sheets(LIMIT).step_by(2) {
            for args in
                [&["parse", "--spans", "--comments"], &["parse", "--as", "component-values"]]
            {
                let json = on_a_small_stack(args, &css);
                assert_eq!(json.status, 0, "{}", json.stderr);
                assert!(json.stdout.matches(r#""type":"#).count() >= LIMIT);
                assert!(json.stdout.ends_with("}\n"));
            }
            let printed = on_a_small_stack(&["print"], &css);
            assert!(printed.status == 0 && printed.stdout.len() >= 2 * LIMIT, "{}", printed.stderr);
            let checked = on_a_small_stack(&["check", "--max-diagnostics", "5"], &css);
            assert_eq!(checked.status, i32::from(css.contains("}x")), "{}", checked.stderr);
        }
    }
}
