//! The memory that tapes and trees live in. Every allocation can fail, and none aborts.

use core::cell::Cell;
use core::fmt;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use bumpalo::Bump;

use crate::error::{Error, ErrorDetail};
use crate::filling::Filling;

/// Owns the memory of everything that is parsed into it.
///
/// Parse many sheets into one arena and call [`reset`](Arena::reset) between them: it soon holds
/// enough memory for any of them, and then allocates no more.
///
/// ```
/// let mut arena = simdcss::Arena::new();
/// for css in ["a { top: 0 }", "b { left: 0 }"] {
///     assert_eq!(simdcss::parse_stylesheet(&arena, css)?.rules().count(), 1);
///     arena.reset();
/// }
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Default)]
pub struct Arena {
    bumps: [Bump; Region::Other as usize + 1],
    /// The [bit](Region::bit) of each region that was used since the last reset.
    used: Cell<u8>,
    limit: Option<usize>,
}

/// A bump doubles its chunk whenever it runs out, so a small array placed behind a large one would
/// cost twice the large one. Each large array of a parse therefore has a bump to itself.
#[derive(Clone, Copy)]
pub(crate) enum Region {
    Tags,
    Starts,
    Links,
    RangeTags,
    RangeStarts,
    RangeLinks,
    Nodes,
    Columns,
    Other,
}

impl Region {
    /// Every parse uses `Other`, so that has no bit, and is always reset.
    const fn bit(self) -> u8 {
        const { assert!(Region::Other as u32 == u8::BITS) };
        (1u16 << self as u8) as u8
    }
}

/// An array of up to this many bytes goes to [`Region::Other`], unless its own region already has room
/// for it. An arena that sees only small inputs then has one bump for [`Arena::reset`] to clear.
const SMALL: usize = 8 << 10;

impl Arena {
    /// An empty arena. It allocates on first use.
    pub fn new() -> Arena {
        Arena::default()
    }

    /// An arena that holds at most `bytes`. A parse that needs more gives
    /// [`ErrorKind::OutOfMemory`](crate::ErrorKind::OutOfMemory).
    pub fn with_limit(bytes: usize) -> Arena {
        Arena { limit: Some(bytes), ..Arena::default() }
    }

    /// Forgets everything parsed so far and keeps the memory for the next parse. Under a limit, it
    /// keeps the memory only if that is no more than a quarter of the limit.
    #[inline]
    pub fn reset(&mut self) {
        match (self.limit, self.used.take()) {
            (None, 0) => reset_to_hold_as_much(&mut self.bumps[Region::Other as usize]),
            (_, used) => self.reset_regions(used),
        }
    }

    fn reset_regions(&mut self, used: u8) {
        // What one bump keeps, the others cannot have, and the next input may need it elsewhere.
        if self.limit.is_some_and(|limit| self.allocated_bytes() > limit / 4) {
            self.bumps = Default::default();
        }
        let used = u16::from(used) | (1 << Region::Other as u8);
        let bumps = self.bumps.iter_mut().enumerate();
        for (_, bump) in bumps.filter(|(region, _)| (used >> region) & 1 == 1) {
            // Under a limit, a new chunk would be rounded up and could pass it.
            if self.limit.is_some() { bump.reset() } else { reset_to_hold_as_much(bump) }
        }
    }

    /// The bytes that the arena has taken from the heap.
    pub fn allocated_bytes(&self) -> usize {
        self.bumps.iter().map(Bump::allocated_bytes).sum()
    }

    /// The bump of `region`, allowed to grow by what the others leave of the limit.
    #[inline]
    fn bump(&self, region: Region) -> &Bump {
        let bump = &self.bumps[region as usize];
        self.used.set(self.used.get() | region.bit());
        if let Some(limit) = self.limit {
            self.share_limit(bump, limit);
        }
        bump
    }

    #[cold]
    fn share_limit(&self, bump: &Bump, limit: usize) {
        let others = self.allocated_bytes() - bump.allocated_bytes();
        bump.set_allocation_limit(Some(limit.saturating_sub(others)));
    }

    #[cold]
    fn exhausted(&self) -> Error {
        ErrorDetail::OutOfMemory { limit: self.limit }.into()
    }

    #[inline(always)]
    pub(crate) fn alloc<T>(&self, value: T) -> Result<&mut T, Error> {
        self.alloc_with(|| value)
    }

    /// Makes a value in place. One that is made first and then copied in makes the copy wait for
    /// its stores, which shows in the time for a tiny input.
    #[inline(always)]
    pub(crate) fn alloc_with<T>(&self, make: impl FnOnce() -> T) -> Result<&mut T, Error> {
        self.bump(Region::Other).try_alloc_with(make).map_err(|_| self.exhausted())
    }

    #[allow(dead_code, reason = "only some features copy text")]
    pub(crate) fn str(&self, text: &str) -> Result<&str, Error> {
        let copy = self.bump(Region::Other).try_alloc_str(text).map_err(|_| self.exhausted())?;
        Ok(copy)
    }

    /// `len` copies of `value`.
    #[inline(always)]
    pub(crate) fn filled<T: Copy>(
        &self,
        region: Region,
        len: usize,
        value: T,
    ) -> Result<&mut [T], Error> {
        let room = self.bumps[region as usize].chunk_capacity() / size_of::<T>();
        let region =
            if room < len && len <= SMALL / size_of::<T>() { Region::Other } else { region };
        self.bump(region).try_alloc_slice_fill_copy(len, value).map_err(|_| self.exhausted())
    }

    /// Room for `len` items, which is not cleared.
    #[inline(always)]
    pub(crate) fn uninit<T: Copy>(
        &self,
        region: Region,
        len: usize,
    ) -> Result<&mut [MaybeUninit<T>], Error> {
        self.filled(region, len, MaybeUninit::uninit())
    }

    /// An empty list with room for `capacity` items.
    #[inline(always)]
    pub(crate) fn filling<T: Copy>(
        &self,
        region: Region,
        capacity: usize,
    ) -> Result<Filling<'_, T>, Error> {
        self.uninit(region, capacity).map(Filling::new)
    }

    #[inline]
    pub(crate) fn list<T>(&self, region: Region) -> List<'_, T> {
        let items = bumpalo::collections::Vec::new_in(&self.bumps[region as usize]);
        List { arena: self, region, items }
    }
}

/// A bump keeps only its last chunk, which may not hold the same work again. This replaces several
/// chunks with one that does.
#[inline]
fn reset_to_hold_as_much(bump: &mut Bump) {
    #[cold]
    fn regrow(bump: &mut Bump, bytes: usize) {
        // The old chunk is freed first.
        *bump = Bump::new();
        *bump = Bump::try_with_capacity(bytes).unwrap_or_default();
    }
    let held = bump.allocated_bytes();
    bump.reset();
    if bump.allocated_bytes() < held {
        regrow(bump, held);
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arena")
            .field("allocated_bytes", &self.allocated_bytes())
            .field("limit", &self.limit)
            .finish()
    }
}

/// A vector in the arena whose growth can fail.
pub(crate) struct List<'a, T> {
    arena: &'a Arena,
    region: Region,
    items: bumpalo::collections::Vec<'a, T>,
}

impl<'a, T> List<'a, T> {
    /// Makes room for exactly `more` further items.
    pub fn reserve(&mut self, more: usize) -> Result<(), Error> {
        self.arena.bump(self.region);
        self.items.try_reserve_exact(more).map_err(|_| self.arena.exhausted())
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), Error> {
        if self.items.len() == self.items.capacity() {
            self.grow()?;
        }
        self.items.push(item);
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        self.reserve(self.items.len().max(4))
    }

    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    /// The items, which leave the list.
    pub fn take_slice(&mut self) -> &'a [T] {
        let empty = self.arena.list(self.region);
        core::mem::replace(self, empty).into_slice()
    }

    pub fn into_slice(self) -> &'a [T] {
        self.items.into_bump_slice()
    }
}

impl<T> Deref for List<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for List<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

/// A string in the arena whose growth can fail. Writing to it then gives an error.
pub(crate) struct TextList<'a> {
    arena: &'a Arena,
    region: Region,
    text: bumpalo::collections::String<'a>,
}

impl<'a> TextList<'a> {
    #[inline]
    pub fn new(arena: &'a Arena, region: Region) -> TextList<'a> {
        let text = bumpalo::collections::String::new_in(&arena.bumps[region as usize]);
        TextList { arena, region, text }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Makes room for at least `more` further bytes.
    #[inline(always)]
    pub fn reserve(&mut self, more: usize) -> Result<(), Error> {
        if self.text.capacity() - self.len() < more { self.grow(more) } else { Ok(()) }
    }

    /// bumpalo's string has no growth that can fail, so the text moves to a vector that has room.
    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), Error> {
        let mut room = self.arena.list::<u8>(self.region);
        room.reserve(self.len().saturating_add(more.max(self.len()).max(64)))?;
        let mut larger = bumpalo::collections::String::from_utf8(room.items).expect("it is empty");
        larger.push_str(&self.text);
        self.text = larger;
        Ok(())
    }

    /// The error of a write that failed.
    pub fn exhausted(&self) -> Error {
        self.arena.exhausted()
    }

    #[inline]
    pub fn into_str(self) -> &'a str {
        self.text.into_bump_str()
    }
}

impl fmt::Write for TextList<'_> {
    #[inline(always)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.reserve(text.len()).map(|()| self.text.push_str(text)).map_err(|_| fmt::Error)
    }

    #[inline(always)]
    fn write_char(&mut self, char: char) -> fmt::Result {
        self.reserve(char.len_utf8()).map(|()| self.text.push(char)).map_err(|_| fmt::Error)
    }
}
