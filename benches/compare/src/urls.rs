//! The job of finding every URL of a stylesheet.

use simdcss::{Arena, Parser};

use crate::jobs::{Contender, Role, contender};
use crate::support::ours;

/// Listing and rewriting URLs, against the time for our tree alone.
pub fn contenders<'i>() -> Vec<Contender<'i>> {
    let ours = |name, role, job: fn(Parser, &mut Arena, &str) -> usize| {
        contender(name, role, move |arena: &mut Arena, css| job(Parser::new(), arena, css))
    };
    vec![
        ours("simdcss, urls", Role::Simdcss, list),
        ours("simdcss, rewrite_urls", Role::Simdcss, rewrite),
        ours("simdcss, the tree alone", Role::Baseline, ours::tree),
        contender("css-module-lexer", Role::Peer, css_module_lexer_urls),
    ]
}

/// Builds the tree, then decodes every URL that it refers to.
fn list(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    let sheet = parser.parse_stylesheet(arena, css).expect("within the limits");
    sheet.urls().map(|url| url.value().to_cow().len()).sum()
}

/// Builds the tree, then writes the text with a folder before every URL but those that hold data.
fn rewrite(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    let mut editor = parser.parse_stylesheet(arena, css).expect("within the limits").editor();
    editor.rewrite_urls(|url| {
        (!url.value().starts_with("data:")).then(|| format!("/archive/{}", url.value()))
    });
    std::hint::black_box(editor.to_text().expect("no two URLs overlap")).len()
}

/// `Mode::Css` is its fastest, which looks for nothing of CSS Modules. It decodes no escapes.
fn css_module_lexer_urls((): &mut (), css: &str) -> usize {
    use css_module_lexer::{Dependency, Mode, Warning, lex_dependencies};

    let mut sum = 0;
    let add = |dependency: &Dependency<'_>| {
        if let Dependency::Url { request, .. } | Dependency::Import { request, .. } = dependency {
            sum += request.len();
        }
    };
    lex_dependencies(css, Mode::Css, add, |_: Warning<'_>| {});
    sum
}
