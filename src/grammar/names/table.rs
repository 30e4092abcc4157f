//! A perfect hash table of names. A lookup ignores ASCII case, allocates nothing, and for the usual
//! token does not branch on its length.

use super::hash::{self, KEY_LEN, NameKey};
use crate::scan::Tag;
use crate::token::{Text, Token};

/// No name in any table is longer.
const LONGEST: usize = 64;

/// For each length, the mask that keeps so many bytes of a key.
static KEEP: [NameKey; KEY_LEN] = {
    let (mut masks, mut len) = ([[0; _]; _], 1);
    while len < KEY_LEN {
        masks[len] = masks[len - 1];
        masks[len][(len - 1) / 8] |= 0xFF << ((len - 1) % 8 * 8);
        len += 1;
    }
    masks
};

/// Bit 5 of each byte. It makes a letter lower case, and is set already in digits and `-`. The
/// other bytes that a name can hold it turns into nothing that is in a table.
const LOWER_CASE: u64 = 0x2020_2020_2020_2020;

/// Gives each of its names an index. A name's hash picks a bucket and a slot; the slot XOR the
/// bucket's displacement is one that no other name has.
pub struct NameTable<const BUCKETS: usize, const SLOTS: usize> {
    pub seed: u64,
    pub displacements: [u16; BUCKETS],
    /// Indices into `keys` and `names`.
    pub slots: [u16; SLOTS],
    pub keys: &'static [NameKey],
    pub names: &'static [&'static str],
}

impl<const BUCKETS: usize, const SLOTS: usize> NameTable<BUCKETS, SLOTS> {
    /// The index of the name in an ident or a function token. It is quickest for a name of less
    /// than 16 bytes, as nearly all keywords are.
    #[inline(always)]
    pub fn find_token(&self, token: Token<'_>) -> Option<u16> {
        self.find_in_words::<2>(token, usize::from(token.tag() == Tag::Function))
    }

    /// The same for an ident that is often longer, such as the name of a property.
    #[inline(always)]
    pub fn find_long_ident(&self, token: Token<'_>) -> Option<u16> {
        self.find_in_words::<4>(token, 0)
    }

    /// Reads so many `WORDS` from the source at once, and masks away what follows the name. The
    /// token has `suffix` bytes after its name.
    #[inline(always)]
    fn find_in_words<const WORDS: usize>(&self, token: Token<'_>, suffix: usize) -> Option<u16> {
        let (tape, span) = (token.tape, token.span());
        let len = span.end - span.start - suffix;
        match tape.source().as_bytes().get(span.start..span.start + 8 * WORDS) {
            Some(bytes) if len < 8 * WORDS && !tape.is_escaped(token.index) => {
                let (mut key, (words, _)) = ([0; _], bytes.as_chunks());
                for index in 0..WORDS {
                    key[index] = (u64::from_le_bytes(words[index]) | LOWER_CASE) & KEEP[len][index];
                }
                self.find_key::<WORDS>(key, len)
            }
            _ => self.find_unusual(token, suffix),
        }
    }

    #[cold]
    #[inline(never)]
    fn find_unusual(&self, token: Token<'_>, suffix: usize) -> Option<u16> {
        self.find(token.name(0, suffix))
    }

    /// The index of any `name`.
    pub fn find(&self, name: Text<'_>) -> Option<u16> {
        let (mut lower, mut len) = ([0; LONGEST], 0);
        match name.as_str() {
            Some(plain) => {
                len = plain.len();
                lower.get_mut(..len)?.copy_from_slice(plain.as_bytes());
            }
            None => {
                for char in name.chars() {
                    *lower.get_mut(len)? = u8::try_from(char).ok()?;
                    len += 1;
                }
            }
        }
        lower.make_ascii_lowercase();
        let index = self.find_key::<4>(hash::key(lower.first_chunk()?), len)?;
        (self.names[usize::from(index)].as_bytes() == &lower[..len]).then_some(index)
    }

    /// The index of a name whose key begins with the same `WORDS` as `key`. If the name of `len`
    /// bytes ends within those, that is the name itself.
    #[inline(always)]
    fn find_key<const WORDS: usize>(&self, key: NameKey, len: usize) -> Option<u16> {
        let (bucket, slot) = hash::bucket_and_slot(key, len, self.seed);
        let index = self.slots[(slot ^ usize::from(self.displacements[bucket % BUCKETS])) % SLOTS];
        let (found, mut difference) = (self.keys.get(usize::from(index))?, 0);
        for word in 0..WORDS {
            difference |= found[word] ^ key[word];
        }
        (difference == 0).then_some(index)
    }
}
