//! Selector lists and complex selectors, as `Copy` handles over the records of a parse.

use core::fmt;
use core::iter::{self, FusedIterator};
use core::ops::Range;

use super::{Component, Pseudo, Specificity, piece};
use crate::grammar::cursor::Cursor;
use crate::tree::Values;
use crate::tree::layout::Linked;

/// A complex selector. The records of the selectors inside it follow it.
#[derive(Clone, Copy)]
pub struct Record {
    pub start: u32,
    pub end: u32,
    /// How many records it takes, with those inside it.
    pub size: u32,
    pub specificity: Specificity,
    pub has_pseudos: bool,
    /// Whether it selects a pseudo-element.
    pub is_element: bool,
}

impl Record {
    #[inline(always)]
    pub fn at(start: u32) -> Record {
        let specificity = Specificity::ZERO;
        Record { start, end: start, size: 1, specificity, has_pseudos: false, is_element: false }
    }
}

/// Selectors with commas between them. Those that a forgiving list left out are not among them.
#[derive(Clone, Copy)]
pub struct SelectorList<'a> {
    pub(super) linked: &'a Linked<'a>,
    pub(super) records: &'a [Record],
}

impl<'a> SelectorList<'a> {
    #[inline]
    pub(super) fn new(linked: &'a Linked<'a>, records: &'a [Record]) -> SelectorList<'a> {
        SelectorList { linked, records }
    }

    /// Each selector.
    #[inline]
    pub fn iter(self) -> impl FusedIterator<Item = Selector<'a>> + Clone + use<'a> {
        let SelectorList { linked, mut records } = self;
        let next = move || {
            let selector = Selector::first_of(linked, records)?;
            records = &records[selector.record.size as usize..];
            Some(selector)
        };
        iter::from_fn(next).fuse()
    }

    /// Each selector, followed by those in its pseudo-classes at any depth. It does not recurse.
    #[inline]
    pub fn walk(self) -> impl FusedIterator<Item = Selector<'a>> + Clone + use<'a> {
        let SelectorList { linked, records } = self;
        (0..records.len()).filter_map(move |index| Selector::first_of(linked, &records[index..]))
    }

    /// The pseudo-classes and pseudo-elements of each selector of the [`walk`](Self::walk).
    #[inline]
    pub fn pseudos(self) -> impl FusedIterator<Item = Pseudo<'a>> + Clone + use<'a> {
        let selectors = self.walk().filter(|selector| selector.record.has_pseudos);
        selectors.flat_map(Selector::components).filter_map(|component| match component {
            Component::PseudoClass(pseudo) | Component::PseudoElement(pseudo) => Some(pseudo),
            _ => None,
        })
    }

    /// The greatest specificity of its selectors.
    #[inline]
    pub fn specificity(self) -> Specificity {
        self.iter().map(Selector::specificity).max().unwrap_or_default()
    }

    /// The specificity of `&` in the rules nested in it. Like `:is()`, `&` cannot stand for a
    /// pseudo-element, so those selectors do not count.
    #[inline]
    pub(super) fn nesting_specificity(self) -> Specificity {
        let of_elements = self.iter().filter(|selector| !selector.record.is_element);
        of_elements.map(Selector::specificity).max().unwrap_or_default()
    }

    /// Removes the selectors that start before the token `end`, and gives them.
    #[inline]
    pub(super) fn split_off_before(&mut self, end: u32) -> SelectorList<'a> {
        let before = self.iter().take_while(|selector| selector.record.start < end);
        let len: u32 = before.map(|selector| selector.record.size).sum();
        let (records, rest) = self.records.split_at(len as usize);
        self.records = rest;
        SelectorList { records, ..*self }
    }
}

impl fmt::Debug for SelectorList<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// A complex selector: compound selectors with combinators between them.
#[derive(Clone, Copy)]
pub struct Selector<'a> {
    record: &'a Record,
    inner: SelectorList<'a>,
}

impl<'a> Selector<'a> {
    #[inline(always)]
    fn first_of(linked: &'a Linked<'a>, records: &'a [Record]) -> Option<Selector<'a>> {
        let record = records.first()?;
        Some(Selector {
            record,
            inner: SelectorList::new(linked, &records[1..record.size as usize]),
        })
    }

    /// Its specificity. In a nested rule that includes the `&`, also where it is implied.
    #[inline]
    pub fn specificity(self) -> Specificity {
        self.record.specificity
    }

    /// Its simple selectors and combinators as they are written, from left to right.
    #[inline]
    pub fn components(self) -> impl FusedIterator<Item = Component<'a>> + Clone + use<'a> {
        let (mut cursor, mut inner) = (Cursor::new(self.untrimmed()), self.inner);
        let next = move || {
            let piece = piece::read(&mut cursor).ok()?;
            Component::new(piece, cursor.at, &mut inner)
        };
        iter::from_fn(next).fuse()
    }

    /// Its bytes in the source.
    pub fn span(self) -> Range<usize> {
        self.untrimmed().trim().span()
    }

    /// The selector as it is written.
    pub fn source(self) -> &'a str {
        self.untrimmed().trim().source()
    }

    #[inline(always)]
    pub(crate) fn untrimmed(self) -> Values<'a> {
        Values::new(self.inner.linked, self.record.start..self.record.end)
    }
}

impl fmt::Debug for Selector<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Selector({:?}, {:?})", self.span(), self.source())
    }
}
