//! The jobs, and who does each.

use serde::Serialize;
use simdcss::{Arena, Kernel, Parser, TokenKind};

use crate::support::ours;
use crate::support::peers::{self, FlatTree, NoTree};

#[derive(Clone, Copy, PartialEq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Job {
    Tokenize,
    Tree,
    /// Tree, then every value by a walk
    Visit,
    /// Tree, then every value as columns
    Columns,
    /// Tree, then every value in order, from the columns
    Valued,
    /// Tree, then every URL that it refers to
    Urls,
    /// Tree, then all numbers
    Numbers,
    /// Style attributes
    Small,
    /// Those of under 24 bytes
    Tiny,
    #[cfg(feature = "heavy")]
    Validate,
    #[cfg(feature = "heavy")]
    Typed,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Simdcss,
    /// simdcss with a new arena for each input.
    ColdArena,
    /// The peer that ratios are taken against.
    Baseline,
    Peer,
    /// A peer that builds a typed tree.
    #[cfg_attr(not(feature = "heavy"), expect(dead_code))]
    MoreWork,
    /// No parser can be faster.
    Limit,
}

type Run<'i> = Box<dyn FnMut(&'i str) -> usize + 'i>;

pub struct Contender<'i> {
    pub name: String,
    pub role: Role,
    /// Makes one that has not run yet, and so holds no memory.
    pub start: Box<dyn Fn() -> Run<'i> + 'i>,
}

/// A contender that keeps a `T` from one input to the next.
pub fn contender<'i, T: Default + 'i>(
    name: &str,
    role: Role,
    run: impl Fn(&mut T, &'i str) -> usize + Copy + 'i,
) -> Contender<'i> {
    let start = move || -> Run<'i> {
        let mut kept = T::default();
        Box::new(move |css| run(&mut kept, css))
    };
    Contender { name: name.to_owned(), role, start: Box::new(start) }
}

impl Job {
    pub fn title(self) -> &'static str {
        match self {
            Job::Tokenize => "Tokenize",
            Job::Tree => "Build the tree",
            Job::Visit => "Tree and every value, by a walk",
            Job::Columns => "Tree and every value, as columns",
            Job::Valued => "Tree and every value, in order",
            Job::Urls => "Build the tree and find all urls",
            Job::Numbers => "Build the tree and find all numbers",
            Job::Small => "Style attributes",
            Job::Tiny => "Style attributes of under 24 bytes",
            #[cfg(feature = "heavy")]
            Job::Validate => "Parse and validate",
            #[cfg(feature = "heavy")]
            Job::Typed => "Validate, split and read values",
        }
    }

    pub fn contenders<'i>(self) -> Vec<Contender<'i>> {
        let job = match self {
            Job::Tokenize => ours::tokenize,
            Job::Tree => ours::tree,
            Job::Visit => ours::visit,
            Job::Columns => ours::columns,
            Job::Valued => ours::valued,
            Job::Small | Job::Tiny => ours::style_attribute,
            Job::Urls => return crate::urls::contenders(),
            Job::Numbers => return query(ours::NUMBERS),
            #[cfg(feature = "heavy")]
            Job::Validate => return crate::validate::contenders(),
            #[cfg(feature = "heavy")]
            Job::Typed => return crate::typed::contenders(),
        };
        let warm = |kernel: Kernel| {
            let run = move |arena: &mut Arena, css| job(Parser::new().kernel(kernel), arena, css);
            contender(&format!("simdcss {kernel}"), Role::Simdcss, run)
        };
        let mut all: Vec<_> = Kernel::available().map(warm).collect();
        let best = Kernel::available().next().expect("the portable kernel runs anywhere");
        let cold = move |(): &mut (), css| job(Parser::new().kernel(best), &mut Arena::new(), css);
        all.push(contender(&format!("simdcss {best}"), Role::ColdArena, cold));

        match self {
            Job::Tokenize => all.extend([
                contender("css_lexer", Role::Baseline, |(), css| peers::css_lexer_tokenize(css)),
                contender("cssparser", Role::Peer, |(), css| peers::cssparser_tokenize(css)),
                contender("memcpy", Role::Limit, copy),
            ]),
            Job::Tree => {
                all.push(contender("cssparser", Role::Baseline, FlatTree::tree));
                #[cfg(feature = "heavy")]
                all.extend([
                    contender("lightningcss", Role::MoreWork, heavy::lightningcss),
                    contender("oxc-css-parser", Role::MoreWork, heavy::oxc),
                ]);
            }
            Job::Visit | Job::Columns | Job::Valued => all.extend([
                contender("cssparser", Role::Baseline, FlatTree::visit),
                contender("cssparser, storing nothing", Role::Peer, NoTree::visit),
            ]),
            Job::Small | Job::Tiny => all.extend([
                contender("cssparser", Role::Baseline, FlatTree::style_attribute),
                contender("cssparser, storing nothing", Role::Peer, NoTree::style_attribute),
            ]),
            Job::Urls | Job::Numbers => {}
            #[cfg(feature = "heavy")]
            Job::Validate | Job::Typed => {}
        }
        all
    }
}

/// The two ways to find the tokens of `kinds`, against the time for our tree alone.
fn query<'i>(kinds: &'static [TokenKind]) -> Vec<Contender<'i>> {
    let parser = Parser::new();
    let in_bulk = move |arena: &mut Arena, css| ours::query(parser, arena, css, kinds);
    let by_walk = move |arena: &mut Arena, css| ours::query_by_walk(parser, arena, css, kinds);
    let tree = move |arena: &mut Arena, css| ours::tree(parser, arena, css);
    vec![
        contender("simdcss, of_kinds", Role::Simdcss, in_bulk),
        contender("simdcss, by a walk", Role::Simdcss, by_walk),
        contender("simdcss, the tree alone", Role::Baseline, tree),
    ]
}

fn copy(to: &mut Vec<u8>, css: &str) -> usize {
    to.clear();
    to.extend_from_slice(css.as_bytes());
    std::hint::black_box(to).len()
}

#[cfg(feature = "heavy")]
pub mod heavy {
    use lightningcss::stylesheet::{ParserOptions, StyleSheet};
    use oxc_css_parser::{Allocator, Parser, Syntax, ast};

    use super::GAVE_UP;

    pub fn lightningcss((): &mut (), css: &str) -> usize {
        let options = ParserOptions { error_recovery: true, ..ParserOptions::default() };
        StyleSheet::parse(css, options).map_or(GAVE_UP, |sheet| sheet.rules.0.len())
    }

    pub fn oxc(allocator: &mut Allocator, css: &str) -> usize {
        allocator.reset();
        let parsed = Parser::new(allocator, css, Syntax::Css).parse::<ast::Stylesheet>();
        parsed.map_or(GAVE_UP, |sheet| sheet.statements.len())
    }
}

/// What a contender gives when it stops at an error. Its time for that input does not count.
pub const GAVE_UP: usize = usize::MAX;
