//! Keeps the declarations of a `style` attribute whose properties are on a list.
//!
//!     cargo run --example style_attribute -- 'COLOR : red; position: fixed; font-weight: 700'

use std::error::Error;

use simdcss::{Arena, Idents, Parser, Serializer};

const KEPT: [&str; 4] = ["color", "font-style", "font-weight", "text-align"];

fn main() -> Result<(), Box<dyn Error>> {
    let style = std::env::args().nth(1).ok_or("usage: style_attribute DECLARATIONS")?;
    let arena = Arena::new();
    // Browsers allow all of non-ASCII in a name, and a filter must see the tokens that they will.
    let block = Parser::new().idents(Idents::Any).parse_block_contents(&arena, &style)?.value();

    let kept = (block.declarations())
        .filter(|it| KEPT.iter().any(|name| it.name().eq_ignore_ascii_case(name)));
    // `join` closes what a declaration leaves open, so that none can reach into the next.
    println!("{}", Serializer::normalized().join(kept)?);
    Ok(())
}
