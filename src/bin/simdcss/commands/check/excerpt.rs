//! Shows one diagnostic with the source around it.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use simdcss::{Cause, Diagnostic, Position, Severity};

use super::location::Location;
use crate::job::Sheet;
use crate::terminal::Inert;

/// The most code points shown before the problem, of it, and after it. A minified line can be
/// megabytes long.
const WINDOW: [usize; 3] = [32, 40, 24];

/// `diagnostic`, which is `at` a position of `sheet`, and perhaps `in_page` too.
pub fn render(
    sheet: &Sheet<'_>,
    diagnostic: Diagnostic<'_>,
    at: Position,
    in_page: Option<Location<'_>>,
    is_colored: bool,
) -> String {
    let (text, span) = (sheet.decoded.text(), diagnostic.span());
    let (before, is_cut_before) = on_line(text[..span.start].chars().rev(), WINDOW[0]);
    let (marked, _) = on_line(text[span.clone()].chars(), WINDOW[1]);
    let (after, is_cut_after) = on_line(text[span.start + marked.len()..].chars(), WINDOW[2]);

    let show = |part: &str| Inert(&part.replace('\t', "    ")).to_string();
    let cut = |is_cut: bool| if is_cut { "..." } else { "" };
    let before = cut(is_cut_before).to_owned() + &show(&before.chars().rev().collect::<String>());
    let marked = show(&marked);
    let line = format!("{before}{marked}{}{}", show(&after), cut(is_cut_after));

    let level =
        if diagnostic.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.clone().primary_title(Inert(diagnostic.message()).to_string());
    // The column of a snippet would be the one in the window.
    let origin = Origin::path(Inert(sheet.source).to_string()).line(at.line).char_column(at.column);
    let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
    let snippet = Snippet::source(&line).line_start(at.line).annotation(mark);
    let heading = title.id(diagnostic.code().name()).element(origin);

    let in_page = in_page.map(|it| Level::NOTE.message(format!("in the page, this is at {it}")));
    let is_hack = diagnostic.cause() == Some(Cause::IeHack);
    let help = is_hack.then(|| Level::HELP.message("`--allow ie-hack` accepts such hacks"));

    let renderer = if is_colored { Renderer::styled() } else { Renderer::plain() };
    let groups =
        [heading, Group::with_level(level).element(snippet).elements(in_page).elements(help)];
    let shown = renderer.term_width(1000).render(&groups);
    // Each group brings an empty line of the margin.
    let mut lines: Vec<&str> = shown.lines().collect();
    lines.dedup();
    lines.join("\n")
}

/// Up to `most` of `chars` before a line ends, and whether there are more.
fn on_line(chars: impl Iterator<Item = char>, most: usize) -> (String, bool) {
    let mut chars = chars.take_while(|char| !matches!(char, '\n' | '\r' | '\x0C')).fuse();
    (chars.by_ref().take(most).collect(), chars.next().is_some())
}
