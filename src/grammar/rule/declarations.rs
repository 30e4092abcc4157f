//! Judges a declaration by its place, its name and its value (section 8.1).

use alloc::collections::BTreeMap;
use alloc::string::String;

use super::Context;
use super::at_rules::BlockKind;
use super::hook::Rejection;
use super::ruling::{Ruling, rejection};
use super::substitution::{self, Substitutions};
use crate::error::Error;
use crate::grammar::Grammar;
use crate::grammar::cursor::lowercase;
use crate::grammar::dialect::WordKind;
use crate::grammar::names::{KEYWORDS, Property, WIDE_KEYWORDS, has_vendor_prefix};
use crate::grammar::value::{NodeId, StandardGrammars};
use crate::scan::Tag;
use crate::tree::{Declaration, Item, Values};

/// What a [`Validator`](super::Validator) makes of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Its name is known, and its value matches the grammar.
    Valid,
    /// It is dropped.
    Invalid,
    /// It is kept, but nobody can tell yet. Its value has a well-formed substitution function such
    /// as `var()`, or its name or value has a vendor's prefix that no standard defines, or the
    /// validator has no grammar for it.
    Unchecked,
}

#[derive(Clone, Default)]
pub struct DeclarationJudge {
    /// Whether it checks the standard properties and descriptors.
    pub knows_standard: bool,
    /// The grammars of the caller's properties.
    pub given: BTreeMap<String, Grammar>,
}

impl DeclarationJudge {
    pub fn add_property(&mut self, name: &str, grammar: Grammar) {
        let name = if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase() };
        self.given.insert(name, grammar);
    }

    pub fn verdict(
        &self,
        grammars: &mut StandardGrammars,
        context: Context,
        declaration: Declaration<'_>,
    ) -> Result<Verdict, Error> {
        Ok(match self.ruling(grammars, &context, declaration)? {
            Ruling::Valid => Verdict::Valid,
            Ruling::Unchecked => Verdict::Unchecked,
            _ => Verdict::Invalid,
        })
    }

    /// Whether the caller has given a grammar for `declaration`, which is of no custom property.
    pub fn is_given(&self, declaration: Declaration<'_>) -> bool {
        !self.given.is_empty() && self.given.contains_key(&*lowercase(declaration.name()))
    }

    /// The verdict on a declaration that is kept, or else why it is not.
    pub fn judge(
        &self,
        grammars: &mut StandardGrammars,
        context: &Context,
        declaration: Declaration<'_>,
    ) -> Result<Verdict, Rejection> {
        match self.ruling(grammars, context, declaration)? {
            Ruling::Valid => Ok(Verdict::Valid),
            Ruling::Unchecked => Ok(Verdict::Unchecked),
            ruling => Err(rejection(ruling, grammars, context, declaration)),
        }
    }

    fn ruling(
        &self,
        grammars: &mut StandardGrammars,
        context: &Context,
        declaration: Declaration<'_>,
    ) -> Result<Ruling, Error> {
        let ruling = self.ruling_of_css(grammars, context, declaration)?;
        let vocabulary = &mut grammars.vocabulary;
        let is_foreign = match ruling {
            Ruling::Valid | Ruling::Unchecked | Ruling::Misplaced(_) => false,
            _ if vocabulary.find(WordKind::Property, declaration.name()).is_some() => true,
            Ruling::UnknownProperty | Ruling::UnknownDescriptor | Ruling::BadToken(_) => false,
            _ => vocabulary.has_stand_in(declaration.values()),
        };
        Ok(if is_foreign { Ruling::Unchecked } else { ruling })
    }

    /// The ruling without regard to dialects.
    fn ruling_of_css(
        &self,
        grammars: &mut StandardGrammars,
        context: &Context,
        declaration: Declaration<'_>,
    ) -> Result<Ruling, Error> {
        use BlockKind::*;
        Ok(match context.kind {
            Style => return self.property(grammars, declaration),
            _ if !context.contents.allows(Item::Declaration(declaration)) => {
                Ruling::Misplaced("this block holds only rules, so the declaration is dropped")
            }
            Properties | Descriptors | FontFeatures | Function if declaration.is_important() => {
                Ruling::Misplaced(
                    "`!important` is not allowed in this block, so the declaration is dropped",
                )
            }
            Unchecked => Ruling::Unchecked,
            _ => return self.in_at_rule(grammars, context, declaration),
        })
    }

    fn in_at_rule(
        &self,
        grammars: &mut StandardGrammars,
        context: &Context,
        declaration: Declaration<'_>,
    ) -> Result<Ruling, Error> {
        use BlockKind::*;
        let name = declaration.name();
        let descriptor = context.descriptors.find(name).filter(|_| self.knows_standard);
        // Where a rule that holds properties has descriptors, they name the properties that it
        // takes.
        let is_left_out =
            self.knows_standard && descriptor.is_none() && !context.descriptors.is_empty();
        match (context.kind, descriptor) {
            (Properties, _) if is_left_out && !has_vendor_prefix(name) => {
                Ok(Ruling::UnknownDescriptor)
            }
            (Properties, None)
                if self.knows_standard
                    && declaration.property().is_some_and(controls_animation) =>
            {
                Ok(Ruling::Misplaced(
                    "this block cannot control an animation, so the declaration is dropped",
                ))
            }
            (Scope | NestedScope | Properties, _) => self.property(grammars, declaration),
            _ if !self.knows_standard => Ok(Ruling::Unchecked),
            (Function, Some(_)) => any_value(grammars, declaration.values()),
            (_, Some(index)) => {
                let (root, values) = (grammars.root(index), declaration.values());
                if grammars.matches_at_once(index, values) == Some(true) {
                    return Ok(Ruling::Valid);
                }
                Ok(match grammars.matches(root, values.into())? {
                    true => Ruling::Valid,
                    // In the descriptors of other rules nothing is substituted.
                    false if context.kind == Page => excuse(grammars, root, values)?,
                    false if has_unknown_prefix(values) => Ruling::Unchecked,
                    false => Ruling::Unfit(root),
                })
            }
            (Page, _) => self.property(grammars, declaration),
            (Function, _) if declaration.is_custom_property() => {
                self.property(grammars, declaration)
            }
            _ if has_vendor_prefix(name) => Ok(Ruling::Unchecked),
            _ => Ok(Ruling::UnknownDescriptor),
        }
    }

    fn property(
        &self,
        grammars: &mut StandardGrammars,
        declaration: Declaration<'_>,
    ) -> Result<Ruling, Error> {
        if !self.given.is_empty()
            && let Some(ruling) = self.given_property(grammars, declaration)?
        {
            return Ok(ruling);
        } else if !self.knows_standard {
            return Ok(Ruling::Unchecked);
        }
        let Some(property) = declaration.property() else {
            return other_property(grammars, declaration);
        };
        let (root, values) = (grammars.root(property as u16), declaration.values());
        match grammars.matches(root, values.into()) {
            Ok(true) => Ok(Ruling::Valid),
            Ok(false) => excuse(grammars, root, values),
            // A value that is kept until it is computed need not be matched.
            Err(too_complex) => match excuse(grammars, root, values)? {
                Ruling::Unfit(_) => Err(too_complex),
                ruling => Ok(ruling),
            },
        }
    }

    /// Judges `declaration` if the caller has given a grammar for it.
    fn given_property(
        &self,
        grammars: &mut StandardGrammars,
        declaration: Declaration<'_>,
    ) -> Result<Option<Ruling>, Error> {
        let (name, values) = (declaration.name(), declaration.values());
        let name = if declaration.is_custom_property() { name.to_cow() } else { lowercase(name) };
        let Some(grammar) = self.given.get(&*name) else { return Ok(None) };
        if is_wide_keyword(values) {
            return Ok(Some(Ruling::Valid));
        } else if let Substitutions::WellFormed = substitution::find(grammars, values)? {
            return Ok(Some(Ruling::Unchecked));
        }
        let found = grammar.search(values.into(), &mut grammars.workspace, grammars.max_steps)?;
        Ok(Some(found.map_or_else(Ruling::UnfitForGiven, |_| Ruling::Valid)))
    }
}

/// Judges a declaration whose name is no standard property.
fn other_property(
    grammars: &mut StandardGrammars,
    declaration: Declaration<'_>,
) -> Result<Ruling, Error> {
    let name = declaration.name();
    // `--` alone is reserved (CSS Custom Properties 1, section 2).
    if !name.starts_with("--") || name == "--" {
        return Ok(if has_vendor_prefix(name) {
            Ruling::Unchecked
        } else {
            Ruling::UnknownProperty
        });
    }
    any_value(grammars, declaration.values())
}

/// Judges `values` that need only be well-formed: a custom property's, or a function's result.
fn any_value(grammars: &mut StandardGrammars, values: Values<'_>) -> Result<Ruling, Error> {
    Ok(match substitution::find(grammars, values)? {
        Substitutions::None => Ruling::Valid,
        Substitutions::WellFormed => Ruling::Unchecked,
        Substitutions::BadToken(at) => Ruling::BadToken(at),
        Substitutions::Malformed(at, root) => Ruling::MalformedFunction(at, root),
    })
}

/// Judges `values` that do not match the grammar `root` as they are written.
fn excuse(
    grammars: &mut StandardGrammars,
    root: NodeId,
    values: Values<'_>,
) -> Result<Ruling, Error> {
    Ok(match substitution::find(grammars, values)? {
        Substitutions::WellFormed => Ruling::Unchecked,
        Substitutions::None if has_unknown_prefix(values) => Ruling::Unchecked,
        Substitutions::None => Ruling::Unfit(root),
        Substitutions::BadToken(at) => Ruling::BadToken(at),
        Substitutions::Malformed(at, root) => Ruling::MalformedFunction(at, root),
    })
}

/// Whether `property` is one that no keyframe can hold (CSS Animations 1, section 3).
#[inline]
pub fn controls_animation(property: Property) -> bool {
    use Property::*;
    matches!(
        property.unaliased(),
        Animation
            | AnimationDelay
            | AnimationDirection
            | AnimationDuration
            | AnimationFillMode
            | AnimationIterationCount
            | AnimationName
            | AnimationPlayState
    )
}

/// Whether `values`, which are trimmed, are one of the keywords that every property takes.
pub fn is_wide_keyword(values: Values<'_>) -> bool {
    let only = values.tokens().get(0).filter(|_| values.tokens().len() == 1);
    only.is_some_and(|token| WIDE_KEYWORDS.iter().any(|keyword| token.is_ident(keyword)))
}

/// Whether an ident or a function in `values` has a vendor's prefix and is in no standard.
pub fn has_unknown_prefix(values: Values<'_>) -> bool {
    values.tokens().iter().any(|token| {
        matches!(token.tag(), Tag::Ident | Tag::Function)
            && has_vendor_prefix(token.name(0, 0))
            && KEYWORDS.find_token(token).is_none()
    })
}
