//! Writes CSS: a sheet, a list of nodes, or one value as a token. The text is kept in the arena.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use simdcss::{Escaped, Serializer};

use crate::arena::{Arena, produce};
use crate::node::Node;
use crate::opaque::Opaque;
use crate::sheet::{Contents, Sheet};
use crate::status::{Failure, Status};
use crate::text::{self, Text};

/// A flag: copy the source, with its comments and any `</style`. Without it the text is normalized:
/// written from the tree, and safe in HTML's `style` element.
pub const SIMDCSS_SERIALIZE_LOSSLESS: u32 = 1;
/// A flag: write every code point beyond ASCII as an escape.
pub const SIMDCSS_SERIALIZE_ASCII: u32 = 2;

/// Whether `flags` ask for ASCII. They may hold nothing else but the `others`.
fn is_ascii(flags: u32, others: u32) -> Result<bool, Failure> {
    if flags & !(SIMDCSS_SERIALIZE_ASCII | others) != 0 {
        return Err(Failure::Argument("a flag is set that the call does not know"));
    }
    Ok(flags & SIMDCSS_SERIALIZE_ASCII != 0)
}

fn serializer(flags: u32) -> Result<Serializer, Failure> {
    let is_lossless = flags & SIMDCSS_SERIALIZE_LOSSLESS != 0;
    let mode = if is_lossless { Serializer::lossless() } else { Serializer::normalized() };
    Ok(mode.ascii_only(is_ascii(flags, SIMDCSS_SERIALIZE_LOSSLESS)?))
}

/// Sets `*css` to the text of `sheet`, which lasts until `arena` is reset. On failure it is empty.
/// A sheet of tokens is written as `simdcss_serialize_nodes` writes them.
///
/// Lossless text is all the source, with what error recovery or validation dropped. Even normalized
/// text ends inside a custom property if the input did. If other CSS will follow the text, write the
/// sheet's contents with `simdcss_serialize_nodes`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_serialize_sheet(
    arena: Option<&mut Arena>,
    sheet: Option<&Sheet>,
    flags: u32,
    css: Option<&mut MaybeUninit<Text>>,
) -> Status {
    produce(arena, css, Text::default(), |arena| {
        let serializer = serializer(flags)?;
        let css = match sheet.ok_or(Status::NullArgument)?.nodes()? {
            Contents::Stylesheet(sheet) => serializer.to_string(*sheet),
            Contents::Block(block) => serializer.to_string(block.value()),
            Contents::Values(values) => serializer.to_string(*values),
            Contents::Tokens(tokens) => serializer.join(tokens.iter()).map_err(Failure::Join)?,
        };
        arena.keep_text(css.as_bytes())
    })
}

/// The same for an array of `count` nodes from any sheets: rules and declarations, or else values and
/// tokens. The text reads back as those nodes, since whatever one leaves open is closed. Joining their
/// sources yourself is not safe. What validation dropped is left out, even of lossless text.
///
/// A list that no text stands for, such as a value among declarations, is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_serialize_nodes(
    arena: Option<&mut Arena>,
    nodes: *const Node,
    count: usize,
    flags: u32,
    css: Option<&mut MaybeUninit<Text>>,
) -> Status {
    // SAFETY: the caller vouches for the nodes.
    let nodes = unsafe { text::array(nodes, count) };
    produce(arena, css, Text::default(), |arena| {
        let nodes = nodes.ok_or(Status::NullArgument)?.iter().map(|node| *node.handle());
        arena.keep_text(serializer(flags)?.join(nodes).map_err(Failure::Join)?.as_bytes())
    })
}

/// Sets `*css` to the identifier whose value is these `len` bytes of UTF-8. It lasts until `arena` is
/// reset. The one flag that applies is `SIMDCSS_SERIALIZE_ASCII`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_escape_identifier(
    arena: Option<&mut Arena>,
    value: *const c_char,
    len: usize,
    flags: u32,
    css: Option<&mut MaybeUninit<Text>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    escape(arena, unsafe { text::bytes(value, len) }, flags, css, simdcss::escape_identifier)
}

/// The same for a string, with its quotes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_escape_string(
    arena: Option<&mut Arena>,
    value: *const c_char,
    len: usize,
    flags: u32,
    css: Option<&mut MaybeUninit<Text>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    escape(arena, unsafe { text::bytes(value, len) }, flags, css, simdcss::escape_string)
}

/// The same for a url token, with its `url(` and `)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_escape_url(
    arena: Option<&mut Arena>,
    value: *const c_char,
    len: usize,
    flags: u32,
    css: Option<&mut MaybeUninit<Text>>,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    escape(arena, unsafe { text::bytes(value, len) }, flags, css, simdcss::escape_url)
}

fn escape(
    arena: Option<&mut Arena>,
    value: Option<&[u8]>,
    flags: u32,
    css: Option<&mut MaybeUninit<Text>>,
    token: fn(&str) -> Escaped<'_>,
) -> Status {
    produce(arena, css, Text::default(), |arena| {
        let value = str::from_utf8(value.ok_or(Status::NullArgument)?)
            .map_err(|_| Failure::Argument("the value is not UTF-8"))?;
        arena.keep_text(token(value).ascii_only(is_ascii(flags, 0)?).to_string().as_bytes())
    })
}
