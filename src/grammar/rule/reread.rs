//! Reads a rejected `name: { … }` again, as a rule (section 5.5.5).
//!
//! The parser could do that, but it makes room for every item between the braces, also for those in
//! further such values. Where they nest and each is rejected in turn, that would be quadratic.

use alloc::vec::Vec;

use crate::diagnostic::{Code, Diagnostic, Sink};
use crate::error::Error;
use crate::grammar::cursor::Cursor;
use crate::scan::Tag;
use crate::tree::Values;
use crate::tree::layout::{DECLARATION, Entry, Linked};

/// The entries of the rule from the token `first` whose `{` is `stop`, and of all inside it.
pub fn entries<'a>(
    linked: &'a Linked<'a>,
    first: u32,
    stop: u32,
    sink: &mut Sink<'a>,
) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::from([Entry { first, stop, next: 0 }]);
    let (mut open, mut at) = (Vec::from([0]), stop + 1);
    while let Some(&around) = open.last() {
        let (opener, len) = (entries[around].stop, entries.len() as u32);
        let end = linked.closer(opener);
        let mut item = Cursor::new(Values::new(linked, at.min(end)..end));
        item.skip_whitespace();
        if item.tag == Tag::End {
            (entries[around].next, at) = (len, linked.after_block(opener));
            open.pop();
            continue;
        }

        let (first, value) = (item.at, after_name(item));
        let mut stop = first;
        while stop < end && !matches!(linked.tape.tag(stop), Tag::Semicolon | Tag::OpenCurly) {
            stop = linked.after_value(stop);
        }
        if is_custom_property(item) || value.is_some_and(is_one_block) {
            stop = linked.find_value(stop..end, Tag::Semicolon);
        }
        at = stop + 1;
        if linked.tape.tag(stop) == Tag::OpenCurly {
            open.push(entries.len());
            entries.push(Entry { first, stop, next: 0 });
        } else if value.is_some() {
            entries.push(Entry { first, stop, next: DECLARATION });
        } else if item.tag == Tag::AtKeyword {
            entries.push(Entry { first, stop, next: len + 1 });
        } else if first < stop {
            let span = Values::new(linked, first..stop).trim().span();
            sink.report(Diagnostic::new(Code::InvalidDeclaration, span))?;
        }
    }
    Ok(entries)
}

/// Whether `item` starts with `--name:`.
pub fn is_custom_property(item: Cursor<'_>) -> bool {
    after_name(item).is_some() && item.linked.token(item.at).name(0, 0).starts_with("--")
}

/// What follows the name and the colon that `item` starts with, if it does.
fn after_name(mut item: Cursor<'_>) -> Option<Cursor<'_>> {
    for expected in [Tag::Ident, Tag::Colon] {
        (item.tag == expected).then(|| item.take())?;
        item.skip_whitespace();
    }
    Some(item)
}

/// Whether a declaration's `value` is one `{}` block, perhaps with `!important`.
fn is_one_block(mut value: Cursor<'_>) -> bool {
    if value.tag != Tag::OpenCurly {
        return false;
    }
    value.take_block();
    value.skip_whitespace();
    if value.delim() == Some(b'!') {
        value.take();
        value.skip_whitespace();
        if !value.token().is_some_and(|token| token.is_ident("important")) {
            return false;
        }
        value.take();
        value.skip_whitespace();
    }
    matches!(value.tag, Tag::Semicolon | Tag::End)
}
