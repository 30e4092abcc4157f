//! Takes the text of a value, and gives its component values.

use alloc::string::String;

use simdcss::{Arena, Idents, Parser, Values};

use crate::message::{Arguments, Failure};

/// A value as it is written, and how the tree that it is from reads names.
pub struct Written {
    text: String,
    idents: Idents,
}

impl Written {
    /// Takes a list of the text and of whether it has [`Idents::Any`].
    pub fn take(arguments: &mut Arguments) -> Written {
        let mut parts = arguments.list();
        Written::new(parts.text(), parts.boolean())
    }

    pub fn new(text: String, has_any_idents: bool) -> Written {
        Written { text, idents: if has_any_idents { Idents::Any } else { Idents::Spec } }
    }

    /// Its component values, without the whitespace around them.
    pub fn read<'a>(&'a self, arena: &'a Arena) -> Result<Values<'a>, Failure> {
        let parser = Parser::new().idents(self.idents);
        Ok(parser.parse_component_values(arena, self.text.as_str())?.value().trim())
    }
}
