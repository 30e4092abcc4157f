//! Counts the properties of many stylesheets, with one arena for all of them.
//!
//!     cargo run --example properties -- examples/sample.css

use std::collections::BTreeMap;
use std::error::Error;

use simdcss::{Arena, Decoder, Node, Parser};

fn main() -> Result<(), Box<dyn Error>> {
    let (mut arena, mut counts) = (Arena::new(), BTreeMap::<String, usize>::new());
    for path in std::env::args().skip(1) {
        let bytes = std::fs::read(path)?;
        let decoded = Decoder::new().decode(&bytes);
        for node in Parser::new().parse_stylesheet(&arena, &decoded)?.walk() {
            if let Node::Declaration(declaration) = node
                && !declaration.is_custom_property()
            {
                *counts.entry(declaration.name().to_cow().to_ascii_lowercase()).or_default() += 1;
            }
        }
        arena.reset();
    }

    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    for (name, count) in counts {
        println!("{count:>7} {}", simdcss::escape_identifier(&name));
    }
    Ok(())
}
