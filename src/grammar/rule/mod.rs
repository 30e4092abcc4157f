//! Valid stylesheets. It takes a tree, and gives one without what is not "valid in the current
//! context" (sections 5.5 and 8).
//!
//! `filter` asks a `hook` about each rule and declaration. `standard` is the hook for standard CSS.
//! It leaves rules to `rules`, which has their definitions from `at_rules`, and declarations to
//! `declarations`. `valid_run` is the fast path that keeps most of both.

mod at_rules;
mod context;
mod cssom;
mod declarations;
mod filter;
mod hook;
mod registration;
mod rules;
mod standard;
mod substitution;
mod valid_run;

pub use context::Context;
pub use cssom::{ChildRule, ChildRules};
pub use declarations::Verdict;
pub use hook::{Rejection, Validity};
pub use standard::{Validator, parse_css_stylesheet};
