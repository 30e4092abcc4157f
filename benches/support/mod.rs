//! What the benchmarks share: the stylesheets, the jobs of simdcss and its peers, and the timing.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod corpus;
pub mod heap;
pub mod ours;
pub mod peers;
pub mod turns;
