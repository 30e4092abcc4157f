//! The proof that the library does what CSS Syntax 3 says. See `docs/conformance.md`.

#![cfg(all(feature = "edit", feature = "encoding"))]

#[path = "../support/mod.rs"]
mod support;

mod checks;
mod inputs;
mod spec;

mod bulk;
mod codes;
mod columns;
mod edited_bytes;
mod editing;
mod joining;
mod printing;
mod suite;
mod tokens;
mod trees;
mod urls;
