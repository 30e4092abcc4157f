//! Validation, which makes a second sheet of what a browser would keep of the first, and the search
//! for mistakes, which makes one with more warnings.

use std::borrow::Cow;
use std::ffi::c_char;
use std::mem::{self, MaybeUninit};
use std::ptr;

use simdcss::grammar::{self, Dialect};

use crate::arena::{Arena, boxed, produce};
use crate::parser::Parser;
use crate::sheet::{Contents, Sheet, Tree};
use crate::status::{Failure, Status, attempt, guard};
use crate::text;

/// Knows which CSS is valid. It compiles each grammar when it first needs it, so keep one for all
/// the sheets of a thread.
pub struct Validator(pub(crate) grammar::Validator);

/// A validator of rules: selectors, and the shape, prelude and place of at-rules. Gives null if the
/// heap is full.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_validator_new() -> *mut Validator {
    guard(|| Some(boxed(Validator(grammar::Validator::new()))))
}

/// The same, which also checks the names and values of properties and descriptors, and pseudo names.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_validator_new_all() -> *mut Validator {
    guard(|| Some(boxed(Validator(grammar::Validator::all()))))
}

/// Frees the validator. The sheets that it made stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_validator_free(validator: Option<Box<Validator>>) {
    drop(validator);
}

/// Refuses a prelude or a value that takes more `steps` to match. The default is 1,000,000.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_validator_set_max_steps(validator: Option<&mut Validator>, steps: usize) {
    guard(|| {
        let Validator(validator) = validator?;
        *validator = mem::take(validator).max_steps(steps);
        Some(())
    });
}

/// Keeps every at-rule of this name, such as "tailwind" with no `@`, in any form and place, and does
/// not check its block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_validator_allow_at_rule(
    validator: Option<&mut Validator>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    allow(validator, unsafe { text::bytes(name, len) }, grammar::Validator::allow_at_rule)
}

/// Keeps every declaration of this name, with any value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_validator_allow_property(
    validator: Option<&mut Validator>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    allow(validator, unsafe { text::bytes(name, len) }, grammar::Validator::allow_property)
}

/// Accepts the pseudo-class and the pseudo-element of this name, such as "deep" with no colons, with
/// any arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_validator_allow_pseudo(
    validator: Option<&mut Validator>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    allow(validator, unsafe { text::bytes(name, len) }, grammar::Validator::allow_pseudo)
}

/// Keeps a value unchecked if it has a function of this name, such as "theme" with no parentheses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_validator_allow_function(
    validator: Option<&mut Validator>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    allow(validator, unsafe { text::bytes(name, len) }, grammar::Validator::allow_function)
}

/// Also accepts what a tool accepts: "tailwind", "modules", "vue", "svelte", "astro" or "angular".
/// Any other name is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_validator_add_dialect(
    validator: Option<&mut Validator>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    change_by_name(validator, unsafe { text::bytes(name, len) }, |Validator(validator), name| {
        let dialect = Dialect::named(name)?;
        *validator = mem::take(validator).dialect(dialect);
        Some(())
    })
}

fn allow(
    validator: Option<&mut Validator>,
    name: Option<&[u8]>,
    with: fn(grammar::Validator, &str) -> grammar::Validator,
) -> Status {
    change_by_name(validator, name, |Validator(validator), name| {
        *validator = with(mem::take(validator), name);
        Some(())
    })
}

/// Has `change` set an option of `target`. It gives `None` if it does not know the `name`.
pub fn change_by_name<T>(
    target: Option<&mut T>,
    name: Option<&[u8]>,
    change: impl FnOnce(&mut T, &str) -> Option<()>,
) -> Status {
    let outcome = attempt(|| {
        let (target, name) = target.zip(name).ok_or(Status::NullArgument)?;
        str::from_utf8(name)
            .ok()
            .and_then(|name| change(target, name))
            .ok_or(Status::InvalidArgument)
    });
    outcome.err().unwrap_or(Status::Ok)
}

/// Sets `*checked` to a new sheet that is `sheet` with a warning for each mistake that parses, such
/// as a missed semicolon. On failure `*checked` is null.
///
/// `sheet` must be a stylesheet or block contents, and must last as long as the new one. Call this
/// once, and before `simdcss_validate`, which drops much of what it looks at.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_find_mistakes(
    parser: Option<&Parser>,
    arena: Option<&mut Arena>,
    sheet: Option<&'static Sheet>,
    checked: Option<&mut MaybeUninit<*const Sheet>>,
) -> Status {
    let options = parser.copied().unwrap_or_default().options;
    produce(arena, checked, ptr::null(), |arena| {
        let sheet = sheet.ok_or(Status::NullArgument)?;
        let decoded = Cow::Borrowed(&*sheet.decoded);
        match sheet.nodes()? {
            &Contents::Stylesheet(sheet) => arena.keep_sheet(decoded, |trees, _| {
                options.find_mistakes(trees, sheet).map(Tree::from)
            }),
            Contents::Block(block) => arena.keep_sheet(decoded, |trees, _| {
                options.find_mistakes_in_block(trees, block.clone()).map(Tree::from)
            }),
            _ => Err(Failure::Argument("a sheet of values or tokens has no rules to search")),
        }
    })
}

/// Sets `*valid` to a new sheet without what is invalid in `sheet`, and with a diagnostic for each of
/// those. It has the same source and spans. On failure `*valid` is null.
///
/// `sheet` must be a stylesheet, or block contents, which are judged as a `style` attribute. It stays
/// as it is, and must last as long as the new one: the simplest is to use one arena for both.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_validate(
    parser: Option<&Parser>,
    validator: Option<&mut Validator>,
    arena: Option<&mut Arena>,
    sheet: Option<&'static Sheet>,
    valid: Option<&mut MaybeUninit<*const Sheet>>,
) -> Status {
    let options = parser.copied().unwrap_or_default().options;
    produce(arena, valid, ptr::null(), |arena| {
        let (Validator(validator), sheet) = validator.zip(sheet).ok_or(Status::NullArgument)?;
        let decoded = Cow::Borrowed(&*sheet.decoded);
        match sheet.nodes()? {
            &Contents::Stylesheet(sheet) => arena.keep_sheet(decoded, |trees, _| {
                options.validate(trees, sheet, validator).map(Tree::from)
            }),
            Contents::Block(block) => arena.keep_sheet(decoded, |trees, _| {
                let context = validator.style_attribute();
                options.validate_block(trees, block.clone(), validator, context).map(Tree::from)
            }),
            _ => Err(Failure::Argument("a sheet of values or tokens has no rules to validate")),
        }
    })
}
