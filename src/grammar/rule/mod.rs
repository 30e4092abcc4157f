//! Valid stylesheets. It takes a tree, and gives one without what is not "valid in the current
//! context" (sections 5.5 and 8).
//!
//! `filter` asks a `hook` about each rule and declaration. `standard` is the hook for standard CSS.
//! It leaves rules to `rules`, which has their definitions from `at_rules`, and declarations to
//! `declarations`. `valid_run` is the fast path that keeps most of both. `watch` wraps the standard
//! hook, and warns of dead CSS in what that keeps.

mod at_rules;
mod context;
mod cssom;
mod declarations;
mod filter;
mod hook;
mod registration;
mod rules;
mod ruling;
mod standard;
pub(super) mod substitution;
mod valid_run;
mod watch;

pub use context::Context;
pub use cssom::{ChildRule, ChildRules};
pub use declarations::Verdict;
pub use hook::{Rejection, Validity};
pub use standard::{Validator, parse_css_stylesheet};
pub(super) use watch::Watch;
