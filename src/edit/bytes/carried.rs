//! Keeps the invalid bytes that an edit carries over from the old text to the new.
//!
//! A sheet in Latin-1 that declares nothing is read as UTF-8, and its `url(caf\xE9.png)` then has a
//! U+FFFD. A browser may know the encoding from the page. If a rewritten URL held the bytes of U+FFFD
//! in the place of `\xE9`, that browser would ask for another file.

use alloc::vec::Vec;
use core::char::REPLACEMENT_CHARACTER;
use core::ops::Range;

use crate::edit::assemble::{Assembled, KeptRun};

/// Marks each U+FFFD of new text as copied from `source`, if the text that it replaces has as many.
pub fn keep_replacements(edited: &mut Assembled, source: &str) {
    let mut runs = Vec::with_capacity(edited.kept.len());
    let (mut read, mut written) = (0, 0);
    for run in edited.kept.drain(..).map(Some).chain([None]) {
        let ends = (source.len(), edited.text.len());
        let (old_end, new_end) = run.as_ref().map_or(ends, |it| (it.source.start, it.offset));
        let old = replacements(source, read..old_end);
        let new = replacements(&edited.text, written..new_end);
        if old.len() == new.len() {
            let len = REPLACEMENT_CHARACTER.len_utf8();
            let carried = |(at, offset)| KeptRun { source: at..at + len, offset };
            runs.extend(old.into_iter().zip(new).map(carried));
        }
        if let Some(run) = run {
            (read, written) = (run.source.end, run.offset + run.source.len());
            runs.push(run);
        }
    }
    edited.kept = runs;
}

/// The offset of each U+FFFD in this `part` of `text`.
fn replacements(text: &str, part: Range<usize>) -> Vec<usize> {
    let start = part.start;
    text[part].match_indices(REPLACEMENT_CHARACTER).map(|(at, _)| start + at).collect()
}
