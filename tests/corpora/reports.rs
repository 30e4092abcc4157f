//! The formats of `stats`.

use crate::{Folder, sources, support};

/// Names that are markup, formulas and terminal commands.
const AWKWARD: &str =
    r#"a { \<script\>\&: 0; \=1\+1: 0; -o-a: 0; a\;\=b: 0; \"\,\a\1b\[2J\9b\202e: 0 }"#;

fn report(format: &str) -> String {
    let run = support::simdcss(&["stats", "--format", format, "-", "=<b>\x1B"], AWKWARD);
    assert_eq!(run.status, 2);
    run.stdout
}

#[test]
fn no_format_lets_a_name_act_on_a_terminal() {
    for format in ["text", "json", "csv", "html"] {
        let is_active = |char: char| char.is_control() && char != '\n' || char == '\u{202E}';
        assert!(!report(format).contains(is_active), "{format}");
    }
}

#[test]
fn json_keeps_every_name_exactly() {
    let stats: serde_json::Value = serde_json::from_str(&report("json")).unwrap();
    let row = serde_json::json!({ "count": 1, "sheets": 1 });
    assert_eq!(stats["properties"]["\",\n\x1B[2j\u{9B}\u{202E}"], row);
    assert_eq!(
        (&stats["format_version"], &stats["skipped"][0]["source"]),
        (&1.into(), &"=<b>\x1B".into())
    );
}

#[test]
fn csv_has_long_rows_and_no_formula() {
    let csv = report("csv");
    assert!(csv.starts_with("table,name,count,sheets,reason\ntotals,sheets,1,,\n"));
    for line in [
        "properties,'=1+1,1,1,\n",
        "properties,'-o-a,1,1,\n",
        "properties,\"a;'=b\",1,1,\n",
        r#"properties,""",\u{a}\u{1b}[2j\u{9b}\u{202e}",1,1,"#,
        "specificity,\"0,0,1\",1,1,\n",
        r"skipped,'=<b>\u{1b},,,cannot read it",
    ] {
        assert!(csv.contains(line), "{line}\n{csv}");
    }
}

#[test]
fn the_page_has_bars_and_no_markup_from_a_stylesheet() {
    let page = report("html");
    assert!(page.contains("<code>&#60;script&#62;&#38;</code><td><div style=\"width:100.0%\">"));
    assert!(["<script", "<b>", "src=", "href=", "url("].iter().all(|it| !page.contains(it)));
}

#[test]
fn the_page_names_its_inputs_and_the_version() {
    let version = env!("CARGO_PKG_VERSION");
    let inputs = r"<code>standard input</code>, <code>=&#60;b&#62;\u{1b}</code>";
    assert!(report("html").contains(&format!("Of {inputs}, by simdcss {version}.")));

    let folder = Folder::with(&[("a.css", &b""[..])]);
    let page = folder.run(&format!("stats --format html{}", " a.css".repeat(23))).stdout;
    assert_eq!(page.matches("<code>a.css</code>").count(), 20);
    assert!(page.contains("</code> and 3 more, by"));
}

#[test]
fn one_sheet_among_many_cannot_fill_a_panel_of_the_page() {
    let huge = format!("a {{ {} }}", "zoom: 1;".repeat(100));
    let folder = Folder::with(&[("huge.css", huge.as_bytes()), ("a.css", b"a { top: 0 }")]);
    let page = |others: usize| {
        folder
            .run(&format!("stats --format html --top 1 huge.css{}", " a.css".repeat(others)))
            .stdout
    };
    assert!(page(8).contains("<code>zoom</code><td><div style=\"width:100.0%\">"));
    let row = "<code>top</code><td><div style=\"width:100.0%\"></div><td>9<td>9<td>90.0%\n";
    assert!(page(9).contains(row));
    assert!(!page(9).contains("zoom"));
}

#[test]
fn the_page_rounds_no_share_to_none_or_all_and_rare_names_still_have_bars() {
    let page = format!("<style>a:b {{}}</style>{}", "<p style=top:0>".repeat(2000));
    let args = ["stats", "--format", "html", "--input-format", "html"];
    let page = support::simdcss(&args, page).stdout;
    for (name, sheets, share) in
        [("b", "1", "&lt;0.1%"), ("top", "2,000", "&gt;99.9%"), ("UTF-8", "2,001", "100%")]
    {
        let bar = "<div style=\"width:100.0%\"></div>";
        let row = format!("<code>{name}</code><td>{bar}<td>{sheets}<td>{sheets}<td>{share}\n");
        assert!(page.contains(&row), "{row}");
    }
}

#[test]
fn the_summary_has_the_totals_and_the_top_of_each_table() {
    let css = format!("a {{ left: 0; {} }}", "top: 0;".repeat(1000));
    let text = support::simdcss(&["stats", "--top", "1"], css).stdout;
    assert!(text.contains("\nDeclarations       1,001\n"), "{text}");
    assert!(text.contains("\nProperties, top 1 of 2\n   count  sheets\n   1,000       1  top\n\n"));
}

#[test]
fn each_sheet_can_have_a_line_of_its_own() {
    let folder = Folder::with(&[("a.css", &b"\xFF\xFEa\0{\0}\0"[..]), ("b.css", b"")]);
    let run = folder.run("stats --per-sheet b.css a.css");
    assert_eq!(sources(&run), ["b.css", "a.css"]);
    let line = &run.lines()[1];
    assert_eq!(
        [&line["rules"], &line["bytes"], &line["encodings"]["UTF-16LE"]["sheets"]],
        [1, 8, 1]
    );
    assert_eq!(folder.run("stats --per-sheet --format csv a.css").status, 2);
}
