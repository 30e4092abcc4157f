//! The second layer: the files inside folders, archives and compressed files, at any depth. It
//! gives each file that is not itself a container, with its form.

pub mod folder;
mod hooks;
mod member;
pub mod passed;
pub mod select;
mod tar;
mod zip;

use alloc::format;
use alloc::string::String;
use std::io::BufReader;
use std::path::Path;

use member::{Member, Package};
use select::{Choice, Selection};

use super::bytes::stream::{BUFFER, Peeked, Source, Trailing, Unseekable};
use super::form::{CSS, Container, Form, Leaf, Name, Syntax, starts_as_xhtml};
use super::settings::{Flow, Format, Settings, unreadable};

/// The most containers around a stylesheet. An archive can hold itself.
const DEEPEST: usize = 6;
/// The most characters of a member's name or a URL in a source.
const LONGEST_NAME: usize = 4096;
/// How much of a file is read at first. That is all of most stylesheets.
const FILE_HEAD: usize = 32 << 10;
/// How much it takes to tell the form. XML may have comments before its root element.
const HEAD: usize = 4 << 10;

const BINARY: &str =
    "it is binary data in no known format; with CSS as the input format, it is read anyway";

/// A file that holds no other files, or the reason why one cannot be read.
pub type Opened<'a> = Result<(Leaf, Peeked<'a>), String>;

/// Takes the source of a file, its path, and the file. The path leads through archives as if they were
/// folders. That of a member is empty unless the settings ask for origins.
type Files<'a> = &'a mut dyn FnMut(&str, &str, Opened<'_>) -> Flow;

/// Gives `each` every chosen file in `file`, or `file` itself.
pub fn open(
    name: &str,
    file: &mut dyn Source,
    selection: &Selection,
    settings: &Settings,
    each: Files<'_>,
) -> Flow {
    let origin = Origin {
        source: name,
        path: name,
        name: Name::new(name),
        format: settings.format,
        package: Package::Plain,
        depth: 0,
    };
    Opener { file: Path::new(name), selection, settings, each }
        .open(origin, Peeked::new(file, FILE_HEAD))
}

/// The source of something in `container`. Each sheet of a page repeats it, so it is kept short.
pub fn inner_source(container: &str, name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{container}!{}…", &name[..end]),
        None => format!("{container}!{name}"),
    }
}

/// What is known of a file before it is read.
#[derive(Clone, Copy)]
struct Origin<'a> {
    /// What to call it.
    source: &'a str,
    path: &'a str,
    /// The name whose extension tells its form.
    name: Name<'a>,
    /// The format that the caller gave it.
    format: Option<Format>,
    /// The kind of archive that it is a member of.
    package: Package,
    /// How many containers are around it.
    depth: usize,
}

struct Opener<'a> {
    /// The outermost file.
    file: &'a Path,
    selection: &'a Selection,
    settings: &'a Settings,
    each: Files<'a>,
}

impl Opener<'_> {
    fn skip(&mut self, origin: Origin<'_>, reason: impl Into<String>) -> Flow {
        (self.each)(origin.source, origin.path, Err(reason.into()))
    }

    fn open(&mut self, origin: Origin<'_>, from: Peeked<'_>) -> Flow {
        let Origin { source, path, .. } = origin;
        if origin.depth > DEEPEST {
            return self.skip(origin, format!("it is inside more than {DEEPEST} containers"));
        }
        match Form::of(origin.name, from.head(), origin.format, self.settings) {
            Form::Container(container) => self.container(container, origin, from),
            // The pages of a book are XML, unless its maker broke the rules and put in HTML.
            Form::Leaf(Leaf::Document(
                Syntax::Html | Syntax::XhtmlOrHtml | Syntax::HtmlOrXhtml,
            )) if origin.package == Package::Epub => {
                let is_xhtml = starts_as_xhtml(from.head());
                let syntax = if is_xhtml { Syntax::Xhtml } else { Syntax::XhtmlOrHtml };
                (self.each)(source, path, Ok((Leaf::Document(syntax), from)))
            }
            Form::Leaf(leaf) => (self.each)(source, path, Ok((leaf, from))),
            Form::Unsupported(name) => {
                self.skip(origin, format!("it is in the {name} format, which is not supported"))
            }
            Form::Binary => self.skip(origin, from.error().map_or(BINARY.into(), unreadable)),
        }
    }

    fn container(&mut self, container: Container, origin: Origin<'_>, from: Peeked<'_>) -> Flow {
        let settings = self.settings;
        let mut member = |found: Result<Member<'_>, String>| match found {
            Ok(member) => self.member(origin, member),
            Err(reason) => self.skip(origin, reason),
        };
        match container {
            Container::Tar => {
                tar::members(&mut BufReader::with_capacity(BUFFER, from), &mut member)
            }
            Container::Zip => {
                match from
                    .seeking(settings.max_size, |it| zip::members(it, origin.name, &mut member))
                {
                    Ok(Some(flow)) => flow,
                    Ok(None) => member(Err(settings.too_large("zip archive in a stream"))),
                    Err(error) => member(Err(unreadable(&error))),
                }
            }
            Container::Compressed(compression) => {
                let stored = BufReader::with_capacity(BUFFER, from);
                let plain = compression.decoder(stored, settings.max_size, Trailing::Reported);
                let inner = Origin {
                    name: origin.name.uncompressed(),
                    format: origin.format.filter(|&format| format != Format::Brotli),
                    depth: origin.depth + 1,
                    ..origin
                };
                self.open(inner, Peeked::new(&mut Unseekable(plain), HEAD))
            }
        }
    }

    /// Reads a member of `archive`, if it is chosen.
    fn member(&mut self, archive: Origin<'_>, member: Member<'_>) -> Flow {
        let Member { name: path, size, package, open } = member;
        let path = path.trim_start_matches("./");
        let choice =
            self.selection.member((self.file, archive.source), package, path, self.settings);
        if choice == Choice::Pass {
            return Flow::Continue(());
        }
        let (source, name) = (&inner_source(archive.source, path), Name::new(path));
        let has_path = self.settings.details.origins;
        let path = &if has_path { [archive.path, "/", path].concat() } else { String::new() };
        let origin = Origin { source, path, name, format: None, package, depth: archive.depth + 1 };
        if name.form() == Some(CSS) && size > self.settings.max_size as u64 {
            return self.skip(origin, self.settings.too_large("stylesheet"));
        }
        let opened = open(&mut |from| {
            let from = Peeked::new(from, HEAD);
            let is_wanted = choice == Choice::Read || starts_as_xhtml(from.head());
            if is_wanted { self.open(origin, from) } else { Flow::Continue(()) }
        });
        match opened {
            Ok(flow) => flow,
            // Nothing suggests that it had styles.
            Err(_) if choice == Choice::ReadIfXhtml => Flow::Continue(()),
            Err(error) => self.skip(origin, unreadable(&error)),
        }
    }
}
