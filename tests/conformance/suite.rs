//! The public suite css-parsing-tests, under the default syntax. It follows older drafts, so these
//! rules are applied to every case:
//!
//! 1. A match token or a column token, such as `~=`, is two delims.
//! 2. A case that expects a unicode-range token is read as the value of `unicode-range`.
//! 3. A declaration's value has no whitespace at either end.
//! 4. A list of declarations is a block's contents, and a list of rules is a stylesheet's contents.
//! 5. A rule's block is compared as component values, since the suite does not parse it.
//! 6. An error that the suite lists among its results is a diagnostic at that place.
//!
//! The cases that still differ are the [`CONFLICTS`], for which the draft's result is asserted.

use serde_json::{Value, json};
use simdcss::{
    AnPlusB, Arena, Block, Code, ComponentValue, Declaration, Decoder, Diagnostics, Encoding, Item,
    Number, Parsed, Parser, Rule, Token, TokenData, Values,
};

use crate::support::shared;

/// Where the draft's result has `draft`, the JSON of the suite's has `suite`.
struct Conflict {
    file: &'static str,
    input_ends: &'static str,
    section: &'static str,
    suite: &'static str,
    draft: &'static str,
}

const CONFLICTS: &[Conflict] = &[
    Conflict {
        file: "component_value_list",
        input_ends: "\x7F\u{80}\u{81}",
        section: "4.2: U+0080 and U+0081 are not ident code points",
        suite: "[\"ident\",\"\u{80}\u{81}\"]",
        draft: "\"\u{80}\",\"\u{81}\"",
    },
    Conflict {
        file: "one_declaration",
        input_ends: "foo:;",
        section: "5.5.6: a value ends at a semicolon",
        suite: r#"[";"]"#,
        draft: "[]",
    },
    Conflict {
        file: "one_declaration",
        input_ends: "bar:;",
        section: "5.5.6: a value ends at a semicolon",
        suite: r#"[";",["ident","bar"],":",";"]"#,
        draft: "[]",
    },
    Conflict {
        file: "declaration_list",
        input_ends: "@ media screen { div{;}} a:b;; @media print{div{",
        section: "5.5.5: what is no declaration is read as a rule, which ends with its block",
        suite: r#"["error","invalid"]"#,
        draft: r#"["qualified rule", ["@", " ", ["ident", "media"], " ", ["ident", "screen"], " "],
                   [" ", ["ident", "div"], ["{}", ";"]]],
                  ["declaration", "a", [["ident", "b"]], false]"#,
    },
    Conflict {
        file: "rule_list",
        input_ends: "<!-- --> {",
        section: "5.5.1: CDO and CDC between rules are discarded",
        suite: r#"["<!--"," ","-->"," "]"#,
        draft: "[]",
    },
    Conflict {
        file: "rule_list",
        input_ends: "div {} -->",
        section: "5.5.1: CDO and CDC between rules are discarded",
        suite: r#",["error","invalid"]"#,
        draft: "",
    },
];

#[test]
#[ignore = "needs css-parsing-tests"]
fn all_305_cases_pass_or_give_the_result_of_the_draft() {
    let (mut cases, mut conflicts) = (0, 0);
    let paths = std::fs::read_dir(shared("conformance/css-parsing-tests")).unwrap();
    for path in paths.map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let Some(file) = name.strip_suffix(".json") else { continue };
        let pairs: Vec<Value> = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        for [input, expected] in pairs.as_chunks().0 {
            let (mut expected, mut section) = (adapted(expected).to_string(), "");
            let css = input.as_str().unwrap_or_default();
            for it in CONFLICTS.iter().filter(|it| it.file == file && css.ends_with(it.input_ends))
            {
                assert_eq!(expected.matches(it.suite).count(), 1, "{file}: {input}");
                (expected, section) = (expected.replace(it.suite, it.draft), it.section);
                conflicts += 1;
            }
            let found = result(file, input, expected.contains(r#"["unicode-range","#));
            let expected: Value = serde_json::from_str(&expected).unwrap();
            assert_eq!(found, expected, "{file}: {input} {section}");
            cases += 1;
        }
    }
    assert_eq!((cases, conflicts), (305, CONFLICTS.len()));
}

/// Applies rules 1 and 3, and makes every number a float.
fn adapted(expected: &Value) -> Value {
    let Value::Array(items) = expected else {
        return expected.as_f64().map_or_else(|| expected.clone(), Value::from);
    };
    let split = |item: &Value| match item.as_str() {
        Some(pair @ ("~=" | "|=" | "^=" | "$=" | "*=" | "||")) => {
            pair.chars().map(|char| json!(char)).collect()
        }
        _ => vec![adapted(item)],
    };
    let mut items: Vec<Value> = items.iter().flat_map(split).collect();
    if let [kind, _, Value::Array(values), _] = &mut items[..]
        && kind == "declaration"
    {
        values.drain(..values.iter().take_while(|value| *value == " ").count());
        values.pop_if(|value| value == " ");
    }
    items.into()
}

/// What the library makes of `input`, in the suite's notation.
fn result(file: &str, input: &Value, has_ranges: bool) -> Value {
    let (parser, arena, css) = (Parser::new(), &Arena::new(), input.as_str().unwrap_or_default());
    match file {
        "component_value_list" if has_ranges => {
            let css = format!("unicode-range:{css}");
            let parsed = parser.parse_declaration(arena, &css).unwrap();
            one(parsed, |notation, it| notation.values(it.values()).into())
        }
        "component_value_list" => {
            let parsed = parser.parse_component_values(arena, css).unwrap();
            Notation(parsed.diagnostics()).values(parsed.value()).into()
        }
        "one_component_value" => {
            one(parser.parse_component_value(arena, css).unwrap(), Notation::value)
        }
        "one_declaration" => {
            one(parser.parse_declaration(arena, css).unwrap(), Notation::declaration)
        }
        "one_rule" => one(parser.parse_rule(arena, css).unwrap(), Notation::rule),
        "blocks_contents" | "declaration_list" => {
            let parsed = parser.parse_block_contents(arena, css).unwrap();
            Notation(parsed.diagnostics()).items(parsed.value().items())
        }
        "rule_list" => {
            let parsed = parser.parse_stylesheet_contents(arena, css).unwrap();
            Notation(parsed.diagnostics()).items(parsed.value().map(Item::Rule))
        }
        "stylesheet" => {
            let sheet = parser.parse_stylesheet(arena, css).unwrap();
            Notation(sheet.diagnostics()).items(sheet.contents().items())
        }
        "stylesheet_bytes" => {
            let bytes = input["css_bytes"].as_str().unwrap().chars();
            let bytes: Vec<u8> = bytes.map(|char| char.try_into().unwrap()).collect();
            let label = |key: &str| input[key].as_str().and_then(Encoding::for_label);
            let decoder = Decoder::new().protocol(label("protocol_encoding"));
            let decoded = decoder.environment(label("environment_encoding")).decode(&bytes);
            let sheet = parser.parse_stylesheet(arena, &decoded).unwrap();
            let rules = Notation(sheet.diagnostics()).items(sheet.contents().items());
            json!([rules, decoded.encoding().name().to_lowercase()])
        }
        "An+B" => {
            let values = parser.parse_component_values(arena, css).unwrap().value();
            json!(AnPlusB::parse(values).map(|it| [it.a(), it.b()].map(f64::from)))
        }
        _ => panic!("{file} is not a known part of the suite"),
    }
}

/// The result of an entry point that wants exactly one thing.
fn one<'a, T: Clone>(
    parsed: Parsed<'a, Option<T>>,
    write: impl Fn(&Notation<'a>, T) -> Value,
) -> Value {
    let has = |code| parsed.diagnostics().any(|diagnostic| diagnostic.code() == code);
    match parsed.value() {
        Some(found) => write(&Notation(parsed.diagnostics()), found),
        None if has(Code::EmptyInput) => json!(["error", "empty"]),
        None if has(Code::ExtraInput) => json!(["error", "extra-input"]),
        None => json!(["error", "invalid"]),
    }
}

/// Writes nodes as the suite does, with these diagnostics among them.
struct Notation<'a>(Diagnostics<'a>);

impl Notation<'_> {
    fn items<'a>(&self, items: impl Iterator<Item = Item<'a>> + Clone) -> Value {
        let dropped = (self.0.clone())
            .filter(|it| matches!(it.code(), Code::MissingBlock | Code::InvalidDeclaration))
            .map(|it| it.span().start)
            .filter(|start| !items.clone().any(|item| item.span().contains(start)));
        let mut all: Vec<_> = dropped.map(|start| (start, json!(["error", "invalid"]))).collect();
        all.extend(items.map(|item| match item {
            Item::Declaration(it) => (it.span().start, self.declaration(it)),
            Item::Rule(it) => (it.span().start, self.rule(it)),
            other => panic!("not asked for: {other:?}"),
        }));
        all.sort_by_key(|&(start, _)| start);
        all.into_iter().map(|(_, item)| item).collect()
    }

    fn rule(&self, rule: Rule<'_>) -> Value {
        let prelude = self.values(rule.prelude());
        let block = rule.block().map(Block::values).map(|values| self.values(values));
        match rule {
            Rule::At(rule) => json!(["at-rule", rule.name().to_cow(), prelude, block]),
            Rule::Qualified(_) => json!(["qualified rule", prelude, block]),
        }
    }

    fn declaration(&self, it: Declaration<'_>) -> Value {
        json!(["declaration", it.name().to_cow(), self.values(it.values()), it.is_important()])
    }

    fn values(&self, values: Values<'_>) -> Vec<Value> {
        let with_error = |value: ComponentValue<'_>| {
            let here = self.0.clone().filter(move |it| it.span() == value.span());
            let errors = here.filter_map(|it| match it.code() {
                Code::UnclosedString => Some(json!(["error", "eof-in-string"])),
                Code::UnclosedUrl => Some(json!(["error", "eof-in-url"])),
                _ => None,
            });
            Vec::from_iter([self.value(value)].into_iter().chain(errors))
        };
        values.iter().flat_map(with_error).collect()
    }

    fn value(&self, value: ComponentValue<'_>) -> Value {
        let (head, values) = match value {
            ComponentValue::Token(it) => return token(it),
            ComponentValue::Function(it) => {
                (vec![json!("function"), json!(it.name().to_cow())], it.values())
            }
            ComponentValue::Block(it) => {
                let brackets = String::from_iter([it.bracket().open(), it.bracket().close()]);
                (vec![brackets.into()], it.values())
            }
        };
        [head, self.values(values)].concat().into()
    }
}

fn token(token: Token<'_>) -> Value {
    let kind = token.kind().name();
    let numeric = |number: Number<'_>| {
        let flag = if number.is_integer() { "integer" } else { "number" };
        vec![json!(kind), json!(number.source()), json!(number.value()), json!(flag)]
    };
    match token.data() {
        TokenData::Ident(value)
        | TokenData::AtKeyword(value)
        | TokenData::String(value)
        | TokenData::Url(value) => json!([kind, value.to_cow()]),
        TokenData::Hash { value, id } => {
            json!([kind, value.to_cow(), if id { "id" } else { "unrestricted" }])
        }
        TokenData::Number(number) | TokenData::Percentage(number) => numeric(number).into(),
        TokenData::Dimension { number, unit } => {
            [numeric(number), vec![json!(unit.to_cow())]].concat().into()
        }
        TokenData::UnicodeRange { start, end } => json!([kind, f64::from(start), f64::from(end)]),
        TokenData::BadString
        | TokenData::BadUrl
        | TokenData::CloseCurly
        | TokenData::CloseParen
        | TokenData::CloseSquare => json!(["error", kind]),
        TokenData::Whitespace => json!(" "),
        _ => json!(token.source()),
    }
}
