//! Numbers and calculations. Nothing here allocates.

use std::mem::MaybeUninit;

use simdcss::typed;

use super::context::{ValueContext, or_empty};
use super::error::{ValueError, answer};
use crate::ids;
use crate::node::{self, Node};
use crate::opaque::Opaque;
use crate::status::{Failure, Status, guard};

/// A number, with or without a unit, or a calculation that gives one. It is a plain value that only
/// this library can fill, and lasts as long as its sheet.
#[repr(C)]
pub struct Numeric {
    opaque: [MaybeUninit<u64>; 6],
}

// SAFETY: its one field is private, and any bytes are valid for it.
unsafe impl Opaque for Numeric {
    /// A call that failed leaves `None`.
    type Handle = Option<typed::Numeric<'static>>;
}

/// What a number measures, and the unit in which it resolves. More kinds may be added.
#[repr(C)]
#[derive(Default)]
pub enum NumericKind {
    /// That of a null pointer, or of what a failed call has left.
    #[default]
    Unknown = 0,
    /// Pixels. A sum of lengths and percentages is one too.
    Length = 1,
    /// Degrees.
    Angle = 2,
    /// Seconds.
    Time = 3,
    /// Hertz.
    Frequency = 4,
    /// Dots for each pixel.
    Resolution = 5,
    Flex = 6,
    Decibel = 7,
    Semitones = 8,
    /// The unit of what 100% stands for.
    Percentage = 9,
    /// It has no unit. A bare 0 is one too.
    Number = 10,
}

fn read<T: Default>(
    numeric: Option<&Numeric>,
    body: impl FnOnce(typed::Numeric<'static>) -> Option<T>,
) -> T {
    guard(|| body((*numeric?.handle())?))
}

/// Reads `value` as a number, a percentage, a dimension or a math function. It is a component value,
/// or a declaration whose whole value is meant. It allocates nothing.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_parse_numeric(
    value: Option<&Node>,
    numeric: Option<&mut MaybeUninit<Numeric>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(numeric, Numeric::new(None), error, || {
        let numeric = node::read_value(value, typed::parse_numeric, typed::parse_numeric)?;
        Ok(Numeric::new(Some(numeric)))
    })
}

/// Sets `*size` to its size in the unit of its kind, which is always finite. If `context` lacks
/// something that it depends on, the status is `SIMDCSS_STATUS_MISSING`, and `*error` names that.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_numeric_resolve(
    numeric: Option<&Numeric>,
    context: Option<&ValueContext>,
    size: Option<&mut MaybeUninit<f64>>,
    error: Option<&mut MaybeUninit<ValueError>>,
) -> Status {
    answer(size, 0.0, error, || {
        let numeric = numeric.ok_or(Status::NullArgument)?.handle();
        let numeric = numeric.ok_or(Failure::Argument("the number is from a call that failed"))?;
        Ok(numeric.resolve(or_empty(context))?)
    })
}

/// What it measures.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_numeric_kind_of(numeric: Option<&Numeric>) -> NumericKind {
    read(numeric, |numeric| {
        Some(match numeric.kind() {
            typed::NumericKind::Length => NumericKind::Length,
            typed::NumericKind::Angle => NumericKind::Angle,
            typed::NumericKind::Time => NumericKind::Time,
            typed::NumericKind::Frequency => NumericKind::Frequency,
            typed::NumericKind::Resolution => NumericKind::Resolution,
            typed::NumericKind::Flex => NumericKind::Flex,
            typed::NumericKind::Decibel => NumericKind::Decibel,
            typed::NumericKind::Semitones => NumericKind::Semitones,
            typed::NumericKind::Percentage => NumericKind::Percentage,
            typed::NumericKind::Number => NumericKind::Number,
            _ => return None,
        })
    })
}

/// Its number as it is written: 2 for `2em`, and 50 for `50%`. For a calculation it is NaN.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_numeric_value(numeric: Option<&Numeric>) -> f64 {
    read(numeric, |numeric| Some(numeric.value().unwrap_or(f64::NAN)))
}

/// The id of its unit as it is written. It is 0 for a number, a percentage and a calculation.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_numeric_unit(numeric: Option<&Numeric>) -> u32 {
    read(numeric, |numeric| Some(ids::id(numeric.unit()? as u16)))
}

/// Whether it is a percentage, or a calculation with one in it.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_numeric_has_percentage(numeric: Option<&Numeric>) -> bool {
    read(numeric, |numeric| Some(numeric.has_percentage()))
}
