use simdcss::corpus::Reader;

use crate::{Folder, found_by, styles};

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

/// `&gt;` is decoded in the `style` of SVG, and is not in that of HTML.
#[test]
fn foreign_content_ends_where_the_standard_ends_it() {
    let (html, svg) = ("style-1 = &gt;", "style-1 = >");
    for (start, expected) in [
        ("<div><svg></div>", html),
        ("<svg></div>", svg),
        ("<p><b></p><svg></b>", html),
        ("<table><td><svg></tr>", html),
        ("<td><svg></td>", svg),
        ("<svg><desc>", html),
        ("<svg><desc></desc>", svg),
        ("<svg><font>", svg),
        ("<svg><font size=1>", html),
        ("<math>", ""),
        ("<math><mtext>", html),
        ("<math><annotation-xml encoding=TEXT/HTML>", html),
        ("<math><annotation-xml><svg>", svg),
        // On these html5ever departs from the standard, and Chromium does not.
        ("<span><svg><desc></span></desc>", svg),
        ("<li><svg><desc><li></li></desc>", svg),
        ("<div><math><annotation-xml></div><svg></svg>", ""),
        ("<template><thead><caption><svg></caption>", html),
    ] {
        assert_eq!(styles("x.html", format!("{start}<style>&gt;</style>")), expected, "{start}");
    }
}

#[test]
fn a_page_in_srcdoc_is_read_to_a_stated_depth() {
    let wrap = |page: String, _| {
        format!(
            "<iframe srcdoc=\"{}\"></iframe>",
            page.replace('&', "&amp;").replace('"', "&quot;")
        )
    };
    let nested = |depth| (0..depth).fold("<p style=é>".to_owned(), wrap);
    let page = format!("<a style=a>{}<a style=b srcdoc='<p style=c>'>", nested(6));
    assert_eq!(styles("x.html", page), "attribute-1 = a | attribute-2 = é | attribute-3 = b");
    assert!(styles("x.html", nested(7)).starts_with("x.html ! it has pages in srcdoc more than 6"));
}

#[test]
fn styles_are_found_at_any_depth() {
    for unit in ["<div>", "<b id=N>", "<table><td>", "<svg><desc>", "<p><i id=N></p>x", "<a><div>"]
    {
        let deep: String = (0..3000).map(|it| unit.replace('N', &it.to_string())).collect();
        let page = format!("{deep}<div><svg></div><style>&gt;</style></x></b></table><p style=a>");
        assert_eq!(styles("x.html", page), "style-1 = &gt; | attribute-1 = a", "{unit}");
    }
}

#[test]
fn a_page_is_decoded_as_it_says() {
    let utf16 = "\u{FEFF}<style>é".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let cases: [(&[u8], &str); 13] = [
        ("<style>é".as_bytes(), "é"),
        (b"<style>\xE9;", "é;"),
        (&utf16, "é"),
        (b"<meta charset=koi8-r><style>\xE9", "И"),
        (b"<meta content='text/html; charset=KOI8-R' http-equiv=Content-Type><style>\xE9", "И"),
        (b"<?xml version='1.0' encoding='koi8-r'?><style>\xE9", "И"),
        (b"<style>\xE9</style><p><meta charset=koi8-r><meta charset=latin1>", "И"),
        (b"<script>'<meta charset=koi8-r>'</script><style>\xE9", "И"),
        (b"<script>'<meta charset=latin1>'</script><meta charset=koi8-r><style>\xE9", "И"),
        (b"<meta charset=x-user-defined><style>\xE9", "é"),
        (b"<meta charset=iso-2022-jp>\x1B$B<p style=a>!\x1B(B<style>\x1B$BI=\x1B(B", "表"),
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
