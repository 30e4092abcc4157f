//! `simdcss print`

use std::io::{self, Write};
use std::process::ExitCode;

use simdcss::{Code, Decoder, Encoding, Fragment, Serializer, Severity};

use crate::job::{Counted, Failure, Job, Sheet, Tally, Tree};
use crate::output::Output;
use crate::run::Inputs;
use crate::terminal::Inert;
use crate::validate::Validation;

const EXAMPLES: &str = "\
Examples:
  simdcss print site.css
  simdcss print --ascii site.css
  simdcss print --lossless --encoding shift_jis old.css";

/// Print each stylesheet as CSS in UTF-8: from its tree, one rule a line, or as it was written
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Print {
    /// Print the decoded text as it is, with its comments, errors, `@charset` and any `</style`.
    /// The byte-order mark, the encoding and invalid bytes are not kept
    #[arg(long)]
    lossless: bool,

    /// Write every character beyond ASCII as an escape
    #[arg(long)]
    ascii: bool,

    #[command(flatten)]
    validation: Validation,

    #[command(flatten)]
    inputs: Inputs,
}

impl Print {
    pub fn run(&self) -> ExitCode {
        self.inputs.run(self).status(0)
    }

    /// The ways in which the output may not mean what its reader expects. It is made from `text`.
    fn caveats(&self, sheet: &Sheet<'_>, parsed: &Tree<'_>, text: &str) -> Vec<String> {
        let mut caveats = Vec::from_iter(sheet.decoded.warning().map(|it| it.to_string()));
        let found = parsed.diagnostics();
        let is_verbatim = self.lossless && !self.validation.is_on();
        if !is_verbatim && found.has_errors() {
            let errors = Counted(found.total(Severity::Error), "error");
            let flag = self.validation.flag();
            caveats.push(format!("printed as recovered from {errors}; see `simdcss check{flag}`"));
        }
        if self.ascii && found.counts().any(|(code, _)| code == Code::NonAsciiDelim) {
            let words = "a character that no name may hold has no ASCII form, and is now escaped \
                         as part of a name, as `--idents any` reads it";
            caveats.push(words.into());
        }
        if self.lossless && !self.ascii && !text.is_ascii() {
            // A declaration counts only in the first 1024 bytes.
            let start = &text.as_bytes()[..text.len().min(1024)];
            let declared = Decoder::new().decode(start).encoding();
            if declared != Encoding::UTF_8 {
                caveats.push(format!(
                    "the output is UTF-8, but its `@charset` names {declared}; \
                     add --ascii or leave out --lossless to make them agree"
                ));
            }
        }
        caveats
    }
}

impl Job for Print {
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure> {
        let parsed = self.validation.parse(sheet)?;
        let text = sheet.decoded.text();
        let kept = (self.lossless && self.validation.is_on())
            .then(|| parsed.contents().kept_source())
            .transpose()?;
        let caveats = self.caveats(sheet, &parsed, kept.as_deref().unwrap_or(text));
        out.notes.extend(caveats.into_iter().map(|it| format!("{}: {it}", sheet.source)));

        let must_close = !self.lossless && !sheet.is_alone && may_be_cut(&parsed);
        let (fragment, end): (Fragment<'_>, _) = match (&kept, parsed) {
            (Some(kept), _) => {
                // With the terminators that it needs, it can be longer than the source.
                let parser = sheet.parser.max_size(usize::MAX);
                (parser.parse_stylesheet(sheet.arena, kept)?.into(), "")
            }
            (None, Tree::Stylesheet(parsed)) => (parsed.into(), ""),
            (None, attribute) => {
                (attribute.contents().into(), if self.lossless { "" } else { "\n" })
            }
        };
        let mode = if self.lossless { Serializer::lossless() } else { Serializer::normalized() };
        let css = mode.ascii_only(self.ascii).display(fragment);
        if must_close {
            let css = closed(sheet, &css.to_string())?;
            if out.is_terminal { show(&css, out) } else { out.write_all(css.as_bytes()) }?;
        } else if out.is_terminal {
            show(&css.to_string(), out)?;
        } else {
            write!(out, "{css}{end}")?;
        }
        Ok(Tally::default())
    }
}

/// Whether the input may have ended inside a token or a bracket.
fn may_be_cut(parsed: &Tree<'_>) -> bool {
    use Code::{BadUrl, InvalidEscape, UnclosedBlock, UnclosedString, UnclosedUrl};
    let cuts = [BadUrl, InvalidEscape, UnclosedBlock, UnclosedString, UnclosedUrl];
    parsed.diagnostics().counts().any(|(code, _)| cuts.contains(&code))
}

/// `css`, which was printed from `sheet`, with nothing left open and a line break at its end. If the
/// input ends inside a custom property, normalized text does too, and would swallow the next sheet.
fn closed(sheet: &Sheet<'_>, css: &str) -> Result<String, Failure> {
    let values =
        sheet.parser.max_size(usize::MAX).parse_component_values(sheet.arena, css)?.value();
    let joined = Serializer::lossless().join([values]);
    let mut css = joined.map_err(|error| Failure::Refused(error.to_string()))?;
    if !css.is_empty() && !css.ends_with('\n') {
        css.push('\n');
    }
    Ok(css)
}

/// Writes `css` so that only its line breaks and tabs act on a terminal.
fn show(css: &str, out: &mut impl Write) -> io::Result<()> {
    for line in css.lines() {
        for (index, cell) in line.split('\t').enumerate() {
            write!(out, "{}{}", if index == 0 { "" } else { "\t" }, Inert(cell))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_terminal_gets_no_control_character_but_line_breaks_and_tabs() {
        let mut shown = Vec::new();
        super::show("a {\r\n\tb: \x1B[2J\r\u{202E}}", &mut shown).unwrap();
        assert_eq!(String::from_utf8(shown).unwrap(), "a {\n\tb: \\u{1b}[2J\\u{d}\\u{202e}}\n");
    }
}
