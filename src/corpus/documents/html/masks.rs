//! Passes over the usual parts of a page 64 bytes at a time. Bit `i` of a mask stands for byte `i`.
//!
//! Values and runs of text are short and of random lengths, so a loop over them, or a call of
//! `memchr` for each, spends its time on mispredicted branches.

use wide::u8x16;

/// The next 64 bytes of a page.
#[derive(Clone, Copy)]
struct Window([u8x16; 4]);

impl Window {
    #[inline(always)]
    fn at(bytes: &[u8]) -> Option<Window> {
        let [a, b, c, d] = bytes.as_chunks::<16>().0.first_chunk()?;
        Some(Window([(*a).into(), (*b).into(), (*c).into(), (*d).into()]))
    }

    /// The bytes for which `test` gives all ones.
    #[inline(always)]
    fn mask(self, test: impl Fn(u8x16) -> u8x16) -> u64 {
        self.0.iter().rev().fold(0, |mask, &part| mask << 16 | u64::from(test(part).to_bitmask()))
    }

    #[inline(always)]
    fn equal(self, byte: u8) -> u64 {
        self.mask(|part| part.simd_eq(u8x16::splat(byte)))
    }
}

/// The offset of the first `byte`, or else the length.
#[inline(always)]
pub fn find(bytes: &[u8], byte: u8) -> usize {
    match Window::at(bytes).map(|window| window.equal(byte)) {
        Some(mask @ 1..) => mask.trailing_zeros() as usize,
        _ => memchr::memchr(byte, bytes).unwrap_or(bytes.len()),
    }
}

/// The offset of the `>` that ends a tag, from just after its name, if its attributes are usual:
/// each is `name` or `name="value"`, and none is `style`. Otherwise the tokenizer must read them
/// one by one.
///
/// ```text
/// text      a="x>=" b c="">
/// quotes   ...1...1.....11.
/// inside   ...1111......1..   each quote flips it
/// opening  ...1.........1..   must be just the bytes after `equals`
/// equals   ..1.........1...   those outside, each of which must follow a name
/// ends     ...............1   `>` outside
/// ```
#[inline(always)]
pub fn usual_attributes(bytes: &[u8]) -> Option<usize> {
    // What the last byte of the window before was, as the lowest bit; and all ones if it was
    // inside.
    let (mut was_equals, mut was_low, mut was_inside) = (0, 0, 0);
    let mut offset = 0;
    loop {
        let window = Window::at(&bytes[offset..])?;
        let quotes = window.equal(b'"');
        let inside =
            [1, 2, 4, 8, 16, 32].iter().fold(quotes, |it, shift| it ^ it << shift) ^ was_inside;
        let (equals, ends) = (window.equal(b'=') & !inside, window.equal(b'>') & !inside);
        // White space, quotes and `/`, none of which ends a usual name.
        let low = window.mask(|part| part.min(u8x16::splat(b'/')).simd_eq(part));
        let unusual =
            (quotes & inside) ^ (equals << 1 | was_equals) | equals & (low << 1 | was_low);
        // Up to the first end, or all of the window if it has none.
        let in_tag = ends ^ ends.wrapping_sub(1);
        if unusual & in_tag != 0 {
            return None;
        }
        // Few names have a `y`, and only `style` is likely to have `yl`.
        let letters_y = window.mask(|part| (part | u8x16::splat(0x20)).simd_eq(u8x16::splat(b'y')));
        let mut letters_y = letters_y & !inside & in_tag;
        while letters_y != 0 {
            bytes
                .get(offset + letters_y.trailing_zeros() as usize + 1)
                .filter(|&next| next | 0x20 != b'l')?;
            letters_y &= letters_y - 1;
        }
        if ends != 0 {
            return Some(offset + ends.trailing_zeros() as usize);
        }
        (was_equals, was_low, was_inside) =
            (equals >> 63, low >> 63, (inside >> 63).wrapping_neg());
        offset += 64;
    }
}
