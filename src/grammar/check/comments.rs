//! The comments that silence diagnostics.
//!
//! ```css
//! /* simdcss-disable-next-line */
//! /* simdcss-disable ie-hack, missing-semicolon -- the reason, for people */
//! /* simdcss-enable */
//! ```
//!
//! A comment with no name is about all diagnostics. A diagnostic is silenced by where it starts.

use alloc::vec::Vec;
use core::ops::Range;

use crate::diagnostic::{Code, Diagnostic, NameSet};
use crate::error::Error;
use crate::tree::Values;

const PREFIX: &str = "simdcss-";

/// Which diagnostics are silenced at some place.
#[derive(Clone, Copy, Default)]
struct Silence {
    is_total: bool,
    disabled: NameSet,
    /// These are exceptions from the other two.
    enabled: NameSet,
}

impl Silence {
    /// This after a comment that disables `names`, or else all.
    fn disable(self, names: Option<NameSet>) -> Silence {
        match names {
            None => Silence { is_total: true, ..Silence::default() },
            Some(names) => {
                Silence { disabled: self.disabled | names, enabled: self.enabled & !names, ..self }
            }
        }
    }

    fn enable(self, names: Option<NameSet>) -> Silence {
        names.map_or(Silence::default(), |names| Silence { enabled: self.enabled | names, ..self })
    }

    fn covers(self, names: NameSet) -> bool {
        names & self.enabled == 0 && (self.is_total || names & self.disabled != 0)
    }
}

/// What the comments of one stylesheet say. Both lists are in source order.
#[derive(Default)]
pub struct Silences {
    /// Each holds from its offset up to the next.
    stretches: Vec<(usize, Silence)>,
    /// Each holds for the bytes of one line.
    lines: Vec<(Range<usize>, Silence)>,
}

impl Silences {
    /// Reads the comments among `values`, and reports each that has a word which means nothing.
    pub fn read(
        values: Values<'_>,
        report: &mut dyn FnMut(Diagnostic<'static>) -> Result<(), Error>,
    ) -> Result<Silences, Error> {
        let (tape, mut silences) = (values.tape(), Silences::default());
        let mut last_token = None;
        for found in memchr::memmem::find_iter(values.source().as_bytes(), PREFIX) {
            let index = tape.token_at(values.span().start + found);
            if last_token.replace(index) == Some(index) || !tape.tag(index).is_comment() {
                continue;
            }
            let text = tape.text(index).trim_end_matches('/').trim_end_matches('*');
            let text = text.trim_start_matches(['/', '*', '!']).trim_start();
            let is_directive = |it: &&str| it.starts_with("disable") || it.starts_with("enable");
            let Some(directive) = text.strip_prefix(PREFIX).filter(is_directive) else { continue };
            let span = tape.token_span(index);
            if let Err(words) = silences.obey(directive, tape.source(), span.end) {
                report(Diagnostic::new(Code::InvalidDisableComment, span).saying(words))?;
            }
        }
        Ok(silences)
    }

    /// Takes in the `directive` of a comment that ends at the offset `end` of `source`. It obeys the
    /// names that it knows even if it gives `Err` for another.
    fn obey(&mut self, directive: &str, source: &str, end: usize) -> Result<(), &'static str> {
        let words = directive.split(|it: char| it.is_whitespace() || it == ',');
        let mut words = words.filter(|it| !it.is_empty()).take_while(|it| !it.starts_with("--"));
        let verb = words.next();
        let sets = words.map(Diagnostic::set_of_name);
        let names = sets.clone().map(Option::unwrap_or_default).reduce(|all, one| all | one);
        let so_far = self.stretches.last().map(|it| it.1).unwrap_or_default();
        match verb {
            Some("disable") => self.stretches.push((end, so_far.disable(names))),
            Some("enable") => self.stretches.push((end, so_far.enable(names))),
            Some("disable-next-line") => match self.lines.last_mut() {
                // An earlier comment on this line has found the next one already.
                Some((line, silence)) if end <= line.start => *silence = silence.disable(names),
                _ => self.lines.push((next_line(source, end), Silence::default().disable(names))),
            },
            _ => {
                return Err("this comment does nothing; write `simdcss-disable-next-line`, \
                            `simdcss-disable` or `simdcss-enable`");
            }
        }
        match sets.clone().all(|set| set.is_some()) {
            true => Ok(()),
            false => Err("a name in this comment is no code or cause; put ` -- ` before a reason"),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty() && self.lines.is_empty()
    }

    pub fn cover(&self, diagnostic: Diagnostic<'_>) -> bool {
        let (at, names) = (diagnostic.span().start, diagnostic.names());
        let stretch = self.stretches[..self.stretches.partition_point(|it| it.0 <= at)].last();
        let line = self.lines[..self.lines.partition_point(|it| it.0.start <= at)].last();
        stretch.is_some_and(|(_, silence)| silence.covers(names))
            || line.is_some_and(|(line, silence)| line.contains(&at) && silence.covers(names))
    }
}

/// The bytes of the line after the one that the offset `from` is in, with its line break.
fn next_line(source: &str, from: usize) -> Range<usize> {
    let after_break = |from: usize| match memchr::memchr2(b'\n', b'\r', &source.as_bytes()[from..])
    {
        Some(at) if source[from + at..].starts_with("\r\n") => from + at + 2,
        Some(at) => from + at + 1,
        None => source.len(),
    };
    let start = after_break(from);
    start..after_break(start)
}
