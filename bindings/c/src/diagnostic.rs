//! Parse errors and warnings.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use crate::opaque::Opaque;
use crate::sheet::Sheet;
use crate::status::guard;
use crate::text::{Span, Text};

/// How serious a diagnostic is.
#[repr(C)]
pub enum Severity {
    /// A parse error, as the specification defines it.
    Error = 0,
    /// Something that the specification passes in silence, but an author wants to know.
    Warning = 1,
}

/// A parse error or a warning. `simdcss_sheet_position` turns its span into a line and a column.
#[repr(C)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name, such as "bad-string".
    pub code: Text,
    /// The problem in plain words, on one line.
    pub message: Text,
    pub span: Span,
}

/// A place among the diagnostics of a sheet.
#[repr(C)]
pub struct Diagnostics {
    opaque: [MaybeUninit<*const c_void>; 8],
}

// SAFETY: its one field is private, and any bytes are valid for it.
unsafe impl Opaque for Diagnostics {
    type Handle = simdcss::Diagnostics<'static>;
}

fn of(sheet: Option<&Sheet>) -> Option<simdcss::Diagnostics<'static>> {
    Some(sheet?.tree.as_ref()?.diagnostics.clone())
}

/// Its first `max_diagnostics` diagnostics, in source order.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_diagnostics(sheet: Option<&Sheet>) -> Diagnostics {
    Diagnostics::new(guard(|| of(sheet)))
}

/// How many parse errors it has, kept or not.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_error_count(sheet: Option<&Sheet>) -> usize {
    guard(|| Some(of(sheet)?.total(simdcss::Severity::Error)))
}

/// How many warnings it has, kept or not.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_warning_count(sheet: Option<&Sheet>) -> usize {
    guard(|| Some(of(sheet)?.total(simdcss::Severity::Warning)))
}

/// Sets `*diagnostic` to the next one, or gives false if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_diagnostics_next(
    diagnostics: Option<&mut Diagnostics>,
    diagnostic: Option<&mut MaybeUninit<Diagnostic>>,
) -> bool {
    simdcss_diagnostics_next_with_cause(diagnostics, diagnostic, None)
}

/// The same, which also sets `*cause` to a stable name that is finer than the code, such as
/// "ie-hack". That is empty if the diagnostic has none. `cause` may be null.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_diagnostics_next_with_cause(
    diagnostics: Option<&mut Diagnostics>,
    diagnostic: Option<&mut MaybeUninit<Diagnostic>>,
    cause: Option<&mut MaybeUninit<Text>>,
) -> bool {
    guard(|| {
        let (diagnostics, out) = diagnostics.zip(diagnostic)?;
        let next = diagnostics.handle_mut().next()?;
        let is_error = next.severity() == simdcss::Severity::Error;
        out.write(Diagnostic {
            severity: if is_error { Severity::Error } else { Severity::Warning },
            code: next.code().name().into(),
            message: next.message().into(),
            span: next.span().into(),
        });
        if let Some(cause) = cause {
            cause.write(next.cause().map_or("", simdcss::Cause::name).into());
        }
        Some(true)
    })
}
