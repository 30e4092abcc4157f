//! Finds the stylesheets in folders, compressed files, archives, crawls, rows of JSON or Parquet,
//! pages and components, as the command does. Everything is streamed, and nothing is unpacked to disk.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! let (parser, mut arena, mut rules) = (simdcss::Parser::new(), simdcss::Arena::new(), 0);
//! let _ = simdcss::corpus::Reader::new().read("examples", |found| {
//!     match found {
//!         Ok(body) if body.is_attribute() => {}
//!         Ok(body) => {
//!             let decoded = simdcss::Decoder::new().protocol(body.encoding()).decode(body.bytes());
//!             match parser.parse_stylesheet(&arena, &decoded) {
//!                 Ok(sheet) => rules += sheet.rules().count(),
//!                 Err(error) => eprintln!("{}: {error}", body.source()),
//!             }
//!             arena.reset();
//!         }
//!         Err(skipped) => eprintln!("{skipped}"),
//!     }
//!     ControlFlow::Continue(())
//! });
//! assert!(rules > 0);
//! ```
//!
//! [`Reader::read`] is three steps, which can also be taken apart to share the work among threads:
//! [`files`](Reader::files), [`split`](Reader::split) and [`unpack`](Reader::unpack).

#![cfg_attr(not(feature = "tables"), allow(dead_code, reason = "only the tables ask for details"))]

// The layers are in the order in which data flows, and each imports only from those before it.
//
// settings     the options
// bytes        undoes compression, and tells text from binary data
// form         tells what a file is
// refusal      tells bytes that are plainly no stylesheet
// containers   opens folders, archives and compressed files, down to the files in them
// records      cuts a file into entries, and takes the document out of one
// documents    finds the styles of a page or a component
// sheets       gives them their sources
// items        for the tables: adds pages, links and responses, and says where each is from
//
// A new form is a file in `containers` or `records`, and its name and mark in `form`.
mod bytes;
mod containers;
mod documents;
mod form;
#[cfg(feature = "tables")]
pub(crate) mod items;
mod records;
mod refusal;
mod settings;
mod sheets;

use alloc::string::String;
use alloc::sync::Arc;
use core::ops::ControlFlow;
use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

#[doc(hidden)]
pub use containers::folder::Listed;
pub use containers::passed::PassedOver;
pub use containers::select::GlobError;
use containers::select::Selection;
#[cfg(feature = "tables")]
pub use items::Item;
#[cfg(feature = "tables")]
#[doc(hidden)]
pub use items::ItemKind;
use records::entry::Entries;
pub use records::entry::Entry;
#[cfg(feature = "parquet")]
pub use records::is_catching_panics;
pub use settings::Format;
use settings::Settings;
use sheets::Unpacked;
pub use sheets::{Body, Skipped};

use crate::Encoding;

/// Options, and the means to read with them.
#[derive(Clone, Debug)]
pub struct Reader {
    settings: Settings,
    selection: Selection,
}

impl Default for Reader {
    fn default() -> Reader {
        Reader::new()
    }
}

impl Reader {
    /// A reader with the defaults of the command.
    pub fn new() -> Reader {
        let settings = Settings {
            max_size: 256 << 20,
            format: None,
            encoding: None,
            field: None,
            inline: true,
            details: Default::default(),
            kept: Default::default(),
            is_url_kept: false,
        };
        Reader { settings, selection: Selection::default() }
    }

    /// Skips a stylesheet or a page of more than `bytes`, after decompression. The default is
    /// 256 MiB.
    #[must_use]
    pub fn max_size(self, bytes: usize) -> Reader {
        Reader { settings: Settings { max_size: bytes, ..self.settings }, ..self }
    }

    /// Takes files to be in `format`, whatever their names. The members of an archive still go by
    /// their names, and binary containers by their first bytes.
    #[must_use]
    pub fn format(self, format: impl Into<Option<Format>>) -> Reader {
        Reader { settings: Settings { format: format.into(), ..self.settings }, ..self }
    }

    /// Sets the protocol encoding of the stylesheets and pages that come without one.
    #[must_use]
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Reader {
        Reader { settings: Settings { encoding: encoding.into(), ..self.settings }, ..self }
    }

    /// Takes the text of a row of JSON or Parquet from the key or column `name`, and not from
    /// `content`, `text` or `response_body`. Where none has that very name, `a.b` is `b` inside
    /// `a`.
    ///
    /// A file whose name tells no format is then JSON, and the glob `*` takes every `.json` file.
    #[must_use]
    pub fn field(self, name: impl Into<String>) -> Reader {
        Reader { settings: Settings { field: Some(name.into()), ..self.settings }, ..self }
    }

    /// Sets whether HTML, XHTML and SVG give their `<style>` elements and `style` attributes. By
    /// default they do.
    #[must_use]
    pub fn inline(self, inline: bool) -> Reader {
        Reader { settings: Settings { inline, ..self.settings }, ..self }
    }

    /// Reads only the files that match `glob`, or another included one, in folders and archives.
    ///
    /// Without any, a folder gives its `.css` files, and an archive its pages too. A glob matches
    /// the end of a path. One that ends in a bare `*`, such as `*` or `dist/*`, takes the files of
    /// every known format but components.
    ///
    /// # Errors
    ///
    /// If `glob` is malformed.
    pub fn include(mut self, glob: &str) -> Result<Reader, GlobError> {
        self.selection.include(glob).map(|()| self)
    }

    /// Passes over the files and folders that match `glob`, in folders and archives.
    ///
    /// # Errors
    ///
    /// If `glob` is malformed.
    pub fn exclude(mut self, glob: &str) -> Result<Reader, GlobError> {
        self.selection.exclude(glob).map(|()| self)
    }

    /// In folders, passes over the files and folders for which `is_unwanted` is true, as if they
    /// were excluded. It gets the path, and whether that is a folder.
    ///
    /// ```
    /// let reader = simdcss::corpus::Reader::new().pass_over(|path, _| path.ends_with("sample.css"));
    /// assert!(reader.files("examples".as_ref()).flatten().all(|it| !it.ends_with("sample.css")));
    /// ```
    #[must_use]
    pub fn pass_over(
        mut self,
        is_unwanted: impl Fn(&Path, bool) -> bool + Send + Sync + 'static,
    ) -> Reader {
        *self.selection.hooks.passes_over = Some(Arc::new(is_unwanted));
        self
    }

    /// Lets folders and archives give the components for which `is_wanted` is true, beside their
    /// usual files. It gets the path of the component or of its archive, and the extension: `vue`,
    /// `svelte` or `astro`.
    ///
    /// Without this, a component is read only if it is named, or a glob such as `*.vue` includes it.
    /// It serves the command, and is not part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn components(
        mut self,
        is_wanted: impl Fn(&Path, &str) -> bool + Send + Sync + 'static,
    ) -> Reader {
        *self.selection.hooks.takes_component = Some(Arc::new(is_wanted));
        self
    }

    /// Adds to `counts` the crawls, archives and pages that are not chosen, each time that a folder
    /// is listed or an archive is split.
    #[must_use]
    pub fn count_passed_over(mut self, counts: &PassedOver) -> Reader {
        self.selection.passed = counts.clone();
        self
    }

    /// Gives `each` every stylesheet in the file or folder at `path`, and everything there that
    /// cannot be read, in order, until it breaks.
    pub fn read(
        &self,
        path: impl AsRef<Path>,
        mut each: impl FnMut(Result<Body<'_>, Skipped>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.entries(path.as_ref(), |entry| match entry {
            Ok(entry) => self.unpack(&entry, &mut each),
            Err(skipped) => each(Err(skipped)),
        })
    }

    /// Gives `each` the entries of the files for `path`, and the files that cannot be opened.
    fn entries(
        &self,
        path: &Path,
        mut each: impl FnMut(Result<Entry, Skipped>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.files(path).try_for_each(|path| {
            let opened = path.and_then(|path| match File::open(&path) {
                Ok(file) => Ok((file, path)),
                Err(error) => Err(Skipped::unreadable(&path.to_string_lossy(), &error)),
            });
            match opened {
                Ok((file, path)) => {
                    self.split(&path.to_string_lossy(), file, |entry| each(Ok(entry)))
                }
                Err(skipped) => each(Err(skipped)),
            }
        })
    }

    /// The files to read for `path`: itself, or the chosen files in and below a folder, sorted by
    /// name. Links to files are followed there, and links to folders are not.
    pub fn files<'a>(
        &'a self,
        path: &Path,
    ) -> impl Iterator<Item = Result<PathBuf, Skipped>> + Send + use<'a> {
        let (root, first) = (path.to_path_buf(), path.to_path_buf());
        // What is left to do, with the first at the end.
        let mut left =
            alloc::vec![if root.is_dir() { Listed::Folder(first) } else { Listed::File(first) }];
        core::iter::from_fn(move || {
            loop {
                match left.pop()? {
                    Listed::File(path) => return Some(Ok(path)),
                    Listed::Folder(path) => left.extend(self.list(&root, &path).into_iter().rev()),
                    Listed::Failed(skipped) => return Some(Err(skipped)),
                }
            }
        })
    }

    /// One step of [`files`](Self::files) for `root`: what is chosen directly in `folder`. The command
    /// takes such steps on several threads. This is not promised.
    #[doc(hidden)]
    pub fn list(&self, root: &Path, folder: &Path) -> alloc::vec::Vec<Listed<Skipped>> {
        let failure = |path: &Path, error| Skipped::unreadable(&path.to_string_lossy(), &error);
        containers::folder::list((root, folder), &self.selection, &self.settings, failure)
    }

    /// Whether [`files`](Self::files) would give the file at `path` below `folder`. It goes by the
    /// names alone, and so serves for a folder that is listed elsewhere, as in an object store.
    /// It serves Python, and is not part of the API.
    ///
    /// ```
    /// let reader = simdcss::corpus::Reader::new().exclude("old")?;
    /// assert!(reader.chooses("s3://bucket/site", "new/a.css"));
    /// assert!(!reader.chooses("s3://bucket/site", "old/a.css"));
    /// # Ok::<(), simdcss::corpus::GlobError>(())
    /// ```
    #[doc(hidden)]
    pub fn chooses(&self, folder: &str, path: &str) -> bool {
        containers::folder::chooses(folder, path, &self.selection, &self.settings)
    }

    /// Why `bytes` are no stylesheet, if they plainly are a container, an image or other binary
    /// data. The reader skips such a file or row by itself, so this is for bytes from elsewhere.
    /// `encoding` is the one that came with them. It serves Python, and is not part of the API.
    ///
    /// ```
    /// let reader = simdcss::corpus::Reader::new();
    /// assert!(reader.refusal(b"WARC/1.1\r\n", None).is_some_and(|it| it.contains("WARC")));
    /// assert_eq!(reader.refusal(b"a { top: 0 }", None), None);
    /// ```
    #[doc(hidden)]
    pub fn refusal(&self, bytes: &[u8], encoding: Option<Encoding>) -> Option<String> {
        refusal::refusal(bytes, encoding, &self.settings)
    }

    /// Cuts one file into entries. `name` starts their sources, and its extension tells the
    /// format of a text. If `file` fails to seek, as a pipe does, a zip archive or a Parquet file
    /// is held in memory.
    pub fn split(
        &self,
        name: &str,
        mut file: impl Read + Seek,
        mut each: impl FnMut(Entry) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (selection, settings) = (&self.selection, &self.settings);
        let entries = &mut Entries { settings, each: &mut each };
        containers::open(name, &mut file, selection, settings, &mut |source, path, opened| {
            records::split(source, path, opened, entries)
        })
    }

    /// Gives `each` the stylesheets of one entry: one, or any number for a page.
    pub fn unpack(
        &self,
        entry: &Entry,
        mut each: impl FnMut(Result<Body<'_>, Skipped>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        sheets::unpack(entry, &self.settings, |unpacked| match unpacked {
            Unpacked::Sheet(body) | Unpacked::Style { body, .. } => each(Ok(body)),
            Unpacked::Unreadable(skipped) | Unpacked::SkippedPart(skipped) => each(Err(skipped)),
            Unpacked::Linking { .. } => ControlFlow::Continue(()),
        })
    }
}
