//! The table `links`, and the base of a page. In HTML they are held to the tree that html5ever builds.

use std::io::{Cursor, Read};
use std::ops::ControlFlow;

use html5ever::ns;
use markup5ever_rcdom::{Handle, NodeData};
use proptest::prelude::*;
use simdcss::corpus::{Format, Reader};
use simdcss::tables::{Keys, Row, Table, Tabulator};
use url::Url;

use crate::table_rows::shown;
use crate::tree_builder::{NUMBER, soup_with, tree};
use crate::{item_laws, make, support};

const URL: &str = "https://example.com/dir/page?q";

/// The `columns` of each row of `table` for the file `name`, as a line.
pub fn lines_by(
    reader: Reader,
    table: Table,
    name: &str,
    bytes: &[u8],
    columns: &str,
) -> Vec<String> {
    let mut tabulator = Tabulator::new(&[table]);
    let (reader, mut keys, mut lines) =
        (tabulator.reader(reader), Keys::starting_at(0), Vec::new());
    let _ = reader.split(name, Cursor::new(bytes), |entry| {
        reader.unpack_items(&entry, |item| {
            let add = |row: Row<'_>| {
                let cells: Vec<_> =
                    columns.split(' ').map(|it| shown(row.get(it).unwrap())).collect();
                lines.push(cells.join("|"));
                Ok::<(), simdcss::Error>(())
            };
            tabulator.item_rows(keys.take(&item), &item, add).unwrap();
            ControlFlow::Continue(())
        })
    });
    lines
}

/// The same with the default reader. It also checks the laws of items.
pub fn lines(table: Table, name: &str, bytes: impl AsRef<[u8]>, columns: &str) -> Vec<String> {
    item_laws::check(&Reader::new(), name, bytes.as_ref());
    lines_by(Reader::new(), table, name, bytes.as_ref(), columns)
}

/// A crawl with one response at [`URL`].
fn served(content_type: &str, page: impl AsRef<[u8]>) -> Vec<u8> {
    let http = make::http(200, &format!("Content-Type: {content_type}"), page);
    make::record("response", URL, make::HTTP, &http)
}

fn links(content_type: &str, page: impl AsRef<[u8]>, columns: &str) -> Vec<String> {
    lines(Table::Links, "x.warc", served(content_type, page), columns)
}

#[test]
fn a_link_has_a_row_if_a_browser_takes_it_for_a_stylesheet() {
    let page = "<LINK REL='icon\nStyleSheet' HREF=' a.css#x ' href=no media=print>\
        <link rel='alternate stylesheet' href=/b?c&amp;d title=t>\
        <link rel=stylesheet href=//Other.example/c disabled type='Text/CSS; charset=utf-8' media>\
        <link rel=stylesheet href='data:text/css,a{}'><link rel=stylesheet href='http://['>\
        <link rel=stylesheets href=no><link rel=preload as=style href=no><link rel=stylesheet>\
        <link rel=stylesheet href=' '><link rel=stylesheet href=no type=text/less>\
        <!-- <link rel=stylesheet href=no> --><script><link rel=stylesheet href=no></script>\
        <template><link rel=stylesheet href=no><iframe srcdoc='<link rel=stylesheet href=no>'>\
        </iframe></template><noscript><link rel=stylesheet href=d></noscript>\
        <svg><link rel=stylesheet href=no /><foreignObject><link rel=stylesheet href=e>\
        </foreignObject></svg><basefont rel=stylesheet href=no>";
    assert_eq!(
        links("text/html", page, "page link href url media alternate disabled"),
        [
            "0|0| a.css#x |https://example.com/dir/a.css|print|false|false",
            "0|1|/b?c&d|https://example.com/b?c&d|-|true|false",
            "0|2|//Other.example/c|https://other.example/c||false|true",
            "0|3|data:text/css,a{}|-|-|false|false",
            "0|4|http://[|-|-|false|false",
            "0|5|d|https://example.com/dir/d|-|false|false",
            "0|6|e|https://example.com/dir/e|-|false|false",
        ]
    );
}

#[test]
fn the_first_base_with_an_href_counts_for_links_and_styles() {
    for (base, expected) in [
        ("", "https://example.com/dir/a"),
        ("<base target=x><base href=../b/><base href=/no/>", "https://example.com/b/a"),
        ("<template><base href=/no/></template><base href=//cdn.example>", "https://cdn.example/a"),
        ("<base href=''><base href=/no/>", "https://example.com/dir/a"),
        ("<base href='http://['>", "https://example.com/dir/a"),
        ("<base href='data:,a/'>", "https://example.com/dir/a"),
        ("<base href='JavaScript:/a/'>", "https://example.com/dir/a"),
    ] {
        let page = format!(
            "{base}<link rel=stylesheet href=a><style>@import 'a';</style><p style=b:url(a)>"
        );
        assert_eq!(links("text/html", &page, "url"), [expected], "{base}");
        let urls = lines(Table::Urls, "x.warc", served("text/html", &page), "resolved");
        assert_eq!(urls, [expected; 2], "{base}");
    }
}

#[test]
fn a_page_has_its_base_as_written() {
    for (page, expected) in [
        ("<base target=x><base href='../a&amp;b'><base href=no>", "../a&b"),
        ("<template><base href=no></template><iframe srcdoc='<base href=no>'></iframe>", "-"),
    ] {
        assert_eq!(lines(Table::Pages, "x.html", page, "base"), [expected]);
    }
}

/// This and the next are what Chromium requests.
#[test]
fn a_base_counts_only_for_what_follows_it() {
    let part = "<link rel='stylesheet' href='a'/><style>@import 'a';</style><p style='b:url(a)'></p>\
        <iframe srcdoc='&lt;link rel=stylesheet href=a>&lt;p style=b:url(a)>'></iframe>";
    let page =
        format!("<html xmlns='http://www.w3.org/1999/xhtml'>{part}<base href='/b/'/>{part}</html>");
    let (before, after) = ("https://example.com/dir/a", "https://example.com/b/a");
    for kind in ["text/html", "application/xhtml+xml"] {
        assert_eq!(links(kind, &page, "url"), [before, after, before, after]);
        let urls = lines(Table::Urls, "x.warc", served(kind, &page), "resolved");
        assert_eq!(urls, [[before; 3], [after; 3]].concat());
    }
}

#[test]
fn a_shadow_root_has_links_and_no_base() {
    let page = "<template shadowrootmode=open><link rel=stylesheet href=no></template>\
        <div><template shadowrootmode=Closed><base href=/no/><link rel=stylesheet href=a>\
        <template><link rel=stylesheet href=no></template></template></div>\
        <template><p><template shadowrootmode=open><link rel=stylesheet href=no></template></template>\
        <p><template shadowrootmode=other><link rel=stylesheet href=no>";
    assert_eq!(links("text/html", page, "url"), ["https://example.com/dir/a"]);
}

#[test]
fn only_some_elements_take_a_shadow_root_and_each_takes_one() {
    let root = "<template shadowrootmode=open><link rel=stylesheet href=a></template>";
    let cases = [
        ("<body>", 1),
        ("<H2>", 1),
        ("<b><span>", 1),
        ("<My-Card>", 1),
        ("<svg><foreignObject><p>", 1),
        ("<head></head>", 0),
        ("<li>", 0),
        ("<span><b>", 0),
        ("<table>", 0),
        ("<font-face>", 0),
        ("<svg><foreignObject>", 0),
        ("<div><template shadowrootmode=open>", 0),
    ];
    for (before, count) in cases {
        let page = format!("{before}{root}{root}");
        assert_eq!(links("text/html", &page, "url").len(), count, "{before}");
    }
    let page = format!("<div><p>{root}</p>{root}</div>{root}");
    assert_eq!(links("text/html", &page, "url").len(), 3);
}

#[test]
fn a_page_in_srcdoc_has_the_base_of_the_one_around_it_unless_it_sets_its_own() {
    let inner = "<link rel=stylesheet href=a><p style=b:url(a)>";
    let page = format!(
        "<base href=/1/><iframe srcdoc='<base href=2/>{inner}'></iframe><iframe srcdoc='{inner}'></iframe>{inner}"
    );
    let (outer, own) = ("https://example.com/1/a", "https://example.com/1/2/a");
    assert_eq!(links("text/html", &page, "url"), [outer, own, outer]);
    assert_eq!(links("text/html", &page, "page link"), ["0|0", "0|1", "0|2"]);
    let crawl = served("text/html", &page);
    assert_eq!(lines(Table::Urls, "x.warc", &crawl, "resolved"), [own, outer, outer]);
    assert_eq!(lines(Table::Pages, "x.warc", &crawl, "page"), ["0"]);
}

#[test]
fn a_query_is_in_the_encoding_of_its_page_and_a_path_is_not() {
    let page = b"<link rel=stylesheet href='\xE9?\xE9&#x3042;'>";
    let expected = "https://example.com/dir/%C3%A9?%E9%26%2312354%3B";
    assert_eq!(links("text/html; charset=latin1", page, "url"), [expected]);
    let wide = "\u{FEFF}<link rel=stylesheet href=//bücher.example?é>".encode_utf16();
    let wide: Vec<_> = wide.flat_map(u16::to_le_bytes).collect();
    assert_eq!(links("text/html", wide, "url"), ["https://xn--bcher-kva.example/?%C3%A9"]);
}

#[test]
fn xhtml_has_links_in_its_own_namespace_and_svg_is_no_page() {
    let page = "<!DOCTYPE html [<!ENTITY e 'a'>]><h:html xmlns:h='http://www.w3.org/1999/xhtml'>\
        <h:link rel='stylesheet' href='&e;&amp;' media='print'/><link xmlns='' rel='stylesheet' href='no'/>\
        <h:LINK rel='stylesheet' href='no'/><h:link rel='stylesheet' HREF='no'/>\
        <h:template><h:p><h:base href='/no/'/><h:link rel='stylesheet' href='no'/></h:p></h:template>\
        <h:base href='/b/'/><h:link rel='alternate stylesheet' href='c&unknown;'/>\
        <h:style media='screen'>a { b: url(d) }</h:style></h:html>";
    for kind in ["application/xhtml+xml", "application/xml"] {
        assert_eq!(
            links(kind, page, "url media alternate"),
            ["https://example.com/dir/a&|print|false", "https://example.com/b/c|-|true"]
        );
        let crawl = served(kind, page);
        assert_eq!(lines(Table::Sheets, "x.warc", &crawl, "page media reason"), ["0|screen|-"]);
        assert_eq!(lines(Table::Urls, "x.warc", &crawl, "resolved"), ["https://example.com/b/d"]);
    }
    let image = "<svg xmlns='http://www.w3.org/2000/svg'><style>a { b: url(c) }</style>\
        <link xmlns='http://www.w3.org/1999/xhtml' rel='stylesheet' href='no'/></svg>";
    let crawl = served("image/svg+xml", image);
    assert!(lines(Table::Pages, "x.warc", &crawl, "page").is_empty());
    assert!(lines(Table::Links, "x.warc", &crawl, "page").is_empty());
    assert_eq!(lines(Table::Sheets, "x.warc", &crawl, "page url status"), ["-|-|200"]);
    assert_eq!(lines(Table::Urls, "x.warc", &crawl, "resolved"), ["https://example.com/dir/c"]);
}

#[test]
fn a_huge_base_is_not_repeated() {
    let rest =
        "<link rel=stylesheet href=a><link rel=stylesheet href=https://b/><p style=c:url(d)>";
    let long = "a".repeat(3000);
    let page = format!("<base href=/{long}/>{rest}");
    assert_eq!(links("text/html", &page, "url"), ["-", "https://b/"]);
    assert_eq!(lines(Table::Urls, "x.warc", served("text/html", &page), "resolved"), ["-"]);
    // A query is no part of what is repeated.
    let page = format!("<base href=/?{long}>{rest}");
    assert_eq!(links("text/html", &page, "url"), ["https://example.com/a", "https://b/"]);
}

fn attribute(node: &Handle, key: &str) -> Option<String> {
    let NodeData::Element { attrs, .. } = &node.data else { return None };
    attrs.borrow().iter().find(|it| &*it.name.local == key).map(|it| it.value.to_string())
}

/// The links in html5ever's tree of `page`, whose base is `base` unless it sets one. It is `None` if
/// that tree may not be the standard's.
fn theirs(page: &str, base: Url) -> Option<Vec<String>> {
    let (document, may_be_wrong) = tree(page);
    // The contents of a template are not among its children.
    let (mut nodes, mut elements) = (vec![document.clone()], Vec::new());
    while let Some(node) = nodes.pop() {
        nodes.extend(node.children.borrow().iter().cloned());
        if let NodeData::Element { name, .. } = &node.data
            && let Some(number) = attribute(&node, NUMBER).filter(|_| name.ns == ns!(html))
        {
            elements.push((number.parse::<usize>().unwrap(), name.local.to_string(), node.clone()));
        }
    }
    elements.sort_by_key(|it| it.0);
    let named = |name| elements.iter().filter(move |it| it.1 == name).map(|it| (it.0, &it.2));
    let first = named("base").find_map(|(number, it)| Some((number, attribute(it, "href")?)));
    let base_at = |number| match &first {
        Some((before, href)) if *before < number => base.join(href).unwrap_or(base.clone()),
        _ => base.clone(),
    };
    let line = |(number, link): (usize, &Handle)| {
        let rel = attribute(link, "rel")?.to_ascii_lowercase();
        let has = |word| rel.split_ascii_whitespace().any(|it| it == word);
        let is_css =
            attribute(link, "type").is_none_or(|it| it.trim().eq_ignore_ascii_case("text/css"));
        let href =
            attribute(link, "href").filter(|it| has("stylesheet") && is_css && !it.is_empty())?;
        let url = base_at(number).join(&href).unwrap();
        let url = url.as_str().split('#').next().filter(|it| !it.starts_with("data:"));
        let (url, media) = (url.unwrap_or("-"), attribute(link, "media").unwrap_or("-".into()));
        let is_disabled = attribute(link, "disabled").is_some();
        Some(format!("{href}|{url}|{media}|{}|{is_disabled}", has("alternate")))
    };
    let mut links: Vec<_> = named("link").filter_map(line).collect();
    for (number, frame) in named("iframe") {
        links.extend(theirs(&attribute(frame, "srcdoc").unwrap_or_default(), base_at(number))?);
    }
    (!may_be_wrong).then_some(links)
}

fn ours(page: &str) -> Vec<String> {
    let (reader, crawl) =
        (Reader::new().format(Format::Warc), served("text/html;charset=utf-8", page));
    lines_by(reader, Table::Links, "x", &crawl, "href url media alternate disabled")
}

#[test]
#[ignore = "needs the outside data"]
fn real_pages_have_the_links_of_their_trees() {
    let file = std::fs::File::open(support::shared("pages/pages.tar.gz")).unwrap();
    let mut links = 0;
    for member in tar::Archive::new(flate2::read::GzDecoder::new(file)).entries().unwrap() {
        let (mut member, mut bytes) = (member.unwrap(), Vec::new());
        member.read_to_end(&mut bytes).unwrap();
        let page = String::from_utf8_lossy(&bytes);
        if let Some(expected) = theirs(&page, URL.parse().unwrap()) {
            assert_eq!(ours(&page), expected, "{:?}", member.path());
            links += expected.len();
        }
    }
    assert!(links > 100, "{links} links");
}

const TAGS: [&str; 9] = [
    "<link rel=stylesheet href=N>",
    "<link rel=stylesheet href=N>",
    "<LINK href='/N&amp;#a' media=N REL='Alternate\tstylesheet' disabled/>",
    "<link rel=icon rel=stylesheet href=N>",
    "<link rel=stylesheet href=N type=text/less>",
    "<base href=/N/>",
    "<base>",
    "<template>",
    "<iframe srcdoc='<base href=N/><link rel=stylesheet href=N>'></iframe>",
];

proptest! {
    #![proptest_config(support::seeded(2000))]

    #[test]
    fn tag_soup_has_the_links_of_its_tree(page in soup_with(&TAGS)) {
        let expected = theirs(&page, URL.parse().unwrap());
        prop_assume!(expected.is_some());
        prop_assert_eq!(Some(ours(&page)), expected);
    }
}
