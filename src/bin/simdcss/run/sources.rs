//! Finds the files of a call, one step at a time. A step lists one folder, or reads a part of a list of
//! paths, and gives files and the further steps among them. The `agenda` keeps them in order.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use simdcss::corpus::{Listed, Reader};

use super::identity::is_stdin;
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

impl Source {
    /// Whether it is a file whose name says that it holds one stylesheet.
    pub fn is_plain_sheet(&self) -> bool {
        matches!(self, Source::File(path) if path.extension().is_some_and(|it| it == "css"))
    }

    pub fn unreadable(path: &Path, error: &io::Error) -> Source {
        let source = path.to_string_lossy().into_owned();
        Source::Skipped { source, reason: format!("cannot read it: {error}") }
    }
}

/// What to call a path of the call in a sentence.
pub fn in_words(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

/// What a step gives.
pub enum Found<'a> {
    Source(Source),
    Search(Search<'a>),
    /// These two enclose all of a folder that the call names, so that one with no file can be told.
    FolderStart,
    FolderEnd(String),
}

/// A step that is yet to be taken.
pub enum Search<'a> {
    /// To tell the files from the folders among these paths of the call.
    Named(&'a [&'a Path]),
    /// The same for paths from a list.
    Listed(Vec<PathBuf>),
    /// To list `folder`, which is `root` or is below it.
    Folder { root: Arc<Path>, folder: PathBuf },
    /// To read on in the list of paths at this path, or to open it first.
    List(&'a Path, Option<List>),
}

/// The most paths in one step.
const STEP: usize = 32;

/// The first steps for the `paths` of a call, and for its `list` of more.
pub fn all<'a>(paths: &'a [&'a Path], list: Option<&'a Path>) -> Vec<Found<'a>> {
    let list = list.map(|path| Search::List(path, None));
    paths.chunks(STEP).map(Search::Named).chain(list).map(Found::Search).collect()
}

#[derive(Clone, Copy)]
pub struct Finder<'a> {
    pub reader: &'a Reader,
    pub outputs: &'a Outputs,
}

impl Finder<'_> {
    pub fn carry_out<'a>(self, search: Search<'a>) -> Vec<Found<'a>> {
        let mut found = Vec::new();
        match search {
            Search::Named(paths) => {
                for &path in paths {
                    match self.refusal(path) {
                        Some(skipped) => found.push(skipped),
                        None if is_stdin(path) => found.push(Found::Source(Source::Stdin)),
                        None => add_path(path.into(), &mut found),
                    }
                }
            }
            Search::Listed(paths) => paths.into_iter().for_each(|it| add_path(it, &mut found)),
            Search::Folder { root, folder } => self.add_contents(&root, &folder, &mut found),
            Search::List(path, Some(list)) => list.read_on(path, &mut found),
            Search::List(path, None) => match self.refusal(path) {
                Some(skipped) => found.push(skipped),
                None => match List::open(path) {
                    Ok(list) => list.read_on(path, &mut found),
                    Err(error) => found.push(Found::Source(Source::unreadable(path, &error))),
                },
            },
        }
        found
    }

    /// The skipped input for `path`, if the run writes to it.
    fn refusal<'a>(self, path: &Path) -> Option<Found<'a>> {
        (self.outputs.clash_at(path) == Some(Clash::Written)).then(|| {
            let reason = "it is also the output of this run, so it is not read".into();
            Found::Source(Source::Skipped { source: path.to_string_lossy().into(), reason })
        })
    }

    fn add_contents(self, root: &Arc<Path>, folder: &Path, found: &mut Vec<Found<'_>>) {
        // Only the name counts: what the call itself names is read, even if a killed run left it.
        let is_draft =
            |path: &Path| path.file_name().is_some_and(|it| Temporary::has_part_in(it.as_ref()));
        for listed in self.reader.list(root, folder) {
            found.push(match listed {
                Listed::File(path) | Listed::Folder(path) if is_draft(&path) => continue,
                Listed::File(path) => Found::Source(Source::File(path)),
                Listed::Folder(folder) => {
                    Found::Search(Search::Folder { root: root.clone(), folder })
                }
                Listed::Failed(it) => Found::Source(Source::Skipped {
                    source: it.source().into(),
                    reason: it.reason().into(),
                }),
            });
        }
    }
}

fn add_path(path: PathBuf, found: &mut Vec<Found<'_>>) {
    if !path.is_dir() {
        return found.push(Found::Source(Source::File(path)));
    }
    let (root, name) = (path.as_path().into(), path.to_string_lossy().into());
    let contents = Found::Search(Search::Folder { root, folder: path });
    found.extend([Found::FolderStart, contents, Found::FolderEnd(name)]);
}

/// An open list of paths.
pub struct List {
    from: BufReader<Box<dyn Read + Send>>,
    /// The byte that ends each path.
    end: u8,
}

impl List {
    fn open(path: &Path) -> io::Result<List> {
        let from: Box<dyn Read + Send> =
            if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut from = BufReader::new(from);
        let end = match from.fill_buf()? {
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
                return Err(io::Error::other("the list is in UTF-16; save it as UTF-8"));
            }
            start if start.contains(&0) => 0,
            _ => b'\n',
        };
        Ok(List { from, end })
    }

    /// Adds the next few paths of this list, which is at `path`, and then the step for the rest. An error
    /// ends the list.
    fn read_on<'a>(mut self, path: &'a Path, found: &mut Vec<Found<'a>>) {
        let mut paths = Vec::new();
        let rest = loop {
            match next_line(&mut self.from, self.end) {
                Ok(Some(line)) if line.as_os_str().is_empty() => {}
                // `find` lists the drafts of this very run.
                Ok(Some(line)) if Temporary::has_part_in(&line) => {}
                Ok(Some(line)) => paths.push(line),
                Ok(None) => break None,
                Err(error) => break Some(Found::Source(Source::unreadable(path, &error))),
            }
            // A pipe may take long to give another line, so the step ends with those that have come.
            if paths.len() == STEP || !self.from.buffer().contains(&self.end) {
                break Some(Found::Search(Search::List(path, Some(self))));
            }
        };
        found.push(Found::Search(Search::Listed(paths)));
        found.extend(rest);
    }
}

/// The path on the next line, which is empty if the line is blank.
fn next_line(from: &mut impl BufRead, end: u8) -> io::Result<Option<PathBuf>> {
    const LONGEST: usize = 64 << 10;
    let mut line = Vec::new();
    match from.take(LONGEST as u64).read_until(end, &mut line)? {
        0 => return Ok(None),
        LONGEST => return Err(io::Error::other("it is not a list of paths")),
        _ => {}
    }
    let path = line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&line);
    let path = path.strip_suffix(&[end]).unwrap_or(path);
    let path = path.strip_suffix(b"\r").filter(|_| end == b'\n').unwrap_or(path);
    if path.trim_ascii().is_empty() {
        return Ok(Some(PathBuf::new()));
    }
    #[cfg(unix)]
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path);
    #[cfg(not(unix))]
    let path = String::from_utf8_lossy(path).into_owned();
    Ok(Some(path.into()))
}
