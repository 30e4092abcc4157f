//! The comments that silence diagnostics.
//!
//! ```css
//! /* simdcss-disable-next-line */
//! /* simdcss-disable ie-hack, missing-semicolon -- the reason, for people */
//! /* simdcss-enable */
//! ```
//!
//! A comment with no name is about all diagnostics. A diagnostic is silenced by where it starts.
//! Of the `disable` and `enable` comments before that, the last one that is about it decides.

use alloc::vec::Vec;
use core::ops::Range;

use crate::diagnostic::{Code, Diagnostic, NameSet};
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::Values;

const PREFIX: &str = "simdcss-";

/// A comment `simdcss-disable` or `simdcss-enable`.
struct Switch {
    /// The offset from which it holds.
    start: usize,
    names: NameSet,
    disables: bool,
}

/// What the comments of one stylesheet say.
pub struct Silences {
    /// These are in source order, as the `lines` are.
    switches: Vec<Switch>,
    /// The bytes of a line, and what is silenced in it.
    lines: Vec<(Range<usize>, NameSet)>,
    /// How many of the `switches` come before the last diagnostic.
    passed: usize,
    /// For each name, the index of the last of those switches that has it.
    latest: [Option<usize>; NameSet::BITS as usize],
}

impl Silences {
    /// Reads the comments among `values`, and reports each that has a word which means nothing.
    pub fn read(
        values: Values<'_>,
        report: &mut dyn FnMut(Diagnostic<'static>) -> Result<(), Error>,
    ) -> Result<Silences, Error> {
        let tape = values.tape();
        let mut silences =
            Silences { switches: Vec::new(), lines: Vec::new(), passed: 0, latest: [None; _] };
        // The lowest bit of a tag's byte is a flag.
        let (comment, tags) = (Tag::Comment.byte(), &tape.tags()[..values.end as usize]);
        for index in memchr::memchr2_iter(comment, comment | 1, tags).map(|index| index as u32) {
            let text = tape.text(index).trim_start_matches(['/', '*', '!']).trim_ascii_start();
            let is_directive = |it: &&str| it.starts_with("disable") || it.starts_with("enable");
            let Some(directive) = text.strip_prefix(PREFIX).filter(is_directive) else { continue };
            let directive = directive.trim_end_matches('/').trim_end_matches('*');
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
        let names = names.unwrap_or(NameSet::MAX);
        match verb {
            Some("disable") => self.switches.push(Switch { start: end, names, disables: true }),
            Some("enable") => self.switches.push(Switch { start: end, names, disables: false }),
            Some("disable-next-line") => match self.lines.last_mut() {
                // An earlier comment on this line has found the next one already.
                Some((line, silenced)) if end <= line.start => *silenced |= names,
                _ => self.lines.push((next_line(source, end), names)),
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
        self.switches.is_empty() && self.lines.is_empty()
    }

    /// Whether `diagnostic` is silenced. Diagnostics must come in source order.
    pub fn cover(&mut self, diagnostic: Diagnostic<'_>) -> bool {
        if self.is_empty() {
            return false;
        }
        let (at, names) = (diagnostic.span().start, diagnostic.names());
        while let Some(switch) = self.switches.get(self.passed).filter(|it| it.start <= at) {
            bits(switch.names).for_each(|bit| self.latest[bit] = Some(self.passed));
            self.passed += 1;
        }
        let deciding = bits(names).filter_map(|bit| self.latest[bit]).max();
        let line = self.lines[..self.lines.partition_point(|it| it.0.start <= at)].last();
        deciding.is_some_and(|index| self.switches[index].disables)
            || line.is_some_and(|(line, silenced)| line.contains(&at) && silenced & names != 0)
    }
}

fn bits(names: NameSet) -> impl Iterator<Item = usize> {
    (0..NameSet::BITS as usize).filter(move |bit| names & 1 << bit != 0)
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
