//! The places of styles in their pages, where references and line breaks move them.

use std::io::Cursor;
use std::ops::ControlFlow;

use simdcss::corpus::Reader;

/// The line and column in `page` of each `Z` in its styles.
fn places(page: &str) -> Vec<Option<(usize, usize)>> {
    let (reader, mut places) = (Reader::new(), Vec::new());
    let _ = reader.split("p.html", Cursor::new(page), |entry| {
        reader.unpack(&entry, |body| {
            let body = body.unwrap();
            let positions =
                memchr::memchr_iter(b'Z', body.bytes()).map(|it| body.position_in_page(it));
            places.extend(positions.map(|it| it.map(|it| (it.line, it.column))));
            ControlFlow::Continue(())
        })
    });
    places
}

#[test]
fn a_line_break_in_srcdoc_may_be_written_as_references() {
    for line_break in ["&#13;&#10;", "&#13;", "&#10;", "&#13;&#13;&#10;&#10;"] {
        let css = ["a{", "top:0;", "left:0;", "Z}"].join(line_break);
        let page = format!("<iframe srcdoc=\"<style>{css}</style>\"></iframe>");
        assert_eq!(places(&page), [Some((1, page.find('Z').unwrap() + 1))], "{page}");
    }
}

#[test]
fn a_place_after_too_many_references_is_unknown_and_not_wrong() {
    let page = format!("<p style='Z&lt;Z{}Z'>", "&lt;".repeat(1 << 20));
    assert_eq!(places(&page), [Some((1, 11)), Some((1, 16)), None]);
}
