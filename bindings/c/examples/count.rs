//! What `count.c` prints, found without the C interface.

use simdcss::{Arena, ComponentValue, Decoder, Node, Parser, Rule, Severity, Text, TokenData};

/// The text and the number of `node`.
fn value(node: Node<'_>) -> (Option<Text<'_>>, f64) {
    match node {
        Node::Rule(Rule::At(rule)) => (Some(rule.name()), 0.0),
        Node::Declaration(declaration) => (Some(declaration.name()), 0.0),
        Node::Value(ComponentValue::Function(function)) => (Some(function.name()), 0.0),
        Node::Value(ComponentValue::Token(token)) => match token.data() {
            TokenData::Number(number) | TokenData::Percentage(number) => (None, number.value()),
            TokenData::Dimension { number, unit } => (Some(unit), number.value()),
            TokenData::Hash { value, .. } => (Some(value), 0.0),
            TokenData::Ident(text) | TokenData::AtKeyword(text) => (Some(text), 0.0),
            TokenData::String(text) | TokenData::Url(text) => (Some(text), 0.0),
            _ => (None, 0.0),
        },
        _ => (None, 0.0),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for path in std::env::args().skip(1) {
        let (arena, bytes) = (Arena::new(), std::fs::read(&path)?);
        let decoded = Decoder::new().decode(&bytes);
        let sheet = Parser::new().parse_stylesheet(&arena, &decoded)?;

        let [mut rules, mut declarations, mut important, mut values] = [0; 4];
        let mut checksum = 0u64;
        let mut mix = |value: u64| checksum = checksum.wrapping_mul(31).wrapping_add(value);
        for node in sheet.walk() {
            match node {
                Node::Rule(_) => rules += 1,
                Node::Declaration(declaration) => {
                    declarations += 1;
                    important += usize::from(declaration.is_important());
                }
                _ => values += 1,
            }
            let (span, (text, number)) = (node.span(), value(node));
            mix(span.start as u64);
            mix(span.end as u64);
            text.map(Text::to_cow).unwrap_or_default().bytes().for_each(|byte| mix(byte.into()));
            mix(number.to_bits());
        }

        let tokens = simdcss::tokenize(&arena, decoded.text())?.len();
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(|it| sheet.diagnostics().total(it));
        println!(
            "{path}: {tokens} tokens, {rules} rules, {declarations} declarations, \
             {important} important, {values} values, {errors} errors, {warnings} warnings, \
             checksum {checksum:016x}"
        );
    }
    Ok(())
}
