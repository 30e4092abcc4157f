//! The commands `parse`, `tokens` and `check`, run as a user runs them.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

mod bindings;
mod calls;
mod check;
mod choosing;
mod dialects;
mod encodings;
mod formats;
mod json;
mod pages;
mod recovery;
mod sarif;
mod settings;
