//! Ids for the standard properties, keywords and units. An id is one more than the place in the
//! library's list of all, such as [`Property::ALL`], so that 0 can stand for none.

use std::ffi::c_char;

use simdcss::ComponentValue;
use simdcss::grammar::{Keyword, Property, Unit};

use crate::node::{self, Node};
use crate::status::guard;
use crate::text::{self, Text};

/// The id of the property, the keyword or the unit that has the number `variant` in the library.
pub fn id(variant: u16) -> u32 {
    u32::from(variant) + 1
}

fn with_id<T: Copy>(all: &[T], id: u32) -> Option<T> {
    all.get(id.checked_sub(1)? as usize).copied()
}

pub fn property(id: u32) -> Option<Property> {
    with_id(Property::ALL, id)
}

/// The id of the standard property `name`, in any ASCII case, or 0 if there is none.
///
/// Ids change when a later version of the library adds properties. Look them up when your program
/// starts, and store only names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_property_named(name: *const c_char, len: usize) -> u32 {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::name(name, len) };
    guard(|| Some(id(Property::named(name.ok()?)? as u16)))
}

/// The id of a declaration's property, whatever its case and escapes. It is 0 for a custom or
/// unknown property, and for any other node.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_property(node: Option<&Node>) -> u32 {
    node::read(node, |node| {
        let simdcss::Node::Declaration(declaration) = node else { return None };
        Some(id(declaration.property()? as u16))
    })
}

/// The name of a property, in lower case. It is never freed, and is empty if `id` is none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_name(id: u32) -> Text {
    guard(|| Some(property(id)?.name().into()))
}

/// The property that `id` is an old name for, or else itself: `word-wrap` gives `overflow-wrap`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_unaliased(id: u32) -> u32 {
    guard(|| Some(self::id(property(id)?.unaliased() as u16)))
}

/// How many properties there are. Their ids run from 1 through this number.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_count() -> u32 {
    Property::ALL.len() as u32
}

/// The id of `name`, in any ASCII case, if it is a keyword or the name of a function in any standard
/// grammar, and else 0. Like those of properties, these ids change between versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_keyword_named(name: *const c_char, len: usize) -> u32 {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::name(name, len) };
    guard(|| Some(id(Keyword::named(name.ok()?)? as u16)))
}

/// The keyword id of an ident or of the name of a function, or 0 if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_keyword(node: Option<&Node>) -> u32 {
    node::read(node, |node| {
        let keyword = match node {
            simdcss::Node::Value(ComponentValue::Token(token)) => token.keyword(),
            simdcss::Node::Value(ComponentValue::Function(function)) => function.keyword(),
            _ => None,
        };
        Some(id(keyword? as u16))
    })
}

/// The name of a keyword, in lower case. It is never freed, and is empty if `id` is none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_keyword_name(id: u32) -> Text {
    guard(|| Some(with_id(Keyword::ALL, id)?.name().into()))
}

/// How many keywords there are. Their ids run from 1 through this number.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_keyword_count() -> u32 {
    Keyword::ALL.len() as u32
}

/// The id of the standard unit `name`, in any ASCII case, or 0 if there is none. Like those of
/// properties, these ids change between versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_unit_named(name: *const c_char, len: usize) -> u32 {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::name(name, len) };
    guard(|| Some(id(Unit::named(name.ok()?)? as u16)))
}

/// The id of the unit of a dimension. It is 0 for an unknown unit, and for any other node.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_unit(node: Option<&Node>) -> u32 {
    node::read(node, |node| {
        let simdcss::Node::Value(ComponentValue::Token(token)) = node else { return None };
        Some(id(token.unit()? as u16))
    })
}

/// The name of a unit, in lower case. It is never freed, and is empty if `id` is none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_unit_name(id: u32) -> Text {
    guard(|| Some(with_id(Unit::ALL, id)?.name().into()))
}

/// How many units there are. Their ids run from 1 through this number.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_unit_count() -> u32 {
    Unit::ALL.len() as u32
}
