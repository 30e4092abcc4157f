//! Values that only a draft allows. They are listed in `tables/drafts.txt`.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Finding;
use crate::diagnostic::Code;
use crate::error::{Error, ErrorKind};
use crate::grammar::names::Property;
use crate::grammar::table;
use crate::grammar::value::{NodeId, StandardGrammars};
use crate::tree::Values;

const TABLE: &str = include_str!("../../../tables/drafts.txt");

/// The properties and the syntax of each entry.
fn entries() -> impl Iterator<Item = (impl Iterator<Item = Property>, &'static str)> {
    const SOUND: &str = "drafts.txt is well-formed";
    table::entries(TABLE).map(|entry| {
        let (names, syntax) = entry.split_once(" =").expect(SOUND);
        (names.split_whitespace().map(|name| Property::named(name).expect(SOUND)), syntax)
    })
}

/// What the table has for one property.
#[derive(Clone, Copy)]
enum Draft {
    None,
    /// The number of its entry.
    Uncompiled(u32),
    Compiled(NodeId),
}

/// It has an item for each property.
#[derive(Clone)]
pub struct Drafts(Vec<Draft>);

impl Drafts {
    pub fn new() -> Drafts {
        let mut drafts = vec![Draft::None; Property::ALL.len()];
        for (number, (properties, _)) in (0..).zip(entries()) {
            properties.for_each(|it| drafts[it as usize] = Draft::Uncompiled(number));
        }
        Drafts(drafts)
    }

    #[inline(always)]
    pub fn is_known_shipped(
        &self,
        grammars: &StandardGrammars,
        property: Property,
        values: Values<'_>,
    ) -> bool {
        match self.0[property as usize] {
            Draft::None => true,
            Draft::Uncompiled(_) => false,
            Draft::Compiled(root) => grammars.is_known_mismatch(root, values),
        }
    }

    /// The warning for `values`, which are valid for `property`.
    pub fn find(
        &mut self,
        grammars: &mut StandardGrammars,
        property: Property,
        values: Values<'_>,
    ) -> Result<Option<Finding>, Error> {
        let draft = &mut self.0[property as usize];
        if let Draft::Uncompiled(number) = *draft
            && let Some((_, syntax)) = entries().nth(number as usize)
        {
            *draft = Draft::Compiled(grammars.root_of(syntax));
        }
        let Draft::Compiled(root) = *draft else { return Ok(None) };
        match grammars.matches(root, values.into()) {
            Ok(true) => {}
            // A warning is not worth refusing a stylesheet for.
            Err(error) if error.kind() != ErrorKind::TooComplex => return Err(error),
            Ok(false) | Err(_) => return Ok(None),
        }
        let advice = match property {
            Property::VerticalAlign => "; did you mean `middle`?",
            Property::WhiteSpace => "; did you mean `normal` or `nowrap`?",
            _ if property.name().starts_with("grid") => {
                "; a track that repeats to fill needs a length, as in `minmax(10em, 1fr)`"
            }
            _ => "",
        };
        let words = format!(
            "only a draft allows this value of `{property}`, and Chromium drops the \
             declaration{advice}"
        );
        Ok(Some(Finding::new(Code::DraftOnlyValue, values.span(), words)))
    }
}
