//! The descriptors that `@property` cannot do without (CSS Properties and Values API 1).

use crate::token::TokenData;
use crate::tree::{Block, ComponentValue};

const TYPES: &str = "angle color custom-ident image integer length length-percentage number \
                     percentage resolution string time transform-function url";

/// What the block of an `@property` rule lacks, if anything.
pub fn lack(block: Block<'_>) -> Option<&'static str> {
    let (mut is_universal, mut has_inherits, mut has_initial_value) = (None, false, false);
    for declaration in block.declarations().filter(|it| !it.is_important()) {
        let is = |name: &str| declaration.name().eq_ignore_ascii_case(name);
        let mut values = declaration.values().iter();
        let only = values.next().filter(|_| values.next().is_none());
        match only.and_then(ComponentValue::as_token).map(|token| (token, token.data())) {
            _ if is("initial-value") => has_initial_value = true,
            Some((token, _)) if is("inherits") => {
                has_inherits |= token.is_ident("true") || token.is_ident("false");
            }
            Some((_, TokenData::String(syntax))) if is("syntax") => {
                match syntax.to_cow().trim_ascii() {
                    "*" => is_universal = Some(true),
                    syntax if syntax.split('|').all(is_component) => is_universal = Some(false),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    Some(match is_universal {
        None => "`@property` needs a valid `syntax` string, so the rule is dropped",
        _ if !has_inherits => {
            "`@property` needs `inherits: true` or `false`, so the rule is dropped"
        }
        Some(false) if !has_initial_value => {
            "`@property` needs an `initial-value` unless its syntax is \"*\", so the rule is dropped"
        }
        _ => return None,
    })
}

/// Whether `text` is one alternative of a syntax string: a type or a keyword, perhaps repeated.
fn is_component(text: &str) -> bool {
    let text = text.trim_ascii();
    let single = text.strip_suffix(['+', '#']).unwrap_or(text);
    if let Some(name) = single.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        return text == "<transform-list>" || TYPES.split(' ').any(|known| known == name);
    }
    let arena = crate::Arena::new();
    let mut reserved = crate::grammar::value::WIDE_KEYWORDS.into_iter().chain(["default"]);
    crate::tokenize(&arena, single).is_ok_and(|tokens| {
        let ident = tokens.get(0).filter(|it| matches!(it.data(), TokenData::Ident(_)));
        tokens.len() == 1 && ident.is_some_and(|it| !reserved.any(|word| it.is_ident(word)))
    })
}
