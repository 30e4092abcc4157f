//! Knows the declarations that parse, but are wrong on purpose, so that only an old Internet
//! Explorer reads them.

use super::names::Property;
use crate::parse::explain::holds_another_declaration;
use crate::tree::{Declaration, Values};

/// Whether `declaration` is like `_height: 1px`, `top: 0\9`, `top: 0\0/`, `top: 0 !ie7`,
/// `top: expression(…)` or `filter: progid:…`.
#[cold]
pub fn is_ie_hack(declaration: Declaration<'_>) -> bool {
    let (name, values) = (declaration.name().to_cow(), declaration.values());
    let value = values.source().trim_end().to_ascii_lowercase();
    let is_filter = declaration.property() == Some(Property::Filter);
    let is_hack = name.strip_prefix('_').and_then(Property::named).is_some()
        || ["\\9", "\\0", "\\0/"].iter().any(|end| value.ends_with(end))
        || value.trim_end_matches(|it: char| it.is_ascii_digit()).ends_with("!ie")
        || value.starts_with("expression(")
        || is_filter && (value.starts_with("progid:") || value.starts_with("alpha("));
    is_hack && !holds_another_declaration(whole(declaration))
}

/// All of `declaration` as values, with its name.
fn whole(Declaration { tree, index }: Declaration<'_>) -> Values<'_> {
    let entry = tree.entry(index);
    Values::new(tree.linked, entry.first..entry.stop)
}
