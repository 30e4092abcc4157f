//! The library and the command answer the cases that the tests of C, Python and JavaScript answer too.

use serde_json::Value;
use simdcss::grammar::{Checker, Dialect, Nesting, SelectorParser, Validator};
use simdcss::typed::{self, Device, Splitter, ValueContext};
use simdcss::{Arena, Declaration, Item, LineIndex, Node, Parser, Serializer, Stylesheet};

use crate::support::simdcss;

/// Holds `answer` to each case, unless it has none for that job. Gives how many it has answered.
fn run_cases(answer: fn(&str, &str) -> Option<Vec<String>>) -> usize {
    let lines = include_str!("../data/bindings.tsv").lines().filter(|it| !it.starts_with('#'));
    let answered = lines.filter_map(|line| {
        let [job, css, expected] = line.split('\t').collect::<Vec<_>>()[..] else { panic!() };
        answer(job, css).map(|parts| assert_eq!(parts.join(" | "), expected, "{job} of {css}"))
    });
    answered.count()
}

#[test]
fn the_library_answers_the_cases_of_all_bindings() {
    assert!(run_cases(|job, css| Some(by_library(job, css).unwrap())) >= 26);
}

#[test]
fn the_command_answers_those_that_it_has_a_form_for() {
    assert!(run_cases(by_command) >= 17);
}

fn declarations(sheet: Stylesheet<'_>) -> impl Iterator<Item = Declaration<'_>> {
    sheet.walk().filter_map(|node| if let Node::Declaration(it) = node { Some(it) } else { None })
}

fn declaration(name: &str, value: &str, is_important: bool) -> String {
    format!("{name}: {value}{}", if is_important { " !important" } else { "" })
}

fn with_commas(numbers: &[impl ToString]) -> String {
    Vec::from_iter(numbers.iter().map(ToString::to_string)).join(",")
}

fn by_library(job: &str, css: &str) -> Result<Vec<String>, Box<dyn std::error::Error>> {
    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet = parser.parse_stylesheet(&arena, css)?;
    let valid = parser.validate(&arena, sheet, &mut Validator::all())?;
    let values = parser.parse_component_values(&arena, css)?.value();
    Ok(match job {
        "tokens" => sheet.tokens().iter().map(|it| it.kind().name().into()).collect(),
        "declarations" => declarations(sheet)
            .map(|it| declaration(&it.name().to_cow(), it.values().source(), it.is_important()))
            .collect(),
        "specificity" => specificities(sheet),
        "urls" => sheet.urls().map(|it| format!("{} {}", it.kind().name(), it.value())).collect(),
        "check" | "check-tailwind" => {
            let mut checker = Checker::validating(Validator::all());
            checker.set_dialects((job == "check-tailwind").then_some(Dialect::Tailwind));
            let (found, lines) = (parser.check(&arena, css, &mut checker)?, LineIndex::new(css));
            let placed = found.map(|it| (lines.position(it.span().start), it.code().name()));
            placed.map(|(at, code)| format!("{}:{} {code}", at.line, at.column)).collect()
        }
        "normalize" => Serializer::normalized().to_string(valid).lines().map(Into::into).collect(),
        "keep-valid" => vec![valid.contents().kept_source()?],
        "color" => match typed::parse_color(values) {
            Ok(color) => vec![with_commas(&color.to_rgba8()?)],
            Err(error) => vec![error.kind().name().into()],
        },
        "length" => match typed::parse_numeric(values) {
            Ok(it) => vec![it.resolve(&ValueContext::new().em(16.0).percent(1000.0))?.to_string()],
            Err(error) => vec![error.kind().name().into()],
        },
        "longhands" => {
            let shorthand = parser.parse_declaration(&arena, css)?.value().unwrap();
            Splitter::new().longhands(shorthand)?.iter().map(ToString::to_string).collect()
        }
        "media" => {
            let queries = typed::parse_media_queries(values)?;
            vec![queries.matches(&Device::screen(800.0, 600.0))?.to_string()]
        }
        "rewrite" => vec![simdcss::rewrite_urls(css, |it| Some(format!("/v 2/{}", it.value())))?],
        "edit" => {
            let mut editor = sheet.editor();
            declarations(sheet).try_for_each(|it| editor.replace(it.values(), "blue"))?;
            vec![editor.to_text()?]
        }
        _ => panic!("no job is called {job}"),
    })
}

fn specificities(sheet: Stylesheet<'_>) -> Vec<String> {
    let (mut parser, mut found) = (SelectorParser::new(), Vec::new());
    let mut descent = sheet.contents().descend(Nesting::TOP_LEVEL);
    while let Some((item, &mut nesting)) = descent.advance() {
        let Item::Rule(rule) = item else { continue };
        let (list, inside) = parser.parse_rule(rule, nesting);
        descent.set_inside(inside);
        for selector in list.into_iter().flatten().flat_map(|list| list.iter()) {
            let it = selector.specificity();
            let weight = with_commas(&[it.ids(), it.classes(), it.types()]);
            found.push(format!("{} {weight}", selector.source()));
        }
    }
    found
}

fn by_command(job: &str, css: &str) -> Option<Vec<String>> {
    let call = |args: &str, css: &str| simdcss(&Vec::from_iter(args.split(' ')), css);
    let rows =
        |table: &str| call(&format!("table {table} --format jsonl"), css).lines().into_iter();
    let text = |row: &Value, key: &str| row[key].as_str().unwrap().to_owned();
    let check = |args: &str| {
        let report = call(args, css).json();
        let place = |it: &Value| format!("{}:{} {}", it["line"], it["column"], text(it, "code"));
        report["diagnostics"].as_array().unwrap().iter().map(place).collect()
    };
    Some(match job {
        "tokens" => {
            call("tokens --comments", css).lines().iter().map(|it| text(it, "type")).collect()
        }
        "declarations" => rows(job)
            .map(|it| {
                declaration(&text(&it, "property"), &text(&it, "value"), it["important"] == true)
            })
            .collect(),
        "specificity" => Vec::from_iter(rows("selectors").map(|row| {
            let weight = ["ids", "classes", "types"].map(|it| &row[format!("specificity_{it}")]);
            format!("{} {}", text(&row, "text"), with_commas(&weight))
        })),
        "urls" => {
            rows(job).map(|it| format!("{} {}", text(&it, "kind"), text(&it, "url"))).collect()
        }
        "check" => check("check --validate=all --format json"),
        "check-tailwind" => check("check --validate=all --format json --dialect tailwind"),
        "normalize" => call("print --validate=all", css).stdout.lines().map(Into::into).collect(),
        "keep-valid" => vec![call("print --lossless --validate=all", css).stdout],
        "color" => {
            let rows =
                call("table values --format jsonl", &format!("a {{ color: {css} }}")).lines();
            let byte = |key| rows[0][key].as_f64().map(|it| (it * 255.0).round());
            let bytes: Option<Vec<_>> =
                ["red", "green", "blue", "alpha"].into_iter().map(byte).collect();
            vec![bytes.map_or("invalid".into(), |it| with_commas(&it))]
        }
        _ => return None,
    })
}
