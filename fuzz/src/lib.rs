//! What the fuzz targets share: the checks of the conformance tests, and a reading of their input.

#[path = "../../tests/conformance/checks/mod.rs"]
pub mod checks;
#[path = "../../tests/conformance/spec/mod.rs"]
pub mod spec;

use simdcss::Idents;

/// One input. Its last byte chooses the options, so that any stylesheet is a seed.
pub struct Case {
    /// In an allocation of exactly its size, so that AddressSanitizer sees a read past its end.
    pub css: Box<str>,
    pub idents: Idents,
    /// The bits of that byte that are left for the target.
    pub choices: u8,
}

impl Case {
    pub fn new(bytes: &[u8]) -> Case {
        let (&options, css) = bytes.split_last().unwrap_or((&0, &[]));
        let idents = if options & 1 == 0 { Idents::Spec } else { Idents::Any };
        Case { css: String::from_utf8_lossy(css).into(), idents, choices: options >> 1 }
    }
}
