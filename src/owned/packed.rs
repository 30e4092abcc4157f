//! Copies a stylesheet into one allocation of exactly its size, with a count of references.
//!
//! An arena holds much more than a finished tree needs: room for the most tokens that the text could
//! have had, and the parser's scratch. For a `style` attribute even the headers of separate allocations
//! would outweigh the tree. So all of it goes into one, which is filled from its end to its start:
//!
//! ```text
//! | Head | diagnostics, ranges | Linked | tags | text, starts, links, stops, entries |
//!                                       |-- the tags with their padding --|
//! ```
//!
//! The same code runs twice: first only to measure, and then to copy.
//!
//! Invariants:
//! 1. Every reference in the allocation points into it, or at a static. So that a new field cannot
//!    be left pointing at the original, each struct is rebuilt without `..`. The exception is a
//!    diagnostic, whose one reference is its message.
//! 2. Once it is filled, nothing in it changes but the count, which is the number of [`Packed`]s.

#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc_zeroed, dealloc};
use core::ptr::NonNull;
use core::slice;
use core::sync::atomic::{AtomicU32, Ordering, fence};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::error::{Error, ErrorDetail};
use crate::scan::Tape;
use crate::tree::layout::{Entry, Linked, Ranges, Tree};
use crate::tree::{Block, Stylesheet};

/// The start of the allocation.
struct Head<'a> {
    tree: Tree<'a>,
    references: AtomicU32,
    /// The bytes of the allocation, or 0 if this is the first part of a [`LongHead`].
    size: u32,
}

/// The start of one for a stylesheet that is more than its tree, as one with diagnostics is.
#[repr(C)]
struct LongHead<'a> {
    head: Head<'a>,
    size: usize,
    sheet: Stylesheet<'a>,
}

/// Nothing in a tree is aligned more strictly than the words of its bit sets.
const ALIGNMENT: usize = 8;

/// One reference to the allocation.
pub struct Packed(NonNull<Head<'static>>);

// SAFETY: by invariant 2 it is like an `Arc` of a `Stylesheet`, which is `Send` and `Sync`.
unsafe impl Send for Packed where Stylesheet<'static>: Send + Sync {}
// SAFETY: the same.
unsafe impl Sync for Packed where Stylesheet<'static>: Send + Sync {}

impl Packed {
    pub fn new(sheet: Stylesheet<'_>) -> Result<Packed, Error> {
        let mut measure = Packer { end: None, used: 0 };
        measure.stylesheet(sheet);
        let body = measure.used.next_multiple_of(ALIGNMENT);
        let short_size = u32::try_from(size_of::<Head>() + body).ok().filter(|_| is_bare(sheet));
        let size =
            body + if short_size.is_some() { size_of::<Head>() } else { size_of::<LongHead>() };

        let layout = Layout::from_size_align(size, ALIGNMENT).ok();
        // SAFETY: the size is not zero.
        let start = layout.and_then(|layout| NonNull::new(unsafe { alloc_zeroed(layout) }));
        let start = start.ok_or(ErrorDetail::OutOfMemory { limit: None })?;

        // SAFETY: the packer uses as many bytes before the end as it did when it measured. That leaves
        // room at the start, which is aligned, for the head of the kind that was chosen.
        unsafe {
            let mut packer = Packer { end: Some(start.add(size)), used: 0 };
            let Copied { tree, diagnostics, location } = packer.stylesheet(sheet);
            debug_assert_eq!(packer.used, measure.used);
            let (head, long) = (start.cast::<Head>(), start.cast::<LongHead>().as_ptr());
            head.write(Head { tree, references: AtomicU32::new(1), size: short_size.unwrap_or(0) });
            if short_size.is_none() {
                let Stylesheet { contents, is_marked, .. } = sheet;
                let contents =
                    Block::new(&head.as_ref().tree, contents.entries(), contents.extent());
                (&raw mut (*long).size).write(size);
                (&raw mut (*long).sheet).write(Stylesheet {
                    contents,
                    diagnostics,
                    location,
                    is_marked,
                });
            }
        }
        Ok(Packed(start.cast()))
    }

    #[inline]
    fn head(&self) -> &Head<'_> {
        // SAFETY: the allocation lives as long as any reference to it.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    fn long_head(&self) -> Option<&LongHead<'_>> {
        // SAFETY: a size of 0 says that `new` wrote one.
        (self.head().size == 0).then(|| unsafe { self.0.cast().as_ref() })
    }

    #[inline]
    pub fn get(&self) -> Stylesheet<'_> {
        self.long_head().map_or_else(|| bare(&self.head().tree), |long| long.sheet)
    }

    /// The bytes of the allocation.
    pub fn size(&self) -> usize {
        self.long_head().map_or(self.head().size as usize, |long| long.size)
    }
}

impl Clone for Packed {
    #[inline]
    fn clone(&self) -> Packed {
        // The other half of the range is room for the threads that pass this limit at once. The copy
        // is made first, so that unwinding takes its count back.
        let earlier = self.head().references.fetch_add(1, Ordering::Relaxed);
        let copy = Packed(self.0);
        assert!(earlier < u32::MAX / 2, "a stylesheet has too many references");
        copy
    }
}

impl Drop for Packed {
    #[inline]
    fn drop(&mut self) {
        // This borrows the count alone, since another thread may free the rest right after it changes.
        // SAFETY: until then, this reference keeps the allocation alive.
        let references = unsafe { &(*self.0.as_ptr()).references };
        if references.fetch_sub(1, Ordering::Release) == 1 {
            // As in `Arc`, all that other threads did with it must come before it is freed.
            fence(Ordering::Acquire);
            // SAFETY: this was the last reference, the layout is that of `new`, and nothing in a tree
            // needs to be dropped.
            unsafe {
                let layout = Layout::from_size_align_unchecked(self.size(), ALIGNMENT);
                dealloc(self.0.as_ptr().cast(), layout);
            }
        }
    }
}

/// The stylesheet that is all of `tree` and nothing else.
#[inline]
fn bare<'a>(tree: &'a Tree<'a>) -> Stylesheet<'a> {
    let contents = Block::new(tree, 0..tree.entries.len() as u32, 0..tree.end);
    Stylesheet { contents, diagnostics: &Diagnostics::NONE, location: None, is_marked: false }
}

/// Whether [`bare`] gives `sheet` back from its tree.
fn is_bare(sheet: Stylesheet<'_>) -> bool {
    let Stylesheet { contents, diagnostics, location, is_marked } = sheet;
    let whole = bare(contents.tree).contents;
    (contents.entries(), contents.extent()) == (whole.entries(), whole.extent())
        && is_empty(diagnostics)
        && location.is_none()
        && !is_marked
}

/// Whether there were none, kept or only counted.
fn is_empty(diagnostics: &Diagnostics<'_>) -> bool {
    let Diagnostics { kept, counts, omitted } = *diagnostics;
    kept.is_empty() && counts.is_empty() && omitted == 0
}

/// The parts of a stylesheet, with all that they point at in the new allocation.
struct Copied<'a> {
    tree: Tree<'a>,
    diagnostics: &'a Diagnostics<'a>,
    location: Option<&'a str>,
}

/// Puts each thing just before the one that it was given last. While it only measures, it gives the
/// originals back in place of copies.
///
/// A copy is given the lifetime of its original, but lasts as long as the allocation.
struct Packer {
    /// The end of zeroed memory that has room for all that the packer will be given.
    end: Option<NonNull<u8>>,
    used: usize,
}

impl Packer {
    fn stylesheet<'a>(&mut self, sheet: Stylesheet<'a>) -> Copied<'a> {
        let Tree { linked, end, entries, ranges, read_as, parser_drops } = *sheet.contents.tree;
        const { assert!(size_of::<Entry>() == 3 * size_of::<u32>(), "it must have no padding") };
        let entries = self.slice(entries);
        let parser_drops = parser_drops.map(|drops| self.slice(drops));
        let source = self.str(linked.tape.source());
        // So far there are only integers, which is what lets the padding of the tags lie over them.
        let linked = self.linked(linked, source, Packer::overlapping_tags);

        let ranges = ranges.map(|original| {
            let Ranges { linked, firsts } = *original;
            let linked = self.linked(linked, source, |packer, tape| packer.slice(tape.tags()));
            let copy = Ranges { linked, firsts: self.slice(firsts) };
            self.value(original, copy)
        });
        Copied {
            tree: Tree { linked, end, entries, ranges, read_as, parser_drops },
            diagnostics: self.diagnostics(sheet.diagnostics),
            location: sheet.location.map(|url| self.str(url)),
        }
    }

    /// A copy of `original`, whose text is already at `source`.
    fn linked<'a>(
        &mut self,
        original: &'a Linked<'a>,
        source: &'a str,
        copy_tags: fn(&mut Packer, &Tape<'a>) -> &'a [u8],
    ) -> &'a Linked<'a> {
        let Linked { tape, links, far, stops } = *original;
        let starts = self.slice(tape.starts());
        let (stops, far, links) = (self.slice(stops), self.slice(far), self.slice(links));
        let tags = copy_tags(self, &tape);
        // SAFETY: all three are copies of the tape's own.
        let tape = unsafe { tape.moved_to(source, tags, starts) };
        self.value(original, Linked { tape, links, far, stops })
    }

    /// The tags of `tape`. Their padding to a whole vector, which would be a third of a tiny tree, is
    /// not copied: it is whatever was packed before them. None of that may have padding bytes of its own.
    fn overlapping_tags<'a>(&mut self, tape: &Tape<'a>) -> &'a [u8] {
        let (padded, read) = (tape.tags(), tape.starts().len() + Tape::LOOKAHEAD);
        self.used = padded.len().max(self.used + read);
        let Some(place) = self.last() else { return padded };
        // SAFETY: the first `read` bytes are new room. All the others lie before the end, and are zero or
        // parts of integers that will not change.
        unsafe {
            place.copy_from_nonoverlapping(NonNull::from(&padded[..read]).cast(), read);
            slice::from_raw_parts(place.as_ptr(), padded.len())
        }
    }

    fn diagnostics<'a>(&mut self, original: &'a Diagnostics<'a>) -> &'a Diagnostics<'a> {
        if is_empty(original) {
            return &Diagnostics::NONE;
        }
        let Diagnostics { kept, counts, omitted } = *original;
        let place = self.room::<Diagnostic>(kept.len());
        for (index, &diagnostic) in kept.iter().enumerate() {
            let (message, usual) = (diagnostic.message(), diagnostic.code().description());
            let copy = diagnostic.saying(if message == usual { usual } else { self.str(message) });
            if let Some(place) = place {
                // SAFETY: there is room for all of `kept`.
                unsafe { place.add(index).write(copy) };
            }
        }
        // SAFETY: each was just written.
        let kept =
            place.map_or(kept, |it| unsafe { slice::from_raw_parts(it.as_ptr(), kept.len()) });
        let copy = Diagnostics { kept, counts: self.slice(counts), omitted };
        self.value(original, copy)
    }

    fn str<'a>(&mut self, text: &'a str) -> &'a str {
        // SAFETY: it is a copy of UTF-8.
        unsafe { str::from_utf8_unchecked(self.slice(text.as_bytes())) }
    }

    fn slice<'a, T: Copy>(&mut self, items: &'a [T]) -> &'a [T] {
        if items.is_empty() {
            return &[];
        }
        let Some(place) = self.room::<T>(items.len()) else { return items };
        // SAFETY: it is new room for that many.
        unsafe {
            place.copy_from_nonoverlapping(NonNull::from(items).cast(), items.len());
            slice::from_raw_parts(place.as_ptr(), items.len())
        }
    }

    /// Keeps `copy`, which stands for `original`.
    fn value<'a, T>(&mut self, original: &'a T, copy: T) -> &'a T {
        let Some(place) = self.room::<T>(1) else { return original };
        // SAFETY: it is new room for one.
        unsafe {
            place.write(copy);
            place.as_ref()
        }
    }

    /// Takes aligned room for `count` values, and gives its address unless it only measures.
    fn room<T>(&mut self, count: usize) -> Option<NonNull<T>> {
        const { assert!(align_of::<T>() <= ALIGNMENT) };
        self.used = (self.used + count * size_of::<T>()).next_multiple_of(align_of::<T>());
        self.last().map(NonNull::cast)
    }

    /// The start of the room that was taken last.
    fn last(&self) -> Option<NonNull<u8>> {
        // SAFETY: there is room for all that is used.
        self.end.map(|end| unsafe { end.sub(self.used) })
    }
}
