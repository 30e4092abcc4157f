//! `Parser::find_mistakes`. In each case, `«` and `»` stand around what must be reported.

use simdcss::{Arena, Diagnostics, Parser};

use crate::support;

/// What is reported beyond the diagnostics of the `parse`: `css` with its marks, and the names.
fn marked(css: &str, parse: Diagnostics<'_>, all: Diagnostics<'_>) -> (String, Vec<String>) {
    let known: Vec<_> = parse.collect();
    let found: Vec<_> = all.filter(|it| !known.contains(it)).collect();
    let mut marked = css.to_owned();
    for mistake in found.iter().rev() {
        marked.insert(mistake.span().end, '»');
        marked.insert(mistake.span().start, '«');
    }
    let names = found.iter().map(|it| match it.cause() {
        Some(cause) => format!("{} {cause}", it.code()),
        None => it.code().to_string(),
    });
    (marked, names.collect())
}

fn in_sheet(css: &str) -> (String, Vec<String>) {
    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    marked(css, sheet.diagnostics(), parser.find_mistakes(&arena, sheet).unwrap().diagnostics())
}

/// Each of `cases` has just the mistakes that are marked, and all have `name`: a code, and any cause.
#[track_caller]
fn assert_all(name: &str, cases: &[impl AsRef<str>]) {
    let wrong = cases.iter().map(AsRef::as_ref).filter_map(|case| {
        let (marked, names) = in_sheet(&case.replace(['«', '»'], ""));
        (marked != case || names.iter().any(|it| it != name)).then_some((case, marked, names))
    });
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

#[track_caller]
fn assert_queries(name: &str, queries: &[&str]) {
    assert_all(
        name,
        &Vec::from_iter(queries.iter().map(|it| format!("@media {it}{{a{{top:0}}}}"))),
    );
}

#[test]
fn a_declaration_lacks_its_semicolon() {
    assert_all(
        "missing-semicolon",
        &[
            "a{color:«red»\n background:blue}",
            "a{color:«red» background:«blue» top:0;left:0}",
            "a{color:«red» /* b */ top : 0}",
            "a{color:red !«important»\n top:0}",
            "a{color:red !«important» top:0 !important}",
            "a{color:rgb(0 0 0«)»top:0}",
            "a{width:«1pxheight»:2px;color:«#666font-size»:1em;float:«left-webkit-order»:0}",
            "a{display:inline-flex«:» top:0;cursor:col-resize:;--a:1pxtop:0}",
            "a{color:red«,» top:0}",
            "a{color:red«:» top:0}",
            "a{color«:»\n top:0}",
            "a{top:«0» -webkit-thing:1}",
            "a{top:«0» --b:1}",
            "a{top:«0»\n *zoom:1}",
            "a{top:«0»\n filter:progid:DXImageTransform.Microsoft.Alpha(opacity=5)}",
            "a{top:«0»\n @apply b;}",
            "a{--a:«red»\n color:blue}",
            "a{--a:«1» --b:2}",
            "@font-face{font-family:«a» src:url(b)}",
            "a{color:«red»\n .b{top:0}}",
            "a{color: «red» &:hover{top:0}}",
            "a{b{} margin:0 «auto»\n c:hover{top:0}}",
            "a{color:«red»\n @media print{top:0}}",
            "a{-webkit-thing:«1»\n .b{top:0}}",
            "a{--a:«1»\n &:hover{top:0}}",
            "a{--a:«1»\n .b{top:0}}",
            "a{--a:«1»\n @media print{top:0}}",
        ],
    );
    let (arena, parser, css) = (Arena::new(), Parser::new(), "color:red top:0");
    let parsed = parser.parse_block_contents(&arena, css).unwrap();
    let checked = parser.find_mistakes_in_block(&arena, parsed.clone()).unwrap();
    assert_eq!(marked(css, parsed.diagnostics(), checked.diagnostics()).0, "color:«red» top:0");
}

#[test]
fn an_at_rule_lacks_its_semicolon() {
    assert_all(
        "missing-semicolon",
        &[
            "@import «\"a.css\"»\n@import \"b.css\";",
            "@import «url(a)» @import url(b);",
            "@import 'a' «print»\nb{}",
            "@import «'a'» b{}",
            "@IMPORT «'a'»\n@media print{b{}}",
            "@charset «\"utf-8\"»\nhtml{top:0}",
            "@namespace svg «url(a)»\nb{}",
            "@layer «a»\nb{}",
            "@layer a, b.«c»\n.d{}",
            "@layer «a» @layer b{}",
            "@layer «a»\n@import 'b';",
            "@custom-media --a (color«)»\nb{}",
            "@tailwind «base»\n@tailwind utilities;",
        ],
    );
}

#[test]
fn other_colons_and_at_keywords_are_no_missing_semicolon() {
    assert_all(
        "",
        &[
            "a{filter:progid:DXImageTransform.Microsoft.gradient(enabled=false)}",
            "a{filter:alpha(opacity=5)\n progid:a.b() PROGID:c.d()}",
            "a{top:expression(a ? b : c);color:if(media(print): red; else: blue)}",
            "a{--a:color: red;--b:a b:c;--c:\n color: red;--d:{a:b\n top:0};--e:https://a}",
            "a{background:red https://example.com/a.png}",
            "a{color:@brand;margin:0 @gap}",
            "a{font:hover b{} filter:not(.a)\n b{} a:hover\n b{}}",
            "color:red b{}",
            "a{font::before\n b{} mask::unknown c{}}",
            "a{--a:\n .b\n .c{top:0};--b:c,\n .d{top:0};--c:(a) =>\n {a\n .b()}}",
            "@import 'a' important;@import 'a' prefix(b) reference;",
            "@import 'a' scope;@import 'a' layer(b) scope(.c) print;",
            "@layer a.b{} @layer a , b; @layer\n a\n{} @layer{} @import 'a'\n print;@import 'b'",
        ],
    );
}

#[test]
fn a_semicolon_spoils_the_next_rule() {
    assert_all(
        "stray-semicolon",
        &[
            "a{top:0}«;»b{top:0}",
            "«;»a{}",
            "@import 'a';«;»\n@media print{a{}}",
            "@font-face{}«;»;b{}",
            "a &gt«;» b{}",
            "a{top:0;;b{};c{}}",
            "// a; b\nc{}",
        ],
    );
    assert_all(
        "stray-semicolon outside-rule",
        &["a{} color:red«;» b{}", "@media print{color:red«;» b{}}", "a{@media print{top:0; b{}}}"],
    );
}

#[test]
fn a_semicolon_spoils_the_next_rule_of_a_group() {
    assert_all(
        "stray-semicolon",
        &[
            "@media print{a{top:0}«;»\n b{top:0};}",
            "a{} @layer b{c{d{};e{}} @supports (top:0){«;»f{} g{};«;»@media print{}}} h{i{};j{}}",
            "@keyframes a{from{top:0}«;» to{top:1px}}",
            "@layer{@layer a;b{} @layer c;«;»d{}}",
            "a{@media print{b{};c{}}} @scope{a{};b{}} @page{top:0;@top-left{}} @x{a{};b{}}",
        ],
    );
}

#[test]
fn a_semicolon_parts_an_at_rule_from_its_block() {
    assert_all(
        "stray-semicolon",
        &["@media print«;»{a{}} @media print«;»\n{}", "a{@font-face«;» {}}", "@layer a;b{}@x;"],
    );
}

#[test]
fn an_exclamation_mark_is_stray() {
    assert_all(
        "stray-exclamation",
        &[
            "a{color:red «!imporant»}",
            "a{color:red«!»;top:0 important«!»}",
            "a{color:«!important» red}",
            "a{color:red «!important» !important}",
            "a{color:red «!»!important}",
            "a{--a:1 «!default»}",
            "a{color:rgb(0 0 0 «!important»)}",
            "a{top:if(supports(top:0 !important):0);top:expression(!a);--a:f(!important)}",
            "a{top:0!important;top:0 ! /**/ IMPORTANT ;top:0!\\69mportant;content:'!'/*!*/;--a:(!)}",
        ],
    );
    assert_all("stray-exclamation ie-hack", &["a{top:0 «!ie»;top:0«!ie7»}"]);
}

#[test]
fn a_byte_order_mark_is_in_a_name() {
    assert_all(
        "stray-bom",
        &[
            "a{top:0}\n«\u{FEFF}»html{top:0}",
            "a{}«\u{FEFF}»/* b */ .c{«\u{FEFF}»top:0}",
            "a{}«\u{FEFF}»@charset \"utf-8\";b{}",
            "a{content:'\u{FEFF}';/*\u{FEFF}*/background:url(\u{FEFF})}.\u{FF21}{}",
        ],
    );
}

#[test]
fn a_byte_order_mark_is_found_at_every_place() {
    // It has no string, comment or url, in which a mark is harmless. It is longer than two vectors.
    let css = "@layer a;@media (width>1px){#b>.c:not([d]),*{top:-1.5e3% !important;--e:{f}}}\n\
               @font-face{unicode-range:u+1-2}<!-- g\\31 {$h:i(2);color:#123}--> ) j k l m{n:";
    for at in 0..=css.len() {
        let (arena, css) = (Arena::new(), format!("{}\u{FEFF}{}", &css[..at], &css[at..]));
        let sheet = simdcss::parse_stylesheet(&arena, &css).unwrap();
        let found = Parser::new().find_mistakes(&arena, sheet).unwrap().diagnostics();
        let marks = found.filter(|it| it.code().name() == "stray-bom").map(|it| it.span().start);
        assert_eq!(Vec::from_iter(marks), [at], "{css:?}");
    }
}

#[test]
fn a_merge_conflict_is_left() {
    assert_all(
        "merge-conflict",
        &[
            "«<<<<<<<» HEAD\na{top:0}\n«=======»\na{top:1px}\n«>>>>>>>» b\nb{}",
            "a{\r\n«<<<<<<<» ours\r\n«|||||||» base\r\n«=======»\r\n«>>>>>>>»",
            "/*\n=======\n*/ a >>>>>>> b,\n========\nc{}",
        ],
    );
}

#[test]
fn a_media_query_breaks_the_grammar() {
    assert_queries(
        "unmatchable-media-query",
        &[
            "screen «and(min-width:30em)»",
            "(color) «and(hover)»",
            "«not(color)»",
            "screen «(color)»",
            "(color) «(hover)»",
            "screen «print»",
            "screen «or» (color)",
            "screen and (color) «or» (hover)",
            "(color) and (hover) «or» (grid)",
            "(color) or (hover) «and» (grid)",
            "not (color) «and» (hover)",
            "(color) and «not» (hover)",
            "(color) and «screen»",
            "screen «and»",
            "(color) «and»",
            "«and» (color)",
            "«only (color)»",
            "only «not» screen",
            "«not»",
            "«layer»",
            "screen and «min-width»: 30em",
            "«[color]»",
            "«'screen'»",
            "print«,»",
            "«,» print",
            "print, «30em», screen",
        ],
    );
    assert_all(
        "unmatchable-media-query",
        &["@import 'a' layer supports(top:0) screen «and(color)»;"],
    );
    assert_queries(
        "unmatchable-media-query ie-hack",
        &["«\\0screen»", "«screen\\9»", "«(min-width:0\\0)»"],
    );
}

#[test]
fn a_media_query_asks_for_what_cannot_be() {
    assert_queries(
        "unmatchable-media-query unknown-media-type",
        &["«sreen»", "only «mobile» and (color)"],
    );
    assert_queries(
        "unmatchable-media-query",
        &[
            "«(min-width 30em)»",
            "«(min-width)»",
            "«(min-width > 30em)»",
            "«(min-hover: none)»",
            "«(hover > 1)»",
            "«(1em < width > 2em)»",
            "«(min-widht: 30em)»",
            "«(maxwidth: 30em)»",
            "«()»",
            "«(width < = 30em)»",
            "not «(min-width 30em)»",
            "((color) «(hover)»)",
            "«screen(md)»",
        ],
    );
    assert_queries(
        "unmatchable-media-query invalid-value",
        &[
            "«(min-width: 768)»",
            "«(min-width: 30 em)»",
            "«(min-width: 30em;)»",
            "«(max-width: 50%)»",
            "«(min-width: var(--a))»",
            "«(min-width: $wide)»",
            "«(min-width:)»",
            "«(min-resolution: 2)»",
            "«(aspect-ratio: 16:9)»",
            "«(color: 1.5)»",
            "«(orientation: 'portrait')»",
            "«(orientation: landscap)»",
            "not «(prefers-reduced-motion: true)»",
            "«(display-mode: standalon)»",
            "«(width: 1)» or (height: 1)",
        ],
    );
    assert_queries(
        "unmatchable-media-query empty-range",
        &[
            "(min-width: 768px) and «(max-width: 767px)»",
            "screen and (max-height: 10em) and (color) and «(min-height: 11em)»",
            "(min-width: 1in) and «(max-width: 95px)»",
            "(width > 30em) and «(width <= 30em)»",
            "(width: 1px) and «(width: 2px)»",
            "(min-height: -1px) and «(max-width: -0.02px)»",
            "«(60em < width < 30em)»",
            "(min-aspect-ratio: 2/1) and «(max-aspect-ratio: 16/9)»",
        ],
    );
}

#[test]
fn a_media_query_that_may_match_is_sound() {
    assert_queries(
        "",
        &[
            "",
            "not all",
            "ONLY Screen AND (MIN-WIDTH:0)",
            "screen, projection, amzn-kf8",
            "not sreen",
            "not all and (min-resolution:.001dpcm)",
            "screen and not (color)",
            "(color)and (hover)",
            "(width </**/= 30em)",
            "(orientation: LANDSCAPE),(hover: on-demand),(display-mode: tabbed),(pointer: -moz-a)",
            "(not (color)) and ((hover) or (grid: 1))",
            "(min-width: 1) or (color)",
            "(-webkit-min-device-pixel-ratio:2),(min--moz-device-pixel-ratio:2),(transform-3d),(--a)",
            "(min-width: calc(1em + 1px)) and (max-width: 1px)",
            "(min-width: 30em) and (max-width: 30em)",
            "(min-width: 2.54cm) and (max-width: 1in)",
            "(min-width: 50em) and (max-width: 700px)",
            "(min-width: 2px) and (max-height: 1px)",
            "(min-width: 2px) or (max-width: 1px)",
            "not ((min-width: 2px) and (max-width: 1px))",
            "not screen and (min-width: 2px) and (max-width: 1px)",
            "(30em <= width < 60em) and (60em >= height) and (resolution < infinite)",
            "(1 / 2 <= aspect-ratio <= 3 / 4)",
        ],
    );
    // Each use of a query is reported, whatever was judged before it.
    assert_all("unmatchable-media-query", &["@media (color){} @media «(color 1)»{}".repeat(2)]);
    let deep = format!("{}color{}", "(".repeat(4000), ")".repeat(4000));
    assert_queries("", &[&deep]);
}

#[test]
#[ignore = "needs the outside data"]
fn the_corpus_has_no_mistake() {
    for (path, css) in support::corpus() {
        assert_eq!(in_sheet(&css).1, [""; 0], "{path:?}");
    }
}
