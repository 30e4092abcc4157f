//! Splits shorthands. It takes a declaration, and gives each longhand with its value.
//!
//! The value is first validated as a whole. Then the shorthand's `rule`, from
//! `tables/shorthands.txt`, shares it out among the shorthand's parts: mostly by a `pattern` whose
//! leaves are the parts' own grammars, and else by `prose`. A part that is a shorthand itself, as
//! `border-color` is in `border`, is split in turn.

mod longhand;
mod rule;

mod pattern;
mod prose;

mod vendor;

use alloc::format;
use alloc::vec::Vec;
use core::fmt;

pub use longhand::Longhand;
use longhand::{Output, Piece};
use pattern::Matcher;
use rule::{MAX_PARTS, Method, Rule, rule_of};

use super::error::{Detail, INVALID, Result, check_size, require};
use super::reader::{arguments, words};
use super::variables::is_declaration_value;
use crate::grammar::names::WIDE_KEYWORDS;
use crate::grammar::value::StandardGrammars;
use crate::grammar::{Keyword, Property, Substitutions, find_substitutions};
use crate::scan::Tag;
use crate::tree::{ComponentValue, Declaration, Values};

/// Splits declarations into longhands. Keep one for all that a thread splits: like a
/// [`Validator`](crate::grammar::Validator), it compiles each grammar when it first needs it.
///
/// ```
/// use simdcss::typed::Splitter;
///
/// let (arena, mut splitter) = (simdcss::Arena::new(), Splitter::new());
/// let style = simdcss::Parser::new().parse_block_contents(&arena, "outline: red 2px")?.value();
/// let longhands = splitter.longhands(style.declarations().next().unwrap())?;
/// let texts: Vec<_> = longhands.iter().map(|it| it.to_string()).collect();
/// assert_eq!(texts, ["outline-width: 2px", "outline-style: none", "outline-color: red"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Splitter {
    grammars: StandardGrammars,
}

impl Splitter {
    /// One that has compiled nothing yet.
    pub fn new() -> Splitter {
        Splitter { grammars: StandardGrammars::new() }
    }

    /// [`split`](Self::split) for the property and the value of `declaration`. If that is
    /// important, so is each longhand.
    ///
    /// # Errors
    ///
    /// As for `split`. A custom or unknown property is [`Unsupported`](super::ValueErrorKind::Unsupported).
    #[inline]
    pub fn longhands<'a>(&mut self, declaration: Declaration<'a>) -> Result<Vec<Longhand<'a>>> {
        let unknown = || Detail::UnknownName(declaration.name().to_cow().into());
        self.split(declaration.property().ok_or_else(unknown)?, declaration.values())
    }

    /// Validates `values` for `property`, and gives each of [`Property::longhands`] with its value.
    ///
    /// A longhand gives itself, also if validation leaves it unchecked for a `var()` or a vendor's own
    /// word. An alias gives the property that it stands for, unless only the alias takes that value.
    ///
    /// # Errors
    ///
    /// If the value is invalid or passes a limit, or if it cannot be split yet: a shorthand with
    /// `var()`, or a system font. A shorthand with a vendor's own word, such as `-moz-calc()`, is
    /// unsupported.
    pub fn split<'a>(
        &mut self,
        property: Property,
        values: Values<'a>,
    ) -> Result<Vec<Longhand<'a>>> {
        check_size(values)?;
        let (values, longhands) = (values.trim(), property.longhands());
        let is_valid = self.is_valid(property, values)?;
        if !is_valid {
            require(is_declaration_value(values))?;
            match find_substitutions(&mut self.grammars, values)? {
                Substitutions::None => return self.split_nonstandard(property, values),
                Substitutions::WellFormed if longhands.is_empty() => {}
                Substitutions::WellFormed => return Err(Detail::NeedsSubstitution.into()),
                _ => return Err(INVALID),
            }
        }
        let mut output = Output::with_capacity(longhands.len().max(1));
        let standard = property.unaliased();
        if longhands.is_empty() {
            let needs_alias =
                standard != property && is_valid && !self.is_valid(standard, values)?;
            output.put(if needs_alias { property } else { standard }, Piece::Written(values));
        } else if is_wide_keyword(values) {
            longhands.iter().for_each(|&longhand| output.put(longhand, Piece::Written(values)));
        } else {
            self.assign(standard, Piece::Written(values), &mut output)?;
        }
        Ok(output.longhands)
    }

    #[inline]
    fn is_valid(&mut self, property: Property, values: Values<'_>) -> Result<bool> {
        let root = self.grammars.root(property as u16);
        Ok(self.grammars.takes(root, values)?)
    }

    /// Gives `piece` to `property`, or shares it out if that is a shorthand.
    #[inline]
    fn assign<'a>(
        &mut self,
        property: Property,
        piece: Piece<'a>,
        output: &mut Output<'a>,
    ) -> Result<()> {
        match (rule_of(property), piece) {
            (None, piece) => output.put(property, piece),
            (Some(rule), Piece::Written(values)) => self.share(property, rule, values, output)?,
            // No rule implies a value for a part that is a shorthand.
            (Some(_), _) => {
                property.longhands().iter().for_each(|&it| output.put(it, Piece::Omitted))
            }
        }
        Ok(())
    }

    fn assign_all<'a>(
        &mut self,
        parts: &[Property],
        pieces: impl IntoIterator<Item = Piece<'a>>,
        output: &mut Output<'a>,
    ) -> Result<()> {
        let mut pieces = pieces.into_iter();
        parts
            .iter()
            .try_for_each(|&part| self.assign(part, pieces.next().unwrap_or_default(), output))
    }

    fn share<'a>(
        &mut self,
        shorthand: Property,
        rule: &'static Rule,
        values: Values<'a>,
        output: &mut Output<'a>,
    ) -> Result<()> {
        if rule.has_layers {
            self.share_layers(shorthand, rule, arguments(values), output)?;
        } else {
            self.share_layer(shorthand, rule, values, output)?;
        }
        self.assign_all(rule.resets, [], output)
    }

    fn share_layers<'a>(
        &mut self,
        shorthand: Property,
        rule: &'static Rule,
        layers: impl Iterator<Item = Values<'a>>,
        output: &mut Output<'a>,
    ) -> Result<()> {
        let first = output.next;
        for layer in layers {
            output.next = first;
            match words(layer).next().filter(|_| rule.has_repeats) {
                Some(ComponentValue::Function(it)) if it.keyword() == Some(Keyword::Repeat) => {
                    self.share_repeat(shorthand, rule, it.values(), output)?;
                }
                _ => self.share_layer(shorthand, rule, layer.trim(), output)?,
            }
        }
        Ok(())
    }

    /// Gives each longhand a `repeat()` of its own, from the `inside` of the shorthand's.
    fn share_repeat<'a>(
        &mut self,
        shorthand: Property,
        rule: &'static Rule,
        inside: Values<'a>,
        output: &mut Output<'a>,
    ) -> Result<()> {
        let (mut layers, mut repeated) =
            (arguments(inside), Output::with_capacity(rule.parts.len()));
        let count = layers.next().ok_or(INVALID)?.trim().source();
        self.share_layers(shorthand, rule, layers, &mut repeated)?;
        for longhand in repeated.longhands {
            let text = format!("repeat({count}, {})", longhand.text());
            output.put(longhand.property(), Piece::Text(text.into()));
        }
        Ok(())
    }

    fn share_layer<'a>(
        &mut self,
        shorthand: Property,
        rule: &'static Rule,
        layer: Values<'a>,
        output: &mut Output<'a>,
    ) -> Result<()> {
        let parts = rule.parts;
        match &rule.method {
            Method::Each => {
                self.assign_all(parts, core::iter::repeat(Piece::Written(layer)), output)
            }
            Method::Sides => {
                self.assign_all(parts, prose::sides(layer).map(Piece::Written), output)
            }
            Method::Radii => self.assign_all(parts, prose::radii(layer), output),
            Method::Position => self.assign_all(parts, prose::position(layer)?, output),
            Method::Gather => {
                let pieces = self.gather(parts, layer)?;
                self.assign_all(parts, pieces, output)
            }
            _ if rule.has_areas && prose::draws_areas(layer) => {
                self.assign_all(parts, prose::areas(layer), output)
            }
            Method::Pattern(pattern, fallbacks) => {
                match Matcher::new(&mut self.grammars, parts, layer).run(pattern, fallbacks)? {
                    Some(pieces) => self.assign_all(parts, pieces, output),
                    // A valid `font` has a size and a family unless it names a system font.
                    None if shorthand == Property::Font => Err(Detail::SystemFont.into()),
                    None => Err(Detail::Unsupported(shorthand.name()).into()),
                }
            }
        }
    }

    /// Gives each component value to the first of `parts` that takes it alone.
    fn gather<'a>(
        &mut self,
        parts: &[Property],
        layer: Values<'a>,
    ) -> Result<[Piece<'a>; MAX_PARTS]> {
        let mut pieces: [Piece; MAX_PARTS] = Default::default();
        for item in prose::items(layer) {
            for (&part, piece) in parts.iter().zip(&mut pieces) {
                if self.is_valid(part, item)? {
                    piece.push(item);
                    break;
                }
            }
        }
        Ok(pieces)
    }
}

/// Whether the trimmed `values` are `inherit`, or another keyword that every property takes.
#[inline]
fn is_wide_keyword(values: Values<'_>) -> bool {
    let token = values.linked.token(values.start);
    values.extent().len() == 1
        && token.tag() == Tag::Ident
        && WIDE_KEYWORDS.iter().any(|word| token.is_ident(word))
}

impl Default for Splitter {
    fn default() -> Splitter {
        Splitter::new()
    }
}

impl fmt::Debug for Splitter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Splitter").finish_non_exhaustive()
    }
}
