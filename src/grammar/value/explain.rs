//! Puts a mismatch against a standard grammar into an author's words: "a color", not `<color>`.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::furthest::Furthest;
use super::math;
use super::node::{GrammarNode, NodeId, Shape};
use super::numeric::{Numeric, NumericKind};
use super::term::Term;
use crate::grammar::cursor::span_at;
use crate::grammar::names::{KEYWORDS, Keyword, Quantity, nearest};
use crate::scan::Tag;
use crate::token::Token;
use crate::tree::Values;

/// The most things that a message lists.
const SHOWN: usize = 8;

/// The words for a type. Any other is described by what it can start with.
fn phrase(name: &str) -> Option<&'static str> {
    Some(match name.strip_prefix('<')? {
        "color>" => "a color",
        "image>" => "an image",
        "url>" | "url-token>" | "address>" => "a url",
        "position>" | "bg-position>" => "a position",
        "position-area>" => "an area such as `top left`",
        "string>" => "a string",
        "non-empty-string>" => "a string that is not empty",
        "ident>" | "custom-ident>" | "ident-token>" => "a name",
        "dashed-ident>" | "custom-property-name>" => "a name that starts with `--`",
        "font-family-name>" | "family-name>" => "the name of a font",
        "easing-function>" => "an easing function",
        "transform-function>" => "a transform function",
        "filter-function>" => "a filter function",
        "basic-shape>" => "a shape",
        "sum-of-length-percentage>" => "a well-formed calculation of a length",
        "line-names>" => "line names in `[ ]`",
        "zero>" => "`0`",
        "hash-token>" => "an ID",
        "opentype-tag>" => "a string of four ASCII characters",
        "language-system-tag>" => "a string of one to four ASCII characters",
        "path-data>" | "path-data-or-empty>" => "a string with a well-formed SVG path",
        "code-point-range>" => "an ascending range of code points such as `U+20-7E`",
        "rectangular-areas>" => "rows of equal length in which each area is a rectangle",
        "descending-weights>" => "weights in descending order",
        "ascending-bounds>" => "ranges with the lower bound first",
        "syntax-type-name>" => "the name of a type such as `length`",
        "test>" => "a condition in `( )`",
        "function-token>" => "a function",
        "complex-real-selector-list>" | "relative-real-selector-list>" => "valid selectors",
        "any-value>" | "declaration-value>" | "one-value>" | "final-value>" | "prelude-value>" => {
            "a value"
        }
        // Any source may be malformed, so `src` fails only at its end, for want of a good one.
        "source-value>" => "at least one well-formed `url()` or `local()`",
        "source-comma>" => "",
        // These are true of nearly every place, and help nobody.
        "css-wide-keyword>" | "no-whitespace>" => "",
        _ => return None,
    })
}

/// What a grammar would have taken in place of a token. It is the same for all tokens of a class.
#[derive(Clone)]
pub struct Expectation {
    /// Such as "a name here, and `none` is reserved".
    words: String,
    /// If the token is a name that no standard has, those that it may be a slip for, with spaces
    /// between them.
    candidates: String,
}

impl Expectation {
    pub fn new(nodes: &[GrammarNode], values: Values<'_>, furthest: &Furthest) -> Expectation {
        let ids = furthest.expected(nodes, |node| phrase(&node.name).is_some());
        let word = word_at(values, furthest.at);
        let end =
            if is_in_block(values, furthest.at) { "a closing bracket" } else { "nothing more" };
        let mut words = list(nodes, &ids, end) + " here";
        if let Some(reserved) = word.and_then(|word| reserved(nodes, &ids, word)) {
            words.extend([", and `", reserved, "` is reserved"]);
        }
        let is_math = |word: Token<'_>| {
            let name = KEYWORDS.find_token(word).filter(|_| word.tag() == Tag::Function);
            name.and_then(|name| math::signature(Keyword::at(name))).is_some()
        };
        if word.is_some_and(is_math) && ids.iter().any(|&id| numeric(nodes, id).is_some()) {
            words += ", and this calculation is malformed or has another type";
        }
        let is_number =
            values.extent().contains(&furthest.at) && values.tape().tag(furthest.at) == Tag::Number;
        if let Some(unit) = missing_unit(nodes, &ids).filter(|_| is_number) {
            words.extend([", and this number lacks a unit such as `", unit, "`"]);
        }
        let unknown = word.filter(|&word| KEYWORDS.find_token(word).is_none());
        let candidates = unknown.map(|word| candidates(nodes, furthest, word.tag()));
        Expectation { words, candidates: candidates.unwrap_or_default() }
    }

    /// The same for a name or function in a calculation. Only the unusual operands have a grammar,
    /// so this adds the usual ones.
    pub fn in_calculation(self) -> Expectation {
        let words = ["a numeric value, a math function, or else ", &self.words].concat();
        Expectation { words, ..self }
    }

    /// For a value that is known not to match, but not why.
    pub fn vague() -> Expectation {
        Expectation { words: "something else here".into(), candidates: String::new() }
    }

    /// The bytes of the token `at` of `values`, and the message about it. That begins with
    /// `subject`, such as `` `color` ``, and says that the `item` is dropped.
    pub fn explain(
        &self,
        values: Values<'_>,
        at: u32,
        mut subject: String,
        item: &str,
    ) -> (Range<usize>, String) {
        subject.extend([" expects ", &self.words, "; the ", item, " is dropped"]);
        if let Some(word) = word_at(values, at).filter(|_| !self.candidates.is_empty())
            && let Some(written) = word.name(0, (word.tag() == Tag::Function).into()).as_str()
            && let Some(meant) = nearest(written, self.candidates.split_ascii_whitespace())
        {
            let parentheses = if word.tag() == Tag::Function { "()" } else { "" };
            subject.extend(["; did you mean `", meant, parentheses, "`?"]);
        }
        (span_at(values, at.max(values.start)), subject)
    }
}

/// The token `at`, if it is an ident or a function among `values`.
fn word_at(values: Values<'_>, at: u32) -> Option<Token<'_>> {
    let token = values.extent().contains(&at).then(|| values.linked.token(at));
    token.filter(|token| matches!(token.tag(), Tag::Ident | Tag::Function))
}

fn is_in_block(values: Values<'_>, at: u32) -> bool {
    let mut index = values.start;
    while index < at {
        index = values.linked.after_value(index);
    }
    index > at
}

/// The nodes `ids` as a list in words. Types come first and keywords in alphabetical order, so that
/// it does not depend on which grammar happened to be compiled first.
fn list(nodes: &[GrammarNode], ids: &[NodeId], end: &'static str) -> String {
    const TYPE: u8 = 0;
    const KEYWORD: u8 = 1;
    const OTHER_LITERAL: u8 = 2;
    const THE_END: u8 = 3;
    let has_wider = |own: &Numeric| {
        let mut others = ids.iter().filter_map(|&id| numeric(nodes, id));
        others.any(|it| it.kind == own.kind && it.min < own.min && it.max >= own.max)
    };
    let describe = |&id: &NodeId| -> Option<(u8, Cow<'_, str>)> {
        let Some(node) = nodes.get(id as usize) else { return Some((THE_END, end.into())) };
        Some(match (phrase(&node.name), &node.shape) {
            (Some(words), _) => (TYPE, Some(words).filter(|it| !it.is_empty())?.into()),
            (_, Shape::Term(Term::Numeric(own))) if has_wider(own) => return None,
            (_, Shape::Term(Term::Numeric(numeric))) => (TYPE, numeric_words(numeric).into()),
            // Nobody should be told to write a prefix, and this comma may be one to leave out.
            _ if node.name.starts_with('-') || node.name.is_empty() => return None,
            (_, Shape::Term(Term::Comma)) if ids.len() > 2 => return None,
            (_, Shape::Term(Term::Keyword(_))) => (KEYWORD, (*node.name).into()),
            _ => (OTHER_LITERAL, (*node.name).into()),
        })
    };
    let mut items: Vec<_> = ids.iter().filter_map(describe).collect();
    items.sort_unstable();
    items.dedup();

    let (mut words, count) = (String::with_capacity(128), items.len());
    for (index, (rank, item)) in items.iter().take(SHOWN).enumerate() {
        let separator = if index + 1 < count { ", " } else { " or " };
        let quote = if matches!(*rank, KEYWORD | OTHER_LITERAL) { "`" } else { "" };
        words.extend([if index == 0 { "" } else { separator }, quote, item, quote]);
    }
    if count == 0 || count > SHOWN {
        words.push_str(if count == 0 { "something else" } else { " or others" });
    }
    words
}

fn numeric(nodes: &[GrammarNode], id: NodeId) -> Option<&Numeric> {
    match &nodes.get(id as usize)?.shape {
        Shape::Term(Term::Numeric(numeric)) => Some(numeric),
        _ => None,
    }
}

/// A unit that would let a number match one of the nodes `ids`, if none of them takes it bare.
fn missing_unit(nodes: &[GrammarNode], ids: &[NodeId]) -> Option<&'static str> {
    let numerics = || ids.iter().filter_map(|&id| numeric(nodes, id));
    if numerics().any(|it| matches!(it.kind, NumericKind::Integer | NumericKind::Number)) {
        return None;
    }
    let units = [(Quantity::Length, "px"), (Quantity::Time, "s"), (Quantity::Angle, "deg")];
    let mut taken = units.into_iter().filter(|unit| numerics().any(|it| it.takes(unit.0)));
    taken.next().map(|(_, unit)| unit)
}

fn numeric_words(&Numeric { kind, min, max, .. }: &Numeric) -> String {
    let (noun, unit) = match kind {
        NumericKind::Integer => ("an integer", ""),
        NumericKind::Number => ("a number", ""),
        NumericKind::AnyDimension => ("a number with a unit", ""),
        NumericKind::Of(quantity) | NumericKind::Mixed(quantity) => match quantity {
            Quantity::Length => ("a length", "px"),
            Quantity::Angle => ("an angle", "deg"),
            Quantity::Time => ("a time", "s"),
            Quantity::Frequency => ("a frequency", "Hz"),
            Quantity::Resolution => ("a resolution", "x"),
            Quantity::Flex => ("a share in `fr`", "fr"),
            Quantity::Decibel => ("a volume in `dB`", "dB"),
            Quantity::Semitones => ("a pitch in `st`", "st"),
            Quantity::Percentage => ("a percentage", "%"),
        },
    };
    let or = if matches!(kind, NumericKind::Mixed(_)) { " or percentage" } else { "" };
    match (min.is_finite(), max.is_finite()) {
        (false, false) => [noun, or].concat(),
        (true, false) if min == 0.0 => [noun, or, " of 0 or more"].concat(),
        (true, false) => format!("{noun}{or} of {min}{unit} or more"),
        (false, true) => format!("{noun}{or} of {max}{unit} or less"),
        (true, true) => format!("{noun}{or} from {min}{unit} to {max}{unit}"),
    }
}

/// `word` as the grammar spells it, if one of the nodes `ids` takes any name but this.
fn reserved<'g>(nodes: &'g [GrammarNode], ids: &[NodeId], word: Token<'_>) -> Option<&'g str> {
    ids.iter().find_map(|&id| match &nodes.get(id as usize)?.shape {
        Shape::Term(Term::IdentExcept(names)) => {
            names.iter().map(|it| &**it).find(|it| word.is_ident(it))
        }
        _ => None,
    })
}

/// The keywords or the functions, as `tag` says, that could have come. They have spaces between
/// them.
fn candidates(nodes: &[GrammarNode], furthest: &Furthest, tag: Tag) -> String {
    let ids = furthest.expected(nodes, |_| false);
    let names = ids.iter().filter_map(|&id| match (&nodes.get(id as usize)?.shape, tag) {
        (Shape::Term(Term::Keyword(name)), Tag::Ident) => Some(&**name),
        (Shape::Block { function, .. }, Tag::Function) => function.as_deref(),
        _ => None,
    });
    names.flat_map(|name| [name, " "]).collect()
}
