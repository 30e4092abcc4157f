//! `simdcss table`: its formats, its keys and its files.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::process::Stdio;

use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::file::statistics::Statistics;
use parquet::record::{Field, RowAccessor};
use serde_json::{Value, json};
use simdcss::grammar::Property;
use simdcss::tables::Table;

use crate::Folder;
use crate::make::tar;

const INPUT: &str = include_str!("data/tables-version-1/input.css");

fn parquet(path: &Path) -> SerializedFileReader<File> {
    SerializedFileReader::new(File::open(path).unwrap()).unwrap()
}

pub fn parquet_rows(path: &Path) -> Vec<Value> {
    fn value(field: &Field) -> Value {
        match field {
            Field::Null => Value::Null,
            Field::Bool(value) => json!(value),
            Field::Long(value) => json!(value),
            Field::Double(value) => json!(value),
            Field::Str(value) => json!(value),
            Field::ListInternal(list) => list.elements().iter().map(value).collect(),
            other => panic!("{other:?}"),
        }
    }
    let rows = parquet(path).into_iter().map(Result::unwrap);
    rows.map(|row| row.get_column_iter().map(|(name, it)| (name, value(it))).collect()).collect()
}

fn names_in(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string());
    let mut names: Vec<_> = names.map(Result::unwrap).collect();
    names.sort();
    names
}

#[test]
fn all_tables_as_parquet_have_the_rows_of_each_alone_as_json() {
    let page = "<style>a { b: url(c) }</style><p style='top: 0; 9'>";
    let folder = Folder::with(&[("a.css", INPUT), ("b.html", page), ("c.css", "")]);
    let inputs = "--validate=all a.css missing b.html c.css";
    assert_eq!(folder.run(&format!("table all -o new/out {inputs}")).status, 2);
    assert_eq!(names_in(&folder.path("new/out")).len(), Table::OF_INPUTS.len() + 1);
    for name in Table::ALL.iter().map(|table| table.name()) {
        let rows = folder.run(&format!("table {name} {inputs}")).lines();
        assert!(rows.len() > 1, "{name}");
        assert_eq!(parquet_rows(&folder.path(&format!("new/out/{name}.parquet"))), rows);
    }

    let sheets = parquet_rows(&folder.path("new/out/sheets.parquet"));
    let summary =
        |row: &Value| json!([row["sheet"], row["source"], row["attribute"], row["rules"]]);
    assert_eq!(
        sheets.iter().map(summary).collect::<Value>(),
        json!([
            [0, "a.css", false, 8],
            [1, "missing", null, null],
            [2, "b.html#style-1", false, 1],
            [3, "b.html#attribute-1", true, 0],
            [4, "c.css", false, 0],
        ])
    );
    assert!(sheets[1]["reason"].as_str().unwrap().starts_with("cannot read it"));
}

#[test]
fn the_properties_are_the_same_alone_and_among_all_tables() {
    let folder = Folder::with(&[("a.css", "a {}")]);
    let rows = folder.run("table properties").lines();
    assert_eq!(rows.len(), Property::ALL.len());
    assert_eq!(folder.run("table all -o t a.css").status, 0);
    assert_eq!(folder.run("table properties -o p.parquet").status, 0);
    assert_eq!(parquet_rows(&folder.path("t/properties.parquet")), rows);
    assert_eq!(parquet_rows(&folder.path("p.parquet")), rows);
}

#[test]
fn integers_in_parquet_are_exact_at_any_count_with_any_steps_and_nulls() {
    // The counts are around the ends of the encoding's blocks, and the gaps make steps of many sizes.
    let folder = Folder::with::<&str>(&[]);
    for count in [1_usize, 2, 8, 9, 32, 33, 34, 128, 129, 130, 257, 1500] {
        let rule = |index: usize| {
            let gap = " ".repeat(if index % 97 == 40 { index * 50 } else { index % 5 });
            format!("{gap}a {{{}", ["}", "", "}}\n"][index % 3])
        };
        folder.write("a.css", (0..count).map(rule).collect::<String>());
        assert_eq!(folder.run("table rules -o a.parquet a.css").status, 0);
        let rows = parquet_rows(&folder.path("a.parquet"));
        assert_eq!(rows.len(), count);
        assert_eq!(rows, folder.run("table rules a.css").lines());
    }
}

/// The stored files are what `table all --validate=all input.css` wrote when the format was new.
/// They are never written again. Columns may be added, and messages may be reworded.
#[test]
fn every_column_of_version_1_keeps_its_type_and_its_values() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpora/data/tables-version-1");
    let folder = Folder::with(&[("input.css", INPUT)]);
    assert_eq!(folder.run("table all --validate=all -o . input.css").status, 0);
    for name in "sheets rules declarations selectors values urls diagnostics".split(' ') {
        let file = format!("{name}.parquet");
        let paths = [stored.join(&file), folder.path(&file)];
        let [old, new] = paths.each_ref().map(|it| parquet(it).metadata().file_metadata().clone());
        let metadata = new.key_value_metadata().unwrap().iter();
        let metadata: BTreeMap<_, _> = metadata.map(|it| (&*it.key, it.value.as_deref())).collect();
        assert_eq!(metadata["simdcss.format_version"], Some("1"));
        assert_eq!(metadata["simdcss.table"], Some(name));

        let [old_rows, new_rows] = paths.each_ref().map(|path| parquet_rows(path));
        assert!(!old_rows.is_empty(), "{name}");
        for field in old.schema().get_fields() {
            assert!(new.schema().get_fields().contains(field), "{name}: {field:?}");
            let cell = |row: &Value| match (field.name(), &row[field.name()]) {
                ("message" | "selector_error", words) => json!(words.is_string()),
                (_, value) => value.clone(),
            };
            let [old, new] =
                [&old_rows, &new_rows].map(|it| it.iter().map(cell).collect::<Value>());
            assert_eq!(old, new, "{name}.{}", field.name());
        }
    }
}

#[test]
fn the_files_are_the_same_for_any_number_of_threads() {
    // Uneven sheets, of which some are refused, and enough of them for several row groups.
    let css = |index: usize| match index % 37 {
        0 => "(".repeat(5000),
        _ => format!(".a{index} {{ b: '{}' }}", "c".repeat(index % 9 * 8000)).repeat(index % 4),
    };
    let names: Vec<_> = (0..100).map(|index| format!("d/{index:03}.css")).collect();
    let members: Vec<_> = names.iter().enumerate().map(|(at, name)| (&**name, css(at))).collect();
    let folder = Folder::with(&members);
    folder.write("t", tar(&members));
    for format in ["parquet", "csv"] {
        let files = |threads| {
            let run = folder.run(&format!("table all --format {format} -j{threads} -o o t d x t"));
            assert_eq!(run.status, 2, "{run:?}");
            let path = |table: &Table| folder.path(&format!("o/{}.{format}", table.name()));
            Table::OF_INPUTS.iter().map(|table| fs::read(path(table)).unwrap()).collect::<Vec<_>>()
        };
        assert!(files(1) == files(5), "{format}");
    }

    // A reader passes over a row group by its range of `sheet`, so a wrong range would lose rows.
    let declarations = parquet(&folder.path("o/declarations.parquet"));
    assert!(declarations.num_row_groups() > 1);
    for index in 0..declarations.num_row_groups() {
        let group = declarations.get_row_group(index).unwrap();
        let rows = group.get_row_iter(None).unwrap();
        let keys: Vec<_> = rows.map(|row| row.unwrap().get_long(0).unwrap()).collect();
        let Some(Statistics::Int64(range)) = group.metadata().column(0).statistics() else {
            panic!("`sheet` has no range");
        };
        assert_eq!((range.min_opt(), range.max_opt()), (keys.iter().min(), keys.iter().max()));
    }
    let sheets = parquet_rows(&folder.path("o/sheets.parquet"));
    let selectors = parquet_rows(&folder.path("o/selectors.parquet"));
    assert_eq!((sheets.len(), selectors.len()), (301, 441));
    for selector in selectors {
        let sheet = &sheets[selector["sheet"].as_u64().unwrap() as usize];
        let index: usize = selector["text"].as_str().unwrap()[2..].parse().unwrap();
        assert_eq!(sheet["sheet"], selector["sheet"]);
        assert!(sheet["source"].as_str().unwrap().ends_with(&names[index]), "{sheet}");
    }
}

#[test]
fn text_stays_text_in_csv_and_in_json() {
    let css = "a { -x: =1+1; --b: \"a\";c:;d: (a;@b,\n\u{1b}\u{202e}); e: -5 }";
    let folder = Folder::with(&[("a.css", css), ("b.css", ".a.b {}")]);
    let expected = r#"sheet,declaration,rule,property,value,important,validity,line,column
0,0,0,'-x,'=1+1,false,,1,5
0,1,0,'--b,"""a""",false,,1,15
0,2,0,c,"",false,,1,24
0,3,0,d,"(a;'@b,\u{a}\u{1b}\u{202e})",false,,1,27
0,4,0,e,'-5,false,,2,6
"#;
    assert_eq!(folder.run("table declarations --format csv a.css").stdout, expected);
    let values = folder.run("table values --format csv a.css").stdout;
    assert!(values.ends_with(",number,'-5,-5.0,,,,,,\n"), "{values}");
    let selectors = folder.run("table selectors --format csv b.css").stdout;
    assert!(selectors.ends_with("\n0,0,0,.a.b,0,2,0,\"[\"\"a\"\",\"\"b\"\"]\",[],[],[],[]\n"));

    let run = folder.run("table declarations a.css");
    assert!(!run.stdout.contains(['\u{1b}', '\u{202e}']));
    assert_eq!(run.lines()[3]["value"], "(a;@b,\n\u{1b}\u{202e})");
}

#[test]
fn the_format_follows_the_extension_unless_it_is_given() {
    let folder = Folder::with(&[("a.css", "a {}")]);
    for (call, file, start) in [
        ("rules -o x.CSV", "x.CSV", "sheet,rule,"),
        ("rules -o x.parquet", "x.parquet", "PAR1"),
        ("rules -o x.txt", "x.txt", "{\"sheet\":0,"),
        ("rules -o y.csv --format jsonl", "y.csv", "{\"sheet\":0,"),
        ("all -o o --format jsonl", "o/rules.jsonl", "{\"sheet\":0,"),
        ("all -o o.csv", "o.csv/urls.csv", "sheet,rule,"),
    ] {
        assert_eq!(folder.run(&format!("table {call} a.css")).status, 0, "{call}");
        assert!(fs::read(folder.path(file)).unwrap().starts_with(start.as_bytes()), "{call}");
    }
    assert_eq!(folder.run("table urls -o none.parquet a.css").status, 0);
    assert_eq!(parquet_rows(&folder.path("none.parquet")), [Value::Null; 0]);
}

#[test]
fn a_wrong_call_is_refused_and_changes_no_file() {
    let folder = Folder::with(&[("a.css", "a {}"), ("o/rules.parquet", "old")]);
    for (call, words) in [
        ("colours a.css", "possible values: sheets, rules"),
        ("properties -o a.css a.css", "takes no input"),
        ("all a.css", "needs -o FOLDER"),
        ("all -o - a.css", "needs -o FOLDER"),
        ("all -o a.css o", "needs a folder"),
        ("all -o o o/rules.parquet", "it is an input"),
        ("all -o o --include * .", "rules.parquet is an input"),
        ("rules -o o/rules.parquet --include *.parquet o", "rules.parquet is an input"),
        ("rules -o o a.css", "o is a folder"),
        ("all -o o missing", "left as it was"),
        ("rules -o x.csv.gz a.css", "does not compress"),
    ] {
        let run = folder.run(&format!("table {call}"));
        assert!(run.status == 2 && run.stderr.contains(words), "{call}: {run:?}");
    }
    assert_eq!(names_in(&folder.path("")), ["a.css", "o"]);
    assert_eq!(names_in(&folder.path("o")), ["rules.parquet"]);
    assert_eq!([folder.read("a.css"), folder.read("o/rules.parquet")], ["a {}", "old"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with::<&str>(&[]);
    for format in ["jsonl", "parquet"] {
        let mut command = folder.command(&format!("table rules --format {format} -j2 --field a"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut stdin, row) =
            (child.stdin.take().unwrap(), format!("{{\"a\":\"{}{{}}\"}}\n", "b".repeat(9999)));
        std::thread::spawn(move || while stdin.write_all(row.as_bytes()).is_ok() {});
        child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{format}");
    }
}

#[test]
fn a_run_that_reads_no_sheet_leaves_the_earlier_tables_and_fails() {
    let deep = "(".repeat(5000);
    let folder = Folder::with(&[("a.css", "a {}"), ("deep.css", &deep), ("d/x", ""), ("list", "")]);
    assert_eq!(folder.run("table all -o t a.css").status, 0);
    for inputs in ["d", "--files-from list", "deep.css"] {
        let run = folder.run(&format!("table all -o t {inputs}"));
        assert!(run.status == 2 && run.stderr.contains("left as it was"), "{inputs}: {run:?}");
        assert_eq!(parquet_rows(&folder.path("t/rules.parquet")).len(), 1);
        assert_eq!(names_in(&folder.path("t")).len(), Table::OF_INPUTS.len() + 1);
    }
}

#[test]
fn runs_into_one_folder_at_once_leave_one_whole_set() {
    // Each of these has rows in every table, and a different number of them.
    let css = |times| "a { b: url(c); 9 }".repeat(times);
    let folder = Folder::with(&[("1.css", css(1)), ("2.css", css(2)), ("3.css", css(3))]);
    for _ in 0..5 {
        let start = |name| folder.command(&format!("table all -o t {name}.css")).spawn().unwrap();
        [1, 2, 3].map(start).iter_mut().for_each(|run| assert!(run.wait().unwrap().success()));
        let rows = |name: &str| parquet_rows(&folder.path(&format!("t/{name}.parquet")));
        let times = rows("sheets")[0]["rules"].as_u64().unwrap() as usize;
        for name in "rules declarations selectors values urls diagnostics".split(' ') {
            assert_eq!(rows(name).len(), times, "{name}");
        }
    }
}
