//! The feature `grammar`: selectors, value grammars and validation.

#![cfg(feature = "grammar")]

#[path = "../support/mod.rs"]
mod support;

mod chromium;
#[cfg(feature = "cli")]
mod command;
mod data;
mod generated;
mod laws;
mod selectors;
mod validation;
mod value_grammars;

use simdcss::{Arena, Parser, Values};

fn values<'a>(arena: &'a Arena, css: &'a str) -> Values<'a> {
    Parser::new().parse_component_values(arena, css).unwrap().value()
}

/// Runs `test` on a thread with a stack of 256 KiB.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}
