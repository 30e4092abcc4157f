//! Generates each byte class in its scalar and vector forms, and proves that the forms agree.

use std::fmt::Write;

use crate::machine::Machine;
use crate::sets::Sets;
use crate::table;

/// The constants of `scan::class`.
pub fn generate(sets: &Sets) -> String {
    let names = table::lines("vector-classes.txt").join(" ");
    let names: Vec<&str> = names.split_whitespace().collect();
    let rows: [u8; 16] = std::array::from_fn(|row| if row < 8 { 1 << row } else { 0xFF });
    let mut members = vec![[0u64; 256]; names.len().div_ceil(8)];
    let mut code = String::new();

    for (index, name) in names.iter().enumerate() {
        let bytes: Vec<u8> = (0..0x80).filter(|&b| sets.get(name).contains(b.into())).collect();
        let mut columns = [0u8; 16];
        for &byte in &bytes {
            members[index / 8][usize::from(byte)] |= 1 << (index % 8 * 8);
            columns[usize::from(byte & 15)] |= 1 << (byte >> 4);
        }
        for byte in 0..=255 {
            let row = shuffle(&rows, byte >> 4);
            let vector = shuffle(&columns, byte) & row == row;
            let scalar = members[index / 8][usize::from(byte)] >> (index % 8 * 8) & 1 == 1;
            assert_eq!(vector, scalar, "the forms of `{name}` disagree on byte {byte:#04X}");
        }
        let form = match bytes[..] {
            [byte] => format!("VectorForm::Byte({byte})"),
            _ => format!("VectorForm::Columns({columns:?})"),
        };
        let constant = name.to_uppercase().replace('-', "_");
        writeln!(code, "pub const {constant}: Class = Class {{ index: {index}, form: {form} }};")
            .unwrap();
    }

    let wide = &sets.get("non-ascii-ident").0;
    writeln!(code, "pub const ROWS: [u8; 16] = {rows:?};").unwrap();
    writeln!(code, "pub static MEMBERS: [[u64; 256]; {}] = {members:?};", members.len()).unwrap();
    writeln!(code, "const NON_ASCII_IDENT: &[(u32, u32)] = &{wide:?};").unwrap();
    code
}

/// The tag of each token that its last byte identifies (whitespace and punctuation), as a plain
/// table and as a perfect hash that three byte shuffles can look up.
pub fn lone_tags(machine: &Machine) -> String {
    // The scanner finds names, numbers and strings by their masks.
    let tag_of = |byte: u8| match machine.lone_tag(byte) {
        None | Some("Ident" | "Number" | "BadString") => "Delim",
        Some(tag) => tag,
    };
    let bytes: Vec<u8> = (0..0x80).filter(|&byte| tag_of(byte) != "Delim").collect();
    let mut offsets = [0; 16];
    assert!(place_rows(&bytes, &mut offsets, 0, 0), "the lone tokens have no perfect hash");

    let slot_of = |byte: u8| byte.wrapping_add(shuffle(&offsets, byte >> 4)) & 15;
    let keys: [u8; 16] = std::array::from_fn(|slot| {
        let key = bytes.iter().find(|&&byte| usize::from(slot_of(byte)) == slot);
        *key.unwrap_or(&bytes[0])
    });
    for byte in 0..=255 {
        let key = shuffle(&keys, slot_of(byte));
        let vector = if key == byte { tag_of(key) } else { "Delim" };
        assert_eq!(vector, tag_of(byte), "the forms of the lone tags disagree on {byte:#04X}");
    }

    let tags = |bytes: &[u8]| -> String {
        bytes.iter().map(|&byte| format!("Tag::{}.byte(),", tag_of(byte))).collect()
    };
    format!(
        "pub static BY_BYTE: [u8; 256] = [{}];\n\
         pub const ROW_OFFSETS: [u8; 16] = {offsets:?};\n\
         pub const KEYS: [u8; 16] = {keys:?};\n\
         pub const TAGS: [u8; 16] = [{}];\n",
        tags(&(0..=255).collect::<Vec<u8>>()),
        tags(&keys),
    )
}

/// Finds for `row` and each later row of ASCII an offset that puts its `bytes` in free slots.
fn place_rows(bytes: &[u8], offsets: &mut [u8; 16], row: u8, taken: u16) -> bool {
    row == 8
        || (0..16).any(|offset| {
            let in_row = bytes.iter().filter(|&&byte| byte >> 4 == row);
            let slots = in_row.fold(0, |slots, &byte| slots | 1 << ((byte + offset) & 15));
            offsets[usize::from(row)] = offset;
            slots & taken == 0 && place_rows(bytes, offsets, row + 1, taken | slots)
        })
}

/// One lane of `Vector::lookup`.
fn shuffle(table: &[u8; 16], index: u8) -> u8 {
    if index < 0x80 { table[usize::from(index & 15)] } else { 0 }
}
