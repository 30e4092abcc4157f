//! Finds the few bytes that masks cannot settle. Each is an *alarm*, for `hidden` to look at.
//!
//! An alarm may be false, and it may lie inside a string or a comment. But every token that `words`
//! would get wrong has one.

use super::roles::Roles;
use super::wide::Masks;

/// The alarms among the bytes of `here`. `next` is one block further on.
///
/// ```text
/// text    a"b"/*c*/url(d)-->\41 e\:f
/// alarms  .1.11..1.1......1.1.......
/// ```
#[inline(always)]
pub fn find<M: Masks>(here: Roles<M>, next: Roles<M>) -> M {
    // `/*`, `//`, and the end of `-->`. Other pairs of those bytes, such as `>*`, are false alarms.
    let before_pairing = here.pairing().before(next.pairing(), 1);
    let pairs = (here.pairing() | here.minus()) & before_pairing;

    let maybe_url = here.letter_u() & here.open_paren().before(next.open_paren(), 3);

    // Utility frameworks escape punctuation in most selectors, as in `.sm\:w-1\/2`. In the middle
    // of a name, such an escape is just two more bytes of it, and raises no alarm.
    //
    // text                a\:b \41 \:;
    // backslash           .1...1...1..
    // before_punctuation  .1.......11.
    // two_before_name     .1.111.1....
    // odd_escapes         .....1...1..
    let before_punctuation = punctuation(here).before(punctuation(next), 1);
    let two_before_name = here.name().before(next.name(), 2);
    let odd_escapes = here.backslash() & !(before_punctuation & two_before_name);

    here.special() | here.non_ascii | pairs | maybe_url | odd_escapes
}

/// The ASCII bytes that are no part of a name, no whitespace and not special, such as `:` and `/`.
#[inline(always)]
fn punctuation<M: Masks>(roles: Roles<M>) -> M {
    !(roles.name() | roles.space() | roles.special())
}
