//! The rows of `selectors`.

use super::names::canonical;
use super::row::{Cell, Row, Rows, TextList};
use super::schema::Table;
use crate::grammar::{Component, Selector, SelectorParser};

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
                // A walk reaches every depth, so this need not recurse.
                let inner = pseudo.selectors().walk().flat_map(Selector::components);
                inner.for_each(|component| self.add(component));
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
