//! Turns a list of names into a perfect hash table, and into an enum with a variant for each.

use std::cmp::Reverse;

use super::hash::{self, KEY_LEN, NameKey};

/// `background-color` as `BackgroundColor`.
pub fn variant(name: &str) -> String {
    match name {
        "self" => return "Self_".into(),
        "-infinity" => return "NegativeInfinity".into(),
        _ => {}
    }
    let words = name.split('-').filter(|word| !word.is_empty());
    words.map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

/// A call of the macro `ids!` for the enum `kind`, and the static `table` that finds its variants.
pub fn enumeration(kind: &str, table: &str, names: &[&str]) -> String {
    let variants = names.iter().map(|name| format!("#[doc = \"`{name}`\"] {},\n", variant(name)));
    let variants: String = variants.collect();
    let lowercase = kind.to_ascii_lowercase();
    format!("{lowercase}_enum! {{ {variants} }}\n") + &self::table(table, names)
}

/// A static `NameTable` that gives the index of each of `names`.
pub fn table(table: &str, names: &[&str]) -> String {
    let keys: Vec<_> = names.iter().map(|name| key(name)).collect();
    let slot_count = (names.len() * 5 / 4).next_power_of_two();
    let bucket_count = slot_count / 4;
    let (seed, (displacements, slots)) = seeds()
        .find_map(|seed| Some((seed, place(names, &keys, seed, bucket_count, slot_count)?)))
        .unwrap_or_else(|| panic!("no seed separates the names of {table}"));
    format!(
        "pub static {table}: NameTable<{bucket_count}, {slot_count}> = NameTable {{
            seed: {seed}, displacements: {displacements:?}, slots: {slots:?},
            keys: &{keys:?}, names: &{names:?},
        }};\n"
    )
}

/// Odd multipliers to try, always the same ones.
pub fn seeds() -> impl Iterator<Item = u64> {
    (1..100_000u64).map(|attempt| attempt.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1)
}

pub fn key(name: &str) -> NameKey {
    let is_plain = |byte: u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-');
    assert!(name.bytes().all(is_plain), "`{name}` is not a name in lower case");
    hash::key(&std::array::from_fn::<_, KEY_LEN, _>(|at| *name.as_bytes().get(at).unwrap_or(&0)))
}

/// The displacement of each bucket and the name in each slot, if `seed` allows that no two names
/// share a slot. The fullest buckets choose first, while most slots are free.
fn place(
    names: &[&str],
    keys: &[NameKey],
    seed: u64,
    bucket_count: usize,
    slot_count: usize,
) -> Option<(Vec<usize>, Vec<usize>)> {
    let mut buckets = vec![Vec::new(); bucket_count];
    for (index, name) in names.iter().enumerate() {
        let (bucket, slot) = hash::bucket_and_slot(keys[index], name.len(), seed);
        let (members, slot) = (&mut buckets[bucket % bucket_count], slot % slot_count);
        if members.iter().any(|&(_, taken)| taken == slot) {
            return None;
        }
        members.push((index, slot));
    }
    let mut order: Vec<_> = (0..bucket_count).collect();
    order.sort_by_key(|&bucket| Reverse(buckets[bucket].len()));

    let (mut displacements, mut slots) = (vec![0; bucket_count], vec![None; slot_count]);
    for bucket in order {
        let members = &buckets[bucket];
        let fits = |by: &usize| members.iter().all(|(_, slot)| slots[slot ^ by].is_none());
        displacements[bucket] = (0..slot_count).find(fits)?;
        for &(index, slot) in members {
            slots[slot ^ displacements[bucket]] = Some(index);
        }
    }
    // A free slot may point at any name, because the lookup compares the name anyway.
    Some((displacements, slots.into_iter().map(Option::unwrap_or_default).collect()))
}
