//! `simdcss table --keep`: fields of JSON and Parquet as columns of `sheets`.

use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, Int32Type, Int64Type,
};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;
use serde_json::{Value, json};
use simdcss::tables::store::{ParquetEncoder, ParquetFile};
use simdcss::tables::{Keep, Table, Tabulator};

use crate::Folder;
use crate::table_files::parquet_rows;

const ROWS: &str = r#"{"text": "a{b:url(c)}", "page": "https://a/", "url": "https://A/s/a.css#x", "rank": 1000, "m": {"ok": true, "w": 1}, "any": 1}
{"text": "", "page": "=b\ud800", "url": "https://b/", "rank": 5, "m": {"ok": false, "w": 0.5}, "any": [1, {"a": null}]}
{"page": "no text", "rank": null, "m": {"ok": true, "w": NaN}, "any": 12345678901234567890123}
"#;

fn cells(rows: &[Value], columns: &str) -> Value {
    rows.iter().map(|row| columns.split(' ').map(|it| row[it].clone()).collect::<Value>()).collect()
}

#[test]
fn fields_of_json_keep_their_types_in_every_format() {
    let folder = Folder::with(&[("a.jsonl", ROWS)]);
    let keep = "--keep site=page,url,rank,m.ok --keep w=m.w,any a.jsonl";
    let run = folder.run(&format!("table sheets {keep}"));
    assert_eq!(
        cells(&run.lines(), "site url rank m.ok w any"),
        json!([
            ["https://a/", "https://a/s/a.css", 1000, true, 1.0, "1"],
            ["=b\u{FFFD}", "https://b/", 5, false, 0.5, r#"[1, {"a": null}]"#],
            ["no text", null, null, true, null, "12345678901234567890123"],
        ])
    );
    assert!(run.stderr.contains("`rank` is missing or null in 1 row\n"), "{run:?}");

    folder.run(&format!("table all -o t {keep}"));
    assert_eq!(parquet_rows(&folder.path("t/sheets.parquet")), run.lines());
    assert_eq!(parquet_rows(&folder.path("t/urls.parquet"))[0]["resolved"], "https://a/s/c");
    let csv = folder.run(&format!("table sheets --format csv {keep}")).stdout;
    assert!(csv.contains(",digest,site,rank,m.ok,w,any\n") && csv.contains("'=b"), "{csv}");
}

#[test]
fn the_url_alone_can_be_kept_for_the_tables_that_resolve_against_it() {
    let row = r#"{"text": "a{b:url(c)} /*# sourceMappingURL=c */", "at": "https://a/s/a.css"}"#;
    let folder = Folder::with(&[("a.jsonl", row)]);
    for table in ["urls", "comments"] {
        let run = folder.run(&format!("table {table} --keep url=at a.jsonl"));
        assert_eq!((run.status, &run.json()["resolved"]), (0, &json!("https://a/s/c")));
    }
}

fn column<T: DataType>(
    group: &mut SerializedRowGroupWriter<'_, Vec<u8>>,
    values: &[T::T],
    levels: &[i16],
) {
    let mut column = group.next_column().unwrap().unwrap();
    column.typed::<T>().write_batch(values, Some(levels), None).unwrap();
    column.close().unwrap();
}

#[test]
fn columns_of_parquet_keep_their_types() {
    let fields = "optional binary text (STRING); optional binary site (STRING); optional int64 rank; \
        optional int32 day (DATE); optional group m { optional boolean ok; } optional double w;";
    let schema = parse_message_type(&format!("message m {{ {fields} }}")).unwrap();
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema.into(), Default::default()).unwrap();
    for _ in 0..2 {
        let mut group = file.next_row_group().unwrap();
        column::<ByteArrayType>(&mut group, &["a {}".into()], &[0, 1]);
        column::<ByteArrayType>(&mut group, &["a".into(), "b".into()], &[1, 1]);
        column::<Int64Type>(&mut group, &[-7], &[1, 0]);
        // The first is no date that can be written.
        column::<Int32Type>(&mut group, &[i32::MAX, 19_000], &[1, 1]);
        column::<BoolType>(&mut group, &[true], &[1, 2]);
        column::<DoubleType>(&mut group, &[2.0, -0.5], &[1, 1]);
        group.close().unwrap();
    }
    let folder = Folder::with(&[("a.parquet", file.into_inner().unwrap())]);
    let run = folder.run("table sheets --keep site,rank,day,ok=m.ok,w,none:text,m a.parquet");
    let group = [
        json!([null, "a", -7, null, null, 2.0, null]),
        json!([1, "b", null, "2022-01-08", true, -0.5, null]),
    ];
    assert_eq!(
        cells(&run.lines(), "rules site rank day ok w none"),
        json!([group.clone(), group].concat())
    );
    assert!(run.stderr.contains("no row has a value for the kept field `none`"), "{run:?}");
    assert!(run.stderr.contains("`m` is a list or a struct in 4 rows"), "{run:?}");
    assert!(run.stderr.contains("`day` is damaged or out of range in 2 rows"), "{run:?}");
    assert!(!run.stderr.contains("panicked"), "{run:?}");
}

#[test]
fn no_value_of_parquet_loses_anything() {
    let fields = "optional binary text (STRING); optional binary hash; \
        optional fixed_len_byte_array(16) id (UUID); optional fixed_len_byte_array(2) half (FLOAT16); \
        optional int64 whole (DECIMAL(18, 3)); optional int64 part (DECIMAL(18, 3)); \
        optional fixed_len_byte_array(9) long (DECIMAL(20, 0)); \
        optional int64 local (TIMESTAMP(NANOS, false)); optional int64 utc (TIMESTAMP(MILLIS, true));";
    let schema = parse_message_type(&format!("message m {{ {fields} }}")).unwrap();
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema.into(), Default::default()).unwrap();
    let mut group = file.next_row_group().unwrap();
    column::<ByteArrayType>(&mut group, &["".into()], &[1]);
    column::<ByteArrayType>(&mut group, &[vec![0xFF, 0xFE, 1].into()], &[1]);
    column::<FixedLenByteArrayType>(&mut group, &[Vec::from_iter(0..16).into()], &[1]);
    column::<FixedLenByteArrayType>(&mut group, &[vec![0, 0x3E].into()], &[1]);
    column::<Int64Type>(&mut group, &[1_000_000], &[1]);
    column::<Int64Type>(&mut group, &[-50], &[1]);
    column::<FixedLenByteArrayType>(&mut group, &[vec![1, 0, 0, 0, 0, 0, 0, 0, 1].into()], &[1]);
    column::<Int64Type>(&mut group, &[-999_999_990], &[1]);
    column::<Int64Type>(&mut group, &[60_000], &[1]);
    group.close().unwrap();
    let folder = Folder::with(&[("a.parquet", file.into_inner().unwrap())]);
    let run = folder.run("table sheets --keep hash,id,half,whole,part,long,local,utc a.parquet");
    assert_eq!(
        cells(&run.lines(), "hash id half whole part long local utc")[0],
        json!([
            "fffe01",
            "00010203-0405-0607-0809-0a0b0c0d0e0f",
            1.5,
            1000,
            -0.05,
            "18446744073709551617",
            "1969-12-31T23:59:59.00000001",
            "1970-01-01T00:01:00Z"
        ])
    );
}

#[test]
fn a_field_that_no_row_has_or_a_value_that_does_not_fit_fails_the_run() {
    let folder = Folder::with(&[
        ("a.jsonl", r#"{"text": "", "rank": 1}"#),
        (
            "b.jsonl",
            "{\"text\": \"\", \"rank\": \"2\"}\n{\"text\": \"\", \"rank\": \"top\"}\n{\"text\": \"\"}",
        ),
        ("c.css", ""),
        ("empty.jsonl", ""),
        ("d.jsonl", r#"{"text": "", "rank": 0.5, "url": "a.css"}"#),
        ("e.jsonl", r#"{"text": "", "rank": 9007199254740993}"#),
    ]);
    for (arguments, status, ranks, words) in [
        ("rank a.jsonl c.css", 0, json!([[1], [null]]), ""),
        (
            "rank:integer a.jsonl b.jsonl",
            2,
            json!([[1], [2], [null], [null]]),
            "is no integer in 1 row, and is null there; `rank:text`",
        ),
        (
            "rank:text a.jsonl b.jsonl",
            0,
            json!([["1"], ["2"], ["top"], [null]]),
            "missing or null in 1 row",
        ),
        (
            "rank=rnak:text a.jsonl",
            2,
            json!([[null]]),
            "no row has a value for the kept field `rnak`",
        ),
        ("rank empty.jsonl a.jsonl d.jsonl", 0, json!([[1.0], [0.5]]), ""),
        ("rank:integer d.jsonl", 2, json!([[null]]), "`rank:float` keeps it"),
        ("rank d.jsonl e.jsonl", 0, json!([["0.5"], ["9007199254740993"]]), ""),
        ("rank:float e.jsonl", 2, json!([[null]]), "is no float in 1 row"),
        ("rank,url d.jsonl", 2, json!([[0.5]]), "`url` is no absolute URL in 1 row"),
        ("rank c.css", 2, json!([[null]]), "no row has a value"),
    ] {
        let run = folder.run(&format!("table sheets --keep {arguments}"));
        assert_eq!((run.status, cells(&run.lines(), "rank")), (status, ranks), "{arguments}");
        assert!(run.stderr.contains(words), "{run:?}");
    }
    // A pipe cannot be looked at beforehand, but a list of files can.
    assert_eq!(folder.pipe("table sheets --keep rank", folder.read("a.jsonl")).json()["rank"], "1");
    folder.write("list", "a.jsonl\n");
    assert_eq!(folder.run("table sheets --keep rank --files-from list").json()["rank"], 1);
}

#[test]
fn a_clash_or_a_malformed_field_is_refused_before_any_row() {
    let folder = Folder::with(&[("a.jsonl", ROWS)]);
    for (arguments, words) in [
        (
            "sheets --keep page",
            "has a column `page` already; keep the field under another name, as in `site=page`",
        ),
        ("sheets --keep Bytes", "has a column `bytes`"),
        ("sheets --keep URL", "has a column `url`"),
        ("sheets --keep rank,RANK=any", "has a column `rank`"),
        ("sheets --keep rank:int", "`int` in `rank:int` is no type"),
        ("sheets --keep url:integer", "which is text"),
        ("sheets --keep =a", "is not of the form"),
        ("sheets --keep rank=rnak", "none of the first rows has a value for `rnak`"),
        ("rules --keep url", "for that table or `all`"),
        ("urls --keep url,rank", "for that table or `all`"),
    ] {
        let run = folder.run(&format!("table {arguments} a.jsonl"));
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(words), "{run:?}");
    }
}

#[test]
fn a_file_refuses_a_row_group_with_other_kept_columns() {
    let keep = |field| Keep::new([field]).unwrap();
    for (field, fits) in [("rank:integer", true), ("rank:text", false), ("url", false)] {
        let tabulator = Tabulator::new(&[Table::Sheets]).keep(&keep("rank:integer"));
        let mut encoder = ParquetEncoder::new(tabulator, 1 << 20);
        let mut file = ParquetFile::new(Table::Sheets, Vec::new()).unwrap().keep(&keep(field));
        encoder.skip(0, "a", "b", |group| file.append(group)).unwrap();
        assert_eq!(encoder.flush(|group| file.append(group)).is_ok(), fits, "{field}");
    }
}

#[test]
fn a_data_set_keeps_the_fields_and_the_types_of_its_first_part() {
    let folder = Folder::with(&[
        ("a.jsonl", r#"{"text": "", "rank": 1, "site": "a"}"#),
        ("b.jsonl", r#"{"text": "", "rank": "2", "site": 3}"#),
    ]);
    let append = |arguments| folder.run(&format!("table all --append -o set {arguments}"));
    assert_eq!(append("--keep site,rank a.jsonl").status, 0);
    for other in ["b.jsonl", "--keep rank,site b.jsonl", "--keep site,rank:text b.jsonl"] {
        assert!(append(other).stderr.contains("other options: keep is"), "{other}");
    }
    for _ in 0..2 {
        assert_eq!(append("--keep site,rank b.jsonl a.jsonl").status, 0);
    }
    let parts = folder.parts("set");
    let mut rows: Vec<_> =
        parts.iter().flat_map(|it| parquet_rows(&it.join("sheets.parquet"))).collect();
    rows.sort_by_key(|row| row["rank"].as_i64());
    assert_eq!(cells(&rows, "site rank"), json!([["a", 1], ["3", 2]]));
}
