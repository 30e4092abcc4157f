//! One kernel for every processor with a byte shuffle and no mask registers: SSSE3, AVX2, NEON and
//! WebAssembly's SIMD.

use core::mem::MaybeUninit;

use super::{Job, Scanned, Simd, WIDTH, padded};
use crate::scan::class::{Class, ROWS, VectorForm, lone};
use crate::scan::table;
use crate::scan::tag::Tag;
use crate::scan::wide::Masks;

/// Instructions on vectors of bytes. Holding a value proves that the processor has them.
///
/// A comparison gives all ones in the lanes where it holds, and zero elsewhere.
///
/// # Safety
///
/// `gather` must initialize both of its outputs.
pub unsafe trait Lanes: Copy {
    /// 64 bytes in as many registers as that takes.
    type Bytes: Copy;
    type Masks: Masks;

    /// Whether counting the bits of a mask, and finding its lowest, take one instruction each.
    const COUNTS_BITS: bool = true;

    fn run<J: Job>(self, job: J) -> J::Output;

    fn load_masks(self, masks: &[u64]) -> Self::Masks;
    fn load(self, bytes: &[u8; WIDTH]) -> Self::Bytes;
    fn store(self, bytes: Self::Bytes) -> [u8; WIDTH];

    /// See [`Simd::load_short`].
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::Bytes {
        self.load(&padded(bytes))
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Bytes {
        self.load(&[byte; WIDTH])
    }

    /// `table` in every 16 bytes.
    #[inline(always)]
    fn repeat(self, table: &[u8; 16]) -> Self::Bytes {
        self.load([*table; 4].as_flattened().try_into().expect("4 × 16 bytes"))
    }

    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn add(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn subtract(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn equal(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn high_nibbles(self, bytes: Self::Bytes) -> Self::Bytes;
    /// The entry for each low nibble, or zero where the high bit is set.
    fn lookup(self, table: &[u8; 16], indices: Self::Bytes) -> Self::Bytes;
    /// `chosen` where the comparison `condition` held, and `other` elsewhere.
    fn select(self, condition: Self::Bytes, chosen: Self::Bytes, other: Self::Bytes)
    -> Self::Bytes;
    /// The high bit of each byte.
    fn to_mask(self, bytes: Self::Bytes) -> u64;
    /// The comparison that holds at the bits of `mask`.
    fn expand(self, mask: u64) -> Self::Bytes;

    /// Writes the `tags` at `indices`, and each index plus both `offsets`.
    fn gather(
        self,
        tags: &[u8; 8],
        indices: &[u8; 8],
        offsets: (u8, u32),
        tags_out: &mut [MaybeUninit<u8>; 8],
        positions_out: &mut [MaybeUninit<u32>; 8],
    );
}

/// The kernel that runs on the instructions `L`.
#[derive(Clone, Copy)]
pub struct Vector<L>(pub L);

/// For each lane, the byte of a mask that holds its bit.
pub const MASK_BYTE: [u8; WIDTH] = table!(lane => lane as u8 / 8);
/// For each lane, its bit in that byte.
pub const MASK_BIT: [u8; WIDTH] = table!(lane => 1 << (lane % 8));

/// For each byte, the positions of its bits, lowest first.
static POSITIONS: [u64; 256] = table!(byte => {
    let (mut positions, mut bit) = (0, 8);
    while bit > 0 {
        bit -= 1;
        if (byte >> bit) & 1 == 1 {
            positions = (positions << 8) | bit;
        }
    }
    positions
});

/// For each byte, the number of its bits. SSSE3 has no instruction for this.
static COUNTS: [u8; 256] = table!(byte => byte.count_ones() as u8);

// SAFETY: `emit` and `positions` write eight items for each byte of the mask, and move on by no more
// than the bits of that byte, so they leave no gap. For a few bits, `positions` writes groups until
// no bit is left.
unsafe impl<L: Lanes> Simd for Vector<L> {
    type Block = L::Bytes;
    type Masks = L::Masks;

    #[inline(always)]
    fn run<J: Job>(self, job: J) -> J::Output {
        self.0.run(job)
    }

    #[inline(always)]
    fn load_masks(self, masks: &[u64]) -> L::Masks {
        self.0.load_masks(masks)
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> L::Bytes {
        self.0.load(bytes)
    }

    #[cfg_attr(optimized, inline(always))]
    fn load_short(self, bytes: &[u8]) -> L::Bytes {
        self.0.load_short(bytes)
    }

    #[cfg_attr(optimized, inline(always))]
    fn class(self, block: L::Bytes, class: &Class) -> u64 {
        let Vector(v) = self;
        v.to_mask(match &class.form {
            VectorForm::Byte(byte) => v.equal(block, v.splat(*byte)),
            VectorForm::Columns(columns) => {
                // A byte's low nibble picks a column, and its high nibble one bit of that. Beyond ASCII,
                // the column is 0, and so lacks that bit.
                let rows = v.lookup(&ROWS, v.high_nibbles(block));
                v.equal(v.and(v.lookup(columns, block), rows), rows)
            }
        })
    }

    #[cfg_attr(optimized, inline(always))]
    fn equal(self, block: L::Bytes, byte: u8) -> u64 {
        let Vector(v) = self;
        v.to_mask(v.equal(block, v.splat(byte)))
    }

    #[inline(always)]
    fn non_ascii(self, block: L::Bytes) -> u64 {
        self.0.to_mask(block)
    }

    #[cfg_attr(optimized, inline(always))]
    fn lone_tags(self, block: L::Bytes) -> [u8; WIDTH] {
        let Vector(v) = self;
        let offsets = v.lookup(&lone::ROW_OFFSETS, v.high_nibbles(block));
        let slots = v.and(v.add(block, offsets), v.splat(15));
        const { assert!(Tag::Delim.byte() == 0) };
        v.store(v.and(v.lookup(&lone::TAGS, slots), v.equal(v.lookup(&lone::KEYS, slots), block)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn set_tag(self, tags: [u8; WIDTH], mask: u64, tag: Tag) -> [u8; WIDTH] {
        let Vector(v) = self;
        v.store(v.select(v.expand(mask), v.splat(tag.byte()), v.load(&tags)))
    }

    #[inline(always)]
    fn emit(
        self,
        block: &Scanned<'_>,
        tags_out: &mut [MaybeUninit<u8>; WIDTH],
        ends_out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize {
        let Vector(v) = self;
        // `expand` gives -1 where a bit is set, so this builds minus the addend, highest bit first.
        let mut negated = v.splat(0);
        let [lowest, higher @ ..] = block.addends;
        for mask in higher.into_iter().rev() {
            negated = v.add(negated, v.expand(mask));
            negated = v.add(negated, negated);
        }
        // The lowest bit is the escape flag, which most blocks have nowhere.
        if lowest != 0 {
            negated = v.add(negated, v.expand(lowest));
        }
        let tags = v.store(v.subtract(v.load(block.tags), negated));

        let mut len = 0;
        for (index, tags) in tags.as_chunks().0.iter().enumerate() {
            // Half of all `style` attributes end before this, and few blocks of a longer text do.
            if index == 3 && (block.lasts >> 24) == 0 {
                break;
            }
            let bits = usize::from(block.lasts.to_le_bytes()[index]);
            // SAFETY: each earlier byte added at most 8 to `len`, so eight more items fit in 64.
            let (tags_out, ends_out) = unsafe {
                (
                    &mut *tags_out.as_mut_ptr().add(len).cast(),
                    &mut *ends_out.as_mut_ptr().add(len).cast(),
                )
            };
            let offsets = (8 * index as u8, block.offset.wrapping_add(1));
            self.0.gather(tags, &POSITIONS[bits].to_le_bytes(), offsets, tags_out, ends_out);
            len += usize::from(COUNTS[bits]);
        }
        len
    }

    #[inline(always)]
    fn positions<const USUAL: usize>(
        self,
        base: u32,
        mask: u64,
        out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize {
        if USUAL <= 8 && L::COUNTS_BITS {
            // For so few bits it is less work to take them one by one.
            let mut rest = mask;
            for group in out.as_chunks_mut::<8>().0 {
                for slot in group {
                    slot.write(base.wrapping_add(rest.trailing_zeros()));
                    rest &= rest.wrapping_sub(1);
                }
                if rest == 0 {
                    break;
                }
            }
            return mask.count_ones() as usize;
        }
        let mut len = 0;
        for (index, bits) in mask.to_le_bytes().map(usize::from).into_iter().enumerate() {
            // SAFETY: each earlier byte added at most 8 to `len`, so eight more items fit in 64.
            let out = unsafe { &mut *out.as_mut_ptr().add(len).cast() };
            // There are no tags to gather here, and the compiler drops the work on these.
            let (tags, tags_out) = (&[0; 8], &mut [MaybeUninit::uninit(); 8]);
            let offsets = (0, base + 8 * index as u32);
            self.0.gather(tags, &POSITIONS[bits].to_le_bytes(), offsets, tags_out, out);
            len += usize::from(COUNTS[bits]);
        }
        len
    }

    /// A lookup takes one row of 16 entries, and gives 0 for a negative index. So each row adds its
    /// difference from the row before, to all bytes that are in it or in a later one.
    ///
    /// ```text
    /// byte          5     21           37
    /// row 0 adds    t[5]  t[5]         t[5]
    /// row 1 adds    0     t[21]-t[5]   t[21]-t[5]
    /// row 2 adds    0     0            t[37]-t[21]
    /// ```
    #[cfg_attr(optimized, inline(always))]
    fn translate(self, bytes: &[u8; WIDTH], table: &[u8; WIDTH]) -> [u8; WIDTH] {
        let Vector(v) = self;
        let (bytes, mut sum, mut before) = (v.load(bytes), v.splat(0), [0; 16]);
        for (number, row) in table.as_chunks::<16>().0.iter().enumerate() {
            let difference = core::array::from_fn(|index| row[index].wrapping_sub(before[index]));
            let indices = v.subtract(bytes, v.splat(16 * number as u8));
            (sum, before) = (v.add(sum, v.lookup(&difference, indices)), *row);
        }
        v.store(sum)
    }

    #[inline(always)]
    fn bit_of_each(self, bytes: &[u8; WIDTH], number: u32) -> u64 {
        let Vector(v) = self;
        // Each sum shifts the bytes up by one bit. The compiler joins the sums into one shift.
        let mut bytes = v.load(bytes);
        for _ in number..7 {
            bytes = v.add(bytes, bytes);
        }
        v.to_mask(bytes)
    }

    #[inline(always)]
    fn tags_from(self, bytes: &[u8; WIDTH], first: Tag) -> u64 {
        let Vector(v) = self;
        // No byte of a tape reaches 0x40, so this sum has its high bit set just from `first` on.
        v.to_mask(v.add(v.load(bytes), v.splat(0x80 - first.byte())))
    }
}

/// Evaluates an expression for each register of `Lanes::Bytes`, with `$i` as its index.
///
/// `array::map` would do, but its closure is compiled without the kernel's instructions whenever
/// it is not inlined.
macro_rules! each {
    ($i:ident in [$($index:literal),*] => $register:expr) => {
        [$({
            let $i: usize = $index;
            // SAFETY: this is used only in methods of `Lanes`, whose `self` proves that the
            // processor has the instructions, and never with one that touches memory.
            unsafe { $register }
        }),*]
    };
}
pub(super) use each;
