//! The feature `grammar`: selectors, value grammars and validation.

#![cfg(feature = "grammar")]

#[path = "../support/browser.rs"]
mod browser;
#[path = "../support/mod.rs"]
mod support;

#[allow(dead_code)]
#[path = "../embedding/heap.rs"]
mod heap;

mod checking;
mod chromium;
#[cfg(feature = "cli")]
mod command;
mod data;
mod dead;
mod generated;
mod laws;
mod matcher;
mod mistakes;
mod promised;
mod properties;
mod real_sheets;
mod selectors;
mod validation;
mod value_grammars;
mod wpt;

use simdcss::grammar::{Context, Validator, Verdict};
use simdcss::{Arena, Parser, Values};

fn values<'a>(arena: &'a Arena, css: &'a str) -> Values<'a> {
    Parser::new().parse_component_values(arena, css).unwrap().value()
}

/// The verdict on `css` in a `style` attribute. What does not parse as one declaration is invalid.
fn verdict(validator: &mut Validator, css: &str) -> Verdict {
    let arena = Arena::new();
    let block = Parser::new().parse_block_contents(&arena, css).unwrap().value();
    match block.declarations().collect::<Vec<_>>()[..] {
        [declaration] if !block.values().iter().any(|it| it.source() == ";") => {
            validator.verdict(Context::STYLE_ATTRIBUTE, declaration).unwrap()
        }
        _ => Verdict::Invalid,
    }
}

/// Runs `test` on a thread with a stack of 256 KiB.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}
