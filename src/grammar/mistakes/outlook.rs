//! Whether a query, or one condition in it, can ever be true (Media Queries 4, section 3.1).

use core::ops::Range;

use crate::diagnostic::{Code, Diagnostic};

/// What is known of a condition, on any device.
#[derive(Clone, Copy)]
pub enum Outlook {
    MayMatch,
    /// It is never true, though its negation may be.
    NeverTrue(Diagnostic<'static>),
    /// It is always unknown, and so is its negation.
    Unknown(Diagnostic<'static>),
}

impl Outlook {
    pub fn negated(self) -> Outlook {
        if let Outlook::Unknown(_) = self { self } else { Outlook::MayMatch }
    }

    pub fn fault(self) -> Option<Diagnostic<'static>> {
        match self {
            Outlook::MayMatch => None,
            Outlook::NeverTrue(fault) | Outlook::Unknown(fault) => Some(fault),
        }
    }

    pub fn and(self, other: Outlook) -> Outlook {
        match (self, other) {
            (Outlook::Unknown(_), Outlook::Unknown(_)) => self,
            _ => self.fault().or(other.fault()).map_or(Outlook::MayMatch, Outlook::NeverTrue),
        }
    }

    pub fn or(self, other: Outlook) -> Outlook {
        match (self, other) {
            (Outlook::MayMatch, _) | (_, Outlook::MayMatch) => Outlook::MayMatch,
            _ => self.and(other),
        }
    }
}

/// The warning for a query that never matches because of what is at `span`.
pub fn fault(span: Range<usize>, words: &'static str) -> Diagnostic<'static> {
    Diagnostic::new(Code::UnmatchableMediaQuery, span).saying(words)
}
