//! All that the command `simdcss check` reports of one stylesheet.

use std::borrow::Cow;
use std::ffi::c_char;
use std::mem::{self, MaybeUninit};
use std::ptr;

use simdcss::grammar::{self, Dialect};

use crate::arena::{Arena, boxed, produce};
use crate::parser::Parser;
use crate::sheet::{Sheet, Tree};
use crate::status::{Status, guard};
use crate::text;
use crate::validate::{Validator, change_by_name};

/// Says what `simdcss_check` looks for. Keep one for all the sheets of a thread.
pub struct Checker(grammar::Checker);

/// A checker of parse errors, and of mistakes that parse. Unless `validator` is null, it works with a
/// copy of that, and also reports what it drops. With one from `simdcss_validator_new_all` it warns of
/// dead CSS too. Gives null if the heap is full.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_checker_new(validator: Option<&Validator>) -> *mut Checker {
    guard(|| {
        let validating = |Validator(it): &Validator| grammar::Checker::validating(it.clone());
        Some(boxed(Checker(validator.map(validating).unwrap_or_default())))
    })
}

/// Frees the checker. The sheets that it made stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_checker_free(checker: Option<Box<Checker>>) {
    drop(checker);
}

/// Also accepts what a tool accepts: "tailwind", "modules", "vue", "svelte", "astro" or "angular".
/// Any other name is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_checker_add_dialect(
    checker: Option<&mut Checker>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    change_by_name(checker, unsafe { text::bytes(name, len) }, |Checker(checker), name| {
        let dialect = Dialect::named(name)?;
        *checker = mem::take(checker).dialect(dialect);
        Some(())
    })
}

/// Checks `len` bytes as a stylesheet, and sets `*report`, to null on failure. That is a sheet with a
/// source and diagnostics, but no nodes. It leaves out what a dialect accepts, and what a comment such
/// as `simdcss-disable-next-line` silences.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_check(
    parser: Option<&Parser>,
    checker: Option<&mut Checker>,
    arena: Option<&mut Arena>,
    css: *const c_char,
    len: usize,
    report: Option<&mut MaybeUninit<*const Sheet>>,
) -> Status {
    let Parser { options, decoder, .. } = parser.copied().unwrap_or_default();
    // SAFETY: the caller vouches for the bytes.
    let bytes = unsafe { text::bytes(css, len) };
    produce(arena, report, ptr::null(), |arena| {
        let (Checker(checker), bytes) = checker.zip(bytes).ok_or(Status::NullArgument)?;
        arena.keep_sheet(Cow::Owned(decoder.decode(bytes)), |trees, decoded| {
            Ok(Tree { contents: None, diagnostics: options.check(trees, decoded, checker)? })
        })
    })
}
