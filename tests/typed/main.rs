//! The feature `typed`: numbers, colours, shorthands, conditions and `var()`.

#![cfg(feature = "typed")]

#[path = "../support/browser.rs"]
mod browser;
#[path = "../support/mod.rs"]
mod support;

#[allow(dead_code)]
#[path = "../embedding/heap.rs"]
mod heap;

mod chromium;
mod colors;
mod conditions;
mod laws;
mod limits;
mod numbers;
mod shorthands;
mod variables;

use simdcss::{Arena, Parser, Values};

fn values<'a>(arena: &'a Arena, css: &'a str) -> Values<'a> {
    Parser::new().parse_component_values(arena, css).unwrap().value()
}
