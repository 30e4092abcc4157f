//! The older syntaxes: the 2013 draft of CSS Syntax 3, CSS 2.2 and CSS2.
//!
//! A [`Parser`] hands its limits to a parser for one of them. The three share a [`Token`].
//! [`Values`](crate::Values) of the default syntax are read again from their text, and spans then
//! count from its start.
//!
//! | Syntax | Choose it with | Tree |
//! |---|---|---|
//! | The 2013 draft | [`Parser::css3_2013`] | [`css3_2013`]: rules and component values |
//! | CSS 2.2 | [`Parser::css22`] | [`css2`]: selectors, declarations and terms |
//! | CSS2 (1998) | [`Parser::css2`] | [`css2`] |
//!
//! ```
//! let (arena, parser) = (simdcss::Arena::new(), simdcss::Parser::new());
//! let names = |tokens: simdcss::legacy::Tokens| tokens.map(|it| it.name()).collect::<Vec<_>>();
//!
//! assert_eq!(names(parser.css3_2013().tokenize(&arena, "-2em")?), ["dimension"]);
//! assert_eq!(names(parser.css22().tokenize(&arena, "-2em")?), ["EMS"]);
//! assert_eq!(names(parser.css2().tokenize(&arena, "-2em")?), ["DELIM", "EMS"]);
//! # Ok::<(), simdcss::Error>(())
//! ```

// Each imports only from those before it.
mod kind;

mod tape;

mod scan;

mod links;

mod token;

pub mod css2;
pub mod css3_2013;

pub use kind::TokenKind;
pub use token::{Token, Tokens};

use crate::Parser;
use kind::Syntax;

/// The older syntaxes. They keep this parser's limits; its idents and kernel do not apply.
impl Parser {
    /// A parser for the 2013 draft of CSS Syntax 3.
    pub const fn css3_2013(self) -> css3_2013::Parser {
        css3_2013::Parser { limits: self }
    }

    /// A parser for the grammar of CSS 2.2.
    pub const fn css22(self) -> css2::Parser {
        css2::Parser { limits: self, syntax: Syntax::Css22 }
    }

    /// A parser for the grammar of CSS2 (1998).
    pub const fn css2(self) -> css2::Parser {
        css2::Parser { limits: self, syntax: Syntax::Css2 }
    }
}
