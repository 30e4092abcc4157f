//! `Serialize` for tokens and trees, in the shape that the command's JSON has too.
//!
//! A serializer nests by calling back, so this is the one place that follows the depth of the input
//! with calls. [`JsonList`] goes on in a new stack on the heap whenever the current one runs low.

use serde_core::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::diagnostic::{Diagnostic, LineIndex};
use crate::json::shape::{self, Fields, Key, Scalar};
use crate::token::{Token, Tokens};
use crate::tree::{Block, ComponentValue, Declaration, Item, Rule, Stylesheet, Values};

/// The stack that one level may use, the serializer's share included.
const HEADROOM: usize = 64 << 10;
const NEW_STACK: usize = 1 << 20;

/// The flat fields of an object. They are gathered first, because binary formats need to know how
/// many there are. A diagnostic with a cause has the most.
#[derive(Default)]
struct Gathered<'a> {
    fields: [Option<(Key, Scalar<'a>)>; 6],
    len: usize,
}

impl<'a> Gathered<'a> {
    fn by(gather: impl FnOnce(&mut Gathered<'a>)) -> Gathered<'a> {
        let mut gathered = Gathered::default();
        gather(&mut gathered);
        gathered
    }

    /// Begins a map with these fields, and room for `more`.
    fn begin<S: Serializer>(
        &self,
        serializer: S,
        more: usize,
    ) -> Result<S::SerializeMap, S::Error> {
        let mut map = serializer.serialize_map(Some(self.len + more))?;
        self.add_to(&mut map)?;
        Ok(map)
    }

    fn add_to<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        self.fields.iter().flatten().try_for_each(|(key, it)| map.serialize_entry(key.name(), it))
    }
}

impl<'a> Fields<'a> for Gathered<'a> {
    fn next(&mut self, key: Key, value: Scalar<'a>) {
        self.fields[self.len] = Some((key, value));
        self.len += 1;
    }
}

impl Serialize for Scalar<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Scalar::Plain(value) | Scalar::Str(value) => value.serialize(serializer),
            Scalar::Text(value) => value.to_cow().serialize(serializer),
            Scalar::Char(value) => value.serialize(serializer),
            Scalar::Bool(value) => value.serialize(serializer),
            Scalar::Float(value) => value.serialize(serializer),
            Scalar::CodePoint(value) => value.serialize(serializer),
            Scalar::Count(value) => value.serialize(serializer),
        }
    }
}

/// A sequence of the items of an iterator.
struct JsonList<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for JsonList<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        stacker::maybe_grow(HEADROOM, NEW_STACK, || {
            let mut list = serializer.serialize_seq(Some(self.0.clone().count()))?;
            self.0.clone().try_for_each(|item| list.serialize_element(&item))?;
            list.end()
        })
    }
}

/// An object with `rules` and `diagnostics`, and `diagnostics_omitted` if any were.
impl Serialize for Stylesheet<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lines = LineIndex::new(if self.diagnostics().len() > 0 { self.source() } else { "" });
        let placed = self.diagnostics().map(|each| Placed(each, &lines));
        let omitted = self.diagnostics().omitted();
        let mut map = serializer.serialize_map(Some(2 + usize::from(omitted > 0)))?;
        map.serialize_entry("rules", &self.contents())?;
        map.serialize_entry("diagnostics", &JsonList(placed))?;
        if omitted > 0 {
            map.serialize_entry("diagnostics_omitted", &omitted)?;
        }
        map.end()
    }
}

/// A diagnostic, and what gives it a line and a column.
struct Placed<'a>(Diagnostic<'a>, &'a LineIndex<'a>);

impl Serialize for Placed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Placed(diagnostic, lines) = self;
        let at = lines.position(diagnostic.span().start);
        Gathered::by(|to| shape::diagnostic(diagnostic, at, to)).begin(serializer, 0)?.end()
    }
}

impl Serialize for Block<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        JsonList(self.items()).serialize(serializer)
    }
}

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Item::Declaration(declaration) => declaration.serialize(serializer),
            Item::Rule(rule) => rule.serialize(serializer),
            Item::Comment(comment) => comment.serialize(serializer),
            Item::Dropped(values) => values.serialize(serializer),
        }
    }
}

impl Serialize for Rule<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = Gathered::by(|to| shape::rule(*self, to)).begin(serializer, 2)?;
        map.serialize_entry(shape::PRELUDE.name(), &self.prelude())?;
        map.serialize_entry(shape::BLOCK.name(), &self.block())?;
        map.end()
    }
}

impl Serialize for Declaration<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let head = Gathered::by(|to| shape::declaration_head(*self, to));
        let tail = Gathered::by(|to| shape::declaration_tail(*self, to));
        let mut map = head.begin(serializer, 1 + tail.len)?;
        map.serialize_entry(shape::VALUES.name(), &self.values())?;
        tail.add_to(&mut map)?;
        map.end()
    }
}

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        JsonList(self.iter()).serialize(serializer)
    }
}

impl Serialize for ComponentValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = Gathered::default();
        let inside = shape::value(*self, &mut fields);
        let mut map = fields.begin(serializer, inside.iter().len())?;
        if let Some(values) = inside {
            map.serialize_entry(shape::VALUES.name(), &values)?;
        }
        map.end()
    }
}

/// A sequence of tokens, with the comments.
impl Serialize for Tokens<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl Serialize for Token<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Gathered::by(|to| shape::token(*self, to)).begin(serializer, 0)?.end()
    }
}
