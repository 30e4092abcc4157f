//! What is wrong with the text of a grammar.

use alloc::string::String;
use core::fmt;

/// Where and why the text of a grammar is malformed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    production: Option<String>,
    offset: usize,
    message: String,
}

impl GrammarError {
    pub(super) fn new(production: Option<&str>, offset: usize, message: String) -> GrammarError {
        GrammarError { production: production.map(String::from), offset, message }
    }

    /// The production that is at fault, without `<` and `>`, unless it is the grammar itself.
    pub fn production(&self) -> Option<&str> {
        self.production.as_deref()
    }

    /// The byte of that text at which the fault is.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, at byte {} of ", self.message, self.offset)?;
        match &self.production {
            Some(name) => write!(f, "<{name}>"),
            None => f.write_str("the grammar"),
        }
    }
}

impl core::error::Error for GrammarError {}
