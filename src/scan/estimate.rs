//! Guesses how many tokens a text has, so that the tape is allocated once and not much too large.

use super::class::{ASCII_IDENT, WHITESPACE};
use super::kernel::{Simd, WIDTH};

/// Up to this length, room for a token at every byte costs less than an estimate.
const SMALL: usize = 4096;
const MOST_SAMPLES: usize = 128;

/// The tokens to make room for, from blocks spread evenly over `text`.
#[cfg_attr(optimized, inline(always))]
pub fn tokens<S: Simd>(simd: S, text: &[u8]) -> usize {
    if text.len() <= SMALL {
        return text.len() + 1;
    }
    let samples = (text.len() / (16 * WIDTH)).min(MOST_SAMPLES);
    let mut starts = 0;
    for sample in text.chunks_exact(text.len() / samples).take(samples) {
        let block = simd.load_padded(sample);
        let (name, space) = (simd.class(block, &ASCII_IDENT), simd.class(block, &WHITESPACE));
        // A byte is taken to start a token unless it continues a name or whitespace.
        let continues = (name & (name << 1)) | (space & (space << 1));
        starts += u64::from(continues.count_zeros());
    }
    let expected = text.len() as u64 * starts / (samples * WIDTH) as u64;
    (expected + expected / 16) as usize
}
