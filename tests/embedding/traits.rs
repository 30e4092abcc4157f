//! The standard traits that the public types promise. Most follow from private fields.

use std::collections::HashSet;

use simdcss::*;

#[test]
fn handles_cross_threads() {
    fn is_shared<T: Send + Sync + Unpin>() {}
    is_shared::<(Stylesheet, Block, Rule, Declaration, Values, Walk, Tokens, Text, Number)>();
    is_shared::<(Parser, Serializer, Diagnostics, LineIndex, Error, Kernel, Input)>();
    #[cfg(feature = "grammar")]
    is_shared::<(grammar::Grammar, grammar::Match, grammar::Validator, grammar::SelectorList)>();

    let arena = std::thread::spawn(Arena::new).join().unwrap();
    let sheet = parse_stylesheet(&arena, "a {} b {}").unwrap();
    assert_eq!(std::thread::scope(|it| it.spawn(|| sheet.rules().count()).join().unwrap()), 2);
}

#[test]
fn texts_hash_by_their_value() {
    let arena = Arena::new();
    let block = Parser::new().parse_block_contents(&arena, r"top:0; \74op:1; TOP:2").unwrap();
    let names: HashSet<_> = block.value().declarations().map(Declaration::name).collect();
    assert_eq!(names.len(), 2);
}
