//! The forms in which stylesheets are stored, and how each is known: by a file's name, by the mark
//! in its first bytes, or by how its text starts.

use alloc::borrow::Cow;

use memchr::memmem;

use super::bytes::Compression;
use super::bytes::text::{is_binary, is_text, is_utf16, unmarked};
use super::settings::{Format, Settings};

/// The namespaces that mark an XML document as one that may have styles.
pub const XHTML: &str = "http://www.w3.org/1999/xhtml";
pub const SVG: &str = "http://www.w3.org/2000/svg";

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// It holds other files.
    Container(Container),
    /// It holds records, or is one document.
    Leaf(Leaf),
    /// It is known, but is not read.
    Unsupported(&'static str),
    /// It is not text, and nothing more is known.
    Binary,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Container {
    Compressed(Compression),
    Tar,
    Zip,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Leaf {
    Document(Syntax),
    Warc,
    Arc,
    Har,
    /// JSON objects, one a line or in an array.
    Rows,
    Parquet,
}

/// What a document is written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Css,
    Html,
    /// XHTML or SVG. An element that was left without a namespace is taken to be of those.
    Xhtml,
    /// A file that is named as HTML but is declared as XHTML: that, unless only HTML makes sense
    /// of it.
    XhtmlOrHtml,
    /// A file that is named as HTML and has only the namespace of XHTML, as many plain pages do:
    /// HTML, unless only XML makes sense of it.
    HtmlOrXhtml,
    /// Any other XML, such as a feed. Only what is in the namespaces of XHTML, SVG and MathML
    /// counts.
    Xml,
    /// Markup and scripts, with CSS in its `style` elements.
    Component(Framework),
}

/// What a component is written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Framework {
    Vue,
    Svelte,
    Astro,
}

impl Framework {
    pub fn extension(self) -> &'static str {
        match self {
            Framework::Vue => "vue",
            Framework::Svelte => "svelte",
            Framework::Astro => "astro",
        }
    }
}

impl Syntax {
    /// What to call such a document in a message.
    pub fn noun(self) -> &'static str {
        match self {
            Syntax::Css => "stylesheet",
            Syntax::Component(_) => "component",
            _ => "page",
        }
    }
}

pub const CSS: Form = Form::Leaf(Leaf::Document(Syntax::Css));
const HTML: Form = Form::Leaf(Leaf::Document(Syntax::Html));
const XML: Form = Form::Leaf(Leaf::Document(Syntax::Xhtml));
const ROWS: Form = Form::Leaf(Leaf::Rows);
const PARQUET: Form = Form::Leaf(Leaf::Parquet);
pub const MHTML: Form = Form::Unsupported("MHTML");
const BROTLI: Form = Form::Container(Container::Compressed(Compression::Brotli));

/// What the last extension of a name says, if it is not one of [`WRAPPERS`].
const EXTENSIONS: [(&[&str], Form); 13] = [
    (&["css"], CSS),
    (&["html", "htm", "shtml"], HTML),
    (&["xhtml", "xht", "svg", "svgz"], XML),
    (&["jsonl", "ndjson", "json"], ROWS),
    (&["parquet"], PARQUET),
    (&["warc"], Form::Leaf(Leaf::Warc)),
    (&["arc"], Form::Leaf(Leaf::Arc)),
    (&["har"], Form::Leaf(Leaf::Har)),
    (&["tar", "tgz", "tzst", "tbz2", "txz"], Form::Container(Container::Tar)),
    (&["zip", "epub", "wacz", "jar", "war", "whl"], Form::Container(Container::Zip)),
    (&["7z"], Form::Unsupported("7z")),
    (&["rar"], Form::Unsupported("RAR")),
    (&["mhtml", "mht"], MHTML),
];

/// The extensions that compressors add to the name of what is inside.
const WRAPPERS: [(&[&str], Form); 12] = [
    (&["gz", "gzip"], Form::Container(Container::Compressed(Compression::Gzip))),
    (&["zst", "zstd"], Form::Container(Container::Compressed(Compression::Zstd))),
    (&["br"], BROTLI),
    (&["bz2"], Form::Unsupported("bzip2")),
    (&["xz"], Form::Unsupported("xz")),
    (&["lz4"], Form::Unsupported("lz4")),
    (&["lz"], Form::Unsupported("lzip")),
    (&["lzma"], Form::Unsupported("LZMA")),
    (&["lzo"], Form::Unsupported("lzop")),
    (&["z"], Form::Unsupported("compress")),
    (&["deflate"], Form::Unsupported("zlib")),
    (&["snappy", "sz"], Form::Unsupported("Snappy")),
];

/// Marks with their offsets. No stylesheet has any of these, so they outrank a name.
const MARKS: [(usize, &[u8], Form); 20] = [
    (257, b"ustar\0", Form::Container(Container::Tar)),
    (257, b"ustar  \0", Form::Container(Container::Tar)),
    (0, b"PK\x03\x04", Form::Container(Container::Zip)),
    (0, b"PK\x05\x06", Form::Container(Container::Zip)),
    (0, b"WARC/1.", Form::Leaf(Leaf::Warc)),
    (0, b"WARC/0.", Form::Leaf(Leaf::Warc)),
    (0, b"filedesc://", Form::Leaf(Leaf::Arc)),
    (0, b"PAR1\x15", PARQUET),
    (4, b"1AY&SY", Form::Unsupported("bzip2")),
    (0, b"\xFD7zXZ\0", Form::Unsupported("xz")),
    (0, b"\x04\x22\x4D\x18", Form::Unsupported("lz4")),
    (0, b"\x02\x21\x4C\x18", Form::Unsupported("lz4")),
    (0, b"LZIP\x01", Form::Unsupported("lzip")),
    (0, b"\x89LZO\0", Form::Unsupported("lzop")),
    (0, b"\x1F\x9D", Form::Unsupported("compress")),
    (0, b"\xFF\x06\0\0sNaPpY", Form::Unsupported("Snappy")),
    (0, b"7z\xBC\xAF\x27\x1C", Form::Unsupported("7z")),
    (0, b"Rar!\x1A\x07", Form::Unsupported("RAR")),
    (0, b"ARROW1\0\0", Form::Unsupported("Arrow")),
    (0, b"Obj\x01", Form::Unsupported("Avro")),
];

/// The marks of other files, which serve only to name what is refused.
const OTHER_MARKS: [(&[u8], &str); 17] = [
    (b"ORC\n", "ORC"),
    (b"\xFF\xFE\0\0", "UTF-32"),
    (b"\0\0\xFE\xFF", "UTF-32"),
    (b"<\0\0\0", "UTF-32"),
    (b"\0\0\0<", "UTF-32"),
    (b"%PDF-", "PDF"),
    (b"\x89PNG\r\n", "PNG"),
    (b"\xFF\xD8\xFF", "JPEG"),
    (b"GIF87a", "GIF"),
    (b"GIF89a", "GIF"),
    (b"wOFF", "WOFF"),
    (b"wOF2", "WOFF2"),
    (b"Cr24", "CRX"),
    (b"\x7FELF", "ELF"),
    (b"\0asm", "WebAssembly"),
    (b"SQLite format 3\0", "SQLite"),
    (b"!<arch>\n", "ar"),
];

/// The name of the format among the [`OTHER_MARKS`] that `head` starts as.
pub fn other_mark(head: &[u8]) -> Option<&'static str> {
    OTHER_MARKS.iter().find(|(mark, _)| head.starts_with(mark)).map(|&(_, name)| name)
}

/// The name of a file, a member or a URL, whose extension may tell its form.
#[derive(Clone, Copy)]
pub struct Name<'a>(&'a str);

impl<'a> Name<'a> {
    /// Leaves out a query, which wget keeps in a name: `style.css?ver=6`, or for Windows
    /// `style.css@ver=6`.
    pub fn new(path: &'a str) -> Name<'a> {
        let start = path.rfind(std::path::is_separator).map_or(0, |slash| slash + 1);
        let file = &path[start..];
        let at = file.find('@').filter(|&at| file[at..].contains('='));
        let query = file.find('?').or_else(|| file.find("%3F")).or(at);
        let before = query.map(|query| Name(&path[..start + query]));
        before.filter(|name| name.form().is_some()).unwrap_or(Name(path))
    }

    pub fn as_str(self) -> &'a str {
        self.0
    }

    /// Its last part. Windows puts `\` between the parts, also in some archives.
    pub fn file(self) -> &'a str {
        self.0.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// What follows the last dot of its last part.
    pub fn extension(self) -> Option<&'a str> {
        self.file().rsplit_once('.').map(|(_, it)| it)
    }

    pub fn has_extension(self, extension: &str) -> bool {
        self.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
    }

    fn look_up(self, table: &[(&[&str], Form)]) -> Option<Form> {
        let extension = self.extension()?;
        let is_it = |it: &&str| it.eq_ignore_ascii_case(extension);
        table.iter().find(|(extensions, _)| extensions.iter().any(is_it)).map(|&(_, form)| form)
    }

    /// What its last extension says.
    pub fn form(self) -> Option<Form> {
        self.look_up(&EXTENSIONS).or_else(|| self.look_up(&WRAPPERS))
    }

    /// What it is a component for, if it is named as one. That is no part of [`form`](Self::form),
    /// since folders and archives give components only on request.
    pub fn framework(self) -> Option<Framework> {
        let all = [Framework::Vue, Framework::Svelte, Framework::Astro];
        all.into_iter().find(|it| self.has_extension(it.extension()))
    }

    /// The name of what is inside, if this is the name of a compressed file.
    pub fn uncompressed(self) -> Name<'a> {
        match (self.look_up(&WRAPPERS), self.0.rsplit_once('.')) {
            (Some(_), Some((stem, _))) => Name(stem),
            _ => self,
        }
    }
}

impl Form {
    /// The form of a file that starts with `head`. `given` is the format that the caller named.
    pub fn of(name: Name<'_>, head: &[u8], given: Option<Format>, settings: &Settings) -> Form {
        match (Form::of_mark(head), name.form(), given) {
            (Some(form), ..) => form,
            (_, Some(BROTLI), _) => BROTLI,
            (.., Some(format)) => Form::of_format(format),
            (_, Some(form @ (PARQUET | MHTML)), _) => form,
            // A container without its mark is damaged or old, unless the file is plain text.
            (_, Some(form @ (Form::Container(_) | Form::Unsupported(_))), _)
                if head.is_empty() || !is_text(head) =>
            {
                form
            }
            _ => Form::of_text(name.uncompressed(), head, settings),
        }
    }

    fn of_format(format: Format) -> Form {
        match format {
            Format::Css => CSS,
            Format::Html => HTML,
            Format::Xml => XML,
            Format::JsonLines => ROWS,
            Format::Warc => Form::Leaf(Leaf::Warc),
            Format::Har => Form::Leaf(Leaf::Har),
            Format::Brotli => BROTLI,
        }
    }

    pub fn of_mark(head: &[u8]) -> Option<Form> {
        let marked = MARKS.iter().find(|(offset, mark, _)| {
            head.get(*offset..).is_some_and(|rest| rest.starts_with(mark))
        });
        let compressed = Compression::of_bytes(head).map(Container::Compressed);
        compressed.map(Form::Container).or(marked.map(|&(.., form)| form))
    }

    /// The form of a file that has no mark of a container, and so should be text.
    fn of_text(name: Name<'_>, head: &[u8], settings: &Settings) -> Form {
        let component =
            name.framework().map(|it| Form::Leaf(Leaf::Document(Syntax::Component(it))));
        let named = name.form().or(component);
        if named == Some(CSS) {
            return CSS;
        }
        if let Some(name) = other_mark(head) {
            return Form::Unsupported(name);
        }
        let is_wide = settings.encoding.is_some_and(|it| it.name().starts_with("UTF-16"));
        let text = ascii_start(head);
        let is_har = || settings.field.is_none() && starts_as_har(&text);
        match named {
            // These say for themselves what is wrong, and read on after it.
            Some(form @ Form::Leaf(Leaf::Warc | Leaf::Arc)) => form,
            // Text under this name is an error page or a pointer of Git LFS, or else the script
            // that unpacks a zip archive after it.
            Some(form @ Form::Container(Container::Tar | Container::Zip)) => form,
            _ if is_binary(head) && !is_wide => Form::Binary,
            Some(HTML) if starts_as_xhtml(head) => {
                let is_declared = text.starts_with(b"<?xml");
                let syntax = if is_declared { Syntax::XhtmlOrHtml } else { Syntax::HtmlOrXhtml };
                Form::Leaf(Leaf::Document(syntax))
            }
            Some(ROWS) if name.has_extension("json") && is_har() => Form::Leaf(Leaf::Har),
            Some(form @ Form::Leaf(Leaf::Document(_) | Leaf::Rows | Leaf::Har)) => form,
            _ if settings.field.is_some() && !text.starts_with(b"<") => ROWS,
            _ if is_har() => Form::Leaf(Leaf::Har),
            _ if first_key(&text).is_some() => ROWS,
            _ => Form::Leaf(Leaf::Document(syntax_of_unnamed(name, head))),
        }
    }
}

/// The start of a text without its mark and white space. Of UTF-16, only the ASCII stays right.
fn ascii_start(head: &[u8]) -> Cow<'_, [u8]> {
    if !is_utf16(head) {
        return unmarked(head).trim_ascii_start().into();
    }
    let ascii = head.iter().copied().filter(|byte| (1..=127).contains(byte));
    ascii.skip_while(u8::is_ascii_whitespace).collect()
}

/// The first key of a text that starts as `{"key":` or `[{"key":`.
fn first_key(text: &[u8]) -> Option<&[u8]> {
    let object = text.strip_prefix(b"[").unwrap_or(text).trim_ascii_start();
    let rest = object.strip_prefix(b"{")?.trim_ascii_start().strip_prefix(b"\"")?;
    let (key, rest) = rest.split_at(memchr::memchr(b'"', rest)?);
    rest[1..].trim_ascii_start().starts_with(b":").then_some(key)
}

fn starts_as_har(text: &[u8]) -> bool {
    let has = |key: &&str| memmem::find(text, key.as_bytes()).is_some();
    let is_log = text.starts_with(b"{") && first_key(text) == Some(b"log");
    is_log && ["\"entries\"", "\"creator\"", "\"pages\""].iter().any(has)
}

/// The name of the root element without its prefix, or the one that the doctype announces.
fn root(mut text: &[u8]) -> Option<&[u8]> {
    loop {
        let end = match text.trim_ascii_start() {
            [b'<', b'?', ..] => "?>",
            [b'<', b'!', b'-', b'-', ..] => "-->",
            [b'<', rest @ ..] => {
                let is_doctype =
                    rest.get(..8).is_some_and(|it| it.eq_ignore_ascii_case(b"!doctype"));
                let rest = if is_doctype { rest[8..].trim_ascii_start() } else { rest };
                let name =
                    rest.split(|it| b">/[".contains(it) || it.is_ascii_whitespace()).next()?;
                return name.rsplit(|&byte| byte == b':').next();
            }
            _ => return None,
        };
        text = &text[memmem::find(text, end.as_bytes())? + end.len()..];
    }
}

/// Whether a file starts as XHTML or SVG does.
pub fn starts_as_xhtml(head: &[u8]) -> bool {
    let text = ascii_start(head);
    match root(&text) {
        Some(b"svg") => true,
        Some(b"html") => memmem::find(&text, XHTML.as_bytes()).is_some(),
        _ => false,
    }
}

/// The syntax of a file whose name tells no form. HTML is not looked for: piped in, it is most
/// likely the error page of a failed download, which `check` is to report as not being CSS.
fn syntax_of_unnamed(name: Name<'_>, head: &[u8]) -> Syntax {
    match root(&ascii_start(head)) {
        Some(b"svg") => Syntax::Xhtml,
        _ if starts_as_xhtml(head) => Syntax::XhtmlOrHtml,
        Some(_) if name.has_extension("xml") => Syntax::Xml,
        _ => Syntax::Css,
    }
}
