//! The jobs that only the module with the grammars has: validation and typed values.
//!
//! A typed value is small, so nothing is kept of it. The host holds its text, and each job reads that
//! again.

mod context;
mod failure;
mod written;

pub mod conditions;
pub mod properties;
pub mod validation;
pub mod values;
