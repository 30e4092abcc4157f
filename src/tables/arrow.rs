//! A batch as the buffers of Arrow's columnar format, which any Arrow library can wrap as arrays.

use alloc::vec;
use alloc::vec::Vec;

use super::batch::Batch;
use super::cells::{ABSENT, Cells};
use super::schema::{Column, ColumnType};

impl Batch {
    /// The buffers of the column at `index`, in the order of Arrow's columnar format. The types are
    /// `boolean`, `int64`, `double`, `string` and `list<string>`. For a list, the buffers of its
    /// texts follow its own. A bitmap of validity is `None` where no value can be null.
    ///
    /// There are none if the column has 2 GiB of text, which only a huge sheet can cause.
    ///
    /// # Panics
    ///
    /// If `index` is not below its [`width`](Self::width).
    pub fn arrow_buffers(&self, index: usize) -> Option<Vec<Option<Vec<u8>>>> {
        let (column, cells) = (self.schema[index], &self.columns[index]);
        let codes = &cells.codes[..];
        let mut buffers = vec![column.is_nullable().then(|| bitmap(codes, |code| code != ABSENT))];
        match column.kind() {
            ColumnType::Boolean => buffers.push(Some(bitmap(codes, |code| code == 1))),
            ColumnType::Integer | ColumnType::Float => buffers.push(Some(numbers(column, cells))),
            ColumnType::Text => {
                buffers.extend(texts(column, cells, codes.iter().copied())?.map(Some))
            }
            ColumnType::TextList => {
                let items = codes.iter().copied().filter(|&code| code != ABSENT);
                buffers.extend([Some(list_offsets(cells)), None]);
                buffers.extend(texts(column, cells, items)?.map(Some));
            }
        }
        Some(buffers)
    }
}

/// A bit for each code, the lowest first.
fn bitmap(codes: &[u32], is_set: impl Fn(u32) -> bool) -> Vec<u8> {
    let byte = |codes: &[u32]| codes.iter().rfold(0, |byte, &it| byte << 1 | u8::from(is_set(it)));
    codes.chunks(8).map(byte).collect()
}

/// Eight bytes for each integer or float. A null takes that room too.
fn numbers(column: Column, cells: &Cells) -> Vec<u8> {
    let number = |&code: &u32| match column.kind() {
        _ if code == ABSENT => [0; 8],
        ColumnType::Integer => cells.integer(column, code).to_ne_bytes(),
        _ => cells.entries.float(code).to_ne_bytes(),
    };
    cells.codes.iter().map(number).collect::<Vec<_>>().into_flattened()
}

/// Where each text starts and the last one ends, as `i32`, and all of them end to end.
fn texts(column: Column, cells: &Cells, codes: impl Iterator<Item = u32>) -> Option<[Vec<u8>; 2]> {
    i32::try_from(cells.entries.bytes.len()).ok()?;
    let (mut offsets, mut bytes) = (Vec::with_capacity(cells.codes.len() + 1), Vec::new());
    offsets.push(0_i32.to_ne_bytes());
    let mut in_order = cells.entries.texts();
    for code in codes {
        bytes.extend_from_slice(match code {
            ABSENT => &[],
            _ if column.is_varied => in_order.next().expect("each code has a text"),
            place => cells.entries.text(place),
        });
        offsets.push(i32::try_from(bytes.len()).ok()?.to_ne_bytes());
    }
    Some([offsets.into_flattened(), bytes])
}

/// How many texts come before each list, and how many there are in all, as `i32`.
fn list_offsets(cells: &Cells) -> Vec<u8> {
    let (mut offsets, mut texts) = (Vec::new(), 0_i32);
    for (&code, &continues) in cells.codes.iter().zip(&cells.continues) {
        if !continues {
            offsets.push(texts.to_ne_bytes());
        }
        texts += i32::from(code != ABSENT);
    }
    offsets.push(texts.to_ne_bytes());
    offsets.into_flattened()
}
