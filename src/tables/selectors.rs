//! The rows of `selectors`.

use alloc::vec::Vec;

use super::names::canonical;
use super::row::{Cell, Key, TextList};
use super::schema::Table;
use super::sink::{Rows, Sink};
use crate::Values;
use crate::grammar::{Component, Selector, SelectorList, SelectorParser, is_pseudo_element};
use crate::scan::Tag;

/// The memory that is reused from one style rule to the next.
#[derive(Default)]
pub struct SelectorRows {
    pub parser: SelectorParser,
    pub names: SelectorNames,
}

/// The names in one complex selector, with those in its pseudo-classes, such as `:not(.a)`.
#[derive(Default)]
pub struct SelectorNames {
    classes: TextList,
    ids: TextList,
    types: TextList,
    attributes: TextList,
    pseudos: TextList,
}

/// What comes just before a name.
#[derive(Clone, Copy, PartialEq)]
enum Before {
    Dot,
    Colon,
    TwoColons,
    Other,
}

impl SelectorNames {
    /// Gives the row of `selector`, which has the key `key` and belongs to `rule`. `source` is the
    /// text of the sheet.
    #[inline(always)]
    pub fn give<E>(
        &mut self,
        rows: &mut Rows<impl Sink<Error = E>>,
        key: usize,
        rule: Key,
        selector: Selector<'_>,
        source: &str,
    ) -> Result<(), E> {
        self.collect(selector, source);
        let specificity = selector.specificity();
        let cells = [
            Cell::Integer(rows.key),
            Cell::count(key),
            rule.cell(),
            Cell::Text(selector.source()),
            Cell::Integer(specificity.ids().into()),
            Cell::Integer(specificity.classes().into()),
            Cell::Integer(specificity.types().into()),
            Cell::TextList(&self.classes),
            Cell::TextList(&self.ids),
            Cell::TextList(&self.types),
            Cell::TextList(&self.attributes),
            Cell::TextList(&self.pseudos),
        ];
        rows.give(Table::Selectors, cells)
    }

    #[inline(always)]
    fn collect(&mut self, selector: Selector<'_>, source: &str) {
        self.clear();
        if !self.add_simple(selector.untrimmed(), source) {
            self.clear();
            self.add_any(selector, source);
        }
    }

    #[inline(always)]
    fn clear(&mut self) {
        let SelectorNames { classes, ids, types, attributes, pseudos } = self;
        [classes, ids, types, attributes, pseudos].into_iter().for_each(TextList::clear);
    }

    /// Adds the names straight from the `tokens` of a valid selector, in which the token before a
    /// name tells its kind. It gives up at a bracket, a namespace or a comment.
    #[inline(always)]
    fn add_simple(&mut self, tokens: Values<'_>, source: &str) -> bool {
        let mut before = Before::Other;
        for index in tokens.extent() {
            let token = tokens.linked.token(index);
            let mut next = Before::Other;
            match (token.tag(), before) {
                (Tag::Ident, Before::Dot) => self.classes.push("", &token.name(0, 0).to_cow()),
                (Tag::Ident, Before::Other) => {
                    self.types.push("", &canonical(token.name(0, 0), source))
                }
                (Tag::Ident, _) => {
                    let is_element = is_pseudo_element(token, before == Before::TwoColons);
                    let colons = if is_element { "::" } else { ":" };
                    self.pseudos.push(colons, &canonical(token.name(0, 0), source));
                }
                (Tag::Hash, _) => self.ids.push("", &token.name(1, 0).to_cow()),
                (Tag::Colon, Before::Colon) => next = Before::TwoColons,
                (Tag::Colon, _) => next = Before::Colon,
                (Tag::Whitespace, _) => {}
                (Tag::Delim, _) => match token.source().as_bytes() {
                    b"." => next = Before::Dot,
                    b"*" => self.types.push("", "*"),
                    b"|" => return false,
                    _ => {}
                },
                _ => return false,
            }
            before = next;
        }
        true
    }

    #[inline(never)]
    fn add_any(&mut self, selector: Selector<'_>, source: &str) {
        for component in selector.components() {
            self.add(component, source);
            if let Component::PseudoClass(pseudo) | Component::PseudoElement(pseudo) = component
                && pseudo.selectors().iter().next().is_some()
            {
                self.add_all(pseudo.selectors(), source);
            }
        }
    }

    /// Adds the names in `list` at any depth, in source order. Depth costs heap here, and not stack.
    fn add_all<'a>(&mut self, list: SelectorList<'a>, source: &str) {
        let components = |list: SelectorList<'a>| list.iter().flat_map(Selector::components);
        let (mut rest, mut outer) = (components(list), Vec::new());
        loop {
            let Some(component) = rest.next() else {
                let Some(around) = outer.pop() else { return };
                rest = around;
                continue;
            };
            self.add(component, source);
            if let Component::PseudoClass(pseudo) | Component::PseudoElement(pseudo) = component
                && pseudo.selectors().iter().next().is_some()
            {
                outer.push(core::mem::replace(&mut rest, components(pseudo.selectors())));
            }
        }
    }

    #[inline(always)]
    fn add(&mut self, component: Component<'_>, source: &str) {
        let canonical = |name| canonical(name, source);
        match component {
            Component::Class(name) => self.classes.push("", &name.to_cow()),
            Component::Id(name) => self.ids.push("", &name.to_cow()),
            Component::Type(_, name) => self.types.push("", &canonical(name)),
            Component::Universal(_) => self.types.push("", "*"),
            Component::Attribute(test) => self.attributes.push("", &canonical(test.name())),
            Component::PseudoClass(pseudo) => self.pseudos.push(":", &canonical(pseudo.name())),
            Component::PseudoElement(pseudo) => self.pseudos.push("::", &canonical(pseudo.name())),
            Component::Nesting | Component::Combinator(_) => {}
        }
    }
}
