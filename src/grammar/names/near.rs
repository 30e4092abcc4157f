//! Finds the name that an author meant: `color` for `colour`, `display` for `dispaly`.

use super::{PROPERTIES, Property};

/// Longer words get no suggestion.
const LONGEST: usize = 48;

/// The standard property that is nearest to `written`, which is in lower case.
pub fn nearest_property(written: &str) -> Option<&'static str> {
    // `_height` is a hack for Internet Explorer 6, and old sheets are full of those.
    let written = written.trim_start_matches(['_', '-']);
    if let Some(exact) = Property::named(written) {
        return Some(exact.name());
    }
    // The names are sorted. Few slips are in the first letter, so those that share it come first.
    let (names, initial) = (PROPERTIES.names, written.bytes().next()?);
    let start = names.partition_point(|name| name.as_bytes()[0] < initial);
    let end = names.partition_point(|name| name.as_bytes()[0] <= initial);
    nearest(written, names[start..end].iter().copied()).or_else(|| with_other_start(written))
}

/// The property that is `written` but for its first letter, which was dropped, changed or put
/// second.
fn with_other_start(written: &str) -> Option<&'static str> {
    // Its third to fifth letters then stand at one of two places, which rules out nearly all names.
    let &[_, _, a, b, c] = written.as_bytes().first_chunk()?;
    let middle = u64::from(u32::from_le_bytes([a, b, c, 0]));
    let has_middle =
        |word: u64| (word >> 16 & 0xFF_FFFF == middle) | (word >> 24 & 0xFF_FFFF == middle);
    let alike = PROPERTIES.keys.iter().zip(PROPERTIES.names).filter(|(key, _)| has_middle(key[0]));
    alike.map(|(_, &name)| name).find(|name| is_within(written.as_bytes(), name.as_bytes(), 1))
}

/// The first of `names` that the fewest slips turn into `written`: one slip at most, or two in a
/// long word. A slip adds, drops or changes a letter, or swaps two neighbours.
pub fn nearest<'n>(written: &str, names: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    if !(3..=LONGEST).contains(&written.len()) {
        return None;
    }
    let most = if written.len() < 8 { 1 } else { 2 };
    let names = names.filter(|name| name.len().abs_diff(written.len()) <= most);
    let slips =
        |name: &str| (1..=most).find(|&n| is_within(written.as_bytes(), name.as_bytes(), n));
    names.filter_map(|name| Some((slips(name)?, name))).min().map(|(_, name)| name)
}

/// Whether `slips` are enough to turn `a` into `b`. It recurses once for each slip.
fn is_within(a: &[u8], b: &[u8], slips: usize) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    match (&a[same..], &b[same..]) {
        ([], rest) | (rest, []) => rest.len() <= slips,
        _ if slips == 0 => false,
        (a, b) => {
            let is_swap = a.get(1) == Some(&b[0]) && b.get(1) == Some(&a[0]);
            let skips = [(1, 0), (0, 1), (1, 1)].into_iter().chain(is_swap.then_some((2, 2)));
            skips.into_iter().any(|(of_a, of_b)| is_within(&a[of_a..], &b[of_b..], slips - 1))
        }
    }
}
