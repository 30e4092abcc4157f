//! The files of a call, one after another. Folders and lists are read only as far as needed.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::iter;
use std::path::{Path, PathBuf};

use simdcss::corpus::Reader;

use super::outputs::{Clash, Outputs};
use super::temporary::Temporary;

pub enum Source {
    File(PathBuf),
    Stdin,
    Skipped {
        source: String,
        reason: String,
    },
    /// A folder in which no file was chosen.
    Barren(String),
}

pub type Sources<'a> = Box<dyn Iterator<Item = Source> + Send + 'a>;

impl Source {
    pub fn unreadable(path: &Path, error: &io::Error) -> Source {
        let source = path.to_string_lossy().into_owned();
        Source::Skipped { source, reason: format!("cannot read it: {error}") }
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What to call a path of the call in a sentence.
pub fn in_words(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn all<'a>(
    reader: &'a Reader,
    outputs: &'a Outputs,
    paths: &'a [&Path],
    list: Option<&'a Path>,
) -> Sources<'a> {
    let is_written = |path| outputs.clash_at(path) == Some(Clash::Written);
    let written = |path: &Path| {
        let reason = "it is also the output of this run, so it is not read".into();
        one(Source::Skipped { source: path.to_string_lossy().into(), reason })
    };
    let named = paths.iter().flat_map(move |path| match path {
        _ if is_written(path) => written(path),
        _ if is_stdin(path) => one(Source::Stdin),
        _ => files(reader, path),
    });
    let listed = list.into_iter().flat_map(move |list| {
        if is_written(list) {
            return written(list);
        }
        // `find` lists the drafts of this very run.
        let paths = lines(list).filter(|it| !it.as_deref().is_ok_and(Temporary::has_part_in));
        Box::new(paths.flat_map(move |path| match path {
            Ok(path) => files(reader, &path),
            Err(error) => one(Source::unreadable(list, &error)),
        }))
    });
    Box::new(named.chain(listed).fuse())
}

fn one<'a>(source: Source) -> Sources<'a> {
    Box::new(iter::once(source))
}

fn files<'a>(reader: &'a Reader, path: &Path) -> Sources<'a> {
    // What the call itself names is read, even if a killed run left it.
    let root = path.to_path_buf();
    let is_draft = move |file: &Path| file.strip_prefix(&root).is_ok_and(Temporary::has_part_in);
    let found = reader.files(path).filter(move |it| !it.as_deref().is_ok_and(&is_draft));
    let mut found = found.map(|found| match found {
        Ok(path) => Source::File(path),
        Err(it) => Source::Skipped { source: it.source().into(), reason: it.reason().into() },
    });
    let first = found.next().unwrap_or_else(|| Source::Barren(path.to_string_lossy().into()));
    Box::new(iter::once(first).chain(found))
}

/// The paths in the file `list`, up to the first error.
fn lines(list: &Path) -> impl Iterator<Item = io::Result<PathBuf>> + Send {
    let mut state = Some(open(list));
    iter::from_fn(move || {
        let next = state.take()?.and_then(|(mut from, end)| {
            let path = next_path(&mut from, end)?;
            state = Some(Ok((from, end)));
            Ok(path)
        });
        next.transpose()
    })
}

/// The list, and the byte that ends each of its paths.
fn open(list: &Path) -> io::Result<(impl BufRead + Send + use<>, u8)> {
    let from: Box<dyn Read + Send> =
        if is_stdin(list) { Box::new(io::stdin()) } else { Box::new(File::open(list)?) };
    let mut from = BufReader::new(from);
    let end = match from.fill_buf()? {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
            return Err(io::Error::other("the list is in UTF-16; save it as UTF-8"));
        }
        start if start.contains(&0) => 0,
        _ => b'\n',
    };
    Ok((from, end))
}

fn next_path(from: &mut impl BufRead, end: u8) -> io::Result<Option<PathBuf>> {
    const LONGEST: usize = 64 << 10;
    loop {
        let mut line = Vec::new();
        match from.take(LONGEST as u64).read_until(end, &mut line)? {
            0 => return Ok(None),
            LONGEST => return Err(io::Error::other("it is not a list of paths")),
            _ => {}
        }
        let path = line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&line);
        let path = path.strip_suffix(&[end]).unwrap_or(path);
        let path = path.strip_suffix(b"\r").filter(|_| end == b'\n').unwrap_or(path);
        if !path.trim_ascii().is_empty() {
            #[cfg(unix)]
            let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path);
            #[cfg(not(unix))]
            let path = String::from_utf8_lossy(path).into_owned();
            return Ok(Some(path.into()));
        }
    }
}
