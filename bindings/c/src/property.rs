//! Ids for the standard properties. An id is one more than the place in [`Property::ALL`], so that
//! 0 can stand for none.

use std::ffi::c_char;

use simdcss::grammar::Property;

use crate::node::{self, Node};
use crate::status::guard;
use crate::text::{self, Text};

fn id_of(property: Property) -> u32 {
    property as u32 + 1
}

fn with_id(id: u32) -> Option<Property> {
    Property::ALL.get(id.checked_sub(1)? as usize).copied()
}

/// The id of the standard property `name`, in any ASCII case, or 0 if there is none.
///
/// Ids change when a later version of the library adds properties. Look them up when your program
/// starts, and store only names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_property_named(name: *const c_char, len: usize) -> u32 {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::bytes(name, len) };
    guard(|| Property::named(str::from_utf8(name?).ok()?).map(id_of))
}

/// The id of a declaration's property, whatever its case and escapes. It is 0 for a custom or
/// unknown property, and for any other node.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_node_property(node: Option<&Node>) -> u32 {
    node::read(node, |node| {
        let simdcss::Node::Declaration(declaration) = node else { return None };
        declaration.property().map(id_of)
    })
}

/// The name of a property, in lower case. It is never freed, and is empty if `id` is none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_name(id: u32) -> Text {
    guard(|| Some(with_id(id)?.name().into()))
}

/// The property that `id` is an old name for, or else itself: `word-wrap` gives `overflow-wrap`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_unaliased(id: u32) -> u32 {
    guard(|| Some(id_of(with_id(id)?.unaliased())))
}

/// How many properties there are. Their ids run from 1 through this number.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_count() -> u32 {
    Property::ALL.len() as u32
}
