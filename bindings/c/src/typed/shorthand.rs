//! Splits shorthands, and tells what the specifications say of each property.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr;

use simdcss::typed;

use crate::arena::{Arena, boxed, produce};
use crate::ids;
use crate::iter::{self, Iter, Nodes};
use crate::node::Node;
use crate::opaque::{Kept, Opaque};
use crate::status::{Failure, Status, guard};
use crate::text::Text;

/// Splits declarations into longhands. It compiles each grammar when it first needs it, so keep one
/// for all that a thread splits. One thread at a time may use it.
pub struct Splitter(typed::Splitter);

/// A longhand property, and the value that a declaration gives it.
#[repr(C)]
pub struct Longhand {
    pub property: u32,
    /// Whether it has its initial value because the shorthand leaves it out.
    pub is_reset: bool,
    /// Its value as CSS text.
    pub text: Text,
    opaque: *const c_void,
}

// SAFETY: only `keep_longhands` makes one, and the field is private.
unsafe impl Kept for Longhand {
    type Original = typed::Longhand<'static>;

    fn pointer(&self) -> *const c_void {
        self.opaque
    }
}

/// The `len` longhands of a declaration. If there are none, `data` is null.
#[repr(C)]
pub struct LonghandList {
    pub data: *const Longhand,
    pub len: usize,
}

const NONE: LonghandList = LonghandList { data: ptr::null(), len: 0 };

/// A splitter, or null if the heap is full.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_splitter_new() -> *mut Splitter {
    guard(|| Some(boxed(Splitter(typed::Splitter::new()))))
}

/// Frees the splitter. The longhands that it made stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_splitter_free(splitter: Option<Box<Splitter>>) {
    drop(splitter);
}

/// Validates `declaration`, and sets `*longhands` to all that it sets or resets. They last until
/// `arena` is reset. A longhand gives itself, also if it has `var()`.
///
/// What cannot be split gives `SIMDCSS_STATUS_INVALID_VALUE`, `_NEEDS_SUBSTITUTION`, `_SYSTEM_FONT`,
/// or `_UNSUPPORTED` for a custom or unknown property and for a vendor's own value.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_longhands(
    splitter: Option<&mut Splitter>,
    arena: Option<&mut Arena>,
    declaration: Option<&Node>,
    longhands: Option<&mut MaybeUninit<LonghandList>>,
) -> Status {
    produce(arena, longhands, NONE, |arena| {
        let (Splitter(splitter), node) = splitter.zip(declaration).ok_or(Status::NullArgument)?;
        let simdcss::Node::Declaration(declaration) = *node.handle() else {
            return Err(Failure::Argument("the node is no declaration"));
        };
        keep_longhands(arena, splitter.longhands(declaration))
    })
}

/// The same for the id of a property and the component values that are left of `values`, such as the
/// result of `simdcss_substitute`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_split(
    splitter: Option<&mut Splitter>,
    arena: Option<&mut Arena>,
    property: u32,
    values: Option<&Iter>,
    longhands: Option<&mut MaybeUninit<LonghandList>>,
) -> Status {
    produce(arena, longhands, NONE, |arena| {
        let Splitter(splitter) = splitter.ok_or(Status::NullArgument)?;
        let property =
            ids::property(property).ok_or(Failure::Argument("no property has this id"))?;
        keep_longhands(arena, splitter.split(property, iter::values(values)?))
    })
}

fn keep_longhands(
    arena: &mut Arena,
    split: Result<Vec<typed::Longhand<'static>>, typed::ValueError>,
) -> Result<LonghandList, Failure> {
    let all = arena.keep(split?);
    let (data, len) = arena.keep_all(all.iter().map(|longhand| {
        Ok(Longhand {
            property: ids::id(longhand.property() as u16),
            is_reset: longhand.is_reset(),
            text: longhand.text().into(),
            opaque: Longhand::point_at(longhand),
        })
    }))?;
    Ok(LonghandList { data, len })
}

/// Sets `*values` to the value of `longhand`, to read like any other. One that does not stand in the
/// declaration as it is, is parsed into `arena`, and its spans are those of its `text`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_longhand_values(
    arena: Option<&mut Arena>,
    longhand: Option<&Longhand>,
    values: Option<&mut MaybeUninit<Iter>>,
) -> Status {
    produce(arena, values, Iter::new(Nodes::Empty), |arena| {
        let values = Kept::original(longhand)?.values(arena.trees()).map_err(Failure::Library)?;
        Ok(values.into())
    })
}

/// Whether an element takes its parent's value of a property when no rule gives it one. A shorthand
/// is inherited if all its longhands are.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_is_inherited(id: u32) -> bool {
    guard(|| Some(ids::property(id)?.is_inherited()))
}

/// Its initial value as CSS text, which is never freed. It is empty for a shorthand and for
/// `font-family`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_initial_value(id: u32) -> Text {
    guard(|| Some(ids::property(id)?.initial_value()?.into()))
}

/// Whether it has longhands.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_property_is_shorthand(id: u32) -> bool {
    guard(|| Some(ids::property(id)?.is_shorthand()))
}

/// Gives how many longhands it sets or resets, and writes the ids of the first `capacity` of them to
/// `longhands`, unless that is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_property_longhands(
    id: u32,
    longhands: *mut u32,
    capacity: usize,
) -> usize {
    let all = guard(|| Some(ids::property(id)?.longhands()));
    let capacity = if longhands.is_null() { 0 } else { capacity };
    for (index, &longhand) in all.iter().take(capacity).enumerate() {
        // SAFETY: the caller vouches for `capacity` elements.
        unsafe { longhands.add(index).write(ids::id(longhand as u16)) };
    }
    all.len()
}
