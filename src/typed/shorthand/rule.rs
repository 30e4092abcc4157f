//! The rules of `tables/shorthands.txt`, which explains each of these, as the build script has
//! compiled them. A part of a shorthand is known by its index in [`Rule::parts`].

use crate::grammar::{Keyword, Property};

/// No pattern is for a shorthand with more parts.
pub const MAX_PARTS: usize = 8;

pub struct Rule {
    pub parts: &'static [Property],
    pub resets: &'static [Property],
    pub method: Method,
    pub has_layers: bool,
    pub has_repeats: bool,
    pub has_areas: bool,
}

pub enum Method {
    Each,
    Sides,
    Radii,
    Position,
    Gather,
    Pattern(Pattern, &'static [Fallback]),
}

pub enum Pattern {
    /// A run of values for this part, that matches this syntax or else the part's own grammar.
    Part(usize, Option<&'static str>),
    /// A keyword, and the values that it gives to some parts.
    Keyword(Keyword, &'static [(usize, &'static str)]),
    Slash,
    Optional(&'static Pattern),
    Sequence(&'static [Pattern]),
    /// One or more of these, in any order.
    AnyOrder(&'static [Pattern]),
    OneOf(&'static [Pattern]),
}

/// What `part` gets if the value leaves it out.
pub struct Fallback {
    pub part: usize,
    pub value: Source,
    /// Another part, and the syntax that its value must match.
    pub condition: Option<(usize, &'static str)>,
}

pub enum Source {
    Text(&'static str),
    Copy(usize),
    FirstOf(usize),
}

include!(concat!(env!("OUT_DIR"), "/shorthands.rs"));
