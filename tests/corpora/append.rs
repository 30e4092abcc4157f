//! `simdcss table all --append`: what it adds, what it passes, and what it refuses.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use simdcss::tables::Table;

use crate::Folder;
use crate::make::tar;
use crate::page_tables::crawl;
use crate::table_files::parquet_rows;

/// What `SET/*` matches that has a table, whether its name is hidden or not.
pub fn parts(set: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(set).into_iter().flatten().map(|entry| entry.unwrap().path());
    let has_table = |part: &PathBuf| Table::ALL.iter().any(|&table| file(part, table).exists());
    let mut parts: Vec<_> = entries.filter(has_table).collect();
    parts.sort();
    parts
}

fn file(folder: &Path, table: Table) -> PathBuf {
    folder.join(table.name()).with_extension("parquet")
}

/// The rows of each table in `folders`, sorted, with the source of a sheet or a page in place of its
/// key. No key may come twice, and each folder must have the sheets of all rows of their CSS.
pub fn rows(folders: &[PathBuf]) -> Vec<String> {
    let (mut rows, sheets, pages) = (Vec::new(), keys(folders), page_keys(folders));
    for folder in folders {
        let own = keys(std::slice::from_ref(folder));
        for &table in Table::OF_INPUTS {
            let sheets = if table == Table::Responses { &sheets } else { &own };
            for mut row in parquet_rows(&file(folder, table)) {
                for (column, sources) in [("sheet", sheets), ("page", &pages)] {
                    if let Some(key) = row[column].as_i64() {
                        row[column] = sources[&key].as_str().into();
                    }
                }
                rows.push(format!("{} {row}", table.name()));
            }
        }
    }
    rows.sort();
    rows
}

/// The source of each `sheet` in `folders`.
pub fn keys(folders: &[PathBuf]) -> BTreeMap<i64, String> {
    sources(folders, Table::Sheets)
}

fn page_keys(folders: &[PathBuf]) -> BTreeMap<i64, String> {
    sources(folders, Table::Pages)
}

fn sources(folders: &[PathBuf], table: Table) -> BTreeMap<i64, String> {
    let mut sources = BTreeMap::new();
    for row in folders.iter().flat_map(|folder| parquet_rows(&file(folder, table))) {
        let key = row[table.columns()[0].name()].as_i64().unwrap();
        let source = row["source"].as_str().unwrap().to_owned();
        assert_eq!(sources.insert(key, source), None, "{row}");
    }
    sources
}

/// A folder `in` with small sheets, two equal ones, one that is refused, a page without styles, an
/// archive and a crawl.
pub fn corpus(count: usize) -> Folder {
    let css = |index| format!(".a{index} {{ b: url(c) {index}px; 9 }}");
    let names: Vec<_> = (0..count).map(|index| format!("in/{index:03}.css")).collect();
    let files: Vec<_> = names.iter().enumerate().map(|(at, name)| (&**name, css(at))).collect();
    let folder = Folder::with(&files);
    folder.write("in/same/000.css", css(0));
    folder.write("in/deep.css", "(".repeat(5000));
    folder.write("bare.html", "<p>");
    folder.write("all.tar", tar(&files));
    folder.write("a.warc", crawl());
    folder
}

pub const INPUTS: &str = "in bare.html a.warc all.tar";

impl Folder {
    pub fn parts(&self, set: &str) -> Vec<PathBuf> {
        parts(&self.path(set))
    }

    /// The rows of one run without `--append`.
    pub fn whole_rows(&self, inputs: &str) -> Vec<String> {
        self.run(&format!("table all -o whole {inputs}"));
        rows(&[self.path("whole")])
    }

    #[track_caller]
    fn append(&self, arguments: &str, status: i32) -> String {
        let run = self.run(&format!("table all --append -o {arguments}"));
        assert_eq!(run.status, status, "{arguments}: {run:?}");
        run.stderr
    }
}

#[test]
fn rows_and_keys_do_not_depend_on_how_the_calls_are_grouped() {
    let folder = corpus(12);
    assert!(folder.append(&format!("one {INPUTS}"), 2).contains("deep.css"));
    assert_eq!(folder.parts("one").len(), 1);
    assert_eq!(rows(&folder.parts("one")), folder.whole_rows(INPUTS));

    folder.append("many --part-size 300 -j3 all.tar in/007.css all.tar in/007.css", 0);
    assert!(folder.parts("many").len() > 2);
    folder.append("many in/same in/002.css", 0);
    let notes = folder.append(&format!("many --part-size 300 {INPUTS}"), 2);
    assert!(notes.contains("passed 4 inputs"), "{notes}");
    assert_eq!(rows(&folder.parts("many")), rows(&folder.parts("one")));
    assert_eq!(keys(&folder.parts("many")), keys(&folder.parts("one")));
    assert_eq!(page_keys(&folder.parts("many")), page_keys(&folder.parts("one")));
    assert_eq!(page_keys(&folder.parts("one")).len(), 3);
}

#[test]
fn archives_that_are_read_at_once_keep_their_keys() {
    // Each is large enough for several threads to share it.
    let css = |index| format!(".a{index} {{}} /*{}*/", " ".repeat(index % 7 * 9000));
    let names: Vec<_> = (0..60).map(|index| format!("{index}.css")).collect();
    let members: Vec<_> = names.iter().enumerate().map(|(at, name)| (&**name, css(at))).collect();
    let folder = Folder::with(&["a.tar", "b.tar", "c.tar"].map(|name| (name, tar(&members))));
    folder.append("one -j1 a.tar b.tar c.tar", 0);
    folder.append("many -j6 --part-size 700K c.tar a.tar b.tar", 0);
    assert_eq!(keys(&folder.parts("many")).len(), 180);
    assert_eq!(keys(&folder.parts("many")), keys(&folder.parts("one")));
    assert_eq!(rows(&folder.parts("many")), rows(&folder.parts("one")));
    assert!(folder.append("many a.tar b.tar c.tar", 0).contains("passed 3 inputs"));
}

#[test]
fn a_finished_input_is_passed_under_any_path_and_after_a_touch() {
    let folder = corpus(3);
    folder.append(&format!("set {INPUTS}"), 2);
    let before = folder.parts("set");
    folder.write("in/001.css", folder.read("in/001.css"));
    let absolute = folder.path("in").display().to_string();
    for inputs in [INPUTS, "./in//001.css ./bare.html", "in/same/../000.css", &absolute] {
        // The refused sheet is not parsed again either, so the run does not fail.
        folder.append(&format!("set {inputs}"), 0);
        assert_eq!(folder.parts("set"), before, "{inputs}");
    }
    // The set lies among the inputs here, and is not one of them.
    folder.append("set .", 0);
    folder.run("table properties -o set/properties.parquet");
    assert!(folder.append("set in set/properties.parquet", 0).contains("belongs to the data set"));
    assert_eq!(folder.parts("set"), before);
}

#[test]
fn a_changed_input_is_named_and_left_out() {
    let folder = Folder::with(&[("a.css", "a {}"), ("b.css", "b {}")]);
    folder.append("set a.css", 0);
    let (part, modified) = (&folder.parts("set")[0], folder.path("a.css").metadata().unwrap());
    folder.write("a.css", "c {}");
    if cfg!(unix) {
        let file = fs::File::options().write(true).open(folder.path("a.css")).unwrap();
        file.set_modified(modified.modified().unwrap()).unwrap();
    }
    let notes = folder.append("set a.css b.css", 2);
    let name = part.file_name().unwrap().to_str().unwrap();
    assert!(notes.contains("a.css: it has changed") && notes.contains(name), "{notes}");
    let stored = rows(&folder.parts("set")).concat();
    assert!(stored.contains(r#""prelude":"b""#) && !stored.contains(r#""prelude":"c""#));

    // This is what the message advises.
    fs::remove_dir_all(part).unwrap();
    folder.append("set a.css b.css", 0);
    assert_eq!(rows(&folder.parts("set")), folder.whole_rows("a.css b.css"));
}

#[test]
fn a_changed_archive_is_named_with_all_its_parts() {
    let folder = corpus(12);
    folder.append("set --part-size 200 all.tar", 0);
    folder.write("all.tar", tar(&[("a.css", "a {}")]));
    let (notes, parts) = (folder.append("set all.tar", 2), folder.parts("set"));
    assert!(parts.len() > 3);
    assert!(parts.iter().all(|it| notes.contains(it.file_name().unwrap().to_str().unwrap())));
}

#[test]
fn options_that_give_other_rows_are_named() {
    let folder = Folder::with(&[("a.css", "a {}"), ("b.css", "b {}")]);
    folder.append("set --validate --exclude x --exclude y a.css", 0);
    let same = "--exclude y --exclude x --validate=rules";
    for (options, words) in [
        ("--exclude x --exclude y", "validate is `rules` there and not set here"),
        ("--exclude x --exclude y --validate=all", "validate is `rules` there and `all` here"),
        ("--validate", "exclude is"),
        (&format!("{same} --encoding latin1"), "encoding is not set there and `latin1` here"),
        (&format!("{same} --no-inline"), "no-inline is"),
        (&format!("{same} --max-depth 9"), "max-depth is"),
    ] {
        let notes = folder.append(&format!("set {options} b.css"), 2);
        assert!(notes.contains(words), "{notes}");
    }
    assert_eq!(folder.parts("set").len(), 1);
    folder.append(&format!("set {same} --max-depth 4096 -j3 --part-size 1M b.css"), 0);
    assert_eq!(folder.parts("set").len(), 2);
}

fn copy_part(part: &Path, set: &Path) {
    let to = set.join(part.file_name().unwrap());
    fs::create_dir_all(&to).unwrap();
    for file in fs::read_dir(part).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), to.join(file.file_name())).unwrap();
    }
}

#[test]
fn parts_from_other_machines_can_be_copied_in() {
    let here = Folder::with(&[("a.css", "here {}"), ("b.css", "b {}"), ("c.css", "c {}")]);
    let there = Folder::with(&[("a.css", "there {}"), ("b.css", "b {}"), ("c.css", "c {}")]);
    there.append("set a.css b.css", 0);
    copy_part(&there.parts("set")[0], &here.path("set"));
    let notes = here.append("set a.css b.css c.css", 0);
    assert!(notes.contains("a.css: the data set has a different file of this name"), "{notes}");
    let mut sources: Vec<_> = keys(&here.parts("set")).into_values().collect();
    sources.sort();
    assert_eq!(sources, ["a.css", "a.css", "b.css", "c.css"]);

    // Both machines have read this one, in different company.
    there.append("set c.css", 0);
    there.parts("set").iter().for_each(|part| copy_part(part, &here.path("set")));
    assert!(here.append("set a.css", 2).contains("both have rows of c.css"));

    // Two runs have read one file under two paths.
    here.append("one b.css", 0);
    here.append(&format!("two {}", here.path("b.css").display()), 0);
    copy_part(&here.parts("two")[0], &here.path("one"));
    assert!(here.append("one a.css", 2).contains("both have rows of"));
}

#[test]
fn a_missing_stretch_of_an_archive_is_filled_in() {
    let folder = corpus(12);
    folder.append("set --part-size 200 all.tar", 0);
    let (parts, before) = (folder.parts("set"), keys(&folder.parts("set")));
    assert!(parts.len() > 3);
    for part in parts {
        fs::remove_dir_all(part).unwrap();
        folder.append("set all.tar", 0);
        assert_eq!(keys(&folder.parts("set")), before);
    }
    assert_eq!(rows(&folder.parts("set")), folder.whole_rows("all.tar"));
}

#[test]
fn a_part_can_end_between_any_two_rows_of_a_crawl() {
    let no_sheet = crate::make::record("revisit", "http://a/", "", b"").repeat(2);
    let folder = Folder::with(&[("a.warc", crawl()), ("b.warc", no_sheet)]);
    let whole = folder.whole_rows("a.warc b.warc");
    folder.append("set --part-size 1 a.warc b.warc", 0);
    let (parts, pages) = (folder.parts("set"), page_keys(&folder.parts("set")));
    assert!(parts.len() >= 18, "{}", parts.len());
    assert_eq!(rows(&parts), whole);
    parts.iter().step_by(2).for_each(|part| fs::remove_dir_all(part).unwrap());
    folder.append("set a.warc b.warc", 0);
    assert_eq!((rows(&folder.parts("set")), page_keys(&folder.parts("set"))), (whole, pages));
    assert!(folder.append("set a.warc b.warc", 0).contains("passed 2 inputs"));
}

#[test]
fn a_file_that_cannot_be_opened_is_tried_again() {
    let folder = Folder::with(&[("a.css", "a {}")]);
    assert!(folder.append("set a.css b.css", 2).contains("b.css: cannot read it"));
    folder.write("b.css", "b {}");
    folder.append("set a.css b.css", 0);
    assert_eq!(rows(&folder.parts("set")), folder.whole_rows("a.css b.css"));
}

#[test]
fn a_wrong_call_or_a_damaged_set_is_refused() {
    let folder = Folder::with(&[("a.css", "a {}"), ("b.css", "b {}"), ("empty/none.txt", "")]);
    folder.append("set a.css", 0);
    folder.run("table all -o whole a.css");
    for (call, words) in [
        ("all --append -o set", "needs files"),
        ("all --append -o set empty", "nothing to read"),
        ("all --append b.css", "needs -o FOLDER"),
        ("all --append -o set --format csv b.css", "as Parquet"),
        ("rules --append -o x.parquet b.css", "`table all`"),
        ("all --append -o whole b.css", "the tables of a single run"),
        ("all -o set b.css", "add to it with --append"),
        ("all --part-size 1M -o new b.css", "--append"),
    ] {
        let run = folder.run(&format!("table {call}"));
        assert!(run.status == 2 && run.stderr.contains(words), "{call}: {run:?}");
    }

    let part = &folder.parts("set")[0];
    let (path, urls) = (part.join("inputs.jsonl"), part.join("urls.parquet"));
    let record = fs::read_to_string(&path).unwrap();
    fs::write(&urls, "PAR1").unwrap();
    assert!(folder.append("set b.css", 2).contains("has 4 bytes in urls.parquet"));
    fs::remove_file(urls).unwrap();
    for (text, words) in [
        (&*record, "lacks urls.parquet"),
        (record.lines().next().unwrap(), "cut short"),
        (&record[..record.len() - 9], "cut short"),
        (&record.replace(r#""first":0"#, r#""first":9223372036854775807"#), "damaged"),
        (&record.replace(r#""version":1"#, r#""version":2"#), "version 2"),
    ] {
        fs::write(&path, text).unwrap();
        assert!(folder.append("set b.css", 2).contains(words), "{words}");
    }
    fs::remove_file(path).unwrap();
    assert!(folder.append("set b.css", 2).contains("has tables but no inputs.jsonl"));
    assert_eq!(folder.parts("set").len(), 1);
}

/// The stored part is the first that `--validate --part-size 170` made of these inputs when the
/// record was new, in another folder. It has one and the start of the other. It is never written again.
#[test]
fn a_part_of_version_1_keeps_its_inputs_and_their_keys() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpora/data/parts-version-1");
    let input = |name| (name, fs::read(stored.join(name)).unwrap());
    let folder = Folder::with(&[input("a.css"), input("rows.jsonl")]);
    let old = parts(&stored);
    assert_eq!(old.len(), 1);
    copy_part(&old[0], &folder.path("set"));
    assert!(folder.append("set rows.jsonl", 2).contains("validate is `rules` there"));

    let notes = folder.append("set --validate a.css rows.jsonl", 0);
    assert!(notes.contains("passed 1 input "), "{notes}");
    folder.append("new --validate a.css rows.jsonl", 0);
    assert_eq!(keys(&folder.parts("set")), keys(&folder.parts("new")));
    assert_eq!((keys(&old).len(), keys(&folder.parts("set")).len()), (3, 6));
}
