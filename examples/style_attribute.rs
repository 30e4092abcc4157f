//! Keeps the declarations of a `style` attribute whose properties are on a list.
//!
//!     cargo run --example style_attribute -- 'COLOR : red; position: fixed; font-weight: 700'

use std::error::Error;

use simdcss::{Arena, Parser, Serializer};

const KEPT: [&str; 4] = ["color", "font-style", "font-weight", "text-align"];

fn main() -> Result<(), Box<dyn Error>> {
    let style = std::env::args().nth(1).ok_or("usage: style_attribute DECLARATIONS")?;
    let arena = Arena::new();
    let block = Parser::new().parse_block_contents(&arena, &style)?.value();

    let kept: Vec<_> = (block.declarations())
        .filter(|it| KEPT.iter().any(|name| it.name().eq_ignore_ascii_case(name)))
        .map(|declaration| Serializer::normalized().to_string(declaration))
        .collect();
    println!("{}", kept.join("; "));
    Ok(())
}
