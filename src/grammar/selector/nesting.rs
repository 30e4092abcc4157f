//! What the rules around a rule mean for its selectors (CSS Nesting 1, and `@scope` of CSS
//! Cascade 6).

use super::{InvalidSelector, SelectorList, SelectorParser, Specificity};
use crate::grammar::cursor::lowercase;
use crate::grammar::names::has_vendor_prefix;
use crate::tree::{AtRule, Rule};

include!(concat!(env!("OUT_DIR"), "/at_rules.rs"));

/// Where a rule stands. That decides whether it is a style rule, and what `&` is worth in it.
/// [`SelectorParser::parse_rule`] takes one, and gives that of the rules inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nesting(Surroundings);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Surroundings {
    /// No style rule is around it.
    Top,
    /// Its selectors are relative, and each `&` has this specificity.
    Relative(Specificity),
    /// A qualified rule here is no style rule: it is a keyframe, it is in a rule such as
    /// `@font-face` that holds none, or it is part of an invalid rule.
    NoStyleRules,
}

impl Nesting {
    /// That of the rules of a stylesheet.
    pub const TOP_LEVEL: Nesting = Nesting(Surroundings::Top);
    /// That of the rules in a `style` attribute.
    pub const STYLE_ATTRIBUTE: Nesting = Nesting(Surroundings::Relative(Specificity::ZERO));

    /// That of the rules inside `rule`, which stands here.
    fn inside(self, rule: AtRule<'_>) -> Nesting {
        let name = lowercase(rule.name());
        let is_vendors_keyframes = name.ends_with("-keyframes") && has_vendor_prefix(rule.name());
        if holds_no_style_rules(&name)
            || is_vendors_keyframes
            || self.0 == Surroundings::NoStyleRules
        {
            Nesting(Surroundings::NoStyleRules)
        } else if name == "scope" {
            Nesting(Surroundings::Relative(Specificity::ZERO))
        } else {
            self
        }
    }
}

impl SelectorParser {
    /// Parses the selectors of `rule`, which stands at `nesting`. It also gives the nesting of the
    /// rules in that rule's block.
    ///
    /// The selectors are `None` for what is no style rule: an at-rule, a keyframe, a rule inside
    /// one such as `@font-face` or `@page` that holds no style rules, or a rule inside one whose
    /// selectors are invalid. An unknown at-rule is taken to group rules, as `@media` does.
    ///
    /// ```
    /// use simdcss::grammar::{Nesting, SelectorParser, Specificity};
    ///
    /// let arena = simdcss::Arena::new();
    /// let sheet = simdcss::parse_stylesheet(&arena, ".menu, #top::after { > a {} }")?;
    /// let outer = sheet.rules().next().unwrap();
    /// let inner = outer.block().unwrap().rules().next().unwrap();
    ///
    /// let mut parser = SelectorParser::new();
    /// let (_, inside) = parser.parse_rule(outer, Nesting::TOP_LEVEL);
    /// let (selectors, _) = parser.parse_rule(inner, inside);
    /// // The implied `&` counts as `.menu`, since it cannot stand for a pseudo-element.
    /// assert_eq!(selectors.unwrap()?.specificity(), Specificity::new(0, 1, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn parse_rule<'a>(
        &'a mut self,
        rule: Rule<'a>,
        nesting: Nesting,
    ) -> (Option<Result<SelectorList<'a>, InvalidSelector>>, Nesting) {
        let parsed = match (rule, nesting.0) {
            (Rule::At(rule), _) => return (None, nesting.inside(rule)),
            (_, Surroundings::NoStyleRules) => return (None, nesting),
            (_, Surroundings::Top) => self.parse(rule.prelude()),
            (_, Surroundings::Relative(parent)) => self.parse_nested(rule.prelude(), parent),
        };
        let inside = match &parsed {
            Ok(list) => Surroundings::Relative(list.nesting_specificity()),
            Err(_) => Surroundings::NoStyleRules,
        };
        (Some(parsed), Nesting(inside))
    }
}
