//! Dead CSS: what is valid, and yet never applies. It takes a declaration or a prelude that
//! validation has kept, and gives a warning.
//!
//! `selectors` reads preludes. A value is either matched by its grammar, and then `drafts` knows
//! whether a browser has it, or else it has a `var()`, and `substituted` knows whether any value of
//! the variable could help.

mod drafts;
pub mod selectors;
mod substituted;

use alloc::string::String;
use core::ops::Range;

use drafts::Drafts;
pub use substituted::Recalled;
use substituted::SoundShapes;

use super::dialect::WordKind;
use super::hacks::is_ie_hack;
use super::names::Property;
use super::value::StandardGrammars;
use crate::diagnostic::Code;
use crate::error::Error;
use crate::tree::{Declaration, Values};

/// A warning about dead CSS.
pub struct Finding {
    pub code: Code,
    pub span: Range<usize>,
    pub words: String,
    pub is_ie_hack: bool,
}

impl Finding {
    fn new(code: Code, span: Range<usize>, words: String) -> Finding {
        Finding { code, span, words, is_ie_hack: false }
    }
}

/// Finds dead declarations. It holds nodes of one [`StandardGrammars`], and serves no other.
#[derive(Clone)]
pub struct DeadValues {
    drafts: Drafts,
    shapes: SoundShapes,
}

impl DeadValues {
    pub fn new() -> DeadValues {
        DeadValues { drafts: Drafts::new(), shapes: SoundShapes::new() }
    }

    /// The warning for a `declaration` of a property, which validation has kept as valid or, if not
    /// `is_valid`, as unchecked.
    pub fn find(
        &mut self,
        grammars: &mut StandardGrammars,
        declaration: Declaration<'_>,
        is_valid: bool,
    ) -> Result<Option<Finding>, Error> {
        let Some(property) = declaration.property() else { return Ok(None) };
        let found = match is_valid {
            true => self.drafts.find(grammars, property, declaration.values())?,
            false => self.shapes.find(grammars, property, declaration.values()),
        };
        let is_allowed =
            || grammars.vocabulary.find(WordKind::Property, declaration.name()).is_some();
        let found = found.filter(|_| !is_allowed());
        Ok(found.map(|finding| Finding { is_ie_hack: is_ie_hack(declaration), ..finding }))
    }

    /// Whether what is known so far shows that [`find`](Self::find) has nothing against `values`,
    /// which are valid.
    #[inline(always)]
    pub fn is_known_shipped(
        &self,
        grammars: &StandardGrammars,
        property: Property,
        values: Values<'_>,
    ) -> bool {
        self.drafts.is_known_shipped(grammars, property, values)
    }

    /// What is known so far of `values`, which are not known to be valid.
    #[inline(always)]
    pub fn recall(&self, property: Property, values: Values<'_>) -> Recalled {
        self.shapes.recall(property, values)
    }
}
