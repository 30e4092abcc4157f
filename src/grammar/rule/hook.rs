//! The specification's "valid in the current context", for an engine to implement.

use alloc::borrow::Cow;
use core::ops::Range;

use crate::arena::Arena;
use crate::diagnostic::{Cause, Code};
use crate::error::Error;
use crate::parse::Parser;
use crate::tree::layout::Tree;
use crate::tree::{Declaration, Rule};

/// Decides which rules and declarations are valid. [`Parser::validate`]
/// asks it about each in source order, and not about the contents of a rule that it rejects.
///
/// [`Validator`](super::Validator) is the one for standard CSS; an engine can wrap that.
///
/// ```
/// use simdcss::grammar::{Rejection, Validity};
/// use simdcss::{Arena, Code, Declaration, Parser, Rule};
///
/// /// Allows no rule inside another.
/// struct Flat;
///
/// impl Validity<'_> for Flat {
///     type Context = usize;
///
///     fn stylesheet(&mut self) -> usize {
///         0
///     }
///
///     fn rule(&mut self, depth: &mut usize, _: Rule) -> Result<usize, Rejection> {
///         if *depth == 0 { Ok(1) } else { Err(Rejection::new(Code::MisplacedRule)) }
///     }
///
///     fn declaration(&mut self, _: &mut usize, _: Declaration) -> Result<(), Rejection> {
///         Ok(())
///     }
/// }
///
/// let (arena, parser) = (Arena::new(), Parser::new());
/// let sheet = parser.parse_stylesheet(&arena, "a { top: 0; b {} }")?;
/// let sheet = parser.validate(&arena, sheet, &mut Flat)?;
/// assert_eq!(sheet.rules().next().unwrap().block().unwrap().items().count(), 1);
/// assert!(sheet.diagnostics().has_errors());
/// # Ok::<(), simdcss::Error>(())
/// ```
pub trait Validity<'a> {
    /// What it must know about a block to judge the items in it.
    type Context;

    /// Begins a stylesheet, and gives the context of its top level.
    fn stylesheet(&mut self) -> Self::Context;

    /// Judges `rule`, whose block is not yet validated, and gives the context inside it.
    fn rule(
        &mut self,
        context: &mut Self::Context,
        rule: Rule<'a>,
    ) -> Result<Self::Context, Rejection>;

    /// The same as [`rule`](Self::rule), for a hook that must parse more text, as [`Validator`]
    /// does with the `syntax` string of `@property`. [`Parser::validate`] calls this with its own
    /// parser and arena, so that their limits hold.
    ///
    /// [`Validator`]: super::Validator
    #[inline]
    fn rule_with(
        &mut self,
        _parser: &Parser,
        _arena: &'a Arena,
        context: &mut Self::Context,
        rule: Rule<'a>,
    ) -> Result<Self::Context, Rejection> {
        self.rule(context, rule)
    }

    /// Judges `declaration`. If one like `name: { … }` is rejected, it is next offered as a rule.
    fn declaration(
        &mut self,
        context: &mut Self::Context,
        declaration: Declaration<'a>,
    ) -> Result<(), Rejection>;

    /// Ends a rule that was accepted, after its contents. It can still be rejected, as for want of
    /// a descriptor.
    fn end_rule(
        &mut self,
        _context: &mut Self::Context,
        _inside: Self::Context,
    ) -> Result<(), Rejection> {
        Ok(())
    }

    /// How many of the first entries of `rest` it keeps, as whole rules and declarations that it
    /// then is not asked about. This spares [`Validator`](super::Validator) a call for each.
    #[doc(hidden)]
    #[inline(always)]
    fn keep_leading(&mut self, _context: &mut Self::Context, _rest: RestOfBlock<'a>) -> u32 {
        0
    }
}

/// The entries `next..end` of a tree. Other crates cannot name this type, so they can neither
/// implement nor call [`Validity::keep_leading`].
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations)]
pub struct RestOfBlock<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) next: u32,
    pub(super) end: u32,
}

/// Why a [`Validity`] drops a rule or a declaration. One that is made from an [`Error`] ends the
/// whole validation with that error.
#[derive(Clone, Debug)]
pub struct Rejection(pub(super) Reason);

#[derive(Clone, Debug)]
pub(super) enum Reason {
    Silent,
    Reported {
        code: Code,
        cause: Option<Cause>,
        span: Option<Range<usize>>,
        message: Option<Cow<'static, str>>,
    },
    Limit(Error),
}

impl Rejection {
    /// Drops it with a diagnostic: at its name or prelude, and in the usual words of `code`.
    pub fn new(code: Code) -> Rejection {
        Rejection(Reason::Reported { code, cause: None, span: None, message: None })
    }

    /// Drops it with no diagnostic.
    pub fn silent() -> Rejection {
        Rejection(Reason::Silent)
    }

    /// The same with other words, which should fit on one line.
    #[must_use]
    pub fn saying(mut self, words: impl Into<Cow<'static, str>>) -> Rejection {
        if let Reason::Reported { message, .. } = &mut self.0 {
            *message = Some(words.into());
        }
        self
    }

    /// The same with a cause.
    pub(super) fn caused_by(mut self, known: Cause) -> Rejection {
        if let Reason::Reported { cause, .. } = &mut self.0 {
            *cause = Some(known);
        }
        self
    }

    /// The same at other bytes of the source.
    #[must_use]
    pub fn at(mut self, bytes: Range<usize>) -> Rejection {
        if let Reason::Reported { span, .. } = &mut self.0 {
            *span = Some(bytes);
        }
        self
    }

    /// The error that it was made from, if any. It serves the bindings, and is not part of the API.
    #[doc(hidden)]
    pub fn into_error(self) -> Option<Error> {
        if let Reason::Limit(error) = self.0 { Some(error) } else { None }
    }
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Rejection {
        Rejection(Reason::Limit(error))
    }
}
