use simdcss::{Arena, ComponentValue, ErrorKind, Node, OwnedNode, OwnedStylesheet, Parser};

use crate::{copies, heap};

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
fn a_tiny_style_takes_one_small_allocation() {
    let arena = Arena::new();
    let parsed = Parser::new().parse_block_contents(&arena, "color:red").unwrap();
    let (style, usage) = heap::watch(1, || OwnedStylesheet::copy_block_contents(&parsed).unwrap());
    assert_eq!(usage.peak, style.allocated_bytes());
    assert!(usage.peak < 250, "{}", usage.peak);

    let direct = Parser::new().parse_owned_block_contents(Arena::new(), "color:red").unwrap();
    assert_eq!(direct.allocated_bytes(), usage.peak);
}

#[test]
fn a_full_heap_is_an_error() {
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, CSS).unwrap();
    let (copy, _) = heap::watch(0, || OwnedStylesheet::copy(sheet));
    assert_eq!(copy.unwrap_err().kind(), ErrorKind::OutOfMemory);
}

#[test]
fn the_last_reference_frees_it() {
    let (_, usage) = heap::watch(usize::MAX, || {
        for _ in 0..1000 {
            let sheet = OwnedStylesheet::parse(CSS).unwrap();
            let (clone, source) = (sheet.clone(), sheet.get().source().as_ptr());
            drop(sheet);
            assert_eq!((clone.get().source(), clone.get().source().as_ptr()), (CSS, source));
        }
    });
    assert!(usage.peak < 50_000, "{}", usage.peak);
}

/// The short ones end at every place in a vector of tags, and have bytes that are no tags behind it.
#[test]
fn a_copy_reads_as_its_original_on_every_kernel() {
    let far = format!("a{{b:f({})}}", "1,".repeat(40_000));
    let long = "é:ÿ(1px) \u{10FFFF};*x:~~~~;".repeat(8) + CSS;
    let cuts = (0..=long.len()).filter_map(|end| long.get(..end));
    for css in cuts.chain([&*far]) {
        for kernel in simdcss::Kernel::available() {
            copies::read_as_their_originals(Parser::new().kernel(kernel), css);
        }
    }
}

#[cfg(feature = "grammar")]
#[test]
fn a_validated_sheet_keeps_its_verdicts_and_its_location() {
    let (mut arena, parser) = (Arena::new(), Parser::new());
    let css = String::from("a { color: 1px; top: 0 } b..c {}");
    let sheet = parser.parse_stylesheet(&arena, &css).unwrap().with_location(&css[..1]);
    let valid = parser.validate(&arena, sheet, &mut simdcss::grammar::Validator::all()).unwrap();
    let (owned, expected) = (OwnedStylesheet::copy(valid).unwrap(), copies::describe(valid));
    arena.reset();
    drop(css);
    simdcss::parse_stylesheet(&arena, &"x{y:z}".repeat(20)).unwrap();

    assert_eq!(copies::describe(owned.get()), expected);
    assert_eq!(simdcss::Serializer::normalized().to_string(owned.get()).trim(), "a {top:0}");
    assert_eq!((owned.get().diagnostics().len(), owned.get().location()), (2, Some("a")));
}

#[cfg(feature = "encoding")]
#[test]
fn the_warning_from_decoding_is_kept() {
    let decoded = simdcss::Decoder::new().decode(b".caf\xE9 {}");
    let sheet = OwnedStylesheet::parse(&decoded).unwrap();
    assert!(sheet.get().diagnostics().eq(decoded.warning()));
    assert_eq!(sheet.get().diagnostics().len(), 1);
}
