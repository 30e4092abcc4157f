//! Renames a class in the selectors of the stylesheet on standard input. Every other byte stays as it
//! was, in any encoding.
//!
//!     echo '.old:not(.old) { a: .old }' | cargo run --example rename_class -- old sm:new

use std::error::Error;
use std::io::{Read, Write};

use simdcss::{Arena, Decoder, Node, Parser, Rule, TokenData, TokenKind};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let [old, new] = &args[..] else { return Err("usage: rename_class OLD NEW".into()) };
    let new = simdcss::escape_identifier(new).to_string();
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;

    let (arena, decoded) = (Arena::new(), Decoder::new().decode(&bytes));
    let sheet = Parser::new().parse_stylesheet(&arena, &decoded)?;
    let mut editor = sheet.editor();
    for node in sheet.walk() {
        let Node::Rule(Rule::Qualified(rule)) = node else { continue };
        let tokens = rule.prelude().tokens().iter().filter(|it| it.kind() != TokenKind::Comment);
        for (dot, name) in tokens.clone().zip(tokens.skip(1)) {
            if dot.is_delim('.') && matches!(name.data(), TokenData::Ident(it) if it == **old) {
                editor.replace(name, &new)?;
            }
        }
    }
    Ok(std::io::stdout().write_all(&editor.to_bytes(&decoded)?)?)
}
