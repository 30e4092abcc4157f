//! The line and column in its page of a diagnostic in a style. In each page, the diagnostics are
//! at the `$` signs, which are counted here without any knowledge of markup.

use serde_json::{Value, json};

use crate::support::simdcss;

const SVG: &str = "<svg xmlns='http://www.w3.org/2000/svg'>";

fn reported(name: &str, page: &[u8]) -> Vec<Value> {
    let lines = simdcss(&["check", "--format", "json", "--stdin-filename", name], page).lines();
    let all = lines.iter().flat_map(|line| line["diagnostics"].as_array().unwrap());
    all.map(|it| json!([it["page_line"], it["page_column"]])).collect()
}

/// The line and column of each `sign` in `page`.
fn places(page: &str, sign: &str) -> Vec<Value> {
    let page = page.replace("\r\n", "\n").replace('\r', "\n");
    let places = page.split('\n').enumerate().flat_map(|(number, line)| {
        line.match_indices(sign)
            .map(move |(at, _)| json!([number + 1, line[..at].chars().count() + 1]))
    });
    places.collect()
}

#[test]
fn a_place_in_html_is_exact() {
    for page in [
        "<p>é🌿\n<style>a{$a:1}\n  b{$b:1}</style> <p style='$c:1'><i style=$d:1>",
        "<p>\r\n\r<style>\r\na{\r\n\r\n$a:1;\x0C$b:1;c:'\0&amp;';$d:1}</style>",
        "<p style=\"a:&quot;&fjlig;&#x1F33F;&amp&notit=&quot;&semi;$b:1&#59;&#10;\r\n\t$c:1\">",
        "<svg><style>a{<!-- b -->$a:1;<![CDATA[b:'&lt;';$c:1;]]>d:'&lt;';\n$e:1}</style></svg>",
        "<iframe srcdoc=\"&lt;p style=&quot;a:'&amp;lt;';\r\n$b:1&quot;>&#13;&#10;\
         <iframe srcdoc='&amp;lt;style>a{$c:1}'></iframe>\"></iframe><p style='$d:1'>",
        "\x0C\r\n🌿<style>a{$a:1;\r\nb:'\0é&amp;';$b:1}</style>\r<p style='$c:1'>é<p style='&#32;$d:1'><p style='$e:1'>",
    ] {
        assert_eq!(reported("a.html", page.as_bytes()), places(page, "$"), "{page:?}");
    }
}

#[test]
fn a_byte_order_mark_at_the_start_of_a_style_is_a_mistake() {
    let page = "<style>\u{FEFF}a{$a:1}</style>\n<p style='&#xFEFF;top:0'>";
    assert_eq!(reported("a.html", page.as_bytes()), [[1, 8], [1, 11], [2, 11]].map(|it| json!(it)));
}

#[test]
fn a_place_in_xml_is_exact() {
    for page in [
        format!("{SVG}\r\n<style>a{{b:'&lt;&#10000;';$a:1;<!-- -->\r\n<![CDATA[ $b:1]]>}}</style></svg>"),
        format!("{SVG}<g style='a:&quot;b&quot;;\r\n\t$a:1;&#32;$b:1'/></svg>"),
        format!("<!DOCTYPE svg [<!ENTITY a 'top:0;left:0;'>]>{SVG}<style style='&a;$a:1'>a{{&a;$b:1}}</style></svg>"),
        "<html xmlns='http://www.w3.org/1999/xhtml'>\n<iframe srcdoc='&lt;p style=\"$a:1\">'/></html>".into(),
    ] {
        assert_eq!(reported("a.svg", page.as_bytes()), places(&page, "$"), "{page:?}");
    }
}

#[test]
fn what_a_reference_stands_for_is_at_the_reference() {
    let page = "<p style='top:0;&#36;a:1'>";
    assert_eq!(reported("a.html", page.as_bytes()), places(page, "&"));
    let doctype = "<!DOCTYPE svg [<!ENTITY a 'top:0;$a:1 '>]>";
    let page = format!("{doctype}\n{SVG}<g style=' &a;'/><style>a{{ &a;}}</style></svg>");
    assert_eq!(reported("a.svg", page.as_bytes()), places(&page, "&"));

    let page = format!("<!DOCTYPE svg [<!ATTLIST g style CDATA '$a:1'>]>{SVG}<g/></svg>");
    assert_eq!(reported("a.svg", page.as_bytes()), [json!([null, null])]);
}

#[test]
fn columns_count_characters_in_any_encoding() {
    let page = "<meta charset=shift_jis>表<p style=\"a:'表';$a:1\">";
    let shift_jis = page.split('表').map(str::as_bytes).collect::<Vec<_>>().join(&b"\x95\x5C"[..]);
    let utf_16: Vec<u8> =
        "\u{FEFF}".encode_utf16().chain(page.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [shift_jis, utf_16, format!("\u{FEFF}{page}").into_bytes()] {
        assert_eq!(reported("a.html", &bytes), places(page, "$"));
    }
}

#[test]
fn every_format_gives_the_place() {
    for (format, words) in [
        ("human", "in the page, this is at a.html:2:11"),
        ("short", "a.html#attribute-1:1:1: error["),
        ("short", " (at a.html:2:11)\n"),
        ("editor", "a.html:2:11: error["),
        ("github", "file=a.html,line=2,col=11,endColumn=14,"),
        ("sarif", r#"{"uri":"a.html"},"region":{"startLine":2,"startColumn":11,"#),
    ] {
        let args = ["check", "--format", format, "--stdin-filename", "a.html"];
        let shown = simdcss(&args, "\n<p style='$a:1'>").stdout;
        assert!(shown.contains(words), "{shown}");
    }
}
