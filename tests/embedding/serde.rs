use serde_json::{json, to_value};
use simdcss::{Arena, Parser};

#[cfg(feature = "cli")]
mod like_the_command {
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;
    use serde_json::{Value, to_value};
    use simdcss::Arena;

    use crate::{css, support};

    fn texts() -> Vec<String> {
        let mut runner = TestRunner::new(support::seeded(1));
        let texts = (0..300).map(|_| css::text().new_tree(&mut runner).unwrap().current());
        let others = ["#a #1 1 2.0 3% 4e 'a' url(a) url(a b) 'b\n".into(), ")".repeat(10_003)];
        // A space comes first, so that no text starts with a byte-order mark or looks like UTF-16.
        texts.chain(others).map(|text| format!("  {text}")).collect()
    }

    /// The lines that the command prints for `texts`, without the keys that name their origin.
    fn printed(args: &[&str], texts: &[String]) -> Vec<Value> {
        let folder = tempfile::tempdir().unwrap();
        let mut command = support::command();
        command.args(args);
        for (index, text) in texts.iter().enumerate() {
            let path = folder.path().join(format!("{index}.css"));
            std::fs::write(&path, text).unwrap();
            command.arg(path);
        }
        let mut lines = support::run(&mut command, b"").lines();
        for line in lines.iter_mut().map(|line| line.as_object_mut().unwrap()) {
            line.retain(|key, _| key != "source" && key != "encoding");
        }
        lines
    }

    #[test]
    fn a_stylesheet_is_the_line_of_parse() {
        let (arena, texts) = (Arena::new(), texts());
        let lines = printed(&["parse"], &texts);
        assert_eq!(lines.len(), texts.len());
        for (text, line) in texts.iter().zip(lines) {
            let sheet = simdcss::parse_stylesheet(&arena, text).unwrap();
            assert_eq!(to_value(sheet).unwrap(), line, "{text:?}");
        }
    }

    #[test]
    fn a_token_is_a_line_of_tokens() {
        let (arena, texts) = (Arena::new(), texts());
        let tokens = texts.iter().flat_map(|text| simdcss::tokenize(&arena, text).unwrap());
        let lines = printed(&["tokens", "--comments"], &texts);
        assert_eq!(tokens.map(|token| to_value(token).unwrap()).collect::<Vec<_>>(), lines);
    }
}

#[test]
fn parts_of_a_tree_serialize_alone() {
    let arena = Arena::new();
    let style = Parser::new().parse_block_contents(&arena, "--a: 1 !important").unwrap().value();
    let one = json!({"type": "number", "number": 1.0, "raw": "1", "integer": true});
    let expected = json!(
        [{"type": "declaration", "name": "--a", "values": [one], "important": true, "text": "1"}]
    );
    assert_eq!(to_value(style).unwrap(), expected);
    assert_eq!(to_value(simdcss::tokenize(&arena, "1").unwrap()).unwrap(), json!([one]));
}

#[test]
fn the_deepest_tree_serializes_on_a_small_stack() {
    for (level, object) in [("a{", r#""qualified-rule""#), ("f(", r#""function""#)] {
        let work = move || {
            let (arena, css) = (Arena::new(), format!("@a {}", level.repeat(4096)));
            serde_json::to_string(&simdcss::parse_stylesheet(&arena, &css).unwrap()).unwrap()
        };
        let json = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
        assert!(json.join().unwrap().matches(object).count() >= 4095);
    }
}
