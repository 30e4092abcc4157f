//! Why a declaration is dropped, and the words for that.

use super::Context;
use super::hook::Rejection;
use crate::diagnostic::{Cause, Code};
use crate::grammar::cursor::lowercase;
use crate::grammar::hacks::is_ie_hack;
use crate::grammar::names::{self, Property, quoted};
use crate::grammar::value::{NodeId, StandardGrammars};
use crate::grammar::{Mismatch, slips};
use crate::scan::Tag;
use crate::tree::{Declaration, Values};

/// A verdict, with what a message would need.
pub enum Ruling {
    Valid,
    Unchecked,
    /// The block cannot hold it, for this reason.
    Misplaced(&'static str),
    UnknownProperty,
    UnknownDescriptor,
    /// Its value does not match this standard grammar.
    Unfit(NodeId),
    /// Its value does not match the caller's grammar.
    UnfitForGiven(Mismatch),
    BadToken(u32),
    MalformedFunction(u32, NodeId),
}

/// Puts a `ruling` against `declaration` into words.
#[cold]
pub fn rejection(
    ruling: Ruling,
    grammars: &mut StandardGrammars,
    context: &Context,
    declaration: Declaration<'_>,
) -> Rejection {
    let (rejection, values) = (Rejection::new(Code::RejectedDeclaration), declaration.values());
    let name = match declaration.is_custom_property() {
        true => declaration.name().to_cow(),
        false => lowercase(declaration.name()),
    };
    let rejection = match ruling {
        Ruling::Misplaced(_) => rejection,
        _ if is_ie_hack(declaration) => rejection.caused_by(Cause::IeHack),
        Ruling::UnknownProperty | Ruling::UnknownDescriptor => {
            rejection.caused_by(Cause::UnknownProperty)
        }
        _ => rejection.caused_by(Cause::InvalidValue),
    };
    let mut words = quoted("", &name);
    let (root, unfit, subject) = match ruling {
        Ruling::Valid | Ruling::Unchecked => return rejection,
        Ruling::Misplaced(reason) => return rejection.saying(reason),
        Ruling::UnknownProperty | Ruling::UnknownDescriptor => {
            let (fault, meant) = match ruling {
                Ruling::UnknownProperty => {
                    (" is no standard property", names::nearest_property(&name))
                }
                _ => {
                    let known = || context.descriptors.iter().map(|(_, name)| name);
                    // As `font-display` is for `display`.
                    let ends_alike =
                        |it: &&str| it.split_once('-').is_some_and(|(_, rest)| rest == name);
                    let longer = known().find(ends_alike);
                    match Property::named(&name) {
                        Some(_) => (" has no place in this rule", longer),
                        None => {
                            let meant = longer.or_else(|| names::nearest(&name, known()));
                            (" is no descriptor of this rule", meant)
                        }
                    }
                }
            };
            words.extend([fault, ", so the declaration is dropped"]);
            words.extend(meant.into_iter().flat_map(|meant| ["; did you mean `", meant, "`?"]));
            return rejection.saying(words);
        }
        Ruling::UnfitForGiven(mismatch) => {
            let words = mismatch.expectation() + "; the declaration is dropped";
            return rejection.saying(words).at(mismatch.span());
        }
        Ruling::BadToken(at) => {
            let token = values.linked.token(at);
            words += match token.tag() {
                Tag::Delim => " can have a `!` only in `!important` at its end",
                Tag::BadString | Tag::BadUrl => " cannot hold a malformed string or url",
                _ => " cannot hold a bracket that closes nothing",
            };
            return rejection.saying(words + "; the declaration is dropped").at(token.span());
        }
        Ruling::Unfit(root) => (root, values, words),
        Ruling::MalformedFunction(at, root) => {
            let linked = values.linked;
            let function = lowercase(linked.token(at).name(0, 1)) + "()";
            (
                root,
                Values::new(linked, at..linked.after_block(at)),
                [&quoted("", &function), " in ", &words].concat(),
            )
        }
    };
    let (span, mut words) = grammars.explain(root, unfit.into(), subject, "declaration");
    if let Some(slip) = unfit.tape().find(span.start).and_then(|at| slips::in_value(unfit, at)) {
        // It is surer than a guess at a misspelled name.
        words.truncate(words.find("; did you mean").unwrap_or(words.len()));
        words.extend(["; ", &slip]);
    }
    rejection.saying(words).at(span)
}
