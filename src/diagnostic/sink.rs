//! Collects diagnostics in any order, keeps those that come first in the source, and counts all.

use super::{CodeCount, Diagnostic, Diagnostics, Policy, Severity};
use crate::arena::{Arena, List, Region};
use crate::error::Error;

pub struct Sink<'a> {
    kept: List<'a, Diagnostic<'a>>,
    counts: List<'a, CodeCount>,
    policy: Policy,
    limit: usize,
    /// At least `limit` diagnostics come before any that starts after this offset.
    cutoff: u32,
}

impl<'a> Sink<'a> {
    #[inline]
    pub fn new(arena: &'a Arena, limit: usize, policy: Policy) -> Sink<'a> {
        let (kept, counts) = (arena.list(Region::Other), arena.list(Region::Other));
        Sink { kept, counts, policy, limit, cutoff: u32::MAX }
    }

    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic<'a>) -> Result<(), Error> {
        // What is allowed goes before it can take one of the `limit` places.
        let Some(diagnostic) = self.policy.apply(diagnostic) else { return Ok(()) };
        let errors = usize::from(diagnostic.severity == Severity::Error);
        self.count(CodeCount { code: diagnostic.code, all: 1, errors })?;
        self.keep(diagnostic)
    }

    /// Whether [`report`](Self::report) would drop `diagnostic`, so that it needs no message.
    #[cfg(feature = "grammar")]
    pub fn is_allowed(&self, diagnostic: Diagnostic<'_>) -> bool {
        self.policy.apply(diagnostic).is_none()
    }

    /// Adds the diagnostics of an earlier parse, also those that it only counted.
    #[cfg(feature = "grammar")]
    pub fn extend(&mut self, earlier: Diagnostics<'a>) -> Result<(), Error> {
        earlier.counts.iter().try_for_each(|&count| self.count(count))?;
        earlier.into_iter().try_for_each(|diagnostic| self.keep(diagnostic))
    }

    /// The same, but each one that was kept is first given to `revise`, which may change its words
    /// or take it back.
    #[cfg(feature = "grammar")]
    pub fn extend_revised(
        &mut self,
        earlier: Diagnostics<'a>,
        mut revise: impl FnMut(Diagnostic<'a>) -> Result<Option<Diagnostic<'a>>, Error>,
    ) -> Result<(), Error> {
        let mut counts = earlier.counts.to_vec();
        for diagnostic in earlier {
            if let Some(revised) = revise(diagnostic)? {
                self.keep(revised)?;
            } else if let Some(count) = counts.iter_mut().find(|it| it.code == diagnostic.code) {
                count.all -= 1;
                count.errors -= usize::from(diagnostic.severity == Severity::Error);
            }
        }
        counts.into_iter().filter(|count| count.all > 0).try_for_each(|count| self.count(count))
    }

    /// Whether nothing has been counted.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    fn count(&mut self, more: CodeCount) -> Result<(), Error> {
        match self.counts.iter_mut().find(|count| count.code == more.code) {
            Some(count) => {
                count.all += more.all;
                count.errors += more.errors;
            }
            None => self.counts.push(more)?,
        }
        Ok(())
    }

    fn keep(&mut self, diagnostic: Diagnostic<'a>) -> Result<(), Error> {
        if diagnostic.start <= self.cutoff {
            let (len, most) = (self.kept.len(), self.limit.saturating_add(self.limit / 4 + 1));
            // The arena keeps each outgrown list, so there should be few of them.
            if len.is_power_of_two() && len.trailing_zeros() % 3 == 2 {
                self.kept.reserve((8 * len).min(most).saturating_sub(len))?;
            }
            self.kept.push(diagnostic)?;
            if len + 1 >= most {
                self.sort_and_cut();
                self.cutoff = self.kept.last().map_or(0, |last| last.start);
            }
        }
        Ok(())
    }

    fn sort_and_cut(&mut self) {
        self.kept.sort_unstable_by_key(|each| (each.start, each.code as u8, each.end));
        self.kept.truncate(self.limit);
    }

    #[inline(always)]
    pub fn finish(&mut self) -> Diagnostics<'a> {
        if self.is_empty() { Diagnostics::default() } else { self.sorted() }
    }

    fn sorted(&mut self) -> Diagnostics<'a> {
        self.sort_and_cut();
        self.counts.sort_unstable_by_key(|count| count.code as u8);
        let omitted = self.counts.iter().map(|count| count.all).sum::<usize>() - self.kept.len();
        Diagnostics { kept: self.kept.take_slice(), counts: self.counts.take_slice(), omitted }
    }
}
