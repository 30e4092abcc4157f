//! Checks the counts of values in a page before the crate reads it.
//!
//! The crate makes room for as many values as a page states. A damaged count can ask for terabytes,
//! and a failed allocation is no panic that can be caught: it ends the program.

use parquet::basic::{Encoding, Type};
use parquet::column::page::Page;
use parquet::schema::types::ColumnDescriptor;

/// The most values in a dictionary or in a list of lengths. The crate keeps 32 bytes for each of the
/// first, and writers end a page long before this.
const MOST_VALUES: u32 = 16 << 20;

/// Whether the counts in `page` can be true. It is a page of `column`.
pub fn are_possible(page: &Page, column: &ColumnDescriptor) -> bool {
    let has_nulls = column.max_def_level() > 0;
    let is_fixed = column.physical_type() == Type::FIXED_LEN_BYTE_ARRAY;
    // A string of bytes is stored after 4 bytes of length, and no number takes fewer.
    let least_size = if is_fixed { column.type_length().max(1) as usize } else { 4 };
    let most = u64::from(page.num_values().min(MOST_VALUES));
    let lists = match page.encoding() {
        _ if page.is_dictionary_page() => {
            return page.num_values() as usize
                <= (page.buffer().len() / least_size).min(MOST_VALUES as usize);
        }
        // The lengths of the values.
        Encoding::DELTA_LENGTH_BYTE_ARRAY => 1,
        // The lengths of what each shares with the one before, and then those of the rest.
        Encoding::DELTA_BYTE_ARRAY => 2,
        _ => return true,
    };
    let mut values = after_levels(page, has_nulls).into_iter();
    values.any(|mut rest| (0..lists).all(|_| skip_list(&mut rest, most).is_some()))
}

/// The values of a data page. Before them are the levels, which mark the nulls.
fn after_levels(page: &Page, has_nulls: bool) -> Option<&[u8]> {
    let bytes = &page.buffer()[..];
    match *page {
        Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } => {
            bytes.get(def_levels_byte_len.checked_add(rep_levels_byte_len)? as usize..)
        }
        _ if !has_nulls => Some(bytes),
        Page::DataPage { def_level_encoding: Encoding::RLE, .. } => {
            let (len, rest) = bytes.split_first_chunk()?;
            rest.get(u32::from_le_bytes(*len) as usize..)
        }
        // The other encoding of levels was given up before these encodings of values came.
        _ => None,
    }
}

/// Passes over a list in the encoding `DELTA_BINARY_PACKED`, unless it is cut or has more than
/// `most` numbers.
///
/// ```text
/// list    numbers in a block, miniblocks in a block, numbers in all, first number, blocks
/// block   least difference, a byte for each miniblock with its width in bits, miniblocks
/// ```
fn skip_list(rest: &mut &[u8], most: u64) -> Option<()> {
    let (in_block, miniblocks, count) = (varint(rest)?, varint(rest)?, varint(rest)?);
    let in_miniblock = in_block.checked_div(miniblocks).filter(|&it| it > 0 && count <= most)?;
    let _first = varint(rest)?;
    let mut left = count.saturating_sub(1);
    while left > 0 {
        let _least = varint(rest)?;
        for &width in rest.split_off(..usize::try_from(miniblocks).ok()?)? {
            // The miniblocks after the last number have a width, but no bytes.
            if left > 0 {
                let len = usize::try_from(in_miniblock.checked_mul(width.into())? / 8).ok()?;
                // Some writers do not pad the last miniblock of a page.
                *rest = rest.get(len..).unwrap_or_default();
                left = left.saturating_sub(in_miniblock);
            }
        }
    }
    Some(())
}

/// Takes a number that is stored seven bits to a byte, the lowest first.
pub fn varint(rest: &mut &[u8]) -> Option<u64> {
    let len = rest.iter().take(10).position(|&byte| byte < 0x80)? + 1;
    Some(rest.split_off(..len)?.iter().rev().fold(0, |sum, &it| sum << 7 | u64::from(it & 0x7F)))
}
