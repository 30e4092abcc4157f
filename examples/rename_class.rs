//! Renames a class in the selectors of the stylesheet on standard input. It edits by span, so every
//! other byte stays as it was.
//!
//!     echo '.old:not(.old) { a: .old }' | cargo run --example rename_class -- old sm:new

use std::error::Error;

use simdcss::{Arena, Node, Rule, TokenData, TokenKind};

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let [old, new] = &args[..] else { return Err("usage: rename_class OLD NEW".into()) };
    let (arena, css) = (Arena::new(), std::io::read_to_string(std::io::stdin())?);

    let mut copied = 0;
    for node in simdcss::parse_stylesheet(&arena, &css)?.walk() {
        let Node::Rule(Rule::Qualified(rule)) = node else { continue };
        let tokens = rule.prelude().tokens().iter().filter(|it| it.kind() != TokenKind::Comment);
        for (dot, name) in tokens.clone().zip(tokens.skip(1)) {
            if dot.is_delim('.') && matches!(name.data(), TokenData::Ident(it) if it == **old) {
                print!("{}{}", &css[copied..name.span().start], simdcss::escape_identifier(new));
                copied = name.span().end;
            }
        }
    }
    print!("{}", &css[copied..]);
    Ok(())
}
