//! The JSON of the 2013 draft's rules, declarations and component values.

use std::io;

use simdcss::legacy::css3_2013::{
    ComponentValue, Declaration, Item, Items, Parser, Rule, ValueIter, Values,
};
use simdcss::legacy::{Token, TokenKind};

use super::token::{self, array, nested};
use crate::job::{Failure, Sheet};
use crate::json::{Json, Line};
use crate::kind::Kind;

pub fn parse(parser: &Parser, kind: Kind, mut line: Line<'_, '_>) -> Result<(), Failure> {
    let Sheet { arena, decoded: input, is_attribute, .. } = *line.sheet;
    Ok(match kind {
        Kind::Stylesheet if is_attribute => {
            line.write("rules", parser.parse_declaration_list(arena, input)?, items)
        }
        Kind::Stylesheet | Kind::StylesheetContents => {
            line.write("rules", parser.parse_stylesheet(arena, input)?, items)
        }
        Kind::RuleList => line.write("rules", parser.parse_rule_list(arena, input)?, items),
        Kind::DeclarationList | Kind::BlockContents => {
            line.write("declarations", parser.parse_declaration_list(arena, input)?, items)
        }
        Kind::Rule => line.optional("rule", parser.parse_rule(arena, input)?, rule),
        Kind::Declaration => {
            line.optional("declaration", parser.parse_declaration(arena, input)?, declaration)
        }
        Kind::ComponentValue => {
            line.optional("value", parser.parse_component_value(arena, input)?, value)
        }
        Kind::ComponentValues => {
            line.write("values", parser.parse_component_values(arena, input)?, values)
        }
        Kind::CommaSeparated => {
            let parsed = parser.parse_component_values(arena, input)?;
            line.write("lists", parsed, |json, all| array(json, all.split_commas(), values))
        }
    }?)
}

fn items(json: &mut Json<'_, '_>, items: Items<'_>) -> io::Result<()> {
    let items = if json.extras.comments { items.with_comments() } else { items };
    array(json, items, |json, item| match item {
        Item::Rule(it) => rule(json, it),
        Item::Declaration(it) => declaration(json, it),
        Item::Comment(it) => token::write(json, it),
    })
}

fn rule(json: &mut Json<'_, '_>, rule: Rule<'_>) -> io::Result<()> {
    match rule.name() {
        None => json.put("{\"type\":\"qualified-rule\""),
        Some(name) => {
            json.put("{\"type\":\"at-rule\",\"name\":");
            json.text(name);
        }
    }
    json.span(|| rule.span());
    json.put(",\"prelude\":");
    values(json, rule.prelude())?;
    json.put(",\"block\":");
    match rule.block() {
        Some(block) => values(json, block)?,
        None => json.put("null"),
    }
    json.put("}");
    Ok(())
}

fn declaration(json: &mut Json<'_, '_>, declaration: Declaration<'_>) -> io::Result<()> {
    json.put("{\"type\":\"declaration\",\"name\":");
    json.text(declaration.name());
    json.span(|| declaration.span());
    json.put(",\"values\":");

    // The comments around the value are not part of it, but have no other place.
    let (span, is_wanted) = (declaration.values().span(), json.extras.comments);
    let comments = declaration.tokens().filter(|it| is_wanted && it.kind() == TokenKind::Comment);
    let before = comments.clone().filter(|it| it.span().end <= span.start).map(Part::Comment);
    let after = comments.filter(|it| it.span().start >= span.end).map(Part::Comment);
    let within = each(json, declaration.values()).map(Part::Value);
    array(json, before.chain(within).chain(after), |json, part| match part {
        Part::Comment(it) => token::write(json, it),
        Part::Value(it) => value(json, it),
    })?;

    json.put(",\"important\":");
    json.boolean(declaration.is_important());
    json.put("}");
    Ok(())
}

enum Part<'a> {
    Comment(Token<'a>),
    Value(ComponentValue<'a>),
}

fn each<'a>(json: &Json<'_, '_>, values: Values<'a>) -> ValueIter<'a> {
    if json.extras.comments { values.iter().with_comments() } else { values.iter() }
}

fn values(json: &mut Json<'_, '_>, values: Values<'_>) -> io::Result<()> {
    array(json, each(json, values), value)
}

fn value(json: &mut Json<'_, '_>, value: ComponentValue<'_>) -> io::Result<()> {
    nested(json, value, |json, value| {
        let (token, inner) = (value.token(), value.values());
        if inner.is_some() && token.kind() != TokenKind::Function {
            json.put("{\"type\":\"block\",\"open\":");
            json.string(token.source());
            json.span(|| value.span());
        } else {
            token::begin(json, token, value.span());
        }
        inner.map(|inner| each(json, inner))
    })
}
