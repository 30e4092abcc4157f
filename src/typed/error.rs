//! Why a value has no meaning, or has none yet.

use alloc::boxed::Box;
use core::fmt;

use crate::error::{Error, ErrorKind};
use crate::grammar::value::substitution_grammar;
use crate::scan::Tag;
use crate::tree::{Function, Values};

/// How deep functions, parentheses and references to variables may nest in one value. The readers
/// of this module recurse, so this bounds their stack.
pub const MAX_DEPTH: usize = 64;
/// How many tokens one value may have.
pub const MAX_TOKENS: usize = 100_000;

pub type Result<T> = core::result::Result<T, ValueError>;

/// Why a value could not be read, resolved, split or substituted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueError(Detail);

/// The kinds of [`ValueError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueErrorKind {
    /// It is not a value of the kind that was asked for.
    Invalid,
    /// It depends on something that the caller has not supplied. [`ValueError::name`] says what.
    Missing,
    /// It has `var()` or another substitution function, which must be replaced first.
    NeedsSubstitution,
    /// It is a `font` such as `menu`, whose longhands only the operating system knows.
    SystemFont,
    /// It uses something that this module does not interpret. [`ValueError::name`] says what.
    Unsupported,
    /// A `var()` with no fallback names a variable with no value: [`ValueError::name`].
    UndefinedVariable,
    /// A `var()` with no fallback names a variable that depends on itself: [`ValueError::name`].
    Cycle,
    /// It nests deeper than 64 levels.
    TooDeep,
    /// It is, or would grow, larger than a limit.
    TooLarge,
}

impl ValueErrorKind {
    /// Its name in lower case, such as `needs-substitution`.
    pub fn name(self) -> &'static str {
        match self {
            ValueErrorKind::Invalid => "invalid",
            ValueErrorKind::Missing => "missing",
            ValueErrorKind::NeedsSubstitution => "needs-substitution",
            ValueErrorKind::SystemFont => "system-font",
            ValueErrorKind::Unsupported => "unsupported",
            ValueErrorKind::UndefinedVariable => "undefined-variable",
            ValueErrorKind::Cycle => "cycle",
            ValueErrorKind::TooDeep => "too-deep",
            ValueErrorKind::TooLarge => "too-large",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Detail {
    Invalid,
    Missing(&'static str),
    NeedsSubstitution,
    SystemFont,
    Unsupported(&'static str),
    UnknownName(Box<str>),
    UndefinedVariable(Box<str>),
    Cycle(Box<str>),
    TooDeep,
    TooLarge {
        limit: usize,
        of: &'static str,
    },
    /// A limit of the parser, the arena or a grammar.
    Limit(Box<Error>),
}

pub(super) const INVALID: ValueError = ValueError(Detail::Invalid);

impl ValueError {
    /// What went wrong.
    pub fn kind(&self) -> ValueErrorKind {
        match &self.0 {
            Detail::Invalid => ValueErrorKind::Invalid,
            Detail::Missing(_) => ValueErrorKind::Missing,
            Detail::NeedsSubstitution => ValueErrorKind::NeedsSubstitution,
            Detail::SystemFont => ValueErrorKind::SystemFont,
            Detail::Unsupported(_) | Detail::UnknownName(_) => ValueErrorKind::Unsupported,
            Detail::UndefinedVariable(_) => ValueErrorKind::UndefinedVariable,
            Detail::Cycle(_) => ValueErrorKind::Cycle,
            Detail::TooDeep => ValueErrorKind::TooDeep,
            Detail::Limit(error) if error.kind() == ErrorKind::TooDeep => ValueErrorKind::TooDeep,
            Detail::TooLarge { .. } | Detail::Limit(_) => ValueErrorKind::TooLarge,
        }
    }

    /// What is missing or not supported, or the variable that failed: `em`, `random`, `--gap`.
    pub fn name(&self) -> Option<&str> {
        match &self.0 {
            Detail::Missing(name) | Detail::Unsupported(name) => Some(name),
            Detail::UnknownName(name) | Detail::UndefinedVariable(name) | Detail::Cycle(name) => {
                Some(name)
            }
            _ => None,
        }
    }

    /// This error about `values`, unless it calls them invalid only because they have a `var()` or
    /// its like.
    pub(super) fn unless_substituted(self, values: Values<'_>) -> ValueError {
        match self.0 {
            Detail::Invalid if has_substitution(values) => Detail::NeedsSubstitution.into(),
            _ => self,
        }
    }
}

/// Whether `values` have a substitution function such as `var()`, at any depth.
pub(super) fn has_substitution(values: Values<'_>) -> bool {
    let mut functions = values.tokens().iter().filter(|token| token.tag() == Tag::Function);
    functions.any(|function| substitution_grammar(function).is_some())
}

/// The error for a `function` that is not of the kind that was asked for. No substitution in its
/// arguments could change that, but it may be a `var()` itself.
pub(super) fn other_function(function: Function<'_>) -> ValueError {
    match substitution_grammar(function.linked.token(function.opener)) {
        Some(_) => Detail::NeedsSubstitution.into(),
        None => INVALID,
    }
}

/// Refuses `values` if they have more than [`MAX_TOKENS`].
#[inline]
pub(super) fn check_size(values: Values<'_>) -> Result<()> {
    if values.extent().len() > MAX_TOKENS {
        return Err(Detail::TooLarge { limit: MAX_TOKENS, of: "tokens" }.into());
    }
    Ok(())
}

/// `Ok` if `is_valid`.
#[inline]
pub(super) fn require(is_valid: bool) -> Result<()> {
    if is_valid { Ok(()) } else { Err(INVALID) }
}

impl From<Detail> for ValueError {
    fn from(detail: Detail) -> ValueError {
        ValueError(detail)
    }
}

impl From<Error> for ValueError {
    #[cold]
    fn from(error: Error) -> ValueError {
        ValueError(Detail::Limit(Box::new(error)))
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A name from a stylesheet may hold control characters, so those are escaped.
        match &self.0 {
            Detail::Invalid => f.write_str("the value is invalid"),
            Detail::Missing(name) => write!(f, "the value depends on `{name}`, which is not given"),
            Detail::NeedsSubstitution => {
                f.write_str("the value has `var()` or its like, which must be substituted first")
            }
            Detail::SystemFont => {
                f.write_str("the longhands of a system font depend on the operating system")
            }
            Detail::Unsupported(name) => write!(f, "`{name}` is not supported"),
            Detail::UnknownName(name) => write!(f, "`{}` is not known here", name.escape_debug()),
            Detail::UndefinedVariable(name) => {
                write!(f, "`{}` has no value, and there is no fallback", name.escape_debug())
            }
            Detail::Cycle(name) => {
                write!(f, "`{}` depends on itself, and there is no fallback", name.escape_debug())
            }
            Detail::TooDeep => write!(f, "the value nests deeper than the limit of {MAX_DEPTH}"),
            Detail::TooLarge { limit, of } => {
                write!(f, "the value needs more than the limit of {limit} {of}")
            }
            Detail::Limit(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for ValueError {}
