//! Selectors that are valid, but that a browser leaves out or never matches. Each function takes the
//! prelude of a style rule that validation has kept.

use alloc::format;
use alloc::string::String;

use super::Finding;
use crate::diagnostic::Code;
use crate::grammar::cursor::lowercase;
use crate::grammar::dialect::Meaning;
use crate::grammar::names::{has_vendor_prefix, quoted};
use crate::grammar::selector::{SelectorParser, is_pseudo_element, pseudo_name};
use crate::scan::Tag;
use crate::token::Token;
use crate::tree::{ComponentValue, Values};

/// The warnings for `prelude`, which is the list that `parser` has checked last.
pub fn findings(parser: &SelectorParser, prelude: Values<'_>) -> impl Iterator<Item = Finding> {
    let ignored = parser.forgiven(prelude).map(move |invalid| {
        let outcome = "; `:is()` and `:where()` leave out such a selector, so it matches nothing";
        let words = [invalid.message(), outcome, &invalid.advice(prelude).unwrap_or_default()];
        Finding::new(Code::IgnoredSelector, invalid.span(), words.concat())
    });
    ignored.chain(parser.has_met_unknown_pseudo().then(|| mixed_vendors(prelude)).flatten())
}

/// The warning for a list in which some selectors have a pseudo that only one vendor knows. Every
/// other browser drops the rule, and so also the selectors that were meant for it.
fn mixed_vendors(prelude: Values<'_>) -> Option<Finding> {
    let (name, vendor) = prelude.split_commas().flat_map(vendors_pseudos).next()?;
    let lacks_vendor = |selector| vendors_pseudos(selector).all(|(_, other)| other != vendor);
    prelude.split_commas().any(lacks_vendor).then(|| {
        let words = format!(
            "a browser that does not know {} drops this whole rule, with its other selectors; \
             give that selector a rule of its own",
            quoted("", &lowercase(pseudo_name(name)))
        );
        // `_:-ms-fullscreen, a` and `*::-ms-backdrop, a` are written to keep other browsers out.
        let hacks = ["_:-ms-", "_::-ms-", "*::-ms-backdrop"];
        let is_ie_hack = hacks.iter().any(|hack| prelude.source().starts_with(hack));
        Finding { is_ie_hack, ..Finding::new(Code::MixedVendorSelectors, name.span(), words) }
    })
}

/// The name and the vendor of each prefixed pseudo that can spoil `selector`. Those in `:is()` and
/// `:where()` cannot. Nor do those with `-webkit-` count, which all engines take for the most part.
fn vendors_pseudos(selector: Values<'_>) -> impl Iterator<Item = (Token<'_>, String)> {
    let (linked, tape) = (selector.linked, selector.tape());
    let mut next = selector.start;
    core::iter::from_fn(move || {
        while next < selector.end {
            let token = linked.token(next);
            let is_pseudo = next > selector.start
                && tape.tag(next - 1) == Tag::Colon
                && matches!(token.tag(), Tag::Ident | Tag::Function);
            next += 1;
            if !is_pseudo {
                continue;
            }
            let name = lowercase(pseudo_name(token));
            if matches!(&*name, "is" | "where") {
                next = linked.after_value(token.index);
            } else if has_vendor_prefix(pseudo_name(token)) && !name.starts_with("-webkit-") {
                return Some((token, name.split('-').nth(1)?.into()));
            }
        }
        None
    })
}

/// Whether every selector of `prelude` is of a pseudo-element. A `&` in the rule then matches
/// nothing (CSS Nesting 1, section 4).
pub fn selects_only_pseudo_elements(parser: &SelectorParser, prelude: Values<'_>) -> bool {
    let (linked, tape) = (prelude.linked, prelude.tape());
    let is_element = |value: ComponentValue<'_>| {
        let Some(colon) = value.as_token().filter(|token| token.tag() == Tag::Colon) else {
            return false;
        };
        let name = linked.token(colon.index + 1);
        let has_two_colons = colon.index > prelude.start && tape.tag(colon.index - 1) == Tag::Colon;
        matches!(name.tag(), Tag::Ident | Tag::Function)
            && is_pseudo_element(name, has_two_colons)
            && parser.vocabulary.pseudo(name, has_two_colons).is_none()
    };
    prelude.source().contains(':') && prelude.split_commas().all(|it| it.iter().any(is_element))
}

/// The warning for a rule that is nested in one which [`selects_only_pseudo_elements`].
pub fn nested_in_pseudo_element(parser: &SelectorParser, prelude: Values<'_>) -> Option<Finding> {
    // With its only `&` in a function, as in `:not(&)`, a selector may match without the parent.
    let needs_parent = |selector: Values<'_>| {
        let is_parent = |token: Token<'_>| token.is_delim('&');
        selector.iter().filter_map(ComponentValue::as_token).any(is_parent)
            || !selector.tokens().iter().any(is_parent)
    };
    let is_flattened = parser.vocabulary.has_habit(Meaning::FlattensNesting)
        && !parser.vocabulary.is_output(prelude.tape().source());
    let is_saved = |selector| is_flattened && has_only_pseudos_after_parent(selector);
    let code = Code::NestedInPseudoElement;
    let is_dead = prelude.split_commas().all(|it| needs_parent(it) && !is_saved(it));
    is_dead.then(|| Finding::new(code, prelude.trim().span(), code.description().into()))
}

/// Whether `selector` is like `.dark &` or `&:not(:hover)`, and so may match once a tool has written
/// a pseudo-element in place of its `&`. Neither `& a` nor `&:is(.dark *)` can.
fn has_only_pseudos_after_parent(selector: Values<'_>) -> bool {
    let (selector, tape) = (selector.trim(), selector.tape());
    let Some(parent) = selector.extent().rfind(|&at| selector.linked.token(at).is_delim('&'))
    else {
        return false;
    };
    (parent + 1..selector.end).all(|at| match tape.tag(at) {
        Tag::Ident | Tag::Function => tape.tag(at - 1) == Tag::Colon,
        tag => matches!(tag, Tag::Colon | Tag::Comma | Tag::CloseParen) || tag.is_trivia(),
    })
}
