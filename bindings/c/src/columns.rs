//! All values of a sheet, decoded at once, and the loop over its tokens with their values.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use simdcss::ComponentValue;

use crate::arena::{Arena, produce};
use crate::iter::{self, Iter};
use crate::kind::Kind;
use crate::node::{Node, UnicodeRange};
use crate::opaque::Opaque;
use crate::sheet::{Contents, Sheet};
use crate::status::{Failure, Status, guard};
use crate::text::{self, Text};

/// Leaves out whitespace.
pub const SIMDCSS_SKIP_WHITESPACE: u32 = 1;
/// Leaves out every token that has no text, number or unicode range, and so whitespace too.
pub const SIMDCSS_SKIP_PUNCTUATION: u32 = 2;

/// The decoded values of some tokens. Copy it freely: it needs no freeing.
#[repr(C)]
pub struct Columns {
    opaque: [MaybeUninit<*const c_void>; 6],
}

// SAFETY: its one field is private, and any bytes are valid for it.
unsafe impl Opaque for Columns {
    type Handle = Option<simdcss::Columns<'static>>;
}

/// A place among the tokens of some columns. A copy goes on by itself, and none needs freeing.
#[repr(C)]
pub struct ValuedTokens {
    // It holds masks of 64 bits, which on 32-bit Arm need more alignment than a pointer has.
    opaque: [MaybeUninit<u64>; 24],
}

// SAFETY: its one field is private, and any bytes are valid for it.
unsafe impl Opaque for ValuedTokens {
    type Handle = Option<simdcss::ValuedTokens<'static>>;
}

/// A token and its decoded value. What it does not have is zero or empty.
#[repr(C)]
pub struct ValuedToken {
    pub kind: Kind,
    /// A name, a string or a url without its punctuation and escapes, or the unit of a number. That
    /// of a percentage is `%`. The character of a delim is the source of its `node`.
    pub text: Text,
    /// The value of a number, a percentage or a dimension.
    pub number: f64,
    pub unicode_range: UnicodeRange,
    /// The token, for its span, its source or its ids.
    pub node: Node,
}

/// The `len` numbers at `data`, which is null if there are none.
#[repr(C)]
pub struct Numbers {
    pub data: *const f64,
    pub len: usize,
}

/// Decodes every value of `sheet` into `arena`. Of rules and declarations, that is all but what error
/// recovery or validation dropped.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_columns(
    arena: Option<&mut Arena>,
    sheet: Option<&Sheet>,
    columns: Option<&mut MaybeUninit<Columns>>,
) -> Status {
    produce(arena, columns, Columns::new(None), |arena| {
        let decoded = match sheet.ok_or(Status::NullArgument)?.nodes()? {
            Contents::Stylesheet(sheet) => sheet.columns(arena.trees()),
            Contents::Block(block) => block.value().columns(arena.trees()),
            Contents::Values(values) => values.tokens().columns(arena.trees()),
            Contents::Tokens(tokens) => tokens.columns(arena.trees()),
        };
        Ok(Columns::new(Some(decoded.map_err(Failure::Library)?)))
    })
}

/// Sets `*part` to the part of `columns` that holds what is left of `values`, which come from
/// `simdcss_node_values`. Gives false, and sets an empty part, if those are not among its tokens.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_columns_of(
    columns: Option<&Columns>,
    values: Option<&Iter>,
    part: Option<&mut MaybeUninit<Columns>>,
) -> bool {
    let found = guard(|| Some(columns?.handle().as_ref()?.get(iter::values(values).ok()?)));
    part.map(|part| part.write(Columns::new(found))).is_some() && found.is_some()
}

/// The value of each number, percentage and dimension, in source order.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_columns_numbers(columns: Option<&Columns>) -> Numbers {
    let numbers = guard(|| Some(columns?.handle().as_ref()?.numbers()));
    Numbers { data: text::pointer_to(numbers), len: numbers.len() }
}

/// Its tokens in source order, without comments. `skip` is 0, `SIMDCSS_SKIP_WHITESPACE` or
/// `SIMDCSS_SKIP_PUNCTUATION`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_columns_tokens(columns: Option<&Columns>, skip: u32) -> ValuedTokens {
    ValuedTokens::new(guard(|| {
        let mut tokens = columns?.handle().as_ref()?.iter();
        if skip & SIMDCSS_SKIP_WHITESPACE != 0 {
            tokens = tokens.skip_whitespace();
        }
        if skip & SIMDCSS_SKIP_PUNCTUATION != 0 {
            tokens = tokens.skip_punctuation();
        }
        Some(Some(tokens))
    }))
}

/// Sets `*token` to the next token, or gives false if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_valued_tokens_next(
    tokens: Option<&mut ValuedTokens>,
    token: Option<&mut MaybeUninit<ValuedToken>>,
) -> bool {
    guard(|| {
        let (tokens, out) = tokens.zip(token)?;
        let token = tokens.handle_mut().as_mut()?.next()?;
        let (start, end) = token.unicode_range().unwrap_or_default();
        out.write(ValuedToken {
            kind: token.kind().into(),
            text: token.text().into(),
            number: token.number().unwrap_or_default(),
            unicode_range: UnicodeRange { start, end },
            node: Node::new(simdcss::Node::Value(ComponentValue::Token(token.token()))),
        });
        Some(true)
    })
}
