//! Rules, declarations, component values and tokens. Asking one for what it does not have gives
//! zero or nothing.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use simdcss::Node::{Declaration, Rule, Value};
use simdcss::typed;
use simdcss::{ComponentValue, Number, TokenData, Values};

use crate::iter::{Iter, Nodes};
use crate::kind::{self, Kind};
use crate::opaque::Opaque;
use crate::status::{Failure, Status, guard};
use crate::text::{self, Span, Text};

/// A rule, a declaration, a component value or a token.
#[repr(C)]
pub struct Node {
    opaque: [MaybeUninit<*const c_void>; 6],
}

type Handle = simdcss::Node<'static>;

// SAFETY: its one field is private, and any bytes are valid for it.
unsafe impl Opaque for Node {
    type Handle = Handle;
}

#[inline(always)]
pub fn read<T: Default>(node: Option<&Node>, body: impl FnOnce(Handle) -> Option<T>) -> T {
    guard(|| body(*node?.handle()))
}

/// Reads a component value with `one`, and the value of a declaration with `all`.
#[inline(always)]
pub fn read_value<T>(
    node: Option<&Node>,
    one: fn(ComponentValue<'static>) -> Result<T, typed::ValueError>,
    all: fn(Values<'static>) -> Result<T, typed::ValueError>,
) -> Result<T, Failure> {
    match *node.ok_or(Status::NullArgument)?.handle() {
        Value(value) => Ok(one(value)?),
        Declaration(declaration) => Ok(all(declaration.values())?),
        _ => Err(Failure::Argument("the node is neither a component value nor a declaration")),
    }
}

fn data(node: Handle) -> Option<TokenData<'static>> {
    let Value(ComponentValue::Token(token)) = node else { return None };
    Some(token.data())
}

fn text_of(node: Handle) -> Option<simdcss::Text<'static>> {
    match node {
        Rule(simdcss::Rule::At(rule)) => Some(rule.name()),
        Declaration(declaration) => Some(declaration.name()),
        Value(ComponentValue::Function(function)) => Some(function.name()),
        _ => match data(node)? {
            TokenData::Ident(text)
            | TokenData::Function(text)
            | TokenData::AtKeyword(text)
            | TokenData::Hash { value: text, .. }
            | TokenData::String(text)
            | TokenData::Url(text)
            | TokenData::Comment(text)
            | TokenData::Dimension { unit: text, .. } => Some(text),
            _ => None,
        },
    }
}

fn number_of(node: Handle) -> Option<Number<'static>> {
    match data(node)? {
        TokenData::Number(number)
        | TokenData::Percentage(number)
        | TokenData::Dimension { number, .. } => Some(number),
        _ => None,
    }
}

/// What it is.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_kind(node: Option<&Node>) -> Kind {
    read(node, |node| Some(kind::of(node)?.0))
}

/// The name of its kind, such as "at-rule" or "ident".
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_kind_name(node: Option<&Node>) -> Text {
    read(node, |node| Some(kind::of(node)?.1.into()))
}

/// Its bytes in the source.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_span(node: Option<&Node>) -> Span {
    read(node, |node| Some(node.span().into()))
}

/// The node as it is written. That is the value of a delim, and starts with the bracket of a block.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_source(node: Option<&Node>) -> Text {
    read(node, |node| Some(node.source().into()))
}

/// The name of an at-rule, declaration or function, the value of an ident, at-keyword, hash, string,
/// url or comment, or the unit of a dimension. It is empty for any other node.
///
/// The result points into the source, unless escapes must be decoded: then it is written to
/// `buffer`. If that is null or too small, `data` is null and `len` is the capacity needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_node_text(
    node: Option<&Node>,
    buffer: *mut c_char,
    capacity: usize,
) -> Text {
    // SAFETY: the caller vouches for the buffer.
    read(node, |node| Some(unsafe { Text::decoded(text_of(node)?, buffer, capacity) }))
}

/// Whether it has a `simdcss_node_text` that is `name`, in any ASCII case. It needs no buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_node_text_is(
    node: Option<&Node>,
    name: *const c_char,
    len: usize,
) -> bool {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::bytes(name, len) };
    read(node, |node| Some(text_of(node)?.eq_ignore_ascii_case(str::from_utf8(name?).ok()?)))
}

/// The value of a custom property as it is written, given as `simdcss_node_text` gives text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_node_original_text(
    node: Option<&Node>,
    buffer: *mut c_char,
    capacity: usize,
) -> Text {
    read(node, |node| {
        let Declaration(declaration) = node else { return None };
        // SAFETY: the caller vouches for the buffer.
        Some(unsafe { Text::decoded(declaration.original_text()?, buffer, capacity) })
    })
}

/// The prelude of a rule, the value of a declaration, or what is inside a function or a block.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_values(node: Option<&Node>) -> Iter {
    Iter::new(read(node, |node| Some(Nodes::Values(values_of(node)?.iter()))))
}

/// The prelude of a rule, the value of a declaration, or what a function or a block holds.
pub fn values_of(node: Handle) -> Option<Values<'static>> {
    match node {
        Rule(rule) => Some(rule.prelude()),
        Declaration(declaration) => Some(declaration.values()),
        Value(ComponentValue::Function(function)) => Some(function.values()),
        Value(ComponentValue::Block(block)) => Some(block.values()),
        _ => None,
    }
}

/// Whether it is a rule with braces.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_has_block(node: Option<&Node>) -> bool {
    read(node, |node| Some(matches!(node, Rule(rule) if rule.block().is_some())))
}

/// The declarations and rules between the braces of a rule.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_block(node: Option<&Node>) -> Iter {
    Iter::new(read(node, |node| {
        let Rule(rule) = node else { return None };
        Some(Nodes::Items(rule.block()?.items()))
    }))
}

/// Whether it is a declaration with `!important`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_is_important(node: Option<&Node>) -> bool {
    read(node, |node| Some(matches!(node, Declaration(it) if it.is_important())))
}

/// Whether it is a hash that could be an ID selector.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_is_id(node: Option<&Node>) -> bool {
    read(node, |node| Some(matches!(data(node)?, TokenData::Hash { id: true, .. })))
}

/// The value of a number, percentage or dimension.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_number(node: Option<&Node>) -> f64 {
    read(node, |node| Some(number_of(node)?.value()))
}

/// Whether that value is written without a point or an exponent.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_is_integer(node: Option<&Node>) -> bool {
    read(node, |node| Some(number_of(node)?.is_integer()))
}

/// The first and the last code point of a unicode range.
#[repr(C)]
#[derive(Default)]
pub struct UnicodeRange {
    pub start: u32,
    pub end: u32,
}

/// The value of a unicode range.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_unicode_range(node: Option<&Node>) -> UnicodeRange {
    read(node, |node| {
        let TokenData::UnicodeRange { start, end } = data(node)? else { return None };
        Some(UnicodeRange { start, end })
    })
}
