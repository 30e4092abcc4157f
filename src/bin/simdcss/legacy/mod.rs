//! `--syntax`, and what `tokens`, `parse` and `check` do under the older syntaxes.
//! `docs/syntaxes.md` lists the keys of their JSON.

mod css2;
mod css3_2013;
mod token;

use clap::parser::ValueSource;
use clap::{ArgMatches, ValueEnum};
use simdcss::legacy::TokenKind;
use simdcss::{Diagnostics, Error};

use crate::job::{Failure, Sheet, Tally};
use crate::json::{Json, Line};
use crate::kind::Kind;

/// The options that only the default syntax has a meaning for.
const CSS3_ONLY: [&str; 3] = ["dialect", "idents", "validate"];

#[derive(clap::Args)]
pub struct Choice {
    /// The definition of CSS to read by
    #[arg(long, default_value = "css3")]
    syntax: Syntax,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Syntax {
    /// CSS Syntax Level 3, as browsers read today
    Css3,
    /// Its draft of 2013
    #[value(name = "css3-2013")]
    Css3_2013,
    /// The grammar of CSS 2.2
    Css22,
    /// The grammar of CSS2 (1998)
    Css2,
}

/// A parser for one of the older syntaxes.
pub enum Older {
    Draft(simdcss::legacy::css3_2013::Parser),
    Grammar(simdcss::legacy::css2::Parser),
}

impl Choice {
    /// The parser for `sheet`, unless the syntax is the default one.
    pub fn older(&self, sheet: &Sheet<'_>) -> Option<Older> {
        match self.syntax {
            Syntax::Css3 => None,
            Syntax::Css3_2013 => Some(Older::Draft(sheet.parser.css3_2013())),
            Syntax::Css22 => Some(Older::Grammar(sheet.parser.css22())),
            Syntax::Css2 => Some(Older::Grammar(sheet.parser.css2())),
        }
    }
}

impl Older {
    pub fn tokens(&self, sheet: &Sheet<'_>, mut json: Json<'_, '_>) -> Result<Tally, Failure> {
        let (arena, text) = (sheet.arena, sheet.decoded.text());
        let tokens = match self {
            Older::Draft(parser) => parser.tokenize(arena, text)?,
            Older::Grammar(parser) => parser.tokenize(arena, text)?,
        };
        for token in tokens {
            if json.extras.comments || token.kind() != TokenKind::Comment {
                token::begin(&mut json, token, token.span());
                json.end_token_line(sheet)?;
            }
        }
        Ok(Tally::default())
    }

    pub fn parse(&self, kind: Kind, line: Line<'_, '_>) -> Result<Tally, Failure> {
        match self {
            Older::Draft(parser) => css3_2013::parse(parser, kind, line)?,
            Older::Grammar(parser) => css2::parse(parser, kind, line)?,
        }
        Ok(Tally::default())
    }

    pub fn check<'a>(&self, sheet: &Sheet<'a>) -> Result<Diagnostics<'a>, Error> {
        let Sheet { arena, decoded, is_attribute, .. } = *sheet;
        Ok(match self {
            Older::Draft(parser) if is_attribute => {
                parser.parse_declaration_list(arena, decoded)?.diagnostics()
            }
            Older::Grammar(parser) if is_attribute => {
                parser.parse_declaration_list(arena, decoded)?.diagnostics()
            }
            Older::Draft(parser) => parser.parse_stylesheet(arena, decoded)?.diagnostics(),
            Older::Grammar(parser) => parser.parse_stylesheet(arena, decoded)?.diagnostics(),
        })
    }
}

impl Syntax {
    fn has(self, kind: Kind) -> bool {
        match self {
            Syntax::Css3 => !matches!(kind, Kind::RuleList | Kind::DeclarationList),
            Syntax::Css3_2013 => !matches!(kind, Kind::StylesheetContents | Kind::BlockContents),
            Syntax::Css22 | Syntax::Css2 => {
                matches!(kind, Kind::Stylesheet | Kind::DeclarationList)
            }
        }
    }
}

/// Why the call is wrong, if it has an option with no meaning for its syntax.
pub fn conflict(call: &ArgMatches) -> Option<String> {
    let (_, options) = call.subcommand()?;
    let syntax = *options.try_get_one::<Syntax>("syntax").ok()??;
    let is_given = |id: &&str| options.value_source(id) == Some(ValueSource::CommandLine);
    let mut given = options.ids().map(|id| id.as_str()).filter(is_given);
    if let Some(option) = given.find(|id| syntax != Syntax::Css3 && CSS3_ONLY.contains(id)) {
        return Some(format!("'--{option}' has no meaning for '--syntax {}'", name(&syntax)));
    }
    let kind = options.try_get_one::<Kind>("kind").ok()?.filter(|&&kind| !syntax.has(kind))?;
    let usable = Kind::value_variants().iter().filter(|&&kind| syntax.has(kind));
    let usable = usable.map(name).collect::<Vec<_>>().join(", ");
    Some(format!("'--syntax {}' has no '--as {}'; it has: {usable}", name(&syntax), name(kind)))
}

fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
