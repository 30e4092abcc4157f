//! The rows of `properties`, which are the same in every run.

use super::row::{Cell, TextList};
use super::schema::Table;
use super::sink::Sink;
use crate::grammar::Property;

/// Gives `sink` a row for each standard property, in the order of their names.
pub fn property_rows<S: Sink>(sink: &mut S) -> Result<(), S::Error> {
    let mut longhands = TextList::default();
    Property::ALL.iter().try_for_each(|&property| {
        longhands.clear();
        property.longhands().iter().for_each(|longhand| longhands.push("", longhand.name()));
        let alias_of = Some(property.unaliased()).filter(|&target| target != property);
        let cells = [
            Cell::Text(property.name()),
            Cell::text_or_null(alias_of.map(Property::name)),
            Cell::Boolean(property.is_inherited()),
            Cell::text_or_null(property.initial_value()),
            Cell::TextList(&longhands),
        ];
        sink.row(Table::Properties, cells)
    })
}
