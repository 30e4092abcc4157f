//! Finds in the tags, 64 at a time, the rules and declarations that could hold a mistake.
//!
//! The stops `;`, `{` and `}` cut the tokens into stretches. A stretch is suspect if it has an
//! at-keyword, or by how it ends:
//!
//! | It ends with | It is suspect if | As in |
//! |---|---|---|
//! | `;` or `}` | it has a colon that does not follow its first name | `top: 0 left: 0;` |
//! | `{` | it starts with a name and a colon | `top: 0 .nested {` |
//! | `{` | it follows a `;` | `}; .next {` |

use alloc::vec::Vec;

use crate::scan::Tag;
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::mask::{below, positions};
use crate::scan::wide::Masks;
use crate::tree::Values;

/// The pass over the tags of some values.
pub struct FindSuspects<'a>(pub Values<'a>);

/// Indices of tokens, in order.
#[derive(Default)]
pub struct Suspects {
    /// The stop of each suspect stretch.
    pub stops: Vec<u32>,
    /// The start of each run of four or more delims within a chunk. The marker of a merge conflict
    /// is seven, so at least four of them are in one chunk.
    pub delim_runs: Vec<u32>,
}

/// The first of `targets` after each of `marks`, across chunks. A mark may itself be a target.
#[derive(Default)]
struct NextAfter {
    carry: bool,
}

impl NextAfter {
    #[inline(always)]
    fn find(&mut self, marks: u64, targets: u64) -> u64 {
        marks.next_after(!(marks | targets), &mut self.carry) & targets
    }
}

impl Job for FindSuspects<'_> {
    type Output = Suspects;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Suspects {
        let (start, end) = (self.0.start as usize, self.0.end as usize);
        let chunks = self.0.tape().tags().as_chunks::<WIDTH>().0;
        let mut suspects = Suspects::default();
        // The first stretch starts as if after a stop.
        let mut first = NextAfter { carry: true };
        let [mut second, mut of_colon, mut of_rule, mut of_at_keyword]: [NextAfter; 4] =
            Default::default();

        for (number, chunk) in chunks.iter().enumerate().take(end / WIDTH + 1).skip(start / WIDTH) {
            let from = |tag| simd.tags_from(chunk, tag);
            let mut inside = u64::MAX;
            // The token after the values stops the last stretch, whatever it is.
            let mut last = 0;
            if number == start / WIDTH {
                inside &= !below(start % WIDTH);
            }
            if number == end / WIDTH {
                inside &= below(end % WIDTH);
                last = 1 << (end % WIDTH);
            }
            // `from` gives a tag and all later ones, so two of its masks differ in the tags between.
            let delims = !from(Tag::Ident) & inside;
            let idents = from(Tag::Ident) ^ from(Tag::AtKeyword);
            let at_keywords = (from(Tag::AtKeyword) ^ from(Tag::Hash)) & inside;
            let colons = (from(Tag::Colon) ^ from(Tag::Comma)) & inside;
            let significant = !(from(Tag::Whitespace) ^ from(Tag::OpenParen)) & inside;
            let semicolons = (from(Tag::Semicolon) ^ from(Tag::OpenCurly)) & inside;
            let openers = (from(Tag::OpenCurly) ^ from(Tag::CloseCurly)) & inside;
            let stops = (from(Tag::STOP) & inside) | last;

            // Each character of this sample is one token.
            //
            // text              a{b:0 c:0;d:0}
            // stops             .1.......1...1
            // names             1.1.......1...   the first token of a stretch, if it is an ident
            // name_colons       ...1.......1..
            // with_extra_colon  .........1....   the stop after any other colon
            let names = first.find(stops, significant) & idents;
            let name_colons = second.find(names, significant) & colons;
            let with_extra_colon = of_colon.find(colons & !name_colons, stops) & !openers;
            let odd_rules = of_rule.find(name_colons | semicolons, stops) & openers;
            let with_at_keyword = of_at_keyword.find(at_keywords, stops);
            let found = with_extra_colon | odd_rules | with_at_keyword;

            // A run starts at two pairs of delims that no delim comes before.
            let pairs = delims & (delims >> 1);
            let runs = pairs & (pairs >> 2) & !(delims << 1);
            if (found | runs) != 0 {
                let index = |position| (number * WIDTH + position) as u32;
                suspects.stops.extend(positions(found).map(index));
                suspects.delim_runs.extend(positions(runs).map(index));
            }
        }
        suspects
    }
}
