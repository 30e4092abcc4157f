//! The types that are built in because no grammar can define them. The rest are in
//! `tables/value-types.txt`.

use alloc::boxed::Box;

use super::node::{Shape, UNBOUNDED};
use super::numeric::Numeric;
use super::productions::Graph;
use super::term::Term;
use crate::grammar::selector::Limits;
use crate::scan::Tag;
use crate::tree::{Item, Rule};

/// The keywords that every property takes.
pub const WIDE_KEYWORDS: [&str; 5] = ["initial", "inherit", "unset", "revert", "revert-layer"];

pub const NO_OPTIONS: &str =
    "only a built-in numeric type takes a range, and only <ident> and <custom-ident> take `except`";

/// The shape of the type `name`, if it is one of these. `options` is what follows the name.
pub fn primitive(
    graph: &mut Graph<'_>,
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
        let reserved = WIDE_KEYWORDS.into_iter().chain(["default"]).filter(|_| name != "ident");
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
        "delim-token" => tags(&[Tag::Delim, Tag::OddDelim, Tag::DoubleSlash]),
        "unicode-range-token" => tags(&[Tag::UnicodeRange]),
        "CDO-token" => tags(&[Tag::Cdo]),
        "CDC-token" => tags(&[Tag::Cdc]),
        "colon-token" => tags(&[Tag::Colon]),
        "semicolon-token" => tags(&[Tag::Semicolon]),
        "comma-token" => tags(&[Tag::Comma]),
        "dashed-ident" => Term::DashedIdent { may_be_bare: true },
        "custom-property-name" => Term::DashedIdent { may_be_bare: false },
        "hex-color" => Term::HexColor,
        "non-empty-string" => Term::NonEmptyString,
        "zero" => Term::Number(0.0, "".into()),
        "prelude-value" => Term::PreludeValue,
        "no-whitespace" => Term::NoWhitespace,
        "selector-list" => Term::Selectors(Limits::NONE),
        "relative-selector-list" => Term::Selectors(Limits::RELATIVE),
        "complex-real-selector-list" => Term::Selectors(Limits::NO_ELEMENTS),
        "relative-real-selector-list" => Term::Selectors(Limits::RELATIVE.and(Limits::NO_ELEMENTS)),
        _ => return None,
    })
}

/// What a rule's block may hold (section 7.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contents {
    /// `<block-contents>`: anything.
    BlockContents,
    /// `<declaration-list>`: declarations.
    DeclarationList,
    /// `<qualified-rule-list>`: qualified rules.
    QualifiedRuleList,
    /// `<at-rule-list>`: at-rules.
    AtRuleList,
    /// `<declaration-rule-list>`: declarations and at-rules.
    DeclarationRuleList,
    /// `<rule-list>`: rules of both kinds.
    RuleList,
}

impl Contents {
    pub(super) fn named(name: &str) -> Option<Contents> {
        Some(match name {
            "block-contents" => Contents::BlockContents,
            "declaration-list" => Contents::DeclarationList,
            "qualified-rule-list" => Contents::QualifiedRuleList,
            "at-rule-list" => Contents::AtRuleList,
            "declaration-rule-list" => Contents::DeclarationRuleList,
            "rule-list" => Contents::RuleList,
            _ => return None,
        })
    }

    /// Whether an item of this kind can be valid in such a block.
    pub fn allows(self, item: Item<'_>) -> bool {
        use Contents::*;
        match item {
            Item::Declaration(_) => {
                matches!(self, BlockContents | DeclarationList | DeclarationRuleList)
            }
            Item::Rule(Rule::Qualified(_)) => {
                matches!(self, BlockContents | QualifiedRuleList | RuleList)
            }
            Item::Rule(Rule::At(_)) => !matches!(self, DeclarationList | QualifiedRuleList),
            Item::Comment(_) => true,
        }
    }
}
