//! The preludes of `@media`, `@container` and `@supports`. The arena keeps what the library has read,
//! and C gets a copy that it can read, with a pointer back to that.

use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr;

use simdcss::typed::{self, SupportsTest};

use super::condition::{Condition, keep_condition};
use super::context::{ValueContext, or_empty};
use super::device::Device;
use super::error::{ValueError, answer};
use crate::arena::{Arena, produce};
use crate::iter::{self, Iter};
use crate::opaque::Kept;
use crate::status::{Status, guard};
use crate::text::Text;
use crate::validate::Validator;

/// One media query: a media type, a condition, or both.
#[repr(C)]
pub struct MediaQuery {
    /// The query as it is written.
    pub source: Text,
    /// Whether it breaks the grammar. It then counts as `not all`.
    pub is_malformed: bool,
    /// Whether `not` comes before its media type, which negates all of it.
    pub is_negated: bool,
    /// In lower case. If it is empty, the query is for all types.
    pub media_type: Text,
    /// It may be null.
    pub condition: *const Condition,
    opaque: *const c_void,
}

/// The `len` media queries of a list.
#[repr(C)]
pub struct MediaQueries {
    pub data: *const MediaQuery,
    pub len: usize,
    opaque: *const c_void,
}

/// One container query: the name of a container, a condition, or both.
#[repr(C)]
pub struct ContainerQuery {
    /// It may be empty. Finding the container of this name is up to the caller.
    pub name: Text,
    /// It may be null. `style()` and the other functions are of the unknown kind.
    pub condition: *const Condition,
    opaque: *const c_void,
}

/// The `len` container queries of a list.
#[repr(C)]
pub struct ContainerQueries {
    pub data: *const ContainerQuery,
    pub len: usize,
    opaque: *const c_void,
}

/// The condition of `@supports`.
#[repr(C)]
pub struct Supports {
    pub condition: *const Condition,
    opaque: *const c_void,
}

/// Each of these structs is made only below, with a pointer to a value of the type beside it.
macro_rules! kept {
    ($($copy:ty => $original:ty,)*) => {$(
        // SAFETY: see above. The field is private.
        unsafe impl Kept for $copy {
            type Original = $original;

            fn pointer(&self) -> *const c_void {
                self.opaque
            }
        }
    )*};
}

kept! {
    MediaQuery => typed::MediaQuery<'static>,
    MediaQueries => typed::MediaQueries<'static>,
    ContainerQuery => typed::ContainerQuery<'static>,
    ContainerQueries => typed::ContainerQueries<'static>,
    Supports => typed::Condition<'static, SupportsTest<'static>>,
}

/// Reads the component values that are left of `values` as the prelude of `@media`. The result lasts
/// until `arena` is reset. As in a browser, a malformed query is no failure: it never matches.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parse_media_queries(
    arena: Option<&mut Arena>,
    values: Option<&Iter>,
    queries: Option<&mut MaybeUninit<MediaQueries>>,
) -> Status {
    let nothing = MediaQueries { data: ptr::null(), len: 0, opaque: ptr::null() };
    produce(arena, queries, nothing, |arena| {
        let list = arena.keep(typed::parse_media_queries(iter::values(values)?)?);
        let (data, len) = arena.keep_all(list.queries().iter().map(|query| {
            let media_type = query.media_type().map(|it| it.to_cow().to_ascii_lowercase());
            Ok(MediaQuery {
                source: query.values().source().into(),
                is_malformed: query.is_malformed(),
                is_negated: query.is_negated(),
                media_type: arena.keep_text(media_type.unwrap_or_default().as_bytes())?,
                condition: keep_condition(arena, query.condition())?,
                opaque: MediaQuery::point_at(query),
            })
        }))?;
        Ok(MediaQueries { data, len, opaque: MediaQueries::point_at(list) })
    })
}

/// Sets `*matches` to whether any of the queries matches `device`, or the list is empty. If that
/// depends on a side which is not set, the status is `SIMDCSS_STATUS_MISSING`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_media_queries_matches(
    queries: Option<&MediaQueries>,
    device: Option<&Device>,
    matches: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(matches, false, error, || {
        Ok(Kept::original(queries)?.matches(&device.ok_or(Status::NullArgument)?.0)?)
    })
}

/// The same for one query.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_media_query_matches(
    query: Option<&MediaQuery>,
    device: Option<&Device>,
    matches: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(matches, false, error, || {
        Ok(Kept::original(query)?.matches(&device.ok_or(Status::NullArgument)?.0)?)
    })
}

/// Reads `values` as the prelude of `@container`. A malformed one is `SIMDCSS_STATUS_INVALID_VALUE`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parse_container_queries(
    arena: Option<&mut Arena>,
    values: Option<&Iter>,
    queries: Option<&mut MaybeUninit<ContainerQueries>>,
) -> Status {
    let nothing = ContainerQueries { data: ptr::null(), len: 0, opaque: ptr::null() };
    produce(arena, queries, nothing, |arena| {
        let list = arena.keep(typed::parse_container_queries(iter::values(values)?)?);
        let (data, len) = arena.keep_all(list.queries().iter().map(|query| {
            Ok(ContainerQuery {
                name: arena.keep_decoded(query.name())?,
                condition: keep_condition(arena, query.condition())?,
                opaque: ContainerQuery::point_at(query),
            })
        }))?;
        Ok(ContainerQueries { data, len, opaque: ContainerQueries::point_at(list) })
    })
}

/// Sets `*matches` to whether any of the queries holds, whatever its name, for the container that has
/// the "container_width", the "container_height" and the fonts of `container`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_container_queries_matches(
    queries: Option<&ContainerQueries>,
    container: Option<&ValueContext>,
    matches: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(matches, false, error, || Ok(Kept::original(queries)?.matches(or_empty(container))?))
}

/// The same for one query.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_container_query_matches(
    query: Option<&ContainerQuery>,
    container: Option<&ValueContext>,
    matches: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(matches, false, error, || Ok(Kept::original(query)?.matches(or_empty(container))?))
}

/// Reads `values` as the prelude of `@supports`. A malformed one is `SIMDCSS_STATUS_INVALID_VALUE`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parse_supports(
    arena: Option<&mut Arena>,
    values: Option<&Iter>,
    supports: Option<&mut MaybeUninit<Supports>>,
) -> Status {
    produce(arena, supports, Supports { condition: ptr::null(), opaque: ptr::null() }, |arena| {
        let tree = arena.keep(typed::parse_supports(iter::values(values)?)?);
        let condition = keep_condition(arena, Some(tree))?;
        Ok(Supports { condition, opaque: Supports::point_at(tree) })
    })
}

/// Sets `*matches` to whether it holds for a browser that supports what `validator` finds valid. That
/// should be one from `simdcss_validator_new_all`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_supports_matches(
    supports: Option<&Supports>,
    validator: Option<&mut Validator>,
    matches: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(matches, false, error, || {
        Ok(Kept::original(supports)?.matches(&mut validator.ok_or(Status::NullArgument)?.0)?)
    })
}

/// Whether it holds if `is_supported` answers each test. That gets `data`, and a `test` that lasts
/// until it returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_supports_matches_with(
    supports: Option<&Supports>,
    is_supported: Option<unsafe extern "C" fn(data: *mut c_void, test: *const Condition) -> bool>,
    data: *mut c_void,
) -> bool {
    guard(|| {
        let (tree, is_supported) = Kept::original(supports).ok().zip(is_supported)?;
        // SAFETY: the caller vouches for the function and its data.
        let ask = |test| Ok(unsafe { is_supported(data, &Condition::of_supports(test)) });
        tree.matches_with(ask).ok()
    })
}
