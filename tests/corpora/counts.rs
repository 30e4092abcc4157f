//! What is counted.

use simdcss::stats::{Stats, Table, Total};

pub fn stats_of(sheets: &[&str]) -> Stats {
    let (arena, mut stats) = (simdcss::Arena::new(), Stats::new());
    sheets.iter().for_each(|css| stats.add(simdcss::parse_stylesheet(&arena, css).unwrap()));
    stats
}

#[test]
fn each_table_has_its_names() {
    use Table::*;
    for (table, css, expected) in [
        (Properties, r"a { TOP: 0; t\6fp: 0; É: 0; --x: 0; b { left: 0 } }", "top×2 left É"),
        (Properties, "@font-face { src: a } a { *zoom: 1; top }", "src"),
        (CustomProperties, r"a { --a: 0; --A: 0; \--a: { b: c } }", "--a×2 --A"),
        (AtRules, "@MEDIA a { @media b {} } @x; a { b: @y }", "media×2 x"),
        (Functions, "@import url(a); a:not(b) { c: URL('') Calc(--F(1)); d(e) }", "url×2 --F calc"),
        (Functions, "@scope (a:not(b)) {} @supports selector(a) {}", "selector"),
        (Units, r"@media (a: 1EM) { a:nth-child(2n) { b: 1e3px 1\65m 5% 0 [1e] } }", "em×2 % e px"),
        (Units, "@keyframes a { 50% { b: 1s } } @font-face { unicode-range: U+1F, U+2A-3B }", "s"),
        (
            PseudoClasses,
            "a:HOVER, :is(:hover, ::x) {} :before, :nth-child(1 of :a) {}",
            "hover×2 a is nth-child",
        ),
        (PseudoClasses, ":a:is(:b, :c:not(:d, .), :e):f {}", "a b e f is"),
        (PseudoElements, "a:before, ::BEFORE, ::part(a) {} ::after > {}", "before×2 part"),
        (MediaFeatures, "@media a and (Color), (not (1px < width < 2px)) {}", "color width"),
        (MediaFeatures, "@import 'a' supports((b: c)) (hover: none); @supports (d: e) {}", "hover"),
        (
            VendorPrefixes,
            "@-O-a; ::-moz-b { -o-c: -ms-d -MS-e() -f --g-h 1-2 }",
            "-ms-×2 -o-×2 -moz-",
        ),
        (VendorPrefixes, "@media (-webkit-a: 1) { .-b-c {} }", "-webkit-"),
        (Specificity, "a, b, #c.d::e, :where(#f) {} @keyframes g { to {} }", "0,0,1×2 0,0,0 1,1,1"),
        (Specificity, "#a { @media b { > c {} } } @scope (d) { > .e {} }", "0,1,0 1,0,0 1,0,1"),
        (
            Specificity,
            ".a:b {} .c:b { d {} @e { f {} } } .g:b {} .h:b. { i {} } #j:b {}",
            "0,2,0×3 0,2,1×2 1,1,0",
        ),
        (Specificity, "#z::before, * { & b { top: 0 } }", "0,0,0 0,0,1 1,0,1"),
        (
            Specificity,
            "#a:after:hover { b {} } .c::d, e { @f { g {} } }",
            "0,0,1×2 0,0,2 0,1,1 1,1,1",
        ),
        (Specificity, "@-o-KEYFRAMES a { to {} } @mykeyframes { b {} }", "0,0,1"),
        (VendorPrefixes, "a { animation-name: -fade-in; -margin-top: 0 } @-a-b; ::-c-d {}", ""),
        (Units, "@supports selector(a:nth-child(2n-1):not(b)) and (a: 1em) {}", "em"),
        (Functions, "@supports selector(a:nth-child(2n-1):not(b)) {}", "selector"),
        (Functions, r"a { b: if(supports(S\65lector(:is(c))): d()) }", "d if selector supports"),
        (Units, "@page :nth(2n) { margin: 1cm }", "cm"),
        (MediaFeatures, "@media (infinite > resolution), (a >= infinite) {}", "a resolution"),
        (MediaFeatures, "@media (16 / 9 <= a), (b: 3/2), (calc(1px) = c), (d: e) {}", "a b c d"),
        (MediaFeatures, "@media ((a) or f() or (not (2 >= b > 1))) {}", "a b"),
        (MediaFeatures, "@media (not foo()), (a b), (a:), (a: 1 2), (a (b)), (a: (b)), (1) {}", ""),
        (MediaFeatures, "@media (1 < a > 2), (1 = a = 1), (a < b), (a == 1), [(a)], f((a)) {}", ""),
        (MediaFeatures, "@media ((a) (b)), (f() (c)), (not not (d)), ([e] (f)), ((g) and) {}", ""),
        (MediaFeatures, "@media ((a) and (b) or (c)), (not (d) and (e)), (f < /**/ = 1) {}", ""),
        (MediaFeatures, "@media (((a)) AND (b) and (NOT (c))), ( d </**/= 1 ) {}", "a b c d"),
        (Specificity, "@FONT-FACE { a {} } @page { b {} @top-left { c {} } } d {}", "0,0,1"),
        (PseudoClasses, "@property --a { :b {} } @font-feature-values c { :d {} }", ""),
        (PseudoClasses, "@function --a() { @media b { :c {} } } @position-try --d { :e {} }", ""),
        (
            PseudoClasses,
            "@layer { :a {} } @scope { :b {} } @container c { :c {} } @d { :d {} }",
            "a b c d",
        ),
        (NestingDepth, "a { b { c {} } @d; } e {}", "0×2 1×2 2"),
        (Diagnostics, "a { b; c; d: e", "invalid-declaration×2 unclosed-block"),
        (Encodings, "", "UTF-8"),
    ] {
        // Only in a sheet of some length are names and selectors first tallied by their spelling.
        for padding in [0, 1000] {
            let stats = stats_of(&[&format!("{css}{}", " ".repeat(padding))]);
            let rows = stats.rows(table).into_iter().map(|row| match row.count() {
                1 => row.name().to_owned(),
                count => format!("{}×{count}", row.name()),
            });
            assert_eq!(rows.collect::<Vec<_>>().join(" "), expected, "{css} + {padding}");
        }
    }
}

#[test]
fn totals_cover_every_sheet_and_rows_count_distinct_sheets() {
    let twice = "a, b { top: 0 ! IMPORTANT; top: 1 } @a { . { ? } }";
    let stats = stats_of(&[twice, "", twice, "é{"]);
    let totals = Total::ALL.iter().map(|&total| format!("{}={}", total.name(), stats.total(total)));
    assert_eq!(
        totals.collect::<Vec<_>>().join(" "),
        "sheets=4 style_attributes=0 truncated=0 bytes=103 rules=7 selectors=5 \
         invalid_selectors=2 declarations=4 important=2 errors=2 warnings=1"
    );
    let top = stats.rows(Table::Properties)[0];
    assert_eq!((top.count(), top.sheets()), (4, 2));
}

#[test]
fn important_is_counted_however_it_is_written() {
    let yes =
        ["!important", "! Important ", "a!/**/important/**/", "!important /**/ ", r"!\69mportant"];
    let no = ["", "important", "f(!important)", "!important a", "!importance", "(!important"];
    for (values, expected) in [(&yes[..], 1), (&no, 0)] {
        for value in values {
            assert_eq!(
                stats_of(&[&format!("a{{b:{value}")]).total(Total::Important),
                expected,
                "{value}"
            );
        }
    }
}

#[test]
fn the_deepest_sheet_is_counted_on_a_small_stack() {
    let count = || {
        let [rules, media, selector] = ["a{", "(", ":is("].map(|open| open.repeat(4095));
        let (media, selector) =
            (format!("@media{media}a"), format!("{selector}a{}{{}}", ")".repeat(4095)));
        let stats = stats_of(&[&rules, &media, &selector]);
        assert_eq!(stats.rows(Table::NestingDepth).len(), 4095);
        assert_eq!(stats.rows(Table::MediaFeatures).len(), 1);
        assert_eq!(stats.rows(Table::PseudoClasses)[0].count(), 4095);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(count).unwrap().join().unwrap();
}

#[test]
fn long_values_and_more_names_than_are_held_at_once_are_all_counted() {
    let name = |index: usize| format!("{}{index}", "n".repeat(1 + index % 70));
    let rule = |index| format!("a {{ {0}: {0}(1{0}) {1} }}", name(index), "1% ".repeat(index % 70));
    let css: String = (0..2100).chain(0..2100).map(rule).collect();
    let stats = stats_of(&[&css]);
    for table in [Table::Properties, Table::Functions, Table::Units] {
        assert_eq!(stats.rows(table).iter().filter(|row| row.count() == 2).count(), 2100);
    }
    assert_eq!(stats.rows(Table::Units)[0].count(), 60 * (0..70).sum::<u64>());
}
