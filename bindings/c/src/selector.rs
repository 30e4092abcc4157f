//! Selectors and their specificity. That depends on the rules around a rule, which a node does not
//! know, so a sheet works it out for all its rules at once.

use std::ops::Range;

use simdcss::grammar::{self, InvalidSelector, Nesting, SelectorParser};
use simdcss::{Item, Rule};

use crate::node::{self, Node};
use crate::sheet::{Contents, Sheet};
use crate::text::{self, Span, Text};

/// The weight of a selector in the cascade. The counts compare in this order, and stop at 65,535.
#[repr(C)]
pub struct Specificity {
    pub ids: u16,
    /// Classes, attributes and pseudo-classes.
    pub classes: u16,
    /// Types and pseudo-elements.
    pub types: u16,
}

/// One of the selectors that a style rule has between its commas.
#[repr(C)]
pub struct Selector {
    /// The selector as it is written.
    pub source: Text,
    pub span: Span,
    /// In a nested rule it includes that of `&`, also where that is implied.
    pub specificity: Specificity,
}

/// The `len` selectors of a rule. If there are none, `data` is null.
#[repr(C)]
#[derive(Default)]
pub struct Selectors {
    pub data: *const Selector,
    pub len: usize,
    /// Why the rule's selectors are invalid, in plain words. It is empty if they are not.
    pub error: Text,
    /// The token at fault.
    pub error_span: Span,
}

/// The selectors of every style rule of a sheet.
#[derive(Default)]
pub struct SelectorIndex {
    selectors: Vec<Selector>,
    /// In source order.
    rules: Vec<StyleRule>,
}

struct StyleRule {
    address: *const u8,
    /// What it is nested in.
    nesting: Nesting,
    /// Its part of [`SelectorIndex::selectors`].
    selectors: Result<Range<usize>, InvalidSelector>,
}

/// Where the text of `rule` is. Unlike its span, that also tells it from the rules of other texts.
fn address(rule: Rule<'_>) -> *const u8 {
    rule.source().as_ptr()
}

impl SelectorIndex {
    fn of(contents: &Contents) -> SelectorIndex {
        let (mut index, mut parser) = (SelectorIndex::default(), SelectorParser::new());
        let is_attribute = matches!(contents, Contents::Block(_));
        let outermost = if is_attribute { Nesting::STYLE_ATTRIBUTE } else { Nesting::TOP_LEVEL };
        let Some(block) = contents.block() else { return index };
        let mut descent = block.descend(outermost);
        while let Some((item, &mut nesting)) = descent.advance() {
            let Item::Rule(rule) = item else { continue };
            let (parsed, inside) = parser.parse_rule(rule, nesting);
            descent.set_inside(inside);
            if let Some(parsed) = parsed {
                let first = index.selectors.len();
                index.selectors.extend(parsed.iter().flat_map(|it| it.iter()).map(Selector::from));
                let selectors = parsed.map(|_| first..index.selectors.len());
                index.rules.push(StyleRule { address: address(rule), nesting, selectors });
            }
        }
        index
    }

    /// That of `sheet`, which is built when it is first asked for.
    fn of_sheet(sheet: &Sheet) -> Option<&SelectorIndex> {
        let contents = sheet.contents()?;
        Some(sheet.selectors.get_or_init(|| SelectorIndex::of(contents)))
    }

    fn find(&self, rule: Rule<'_>) -> Option<&StyleRule> {
        let place = self.rules.binary_search_by_key(&address(rule), |it| it.address).ok()?;
        Some(&self.rules[place])
    }

    fn selectors(&self, rule: Rule<'_>) -> Option<Selectors> {
        Some(match &self.find(rule)?.selectors {
            Ok(part) => {
                let data = text::pointer_to(&self.selectors[part.clone()]);
                Selectors { data, len: part.len(), ..Selectors::default() }
            }
            Err(invalid) => {
                let (error, error_span) = (invalid.message().into(), invalid.span().into());
                Selectors { error, error_span, ..Selectors::default() }
            }
        })
    }
}

/// What `rule` is nested in, if it is a style rule of `sheet`.
pub fn nesting_of(sheet: &Sheet, rule: Rule<'_>) -> Option<Nesting> {
    Some(SelectorIndex::of_sheet(sheet)?.find(rule)?.nesting)
}

impl From<grammar::Selector<'_>> for Selector {
    fn from(selector: grammar::Selector<'_>) -> Selector {
        let weight = selector.specificity();
        let specificity =
            Specificity { ids: weight.ids(), classes: weight.classes(), types: weight.types() };
        Selector { source: selector.source().into(), span: selector.span().into(), specificity }
    }
}

/// The selectors of `rule`, a node of `sheet` at any depth. Any pseudo name is accepted. The first
/// call reads the selectors of the whole sheet.
///
/// What is no style rule has neither selectors nor an error: an at-rule, a keyframe, or a rule inside
/// one whose selectors are invalid or that holds no style rules, such as `@font-face`.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_selectors(sheet: Option<&Sheet>, rule: Option<&Node>) -> Selectors {
    node::read(rule, |node| {
        let simdcss::Node::Rule(rule) = node else { return None };
        SelectorIndex::of_sheet(sheet?)?.selectors(rule)
    })
}
