//! Lines and columns for offsets that never go back, as those of the rows of a sheet.
//!
//! It gives what [`LineIndex`](crate::LineIndex) gives. That reads up to 512 bytes for each answer,
//! which is too slow for every declaration. Here a kernel describes some blocks of the text at a time
//! by masks, and an answer is then a count of the bits below the offset, without a loop.
//!
//! ```text
//! text            a CR LF é  é  ;  b     One line ends before `b`, so it is in line 2. Three bytes lie
//! ends            .  .  1 .  .  .  .     between that end and it, of which one continues the `é`, so
//! continuations   .  .  . .  1  .  .     it is in column 3.
//! ```

use super::row::Cell;
use crate::Kernel;
use crate::scan::Tape;
use crate::scan::kernel::{Job, Simd, WIDTH};

/// How many blocks are described at a time.
const BLOCKS: usize = 16;

#[derive(Clone, Copy, Default)]
struct Block {
    /// The last byte of each line break.
    ends: u64,
    /// The bytes that are not the first of their code point.
    continuations: u64,
    /// The line and the column of its first byte, from 0. A text has less than 4 GiB, so only the
    /// padding after it can make a column wrap.
    line: u32,
    column: u32,
}

impl Block {
    /// The line and the column, from 0, after the bytes in `before`, which is a mask of low bits.
    #[inline(always)]
    fn after(&self, before: u64) -> (u32, u32) {
        let ends = self.ends & before;
        // It is 0 if no line ends there.
        let line_start = u64::BITS - ends.leading_zeros();
        let mut column = u64::BITS - before.leading_zeros() - line_start;
        if self.continuations != 0 {
            column -= (self.continuations & before).unbounded_shr(line_start).count_ones();
        }
        (
            self.line + ends.count_ones(),
            column.wrapping_add(if ends == 0 { self.column } else { 0 }),
        )
    }
}

pub struct Odometer<'a> {
    text: &'a [u8],
    kernel: Kernel,
    blocks: [Block; BLOCKS],
    /// The offset after those blocks, and its line and column from 0.
    end: usize,
    position_at_end: (u32, u32),
}

impl<'a> Odometer<'a> {
    /// One for the source of `tape`. It reads nothing until it is asked.
    #[inline]
    pub fn new(tape: &Tape<'a>) -> Odometer<'a> {
        let (text, blocks) = (tape.source().as_bytes(), Default::default());
        Odometer { text, kernel: tape.kernel, blocks, end: 0, position_at_end: (0, 0) }
    }

    /// The cells `line` and `column` of the token at `offset`.
    #[inline(always)]
    pub fn line_and_column(&mut self, offset: usize) -> [Cell<'static>; 2] {
        if offset >= self.end {
            self.move_to(offset);
        }
        debug_assert!(offset + BLOCKS * WIDTH >= self.end, "offsets never go back");
        let (line, column) =
            self.blocks[offset / WIDTH % BLOCKS].after((1 << (offset % WIDTH)) - 1);
        [Cell::count(line as usize + 1), Cell::count(column as usize + 1)]
    }

    #[inline(never)]
    fn move_to(&mut self, offset: usize) {
        self.kernel.run(Describe { odometer: self, offset });
    }
}

/// Describes blocks until that of `offset` is among them.
struct Describe<'o, 'a> {
    odometer: &'o mut Odometer<'a>,
    offset: usize,
}

impl Job for Describe<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Odometer { text, blocks, end, position_at_end, .. } = self.odometer;
        let (mut line, mut column) = *position_at_end;
        while *end <= self.offset {
            for (block, start) in blocks.iter_mut().zip((*end..text.len()).step_by(WIDTH)) {
                let rest = &text[start..];
                let bytes = simd.load_padded(rest);
                let feeds = simd.equal(bytes, b'\n');
                let mut ends = feeds | simd.equal(bytes, b'\x0C');
                let returns = simd.equal(bytes, b'\r');
                if returns != 0 {
                    // A CR ends a line itself unless an LF follows it, which may be in the next block.
                    let feed_after = u64::from(rest.get(WIDTH) == Some(&b'\n')) << (WIDTH - 1);
                    ends |= returns & !(feeds >> 1 | feed_after);
                }
                let (mut others, mut continuations) = (simd.non_ascii(bytes), 0);
                while others != 0 {
                    let at = others.trailing_zeros();
                    continuations |= u64::from(rest[at as usize] < 0xC0) << at;
                    others &= others - 1;
                }
                *block = Block { ends, continuations, line, column };
                (line, column) = block.after(u64::MAX);
            }
            *end += BLOCKS * WIDTH;
        }
        *position_at_end = (line, column);
    }
}
