//! One file for each command: its options, and its [`Job`](crate::job::Job).

pub mod check;
pub mod describe;
pub mod parse;
pub mod print;
pub mod sql;
pub mod stats;
pub mod table;
pub mod tokens;
