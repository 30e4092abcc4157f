//! The older syntaxes.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

mod command;
mod css2_errors;
mod css2_tree;
mod differences;
mod draft;
#[cfg(unix)]
mod flex;
mod inputs;
mod limits;
mod public_suite;
#[cfg(unix)]
mod scanners;
mod sentences;
