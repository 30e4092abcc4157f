//! The JSON of the typed tree of CSS 2.2 and CSS2.

use std::io;
use std::ops::Range;

use simdcss::Text;
use simdcss::legacy::TokenKind;
use simdcss::legacy::css2::{
    Combinator, Declaration, Parser, Qualifier, QualifierKind, Rule, Selector, SimpleSelector, Term,
};

use super::token::{self, array, nested};
use crate::job::{Failure, Sheet};
use crate::json::{Json, Line};
use crate::kind::Kind;

pub fn parse(parser: &Parser, kind: Kind, mut line: Line<'_, '_>) -> Result<(), Failure> {
    let Sheet { arena, decoded, is_attribute, .. } = *line.sheet;
    let comments = line.json.extras.comments.then(|| parser.tokenize(arena, decoded.text()));
    let comments = comments.transpose()?;
    let diagnostics = if is_attribute || kind == Kind::DeclarationList {
        let parsed = parser.parse_declaration_list(arena, decoded)?;
        line.begin(if kind == Kind::Stylesheet { "rules" } else { "declarations" });
        array(&mut line.json, parsed.value(), declaration)?;
        parsed.diagnostics()
    } else {
        let sheet = parser.parse_stylesheet(arena, decoded)?;
        line.begin("rules");
        array(&mut line.json, sheet.rules(), rule)?;
        sheet.diagnostics()
    };
    if let Some(tokens) = comments {
        // The grammars have no place for them.
        key(&mut line.json, "comments");
        array(&mut line.json, tokens.filter(|it| it.kind() == TokenKind::Comment), token::write)?;
    }
    Ok(line.json.end_sheet(line.sheet, diagnostics)?)
}

fn begin(json: &mut Json<'_, '_>, kind: &str, span: Range<usize>) {
    json.put("{\"type\":");
    json.string(kind);
    json.span(|| span);
}

fn key(json: &mut Json<'_, '_>, key: &str) {
    [",\"", key, "\":"].into_iter().for_each(|piece| json.put(piece));
}

/// A key whose value is a string or null.
fn string(json: &mut Json<'_, '_>, name: &str, value: Option<&str>) {
    key(json, name);
    match value {
        Some(value) => json.string(value),
        None => json.put("null"),
    }
}

fn text<'a>(json: &mut Json<'_, '_>, name: &str, value: impl Into<Option<Text<'a>>>) {
    string(json, name, value.into().map(Text::to_cow).as_deref());
}

/// The last key of an object, whose value is an array.
fn end_with<'o, 's, T>(
    json: &mut Json<'o, 's>,
    name: &str,
    items: impl Iterator<Item = T>,
    write: impl Fn(&mut Json<'o, 's>, T) -> io::Result<()>,
) -> io::Result<()> {
    key(json, name);
    array(json, items, write)?;
    json.put("}");
    Ok(())
}

fn rule(json: &mut Json<'_, '_>, any: Rule<'_>) -> io::Result<()> {
    match any {
        Rule::Charset(it) => {
            begin(json, "charset", it.span());
            text(json, "encoding", it.encoding());
            json.put("}");
            Ok(())
        }
        Rule::Import(it) => {
            begin(json, "import", it.span());
            text(json, "url", it.url());
            end_with(json, "media", it.media(), medium)
        }
        Rule::Media(it) => {
            begin(json, "media", it.span());
            key(json, "media");
            array(json, it.media(), medium)?;
            end_with(json, "rules", it.rule_sets().map(Rule::RuleSet), rule)
        }
        Rule::Page(it) => {
            begin(json, "page", it.span());
            text(json, "name", it.name());
            text(json, "pseudo", it.pseudo());
            end_with(json, "declarations", it.declarations(), declaration)
        }
        Rule::FontFace(it) => {
            begin(json, "font-face", it.span());
            end_with(json, "declarations", it.declarations(), declaration)
        }
        Rule::RuleSet(it) => {
            begin(json, "rule-set", it.span());
            key(json, "selectors");
            array(json, it.selectors(), selector)?;
            end_with(json, "declarations", it.declarations(), declaration)
        }
    }
}

fn medium(json: &mut Json<'_, '_>, medium: Text<'_>) -> io::Result<()> {
    json.text(medium);
    Ok(())
}

fn selector(json: &mut Json<'_, '_>, selector: Selector<'_>) -> io::Result<()> {
    begin(json, "selector", selector.span());
    end_with(json, "simple_selectors", selector.simple_selectors(), simple_selector)
}

fn simple_selector(json: &mut Json<'_, '_>, simple: SimpleSelector<'_>) -> io::Result<()> {
    begin(json, "simple-selector", simple.span());
    let combinator = simple.combinator().map(|combinator| match combinator {
        Combinator::Descendant => " ",
        Combinator::Child => ">",
        Combinator::Adjacent => "+",
    });
    string(json, "combinator", combinator);
    key(json, "element");
    match simple.element() {
        Some(element) => token::write(json, element)?,
        None => json.put("null"),
    }
    end_with(json, "qualifiers", simple.qualifiers(), qualifier)
}

fn qualifier(json: &mut Json<'_, '_>, qualifier: Qualifier<'_>) -> io::Result<()> {
    let kind = match qualifier.kind() {
        QualifierKind::Id => "id",
        QualifierKind::Class => "class",
        QualifierKind::Attribute => "attribute",
        QualifierKind::Pseudo => "pseudo",
        QualifierKind::PseudoFunction => "pseudo-function",
    };
    begin(json, kind, qualifier.span());
    text(json, "name", qualifier.name());
    if qualifier.kind() == QualifierKind::Attribute {
        string(json, "operator", qualifier.operator());
    }
    if matches!(qualifier.kind(), QualifierKind::Attribute | QualifierKind::PseudoFunction) {
        text(json, "value", qualifier.value());
    }
    json.put("}");
    Ok(())
}

fn declaration(json: &mut Json<'_, '_>, declaration: Declaration<'_>) -> io::Result<()> {
    begin(json, "declaration", declaration.span());
    text(json, "name", declaration.name());
    key(json, "important");
    json.boolean(declaration.is_important());
    end_with(json, "values", declaration.terms(), term)
}

fn term(json: &mut Json<'_, '_>, term: Term<'_>) -> io::Result<()> {
    nested(json, term, |json, term| {
        token::begin(json, term.token(), term.span());
        for (name, char) in [("operator", term.operator()), ("unary", term.unary_operator())] {
            if let Some(char) = char {
                string(json, name, Some(char.encode_utf8(&mut [0; 4])));
            }
        }
        (term.token().kind() == TokenKind::Function).then(|| term.arguments())
    })
}
