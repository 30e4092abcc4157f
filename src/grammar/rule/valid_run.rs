//! Keeps the usual run of style rules and declarations in one tight loop. Whatever it does not keep
//! goes to `rules` and `declarations`, which are the definition.

use super::Context;
use super::at_rules::BlockKind;
use super::declarations::{DeclarationJudge, Verdict, controls_animation, has_unknown_prefix};
use super::hook::RestOfBlock;
use crate::grammar::Contents;
use crate::grammar::dead::{DeadValues, Recalled, selectors};
use crate::grammar::names::{PROPERTIES, Property, has_vendor_prefix};
use crate::grammar::selector::ListLimits;
use crate::grammar::value::StandardGrammars;
use crate::grammar::value::{is_plain_var, substitution_grammar};
use crate::scan::Tag;
use crate::tree::layout::{Entry, Linked};
use crate::tree::{Declaration, Values};

/// What the block that is being read may hold.
#[derive(Clone, Copy)]
struct BlockTerms {
    takes_declarations: bool,
    /// A keyframe takes no `!important`, and not every property.
    is_keyframe: bool,
    /// What the selectors of its style rules may be, if it takes any.
    selectors: Option<ListLimits>,
    checks_values: bool,
}

/// How far the entries are kept.
#[derive(Clone, Copy)]
struct KeptSoFar {
    next: u32,
    /// The last style rule, and the entry after its contents. While `next` is before that, the rule
    /// is not yet kept as a whole.
    rule: u32,
    rule_end: u32,
}

/// How many entries at the start of `rest` are valid declarations, and valid style rules that hold
/// nothing else. If it is to look for `dead` CSS, it also stops before any of that.
pub fn keep_leading(
    grammars: &mut StandardGrammars,
    judge: &DeclarationJudge,
    mut dead: Option<&mut DeadValues>,
    context: &mut Context,
    RestOfBlock { tree, next: start, end }: RestOfBlock<'_>,
) -> u32 {
    let is_style = context.kind == BlockKind::Style;
    let is_keyframe = context.kind == BlockKind::Properties && context.descriptors.is_empty();
    let takes_rules = context.kind.holds_style_rules()
        && matches!(context.contents, Contents::RuleList | Contents::BlockContents);
    let terms = BlockTerms {
        takes_declarations: is_style || is_keyframe && judge.knows_standard,
        is_keyframe,
        selectors: takes_rules.then(|| context.selector_limits()),
        checks_values: judge.knows_standard,
    };
    if !judge.given.is_empty() || !(terms.takes_declarations || takes_rules) {
        return 0;
    }

    let (linked, entries) = (tree.linked, &tree.entries[..end as usize]);
    let mut kept = KeptSoFar { next: start, rule: start, rule_end: start };
    loop {
        kept = keep_usual(grammars, dead.as_deref(), linked, entries, terms, kept);
        // An entry that is only unusual does not end the run.
        let Some(&entry) = entries.get(kept.next as usize) else { break };
        let is_in_rule = kept.next < kept.rule_end;
        let is_valid = if entry.is_declaration() {
            let context = if is_in_rule { Context::STYLE_RULE } else { *context };
            let declaration = Declaration { tree, index: kept.next };
            let fits = is_in_rule || terms.takes_declarations;
            // Most that come here are usual, but for a shape with `var()` that is new to `dead`.
            let is_new_shape = dead.is_some()
                && fits
                && is_usual(grammars, None, linked, entry, terms.is_keyframe)
                && has_var(declaration.values()) == Some(true);
            let verdict = match is_new_shape {
                true => Ok(Verdict::Unchecked),
                false => judge.verdict(grammars, context, declaration),
            };
            verdict.is_ok_and(|it| is_kept(grammars, dead.as_deref_mut(), declaration, it))
        } else {
            let is_style_rule = !is_in_rule && linked.tape.tag(entry.first) != Tag::AtKeyword;
            let prelude = Values::new(linked, entry.first..entry.stop);
            let limits = terms.selectors.filter(|_| is_style_rule);
            limits.is_some_and(|it| starts_style_rule(grammars, prelude, it, dead.is_some()))
        };
        if !is_valid {
            kept.next = if is_in_rule { kept.rule } else { kept.next };
            break;
        } else if !entry.is_declaration() {
            (kept.rule, kept.rule_end) = (kept.next, entry.next);
        }
        kept.next += 1;
    }
    if kept.next > start {
        context.begin_body();
    }
    kept.next - start
}

/// Whether a `declaration` with this `verdict` is kept with no diagnostic.
fn is_kept(
    grammars: &mut StandardGrammars,
    dead: Option<&mut DeadValues>,
    declaration: Declaration<'_>,
    verdict: Verdict,
) -> bool {
    let is_alive = |dead: &mut DeadValues| {
        matches!(dead.find(grammars, declaration, verdict == Verdict::Valid), Ok(None))
    };
    verdict != Verdict::Invalid && dead.is_none_or(is_alive)
}

/// Whether `prelude` is that of an ordinary style rule, and gets no diagnostic.
fn starts_style_rule(
    grammars: &mut StandardGrammars,
    prelude: Values<'_>,
    limits: ListLimits,
    looks_for_dead: bool,
) -> bool {
    let parser = &mut grammars.workspace.selectors;
    if parser.check(prelude, limits).is_err() || grammars.vocabulary.style_rule(prelude).is_some() {
        return false;
    }
    let may_be_dead = looks_for_dead && parser.has_met_oddity();
    !may_be_dead || selectors::findings(parser, prelude).next().is_none()
}

/// Moves on past the usual `entries`. It only reads, so that the compiler can keep what it needs in
/// registers.
#[inline(never)]
fn keep_usual(
    grammars: &StandardGrammars,
    dead: Option<&DeadValues>,
    linked: &Linked<'_>,
    entries: &[Entry],
    terms: BlockTerms,
    mut kept: KeptSoFar,
) -> KeptSoFar {
    while let Some(&entry) = entries.get(kept.next as usize) {
        let is_in_rule = kept.next < kept.rule_end;
        if entry.is_declaration() {
            let fits = is_in_rule | terms.takes_declarations;
            if !fits
                || terms.checks_values
                    && !is_usual(grammars, dead, linked, entry, terms.is_keyframe)
            {
                break;
            }
        } else {
            // An at-keyword is no usual selector.
            let prelude = Values::new(linked, entry.first..entry.stop);
            let limits = terms.selectors.filter(|_| !is_in_rule);
            if !limits.is_some_and(|limits| grammars.workspace.selectors.is_usual(prelude, limits))
            {
                break;
            }
            (kept.rule, kept.rule_end) = (kept.next, entry.next);
        }
        kept.next += 1;
    }
    kept
}

/// Whether the declaration `entry` is a usual one, and so surely valid or unchecked, and not
/// `dead`.
#[inline(always)]
fn is_usual(
    grammars: &StandardGrammars,
    dead: Option<&DeadValues>,
    linked: &Linked<'_>,
    entry: Entry,
    is_keyframe: bool,
) -> bool {
    let (tape, name) = (&linked.tape, linked.token(entry.first));
    let is = |index: u32, tag: Tag| tape.tags()[index as usize] == tag.byte();
    if !is(entry.first + 1, Tag::Colon) {
        return false;
    }
    // An `!important` that is written in any other way stays in the value, which then fails below.
    // At the end of the input it might be inside a function that is never closed.
    let mut end = entry.stop - u32::from(is(entry.stop - 1, Tag::Whitespace));
    if is(end - 2, Tag::Delim)
        && tape.source().as_bytes()[tape.span(end - 2..end)] == *b"!important"
    {
        if is_keyframe || is(entry.stop, Tag::End) {
            return false;
        }
        end -= 2;
    }
    let values = Values::new(linked, entry.first + 2..end);
    match PROPERTIES.find_long_ident(name) {
        Some(property) if is_keyframe && controls_animation(Property::at(property)) => false,
        Some(_) if is_lone_var(values) => true,
        Some(property) => {
            let is_valid = grammars.matches_at_once(property, values) == Some(true);
            match dead {
                None => is_valid || is_unchecked(values),
                Some(dead) if is_valid => {
                    dead.is_known_shipped(grammars, Property::at(property), values)
                }
                Some(dead) => match dead.recall(Property::at(property), values) {
                    Recalled::Nothing => false,
                    Recalled::AliveIfWellFormed => is_unchecked(values),
                    Recalled::AliveAndWellFormed => true,
                },
            }
        }
        None => match name.source().as_bytes() {
            [b'-', b'-', _, ..] => is_lone_var(values) || has_var(values).is_some(),
            _ => has_vendor_prefix(name.name(0, 0)) && (!is_keyframe || !has_delim(values)),
        },
    }
}

/// Whether `values` are just `var(--name)`, as most of those with a variable are.
#[inline(always)]
fn is_lone_var(values: Values<'_>) -> bool {
    let start = values.start + u32::from(values.tape().tag(values.start) == Tag::Whitespace);
    start + 3 == values.end && is_plain_var(values.linked.token(start))
}

/// Whether `values` are plainly well-formed, and have a `var()` or a name with a vendor's prefix.
#[inline(never)]
fn is_unchecked(values: Values<'_>) -> bool {
    has_var(values).is_some_and(|has_var| has_var || has_unknown_prefix(values))
}

/// Whether `values` could hide an `!important`.
#[inline(never)]
fn has_delim(values: Values<'_>) -> bool {
    values.extent().any(|index| values.tape().tag(index) == Tag::Delim)
}

/// Whether `values` have a `var()`, provided that they are plainly well-formed: they have no other
/// substitution function, no `!` or `;` at any depth, and no bad token.
#[inline(never)]
fn has_var(values: Values<'_>) -> Option<bool> {
    const NOTABLE: u32 = Tag::Function.bit() | Tag::Delim.bit() | UNUSUAL;
    const UNUSUAL: u32 = Tag::Semicolon.bit() | Tag::BadString.bit() | Tag::BadUrl.bit();
    let (linked, tape, mut at) = (values.linked, values.tape(), values.start);
    let (mut has_var, mut has_stray) = (false, false);
    while at < values.end {
        let tag = tape.tag(at);
        has_stray |= tag.is_closer() & linked.is_stray(at);
        if tag.is_in(NOTABLE) {
            match tape.source().as_bytes()[tape.start(at)..] {
                // The two dashes can only begin an ident or a function, or be part of `-->`.
                [b'v', b'a', b'r', b'(', b'-', b'-', ..] if is_plain_name(linked, at + 1) => {
                    (has_var, at) = (true, at + 2);
                }
                _ if tag == Tag::Function && substitution_grammar(linked.token(at)).is_none() => {}
                [first, ..] if tag == Tag::Delim && first != b'!' => {}
                _ => return None,
            }
        }
        at += 1;
    }
    (!has_stray).then_some(has_var)
}

/// Whether the token `at`, which starts with `--`, is a custom property with a `)` or a comma after
/// it.
#[inline(always)]
fn is_plain_name(linked: &Linked<'_>, at: u32) -> bool {
    let tape = &linked.tape;
    tape.tag(at) == Tag::Ident
        && tape.text(at).len() > 2
        && tape.tag(at + 1).is_in(Tag::CloseParen.bit() | Tag::Comma.bit())
}
