//! The rows of each table, from the library.

use proptest::collection::vec;
use proptest::proptest;
use proptest::sample::select;
use simdcss::grammar::{Property, Validator};
use simdcss::stats::{Stats, Total};
use simdcss::tables::{Cell, Row, Sheet, Table, Tabulator};
use simdcss::{Arena, Error, ErrorKind, LineIndex, Parser};

use crate::support;

pub fn shown(cell: Cell<'_>) -> String {
    match cell {
        Cell::Null => "-".into(),
        Cell::Boolean(value) => value.to_string(),
        Cell::Integer(value) => value.to_string(),
        Cell::Float(value) => value.to_string(),
        Cell::Text(text) => text.into(),
        Cell::TextList(list) => format!("[{}]", list.iter().collect::<Vec<_>>().join(" ")),
        _ => unreachable!(),
    }
}

/// The cells of the `columns`, with a line for each row.
pub fn lines_of(tabulator: &mut Tabulator, sheet: Sheet<'_>, columns: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let add = |row: Row<'_>| {
        let cells: Vec<_> = columns.split(' ').map(|name| shown(row.get(name).unwrap())).collect();
        lines.push(cells.join("|"));
        Ok::<(), Error>(())
    };
    tabulator.rows(0, sheet, add).unwrap();
    lines
}

fn lines(table: Table, css: &str, columns: &str) -> Vec<String> {
    lines_of(&mut Tabulator::new(&[table]), Sheet::new("", css), columns)
}

fn validated(table: Table, css: &str, columns: &str) -> Vec<String> {
    lines_of(
        &mut Tabulator::new(&[table]).validator(Validator::all()),
        Sheet::new("", css),
        columns,
    )
}

#[test]
fn a_rule_has_its_parent_and_only_its_own_prelude() {
    let css = "@LAYER a;\r\n@media /**/ print {\n é, b { c {} top: 0; d {} } } a..b {}";
    assert_eq!(
        lines(Table::Rules, css, "rule parent depth at_rule prelude has_block line column"),
        [
            "0|-|0|layer|a|false|1|1",
            "1|-|0|media|print|true|2|1",
            "2|1|1|-|é, b|true|3|2",
            "3|2|2|-|c|true|3|9",
            "4|2|2|-|d|true|3|22",
            "5|-|0|-|a..b|true|3|31",
        ]
    );
    let errors = lines(Table::Rules, "a..b {} @keyframes k { 5% {} }", "selector_error");
    assert_eq!(errors, ["a class name must follow `.`", "-", "-"]);
}

#[test]
fn a_declaration_has_its_name_decoded_and_its_value_as_written() {
    let css = r"a { C\4fLOR : R\45 D /**/ ! IMPORTANT; b { --My\:X:{ a } } 9bad: 1; top:; }";
    assert_eq!(
        lines(Table::Declarations, css, "declaration rule property value important column"),
        [r"0|0|color|R\45 D|true|5", "1|1|--My:X|{ a }|false|44", "2|0|top||false|69"]
    );
}

#[test]
fn the_declarations_of_an_attribute_have_no_rule() {
    let mut tabulator = Tabulator::new(&[Table::Declarations]).validator(Validator::all());
    let sheet = Sheet::new("", "top: 0; left: red").attribute(true);
    assert_eq!(
        lines_of(&mut tabulator, sheet, "rule property validity"),
        ["-|top|valid", "-|left|invalid"]
    );
}

#[test]
fn a_selector_lists_its_names_at_any_depth() {
    let css = r"A.b\:C#D[HREF]:Hover:before, *:not(.e, :is(f.e)) { > g {} } @keyframes k { to {} }";
    assert_eq!(
        lines(Table::Selectors, css, "selector rule classes ids types attributes pseudos"),
        [
            "0|0|[b:C]|[D]|[a]|[href]|[:hover ::before]",
            "1|0|[e e]|[]|[* f]|[]|[:not :is]",
            "2|1|[]|[]|[g]|[]|[]",
        ]
    );
    assert_eq!(
        lines(Table::Selectors, css, "text specificity_ids specificity_classes specificity_types"),
        [r"A.b\:C#D[HREF]:Hover:before|1|3|2", "*:not(.e, :is(f.e))|0|1|1", "> g|0|1|2"]
    );
}

#[test]
fn the_names_of_a_selector_are_in_source_order() {
    let css = ":is(:not(.a, :has(.b):hover).c, .d:where(.e)):focus.f {} :is(.g::after, .h) {}";
    assert_eq!(
        lines(Table::Selectors, css, "classes pseudos"),
        ["[a b c d e f]|[:is :not :has :hover :where :focus]", "[h]|[:is]"]
    );
}

#[test]
fn a_value_has_its_owner_its_parent_and_the_function_around_it() {
    let css =
        r"@media (a: 2DPPX) { b.c { d: CALC((5% /**/ + x) f(1e1)) #\46 0, 'q\41' url( u ) } }";
    assert_eq!(
        lines(Table::Values, css, "token rule declaration parent function type text number unit"),
        [
            "0|0|-|-|-|(|(|-|-",
            "1|0|-|0|-|ident|a|-|-",
            "2|0|-|0|-|colon|:|-|-",
            "3|0|-|0|-|dimension|2DPPX|2|dppx",
            "4|1|0|-|-|function|calc|-|-",
            "5|1|0|4|calc|(|(|-|-",
            "6|1|0|5|calc|percentage|5%|5|%",
            "7|1|0|5|calc|delim|+|-|-",
            "8|1|0|5|calc|ident|x|-|-",
            "9|1|0|4|calc|function|f|-|-",
            "10|1|0|9|f|number|1e1|10|-",
            "11|1|0|-|-|hash|F0|-|-",
            "12|1|0|-|-|comma|,|-|-",
            "13|1|0|-|-|string|qA|-|-",
            "14|1|0|-|-|url|u|-|-",
        ]
    );
    let range = lines(Table::Values, "@font-face { unicode-range: U+0-7F }", "type text");
    assert_eq!(range, ["unicode-range|U+0-7F"]);
}

#[test]
fn a_colour_has_its_notation_and_its_value_in_srgb() {
    let columns = "text color_notation red green blue alpha";
    let too_long = format!("color: rgb(calc({}0) 0 0)", "0 + ".repeat(70));
    for (declaration, colours) in [
        ("border: 0 solid #F003", &["F003|hex|1|0|0|0.2"][..]),
        ("COLOR: L\\69me", &["Lime|named|0|1|0|1"]),
        ("fill: transparent", &["transparent|named|0|0|0|0"]),
        ("color: RGBA(255, 0, 51, .5)", &["rgba|rgba|1|0|0.2|0.5"]),
        ("color: color(srgb 2 -1 none)", &["color|color|2|-1|0|1"]),
        (
            "color: color-mix(in srgb, red, #00f)",
            &["color-mix|color-mix|0.5|0|0.5|1", "red|named|1|0|0|1", "00f|hex|0|0|1|1"],
        ),
        (
            "background: linear-gradient(var(--a, red), Canvas)",
            &["red|named|1|0|0|1", "Canvas|system|-|-|-|-"],
        ),
        ("color: currentColor", &["currentColor|currentcolor|-|-|-|-"]),
        ("color: hsl(var(--a)) calc(var(--a))", &["hsl|hsl|-|-|-|-"]),
        ("-moz-box-shadow: 0 0 red", &["red|named|1|0|0|1"]),
        ("--transition: background red", &["red|named|1|0|0|1"]),
        ("color: #12345 rgb(1) 'red' inherit", &[]),
        ("animation-name: red; font: menu; -moz-transition: background", &[]),
        ("filter: alpha(opacity=50) progid:a(b = #80000000)", &[]),
        ("src: local(Arial Black); content: counter(red) element(#abc)", &[]),
        ("@keyframes red {} @supports selector(#abc) {}", &[]),
        (&too_long, &[]),
    ] {
        let mut rows = lines(Table::Values, &format!("a {{ {declaration} }}"), columns);
        rows.retain(|row| !row.ends_with("|-|-|-|-|-"));
        assert_eq!(rows, colours, "{declaration}");
    }
}

#[test]
fn each_standard_property_has_a_row_with_its_longhands() {
    let mut rows = Vec::new();
    let add = |row: Row<'_>| {
        rows.push(row.cells().iter().copied().map(shown).collect::<Vec<_>>().join("|"));
        Ok::<(), Error>(())
    };
    Tabulator::new(&[]).properties(add).unwrap();
    assert_eq!(rows.len(), Property::ALL.len());
    for row in [
        "gap|-|false|-|[row-gap column-gap]",
        "margin-top|-|false|0|[]",
        "word-wrap|overflow-wrap|true|normal|[]",
    ] {
        assert!(rows.iter().any(|it| it == row), "{row}");
    }
}

#[test]
fn a_url_has_the_rule_or_the_declaration_that_holds_it() {
    let css =
        "@import 'a';\n@supports (mask: url(no)) { b { top: 0; c: url(\\64) image-set('e') } }";
    assert_eq!(
        lines(Table::Urls, css, "rule declaration kind url line column"),
        ["0|-|import|a|1|9", "2|1|url|d|2|44", "2|1|image-set|e|2|63"]
    );
}

#[test]
fn what_validation_rejects_keeps_its_rows() {
    let css = "@charset \"utf-8\"; a { top: 0; top: red; top: var(--a); right: 0 }
        a..b { top: 0; c {} } @font-face { top: 0; font-family: d } @import 'late';";
    assert_eq!(
        validated(Table::Rules, css, "validity").join(" "),
        "valid valid invalid unchecked valid invalid"
    );
    assert_eq!(
        validated(Table::Declarations, css, "validity").join(" "),
        "valid invalid unchecked valid unchecked invalid valid"
    );
    assert_eq!(lines(Table::Declarations, css, "validity"), ["-"; 7]);

    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    let sheet = parser.validate(&arena, sheet, &mut Validator::all()).unwrap();
    let messages: Vec<_> = sheet.diagnostics().map(|it| it.message()).collect();
    assert_eq!(validated(Table::Diagnostics, css, "message"), messages);
    assert_eq!(validated(Table::Sheets, css, "errors"), ["4"]);
}

#[test]
fn only_a_charset_that_a_browser_reads_is_valid() {
    assert_eq!(validated(Table::Rules, "@charset \"a\";", "validity"), ["valid"]);
    for css in ["@charset 'a';", "@CHARSET \"a\";", "@charset \"a\" \"b\";", "@charset a {}"] {
        assert_eq!(validated(Table::Rules, css, "validity"), ["invalid"], "{css}");
    }
}

#[test]
fn a_rule_that_validation_keeps_unseen_is_not_called_valid() {
    let css = "@-moz-document url-prefix() { a..b {} @c; } d {}";
    let found = validated(Table::Rules, css, "validity");
    assert_eq!(found, ["unchecked", "unchecked", "unchecked", "valid"]);
}

#[test]
fn a_declaration_that_validation_reads_again_as_a_rule_leaves_the_other_verdicts_in_place() {
    let css = "a { b: { left: 0; top: red }; top: 0; top: red }";
    let found = validated(Table::Declarations, css, "property validity");
    assert_eq!(found, ["b|invalid", "top|valid", "top|invalid"]);
}

#[test]
fn a_sheet_past_a_limit_gives_no_row() {
    let mut tabulator = Tabulator::new(Table::ALL).parser(Parser::new().max_depth(2));
    let result =
        tabulator.rows(0, Sheet::new("", "a {} b { c: ((( }"), |row| -> Result<(), Error> {
            panic!("{row:?}")
        });
    assert_eq!(result.unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn the_tables_grow_in_proportion_to_the_input() {
    let size = |css: &str| {
        let mut size = 0;
        let add = |row: Row<'_>| {
            size += row.cells().iter().map(|&cell| shown(cell).len()).sum::<usize>();
            Ok::<(), Error>(())
        };
        Tabulator::new(Table::OF_INPUTS).rows(0, Sheet::new("", css), add).unwrap();
        size
    };
    // Each is a start, a first part that is repeated, a middle, and a second that is repeated.
    for [start, first, middle, second] in [
        ["", "a, b {", "", "c: d;"],
        ["", "long", "{", "a { b: c }"],
        ["@", "long", " ", "a,"],
        ["a { b:", "long", "(", "1,"],
        ["a { --", "long", ":", "url(a)"],
        ["a { b:", "f(", "", "1,"],
        ["a { --b:", "{[", "", "1,"],
        ["@media", "(a ", "", "1,"],
        ["", ":is(a", "", ") b {}"],
        ["", ":not(.a", "", ")"],
    ] {
        let css =
            |times| [start, &first.repeat(times), middle, &second.repeat(times), "{}"].concat();
        let (small, large) = (size(&css(200)), size(&css(2000)));
        assert!(large < small * 13, "{}: {small} and then {large}", css(2));
    }
}

proptest! {
    #![proptest_config(support::seeded(200))]

    #[test]
    fn lines_and_columns_are_those_of_the_line_index(pieces in vec(select(PIECES), 0..60)) {
        let css = format!("a {{{}", pieces.concat());
        let (arena, index) = (Arena::new(), LineIndex::new(&css));
        let rule = simdcss::parse_stylesheet(&arena, &css).unwrap().rules().next().unwrap();
        let positions = rule.block().unwrap().declarations().map(|it| index.position(it.span().start));
        let expected: Vec<_> = positions.map(|it| format!("{}|{}", it.line, it.column)).collect();
        assert_eq!(lines(Table::Declarations, &css, "line column"), expected);
    }
}

/// Mostly plain ones, so that there are long plain stretches between the others.
const PIECES: &[&str] = &[
    "b:c;",
    "b:c;\n",
    "\n\n  b:c;",
    "b:c;\n  d:e;\n  f:g;\n  h:i;\n  j:k;\n  l:m;\n  n:o;\n  p:q;\n",
    "b:c;d:e;f:g;h:i;j:k;l:m;n:o;p:q;b:c;d:e;f:g;h:i;j:k;l:m;n:o;p:q;b:c;d:e;",
    "\n",
    " ",
    "\r",
    "\r\n",
    "\x0C",
    "é:🌿;",
    // These reach further than the blocks that are described at once.
    const { ascii(&[b' '; 1100]) },
    const { ascii(&[b'\r'; 63]) },
];

const fn ascii(bytes: &[u8]) -> &str {
    let Ok(text) = str::from_utf8(bytes) else { panic!() };
    text
}

fn assert_counts_agree(css: &str) {
    let mut rows = std::collections::HashMap::new();
    let count = |row: Row<'_>| {
        *rows.entry(row.table()).or_insert(0) += 1;
        Ok::<(), Error>(())
    };
    Tabulator::new(Table::ALL).rows(0, Sheet::new("", css), count).unwrap();
    let rows = |table| rows.get(&table).copied().unwrap_or(0);

    let (arena, mut stats) = (Arena::new(), Stats::new());
    let sheet = simdcss::parse_stylesheet(&arena, css).unwrap();
    stats.add(sheet);
    assert_eq!(rows(Table::Rules), stats.total(Total::Rules), "{css}");
    assert_eq!(rows(Table::Declarations), stats.total(Total::Declarations), "{css}");
    assert_eq!(rows(Table::Selectors), stats.total(Total::Selectors), "{css}");
    assert_eq!(rows(Table::Urls), sheet.urls().count() as u64, "{css}");
    assert_eq!(rows(Table::Diagnostics), sheet.diagnostics().count() as u64, "{css}");

    let columns = "bytes rules selectors invalid_selectors declarations important errors warnings";
    let total = |name| Total::ALL.iter().find(|total| total.name() == name).unwrap();
    let totals: Vec<_> = columns.split(' ').map(|it| stats.total(*total(it)).to_string()).collect();
    assert_eq!(lines(Table::Sheets, css, columns), [totals.join("|")], "{css}");
}

#[test]
fn the_counts_are_those_of_stats() {
    for line in include_str!("../data/recovery.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        assert_counts_agree(case["css"].as_str().unwrap());
    }
    assert_counts_agree(include_str!("data/tables-version-1/input.css"));
}

#[test]
#[ignore = "needs SIMDCSS_SHARED"]
fn the_counts_of_the_corpus_are_those_of_stats() {
    support::corpus().iter().for_each(|(_, css)| assert_counts_agree(css));
}

#[test]
fn the_manual_describes_every_column() {
    for table in Table::OF_INPUTS.iter().chain(&[Table::Properties]) {
        let manual = include_str!("../../docs/tables.md");
        let (_, section) = manual.split_once(&format!("### `{}`", table.name())).unwrap();
        let section = section.split("\n##").next().unwrap();
        let cells = section.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` |"));
        let described: Vec<_> = cells.flat_map(|(names, _)| names.split("`, `")).collect();
        let columns: Vec<_> = table.columns().iter().map(|column| column.name()).collect();
        assert_eq!(described, columns);
    }
}
