//! The result of a split, and the list in which it is built up layer by layer.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::arena::Arena;
use crate::error::Error;
use crate::grammar::Property;
use crate::parse::Parser;
use crate::tree::Values;

/// A longhand property, and the value that a declaration gives it.
#[derive(Clone)]
pub struct Longhand<'a> {
    property: Property,
    piece: Piece<'a>,
}

/// The value of one part of a shorthand.
#[derive(Clone, Default)]
pub(super) enum Piece<'a> {
    /// The shorthand does not mention it.
    #[default]
    Omitted,
    /// A run of the shorthand's own values, without whitespace at its ends.
    Written(Values<'a>),
    /// A value that the shorthand implies, or one that is put together from several runs.
    Text(Cow<'static, str>),
}

impl<'a> Longhand<'a> {
    /// The property, which is no shorthand.
    #[inline]
    pub fn property(&self) -> Property {
        self.property
    }

    /// Its value as CSS text. What the declaration says of it is spelled as it is there.
    #[inline]
    pub fn text(&self) -> &str {
        self.piece.text(self.property)
    }

    /// Whether it has its [initial value](Property::initial_value) because the shorthand leaves it
    /// out. An engine that knows the initial values need not read such a one.
    #[inline]
    pub fn is_reset(&self) -> bool {
        matches!(self.piece, Piece::Omitted)
    }

    /// Its value, to read like any other. One that stands in the declaration as it is, is that part
    /// of the tree. Any other is parsed into `arena`, and its spans are those of [`text`](Self::text).
    ///
    /// # Errors
    ///
    /// If the arena reaches its limit.
    #[inline]
    pub fn values(&self, arena: &'a Arena) -> Result<Values<'a>, Error> {
        match self.piece {
            Piece::Written(values) => Ok(values),
            _ => Ok(Parser::new().parse_component_values(arena, arena.str(self.text())?)?.value()),
        }
    }
}

/// As a declaration: `margin-top: 0`.
impl fmt::Display for Longhand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.property, self.text())
    }
}

impl fmt::Debug for Longhand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Longhand({}, {:?})", self.property, self.text())
    }
}

impl<'a> Piece<'a> {
    #[inline]
    fn text(&self, of: Property) -> &str {
        match self {
            Piece::Omitted => of.initial_value().unwrap_or("initial"),
            Piece::Written(values) => values.source(),
            Piece::Text(text) => text,
        }
    }

    /// Adds `more` at its end, after a space if it has something already.
    pub fn push(&mut self, more: Values<'a>) {
        match self {
            Piece::Omitted => *self = Piece::Written(more),
            _ => self.push_text(more.source()),
        }
    }

    pub fn push_text(&mut self, more: &str) {
        let mut text = match core::mem::take(self) {
            Piece::Omitted => String::new(),
            Piece::Written(values) => values.source().into(),
            Piece::Text(text) => text.into_owned(),
        };
        if !text.is_empty() {
            // An escape such as `\41` would take the first space as its own end.
            let may_end_in_escape = text.bytes().rev().take(8).any(|byte| byte == b'\\');
            text.push_str(if may_end_in_escape { "  " } else { " " });
        }
        text.push_str(more);
        *self = Piece::Text(text.into());
    }
}

/// The longhands so far. Each layer of a value gives the same longhands in the same order. The first
/// layer adds them to the list; before each other one, `next` is moved back, so that its values are
/// added to those that are there.
pub(super) struct Output<'a> {
    pub longhands: Vec<Longhand<'a>>,
    pub next: usize,
}

impl<'a> Output<'a> {
    pub fn with_capacity(count: usize) -> Output<'a> {
        Output { longhands: Vec::with_capacity(count), next: 0 }
    }

    #[inline]
    pub fn put(&mut self, property: Property, piece: Piece<'a>) {
        match self.longhands.get_mut(self.next) {
            None => self.longhands.push(Longhand { property, piece }),
            Some(earlier) => earlier.add_layer(piece),
        }
        self.next += 1;
    }
}

impl<'a> Longhand<'a> {
    fn add_layer(&mut self, layer: Piece<'a>) {
        // It is the one part of a layered shorthand that is no list. Only the last layer has it.
        if self.property == Property::BackgroundColor {
            self.piece = layer;
            return;
        }
        let mut text = match core::mem::take(&mut self.piece) {
            Piece::Text(text) => text.into_owned(),
            first => first.text(self.property).into(),
        };
        text.extend([", ", layer.text(self.property)]);
        self.piece = Piece::Text(text.into());
    }
}
