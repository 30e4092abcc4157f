//! Lists every URL that a stylesheet refers to, with its line, its column and its kind.
//!
//!     cargo run --example urls -- examples/sample.css

use std::error::Error;

use simdcss::{Arena, Decoder, LineIndex, Parser};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: urls FILE")?;
    let bytes = std::fs::read(&path)?;
    let (arena, decoded) = (Arena::new(), Decoder::new().decode(&bytes));
    let sheet = Parser::new().parse_stylesheet(&arena, &decoded)?;

    let lines = LineIndex::new(sheet.source());
    for url in sheet.urls() {
        let position = lines.position(url.span().start);
        // `Debug` quotes the URL, and keeps control characters from the terminal.
        println!("{path}:{}:{}: {} {:?}", position.line, position.column, url.kind(), url.value());
    }
    Ok(())
}
