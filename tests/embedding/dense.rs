//! Arrays are sized before a parse fills them, so the densest inputs and the oddest limits matter.

use simdcss::{Arena, ErrorKind, Node, Parser};

#[test]
fn an_at_rule_that_ends_with_its_block_has_room() {
    let nested = "{".repeat(300) + &"@a}".repeat(300);
    for (css, count) in [("{@a}".repeat(300), 600), (nested, 600), ("{{@a}@a}".repeat(300), 1200)] {
        let arena = Arena::new();
        let walk = simdcss::parse_stylesheet(&arena, &css).unwrap().walk();
        assert_eq!(walk.filter(|node| matches!(node, Node::Rule(_))).count(), count);
    }
}

#[test]
fn any_short_unit_repeats_under_any_limits() {
    const PIECES: [&str; 8] = ["", "{", "}", ";", "@a", "a:", "--:", "("];
    let mut arena = Arena::new();
    for number in 0..PIECES.len().pow(4) {
        let unit = [0, 3, 6, 9].map(|shift| PIECES[number >> shift & 7]).concat();
        let css = unit.repeat(80);
        for (depth, diagnostics) in [(0, usize::MAX), (usize::MAX, 0)] {
            arena.reset();
            let parser = Parser::new().max_depth(depth).max_diagnostics(diagnostics);
            let refusals = [
                parser.parse_stylesheet(&arena, &css).err(),
                parser.parse_block_contents(&arena, &css).err(),
            ];
            let expected = (depth == 0 && unit.contains(['{', '('])).then_some(ErrorKind::TooDeep);
            assert_eq!(refusals.map(|it| it.map(|error| error.kind())), [expected; 2], "{unit}");
        }
    }
}
