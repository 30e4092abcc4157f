//! Joins kept and new text, so that each piece is read as the tokens that it has alone.
//!
//! At each seam the state machine reads the last few tokens again, now with the new piece after them.
//! If one has grown, as `1` does before `px`, a comment goes between.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::positions::Positions;
use super::splice::{Content, Splice};
use super::text;
use crate::scan::{Idents, Tag, machine};
use crate::serialize::ending;

/// The edited text.
pub struct Assembled {
    pub text: String,
    /// The parts of it that are copied from the source, in order.
    pub kept: Vec<KeptRun>,
}

#[cfg_attr(not(feature = "encoding"), expect(dead_code, reason = "only bytes are written from it"))]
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
    let mut assembler = Assembler { positions, out, growable: Vec::new(), is_in_ranges: false };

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
    matches!(tag, Ident | AtKeyword | Hash | Number | Dimension | Delim | OddDelim | DoubleSlash)
}

struct Assembler<'p> {
    positions: &'p Positions<'p>,
    out: Assembled,
    /// The bytes of the tokens that can grow and that the text so far ends with.
    growable: Vec<Range<usize>>,
    /// Whether the next seam is in the value of a `unicode-range`.
    is_in_ranges: bool,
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
                self.note(tape.tag(index), start..start + tape.text(index).len());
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
        let is_range = |entry: u32| tree.first_token(entry).is_ident("unicode-range");
        self.is_in_ranges |= splice.entry().is_some_and(is_range);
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
            self.note(tag, offset + span.start..offset + span.end);
        }
    }

    /// Notes that the text so far ends with this token.
    fn note(&mut self, tag: Tag, span: Range<usize>) {
        if !can_grow(tag) {
            return self.growable.clear();
        } else if self.growable.len() == LOOK_BACK {
            self.growable.remove(0);
        }
        self.growable.push(span);
    }

    /// Puts a comment before the last piece, which starts at `seam`, if that is needed or `is_forced`.
    /// Gives the offset at which the piece then starts.
    fn mend(&mut self, seam: usize, is_forced: bool) -> usize {
        let text = self.out.text.as_bytes();
        let end_of = |token: &Range<usize>, idents| {
            token.start + machine::css3(idents).token(&text[token.start..]).0
        };
        // Browsers allow any character beyond ASCII in a name, so to them `×` grows into `×url(`.
        let idents = self.positions.tree.read_as.idents;
        let has_grown = |token: &Range<usize>| {
            end_of(token, idents) != token.end || end_of(token, Idents::Any) > seam
        };

        // Only a `</style` that crosses the seam fits in these bytes.
        let reach = "</style".len() - 1;
        let around = &text[seam.saturating_sub(reach)..text.len().min(seam + reach)];

        // Range tokens merge in ways of their own, as `U+2` does with `?`.
        let is_in_range = |byte: &u8| byte.is_ascii_alphanumeric() || b"?+-".contains(byte);
        let joins_range = || text[seam.saturating_sub(1)..=seam].iter().all(is_in_range);
        // So do the tokens after a range, which `growable` does not know. `U+1s` ends with a name,
        // which `(` makes a function, but the state machine sees the dimension `+1s`. Likewise a
        // number can take `%` or `.5`, and `--` can take `>`.
        let joins_rest_of_range = || !self.growable.is_empty() && b"(%.>".contains(&text[seam]);

        if is_forced
            || (self.is_in_ranges && (joins_range() || joins_rest_of_range()))
            || text::holds_style_end(around)
            || self.growable.iter().any(has_grown)
        {
            self.out.text.insert_str(seam, SEPARATOR);
            self.growable.clear();
            return seam + SEPARATOR.len();
        }
        seam
    }
}
