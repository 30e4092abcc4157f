//! The types that are built in because no grammar can define them. The rest are in
//! `tables/value-types.txt`.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::contents::Contents;
use super::graph::{Graph, Names};
use super::node::{Shape, UNBOUNDED};
use super::numeric::Numeric;
use super::prose::{TokenRule, ValueRule};
use super::term::{DELIM_TAGS, Term};
use crate::grammar::names::{RESERVED, WIDE_KEYWORDS};
use crate::grammar::selector::ListLimits;
use crate::scan::Tag;

pub const NO_OPTIONS: &str =
    "only a built-in numeric type takes a range, and only <ident> and <custom-ident> take `except`";

/// The shape of the type `name`, if it is one of these. `options` is what follows the name.
pub fn primitive(
    graph: &mut Graph,
    name: &str,
    options: &str,
) -> Result<Option<Shape>, &'static str> {
    if let Some(numeric) = Numeric::named(name) {
        return Ok(Some(Shape::Term(Term::Numeric(numeric.within(options)?))));
    }
    if let "ident" | "custom-ident" = name {
        let mut words = options.split_whitespace();
        if words.next().is_some_and(|word| word != "except") {
            return Err(NO_OPTIONS);
        }
        let reserved = RESERVED.into_iter().filter(|_| name != "ident");
        return Ok(Some(Shape::Term(Term::IdentExcept(
            words.chain(reserved).map(Box::from).collect(),
        ))));
    }
    let mut part = |term: Term| graph.add("", Shape::Term(term));
    let shape = match name {
        _ if !options.is_empty() => return Err(NO_OPTIONS),
        _ if Contents::named(name).is_some() => {
            return Err("this must be alone between `{` and `}`");
        }
        "whitespace-token" => return Err("whitespace is never part of a grammar"),
        "an+b" => Shape::OneOf([4, 3, 2, 1].map(|tokens| part(Term::AnPlusB { tokens })).into()),
        "any-value" | "declaration-value" => {
            let item = part(Term::SoundValue { may_end_declaration: name == "any-value" });
            Shape::Repeat { item, min: 1, max: UNBOUNDED, comma: None }
        }
        _ => return Ok(term(name).map(Shape::Term)),
    };
    Ok(Some(shape))
}

/// The same for the tables of the standard grammars, which have a few types more.
/// `tables/corrections.txt` explains them.
pub fn standard_primitive(
    graph: &mut Graph,
    name: &str,
    options: &str,
) -> Result<Option<Shape>, &'static str> {
    let term = if let Some(numeric) = Numeric::named(name) {
        Term::Numeric(with_options(graph, numeric, options)?)
    } else if let Some(numeric) = name.strip_prefix("sum-of-").and_then(Numeric::named) {
        Term::Sum(with_options(graph, numeric, options)?)
    } else if let Some(mut numeric) = name.strip_prefix("explicit-").and_then(Numeric::named) {
        numeric.needs_unit = true;
        Term::Numeric(numeric.within(options)?)
    } else if name == "css-wide-keyword" {
        let keywords =
            WIDE_KEYWORDS.iter().map(|&it| graph.add(it, Shape::Term(Term::Keyword(it.into()))));
        return Ok(Some(Shape::OneOf(keywords.collect())));
    } else if name == "final-value" {
        Term::FinalValue
    } else if name == "one-value" {
        value_except(options.strip_prefix("except").ok_or(NO_OPTIONS)?)
    } else if let Some(rule) = TokenRule::named(name) {
        Term::TokenRule(rule)
    } else if let Some(rule) = ValueRule::named(name) {
        Term::ValueRule(rule)
    } else {
        return primitive(graph, name, options);
    };
    Ok(Some(Shape::Term(term)))
}

/// `numeric` with its `options`, such as `[0,∞] with length anchor()`. Either half may be missing.
fn with_options(
    graph: &mut Graph,
    numeric: Numeric,
    options: &str,
) -> Result<Numeric, &'static str> {
    const MALFORMED: &str = "`with` needs a numeric type and a production";
    let Some((range, operand)) = options.split_once("with ") else {
        return numeric.within(options);
    };
    let (its_type, production) = operand.split_once(' ').ok_or(MALFORMED)?;
    let (its_type, _) = Numeric::named(its_type).and_then(Numeric::calculation).ok_or(MALFORMED)?;
    let mut numeric = numeric.within(range.trim())?;
    numeric.operand = Some((its_type, graph.reference(Names::Standard, production, None, 0)));
    Ok(numeric)
}

/// Any one value but the `exceptions`, which have spaces between them.
fn value_except(exceptions: &str) -> Term {
    let (mut tags, mut names) = (0, Vec::new());
    for exception in exceptions.split_whitespace() {
        match exception {
            ";" => tags |= Tag::Semicolon.bit(),
            ":" => tags |= Tag::Colon.bit(),
            "," => tags |= Tag::Comma.bit(),
            "{}" => tags |= Tag::OpenCurly.bit(),
            name => names.push(name.into()),
        }
    }
    Term::ValueExcept { tags, names }
}

fn term(name: &str) -> Option<Term> {
    let tags = |tags: &[Tag]| Term::Token(tags.iter().fold(0, |set, tag| set | tag.bit()));
    Some(match name {
        "ident-token" => tags(&[Tag::Ident]),
        "at-keyword-token" => tags(&[Tag::AtKeyword]),
        "hash-token" => tags(&[Tag::Hash]),
        "string-token" | "string" => tags(&[Tag::String, Tag::UnclosedString]),
        "bad-string-token" => tags(&[Tag::BadString]),
        "url-token" => tags(&[Tag::Url, Tag::UnclosedUrl]),
        "bad-url-token" => tags(&[Tag::BadUrl]),
        "delim-token" => Term::Token(DELIM_TAGS),
        "unicode-range-token" => tags(&[Tag::UnicodeRange]),
        "CDO-token" => tags(&[Tag::Cdo]),
        "CDC-token" => tags(&[Tag::Cdc]),
        "colon-token" => tags(&[Tag::Colon]),
        "semicolon-token" => tags(&[Tag::Semicolon]),
        "comma-token" => tags(&[Tag::Comma]),
        "dashed-ident" => Term::DashedIdent { may_be_bare: true },
        "custom-property-name" => Term::DashedIdent { may_be_bare: false },
        "hex-color" => Term::TokenRule(TokenRule::HexColor),
        "non-empty-string" => Term::TokenRule(TokenRule::NonEmptyString),
        "zero" => Term::Number(0.0, "".into()),
        "prelude-value" => value_except("; {}"),
        "no-whitespace" => Term::NoWhitespace,
        "selector-list" => Term::Selectors(ListLimits::NONE),
        "relative-selector-list" => Term::Selectors(ListLimits::RELATIVE),
        "complex-real-selector-list" => Term::Selectors(ListLimits::NO_ELEMENTS),
        "relative-real-selector-list" => {
            Term::Selectors(ListLimits::RELATIVE.with(ListLimits::NO_ELEMENTS))
        }
        _ => return None,
    })
}
