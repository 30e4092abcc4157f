//! `--format short` and `--format editor`: one line for each diagnostic.

use std::fmt::Write as _;
use std::io::{self, Write};

use simdcss::Diagnostic;

use super::excerpt::for_log;
use super::location::Location;

/// Room for nearly any line, so that it need not grow.
const USUAL_LEN: usize = 512;

/// Writes `diagnostic`, which is `at` a place, and perhaps `in_page` too.
pub fn line(
    out: &mut impl Write,
    diagnostic: Diagnostic<'_>,
    at: Location<'_>,
    in_page: Option<Location<'_>>,
) -> io::Result<()> {
    let mut line = String::with_capacity(USUAL_LEN);
    write!(line, "{at}: {diagnostic}").map_err(io::Error::other)?;
    if let Some(in_page) = in_page {
        write!(line, " (at {in_page})").map_err(io::Error::other)?;
    }
    out.write_all((for_log(line) + "\n").as_bytes())
}
