//! The grammars of CSS 2.2 (appendix G) and CSS2 (appendix D), which parse to the same typed tree.
//!
//! A sheet has no error exactly if its grammar derives it. A rule or a declaration that it does
//! not derive is left out of the tree, and the parse goes on after it.
//!
//! ```
//! use simdcss::legacy::css2::Rule;
//!
//! let arena = simdcss::Arena::new();
//! let css = "ul > li.new { color: #abcd; font: 10pt/12pt serif }";
//! let sheet = simdcss::Parser::new().css2().parse_stylesheet(&arena, css)?;
//! assert_eq!(sheet.diagnostics().next().unwrap().code().name(), "invalid-color");
//!
//! let Some(Rule::RuleSet(rule)) = sheet.rules().next() else { panic!() };
//! let subject = rule.selectors().next().unwrap().simple_selectors().last().unwrap();
//! assert_eq!(subject.qualifiers().next().unwrap().name(), "new");
//!
//! let font = rule.declarations().next().unwrap();
//! let terms: Vec<_> = font.terms().map(|term| (term.operator(), term.source())).collect();
//! assert_eq!(terms, [(None, "10pt"), (Some('/'), "12pt"), (None, "serif")]);
//! # Ok::<(), simdcss::Error>(())
//! ```

mod layout;
mod parse;
mod tree;

pub use tree::{
    Charset, Combinator, Declaration, FontFace, Import, Media, Page, Qualifier, QualifierKind,
    Rule, RuleSet, Selector, SimpleSelector, Stylesheet, Term,
};

use super::Tokens;
use super::kind::Syntax;
use crate::{Arena, Error, Input, Parsed};
use parse::{Goal, parse};

/// The scanner and the grammar of one level. [`Parser::css22`](crate::Parser::css22) and
/// [`Parser::css2`](crate::Parser::css2) make one.
#[derive(Clone, Copy, Debug)]
pub struct Parser {
    pub(super) limits: crate::Parser,
    pub(super) syntax: Syntax,
}

/// Each of these gives `Err` only if a limit is passed.
impl Parser {
    /// Splits `css` into tokens, among them the comments that the grammar ignores.
    pub fn tokenize<'a>(&self, arena: &'a Arena, css: &'a str) -> Result<Tokens<'a>, Error> {
        Tokens::scan(&self.limits, arena, self.syntax, css)
    }

    /// Parses a stylesheet.
    pub fn parse_stylesheet<'a>(
        &self,
        arena: &'a Arena,
        input: impl Into<Input<'a>>,
    ) -> Result<Stylesheet<'a>, Error> {
        let (root, diagnostics) = parse(self, arena, input.into(), Goal::Stylesheet)?;
        Ok(Stylesheet { root, diagnostics: arena.alloc(diagnostics)? })
    }

    /// Parses what a rule set has between its braces, as in a `style` attribute.
    pub fn parse_declaration_list<'a, I: Into<Input<'a>>>(
        &self,
        arena: &'a Arena,
        input: I,
    ) -> Result<Parsed<'a, impl Iterator<Item = Declaration<'a>> + Clone + use<'a, I>>, Error> {
        let (root, diagnostics) = parse(self, arena, input.into(), Goal::Declarations)?;
        Ok(Parsed { value: root.children().map(Declaration), diagnostics })
    }
}
