//! The formats in which a table can be stored.

use std::io;
use std::path::Path;

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// One JSON object a line
    Jsonl,
    /// With a header, and with text that a spreadsheet does not take for a formula
    Csv,
    /// Typed and compressed columns
    Parquet,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Format::Jsonl => "jsonl",
            Format::Csv => "csv",
            Format::Parquet => "parquet",
        }
    }

    /// The format that the extension of `path` names, if any. One that names a compression is an
    /// error, since the file would not be what its name says.
    pub fn of_path(path: &Path) -> Result<Option<Format>, String> {
        let has =
            |extension: &str| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension));
        if ["gz", "zst", "br", "bz2", "xz", "zip"].into_iter().any(has) {
            let advice = "write .parquet, which is compressed, or pipe the rows into a compressor";
            return Err(format!("{}: -o does not compress; {advice}", path.display()));
        }
        Ok(Format::value_variants().iter().copied().find(|format| has(format.extension())))
    }

    /// Refuses to write Parquet to a terminal.
    pub fn check_reader(self, is_terminal: bool) -> io::Result<()> {
        match is_terminal && self == Format::Parquet {
            true => Err(io::Error::other("Parquet is not for a terminal; name a file with -o")),
            false => Ok(()),
        }
    }

    /// The bytes of stylesheets at which a chunk is full. In Parquet a chunk gives one row group for
    /// each table, which compresses better when it is large. Text is passed on early, for a reader
    /// at a pipe.
    pub fn chunk_size(self) -> usize {
        match self {
            Format::Jsonl | Format::Csv => 64 << 10,
            Format::Parquet => 8 << 20,
        }
    }
}
