//! The An+B notation.

use std::mem::MaybeUninit;

use crate::iter::{self, Iter};
use crate::status::guard;

/// The positions `a * n + b` for every `n` from 0 on, as in `:nth-child(2n+1)`.
#[repr(C)]
#[derive(Default)]
pub struct AnPlusB {
    pub a: i32,
    pub b: i32,
}

impl From<simdcss::AnPlusB> for AnPlusB {
    fn from(it: simdcss::AnPlusB) -> AnPlusB {
        AnPlusB { a: it.a(), b: it.b() }
    }
}

/// Whether the component values that are left of `values` are An+B, such as `2n+1` or `odd`. If so, it
/// sets `*an_plus_b`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parse_an_plus_b(
    values: Option<&Iter>,
    an_plus_b: Option<&mut MaybeUninit<AnPlusB>>,
) -> bool {
    guard(|| {
        an_plus_b?.write(simdcss::AnPlusB::parse(iter::values(values).ok()?)?.into());
        Some(true)
    })
}

/// Whether `position`, which counts from 1, is one of these.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_an_plus_b_contains(an_plus_b: AnPlusB, position: usize) -> bool {
    simdcss::AnPlusB::new(an_plus_b.a, an_plus_b.b).contains(position)
}
