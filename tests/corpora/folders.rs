use crate::{Folder, make, sources};

fn site() -> Folder {
    let names =
        ["s/b.css", "s/A.CSS", "s/lib/c.min.css", "s/lib/d.scss", "s/.e/f.css/g.css", "s/h.js"];
    let folder = Folder::with(&names.map(|name| (name, "a{}")));
    folder.write("s/z.tgz", make::gzip(make::tar(&[("i.css", "")])));
    folder
}

#[test]
fn a_folder_gives_its_css_files_by_name_or_what_the_globs_choose() {
    let folder = site();
    for (options, expected) in [
        ("s", "s/.e/f.css/g.css s/A.CSS s/b.css s/lib/c.min.css"),
        ("s/lib/ s/h.js", "s/lib/c.min.css s/h.js"),
        ("s --exclude *.min.css --exclude .e", "s/A.CSS s/b.css"),
        ("s --exclude **/lib/** --exclude s/.e/", "s/A.CSS s/b.css"),
        ("s/lib --exclude lib", "s/lib/c.min.css"),
        ("s --include *.scss --include b.*", "s/b.css s/lib/d.scss"),
        ("s --include lib/*", "s/lib/c.min.css"),
        ("s --include *.tgz", "s/z.tgz!i.css"),
        ("s --include * --exclude lib --exclude .e", "s/A.CSS s/b.css s/z.tgz!i.css"),
    ] {
        let run = folder.run(&format!("parse {options}"));
        assert_eq!((run.status, &*sources(&run).join(" ")), (0, expected), "{options}");
    }
}

#[test]
fn names_alone_choose_the_files_that_a_walk_gives() {
    let folder = site();
    let root = folder.path("s");
    let (shown, new) = (root.to_str().unwrap(), simdcss::corpus::Reader::new);
    let names =
        [".e/f.css/g.css", "A.CSS", "b.css", "h.js", "lib/c.min.css", "lib/d.scss", "z.tgz"];
    for reader in [
        new(),
        new().include("*").unwrap().exclude("*.css/").unwrap(),
        new().include("lib/*").unwrap().include("*.js").unwrap(),
        new().exclude(&format!("{shown}/lib")).unwrap(),
        new().pass_over(|path, is_folder| is_folder && path.file_name().unwrap() == ".e"),
    ] {
        let chosen = names.iter().filter(|name| reader.chooses(shown, name));
        let chosen: Vec<_> = chosen.map(|name| root.join(name)).collect();
        assert_eq!(chosen, Vec::from_iter(reader.files(&root).flatten()));
        assert!(!chosen.is_empty());
    }
}

#[test]
fn a_folder_with_nothing_chosen_and_a_bad_glob_are_explained() {
    let run = Folder::with(&[("s/a.warc", "")]).run("parse s");
    assert!(run.status == 0 && run.stderr.contains("s: no file in this folder"), "{run:?}");
    assert!(run.stderr.contains("only .css files are read"), "{run:?}");
    let run = site().run("parse s --include [a");
    assert!(run.status == 2 && run.stderr.contains("the glob `[a`"), "{run:?}");
}

#[test]
fn one_closing_note_counts_what_was_passed_over() {
    let names = "a.css b.warc.gz c.wacz d.html e.svg f.parquet part-00000-1.json g.css.br package.json h.js";
    let files: Vec<_> = names.split(' ').map(|name| (name, "")).collect();
    let folder = Folder::with(&files);
    folder.write("z.tar", make::tar(&[("i.arc", ""), ("j.zip", ""), ("k.css", ""), ("l.png", "")]));
    let all = "2 crawls, 1 archive, 2 data sets, 1 page, 1 SVG image and 1 compressed stylesheet";
    for (options, counts) in [
        (".", &*format!("{all}; --include '*' reads them")),
        ("z.tar z.tar", "2 crawls and 2 archives; --include '*' reads them"),
        ("z.tar --exclude *.zip", "1 crawl; --include '*' reads it"),
        (". --no-inline --exclude [b-cf-z]*", ""),
    ] {
        let run = folder.run(&format!("stats {options}"));
        let note = format!("simdcss: passed over {counts}\n");
        assert_eq!((run.status, &*run.stderr), (0, if counts.is_empty() { "" } else { &note }));
    }
    assert!(!folder.run("stats . --include *").stderr.contains("passed over"));
}

#[test]
fn what_is_compressed_in_a_way_that_is_not_read_is_counted_and_then_named() {
    let folder =
        Folder::with(&["part-00000.json.deflate", "a.tar.lz"].map(|it| (it, b"x\x9C\x03\0")));
    assert!(folder.run("stats .").stderr.contains("passed over 1 archive and 1 data set;"));
    let run = folder.run("stats . --include *");
    assert_eq!((run.status, run.stderr.matches("format, which is not supported").count()), (2, 2));
}

#[cfg(unix)]
#[test]
fn a_name_with_a_query_goes_by_what_is_before_that() {
    let names = ["s/a.css%3Fv=1", "s/b.css?ver=6.4", "s/c.css@v=1", "s/d.js?x=.css", "s/e.png?v=1"];
    let folder = Folder::with(&names.map(|name| (name, "a{}")));
    assert_eq!(sources(&folder.run("parse s")), names[..4]);
    assert_eq!(sources(&folder.run("parse s --include *.css --exclude [ad].*")), names[1..3]);
}

#[cfg(unix)]
#[test]
fn links_to_files_are_read_and_links_to_folders_are_not() {
    let folder = Folder::with(&[("s/a.css", ""), ("b", "")]);
    for (target, link) in
        [(".", "s/loop"), ("..", "s/up.css"), ("../b", "s/b.css"), ("no", "s/c.css")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    let run = folder.run("parse s");
    assert_eq!(sources(&run), ["s/a.css", "s/b.css"]);
    assert!(run.status == 2 && run.stderr.starts_with("simdcss: s/c.css: cannot read"), "{run:?}");
    assert_eq!(run.stderr.lines().count(), 1);
}

#[test]
#[cfg(unix)]
fn a_path_from_a_slow_pipe_does_not_wait_for_the_next() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let folder = site();
    let fifo = folder.path("fifo.css");
    assert!(Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    let mut command = folder.command("check -j1 --files-from -");
    let mut run = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    run.stdin.as_mut().unwrap().write_all(b"fifo.css\n\n").unwrap();
    // Writing to the named pipe ends only once the run has opened it.
    let (sender, written) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(std::fs::write(fifo, "a {}")));
    let outcome = written.recv_timeout(std::time::Duration::from_secs(120));
    drop(run.stdin.take());
    assert!(run.wait().unwrap().success() && matches!(outcome, Ok(Ok(()))));
}

#[test]
fn a_list_of_paths_follows_the_paths_in_the_call() {
    let folder = site();
    for list in ["s/h.js\ns/lib", "\u{FEFF}s/h.js\r\n\r\ns/lib\r\n", "s/h.js\0s/lib\0"] {
        folder.write("list", list);
        let expected = ["s/b.css", "s/h.js", "s/lib/c.min.css"];
        assert_eq!(sources(&folder.run("parse s/b.css --files-from list")), expected);
        assert_eq!(sources(&folder.pipe("parse --files-from -", list)), expected[1..]);
    }
    folder.write("wide", b"\xFF\xFEs\0");
    for (list, words) in [("missing", "missing: cannot read it"), ("wide", "UTF-16")] {
        let run = folder.run(&format!("parse --files-from {list}"));
        assert!(run.status == 2 && run.stderr.contains(words), "{run:?}");
    }
}

#[test]
fn the_library_reads_a_folder_as_the_command_does() {
    let (folder, mut names) = (site(), Vec::new());
    let reader = simdcss::corpus::Reader::new().include("*").unwrap();
    let flow = reader.read(folder.path("s"), |found| {
        names.push(found.unwrap().source().to_owned());
        std::ops::ControlFlow::Continue(())
    });
    let run = crate::support::run(folder.command("parse --include *").arg(folder.path("s")), b"");
    assert!(flow.is_continue() && names.len() == 5);
    assert_eq!(names, sources(&run));
}

#[test]
fn a_data_set_is_its_shards_without_the_work_of_failed_tasks() {
    let names = [
        "a/part-00000-b.json",
        "a\\part-00001-b.json",
        "css-000000000007",
        "css-000000000008.gz",
        "_temporary/a.css",
        // These are not taken.
        "0123abcd-4567-89ab-cdef-123456789012",
        "part-0\\package.json",
        "_temporary/0/part-00000-b.json",
        "a/.spark-staging-1/part-00000.parquet",
        "_delta_log/00000000000000000010.checkpoint.parquet",
    ];
    let folder = Folder::with(&names.map(|name| (name, "")));
    let reader = simdcss::corpus::Reader::new().include("*").unwrap();
    let mut taken: Vec<_> = reader.files(&folder.path("")).map(Result::unwrap).collect();
    taken.sort_by_key(|path| names.iter().position(|name| path.ends_with(name)));
    assert_eq!(taken, names[..5].iter().map(|it| folder.path(it)).collect::<Vec<_>>());
    assert_eq!(reader.files(&folder.path("_temporary")).count(), 2);
}

#[test]
fn a_caller_can_turn_down_files_and_folders() {
    let folder =
        Folder::with(&["a.css", "b.css", "b.html", "b/a.css", "c/a.css"].map(|it| (it, "")));
    let passed = simdcss::corpus::PassedOver::new();
    let reader =
        simdcss::corpus::Reader::new().count_passed_over(&passed).pass_over(|path, is_folder| {
            assert_eq!(is_folder, path.is_dir());
            path.file_stem().unwrap() == "b"
        });
    let taken: Vec<_> = reader.files(&folder.path("")).map(Result::unwrap).collect();
    assert_eq!((taken, passed.total()), (vec![folder.path("a.css"), folder.path("c/a.css")], 0));
    assert_eq!(reader.files(&folder.path("b.css")).count(), 1);
}

#[test]
fn folders_that_many_threads_list_give_their_files_in_the_order_of_one_walk() {
    // Each digit of a number is a level, so files and folders lie mixed. A third has no stylesheet.
    let name = |number: usize| {
        let levels: Vec<_> = number.to_string().chars().map(String::from).collect();
        format!("s/{}.{}", levels.join("/"), if number.is_multiple_of(3) { "js" } else { "css" })
    };
    let names: Vec<_> = (0..1500).map(name).chain(["none/a/b.js".into()]).collect();
    let folder = Folder::with(&names.iter().map(|name| (&**name, "a{}")).collect::<Vec<_>>());
    let walked = |root: &str| -> Vec<_> {
        let all = walkdir::WalkDir::new(folder.path(root)).sort_by_file_name().into_iter();
        let paths = all.map(|it| it.unwrap().into_path());
        let sheets = paths.filter(|path| path.extension().is_some_and(|it| it == "css"));
        sheets.map(|it| it.strip_prefix(folder.path("")).unwrap().display().to_string()).collect()
    };
    let listed = walked("s/2");
    folder.write("list", format!("s/1\nnone\n{}", listed.join("\n")));
    let expected = [walked("s"), walked("s/1"), listed].concat();
    for threads in [1, 2, 16] {
        let run = folder.run(&format!("parse -j{threads} none/a s --files-from list"));
        assert!(sources(&run) == expected, "with {threads} threads");
        let barren = run.stderr.lines().map(|line| line.split(": no file").next().unwrap());
        assert_eq!(barren.collect::<Vec<_>>(), ["simdcss: none/a", "simdcss: none"]);
    }
}
