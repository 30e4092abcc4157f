//! Chooses the diagnostic for each problem, with words for the mistakes that people really make.

use crate::diagnostic::{Cause, Code, Diagnostic};
use crate::scan::{Tag, Tape};
use crate::token::TokenKind;
use crate::tree::{ComponentValue, Values};

/// The diagnostic for a token that the first pass noticed.
#[cold]
pub fn token(tape: &Tape<'_>, index: u32) -> Option<Diagnostic<'static>> {
    let span = tape.span(index..index + 1);
    let plain = |code: Code| Diagnostic::new(code, span.clone());
    Some(match tape.tag(index) {
        Tag::UnclosedComment => Diagnostic::new(Code::UnclosedComment, span.start..span.start + 2),
        Tag::UnclosedString => plain(Code::UnclosedString),
        Tag::UnclosedUrl => plain(Code::UnclosedUrl),
        Tag::BadString => plain(Code::BadString),
        Tag::BadUrl => plain(Code::BadUrl),
        Tag::OddDelim if tape.text(index) == "\\" => plain(Code::InvalidEscape),
        Tag::OddDelim => plain(Code::NonAsciiDelim),
        // Not in `https://`, and once for `///`.
        Tag::DoubleSlash if tape.source()[..span.start].ends_with([':', '/']) => return None,
        Tag::DoubleSlash => Diagnostic::new(Code::LineComment, span.start..span.end + 1),
        Tag::CloseCurly => plain(Code::UnmatchedCloser).saying(
            "this `}` closes nothing: it is extra, or a `(` or `[` before it is still open",
        ),
        Tag::CloseParen => plain(Code::UnmatchedCloser).saying("this `)` matches no `(`"),
        Tag::CloseSquare => plain(Code::UnmatchedCloser).saying("this `]` matches no `[`"),
        Tag::OpenCurly => plain(Code::UnclosedBlock)
            .saying("this block is missing its `}`, so the rest of the input is inside it"),
        Tag::OpenSquare => plain(Code::UnclosedBlock)
            .saying("this `[` is missing its `]`, so the rest of the input is inside it"),
        _ => plain(Code::UnclosedBlock)
            .saying("this `(` is missing its `)`, so the rest of the input is inside it"),
    })
}

/// The error for a name that ends with the input, in the middle of an escape.
#[inline(always)]
pub fn cut_escape(tape: &Tape<'_>) -> Option<Diagnostic<'static>> {
    let last = tape.end().checked_sub(1).filter(|&last| tape.is_escaped(last))?;
    let is_name =
        matches!(tape.tag(last), Tag::Ident | Tag::AtKeyword | Tag::Hash | Tag::Dimension);
    let backslashes = tape.text(last).bytes().rev().take_while(|&byte| byte == b'\\').count();
    let end = tape.source().len();
    (is_name && backslashes % 2 == 1).then(|| Diagnostic::new(Code::InvalidEscape, end - 1..end))
}

/// The warning for a stylesheet that starts with a tag or a doctype.
#[inline(always)]
pub fn html(input: Values<'_>) -> Option<Diagnostic<'static>> {
    let tape = input.tape();
    let first = tape.start(tape.skip_trivia(input.start));
    if tape.source().as_bytes().get(first) == Some(&b'<') { html_tag(input) } else { None }
}

#[cold]
fn html_tag(input: Values<'_>) -> Option<Diagnostic<'static>> {
    let mut values = input.iter().skip_whitespace().map_while(ComponentValue::as_token);
    let open = values.next().filter(|token| token.is_delim('<'))?;
    let next = values.next()?;
    let is_tag = next.kind() == TokenKind::Ident || next.is_delim('!') || next.is_delim('?');
    is_tag.then(|| Diagnostic::new(Code::HtmlDocument, open.span().start..next.span().end))
}

/// The diagnostic for `values` that error recovery drops.
#[cold]
pub fn dropped(code: Code, values: Values<'_>) -> Diagnostic<'static> {
    let diagnostic = Diagnostic::new(code, values.trim().span());
    let mut tokens = values.iter().skip_whitespace().map_while(ComponentValue::as_token);
    let Some(first) = tokens.next() else { return diagnostic };
    let is_name = |kind: Option<TokenKind>| kind == Some(TokenKind::Ident);
    let [second, third] = [(); 2].map(|()| tokens.next().map(|token| token.kind()));
    let is_declaration = is_name(Some(first.kind())) && second == Some(TokenKind::Colon);

    let (cause, words) = match code {
        Code::MissingBlock if is_declaration && values.source().contains(';') => (
            Some(Cause::OutsideRule),
            "declarations must be inside a rule's `{ … }` block, so these are dropped",
        ),
        Code::InvalidDeclaration if first.tag() == Tag::DoubleSlash => (
            Some(Cause::LineComment),
            "everything from `//` to the next `;` or `}` is dropped, as CSS has no line comments",
        ),
        Code::InvalidDeclaration if is_name(second) && third == Some(TokenKind::Colon) => {
            match first.source() {
                "*" => (
                    (!holds_another_declaration(values)).then_some(Cause::IeHack),
                    "a `*` before a property is a hack for Internet Explorer 7 and older; \
                     every other browser drops this declaration",
                ),
                "$" => (
                    Some(Cause::SassVariable),
                    "a property name cannot start with `$`; Sass must be compiled to CSS first",
                ),
                _ => (
                    Some(Cause::InvalidName),
                    "a declaration must start with one property name, so this one is dropped",
                ),
            }
        }
        Code::InvalidDeclaration if is_declaration => {
            (None, "a `{ … }` block can only be the whole value of a declaration")
        }
        Code::InvalidDeclaration if is_name(Some(first.kind())) => (
            Some(Cause::MissingColon),
            "a `:` must follow the property name, so this declaration is dropped",
        ),
        Code::InvalidDeclaration if second == Some(TokenKind::Colon) => (
            Some(Cause::InvalidName),
            "this is not a valid property name, so the declaration is dropped",
        ),
        _ => return diagnostic,
    };
    diagnostic.saying(words).caused_by(cause)
}

/// Whether a second `name:` is among `values`, as in `*zoom: 1 color: red`. More than a hack is then
/// lost, and to allow hacks must not hide that. The `progid:` of a filter is no declaration.
pub(crate) fn holds_another_declaration(values: Values<'_>) -> bool {
    // Old sheets have thousands of hacks, and nearly all have only their own colon.
    if values.tokens().iter().filter(|token| token.tag() == Tag::Colon).nth(1).is_none() {
        return false;
    }
    let tokens = || values.iter().skip_whitespace().map(ComponentValue::as_token);
    let mut names = tokens().zip(tokens().skip(1)).filter(|pair| match pair {
        (Some(name), Some(colon)) => colon.tag() == Tag::Colon && !name.is_ident("progid"),
        _ => false,
    });
    names.nth(1).is_some()
}
