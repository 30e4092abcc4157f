use simdcss::corpus::Reader;

use crate::{Folder, found, found_by};

/// Each sheet of a page, as `style-1 = text`.
fn styles(name: &str, page: impl AsRef<[u8]>) -> String {
    found(name, page).join(" | ").replace(&format!("{name}#"), "")
}

#[test]
fn styles_are_found_where_a_browser_finds_them() {
    for (page, expected) in [
        ("<STYLE media=x>a>b{c:'&amp;<i>'}</Style >", "style-1 = a>b{c:'&amp;<i>'}"),
        ("<style></style><p style><style>a", "style-1 =  | attribute-1 =  | style-2 = a"),
        ("<p STYLE=a:&quot;b style=c><a style='d>e'>", "attribute-1 = a:\"b | attribute-2 = d>e"),
        ("<style/>a</styles></style>", "style-1 = a</styles>"),
        ("<style type=text/less>a</style><style type=TEXT/CSS>b</style>", "style-1 = b"),
        ("<noscript><style>a</style></noscript>", "style-1 = a"),
        ("<svg><title/><style><![CDATA[a<b]]>&gt;</style></svg>", "style-1 = a<b>"),
        ("<svg></svg><style>&gt;</style><svg><p><style>&lt;", "style-1 = &gt; | style-2 = &lt;"),
        ("<!-- <style>a</style> --><p title='<style>' data-style=a></p style=a>", ""),
        ("<script>'<style>a</style>'</script><textarea><p style=a></textarea>", ""),
        ("<title><style></title><noframes><p style=a></noframes><p style='a", ""),
    ] {
        assert_eq!(styles("x.html", page), expected, "{page}");
    }
}

#[test]
fn xhtml_has_cdata_and_empty_elements() {
    let page = "<script/><style/><style>/*<![CDATA[*/a<b/*]]>*/&gt;</style>";
    assert_eq!(styles("x.xhtml", page), "style-1 =  | style-2 = /**/a<b/**/>");
}

#[test]
fn a_page_is_decoded_as_it_says() {
    let utf16 = "\u{FEFF}<style>é".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let cases: [(&[u8], &str); 8] = [
        ("<style>é".as_bytes(), "é"),
        (b"<style>\xE9;", "é;"),
        (&utf16, "é"),
        (b"<meta charset=koi8-r><style>\xE9", "И"),
        (b"<meta content='text/html; charset=KOI8-R' http-equiv=Content-Type><style>\xE9", "И"),
        (b"<?xml version='1.0' encoding='koi8-r'?><style>\xE9", "И"),
        ("<meta charset=utf-16><style>é".as_bytes(), "é"),
        ("<style>@charset \"koi8-r\";é".as_bytes(), "@charset \"koi8-r\";é"),
    ];
    for (page, expected) in cases {
        assert_eq!(styles("x.html", page), format!("style-1 = {expected}"));
    }
    let reader = Reader::new().encoding(simdcss::Encoding::for_label("koi8-r"));
    assert_eq!(
        found_by(&reader, "x.htm", b"<meta charset=latin1><style>\xE9"),
        ["x.htm#style-1 = И"]
    );
}

#[test]
fn every_command_reads_an_attribute_as_the_contents_of_a_block() {
    let folder = Folder::with(&[("x.html", "<p style='top: 0'><style>a { left: 0 }</style>")]);
    let lines = folder.run("parse x.html").lines();
    assert_eq!(
        (&lines[0]["attribute"], &lines[0]["rules"][0]["name"]),
        (&true.into(), &"top".into())
    );
    assert!(lines[1].get("attribute").is_none());
    let run = folder.run("check x.html");
    assert_eq!((run.status, &*run.stdout), (0, ""));
    assert_eq!(folder.run("print x.html").stdout.replace(' ', ""), "top:0\na{left:0}\n");
    assert_eq!(folder.run("tokens x.html").lines()[0]["source"], "x.html#attribute-1");

    let stats = folder.run("stats --format json x.html").json();
    assert_eq!(
        ["sheets", "style_attributes", "declarations", "errors"].map(|it| &stats[it]),
        [2, 1, 2, 0]
    );
    assert_eq!(folder.run("stats --format json --no-inline x.html").json()["sheets"], 0);
}
