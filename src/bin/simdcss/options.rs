//! The options that say how every command reads a stylesheet.

use clap::builder::NonEmptyStringValueParser;
use simdcss::{Decoder, Encoding, Idents, Parser};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The encoding, as HTTP's charset would give it: only a byte-order mark overrides it
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    pub encoding: Option<Encoding>,

    /// The encoding of the page that uses the stylesheet, for when nothing else names one
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    pub environment_encoding: Option<Encoding>,

    /// The name of standard input in the output; its extension tells the format, as a file's does
    #[arg(long, value_name = "NAME", value_parser = NonEmptyStringValueParser::new())]
    stdin_filename: Option<String>,

    /// Which non-ASCII characters may be in a name
    #[arg(long, value_name = "WHICH", default_value = "spec")]
    idents: IdentChoice,

    /// Refuse a larger stylesheet: bytes, or a number with K, M or G; at most 4G
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = size)]
    pub max_size: usize,

    /// Refuse blocks and functions that nest deeper
    #[arg(long, value_name = "LEVELS", default_value_t = 4096)]
    max_depth: usize,

    /// Keep this many diagnostics for a stylesheet, and only count the rest
    #[arg(long, value_name = "COUNT", default_value_t = 10_000)]
    max_diagnostics: usize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum IdentChoice {
    /// Those in the specification's ranges
    Spec,
    /// All of them, as in Chromium
    Any,
}

impl Reading {
    pub fn stdin_name(&self) -> &str {
        self.stdin_filename.as_deref().unwrap_or("-")
    }

    pub fn decoder(&self) -> Decoder {
        Decoder::new().protocol(self.encoding).environment(self.environment_encoding)
    }

    pub fn parser(&self) -> Parser {
        let idents = match self.idents {
            IdentChoice::Spec => Idents::Spec,
            IdentChoice::Any => Idents::Any,
        };
        let parser = Parser::new().idents(idents).max_size(self.max_size);
        parser.max_depth(self.max_depth).max_diagnostics(self.max_diagnostics)
    }
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label)
        .ok_or("not a label of the Encoding Standard, such as utf-8, latin1 or shift_jis")
}

pub fn size(text: &str) -> Result<usize, &'static str> {
    const MALFORMED: &str = "expected bytes, or a number with K, M or G, such as 512M";
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match &*text[digits.len()..].to_ascii_uppercase() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        _ => return Err(MALFORMED),
    };
    match digits.trim().parse::<u64>().map_err(|_| MALFORMED)?.saturating_mul(1 << shift) {
        bytes if bytes > 4 << 30 => Err("the most is 4G"),
        bytes => Ok(usize::try_from(bytes).unwrap_or(usize::MAX)),
    }
}
