//! What a command does with one stylesheet.

use std::fs::File;
use std::path::Path;
use std::{fmt, io};

use simdcss::corpus::{Body, Item, Reader};
use simdcss::{
    Arena, Block, Decoded, Diagnostics, ErrorKind, Parsed, Parser, Severity, Stylesheet,
};

use crate::output::Output;

pub trait Job: Sync {
    /// Writes the result for `sheet`. If it is refused, nothing has been written.
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure>;

    /// What takes all that is found in a file, if the job needs more than its sheets. Of the three
    /// methods that take those, only `skipped` is called then, for a file that is not read at all.
    fn of_items(&self) -> Option<&dyn ItemJob> {
        None
    }

    /// Notes an input that was not read or was refused. Standard error is told in any case.
    fn skipped(&self, _source: &str, _reason: &str, _out: &mut Output<'_>) -> io::Result<()> {
        Ok(())
    }

    /// Notes a style in another language, such as Sass. It is named on standard error, but does not
    /// fail the run.
    fn passed(&self, source: &str, reason: &str, out: &mut Output<'_>) -> io::Result<()> {
        self.skipped(source, reason, out)
    }

    /// Changes what `reader`, which has the options of the call, takes from folders and archives.
    fn reader(&self, reader: Reader) -> Reader {
        reader
    }

    /// Is asked before an input is read. What it writes comes before the results of that input.
    fn begin_input(&self, _input: &Input<'_>, _out: &mut Output<'_>) -> Result<Begin, Failure> {
        Ok(Begin::Read)
    }

    /// Writes what follows the results of an input that was read to its end. Other threads may
    /// still be at work on its sheets.
    fn end_input(&self, _input: &Input<'_>, _out: &mut Output<'_>) -> io::Result<()> {
        Ok(())
    }

    /// Is told that a file from a folder or a list is one that the result will take the place of.
    /// An error ends the run. Otherwise the file is read, and kept under another name.
    fn output_is_input(&self, _file: &Path) -> io::Result<()> {
        Ok(())
    }

    /// Whether the target has left work that any thread can do. Threads ask between their pieces of
    /// the input, and while they would otherwise wait.
    fn has_spare_work(&self) -> bool {
        false
    }

    /// Does one piece of that work, unless another thread has taken the last.
    fn do_spare_work(&self) -> io::Result<()> {
        Ok(())
    }

    /// How many of the sheets that it took have passed a limit since, which it has reported itself.
    /// It is asked once the target has finished.
    fn refused_late(&self) -> usize {
        0
    }

    /// Writes what follows the results of all sheets.
    fn finish(&self, _out: &mut Output<'_>) -> io::Result<()> {
        Ok(())
    }
}

/// A job that takes pages, links and responses too, and sheets that are not decoded.
pub trait ItemJob {
    fn item(&self, item: &Item<'_>, out: &mut Output<'_>) -> io::Result<()>;

    /// Whether it has a result for pages and responses, so that a run without a sheet is not in vain.
    fn is_about_pages(&self) -> bool;
}

/// One file of the run, which may hold any number of stylesheets.
pub struct Input<'a> {
    /// What the sources of its stylesheets start with.
    pub name: &'a str,
    /// It has none if it is standard input.
    pub path: Option<&'a Path>,
    /// If [`Job::begin_input`] reads from it, it must rewind it.
    pub file: Option<&'a File>,
}

/// What to do with an [`Input`].
pub enum Begin {
    Read,
    /// Go on to the next input without a word.
    Pass,
}

/// One stylesheet, and the means to parse it.
pub struct Sheet<'a> {
    /// Where it came from.
    pub source: &'a str,
    /// The file that it is in, unless that is standard input.
    pub file: Option<&'a Path>,
    /// Whether the call names this one stylesheet and can give no other.
    pub is_alone: bool,
    /// Whether it is a `style` attribute.
    pub is_attribute: bool,
    /// Whether it is from a record that was stored only in part.
    pub is_truncated: bool,
    /// Its bytes before decoding.
    pub size: usize,
    /// It as it was found, which knows its place in a page.
    pub body: Body<'a>,
    pub decoded: &'a Decoded<'a>,
    pub parser: Parser,
    pub arena: &'a Arena,
    /// The number of the thread that has it, from 0.
    pub worker: usize,
}

impl<'a> Sheet<'a> {
    /// Parses it as what it is.
    pub fn parse(&self) -> Result<Tree<'a>, simdcss::Error> {
        if self.is_attribute {
            self.parser.parse_block_contents(self.arena, self.decoded).map(Tree::Attribute)
        } else {
            self.parser.parse_stylesheet(self.arena, self.decoded).map(Tree::Stylesheet)
        }
    }
}

/// A parsed [`Sheet`].
pub enum Tree<'a> {
    Stylesheet(Stylesheet<'a>),
    Attribute(Parsed<'a, Block<'a>>),
}

impl<'a> Tree<'a> {
    pub fn contents(&self) -> Block<'a> {
        match self {
            Tree::Stylesheet(sheet) => sheet.contents(),
            Tree::Attribute(parsed) => parsed.value(),
        }
    }

    pub fn diagnostics(&self) -> Diagnostics<'a> {
        match self {
            Tree::Stylesheet(sheet) => sheet.diagnostics(),
            Tree::Attribute(parsed) => parsed.diagnostics(),
        }
    }
}

/// How many diagnostics were found.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
}

impl Tally {
    pub fn of(diagnostics: &Diagnostics<'_>) -> Tally {
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(|it| diagnostics.total(it));
        Tally { errors, warnings }
    }
}

pub enum Failure {
    /// This stylesheet passed a limit. The run goes on.
    Refused(String),
    /// The result cannot be written. The run ends.
    Output(io::Error),
}

impl From<simdcss::Error> for Failure {
    fn from(error: simdcss::Error) -> Failure {
        Failure::Refused(match error.kind() {
            ErrorKind::TooLarge => format!("{error}; --max-size raises it"),
            ErrorKind::TooDeep => format!("{error}; --max-depth raises it"),
            ErrorKind::TooComplex => format!("{error}; --max-steps raises it"),
            _ => error.to_string(),
        })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// A number with its noun: `1 error`, `2 errors`.
pub struct Counted(pub usize, pub &'static str);

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}
