//! Shows one diagnostic with the source around it.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use simdcss::{Cause, Diagnostic, Severity};

use super::location::Location;
use crate::terminal::Inert;

/// The most code points shown before the problem, of it, and after it. A minified line can be
/// megabytes long.
const WINDOW: [usize; 3] = [32, 40, 24];

/// `diagnostic`, which is about `text`. It is `at` a place, and perhaps `in_page` too.
pub fn render(
    text: &str,
    diagnostic: Diagnostic<'_>,
    at: Location<'_>,
    in_page: Option<Location<'_>>,
    is_colored: bool,
) -> String {
    let span = diagnostic.span();
    let (before, is_cut_before) = on_line(text[..span.start].chars().rev(), WINDOW[0]);
    let (marked, _) = on_line(text[span.clone()].chars(), WINDOW[1]);
    let (after, is_cut_after) = on_line(text[span.start + marked.len()..].chars(), WINDOW[2]);

    let cut = |is_cut: bool| if is_cut { "..." } else { "" };
    let mut line = String::from(cut(is_cut_before));
    let start = show(&mut line, &String::from_iter(before.chars().rev()));
    let end = show(&mut line, &marked);
    show(&mut line, &after);
    line += cut(is_cut_after);

    let level =
        if diagnostic.severity() == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.clone().primary_title(for_log(diagnostic.message()));
    // The column of a snippet would be the one in the window.
    let origin = Origin::path(for_log(at.file)).line(at.start.line).char_column(at.start.column);
    let mark = AnnotationKind::Primary.span(start..end);
    let snippet = Snippet::source(&line).line_start(at.start.line).annotation(mark);
    let heading = title.id(diagnostic.code().name()).element(origin);

    let in_page =
        in_page.map(|it| Level::NOTE.message(for_log(format!("in the page, this is at {it}"))));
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

/// `text` as it may stand in a log. GitHub Actions takes `##[` anywhere in a line for the start of a
/// command.
pub fn for_log(text: impl Into<String>) -> String {
    let text = text.into();
    // With no early exit, this test of the usual text compiles to vectors.
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'#');
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return text;
    }
    Inert(&text).to_string().replace("##[", "##\\u{5b}")
}

/// Adds `part` of the source to `line`, and gives the new length of that.
fn show(line: &mut String, part: &str) -> usize {
    // A `##[` can have begun in the part before.
    line.push_str(&part.replace('\t', "    "));
    *line = for_log(std::mem::take(line));
    line.len()
}

/// Up to `most` of `chars` before a line ends, and whether there are more.
fn on_line(chars: impl Iterator<Item = char>, most: usize) -> (String, bool) {
    let mut chars = chars.take_while(|char| !matches!(char, '\n' | '\r' | '\x0C')).fuse();
    (chars.by_ref().take(most).collect(), chars.next().is_some())
}
