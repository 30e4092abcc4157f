//! Finds the media features that a media query tests (Media Queries 4, section 3).

use alloc::string::String;
use alloc::vec::Vec;

use crate::{Bracket, ComponentValue, Node, Text, TokenData, Values};

/// Calls `found` with the name of each feature in `prelude`.
pub fn features<'a>(prelude: Values<'a>, mut found: impl FnMut(Text<'a>)) {
    let mut walk = prelude.walk();
    while let Some(node) = walk.next() {
        let inside = match node {
            Node::Value(value) => in_parentheses(value),
            _ => None,
        };
        match inside {
            Some(inside) if is_condition(inside) => continue,
            Some(inside) => feature(inside).into_iter().for_each(&mut found),
            None => {}
        }
        walk.skip_children();
    }
}

fn in_parentheses(value: ComponentValue<'_>) -> Option<Values<'_>> {
    match value {
        ComponentValue::Block(block) if block.bracket() == Bracket::Paren => Some(block.values()),
        _ => None,
    }
}

/// Whether the parentheses around `inside` only group, as in `(not (color))` or `((a) or (b))`.
fn is_condition(inside: Values<'_>) -> bool {
    let is_test = |value| match value {
        ComponentValue::Function(_) => true,
        _ => in_parentheses(value).is_some(),
    };
    let is_word =
        |value: ComponentValue<'_>, word| value.as_token().is_some_and(|it| it.is_ident(word));
    let values: Vec<_> = inside.iter().skip_whitespace().collect();
    // One word joins all the tests, since `and` and `or` cannot be mixed without parentheses.
    let are_joined_by = |word| {
        let is_in_place = |(index, &value)| match index % 2_usize {
            0 => is_test(value),
            _ => is_word(value, word),
        };
        values.len() % 2 == 1 && values.iter().enumerate().all(is_in_place)
    };
    match values[..] {
        [first, test] => is_word(first, "not") && is_test(test),
        _ => are_joined_by("and") || are_joined_by("or"),
    }
}

/// The name in `(name)`, `(name: 1)`, `(name < 1)`, `(1 < name)` or `(1 < name < 2)`. Anything else
/// in parentheses is no feature, though it leaves the query valid.
fn feature(inside: Values<'_>) -> Option<Text<'_>> {
    // A letter stands for each value, so that `(16 / 9 <= aspect-ratio)` is "v / v <= n".
    let (mut letters, mut names) = (String::new(), Vec::new());
    for value in inside.iter() {
        letters.push(match value {
            ComponentValue::Function(_) => 'v',
            _ => match value.as_token()?.data() {
                // This is the one keyword that a feature can be compared with.
                TokenData::Ident(name) if name.eq_ignore_ascii_case("infinite") => 'v',
                TokenData::Ident(name) => {
                    names.push(name);
                    'n'
                }
                TokenData::Number(_) | TokenData::Dimension { .. } => 'v',
                TokenData::Colon => ':',
                TokenData::Whitespace if letters.ends_with(' ') => continue,
                TokenData::Whitespace => ' ',
                TokenData::Delim(sign @ ('<' | '>' | '=' | '/')) => sign,
                _ => return None,
            },
        });
    }
    // Whitespace matters only inside `<=` and `>=`, which must have none.
    if letters.contains("< =") || letters.contains("> =") {
        return None;
    }
    letters.retain(|letter| letter != ' ');
    let is_feature = |shape: &str| {
        let is_comparison = |signs: &str| matches!(signs, "<" | ">" | "=" | "<=" | ">=");
        match shape.split_once('n') {
            Some(("", "" | ":v" | ":n")) => true,
            Some(("", after)) => after.strip_suffix('v').is_some_and(is_comparison),
            Some((before, "")) => before.strip_prefix('v').is_some_and(is_comparison),
            Some(("v<" | "v<=", "<v" | "<=v") | ("v>" | "v>=", ">v" | ">=v")) => true,
            _ => false,
        }
    };
    // A ratio is one value.
    let is_found = is_feature(&letters) || is_feature(&letters.replace("v/v", "v"));
    names.first().copied().filter(|_| is_found)
}
