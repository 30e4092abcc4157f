use simdcss::corpus::{Format, Reader};

use crate::make::{gzip, tar, zip};
use crate::{assert_lines, found, found_by, styles};

const XHTML: &str = "xmlns='http://www.w3.org/1999/xhtml'";
const SVG: &str = "xmlns='http://www.w3.org/2000/svg'";

#[test]
fn styles_are_those_of_xhtml_svg_and_mathml() {
    let mathml = "xmlns='http://www.w3.org/1998/Math/MathML'";
    for (document, expected) in [
        (
            "<script/><style/><style>/*<![CDATA[*/a<b/*]]>*/&gt;</style>",
            "style-1 =  | style-2 = /**/a<b/**/>",
        ),
        ("<style>a<!-- b -->c<g style='d'>e</g>f</style>", "style-1 = acf | attribute-1 = d"),
        ("<STYLE>a</STYLE><p Style='b' x:style='c'/><style type='text/less'>d</style>", ""),
        ("<g xmlns='urn:x' style='a'><style>b</style></g><g style='c'/>", "attribute-1 = c"),
        (
            "<s:style xmlns:s='http://www.w3.org/2000/svg'>a</s:style><s:style>b</s:style>",
            "style-1 = a",
        ),
        (&format!("<math {mathml} style='a'><style>b</style></math>"), "attribute-1 = a"),
        (
            "<p style='a\r\nb&#10;&#x9;&nbsp;&lt;'/><style>a\r\nb&#13;</style>",
            "attribute-1 = a b\n\t\u{A0}< | style-1 = a\nb\r",
        ),
        (
            "<iframe srcdoc='&lt;p style=a>'><p style='b'/></iframe>",
            "attribute-1 = a | attribute-2 = b",
        ),
        (&format!("<p style='a'>{}", "<br>".repeat(99)), "attribute-1 = a"),
        (
            "<style>@import url(a?b&c=d);a{& b{c:d;}}</style><p style='a:url(?b&c=d);'/>",
            "style-1 = @import url(a?b&c=d);a{& b{c:d;}} | attribute-1 = a:url(?b&c=d);",
        ),
        ("<p><br>R&D &unknown;</p></i><p style=a>", "attribute-1 = a"),
    ] {
        let page = format!("<html {XHTML}>{document}</html>");
        assert_eq!(styles("x.xhtml", page), expected, "{document}");
    }
}

#[test]
fn internal_entities_and_default_attributes_apply() {
    for (subset, root, expected) in [
        (
            "<!ENTITY ns 'http://www.w3.org/2000/svg'>",
            "<s:g xmlns:s='&ns;' style='a'/>",
            "attribute-1 = a",
        ),
        (
            "<!ENTITY a 'x&b;'><!ENTITY b \"]>'\"><!ENTITY b 'no'>",
            "<g style='&a;'/>",
            "attribute-1 = x]>'",
        ),
        (
            "<!ENTITY a '&#60;style>&#38;#60;</style>'>",
            "<g>&a;&a;</g>",
            "style-1 = < | style-2 = <",
        ),
        (
            "<!-- <!ENTITY a 'no'> --><!ENTITY % p \"<!ENTITY a 'b'>\">%p;",
            "<style>&a;</style>",
            "style-1 = b",
        ),
        (
            "<!ATTLIST g id ID #IMPLIED k (a|b) 'a' style CDATA #FIXED 'c'>",
            "<svg><g/><g style='d'/></svg>",
            "attribute-1 = c | attribute-2 = d",
        ),
    ] {
        let document = format!("<!DOCTYPE svg PUBLIC '[' 'x.dtd' [{subset}]>{root}");
        assert_eq!(styles("x.svg", document), expected, "{subset}");
    }
}

#[test]
fn nothing_external_is_loaded() {
    let folder = crate::Folder::with(&[("outside", "b{}"), ("outside.dtd", "<!ENTITY d 'c{}'>")]);
    let [file, dtd] = ["outside", "outside.dtd"].map(|it| folder.path(it).display().to_string());
    let subset = format!("<!ENTITY e SYSTEM '{file}'><!ENTITY % p SYSTEM '{dtd}'>%p;");
    let document = format!("<!DOCTYPE svg SYSTEM '{dtd}' [{subset}]><style>a{{}}&e;&d;</style>");
    let expected = ["x.svg#style-1 = a{}", "x.svg ! a style lacks the entity &e;…"];
    assert_lines(found("x.svg", document), &expected);
}

#[test]
fn the_expansion_of_entities_is_capped() {
    let tenfold = |it| format!("<!ENTITY e{} '{}'>", it + 1, format!("&e{it};").repeat(10));
    let laughs =
        |leaf| format!("<!ENTITY e0 '{leaf}'>{}", (0..12).map(tenfold).collect::<String>());
    let long = format!("<!ENTITY e12 '{}'>", "a".repeat(100_000));
    for (subset, words) in [
        (laughs("ha"), "expand past the limit"),
        (laughs(""), "expand past the limit"),
        (long, "expand past the limit"),
        ("<!ENTITY e12 '&e12;'>".into(), "refer to one another"),
    ] {
        for place in ["<g style='USE'/>", "<g>USE</g>"] {
            let used = place.replace("USE", &"&e12;".repeat(50));
            let document = format!("<!DOCTYPE svg [{subset}]><svg style='a'>{used}</svg>");
            let refusal = format!("x.svg ! its entities {words}…");
            assert_lines(found("x.svg", document), &["x.svg#attribute-1 = a", &refusal]);
        }
    }
}

#[test]
fn an_error_that_may_hide_styles_is_reported() {
    let refusal = "x.svg ! it is not well-formed XML, so styles may be missing…";
    for rest in ["<!-- <style>b</style>", "<script>a<b</script>", "<g style='b", "<g>"] {
        assert_lines(
            found("x.svg", format!("<svg style='a'>{rest}")),
            &["x.svg#attribute-1 = a", refusal],
        );
    }
    assert_lines(found("x.svg", "<style><![CDATA[a{"), &["x.svg#style-1 = a{", refusal]);
}

#[test]
fn elements_nest_to_a_stated_depth() {
    let document = format!("{}<g style='a'><g style='b'>", "<g>".repeat(99_999));
    assert_lines(
        found("x.svg", document),
        &["x.svg#attribute-1 = a", "x.svg ! its elements nest more than 100000 deep…"],
    );
}

#[test]
fn xml_has_its_own_rules_of_encoding() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let cases: [(&[u8], &str); 5] = [
        (b"<?xml version='1.0' encoding = \"KOI8-R\"?><style>\xE9</style>", "И"),
        ("<html><meta charset='koi8-r'/><style>é</style></html>".as_bytes(), "é"),
        (b"<style>\xE9;</style>", "\u{FFFD};"),
        (&wide("\u{FEFF}<style>é</style>"), "é"),
        (&wide("<?xml version='1.0' encoding='UTF-16'?><style>é</style>"), "é"),
    ];
    for (document, expected) in cases {
        assert_eq!(styles("x.svg", document), format!("style-1 = {expected}"));
    }
}

#[test]
fn xml_is_known_whatever_its_name() {
    let chapter = format!("<html {XHTML}><title/><style>a</style></html>");
    let declared = format!("<?xml version='1.0'?><!-- c --><!DOCTYPE html>{chapter}");
    let picture = format!("<svg {SVG}><style>a</style></svg>");
    let book = |name, text: &str| zip(&[("mimetype", "application/epub+zip"), (name, text)]);
    for (name, bytes) in [
        ("x.html", declared.clone().into()),
        ("x.html", chapter.clone().into()),
        (
            "x.html",
            format!("<!DOCTYPE html [<!ENTITY e 'a'>]><html {XHTML}><style>&e;</style></html>")
                .into(),
        ),
        (
            "x.html",
            "<h:html xmlns:h='http://www.w3.org/1999/xhtml'><h:style>a</h:style></h:html>".into(),
        ),
        ("x", zip(&[("c.html", chapter.replace("<title/>", "<script src='b'/>"))])),
        ("x.xml", chapter.clone().into()),
        ("x.xml", format!("<?xml version='1.0'?><feed style='b'>{picture}</feed>").into()),
        ("x", picture.clone().into()),
        ("x.svgz", gzip(&picture)),
        ("x", tar(&[("c.htm", &declared), ("d.xml", &"<html><style>b</style></html>".into())])),
        ("x", tar(&[("c.xml", &picture)])),
        ("x", book("c.html", &chapter.replace("<title/>", "<title/><br>"))),
        ("x", book("c.html", "<html><title/><style>a</style></html>")),
        ("x", book("c.chapter", &chapter)),
        // These two are HTML, whatever they claim.
        ("x", book("c.html", "<html><br><STYLE>a</STYLE>")),
        ("x.html", declared.replace("<title/>", "<script>b<c</script>").into()),
    ] {
        let lines = found(name, bytes);
        assert!(matches!(&lines[..], [line] if line.ends_with("#style-1 = a")), "{lines:?}");
    }
    let every = Reader::new().include("*").unwrap();
    assert_eq!(found_by(&every, "x", tar(&[("c.xml", &picture)])), ["x!c.xml#style-1 = a"]);
    assert_eq!(
        found_by(&Reader::new().format(Format::Xml), "x.html", &chapter),
        ["x.html#style-1 = a"]
    );
    assert_lines(found_by(&Reader::new().inline(false), "x", book("c.svg", &picture)), &[]);
}

#[test]
fn xhtml_that_was_written_to_be_served_as_html_is_read_as_that() {
    let page = |style| format!("<html {XHTML}><style>{style}</style><br/></html>");
    let declared = |style| format!("<?xml version='1.0'?>{}", page(style));
    for (page, expected) in [
        (declared("<!-- a{} -->"), "<!-- a{} -->"),
        (declared("a&gt;b{}"), "a>b{}"),
        (page("a&gt;b{}"), "a&gt;b{}"),
        (page("<![CDATA[a]]>"), "<![CDATA[a]]>"),
    ] {
        assert_eq!(styles("x.html", page), format!("style-1 = {expected}"));
    }
}
