use simdcss::{Arena, ComponentValue, ErrorKind, Node, OwnedNode, OwnedStylesheet, Parser};

const CSS: &str = "@import 'a'; a[b] { c: f(1, (2)) ] !important; d { e: 0 } } \
                   @font-face { unicode-range: U+26, f(u+1-2) }";

#[test]
fn every_node_outlives_its_sheet_on_another_thread() {
    let sheet = OwnedStylesheet::parse(&CSS.to_owned()).unwrap();
    let held: Vec<OwnedNode> = sheet.get().walk().map(|node| sheet.hold(node).unwrap()).collect();
    drop(sheet);
    let shown = std::thread::scope(|scope| scope.spawn(|| format!("{held:?}")).join().unwrap());

    let arena = Arena::new();
    let borrowed: Vec<Node> = simdcss::parse_stylesheet(&arena, CSS).unwrap().walk().collect();
    assert_eq!(shown, format!("{borrowed:?}"));
    assert!(shown.contains("UnicodeRange"));
}

#[test]
fn a_held_bracket_token_stays_a_token() {
    let sheet = OwnedStylesheet::parse(CSS).unwrap();
    for token in sheet.get().contents().values().tokens() {
        let node = Node::Value(ComponentValue::Token(token));
        assert_eq!(format!("{:?}", sheet.hold(node).unwrap()), format!("{node:?}"));
    }
}

#[test]
fn a_node_of_another_sheet_is_not_held() {
    let [one, other] = [CSS, CSS].map(|css| OwnedStylesheet::parse(css).unwrap());
    assert!(other.get().walk().all(|node| one.hold(node).is_none()));
    assert!(one.get().walk().all(|node| one.clone().hold(node).is_some()));
}

#[test]
fn the_limits_of_the_parser_and_the_arena_apply() {
    let cases = [
        (Parser::new().max_size(10), Arena::new(), ErrorKind::TooLarge),
        (Parser::new().max_depth(1), Arena::new(), ErrorKind::TooDeep),
        (Parser::new(), Arena::with_limit(100), ErrorKind::OutOfMemory),
    ];
    for (parser, arena, kind) in cases {
        assert_eq!(parser.parse_owned(arena, CSS).unwrap_err().kind(), kind);
    }
}

#[test]
fn its_weight_is_its_text_and_its_arena() {
    let arena = Arena::new();
    simdcss::parse_stylesheet(&arena, CSS).unwrap();
    let weight = OwnedStylesheet::parse(CSS).unwrap().allocated_bytes();
    assert_eq!(weight, CSS.len() + arena.allocated_bytes());
}

#[cfg(feature = "encoding")]
#[test]
fn the_warning_from_decoding_is_kept() {
    let decoded = simdcss::Decoder::new().decode(b".caf\xE9 {}");
    let sheet = OwnedStylesheet::parse(&decoded).unwrap();
    assert!(sheet.get().diagnostics().eq(decoded.warning()));
    assert_eq!(sheet.get().diagnostics().len(), 1);
}
