//! The table `comments`, and what `urls` says about where a reference leads, from the library.

use simdcss::grammar::Validator;
use simdcss::tables::{Sheet, Table, Tabulator};

use crate::table_rows::lines_of;

fn lines(table: Table, css: &str, columns: &str) -> Vec<String> {
    let sheet = Sheet::new("", css).url("https://Example.com/css/a.css?v#x");
    lines_of(&mut Tabulator::new(&[table]), sheet, columns)
}

#[test]
fn a_comment_has_a_row_wherever_it_stands() {
    let css = "/*! a */é/**/{\r\n b: '/*no*/' url(/*no*/) f(/*\n\\*/); *c/*d*/: e }\x0C/* open *";
    assert_eq!(
        lines(Table::Comments, css, "comment text line column"),
        ["0|! a |1|1", "1||1|10", "2|\n\\|2|28", "3|d|3|9", "4| open *|4|1"]
    );
    assert_eq!(lines(Table::Comments, "/*/", "text"), ["/"]);
}

#[test]
fn a_source_map_counts_in_the_forms_that_browsers_read() {
    for (comment, expected) in [
        ("# sourceMappingURL=a.css.map ", "a.css.map|https://example.com/css/a.css.map"),
        ("@sourceMappingURL=/b\n", "/b|https://example.com/b"),
        ("# sourceMappingURL=data:,{}", "data:,{}|-"),
        (" # sourceMappingURL=a", "-|-"),
        ("# sourceMappingURL=a b", "-|-"),
        ("# sourceMappingURL= ", "-|-"),
        ("# sourceURL=a", "-|-"),
    ] {
        let css = format!("/*{comment}*/");
        assert_eq!(lines(Table::Comments, &css, "source_map resolved"), [expected], "{comment}");
    }
}

#[test]
fn a_url_is_resolved_by_the_url_standard_without_its_fragment() {
    for (url, expected) in [
        ("../i/a b.png?c d#e", "https://example.com/i/a%20b.png?c%20d"),
        ("?#iefix", "https://example.com/css/a.css?"),
        ("\\\\\\\\CDN.example:443\\\\é", "https://cdn.example/%C3%A9"),
        (" ht\\9tp://0x7F.1/a/%2e%2E/b", "http://127.0.0.1/b"),
        ("about:blank", "about:blank"),
        ("", "-"),
        (" #a", "-"),
        (" DATA:,a", "-"),
        ("da\\9ta:,a", "-"),
        ("http://a b/", "-"),
    ] {
        let css = format!("a {{ b: url('{url}') }}").replace("\\9t", "\\9 t");
        assert_eq!(lines(Table::Urls, &css, "resolved"), [expected], "{url}");
    }
    let without_url = Sheet::new("", "a { b: url(c) url(http://d) }");
    let found =
        lines_of(&mut Tabulator::new(&[Table::Urls]), without_url, "resolved media ignored");
    assert_eq!(found, ["-|-|-", "http://d/|-|-"]);
}

#[test]
fn an_import_has_its_media_and_says_whether_a_browser_ignores_it() {
    for (css, expected) in [
        (
            "@charset \"a\"; @layer a; @import 'a'; @import url(b) print /**/;",
            "-|false print|false",
        ),
        ("@import 'a' layer(b) supports(c: d) not all, (width);", "not all, (width)|false"),
        ("@import 'a' layer; @import 'b' what is this;", "-|false what is this|false"),
        ("a..b {} c:unknown {} @unknown; @import 'a';", "-|false"),
        ("@import 'a'; b {} @import 'c'; @import 'd';", "-|false -|true -|true"),
        ("@media print { @import 'a'; } @import 'b';", "-|true -|true"),
        ("@import 'a' {} @import 'b';", "-|true -|false"),
        ("@namespace 'a'; @import 'b';", "-|true"),
    ] {
        assert_eq!(lines(Table::Urls, css, "media ignored").join(" "), expected, "{css}");
    }
    // Neither the sheet before nor validation has a say.
    let mut tabulator = Tabulator::new(&[Table::Urls]).validator(Validator::all());
    for (is_attribute, expected) in [(false, "false"), (true, "true"), (false, "false")] {
        let sheet = Sheet::new("", "@import 'a';").attribute(is_attribute);
        assert_eq!(lines_of(&mut tabulator, sheet, "ignored"), [expected]);
    }
}
