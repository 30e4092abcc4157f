//! The jobs of both modules. Each takes the session and its arguments, and gives a reply.

pub mod columns;
pub mod edit;
pub mod read;
pub mod selectors;
pub mod write;
