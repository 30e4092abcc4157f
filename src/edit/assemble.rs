//! Joins kept and new text, so that each piece is read as the tokens that it has alone.
//!
//! At each seam the state machine reads the last few tokens again, now with the new piece after them.
//! If one has grown, as `1` does before `px`, a comment goes between.
//!
//! The value of a `unicode-range` is read twice, and its second reading has other tokens. Neither
//! reading may change, so there the last few tokens of both are tried:
//!
//! ```text
//! text            U+1s    and then `(`
//! first reading   U  +1s  a dimension does not grow by that
//! second reading  U+1  s  a name does, into a function
//! ```

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::positions::Positions;
use super::splice::{Content, Splice};
use super::text;
use crate::scan::machine::{self, START, State};
use crate::scan::{Idents, Tag, ranges};
use crate::serialize::ending;

/// The edited text.
pub struct Assembled {
    pub text: String,
    /// The parts of it that are copied from the source, in order.
    pub kept: Vec<KeptRun>,
}

pub struct KeptRun {
    pub source: Range<usize>,
    /// Where it starts in the edited text.
    pub offset: usize,
}

/// The text of the positions `range`, with `splices`, which are in order and within it.
pub fn assemble(positions: &Positions<'_>, range: Range<usize>, splices: &[&Splice]) -> Assembled {
    let added: usize = splices.iter().map(|splice| splice.text.len()).sum();
    let len = positions.offset(range.end) - positions.offset(range.start) + added;
    let out = Assembled { text: String::with_capacity(len), kept: Vec::new() };
    let mut assembler = Assembler {
        positions,
        out,
        growable: Vec::new(),
        is_in_ranges: false,
        ranges_from: 0,
        unfinished: None,
    };

    let mut kept_from = range.start;
    for splice in splices {
        assembler.keep(kept_from..splice.range.start);
        assembler.add(splice);
        kept_from = splice.range.end;
    }
    assembler.keep(kept_from..range.end);
    assembler.out
}

const SEPARATOR: &str = "/**/";

/// The most tokens that later text can merge into one: `<`, `!` and `-` before another `-`.
const LOOK_BACK: usize = 3;

/// Whether more text could make a token longer. Whitespace does not count, since a longer run of it
/// means the same.
fn can_grow(tag: Tag) -> bool {
    use Tag::*;
    matches!(tag, Ident | AtKeyword | Hash | Number | Dimension | UnicodeRange)
        || matches!(tag, Delim | OddDelim | DoubleSlash)
}

/// Notes in `growable` that the text so far ends with this token.
fn note(growable: &mut Vec<Range<usize>>, tag: Tag, span: Range<usize>) {
    if !can_grow(tag) {
        return growable.clear();
    } else if growable.len() == LOOK_BACK {
        growable.remove(0);
    }
    growable.push(span);
}

/// Gives the length and the tag of the first token of a text.
type Reading = fn(Idents, &[u8]) -> (usize, Tag);

const PLAIN: Reading = |idents, text| machine::css3(idents).token(text);
const WITH_RANGES: Reading = |idents, text| {
    let token = ranges::by_machine(machine::css3(idents), text);
    (token.len, Tag::of(token.byte))
};

struct Assembler<'p> {
    positions: &'p Positions<'p>,
    out: Assembled,
    /// The bytes of the tokens that can grow and that the text so far ends with.
    growable: Vec<Range<usize>>,
    /// Whether the next seam is in the value of a `unicode-range`.
    is_in_ranges: bool,
    /// If so, where a token of its second reading starts, with nothing before it that can still grow.
    ranges_from: usize,
    /// The last token of that reading, if it is whitespace or an open `url(`, string or comment: its
    /// bytes so far, and the machine's state after them. It may run on over many seams, and would
    /// otherwise be read from its start at each.
    unfinished: Option<(Range<usize>, State)>,
}

impl Assembler<'_> {
    /// Copies the source of `range`, and writes the quote and brackets that are missing within it.
    fn keep(&mut self, range: Range<usize>) {
        let (positions, tape) = (self.positions, self.positions.tape());
        let tokens = positions.token(range.start)..positions.token(range.end);
        if !tokens.is_empty() {
            let (source, seam) = (tape.span(tokens.clone()), self.out.text.len());
            let piece = &tape.source()[source.clone()];
            self.out.text.push_str(piece);

            let last = positions.tree.linked.token(tokens.end - 1);
            let is_ended = range.end > positions.all().end || ending::needs_line_break(last);
            self.out.text.push_str(if is_ended { ending::of_token(last) } else { "" });

            // These mean something at the start of a file, which they did not where they were.
            let is_mark = piece.starts_with("@charset") || piece.starts_with('\u{FEFF}');
            let has_moved_to_front = seam == 0 && range.start > positions.all().start;
            let offset = self.mend(seam, is_mark && has_moved_to_front);
            self.is_in_ranges = false;

            for index in tokens.end.saturating_sub(LOOK_BACK as u32).max(tokens.start)..tokens.end {
                let start = offset + tape.start(index) - source.start;
                note(&mut self.growable, tape.tag(index), start..start + tape.text(index).len());
            }
            if ending::needs_line_break(last) {
                self.growable.clear();
            } else if let Some(last) = self.growable.last_mut() {
                last.end = self.out.text.len();
            }
            self.out.kept.push(KeptRun { source, offset });
        }
        for closer in positions.closers(range) {
            self.out.text.push(closer);
            self.growable.clear();
        }
    }

    fn add(&mut self, splice: &Splice) {
        let tree = self.positions.tree;
        let name = splice.entry().map(|entry| tree.first_token(entry));
        if let Some(name) = name.filter(|name| name.is_ident("unicode-range")) {
            self.is_in_ranges = true;
            // The second reading starts at the name, unless an earlier splice has taken it further.
            let (start, run) = (name.span().start, self.out.kept.last());
            if let Some(run) = run.filter(|run| run.source.contains(&start)) {
                self.ranges_from = self.ranges_from.max(run.offset + start - run.source.start);
            } else if self.positions.offset(splice.range.start) <= start {
                self.ranges_from = self.out.text.len();
            }
        }
        if splice.text.is_empty() {
            return;
        }
        let seam = self.out.text.len();
        self.out.text.push_str(&splice.text);
        if matches!(splice.content, Content::Url { .. }) {
            // It starts and ends as the URL that it replaces did.
            return self.growable.clear();
        }
        let offset = self.mend(seam, seam == 0 && splice.text.starts_with('\u{FEFF}'));
        for (tag, span) in text::tokens(&splice.text, tree.read_as.idents) {
            note(&mut self.growable, tag, offset + span.start..offset + span.end);
        }
    }

    /// What `growable` is for the second reading of the text before `seam`.
    fn growable_in_ranges(&mut self, seam: usize) -> Vec<Range<usize>> {
        let (text, idents) =
            (&self.out.text.as_bytes()[..seam], self.positions.tree.read_as.idents);
        let machine = machine::css3(idents);
        let read_on = |state, from: usize| {
            text[from..].iter().try_fold(state, |state, &byte| machine.proceed(state, byte))
        };
        if let Some((token, state)) = self.unfinished.take()
            && token.start == self.ranges_from
            && let Some(state) = read_on(state, token.end)
        {
            self.unfinished = Some((token.start..seam, state));
            return Vec::new();
        }

        let (mut growable, mut start) = (Vec::new(), self.ranges_from);
        while start < seam {
            let (len, tag) = WITH_RANGES(idents, &text[start..]);
            note(&mut growable, tag, start..start + len);
            // The last token is read again next time, since `url(` is a function only before a quote.
            self.ranges_from = growable.first().map_or(start, |first| first.start);
            start += len;
        }
        let last = self.ranges_from;
        if growable.is_empty() && last < seam {
            let state = read_on(machine.step(START, text[last]), last + 1);
            self.unfinished = state.map(|state| (last..seam, state));
        }
        growable
    }

    /// Puts a comment before the last piece, which starts at `seam`, if that is needed or `is_forced`.
    /// Gives the offset at which the piece then starts.
    fn mend(&mut self, seam: usize, is_forced: bool) -> usize {
        let in_ranges = if self.is_in_ranges { self.growable_in_ranges(seam) } else { Vec::new() };
        let (text, idents) = (self.out.text.as_bytes(), self.positions.tree.read_as.idents);
        let has_grown = |read: Reading, token: &Range<usize>| {
            let end = |idents| token.start + read(idents, &text[token.start..]).0;
            // Browsers allow any character beyond ASCII in a name, so to them `×` grows into `×url(`.
            end(idents) != token.end || end(Idents::Any) > seam
        };

        // Only a `</style` that crosses the seam fits in these bytes.
        let reach = "</style".len() - 1;
        let around = &text[seam.saturating_sub(reach)..text.len().min(seam + reach)];

        if is_forced
            || text::holds_style_end(around)
            || self.growable.iter().any(|token| has_grown(PLAIN, token))
            || in_ranges.iter().any(|token| has_grown(WITH_RANGES, token))
        {
            self.out.text.insert_str(seam, SEPARATOR);
            self.growable.clear();
            return seam + SEPARATOR.len();
        }
        seam
    }
}
