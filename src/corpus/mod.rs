//! Finds the stylesheets in folders, compressed files, archives, JSON Lines, WARC files and HTML
//! pages, as the command does. Everything is streamed, and nothing is unpacked to disk.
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

mod archive;
mod compression;
mod entry;
mod format;
mod headers;
mod html;
mod http;
mod jsonl;
mod select;
mod split;
mod stream;
mod warc;

use alloc::string::String;
use core::ops::ControlFlow;
use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

pub use entry::{Body, Entry, Skipped};
pub use format::Format;
pub use select::GlobError;
use select::Selection;
use split::{Origin, Splitter};

use crate::Encoding;

/// Whether to go on reading.
type Flow = ControlFlow<()>;

/// Options, and the means to read with them.
#[derive(Clone, Debug)]
pub struct Reader {
    max_size: usize,
    format: Option<Format>,
    encoding: Option<Encoding>,
    field: Option<String>,
    inline: bool,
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
        let (max_size, selection) = (256 << 20, Selection::default());
        Reader { max_size, format: None, encoding: None, field: None, inline: true, selection }
    }

    /// Skips a stylesheet or a page of more than `bytes`, after decompression. The default is
    /// 256 MiB.
    #[must_use]
    pub fn max_size(self, bytes: usize) -> Reader {
        Reader { max_size: bytes, ..self }
    }

    /// Takes files to be in `format`, whatever their names. The members of an archive still go by
    /// their names, and binary containers by their first bytes.
    #[must_use]
    pub fn format(self, format: impl Into<Option<Format>>) -> Reader {
        Reader { format: format.into(), ..self }
    }

    /// Sets the protocol encoding of the stylesheets and pages that come without one.
    #[must_use]
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Reader {
        Reader { encoding: encoding.into(), ..self }
    }

    /// Takes the text of a JSON line from the key `name`, and not from `content`, `text` or
    /// `response_body`. A file whose name tells no format is then JSON Lines.
    #[must_use]
    pub fn field(self, name: impl Into<String>) -> Reader {
        Reader { field: Some(name.into()), ..self }
    }

    /// Sets whether HTML gives its `<style>` elements and `style` attributes. By default it does.
    #[must_use]
    pub fn inline(self, inline: bool) -> Reader {
        Reader { inline, ..self }
    }

    /// Reads only the files that match `glob`, or another included one, in folders and archives.
    ///
    /// Without any, a folder gives its `.css` files, and an archive its HTML too. A glob matches
    /// the end of a path. One that ends in a bare `*`, such as `*` or `dist/*`, takes the files of
    /// every known format.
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

    /// Gives `each` every stylesheet in the file or folder at `path`, and everything there that
    /// cannot be read, in order, until it breaks.
    pub fn read(
        &self,
        path: impl AsRef<Path>,
        mut each: impl FnMut(Result<Body<'_>, Skipped>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.files(path.as_ref()).try_for_each(|path| {
            let opened = path.and_then(|path| match File::open(&path) {
                Ok(file) => Ok((file, path)),
                Err(error) => Err(Skipped::unreadable(&path.to_string_lossy(), &error)),
            });
            match opened {
                Ok((file, path)) => {
                    self.split(&path.to_string_lossy(), file, |it| self.unpack(&it, &mut each))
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
        self.selection.files(path)
    }

    /// Cuts one file into entries. `name` starts their sources, and its extension tells the
    /// format of a text. If `file` fails to seek, as a pipe does, a zip archive is held in memory.
    pub fn split(
        &self,
        name: &str,
        mut file: impl Read + Seek,
        mut each: impl FnMut(Entry) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let origin = Origin { source: name, name, format: self.format, depth: 0 };
        Splitter { reader: self, each: &mut each }.open(origin, &mut file)
    }

    /// Gives `each` the stylesheets of one entry: one, or any number for a page.
    pub fn unpack(
        &self,
        entry: &Entry,
        mut each: impl FnMut(Result<Body<'_>, Skipped>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        entry.unpack(self, &mut each)
    }
}
