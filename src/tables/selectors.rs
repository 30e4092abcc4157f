//! The rows of `selectors`.

use alloc::vec::Vec;

use super::names::canonical;
use super::row::{Cell, Row, Rows, TextList};
use super::schema::Table;
use crate::grammar::{Component, Selector, SelectorList, SelectorParser};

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

impl SelectorNames {
    /// Gives the row of `selector`, which has the key `key` and belongs to `rule`.
    pub fn give<E>(
        &mut self,
        rows: &mut Rows<impl FnMut(Row<'_>) -> Result<(), E>>,
        key: usize,
        rule: Cell<'_>,
        selector: Selector<'_>,
    ) -> Result<(), E> {
        self.collect(selector);
        let specificity = selector.specificity();
        let cells = [
            rows.key,
            Cell::count(key),
            rule,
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
        rows.give(Table::Selectors, &cells)
    }

    fn collect(&mut self, selector: Selector<'_>) {
        let SelectorNames { classes, ids, types, attributes, pseudos } = self;
        [classes, ids, types, attributes, pseudos].into_iter().for_each(TextList::clear);
        for component in selector.components() {
            self.add(component);
            if let Component::PseudoClass(pseudo) | Component::PseudoElement(pseudo) = component {
                self.add_all(pseudo.selectors());
            }
        }
    }

    /// Adds the names in `list` at any depth, in source order. Depth costs heap here, and not stack.
    fn add_all<'a>(&mut self, list: SelectorList<'a>) {
        let components = |list: SelectorList<'a>| list.iter().flat_map(Selector::components);
        let (mut rest, mut outer) = (components(list), Vec::new());
        loop {
            let Some(component) = rest.next() else {
                let Some(around) = outer.pop() else { return };
                rest = around;
                continue;
            };
            self.add(component);
            if let Component::PseudoClass(pseudo) | Component::PseudoElement(pseudo) = component
                && pseudo.selectors().iter().next().is_some()
            {
                outer.push(core::mem::replace(&mut rest, components(pseudo.selectors())));
            }
        }
    }

    fn add(&mut self, component: Component<'_>) {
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
