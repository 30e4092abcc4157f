//! Valid stylesheets. It takes a tree, and gives one without what is not "valid in the current
//! context" (sections 5.5 and 8).
//!
//! `filter` asks a `hook` about each rule and declaration. `standard` is the hook for the standard
//! rules, which `at_rules` reads from their table.

mod at_rules;
mod cssom;
mod filter;
mod hook;
mod registration;
mod reread;
mod standard;

pub use cssom::{ChildRule, ChildRules};
pub use hook::{Rejection, Validity};
pub use standard::{Context, Validator, parse_css_stylesheet};
