//! Options and entry points.

use std::borrow::Cow;
use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::{ptr, str};

use simdcss::{Decoded, Decoder, Encoding, Error, Idents, Policy};

use crate::arena::{Arena, boxed, produce};
use crate::sheet::{Contents, Sheet, Tree};
use crate::status::{Status, guard};
use crate::text;

/// Options. Wherever a parse takes one, null stands for the defaults.
#[derive(Clone, Copy, Default)]
pub struct Parser {
    pub(crate) options: simdcss::Parser,
    pub(crate) decoder: Decoder,
    /// That of `options`.
    policy: Policy,
}

/// A parser with the defaults, or null if the heap is full.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parser_new() -> *mut Parser {
    boxed(Parser::default())
}

/// Frees the parser. The sheets that it made stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parser_free(parser: Option<Box<Parser>>) {
    drop(parser);
}

fn set(parser: Option<&mut Parser>, change: impl FnOnce(simdcss::Parser) -> simdcss::Parser) {
    if let Some(Parser { options, .. }) = parser {
        *options = change(*options);
    }
}

/// Refuses more than `bytes` of decoded text. The default is 256 MiB.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parser_set_max_size(parser: Option<&mut Parser>, bytes: usize) {
    set(parser, |options| options.max_size(bytes));
}

/// Refuses blocks and functions that nest deeper than `levels`. The default is 4,096.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parser_set_max_depth(parser: Option<&mut Parser>, levels: usize) {
    set(parser, |options| options.max_depth(levels));
}

/// Keeps the first `count` diagnostics, and only counts the rest. The default is 10,000.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parser_set_max_diagnostics(parser: Option<&mut Parser>, count: usize) {
    set(parser, |options| options.max_diagnostics(count));
}

/// Drops the diagnostics of a code or a cause, such as "ie-hack", or with "warnings" all warnings.
/// They are neither kept nor counted. An unknown name is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_parser_allow(
    parser: Option<&mut Parser>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    choose(parser, unsafe { text::bytes(name, len) }, Policy::allow)
}

/// Makes errors of the diagnostics of such a name. A cause counts before a code, and a code before
/// "warnings".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_parser_deny(
    parser: Option<&mut Parser>,
    name: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    choose(parser, unsafe { text::bytes(name, len) }, Policy::deny)
}

fn choose(
    parser: Option<&mut Parser>,
    name: Option<&[u8]>,
    change: fn(Policy, &str) -> Option<Policy>,
) -> Status {
    let Some((parser, name)) = parser.zip(name) else { return Status::NullArgument };
    let Some(policy) = str::from_utf8(name).ok().and_then(|name| change(parser.policy, name))
    else {
        return Status::InvalidArgument;
    };
    (parser.policy, parser.options) = (policy, parser.options.policy(policy));
    Status::Ok
}

/// Lets any non-ASCII code point be part of a name, as Chromium does. The default is false.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parser_set_any_idents(parser: Option<&mut Parser>, any: bool) {
    set(parser, |options| options.idents(if any { Idents::Any } else { Idents::Spec }));
}

/// Names the encoding that comes with the bytes, as HTTP's `charset` does. Only a byte-order mark
/// overrules it. Without one, or with an empty label, `@charset` decides, and then UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_parser_set_encoding(
    parser: Option<&mut Parser>,
    label: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    name_encoding(parser, unsafe { text::bytes(label, len) }, Decoder::protocol)
}

/// Names the encoding of the page that uses the bytes. It counts only if nothing else names one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_parser_set_environment_encoding(
    parser: Option<&mut Parser>,
    label: *const c_char,
    len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    name_encoding(parser, unsafe { text::bytes(label, len) }, Decoder::environment)
}

fn name_encoding(
    parser: Option<&mut Parser>,
    label: Option<&[u8]>,
    with: fn(Decoder, Option<Encoding>) -> Decoder,
) -> Status {
    let Some((parser, label)) = parser.zip(label) else { return Status::NullArgument };
    let encoding = guard(|| Some(Encoding::for_label(str::from_utf8(label).ok()?)));
    if encoding.is_none() && !label.is_empty() {
        return Status::UnknownEncoding;
    }
    parser.decoder = with(parser.decoder, encoding);
    Status::Ok
}

/// Parses `len` bytes as a stylesheet, and sets `*sheet`, to null on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_parse_stylesheet(
    parser: Option<&Parser>,
    arena: Option<&mut Arena>,
    css: *const c_char,
    len: usize,
    sheet: Option<&mut MaybeUninit<*const Sheet>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    parse(parser, arena, unsafe { text::bytes(css, len) }, sheet, |options, arena, input| {
        options.parse_stylesheet(arena, input).map(Tree::from)
    })
}

/// The same for declarations and rules, as in a `style` attribute.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_parse_block_contents(
    parser: Option<&Parser>,
    arena: Option<&mut Arena>,
    css: *const c_char,
    len: usize,
    sheet: Option<&mut MaybeUninit<*const Sheet>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    parse(parser, arena, unsafe { text::bytes(css, len) }, sheet, |options, arena, input| {
        options.parse_block_contents(arena, input).map(Tree::from)
    })
}

/// The same for a list of component values, as in a `media` attribute.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_parse_component_values(
    parser: Option<&Parser>,
    arena: Option<&mut Arena>,
    css: *const c_char,
    len: usize,
    sheet: Option<&mut MaybeUninit<*const Sheet>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    parse(parser, arena, unsafe { text::bytes(css, len) }, sheet, |options, arena, input| {
        let values = options.parse_component_values(arena, input)?;
        Ok(Tree {
            contents: Some(Contents::Values(values.value())),
            diagnostics: values.diagnostics(),
        })
    })
}

/// The same for tokens alone. The sheet has no diagnostics.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_tokenize(
    parser: Option<&Parser>,
    arena: Option<&mut Arena>,
    css: *const c_char,
    len: usize,
    sheet: Option<&mut MaybeUninit<*const Sheet>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    parse(parser, arena, unsafe { text::bytes(css, len) }, sheet, |options, arena, input| {
        let contents = Some(Contents::Tokens(options.tokenize(arena, input.text())?));
        Ok(Tree { contents, diagnostics: Default::default() })
    })
}

/// An entry point of the library.
type Entry =
    fn(simdcss::Parser, &'static simdcss::Arena, &'static Decoded<'static>) -> Result<Tree, Error>;

fn parse(
    parser: Option<&Parser>,
    arena: Option<&mut Arena>,
    bytes: Option<&'static [u8]>,
    out: Option<&mut MaybeUninit<*const Sheet>>,
    entry: Entry,
) -> Status {
    let Parser { options, decoder, .. } = parser.copied().unwrap_or_default();
    produce(arena, out, ptr::null(), |arena| {
        let decoded = decoder.decode(bytes.ok_or(Status::NullArgument)?);
        arena.keep_sheet(Cow::Owned(decoded), |trees, decoded| entry(options, trees, decoded))
    })
}
