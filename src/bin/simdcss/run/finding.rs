//! The options that say where the stylesheets are.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use simdcss::corpus::{Format, GlobError, Reader};

use crate::options::Reading;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Finding stylesheets")]
pub struct Finding {
    /// Also read the paths in this file, one a line or ended by NUL; `-` is standard input
    #[arg(long, value_name = "FILE")]
    pub files_from: Option<PathBuf>,

    /// In folders and archives, read what matches in place of *.css; '*' is every known format but components
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,

    /// In folders and archives, pass over the files and folders that match
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,

    /// The format of the files, where neither their first bytes nor their names tell it
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<InputFormat>,

    /// The key or column of the text in JSON or Parquet; a.b is b inside a [default: content, text
    /// or response_body]
    #[arg(long, value_name = "KEY")]
    field: Option<String>,

    /// Pass over HTML, XHTML, SVG and components, with their style elements and attributes
    #[arg(long)]
    pub no_inline: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum InputFormat {
    Css,
    Html,
    Xml,
    Jsonl,
    Warc,
    Har,
    Brotli,
}

impl Finding {
    /// The first paths in `--files-from`, if that is a file that can be read twice.
    pub fn first_listed(&self) -> Option<Vec<PathBuf>> {
        let list = self.files_from.as_ref().filter(|it| it.as_os_str() != "-" && it.is_file())?;
        let mut start = Vec::new();
        File::open(list).ok()?.take(64 << 10).read_to_end(&mut start).ok()?;
        let lines = start.split(|byte| b"\0\r\n".contains(byte)).flat_map(str::from_utf8);
        Some(lines.map(PathBuf::from).collect())
    }

    pub fn reader(&self, reading: &Reading) -> Result<Reader, GlobError> {
        let format = self.input_format.map(|format| match format {
            InputFormat::Css => Format::Css,
            InputFormat::Html => Format::Html,
            InputFormat::Xml => Format::Xml,
            InputFormat::Har => Format::Har,
            InputFormat::Jsonl => Format::JsonLines,
            InputFormat::Warc => Format::Warc,
            InputFormat::Brotli => Format::Brotli,
        });
        let reader = Reader::new().max_size(reading.max_size).encoding(reading.encoding);
        let reader = self.field.iter().fold(reader.format(format), Reader::field);
        let reader = self.include.iter().try_fold(reader, |reader, glob| reader.include(glob))?;
        let reader = self.exclude.iter().try_fold(reader, |reader, glob| reader.exclude(glob))?;
        Ok(reader.inline(!self.no_inline))
    }
}
