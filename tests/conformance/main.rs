//! The proof that the library does what CSS Syntax 3 says. See `docs/conformance.md`.

#[path = "../support/mod.rs"]
mod support;

mod checks;
mod inputs;
mod spec;

mod tokens;
mod trees;
