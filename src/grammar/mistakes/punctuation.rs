//! A `;` that is missing or extra, and a `!` out of place. Each function reads one rule's prelude
//! or one declaration. A missing `;` is reported at the last token before its place.

use core::ops::Range;

use super::Report;
use crate::diagnostic::{Cause, Code, Diagnostic};
use crate::error::Error;
use crate::grammar::hacks::is_ie_hack;
use crate::grammar::names::{Property, has_vendor_prefix};
use crate::grammar::selector::{ListLimits, SelectorParser};
use crate::scan::{Tag, Tape};
use crate::tree::{AtRule, Block, ComponentValue, Declaration, QualifiedRule, Values};

/// The at-rules that never have a block.
const STATEMENTS: [&str; 4] = ["import", "charset", "namespace", "custom-media"];

/// The first token of each of `values`, without whitespace and comments.
fn significant(values: Values<'_>) -> impl Iterator<Item = u32> + Clone + use<'_> {
    let mut rest = values.extent();
    core::iter::from_fn(move || {
        let index = values.tape().skip_trivia(rest.start);
        (index < rest.end).then(|| rest.start = values.linked.after_value(index)).map(|()| index)
    })
}

/// The last token before `index` that is neither whitespace nor a comment. There must be one.
fn previous(tape: &Tape<'_>, index: u32) -> u32 {
    tape.trim_trivia(0, index) - 1
}

/// The bytes of the token after which a `;` is missing, if `next` starts what should follow it.
fn before_gap(tape: &Tape<'_>, next: u32) -> Range<usize> {
    tape.token_span(previous(tape, next))
}

/// Whether only whitespace and comments are before the token `index` on its line.
fn starts_line(tape: &Tape<'_>, index: u32) -> bool {
    tape.source()[tape.span(tape.trim_trivia(0, index)..index)].contains(['\n', '\r'])
}

/// Reports each `;` that is missing within `declaration`, and each stray `!`.
pub fn declaration(declaration: Declaration<'_>, report: Report<'_>) -> Result<(), Error> {
    let (linked, entry) = (declaration.tree.linked, declaration.tree.entry(declaration.index));
    let tape = &linked.tape;
    let value = Values::new(linked, tape.skip_trivia(entry.first + 1) + 1..entry.stop);
    if let Some(block) = significant(value).find(|&index| tape.tag(index) == Tag::OpenCurly) {
        // Unless the block is a nested rule's, it is for some script, in a language of its own.
        let rule = nested_rule(Values::new(linked, value.start..block));
        let mistake = rule.map(|at| Diagnostic::new(Code::MissingSemicolon, before_gap(tape, at)));
        return mistake.map_or(Ok(()), report);
    }
    let is_custom = declaration.is_custom_property();
    let starts_item = |index| starts_item(value, index, is_custom);
    for index in significant(value) {
        if starts_item(index) {
            report(Diagnostic::new(Code::MissingSemicolon, before_gap(tape, index)))?;
        } else if !is_custom && ends_in_property(value, index) {
            let words = "a `;` is missing in this word, before the name of the next property";
            report(Diagnostic::new(Code::MissingSemicolon, tape.token_span(index)).saying(words))?;
        } else if linked.token(index).is_delim('!') {
            let word = tape.skip_trivia(index + 1).min(value.end);
            let is_word = word < value.end && tape.tag(word) == Tag::Ident;
            let is_last = || {
                let after = tape.skip_trivia(word + 1);
                after >= value.end || starts_item(after)
            };
            if !(is_word && linked.token(word).is_ident("important") && is_last()) {
                let span = tape.span(index..if is_word { word + 1 } else { index + 1 });
                let is_hack = is_word && is_last_token(value, word) && is_ie_hack(declaration);
                let mistake = Diagnostic::new(Code::StrayExclamation, span);
                report(mistake.caused_by(is_hack.then_some(Cause::IeHack)))?;
            }
        }
    }
    if is_custom { Ok(()) } else { important_in_function(value, report) }
}

/// Where a rule starts among `values`, which are those of a custom property before its first `{`:
/// at a `&`, a `.class` or an at-keyword that starts a later line.
fn nested_rule(values: Values<'_>) -> Option<u32> {
    let (linked, tape) = (values.linked, values.tape());
    let starts_rule = |index| {
        let token = linked.token(index);
        tape.tag(index) == Tag::AtKeyword
            || token.is_delim('&')
            || token.is_delim('.') && tape.tag(index + 1) == Tag::Ident
    };
    // In `--a: .b,⏎.c { … }` the whole value is a rule, which is meant.
    let mut all = significant(values);
    all.next().filter(|&first| !starts_rule(first))?;
    let is_joined = |index| tape.tag(previous(tape, index)) == Tag::Comma;
    all.find(|&index| starts_rule(index) && starts_line(tape, index) && !is_joined(index))
}

/// Reports the `!important` of `rgb(0 0 0 !important)`. Deeper in, as in
/// `if(supports(top: 0 !important): …)`, it can be right.
fn important_in_function(value: Values<'_>, report: Report<'_>) -> Result<(), Error> {
    let (linked, tape) = (value.linked, value.tape());
    for part in value.iter() {
        let ComponentValue::Function(function) = part else { continue };
        for index in significant(function.values()).filter(|&it| linked.token(it).is_delim('!')) {
            let word = tape.skip_trivia(index + 1);
            if tape.tag(word) == Tag::Ident
                && linked.token(word).is_ident("important")
                && tape.tag(tape.skip_trivia(word + 1)) == Tag::CloseParen
            {
                report(Diagnostic::new(Code::StrayExclamation, tape.span(index..word + 1)))?;
            }
        }
    }
    Ok(())
}

/// Whether only whitespace and comments follow the token `index` in `values`.
fn is_last_token(values: Values<'_>, index: u32) -> bool {
    values.tape().skip_trivia(index + 1) >= values.end
}

/// Whether the token `index` of a declaration's `value` is really the start of the next declaration
/// or at-rule.
fn starts_item(value: Values<'_>, index: u32, is_custom: bool) -> bool {
    let (linked, tape) = (value.linked, value.tape());
    let is_star = |index| linked.token(index).is_delim('*');
    let is_first = || previous(tape, index) < value.start;
    if tape.tag(index) == Tag::AtKeyword {
        return !is_custom && !is_first() && starts_line(tape, index);
    }
    // The `*` of the hack `*zoom: 1` is the start, and not the name after it.
    let name = index + u32::from(is_star(index));
    let Some(colon) = colon_after_name(value, name).filter(|_| !is_star(index - 1)) else {
        return false;
    };
    let after = tape.skip_trivia(colon + 1);
    let name = linked.token(name).name(0, 0).to_cow();
    let is_known = name.starts_with("--") || Property::named(&name).is_some();
    if is_custom {
        // Its value can be anything, even `color: red` for a script to use.
        return !is_first() && (name.starts_with("--") || is_known && starts_line(tape, index));
    }
    // No standard value has a colon outside brackets. But these have one that ends no name:
    // `filter: progid:…`, a bare `https://…`, and the second in `top: auto: left: 0`.
    let is_other_colon = name.eq_ignore_ascii_case("progid")
        || tape.tag(after) == Tag::DoubleSlash
        || !is_known && (after >= value.end || colon_after_name(value, after).is_some());
    !is_other_colon && (!is_first() || is_known && starts_line(tape, index))
}

/// Whether the token `index` of `value` has run together with the name of the next declaration, as
/// in `width:1pxheight:2px`.
fn ends_in_property(value: Values<'_>, index: u32) -> bool {
    /// The lengths of the names to look for. Shorter ones, such as `d` and `x`, end too many words.
    const LENGTHS: Range<usize> = 3..48;
    let tape = value.tape();
    if !matches!(tape.tag(index), Tag::Ident | Tag::Hash | Tag::Dimension)
        || tape.tag(index + 1) != Tag::Colon
    {
        return false;
    }
    // In `display:inline-flex: top:0`, a colon stands for the semicolon.
    let after = tape.skip_trivia(index + 2);
    let has_value = after < value.end && colon_after_name(value, after).is_none();
    let word = tape.text(index);
    let is_property = |at| word.get(at..).and_then(Property::named).is_some();
    let mut starts = LENGTHS.filter_map(|len| word.len().checked_sub(len));
    has_value && !is_property(0) && starts.any(is_property)
}

/// The colon, if the tokens of `values` from `index` on are a name and a colon.
fn colon_after_name(values: Values<'_>, index: u32) -> Option<u32> {
    let tape = values.tape();
    let colon = (tape.tag(index) == Tag::Ident).then(|| tape.skip_trivia(index + 1))?;
    (colon < values.end && tape.tag(colon) == Tag::Colon).then_some(colon)
}

fn is_statement(rule: AtRule<'_>) -> bool {
    STATEMENTS.iter().any(|it| rule.name().eq_ignore_ascii_case(it))
}

/// Where a `;` is missing, if `rule` was meant to end with one and ran on into the next rule.
pub fn unended_statement(rule: AtRule<'_>) -> Option<Range<usize>> {
    let (prelude, name) = (rule.prelude(), rule.name());
    let tape = prelude.tape();
    // Without a block, only an at-keyword or a colon can show that the rule ran on.
    let is_telling = |index| tape.tag(index).is_in(Tag::AtKeyword.bit() | Tag::Colon.bit());
    if rule.block().is_none() && !prelude.extent().any(is_telling) {
        return None;
    }
    let is_statement = || is_statement(rule);
    let is_layer = || name.eq_ignore_ascii_case("layer");
    let is_apply = || name.eq_ignore_ascii_case("apply");
    let mut later = significant(prelude).skip(1);

    // Less has variables such as `@phone` in preludes, so an unknown rule needs a new line too.
    let next_rule = later.clone().find(|&index| {
        tape.tag(index) == Tag::AtKeyword
            && (is_statement() || is_layer() || starts_line(tape, index))
            && !(is_apply() && is_utility(prelude, index))
    });
    let next = match rule.block() {
        Some(_) if is_statement() => {
            let on_new_line = next_line(prelude).filter(|&it| next_rule.is_none_or(|at| it < at));
            on_new_line.or(next_rule).or_else(|| later.next())
        }
        // In a list of layer names, only a comma can follow the space after a name.
        Some(_) if is_layer() => later.find(|&index| {
            let before = previous(tape, index);
            let is_spaced = (before..index).any(|it| tape.tag(it) == Tag::Whitespace);
            let is_apart = is_spaced && tape.tag(index) != Tag::Comma;
            tape.tag(before) == Tag::Ident && (is_apart || Some(index) == next_rule)
        }),
        Some(_) if is_apply() => next_rule.or_else(|| nested_rule(prelude)),
        Some(_) => next_rule,
        None => later.find(|&index| Some(index) == next_rule || starts_declaration(prelude, index)),
    };
    next.map(|next| before_gap(tape, next))
}

/// Whether the at-keyword `index` in the `prelude` of Tailwind's `@apply` starts the name of a class,
/// such as `@md:flex` or `@container`, and no rule.
fn is_utility(prelude: Values<'_>, index: u32) -> bool {
    let tape = prelude.tape();
    let has_query = || tape.tag(prelude.end) == Tag::OpenCurly;
    tape.tag(index + 1) != Tag::Whitespace && tape.tag(index + 1) < Tag::STOP
        || tape.text(index).starts_with("@container") && !has_query()
}

/// Whether a declaration starts at the token `index` of the `prelude` of a rule with no block.
fn starts_declaration(prelude: Values<'_>, index: u32) -> bool {
    let tape = prelude.tape();
    let is_word_start = || tape.tag(index - 1).is_trivia();
    let colon = index + 1;
    if tape.tag(colon) != Tag::Colon || tape.tag(index) != Tag::Ident || !is_word_start() {
        return false;
    }
    // Tailwind's variants have a colon too, as in `marker:hidden`, but never a space after it.
    let name = prelude.linked.token(index).name(0, 0).to_cow();
    let is_spaced = tape.tag(colon + 1) == Tag::Whitespace;
    if !is_spaced && !starts_line(tape, index) {
        return false;
    }
    match Property::named(&name) {
        Some(property) => is_spaced || property != Property::Marker,
        None => name.starts_with("--") || is_spaced && starts_line(tape, index),
    }
}

/// The first of `values` that is on a later line than the one before it, unless a comma joins them.
fn next_line(values: Values<'_>) -> Option<u32> {
    let tape = values.tape();
    let is_joined = |index| tape.tag(previous(tape, index)) == Tag::Comma;
    significant(values).skip(1).find(|&index| starts_line(tape, index) && !is_joined(index))
}

/// The mistake in the prelude of `rule`: a `;`, or a declaration that lacks its own.
pub fn qualified_rule(
    rule: QualifiedRule<'_>,
    is_in_list: &mut dyn FnMut() -> bool,
) -> Option<Diagnostic<'static>> {
    let prelude = rule.prelude();
    let (linked, tape) = (prelude.linked, prelude.tape());
    let semicolon = linked.find_value(prelude.extent(), Tag::Semicolon);
    if semicolon < prelude.end {
        return stray_semicolon(prelude, semicolon);
    }
    // `top: 0 .nested { … }` is read as one rule. But `font:hover b { … }` is truly one.
    let colon = colon_after_name(prelude, prelude.start)?;
    let name = linked.token(prelude.start).name(0, 0);
    let is_property = has_vendor_prefix(name) || Property::named(&name.to_cow()).is_some();
    if !is_property || tape.tag(colon + 1) == Tag::Colon {
        return None;
    }
    let value = Values::new(linked, colon + 1..prelude.end);
    let next = next_line(value).or_else(|| significant(value).nth(1))?;
    let is_selector =
        || SelectorParser::new().standard_pseudos().check(prelude, ListLimits::RELATIVE).is_ok();
    (!is_in_list() && !is_selector())
        .then(|| Diagnostic::new(Code::MissingSemicolon, before_gap(tape, next)))
}

/// The mistake of the token `semicolon`, which is in the `prelude` of a rule at the top level.
fn stray_semicolon(prelude: Values<'_>, semicolon: u32) -> Option<Diagnostic<'static>> {
    let tape = prelude.tape();
    // In `// a; b`, before an extra `}`, and after a byte-order mark and `@charset`, the fault is
    // not the semicolon's, and is reported itself.
    let is_at_fault = |index| matches!(tape.tag(index), Tag::DoubleSlash | Tag::CloseCurly);
    if prelude.source().starts_with('\u{FEFF}') || prelude.extent().any(is_at_fault) {
        return None;
    }
    let mistake = Diagnostic::new(Code::StraySemicolon, tape.token_span(semicolon));
    Some(if tape.source()[..tape.start(semicolon)].ends_with("&gt") {
        mistake.saying("CSS does not know `&gt;`, so it spoils this rule; write `>`")
    } else if colon_after_name(prelude, prelude.start).is_some() {
        outside_rule(mistake)
    } else {
        mistake
    })
}

/// The mistake of a `;` just before the rule at the entry `index` of `sheet`, as in
/// `@media print { a {}; b {} }`. At the top level, such a `;` is in the prelude.
pub fn semicolon_before(
    sheet: Block<'_>,
    index: u32,
    is_in_list: &mut dyn FnMut() -> bool,
) -> Option<Diagnostic<'static>> {
    let (tree, tape) = (sheet.tree, sheet.tape());
    // The first entry is at the top level, and every other has a token before it.
    let earlier = (index > sheet.entries().start).then(|| tree.entry(index - 1))?;
    let semicolon = previous(tape, tree.entry(index).first);
    if tape.tag(semicolon) != Tag::Semicolon {
        return None;
    }
    let mistake = Diagnostic::new(Code::StraySemicolon, tape.token_span(semicolon));
    let mistake = match tape.tag(previous(tape, semicolon)) {
        _ if earlier.stop == semicolon => earlier.is_declaration().then(|| outside_rule(mistake)),
        Tag::OpenCurly | Tag::CloseCurly | Tag::Semicolon => Some(mistake),
        // It ends something that the parse has dropped and reported.
        _ => None,
    };
    mistake.filter(|_| is_in_list())
}

/// The mistake of the `;` in `@media print; { … }`.
pub fn semicolon_before_block(rule: AtRule<'_>) -> Option<Diagnostic<'static>> {
    let (tree, entry) = (rule.tree, rule.tree.entry(rule.index));
    let tape = &tree.linked.tape;
    let next = tree.stops_at(entry, Tag::Semicolon).then(|| tape.skip_trivia(entry.stop + 1))?;
    (next < tree.end && tape.tag(next) == Tag::OpenCurly && !is_statement(rule)).then(|| {
        Diagnostic::new(Code::StraySemicolon, tape.token_span(entry.stop))
            .saying("this `;` ends the at-rule before its `{ … }` block, so that block is lost")
    })
}

/// `mistake`, which is a stray `;`, where it ends a declaration.
fn outside_rule(mistake: Diagnostic<'static>) -> Diagnostic<'static> {
    mistake.caused_by(Cause::OutsideRule).saying(
        "this declaration is in no style rule, so it becomes part of the next rule's selector and \
         spoils that rule",
    )
}
