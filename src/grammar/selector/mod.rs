//! Selectors 4, with CSS Nesting. It takes a prelude and gives its selectors.
//!
//! A parse stores one [`Record`] for each complex selector. The components stay on the tape:
//! `piece` reads them, once for `parse` to check their order and again when a user asks for them.
//! Validation needs no records, and `simple_lists` settles most of its lists without a parse.

mod component;
mod kept;
mod limits;
mod list;
mod nesting;
mod parse;
mod piece;
mod pseudo;
mod simple_lists;
mod specificity;

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use component::{
    Attribute, AttributeCase, AttributeOperator, Combinator, Component, Namespace, Pseudo,
};
pub(super) use limits::ListLimits;
use list::Record;
pub use list::{Selector, SelectorList};
pub use nesting::Nesting;
use parse::OpenList;
use piece::Fault;
use pseudo::{KnownPseudos, PseudoRow};
pub(crate) use pseudo::{is_element as is_pseudo_element, name as pseudo_name};
pub use specificity::Specificity;

use crate::grammar::cursor::{lowercase, span_at};
use crate::grammar::dialect::Vocabulary;
use crate::grammar::names::has_vendor_prefix;
use crate::scan::Tag;
use crate::token::Token;
use crate::tree::Values;

/// Parses selector lists. Keep one and use it for every rule: it reuses its memory. A list
/// therefore lasts only until the next parse, unless it is from [`parse_in`](Self::parse_in).
///
/// ```
/// use simdcss::grammar::{SelectorParser, Specificity};
///
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, "#a > b:not(.c:hover), ::before {} a..b {}")?;
/// let preludes: Vec<_> = sheet.rules().map(|rule| rule.prelude()).collect();
/// let mut parser = SelectorParser::new();
///
/// let list = parser.parse(preludes[0])?;
/// let weights: Vec<_> = list.iter().map(|selector| selector.specificity()).collect();
/// assert_eq!(weights, [Specificity::new(1, 2, 1), Specificity::new(0, 0, 1)]);
/// let names: Vec<_> = list.pseudos().map(|pseudo| pseudo.name()).collect();
/// assert_eq!(names, ["not", "hover", "before"]);
///
/// let invalid = parser.parse(preludes[1]).unwrap_err();
/// assert_eq!(invalid.message(), "a class name must follow `.`");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct SelectorParser {
    known: Option<KnownPseudos>,
    /// Whether it holds pseudos to the standards.
    is_strict: bool,
    prefixes: Option<BTreeSet<String>>,
    records: Vec<Record>,
    stack: Vec<OpenList>,
    /// The name token of each pseudo in `records`, and whether it is an element.
    pseudos: Vec<(u32, bool)>,
    /// The pseudos and combinators that it accepts beside those of CSS.
    pub(super) vocabulary: Vocabulary,
    /// The faults that the forgiving lists in the last list passed over.
    forgiven: Vec<Fault>,
    /// Whether the last list has a pseudo that is in no standard.
    has_unknown_pseudo: bool,
}

impl SelectorParser {
    /// A parser that accepts any pseudo name and any namespace prefix.
    pub fn new() -> SelectorParser {
        SelectorParser::default()
    }

    /// Accepts only these pseudo-classes and pseudo-elements, which are written as in `:hover`,
    /// `:not()` and `::before`. As Selectors 4 demands, any `::-webkit-name` stays valid.
    #[must_use]
    pub fn known_pseudos(self, names: impl IntoIterator<Item: AsRef<str>>) -> SelectorParser {
        SelectorParser { known: Some(KnownPseudos::new(names)), ..self }
    }

    /// Accepts only the pseudo-classes and pseudo-elements of the standards, and any with a
    /// vendor's prefix. A pseudo-class must also suit the pseudo-element before it, which
    /// `::before:hover` does not. Names that are given to [`known_pseudos`](Self::known_pseudos)
    /// replace the standard ones.
    #[must_use]
    pub fn standard_pseudos(self) -> SelectorParser {
        SelectorParser { is_strict: true, ..self }
    }

    /// From now on accepts only these namespace prefixes: those that `@namespace` has declared.
    pub fn set_prefixes(&mut self, prefixes: impl IntoIterator<Item: Into<String>>) {
        self.prefixes = Some(prefixes.into_iter().map(Into::into).collect());
    }

    /// Parses the prelude of a style rule that is in no other. A `&` in it has no specificity.
    #[inline]
    pub fn parse<'a>(
        &'a mut self,
        prelude: Values<'a>,
    ) -> Result<SelectorList<'a>, InvalidSelector> {
        self.run::<true>(prelude, ListLimits::NONE, Specificity::ZERO)?;
        Ok(SelectorList::new(prelude.linked, &self.records))
    }

    /// Parses the prelude of a nested style rule, whose selectors may start with a combinator.
    ///
    /// `parent` is the specificity of each `&`, written or implied.
    /// [`parse_rule`](Self::parse_rule) works it out from the rules around.
    #[inline]
    pub fn parse_nested<'a>(
        &'a mut self,
        prelude: Values<'a>,
        parent: Specificity,
    ) -> Result<SelectorList<'a>, InvalidSelector> {
        self.run::<true>(prelude, ListLimits::RELATIVE, parent)?;
        Ok(SelectorList::new(prelude.linked, &self.records))
    }

    /// The name of each pseudo of the last list that was parsed, which was `prelude`, and whether it
    /// is a pseudo-element. This is much quicker than reading the components again.
    #[cfg(feature = "stats")]
    pub(crate) fn pseudo_names<'a>(
        &self,
        prelude: Values<'a>,
    ) -> impl Iterator<Item = (Token<'a>, bool)> {
        self.pseudos.iter().map(move |&(at, is_element)| (prelude.linked.token(at), is_element))
    }

    /// Only tells whether `list` is valid, in memory that does not grow with its length.
    #[inline]
    pub(super) fn check(
        &mut self,
        list: Values<'_>,
        limits: ListLimits,
    ) -> Result<(), InvalidSelector> {
        if !self.is_usual(list, limits) {
            return self.run::<false>(list, limits, Specificity::ZERO);
        }
        self.forgiven.clear();
        self.has_unknown_pseudo = false;
        Ok(())
    }

    /// Each fault that was forgiven in `list`, which was checked last.
    pub(super) fn forgiven(&self, list: Values<'_>) -> impl Iterator<Item = InvalidSelector> {
        let faults = self.forgiven.iter();
        faults.map(move |&Fault(index, message)| InvalidSelector {
            span: span_at(list, index),
            message,
        })
    }

    /// Whether the last list that was checked has a pseudo that is in no standard.
    pub(super) fn has_met_unknown_pseudo(&self) -> bool {
        self.has_unknown_pseudo
    }

    /// Whether the last list that was checked may hold dead CSS.
    pub(super) fn has_met_oddity(&self) -> bool {
        self.has_unknown_pseudo || !self.forgiven.is_empty()
    }

    /// Whether it accepts the name `token` of a pseudo, which has this `row` if it is standard.
    #[inline(always)]
    fn knows(&self, token: Token<'_>, row: Option<&PseudoRow>, is_element: bool) -> bool {
        match &self.known {
            None => row.is_some() || !self.is_strict || has_vendor_prefix(pseudo::name(token)),
            Some(known) => {
                let name = lowercase(pseudo::name(token));
                known.contains(&name, is_element, token.tag() == Tag::Function)
            }
        }
    }

    pub(super) fn add_prefix(&mut self, prefix: String) {
        self.prefixes.get_or_insert_default().insert(prefix);
    }
}

impl fmt::Debug for SelectorParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SelectorParser").field("prefixes", &self.prefixes).finish_non_exhaustive()
    }
}

/// Where and why a selector list is not valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidSelector {
    span: Range<usize>,
    message: &'static str,
}

impl InvalidSelector {
    /// The bytes of the token at fault. They are none if the list ends too early.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The fault in plain words.
    pub fn message(&self) -> &'static str {
        self.message
    }

    /// What to add to the message about the `list` that it is in, such as the name that was meant.
    pub(super) fn advice(&self, list: Values<'_>) -> Option<String> {
        pseudo::advice(list, list.tape().find(self.span.start)?, self.message)
    }
}

impl fmt::Display for InvalidSelector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.message, self.span.start)
    }
}

impl core::error::Error for InvalidSelector {}
