//! Reports the parse errors and warnings of the stylesheet on standard input.
//!
//!     echo 'a { *zoom: 1' | cargo run --example errors

use std::error::Error;
use std::process::ExitCode;

use simdcss::{Arena, LineIndex};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let (arena, css) = (Arena::new(), std::io::read_to_string(std::io::stdin())?);
    let diagnostics = simdcss::parse_stylesheet(&arena, &css)?.diagnostics();

    let lines = LineIndex::new(&css);
    for diagnostic in diagnostics.clone() {
        let position = lines.position(diagnostic.span().start);
        println!("{}:{}: {diagnostic}", position.line, position.column);
    }
    Ok(ExitCode::from(u8::from(diagnostics.has_errors())))
}
