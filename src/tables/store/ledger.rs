//! What the records of all parts say, in memory: which keys are taken, and by which inputs.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use std::io;

use super::input::{Identity, hash};
use super::record::Stretch;

/// The keys of one stretch, from the one under which this is filed.
struct Taken {
    end: i64,
    /// The first key of their input, and half of its digest.
    owner: (i64, u64),
    is_last: bool,
    part: u32,
}

/// What was found at a location. Parts from several machines can have several files for one.
pub struct Seen {
    pub key: i64,
    pub digest: u128,
    stamp: u64,
    part: u32,
}

impl Seen {
    pub fn has_stamp(&self, stamp: &str) -> bool {
        self.stamp == short_hash(stamp)
    }
}

/// How much of an input is in the data set.
pub enum Progress {
    Finished,
    /// The places that are, in order.
    Partly(Vec<Range<u64>>),
}

#[derive(Default)]
pub struct Ledger {
    /// The name of each part, by its number.
    parts: Vec<String>,
    /// No two of these overlap.
    taken: BTreeMap<i64, Taken>,
    /// By location and key.
    seen: BTreeMap<(u128, i64), Seen>,
    /// A hash of each source.
    sources: foldhash::HashSet<u64>,
}

impl Ledger {
    /// Enters the `stretches` of the part `name`. It fails if another part has any of their rows.
    pub fn add(&mut self, name: &str, stretches: &[Stretch]) -> io::Result<()> {
        let part = self.parts.len() as u32;
        self.parts.push(name.into());
        for stretch in stretches {
            let Stretch { input, is_last, .. } = stretch;
            // Runs on two folders may have read one file under two paths, and so with other keys.
            let is_twin = |seen: &&Seen| seen.digest == input.digest && seen.key != input.key;
            let twin = self.seen_at(input.location).find(is_twin);
            let twin = twin.map(|seen| &*self.parts[seen.part as usize]);
            if let Some(other) = self.holder(stretch)?.or(twin) {
                return Err(io::Error::other(format!(
                    "{other} and {name} both have rows of {}; remove one of them, and append its \
                     inputs again",
                    input.source
                )));
            }
            let (keys, &Identity { key, digest, .. }) = (stretch.keys(), input);
            let taken = Taken { end: keys.end, owner: owner(input), is_last: *is_last, part };
            self.taken.insert(keys.start, taken);
            let seen = Seen { key, digest, stamp: short_hash(&input.stamp), part };
            self.seen.insert((input.location, key), seen);
            self.sources.insert(short_hash(&input.source));
        }
        Ok(())
    }

    /// The part that has some of the keys of `stretch` already. It fails if they are those of
    /// another input there, which the width of the keys makes very unlikely.
    fn holder(&self, stretch: &Stretch) -> io::Result<Option<&str>> {
        let keys = stretch.keys();
        let last_before_end = self.taken.range(..keys.end).next_back();
        let Some((_, taken)) = last_before_end.filter(|(_, taken)| taken.end > keys.start) else {
            return Ok(None);
        };
        let part = &self.parts[taken.part as usize];
        if taken.owner != owner(&stretch.input) {
            return Err(io::Error::other(format!(
                "by chance, {} has the keys of another input in {part}; give it another name",
                stretch.input.source
            )));
        }
        Ok(Some(part))
    }

    /// Whether `stretch` would double rows. It does if its keys are taken, and also if its file is
    /// there with other keys, as when another run gave that another path or saw other bytes.
    pub fn clashes_with(&self, stretch: &Stretch) -> io::Result<bool> {
        let Identity { location, key, .. } = stretch.input;
        let is_known = self.seen_at(location).next().is_some();
        let has_other_keys = is_known && self.seen_at(location).all(|seen| seen.key != key);
        Ok(self.holder(stretch)?.is_some() || has_other_keys)
    }

    pub fn seen_at(&self, location: u128) -> impl Iterator<Item = &Seen> {
        self.seen.range((location, 0)..=(location, i64::MAX)).map(|(_, seen)| seen)
    }

    /// The parts that have any of the file `seen`, in the order of their names.
    pub fn parts_of(&self, seen: &Seen) -> Vec<&str> {
        let owner = (seen.key, seen.digest as u64);
        let own = self.taken.range(seen.key..).take_while(|(_, it)| it.owner == owner);
        let names: BTreeSet<_> = own.map(|(_, it)| &*self.parts[it.part as usize]).collect();
        names.into_iter().collect()
    }

    pub fn has_source(&self, source: &str) -> bool {
        self.sources.contains(&short_hash(source))
    }

    pub fn progress(&self, input: &Identity) -> Progress {
        let own = self.taken.range(input.key..).take_while(|(_, it)| it.owner == owner(input));
        // Parts are finished in any order, so those of a killed run can leave gaps.
        let (mut places, mut has_gap) = (Vec::<Range<u64>>::new(), false);
        for (&start, taken) in own {
            let [start, end] = [start, taken.end].map(|key| (key - input.key) as u64);
            has_gap |= start != places.last().map_or(0, |before| before.end);
            if taken.is_last && !has_gap {
                return Progress::Finished;
            }
            places.push(start..end);
        }
        Progress::Partly(places)
    }
}

fn owner(input: &Identity) -> (i64, u64) {
    (input.key, input.digest as u64)
}

fn short_hash(text: &str) -> u64 {
    hash(text.as_bytes()) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretch(key: i64, places: Range<u64>, is_last: bool) -> Stretch {
        let (source, stamp) = (format!("{key}.css"), String::new());
        let input = Identity { source, location: key as u128, stamp, digest: 7, key };
        Stretch { input, first: places.start, items: places.end - places.start, is_last }
    }

    #[test]
    fn an_input_is_finished_when_it_has_its_end_and_no_gap() -> io::Result<()> {
        let (mut ledger, input) = (Ledger::default(), stretch(100, 0..1, false).input);
        ledger.add("a", &[stretch(100, 0..2, false), stretch(100, 5..6, true)])?;
        assert!(matches!(ledger.progress(&input), Progress::Partly(it) if it == [0..2, 5..7]));
        assert!(ledger.clashes_with(&stretch(100, 1..5, false))?);
        assert!(ledger.clashes_with(&stretch(100, 6..6, true))?);
        assert!(!ledger.clashes_with(&stretch(100, 2..5, false))?);
        ledger.add("b", &[stretch(100, 2..5, false)])?;
        assert!(matches!(ledger.progress(&input), Progress::Finished));
        Ok(())
    }

    #[test]
    fn keys_that_two_inputs_share_by_chance_are_an_error() -> io::Result<()> {
        let mut ledger = Ledger::default();
        ledger.add("a", &[stretch(100, 0..10, true)])?;
        for (key, is_free) in [(97, true), (98, false), (110, false), (111, true)] {
            assert_eq!(ledger.clashes_with(&stretch(key, 0..2, true)).is_ok(), is_free, "{key}");
        }
        Ok(())
    }
}
