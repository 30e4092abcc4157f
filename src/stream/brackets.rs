//! Matches brackets as the parser does, with no branch on which bracket comes.

use alloc::vec::Vec;

use crate::scan::table;

/// The closer of each byte that opens a block, and 0 for any other.
const CLOSERS: [u8; 256] = table!(byte => match byte as u8 {
    b'(' => b')',
    b'[' => b']',
    b'{' => b'}',
    _ => 0,
});

/// The brackets that are open.
#[derive(Default)]
pub struct Brackets {
    /// The closer that each depth waits for. Nothing closes depth 0, and those above are unused.
    closers: Vec<u8>,
    pub depth: usize,
}

impl Brackets {
    /// Takes any bracket, and says whether it ends a `{ … }` block at the top level. A closer that
    /// is not the innermost one changes nothing.
    #[inline(always)]
    pub fn take(&mut self, bracket: u8) -> bool {
        let depth = self.depth;
        if depth + 1 >= self.closers.len() {
            self.closers.resize(2 * depth + 16, 0);
        }
        let (closes, closer) = (self.closers[depth] == bracket, CLOSERS[usize::from(bracket)]);
        self.closers[depth + 1] = closer;
        self.depth = depth + usize::from(closer != 0) - usize::from(closes);
        closes & (depth == 1) & (bracket == b'}')
    }
}
